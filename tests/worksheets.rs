//! Worksheets, variants and practice.

mod support;

use std::collections::BTreeSet;

use rstest::rstest;
use serde_json::{Value, json};
use support::{Desk, piped, right};

const RANDOM: &str =
    "version = 1\nseed = \"autumn\"\n[[question]]\nrandom = { symbols = 8, min = 1, max = 30 }\n";

fn solutions(desk: &Desk, problem: &str) -> Vec<Value> {
    desk.run(&format!("{problem} --format json"))
        .out
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

#[rstest]
fn every_format_goes_round(
    #[values(("handout", "__", "#"), ("markdown", "__", "#"), ("csv", "__", "#"), ("latex", "\\answer{}", "\\answer{#}"), ("html", "value=\"\">", "value=\"#\">"))]
    format: (&str, &str, &str),
    #[values(
        "Q1",
        "3 4",
        "22 7 9 3 7 6",
        "4 11 1 1 1",
        "--text 'a 1-2 {b} 50%'",
        "1/2 1/3 1/12 1/12",
        "40% 30% 20% 10%",
        "--arity 3 2 3 4 5 6 7",
        "--text 'the quick brown fox jumps over'",
        "--assignment hw.toml --student s01"
    )]
    problem: &str,
    #[values("", "--final-row-given")] given: &str,
) {
    let (format, blank, filled) = format;
    let given = if problem == "3 4" { "" } else { given };
    let desk = Desk::new();
    desk.copy("hw.toml", "class/assignment-v1.toml");
    let sheet = desk
        .run(&format!("worksheet {problem} {given} --format {format}"))
        .out
        .replace("of an \\answer{}", "");
    let mark = |text: &str| {
        desk.put("answer", text)
            .run(&format!("--check answer {problem} {given} --format json"))
            .json()
    };
    assert_eq!(
        mark(&sheet)["score"],
        0,
        "{}\n{sheet}",
        mark(&sheet)["reason"]
    );

    let mut answer = sheet;
    for (question, solution) in solutions(&desk, problem).iter().enumerate() {
        let rows = solution["rows"].as_array().unwrap();
        let is_given = !given.is_empty() || question == 0 && problem.contains("assignment");
        for row in &rows[1..rows.len() - usize::from(is_given)] {
            for value in row["list"]
                .as_array()
                .unwrap()
                .iter()
                .chain([&row["total"]])
            {
                answer = answer.replacen(
                    blank,
                    &filled.replace('#', value.to_string().trim_matches('"')),
                    1,
                );
            }
        }
    }
    for text in [
        answer,
        desk.run(&format!(
            "worksheet {problem} {given} --format {format} --key"
        ))
        .out,
    ] {
        assert_eq!(mark(&text)["status"], "correct", "{}\n{text}", mark(&text));
    }
}

/// These values may never change: sheets that hold them are in students' hands.
#[rstest]
#[case("s01", [7, 17, 28, 7, 10, 10, 4, 7])]
#[case(" S01 ", [7, 17, 28, 7, 10, 10, 4, 7])]
#[case("é@example.edu", [3, 27, 12, 4, 15, 3, 15, 17])]
fn version_1_and_its_variants_are_pinned(#[case] student: &str, #[case] weights: [u64; 8]) {
    let desk = Desk::new();
    let solved = solutions(
        desk.copy("hw.toml", "class/assignment-v1.toml"),
        &format!("--assignment hw.toml --student '{student}'"),
    );
    assert_eq!(
        solved[..3]
            .iter()
            .map(|solution| solution["cost"].clone())
            .collect::<Vec<_>>(),
        [json!(157), json!(23), json!(1.7)]
    );
    assert_eq!(solved[3]["rows"][0]["list"], json!(weights));
}

#[test]
fn variants_differ_and_teach() {
    let desk = Desk::new();
    desk.put("hw.toml", RANDOM);
    let mut seen = BTreeSet::new();
    for student in 0..40 {
        let solution = &solutions(
            &desk,
            &format!("--assignment hw.toml --student s{student} --sorted"),
        )[0];
        let weights: Vec<u64> =
            serde_json::from_value(solution["rows"][0]["list"].clone()).unwrap();
        let shortcut: u64 = (2..=8)
            .map(|count| weights[..count].iter().sum::<u64>())
            .sum();
        assert!(
            weights.windows(2).any(|pair| pair[0] == pair[1])
                && weights[0] >= 1
                && weights[7] <= 30
        );
        assert!(solution["cost"] != shortcut && seen.insert(weights));
    }
}

#[rstest]
#[case("symbols = 3, min = 1, max = 30", "allows too few sets of weights")]
#[case("symbols = 4, min = 5, max = 5", "would get the same weights")]
fn a_range_that_is_too_narrow_says_so(#[case] range: &str, #[case] words: &str) {
    let desk = Desk::new();
    desk.put(
        "hw.toml",
        RANDOM.replace("symbols = 8, min = 1, max = 30", range),
    )
    .put("roster.csv", "s01\ns02\n");
    desk.run("worksheet --assignment hw.toml --roster roster.csv --out out")
        .assert_refused(words);
    assert!(!desk.path("out").exists());
}

#[test]
fn variants_are_keyed_on_the_named_column_and_a_copy_is_noted_for_staff_alone() {
    let desk = Desk::new();
    let rows: String = (1..=3)
        .map(|id| format!("Participant 9{id},Student {id},s0{id}@example.edu,,14.00,-\n"))
        .collect();
    desk.put("hw.toml", RANDOM).put(
        "roster.csv",
        format!(
            "Identifier,Full name,Email address,Grade,Maximum Grade,Last modified (grade)\n{rows}"
        ),
    );
    let options = "--assignment hw.toml --roster roster.csv --variant-column 'Email address'";
    desk.run(&format!("worksheet {options} --out hw"));
    for (id, whose) in [(1, 1), (2, 2), (3, 1)] {
        desk.put(
            &format!("class/Student {id}_9{id}_assignsubmission_file/a.txt"),
            desk.read(&format!("hw/keys/s0{whose}@example.edu.txt")),
        );
    }
    desk.run("grade class --assignment hw.toml --out out")
        .assert_refused("3 of the 3 submissions that could be read solve a different problem");
    assert!(!desk.path("out").exists());
    assert_eq!(
        desk.run(&format!("grade class {options} --out out --format json"))
            .grades(),
        ["91 correct 14", "92 correct 14", "93 incorrect 0"]
    );
    assert!(
        desk.read("out/report.html")
            .contains("the weights that were given to 91")
    );
    assert!(
        !desk.read("out/feedback/93.txt").contains("given to")
            && !desk.read("out/feedback/93.txt").contains("s01")
    );
}

#[test]
fn practice_hints_then_shows_the_row_and_scores_first_tries() {
    let done = piped(
        "practice 5 2 1 1",
        "5 2 3\nwhat?\n5 2 2\n2\nhelp\n4\n5 2 2\n6\n9\n9\n9\n",
    );
    let expected = [
        "their sum is not 3",
        "Type numbers",
        "Right.",
        "Right.",
        "in any order",
        "type the whole new list",
        "that is the row before",
        "The list is [5 4].",
        "Right.",
        "Right.",
        "this step's sum alone",
        "The running total is 15.",
        "Score: 3 of 6",
    ];
    let rest = expected.iter().try_fold(done.out.as_str(), |rest, words| {
        Some(rest.split_once(words)?.1)
    });
    assert!(rest.is_some() && done.code == 0, "{done:?}");
}

#[test]
fn practice_leaves_out_what_is_crossed_out() {
    let run = piped(
        "practice 1 2 4 9",
        "[3 4 9] 3\n[7 ~~8~~ 9] ~~11~~ 10\n[16] 26\n",
    );
    assert!(run.out.contains("Score: 6 of 6"), "{run:?}");
}

#[test]
fn practice_takes_whole_rows_and_ends_cleanly() {
    assert!(
        piped("practice Q1", right().split_once('\n').unwrap().1)
            .out
            .contains("Score: 14 of 14")
    );
    assert!(
        piped("practice 5 2 1", "5 3 3\nq\n8\n")
            .out
            .contains("Stopped early. Score: 2 of 2")
    );
    let stopped = piped("practice", "");
    assert!(stopped.code == 0 && stopped.out.contains("Stopped early") && stopped.err.is_empty());
}

#[rstest]
#[case("html", "\"true\"></span>", "\"true\">#</span>")]
#[case("txt", "__", "#")]
#[case("csv", "__", "#")]
fn the_first_release_s_sheets_still_read(
    #[case] kind: &str,
    #[case] blank: &str,
    #[case] filled: &str,
) {
    let sheet = support::text_of(&format!("first-release/sheet.{kind}"));
    assert_eq!(support::check("5 2 1", &sheet).score(), Some(0.0));
    let answer = ["5", "3", "3", "8", "11"]
        .iter()
        .fold(sheet, |sheet, value| {
            sheet.replacen(blank, &filled.replace('#', value), 1)
        });
    assert_eq!(support::check("5 2 1", answer).score(), Some(4.0));
}

#[cfg(feature = "documents")]
#[test]
fn a_class_gets_pdf_sheets_whatever_its_names() {
    let desk = Desk::new();
    desk.put("hw.toml", RANDOM).put("roster.csv", "First Name,Last Name,SID,Email,Role\nÉlève,A,11,a@example.edu,Student\n学生,乙,12,b@example.edu,Student\n");
    let done = desk.run("worksheet --assignment hw.toml --roster roster.csv --out hw --format pdf");
    assert!(
        done.err.contains("names of 12,") && done.err.contains("--student-field sid"),
        "{done:?}"
    );
    assert_eq!(
        desk.list("hw"),
        ["class.html", "class.pdf", "keys", "sheets"]
    );
    let score = |file: &str| {
        desk.run(&format!(
            "--check {file} --assignment hw.toml --student 12 --format json"
        ))
        .json()["score"]
            .clone()
    };
    assert_eq!(
        [score("hw/sheets/12.pdf"), score("hw/keys/12.pdf")],
        [0, 14]
    );
    desk.put(
        "metadata.json",
        r#"{"users": [{"email": "b@example.edu", "sid": "12"}]}"#,
    );
    assert_eq!(
        desk.run("--check hw/keys/12.pdf --assignment hw.toml --gradescope-metadata metadata.json")
            .code,
        0
    );
}

/// Forms from before the sheets had codes in their corners. The filled ones have a wrong last total.
#[cfg(feature = "documents")]
#[rstest]
#[case("blank", 0.0)]
#[case("filled", 13.0)]
#[case("flattened", 13.0)]
fn the_first_pdf_form_still_reads(#[case] state: &str, #[case] score: f64) {
    let form = std::fs::read(support::fixture(&format!("form-1/{state}.pdf"))).unwrap();
    assert_eq!(support::check(support::WEIGHTS, form).score(), Some(score));
}
