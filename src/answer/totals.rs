//! Which figure is each row's running total.
//!
//! Rule: totals stand in one slot down the table, which is how a wrong total keeps its role. A slot
//! holds totals if arithmetic shows it; failing that, if it is called so or starts at 0.

use std::ops::Range;

use super::{
    cue::Cue,
    figure::{BLANK, Joint},
    site::Site,
    step::{Source, Step},
};

/// How far from its list a row's total is looked for, in figures.
const REACH: usize = 12;

/// For each step, the figure that is its total.
pub type Picks = Vec<Option<usize>>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    After,
    Before,
}

/// A position beside every row. To teach the reader a new one, add it here and to `slots_of`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Slot {
    /// After a word for the total.
    Named,
    /// After this word.
    Label(u32),
    Cell {
        lines: u32,
        cell: u16,
    },
    /// So many lines from the list, and so many figures from that line's near end.
    Near {
        lines: u32,
        nth: usize,
    },
    Far {
        lines: u32,
        nth: usize,
    },
}

impl Site<'_> {
    /// The results beside a row, from the nearest outwards.
    pub fn beside(&self, step: usize, side: Side) -> Vec<usize> {
        let is_result = |&at: &usize| {
            !self.text.is_term(at)
                && !self.spine.is_repeat(at)
                && self.value(at) != BLANK
                && !self.text.is_ordinal(at)
        };
        match side {
            _ if self.spine.steps[step].source == Source::Given => Vec::new(),
            Side::After => self.gap(step + 1).filter(is_result).take(REACH).collect(),
            Side::Before => self.gap(step).rev().filter(is_result).take(REACH).collect(),
        }
    }

    /// Every slot beside a row, with the figure in it.
    fn slots_of(&self, step: usize, side: Side) -> Vec<(Slot, usize)> {
        let span = &self.spine.steps[step].span;
        let (figures, mut slots) = (&self.text.figures, Vec::with_capacity(5 * REACH));
        for line in self
            .beside(step, side)
            .chunk_by(|&left, &right| figures[left].rank == figures[right].rank)
        {
            let lines = figures[line[0]].rank.abs_diff(
                figures[if side == Side::After {
                    span.end - 1
                } else {
                    span.start
                }]
                .rank,
            );
            for (nth, &at) in line.iter().enumerate() {
                let figure = &figures[at];
                slots.extend(figure.cue.contains(Cue::TOTAL).then_some((Slot::Named, at)));
                slots.extend((figure.label != 0).then_some((Slot::Label(figure.label), at)));
                slots.extend((figure.cell != 0).then_some((
                    Slot::Cell {
                        lines,
                        cell: figure.cell,
                    },
                    at,
                )));
                slots.extend([
                    (Slot::Near { lines, nth }, at),
                    (
                        Slot::Far {
                            lines,
                            nth: line.len() - 1 - nth,
                        },
                        at,
                    ),
                ]);
            }
        }
        slots
    }

    /// The slots that may hold the totals, in groups from the surest. The last has no slot at all.
    pub fn candidates(&self) -> [Vec<Picks>; 3] {
        let steps = &self.spine.steps;
        let [mut shown, mut called, mut tried]: [Vec<Picks>; 3] = Default::default();
        // A merge that stands in for a list stands elsewhere than the lists do.
        let has_lists = 2 * steps[1..]
            .iter()
            .filter(|step| step.source == Source::List)
            .count()
            >= steps.len();
        let is_usual =
            |step: usize| !has_lists || !matches!(steps[step].source, Source::Merge { .. });
        for side in [Side::After, Side::Before] {
            let rows: Vec<_> = (0..steps.len())
                .map(|step| {
                    if is_usual(step) {
                        self.slots_of(step, side)
                    } else {
                        Vec::new()
                    }
                })
                .collect();
            let mut slots: Vec<Slot> = rows
                .iter()
                .take(4)
                .flatten()
                .map(|&(slot, _)| slot)
                .collect();
            slots.sort_unstable();
            slots.dedup();
            for slot in slots {
                let picks: Picks = rows
                    .iter()
                    .map(|row| Some(row.iter().find(|found| found.0 == slot)?.1))
                    .collect();
                if tried.contains(&picks) || !self.covers(&picks) {
                    continue;
                }
                if self.is_shown(&picks) {
                    shown.push(picks.clone());
                } else if slot == Slot::Named && side == Side::After || self.is_called(&picks) {
                    called.push(picks.clone());
                }
                tried.push(picks);
            }
        }
        if shown.is_empty() && steps.iter().all(|step| step.source != Source::Blank) {
            shown = self.blocks().filter(|picks| self.is_shown(picks)).collect();
        }
        [shown, called, vec![vec![None; steps.len()]]]
    }

    /// Totals in a block of their own: evenly spaced and alike, before the table or after it.
    fn blocks(&self) -> impl Iterator<Item = Picks> + '_ {
        let count = self.spine.steps.len();
        let zones: [Range<usize>; 2] = [
            self.gap(count),
            self.section.start..self.spine.steps[0].span.start,
        ];
        zones.into_iter().flat_map(move |zone| {
            let results: Vec<usize> = zone
                .filter(|&at| !self.text.is_term(at))
                .take(4 * count + 4 * REACH)
                .collect();
            let spacings = (0..results.len().min(4 * REACH))
                .flat_map(|start| (1..=3).map(move |stride| (start, stride)));
            spacings.filter_map(move |(start, stride)| {
                let block: Vec<usize> = results[start..]
                    .iter()
                    .step_by(stride)
                    .take(count - 1)
                    .copied()
                    .collect();
                let frame = |&at: &usize| {
                    (
                        self.text.figures[at].label,
                        self.text.joint(at) - Joint::WIDE,
                    )
                };
                let is_alike = block
                    .get(2..)
                    .unwrap_or(&[])
                    .iter()
                    .all(|at| frame(at) == frame(&block[1]));
                let goes_on = results
                    .get(start + stride * (count - 1))
                    .zip(block.last())
                    .is_some_and(|(next, last)| {
                        frame(next) == frame(last) && !self.text.joint(*next).contains(Joint::BREAK)
                    });
                (!goes_on
                    && block.len() == count - 1
                    && count > 2
                    && is_alike
                    && self.value(block[0]) > 0)
                    .then(|| {
                        [None]
                            .into_iter()
                            .chain(block.into_iter().map(Some))
                            .collect()
                    })
            })
        })
    }

    fn covers(&self, picks: &Picks) -> bool {
        let is_written = |step: &usize| self.spine.steps[*step].source != Source::Blank;
        2 * picks[1..].iter().flatten().count() >= (1..picks.len()).filter(is_written).count()
    }

    fn is_shown(&self, picks: &Picks) -> bool {
        let follows = self.follows(picks);
        let adds_up = |step: usize| {
            follows[step]
                && picks[step].is_some_and(|at| {
                    !self.spine.steps[step]
                        .sums
                        .contains(&self.text.figures[at].value)
                })
        };
        self.covers(picks)
            && (1..picks.len()).any(adds_up)
            && 2 * follows.iter().filter(|&&follows| follows).count()
                >= picks[1..].iter().flatten().count()
    }

    fn is_called(&self, picks: &Picks) -> bool {
        let figures = || picks.iter().flatten().map(|&at| &self.text.figures[at]);
        let counts_up = figures()
            .zip(figures().skip(1))
            .filter(|(before, next)| before.value + self.one == next.value)
            .count();
        let is_at_zero = picks[0].is_some_and(|at| self.text.figures[at].value == 0);
        is_at_zero && 2 * counts_up < figures().count()
            || figures().all(|figure| figure.cue.contains(Cue::TOTAL))
    }

    /// Whether each step's total follows from the student's own rows.
    pub fn follows(&self, picks: &Picks) -> Vec<bool> {
        self.follow(picks.iter().map(|pick| pick.map(|at| self.value(at))))
            .collect()
    }

    pub fn follow(&self, totals: impl Iterator<Item = Option<u128>>) -> impl Iterator<Item = bool> {
        self.spine
            .steps
            .iter()
            .zip(totals)
            .scan(Running::default(), |running, (step, total)| {
                let follows = total.is_some_and(|total| running.allows(step, total));
                running.advance(step, total);
                Some(follows)
            })
    }
}

/// The total so far: as the student has it, and as their sums add up.
#[derive(Clone, Copy, Default)]
pub struct Running {
    written: u128,
    pub added: u128,
}

impl Running {
    pub fn allows(self, step: &Step, total: u128) -> bool {
        let skipped: u128 = step.skipped.iter().sum();
        step.sums.iter().any(|sum| {
            [self.written + skipped, self.added + skipped, self.written]
                .contains(&total.wrapping_sub(*sum))
        })
    }

    pub fn advance(&mut self, step: &Step, total: Option<u128>) {
        let more: u128 = step.skipped.iter().chain(step.sums.first()).sum();
        *self = Self {
            written: total.unwrap_or(self.written + more),
            added: self.added + more,
        };
    }

    pub fn written(self) -> u128 {
        self.written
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
        assert_eq!(totals(text), Ok(expected.map(Some).to_vec()));
    }
}
