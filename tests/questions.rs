//! Files with work on several problems. No table may take another's rows, and no work may score 0 unread.

mod support;

use rstest::rstest;
use serde::Deserialize;
use support::{check, homework, text_of};

const FIRST: &str = "45 13 12 16 9 5";
const SECOND: &str = "40 20 20 10 10";
const FIRST_TABLE: &str = "[45 13 12 16 9 5] 0\n[45 13 12 16 14] 14\n[45 25 16 14] 39\n[45 25 30] 69\n[45 55] 124\n[100] 224\n";

const SHORT_PROBLEMS: &str = "13 8 21 6|27 14 30 9";
/// The first has 28 where 27 is due, and 27 is one of the second's weights.
const SHORT_TABLES: [&str; 2] = [
    "13 8 21 6 | 0\n13 14 21 | 14\n28 21 | 42\n49 | 91",
    "27 14 30 9 | 0\n27 23 30 | 23\n50 30 | 73\n80 | 153",
];

/// The score, or else the reason for asking a person, when both problems are set.
fn graded(text: &str) -> Result<f64, String> {
    graded_on(&format!("{FIRST}|{SECOND}"), text)
}

fn graded_on(problems: &str, text: &str) -> Result<f64, String> {
    homework(problems, [("s01.txt", text)])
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

#[rstest]
#[case::taken_in_by_the_table_above(
    "0.18 0.24 0.21 0.37|9 6 15 18",
    "0.18 0.24 0.21 0.37 = 0\n0.39 0.24 0.37 = 0.39\n0.69 0.61 = 1\n1 = 2\n\n\
     Question 2\n9 6 15 27 = 0\n15 15 27 = 15\n30 27 = 45\n57 = 102"
)]
#[case::read_with_the_other_question_s_decimal_commas(
    "0.5 0.3 0.15 0.05|1 14 5 27",
    "[0,5; 0,3; 0,15; 0,05] 0\n[0,5; 0,3; 0,2] 0,2\n[0,5; 0,5] 0,7\n[1] 1,7\n\n\
     Question 2\nlist: 1,5,14,27 = 0\nlist: 6,14,27 = 6\nlist: 20,27 = 26\nlist: 47 = 83"
)]
#[case::set_aside_with_decimal_commas(
    "1 2 4|0.5 0.3 0.15 0.05",
    "\\documentclass{article}\n\\begin{document}\n[1 2 4] 0\n\n[3 4] 3\n\n[7] 10\n\\end{document}\n\
     [0,5; 0,3; 0,15; 0,05] 0\n[0,5; 0,3; 0,2] 0,2\n[0,5; 0,5] 0,7"
)]
fn a_table_that_was_lost_is_no_zero(#[case] problems: &str, #[case] text: &str) {
    let reason = graded_on(problems, text).unwrap_err();
    assert!(reason.contains("Question 2 has no filled-in"), "{reason}");
}

#[test]
fn no_zero_is_given_beside_too_many_numbers_to_search() {
    let notes = |paragraphs| {
        format!(
            "{FIRST_TABLE}\nQuestion 2\n{}",
            "note 1234567890\n\n".repeat(paragraphs)
        )
    };
    assert_eq!(graded(&notes(1_000)), Ok(10.0));
    let reason = graded(&notes(2_001)).unwrap_err();
    assert!(reason.contains("too many other numbers"), "{reason}");
}

#[test]
fn the_next_table_s_zero_does_not_hide_a_wrong_last_list() {
    let first = "(0) list: 3 6 23 26\n9 (9) list: 9 23 26\n32 (41) list: 26 32\n58 (99) list: 99";
    let second = "0 [7 8 15] total 0\n1 [15 15] total 15\n2 [30] total 45";
    let text = format!("{first}\n\n{second}");
    assert_eq!(graded_on("3 6 23 26|7 8 15", &text), Ok(9.0));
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

#[rstest]
#[case::numbered("1. 13, 8, 21, 6\n2. 27, 14, 30, 9")]
#[case::with_marks("Q1 (6 marks): [13 8 21 6]\n\nQ2 (6 marks): [27 14 30 9]")]
#[case::under_headings("Question 1\n13 8 21 6\n\nQuestion 2\n27 14 30 9")]
#[case::on_one_line("Find the cost of a) 13 8 21 6 and b) 27 14 30 9.")]
fn a_copied_list_of_the_questions_changes_no_score(#[case] list: &str) {
    let answers = &SHORT_TABLES.join("\n\n")[..];
    let text = format!("{list}\n\nAnswers\n{answers}");
    assert_eq!(graded_on(SHORT_PROBLEMS, &text), Ok(11.0));
    let files = [("answers.txt", answers), ("questions.txt", list)];
    assert_eq!(homework(SHORT_PROBLEMS, files), Ok(11.0));
}

#[rstest]
#[case::each_stated_above_its_table("1. A:13, B:8, C:21, D:6", "", "2. A:27, B:14, C:30, D:9", "")]
#[case::each_closed_by_its_cost("1)", "So the cost is 91.", "2)", "So the cost is 153.")]
#[case::quoted_in_a_reply("", "", "", "> 1. 13, 8, 21, 6\n> 2. 27, 14, 30, 9")]
fn one_question_s_text_is_no_remark_on_another_s_table(
    #[case] above_first: &str,
    #[case] below_first: &str,
    #[case] above_second: &str,
    #[case] below_second: &str,
) {
    let [first, second] = SHORT_TABLES;
    let parts = [
        above_first,
        first,
        below_first,
        above_second,
        second,
        below_second,
    ];
    assert_eq!(graded_on(SHORT_PROBLEMS, &parts.join("\n\n")), Ok(11.0));
}

#[test]
fn weights_that_come_up_by_chance_across_rows_are_no_list_of_questions() {
    let text = "Step 0: [1; 1; 1; 1; 1]\nStep 1: [2; 1; 1; 1] -> 1+1=2 -> +2 =\n\
        Step 2: [2; 2; 1] -> 1+1=2 -> +2 = 4\nStep 3: [3; 2] -> 1+2=3 -> +3 = 7\n\
        Step 4: [5] -> 2+3=5 -> +5 = 12";
    assert_eq!(graded_on("1 1 1 1 1|2 2 2 2 2 1 1", text), Ok(8.0));
}

#[test]
fn the_first_rows_of_untouched_sheets_are_no_list_of_questions() {
    let sheet = |weights| format!("[{weights}] total = 0\n{}", "[ ] total =\n".repeat(4));
    assert_eq!(graded(&(sheet(FIRST) + &sheet(SECOND))), Ok(0.0));
}

#[test]
fn a_total_below_the_next_table_is_no_remark_on_this_one() {
    let first = "w = 29 19 13 20\nt = 0\nw = 29 32 20\nt = 32\nw = 49 32\nt = 81\nw = 81\nt = 162";
    let second = "w = 25 9 90\nt = 0\nw = 34 90\nt = 34\nw = 124\nt = 158";
    let text = format!("{first}\n\n{second}");
    assert_eq!(graded_on("29 19 13 20|25 9 90", &text), Ok(10.0));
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
