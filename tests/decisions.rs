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
        file.starts_with("student,score,comment,submission,rows,made_on,late_flag\n007,,,sha-"),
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
#[case::title_and_exponent("Homework 7\nMarks, by hand\n\nstudent,score,comment\n007,8.5E+00,\"Très, bien\"\n".into())]
#[case::stray_byte(b"student,score,comment\n007,8.5,\"Tr\xC3\xA8s, bien\"\ns02,,it\x92s\n".to_vec())]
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

/// A class that was decided on with the first format of the file, out of 10 points.
fn decided_before() -> Desk {
    let desk = Desk::new();
    desk.copy_folder("", "decisions-1")
        .copy("out/decisions.csv", "decisions-1/decisions.csv");
    assert_eq!(
        desk.run("grade class --assignment assignment.toml --out out --format json")
            .grades(),
        AS_DECIDED
    );
    desk
}

const AS_DECIDED: [&str; 6] = [
    "11 decided 9.29",
    "12 decided 8.5",
    "13 decided 7",
    "14 decided 10",
    "15 excused null",
    "16 unreadable null",
];
const AGAIN: &str = "grade out --format json";

fn change(desk: &Desk, file: &str, from: &str, to: &str) {
    assert!(desk.read(file).contains(from));
    desk.put(file, desk.read(file).replace(from, to));
}

#[test]
fn a_file_of_the_first_format_keeps_its_meaning() {
    let desk = decided_before();
    assert_eq!(desk.run(AGAIN).grades(), AS_DECIDED);
    let feedback = desk.read("out/feedback/11.txt");
    assert!(
        feedback.contains("156 ✗") && feedback.contains("Très bien"),
        "{feedback}"
    );
}

#[rstest]
#[case("20", "18.57")]
#[case("5", "4.64")]
fn new_points_mark_typed_rows_again_and_set_bare_scores_aside(
    #[case] points: &str,
    #[case] score: &str,
) {
    let desk = decided_before();
    change(&desk, "assignment.toml", "= 10", &format!("= {points}"));
    let done = desk.run(AGAIN);
    assert_eq!(
        done.grades()[..2],
        [
            format!("11 decided {score}"),
            "12 unreadable null".to_owned()
        ]
    );
    assert_eq!(done.grades()[4], "15 excused null");
    assert!(
        done.err.contains("marked again for 11") && done.err.contains("no longer counts for 12"),
        "{done:?}"
    );
    assert!(desk.read("out/decisions.csv").contains("\n12,8.5,"));
    change(
        &desk,
        "assignment.toml",
        &format!("points = {points}"),
        "points = 10",
    );
    assert_eq!(desk.run(AGAIN).grades(), AS_DECIDED);
}

#[test]
fn a_score_counts_again_only_if_it_was_given_after_staff_were_told() {
    let desk = decided_before();
    change(&desk, "out/decisions.csv", "\n16,,", "\n16,10,");
    change(&desk, "assignment.toml", "= 10", "= 20");
    assert_eq!(desk.run(AGAIN).grades()[5], "16 unreadable null");
    change(&desk, "out/decisions.csv", "\n16,10,", "\n16,20,");
    change(&desk, "out/decisions.csv", "sha-9577c8aedc4e2c3d", "");
    let grades = desk.run(AGAIN).grades();
    assert_eq!(
        [&grades[1], &grades[2], &grades[5]],
        ["12 decided 8.5", "13 unreadable null", "16 decided 20"]
    );
}

#[test]
fn new_weights_need_a_person_again() {
    let desk = decided_before();
    change(&desk, "assignment.toml", "24, 2]", "24, 3]");
    let done = desk.run(AGAIN);
    assert!(
        done.grades()
            .iter()
            .all(|row| row.ends_with("unreadable null")),
        "{done:?}"
    );
    assert!(done.err.contains("the weights have changed"));
}

#[test]
fn a_change_in_a_file_that_is_not_read_is_noticed() {
    let desk = decided_before();
    change(&desk, "class/studentc_13_link.html", "/work", "/other");
    assert_eq!(desk.run(AGAIN).grades()[2], "13 unreadable null");
}

#[test]
fn a_score_changed_by_hand_keeps_the_table_and_goes_into_the_upload() {
    let desk = decided_before();
    change(&desk, "out/decisions.csv", "11,9.29,", "11,6,");
    desk.put(
        "roster.csv",
        "Student,ID,Section,HW (7)\nPoints Possible,,,10\nStudent A,11,x,\n",
    );
    desk.run("grade out --roster roster.csv --grade-column HW");
    assert!(desk.read("out/canvas-upload.csv").ends_with(",11,x,6.00\n"));
    let feedback = desk.read("out/feedback/11.txt");
    assert!(
        feedback.contains("156 ✗")
            && feedback.contains("Score: 6 of 10")
            && !feedback.contains("9.29")
    );
}
