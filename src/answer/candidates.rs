//! Tells one row's running total from the other numbers near it.

use super::{
    chain::DraftRow,
    shape::{Key, Shape, is_close, key},
    sides::Side,
    vocabulary::Role,
};
use crate::weights::Number;

#[derive(Clone, Copy)]
pub enum Total<'a> {
    Blank,
    Found {
        number: Number,
        line: usize,
        role: Role,
        lead: &'a str,
    },
    /// There are numbers on this line, and no telling which is the total.
    Unclear(usize),
}

impl<'a> Total<'a> {
    pub fn of(side: &Side<'a>) -> Self {
        side.number.map_or(Self::Unclear(side.line), |number| Self::Found {
            number,
            line: side.line,
            role: side.role,
            lead: side.lead,
        })
    }

    pub fn number(&self) -> Option<Number> {
        if let Self::Found { number, .. } = self { Some(*number) } else { None }
    }

    pub fn line(&self) -> Option<usize> {
        if let Self::Found { line, .. } = self { Some(*line) } else { None }
    }

    pub fn is_labelled(&self) -> bool {
        matches!(self, Self::Found { role: Role::Total, .. })
    }
}

/// What changed from the row before, by the student's own lists.
#[derive(Default)]
pub struct Change {
    pub gone: Vec<Key>,
    pub made: Vec<Key>,
}

impl Change {
    pub fn between(before: &Shape, after: &Shape) -> Self {
        let (mut gone, mut made) = (before.minus(after), after.minus(before));
        // Adding zero leaves the other weight as it was.
        if made.is_empty() && gone.last() == Some(&0) {
            gone.push(after.keys[0]);
            made.push(after.keys[0]);
        }
        Self { gone, made }
    }

    pub fn gone_sum(&self) -> f64 {
        self.gone.iter().map(|&key| f64::from_bits(key)).sum()
    }
}

/// The sides that are not plainly the merge. A label that says "total" outranks the rest.
pub fn candidates<'s, 'a>(sides: &'s [Side<'a>], change: &Change, row: &DraftRow<'_>) -> Vec<&'s Side<'a>> {
    let mut found: Vec<&Side<'a>> = sides.iter().filter(|side| side.role == Role::Total).collect();
    if found.iter().any(|side| side.number.is_some()) {
        found.retain(|side| side.number.is_some() || side.terms.is_empty());
    }
    if !found.is_empty() {
        return found;
    }
    let is_merge = |side: &Side<'_>| match side.number.map(key) {
        None => !side.terms.is_empty(),
        Some(_) if side.terms.len() == 1 => false,
        Some(value) if !side.terms.is_empty() => {
            Shape::of(side.terms.iter().copied()).keys == change.gone
                || change.made.contains(&value) && side.terms.iter().all(|term| !term.is_zero())
        }
        Some(value) => {
            side.role == Role::Merge
                && (change.gone.contains(&value)
                    || change.made.contains(&value)
                    || row.shape.keys.contains(&value))
        }
    };
    sides.iter().filter(|side| !is_merge(side)).collect()
}

/// Sets aside what the lists account for until one number is left. Also gives its position,
/// where the value alone singles it out.
pub fn choose<'a>(
    found: Vec<&Side<'a>>,
    change: &Change,
    row: &DraftRow<'_>,
    previous: Option<Number>,
) -> (Total<'a>, Option<usize>) {
    if let [only] = found[..] {
        return (Total::of(only), None);
    }
    let value = |at: &usize| found[*at].number.map_or(f64::NAN, Number::approximate);
    let mut left: Vec<usize> = (0..found.len()).collect();
    let mut set_aside = |known: f64, spare: usize| {
        if let Some(at) = left.iter().position(|at| is_close(value(at), known)).filter(|_| left.len() > spare)
        {
            left.remove(at);
        }
    };
    let shows_pair =
        Shape::of(found.iter().filter_map(|side| side.number)).contains(&Shape { keys: change.gone.clone() });
    change.gone.iter().for_each(|&gone| set_aside(f64::from_bits(gone), usize::from(!shows_pair)));
    // The first total equals the first sum, so there the sum cannot be set aside.
    let is_later = previous.is_some_and(|total| !total.is_zero());
    let sums = change
        .made
        .iter()
        .chain(&change.made)
        .map(|&made| f64::from_bits(made))
        .chain([change.gone_sum()])
        .filter(|_| is_later);
    let counts = [row.shape.len() as f64, row.shape.sum()];
    previous
        .map(Number::approximate)
        .into_iter()
        .chain(sums)
        .chain(counts)
        .for_each(|known| set_aside(known, 1));
    match left[..] {
        [] => (Total::Blank, None),
        [first, ..] if left.iter().all(|at| value(at) == value(&first)) => {
            let is_unique = (0..found.len()).filter(|at| value(at) == value(&first)).count() == 1;
            (Total::of(found[first]), is_unique.then_some(first))
        }
        [first, ..] => (Total::Unclear(found[first].line), None),
    }
}
