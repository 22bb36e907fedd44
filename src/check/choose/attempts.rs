//! A file that has tables for the question. Of several, the last is marked if nothing speaks against it.

use super::chooser::{Chooser, Found, unread_work};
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

impl Chooser<'_> {
    pub(super) fn latest(
        &self,
        question: &Question,
        key: &Key,
        own: &[&Table],
    ) -> Result<Found, Referral> {
        let is_exact = |table: &Table| table.start == key.lists[0];
        // A worked example may be much like the question.
        let is_worked = |table: &Table| {
            let rows = table.readings.iter().flat_map(|all| &all[0].rows);
            rows.filter(|row| !row.list.is_empty()).count() > 2
        };
        let from = own
            .iter()
            .position(|table| is_exact(table))
            .filter(|&at| is_worked(own[at]));
        let mut attempts = Vec::new();
        for (at, &table) in own.iter().enumerate() {
            match self.marked(question, key, table) {
                Err(_) if !is_exact(table) && from.is_some_and(|from| at < from) => {}
                marked => attempts.push((table, marked?)),
            }
        }
        let mut later = attempts
            .iter()
            .skip_while(|(_, marked)| !marked.is_filled());
        if let Some((_, first)) = later.next()
            && let Some((table, _)) =
                later.find(|(_, marked)| !marked.is_filled() && goes_further(marked, first))
        {
            return Err(self.refer(
                &table.place,
                "this may go on with the unfinished table above it. Hand in one whole table",
            ));
        }
        let filled = attempts
            .iter()
            .filter(|(_, marked)| marked.is_filled())
            .count();
        attempts.retain(|(_, marked)| filled == 0 || marked.is_filled());
        let Some((table, first)) = attempts.pop() else {
            return Ok(self.without_attempt(question, key));
        };
        let open = self.lines_open_to(table);
        let mut last = self.audited(question, key, table, open, Some(first))?;
        if !is_exact(table) && own.iter().any(|it| is_exact(it)) {
            let why = "this table may be an example or answer another question, since another one starts from the question's own weights. Hand in one whole table";
            return Err(self.refer(&table.place, why).with_reading(last));
        }
        for (earlier, marked) in attempts
            .iter()
            .filter(|(_, marked)| !marked.says_the_same_as(&last))
        {
            let why = match () {
                () if from.is_some()
                    && !is_exact(earlier)
                    && marked.rows.len() != last.rows.len() =>
                {
                    continue;
                }
                () if !earlier.place.precedes(&table.place) => {
                    "this table differs from one on another sheet, and neither is known to be the later"
                }
                () if self.is_quoted_below(table, earlier) => {
                    "this quoted table differs from the one above it"
                }
                () if overrules(&last, marked) => {
                    "this work implies a list or a total that the table above it gives otherwise"
                }
                () if goes_further(marked, &last) => {
                    "this last table is unfinished where an earlier one is not"
                }
                () if marked.score > last.score => {
                    "this last table scores less than an earlier one"
                }
                () => continue,
            };
            return Err(self
                .refer(&table.place, format!("{why}. Hand in one whole table"))
                .with_reading(last));
        }
        if let Some(work) =
            unread_work(self.answers).filter(|_| self.is_quoted(table) && attempts.is_empty())
        {
            return Err(self.doubted(work).with_reading(last));
        }
        let start = &table.place;
        if filled > 1 {
            last.notes.push(format!(
                "The file has {filled} tables for this question. The last one, from {start}, is marked."
            ));
        } else if self
            .answers
            .tables
            .iter()
            .any(|other| other.problem.is_none())
        {
            last.notes.push(format!(
                "The table for this question starts at {start}. Other tables are not marked."
            ));
        }
        Ok(if filled > 0 {
            Found::Filled(last)
        } else {
            Found::Untouched(last)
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
