//! Chains the lists of successive lines into tables.

use super::{
    Clues,
    group::{Form, Group, Item},
    line::Parsed,
    lists::{EMPTY_CELL, List, long_lists, same_style, short_list},
    shape::{Shape, is_close},
    sides::Side,
    table::Doubt,
    vocabulary::Role,
};
use crate::limits;

/// After this many lines of other text, only a list with the same sum goes on with a table.
const LONGEST_GAP: usize = 12;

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
    /// The sides of a later line that seemed only to repeat this list.
    pub of_repeats: Vec<Side<'a>>,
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

fn has_zero(line: &Parsed<'_>) -> bool {
    line.groups
        .iter()
        .any(|group| group.garbled.is_none() && group.items.iter().any(|item| item.number.is_zero()))
}

/// A few numbers in passing do not break off a table that is under way.
fn can_start(line: &Parsed<'_>, (index, shape): &List, open: Option<&Draft<'_>>, clues: &Clues) -> bool {
    let under_way = open.and_then(Draft::last_filled).is_some_and(|row| row.shape.len() > 1);
    let is_problem = clues.distance(shape) == 0;
    is_problem
        || line.groups[*index].role != Role::Total
            && (!under_way || shape.len() > clues.arity() + 1 || has_zero(line))
}

impl<'a> Draft<'a> {
    fn has_room(&self) -> bool {
        self.rows.len() <= limits::TABLE_ROWS
    }

    /// The last row with weights. In a grid, a step number and a total alone are none.
    pub fn last_filled(&self) -> Option<&DraftRow<'a>> {
        let recent = || self.rows.iter().rev().filter(|row| !row.shape.is_empty());
        recent()
            .find(|row| {
                row.group.form != Form::Spread || row.shape.len() > 2 || self.lines[row.line].groups.len() > 1
            })
            .or_else(|| recent().next())
    }

    /// Whether much else lies between the last row and line `at`. A grid's blank rows are not much.
    pub fn is_far(&self, at: usize) -> bool {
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
        // A merge and a slip leave only one of four weights as it was.
        let related = common * 2 >= shape.len()
            || group.form != Form::Bare && common * 2 + 1 >= shape.len() && in_style
            || common > 0 && shape.len() == 3 && last.shape.len() == 4;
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
        let may_keep_length = match group.form {
            // Near the end of a grid, the step number and the total outnumber the weights.
            Form::Spread => shape.len() <= last.shape.len() + 1 && shape.len() <= 4,
            Form::Bracketed(_) => shape.len() == last.shape.len() && line.groups.len() > 1,
            Form::Bare | Form::Equation(_) => false,
        };
        if may_keep_length && in_style && !has_zero(line) {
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
                of_repeats: Vec::new(),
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
