//! A file as a sequence of figures.
//!
//! Rule: nothing is dropped. Every number is a figure with its place, what stands between two
//! figures is their joint, and the text itself stays at hand.

use std::ops::Range;

use super::{
    cue::Cue,
    numeral::{Dialect, ODD},
};
use crate::{document::Line, limits, multiset};

bitflags::bitflags! {
    /// What stands between a figure and the one before it. A space, a comma and emphasis are nothing.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
    pub struct Joint: u16 {
        /// Several spaces and nothing else.
        const WIDE = 1;
        const SEMICOLON = 1 << 1;
        /// A dash, a slash or dots.
        const DASH = 1 << 2;
        const WALL = 1 << 3;
        const EMPTY_CELL = 1 << 4;
        const BRACKET = 1 << 5;
        /// What may be a symbol's name.
        const NAME = 1 << 6;
        const PLUS = 1 << 7;
        const COLON = 1 << 8;
        const EQUALS = 1 << 9;
        /// A plus that belongs to this figure alone: `+4`.
        const SIGNED = 1 << 10;
        const ARROW = 1 << 11;
        const TIMES = 1 << 12;
        /// A label, or several words.
        const PROSE = 1 << 13;
        /// The end of a line or a sentence.
        const BREAK = 1 << 14;
    }
}

/// The value of brackets that were left empty.
pub const BLANK: u128 = ODD + 1;

#[derive(Clone, Copy, Debug, Default)]
pub struct Figure {
    pub value: u128,
    pub line: u32,
    /// Its bytes in the line.
    pub start: u32,
    pub end: u32,
    /// Its line, counting only those that hold a figure.
    pub rank: u32,
    /// Its sentence. None runs on past a line's end.
    pub clause: u32,
    /// The innermost brackets that hold it and another figure, or 0.
    pub group: u32,
    /// A hash of the last word before it, or 0.
    pub label: u32,
    pub cell: u16,
    pub joint: Joint,
    /// Of the words since the figure before, or of its column's heading.
    pub cue: Cue,
    /// Of the word right after it.
    pub unit: Cue,
    /// The first bracket that opens in its joint, or 0.
    pub opener: u8,
}

/// A sentence, or as much of it as is on one line.
pub struct Clause {
    /// Of all its words.
    pub cue: Cue,
    pub line: u32,
}

pub struct Text<'a> {
    pub lines: &'a [Line],
    pub figures: Vec<Figure>,
    pub clauses: Vec<Clause>,
    /// Where each "Question 2" or the like stands: the first figure from it on.
    pub headings: Vec<usize>,
    /// For each figure, whether it is one of a problem's weights, all written in a row.
    pub is_stated: Vec<bool>,
    pub dialect: Dialect,
}

impl Text<'_> {
    pub fn values(&self, span: Range<usize>) -> impl Iterator<Item = u128> + '_ {
        self.figures[span].iter().map(|figure| figure.value)
    }

    /// What stands before the figure at `at`. The end of the file is a break.
    pub fn joint(&self, at: usize) -> Joint {
        self.figures
            .get(at)
            .map_or(Joint::BREAK, |figure| figure.joint)
    }

    /// Whether the figure is added to or multiplied by a neighbour, and so is no result.
    pub fn is_term(&self, at: usize) -> bool {
        let after = self.joint(at + 1);
        self.joint(at).intersects(Joint::PLUS | Joint::TIMES)
            || after.intersects(Joint::PLUS | Joint::TIMES) && !after.contains(Joint::BREAK)
    }

    /// Whether the figure is what a sum comes to.
    pub fn is_result(&self, at: usize) -> bool {
        at > 0
            && self.joint(at).contains(Joint::EQUALS)
            && !self.joint(at).contains(Joint::PROSE)
            && self.is_term(at - 1)
    }

    /// Whether the figure is a 0 that is not the start of some working.
    pub fn is_zero(&self, at: usize) -> bool {
        let goes_on = self.joint(at + 1).contains(Joint::ARROW)
            && self.figures[at + 1].opener == 0
            && !self.joint(at + 1).contains(Joint::BREAK);
        self.figures.get(at).is_some_and(|figure| figure.value == 0)
            && !self.is_term(at)
            && !goes_on
    }

    /// Whether the figure is that of "Step 3" or "Question 2".
    pub fn is_ordinal(&self, at: usize) -> bool {
        let Figure { joint, cue, .. } = self.figures[at];
        cue.intersects(Cue::HEADING | Cue::ROW)
            && !cue.intersects(Cue::CLAIM | Cue::GIVES)
            && !joint.intersects(Joint::COLON | Joint::EQUALS | Joint::ARROW | Joint::WALL)
    }

    /// The cues of the figure's whole sentence.
    pub fn said(&self, at: usize) -> Cue {
        self.clauses[self.figures[at].clause as usize].cue
    }

    pub fn line(&self, at: usize) -> &Line {
        &self.lines[self.figures[at].line as usize]
    }

    pub fn written(&self, at: usize) -> &str {
        &self.line(at).text[self.figures[at].start as usize..self.figures[at].end as usize]
    }

    /// Marks each stretch of figures that holds just these ascending weights.
    pub fn mark(&self, weights: &[u128], marks: &mut [bool]) {
        let (sum, mut window) = (weights.iter().sum::<u128>(), 0);
        let mut tries = 0;
        for end in 0..self.figures.len() {
            let start = (end + 1).saturating_sub(weights.len());
            window += self.figures[end].value;
            window -= start
                .checked_sub(1)
                .map_or(0, |gone| self.figures[gone].value);
            if window == sum && !marks[start] && tries < limits::ITEMS {
                tries += weights.len();
                let is_them = multiset::sorted(self.values(start..end + 1)) == weights;
                marks[start..=end]
                    .iter_mut()
                    .for_each(|mark| *mark |= is_them);
            }
        }
    }

    /// The first heading at or after `from`, or the end.
    pub fn next_heading(&self, from: usize) -> usize {
        let next = self.headings.partition_point(|&heading| heading < from);
        self.headings
            .get(next)
            .copied()
            .unwrap_or(self.figures.len())
    }

    /// Where the figure's sentence starts and ends.
    pub fn clause(&self, at: usize) -> Range<usize> {
        let clause = self.figures[at].clause;
        self.figures
            .partition_point(|figure| figure.clause < clause)
            ..self
                .figures
                .partition_point(|figure| figure.clause <= clause)
    }
}
