//! How a table's first row stands to the problem.

use super::key::{Key, Written};
use crate::multiset;
use crate::slip::Diagnosis;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Start {
    Copied,
    /// The table starts at a step.
    LeftOut,
    Miscopied,
    AnotherProblem,
}

impl Start {
    pub fn of(key: &Key, rows: &[Written<'_>]) -> Self {
        let (first, problem) = (&rows[0], &key.lists[0]);
        let has_merged = first.row.total != Some(0) || key.totals[1] == 0;
        let is_a_step =
            |row: &Written<'_>| row.list.len() > 1 && key.lists[1..].contains(&row.list);
        let as_step_one = |row: &Written<'_>| key.diagnose(problem, &row.list, 1);
        let is_step_one = has_merged && as_step_one(first).is_explained();
        match multiset::distance(problem, &first.list) {
            _ if first.row.list_is_implied || first.list.is_empty() => Self::LeftOut,
            0 => Self::Copied,
            1 if has_merged && is_a_step(first) => Self::LeftOut,
            1 if is_step_one && first.row.total == Some(key.totals[1]) => Self::LeftOut,
            1 => Self::Miscopied,
            _ if has_merged
                && first.list.len() < problem.len()
                && (is_step_one || rows.iter().take(3).any(is_a_step)) =>
            {
                Self::LeftOut
            }
            _ if rows.get(1).is_some_and(|next| {
                next.list.len() > 1 && as_step_one(next) == Diagnosis::Follows
            }) =>
            {
                Self::Miscopied
            }
            _ => Self::AnotherProblem,
        }
    }
}
