//! Where a list starts and ends when a step number or a total stands in the same run of numbers.
//!
//! One cut is chosen for the whole table, so a single row's mistake cannot be cut away.

use std::ops::Range;

use super::{
    Clues,
    chain::{Draft, DraftRow},
    group::{Form, Item},
    shape::Shape,
    sides::Side,
    vocabulary::Role,
};

/// A step number, the weights merged, their sum and the total.
const MOST_SIDES: usize = 5;
/// Rows from each end of a long table that a cut is tried on.
const SAMPLE: usize = 12;
/// What a first row scores for being the problem: more than any one link.
const IS_THE_PROBLEM: usize = 4;
/// What one slip takes from a table's score. A long table that loses no more needs no cut.
const ONE_SLIP: usize = 2;

#[derive(Clone, Copy, PartialEq)]
enum Cut {
    /// So many numbers off the front and the back of each row.
    Count(usize, usize),
    /// The cells from the first to the second.
    Columns(usize, usize),
}

const WHOLE: Cut = Cut::Count(0, 0);

pub fn settle(draft: &mut Draft<'_>, clues: &Clues) {
    // A bracket is taken at its word, unless nothing at all stands outside the brackets.
    let has_sides = draft.rows.iter().any(|row| !row.sides.is_empty() || !row.notes.is_empty());
    let is_fixed = |row: &DraftRow<'_>| {
        row.is_delimited && has_sides || row.items.len() < 2 && row.group.form != Form::Spread
    };
    if draft.rows.iter().all(is_fixed) {
        return;
    }
    let rows = &draft.rows;
    let sample: Vec<&DraftRow<'_>> = rows
        .iter()
        .enumerate()
        .filter(|(at, _)| *at < SAMPLE || at + SAMPLE >= rows.len())
        .map(|(_, row)| row)
        .collect();
    let range = |row: &DraftRow<'_>, cut: Cut| cut.range(row.items, is_fixed(row));
    let judge = |cut: Cut| {
        let shapes: Vec<Shape> = sample[1..]
            .iter()
            .map(|row| shape(&row.items[range(row, cut)]))
            .filter(|shape| !shape.is_empty())
            .collect();
        let later: usize = shapes.windows(2).map(|pair| link(&pair[0], &pair[1], clues)).sum();
        let (opening, first) =
            first_row(sample[0], range(sample[0], cut), shapes.first(), is_fixed(sample[0]), clues);
        let ends_in_one = shapes.last().is_some_and(|last| last.len() == 1);
        let is_total =
            |row: &DraftRow<'_>, item: &Item| draft.lines[row.line].column_role(item.cell) == Role::Total;
        // A lone number among blanks is the step's, on a row that was not filled in.
        let takes_step = sample.iter().any(|row| {
            row.items.len() == 1 && row.group.extras > 1 && !is_fixed(row) && !range(row, cut).is_empty()
        });
        let takes_total =
            sample.iter().any(|row| row.items[range(row, cut)].iter().any(|item| is_total(row, item)));
        (
            (opening + later + usize::from(ends_in_one))
                .saturating_sub(2 * usize::from(takes_total) + 2 * usize::from(takes_step)),
            first,
            shapes.len(),
        )
    };
    let uncut = judge(WHOLE);
    let bonus = if clues.has_problem() { IS_THE_PROBLEM } else { 0 };
    let is_sound = |(score, _, links): &(usize, Range<usize>, usize)| {
        *links > 2 && *score + if *links > 5 { ONE_SLIP } else { 0 } > 3 * links + bonus
    };
    let mut others = if is_sound(&uncut) { Vec::new() } else { cuts(&sample) };
    // With the total found elsewhere, the end of a run needs no cutting.
    if rows.len() > 1
        && rows[1..]
            .iter()
            .all(|row| row.group.form == Form::Bare && row.sides.iter().any(|side| side.role == Role::Total))
    {
        others.retain(|cut| matches!(cut, Cut::Count(_, 0)));
    }
    let is_labelled =
        rows.iter().flat_map(|row| row.sides.iter().chain(&row.notes)).any(|side| side.role == Role::Total);
    // A cut that fits the first row as it fits the rest is preferred, above all in a grid.
    let best =
        others.into_iter().rev().map(|cut| (cut, judge(cut))).max_by_key(|(cut, (score, first, _))| {
            let fits_first = *first == range(sample[0], *cut);
            (*score + usize::from(fits_first && matches!(cut, Cut::Columns(..))), fits_first)
        });
    let (cut, (score, first, links)) =
        best.filter(|best| best.1.0 > uncut.0 + usize::from(is_labelled)).unwrap_or((WHOLE, uncut));
    let is_bracketed = rows.iter().all(|row| row.is_delimited);
    draft.is_shaky |=
        score < links + bonus.saturating_sub(1) && (cut != WHOLE || !is_labelled && !is_bracketed);
    let ranges: Vec<Range<usize>> =
        [first].into_iter().chain(rows[1..].iter().map(|row| range(row, cut))).collect();
    let full_width = draft.lines[rows[0].line].cells;
    for (row, range) in draft.rows.iter_mut().zip(ranges) {
        row.is_delimited = match cut {
            Cut::Columns(..) => range.end < row.items.len() || draft.lines[row.line].cells >= full_width,
            WHOLE => row.is_delimited || !row.sides.is_empty() && row.group.form != Form::Spread,
            Cut::Count(..) => false,
        };
        let side = |&item: &Item| Side::of_item(item, row.line, &draft.lines[row.line]);
        let mut sides: Vec<Side<'_>> = row.items[..range.start].iter().map(side).collect();
        let has_leading = row.sides.first().is_some_and(|side| side.is_leading);
        sides.iter_mut().take(usize::from(!has_leading)).for_each(|first| first.is_leading = true);
        sides.extend(row.items[range.end..].iter().map(side));
        let after_leading = usize::from(has_leading);
        row.sides.splice(after_leading..after_leading, sides);
        row.items = &row.items[range];
        row.shape = shape(row.items);
    }
}

impl Cut {
    fn range(self, items: &[Item], is_fixed: bool) -> Range<usize> {
        let (start, end) = match self {
            _ if is_fixed => (0, items.len()),
            Self::Count(front, back) => (front.min(items.len()), items.len().saturating_sub(back)),
            Self::Columns(first, last) => (
                items.partition_point(|item| item.cell < first),
                items.partition_point(|item| item.cell <= last),
            ),
        };
        start..end.max(start)
    }
}

/// The cuts to try, the plainest first.
fn cuts(rows: &[&DraftRow<'_>]) -> Vec<Cut> {
    let mut cells: Vec<usize> = rows
        .iter()
        .filter(|row| row.group.form == Form::Spread)
        .flat_map(|row| row.items)
        .map(|item| item.cell)
        .collect();
    cells.sort_unstable();
    cells.dedup();
    let sizes = || (1..=MOST_SIDES).flat_map(|both| (0..=both).map(move |front| (front, both - front)));
    let columns = sizes()
        .filter(|(front, back)| front + back < cells.len())
        .map(|(front, back)| Cut::Columns(cells[front], cells[cells.len() - 1 - back]));
    columns.chain(sizes().map(|(front, back)| Cut::Count(front, back))).collect()
}

fn shape(items: &[Item]) -> Shape {
    Shape::of(items.iter().map(|item| item.number))
}

/// How well `next` follows `list`, from 0 to 3.
fn link(list: &Shape, next: &Shape, clues: &Clues) -> usize {
    let is_one_step = list.len().checked_sub(next.len()).is_some_and(|by| (1..clues.arity()).contains(&by));
    2 * usize::from(list.merges_into(next)) + usize::from(is_one_step && list.common(next) + 1 >= next.len())
}

/// The first row may lack sides that the others have, or have a zero that they lack.
fn first_row(
    row: &DraftRow<'_>,
    usual: Range<usize>,
    next: Option<&Shape>,
    is_fixed: bool,
    clues: &Clues,
) -> (usize, Range<usize>) {
    let items = row.items;
    let is_spare =
        |at: usize| !is_fixed && !row.is_delimited && items.get(at).is_some_and(|item| item.number.is_zero());
    let has_step = usual.start == 0 && row.group.role == Role::Ordinal && row.group.form == Form::Bare;
    let starts =
        (0..=usual.start).rev().chain((has_step || is_spare(usual.start)).then_some(usual.start + 1));
    let ends = (usual.end..=items.len()).chain(usual.end.checked_sub(1).filter(|&last| is_spare(last)));
    let mut best: Option<(usize, Range<usize>)> = None;
    for range in
        starts.flat_map(|start| ends.clone().map(move |end| start..end)).filter(|range| range.len() > 1)
    {
        let list = shape(&items[range.clone()]);
        let score = next.map_or(0, |next| link(&list, next, clues))
            + [IS_THE_PROBLEM, 1].get(clues.distance(&list)).unwrap_or(&0);
        if best.as_ref().is_none_or(|best| score > best.0) {
            best = Some((score, range));
        }
    }
    best.unwrap_or((0, 0..items.len()))
}
