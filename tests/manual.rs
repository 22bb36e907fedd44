//! The manual's commands run, and print what it says.
#![cfg(unix)]

mod support;

use support::{Desk, finish};

/// The fenced blocks of `page` in one language.
fn blocks<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    let found: Vec<_> = page
        .split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'))
        .collect();
    assert!(!found.is_empty());
    found
}

fn run_script(desk: &Desk, script: &str) -> String {
    let done = finish(&mut desk.shell(script), "");
    assert_eq!(done.code, 0, "{script}\n{done:?}");
    done.out
}

#[test]
fn the_readme_shows_real_output() {
    let (command, output) = blocks(include_str!("../README.md"), "console")[0]
        .split_once('\n')
        .unwrap();
    assert_eq!(
        run_script(&Desk::new(), command.strip_prefix("$ ").unwrap()),
        output
    );
}

#[test]
fn the_students_page_runs() {
    let shown = run_script(
        &Desk::new(),
        &blocks(include_str!("../docs/students.md"), "sh").concat(),
    );
    assert!(shown.contains("Correct. Score: 8 of 8") && shown.contains("\naabe\n"));
}

#[test]
fn the_instructors_page_leads_from_an_assignment_to_grades() {
    let desk = Desk::new();
    let ids: Vec<String> = (1..=30).map(|number| format!("s{number:02}")).collect();
    desk.put("roster.csv", ids.join("\n"));
    let steps = blocks(include_str!("../docs/instructors.md"), "sh");
    let (grading, setting) = steps.split_last().unwrap();
    run_script(&desk, &setting.concat());
    for id in &ids[..29] {
        let (key, sheet) = (
            desk.read(&format!("hw7/keys/{id}.txt")),
            desk.read(&format!("hw7/sheets/{id}.txt")),
        );
        let answer = match id.as_str() {
            "s01" => sheet,
            "s02" => key.trim_end().to_owned() + "0",
            "s03" => "I will hand it in tomorrow.".to_owned(),
            _ => key,
        };
        desk.put(&format!("submissions/{id}.txt"), answer);
    }
    assert!(
        run_script(&desk, grading)
            .contains("30 students: 26 correct, 2 incorrect, 1 unreadable, 1 missing")
    );
    let scores: Vec<String> = desk
        .read("results/grades.csv")
        .lines()
        .skip(1)
        .map(|row| row.split(',').nth(4).unwrap().to_owned())
        .collect();
    assert_eq!(
        scores,
        [&["0", "9.29", ""][..], &["10"; 26], &[""]].concat()
    );
    assert_eq!(desk.list("results/feedback").len(), 29);
}
