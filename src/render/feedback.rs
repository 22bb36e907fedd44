//! One student's feedback, as a file of the kind that their LMS can hand back.

use super::{Screen, html, sheet::pdf, view};
use crate::{
    check::Points,
    class::{Assignment, FileKind, Student},
};

/// `None` if there is nothing to tell, or if the PDF's font lacks letters of the marker's comment.
pub fn file(
    student: &Student,
    name: Option<&str>,
    most: Points,
    assignment: &Assignment,
    kind: FileKind,
) -> Option<Vec<u8>> {
    let can_hold = |text: &str| kind != FileKind::Pdf || text.lines().all(pdf::can_print);
    let page = view::feedback::page(
        student,
        name.filter(|name| can_hold(name)),
        most,
        assignment,
    )?;
    can_hold(&student.decision.comment).then(|| match kind {
        FileKind::Text => page.terminal(Screen::FILE).into(),
        FileKind::Csv => format!("\u{FEFF}{}", page.csv()).into(),
        FileKind::Html => html::document(assignment.title(), &page.html()).into(),
        FileKind::Pdf => pdf::write_page(&page),
    })
}
