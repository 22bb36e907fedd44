//! Totals that are not written, but that the student's own work fixes.
//!
//! Rule: step 1's sum is its total. A closing sum of the steps' sums gives every total. A bare
//! closing cost gives the last one alone.

use std::ops::Range;

use super::{
    cue::Cue,
    doubt::{Cause, Doubt},
    figure::Joint,
    reading::Total,
    site::Site,
    step::Source,
    surroundings::is_numbering,
    totals::Running,
};

impl Site<'_> {
    /// Fills in the totals that are implied. The last row ends at the figure `end`.
    pub fn imply(&self, totals: &mut [Option<Total>], end: usize) -> Result<(), Doubt> {
        let (steps, last) = (&self.spine.steps, totals.len() - 1);
        if let Some(closing) = self.closing_sum() {
            let at = closing
                .clone()
                .find(|&at| !self.text.is_term(at))
                .unwrap_or(closing.start);
            if totals[last].is_some_and(|total| total.value != self.value(at)) {
                return Err(self.doubt(at, Cause::Contradicts));
            }
            totals[last].get_or_insert(Total {
                value: self.value(at),
                at,
                is_implied: false,
            });
            let mut running = Running::default();
            for (step, total) in steps.iter().zip(&mut *totals).skip(1) {
                running.advance(step, None);
                total.get_or_insert(Total {
                    value: running.added,
                    at,
                    is_implied: true,
                });
            }
        }
        if last > 0 && totals[1].is_none() && steps[1].skipped.is_empty() {
            totals[1] = self.first_sum().map(|at| Total {
                value: self.value(at),
                at,
                is_implied: true,
            });
        }
        if totals[last].is_none()
            && last > 0
            && self.spine.is_finished()
            && steps[last].source != Source::Blank
        {
            totals[last] = self.closing_cost(totals, end).map(|at| Total {
                value: self.value(at),
                at,
                is_implied: true,
            });
        }
        Ok(())
    }

    /// The figures of `4 + 5 + … = 157` or `157 = 4 + 5 + …` after a finished table.
    pub fn closing_sum(&self) -> Option<Range<usize>> {
        let (text, steps) = (self.text, &self.spine.steps[1..]);
        let is_whole = self.spine.is_finished()
            && steps
                .iter()
                .all(|step| step.skipped.is_empty() && step.source != Source::Blank);
        let is_added = |at: usize| text.joint(at).intersects(Joint::PLUS | Joint::SIGNED);
        let zone = self.gap(steps.len() + 1);
        zone.clone()
            .filter(|&at| is_whole && !is_added(at) && is_added(at + 1))
            .find_map(|start| {
                let terms = start..(start + 1..).find(|&at| !is_added(at))?;
                let mut left: Vec<u128> = text.values(terms.clone()).collect();
                for step in steps {
                    left.swap_remove(
                        step.sums
                            .iter()
                            .find_map(|sum| left.iter().position(|term| term == sum))?,
                    );
                }
                // Partial sums may lead on to the result.
                let result = (terms.end..zone.end)
                    .find(|&at| !text.is_term(at))
                    .filter(|&at| {
                        text.figures[at].rank <= text.figures[at - 1].rank + 1
                            && (!text.joint(at).contains(Joint::BREAK)
                                || text.joint(at).contains(Joint::EQUALS))
                    });
                let precedes = start > zone.start
                    && !text.joint(start).intersects(Joint::BREAK | Joint::PROSE);
                let span = result
                    .map(|result| start..result + 1)
                    .or(precedes.then(|| start - 1..terms.end))?;
                left.iter().all(|&term| term == 0).then_some(span)
            })
    }

    /// Where step 1's sum is written. A step's number may equal it, so the other steps must show theirs.
    fn first_sum(&self) -> Option<usize> {
        let (text, steps) = (self.text, &self.spine.steps);
        let shown = |index: usize| {
            let step = &steps[index];
            let is_sum = |&at: &usize| {
                let is_in_pair = text.figures[at].cue.contains(Cue::MERGE)
                    && text.joint(at + 1).is_empty()
                    || text.figures[at].group != 0 && text.joint(at).is_empty();
                self.value(at) == step.sums[0]
                    && !text.is_term(at)
                    && !is_in_pair
                    && !self.spine.is_repeat(at)
                    && text.figures[at]
                        .rank
                        .abs_diff(text.figures[step.span.start].rank)
                        <= 3
            };
            match step.source {
                Source::Merge { shows_sum: true } => step.span.clone().find(is_sum),
                Source::Blank => None,
                _ => self.gap(index).chain(self.gap(index + 1)).find(is_sum),
            }
        };
        let is_result =
            |at: usize| text.is_result(at) || matches!(steps[1].source, Source::Merge { .. });
        let count = (1..steps.len()).filter_map(shown).count();
        shown(1).filter(|&at| {
            is_result(at)
                || steps.len() == 2 && !is_numbering(text, at)
                || count > 1
                    && count + 2 >= steps.len()
                    && (steps.len() - 2..steps.len()).any(|late| late > 1 && shown(late).is_some())
        })
    }

    /// The first number after the table that follows as its last total, or else that is called the cost.
    fn closing_cost(&self, totals: &[Option<Total>], end: usize) -> Option<usize> {
        let mut running = Running::default();
        for (step, total) in self.spine.steps.iter().zip(totals).take(totals.len() - 1) {
            running.advance(step, total.map(|total| total.value));
        }
        let zone = || {
            (end..self.section.end)
                .filter(|&at| !self.text.is_term(at) && !self.text.said(at).contains(Cue::HEARSAY))
        };
        let follows = |&at: &usize| running.allows(self.spine.last(), self.value(at));
        zone()
            .find(follows)
            .or_else(|| zone().find(|&at| self.is_claim(at)))
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use crate::answer::tests::totals;

    #[rstest]
    #[case::nothing("", [Some(3), None, None])]
    #[case::closing_sum("3 + 7 + 16 = 25", [Some(3), Some(10), Some(25)])]
    #[case::result_first("cost 26 = 16 + 7 + 3", [Some(3), Some(10), Some(26)])]
    #[case::bare_cost("So it takes 26.", [Some(3), None, Some(26)])]
    fn sums_imply_totals(#[case] closing: &str, #[case] expected: [Option<u128>; 3]) {
        assert_eq!(
            totals(&format!("1 + 2 = 3\n3 + 4 = 7\n7 + 9 = 16\n{closing}")),
            Ok(expected.to_vec())
        );
    }
}
