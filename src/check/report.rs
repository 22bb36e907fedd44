//! What the checker found, as data.

use super::{points::Points, referral::Referral};
use crate::{document::Place, multiset, weights::Amount};

/// The verdict on a submission.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// No mistake.
    Correct,
    /// At least one mistake.
    Incorrect,
    /// It could not be read with certainty. It has no score, and a person must look at it.
    Unreadable,
}

impl Status {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Correct => "correct",
            Self::Incorrect => "incorrect",
            Self::Unreadable => "unreadable",
        }
    }
}

/// How much of the key a report reveals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Feedback {
    /// Each mistake, with the right values.
    Full,
    /// Where each mistake is and of what kind, but no value that the student did not write.
    Hint,
    /// The status and the score.
    Verdict,
}

/// What went wrong at a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum MistakeKind {
    /// The work starts from a row that differs from the problem in two or more weights.
    WrongProblem,
    /// The first row is miscopied, or its total is not 0.
    WrongStart,
    /// The weights that were added are not the smallest.
    WrongPair,
    /// The right weights went, and the new value is not their sum.
    WrongSum,
    /// One other weight was changed, dropped or left in.
    CopyError,
    /// The total is this step's sum alone.
    TotalNotAccumulated,
    /// The total is the sum of the list.
    TotalOfList,
    /// Any other wrong total.
    WrongTotal,
    /// A step is blank or skipped.
    MissingRow,
    /// A total is blank.
    MissingTotal,
    /// A row fits no step.
    ExtraRow,
    /// No one slip accounts for the list.
    Unexplained,
    /// A row merges one weight too many, and so leaves a step out.
    MergedTooMany,
}

/// One slip.
#[derive(Clone, Debug)]
pub struct Mistake {
    pub(crate) kind: MistakeKind,
    pub(crate) step: usize,
    pub(crate) place: Option<Place>,
    pub(crate) message: String,
    pub(super) hint: String,
    /// One message for all the steps that have this slip, if it comes of a misconception.
    pub(crate) habit: Option<String>,
}

impl Mistake {
    /// What went wrong.
    pub fn kind(&self) -> MistakeKind {
        self.kind
    }

    /// The step, where 0 is the first row.
    pub fn step(&self) -> usize {
        self.step
    }

    /// An explanation for the student. Its wording may change between releases.
    pub fn message(&self) -> &str {
        &self.message
    }
}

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

/// The result of checking one submission. See [`check`](crate::check()).
#[derive(Clone, Debug)]
pub struct Report {
    pub(crate) tables: Vec<MarkedTable>,
    pub(crate) referral: Option<Referral>,
    /// Unknown only for an unreadable file that was checked without a problem.
    pub(crate) max_points: Option<Points>,
}

impl Report {
    pub(crate) fn marked(tables: Vec<MarkedTable>) -> Self {
        Self {
            max_points: Some(tables.iter().map(|table| table.max_score).sum()),
            tables,
            referral: None,
        }
    }

    pub(crate) fn unreadable(referral: Referral, max_points: Option<Points>) -> Self {
        Self {
            tables: Vec::new(),
            referral: Some(referral),
            max_points,
        }
    }

    /// The verdict.
    pub fn status(&self) -> Status {
        match self.referral {
            Some(_) => Status::Unreadable,
            None if self.tables.iter().all(MarkedTable::is_correct) => Status::Correct,
            None => Status::Incorrect,
        }
    }

    pub(crate) fn points(&self) -> Option<Points> {
        self.referral
            .is_none()
            .then(|| self.tables.iter().map(|table| table.score).sum())
    }

    pub(crate) fn solves_another_problem(&self) -> bool {
        self.mistakes()
            .any(|mistake| mistake.kind == MistakeKind::WrongProblem)
    }

    /// The score. An unreadable submission has none, which is not the same as zero.
    pub fn score(&self) -> Option<f64> {
        self.points().map(Points::value)
    }

    /// The score of a correct answer, if it is known.
    pub fn max_score(&self) -> Option<f64> {
        self.max_points.map(Points::value)
    }

    /// Why the submission is unreadable.
    pub fn reason(&self) -> Option<&str> {
        Some(&self.referral.as_ref()?.reason)
    }

    /// The mistakes, in step order.
    pub fn mistakes(&self) -> impl Iterator<Item = &Mistake> {
        self.tables.iter().flat_map(|table| &table.mistakes)
    }

    /// The report without what `level` must not reveal.
    ///
    /// ```
    /// use huffcost::{Feedback, Problem, check};
    ///
    /// let report = check("a.txt", b"[40 2] total 0\n[43] total 43", Some(&Problem::new([40, 2])?))?;
    /// let hints = report.with_feedback(Feedback::Hint);
    /// assert!(hints.mistakes().all(|mistake| !mistake.message().contains("42")));
    /// # Ok::<(), huffcost::Error>(())
    /// ```
    #[must_use]
    pub fn with_feedback(mut self, level: Feedback) -> Self {
        if let Some(referral) = &mut self.referral {
            referral.readings.clear();
        }
        for table in self.tables.iter_mut().filter(|_| level != Feedback::Full) {
            if level == Feedback::Verdict {
                table.rows.clear();
                table.mistakes.clear();
            }
            for row in &mut table.rows {
                for cell in [&mut row.list, &mut row.total] {
                    cell.expected = None;
                    // An implied value may be the key's, and the student did not write it.
                    cell.written.retain(|_| !cell.is_implied);
                }
            }
            for mistake in &mut table.mistakes {
                mistake.message.clone_from(&mistake.hint);
            }
        }
        self
    }
}
