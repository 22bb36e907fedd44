//! Tells each row's running total from the other numbers near it.

use super::{
    Clues,
    chain::{Draft, DraftRow},
    shape::{Key, Shape, is_close, key},
    sides::Side,
    table::Doubt,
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
    fn of(side: &Side<'a>) -> Self {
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

/// Where a table keeps its totals.
#[derive(Clone, Copy, PartialEq)]
enum Where {
    Beside,
    Below,
    Above,
    /// Beside the list as it was before the merge.
    BesidePrevious,
}

/// What changed from the row before, by the student's own lists.
#[derive(Default)]
struct Change {
    gone: Vec<Key>,
    made: Vec<Key>,
}

impl Change {
    fn between(before: &Shape, after: &Shape) -> Self {
        let (mut gone, mut made) = (before.minus(after), after.minus(before));
        // Adding zero leaves the other weight as it was.
        if made.is_empty() && gone.last() == Some(&0) {
            gone.push(after.keys[0]);
            made.push(after.keys[0]);
        }
        Self { gone, made }
    }

    fn gone_sum(&self) -> f64 {
        self.gone.iter().map(|&key| f64::from_bits(key)).sum()
    }
}

/// One total for each row. A last row that only an equation shows is one more than there are rows.
pub fn find<'a>(draft: &mut Draft<'a>, clues: &Clues) -> Vec<Total<'a>> {
    drop_step_numbers(&mut draft.rows, clues);
    fold_repeats(&mut draft.rows);
    let rows = &draft.rows;
    let mut before = &rows[0].shape;
    let changes: Vec<Change> = rows
        .iter()
        .map(|row| match row.shape.is_empty() {
            true => Change::default(),
            false => {
                let before = std::mem::replace(&mut before, &row.shape);
                Change::between(before, &row.shape)
            }
        })
        .collect();
    let read = |place: Where| read_all(rows, &changes, place);
    let fit = |totals: &[Total<'_>]| fit(totals, &changes);
    let count = |totals: &[Total<'_>], wanted: fn(&Total<'_>) -> bool| {
        totals.iter().filter(|total| wanted(total)).count()
    };
    let is_usual =
        |count: usize| count * 2 >= rows.len() && count > 1 || count + 1 >= rows.len() && count > 0;

    let mut totals = read(Where::Beside);
    if let Some(listed) = listed_apart(rows).filter(|_| count(&totals[1..], |total| total.is_labelled()) == 0)
    {
        return listed;
    }
    follow_usual_position(&mut totals, rows);
    if !is_usual(count(&totals, |total| total.is_labelled())) && rows.iter().any(|row| !row.notes.is_empty())
    {
        let (below, above) = (read(Where::Below), read(Where::Above));
        let is_like_rest = below[0].is_labelled() || !below.iter().any(Total::is_labelled);
        let starts_above = is_like_rest && below[0].number().is_some_and(|total| !total.is_zero());
        let noted = if (fit(&above), starts_above) > (fit(&below), false) { above } else { below };
        let is_found = |total: &Total<'_>| total.number().is_some();
        if is_usual(count(&noted, |total| total.is_labelled()))
            || is_usual(count(&noted, is_found)) && fit(&noted) >= fit(&totals)
        {
            totals = noted;
        }
    }
    if rows.len() > 1 && fit(&totals) * 2 < rows.len() {
        let mut shifted = read(Where::BesidePrevious);
        let starts_early = shifted[1].number().is_some_and(|total| {
            is_close(total.approximate(), changes[1].gone_sum())
                && !total.is_zero()
                && totals[0].is_labelled()
        });
        if starts_early || fit(&shifted) * 2 >= rows.len() && fit(&shifted) > 1 {
            let last = &rows[rows.len() - 1];
            let shows_merge = |row: &DraftRow<'_>| {
                row.sides.len() > 1 || row.sides.iter().any(|side| !side.terms.is_empty())
            };
            if !rows[..rows.len() - 1].iter().all(shows_merge) {
                draft.doubt = Some((rows[0].line, Doubt::TotalsEarly));
            } else if last.shape.len() > 1 {
                let change = Change { gone: last.shape.keys.clone(), made: vec![last.shape.sum().to_bits()] };
                shifted.push(
                    choose(
                        candidates(&last.sides, &change, last),
                        &change,
                        last,
                        shifted[shifted.len() - 1].number(),
                    )
                    .0,
                );
            }
            return shifted;
        }
    }
    fill_from_notes(&mut totals, rows, &changes);
    drop_odd_start(&mut totals, &rows[0]);
    totals
}

/// Step numbers lead their lines and count up as the lists shrink.
fn drop_step_numbers(rows: &mut [DraftRow<'_>], clues: &Clues) {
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
fn fold_repeats(rows: &mut Vec<DraftRow<'_>>) {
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
        row.notes.append(&mut again.notes);
        true
    });
}

fn read_all<'a>(rows: &[DraftRow<'a>], changes: &[Change], place: Where) -> Vec<Total<'a>> {
    let labelled_notes =
        rows.iter().filter(|row| row.notes.iter().any(|note| note.role == Role::Total)).count();
    let only_labelled = matches!(place, Where::Below | Where::Above) && labelled_notes * 2 >= rows.len();
    let mut previous = None;
    let mut positions = Vec::new();
    let mut open = Vec::new();
    let mut totals = Vec::with_capacity(rows.len());
    let mut counts = Vec::with_capacity(rows.len());
    for (at, (row, change)) in rows.iter().zip(changes).enumerate() {
        let above = at.checked_sub(1).map(|before| &rows[before]);
        let pool = match place {
            Where::Beside => row.sides.as_slice(),
            Where::Below => &row.notes,
            Where::Above => above.map_or(&[][..], |above| &above.notes),
            Where::BesidePrevious => above.map_or(&[][..], |above| &above.sides),
        };
        let mut found = candidates(pool, change, row);
        found.retain(|side| side.role == Role::Total || !only_labelled);
        // Of several lines of notes, the nearest one counts.
        let nearest = if place == Where::Above { found.last() } else { found.first() }.map(|side| side.line);
        found.retain(|side| Some(side.line) == nearest);
        if found.is_empty() && matches!(place, Where::Below | Where::Above) {
            found = candidates(&row.sides, change, row);
            found.retain(|side| side.role == Role::Total);
        }
        let (total, position) = choose(found.clone(), change, row, previous);
        counts.push(found.len());
        positions.extend(position.map(|position| (found.len(), position)));
        open.extend((found.len() > 1).then_some((at, found)));
        previous = total.number().or(previous);
        totals.push(total);
    }
    // Where the other rows give both their sum and their total, a sum alone is not a total.
    let usual_count = crate::multiset::sorted(counts.iter().skip(1))
        .get(counts.len().saturating_sub(1) / 2)
        .map_or(0, |&&count| count);
    let mostly_labelled =
        totals.iter().skip(1).filter(|total| total.is_labelled()).count() * 2 >= rows.len() - 1;
    for ((total, change), &count) in totals.iter_mut().zip(changes).zip(&counts) {
        let is_sum = total.number().is_some_and(|number| change.made.contains(&key(number)));
        if is_sum && !total.is_labelled() && (count < usual_count || mostly_labelled) {
            *total = Total::Blank;
        }
    }
    // Where most rows agree on the total's position, the others follow.
    let positions = crate::multiset::sorted(positions);
    let commonest = positions.chunk_by(PartialEq::eq).max_by_key(|same| same.len());
    if let Some(&[(count, position), ..]) = commonest
        .filter(|same| same.len() * 3 >= 2 * positions.iter().filter(|other| other.0 == same[0].0).count())
    {
        for (at, found) in open.into_iter().filter(|(at, found)| *at > 0 && found.len() == count) {
            if !matches!(totals[at], Total::Blank) {
                totals[at] = Total::of(found[position]);
            }
        }
    }
    totals
}

/// The sides that are not plainly the merge. A label that says "total" outranks the rest.
fn candidates<'s, 'a>(sides: &'s [Side<'a>], change: &Change, row: &DraftRow<'_>) -> Vec<&'s Side<'a>> {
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
fn choose<'a>(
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

/// At step 1 the total is the sum, so it can pass for the merge. Its place on the line tells.
fn follow_usual_position<'a>(totals: &mut [Total<'a>], rows: &[DraftRow<'a>]) {
    let (Some(Total::Blank), Some(first)) = (totals.get(1), rows.get(1)) else { return };
    let position = |(total, row): (&Total<'_>, &DraftRow<'_>)| {
        row.sides.iter().rposition(|side| side.number.is_some() && side.number == total.number()).filter(
            |&at| {
                row.sides.len() == first.sides.len()
                    && row.sides[at].terms.is_empty() == first.sides[at].terms.is_empty()
            },
        )
    };
    let mut positions = totals.iter().zip(rows).skip(2).map(position);
    if let Some(usual) =
        positions.next().flatten().filter(|&usual| positions.all(|other| other == Some(usual)))
    {
        totals[1] = Total::of(&first.sides[usual]);
    }
}

/// How many totals grow by their row's own sum, or are that sum.
fn fit(totals: &[Total<'_>], changes: &[Change]) -> usize {
    let mut running = totals[0].number().map_or(0.0, Number::approximate);
    let grows = |&(total, change): &(&Total<'_>, &Change)| {
        let due = running + change.gone_sum();
        running = total.number().map_or(due, Number::approximate);
        total.number().is_some() && (is_close(running, due) || is_close(running, change.gone_sum()))
    };
    totals.iter().zip(changes).skip(1).filter(grows).count()
}

/// "Running totals: 0, 4, 9, …" under the last list.
fn listed_apart<'a>(rows: &[DraftRow<'a>]) -> Option<Vec<Total<'a>>> {
    let notes = &rows.last()?.notes;
    let listed = notes
        .chunk_by(|left, right| left.line == right.line)
        .find(|line| line.len() > 1 && line.iter().all(|side| side.role == Role::Total))?;
    let from_zero = listed[0].number.is_some_and(Number::is_zero);
    let blanks =
        rows.len().checked_sub(listed.len()).filter(|&blanks| blanks == 0 || blanks == 1 && !from_zero)?;
    Some(std::iter::repeat_n(Total::Blank, blanks).chain(listed.iter().map(Total::of)).collect())
}

/// A total may have wrapped to the next line, and the last one may stand in a closing sentence.
fn fill_from_notes<'a>(totals: &mut [Total<'a>], rows: &[DraftRow<'a>], changes: &[Change]) {
    let used: Vec<usize> = totals.iter().filter_map(Total::line).collect();
    for ((total, row), change) in totals
        .iter_mut()
        .zip(rows)
        .zip(changes)
        .skip(1)
        .filter(|((total, _), _)| matches!(total, Total::Blank))
    {
        let mut found = candidates(&row.notes, change, row);
        let is_last = row.shape.len() == 1;
        found.retain(|side| {
            (side.role == Role::Total || is_last && side.role == Role::Sum)
                && !used.contains(&side.line)
                && (is_last || side.line <= row.line + 1)
        });
        *total = choose(found, change, row, None).0;
    }
}

/// A number beside the question, such as how many weights it has, is not a starting total.
fn drop_odd_start(totals: &mut [Total<'_>], first: &DraftRow<'_>) {
    let usual = totals[1..]
        .iter()
        .find_map(|total| if let Total::Found { lead, .. } = total { Some(*lead) } else { None });
    let is_total = match totals[0] {
        Total::Found { number, lead, role, .. } => {
            number.is_zero()
                || usual == Some(lead)
                || role == Role::Total && !is_close(number.approximate(), first.shape.sum())
        }
        Total::Unclear(_) => first.sides.iter().any(|side| side.role == Role::Total),
        Total::Blank => false,
    };
    if !is_total {
        totals[0] = Total::Blank;
    }
}
