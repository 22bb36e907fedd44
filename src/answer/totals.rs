//! Finds where a table keeps its running totals: beside, below or above its lists.

use super::{
    candidates::{Change, Total, candidates, choose},
    chain::{Draft, DraftRow},
    shape::{Shape, is_close, key},
    table::Doubt,
    vocabulary::Role,
};
use crate::weights::Number;

/// Where a table keeps its totals.
#[derive(Clone, Copy, PartialEq)]
enum Where {
    Beside,
    Below,
    Above,
    /// Beside the list as it was before the merge.
    BesidePrevious,
}

/// One total for each row. A last row that only an equation shows is one more than there are rows.
pub fn find<'a>(draft: &mut Draft<'a>) -> Vec<Total<'a>> {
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
    if let Some(early) = early_totals(rows, &changes, &totals) {
        let shows_merge =
            |row: &DraftRow<'_>| row.sides.len() > 1 || row.sides.iter().any(|side| !side.terms.is_empty());
        if !rows[..rows.len() - 1].iter().all(shows_merge) {
            draft.doubt = Some((rows[0].line, Doubt::TotalsEarly));
        }
        return early;
    }
    fill_from_notes(&mut totals, rows, &changes);
    drop_odd_start(&mut totals, &rows[0]);
    totals
}

/// The totals moved down a row, if each stands beside the list as it was before its merge.
fn early_totals<'a>(
    rows: &[DraftRow<'a>],
    changes: &[Change],
    usual: &[Total<'_>],
) -> Option<Vec<Total<'a>>> {
    let is_above_zero = |total: &Total<'_>| total.number().is_some_and(|number| !number.is_zero());
    let [_, .., last] = rows else { return None };
    if rows[0].sides.is_empty() || usual[0].number().is_some_and(Number::is_zero) {
        return None;
    }
    let mut early = read_all(rows, changes, Where::BesidePrevious);
    let merges_own_list = |row: &DraftRow<'_>| {
        row.shape.len() < 2
            || row.sides.iter().any(|side| {
                side.terms.len() > 1 && row.shape.contains(&Shape::of(side.terms.iter().copied()))
            })
    };
    let (early_fit, usual_fit) = (fit(&early, changes), fit(usual, changes));
    let starts_early = early[1].is_labelled()
        && early[1].number().is_some_and(|total| is_close(total.approximate(), changes[1].gone_sum()));
    let fits_better = early_fit >= usual_fit
        && is_above_zero(&early[1])
        && (starts_early || early_fit * 2 >= rows.len() && early_fit > 1);
    if !fits_better && !rows.iter().all(merges_own_list) {
        return None;
    }
    if last.shape.len() > 1 {
        let change = Change { gone: last.shape.keys.clone(), made: vec![last.shape.sum().to_bits()] };
        early.push(
            choose(candidates(&last.sides, &change, last), &change, last, early[early.len() - 1].number()).0,
        );
    }
    Some(early)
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
