//! The results folder, and the inputs that it remembers.

mod support;

use std::fs;

use support::{Desk, finish, right, slip};

fn course() -> Desk {
    let desk = Desk::new();
    desk.put("course/class/s01.txt", right())
        .put("course/class/s02.txt", right());
    desk.put("course/late/s02.txt", slip())
        .put("course/late/s03.txt", right());
    desk.run("grade course/class Q1 --out course/out");
    desk
}

const WITH_LATE: [&str; 3] = ["s01 correct 14", "s02 incorrect 13", "s03 correct 14"];

#[test]
fn a_run_is_repeated_from_anywhere_with_what_was_added() {
    let desk = course();
    let done = desk.run("grade course/out --also course/late --format json");
    assert_eq!(done.grades(), WITH_LATE);
    assert!(
        done.out.contains("an earlier one scored 14") && !done.err.contains("drops"),
        "{done:?}"
    );
    fs::rename(desk.path("course"), desk.path("moved")).unwrap();
    let mut inside = desk.command("grade . --also ../late --format json");
    assert_eq!(
        finish(inside.current_dir(desk.path("moved/out")), "").grades(),
        WITH_LATE
    );
    assert_eq!(
        desk.read("moved/out/huffcost-run.json")
            .matches("\"../late\"")
            .count(),
        1
    );
}

#[test]
fn a_full_command_names_each_result_that_it_drops() {
    let desk = course();
    desk.put("course/out/feedback/mine.txt", "A note.")
        .run("grade course/out --also course/late");
    let done = desk.run("grade course/class Q1 --out course/out");
    assert!(
        done.err
            .contains("drops the earlier result of s02 (was 13 of 14), s03 (was 14 of 14)"),
        "{done:?}"
    );
    assert!(
        desk.read("course/out/report.html")
            .contains("drops the earlier result of s02")
    );
    assert_eq!(
        desk.list("course/out/feedback"),
        ["mine.txt", "s01.txt", "s02.txt"]
    );
    assert_eq!(desk.run("grade course/out --format json").grades().len(), 2);
}

#[test]
fn a_decision_that_has_gone_from_the_file_is_named() {
    let desk = course();
    desk.put("course/out/decisions.csv", "student,score\ns01,3\n")
        .run("grade course/out");
    let done = desk
        .put("course/out/decisions.csv", "")
        .run("grade course/out");
    assert!(done.err.contains("s01 (was 3 of 14)"), "{done:?}");
}

#[test]
fn the_first_format_of_the_remembered_inputs_opens() {
    let desk = Desk::new();
    desk.copy_folder("", "decisions-1")
        .copy("out/huffcost-run.json", "results-1/huffcost-run.json");
    desk.put("late/17.txt", slip()).put(
        "roster.csv",
        "login,Student,ID\ns11,Student A,11\ns18,Student H,18\n",
    );
    let grades = desk.run("grade out --format json").grades();
    assert_eq!(
        [&grades[0], &grades[6], &grades[7]],
        ["11 decided 9.29", "17 incorrect 9.17", "18 missing null"]
    );
    assert!(!desk.read("out/feedback/17.txt").contains("Step"));
}

#[test]
fn a_folder_that_remembers_nothing_says_what_to_do() {
    let desk = course();
    desk.put("course/out/huffcost-run.json", "{")
        .run("grade course/out")
        .assert_refused("Give the whole command once");
    fs::remove_file(desk.path("course/out/huffcost-run.json")).unwrap();
    desk.run("review course/out")
        .assert_refused("does not remember its inputs");
}

#[test]
fn a_blank_sheet_is_pointed_out() {
    let desk = Desk::new();
    desk.put("class/s01.txt", desk.run("worksheet Q1").out)
        .put("class/s02.txt", slip());
    let students = desk.run("grade class Q1 --format json").json()["students"].clone();
    assert!(
        students[0]["remarks"][0]
            .as_str()
            .unwrap()
            .contains("wholly blank")
    );
    assert!(students[1]["remarks"].is_null());
}

#[test]
fn a_terminal_gets_the_summary_and_the_next_step() {
    let desk = course();
    desk.put("course/class/s04.txt", "See my paper.");
    let shown = |flags: &[&str]| {
        let (mut out, mut err, mut stdin) = (Vec::new(), Vec::new(), &b""[..]);
        let mut console =
            huffcost::cli::Console::new(&mut stdin, &mut out, &mut err, [false, true, false]);
        let words = [
            "huffcost".into(),
            "grade".into(),
            desk.path("course/out").into_os_string(),
        ];
        huffcost::cli::run(
            words.into_iter().chain(flags.iter().map(Into::into)),
            &mut console,
        );
        String::from_utf8(out).unwrap()
    };
    let brief = shown(&[]);
    assert!(
        brief.contains("3 students") && brief.contains("review") && !brief.contains("s01"),
        "{brief}"
    );
    assert!(
        shown(&["--format", "table"]).contains("s01")
            && desk.run("grade course/out").out.contains("s01")
    );
}

#[test]
fn what_could_not_be_opened_is_not_called_empty() {
    let desk = Desk::new();
    desk.put("a.txt", right())
        .copy("hw.toml", "class/assignment-v1.toml");
    for line in [
        "--check gone Q1",
        "--check a.txt --assignment hw.toml --gradescope-metadata gone",
    ] {
        let done = desk.run(&format!("{line} --format gradescope"));
        assert!(done.out.contains("could not be opened"), "{done:?}");
    }
}
