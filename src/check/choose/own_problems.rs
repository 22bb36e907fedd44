//! A file that is checked with no problem given.

use std::ops::Range;

use super::chooser::Chooser;
use crate::{
    answer::{Row, Table},
    check::{key::Key, marked::MarkedTable, question::Question, referral::Referral},
    limits,
    weights::{self, Entry, Problem},
};

impl Chooser<'_> {
    /// Marks every table against its own first row.
    pub fn own_problems(&self, final_row_given: bool) -> Result<Vec<MarkedTable>, Referral> {
        let (tables, end) = (&self.answers.tables, self.answers.lines.len());
        let check = |(index, table): (usize, &Table)| {
            let next = tables.get(index + 1).map_or(end, |next| next.lines.start);
            let own_lines = table.lines.start..next.max(table.lines.end);
            let mut marked = self.against_own_start(table, own_lines, final_row_given)?;
            marked.notes.push(format!(
                "No problem was given, so the first row ({}) is taken as the problem.",
                table.place
            ));
            Ok(marked)
        };
        tables.iter().enumerate().map(check).collect()
    }

    /// Marks and audits a table as the answer to its own first row. Only `lines` may bear on it.
    pub(super) fn against_own_start(
        &self,
        table: &Table,
        lines: Range<usize>,
        final_row_given: bool,
    ) -> Result<MarkedTable, Referral> {
        let question = self.question_of(table, final_row_given)?;
        let key = Key::new(&question.problem, self.setting.scale);
        let closed = vec![0..lines.start, lines.end..self.answers.lines.len()];
        self.audited(&question, &key, table, closed, None)
    }

    /// The question that a table's first row states.
    fn question_of(&self, table: &Table, final_row_given: bool) -> Result<Question, Referral> {
        if table.start.len() > limits::TABLE_WEIGHTS {
            let most = limits::TABLE_WEIGHTS;
            let why = format!("the table has more than the limit of {most} weights");
            return Err(self.refer(&table.place, why));
        }
        let rows = &self.readings(table)?[0].rows;
        if let Some(why) = self.doubt_on_start(rows) {
            let why = format!("{why}. Give the weights too, after the file's name");
            return Err(self.refer(&table.place, why));
        }
        let entry = |&units: &u128| Entry {
            label: None,
            value: table.scale.amount(units).to_string().into(),
            line: None,
        };
        let entries: Vec<Entry> = rows[0].list.iter().map(entry).collect();
        let arity = self.setting.arity;
        weights::to_problem(&entries)
            .and_then(|problem| Question::new(Problem { arity, ..problem }))
            .and_then(|question| question.with_final_row(final_row_given))
            .map_err(|fault| self.refer(&table.place, fault.to_string()))
    }

    /// Why the first of `rows` may not be the question, which nothing else can show.
    fn doubt_on_start(&self, rows: &[Row]) -> Option<&'static str> {
        let (first, next_length) = (&rows[0], rows.get(1).map_or(0, |it| it.list.len()));
        let (start, length) = (first.list_at.start, first.list.len());
        let line = &self.answers.lines[start.line];
        let has_brackets = line.lead_in(start.byte).contains('[');
        let due_length = length + 1 - self.setting.arity.take(length);
        if ![None, Some(0), Some(first.list.iter().sum())].contains(&first.total) {
            Some("the first row's total is not 0, so it may not be the question")
        } else if !has_brackets && ![0, due_length].contains(&next_length) {
            Some(
                "the next row's length does not fit this first row, so it is not clear which of its numbers are the weights",
            )
        } else {
            None
        }
    }
}
