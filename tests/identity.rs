//! Whose work each file is, and what goes back to each gradebook.

mod support;

use std::{fs::File, io::Read};

use rstest::rstest;
use support::{Desk, Run, right, slip, zip};

const MOODLE: &str = "Identifier,Full name,Status,Group,Grade,Maximum Grade,Last modified (grade),Feedback comments\n\
    Participant 11,Student A,Submitted - 2 hours late,Red,,100,-,-1 before\nParticipant 12,Student B,Submitted,Red,,100,-,\n\
    Participant 13,Student C,Submitted,Blue,,100,-,\n";
const CANVAS: &str = "Student,ID,Section,HW (7),Total\nPoints Possible,,,14,(read only)\n\"A, Student\",11,x,EX,1\n\"B, Student\",12,x,9,1\n\"C, Student\",13,x,,1\n";
const CANVAS_FILES: [&str; 3] = [
    "astudent_11_901_a.txt",
    "bstudent_12_902_a.txt",
    "cstudent_13_text.html",
];

/// Entries that start with `!` have a slip.
fn graded(entries: &[&str], roster: &str, flags: &str) -> (Desk, Run) {
    let entries: Vec<_> = entries
        .iter()
        .map(|name| {
            name.strip_prefix('!')
                .map_or((*name, right()), |name| (name, slip()))
        })
        .collect();
    let desk = Desk::new();
    let done = desk
        .put("class.zip", zip(&entries))
        .put("roster.csv", roster)
        .run(&format!(
            "grade class.zip Q1 --roster roster.csv --out out --format json {flags}"
        ));
    (desk, done)
}

fn feedback(desk: &Desk, zip: &str, entry: &str) -> String {
    let mut zip = zip::ZipArchive::new(File::open(desk.path(zip)).unwrap()).unwrap();
    let mut bytes = Vec::new();
    zip.by_name(entry).unwrap().read_to_end(&mut bytes).unwrap();
    String::from_utf8_lossy(&bytes).into_owned()
}

#[test]
fn a_moodle_group_s_mark_goes_to_each_member() {
    let entries = [
        "!Red_13_assignsubmission_file/a.txt",
        "Blue_12_assignsubmission_file/a.txt",
    ];
    let (desk, done) = graded(&entries, MOODLE, "");
    assert_eq!(
        done.grades(),
        ["11 incorrect 13", "12 incorrect 13", "13 correct 14"]
    );
    assert_eq!(done.json()["students"][0]["late"], true);
    assert!(desk.read("out/moodle-upload.csv").contains(
        "Last modified (grade)\nParticipant 11,Student A,Submitted - 2 hours late,Red,92.86,100,-\n"
    ));
    assert!(
        feedback(
            &desk,
            "out/moodle-feedback.zip",
            "Red_13_assignsubmission_file_/feedback.txt"
        )
        .contains("For Student A; Student B")
    );
    graded(&entries, &MOODLE.replace("Red", "").replace("Blue", ""), "")
        .1
        .assert_refused("Group column");
}

#[rstest]
#[case::word_order(["Lab 1 Group 2", "Lab 2 Group 1"], ["Lab 1 Group 2", "Lab 2 Group 1"])]
#[case::underscore(["Team_1", "R&D: 2"], ["Team 1", "RD 2"])]
fn a_moodle_group_is_found_by_its_name_as_downloaded(
    #[case] listed: [&str; 2],
    #[case] named: [&str; 2],
) {
    let roster = MOODLE.replace("Red", listed[0]).replace("Blue", listed[1]);
    let [first, second] = named.map(|name| format!("{name}_13_assignsubmission_file/a.txt"));
    assert_eq!(
        graded(&[&first], &roster, "").1.grades(),
        ["11 correct 14", "12 correct 14", "13 missing null"]
    );
    assert_eq!(
        graded(&[&second], &roster, "").1.grades(),
        ["11 missing null", "12 missing null", "13 correct 14"]
    );
}

#[rstest]
#[case::groups(&["!Rood_12_assignsubmission_file/a.txt", "Blauw_11_assignsubmission_file/a.txt"])]
#[case::blind(&["!Deelnemer_11_assignsubmission_file/a.txt", "Deelnemer_12_assignsubmission_file/a.txt"])]
fn moodle_s_columns_are_found_in_any_language(#[case] entries: &[&str]) {
    let roster = "Identificatie,Toestand,Groep,Cijfer,Maximumcijfer,Laatst gewijzigd (cijfer),Online tekst\n\
        Deelnemer 11,Ingestuurd,Rood,,14,-,Blauw\nDeelnemer 12,Ingestuurd - te laat,Blauw,,14,-,Rood\n";
    let (desk, done) = graded(entries, roster, "");
    assert_eq!(done.grades(), ["11 incorrect 13", "12 correct 14"]);
    assert!(
        desk.read("out/moodle-upload.csv")
            .contains("Deelnemer 11,Ingestuurd,Rood,13.00,")
    );
    assert!(
        done.err.find("moodle-upload.csv first").unwrap()
            < done.err.find("moodle-feedback.zip after").unwrap()
    );
}

#[test]
fn an_id_with_another_name_stops_the_run() {
    graded(&["bstudent_11_901_a.txt"], "id,name\n11,Student A\n", "")
        .1
        .assert_refused("gives the id 11 to \"bstudent\"");
}

#[test]
fn a_canvas_group_s_work_goes_to_the_member_that_its_entry_names() {
    let (_, done) = graded(&["!team7_12_901_a.txt"], CANVAS, "");
    assert_eq!(
        done.grades(),
        ["11 missing null", "12 incorrect 13", "13 missing null"]
    );
    assert!(done.out.contains("named for a group"));
}

#[test]
fn canvas_s_test_student_is_not_missing() {
    let (desk, done) = graded(
        &CANVAS_FILES,
        &format!("{CANVAS}\"Student, Test\",99,x,,\n"),
        "",
    );
    assert_eq!(done.grades().len(), 3);
    desk.put("out/decisions.csv", "student,score\n99,excused\n");
    assert_eq!(desk.run("grade out --format json").grades().len(), 3);
}

#[test]
fn canvas_feedback_is_of_the_attachment_s_kind() {
    let entries = [
        "!a_11_901_hw.PDF",
        "b_12_902_hw.html",
        "c_13_903_hw.docx",
        "d_14_904_x.png",
        "d_14_905_hw.md",
        "anon_q7_906_a.txt",
    ];
    let (desk, done) = graded(&entries, "11\n12\n13\n14\n", "");
    let entry = |name| feedback(&desk, "out/canvas-feedback.zip", name);
    assert!(
        entry("a_11_901_feedback.pdf").starts_with("%PDF")
            && entry("a_11_901_feedback.pdf").contains("Score: 13 of 14")
    );
    assert!(entry("b_12_902_feedback.html").starts_with("<!DOCTYPE html>"));
    assert!(
        entry("d_14_905_feedback.md").contains("Correct")
            && entry("anon_q7_906_feedback.txt").contains("Correct")
    );
    assert!(
        done.err.contains("no feedback for 13 (c). Send"),
        "{done:?}"
    );
}

#[test]
fn brightspace_namesakes_stay_apart_across_downloads() {
    let desk = Desk::new();
    desk.put("first/1-9 - S - Dec 4, 2026 105 AM - a.txt", right())
        .put("late/2-9 - S - Dec 5, 2026 105 AM - a.txt", slip());
    assert_eq!(
        desk.run("grade first Q1 --also late --format json")
            .grades(),
        ["S (1) correct 14", "S (2) incorrect 13"]
    );
}

#[test]
fn a_stray_byte_in_a_roster_leaves_its_other_accents_alone() {
    let desk = Desk::new();
    desk.put("class/Élève A.txt", right()).put(
        "roster.csv",
        ["id,name\ns01,Élève A\ns02,".as_bytes(), b"\xC9l\xE8ve B\n"].concat(),
    );
    let done = desk.run("grade class Q1 --roster roster.csv --format json");
    assert_eq!(done.grades(), ["s01 correct 14", "s02 missing null"]);
    assert!(done.out.contains("Élève B"));
}

#[test]
fn an_upload_keeps_excused_and_names_what_it_changes() {
    let (desk, done) = graded(&CANVAS_FILES, CANVAS, "--grade-column HW");
    assert!(
        done.err.contains("12 (B, Student) from 9 to 14.00")
            && done.err.contains("no feedback for 13"),
        "{done:?}"
    );
    assert!(
        desk.read("out/canvas-upload.csv")
            .ends_with("14\n\"B, Student\",12,x,14.00\n\"C, Student\",13,x,14.00\n")
    );
    assert!(
        feedback(
            &desk,
            "out/canvas-feedback.zip",
            "bstudent_12_902_feedback.txt"
        )
        .contains("For B, Student")
    );
    let (desk, _) = graded(&CANVAS_FILES, CANVAS, "--grade-column HW --keep-grades");
    assert!(
        desk.read("out/canvas-upload.csv")
            .ends_with("14\n\"C, Student\",13,x,14.00\n")
    );
}

#[rstest]
#[case(CANVAS.to_owned(), "--grade-column Total", "read only")]
#[case(CANVAS.replace("EX", "complete"), "--grade-column HW", "complete/incomplete")]
#[case(MOODLE.replace("Maximum Grade", "Scale"), "", "on a scale")]
fn a_column_that_takes_no_score_is_refused(
    #[case] roster: String,
    #[case] flags: &str,
    #[case] words: &str,
) {
    let (desk, done) = graded(&["11.txt"], &roster, flags);
    done.assert_refused(words);
    assert!(!desk.path("out").exists());
}

#[rstest]
#[case(
    "!HW_sa_attempt_2026-12-04-10-15-00_a.txt",
    "Last Name\tFirst Name\tUsername\tStudent ID\tHW [Total Pts: 10 Score] |123\nA\tStudent\tsa\t\tNeeds Grading\n",
    "blackboard",
    "Last Name,First Name,Username,HW [Total Pts: 10 Score] |123\nA,Student,sa,9.29\n"
)]
#[case(
    "!5001-77 - Student A - 4 December 2026 18:31 - a.txt",
    "OrgDefinedId,Username,Last Name,First Name,HW Points Grade <Numeric MaxPoints:10>,End-of-Line Indicator\n#11,#sa,A,Student,,#\n",
    "brightspace",
    "OrgDefinedId,Username,HW Points Grade,End-of-Line Indicator\n#11,#sa,9.29,#\n"
)]
fn other_gradebooks(
    #[case] entry: &str,
    #[case] roster: &str,
    #[case] system: &str,
    #[case] upload: &str,
) {
    let entry = entry.replace("HW_sa", "HW 7_sa");
    let (desk, _) = graded(&[&entry], roster, "");
    assert_eq!(desk.read(&format!("out/{system}-upload.csv")), upload);
}

#[rstest]
#[case(&["cs-hw7-s01/a.txt", "!cs-hw7-s02/a.txt"], "username\ns01\ns02\n")]
#[case(&["E\u{301}le\u{300}ve A.txt", "!B, Student.txt"], "id;name\ns01;A, Élève\ns02;Student B\n")]
fn plain_names_are_matched(#[case] entries: &[&str], #[case] roster: &str) {
    assert_eq!(
        graded(entries, roster, "").1.grades(),
        ["s01 correct 14", "s02 incorrect 13"]
    );
}

#[test]
fn variants_follow_the_student_whichever_id_they_were_drawn_for() {
    let desk = Desk::new();
    desk.put(
        "hw.toml",
        "version = 1\nseed = \"autumn\"\n[[question]]\nrandom = { symbols = 8, min = 1, max = 30 }\n",
    );
    desk.put(
        "roster.csv",
        "id,email\ns01,a@example.edu\ns02,b@example.edu\ns03,c@example.edu\n",
    );
    let key = |id: &str| {
        desk.run(&format!(
            "--assignment hw.toml --student {id} --format handout"
        ))
        .out
    };
    let copied = key("s03")
        .lines()
        .take(1)
        .chain(key("s02").lines().skip(1))
        .collect::<Vec<_>>()
        .join("\n");
    desk.put("class/s01.txt", key("a@example.edu"))
        .put("class/my work.txt", key("s02"))
        .put("class/s03.txt", copied);
    let done = desk.run("grade class --assignment hw.toml --roster roster.csv --format json");
    assert_eq!(
        done.grades()[..3],
        [
            "my work unreadable null",
            "s01 correct 14",
            "s02 missing null"
        ]
    );
    assert!(
        done.out.contains("drawn for the id a@example.edu")
            && done.out.contains(
                "Later rows of the table for question 1 solve the weights that were given to s02"
            ),
        "{done:?}"
    );
}
