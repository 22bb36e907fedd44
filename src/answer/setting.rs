//! All that the reader is told: the problems, in one common unit.

use std::ops::Range;

use super::{figure::Text, numeral::Dialect, style};
use crate::{
    document::{Line, STRUCK},
    multiset,
    weights::{Arity, Comma, Notation, Number, Problem, Scale},
};

/// A wrong sum may be finer than any weight. This allows for three more decimals, and small fractions.
const FINER: Number = Number {
    numerator: 1,
    denominator: 2_520_000,
    notation: Notation::Integer,
};

/// A file with fewer digits than this may have its table in words.
const FEW_DIGITS: usize = 12;

pub struct Given {
    pub in_order: Vec<u128>,
    /// Ascending.
    pub weights: Vec<u128>,
    pub arity: Arity,
}

impl Given {
    /// Where a run holds this problem. Other numbers may run into a bare list.
    pub(super) fn stated(&self, text: &Text<'_>, run: &Range<usize>) -> Option<Range<usize>> {
        let spare = run
            .len()
            .checked_sub(self.weights.len())
            .filter(|&spare| spare == 0 || !style::is_bracketed(text, run))?;
        let mut windows = (run.start..=run.start + spare.min(style::MOST_BESIDE))
            .map(|start| start..start + self.weights.len());
        windows.find(|window| multiset::sorted(text.values(window.clone())) == self.weights)
    }
}

pub struct Setting {
    pub problems: Vec<Given>,
    /// Of a table that answers none of them.
    pub arity: Arity,
    /// The unit of every value that is read.
    pub scale: Scale,
    given: Scale,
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
        let in_units = |problem: &Problem| {
            let in_order: Vec<u128> = problem
                .weights()
                .map(|weight| scale.units(weight.0).filter(|&units| units < 1 << 88))
                .collect::<Option<_>>()?;
            Some(Given {
                weights: multiset::sorted(in_order.iter().copied()),
                in_order,
                arity: problem.arity,
            })
        };
        Some(Self {
            problems: problems.into_iter().map(in_units).collect::<Option<_>>()?,
            arity,
            scale,
            given,
        })
    }

    /// The ways in which these lines' numbers could be meant, the plainest first.
    pub(super) fn dialects(&self, lines: &[Line]) -> Vec<Dialect> {
        let plain = Dialect {
            comma: Comma::Separator,
            dot_groups: false,
            is_spelled: false,
            percent_is_left_out: false,
            keeps_struck: false,
            scale: self.scale,
            given: self.given,
        };
        let has = |mark: u8, digits: usize| {
            let is_tight = |window: &[u8]| {
                window[1] == mark
                    && window[0].is_ascii_digit()
                    && window[2..].iter().all(u8::is_ascii_digit)
            };
            lines
                .iter()
                .map(|line| line.text.as_bytes())
                .any(|line| line.contains(&mark) && line.windows(2 + digits).any(is_tight))
        };
        let mut dialects = vec![plain];
        dialects.extend(has(b',', 3).then_some(Dialect {
            comma: Comma::Thousands,
            ..plain
        }));
        dialects.extend((self.scale.is_whole() && has(b'.', 3)).then_some(Dialect {
            dot_groups: true,
            ..plain
        }));
        dialects.extend((!self.scale.is_whole() && has(b',', 1)).then_some(Dialect {
            comma: Comma::Decimal,
            ..plain
        }));
        let digits = lines
            .iter()
            .flat_map(|line| line.text.bytes())
            .filter(u8::is_ascii_digit);
        dialects.extend(
            (digits.take(FEW_DIGITS).count() < FEW_DIGITS).then_some(Dialect {
                is_spelled: true,
                ..plain
            }),
        );
        if self.given.notation() == Notation::Percent {
            dialects.extend(dialects.clone().into_iter().map(|dialect| Dialect {
                percent_is_left_out: true,
                ..dialect
            }));
        }
        let struck = lines
            .iter()
            .filter(|line| line.text.contains(STRUCK))
            .count();
        dialects.extend((struck > 1).then_some(Dialect {
            keeps_struck: true,
            ..plain
        }));
        dialects
    }
}
