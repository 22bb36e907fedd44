//! What one student is told.

use super::report;
use crate::{
    check::{Feedback, Points, Report},
    class::{Assignment, Ruling, Student},
    render::page::{Block, Page},
};

const EXCUSED: &str = "Excused: this work has no score.";
const COMMENT: &str = "From your marker: ";

/// `None` if there is nothing to tell.
pub fn page(
    student: &Student,
    name: Option<&str>,
    most: Points,
    assignment: &Assignment,
) -> Option<Page> {
    let mut blocks = match student.report() {
        // The true cause is addressed to staff.
        Some(_) if student.outdated.is_some() => {
            vec![Block::paragraph("Your work is not marked yet.")]
        }
        _ => result(student, most, assignment.feedback),
    };
    let comment = &student.decision.comment;
    blocks.extend(
        (!comment.is_empty())
            .then(|| Block::paragraph(format!("{COMMENT}{}", comment.replace('\n', " ")))),
    );
    let heading = [Block::Heading(assignment.title().to_owned())]
        .into_iter()
        .chain(name.map(|name| Block::paragraph(format!("For {name}"))));
    (!blocks.is_empty()).then(|| Page {
        blocks: heading.chain(blocks).collect(),
    })
}

/// The marked tables and the score.
pub fn result(student: &Student, most: Points, level: Feedback) -> Vec<Block> {
    let shown = |report: &Report| report.clone().with_feedback(level);
    match (student.report(), student.decision.ruling) {
        (Some(report), _) => report::page(&shown(report)).blocks,
        (None, Some(Ruling::Score(score))) => {
            let typed = student
                .decision
                .report
                .iter()
                .flat_map(|report| shown(report).tables);
            let tables = typed.flat_map(|table| report::question(&table));
            tables
                .chain([Block::paragraph(format!("Score: {score} of {most}"))])
                .collect()
        }
        (None, Some(Ruling::Excused)) => vec![Block::paragraph(EXCUSED)],
        (None, None) => Vec::new(),
    }
}

/// Whether a file is such a page, from this release or an earlier one.
pub fn is_ours(text: &str) -> bool {
    ["Score: ", "not marked", EXCUSED, COMMENT]
        .iter()
        .any(|words| text.contains(words))
}
