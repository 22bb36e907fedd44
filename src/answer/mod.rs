//! Lines to a student's tables. This module sees the problems, and never the key.
//!
//! A score has to be earned by the reading. Each stage states its rule at the top of its file:
//!
//! | Stage | Gives |
//! | --- | --- |
//! | `numeral`, `spelled`, `cue`, `lexer` | every number as a `figure`, with what stands before it |
//! | `style`, `step`, `spine`, `merges` | a table's lists, written or implied, under one style |
//! | `search`, `grid` | the tables of a file, each under the styles that arithmetic favours |
//! | `lists`, `totals`, `implied` | what each cell holds |
//! | `surroundings` | a `doubt`, if the rest of the file may change a cell |
//! | `reading` | a `Reading`, in which every number has a role |

mod cue;
mod doubt;
mod figure;
mod grid;
mod implied;
mod lexer;
mod lists;
mod merges;
mod numeral;
mod reading;
mod search;
mod setting;
mod site;
mod spelled;
mod spine;
mod step;
mod style;
mod surroundings;
mod tables;
mod totals;

pub use doubt::{Doubt, HOW_TO_WRITE};
pub use reading::Row;
pub use setting::Setting;
pub use step::merged;
pub use tables::{Answers, Table};

use crate::document::{Line, Place, Unread, encoding};
use style::Style;

/// Reads the file in each dialect and each direction, and keeps the one that arithmetic shows most of.
pub fn read(lines: &[Line], setting: &Setting) -> Result<Answers, Unread> {
    let (mut best, mut effort): (Option<Answers>, _) = (None, 0);
    let unwrapped = grid::unwrapped(lines);
    let lines = unwrapped.as_deref().unwrap_or(lines);
    for is_turned in [false, true] {
        let is_settled = best.as_ref().is_some_and(|best| best.is_settled(setting));
        let is_lost = best
            .as_ref()
            .is_some_and(|best| best.tables.iter().all(|table| table.readings.is_err()));
        let walled = is_lost.then(|| grid::walled(lines)).flatten();
        let turned = if is_turned && !is_settled {
            grid::turned(walled.as_deref().unwrap_or(lines))
        } else {
            None
        };
        let Some(lines) = turned.as_deref().or((!is_turned).then_some(lines)) else {
            break;
        };
        for dialect in setting.dialects(lines) {
            let answers = Answers::new(
                &lexer::lex(
                    lines,
                    dialect,
                    setting.problems.iter().map(|problem| &problem.weights[..]),
                )?,
                setting,
                &mut effort,
            )?;
            if best
                .as_ref()
                .is_none_or(|best| answers.support > best.support)
            {
                best = Some(answers);
            }
        }
    }
    Ok(best.unwrap_or_default())
}

/// The lists and lone numbers of a line that was typed at a prompt. `None` if it has none, or a typo.
pub fn typed(line: &str, setting: &Setting) -> Option<Vec<Vec<u128>>> {
    let lines = [Line {
        place: Place::Line(1),
        text: encoding::plain(line).into_owned(),
    }];
    let dialect = setting.dialects(&lines).into_iter().rfind(|dialect| {
        !dialect.percent_is_left_out
            && !dialect.is_spelled
            && !dialect.dot_groups
            && dialect.comma != crate::weights::Comma::Thousands
    })?;
    let text = lexer::lex(&lines, dialect, [].into_iter()).ok()?;
    let style = Style {
        binds: figure::Joint::WIDE | figure::Joint::SEMICOLON,
        ..Style::default()
    };
    let starts = (0..text.figures.len()).filter(|&at| !style.holds_on(&text, at));
    let runs: Vec<Vec<u128>> = starts
        .map(|start| text.values(style.run(&text, start)).collect())
        .collect();
    (!runs.is_empty() && runs.iter().flatten().all(|&value| value < numeral::ODD)).then_some(runs)
}

#[cfg(test)]
mod tests {
    use super::{doubt::Cause, *};
    use crate::weights::{Arity, Problem};

    /// The totals that are read from an answer to the problem 1 2 4 9.
    pub fn totals(text: &str) -> Result<Vec<Option<u128>>, Cause> {
        let setting = Setting::new([&Problem::new([1, 2, 4, 9]).unwrap()], Arity::BINARY).unwrap();
        let answers = read(
            lexer::tests::lexed(&text.replace('|', "\t")).lines,
            &setting,
        )
        .unwrap();
        let readings = answers.tables[0]
            .readings
            .clone()
            .map_err(|doubt| doubt.cause)?;
        Ok(readings[0].rows().iter().map(|row| row.total).collect())
    }
}
