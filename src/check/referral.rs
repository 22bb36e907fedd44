//! Why a person must look at a submission, and what was made of it so far.

use super::marked::MarkedTable;
use crate::document::{Place, Unread};

/// The kinds of work that a person is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    /// A person's decision was made on other work, weights or points.
    Outdated,
    /// The answer is, or may be, in a photo, a scan or ink.
    Picture,
    /// There is a table, and it is not certain how to read it.
    Doubt,
    /// The text holds no table for the question.
    NoTable,
    /// A file could not be opened, or is of a kind that is not read.
    Unopened,
    /// It is not known which weights the student was given.
    UnknownWeights,
    /// The program itself failed.
    Failure,
}

impl From<&Unread> for Cause {
    fn from(why: &Unread) -> Self {
        match why {
            Unread::Picture | Unread::Scan => Self::Picture,
            _ => Self::Unopened,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Referral {
    pub cause: Cause,
    /// In full sentences, for the student.
    pub reason: String,
    /// The file and the line that are in doubt.
    pub spot: Option<(String, Place)>,
    /// For each question, the table as it was read, if it was. A person can confirm it.
    pub readings: Vec<Option<MarkedTable>>,
}

impl Referral {
    pub fn new(cause: Cause, reason: impl Into<String>) -> Self {
        Self {
            cause,
            reason: reason.into(),
            spot: None,
            readings: Vec::new(),
        }
    }

    /// About one line of a file. `why` is a sentence without its capital and its full stop.
    pub fn at(cause: Cause, file: &str, place: &Place, why: &str) -> Self {
        Self {
            spot: Some((file.to_owned(), place.clone())),
            ..Self::new(cause, format!("{}: {why}.", place.within(file)))
        }
    }

    pub fn unread(file: &str, why: &Unread) -> Self {
        Self::new(why.into(), format!("{file}: {why}."))
    }

    pub fn with_reading(self, table: MarkedTable) -> Self {
        Self {
            readings: vec![Some(table)],
            ..self
        }
    }

    /// Puts a sentence before the reason.
    pub fn after(self, sentence: &str) -> Self {
        Self {
            reason: format!("{sentence} {}", self.reason),
            ..self
        }
    }
}
