//! The log of merges replayed as the rows of the step table.

use super::{heap::merge_all, queues};
use crate::weights::{Amount, Problem, Scale};

#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    /// A sum takes the place of the leftmost weight merged.
    AsGiven,
    Ascending,
}

/// The step table of a [`Problem`].
#[derive(Clone, Debug)]
pub struct Solution {
    rows: Vec<Row>,
}

/// One row of the step table.
#[derive(Clone, Debug)]
pub struct Row {
    scale: Scale,
    list: Vec<u128>,
    merged: Vec<u128>,
    total: u128,
    /// Where the new sum stands in the list. The first row has none.
    pub(crate) sum_at: Option<usize>,
    /// Where the merged weights stood in the list before.
    #[cfg_attr(not(feature = "web"), allow(dead_code))]
    pub(crate) taken_at: Vec<usize>,
}

impl Problem {
    /// Every step. The table grows with the square of the number of weights.
    ///
    /// ```
    /// let solution = huffcost::Problem::new([5, 2, 1, 1, 2])?.solve();
    /// let totals: Vec<String> = solution.rows().iter().map(|row| row.total().to_string()).collect();
    /// assert_eq!(totals, ["0", "2", "6", "12", "23"]);
    /// # Ok::<(), huffcost::Error>(())
    /// ```
    pub fn solve(&self) -> Solution {
        Solution::new(self, Order::AsGiven)
    }

    /// The cost alone, for any number of weights.
    ///
    /// ```
    /// assert_eq!(huffcost::Problem::new([2, 5, 20, 7, 3, 2, 24, 2])?.cost().to_string(), "157");
    /// # Ok::<(), huffcost::Error>(())
    /// ```
    pub fn cost(&self) -> Amount {
        let mut ascending = self.units.clone();
        ascending.sort_unstable();
        self.scale.amount(queues::cost(&ascending, self.arity))
    }
}

impl Solution {
    pub(crate) fn new(problem: &Problem, order: Order) -> Self {
        let mut list: Vec<(u128, usize)> = problem
            .units
            .iter()
            .map(|&units| u128::from(units))
            .zip(0..)
            .collect();
        let row =
            |list: &mut [(u128, usize)], newest: Option<usize>, merged: Vec<u128>, total: u128| {
                if order == Order::Ascending {
                    list.sort_unstable();
                }
                let sum_at = list.iter().position(|&(_, turn)| Some(turn) == newest);
                Row {
                    scale: problem.scale,
                    list: list.iter().map(|&(weight, _)| weight).collect(),
                    merged,
                    total,
                    sum_at,
                    taken_at: Vec::new(),
                }
            };
        let mut rows = vec![row(&mut list, None, Vec::new(), 0)];
        for (merge, turn) in merge_all(&problem.units, problem.arity)
            .iter()
            .zip(problem.len()..)
        {
            let taken_at: Vec<usize> = (0..list.len())
                .filter(|&at| merge.taken.contains(&list[at]))
                .collect();
            list.retain(|item| !merge.taken.contains(item));
            list.insert(taken_at[0], (merge.sum, turn));
            let merged = merge.taken.iter().map(|&(weight, _)| weight).collect();
            rows.push(Row {
                taken_at,
                ..row(&mut list, Some(turn), merged, merge.total)
            });
        }
        Self { rows }
    }

    /// The problem itself, then one row for each merge.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The last running total.
    pub fn cost(&self) -> Amount {
        self.rows[self.rows.len() - 1].total()
    }
}

impl Row {
    /// The weights that are left after this step.
    pub fn list(&self) -> impl ExactSizeIterator<Item = Amount> + '_ {
        self.list.iter().map(|&units| self.scale.amount(units))
    }

    /// The weights that this step merged, smallest first. None for the first row.
    pub fn merged(&self) -> impl ExactSizeIterator<Item = Amount> + '_ {
        self.merged.iter().map(|&units| self.scale.amount(units))
    }

    /// The sum that this step made.
    pub fn sum(&self) -> Option<Amount> {
        self.sum_at.map(|at| self.scale.amount(self.list[at]))
    }

    /// The running total after this step.
    pub fn total(&self) -> Amount {
        self.scale.amount(self.total)
    }
}
