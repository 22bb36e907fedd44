//! All that the reader is told: the problems, in one common unit.

use std::ops::Range;

use super::{
    figure::Text,
    step::{Link, Origin, Step},
    style,
};
use crate::{
    multiset,
    weights::{Amount, Arity, Notation, Number, Problem, Scale},
};

/// A wrong sum may be finer than any weight. This allows for three more decimals, and small fractions.
const FINER: Number = Number {
    numerator: 1,
    denominator: 2_520_000,
    notation: Notation::Integer,
};

/// In the common unit. The totals of a table of such weights are still far below an unreadable value.
const LARGEST_WEIGHT: u128 = 1 << 88;

/// A problem that was set.
#[derive(Clone)]
pub struct Given {
    pub in_order: Vec<u128>,
    /// Ascending.
    pub weights: Vec<u128>,
    pub arity: Arity,
}

impl Given {
    pub(super) fn new(in_order: Vec<u128>, arity: Arity) -> Self {
        let weights = multiset::sorted(in_order.iter().copied());
        Self {
            in_order,
            weights,
            arity,
        }
    }

    /// The first row of a table that leaves it out, and starts at the figure `at`.
    pub(super) fn as_first_row(&self, at: usize) -> Step {
        Step::new(at..at, Origin::Given, self.weights.clone())
    }

    /// Whether a list is this problem with some weights merged, or one slip from its step 1.
    pub(super) fn leads_to(&self, step: &Step) -> bool {
        let take = self.arity.take(self.weights.len());
        // It may have lost a weight, unless that leaves a mere pair.
        let lengths = (self.weights.len() + 1 - take).min(3)..self.weights.len();
        // A list with no new weight is more likely the first row, with a weight left out.
        let has_a_sum = !multiset::minus(&step.list, &self.weights).is_empty();
        let link = || Link::between(&self.weights, &step.list, take);
        lengths.contains(&step.list.len()) && has_a_sum && link() <= Link::OneSlip
    }

    /// Where a run holds this problem. Other numbers may run into a bare list.
    pub(super) fn stated(&self, text: &Text<'_>, run: &Range<usize>) -> Option<Range<usize>> {
        let spare = run.len().checked_sub(self.weights.len())?;
        let starts = run.start..=run.start + spare.min(style::MOST_BESIDE);
        let windows = starts.map(|start| start..start + self.weights.len());
        let mut windows = windows.filter(|window| !style::cuts_brackets(text, window));
        windows.find(|window| multiset::sorted(text.values(window.clone())) == self.weights)
    }
}

pub struct Setting {
    pub problems: Vec<Given>,
    /// Of a table that answers none of them.
    pub arity: Arity,
    /// The unit of every value that is read.
    pub scale: Scale,
    /// The questions' own unit.
    pub(super) given: Scale,
}

impl Setting {
    /// `None` if the problems have no common unit that can be worked with.
    pub fn new<'a>(
        problems: impl IntoIterator<Item = &'a Problem> + Clone,
        arity: Arity,
    ) -> Option<Self> {
        let mut weights = problems.clone().into_iter().flat_map(Problem::weights);
        let given = weights.try_fold(Scale::WHOLE, |scale, weight| scale.including(weight.0))?;
        let is_whole = given.is_whole() && problems.clone().into_iter().next().is_some();
        let scale = if is_whole {
            given
        } else {
            given.including(FINER).unwrap_or(given)
        };
        let in_units = |weight: Amount| scale.units(weight.0).filter(|&it| it < LARGEST_WEIGHT);
        let in_units = |problem: &Problem| {
            let weights = problem.weights().map(in_units).collect::<Option<_>>()?;
            Some(Given::new(weights, problem.arity))
        };
        Some(Self {
            problems: problems.into_iter().map(in_units).collect::<Option<_>>()?,
            arity,
            scale,
            given,
        })
    }

    pub(super) fn longest(&self) -> Option<usize> {
        self.problems.iter().map(|it| it.weights.len()).max()
    }
}
