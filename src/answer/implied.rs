//! Totals that are not written, but that the student's own work fixes.
//!
//! Rule: step 1's sum is its total. A closing sum of the steps' sums gives every total. A bare
//! closing cost gives the last one alone.

use std::ops::Range;

use super::{
    cue::Cue, figure::Joint, numeral::UNREADABLE, reading::Total, step::Origin, totals::Site,
};
use crate::multiset::sorted;

impl Site<'_> {
    /// Fills in the totals that are implied.
    pub fn imply(&self, totals: &mut [Option<Total>]) {
        let (steps, last) = (&self.spine.steps, totals.len() - 1);
        if let Some(result) = self.closing_sum() {
            totals[last].get_or_insert(Total::Written(result));
            let mut added = 0;
            for (step, total) in steps.iter().zip(&mut *totals).skip(1) {
                added += step.sums[0];
                total.get_or_insert(Total::AddedUp(added));
            }
        }
        if totals[1].is_none() {
            let has_totals = matches!(totals.get(2), Some(Some(Total::Written(_)))) && last > 2;
            totals[1] = self.first_sum(has_totals).map(Total::Borrowed);
        }
        if totals[last].is_none() && self.spine.is_finished() {
            let mut after = self.spine.gap(steps.len());
            totals[last] = after.find(|&at| self.is_claim(at)).map(Total::Borrowed);
        }
    }

    /// Whether the figure is put forward as the cost of a finished table. No cost is less than its last list.
    fn is_claim(&self, at: usize) -> bool {
        let said = self.text.cues[self.text.line_at(at)];
        let is_called = said.intersects(Cue::CLAIM) && !said.contains(Cue::OTHER);
        let least = self.spine.last().list[0];
        is_called && (least..UNREADABLE).contains(&self.value(at)) && !self.text.is_term(at)
    }

    /// The result of `4 + 5 + … = 157` after the table.
    pub fn closing_sum(&self) -> Option<usize> {
        let (text, zone) = (self.text, self.spine.gap(self.spine.steps.len()));
        let is_added = |at: usize| text.joint(at).intersects(Joint::PLUS | Joint::SIGNED);
        let starts = zone.clone().filter(|&at| !is_added(at) && is_added(at + 1));
        let mut sums = starts.filter_map(|at| Some(at..(at + 1..).find(|&end| !is_added(end))?));
        let terms = sums.find(|terms| self.are_the_sums(terms))?;
        let joint = text.joint(terms.end);
        let is_tied = joint.contains(Joint::EQUALS) || !joint.contains(Joint::BREAK);
        is_tied.then_some(terms.end)
    }

    /// Whether these terms are the steps' sums, in any order and with any zeros.
    fn are_the_sums(&self, terms: &Range<usize>) -> bool {
        let sums = self.spine.steps[1..].iter().map(|step| step.sums[0]);
        let terms = self.text.values(terms.clone());
        sorted(terms.filter(|&it| it > 0)) == sorted(sums.filter(|&it| it > 0))
    }

    /// Where step 1's sum is written: as the result of a merge, or bare beside its list. A bare one may
    /// be a step's number, so it counts only if every list has its sum beside it and none has a total.
    fn first_sum(&self, has_totals: bool) -> Option<usize> {
        let (text, steps) = (self.text, &self.spine.steps);
        // Side 0 is the gap before a list, and side 1 the gap after it.
        let beside = |index: usize, side: usize| {
            let gap = self.spine.gap(index + side);
            gap.filter(move |&at| self.value(at) == steps[index].sums[0])
        };
        let is_habit = |&side: &usize| (1..steps.len()).all(|it| beside(it, side).next().is_some());
        match (steps[1].origin, (0..2).find(is_habit)) {
            (Origin::Merge, _) => steps[1].span.clone().next_back(),
            (Origin::List, Some(side)) if !has_totals => beside(1, side).next(),
            (Origin::List, _) => beside(1, 0)
                .chain(beside(1, 1))
                .find(|&at| text.is_result(at)),
            (Origin::Blank | Origin::Given, _) => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use crate::answer::tests::totals;

    #[rstest]
    #[case::nothing("", [Some(3), None, None])]
    #[case::closing_sum("3 + 7 + 16 = 25", [Some(3), Some(10), Some(25)])]
    #[case::bare_cost("So it takes 26 bits.", [Some(3), None, Some(26)])]
    fn sums_imply_totals(#[case] closing: &str, #[case] expected: [Option<u128>; 3]) {
        assert_eq!(
            totals(&format!("1 + 2 = 3\n3 + 4 = 7\n7 + 9 = 16\n{closing}")),
            expected
        );
    }
}
