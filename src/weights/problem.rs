//! The exercise as set: weights, their symbols, and how many to merge at a time.

use std::collections::HashSet;

use super::{
    error::{Error, Fault},
    scale::{Amount, Scale},
};
use crate::limits;

/// How many weights a step merges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Arity(usize);

impl Arity {
    pub const BINARY: Self = Self(2);

    pub fn new(arity: usize) -> Result<Self, Fault> {
        if (2..=36).contains(&arity) {
            Ok(Self(arity))
        } else {
            Err(Fault::Arity(arity))
        }
    }

    pub fn get(self) -> usize {
        self.0
    }

    /// How many of `count` weights to merge now, so that every later step merges a full set.
    pub fn take(self, count: usize) -> usize {
        2 + count.saturating_sub(2) % (self.0 - 1)
    }

    /// How many steps turn `count` weights into one.
    pub fn steps(self, count: usize) -> usize {
        count.saturating_sub(1).div_ceil(self.0 - 1)
    }
}

/// The weights to merge.
///
/// ```
/// use huffcost::Problem;
///
/// let typed: Problem = "A:5 B:2 C:1 D:1 R:2".parse()?;
/// assert_eq!(typed, Problem::from_text("ABRACADABRA")?);
/// assert_eq!(typed.cost(), Problem::new([5, 2, 1, 1, 2])?.cost());
/// # Ok::<(), huffcost::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    pub(crate) units: Vec<u64>,
    /// As long as `units`, or empty when no weight has a label.
    pub(crate) labels: Vec<Option<String>>,
    pub(crate) scale: Scale,
    pub(crate) arity: Arity,
}

impl Problem {
    /// A problem of whole weights. It fails if there are none.
    pub fn new(weights: impl IntoIterator<Item = u64>) -> Result<Self, Error> {
        Ok(Self::scaled(
            weights.into_iter().collect(),
            Vec::new(),
            Scale::WHOLE,
        )?)
    }

    /// The same weights, merged `arity` at a time: from 2 to 36.
    ///
    /// ```
    /// let ternary = huffcost::Problem::new([1, 1, 1, 1])?.with_arity(3)?;
    /// assert_eq!(ternary.cost().to_string(), "6");
    /// # Ok::<(), huffcost::Error>(())
    /// ```
    pub fn with_arity(self, arity: usize) -> Result<Self, Error> {
        Ok(Self {
            arity: Arity::new(arity)?,
            ..self
        })
    }

    /// The weights, in the order given.
    pub fn weights(&self) -> impl ExactSizeIterator<Item = Amount> + '_ {
        self.units
            .iter()
            .map(|&units| self.scale.amount(units.into()))
    }

    pub(crate) fn scaled(
        units: Vec<u64>,
        labels: Vec<Option<String>>,
        scale: Scale,
    ) -> Result<Self, Fault> {
        match units.len() {
            0 => Err(Fault::Empty),
            count if count > limits::COST_WEIGHTS => Err(Fault::TooMany),
            _ => Ok(Self {
                units,
                labels,
                scale,
                arity: Arity::BINARY,
            }),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.units.len()
    }

    /// A name for each weight: its label, or else the next unused one of A, B, … Z, AA.
    pub(crate) fn symbols(&self) -> Vec<String> {
        let taken: HashSet<&String> = self.labels.iter().flatten().collect();
        let mut unused = (0..).map(letters).filter(|name| !taken.contains(name));
        (0..self.len())
            .filter_map(|index| {
                self.labels
                    .get(index)
                    .cloned()
                    .flatten()
                    .or_else(|| unused.next())
            })
            .collect()
    }
}

/// The name that a spreadsheet gives to the column at `index`.
pub fn letters(index: usize) -> String {
    let last = char::from(b'A' + (index % 26) as u8);
    if index < 26 {
        last.to_string()
    } else {
        format!("{}{last}", letters(index / 26 - 1))
    }
}
