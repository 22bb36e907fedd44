//! One table in its place in the text.

use std::ops::Range;

use super::{
    doubt::{Cause, Doubt},
    figure::Text,
    spine::Spine,
    step::Source,
};

pub struct Site<'a> {
    pub text: &'a Text<'a>,
    pub spine: &'a Spine,
    /// The table and the text around it, as far as the nearest heading or table on each side.
    pub section: Range<usize>,
    /// For each figure of the file, whether a table or the statement of a problem accounts for it.
    pub is_taken: &'a [bool],
    /// The value of the whole number 1.
    pub one: u128,
}

impl Site<'_> {
    /// The figures before the step at `index`. Past the last step, those after the table.
    pub fn gap(&self, index: usize) -> Range<usize> {
        match self.spine.steps.get(index) {
            Some(first) if index == 0 && first.source == Source::Given => 0..0,
            Some(first) if index == 0 => self.section.start..first.span.start,
            Some(step) if index == 1 && self.spine.steps[0].source == Source::Given => {
                self.section.start..step.span.start
            }
            Some(_) => self.spine.gap(index),
            None => self.spine.last().span.end..self.section.end,
        }
    }

    pub fn value(&self, at: usize) -> u128 {
        self.text.figures[at].value
    }

    pub fn doubt(&self, at: usize, cause: Cause) -> Doubt {
        Doubt::at(self.text, at, cause)
    }
}
