//! Pages of paper, and the rows of boxes on them, as the page is told of them.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::{
    class::{
        Assignment, Grades, Holder,
        paper::{Page, Print, photos, stack},
    },
    paper::layout::{Frame, RowLayout, VIEW},
};

/// One row of boxes on a straightened page.
#[derive(Clone, Serialize)]
pub struct Strip {
    /// Its index among the class's pages.
    page: usize,
    /// Left, top, width and height, as shares of the straightened picture's.
    frame: [f32; 4],
    /// As shares of the strip's width: where the list's boxes start, how far apart they are, and
    /// where the total's box starts. The pitch is 0 if the list takes several lines.
    list: f32,
    pitch: f32,
    total: f32,
}

impl Strip {
    fn new(row: &RowLayout, frame: Frame, page: usize) -> Self {
        let first = row.weights[0].frame;
        let pitch = if first.top == row.total.frame.top {
            row.pitch()
        } else {
            0.0
        };
        Self {
            page,
            frame: [
                (frame.left - VIEW.left) / VIEW.width,
                (frame.top - VIEW.top) / VIEW.height,
                frame.width / VIEW.width,
                frame.height / VIEW.height,
            ],
            list: (first.left - frame.left) / frame.width,
            pitch: pitch / frame.width,
            total: (row.total.frame.left - frame.left) / frame.width,
        }
    }
}

/// What one student has on paper.
pub struct OnPaper {
    /// For each question, a strip for each row, or none if a page of its table is not there.
    pub strips: Vec<Vec<Strip>>,
    /// Whether the strips are all that there is to see: there is no other page, and no other file.
    pub is_all_in_strips: bool,
    /// Whether every page is known to be a page of the sheet, so that a missing table is really missing.
    pub is_all_coded: bool,
}

impl OnPaper {
    pub fn of(grades: &Grades, assignment: &Assignment, index: usize) -> Self {
        let (student, held) = (
            &grades.students[index],
            grades.pages_of(Holder::Student(index)),
        );
        let has_own_weights = |page: &Page| match &page.print {
            _ if !assignment.is_random() => true,
            Print::For { key, .. } => student.variant_key.as_ref() == Some(key),
            _ => false,
        };
        let number = |at: usize| {
            grades.pages[at]
                .sheet_page()
                .filter(|_| has_own_weights(&grades.pages[at]))
        };
        let strip = |row: &RowLayout| {
            let place = row.strip()?;
            let page = held.iter().find(|&&at| number(at) == Some(place.page))?;
            Some(Strip::new(row, place.frame, *page))
        };
        let layout = held
            .first()
            .and_then(|_| stack::layout(assignment, student.variant_key.as_deref()));
        let questions = layout.iter().flat_map(|layout| &layout.questions);
        let strips = questions.map(|it| {
            it.rows
                .iter()
                .map(strip)
                .collect::<Option<_>>()
                .unwrap_or_default()
        });
        let is_a_page = |name: &str| held.iter().any(|&at| grades.pages[at].file() == name);
        let has_no_other_file = || {
            photos::unpacked(&student.files)
                .iter()
                .all(|it| is_a_page(&it.name))
        };
        let is_all_coded =
            !held.is_empty() && held.iter().all(|&at| number(at).is_some()) && has_no_other_file();
        Self {
            strips: strips.collect(),
            is_all_in_strips: is_all_coded
                && held.is_sorted_by(|&one, &next| number(one) < number(next)),
            is_all_coded,
        }
    }
}

/// A [`Holder`] as the page knows it: a student's index, or else "loose" or "aside".
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Held {
    Loose,
    Aside,
    #[serde(untagged)]
    By(usize),
}

impl From<Held> for Holder {
    fn from(held: Held) -> Self {
        match held {
            Held::Loose => Self::Loose,
            Held::Aside => Self::SetAside,
            Held::By(student) => Self::Student(student),
        }
    }
}

/// A marker's choice about a page. With no student, it is set aside.
#[derive(Deserialize)]
pub struct Gift {
    pub from: Held,
    pub to: Option<usize>,
}

/// Every page of a stack. In a download, the LMS says whose each is, so there are none to move.
pub fn movable_pages(grades: &Grades, assignment: &Assignment) -> Vec<Value> {
    let layout = grades
        .is_stack
        .then(|| stack::layout(assignment, Some("sample")))
        .flatten();
    let described = |page: &Page| {
        json!({
            "name": page.name(),
            "doubt": page.doubt(),

            "number": page.sheet_page(),
            "of": layout.as_ref().map(|it| it.pages),
            "holder": match page.holder {
                Holder::Student(student) => Held::By(student),
                Holder::Loose => Held::Loose,
                Holder::SetAside => Held::Aside,
            },
        })
    };
    grades
        .pages
        .iter()
        .filter(|_| grades.is_stack)
        .map(described)
        .collect()
}

/// The indices and names of the student's pages. A picture in a download is shown as it was handed
/// in, so it is needed here only for its strips.
pub fn pages_to_load(grades: &Grades, student: usize) -> Vec<(usize, String)> {
    let held = grades.pages_of(Holder::Student(student)).into_iter();
    let needed = held.filter(|&at| grades.is_stack || grades.pages[at].sheet_page().is_some());
    needed.map(|at| (at, grades.pages[at].name())).collect()
}
