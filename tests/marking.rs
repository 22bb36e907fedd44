//! The marking rules, and when the checker asks for a person.

mod support;

use std::{fs, path::PathBuf};

use huffcost::{
    MistakeKind::{self, *},
    Status,
};
use rstest::rstest;
use support::{Desk, WEIGHTS, check, piped, right, slip, slips, text_of};

#[rstest]
#[case("wrong-pair", 13, &[(WrongPair, 2)])]
#[case("wrong-sum", 13, &[(WrongSum, 4)])]
#[case("copy-error", 13, &[(CopyError, 3)])]
#[case("dropped-weight", 13, &[(CopyError, 2)])]
#[case("wrong-total", 13, &[(WrongTotal, 5)])]
#[case("slip-then-given-last-row", 13, &[(WrongSum, 2)])]
#[case("starts-at-65", 13, &[(WrongStart, 0)])]
#[case("miscopied-start", 13, &[(WrongStart, 0)])]
#[case("skipped-row", 12, &[(MissingRow, 3)])]
#[case("never-resorts", 12, &[(WrongPair, 2), (WrongPair, 4)])]
#[case("stops-early", 6, &[(MissingRow, 4), (MissingRow, 5), (MissingRow, 6), (MissingRow, 7)])]
#[case("another-problem", 0, &[(WrongProblem, 0)])]
#[case("invented-row", 0, &[(Unexplained, 1)])]
#[case("two-slips-in-a-row", 13, &[(Unexplained, 1)])]
#[case("three-at-once", 12, &[(MergedTooMany, 1)])]
#[case("two-typos-in-first-row", 13, &[(WrongStart, 0)])]
#[case("every-other-sum-zero", 0, &[(WrongSum, 1), (WrongSum, 3), (WrongSum, 5), (WrongSum, 7)])]
#[case("lists-added-up", 14, &[])]
#[case("first-row-left-out", 14, &[])]
#[case("repeated-row", 14, &[])]
#[case("example-then-answer", 14, &[])]
#[case("second-attempt", 14, &[])]
fn one_slip_one_message(
    #[case] name: &str,
    #[case] score: u8,
    #[case] expected: &[(MistakeKind, usize)],
) {
    let report = check(WEIGHTS, text_of(&format!("marks/{name}.txt")));
    assert_eq!(
        (report.score(), &slips(&report)[..]),
        (Some(score.into()), expected)
    );
}

#[test]
fn a_blank_total_does_not_hide_that_the_next_row_merged_three() {
    let text = "[4 6 9 13 21 28] total 0\n[9 10 13 21 28] total 10\n[13 19 21 28] total 29\n[21 28 32] total\n[81] total 142";
    let report = check("4 6 9 13 21 28", text);
    assert_eq!(
        (report.score(), slips(&report)),
        (Some(7.0), vec![(MissingTotal, 3), (MergedTooMany, 4)])
    );
}

#[rstest]
#[case("total-not-accumulated", 8, TotalNotAccumulated)]
#[case("total-of-list", 7, TotalOfList)]
#[case("no-totals", 7, MissingTotal)]
#[case("untouched", 0, MissingRow)]
fn a_habit_costs_every_time(#[case] name: &str, #[case] score: u8, #[case] kind: MistakeKind) {
    let report = check(WEIGHTS, text_of(&format!("marks/{name}.txt")));
    assert_eq!(report.score(), Some(score.into()));
    assert!(
        report.mistakes().all(|mistake| mistake.kind() == kind),
        "{:?}",
        slips(&report)
    );
}

#[rstest]
fn typed_layouts(#[files("fixtures/typed/*")] path: PathBuf) {
    let is_right = path
        .file_name()
        .unwrap()
        .to_str()
        .unwrap()
        .starts_with("right");
    let content = fs::read(path).unwrap();
    for report in [
        check(WEIGHTS, &content),
        huffcost::check("answers", &content, None).unwrap(),
    ] {
        assert_eq!(
            (report.score(), slips(&report)),
            if is_right {
                (Some(14.0), vec![])
            } else {
                (Some(13.0), vec![(WrongPair, 2)])
            },
            "{:?}",
            report.reason()
        );
    }
}

#[rstest]
#[case::left_in("1 2 4 9", "[1 2 4 9] 0\n[3 2 4 9] 3\n[5 4 9] 8\n[9 9] 17\n[18] 35", 5, &[(CopyError, 1)])]
#[case::mended_later("1 2 4 9", "[1 2 4 9] 0\n[3 4] 3\n[7 9] 10\n[16] 26", 5, &[(CopyError, 1)])]
#[case::miscopy_not_used("1 2 4 9", "[1 2 4 8] 0\n[3 4 9] 3\n[7 9] 10\n[16] 26", 5, &[(WrongStart, 0)])]
#[case::total_alone("1 2 4 9", "[1 2 4 9] 0\n[3 4 9] 3\n[ ] 10\n[16] 26", 5, &[(MissingRow, 2)])]
#[case::back_on_the_key("1 2 4 9", "[1 2 4 9] 0\n[1 1 1] 3\n[7 9] 10\n[16] 26", 5, &[(Unexplained, 1)])]
#[case::miscopied_beside_an_equal_sum("3 5 8 40", "[3 5 8 40] 0\n[8 3 40] 8\n[11 40] 19\n[51] 70", 5, &[(CopyError, 1)])]
#[case::zero_weight("3 1 1 0", "3 1 1 0 0\n3 1 1 1\n3 2 3\n5 8", 6, &[])]
#[case::crossed_out("1 2 4 9", "[1 2 4 9] 0\n[~~4~~ 3 4 9] 3\n~~[5 9] 8~~\n[7 9] 10\n[16] 26", 6, &[])]
#[case::thousands("900 1200 3400", "[900, 1,200, 3,400] total 0\n[2,100, 3,400] total 2,100\n[5,500] total 7,600", 4, &[])]
#[case::one_value_three_ways("0.5 0.3 0.2", "[0,5; .30; 1/5] 0\n[50%; 0,5] 0.50\n[1] 1,5", 4, &[])]
#[case::fractions("1/2 1/3 1/6", "[1/2 1/3 1/6] 0\n[3/6 1/2] 1/2\n[1] 4/3", 3, &[(WrongTotal, 2)])]
#[case::one_line("1 2 4 9", "[1 2 4 9] 0 -> [3 4 9] 3 -> [7 9] 10 -> [16] 26", 6, &[])]
fn small_tables(
    #[case] weights: &str,
    #[case] text: &str,
    #[case] score: u8,
    #[case] expected: &[(MistakeKind, usize)],
) {
    let report = check(weights, text);
    assert_eq!(
        (report.score(), &slips(&report)[..]),
        (Some(score.into()), expected),
        "{:?}",
        report.reason()
    );
}

#[rstest]
#[case(text_of("marks/ternary.txt"), 6)]
#[case(text_of("marks/ternary-padded.txt"), 6)]
#[case::full_first_step("[2 3 4 5 6 7] 0\n[9 5 6 7] 9\n[9 18] 27\n[27] 54".to_owned(), 5)]
fn three_at_a_time(#[case] text: String, #[case] score: u8) {
    assert_eq!(
        piped("--check - 2 3 4 5 6 7 --arity 3 --format json", &text).json()["score"],
        score
    );
}

#[rstest]
#[case(
    text_of("marks/worked-from-two-miscopies.txt"),
    "several of them changed"
)]
#[case(text_of("marks/empty.txt"), "empty")]
#[case(text_of("marks/prose-only.txt"), "no step table")]
#[case("   65\n  /  \\\n 24  41\n    /  \\\n   20  21\n".to_owned(), "drawn tree")]
#[case(right().replace("[9 20 12", "[9 2O 12"), "Running total = 30\" holds 2O")]
#[case(right().replace("= 30", "= 30 31"), "answers:5: \"occurrences = [9 20 12 24]   Running total = 30 31\" has an extra number")]
#[case(right().replace("= 30", "= 18 + 12"), "answers:5")]
#[case(right().replace("= 30", "= thirty"), "answers:5")]
#[case(right().replace("[9 20 12", "[9 20 l2"), "answers:5")]
#[case(text_of("typed/right-bare-numbers.txt").replace(" 24 30", " 24"), "answers:5")]
#[case(slip() + "Correction: step 4 is [9 20 12 24]", "answers:9: \"Correction: step 4 is [9 20 12 24]\" may correct")]
#[case(right() + "\n" + &text_of("marks/stops-early.txt"), "unfinished")]
#[case(text_of("marks/another-problem.txt") + "4 then 5 then 9 then 12", "answers:9")]
#[case(format!("The weights are {WEIGHTS}, so the cost is 157."), "answers")]
#[case(right().replace("= 18\n", "= 18\n[9 20 13 24] total 31, no:\n"), "Running total = 30\"")]
#[case(right().lines().enumerate().map(|(step, line)| line.replace(']', &(" 0".repeat(step) + "]")) + "\n").collect(), "answers:")]
#[case(right().lines().rev().collect::<Vec<_>>().join("\n"), "answers")]
fn a_doubt_gets_no_score(#[case] text: String, #[case] words: &str) {
    let report = check(WEIGHTS, text);
    assert_eq!(
        (report.status(), report.score()),
        (Status::Unreadable, None)
    );
    assert!(
        report.reason().unwrap().contains(words),
        "{:?}",
        report.reason()
    );
}

#[rstest]
#[case::sums_alone(text_of("marks/sums-without-lists.txt"), 9)]
#[case::sums_under_the_blank_sheet(text_of("marks/untouched.txt") + &text_of("marks/sums-without-lists.txt"), 9)]
#[case::totals_below(text_of("marks/no-totals.txt") + "\nMy totals\n0\n4\n9\n18\n30\n51\n92\n157", 14)]
fn work_that_is_not_in_the_rows(#[case] text: String, #[case] score: u8) {
    assert_eq!(check(WEIGHTS, text).score(), Some(score.into()));
}

#[rstest]
#[case("1/3 1/3 1/3", "[0.33 0.33 0.33] 0\n[0.66 0.33] 0.66\n[0.99] 1.65")]
#[case("0.5 0.3 0.2", "[50 30 20] 0\n[50 50] 50\n[100] 150")]
#[case("50% 30% 20%", "[50 30 20] 0\n[50 50] 50\n[100] 150")]
#[case(
    "900 1200 3400",
    "[900 1.200 3.400] 0\n[2.100 3.400] 2.100\n[5.500] 7.600"
)]
#[case(
    "1 2 4",
    "One plus two is three, total three. Three plus four is seven, total ten."
)]
#[case(
    "900 1200 3400",
    "[900 1200 3400] 0\n[2100 3400] total 2'100\n[5500] total 7 600"
)]
#[case("1/2 1/4 1/4", "[1/2 1/4 1/4] 0\n[1/2 1/2] 1/2\n[1] 1 1/2")]
#[case("900 1200 3400", "[900 1200 3400] 0\n[2100 3400] 2100\n[5500] 7 600")]
#[case(
    "0.7 0.2 0.1",
    "[0.7 0.2 0.1] 0\n[0.7 0.30000000000000004] 0.30000000000000004\n[1.0] 1.3"
)]
fn another_way_to_write_a_number_is_not_a_mistake(#[case] weights: &str, #[case] text: &str) {
    assert_eq!(check(weights, text).status(), Status::Unreadable);
}

#[rstest]
#[case(
    "1 7 8 13 24",
    "(0) 1,7,8,13,24\n= 0\n(1) 8,8,13,24\n= 8, 1 & 7 -> 8\n(2) 13,16,24\n= 24, 8 & 8 -> 16\n(3) 24,29\n= 53, 13 & 16 -> 29\n(4) 53\n= 106, 24 & 29 -> 53",
    8.0
)]
#[case(
    "7 8 5 4 8",
    "(0) 0 total Q = [7 8 5 4 8]\n(1) 9 total Q = [7 8 9 8]\nsum 9\n(2) 34 total Q = [15 9 8]\nsum 15\n(3) 51 total Q = [15 17]\nsum 17\n(4) 83 total Q = [32]\nsum 32",
    7.0
)]
fn a_last_row_that_is_hard_to_find_is_not_marked_missing(
    #[case] weights: &str,
    #[case] text: &str,
    #[case] score: f64,
) {
    let report = check(weights, text);
    assert!(
        report.score().is_none_or(|given| given == score),
        "{:?}",
        slips(&report)
    );
}

#[rstest]
#[case("1½", Status::Correct)]
#[case("2½", Status::Incorrect)]
fn a_mixed_fraction_in_one_word_is_one_number(#[case] total: &str, #[case] status: Status) {
    assert_eq!(
        check("1/2 1/4 1/4", format!("[½ ¼ ¼] 0\n[½ ½] ½\n[1] {total}")).status(),
        status
    );
}

#[rstest]
fn hints_reveal_no_value_of_the_key(
    #[values(
        "table",
        "markdown",
        "json",
        "junit",
        "github",
        "gradescope",
        "prairielearn"
    )]
    format: &str,
    #[values("full", "hint", "verdict")] level: &str,
) {
    let shown = piped(
        &format!("--check - 70001 80020 90300 64000 --format {format} --feedback {level}"),
        &text_of("marks/hint.txt"),
    )
    .out;
    assert_eq!(
        ["134001", "304321", "608642"]
            .iter()
            .any(|value| shown.contains(value)),
        level == "full",
        "{shown}"
    );
    assert_eq!(shown.contains("135001"), level != "verdict", "{shown}");
}

#[test]
fn a_mistake_is_given_with_its_line_and_the_students_numbers() {
    let done = Desk::new()
        .copy("answers.txt", "answers.txt")
        .run("--check answers.txt Q1");
    assert_eq!(done.code, 1);
    assert!(done.out.contains(
        "Step 2 (answers.txt:3): you added 2 + 4, but the two smallest weights were 2 and 3."
    ));
}

#[rstest]
#[case("\n,20,20", "\n  \n,20,20")]
#[case("\n,20,20", "\n,,,,,,,,\n,20,20")]
#[case("157\n", "157\nTotal,65,69,74,83,95,116,157,222\n")]
fn stray_rows_in_a_table_of_columns_cost_nothing(#[case] from: &str, #[case] to: &str) {
    let report = check(
        WEIGHTS,
        text_of("typed/right-stage-per-column.csv").replacen(from, to, 1),
    );
    assert_ne!(report.status(), Status::Incorrect);
}

#[test]
fn a_plus_between_two_names_does_not_make_the_total_a_term() {
    let text = "[3 1 9 6] total 0\n[4 9 6] total 4, from A + B = 4\n\
        [10 9] total 14, from AB + D = 10\n[19] total 33, from ABD + C = 19";
    assert_eq!(check("3 1 9 6", text).score(), Some(6.0));
}

#[test]
fn a_given_last_row_earns_nothing() {
    let report = piped("--check - Q1 --final-row-given --format json", &slip()).json();
    assert_eq!(
        (report["score"].as_u64(), report["max_score"].as_u64()),
        (Some(11), Some(12))
    );
}

#[test]
fn without_a_problem_every_table_is_checked() {
    let report = huffcost::check(
        "answers",
        text_of("marks/example-then-answer.txt").as_bytes(),
        None,
    )
    .unwrap();
    assert_eq!(
        (report.score(), report.max_score()),
        (Some(22.0), Some(22.0))
    );
}

/// Unusual answers, and some aimed at the reading rules. They are model-written and model-labelled.
#[test]
fn no_odd_answer_gets_a_wrong_grade() {
    for line in text_of("answers.jsonl").lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let score = check(
            case["weights"].as_str().unwrap(),
            case["text"].as_str().unwrap(),
        )
        .score();
        assert!(
            score.is_none() || score == case["score"].as_f64(),
            "{}: {score:?}",
            case["name"]
        );
    }
}

#[test]
fn implied_cells_are_shown_as_such_and_a_full_table_can_be_asked_for() {
    let desk = Desk::new();
    desk.copy("a.txt", "marks/lists-added-up.txt").put(
        "hw.toml",
        "version = 1\n[[question]]\nweights = [2, 5, 20, 7, 3, 2, 24, 2]\nfull_table = true",
    );
    let rows = &desk.run("--check a.txt Q1 --format json").json()["tables"][0]["rows"];
    assert_eq!(
        [3, 7].map(|step| rows[step]["total_implied"].as_bool()),
        [Some(true), Some(false)]
    );
    assert!(desk.run("--check a.txt Q1").out.contains("18 (implied) ✓"));
    assert!(
        !desk
            .run("--check a.txt Q1 --feedback hint")
            .out
            .contains("18")
    );
    assert_eq!(
        desk.run("--check a.txt --assignment hw.toml --format json")
            .json()["score"],
        8
    );
}

#[rstest]
#[case::last_list_after_an_arrow(
    "1 2 4 9 -> 3 4 9, total 3\n3 4 9 -> 7 9, total 10\n7 9 -> 16, total 26",
    Some(6)
)]
#[case::last_list_only_as_a_sum("[1 2 4 9] 0\n[3 4 9] 3\n[7 9] 10\n7 + 9 = 16, total 26", Some(5))]
#[case::first_total_or_its_sum_again("1 2 4 9\n3 4 9 +3 = 3\n7 9 +7 = 7\n16 +16 = 16", None)]
fn a_full_table_takes_no_mark_from_a_written_cell(#[case] text: &str, #[case] score: Option<u64>) {
    let desk = Desk::new();
    let assignment = "version = 1\n[[question]]\nweights = [1, 2, 4, 9]\nfull_table = true";
    desk.put("a.txt", text).put("hw.toml", assignment);
    let run = desk.run("--check a.txt --assignment hw.toml --format json");
    assert_eq!(run.json()["score"].as_u64(), score);
}

#[rstest]
#[case(
    text_of("marks/total-not-accumulated.txt"),
    "Steps 2 to 7 (stdin:3): each total is that step's sum alone",
    "5 + 9"
)]
#[case(
    text_of("marks/never-resorts.txt"),
    "Steps 2 and 4 (stdin:3): you went on from your last sum without re-sorting",
    "Step 4 ("
)]
#[case(text_of("marks/wrong-pair.txt"), "you added 2 + 4", "re-sorting")]
#[case(right().replace("= 51", "= 65"), "your total, 65, does not follow", "whole list")]
#[case(slip(), "[9 20 12 24]", "[9 12 20 24]")]
fn feedback_says_each_thing_once_and_guesses_no_cause(
    #[case] text: String,
    #[case] said: &str,
    #[case] unsaid: &str,
) {
    let shown = piped("--check - Q1", &text).out;
    assert!(shown.contains(said) && !shown.contains(unsaid), "{shown}");
}
