//! The audit: it can only refuse a marked table, when the raw digits put a mark in doubt.
//!
//! The reader has to guess at layouts, and may be wrong. The audit knows no layout and no word. It
//! finds the file's numbers for itself, takes one away for each written cell, and holds the *spare*
//! ones that are left against its rules. Each rule is a function with one sentence above it, and
//! `tests/audit.rs` has an example of each.

mod around;
mod digits;
mod ledger;
mod rows;
mod step;

use std::collections::HashSet;

use super::{key::Key, report::MarkedTable};
use crate::answer::{Doubt, Row};
use around::Around;
use ledger::Ledger;
pub use ledger::Source;

/// How many of the key's own values may stand outside a table for another problem by chance.
const FEW_VALUES: usize = 2;

/// Whether the answer has work on the problem outside its table for another, which would score 0.
pub fn has_other_work(key: &Key, other_weights: &[u128], source: &Source<'_>) -> bool {
    let mut unseen: HashSet<&u128> = key.lists.iter().flatten().chain(&key.totals).collect();
    unseen.retain(|it| !key.lists[0].contains(it) && !other_weights.contains(it) && **it > 0);
    let lines = source.open.iter().cloned().flatten();
    let sentences = lines.flat_map(|line| digits::sentences(line, &source.lines[line].text));
    let numbers = sentences.flat_map(|it| it.numbers(digits::Spelling::Plain, key.scale));
    numbers.filter(|it| unseen.remove(&it.value)).count() > FEW_VALUES
}

/// `marked` is what `rows` earned.
pub fn audit(marked: &MarkedTable, rows: &[Row], key: &Key, source: &Source<'_>) -> Option<Doubt> {
    let said =
        "has a number that could be read in two ways. Write every number as the question does";
    let ledger = match Ledger::new(source, key, rows, step::steps(marked, rows, key)) {
        Ok(ledger) => ledger,
        Err(at) => return Some(Doubt::quoting(&source.lines[at.line], at.byte, said)),
    };
    let among_rows = rows::RULES.iter().find_map(|rule| rule(&ledger));
    among_rows.or_else(|| Around::new(&ledger).doubt())
}
