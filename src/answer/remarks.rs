//! What the words around a table say of it. The audit knows no words, so it cannot see these.
//!
//! Rule: a correction, or a number in letters that may be a cell, asks for a person.

use std::ops::Range;

use super::{cue::Cue, doubt::Doubt, figure::Text};

pub const SPELLED: &str =
    "has a number in letters, which may be part of the answer. Write every number in digits";

/// The first such line of `lines`.
pub fn remark(text: &Text<'_>, mut lines: Range<usize>) -> Option<Doubt> {
    let correction =
        "may correct what stands above it. Hand in one whole table, with each row once";
    lines.find_map(|line| {
        let said = match text.cues[line] {
            cues if cues.contains(Cue::CORRECTION) => correction,
            cues if cues.contains(Cue::SHOULD) && text.figures_of(line).len() > 1 => correction,
            cues if cues.contains(Cue::SPELLED) => SPELLED,
            _ => return None,
        };
        Some(Doubt::quoting(&text.lines[line], 0, said))
    })
}
