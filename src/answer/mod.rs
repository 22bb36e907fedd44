//! Lines and cells to a student's tables. This module never sees the key.
//!
//! ```text
//! file     = { table | other line }
//! table    = row { row | note }              each list shorter than the one before, or the same
//! row      = { side } list { side }          a line may hold several: before → after
//! list     = "[" entry… "]"                  any brackets; it may run over several lines
//!          | entry…                          up to a word, an arrow, an equation or a cell's wall
//!          | entry WALL entry…               one to a cell, along a row or down a column
//! entry    = [tag] number [tag]              4   *4*   AF:4   (4, 'AF')
//! side     = [label] (number | equation)     a step number, the merge, the total
//! note     = a line with no list             it may hold the total of the row above or below
//! equation = number { "+" number } ["=" number]
//! ```
//!
//! The stages are `token`, `grouper` (tokens to groups of numbers), `line` (groups across cells
//! and lines), `lists` and `chain` (rows to tables), `bounds` (where a bare list starts and ends),
//! `tidy`, `totals`, and `row` and `table` (the result, with its signs of doubt).
//!
//! Where punctuation leaves a choice, it is made once for a whole table, by which reading lets
//! the student's own rows follow from one another (`shape`). What stays open is recorded as a
//! doubt, and the checker then asks for a person.

mod bounds;
mod candidates;
mod chain;
mod columns;
mod group;
mod grouper;
mod line;
mod lists;
mod row;
mod shape;
mod sides;
mod table;
mod tidy;
mod token;
mod totals;
mod vocabulary;

pub use row::{Other, Row};
pub use shape::{Clues, Shape, is_close};
pub use table::{Answers, Sketch, Table};

use crate::{
    document::{Line, STRUCK, Unread, encoding},
    weights::{Number, Problem},
};
use token::{Comma, Dialect};

pub fn read(lines: &[Line], clues: &Clues) -> Result<Answers, Unread> {
    let plain = Dialect { comma: Comma::Separates, keeps_struck: false };
    let mut best = read_as(lines, plain, clues)?;
    let has_tight_comma = || {
        lines.iter().any(|line| {
            line.text
                .as_bytes()
                .windows(3)
                .any(|three| three[1] == b',' && three[0].is_ascii_digit() && three[2].is_ascii_digit())
        })
    };
    for comma in [Comma::Groups, Comma::Decimal] {
        if clues.allows(comma) && has_tight_comma() {
            let other = read_as(lines, Dialect { comma, ..plain }, clues)?;
            let wins_tie = comma == Comma::Groups || clues.has_problem();
            if other.extent() > best.extent() || wins_tie && other.extent() == best.extent() {
                best = other;
            }
        }
    }
    // Some cross out the pair that they are about to merge, which is still part of the list.
    if best.merit().0 <= 0 && lines.iter().any(|line| line.text.contains(STRUCK)) {
        let mut other = read_as(lines, Dialect { keeps_struck: true, ..plain }, clues)?;
        other.tables.retain(|table| table.crosses_out_pairs);
        if other.merit().0 > 0 {
            best = other;
        }
    }
    Ok(best)
}

/// The groups of numbers on a line that was typed at a prompt. `None` if it has none, or a typo.
pub fn numbers(line: &str, problem: &Problem) -> Option<Vec<Vec<Number>>> {
    let comma = if problem.scale.is_whole() { Comma::Separates } else { Comma::Decimal };
    let (line, mut tokens) = (encoding::plain(line), Vec::new());
    token::split(&line, Dialect { comma, keeps_struck: false }, &mut tokens);
    let mut groups = grouper::groups(&tokens);
    groups.retain(|group| !group.items.is_empty());
    let is_clear = !groups.is_empty() && groups.iter().all(|group| group.garbled.is_none());
    is_clear
        .then(|| groups.iter().map(|group| group.items.iter().map(|item| item.number).collect()).collect())
}

fn read_as(lines: &[Line], dialect: Dialect, clues: &Clues) -> Result<Answers, Unread> {
    let across = |lines: &[Line]| read_across(lines, dialect, clues);
    match columns::turned(lines, |block| {
        across(block).map(|answers| answers.merit_by_lines(clues)).unwrap_or_default()
    }) {
        Some(turned) => across(&turned),
        None => across(lines),
    }
}

fn read_across(lines: &[Line], dialect: Dialect, clues: &Clues) -> Result<Answers, Unread> {
    let unwrapped = line::unwrap_lists(lines);
    let parsed = line::parse_all(&unwrapped, dialect, clues)?;
    let mut is_used = vec![false; parsed.len()];
    let tables = chain::drafts(&parsed, clues)
        .into_iter()
        .map(|mut draft| {
            bounds::settle(&mut draft, clues);
            draft.rows.iter().for_each(|row| is_used[row.line] = true);
            tidy::drop_step_numbers(&mut draft.rows, clues);
            tidy::fold_repeats(&mut draft.rows);
            let totals = totals::find(&mut draft);
            let holds_list = |line: usize| {
                parsed[line]
                    .groups
                    .iter()
                    .any(|group| group.items.len() > 1 && group.role != vocabulary::Role::Total)
            };
            totals
                .iter()
                .filter_map(candidates::Total::line)
                .for_each(|line| is_used[line] |= !holds_list(line));
            Table::new(draft, &totals)
        })
        .collect();
    Ok(Answers::new(tables, &parsed, &is_used))
}
