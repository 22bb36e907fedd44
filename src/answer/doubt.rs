//! Why a person must look at a line, in words for the student.

use super::figure::Text;
use crate::document::{Line, Place};

pub const HOW_TO_WRITE: &str = "Write each step on a line of its own, with the list in brackets and then the running total, like \"[a b c] total = t\"";

#[derive(Clone, Debug, PartialEq)]
pub struct Doubt {
    pub place: Place,
    pub why: String,
}

impl Doubt {
    /// `said` goes on from a quote of the line around `byte`.
    pub fn quoting(line: &Line, byte: usize, said: &str) -> Self {
        Self {
            place: line.place.clone(),
            why: format!("\"{}\" {said}", line.quote(byte)),
        }
    }

    /// About the figure at `at`.
    pub(super) fn at(text: &Text<'_>, at: usize, said: &str) -> Self {
        Self::quoting(text.line(at), text.figures[at].start.byte, said)
    }
}
