//! A submission of several files. A table may go on, or be corrected, in another of them.

mod support;

use std::collections::BTreeMap;

use huffcost::Report;
use rstest::rstest;
use serde::Deserialize;
use support::{WEIGHTS, check, homework, right, text_of, zip};

fn with_note(table: &str, note: &str) -> Report {
    check(WEIGHTS, zip(&[("table.txt", table), ("note.txt", note)]))
}

/// The right answer, cut in two after its first `rows`.
fn halves(rows: usize) -> [String; 2] {
    let table = right();
    let lines = Vec::from_iter(table.lines());
    [lines[..rows].join("\n"), lines[rows..].join("\n")]
}

#[rstest]
fn a_table_that_goes_on_in_another_file_loses_no_marks(#[values(2, 3, 4, 5, 6, 7)] rows: usize) {
    let [first, rest] = halves(rows);
    let report = with_note(&first, &rest);
    assert!(report.reason().unwrap().contains("note.txt:1"));
}

#[test]
fn work_that_has_none_of_the_right_values_may_still_finish_a_table() {
    let [first, _] = halves(5);
    let report = with_note(&first, "[22 20 24] 52\n[42 24] 94\n[66] 160");
    assert!(report.reason().unwrap().contains("may finish or correct"));
}

#[rstest]
#[case::a_cost("157", "175", "Sorry, the last total should be 157.")]
#[case::a_total("= 30", "= 31", "In step 4, please read 30.")]
#[case::a_sum("[41", "[14", "I meant 41.")]
#[case::a_missing_cost("157", "", "Cost: 157 bits")]
fn a_lost_mark_s_value_in_another_file_needs_a_person(
    #[case] value: &str,
    #[case] typo: &str,
    #[case] note: &str,
) {
    let table = right().replace(value, typo);
    assert!(check(WEIGHTS, &table).score().unwrap() < 14.0);
    assert!(with_note(&table, note).reason().unwrap().contains(note));
}

#[rstest]
#[case::a_heading("Homework 4, 2026")]
#[case::the_question("Find the cost for 2 5 20 7 3 2 24 2.")]
#[case::values_that_earned_their_marks("9 + 12 = 21, and the root is 65.")]
fn other_files_do_not_stop_a_finished_table_from_being_marked(#[case] note: &str) {
    let slip = right().replace("= 4\n", "= 6\n");
    assert_eq!(with_note(&right(), note).score(), Some(14.0));
    assert_eq!(with_note(&slip, note).score(), Some(13.0));
}

#[test]
fn an_unfinished_table_beside_only_the_question_is_marked() {
    let [first, _] = halves(4);
    let report = with_note(&first, "Find the cost for 2 5 20 7 3 2 24 2.");
    assert_eq!(report.score(), Some(6.0));
}

#[test]
fn whole_submissions_get_no_wrong_score_and_most_need_no_person() {
    #[derive(Deserialize)]
    struct Submission {
        about: String,
        weights: String,
        files: BTreeMap<String, String>,
        score: f64,
    }
    let (mut all, mut read) = (0, 0);
    for line in text_of("several-files.jsonl").lines() {
        let submission: Submission = serde_json::from_str(line).unwrap();
        all += 1;
        if let Ok(score) = homework(&submission.weights, submission.files) {
            assert_eq!(score, submission.score, "{}", submission.about);
            read += 1;
        }
    }
    assert!(read > 0 && 3 * read >= 2 * all, "{read} of {all}");
}
