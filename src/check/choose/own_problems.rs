//! A file that is checked with no problem given.

use super::chooser::Chooser;
use crate::{
    answer::Table,
    check::{key::Key, marked::MarkedTable, question::Question, referral::Referral},
    limits,
    weights::{self, Entry, Problem},
};

impl Chooser<'_> {
    /// With no problem given, every table is marked against its own first row.
    pub fn own_problems(&self, final_row_given: bool) -> Result<Vec<MarkedTable>, Referral> {
        let check = |(index, table): (usize, &Table)| {
            let refer = |why: String| self.refer(&table.place, why);
            if table.start.len() > limits::TABLE_WEIGHTS {
                return Err(refer(format!(
                    "the table has more than the limit of {} weights",
                    limits::TABLE_WEIGHTS
                )));
            }
            let (first, root) = (&self.readings(table)?[0].rows[0], table.start.iter().sum());
            if ![None, Some(0), Some(root)].contains(&first.total) {
                return Err(refer("the first row's total is not 0, so it may not be the question. Give the weights too, after the file's name".to_owned()));
            }
            let entry = |&units: &u128| Entry {
                label: None,
                value: table.scale.amount(units).to_string().into(),
                line: None,
            };
            let question = weights::to_problem(&first.list.iter().map(entry).collect::<Vec<_>>())
                .and_then(|problem| {
                    Question::new(Problem {
                        arity: self.setting.arity,
                        ..problem
                    })
                })
                .and_then(|question| question.with_final_row(final_row_given))
                .map_err(|fault| refer(fault.to_string()))?;
            let key = Key::new(&question.problem, self.setting.scale);
            let next = self
                .answers
                .tables
                .get(index + 1)
                .map_or(self.answers.lines.len(), |next| next.lines.start);
            let own_lines = table.lines.start..next.max(table.lines.end);
            let mut marked = self.audited(&question, &key, table, vec![own_lines], None)?;
            marked.notes.push(format!(
                "No problem was given, so the first row ({}) is taken as the problem.",
                table.place
            ));
            Ok(marked)
        };
        self.answers.tables.iter().enumerate().map(check).collect()
    }
}
