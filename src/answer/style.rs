//! Where lists start and end.
//!
//! Rule: brackets always hold a list together. Without them, one *style* holds down the whole
//! table: which joints lie inside a list, and how many other numbers run into each end of it.

use std::{iter::repeat, ops::Range};

use super::figure::{BLANK, Joint, Text};
use crate::multiset;

/// A step, a pair, its sum and a total may stand before a bare list, or after it.
pub const MOST_BESIDE: usize = 5;
/// Joints are looked for in four lists' worth of figures, and in this many more.
const LOOKED_AHEAD: usize = 32;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Style {
    pub binds: Joint,
    pub lead: usize,
    pub trail: usize,
}

impl Style {
    /// The styles besides the default that a table at `from` could have, the plainest first.
    pub fn others(text: &Text<'_>, from: usize, weights: usize) -> impl Iterator<Item = Self> {
        let mut joints = vec![Joint::empty()];
        for figure in text.figures[from..].iter().take(4 * weights + LOOKED_AHEAD) {
            if figure.group == 0 && may_bind(figure.joint) && !joints.contains(&figure.joint) {
                joints.push(figure.joint);
            }
        }
        let ends = (0..=MOST_BESIDE).flat_map(|both| (0..=both).map(move |it| (it, both - it)));
        let pairs = ends.flat_map(move |end| joints.clone().into_iter().zip(repeat(end)));
        let style = |(binds, (lead, trail))| Self { binds, lead, trail };
        pairs.map(style).skip(1)
    }

    /// The part of a run that is its list. It may be empty.
    pub fn list(self, text: &Text<'_>, run: &Range<usize>) -> Range<usize> {
        let start = run.end.min(run.start + self.lead);
        let end = start.max(run.end.saturating_sub(self.trail));
        match text.figures[run.start].value {
            BLANK => start..start,
            _ if is_bracketed(text, run) => run.clone(),
            _ if cuts_brackets(text, &(start..end)) => start..start,
            _ => start..end,
        }
    }
}

pub fn is_bracketed(text: &Text<'_>, run: &Range<usize>) -> bool {
    match &text.figures[run.clone()] {
        [first, .., last] => first.group != 0 && first.group == last.group,
        lone => lone.iter().all(|figure| figure.opener != 0),
    }
}

/// Where a run states these ascending weights. Other numbers may run into a bare list.
pub fn stated(text: &Text<'_>, run: &Range<usize>, weights: &[u128]) -> Option<Range<usize>> {
    let spare = run.len().checked_sub(weights.len())?.min(MOST_BESIDE);
    let windows = (run.start..=run.start + spare).map(|start| start..start + weights.len());
    let mut windows = windows.filter(|window| !cuts_brackets(text, window));
    windows.find(|window| multiset::sorted(text.values(window.clone())) == weights)
}

/// Whether one of the span's ends is in the middle of a list in brackets.
fn cuts_brackets(text: &Text<'_>, span: &Range<usize>) -> bool {
    let is_inside =
        |at: usize| text.continues_run(at, Joint::empty()) && text.figures[at].group != 0;
    is_inside(span.start) || is_inside(span.end)
}

/// Whether this joint could stand between the weights of a list, as in `4; 5` or `A: 4, B: 5`.
pub fn may_bind(joint: Joint) -> bool {
    let is_bare_sign =
        joint.intersects(Joint::COLON | Joint::EQUALS) && !joint.contains(Joint::NAME);
    !is_bare_sign && !joint.intersects(Joint::PLUS | Joint::SIGNED | Joint::LABEL | Joint::BREAK)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::answer::tests::lexed;

    #[test]
    fn a_style_trims_bare_lists_and_leaves_brackets_whole() {
        let (text, mut style) = (lexed("1 4 5 20 4\n[9; 20] 13"), Style::default());
        (style.lead, style.trail) = (1, 1);
        let lists = [0, 5].map(|start| style.list(&text, &text.run(start, style.binds)));
        assert_eq!(lists, [1..4, 5..7]);
    }
}
