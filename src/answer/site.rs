//! One table in its place in the text.

use std::ops::Range;

use super::{figure::Text, spine::Spine, step::Origin};

pub struct Site<'a> {
    pub text: &'a Text<'a>,
    pub spine: &'a Spine,
    /// The table and the text around it, as far as the nearest heading or table on each side.
    pub section: Range<usize>,
}

impl Site<'_> {
    /// The figures before the step at `index`. Past the last step, those after the table.
    pub fn gap(&self, index: usize) -> Range<usize> {
        let steps = &self.spine.steps;
        let above = steps[..index]
            .last()
            .filter(|it| it.origin != Origin::Given);
        let start = above.map_or(self.section.start, |above| above.span.end);
        let below = steps.get(index);
        start..below.map_or(self.section.end, |below| below.span.start)
    }

    pub fn value(&self, at: usize) -> u128 {
        self.text.figures[at].value
    }
}
