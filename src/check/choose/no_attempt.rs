//! A file that has no table for the question. It may solve another problem, or hold work that was not read.

use std::ops::Range;

use super::{
    chooser::{Chooser, Found, is_another_problem, other_tables, source_without, unread_work},
    rescaled::is_rescaled,
};
use crate::{
    answer::Table,
    check::{
        audit::{Source, work_on},
        key::Key,
        marked::MarkedTable,
        question::Question,
        referral::Referral,
    },
    multiset::sorted,
    slip::diagnose,
};

impl Chooser<'_> {
    /// A zero needs a file with no work on the question, whether it solves another problem or none.
    pub(super) fn without_attempt(&self, question: &Question, key: &Key) -> Found {
        let in_doubt = |why| Found::Nothing {
            why,
            has_work: true,
        };
        if unread_work(self.answers).is_some() {
            return in_doubt(self.no_table());
        }
        let known = self.known_values(key);
        if let Some(doubt) = work_on(key, &known, &self.outside_tables()) {
            return in_doubt(match self.answers.tables[..] {
                [] => self.no_table(),
                _ => self.doubted(&doubt),
            });
        }
        if let Some(doubt) = work_on(key, &known, &source_without(self.set_aside, [])) {
            return in_doubt(self.doubted(&doubt));
        }
        let is_whole = question.problem.scale.is_whole();
        let mut others = other_tables(self.answers);
        if let Some(table) = others.find(|it| is_rescaled(&it.start, &key.lists[0], is_whole)) {
            let why = "the table seems to use the question's weights scaled or rounded. Write them as the question does";
            return in_doubt(self.refer(&table.place, why));
        }
        match self.likeliest_other(question) {
            Some(table) => self
                .as_other_problem(question, key, table)
                .map_or_else(in_doubt, Found::OtherProblem),
            None => Found::Nothing {
                why: self.no_table(),
                has_work: false,
            },
        }
    }

    /// The weights of the questions and the tables, and the tables' step numbers. They are ascending.
    fn known_values(&self, key: &Key) -> Vec<u128> {
        let given = self.setting.problems.iter().flat_map(|it| &it.weights);
        let mut values: Vec<u128> = given.copied().collect();
        for Table { start, .. } in &self.answers.tables {
            values.extend(start);
            values.extend((1..=start.len() as u128).map(|step| step * key.one));
        }
        sorted(values)
    }

    fn outside_tables(&self) -> Source<'_> {
        let tables = self.answers.tables.iter().map(|table| {
            let own = table.problem.map(|it| self.setting.problems[it].arity);
            sure_lines(table, own.unwrap_or(self.setting.arity).get())
        });
        source_without(&self.answers.lines, tables)
    }

    /// The table for other weights that may be meant for this question. Where there are several
    /// questions, only its length can tell.
    fn likeliest_other(&self, question: &Question) -> Option<&Table> {
        let is_as_long = |table: &&Table| table.start.len() == question.problem.len();
        other_tables(self.answers)
            .filter(|table| is_as_long(table) || self.setting.problems.len() == 1)
            .max_by_key(is_as_long)
    }

    fn as_other_problem(
        &self,
        question: &Question,
        key: &Key,
        table: &Table,
    ) -> Result<MarkedTable, Referral> {
        let marked = self.marked(question, key, table)?;
        // A table that fails the audit on its own weights may have taken in the real answer's rows.
        let on_its_own = || self.against_own_start(table, table.lines.clone(), false);
        if is_another_problem(&marked) && table.is_distinct() && on_its_own().is_ok() {
            return Ok(marked);
        }
        let why =
            "this table does not start from the question's weights. Write them as its first row";
        Err(self.refer(&table.place, why))
    }
}

/// A table's lines, down to the first list that no slip explains. That one may start another table,
/// which was read as the rest of an unfinished one.
fn sure_lines(table: &Table, arity: usize) -> Range<usize> {
    let mut above = table.start.clone();
    let rows = table.readings.iter().flat_map(|all| &all[0].rows);
    for row in rows.filter(|row| !row.list.is_empty()) {
        let (list, take) = (sorted(row.list.clone()), arity.min(above.len()));
        if list != above && !diagnose(&above, &list, take, arity).is_explained() {
            return table.lines.start..row.list_at.start.line;
        }
        above = list;
    }
    table.lines.clone()
}
