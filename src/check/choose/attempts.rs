//! A file that has tables for the question. Of several, the last is marked if nothing speaks against it.

use super::chooser::{Chooser, Found, first_reading, other_tables, unread_work};
use crate::{
    answer::Table,
    check::{
        key::Key,
        marked::{Cell, Mark, MarkedTable},
        question::Question,
        referral::Referral,
    },
    document::Line,
};

/// A table for the question, with what its first reading earns.
struct Attempt<'t> {
    table: &'t Table,
    marked: MarkedTable,
}

impl Chooser<'_> {
    /// `own` is the file's tables for the question, in order.
    pub(super) fn latest(
        &self,
        question: &Question,
        key: &Key,
        own: &[&Table],
    ) -> Result<Found, Referral> {
        // A worked example may be much like the question, so the student's own work starts here.
        let first_exact = own.iter().position(|table| is_exact(table, key));
        let work_starts = first_exact.filter(|&at| is_worked(own[at]));
        let mut attempts = Vec::new();
        for (at, &table) in own.iter().enumerate() {
            match self.marked(question, key, table) {
                Ok(marked) => attempts.push(Attempt { table, marked }),
                Err(_) if work_starts.is_some_and(|start| at < start) => {}
                Err(referral) => return Err(referral),
            }
        }
        if let Some(table) = continuation(&attempts) {
            let why = "this may go on with the unfinished table above it";
            return Err(self.ask_for_one_table(table, why));
        }
        let filled = attempts.iter().filter(|it| it.marked.is_filled()).count();
        attempts.retain(|it| filled == 0 || it.marked.is_filled());
        let Some(Attempt { table, marked }) = attempts.pop() else {
            return Ok(self.without_attempt(question, key));
        };
        let closed = self.lines_closed_to(table);
        let mut marked = self.audited(question, key, table, closed, Some(marked))?;

        if !is_exact(table, key) && first_exact.is_some() {
            let why = "this table may be an example or answer another question, since another one starts from the question's own weights";
            return Err(self.ask_for_one_table(table, why).with_reading(marked));
        }
        let is_example = |it: &Attempt<'_>| {
            let has_other_length = it.marked.rows.len() != marked.rows.len();
            work_starts.is_some() && !is_exact(it.table, key) && has_other_length
        };
        let mut rivals = attempts.iter().filter(|it| !is_example(it));
        if let Some(why) = rivals.find_map(|earlier| self.conflict(earlier, table, &marked)) {
            return Err(self.ask_for_one_table(table, why).with_reading(marked));
        }
        // The new mail's own answer may be the work that was not read.
        let is_only_quoted = self.is_quoted(table) && attempts.is_empty();
        if let Some(work) = unread_work(self.answers).filter(|_| is_only_quoted) {
            return Err(self.doubted(work).with_reading(marked));
        }

        marked.notes.extend(self.note_on_choice(table, filled));
        Ok(match filled {
            0 => Found::Untouched(marked),
            _ => Found::Filled(marked),
        })
    }

    fn ask_for_one_table(&self, table: &Table, why: &str) -> Referral {
        self.refer(&table.place, format!("{why}. Hand in one whole table"))
    }

    /// Why the last table, which earned `marked`, cannot simply replace an earlier one.
    fn conflict(&self, earlier: &Attempt<'_>, last: &Table, marked: &MarkedTable) -> Option<&str> {
        if earlier.marked.says_the_same_as(marked) {
            None
        } else if !earlier.table.place.precedes(&last.place) {
            Some(
                "this table differs from one on another sheet, and neither is known to be the later",
            )
        } else if self.is_quoted_below(last, earlier.table) {
            Some("this quoted table differs from the one above it")
        } else if overrules(marked, &earlier.marked) {
            Some("this work implies a list or a total that the table above it gives otherwise")
        } else if goes_further(&earlier.marked, marked) {
            Some("this last table is unfinished where an earlier one is not")
        } else if earlier.marked.score > marked.score {
            Some("this last table scores less than an earlier one")
        } else {
            None
        }
    }

    /// Says which table was marked, if there are others. `filled` counts those for the question.
    fn note_on_choice(&self, table: &Table, filled: usize) -> Option<String> {
        let start = &table.place;
        if filled > 1 {
            return Some(format!(
                "The file has {filled} tables for this question. The last one, from {start}, is marked."
            ));
        }
        let has_others = other_tables(self.answers).next().is_some();
        has_others.then(|| {
            format!("The table for this question starts at {start}. Other tables are not marked.")
        })
    }

    fn is_quoted(&self, table: &Table) -> bool {
        let last = &self.answers.lines[table.lines.end - 1];
        last.text.trim_start().starts_with('>')
    }

    /// Whether `table` is in older mail than `earlier`, which stands above it.
    fn is_quoted_below(&self, table: &Table, earlier: &Table) -> bool {
        let mut between = self.answers.lines[earlier.lines.end..table.lines.start].iter();
        // Some mail programs put the older mail's header in place of a sign on each line.
        let is_header = |line: &Line| {
            ["@", "From:", "wrote:"]
                .iter()
                .any(|it| line.text.contains(it))
        };
        self.is_quoted(table) && !self.is_quoted(earlier) || between.any(is_header)
    }
}

/// Whether the table starts from just the question's weights.
fn is_exact(table: &Table, key: &Key) -> bool {
    table.start == key.lists[0]
}

/// Whether it has more lists than a printed sheet gives, which are the first and the last.
fn is_worked(table: &Table) -> bool {
    let rows = first_reading(table).iter();
    rows.filter(|row| !row.list.is_empty()).count() > 2
}

/// A table that seems untouched, but has a cell that the first filled-in one above it lacks.
fn continuation<'t>(attempts: &[Attempt<'t>]) -> Option<&'t Table> {
    let mut later = attempts.iter().skip_while(|it| !it.marked.is_filled());
    let first = &later.next()?.marked;
    let rest = later.find(|it| !it.marked.is_filled() && goes_further(&it.marked, first))?;
    Some(rest.table)
}

/// Whether `one` has a cell that `other` lacks, as when they are two halves of a table.
fn goes_further(one: &MarkedTable, other: &MarkedTable) -> bool {
    cell_pairs(one, other).any(|(cell, gap)| gap.mark == Mark::Blank && !cell.written.is_empty())
}

/// Whether `one` only implies a cell that is written, and wrong, in `other`.
fn overrules(one: &MarkedTable, other: &MarkedTable) -> bool {
    let is_slip = |cell: &Cell| !cell.is_implied && cell.mark == Mark::Wrong;
    cell_pairs(one, other).any(|(cell, written)| cell.is_implied && is_slip(written))
}

/// The cells that stand in the same place of two tables.
fn cell_pairs<'t>(
    one: &'t MarkedTable,
    other: &'t MarkedTable,
) -> impl Iterator<Item = (&'t Cell, &'t Cell)> {
    one.rows.iter().flat_map(|row| {
        let twins = other.rows.iter().filter(|twin| twin.step == row.step);
        twins.flat_map(|twin| [(&row.list, &twin.list), (&row.total, &twin.total)])
    })
}
