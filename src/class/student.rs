//! One row of the class's results.

use std::sync::OnceLock;

use super::{
    fingerprint::Fingerprints,
    names::{ReplyTo, folded},
    paper::{Holder, Page},
};
use crate::{
    check::{MarkedTable, Points, Referral, Report, TypedRow},
    document::files::File,
};

pub struct Grades {
    /// Sorted by id.
    pub students: Vec<Student>,
    /// The ids on the roster that belong to no real student, such as Canvas's Test Student.
    pub non_students: Vec<String>,
    pub max_score: Points,
    pub has_roster: bool,
    /// The pages of a scanned stack, or else those of the pictures in a download.
    pub pages: Vec<Page>,
    /// Whether the work is a scanned stack, whose pages a person may give to any student.
    pub is_stack: bool,
}

impl Grades {
    /// The indices of the pages that this holder has, in the order of the sheet.
    pub fn pages_of(&self, holder: Holder) -> Vec<usize> {
        let mut held: Vec<usize> = (0..self.pages.len())
            .filter(|&at| self.pages[at].holder == holder)
            .collect();
        if holder != Holder::Loose {
            held.sort_by_key(|&at| self.pages[at].sheet_page().unwrap_or(usize::MAX));
        }
        held
    }
}

#[derive(Default)]
pub struct Student {
    pub id: String,
    pub name: Option<String>,
    /// The file that was marked, or else the first one handed in.
    pub file: Option<String>,
    pub files: Vec<File>,
    pub reply_to: Option<ReplyTo>,
    /// As the download or the roster has it.
    pub came_late: bool,
    /// Their index in the roster.
    pub member: Option<usize>,
    /// The program's own result. `None` if nothing was handed in.
    pub marked: Option<Report>,
    pub decision: Decision,
    /// Boxed, because it is large and few students have one.
    pub outdated: Option<Box<Outdated>>,
    /// For staff alone.
    pub remarks: Vec<String>,
    /// The id that their weights were drawn for, if it is known.
    pub variant_key: Option<String>,
    pub(super) fingerprints: OnceLock<Fingerprints>,
}

/// What a person said of a student's work.
#[derive(Clone, Default)]
pub struct Decision {
    pub ruling: Option<Ruling>,
    pub comment: String,
    /// `None` leaves it to the download.
    pub is_late: Option<bool>,
    /// For each question, the rows that the person typed.
    pub rows: Vec<Vec<TypedRow>>,
    /// Those rows, marked.
    pub report: Option<Report>,
}

/// A decision that was made on other work, weights or points, and no longer counts.
pub struct Outdated {
    pub decision: Decision,
    /// Whether its rows are still those of this work and these weights.
    has_usable_rows: bool,
    /// It says why the student needs a person again.
    report: Report,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Ruling {
    Score(Points),
    Excused,
}

impl Ruling {
    /// `None` for an empty cell.
    pub fn parse(text: &str, most: Points) -> Result<Option<Self>, String> {
        match folded(text).as_str() {
            "" => Ok(None),
            "excused" | "ex" => Ok(Some(Self::Excused)),
            score => match Points::parse(score) {
                Some(score) if score <= most => Ok(Some(Self::Score(score))),
                _ => Err(format!(
                    "the score {text:?} must be a number from 0 to {most} with at most 2 decimals, or \"excused\", or empty"
                )),
            },
        }
    }

    /// The cell that [`Self::parse`] reads.
    pub fn text(ruling: Option<Self>) -> String {
        match ruling {
            Some(Self::Score(score)) => score.to_string(),
            Some(Self::Excused) => "excused".to_owned(),
            None => String::new(),
        }
    }
}

impl Decision {
    /// The typed rows, if the score is theirs and was not given by hand.
    pub fn scoring_report(&self) -> Option<&Report> {
        self.report
            .as_ref()
            .filter(|report| report.points().map(Ruling::Score) == self.ruling)
    }
}

impl Student {
    /// The index of the one student with this id, even if a spreadsheet has dropped its leading zeros.
    pub fn with_id(students: &[Self], id: &str) -> Option<usize> {
        let loosely = |id: &str| folded(id).trim_start_matches('0').to_owned();
        let mut alike = (0..students.len()).filter(|&at| loosely(&students[at].id) == loosely(id));
        let exact = students.iter().position(|student| student.id == id);
        exact.or_else(|| alike.next().filter(|_| alike.next().is_none()))
    }

    /// The id, and the name if it says more.
    pub fn who(&self) -> String {
        self.name
            .as_ref()
            .filter(|&name| *name != self.id)
            .map_or(self.id.clone(), |name| format!("{} ({name})", self.id))
    }

    pub fn is_late(&self) -> bool {
        self.decision.is_late.unwrap_or(self.came_late)
    }

    pub(super) fn set_aside(&mut self, decision: Decision, has_usable_rows: bool, report: Report) {
        self.outdated = Some(Box::new(Outdated {
            decision,
            has_usable_rows,
            report,
        }));
    }

    /// The rows that a person typed for the work as it is now.
    pub fn usable_rows(&self) -> &[Vec<TypedRow>] {
        match &self.outdated {
            Some(old) if !old.has_usable_rows => &[],
            _ => &self.stored_decision().rows,
        }
    }

    /// What `decisions.csv` holds for them, whether or not it counts.
    pub fn stored_decision(&self) -> &Decision {
        self.outdated
            .as_ref()
            .map_or(&self.decision, |old| &old.decision)
    }

    /// The report that the status and the score come from. A score given by hand has none.
    pub fn report(&self) -> Option<&Report> {
        match (&self.outdated, self.decision.ruling) {
            (Some(old), _) if old.decision.ruling.is_some() => Some(&old.report),
            (_, Some(_)) => self.decision.scoring_report(),
            (_, None) => self.marked.as_ref(),
        }
    }

    pub fn status(&self) -> &'static str {
        match self.decision.ruling {
            Some(Ruling::Score(_)) => "decided",
            Some(Ruling::Excused) => "excused",
            None => self
                .report()
                .map_or("missing", |report| report.status().name()),
        }
    }

    pub fn score(&self) -> Option<Points> {
        match self.decision.ruling {
            Some(Ruling::Score(score)) => Some(score),
            Some(Ruling::Excused) => None,
            None => self.report()?.points(),
        }
    }

    /// The score before it was rounded.
    pub fn exact_score(&self) -> Option<f64> {
        let marked = || self.tables().iter().map(|table| table.exact_score).sum();
        self.score().map(|score| {
            if self.tables().is_empty() {
                score.value()
            } else {
                marked()
            }
        })
    }

    /// Why a person must look.
    pub fn referral(&self) -> Option<&Referral> {
        self.report()?.referral.as_ref()
    }

    pub fn reason(&self) -> Option<&str> {
        self.report()?.reason()
    }

    pub fn tables(&self) -> &[MarkedTable] {
        self.report().map_or(&[], |report| &report.tables)
    }

    /// The files are read for this once in a run.
    pub(super) fn fingerprints(&self) -> &Fingerprints {
        self.fingerprints
            .get_or_init(|| Fingerprints::of(&self.files))
    }
}
