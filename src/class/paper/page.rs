//! One page with ink on it.

use std::sync::Arc;

use crate::paper::{Scan, Sighting};

pub struct Page {
    pub scan: Arc<Scan>,
    /// Of the file's content, so that a choice about the page outlasts a change of name.
    pub scan_fingerprint: String,
    /// In its file, from 0.
    pub index: usize,
    pub sighting: Sighting,
    pub print: Print,
    pub holder: Holder,
}

/// Whom the page was printed for, as its codes tell.
#[derive(Clone, PartialEq)]
pub enum Print {
    /// `student` is their index in the class, and `key` the id that their weights were drawn for.
    For {
        student: usize,
        key: String,
    },
    ForEverybody,
    /// For somebody who is not in the class.
    ForStranger,
    OtherAssignment,
    /// It has no codes that can be trusted.
    Unknown,
}

/// Whose work the page counts as.
#[derive(Clone, Copy, PartialEq)]
pub enum Holder {
    Student(usize),
    /// A person must say.
    Loose,
    /// A person has said that it is nobody's.
    SetAside,
}

impl Print {
    pub fn student(&self) -> Option<usize> {
        match self {
            Self::For { student, .. } => Some(*student),
            _ => None,
        }
    }
}

impl Page {
    pub fn file(&self) -> &str {
        &self.scan.file.name
    }

    /// Such as "stack.pdf, page 3".
    pub fn name(&self) -> String {
        format!("{}, page {}", self.file(), self.index + 1)
    }

    /// Which page of this assignment's sheet it is, from 0.
    pub fn sheet_page(&self) -> Option<usize> {
        match (&self.print, &self.sighting) {
            (Print::OtherAssignment, _) => None,
            (_, Sighting::Coded(code, _)) => Some(code.page),
            _ => None,
        }
    }

    /// Why its codes do not say whose it is, if they do not.
    pub fn doubt(&self) -> Option<String> {
        let why = match (&self.print, &self.sighting) {
            (Print::For { .. }, _) => return None,
            (Print::ForEverybody, _) => "it is a sheet that was printed for the whole class",
            (Print::ForStranger, _) => "it was printed for somebody who is not on the roster",
            (Print::OtherAssignment, _) => {
                "it was printed for another assignment, or with other weights"
            }
            (_, Sighting::Damaged(why)) => why,
            (_, Sighting::Disputed) => "it shows the codes of more than one page",
            _ => "it has no codes, or too few of them can be read",
        };
        Some(why.to_owned())
    }
}
