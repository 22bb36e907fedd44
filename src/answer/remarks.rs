//! What the words around a table say of it. The audit knows no words, so it cannot see these.
//!
//! Rule: a correction, or a number in letters that may be a cell, asks for a person.

use std::collections::HashSet;

use super::{Row, cue::Cue, doubt::Doubt, numeral::UNREADABLE, site::Site};

impl Site<'_> {
    pub fn remark(&self, rows: &[Row]) -> Option<Doubt> {
        let correction =
            "may correct what stands above it. Hand in one whole table, with each row once";
        let spelled = "has a number in letters, which may be part of the answer. Write every number in digits";
        let figures = self.spine.steps[0].span.start..self.section.end;
        let lines = self.text.line_at(figures.start)..self.text.line_at(figures.end);
        let numbered = figures.map(|at| self.text.line_at(at));
        self.line_with(Cue::CORRECTION, lines.clone(), correction)
            .or_else(|| self.line_with(Cue::SPELLED, lines, spelled))
            .or_else(|| self.line_with(Cue::SHOULD, numbered, correction))
            .or_else(|| self.line_with(Cue::ROW, self.new_values(rows), correction))
    }

    /// The lines below the table where a row's number leads to a value that is in no row, as in
    /// "row 3 is really 41".
    fn new_values(&self, rows: &[Row]) -> impl Iterator<Item = usize> {
        let text = self.text;
        let follows_a_row = |&at: &usize| {
            let cue = text.figures[at - 1].cue;
            let is_on_its_line = text.line_at(at - 1) == text.line_at(at);
            is_on_its_line && cue.contains(Cue::ROW) && !cue.contains(Cue::OTHER)
        };
        let below = text.on_line(self.spine.last().span.end - 1).end..self.section.end;
        let mut given: Vec<usize> = below.filter(follows_a_row).collect();
        if !given.is_empty() {
            let cells = rows
                .iter()
                .flat_map(|row| row.list.iter().chain(&row.total));
            // Every table starts from a total of 0, whether or not a row has it.
            let known: HashSet<&u128> = cells.chain([&0]).collect();
            given.retain(|&at| !known.contains(&self.value(at)));
        }
        given.into_iter().map(|at| text.line_at(at))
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
