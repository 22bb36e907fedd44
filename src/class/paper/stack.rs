//! A scanned stack to a row for each student. Handwriting never gets a score without a person.

use std::{collections::BTreeSet, sync::OnceLock};

use super::{
    choices::{Choices, ChoicesError},
    page::{Holder, Page, Print},
    stamper::Stamper,
};
use crate::{
    check::{Cause, Referral, Report},
    class::{Assignment, Grades, Keep, Roster, SetupError, fingerprint::Fingerprints, grading},
    paper::{Sighting, layout::Layout},
};

const ON_PAPER: &str = "The work is on paper, so a person must read it.";
const UNKNOWN_WEIGHTS: &str = "The work is on paper, but there is no table to mark it in, because its pages were printed with different or unknown weights. If a page is somebody else's, give it to them. Otherwise type a score.";

/// A row for everybody on the roster. No page has a holder until [`deal`] is called.
pub fn grades(
    mut pages: Vec<Page>,
    assignment: &Assignment,
    roster: &Roster,
) -> Result<Grades, SetupError> {
    let grades = grading::grade(Vec::new(), assignment, Some(roster), Keep::Rows, &|| ())?;
    pages.retain(|page| page.sighting != Sighting::Blank);
    Stamper::new(assignment)?.identify(&mut pages, &grades.students, Some(roster));
    Ok(Grades {
        pages,
        is_stack: true,
        ..grades
    })
}

/// Hands each student their pages, and takes back any that they held before.
pub fn deal(
    grades: &mut Grades,
    choices: &Choices,
    assignment: &Assignment,
    roster: &Roster,
) -> Result<(), ChoicesError> {
    choices.apply(&mut grades.pages, &grades.students)?;
    for index in 0..grades.students.len() {
        let held = grades.pages_of(Holder::Student(index));
        let pages: Vec<&Page> = held.iter().map(|&at| &grades.pages[at]).collect();
        let own_key = grades.students[index]
            .member
            .map(|at| roster.members[at].variant_key.as_str());
        let key = printed_key(&pages, own_key, assignment);
        let remarks = [
            of_other_owners(&pages, index, grades),
            of_the_count(&pages, key, assignment),
        ]
        .concat();
        let referral = match key {
            Some(_) => Referral::new(Cause::Picture, ON_PAPER),
            None => Referral::new(Cause::UnknownWeights, UNKNOWN_WEIGHTS),
        };
        let student = &mut grades.students[index];
        student.file = pages.first().map(|page| page.file().to_owned());
        student.marked = pages
            .first()
            .map(|_| Report::unreadable(referral, Some(grades.max_score)));
        student.variant_key = key.map(str::to_owned);
        student.remarks = remarks;
        let ids = pages
            .iter()
            .map(|it| format!("{} {}", it.scan_fingerprint, it.index));
        student.fingerprints = OnceLock::from(Fingerprints::of_pages(ids));
    }
    Ok(())
}

/// The id whose weights are on the pages. A page that was moved keeps those that were printed on it.
fn printed_key<'a>(
    pages: &[&'a Page],
    own: Option<&'a str>,
    assignment: &Assignment,
) -> Option<&'a str> {
    let key = |page: &&'a Page| match &page.print {
        Print::For { key, .. } => Some(Some(key.as_str())),
        Print::ForStranger if assignment.is_random() => Some(None),
        Print::OtherAssignment => Some(None),
        Print::ForStranger | Print::ForEverybody | Print::Unknown => None,
    };
    let mut keys: BTreeSet<Option<&str>> = pages.iter().filter_map(key).collect();
    match keys.len() {
        0 => own,
        2.. if assignment.is_random() => None,
        _ => keys.pop_first().flatten(),
    }
}

/// Remarks on pages that were printed for somebody else.
pub(super) fn of_other_owners(pages: &[&Page], holder: usize, grades: &Grades) -> Vec<String> {
    let remark = |page: &&Page| match page.print {
        Print::For { student, .. } if student == holder => None,
        Print::For { student, .. } => Some(format!(
            "{} was printed for {}.",
            page.name(),
            grades.students[student].who()
        )),
        Print::ForStranger | Print::OtherAssignment => {
            Some(format!("{}: {}.", page.name(), page.doubt()?))
        }
        Print::ForEverybody | Print::Unknown => None,
    };
    pages.iter().filter_map(remark).collect()
}

/// Remarks on pages of the sheet that are missing or came twice.
pub(super) fn of_the_count(
    pages: &[&Page],
    key: Option<&str>,
    assignment: &Assignment,
) -> Vec<String> {
    let has_codes = pages.iter().any(|page| page.sheet_page().is_some());
    let Some(count) = layout(assignment, key)
        .filter(|_| has_codes)
        .map(|it| it.pages)
    else {
        return Vec::new();
    };
    let remark = |number: usize| {
        let copies = pages
            .iter()
            .filter(|page| page.sheet_page() == Some(number));
        let names: Vec<String> = copies.map(|page| page.name()).collect();
        let which = format!("Page {} of {count}", number + 1);
        match names.len() {
            0 => Some(format!("{which} is missing.")),
            1 => None,
            2 => Some(format!("{which} came twice: {}.", names.join("; "))),
            times => Some(format!("{which} came {times} times: {}.", names.join("; "))),
        }
    };
    (0..count).filter_map(remark).collect()
}

/// Of the sheet with this student's weights.
pub fn layout(assignment: &Assignment, key: Option<&str>) -> Option<Layout> {
    let questions = assignment.questions(key).ok()?;
    Some(Layout::of(
        questions.iter().map(|question| &question.problem),
    ))
}

/// Notes for staff on the pages that nobody holds.
pub fn notes(grades: &Grades) -> Vec<String> {
    let loose = grades
        .pages_of(Holder::Loose)
        .into_iter()
        .map(|at| &grades.pages[at]);
    let mut by_cause: Vec<(String, Vec<String>)> = Vec::new();
    for page in loose {
        let why = page.doubt().unwrap_or_default();
        match by_cause.iter_mut().find(|(known, _)| *known == why) {
            Some((_, names)) => names.push(page.name()),
            None => by_cause.push((why, vec![page.name()])),
        }
    }
    let note = |(why, names): (String, Vec<String>)| match &names[..] {
        [name] => format!("{name} is loose, which means that a person must say whose it is: {why}"),
        _ => format!(
            "{} pages are loose, which means that a person must say whose they are. For each of {}: {why}",
            names.len(),
            names.join("; ")
        ),
    };
    by_cause.into_iter().map(note).collect()
}
