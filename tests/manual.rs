//! The manual's commands run, and print what it says.
#![cfg(unix)]

mod support;

use support::{BINARY, Desk, finish};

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

/// A desk with the example class where a clone has it.
fn with_example() -> Desk {
    let desk = Desk::new();
    for file in ["hw7.toml", "roster.csv"] {
        desk.copy(
            &format!("docs/example/{file}"),
            &format!("../docs/example/{file}"),
        );
    }
    desk.copy_folder("docs/example/submissions", "../docs/example/submissions");
    desk
}

#[test]
fn the_output_that_is_shown_is_real() {
    let readme = include_str!("../README.md");
    let desk = Desk::new();
    desk.put("answers.txt", blocks(readme, "text")[0]);
    let pages = [readme, include_str!("../docs/json.md")];
    for block in pages.into_iter().flat_map(|page| blocks(page, "console")) {
        let (command, output) = block.strip_prefix("$ ").unwrap().split_once('\n').unwrap();
        assert_eq!(finish(&mut desk.shell(command), "").out, output);
    }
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
fn the_instructors_page_leads_from_the_example_to_an_upload() {
    let (desk, page) = (with_example(), include_str!("../docs/instructors.md"));
    assert_eq!(blocks(page, "toml"), [desk.read("docs/example/hw7.toml")]);
    let shown = run_script(&desk, &blocks(page, "sh").concat());
    assert!(shown.contains(blocks(page, "text")[0].trim()), "{shown}");
    let upload = desk.read("docs/example/results/canvas-upload.csv");
    let scores = upload.lines().filter_map(|row| row.rsplit(',').next());
    assert!(
        scores
            .collect::<Vec<_>>()
            .ends_with(&["10.00", "10.00", "9.29", "5.71"]),
        "{upload}"
    );
}

#[test]
fn the_recipes_for_github_and_gitlab_take_an_archive_and_random_questions() {
    let desk = Desk::new();
    desk.copy("hw.toml", "../docs/example/hw7.toml");
    // The archive holds a stand-in that calls the real program, which is too large to pack quickly.
    let folder = "huffcost-linux-x86_64";
    desk.put(
        &format!("{folder}/huffcost"),
        format!("#!/bin/sh\nexec '{BINARY}' \"$@\"\n"),
    );
    run_script(
        &desk,
        &format!("chmod +x {folder}/huffcost; tar -czf {folder}.tar.gz {folder}"),
    );
    run_script(
        &desk,
        "huffcost worksheet --assignment hw.toml --student s01 --key > answers.txt",
    );
    for recipe in blocks(include_str!("../docs/ci.md"), "yaml") {
        let items = recipe
            .lines()
            .filter_map(|line| line.trim().strip_prefix("- "));
        let commands = items.filter(|item| !item.starts_with("uses:"));
        let commands: Vec<&str> = commands.map(|it| it.trim_start_matches("run: ")).collect();
        run_script(
            &desk,
            &format!(
                "GITHUB_ACTOR=s01; GITLAB_USER_LOGIN=s01\n{}",
                commands.join("\n")
            ),
        );
    }
    assert!(
        desk.read("report.xml")
            .contains("failures=\"0\" errors=\"0\"")
    );
}

#[test]
fn the_help_lists_check_and_the_licences_name_what_is_built_in() {
    let desk = Desk::new();
    assert!(run_script(&desk, "huffcost --help").contains("\n  check "));
    let notices = run_script(&desk, "huffcost licenses");
    for owner in ["PDFium", "Adobe", "crate clap ", "crate hayro "] {
        assert!(notices.contains(owner), "{owner}");
    }
}
