//! Clears away what is neither a step nor its total: step numbers, and rows written twice.

use super::{Clues, chain::DraftRow, sides::Side, vocabulary::Role};
use crate::weights::Number;

/// Step numbers lead their lines and count up as the lists shrink.
pub fn drop_step_numbers(rows: &mut [DraftRow<'_>], clues: &Clues) {
    let leading: Vec<(f64, usize)> = rows
        .iter()
        .filter_map(|row| {
            Some((row.sides.first().filter(|side| side.is_leading)?.number?.approximate(), row.shape.len()))
        })
        .collect();
    let counts_up = |pair: &&[(f64, usize)]| {
        let rise = pair[1].0 - pair[0].0;
        rise == 1.0
            || pair[1].1 > 0
                && rise > 0.0
                && rise == pair[0].1.saturating_sub(pair[1].1).div_ceil(clues.arity() - 1) as f64
    };
    let rising = leading.windows(2).filter(counts_up).count();
    let is_series =
        rising * 2 >= leading.len() && rising > 0 || leading.iter().all(|&(value, _)| value <= 1.0);
    let closing = |row: &DraftRow<'_>| {
        row.sides
            .last()
            .filter(|side| side.role == Role::Unnamed && !side.is_leading)?
            .number
            .map(Number::approximate)
    };
    let closes_with_step = rows.len() > 3
        && rows.windows(2).all(|pair| {
            closing(&pair[0]).zip(closing(&pair[1])).is_some_and(|(before, after)| after == before + 1.0)
        });
    for row in rows {
        row.sides.truncate(row.sides.len() - usize::from(closes_with_step));
        row.sides.retain(|side| {
            side.role != Role::Ordinal && !(is_series && side.is_leading && side.role != Role::Total)
        });
        row.notes.retain(|side| side.role != Role::Ordinal);
    }
}

/// A list written again, sorted or as the next line's "before", is the same row unless it comes
/// with a total of its own.
pub fn fold_repeats(rows: &mut Vec<DraftRow<'_>>) {
    let exact =
        |row: &DraftRow<'_>| crate::multiset::sorted(row.items.iter().map(|item| item.number.numerator));
    rows.dedup_by(|again, row| {
        if again.shape != row.shape || row.shape.is_empty() || exact(again) != exact(row) {
            return false;
        }
        let is_new = |side: &Side<'_>| row.sides.iter().all(|known| known.number != side.number);
        let is_total = |side: &Side<'_>| {
            side.role == Role::Total
                || again.sides.len() == 1 && side.terms.is_empty() && side.role != Role::Merge
        };
        if row.sides.is_empty() {
            row.sides.append(&mut again.sides);
        } else if again.sides.iter().any(|side| is_total(side) && is_new(side)) {
            return false;
        }
        row.of_repeats.append(&mut again.sides);
        row.notes.append(&mut again.notes);
        true
    });
}
