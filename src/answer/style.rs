//! Where lists start and end.
//!
//! Rule: brackets always hold a list together. Without them, one style holds down the whole table:
//! which joints lie inside a list, and how many other numbers run into each end of it.

use std::ops::Range;

use super::figure::{BLANK, Joint, Text};

/// A step, a pair, its sum and a total may stand before a bare list, or after it.
pub const MOST_BESIDE: usize = 5;
const MOST_JOINTS: usize = 6;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Style {
    pub binds: Joint,
    pub lead: usize,
    pub trail: usize,
}

impl Style {
    /// The styles that a table which starts at `from` could have, the plainest first.
    pub fn all(text: &Text<'_>, from: usize, weights: usize) -> impl Iterator<Item = Self> + use<> {
        let mut joints = vec![Joint::empty()];
        for figure in text.figures[from..]
            .iter()
            .take(4 * weights + 32)
            .filter(|figure| figure.group == 0)
        {
            let is_new = may_bind(figure.joint) && !joints.contains(&figure.joint);
            if is_new && joints.len() < MOST_JOINTS {
                joints.push(figure.joint);
            }
        }
        // Brackets may mark the new sum, and a cell may be left empty where a weight went.
        for more in [Joint::BRACKET, Joint::WIDE] {
            let wider: Vec<Joint> = joints.iter().map(|&joint| joint | more).collect();
            if joints.contains(&more) {
                joints.extend(
                    wider
                        .into_iter()
                        .filter(|joint| !joints.contains(joint))
                        .collect::<Vec<_>>(),
                );
            }
        }
        let ends =
            (0..=MOST_BESIDE).flat_map(|both| (0..=both).map(move |lead| (lead, both - lead)));
        ends.flat_map(move |(lead, trail)| {
            joints
                .clone()
                .into_iter()
                .map(move |binds| Self { binds, lead, trail })
        })
    }

    /// The figures that hang together, from the one at `start`.
    pub fn run(self, text: &Text<'_>, start: usize) -> Range<usize> {
        start
            ..(start + 1..)
                .find(|&at| !self.holds_on(text, at))
                .unwrap_or(start + 1)
    }

    /// Whether the figure at `at` hangs together with the one before.
    pub fn holds_on(self, text: &Text<'_>, at: usize) -> bool {
        let Some([before, figure]) = text.figures.get(at.wrapping_sub(1)..at + 1) else {
            return false;
        };
        if before.value == BLANK || figure.value == BLANK {
            false
        } else if figure.group != 0 && figure.group == before.group {
            !figure.joint.contains(Joint::PROSE)
                && !figure.joint.contains(Joint::BRACKET | Joint::DASH)
        } else {
            self.binds.contains(figure.joint)
        }
    }

    /// The part of a run that is its list. It may be empty.
    pub fn list(self, text: &Text<'_>, run: &Range<usize>) -> Range<usize> {
        if is_bracketed(text, run) {
            return run.clone();
        }
        let start = run.end.min(run.start + self.lead);
        start..start.max(run.end.saturating_sub(self.trail))
    }
}

pub fn is_bracketed(text: &Text<'_>, run: &Range<usize>) -> bool {
    let first = &text.figures[run.start];
    if run.len() == 1 {
        first.opener != 0
    } else {
        first.group != 0 && first.group == text.figures[run.end - 1].group
    }
}

pub fn may_bind(joint: Joint) -> bool {
    let after_a_name = if joint.contains(Joint::NAME) {
        Joint::empty()
    } else {
        Joint::COLON | Joint::EQUALS
    };
    !joint.intersects(after_a_name | Joint::SIGNED | Joint::TIMES | Joint::PROSE | Joint::BREAK)
}

/// The weights of a list. The working in `[(2 + 2 = 4) 5]` or `[4 (2 + 2) 5]` is no weight.
pub fn weights(text: &Text<'_>, span: &Range<usize>) -> Vec<u128> {
    let mut weights = Vec::with_capacity(span.len());
    let mut at = span.start;
    while at < span.end {
        let terms = at..(at + 1..span.end)
            .find(|&next| !text.joint(next).contains(Joint::PLUS))
            .unwrap_or(span.end);
        let is_working = terms.len() > 1
            && (terms.end < span.end && text.joint(terms.end).contains(Joint::EQUALS)
                || weights.last() == Some(&text.values(terms.clone()).sum()));
        weights.extend(text.values(terms.clone()).filter(|_| !is_working));
        at = terms.end;
    }
    weights
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::answer::lexer::tests::lexed;

    #[test]
    fn a_style_trims_bare_lists_and_leaves_brackets_whole() {
        let (text, style) = (
            lexed("1 4 5 20 4\n[9; 20] 13"),
            Style {
                lead: 1,
                trail: 1,
                ..Style::default()
            },
        );
        assert_eq!(
            [0, 5].map(|start| style.list(&text, &style.run(&text, start))),
            [1..4, 5..7]
        );
    }

    #[test]
    fn working_inside_a_list_is_no_weight() {
        assert_eq!(weights(&lexed("[(1+2=3) 3 9 (4+5)]"), &(0..7)), [3, 3, 9]);
    }
}
