//! What the words around a table say of it. The audit knows no words, so it cannot see these.
//!
//! Rule: a correction, or a number in letters that may be a cell, asks for a person.

use super::{cue::Cue, doubt::Doubt, numeral::UNREADABLE, site::Site};

impl Site<'_> {
    pub fn remark(&self) -> Option<Doubt> {
        let correction =
            "may correct what stands above it. Hand in one whole table, with each row once";
        let spelled = "has a number in letters, which may be part of the answer. Write every number in digits";
        let figures = self.spine.steps[0].span.start..self.section.end;
        let lines = self.text.line_at(figures.start)..self.text.line_at(figures.end);
        let numbered = figures.map(|at| self.text.line_at(at));
        self.line_with(Cue::CORRECTION, lines.clone(), correction)
            .or_else(|| self.line_with(Cue::SPELLED, lines, spelled))
            .or_else(|| self.line_with(Cue::SHOULD, numbered, correction))
    }

    /// The first of `lines` that has such a word.
    fn line_with(
        &self,
        cue: Cue,
        mut lines: impl Iterator<Item = usize>,
        said: &str,
    ) -> Option<Doubt> {
        let line = lines.find(|&line| self.text.cues[line].contains(cue))?;
        Some(Doubt::quoting(&self.text.lines[line], 0, said))
    }

    /// Whether the figure is put forward as the cost of the code. No cost is less than the root.
    pub fn is_claim(&self, at: usize) -> bool {
        let said = self.text.cues[self.text.spot(at).line];
        let is_called = said.intersects(Cue::CLAIM) && !said.contains(Cue::OTHER);
        is_called && (self.root..UNREADABLE).contains(&self.value(at)) && !self.text.is_term(at)
    }
}
