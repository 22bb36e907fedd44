//! What a decision was made on: the student's work, and the questions' weights and points.

use serde::{Deserialize, Serialize};

use crate::{
    check::{Points, Question},
    class::{assignment::Assignment, fingerprint, student::Student},
    multiset,
};

#[derive(Clone)]
pub struct Basis {
    pub submission: String,
    pub weights: String,
    /// For each question.
    pub points: Vec<Points>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    Work,
    Weights,
    Points,
}

/// The `made_on` cell. This is a stored format.
#[derive(Serialize, Deserialize)]
pub struct MadeOn {
    pub weights: String,
    pub points: Vec<Points>,
    /// What the typed rows earned. If the score is another, a person gave it by hand.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rows_score: Option<Points>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub set_aside: Option<SetAside>,
}

/// A score that staff were told no longer counts. Another score in its place is a new decision.
#[derive(Serialize, Deserialize)]
pub struct SetAside {
    pub score: String,
    /// The fingerprint of the [`Basis`] that it did not fit.
    pub at: String,
}

impl Basis {
    pub fn of(student: &Student, assignment: &Assignment) -> Self {
        let own = assignment.questions(student.variant_key.as_deref()).ok();
        let weights = own.iter().flatten().map(|Question { problem, .. }| {
            let ascending = multiset::sorted(problem.weights().map(|weight| weight.as_fraction()));
            let fractions = ascending
                .iter()
                .map(|(above, below)| format!(" {above}/{below}"));
            format!("{}:{};", problem.arity.get(), fractions.collect::<String>())
        });
        let weights = fingerprint::of(weights.collect::<String>());
        let questions = own.or_else(|| assignment.sample_questions().ok());
        Self {
            submission: student.fingerprints().present.clone(),
            weights,
            points: questions
                .iter()
                .flatten()
                .map(Question::max_score)
                .collect(),
        }
    }

    pub fn max_score(&self) -> Points {
        self.points.iter().copied().sum()
    }

    /// The gravest way in which `present` differs.
    pub fn change_to(&self, present: &Self) -> Option<Change> {
        let changes = [
            (self.submission != present.submission, Change::Work),
            (self.weights != present.weights, Change::Weights),
            (self.points != present.points, Change::Points),
        ];
        changes
            .into_iter()
            .find_map(|(differs, change)| differs.then_some(change))
    }

    pub fn fingerprint(&self) -> String {
        let points: Vec<String> = self.points.iter().map(Points::to_string).collect();
        fingerprint::of(format!(
            "{} {} {}",
            self.submission,
            self.weights,
            points.join(" ")
        ))
    }
}

impl Change {
    pub fn words(self) -> &'static str {
        match self {
            Self::Work => "the submission has changed",
            Self::Weights => "the weights have changed",
            Self::Points => "the points have changed",
        }
    }
}
