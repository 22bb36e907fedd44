//! Why something has no reading, in words for the student.

use super::figure::Text;
use crate::document::{COVERED, Line, Place, WALL};

/// A line is quoted up to this many characters.
const LONGEST_QUOTE: usize = 70;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    NotANumber,
    NoRole,
    SecondValue,
    Sign,
    UnclearList,
    Corrects,
    Contradicts,
    MayFillBlank,
    MayBeWeight,
    UnreadTotal,
    TotalsEarly,
    Covered,
    NotATable,
    Tree,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Doubt {
    pub place: Place,
    pub why: String,
    pub cause: Cause,
}

impl Doubt {
    /// About the figure at `at`.
    pub fn at(text: &Text<'_>, at: usize, cause: Cause) -> Self {
        Self::new(
            text.line(at),
            text.figures[at].end as usize,
            text.written(at),
            cause,
        )
    }

    /// About `number`, which ends at byte `end` of the line.
    pub fn new(line: &Line, end: usize, number: &str, cause: Cause) -> Self {
        let from = line
            .text
            .floor_char_boundary(end.saturating_sub(LONGEST_QUOTE));
        let words: Vec<&str> = line.text[from..]
            .trim()
            .split(WALL)
            .take(LONGEST_QUOTE)
            .map(str::trim)
            .collect();
        let quote: String = words
            .join(" | ")
            .replace(COVERED, "")
            .chars()
            .take(LONGEST_QUOTE)
            .collect();
        let number: String = number.chars().take(LONGEST_QUOTE).collect();
        let what = match cause {
            Cause::NotANumber => format!(
                "\"{number}\" in \"{quote}\" cannot be read as a number. Write every number as the question does"
            ),
            Cause::NoRole => format!(
                "the {number} in \"{quote}\" could not be placed: it is no weight, sum or total of the rows beside it. Keep remarks out of the table"
            ),
            Cause::SecondValue => {
                format!(
                    "\"{quote}\" seems to give two values for the running total. Write one plain number"
                )
            }
            Cause::Sign => format!(
                "the list in \"{quote}\" holds something besides weights. Write each weight as one plain number"
            ),
            Cause::UnclearList => format!(
                "\"{quote}\" could not be matched to a step. Write one row for each merge, with its weights and nothing else in the list"
            ),
            Cause::Corrects => format!(
                "\"{quote}\" may correct what stands above it. Hand in one whole table, with each row once"
            ),
            Cause::Contradicts => format!(
                "\"{quote}\" gives {number} as the cost, but the table ends otherwise. Make the two agree"
            ),
            Cause::MayFillBlank => format!(
                "the table has blanks, and \"{quote}\" may fill one but could not be read as part of it. Write each list and total in its row"
            ),
            Cause::MayBeWeight => format!(
                "a list is short of a weight, and the {number} in \"{quote}\" may be it. Write all of a row's weights together, apart from its total"
            ),
            Cause::UnreadTotal => {
                format!(
                    "the running total in \"{quote}\" could not be read. Write it as one plain number"
                )
            }
            Cause::TotalsEarly => format!(
                "in \"{quote}\" and the rows like it, the total seems to stand beside the list before its merge. Write it beside the list that the merge gives"
            ),
            Cause::Covered => format!(
                "ink, a cover or an annotation lies over \"{quote}\", and may change it. Type the table as it should stand, with nothing on top"
            ),
            Cause::NotATable => {
                format!("\"{quote}\" could not be read as part of a step table. {HOW_TO_WRITE}")
            }
            Cause::Tree => format!(
                "it shows a drawn tree or a code table, but the exercise asks for the steps. {HOW_TO_WRITE}"
            ),
        };
        Self {
            place: line.place.clone(),
            why: what,
            cause,
        }
    }
}

pub const HOW_TO_WRITE: &str = "Write each step on a line of its own, with the list in brackets and then the running total, like \"[a b c] total = t\"";
