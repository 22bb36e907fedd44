//! A file that has no table for the question. It may solve another problem, or hold work that was not read.

use super::chooser::{Chooser, Found, is_another_problem, unread_work};
use crate::{
    answer::Table,
    check::{audit::has_other_work, key::Key, question::Question, referral::Referral},
};

impl Chooser<'_> {
    /// A zero for solving another problem needs a table that clearly does so, and no other work.
    pub(super) fn without_attempt(&self, question: &Question, key: &Key) -> Found {
        let nothing = |why: Referral| Found::Nothing {
            why,
            has_work: true,
        };
        let is_as_long = |table: &&Table| table.start.len() == question.problem.len();
        let others = self
            .answers
            .tables
            .iter()
            .filter(|table| table.problem.is_none());
        let other = others
            .filter(|table| is_as_long(table) || self.setting.problems.len() == 1)
            .max_by_key(is_as_long);
        let (Some(table), None) = (other, unread_work(self.answers)) else {
            return Found::Nothing {
                why: self.no_table(),
                has_work: unread_work(self.answers).is_some(),
            };
        };

        let outside = vec![
            0..table.lines.start,
            table.lines.end..self.answers.lines.len(),
        ];
        match self.marked(question, key, table) {
            _ if self.answers.tables.len() == 1 && has_other_work(key, &table.start, &self.source(table, outside)) => nothing(self.refer(
                &table.place,
                "this table is for other weights, and the work on the question itself could not be read. Write that as a table too",
            )),
            _ if is_rescaled(
                &table.start,
                &key.lists[0],
                question.problem.scale.is_whole(),
            ) =>
            {
                nothing(self.refer(
                    &table.place,
                    "the table seems to use the question's weights scaled or rounded. Write them as the question does",
                ))
            }
            Ok(marked) if is_another_problem(&marked) && table.is_distinct() => {
                Found::OtherProblem(marked)
            }
            Ok(_) => nothing(self.refer(
                &table.place,
                "this table does not start from the question's weights. Write them as its first row",
            )),
            Err(why) => nothing(why),
        }
    }
}

/// Whether two ascending lists are in the same proportions, to two decimals.
fn is_rescaled(written: &[u128], given: &[u128], is_whole: bool) -> bool {
    let sum = |list: &[u128]| list.iter().sum::<u128>() as f64;
    let (written_sum, given_sum) = (sum(written), sum(given));
    let is_alike = |(&written, &given): (&u128, &u128)| {
        (written as f64 / written_sum - given as f64 / given_sum).abs() < 0.006
    };
    (!is_whole || !(0.6..1.6).contains(&(written_sum / given_sum)))
        && written.len() == given.len()
        && written.iter().zip(given).all(is_alike)
}
