//! A file as a sequence of figures. A *figure* is a number with its place and its surroundings.
//!
//! Rule: nothing is dropped. Every number is a figure, what stands between two figures is their
//! *joint*, and the text itself stays at hand.

use std::ops::Range;

use super::{cue::Cue, numeral::UNREADABLE, setting::Setting};
use crate::document::{Line, Spot};

bitflags::bitflags! {
    /// What stands between a figure and the one before it. Spaces, commas and emphasis are nothing.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
    pub struct Joint: u16 {
        const SEMICOLON = 1;
        /// A dash, a slash or dots.
        const DASH = 1 << 1;
        /// The edge of a table's cell.
        const WALL = 1 << 2;
        const EMPTY_CELL = 1 << 3;
        const BRACKET = 1 << 4;
        /// A word that may be a symbol's name.
        const NAME = 1 << 5;
        /// A word such as "total", which is no symbol's name.
        const LABEL = 1 << 6;
        const PLUS = 1 << 7;
        /// A plus that belongs to this figure alone: `+4`.
        const SIGNED = 1 << 8;
        const COLON = 1 << 9;
        const EQUALS = 1 << 10;
        const ARROW = 1 << 11;
        /// The end of a line.
        const BREAK = 1 << 12;
    }
}

/// The value of a blank: underscores, or brackets that were left empty.
pub const BLANK: u128 = UNREADABLE + 1;

#[derive(Clone, Copy, Debug, Default)]
pub struct Figure {
    pub value: u128,
    pub start: Spot,
    /// The byte of its line at which it ends.
    pub end: usize,
    /// The innermost brackets that hold it as one of a list, or 0.
    pub group: u32,
    /// A hash of the last word before it, or 0.
    pub label: u32,
    pub cell: u16,
    pub joint: Joint,
    /// Of the words since the figure before.
    pub cue: Cue,
    /// The first bracket that opens in its joint, or 0.
    pub opener: u8,
}

pub struct Text<'a> {
    pub lines: &'a [Line],
    pub setting: &'a Setting,
    /// Of all the words of each line.
    pub cues: Vec<Cue>,
    pub figures: Vec<Figure>,
    /// Where each "Question 2" or the like stands: the first figure from it on.
    pub headings: Vec<usize>,
}

impl Text<'_> {
    pub fn values(&self, span: Range<usize>) -> impl Iterator<Item = u128> + '_ {
        self.figures[span].iter().map(|figure| figure.value)
    }

    /// What stands before the figure at `at`. The end of the file is a break.
    pub fn joint(&self, at: usize) -> Joint {
        self.figures.get(at).map_or(Joint::BREAK, |it| it.joint)
    }

    /// Whether the figure is added to a neighbour, and so is no result.
    pub fn is_term(&self, at: usize) -> bool {
        (self.joint(at) | self.joint(at + 1)).contains(Joint::PLUS)
    }

    /// Whether the figure is what a sum comes to.
    pub fn is_result(&self, at: usize) -> bool {
        self.joint(at).contains(Joint::EQUALS) && self.is_term(at.saturating_sub(1))
    }

    /// Whether the figure is a 0, and not that of `Step 0`, `0 + 4` or `0 -> 4`.
    pub fn is_zero(&self, at: usize) -> bool {
        let goes_on = self.is_term(at) || self.joint(at + 1) == Joint::ARROW;
        self.figures.get(at).is_some_and(|it| it.value == 0) && !goes_on && !self.is_ordinal(at)
    }

    /// Whether the figure is that of "Step 3" or "Question 2".
    pub fn is_ordinal(&self, at: usize) -> bool {
        let cue = self.figures[at].cue;
        cue.intersects(Cue::NUMBERING) && !cue.intersects(Cue::CLAIM | Cue::MERGE)
    }

    /// The figures that hang together from the one at `start`, by brackets or by joints that `binds` has.
    pub fn run(&self, start: usize, binds: Joint) -> Range<usize> {
        let more = (start + 1..).take_while(|&at| self.continues_run(at, binds));
        start..start + 1 + more.count()
    }

    /// Whether the figure at `at` hangs together with the one before.
    pub fn continues_run(&self, at: usize, binds: Joint) -> bool {
        let Some([before, figure]) = self.figures.get(at.wrapping_sub(1)..at + 1) else {
            return false;
        };
        let share_brackets = figure.group != 0 && figure.group == before.group;
        let has_blank = [before.value, figure.value].contains(&BLANK);
        !has_blank && (share_brackets || binds.contains(figure.joint))
    }

    pub fn line(&self, at: usize) -> &Line {
        &self.lines[self.line_at(at)]
    }

    /// The index of the figure's line. Past the last figure, that is the end of the file.
    pub fn line_at(&self, at: usize) -> usize {
        let figure = self.figures.get(at);
        figure.map_or(self.lines.len(), |it| it.start.line)
    }

    /// All the figures of this figure's line.
    pub fn on_line(&self, at: usize) -> Range<usize> {
        self.figures_of(self.line_at(at))
    }

    pub fn figures_of(&self, line: usize) -> Range<usize> {
        let before = |line| self.figures.partition_point(|it| it.start.line < line);
        before(line)..before(line + 1)
    }

    /// From the start of the first of these figures to the end of the last.
    pub fn spots(&self, span: Range<usize>) -> Range<Spot> {
        let (line, byte) = (self.line_at(span.end - 1), self.figures[span.end - 1].end);
        self.figures[span.start].start..Spot { line, byte }
    }

    pub fn written(&self, at: usize) -> &str {
        &self.line(at).text[self.figures[at].start.byte..self.figures[at].end]
    }

    /// The first heading at or after `from`, or the end.
    pub fn next_heading(&self, from: usize) -> usize {
        let next = self.headings.partition_point(|&heading| heading < from);
        *self.headings.get(next).unwrap_or(&self.figures.len())
    }
}
