//! A file that has no table for the question. It may solve another problem, or hold work that was not read.

use std::ops::Range;

use super::{
    chooser::{
        Chooser, Found, NoTable, first_reading, is_another_problem, other_tables, source_without,
        unread_work,
    },
    rescaled::is_rescaled,
};
use crate::{
    answer::{Doubt, Table},
    check::{
        audit::{Source, mentions, work_on},
        key::Key,
        marked::MarkedTable,
        question::Question,
        referral::Referral,
    },
    document::Line,
    limits,
    multiset::sorted,
    slip::diagnose,
};

/// As in "one and two make three".
const WORDS_OF_A_STEP: usize = 5;

impl Chooser<'_> {
    /// A zero needs a file with no work on the question, whether it solves another problem or none.
    pub(super) fn without_attempt(&self, question: &Question, key: &Key) -> Found {
        let crowded = self.too_many_digits();
        let beside = match crowded {
            Some(_) => Vec::new(),
            None => self.mentions_beside_tables(key),
        };
        let work = crowded.or_else(|| work_on(key, &beside));
        let (why, has_work) = match self.other_problem(question, key, work) {
            Ok(Some(table)) => return Found::OtherProblem(table),
            Ok(None) => (self.no_table(), false),
            Err(why) => (why, true),
        };
        let telling = beside.iter().filter(|it| !key.is_small(it.0));
        let mention = |(value, doubt): &(u128, Doubt)| (key.amount(*value), self.doubted(doubt));
        Found::Nothing(NoTable {
            why,
            has_work,
            mentions: telling.map(mention).collect(),
        })
    }

    /// The file's answer to another problem, if it has one. It fails if anything in the file may be
    /// work on this question, such as `work`.
    fn other_problem(
        &self,
        question: &Question,
        key: &Key,
        work: Option<Doubt>,
    ) -> Result<Option<MarkedTable>, Referral> {
        let is_only_prose = work.is_some() && self.answers.tables.is_empty();
        if unread_work(self.answers).is_some() || is_only_prose {
            return Err(self.no_table());
        }
        if let Some(doubt) = work.or_else(|| self.work_not_seen(key)) {
            return Err(self.doubted(&doubt));
        }
        let is_whole = question.problem.scale.is_whole();
        let mut others = other_tables(self.answers);
        if let Some(table) = others.find(|it| is_rescaled(&it.start, &key.lists[0], is_whole)) {
            let why = "the table seems to use the question's weights scaled or rounded. Write them as the question does";
            return Err(self.refer(&table.place, why));
        }
        let likeliest = self.likeliest_other(question);
        let marked = likeliest.map(|table| self.as_other_problem(question, key, table));
        marked.transpose()
    }

    /// The search for work takes a while, and is made for each question that has no table.
    fn too_many_digits(&self) -> Option<Doubt> {
        let said = "is among too many other numbers to tell whether any of them is work on the question. Hand in the tables alone";
        let (mut lines, mut digits) = (self.answers.lines.iter().chain(self.set_aside), 0);
        let line = lines.find(|line| {
            digits += line.text.bytes().filter(u8::is_ascii_digit).count();
            digits > limits::DIGITS_BESIDE_A_ZERO
        })?;
        Some(Doubt::quoting(line, 0, said))
    }

    /// The questions may be printed beside the tables, so their weights prove nothing there.
    fn mentions_beside_tables(&self, key: &Key) -> Vec<(u128, Doubt)> {
        let given = self.setting.problems.iter().flat_map(|it| &it.weights);
        let known = sorted(given.copied().chain(self.starts_and_step_numbers(key)));
        let closed = self.answers.tables.iter().map(|table| {
            let own = table.problem.map(|it| self.setting.problems[it].arity);
            sure_lines(table, own.unwrap_or(self.setting.arity).get())
        });
        mentions(key, &known, &source_without(&self.answers.lines, closed))
    }

    /// Work may have been set aside, or misread as another table: `1,5,14,27` as `1 5 14.27`.
    fn work_not_seen(&self, key: &Key) -> Option<Doubt> {
        let mut known: Vec<u128> = sorted(self.starts_and_step_numbers(key));
        let set_aside = mentions(key, &known, &source_without(self.set_aside, []));
        if let Some(doubt) = work_on(key, &set_aside) {
            return Some(doubt);
        }
        let tables = self.answers.tables.iter();
        for row in tables.clone().flat_map(first_reading) {
            known.extend(row.list.iter().chain(&row.total));
        }
        let within_tables = Source {
            open: tables.map(|it| it.lines.clone()).collect(),
            ..source_without(&self.answers.lines, [])
        };
        work_on(key, &mentions(key, &sorted(known), &within_tables))
    }

    /// Below an example, two sentences without a digit may be steps with their numbers in words.
    fn work_in_words(&self, example: &Table) -> Option<Doubt> {
        let said = "may be work on the question in words, below a table for other weights. Write the question's own table in digits";
        let is_long = |it: &&Line| it.text.split_whitespace().count() >= WORDS_OF_A_STEP;
        let below = self.answers.lines[example.lines.end..]
            .iter()
            .filter(is_long);
        let mut sentences = below.filter(|it| !it.text.contains(char::is_numeric));
        let first = sentences.next()?;
        sentences.next().map(|_| Doubt::quoting(first, 0, said))
    }

    fn starts_and_step_numbers(&self, key: &Key) -> impl Iterator<Item = u128> {
        self.answers.tables.iter().flat_map(|Table { start, .. }| {
            let step_numbers = (1..=start.len() as u128).map(|step| step * key.one);
            start.iter().copied().chain(step_numbers)
        })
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
        if let Some(doubt) = self.work_in_words(table) {
            return Err(self.doubted(&doubt));
        }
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

/// A table's lines, down to its last row or to the first list that no slip explains. What follows
/// may be another table, which was read as the rest of this one.
fn sure_lines(table: &Table, arity: usize) -> Range<usize> {
    let (rows, mut above) = (first_reading(table), table.start.clone());
    for row in rows.iter().filter(|row| !row.list.is_empty()) {
        let (list, take) = (sorted(row.list.clone()), arity.min(above.len()));
        if list != above && !diagnose(&above, &list, take, arity).is_explained() {
            return table.lines.start..row.list_at.start.line;
        }
        above = list;
    }
    let end = rows.last().map(|row| row.list_at.end.line + 1);
    table.lines.start..end.unwrap_or(table.lines.end)
}
