//! What the checker found for a whole submission, as data.

use super::{
    marked::MarkedTable,
    mistake::{Mistake, MistakeKind},
    points::Points,
    referral::Referral,
};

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
