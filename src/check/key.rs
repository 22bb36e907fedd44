//! The key and a student's rows, as integers in one common unit.

use super::diagnose::diagnose;
use crate::{
    answer, multiset,
    weights::{Amount, Arity, Notation, Number, Problem, Scale},
};

/// Leaves room to add up the longest list, and a total, without overflow.
const LARGEST: u128 = 1 << 100;

pub struct Key {
    /// Ascending, one for each step from 0.
    pub lists: Vec<Vec<u128>>,
    pub totals: Vec<u128>,
    pub arity: Arity,
    scale: Scale,
}

/// A student's row.
pub struct Written {
    pub in_order: Vec<u128>,
    /// Ascending.
    pub list: Vec<u128>,
    pub total: Option<u128>,
}

/// How a table's first row stands to a problem. The lesser is the better fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Start {
    Copied,
    LeftOut,
    Miscopied,
    AnotherProblem,
}

impl Key {
    /// Fails with the index of a row that holds a number too large or too fine to work with.
    pub fn with_rows(problem: &Problem, rows: &[answer::Row]) -> Result<(Self, Vec<Written>), usize> {
        let as_meant = percent_signs(problem, rows);
        let mut scale = problem.scale;
        for (at, row) in rows.iter().enumerate() {
            for number in row
                .list
                .iter()
                .chain(&row.total)
                .map(|&number| as_meant(number))
                .filter(|number| number.denominator > 1)
            {
                scale = scale.including(Number { notation: problem.scale.notation(), ..number }).ok_or(at)?;
            }
        }
        let units = |number: Number| scale.units(number).filter(|&units| units <= LARGEST);
        let weights: Option<Vec<u128>> = problem.weights().map(|weight| units(weight.0)).collect();
        let key = Self::new(multiset::sorted(weights.ok_or(0usize)?), problem.arity, scale);
        let write = |row: &answer::Row| {
            let in_order: Vec<u128> =
                row.list.iter().map(|&number| units(as_meant(number))).collect::<Option<_>>()?;
            let total = row.total.map_or(Some(None), |total| units(as_meant(total)).map(Some))?;
            Some(Written { list: multiset::sorted(in_order.iter().copied()), in_order, total })
        };
        let mut written: Vec<Written> =
            rows.iter().enumerate().map(|(at, row)| write(row).ok_or(at)).collect::<Result<_, _>>()?;
        written.iter_mut().take(1).for_each(|first| key.drop_padding(&mut first.list));
        Ok((key, written))
    }

    fn new(weights: Vec<u128>, arity: Arity, scale: Scale) -> Self {
        let mut key = Self { lists: vec![weights], totals: vec![0], arity, scale };
        for step in 1..=arity.steps(key.lists[0].len()) {
            let (list, sum) = key.merge(&key.lists[step - 1], step);
            key.lists.push(list);
            key.totals.push(key.totals[step - 1] + sum);
        }
        key
    }

    pub fn steps(&self) -> usize {
        self.lists.len() - 1
    }

    pub fn amount(&self, units: u128) -> Amount {
        self.scale.amount(units)
    }

    pub fn amounts(&self, list: &[u128]) -> Vec<Amount> {
        list.iter().map(|&units| self.amount(units)).collect()
    }

    /// How many weights `step` takes from `list`.
    pub fn take(&self, list: &[u128], step: usize) -> usize {
        list.len().min(if step == 1 { self.arity.take(self.lists[0].len()) } else { self.arity.get() })
    }

    /// The list that rightly follows `list` at `step`, and the sum made.
    pub fn merge(&self, list: &[u128], step: usize) -> (Vec<u128>, u128) {
        let (taken, rest) = list.split_at(self.take(list, step));
        let sum = taken.iter().sum();
        let (below, above) = rest.split_at(rest.partition_point(|&weight| weight < sum));
        ([below, &[sum], above].concat(), sum)
    }

    /// Zeros that fill up the first merge are another way to write a short first step.
    fn drop_padding(&self, list: &mut Vec<u128>) {
        let zeros = |list: &[u128]| list.partition_point(|&weight| weight == 0);
        let padding = self.arity.get() - self.take(&self.lists[0], 1);
        list.drain(..zeros(list).saturating_sub(zeros(&self.lists[0])).min(padding));
    }

    pub fn start(&self, rows: &[Written]) -> Start {
        let first = &rows[0];
        let has_merged = first.total != Some(0) || self.totals[1] == 0;
        let is_a_step = |row: &Written| row.list.len() > 1 && self.lists[1..].contains(&row.list);
        match multiset::distance(&self.lists[0], &first.list) {
            0 => Start::Copied,
            1 if has_merged && is_a_step(first) => Start::LeftOut,
            1 if first.total == Some(self.totals[1])
                && has_merged
                && diagnose(&self.lists[0], &first.list, 1, self).is_explained() =>
            {
                Start::LeftOut
            }
            1 => Start::Miscopied,
            _ if !has_merged || first.list.len() >= self.lists[0].len() => Start::AnotherProblem,
            _ if rows.iter().take(3).any(is_a_step)
                || diagnose(&self.lists[0], &first.list, 1, self).is_explained() =>
            {
                Start::LeftOut
            }
            _ => Start::AnotherProblem,
        }
    }
}

/// Where the problem is in per cent and the table leaves the sign out, 15 means 15%.
fn percent_signs(problem: &Problem, rows: &[answer::Row]) -> impl Fn(Number) -> Number + use<> {
    let written = || Number::approximate_sum(rows[0].list.iter().copied());
    let given = || Number::approximate_sum(problem.weights().map(|weight| weight.0));
    let left_out =
        problem.scale.notation() == Notation::Percent && (50.0..200.0).contains(&(written() / given()));
    move |number| match left_out && number.notation != Notation::Percent {
        true => Number::reduced(number.numerator, u128::from(number.denominator) * 100, Notation::Percent)
            .unwrap_or(number),
        false => number,
    }
}
