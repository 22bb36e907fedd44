//! One row as it was read, with the signs by which the checker can doubt that reading.

use super::{
    candidates::Total,
    chain::{Draft, DraftRow},
    group::{Form, Group, Joint},
    line::Parsed,
    shape::is_close,
    sides::Side,
    vocabulary::Role,
};
use crate::{document::Place, weights::Number};

/// How many lines from its list a row's total may stand.
const REACH: usize = 3;
/// How many groups on each side of a list may hold its total, since one line can hold a whole table.
const NEIGHBOURS: usize = 12;

pub struct Row {
    pub order: usize,
    pub place: Place,
    /// Empty when the list is blank.
    pub list: Vec<Number>,
    /// The numbers of the same run that were taken not to be weights.
    pub cut_off: Vec<Number>,
    pub total: Option<Number>,
    /// Every entry is a plain number, and punctuation shows where the list ends.
    pub is_firm: bool,
    /// Something on the line was not used, and could be a total.
    pub has_leftovers: bool,
    /// The total may be one part of a number that was written with a space. On the first row, it
    /// may be a step number or the next row's.
    pub total_is_loose: bool,
    pub total_is_labelled: bool,
    /// The numbers near the list that were not taken for a total.
    pub others: Vec<Other>,
}

pub struct Other {
    pub number: Number,
    /// It is written as the result of a merge, as in `2 + 3 = 5`.
    pub is_merge: bool,
}

impl Row {
    pub(super) fn new(draft: &Draft<'_>, at: usize, totals: &[Total<'_>], total: &Total<'_>) -> Self {
        let (row, lines) = (&draft.rows[at], draft.lines);
        let above = draft.rows[..at].last();
        // The first row is often introduced in other words than the rest.
        let is_alike = |above: &DraftRow<'_>| {
            above.group.form == row.group.form
                && (at == 1 || row.group.form != Form::Bare || above.group.lead == row.group.lead)
        };
        let is_part = |side: &Side<'_>| side.may_be_part && side.number == total.number();
        let opens_line =
            row.sides.first().is_some_and(|side| side.is_leading && side.number == total.number());
        let is_doubtful_start = at == 0
            && !total.is_labelled()
            && total.line().is_some_and(|line| line != row.line || opens_line);
        let terms = touching_equations(row.group, &lines[row.line]).flat_map(Group::terms).copied();
        Self {
            order: row.line,
            place: lines[row.line].place.clone(),
            list: row.items.iter().map(|item| item.number).collect(),
            cut_off: outside_list(row.group, row).chain(terms).collect(),
            total: total.number(),
            is_firm: is_firm(row, total, &lines[row.line]) && above.is_none_or(is_alike),
            has_leftovers: total.number().is_none() && has_leftovers(row, lines),
            total_is_loose: is_doubtful_start || row.sides.iter().chain(&row.notes).any(is_part),
            total_is_labelled: total.is_labelled(),
            others: match total.number() {
                Some(_) => spare_sides(row, above, &totals[at.saturating_sub(1)..totals.len().min(at + 2)]),
                None => all_numbers_near(row, above, draft.rows.get(at + 1), lines),
            },
        }
    }
}

impl Other {
    fn new(number: Number, terms: &[Number]) -> Self {
        let adds_up = is_close(Number::approximate_sum(terms.iter().copied()), number.approximate());
        Self { number, is_merge: terms.len() > 1 && adds_up && terms.iter().all(|term| !term.is_zero()) }
    }
}

fn outside_list(group: &Group<'_>, row: &DraftRow<'_>) -> impl Iterator<Item = Number> {
    group.items.iter().filter(|item| row.items.element_offset(item).is_none()).map(|item| item.number)
}

fn is_firm(row: &DraftRow<'_>, total: &Total<'_>, line: &Parsed<'_>) -> bool {
    let group = row.group;
    let may_hold_step = group.role == Role::Ordinal && row.items.len() == group.items.len();
    let is_bounded = match group.form {
        Form::Bracketed(_) => true,
        _ if row.items.len() < 2 || group.is_pieced => false,
        // A grid's first row that is a cell short more likely lost it in the reading.
        Form::Spread => line.words == 0 && total.number().is_some_and(|total| !total.is_zero()),
        Form::Bare | Form::Equation(_) => {
            total.number().is_some() && !may_hold_step && touching_equations(group, line).next().is_none()
        }
    };
    let is_plain = group.extras == 0 || group.extras == row.items.len() && !line.text.contains('_');
    row.is_delimited && is_bounded && is_plain && line.struck == 0 && !line.was_wrapped
}

/// In `6 9 + 3 = 3` the 9 can be the list's or the equation's.
fn touching_equations<'l, 'a>(
    list: &'l Group<'a>,
    line: &'l Parsed<'a>,
) -> impl Iterator<Item = &'l Group<'a>> {
    let at = line.groups.element_offset(list).unwrap_or(0);
    let beside = &line.groups[at.saturating_sub(1)..line.groups.len().min(at + 2)];
    beside
        .windows(2)
        .filter(|pair| pair[1].joint == Joint::Touch)
        .flatten()
        .filter(|group| group.is_equation())
}

fn has_leftovers(row: &DraftRow<'_>, lines: &[Parsed<'_>]) -> bool {
    let is_near = |note: &&Side<'_>| {
        note.line <= row.line + 2 && (note.role != Role::Unnamed || lines[note.line].words < 12)
    };
    let is_unused = |side: &Side<'_>| side.terms.is_empty() && side.role != Role::Merge;
    let is_odd = |word: &str| {
        word.starts_with(char::is_alphabetic) && word.ends_with(|last: char| last.is_ascii_digit())
    };
    row.sides.iter().chain(row.notes.iter().filter(is_near)).any(is_unused)
        || lines[row.line..].iter().take(2).any(|line| line.was_wrapped && line.text.contains('='))
        || lines[row.line].text.split(|next: char| !next.is_alphanumeric()).any(is_odd)
}

fn spare_sides(row: &DraftRow<'_>, above: Option<&DraftRow<'_>>, taken: &[Total<'_>]) -> Vec<Other> {
    let is_taken = |side: &Side<'_>| {
        taken.iter().any(|total| total.line() == Some(side.line) && total.number() == side.number)
    };
    let notes_above = above.into_iter().flat_map(|above| &above.notes);
    row.sides
        .iter()
        .chain(&row.notes)
        .chain(&row.of_repeats)
        .chain(notes_above)
        .filter(|side| side.line.abs_diff(row.line) <= REACH && !is_taken(side))
        .filter_map(|side| Some(Other::new(side.number?, side.terms)))
        .collect()
}

/// A total that was not found may have been taken for anything, so this goes back to the lines.
fn all_numbers_near(
    row: &DraftRow<'_>,
    above: Option<&DraftRow<'_>>,
    below: Option<&DraftRow<'_>>,
    lines: &[Parsed<'_>],
) -> Vec<Other> {
    let start = above.map_or(0, |above| above.line + 1).clamp(row.line.saturating_sub(REACH), row.line);
    let end = below.map_or(lines.len(), |below| below.line).clamp(row.line + 1, row.line + 1 + REACH);
    let groups = lines[row.line].groups.as_slice();
    let at = groups.element_offset(row.group).unwrap_or(0);
    let beside = &groups[at.saturating_sub(NEIGHBOURS)..groups.len().min(at + NEIGHBOURS)];
    let around = lines[start..row.line]
        .iter()
        .chain(&lines[row.line + 1..end])
        .flat_map(|line| line.groups.iter().take(NEIGHBOURS));
    // What opens the line and is no side any more was found to be a step number.
    let step =
        groups.first().filter(|first| !first.is_equation() && !row.sides.iter().any(|side| side.is_leading));
    let mut others = Vec::new();
    for group in beside.iter().chain(around).filter(|group| !group.is_step_number()) {
        let is_step = step.is_some_and(|step| std::ptr::eq(step, group));
        let numbers = outside_list(group, row).skip(usize::from(is_step));
        others.extend(numbers.take(NEIGHBOURS).map(|number| Other::new(number, group.terms())));
        others.extend(group.terms().iter().take(NEIGHBOURS).map(|&term| Other::new(term, &[])));
    }
    others
}
