//! Files with work on several problems. No table may take another's rows, and no work may score 0 unread.

mod support;

use rstest::rstest;
use serde::Deserialize;
use support::{Desk, check, text_of};

const FIRST: &str = "45 13 12 16 9 5";
const SECOND: &str = "40 20 20 10 10";
const FIRST_TABLE: &str = "[45 13 12 16 9 5] 0\n[45 13 12 16 14] 14\n[45 25 16 14] 39\n[45 25 30] 69\n[45 55] 124\n[100] 224\n";

/// The score, or else the reason for asking a person, when both problems are set.
fn graded(text: &str) -> Result<f64, String> {
    graded_on(&format!("{FIRST}|{SECOND}"), text)
}

/// A bar separates the `problems`.
fn graded_on(problems: &str, text: &str) -> Result<f64, String> {
    let question = |it: &str| {
        format!(
            "[[question]]\nweights = {:?}\n",
            Vec::from_iter(it.split(' '))
        )
    };
    let questions: String = problems.split('|').map(question).collect();
    let report = Desk::new()
        .put("hw.toml", format!("version = 1\n{questions}"))
        .put("s01.txt", text)
        .run("--check s01.txt --assignment hw.toml --format json")
        .json();
    let score = report["score"].as_f64();
    score.ok_or_else(|| report["reason"].as_str().unwrap().to_owned())
}

#[rstest]
#[case::nothing("")]
#[case::an_excuse("Question 2\nI ran out of time after 45 minutes. My cost for the first is 224.")]
#[case::only_its_weights("Question 2\n40 20 20 10 10")]
fn a_question_that_was_left_out_scores_nothing(#[case] rest: &str) {
    assert_eq!(graded(&format!("{FIRST_TABLE}\n{rest}")), Ok(10.0));
}

#[rstest]
#[case::merges_by_name("D+E=20, total 20\nB+C=40, total 60\nDE+A=60, total 120", "total 60")]
#[case::merges_in_words("I join 10 and 10, and get 21.", "10 and 10")]
#[case::a_bare_cost("The cost is 220.", "The cost is 220.")]
fn work_that_was_not_read_is_no_zero(#[case] work: &str, #[case] quote: &str) {
    let reason = graded(&format!("{FIRST_TABLE}\nQuestion 2\n{work}")).unwrap_err();
    assert!(
        reason.contains("Question 2") && reason.contains(quote),
        "{reason}"
    );
}

#[test]
fn work_in_columns_above_an_untouched_sheet_is_marked() {
    let columns = "3\t4\t11\t20\n1\t9\t9\t\n9\t6\t\t\n6\t\t\t\n0\t4\t15\t35\n";
    let sheet = format!("[3 1 9 6] total = 0\n{}", "[ ] total =\n".repeat(3));
    assert_eq!(check("3 1 9 6", &sheet).score(), Some(0.0));
    assert_eq!(
        check("3 1 9 6", format!("{columns}\n{sheet}")).score(),
        Some(5.0)
    );
}

#[test]
fn an_unfinished_table_does_not_earn_marks_from_the_next() {
    let text = "0 | 45 13 12 16 9 5\n14 | 45 13 12 16 14\n\n\
        0 | 40 20 20 10 10\n20 | 40 20 20 20\n62 | 40 40 20\n122 | 60 40\n222 | 100";
    assert!(graded(text).unwrap_err().contains("another table"));
    assert_eq!(check(FIRST, text).score(), None);
    assert_eq!(check(SECOND, text).score(), None);
}

#[test]
fn a_last_list_is_not_taken_from_the_next_table() {
    let text = "[50 25 13 12] total 0\n[50 25 25] total 25\n[50 50] total 75\n\n\
        [40 20 20 10 10] total 0\n[40 20 20 20] total 20\n[40 40 20] total 60\n[60 40] total 120\n[100] total 220";
    assert_eq!(check(SECOND, text).score(), Some(8.0));
    assert_eq!(check("50 25 13 12", text).score(), Some(4.0));
}

#[test]
fn whole_homeworks_get_no_wrong_score_and_most_need_no_person() {
    #[derive(Deserialize)]
    struct Homework {
        name: String,
        weights: String,
        text: String,
        score: Vec<f64>,
    }
    let (mut all, mut read) = (0, 0);
    for line in text_of("several-questions.jsonl").lines() {
        let homework: Homework = serde_json::from_str(line).unwrap();
        all += 1;
        if let Ok(score) = graded_on(&homework.weights, &homework.text) {
            assert_eq!(
                score,
                homework.score.iter().sum::<f64>(),
                "{}",
                homework.name
            );
            read += 1;
        }
    }
    assert!(read > 0 && 4 * read >= 3 * all, "{read} of {all}");
}
