//! A table in which every number has a role.
//!
//! Rule: from the first step to the last, each figure is a weight of a list, a total, or an echo of
//! the rows beside it: an operand, a sum, an earlier total, a step's number or a count. A
//! [`Reading`] is made here alone, and only once that holds.

use std::cmp::Reverse;

use super::{
    cue::Cue,
    doubt::{Cause, Doubt},
    figure::{BLANK, Joint},
    numeral::ODD,
    site::Site,
    step::{Source, Step},
    totals::{Picks, Running, Side},
};
use crate::{document::Place, multiset::minus};

#[derive(Clone, Debug, PartialEq)]
pub struct Reading {
    rows: Vec<Row>,
}

impl Reading {
    /// From the first row that was written.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub place: Place,
    /// Empty if it was left blank.
    pub list: Vec<u128>,
    pub total: Option<u128>,
    /// Not written, but fixed by the student's own work.
    pub list_is_implied: bool,
    pub total_is_implied: bool,
}

/// A step's total, and the figure that gives it.
#[derive(Clone, Copy)]
pub struct Total {
    pub value: u128,
    pub at: usize,
    pub is_implied: bool,
}

impl Site<'_> {
    /// How many totals follow at best, and every complete reading. That is never an empty list.
    pub fn readings(&self) -> (usize, Result<Vec<Reading>, Doubt>) {
        let groups = self.candidates();
        let most = groups
            .iter()
            .flatten()
            .map(|picks| self.support(picks))
            .max()
            .unwrap_or(0);
        (
            most,
            self.check_lists().and_then(|()| self.best_readings(groups)),
        )
    }

    fn support(&self, picks: &Picks) -> usize {
        self.follows(picks)
            .into_iter()
            .filter(|&follows| follows)
            .count()
    }

    fn best_readings(&self, groups: [Vec<Picks>; 3]) -> Result<Vec<Reading>, Doubt> {
        let (mut doubt, support) = (None, |picks: &Picks| self.support(picks));
        let starts_at_zero = |picks: &Picks| {
            picks[0].is_some_and(|at| self.value(at) == 0) && self.early(picks).is_none()
        };
        let has_start = groups.iter().flatten().any(starts_at_zero);
        for mut group in groups {
            group
                .sort_by_cached_key(|picks| (Reverse(support(picks)), self.early(picks).is_some()));
            if let Some(at) = group
                .first()
                .filter(|picks| !has_start && support(picks) > 1)
                .and_then(|picks| self.early(picks))
            {
                return Err(self.doubt(at, Cause::TotalsEarly));
            }
            group.retain(|picks| self.early(picks).is_none());
            for equals in group.chunk_by(|one, other| support(one) == support(other)) {
                let read = |picks: &Picks| {
                    self.read(picks.clone())
                        .map_err(|why| _ = doubt.get_or_insert(why))
                        .ok()
                };
                let mut readings: Vec<(Reading, usize)> = equals.iter().filter_map(read).collect();
                if let Some(most) = readings.iter().map(|(_, following)| *following).max() {
                    readings.retain(|(_, following)| *following == most);
                    readings.dedup();
                    return Ok(readings.into_iter().map(|(reading, _)| reading).collect());
                }
                // Totals that arithmetic shows are not to be read as anything else.
                if let Some(doubt) = doubt
                    .take_if(|doubt| support(&equals[0]) > 1 || doubt.cause == Cause::SecondValue)
                {
                    return Err(doubt);
                }
            }
        }
        Err(doubt.unwrap_or_else(|| self.doubt(self.spine.last().span.start, Cause::NotATable)))
    }

    fn read(&self, mut picks: Picks) -> Result<(Reading, usize), Doubt> {
        self.settle_start(&mut picks)?;
        self.check_alike(&picks)?;
        self.pick_strays(&mut picks);
        self.check_related(&picks)?;
        let written = |at: usize| Total {
            value: self.value(at),
            at,
            is_implied: false,
        };
        let mut totals: Vec<Option<Total>> = picks.iter().map(|pick| pick.map(written)).collect();
        let end = self.account(&picks)?;
        self.imply(&mut totals, end)?;
        self.check_surroundings(&totals, end)?;
        let following = self
            .follow(totals.iter().map(|total| total.map(|total| total.value)))
            .filter(|&follows| follows)
            .count();
        let steps = self
            .spine
            .steps
            .iter()
            .zip(totals)
            .filter(|(step, _)| step.source != Source::Given);
        let rows = steps.map(|(step, total)| Row {
            place: self.text.line(step.span.start).place.clone(),
            list: if step.source == Source::Blank {
                Vec::new()
            } else {
                step.list.clone()
            },
            total: total.map(|total| total.value),
            list_is_implied: matches!(step.source, Source::Merge { .. }),
            total_is_implied: total.is_some_and(|total| total.is_implied),
        });
        Ok((
            Reading {
                rows: rows.collect(),
            },
            following,
        ))
    }

    /// A total that seems to be a neighbour's: it stands on that row's line, with no merge to claim it.
    fn early(&self, picks: &Picks) -> Option<usize> {
        let (steps, figures) = (&self.spine.steps, &self.text.figures);
        let is_astray = |&(index, at): &(usize, usize)| {
            let is_before = at < steps[index].span.start;
            let (gap, own) = (self.gap(index + usize::from(!is_before)), &steps[index]);
            let is_on_line = |step: &Step| {
                step.source == Source::List && figures[step.span.start].line == figures[at].line
            };
            let neighbour = steps.get(if is_before { index - 1 } else { index + 1 });
            let names_pair = || {
                minus(&steps[index - 1].ascending, &own.ascending)
                    .iter()
                    .all(|&weight| {
                        gap.clone()
                            .any(|other| other != at && self.value(other) == weight)
                    })
            };
            let names_sum = || {
                gap.clone()
                    .any(|other| other != at && own.sums.contains(&self.value(other)))
            };
            own.source == Source::List
                && !is_on_line(own)
                && neighbour.is_some_and(is_on_line)
                && !(is_before && (names_pair() || names_sum()))
        };
        let astray: Vec<_> = (1..picks.len())
            .filter_map(|index| Some((index, picks[index]?)))
            .filter(is_astray)
            .collect();
        let is_shifted = picks.len() > 2
            && picks[picks.len() - 1].is_none()
            && picks[0]
                .is_some_and(|at| steps[1].sums.contains(&self.value(at)) && self.value(at) > 0);
        let first = astray
            .first()
            .filter(|_| 2 * astray.len() + 1 >= picks[1..].iter().flatten().count().max(2))
            .map(|&(_, at)| at);
        first.or(picks[0].filter(|_| is_shifted))
    }

    /// A number beside the problem is a starting total only if it is used or stands as one.
    fn settle_start(&self, picks: &mut Picks) -> Result<(), Doubt> {
        let (figures, steps) = (&self.text.figures, &self.spine.steps);
        let Some(start) = picks[0].filter(|&at| self.value(at) != 0) else {
            return Ok(());
        };
        let next = picks.get(1).copied().flatten();
        if next.is_some_and(|next| {
            steps[1]
                .sums
                .contains(&self.value(next).wrapping_sub(self.value(start)))
        }) {
            return Ok(());
        }
        let stands = |at: usize| {
            (
                figures[at].label,
                figures[at].opener,
                figures[at].joint - Joint::WIDE - Joint::EMPTY_CELL,
            )
        };
        let is_echo = self.value(start) != steps[0].list.iter().sum::<u128>()
            && self.is_echo(start, 1, &vec![None; picks.len()]);
        if next.is_none_or(|next| stands(next) != stands(start))
            || steps[1].source != Source::List
            || is_echo
                && (figures[start].line != figures[steps[0].span.start].line
                    || steps[1].sums[0] == self.value(start))
        {
            picks[0] = None;
        } else if figures[steps[0].span.start].opener != figures[steps[1].span.start].opener
            || self.value(start) >= ODD
        {
            return Err(self.doubt(start, Cause::NoRole));
        }
        Ok(())
    }

    /// A total that does not follow is one only by its position, so it must stand as another does.
    fn check_alike(&self, picks: &Picks) -> Result<(), Doubt> {
        let (figures, follows) = (&self.text.figures, self.follows(picks));
        let is_alike = |at: usize| {
            picks
                .iter()
                .flatten()
                .any(|&other| other != at && figures[other].label == figures[at].label)
        };
        let mut wrong = (1..picks.len())
            .filter(|&index| !follows[index])
            .filter_map(|index| picks[index]);
        let odd = wrong.find(|&at| !figures[at].cue.intersects(Cue::CLAIM) && !is_alike(at));
        odd.map_or(Ok(()), |at| Err(self.doubt(at, Cause::NoRole)))
    }

    /// Totals that have nothing to do with the rows, anywhere, may be written in some other way.
    fn check_related(&self, picks: &Picks) -> Result<(), Doubt> {
        let follows = self.follows(picks);
        let is_foreign = |index: usize| {
            picks[index].is_some_and(|at| {
                !follows[index] && !self.is_echo(at, index, &vec![None; picks.len()])
            })
        };
        let foreign =
            picks[picks.len() - 1].filter(|_| picks.len() > 2 && (1..picks.len()).all(is_foreign));
        foreign.map_or(Ok(()), |at| Err(self.doubt(at, Cause::NoRole)))
    }

    /// People vary a row's wording. Outside the slot, a total is one that follows or is called one.
    fn pick_strays(&self, picks: &mut Picks) {
        let mut running = Running::default();
        for (index, step) in self.spine.steps.iter().enumerate() {
            if picks[index].is_none() && index > 0 {
                let is_free = |at: &usize| !picks.contains(&Some(*at));
                let is_own = |at: usize| {
                    self.text.figures[at].clause == self.text.figures[step.span.end - 1].clause
                };
                let is_last = index + 1 == picks.len();
                let near = [Side::After, Side::Before]
                    .map(|side| self.beside(index, side))
                    .concat();
                let near = || {
                    near.iter()
                        .copied()
                        .filter(is_free)
                        .filter(|&at| !is_last || is_own(at) || at < step.span.start)
                };
                let is_named = |at: usize| self.text.figures[at].cue.contains(Cue::TOTAL);
                let is_new =
                    |at: usize| !self.is_echo(at, index + usize::from(at >= step.span.end), picks);
                let has_pattern = picks[1..].iter().any(Option::is_some);
                picks[index] = near()
                    .find(|&at| {
                        running.allows(step, self.value(at)) && (is_named(at) || is_new(at))
                    })
                    .or_else(|| {
                        near().find(|&at| {
                            is_own(at)
                                && at >= step.span.end
                                && (is_named(at) || is_last && has_pattern && is_new(at))
                        })
                    });
            }
            running.advance(step, picks[index].map(|at| self.value(at)));
        }
    }

    /// Checks that each figure among the rows has a role, and returns where the last row ends.
    fn account(&self, picks: &Picks) -> Result<usize, Doubt> {
        let (text, steps) = (self.text, &self.spine.steps);
        let last = picks
            .iter()
            .flatten()
            .copied()
            .chain([self.spine.last().span.end - 1])
            .max()
            .unwrap_or(0);
        let end = text.clause(last).end.min(self.section.end).max(last + 1);
        let is_block = picks
            .get(1)
            .copied()
            .flatten()
            .is_some_and(|at| at >= self.spine.last().span.end && steps.len() > 2);
        for gap in 1..=steps.len() {
            let mut figures = self.gap(gap);
            match steps.get(gap) {
                // What stands between the question and the first step is no part of either.
                Some(first) if gap == 1 => {
                    figures.start = figures.start.max(text.clause(first.span.start).start)
                }
                Some(_) => {}
                None if steps.len() == 1 => continue,
                None => {
                    figures.end = if is_block {
                        text.clause(self.spine.last().span.start).end
                    } else {
                        end
                    }
                }
            }
            let closing = if gap == steps.len() {
                self.closing_sum().unwrap_or(0..0)
            } else {
                0..0
            };
            for at in figures.filter(|at| !self.spine.is_repeat(*at) && !closing.contains(at)) {
                if self.value(at) == ODD
                    && (picks.contains(&Some(at)) || gap < steps.len() || at <= last + 1)
                {
                    return Err(self.doubt(at, Cause::NotANumber));
                }
                let is_remark =
                    gap == steps.len() && at > last && text.figures[at].unit.contains(Cue::OTHER);
                if picks[gap - 1..picks.len().min(gap + 1)].contains(&Some(at))
                    || is_remark
                    || self.leads_to_total(at, picks)
                {
                    continue;
                }
                let own = &picks[gap - 1..picks.len().min(gap + 1)];
                if own
                    .iter()
                    .flatten()
                    .any(|&total| self.is_second_value(at, total, picks))
                {
                    return Err(self.doubt(at, Cause::SecondValue));
                }
                if !self.is_echo(at, gap, picks)
                    || text.joint(at).contains(Joint::TIMES) && gap < steps.len()
                {
                    return Err(self.doubt(at, Cause::NoRole));
                }
            }
        }
        Ok(end)
    }

    /// Whether the figure is part of the working that ends in a total, as in `18 + 12 = 30`.
    fn leads_to_total(&self, at: usize, picks: &Picks) -> bool {
        let goes_on = |next: usize| {
            self.text
                .joint(next)
                .intersects(Joint::PLUS | Joint::EQUALS | Joint::SIGNED)
                && self.text.figures[next].clause == self.text.figures[at].clause
        };
        self.text.is_term(at)
            && (at + 1..)
                .take_while(|&next| goes_on(next))
                .find(|&next| !self.text.is_term(next))
                .is_some_and(|result| picks.contains(&Some(result)))
    }

    /// Whether a figure next to a total is offered in its place, or runs into it in this row alone.
    fn is_second_value(&self, at: usize, total: usize, picks: &Picks) -> bool {
        let (text, later) = (self.text, at.max(total));
        if at.abs_diff(total) != 1
            || self.value(at) == self.value(total)
            || text.joint(later).contains(Joint::BREAK)
        {
            return false;
        }
        let runs_in = |total: usize| {
            let joint = text.joint(total + usize::from(at == later));
            (Joint::DASH | Joint::TIMES).contains(joint)
                && (!text.is_term(at) || joint == Joint::TIMES)
        };
        text.figures[later]
            .cue
            .intersects(Cue::HEDGE | Cue::RETHINK)
            || runs_in(total)
                && 2 * picks
                    .iter()
                    .flatten()
                    .filter(|&&total| runs_in(total))
                    .count()
                    <= picks[1..].iter().flatten().count().max(2)
    }

    /// Whether a figure in the gap before step `gap` only says again what the rows beside it hold.
    pub fn is_echo(&self, at: usize, gap: usize, picks: &Picks) -> bool {
        let (figure, steps) = (&self.text.figures[at], &self.spine.steps);
        let (value, near) = (
            figure.value,
            gap.saturating_sub(2)..steps.len().min(gap + 1),
        );
        let is_in_row = |index: usize| {
            let step = &steps[index];
            step.ascending.binary_search(&value).is_ok() && step.source != Source::Blank
                || picks[index].is_some_and(|total| self.value(total) == value)
                || [step.list.len(), index, index + 1]
                    .iter()
                    .any(|&count| count as u128 * self.one == value)
                || step.list.iter().sum::<u128>() == value && step.source != Source::Blank
        };
        let is_numbering = value.is_multiple_of(self.one)
            && value / self.one <= steps[0].list.len() as u128 + 1
            && !(figure.joint - Joint::WIDE).is_empty();
        matches!(value, 0 | BLANK)
            || is_numbering
            || near.clone().any(is_in_row)
            || steps[..near.end]
                .iter()
                .any(|step| step.source != Source::Blank && step.sums.contains(&value))
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use crate::answer::{doubt::Cause, tests::totals};

    #[rstest]
    #[case("10 (3 + 7)", Ok(Some(10)))]
    #[case("10, with 2 left", Ok(Some(10)))]
    #[case("10 or 11", Err(Cause::SecondValue))]
    #[case("10 or 9", Err(Cause::SecondValue))]
    #[case("10, see room 314", Err(Cause::NoRole))]
    #[case("1O", Err(Cause::NotANumber))]
    fn every_number_on_a_row_has_a_role(
        #[case] total: &str,
        #[case] expected: Result<Option<u128>, Cause>,
    ) {
        let read = totals(&format!("[1 2 4 9] 0\n[3 4 9] 3\n[7 9] {total}\n[16] 26"));
        assert_eq!(read.map(|totals| totals[2]), expected);
    }
}
