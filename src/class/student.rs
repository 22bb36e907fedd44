//! One row of the class's results.

use sha2::{Digest, Sha256};

use crate::{
    check::{MarkedTable, Points, Report, TypedRow},
    document::files::File,
    multiset,
};

pub struct Grades {
    /// Sorted by id.
    pub students: Vec<Student>,
    pub max_score: Points,
    pub has_roster: bool,
}

#[derive(Default)]
pub struct Student {
    pub id: String,
    pub name: Option<String>,
    /// The file that was marked, or else the first one handed in.
    pub file: Option<String>,
    pub files: Vec<File>,
    /// The name under which the LMS takes feedback for this submission.
    pub reply_to: Option<String>,
    pub is_late: bool,
    /// Their index in the roster.
    pub member: Option<usize>,
    /// The program's own result. `None` if nothing was handed in.
    pub marked: Option<Report>,
    pub decision: Decision,
    /// For staff alone.
    pub remarks: Vec<String>,
    /// The id that their weights were drawn for, if it is known.
    pub variant_key: Option<String>,
}

/// What a person said of a student's work.
#[derive(Clone, Default)]
pub struct Decision {
    pub ruling: Option<Ruling>,
    pub comment: String,
    /// For each question, the rows that the person typed.
    pub rows: Vec<Vec<TypedRow>>,
    /// Those rows, marked. Or why the student needs a person again.
    pub report: Option<Report>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Ruling {
    Score(Points),
    Excused,
}

impl Student {
    /// The id, and the name if it says more.
    pub fn who(&self) -> String {
        self.name
            .as_ref()
            .filter(|&name| *name != self.id)
            .map_or(self.id.clone(), |name| format!("{} ({name})", self.id))
    }

    /// The report that stands. A person's score replaces the program's, table and all.
    pub fn report(&self) -> Option<&Report> {
        self.decision.report.as_ref().or(self
            .marked
            .as_ref()
            .filter(|_| self.decision.ruling.is_none()))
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
    pub fn reason(&self) -> Option<&str> {
        self.report()?.reason()
    }

    pub fn tables(&self) -> &[MarkedTable] {
        self.report().map_or(&[], |report| &report.tables)
    }

    /// Tells whether the submission has changed. It is stored, so it may not change itself.
    pub fn fingerprint(&self) -> String {
        let digests = multiset::sorted(
            self.files
                .iter()
                .map(|file| Sha256::digest(file.bytes().unwrap_or_default()).to_vec()),
        );
        // The word keeps a spreadsheet from taking it for a number.
        Sha256::digest(digests.concat())[..8]
            .iter()
            .fold("sha-".to_owned(), |text, byte| {
                text + &format!("{byte:02x}")
            })
    }
}
