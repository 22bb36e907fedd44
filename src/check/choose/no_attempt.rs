//! A file that has no table for the question. It may solve another problem, or hold work that was not read.

use std::ops::Range;

use super::chooser::{Chooser, Found, is_another_problem, unread_work};
use crate::{
    answer::Table,
    check::{
        audit::has_other_work, key::Key, marked::MarkedTable, question::Question,
        referral::Referral,
    },
};

/// Weights that are rounded to two decimals move their shares of the sum by less than this.
const ROUNDING: f64 = 0.006;
/// Whole weights whose sum is within these factors of the question's were changed, not scaled.
const UNSCALED: Range<f64> = 0.6..1.6;

impl Chooser<'_> {
    /// A zero for solving another problem needs a table that clearly does so, and no other work.
    pub(super) fn without_attempt(&self, question: &Question, key: &Key) -> Found {
        let has_work = unread_work(self.answers).is_some();
        let Some(table) = self.likeliest_other(question).filter(|_| !has_work) else {
            let why = self.no_table();
            return Found::Nothing { why, has_work };
        };
        match self.as_other_problem(question, key, table) {
            Ok(marked) => Found::OtherProblem(marked),
            Err(why) => Found::Nothing {
                why,
                has_work: true,
            },
        }
    }

    /// The table for other weights that may be meant for this question. Where there are several
    /// questions, only its length can tell.
    fn likeliest_other(&self, question: &Question) -> Option<&Table> {
        let is_as_long = |table: &&Table| table.start.len() == question.problem.len();
        let others = self.answers.tables.iter().filter(|it| it.problem.is_none());
        others
            .filter(|table| is_as_long(table) || self.setting.problems.len() == 1)
            .max_by_key(is_as_long)
    }

    fn as_other_problem(
        &self,
        question: &Question,
        key: &Key,
        table: &Table,
    ) -> Result<MarkedTable, Referral> {
        let (lines, end) = (&table.lines, self.answers.lines.len());
        let outside = self.source(table, vec![0..lines.start, lines.end..end]);
        let is_whole = question.problem.scale.is_whole();
        let is_alone = self.answers.tables.len() == 1;
        let why = if is_alone && has_other_work(key, &table.start, &outside) {
            "this table is for other weights, and the work on the question itself could not be read. Write that as a table too"
        } else if is_rescaled(&table.start, &key.lists[0], is_whole) {
            "the table seems to use the question's weights scaled or rounded. Write them as the question does"
        } else {
            let marked = self.marked(question, key, table)?;
            if is_another_problem(&marked) && table.is_distinct() {
                return Ok(marked);
            }
            "this table does not start from the question's weights. Write them as its first row"
        };
        Err(self.refer(&table.place, why))
    }
}

/// Whether two ascending lists are in the same proportions, to two decimals.
fn is_rescaled(written: &[u128], given: &[u128], is_whole: bool) -> bool {
    let sum = |list: &[u128]| list.iter().sum::<u128>() as f64;
    let (written_sum, given_sum) = (sum(written), sum(given));
    let is_alike = |(&written, &given): (&u128, &u128)| {
        (written as f64 / written_sum - given as f64 / given_sum).abs() < ROUNDING
    };
    let may_be_scaled = !is_whole || !UNSCALED.contains(&(written_sum / given_sum));
    may_be_scaled && written.len() == given.len() && written.iter().zip(given).all(is_alike)
}
