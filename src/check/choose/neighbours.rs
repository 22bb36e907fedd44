//! Which lines of a file belong to other tables and questions, so that the audit leaves them alone.

use std::{ops::Range, ptr};

use super::chooser::{Chooser, first_reading};
use crate::answer::Table;

impl Chooser<'_> {
    /// The line at which another question starts below a table, by its heading or by its own table.
    pub(super) fn next_question(&self, table: &Table) -> usize {
        let below = self
            .answers
            .tables
            .iter()
            .filter(|it| it.lines.start >= table.lines.end);
        let mut others = below.filter(|it| it.problem.is_some() && it.problem != table.problem);
        let next = others.next().map_or(usize::MAX, |it| it.lines.start);
        next.min(table.next_heading)
    }

    /// The lines of the other tables and of the other questions' weights, which do not bear on this one.
    pub(super) fn lines_closed_to(&self, table: &Table) -> Vec<Range<usize>> {
        let others = self.answers.tables.iter().filter(|it| !ptr::eq(*it, table));
        let distinct = others.filter(|it| it.is_distinct());
        let rows = |it: &Table| it.heading.unwrap_or(it.lines.start)..it.lines.end;
        let mut closed: Vec<_> = distinct.clone().map(rows).collect();

        let totals = distinct.flat_map(totals_below).map(|line| line..line + 1);
        let stated = self
            .statements
            .iter()
            .filter(|it| Some(it.problem) != table.problem);
        let own_end = totals_below(table)
            .last()
            .map_or(table.lines.end, |line| line + 1);
        let is_apart = |it: &Range<usize>| it.end <= table.lines.start || it.start >= own_end;
        closed.extend(
            totals
                .chain(stated.map(|it| it.lines.clone()))
                .filter(is_apart),
        );
        closed.sort_by_key(|it| it.start);
        closed
    }
}

/// The lines below a table's last list on which its first reading has a written total.
fn totals_below(table: &Table) -> impl Iterator<Item = usize> {
    let written = first_reading(table)
        .iter()
        .filter(|it| !it.total_is_implied);
    let lines = written.filter_map(|row| Some(row.total_at.as_ref()?.start.line));
    lines.filter(|&line| line >= table.lines.end)
}
