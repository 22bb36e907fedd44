//! Finds the lists on each line, and chains them into tables.

use super::{
    Clues,
    group::{Form, Group, Item},
    line::Parsed,
    shape::{Shape, is_close},
    sides::Side,
    table::Doubt,
    vocabulary::Role,
};

use crate::limits;

/// After this many lines of other text, only a list with the same sum goes on with a table.
const LONGEST_GAP: usize = 12;
/// How many lines ahead the last weight is looked for.
const LOOKAHEAD: usize = 3;

/// A table before its totals are known.
pub struct Draft<'a> {
    pub lines: &'a [Parsed<'a>],
    pub rows: Vec<DraftRow<'a>>,
    /// Rules out any mark.
    pub doubt: Option<(usize, Doubt)>,
    /// Rules out any mark but full marks.
    pub is_shaky: bool,
}

pub struct DraftRow<'a> {
    pub line: usize,
    pub group: &'a Group<'a>,
    pub items: &'a [Item],
    pub shape: Shape,
    pub sides: Vec<Side<'a>>,
    /// The numbers between this list and the next that are not this row's own sides.
    pub notes: Vec<Side<'a>>,
    /// Punctuation or columns, not counting, show where the list ends.
    pub is_delimited: bool,
}

pub fn drafts<'a>(lines: &'a [Parsed<'a>], clues: &Clues) -> Vec<Draft<'a>> {
    let mut drafts: Vec<Draft<'a>> = Vec::new();
    for (at, line) in lines.iter().enumerate() {
        let open = drafts.last().filter(|draft| draft.has_room());
        let mut lists = long_lists(line, open.and_then(Draft::last_filled), clues);
        let goes_on =
            |draft: &Draft<'a>, list: &List| draft.goes_on_with(&line.groups[list.0], &list.1, at, clues);
        let mut starts_table =
            lists.first().is_some_and(|first| !open.is_some_and(|draft| goes_on(draft, first)));
        if starts_table && !can_start(line, &lists[0], open, clues) {
            (starts_table, lists) = (false, Vec::new());
        }
        let short = short_list(lines, at, &lists, open.filter(|_| !starts_table), clues);
        lists
            .extend(short.map(|index| (index, line.groups.get(index).map(Group::shape).unwrap_or_default())));
        if starts_table {
            drafts.push(Draft { lines, rows: Vec::new(), doubt: None, is_shaky: false });
        }
        if let Some(draft) = drafts.last_mut().filter(|draft| draft.has_room()) {
            draft.add_line(at, lists, clues.arity() + 1);
            draft.doubt = (!draft.has_room()).then_some((at, Doubt::TooLong));
        }
    }
    drafts
}

/// A group, by its index on the line.
type List = (usize, Shape);

fn same_style(left: &Group<'_>, right: &Group<'_>) -> bool {
    left.form == right.form
        && left.lead.eq_ignore_ascii_case(right.lead)
        && (left.cell == right.cell || left.form == Form::Spread)
}

fn has_zero(line: &Parsed<'_>) -> bool {
    line.groups
        .iter()
        .any(|group| group.garbled.is_none() && group.items.iter().any(|item| item.number.is_zero()))
}

/// The line's lists of two or more weights.
fn long_lists(line: &Parsed<'_>, previous: Option<&DraftRow<'_>>, clues: &Clues) -> Vec<List> {
    let mut lists: Vec<List> = line
        .groups
        .iter()
        .enumerate()
        .filter(|(_, group)| group.items.len() > 1)
        .map(|(index, group)| (index, group.shape()))
        .collect();
    let in_style = |list: &List| previous.is_some_and(|row| same_style(row.group, &line.groups[list.0]));
    let longest =
        lists.iter().map(|list| &list.1).max_by_key(|shape| shape.len()).filter(|_| lists.len() > 1).cloned();
    lists.retain(|list| {
        let group = &line.groups[list.0];
        let is_pick = |from: &Shape| is_pick(group, &list.1, from, clues);
        let is_named_pick = group.role == Role::Merge
            && list.1.len() <= clues.arity()
            && (previous.is_some() || longest.is_some())
            && !in_style(list);
        let from_row =
            previous.is_some_and(|row| (!in_style(list) || longest.is_some()) && is_pick(&row.shape));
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
    !is_next_row && (with_sum || shape.len() <= clues.arity() && list.contains(shape))
}

/// A few numbers in passing do not break off a table that is under way.
fn can_start(line: &Parsed<'_>, (index, shape): &List, open: Option<&Draft<'_>>, clues: &Clues) -> bool {
    let under_way = open.and_then(Draft::last_filled).is_some_and(|row| row.shape.len() > 1);
    let is_problem = clues.distance(shape) == 0;
    is_problem
        || line.groups[*index].role != Role::Total
            && (!under_way || shape.len() > clues.arity() + 1 || has_zero(line))
}

/// A list of one weight or none, which only its likeness to the row before can tell from a side.
fn short_list(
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
            && column_role(line, group) != Role::Total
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
                || is_sum(group) && (is_due || line.words <= model_line.words + 1 && line.groups.len() > 1)
        })
        .max_by_key(|&(index, group)| {
            (
                same_style(group, model),
                alike(group),
                is_sum(group),
                group.role == Role::List,
                Some(line.groups.len() - 1 - index) == from_end,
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

fn column_role(line: &Parsed<'_>, group: &Group<'_>) -> Role {
    line.header.as_ref().and_then(|roles| roles.get(group.cell)).copied().unwrap_or_default()
}

/// A row of a table whose list cell is empty. [`Draft::add_line`] knows it by this index.
const EMPTY_CELL: usize = usize::MAX;

fn empty_cell(line: &Parsed<'_>, model: &Group<'_>, model_line: &Parsed<'_>) -> Option<usize> {
    let in_table = line.cells > 1 && line.cells == model_line.cells && model.form != Form::Spread;
    (in_table && !line.groups.is_empty() && line.text.split('\t').nth(model.cell)?.trim().is_empty())
        .then_some(EMPTY_CELL)
}

impl<'a> Draft<'a> {
    fn has_room(&self) -> bool {
        self.rows.len() <= limits::TABLE_ROWS
    }

    /// The last row with weights. In a grid, a step number and a total alone are none.
    fn last_filled(&self) -> Option<&DraftRow<'a>> {
        let recent = || self.rows.iter().rev().filter(|row| !row.shape.is_empty());
        recent()
            .find(|row| {
                row.group.form != Form::Spread || row.shape.len() > 2 || self.lines[row.line].groups.len() > 1
            })
            .or_else(|| recent().next())
    }

    /// Whether much else lies between the last row and line `at`. A grid's blank rows are not much.
    fn is_far(&self, at: usize) -> bool {
        let since = self.rows.last().map_or(0, |row| row.line);
        at - since > LONGEST_GAP
            && (at - since > limits::TABLE_WEIGHTS
                || self.lines[since + 1..at].iter().any(|line| line.cells == 1 || line.words > 0))
    }

    fn goes_on_with(&self, group: &Group<'_>, shape: &Shape, at: usize, clues: &Clues) -> bool {
        let (Some(first), Some(last)) = (self.rows.first(), self.last_filled()) else { return false };
        let line = &self.lines[at];
        let common = last.shape.common(shape);
        let in_style = same_style(last.group, group);
        let is_problem = clues.distance(shape) == 0;
        if last.shape.merges_into(shape) && !(is_problem && has_zero(line)) {
            return true;
        }
        if is_problem && *shape != last.shape {
            return false;
        }
        if self.is_far(at) || group.role == Role::Total && common * 2 <= shape.len() {
            return false;
        }
        let related = common * 2 >= shape.len()
            || group.form != Form::Bare && common * 2 + 1 >= shape.len() && in_style;
        if shape.len() < last.shape.len() {
            let opens_another = !related && has_zero(line) && shape.len() > 2;
            let is_flat_row = group.form == last.group.form
                && (common > 0 || shape.len() == 2 && last.shape.len() <= 5)
                && line.words <= self.lines[last.line].words;
            return !opens_another && (in_style || related || is_flat_row);
        }
        if last.shape == first.shape {
            // The weights as the question states them, then the table's own first row.
            let first_sum: f64 =
                first.shape.keys.iter().take(clues.arity()).map(|&key| f64::from_bits(key)).sum();
            let has_merged =
                matches!(shape.minus(&first.shape)[..], [new] if is_close(f64::from_bits(new), first_sum));
            let restates = common + 1 >= first.shape.len()
                && !has_merged
                && (first.sides.is_empty() || !in_style || shape.len() > first.shape.len());
            let is_under_way = has_zero(&self.lines[first.line]);
            let is_next = common * 2 >= first.shape.len() || in_style && common > 0 && !has_zero(line);
            return !restates && is_next || *shape == first.shape && is_under_way;
        }
        let starts_again = shape.len() > last.shape.len()
            && shape.len() + 1 >= first.shape.len()
            && first.shape.common(shape) + 1 >= first.shape.len();
        if group.form == Form::Spread
            && in_style
            && shape.len() <= last.shape.len() + 1
            && shape.len() <= 4
            && !has_zero(line)
        {
            // Near the end of a grid, the step number and the total outnumber the weights.
            return !starts_again;
        }
        if matches!(group.form, Form::Bracketed(_))
            && in_style
            && shape.len() == last.shape.len()
            && line.groups.len() > 1
            && !has_zero(line)
        {
            return !starts_again;
        }
        let slack = if matches!(group.form, Form::Bracketed(_)) { 2 } else { 4 };
        !starts_again
            && last.shape.len() > 1
            && shape.len() <= last.shape.len() + 1
            && common >= last.shape.len().saturating_sub(slack).max(1)
            && (in_style || related)
    }

    fn add_line(&mut self, at: usize, lists: Vec<List>, longest_pick: usize) {
        let line = &self.lines[at];
        let first_row = self.rows.len();
        let indices: Vec<usize> = lists.iter().map(|list| list.0).collect();
        // In "before → after" every side belongs to the second list.
        let has_total = |groups: &[Group<'_>]| groups.iter().any(|group| group.role == Role::Total);
        let each_has_total = matches!(indices[..], [first, second] if has_total(&line.groups[first..second]) && has_total(&line.groups[second..]));
        let shows_both = lists.len() == 2
            && !each_has_total
            && (lists[0].1 == lists[1].1
                || self.last_filled().is_none_or(|row| row.shape.len() <= lists[0].1.len()));
        for (index, shape) in lists {
            let group = line.groups.get(index).or(self.rows.last().map(|row| row.group));
            let Some(group) = group else { continue };
            let items = if index == EMPTY_CELL { &[] } else { group.items.as_slice() };
            let is_delimited = matches!(group.form, Form::Bracketed(_));
            self.rows.push(DraftRow {
                line: at,
                group,
                items,
                shape,
                sides: Vec::new(),
                notes: Vec::new(),
                is_delimited,
            });
        }
        for (index, group) in
            line.groups.iter().enumerate().filter(|(index, _)| indices.binary_search(index).is_err())
        {
            self.is_shaky |= !indices.is_empty() && group.items.len() > longest_pick;
            let lists_before = indices.partition_point(|&list| list < index);
            let last = self.rows.len() - 1;
            let target = match indices.len() {
                0 if at - self.rows[last].line > LONGEST_GAP => return,
                0 => &mut self.rows[last].notes,
                count if count == 1 || shows_both => &mut self.rows[last].sides,
                _ if lists_before == 0 => &mut self.rows[first_row].sides,
                _ => &mut self.rows[first_row + lists_before - 1].notes,
            };
            let start = target.len();
            Side::add_group(group, at, line, target);
            if let Some(side) = target.get_mut(start) {
                side.is_leading = index == 0 && !indices.is_empty() && !group.is_equation();
            }
        }
    }
}
