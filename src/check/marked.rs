//! A table with a mark for each cell, as data. `mark` gives the marks.

use super::{
    mistake::{Mistake, MistakeKind},
    points::Points,
};
use crate::{document::Place, multiset, weights::Amount};

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Mark {
    Correct,
    Carried,
    Wrong,
    Blank,
    /// Part of the question, or of a row that fits no step.
    Unmarked,
}

impl Mark {
    pub fn earns(self) -> bool {
        matches!(self, Self::Correct | Self::Carried)
    }
}

#[derive(Clone, Debug)]
pub struct Cell {
    /// As written: the list in the student's order, or the one total. Empty when blank.
    pub written: Vec<Amount>,
    /// Not written, but fixed by the student's own work.
    pub is_implied: bool,
    pub mark: Mark,
    /// The key's values, for a cell that differs from them.
    pub expected: Option<Vec<Amount>>,
}

#[derive(Clone, Debug)]
pub struct MarkedRow {
    /// `None` for a row that fits no step.
    pub step: Option<usize>,
    /// Its index among the rows that were read. `None` for a step that was left out.
    pub source: Option<usize>,
    pub place: Option<Place>,
    pub list: Cell,
    pub total: Cell,
}

/// The result for one question, or for one table when no problem is given.
#[derive(Clone, Debug)]
pub struct MarkedTable {
    pub weights: Vec<Amount>,
    pub file: String,
    pub rows: Vec<MarkedRow>,
    pub mistakes: Vec<Mistake>,
    pub score: Points,
    /// The score before it was rounded.
    pub exact_score: f64,
    pub max_score: Points,
    /// Which table was taken, or where the problem came from.
    pub notes: Vec<String>,
}

impl MarkedTable {
    pub fn is_correct(&self) -> bool {
        self.score == self.max_score
    }

    /// Whether the student wrote any step that counts.
    pub fn is_filled(&self) -> bool {
        let steps = self.rows.iter().filter(|row| row.step != Some(0));
        steps
            .flat_map(|row| [row.list.mark, row.total.mark])
            .any(|mark| !matches!(mark, Mark::Blank | Mark::Unmarked))
    }

    /// Whether a part of the answer is missing, which might then be written somewhere else.
    pub fn has_gap(&self) -> bool {
        use MistakeKind::{MissingRow, MissingTotal, WrongProblem};
        let mut kinds = self.mistakes.iter().map(|mistake| mistake.kind);
        kinds.any(|kind| matches!(kind, MissingRow | MissingTotal | WrongProblem))
    }

    /// Whether a cell lost its mark, and the key has `value` there but the student does not.
    pub fn lacks(&self, value: Amount) -> bool {
        let cells = self.rows.iter().flat_map(|row| [&row.list, &row.total]);
        let mut lost = cells.filter(|cell| !cell.mark.earns() && !cell.written.contains(&value));
        lost.any(|cell| cell.expected.iter().flatten().any(|it| *it == value))
    }

    /// Whether the two hold the same cells, whatever their layout.
    pub fn says_the_same_as(&self, other: &Self) -> bool {
        let values =
            |cell: &Cell| multiset::sorted(cell.written.iter().map(|amount| amount.as_fraction()));
        let [own, others] = [self, other].map(|table| {
            let is_marked =
                |row: &&MarkedRow| [row.list.mark, row.total.mark] != [Mark::Unmarked; 2];
            table
                .rows
                .iter()
                .filter(is_marked)
                .map(|row| [values(&row.list), values(&row.total)])
        });
        own.eq(others)
    }
}
