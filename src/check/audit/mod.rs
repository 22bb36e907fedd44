//! The audit: it can only refuse a marked table or a zero, when the raw digits put it in doubt.
//!
//! The reader has to guess at layouts, and may be wrong. The audit knows no layout and no word. It
//! finds the file's numbers for itself. `ledger` takes one away for each value of a cell, and
//! `excuses` takes the working and the copies. The rules look at the *spare* numbers that are left.
//! Each rule is a function with one sentence above it, and `tests/audit.rs` has an example of each.

mod around;
mod closing;
mod digits;
mod excuses;
mod ledger;
mod rows;
mod step;

use std::collections::HashSet;

use super::{key::Key, marked::MarkedTable};
use crate::answer::{Doubt, Row};
use crate::document::Spot;
use digits::Spelling;
use ledger::Ledger;
pub use ledger::Source;

/// Where a file with no table for a problem first has each of that problem's sums and totals.
/// `known` values, which ascend, prove nothing.
pub fn mentions(key: &Key, known: &[u128], source: &Source<'_>) -> Vec<(u128, Doubt)> {
    let said = "may be work on the question that could not be read. Write all of it in one table";
    let mut unseen: HashSet<&u128> = key.lists.iter().flatten().chain(&key.totals).collect();
    unseen.retain(|it| known.binary_search(it).is_err() && **it > 0);
    let spellings = Spelling::ALL.into_iter();
    let numbers = spellings.flat_map(|it| source.numbers(|_| it, key));
    let seen = numbers.filter(|it| it.is_spare() && unseen.remove(&it.value));
    let doubt = |at: Spot| Doubt::quoting(&source.lines[at.line], at.byte, said);
    seen.map(|it| (it.value, doubt(it.at))).collect()
}

/// A zero is in doubt if two values are mentioned, or else the first total or the cost.
pub fn work_on(key: &Key, mentions: &[(u128, Doubt)]) -> Option<Doubt> {
    let (value, doubt) = mentions.first()?;
    (mentions.len() > 1 || [key.totals[1], key.cost()].contains(value)).then(|| doubt.clone())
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
    let mut rules = rows::RULES
        .iter()
        .chain(&around::RULES)
        .chain(&closing::RULES);
    rules.find_map(|rule| rule(&ledger))
}
