//! The audit: it can only refuse a marked table, when the raw digits put a mark in doubt.
//!
//! The reader has to guess at layouts, and may be wrong. The audit knows no layout and no word. It
//! finds the file's numbers for itself. `ledger` takes one away for each value of a cell, and
//! `excuses` takes the working and the copies. The rules look at the *spare* numbers that are left.
//! Each rule is a function with one sentence above it, and `tests/audit.rs` has an example of each.

mod around;
mod digits;
mod excuses;
mod ledger;
mod rows;
mod step;

use std::collections::HashSet;

use super::{key::Key, marked::MarkedTable};
use crate::answer::{Doubt, Row};
use digits::Spelling;
use ledger::Ledger;
pub use ledger::Source;

/// Whether the answer has work on the problem outside its table for another, which would score 0.
/// One of the key's sums or totals may stand there by chance, unless it is the first.
pub fn has_other_work(key: &Key, other_weights: &[u128], source: &Source<'_>) -> bool {
    let mut unseen: HashSet<&u128> = key.lists.iter().flatten().chain(&key.totals).collect();
    unseen.retain(|it| !key.lists[0].contains(it) && !other_weights.contains(it) && **it > 0);
    let numbers = source.numbers(Spelling::Plain, key).into_iter();
    let mut seen = numbers.filter(|it| it.is_spare() && unseen.remove(&it.value));
    seen.next().is_some_and(|it| it.value == key.totals[1]) || seen.next().is_some()
}

/// `marked` is what `rows` earned.
pub fn audit(marked: &MarkedTable, rows: &[Row], key: &Key, source: &Source<'_>) -> Option<Doubt> {
    let said =
        "has a number that could be read in two ways. Write every number as the question does";
    let mut ledger = match Ledger::new(source, key, rows, step::steps(marked, rows, key)) {
        Ok(ledger) => ledger,
        Err(at) => return Some(Doubt::quoting(&source.lines[at.line], at.byte, said)),
    };
    excuses::account(&mut ledger);
    let mut rules = rows::RULES.iter().chain(&around::RULES);
    rules.find_map(|rule| rule(&ledger))
}
