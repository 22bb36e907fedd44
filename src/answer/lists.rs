//! Which groups on a line are lists, judged beside the row before.

use super::{
    Clues,
    chain::{Draft, DraftRow},
    group::{Form, Group},
    line::Parsed,
    shape::{Shape, is_close},
    vocabulary::Role,
};

/// How many lines ahead the last weight is looked for.
const LOOKAHEAD: usize = 3;

/// A group, by its index on the line.
pub type List = (usize, Shape);

pub fn same_style(left: &Group<'_>, right: &Group<'_>) -> bool {
    left.form == right.form
        && left.lead.eq_ignore_ascii_case(right.lead)
        && (left.cell == right.cell || left.form == Form::Spread)
}

/// The line's lists of two or more weights.
pub fn long_lists(line: &Parsed<'_>, previous: Option<&DraftRow<'_>>, clues: &Clues) -> Vec<List> {
    let mut lists: Vec<List> = line
        .groups
        .iter()
        .enumerate()
        .filter(|(_, group)| group.items.len() > 1)
        .map(|(index, group)| (index, group.shape()))
        .collect();
    let in_style = |list: &List| previous.is_some_and(|row| same_style(row.group, &line.groups[list.0]));
    let several_in_style = lists.iter().filter(|list| in_style(list)).count() > 1;
    let longest =
        lists.iter().map(|list| &list.1).max_by_key(|shape| shape.len()).filter(|_| lists.len() > 1).cloned();
    // Where lists have brackets, the other numbers beside `[65]` are its sides, however many they are.
    let last_row = previous.filter(|row| matches!(row.group.form, Form::Bracketed(_))).and_then(|row| {
        line.groups.iter().position(|group| {
            group.items.len() == 1 && same_style(row.group, group) && row.shape.len() <= clues.arity()
        })
    });
    lists.retain(|list| {
        let group = &line.groups[list.0];
        if last_row.is_some_and(|last_row| last_row < list.0 || group.form == Form::Bare) {
            return false;
        }
        let is_pick = |from: &Shape| is_pick(group, &list.1, from, clues);
        let is_named_pick = group.role == Role::Merge
            && list.1.len() <= clues.arity()
            && (previous.is_some() || longest.is_some())
            && !in_style(list);
        let from_row =
            previous.is_some_and(|row| (!in_style(list) || several_in_style) && is_pick(&row.shape));
        !(is_named_pick
            || from_row
            || longest.as_ref().is_some_and(|longest| longest.len() > list.1.len() && is_pick(longest)))
    });
    let Some(main) = (0..lists.len()).rev().max_by_key(|&index| {
        (in_style(&lists[index]), line.groups[lists[index].0].form != Form::Bare, lists[index].1.len())
    }) else {
        return lists;
    };
    let follows = |index: usize| {
        let (before, after) = (&lists[index - 1].1, &lists[index].1);
        let shrinks = before.len().checked_sub(after.len()).is_some_and(|by| by <= clues.arity());
        shrinks && before.common(after) >= after.len().saturating_sub(2).max(1)
    };
    let start = (1..=main).rev().find(|&index| !follows(index)).unwrap_or(0);
    let end = (main + 1..lists.len()).find(|&index| !follows(index)).unwrap_or(lists.len());
    lists.truncate(end);
    lists.drain(..start);
    lists
}

/// Whether `group` names weights of `list` to be merged, perhaps with their sum.
fn is_pick(group: &Group<'_>, shape: &Shape, list: &Shape, clues: &Clues) -> bool {
    let Some((last, terms)) = group.items.split_last().filter(|(_, terms)| terms.len() <= clues.arity())
    else {
        return false;
    };
    let is_sum_of = |terms: Shape| is_close(terms.sum(), last.number.approximate()) && list.contains(&terms);
    let with_sum = terms.len() > 1 && is_sum_of(Shape::of(terms.iter().map(|item| item.number)));
    let is_next_row = (list.merges_into(shape) || shape == list && shape.len() > clues.arity())
        && group.role != Role::Merge;
    !is_next_row
        && (with_sum && group.role != Role::List || shape.len() <= clues.arity() && list.contains(shape))
}

/// A list of one weight or none, which only its likeness to the row before can tell from a side.
pub fn short_list(
    lines: &[Parsed<'_>],
    at: usize,
    lists: &[List],
    open: Option<&Draft<'_>>,
    clues: &Clues,
) -> Option<usize> {
    let line = &lines[at];
    let row = open.and_then(Draft::last_filled);
    let (model, shape, model_line) = match (lists.last(), row) {
        (Some((index, shape)), _) => (&line.groups[*index], shape, line),
        (None, Some(row)) if !open?.is_far(at) => (row.group, &row.shape, &lines[row.line]),
        _ => return None,
    };
    let could_be = |group: &Group<'_>| {
        group.items.len() <= 1
            && !group.is_equation()
            && !matches!(group.role, Role::Total | Role::Ordinal)
            && line.column_role(group.cell) != Role::Total
    };
    let is_sum = |group: &Group<'_>| could_be(group) && shape.merges_into(&group.shape());
    let is_due = (2..=clues.arity()).contains(&shape.len());
    let after = lists.last().map_or(0, |list| list.0 + 1);
    let candidates = || line.groups.iter().enumerate().skip(after).filter(|(_, group)| could_be(group));
    if !lists.is_empty() {
        // "before → after": the line repeats the row above, or is a chain of rows.
        let shows_both = lists.len() > 1 || row.is_some_and(|row| row.shape.len() == shape.len());
        let alike = |group: &Group<'_>| {
            row.is_some_and(|row| same_style(row.group, group)) || lists.len() > 1 && same_style(model, group)
        };
        let is_apart = |group: &Group<'_>| is_due || !same_style(model, group) || lists.len() > 1;
        let fits = |group: &Group<'_>| {
            group.items.len() == 1
                && (shows_both && alike(group) && is_apart(group)
                    || is_due
                        && is_sum(group)
                        && group.form == model.form
                        && (shows_both || group.form != Form::Bare))
        };
        return candidates()
            .filter(|(_, group)| fits(group))
            .max_by_key(|(_, group)| (alike(group), is_sum(group)))
            .map(|(index, _)| index);
    }
    // Where totals have lines of their own, the first lone number after a list is its total.
    let awaits_total = matches!(&open?.rows[..], [.., before, last] if !before.notes.is_empty() && last.notes.is_empty() && last.sides.is_empty());
    let as_many_groups = line.groups.len() == model_line.groups.len();
    let alike = |group: &Group<'_>| {
        let same_place = group.lead.eq_ignore_ascii_case(model.lead)
            && (group.cell == model.cell || model.form == Form::Spread);
        let is_bracketed = matches!(group.form, Form::Bracketed(_));
        let is_marked = !model.lead.is_empty()
            || line.cells > 1 && line.cells == model_line.cells && model.form != Form::Spread;
        if is_bracketed {
            group.form == model.form && (same_place || is_due || line.groups.len() > 1)
        } else {
            same_place
                && (is_marked
                    || as_many_groups
                        && group.form == model.form
                        && (is_due && !awaits_total || group.items.is_empty()))
        }
    };
    let from_end = model_line.groups.iter().rev().position(|group| std::ptr::eq(group, model));
    let best = candidates()
        .filter(|(_, group)| {
            alike(group)
                || is_sum(group)
                    && group.role != Role::Sum
                    && (is_due || line.words <= model_line.words + 1 && line.groups.len() > 1)
        })
        .max_by_key(|&(index, group)| {
            let is_in_place = Some(line.groups.len() - 1 - index) == from_end;
            (
                same_style(group, model),
                alike(group),
                is_in_place && as_many_groups,
                is_sum(group),
                group.role == Role::List,
                is_in_place,
            )
        });
    let Some((index, group)) = best else { return empty_cell(line, model, model_line) };
    // "Merge 24 and 41 into 65" or a total on a line of its own may come before the real last row.
    let later_fits_better = lines[at + 1..]
        .iter()
        .filter(|later| !later.groups.is_empty())
        .take(LOOKAHEAD)
        .flat_map(|later| &later.groups)
        .any(|later| {
            later.items.len() == 1
                && could_be(later)
                && (same_style(later, model), is_sum(later)) > (same_style(group, model), is_sum(group))
        });
    let is_finished = shape.len() == 1 && (line.groups.len() == 1 || !same_style(group, model));
    (!(is_finished || is_due && later_fits_better)).then_some(index)
}

/// A row of a table whose list cell is empty. [`Draft::add_line`] knows it by this index.
pub const EMPTY_CELL: usize = usize::MAX;

fn empty_cell(line: &Parsed<'_>, model: &Group<'_>, model_line: &Parsed<'_>) -> Option<usize> {
    let in_table = line.cells > 1 && line.cells == model_line.cells && model.form != Form::Spread;
    (in_table && !line.groups.is_empty() && line.text.split('\t').nth(model.cell)?.trim().is_empty())
        .then_some(EMPTY_CELL)
}
