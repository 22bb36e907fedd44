//! How lists relate to one another. Values are approximate here: they find tables, never mark them.

use super::token::Comma;
use crate::{
    multiset,
    weights::{Arity, Number, Problem},
};

/// A value that sorts and compares: the bits of a float that is not negative.
pub type Key = u64;

pub fn key(number: Number) -> Key {
    number.approximate().to_bits()
}

pub fn is_close(left: f64, right: f64) -> bool {
    (left - right).abs() <= 1e-12 * left.max(right)
}

/// A list without its order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Shape {
    pub keys: Vec<Key>,
}

impl Shape {
    pub fn of(numbers: impl IntoIterator<Item = Number>) -> Self {
        Self { keys: multiset::sorted(numbers.into_iter().map(key)) }
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    pub fn sum(&self) -> f64 {
        self.keys.iter().map(|&key| f64::from_bits(key)).sum()
    }

    pub fn common(&self, other: &Self) -> usize {
        multiset::common(&self.keys, &other.keys)
    }

    pub fn contains(&self, other: &Self) -> bool {
        self.common(other) == other.len()
    }

    pub fn minus(&self, other: &Self) -> Vec<Key> {
        multiset::minus(&self.keys, &other.keys)
    }

    /// Any merge, right or wrong, shortens a list and keeps its sum.
    pub fn merges_into(&self, next: &Self) -> bool {
        (1..self.len()).contains(&next.len()) && is_close(self.sum(), next.sum())
    }
}

/// What the problem tells the reader: its weights and its arity, but no step of its solution.
pub struct Clues {
    problems: Vec<Shape>,
    arity: Arity,
    fractional: bool,
}

impl Clues {
    pub fn new<'a>(problems: impl Iterator<Item = &'a Problem> + Clone, fallback: Arity) -> Self {
        Self {
            arity: problems
                .clone()
                .map(|problem| problem.arity)
                .max_by_key(|arity| arity.get())
                .unwrap_or(fallback),
            fractional: problems.clone().any(|problem| !problem.scale.is_whole()),
            problems: problems.map(|problem| Shape::of(problem.weights().map(|weight| weight.0))).collect(),
        }
    }

    /// The most weights that a step merges.
    pub(super) fn arity(&self) -> usize {
        self.arity.get()
    }

    pub(super) fn has_problem(&self) -> bool {
        !self.problems.is_empty()
    }

    pub(super) fn allows(&self, comma: Comma) -> bool {
        match comma {
            Comma::Decimal if self.has_problem() => self.fractional,
            Comma::Groups if self.has_problem() => {
                self.problems.iter().any(|problem| problem.sum() * problem.len() as f64 >= 1000.0)
            }
            _ => true,
        }
    }

    /// In how many weights `list` differs from the nearest problem.
    pub(super) fn distance(&self, list: &Shape) -> usize {
        self.problems
            .iter()
            .map(|problem| multiset::distance(&problem.keys, &list.keys))
            .min()
            .unwrap_or(usize::MAX)
    }
}
