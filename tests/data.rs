//! A long block of data beside the answer is no reason to ask for a person, and never costs a mark.

mod support;

use rstest::rstest;
use support::{WEIGHTS, check, right, slip, zip};

/// Each number from 0 to 100 comes up, so every sum that a student could have missed does.
fn data(lines: usize, columns: usize) -> String {
    let cell = |at: usize| (at * 37 % 101).to_string();
    let line = |row: usize| Vec::from_iter((0..columns).map(|it| cell(row * columns + it)));
    (0..lines).map(|row| line(row).join("\t") + "\n").collect()
}

#[rstest]
#[case::a_short_sheet(30, 10)]
#[case::one_column(200, 1)]
#[case::more_than_could_be_searched(20_000, 8)]
fn a_finished_table_is_marked_beside_data(#[case] lines: usize, #[case] columns: usize) {
    let data = data(lines, columns);
    for (table, score) in [(right(), 14.0), (slip(), 13.0)] {
        let below = format!("{table}\nTimings\n{data}").into_bytes();
        let above = format!("{data}\n{table}").into_bytes();
        let apart = zip(&[("answer.txt", &table), ("timings.tsv", &data)]);
        for submission in [below, above, apart] {
            assert_eq!(check(WEIGHTS, submission).score(), Some(score));
        }
    }
}

#[rstest]
#[case::no_table("")]
#[case::an_untouched_sheet("[2 5 20 7 3 2 24 2] total = 0\n[ ] total =\n[ ] total =")]
#[case::an_unfinished_table("[2 5 20 7 3 2 24 2] total = 0\n[4 5 20 7 3 24 2] total = 4")]
fn a_blank_beside_data_needs_a_person(#[case] table: &str) {
    let report = check(WEIGHTS, format!("{table}\n\n{}", data(40, 5)));
    assert!(report.reason().unwrap().contains("taken for data"));
}

#[test]
fn a_correction_below_the_data_is_still_seen() {
    let typo = right().replace("= 30", "= 31");
    let text = format!("{typo}\n{}\nIn step 4, please read 30.", data(40, 5));
    assert!(check(WEIGHTS, text).reason().unwrap().contains("read 30"));
}

#[test]
fn a_first_row_that_touches_the_data_is_not_lost_with_it() {
    let table = "1 2 4 8 0\n3 4 9 3\n7 9 10\n16 26";
    let alone = check("1 2 4 9", table).score();
    assert_eq!(alone, Some(5.0));
    let beside = check("1 2 4 9", format!("{}{table}", data(40, 5))).score();
    assert!([alone, None].contains(&beside));
}

#[test]
fn an_answer_with_each_number_on_a_line_of_its_own_is_no_data() {
    let merges = [(2, 2), (2, 3), (4, 5), (5, 7), (9, 12), (20, 21), (24, 41)];
    let (mut text, mut total) = (String::new(), 0);
    for (one, other) in merges {
        total += one + other;
        text += &format!("pop {one}\npop {other}\npush {}\n", one + other);
        text += &format!("total {total}\n");
    }
    assert_eq!(check(WEIGHTS, text).score(), Some(14.0));
}
