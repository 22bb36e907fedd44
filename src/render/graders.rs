//! The result files of Gradescope and PrairieLearn.

use serde_json::{Value, json};

use super::{json::line, page::Page, safe, terminal::Screen, view};
use crate::check::{MarkedTable, Report};

/// Gradescope cuts an output at 100,000 characters, and PrairieLearn drops a result over 1 MiB.
const ONE_OUTPUT: usize = 90_000;
const ALL_OUTPUT: usize = 300_000;
const MOST_TESTS: usize = 500;
const NOT_MARKED: &str = "This submission was not marked, because it could not be read. This is not a grade: fix the file and submit it again, or ask the course staff to look at it.";

/// Each question's name, result and feedback. The mistakes come first, in case the text is cut.
fn tests(report: &Report) -> impl Iterator<Item = (String, &MarkedTable, String)> {
    let room = ONE_OUTPUT.min(ALL_OUTPUT / report.tables.len().clamp(1, MOST_TESTS));
    (1..)
        .zip(&report.tables)
        .take(MOST_TESTS)
        .map(move |(number, table)| {
            let mut blocks = view::report::question(table);
            blocks.reverse();
            (
                format!("Question {number}"),
                table,
                safe::within(Page { blocks }.terminal(Screen::FILE), room),
            )
        })
}

fn reason(reason: &str) -> String {
    safe::within(safe::line(reason).into_owned(), ONE_OUTPUT)
}

pub fn gradescope(report: &Report) -> String {
    let (output, tests): (String, Vec<Value>) = match report.reason().map(reason) {
        // Gradescope has no result without a score. The tag lets staff find these.
        Some(why) => {
            let test = json!({"name": "Not marked: unreadable", "score": 0, "max_score": report.max_points.unwrap_or_default(), "status": "failed", "output": why, "tags": ["unreadable"]});
            (format!("{NOT_MARKED}\n\n{why}"), vec![test])
        }
        None => {
            let test = |(name, table, output): (String, &MarkedTable, String)| json!({"name": name, "score": table.score, "max_score": table.max_score, "status": if table.is_correct() { "passed" } else { "failed" }, "output": output});
            (
                view::report::summary(report),
                tests(report).map(test).collect(),
            )
        }
    };
    line(
        &json!({"score": report.points().unwrap_or_default(), "output": output, "output_format": "text", "test_output_format": "text", "test_name_format": "text", "tests": tests}),
    )
}

pub fn prairielearn(report: &Report) -> String {
    let Some((score, max_score)) = report.score().zip(report.max_score()) else {
        // No "score" at all: a null one crashes the results page.
        return line(
            &json!({"gradable": false, "message": NOT_MARKED, "format_errors": report.reason().map(reason)}),
        );
    };
    let tests: Vec<Value> = tests(report).map(|(name, table, output)| json!({"name": name, "points": table.score, "max_points": table.max_score, "output": output})).collect();
    line(
        &json!({"gradable": true, "score": score / max_score, "message": view::report::summary(report), "tests": tests}),
    )
}
