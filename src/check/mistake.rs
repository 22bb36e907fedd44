//! One slip in a table, as data. `words` writes its messages.

use crate::document::Place;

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
