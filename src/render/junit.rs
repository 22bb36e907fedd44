//! JUnit XML: a test case for each question. An unreadable file is an error, not a failure.

use super::{safe::markup, view};
use crate::{
    check::{MarkedTable, Report},
    class::Grades,
};

#[derive(Default)]
struct Suite {
    cases: Vec<String>,
    failures: usize,
    errors: usize,
    skipped: usize,
}

impl Suite {
    /// The name says who and what: Jenkins splits a class name at a dot, and GitLab drops repeats.
    fn add(&mut self, name: &str, inside: &str) {
        self.cases.push(format!(
            "    <testcase classname=\"huffcost\" name=\"{}\">{inside}</testcase>\n",
            markup(name)
        ));
    }

    fn add_report(&mut self, who: &str, report: &Report) {
        if let Some(reason) = report.reason() {
            self.errors += 1;
            self.add(
                who,
                &format!(
                    "<error type=\"unreadable\" message=\"Not marked: a person must look\">{}</error>",
                    markup(reason)
                ),
            );
        }
        for (number, table) in (1..).zip(&report.tables) {
            self.failures += usize::from(!table.is_correct());
            self.add(&format!("{who}: question {number}"), &outcome(table));
        }
    }

    fn finish(self) -> String {
        let counts = format!(
            "name=\"huffcost\" tests=\"{}\" failures=\"{}\" errors=\"{}\"",
            self.cases.len(),
            self.failures,
            self.errors
        );
        format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {counts}>\n  <testsuite {counts} skipped=\"{}\">\n{}  </testsuite>\n</testsuites>\n",
            self.skipped,
            self.cases.concat()
        )
    }
}

fn outcome(table: &MarkedTable) -> String {
    let score = format!("Score: {} of {}", table.score, table.max_score);
    if table.is_correct() {
        return format!("<system-out>{score}</system-out>");
    }
    // GitLab shows the text and not the message.
    let mistakes: String = view::report::mistakes(table)
        .iter()
        .map(|(_, message)| format!("\n{}", markup(message)))
        .collect();
    format!("<failure type=\"incorrect\" message=\"{score}\">{score}{mistakes}</failure>")
}

pub fn report(name: &str, report: &Report) -> String {
    let mut suite = Suite::default();
    suite.add_report(name, report);
    suite.finish()
}

pub fn grades(grades: &Grades) -> String {
    let mut suite = Suite::default();
    for student in &grades.students {
        match (student.report(), student.score()) {
            (Some(report), _) => suite.add_report(&student.id, report),
            (None, Some(score)) => {
                let (text, is_full) = (
                    format!("Score: {score} of {}", grades.max_score),
                    score == grades.max_score,
                );
                suite.failures += usize::from(!is_full);
                let tag = if is_full { "system-out" } else { "failure" };
                suite.add(&student.id, &format!("<{tag}>{text}</{tag}>"));
            }
            (None, None) => {
                suite.skipped += 1;
                let why = if student.decision.ruling.is_some() {
                    "excused"
                } else {
                    "missing: nothing was handed in"
                };
                suite.add(&student.id, &format!("<skipped message=\"{why}\"/>"));
            }
        }
    }
    suite.finish()
}
