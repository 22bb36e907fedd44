//! What one student is told.

use super::report;
use crate::{
    check::Points,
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
    let mut blocks = match (student.report(), student.decision.ruling) {
        // The true cause is addressed to staff.
        (Some(_), None) if student.decision.report.is_some() => {
            vec![Block::paragraph("Your new work is not marked yet.")]
        }
        (Some(report), _) => {
            report::page(&report.clone().with_feedback(assignment.feedback)).blocks
        }
        (None, Some(Ruling::Score(score))) => {
            vec![Block::paragraph(format!("Score: {score} of {most}"))]
        }
        (None, Some(Ruling::Excused)) => vec![Block::paragraph(EXCUSED)],
        (None, None) => Vec::new(),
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

/// Whether a file is such a page, from this release or an earlier one.
pub fn is_ours(text: &str) -> bool {
    ["Score: ", "not marked", EXCUSED, COMMENT]
        .iter()
        .any(|words| text.contains(words))
}
