//! `decisions.csv`, and the files that follow from it.

mod support;

use rstest::rstest;
use support::{Desk, right, slip};

const GRADE: &str = "grade class Q1 --out out --format json";

fn class() -> Desk {
    let desk = Desk::new();
    desk.put("class/007.txt", "see my photo")
        .put("class/s02.txt", slip())
        .put("class/s03.txt", right());
    desk
}

#[test]
fn a_decision_outlasts_a_rerun_until_the_submission_changes() {
    let desk = class();
    desk.run(GRADE);
    let file = desk.read("out/decisions.csv");
    assert!(
        file.starts_with("student,score,comment,submission,rows\n007,,,sha-"),
        "{file}"
    );
    desk.put(
        "out/decisions.csv",
        file.replace("007,,", "007,8.5,-1 for step 3") + "s02,excused,\ns03,,Good.\n",
    );
    for _ in 0..2 {
        assert_eq!(
            desk.run(GRADE).grades(),
            ["007 decided 8.5", "s02 excused null", "s03 correct 14"]
        );
    }
    assert!(
        desk.read("out/decisions.csv")
            .contains("007,8.5,-1 for step 3,")
    );
    assert!(
        desk.read("out/feedback/007.txt")
            .contains("For 007\n\nScore: 8.5 of 14\n\nFrom your marker: -1 for step 3")
    );
    desk.put("class/007.txt", right());
    assert_eq!(desk.run(GRADE).grades()[0], "007 unreadable null");
    assert!(
        desk.read("out/decisions.csv").contains("007,8.5,")
            && !desk.read("out/feedback/007.txt").contains("8.5")
    );
}

#[rstest]
#[case::marked_utf8("\u{FEFF}student,score,comment\r\n007,8.5,\"Très, bien\"\r\n".into())]
#[case::semicolons(b"Student;Score;Comment\n7;8,5;Tr\xE8s, bien\n;;\n".to_vec())]
#[case::declared("sep=;\nscore;student;comment;mine\n8,50;7.0;Très, bien;x\n".into())]
#[case::utf16("\u{FEFF}student\tscore\tcomment\n007\t8.5\tTrès, bien\n".encode_utf16().flat_map(u16::to_le_bytes).collect())]
fn any_spreadsheet_may_save_it(#[case] saved: Vec<u8>) {
    let desk = class();
    desk.put("out/decisions.csv", saved);
    for _ in 0..2 {
        let first = &desk.run(GRADE).json()["students"][0];
        assert_eq!(
            (first["score"].as_f64(), first["comment"].as_str()),
            (Some(8.5), Some("Très, bien"))
        );
    }
}

#[rstest]
#[case("s09,3,", "line 3: \"s09\" is not a student")]
#[case("s02,15,", "line 3: the score \"15\" must be")]
#[case("s02,-1,", "line 3: the score")]
#[case("007,2,", "line 3: \"007\" is decided on line 2 too")]
#[case("s02,8,5,good", "line 3 has more cells")]
fn a_bad_line_is_named_and_nothing_is_written(#[case] line: &str, #[case] words: &str) {
    let desk = class();
    desk.put(
        "out/decisions.csv",
        format!("student,score,comment\n007,1,\n{line}\n"),
    );
    desk.run(GRADE).assert_refused(words);
    assert_eq!(desk.list("out"), ["decisions.csv"]);
}

#[test]
fn a_later_download_replaces_work_and_old_feedback_goes() {
    let desk = class();
    desk.put("late/s03.txt", slip())
        .put("late/s04.txt", right())
        .put("out/feedback/mine.txt", "A note.");
    let done = desk.run(&format!("{GRADE} --also late"));
    assert_eq!(done.grades()[2..], ["s03 incorrect 13", "s04 correct 14"]);
    assert!(done.out.contains("an earlier one scored 14"));
    desk.run(GRADE);
    assert_eq!(
        desk.list("out/feedback"),
        ["007.txt", "mine.txt", "s02.txt", "s03.txt"]
    );
}
