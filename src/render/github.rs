//! GitHub Actions: annotations for the log, and Markdown for the run's summary.

use super::{page::Page, safe, view};
use crate::{
    check::{Report, Status},
    class::Grades,
    document::Place,
};

/// GitHub shows this many annotations of a level for each step.
const SHOWN: usize = 10;
const MESSAGE_BYTES: usize = 4_000;
pub const SUMMARY_BYTES: usize = 1_000_000;

fn command(level: &str, properties: &[(&str, String)], message: &str) -> String {
    // `safe::line` has already turned line breaks into text.
    let escape =
        |text: &str| safe::within(safe::line(text).into_owned(), MESSAGE_BYTES).replace('%', "%25");
    let properties: Vec<String> = properties
        .iter()
        .map(|(key, value)| {
            format!(
                "{key}={}",
                escape(value).replace(':', "%3A").replace(',', "%2C")
            )
        })
        .collect();
    format!("::{level} {}::{}\n", properties.join(","), escape(message))
}

/// As many as will show, and how many more there are.
fn limited(level: &str, mut commands: Vec<String>) -> String {
    if commands.len() > SHOWN {
        let more = commands.drain(SHOWN - 1..).count();
        commands.push(command(
            level,
            &[("title", "More".to_owned())],
            &format!("{more} more are in the summary."),
        ));
    }
    commands.concat()
}

/// `folder` leads from the repository's root to the files that the report names.
pub fn report(report: &Report, folder: &str) -> String {
    let mistakes = report.tables.iter().flat_map(|table| {
        view::report::mistakes(table)
            .into_iter()
            .map(|(mistake, message)| {
                let line = mistake
                    .place
                    .as_ref()
                    .and_then(Place::text_line)
                    .map(|line| ("line", line.to_string()));
                let file = format!("{folder}{}", table.file)
                    .trim_start_matches("./")
                    .to_owned();
                let properties: Vec<(&str, String)> = [("file", file)]
                    .into_iter()
                    .chain(line)
                    .chain([("title", format!("Step {}", mistake.step))])
                    .collect();
                command("error", &properties, &message)
            })
    });
    let mistakes = limited("error", mistakes.collect());
    let level = if report.status() == Status::Correct || !mistakes.is_empty() {
        "notice"
    } else {
        "error"
    };
    mistakes
        + &command(
            level,
            &[("title", "huffcost".to_owned())],
            &view::report::summary(report),
        )
}

pub fn grades(grades: &Grades) -> String {
    let referred = grades.students.iter().filter_map(|student| {
        Some(command(
            "warning",
            &[("title", format!("{} needs a person", student.id))],
            student.reason()?,
        ))
    });
    limited("warning", referred.collect())
        + &command(
            "notice",
            &[("title", "huffcost".to_owned())],
            &view::grades::summary(grades),
        )
}

pub fn summary(page: &Page, room: usize) -> String {
    safe::within(page.markdown(), room)
}
