//! Which figure is each row's running total.
//!
//! Rule: totals stand in one slot down the table, which is how a wrong total keeps its role. A slot
//! holds totals if arithmetic shows it; failing that, if it is called so or starts at 0.

use std::collections::BTreeSet;

use super::{
    cue::Cue,
    figure::{BLANK, Figure, Text},
    spine::Spine,
    step::{Origin, Step},
};
use crate::document::Line;

/// How far from its list a row's total is looked for, in figures.
const REACH: usize = 12;
/// A slot must be used in one of this many rows at the top of the table.
const TOP_ROWS: usize = 4;
/// In a block of totals, each may come with its step's number and its sum.
const WIDEST_STRIDE: usize = 3;

/// For each step, the figure that is its total.
pub type Picks = Vec<Option<usize>>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    After,
    Before,
}

/// A position beside every row. `lines` counts from the list's first line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Slot {
    /// After this word.
    Label(u32),
    /// In this cell of a grid.
    Cell { lines: usize, cell: u16 },
    /// So many figures away from the list. A negative number counts back from the line's far end.
    Nth { lines: usize, nth: isize },
}

/// A spine in its text, where its totals are looked for.
pub struct Site<'a> {
    pub text: &'a Text<'a>,
    pub spine: &'a Spine,
}

impl Site<'_> {
    pub fn value(&self, at: usize) -> u128 {
        self.text.figures[at].value
    }

    /// The figures beside a row that could be a total, from the nearest outwards.
    pub fn beside(&self, index: usize, side: Side) -> Vec<usize> {
        let text = self.text;
        let may_be_total =
            |&at: &usize| !text.is_term(at) && !text.is_ordinal(at) && self.value(at) != BLANK;
        let [before, after] = [index, index + 1].map(|it| self.spine.gap(it).filter(may_be_total));
        match side {
            _ if self.spine.steps[index].origin == Origin::Given => Vec::new(),
            Side::Before => before.rev().take(REACH).collect(),
            Side::After => after.take(REACH).collect(),
        }
    }

    /// Every slot beside a row, with the figure in it.
    fn slots_of(&self, index: usize, side: Side) -> Vec<(Slot, usize)> {
        let (text, beside) = (self.text, self.beside(index, side));
        let mut slots = Vec::with_capacity(4 * beside.len());
        let own_line = text.line_at(self.spine.steps[index].span.start);
        for line in beside.chunk_by(|&left, &right| text.line_at(left) == text.line_at(right)) {
            let lines = text.line_at(line[0]).abs_diff(own_line);
            for (nth, &at) in (0..).zip(line) {
                let Figure { label, cell, .. } = text.figures[at];
                let from_far_end = nth - line.len() as isize;
                slots.extend((label != 0).then_some((Slot::Label(label), at)));
                slots.extend((cell != 0).then_some((Slot::Cell { lines, cell }, at)));
                slots.extend([nth, from_far_end].map(|nth| (Slot::Nth { lines, nth }, at)));
            }
        }
        slots
    }

    /// What each slot on one side of the lists holds, all the way down.
    fn columns(&self, side: Side) -> impl Iterator<Item = Picks> {
        let indexes = 0..self.spine.steps.len();
        let rows: Vec<_> = indexes.map(|index| self.slots_of(index, side)).collect();
        let slots = BTreeSet::from_iter(rows.iter().take(TOP_ROWS).flatten().map(|it| it.0));
        let pick = |row: &[(Slot, usize)], slot| Some(row.iter().find(|it| it.0 == slot)?.1);
        let column = |slot| rows.iter().map(|row| pick(row, slot)).collect();
        let columns: BTreeSet<Picks> = slots.into_iter().map(column).collect();
        columns.into_iter().filter(|it| self.may_be_totals(it))
    }

    fn may_be_totals(&self, picks: &Picks) -> bool {
        // A column that has step 1's sum beside the first row belongs to the rows below.
        let first_sum = self.spine.steps[1].sums[0];
        let is_early = picks[0].is_some_and(|at| first_sum > 0 && self.value(at) == first_sum);
        let is_number =
            |step: usize| picks[step].is_some_and(|at| self.text.written(at).parse() == Ok(step));
        let numbers_the_steps = picks.len() > 2 && (1..picks.len()).all(is_number);
        (self.covers(picks) || self.starts_at_zero(picks)) && !is_early && !numbers_the_steps
    }

    /// The totals of each slot that arithmetic shows, or else of each that is called so, or else none.
    pub fn candidates(&self) -> Vec<Picks> {
        let columns = self.columns(Side::After).chain(self.columns(Side::Before));
        let (mut found, mut others): (Vec<_>, Vec<_>) = columns.partition(|it| self.is_shown(it));
        if found.is_empty() {
            found = self.blocks().filter(|it| self.is_shown(it)).collect();
        }
        if found.is_empty() {
            // A closing sum gives every total, but not in place of a column that a header names.
            let is_named = self.has_header() && self.closing_sum().is_some();
            others.retain(|it| self.covers(it) && (is_named || self.is_called(it)));
            found = others;
        }
        if found.is_empty() {
            found.push(vec![None; self.spine.steps.len()]);
        }
        found
    }

    /// Totals in a block of their own after the table: evenly spaced, and worded alike.
    fn blocks(&self) -> impl Iterator<Item = Picks> + '_ {
        let steps = self.spine.steps.len() - 1;
        let zone = self.spine.gap(steps + 1);
        let frame = |&at: &usize| (self.text.figures[at].label, self.text.joint(at));
        let starts = zone
            .clone()
            .take(4 * REACH)
            .filter(|&at| self.value(at) > 0);
        let spacings = starts.flat_map(|start| (1..=WIDEST_STRIDE).map(move |it| (start, it)));
        spacings.filter_map(move |(start, stride)| {
            let block: Vec<usize> = (start..zone.end).step_by(stride).take(steps).collect();
            let is_alike = block.iter().skip(2).all(|at| frame(at) == frame(&block[1]));
            // A figure that runs into the block on its line is the first row's total.
            let first = start.checked_sub(stride).filter(|&at| {
                let is_on_its_line = self.text.on_line(start).contains(&at);
                at >= zone.start && is_on_its_line && block.last().map(frame) == Some(frame(&start))
            });
            let picks = [first].into_iter().chain(block.iter().copied().map(Some));
            (block.len() == steps && is_alike).then(|| picks.collect())
        })
    }

    /// Whether at least half of the written steps have a total.
    fn covers(&self, picks: &Picks) -> bool {
        2 * picks[1..].iter().flatten().count() >= self.spine.written_steps().count()
    }

    /// Whether at least half of the totals follow, and one of those is more than its step's sum.
    fn is_shown(&self, picks: &Picks) -> bool {
        let values = picks.iter().map(|pick| pick.map(|at| self.value(at)));
        let mut following = self.following(values);
        let half_follow = 2 * following.clone().count() >= picks[1..].iter().flatten().count();
        half_follow && following.any(|(step, total)| !step.sums.contains(&total))
    }

    /// Whether every figure is called a total, or they start at 0.
    fn is_called(&self, picks: &Picks) -> bool {
        let mut figures = picks.iter().flatten().map(|&at| &self.text.figures[at]);
        self.starts_at_zero(picks) || figures.all(|it| it.cue.contains(Cue::TOTAL))
    }

    /// Whether the line above the rows, or above their rule, speaks of a total.
    fn has_header(&self) -> bool {
        let above = &self.text.lines[..self.text.line_at(self.spine.steps[0].span.start)];
        let is_no_rule = |it: &Line| it.text.is_empty() || it.text.contains(char::is_alphanumeric);
        let header = above.iter().rposition(is_no_rule);
        header.is_some_and(|it| self.text.cues[it].contains(Cue::TOTAL))
    }

    fn starts_at_zero(&self, picks: &Picks) -> bool {
        picks[0].is_some_and(|at| self.value(at) == 0)
    }

    /// The steps whose totals follow from the student's own rows, with those totals.
    pub fn following(
        &self,
        totals: impl Iterator<Item = Option<u128>> + Clone,
    ) -> impl Iterator<Item = (&Step, u128)> + Clone {
        let (rows, mut running) = (self.spine.steps.iter().zip(totals), Running::default());
        rows.filter_map(move |(step, total)| {
            let following = total.filter(|&total| running.allows(step, total));
            running.advance(step, total);
            Some((step, following?))
        })
    }
}

/// The total so far: as the student has it, and as their sums add up.
#[derive(Clone, Copy, Default)]
pub struct Running {
    written: u128,
    added: u128,
}

impl Running {
    /// Whether `total` is the step's sum on top of a total so far.
    pub fn allows(self, step: &Step, total: u128) -> bool {
        let follows = |sum: &u128| [self.written + sum, self.added + sum].contains(&total);
        step.sums.iter().any(follows)
    }

    pub fn advance(&mut self, step: &Step, total: Option<u128>) {
        let more = step.sums.first().unwrap_or(&0);
        self.written = total.unwrap_or(self.written + more);
        self.added += more;
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use crate::answer::tests::totals;

    #[rstest]
    #[case::wrong_in_its_slot("[1 2 4 9] 0\n[3 4 9] 3\n[7 9] 11\n[16] 27", [0, 3, 11, 27])]
    #[case::above("0\n[1 2 4 9]\n3\n[3 4 9]\n10\n[7 9]\n26\n[16]", [0, 3, 10, 26])]
    #[case::beside_the_sum("[1 2 4 9] 0 | 0\n[3 4 9] 3 | 3\n[7 9] 7 | 10\n[16] 16 | 26", [0, 3, 10, 26])]
    #[case::never_added("[1 2 4 9] 0\n[3 4 9] 3\n[7 9] 7\n[16] 16", [0, 3, 7, 16])]
    fn totals_are_found(#[case] text: &str, #[case] expected: [u128; 4]) {
        assert_eq!(totals(text), expected.map(Some));
    }
}
