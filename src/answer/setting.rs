//! All that the reader is told: the problems, in one common unit.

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
pub struct Given {
    pub in_order: Vec<u128>,
    /// Ascending.
    pub weights: Vec<u128>,
    pub arity: Arity,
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
    pub fn new(problems: &[&Problem], arity: Arity) -> Option<Self> {
        let mut weights = problems.iter().flat_map(|it| it.weights());
        let given = weights.try_fold(Scale::WHOLE, |scale, weight| scale.including(weight.0))?;
        let is_whole = given.is_whole() && !problems.is_empty();
        let finer = given.including(FINER).filter(|_| !is_whole);
        let scale = finer.unwrap_or(given);
        let in_units = |weight: Amount| scale.units(weight.0).filter(|&it| it < LARGEST_WEIGHT);
        let in_units = |problem: &&Problem| {
            let in_order: Vec<_> = problem.weights().map(in_units).collect::<Option<_>>()?;
            Some(Given {
                weights: multiset::sorted(in_order.clone()),
                in_order,
                arity: problem.arity,
            })
        };
        Some(Self {
            problems: problems.iter().map(in_units).collect::<Option<_>>()?,
            arity,
            scale,
            given,
        })
    }

    pub(super) fn longest(&self) -> Option<usize> {
        self.problems.iter().map(|it| it.weights.len()).max()
    }
}
