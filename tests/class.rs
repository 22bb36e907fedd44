//! `grade`: downloads, rosters, and the files that it writes.

mod support;

use rstest::rstest;
use support::{Desk, right, slip, text_of, zip};

const HOMEWORK: &str = "version = 1\ntitle = \"HW 7\"\n[[question]]\nweights = [2, 5, 20, 7, 3, 2, 24, 2]\npoints = 10\n";

fn canvas_class() -> Desk {
    let desk = Desk::new();
    desk.copy("class.zip", "class/canvas.zip")
        .put("hw.toml", HOMEWORK);
    desk
}

#[rstest]
#[case("canvas", &["1001 correct 14", "1002 incorrect 13", "1003 correct 14", "1004 unreadable null"])]
#[cfg_attr(feature = "documents", case("moodle", &["1001 correct 14", "1002 incorrect 13", "1003 correct 14", "1004 correct 14"]))]
#[case("blackboard", &["user1001 incorrect 13", "user1002 correct 14"])]
#[case("brightspace", &["Student A correct 14", "Student B incorrect 13"])]
fn bulk_downloads(#[case] system: &str, #[case] expected: &[&str]) {
    assert_eq!(
        Desk::new()
            .copy("class.zip", &format!("class/{system}.zip"))
            .run("grade class.zip Q1 --format json")
            .grades(),
        expected
    );
}

/// Entries that start with `!` have a slip.
#[rstest]
#[case::numbers_in_names(&["s_2_1001_88001_hw_7_2026_a.txt", "!s_LATE_1002_88002_3_4_b.txt", "t_1003_88003_c.txt"], &["1001 correct 14", "1002 incorrect 13", "1003 correct 14"])]
#[case::one_attempt(&["!s_1001_88001_hw.txt", "s_1001_88009_hw-1.txt"], &["1001 unreadable null"])]
#[case::two_answers(&["!s_1001_88001_a.txt", "s_1001_88009_b.txt"], &["1001 unreadable null"])]
#[case::anonymous(&["anon_aB3xZ_88001_hw.txt", "LATE_anon_q7Rt2_link.html"], &["aB3xZ correct 14", "q7Rt2 unreadable null"])]
#[case::only_like_canvas(&["s01_2026_12_hw.txt", "!s02_2026_12_hw.txt"], &["s01_2026_12_hw correct 14", "s02_2026_12_hw incorrect 13"])]
#[case::underscores(&["HW_7_a_b_attempt_2026-12-03-10-15-00_x.txt", "HW_7_c_attempt_2026-12-03-10-15-00_x.txt"], &["a_b correct 14", "c correct 14"])]
#[case::noon_and_midnight(&["!1-9 - S - Dec 4, 2026 1205 AM - a.txt", "1-9 - S - Dec 4, 2026 105 AM - a.txt", "!1-9 - S - Nov 30, 2026 1159 PM - a.txt"], &["S correct 14"])]
#[case::day_first(&["!1-9 - S - 4 December 2026 931 - a.txt", "1-9 - S - 4 December 2026 17_29 - a.txt", "!1-9 - S - 30 Nov 2026 2005 - a.txt"], &["S correct 14"])]
#[case::order_unknown(&["!1-9 - S - 04.12.2026 0931 - a.txt", "1-9 - S - 12.04.2026 1729 - a.txt", "2-9 - T - 4 déc. 2026 17 h 29 - a.txt"], &["S unreadable null", "T correct 14"])]
#[case::namesakes(&["1-9 - S - Dec 4, 2026 105 AM - a.txt", "!2-9 - S - Dec 4, 2026 106 AM - a.txt"], &["S (1) correct 14", "S (2) incorrect 13"])]
#[case::wrapped(&["hw/s01.txt", "!hw/s02/deep/a.txt", "!hw/s02/.git/b.txt", "!__MACOSX/hw/._s01.txt", "!hw/.DS_Store"], &["s01 correct 14", "s02 incorrect 13"])]
#[case::a_stranger(&["s_1001_88001_a.txt", "t_1002_88002_a.txt", "extra.txt"], &["1001 correct 14", "1002 correct 14", "extra correct 14"])]
fn entry_names(#[case] names: &[&str], #[case] expected: &[&str]) {
    let entries: Vec<_> = names
        .iter()
        .map(|name| {
            name.strip_prefix('!')
                .map_or((*name, right()), |name| (name, slip()))
        })
        .collect();
    assert_eq!(
        Desk::new()
            .put("class.zip", zip(&entries))
            .run("grade class.zip Q1 --format json")
            .grades(),
        expected
    );
}

#[test]
fn an_empty_repository_gets_a_row_and_nothing_is_written() {
    let desk = Desk::new();
    desk.put("class/s01/a.txt", right())
        .put("class/s02/.git/HEAD", "");
    assert_eq!(
        desk.run("grade class Q1 --format json").grades(),
        ["s01 correct 14", "s02 unreadable null"]
    );
    assert_eq!(
        (
            desk.run("grade class Q1").code,
            desk.run("grade class Q1 --strict").code
        ),
        (0, 1)
    );
    assert_eq!(desk.list(""), ["class"]);
}

#[test]
fn staff_get_the_whole_reason_without_the_advice() {
    let desk = Desk::new();
    let answer = support::right().replace("= 30", "= 30. Make that 33");
    let done = desk.put("class/s01.txt", answer).run("grade class Q1");
    let words: Vec<_> = done.out.split_whitespace().collect();
    let said = "Make that 33\" has an extra number";
    assert!(words.join(" ").contains(said), "{done:?}");
    assert!(!done.out.contains("Write only"), "{done:?}");
}

#[test]
fn the_results_are_written_at_the_assignments_feedback_level() {
    let desk = canvas_class();
    let done = desk.run("grade class.zip --assignment hw.toml --out out");
    assert!(
        done.out.contains("incorrect, late") && done.out.contains("Needs a person"),
        "{done:?}"
    );
    assert_eq!(
        desk.list("out"),
        [
            ".~lock.decisions.csv.huffcost",
            "canvas-feedback.zip",
            "decisions.csv",
            "feedback",
            "grades.csv",
            "huffcost-run.json",
            "report.html",
            "sorted-pages.json"
        ]
    );
    assert_eq!(
        desk.list("out/feedback"),
        ["1001.txt", "1002.txt", "1003.txt", "1004.txt"]
    );
    assert!(
        desk.read("out/grades.csv")
            .contains(",incorrect,9.29,10,late,")
    );
    assert!(desk.read("out/grades.csv").contains(",unreadable,,10,"));
    assert!(
        !desk.read("out/feedback/1002.txt").contains("157")
            && desk.read("out/report.html").contains("total 157")
    );
}

#[test]
fn inputs_are_never_overwritten_or_graded() {
    let desk = Desk::new();
    desk.put("class/s01/a.txt", right())
        .put("class/hw.toml", HOMEWORK)
        .put("out/grades.csv", "s01\n");
    desk.run("grade class Q1 --out class")
        .assert_refused("holds submissions");
    desk.run("grade class Q1 --out class/s01")
        .assert_refused("holds submissions");
    desk.run("grade class Q1 --roster out/grades.csv --out out")
        .assert_refused("it is an input");
    assert_eq!(desk.list("out"), ["grades.csv"]);
    for _ in 0..2 {
        assert_eq!(
            desk.run("grade class --assignment class/hw.toml --out class/results --format json")
                .grades(),
            ["s01 correct 10"]
        );
    }
}

#[test]
fn the_canvas_upload_holds_only_the_grades_given() {
    let desk = canvas_class();
    desk.put("roster.csv", "Student,ID,SIS User ID,SIS Login ID,Section,HW 6 (70),HW 7 (71),Current Score\n    Points Possible,,,,,5.00,20.00,(read only)\n\"A, S\",1001,1002,a,x,4,,80\n\"B, S\",1002,1001,b,x,3,,60\n\"D, S\",1004,,d,x,3,17,60\n\"E, S\",1005,,e,x,3,18,60\n");
    let done = desk
        .run("grade class.zip --assignment hw.toml --roster roster.csv --out out --format json");
    assert_eq!(
        done.grades(),
        [
            "1001 correct 10",
            "1002 incorrect 9.29",
            "1003 correct 10",
            "1004 unreadable null",
            "1005 missing null"
        ]
    );
    assert!(
        done.err.contains("1003 (studentc) matches nobody") && done.err.contains("scaled"),
        "{done:?}"
    );
    assert_eq!(
        desk.read("out/canvas-upload.csv"),
        "Student,ID,SIS User ID,SIS Login ID,Section,HW 7 (71)\nPoints Possible,,,,,20.00\n\"A, S\",1001,1002,a,x,20.00\n\"B, S\",1002,1001,b,x,18.57\n"
    );
    desk.run("grade class.zip Q1 --roster roster.csv --out out --grade-column Quiz")
        .assert_refused("no column \"Quiz\"");
}

#[rstest]
#[case(
    "Identifier,Full name,Grade,Maximum Grade,Last modified (grade)\n",
    "Participant #,S #,§,14.00,-\n",
    "13.00"
)]
#[case(
    "ID;Vollständiger Name;Bewertung;Bestwertung;Zuletzt geändert (Bewertung)\n",
    "Teilnehmer/in#;S #;§;14,00;-\n",
    "13,00"
)]
fn the_moodle_upload_keeps_the_worksheets_form(
    #[case] header: &str,
    #[case] row: &str,
    #[case] grade: &str,
) {
    let desk = Desk::new();
    let line = |id: &str, grade: &str| row.replace('#', id).replace('§', grade);
    desk.put("class/S 7_7_assignsubmission_file/a.txt", slip())
        .put("class/S 8_8_assignsubmission_file/a.txt", "");
    desk.put(
        "roster.csv",
        format!(
            "\u{FEFF}{header}{}{}{}",
            line("7", ""),
            line("8", "5"),
            line("9", "")
        ),
    );
    assert_eq!(
        desk.run("grade class Q1 --roster roster.csv --out out --format json")
            .grades(),
        ["7 incorrect 13", "8 unreadable null", "9 missing null"]
    );
    assert_eq!(
        desk.read("out/moodle-upload.csv"),
        format!("{header}{}", line("7", grade))
    );
}

#[test]
fn a_question_with_no_table_scores_nothing_and_the_others_count() {
    let desk = Desk::new();
    desk.put(
        "hw.toml",
        format!("{HOMEWORK}[[question]]\ntext = \"ABRACADABRA\"\npoints = 4\n"),
    );
    desk.put("class/s01.txt", text_of("marks/example-then-answer.txt"))
        .put("class/s02.txt", right())
        .put("class/s03.txt", right() + "\nQuestion 2\n2, 4, 6, 11")
        .put(
            "class/s04.txt",
            right() + "\n[5 2 1 1 2] 0\n[5 2 2 2] 2\n[5 4 2]",
        );
    assert_eq!(
        desk.run("grade class --assignment hw.toml --format json")
            .grades(),
        [
            "s01 correct 14",
            "s02 incorrect 10",
            "s03 unreadable null",
            "s04 incorrect 11.5"
        ]
    );
}

#[test]
fn points_are_never_rounded_up_to_full() {
    let desk = Desk::new();
    desk.put("hw.toml", HOMEWORK.replace("= 10", "= 0.05"))
        .put("a.txt", slip());
    assert_eq!(
        desk.run("--check a.txt --assignment hw.toml --format json")
            .json()["score"],
        0.04
    );
}

#[rstest]
#[case("points", "pionts", "line 5: unknown field `pionts`")]
#[case("= 10", "= \"ten\"", "in `points = \"ten\"`")]
#[case("= 10", "= -1", "line 5: `points` must be")]
#[case(
    "version = 1",
    "version = 2\nfuture = true",
    "line 1: this release reads"
)]
#[case("version = 1", "", "`version = 1` is missing")]
#[case("20,", "-20,", "line 4: \"-20\" (weight 3) is negative")]
#[case("points = 10", "text = \"ab\"", "exactly one of")]
#[case(
    "points = 10",
    "symbols = [\"a\"]",
    "line 5: `symbols` has 1 names for 8"
)]
#[case(
    "weights = [2, 5, 20, 7, 3, 2, 24, 2]",
    "random = { symbols = 8, min = 1, max = 9 }",
    "needs `seed"
)]
fn errors_in_the_assignment_name_the_key_and_the_line(
    #[case] from: &str,
    #[case] to: &str,
    #[case] words: &str,
) {
    Desk::new()
        .put("hw.toml", HOMEWORK.replace(from, to))
        .run("--assignment hw.toml")
        .assert_refused(words);
}

#[test]
fn students_text_stays_text() {
    let names = [
        "=cmd|x.txt",
        "<script>x&y.txt",
        "a\x1b[31mb\n::error::c ##[d].txt",
        "../../up.txt",
        "[x](y)|*z*.txt",
        "CON.txt",
        "Same.txt",
        "same.txt",
    ];
    let desk = Desk::new();
    desk.put(
        "class.zip",
        zip(&names.map(|name| {
            (
                name,
                slip().replace("13", if name.len() % 2 == 0 { "13" } else { "1x<b>" }),
            )
        })),
    );
    for format in ["table", "csv", "json", "junit", "github"] {
        let done = support::finish(
            desk.command(&format!("grade class.zip Q1 --out out --format {format}"))
                .env("GITHUB_STEP_SUMMARY", desk.path("summary")),
            "",
        );
        let is_foreign_command = |line: &str| {
            line.trim_start().starts_with("::")
                && !(format == "github"
                    && ["::warning title=", "::notice title="]
                        .iter()
                        .any(|ours| line.starts_with(ours)))
        };
        assert!(
            done.code == 0
                && !done.out.contains('\x1b')
                && !done.out.contains("##[")
                && !done.out.lines().any(is_foreign_command),
            "{done:?}"
        );
        assert!(format != "junit" || roxmltree::Document::parse(&done.out).is_ok());
    }
    assert!(
        desk.read("out/grades.csv").contains("\n'=cmd|x,")
            && !desk.read("out/grades.csv").contains(",=cmd")
    );
    assert!(
        !desk.read("out/report.html").contains("<script")
            && desk
                .read("out/report.html")
                .contains("&lt;script&gt;x&amp;y")
    );
    assert!(
        desk.read("summary").contains("\\[x\\](y)\\|\\*z\\*")
            && !desk.read("summary").contains("<script")
    );
    assert_eq!(
        (desk.list("out/feedback").len(), desk.list("")),
        (
            names.len(),
            ["class.zip", "out", "summary"].map(String::from).to_vec()
        )
    );
}
