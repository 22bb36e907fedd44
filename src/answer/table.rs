//! What the reader found: tables, and what it could not place.

use std::fmt;

use super::{
    candidates::Total,
    chain::{Draft, DraftRow},
    columns::Merit,
    group::{Form, Group},
    line::Parsed,
    row::Row,
    shape::{Clues, Shape},
    vocabulary::Role,
};
use crate::{document::Place, limits};

pub struct Answers {
    pub tables: Vec<Table>,
    /// Lines that look like work and are part of no table.
    pub strays: Vec<Stray>,
    pub sketch: Option<Sketch>,
}

/// Work in a form that has no lists to mark.
#[derive(Clone, Copy)]
pub enum Sketch {
    Sums,
    Tree,
}

pub struct Stray {
    /// Its line, counted through the file.
    pub order: usize,
    pub place: Place,
    pub numbers: usize,
}

pub struct Table {
    /// Never empty, and the first has weights.
    pub rows: Vec<Row>,
    /// Rules out any mark.
    pub doubt: Option<(Place, Doubt)>,
    /// The reading is loose enough that a mistake in it may be the reader's.
    pub is_shaky: bool,
    /// No label or heading says that the numbers taken as totals are totals.
    pub totals_are_unlabelled: bool,
    /// How many rows keep the sum of the row before, and how many do not.
    pub links: (usize, usize),
    /// How many of the rows that keep the sum do so on the same line.
    links_in_line: usize,
    pub(super) crosses_out_pairs: bool,
}

#[derive(Clone, Debug)]
pub enum Doubt {
    Garbled(String),
    WhichTotal,
    TotalsEarly,
    TooLong,
}

impl fmt::Display for Doubt {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Garbled(text) => write!(out, "the list holds {text:?}, which cannot be read as a weight. Write each weight as one plain number"),
            Self::TooLong => write!(out, "the table has more than the limit of {} rows", limits::TABLE_ROWS),
            Self::WhichTotal => out.write_str("the running total cannot be told for sure. Write it as one plain number, like \"total = 9\""),
            Self::TotalsEarly => out.write_str("each total seems to stand beside the list before its merge. Write it beside the list that the merge gives"),
        }
    }
}

impl Table {
    pub(super) fn new(draft: Draft<'_>, totals: &[Total<'_>]) -> Self {
        let lines = draft.lines;
        let mut rows: Vec<Row> =
            (0..draft.rows.len()).map(|at| Row::new(&draft, at, totals, &totals[at])).collect();
        let mut doubt = draft.doubt.clone();
        if let (Some(last), Some(total)) = (draft.rows.last(), totals.get(rows.len())) {
            let result = last
                .sides
                .iter()
                .find(|side| Shape::of(side.terms.iter().copied()) == last.shape)
                .and_then(|side| side.number);
            doubt = doubt.or(result.is_none().then_some((last.line, Doubt::TotalsEarly)));
            rows.push(Row {
                list: result.into_iter().collect(),
                ..Row::new(&draft, rows.len() - 1, totals, total)
            });
        }
        let garbled =
            draft.rows.iter().filter(|row| !row.items.is_empty()).find_map(|row| {
                Some((row.line, Doubt::Garbled(row.group.garbled?.chars().take(40).collect())))
            });
        let unclear = totals.iter().find_map(|total| {
            if let Total::Unclear(line) = total { Some((*line, Doubt::WhichTotal)) } else { None }
        });
        let filled: Vec<&DraftRow<'_>> = draft.rows.iter().filter(|row| !row.shape.is_empty()).collect();
        let links = || filled.windows(2).filter(|pair| pair[0].shape.merges_into(&pair[1].shape));
        let kept = links().count();
        let is_in_line =
            |pair: &&[&DraftRow<'_>]| pair[0].line == pair[1].line && lines[pair[0].line].cells > 1;
        let struck = || draft.rows.iter().filter(|row| lines[row.line].struck > 0);
        let broken = filled.len().saturating_sub(1 + kept);
        let is_bare = filled.iter().any(|row| row.group.form == Form::Bare);
        // Where most lines hold one row, a second row on a line may be its total.
        let on_one_line = draft.rows.windows(2).skip(1).filter(|pair| pair[0].line == pair[1].line).count();
        Self {
            doubt: garbled.or(doubt).or(unclear).map(|(line, doubt)| (lines[line].place.clone(), doubt)),
            is_shaky: draft.is_shaky
                || (1..=(draft.rows.len() - 1) / 2).contains(&on_one_line)
                || is_bare && broken > kept.max(2)
                || struck().count() * 2 > rows.len() && kept * 2 < rows.len(),
            totals_are_unlabelled: !totals.iter().any(Total::is_labelled),
            links: (kept, broken),
            links_in_line: links().filter(is_in_line).count(),
            crosses_out_pairs: struck().any(|row| lines[row.line].struck < row.items.len()),
            rows,
        }
    }
}

impl Answers {
    pub(super) fn new(tables: Vec<Table>, lines: &[Parsed<'_>], is_used: &[bool]) -> Self {
        let unused = || lines.iter().enumerate().filter(|&(at, _)| !is_used[at]);
        // One lone number is a page's. Several are a column of something.
        let is_lone = |line: &Parsed<'_>| line.words == 0 && line.cells == 1 && count_numbers(line) == 1;
        let has_column = unused().filter(|(_, line)| is_lone(line)).count() > 2;
        let strays = unused()
            .filter(|(_, line)| looks_like_work(line) || has_column && is_lone(line))
            .map(|(order, line)| Stray { order, place: line.place.clone(), numbers: count_numbers(line) })
            .collect();
        let branches = unused()
            .filter(|(_, line)| {
                line.text.contains(['├', '└']) && line.text.contains(|next: char| next.is_ascii_digit())
                    || line.text.contains('/') && line.text.contains('\\')
            })
            .count();
        let sums = lines.iter().filter(|line| line.groups.iter().any(Group::is_equation)).count();
        let sketch = [(branches, Sketch::Tree), (sums, Sketch::Sums)]
            .into_iter()
            .find_map(|(count, sketch)| (count > 1).then_some(sketch));
        Self { tables, strays, sketch }
    }

    /// How many rows follow from the one before, then how many totals were found. Unlike the
    /// merit, it cannot be raised by losing a row that has a mistake.
    pub(super) fn extent(&self) -> (usize, usize) {
        (self.tables.iter().map(|table| table.links.0).sum(), self.merit().1)
    }

    /// The merit of a grid's orientation. Lists side by side speak for the other one.
    pub(super) fn merit_by_lines(&self, clues: &Clues) -> Merit {
        let (links, totals) = self.merit();
        let in_line: isize = self.tables.iter().map(|table| 2 * table.links_in_line as isize).sum();
        let is_problem = |table: &Table| clues.distance(&Shape::of(table.rows[0].list.iter().copied())) == 0;
        Merit { links: links - in_line, totals, starts_at_problem: self.tables.iter().any(is_problem) }
    }

    /// How well the rows follow from one another, then how many totals were found.
    pub(super) fn merit(&self) -> (isize, usize) {
        let links = self.tables.iter().map(|table| 2 * table.links.0 as isize - table.links.1 as isize).sum();
        (links, self.tables.iter().flat_map(|table| &table.rows).filter(|row| row.total.is_some()).count())
    }
}

fn count_numbers(line: &Parsed<'_>) -> usize {
    line.groups
        .iter()
        .map(|group| group.items.len().saturating_sub(usize::from(group.role == Role::Ordinal)))
        .sum()
}

fn looks_like_work(line: &Parsed<'_>) -> bool {
    let numbers = count_numbers(line);
    let has_list = line.groups.iter().any(|group| {
        group.is_equation()
            || group.items.len() > 1
            || matches!(group.role, Role::List | Role::Total) && !group.items.is_empty()
    });
    has_list || numbers >= 3 || numbers == 2 && line.words <= 3
}
