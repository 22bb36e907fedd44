//! The key and a student's rows, as integers in one common unit.

use crate::{
    answer::Row,
    merge, multiset,
    slip::{self, Diagnosis},
    weights::{Amount, Arity, Number, Problem, Scale},
};

pub struct Key {
    /// Ascending, one for each step from 0.
    pub lists: Vec<Vec<u128>>,
    pub totals: Vec<u128>,
    pub arity: Arity,
    pub scale: Scale,
    /// The value of the whole number 1, as a step's number is written.
    pub one: u128,
}

/// A student's row.
pub struct Written<'a> {
    pub row: &'a Row,
    /// Ascending.
    pub list: Vec<u128>,
}

impl Key {
    /// `scale` is the unit that the student's rows were read in. It holds the problem's weights.
    pub fn new(problem: &Problem, scale: Scale) -> Self {
        let weights =
            multiset::sorted(problem.weights().filter_map(|weight| scale.units(weight.0)));
        let scale = scale.in_notation(problem.scale.notation());
        let mut key = Self {
            lists: vec![weights],
            totals: vec![0],
            arity: problem.arity,
            scale,
            one: scale.units(Number::whole(1)).unwrap_or(1),
        };
        let steps = key.arity.steps(problem.len());
        key.lists.reserve(steps);
        key.totals.reserve(steps);
        for step in 1..=steps {
            let (list, sum) = key.merge(&key.lists[step - 1], step);
            key.lists.push(list);
            key.totals.push(key.totals[step - 1] + sum);
        }
        key
    }

    pub fn written<'a>(&self, rows: &'a [Row]) -> Vec<Written<'a>> {
        let ascending = |row: &'a Row| Written {
            row,
            list: multiset::sorted(row.list.iter().copied()),
        };
        let mut written: Vec<Written<'_>> = rows.iter().map(ascending).collect();
        written
            .iter_mut()
            .take(1)
            .for_each(|first| self.drop_padding(&mut first.list));
        written
    }

    pub fn steps(&self) -> usize {
        self.lists.len() - 1
    }

    pub fn cost(&self) -> u128 {
        self.totals[self.steps()]
    }

    /// The sum of all the weights.
    pub fn root(&self) -> u128 {
        self.lists[self.steps()][0]
    }

    /// Whether a value could count steps, questions or pages.
    pub fn is_small(&self, value: u128) -> bool {
        value <= self.lists[0].len() as u128 * self.one && value.is_multiple_of(self.one)
    }

    pub fn amount(&self, units: u128) -> Amount {
        self.scale.amount(units)
    }

    pub fn amounts(&self, list: &[u128]) -> Vec<Amount> {
        list.iter().map(|&units| self.amount(units)).collect()
    }

    /// How many weights `step` takes from `list`.
    pub fn take(&self, list: &[u128], step: usize) -> usize {
        list.len().min(if step == 1 {
            self.arity.take(self.lists[0].len())
        } else {
            self.arity.get()
        })
    }

    /// The list that rightly follows `list` at `step`, and the sum made.
    pub fn merge(&self, list: &[u128], step: usize) -> (Vec<u128>, u128) {
        merge::merged(list, self.take(list, step))
    }

    /// How `after` stands to the list that rightly follows `before` at `step`.
    pub fn diagnose(&self, before: &[u128], after: &[u128], step: usize) -> Diagnosis {
        slip::diagnose(before, after, self.take(before, step), self.arity.get())
    }

    /// Zeros that fill up the first merge are another way to write a short first step.
    fn drop_padding(&self, list: &mut Vec<u128>) {
        let zeros = |list: &[u128]| list.partition_point(|&weight| weight == 0);
        let padding = self.arity.get() - self.take(&self.lists[0], 1);
        list.drain(
            ..zeros(list)
                .saturating_sub(zeros(&self.lists[0]))
                .min(padding),
        );
    }
}
