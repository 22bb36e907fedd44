//! What the words around a table say of it. The audit knows no words, so it cannot see these.
//!
//! Rule: a correction, or a number in letters that may be a cell, asks for a person.

use super::{cue::Cue, doubt::Doubt, numeral::UNREADABLE, site::Site};

pub const SPELLED: &str =
    "has a number in letters, which may be part of the answer. Write every number in digits";

impl Site<'_> {
    pub fn remark(&self) -> Option<Doubt> {
        let correction =
            "may correct what stands above it. Hand in one whole table, with each row once";
        let (text, start) = (self.text, self.spine.steps[0].span.start);
        let mut lines = text.line_at(start)..text.line_at(self.section.end);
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

    /// Whether the figure is put forward as the cost of a finished table. No cost is less than its last list.
    pub fn is_claim(&self, at: usize) -> bool {
        let said = self.text.cues[self.text.line_at(at)];
        let is_called = said.intersects(Cue::CLAIM) && !said.contains(Cue::OTHER);
        let least = self.spine.last().list[0];
        is_called && (least..UNREADABLE).contains(&self.value(at)) && !self.text.is_term(at)
    }
}
