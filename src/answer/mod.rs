//! Lines to a student's tables. This module sees the problems, and never the key.
//!
//! It proposes the readings that arithmetic on the student's own rows supports best. It may be
//! wrong, and `check::audit` is there to catch that. Each stage states its rule at the top of its file:
//!
//! | Stage | Gives |
//! | --- | --- |
//! | `numeral`, `cue`, `lexer` | every number as a `figure`, with what stands before it |
//! | `style`, `step`, `spine`, `merges` | a table's lists, written or implied, under one style |
//! | `search`, `grid` | the tables of a file, each under the styles that arithmetic favours |
//! | `totals`, `implied`, `reading` | each row's total, and so a `Reading` |
//! | `remarks` | a `doubt`, if the words around a table may change it |

mod cue;
mod doubt;
mod figure;
mod grid;
mod implied;
mod lexer;
mod merges;
mod numeral;
mod reading;
mod remarks;
mod search;
mod setting;
mod spine;
mod step;
mod style;
mod tables;
mod totals;

pub use doubt::{Doubt, HOW_TO_WRITE};
pub use reading::{Reading, Row};
pub use setting::Setting;
pub use tables::{Answers, Table};

use std::cmp::max_by_key;

use crate::document::{Line, Place, Unread, encoding};
use numeral::Habit;

/// Reads the lines across and, unless that settles it, down. Keeps what arithmetic shows most of.
pub fn read(lines: Vec<Line>, setting: &Setting) -> Result<Answers, Unread> {
    let mut effort = 0;
    let across = read_by_each_habit(grid::unwrapped(lines), setting, &mut effort)?;
    if across.is_settled(setting) {
        return Ok(across);
    }
    let Some(turned) = grid::turned(&across.lines) else {
        return Ok(across);
    };
    let down = read_by_each_habit(turned, setting, &mut effort)?;
    Ok(max_by_key(down, across, |answers| answers.support))
}

fn read_by_each_habit(
    lines: Vec<Line>,
    setting: &Setting,
    effort: &mut usize,
) -> Result<Answers, Unread> {
    let mut best = Answers::default();
    // The plainest comes last, so that it wins a tie.
    for habit in Habit::all(&lines, setting).into_iter().rev() {
        let answers = Answers::new(&lexer::lex(&lines, setting, habit)?, effort)?;
        best = max_by_key(best, answers, |answers| answers.support);
    }
    Ok(Answers { lines, ..best })
}

/// The lists and lone numbers of a line that was typed at a prompt. `None` if it has none, or a typo.
pub fn typed(line: &str, setting: &Setting) -> Option<Vec<Vec<u128>>> {
    let mut lines = [Line {
        place: Place::Line(1),
        text: encoding::plain(line).into_owned(),
    }];
    lines[0].remove_struck();
    // One line gives no arithmetic to choose a habit by, so only a decimal comma is allowed for.
    let mut habits = Habit::all(&lines, setting).into_iter();
    let habit = habits.rfind(|&it| it != Habit::CommaGroups)?;
    let text = lexer::lex(&lines, setting, habit).ok()?;
    let binds = figure::Joint::SEMICOLON;
    let starts = (0..text.figures.len()).filter(|&at| !text.continues_run(at, binds));
    let runs: Vec<Vec<u128>> = starts
        .map(|start| text.values(text.run(start, binds)).collect())
        .collect();
    let has_typo = runs.iter().flatten().any(|&it| it >= numeral::UNREADABLE);
    (!runs.is_empty() && !has_typo).then_some(runs)
}

#[cfg(test)]
mod tests {
    use super::{
        figure::Text,
        spine::{Follower, Spine},
        step::Step,
        style::Style,
        *,
    };
    use crate::weights::{Arity, Problem};

    /// Every test here answers the problem 1 2 4 9.
    pub fn setting() -> Setting {
        Setting::new(&[&Problem::new([1, 2, 4, 9]).unwrap()], Arity::BINARY).unwrap()
    }

    pub fn lexed(text: &str) -> Text<'static> {
        let line = |text: &str| Line {
            place: Place::Line(1),
            text: text.replace('|', "\t"),
        };
        let lines: Vec<Line> = text.lines().map(line).collect();
        lexer::lex(lines.leak(), Box::leak(setting().into()), Habit::Plain).unwrap()
    }

    pub fn followed(text: &Text<'_>) -> Spine {
        let style = Style::default();
        Follower { text, style }.follow(Spine::new(Step::written(text, 0..4), None, Arity::BINARY))
    }

    pub fn totals(text: &str) -> Vec<Option<u128>> {
        let answers = read(lexed(text).lines.to_vec(), &setting()).unwrap();
        let rows = &answers.tables[0].readings.as_ref().unwrap()[0].rows;
        rows.iter().map(|row| row.total).collect()
    }
}
