//! What the rest of the file does to a reading.
//!
//! Rule: a correction, or a final answer that contradicts the table, asks for a person. A cell is
//! blank, or short of a weight, only if no unexplained number would make it follow.

use std::ops::Range;

use super::{
    cue::Cue,
    doubt::{Cause, Doubt},
    figure::{BLANK, Clause, Joint, Text},
    numeral::ODD,
    reading::Total,
    site::Site,
    step::{Link, Source, merged},
    style::{self, Style},
    totals::{Picks, Running},
};
use crate::multiset::{self, minus};

/// A cell that has no value, and the values that would fill it.
struct Blank {
    /// The gaps beside it.
    gaps: Range<usize>,
    due: Vec<u128>,
    is_total: bool,
}

impl Site<'_> {
    /// The last row ends at the figure `end`.
    pub fn check_surroundings(&self, totals: &[Option<Total>], end: usize) -> Result<(), Doubt> {
        self.check_words(end)?;
        self.check_remarks(totals, end)?;
        self.check_no_unread_table(end)?;
        self.check_short_lists(end)?;
        self.check_blanks(totals, end)
    }

    /// The figures outside every table, before this one's first step or after its end.
    fn loose(&self, end: usize) -> impl Iterator<Item = usize> + Clone + '_ {
        let first = &self.spine.steps[0].span;
        let start = self
            .spine
            .steps
            .get(1)
            .map_or(first.end, |step| self.text.clause(step.span.start).start);
        let before = (0..start).filter(move |&at| !self.is_taken[at] || at >= first.end);
        before
            .chain((end..self.text.figures.len()).filter(|&at| {
                !self.is_taken[at] || at < self.section.end && !self.text.is_stated[at]
            }))
            .filter(|&at| self.value(at) != BLANK)
    }

    /// The figure's clause, or as much of a very long one as can bear on it.
    fn sentence(&self, at: usize) -> Range<usize> {
        let clause = self.text.clause(at);
        clause.start.max(at.saturating_sub(16))..clause.end.min(at + 16)
    }

    /// Whether the figure is put forward as the cost of the code.
    pub fn is_claim(&self, at: usize) -> bool {
        let (text, figure) = (self.text, &self.text.figures[at]);
        let so_far: Cue = text.figures[self.sentence(at).start..=at]
            .iter()
            .map(|figure| figure.cue)
            .collect();
        let is_hearsay =
            so_far.contains(Cue::HEARSAY) || text.said(at).contains(Cue::HEARSAY | Cue::SHOULD);
        let is_large = 2 * figure.value >= self.spine.steps[0].list.iter().sum::<u128>();
        let is_alone = figure.value != self.spine.last().list[0]
            && text.clause(at).len() == 1
            && figure.joint.contains(Joint::BREAK)
            && text.line(at).text.len() < 16
            && !text.line(at).text.contains(char::is_alphabetic);
        let is_called = figure.cue.intersects(Cue::CLAIM)
            || figure.unit.intersects(Cue::CLAIM) && !text.said(at).contains(Cue::OTHER)
            || so_far.intersects(Cue::CLAIM) && figure.cue.contains(Cue::HEDGE);
        figure.value < ODD
            && !text.is_term(at)
            && !is_hearsay
            && !(so_far | figure.unit).contains(Cue::OTHER)
            && (is_large && (is_called || is_alone)
                || figure.cue.contains(Cue::ANSWER)
                    && figure.joint.intersects(Joint::COLON | Joint::EQUALS)
                    && text.clause(at).len() == 1)
    }

    /// The clauses from the figure at `from` to the end of the section.
    fn clauses(&self, from: usize) -> impl Iterator<Item = (u32, &Clause)> {
        let text = self.text;
        let end = text
            .figures
            .get(self.section.end)
            .map_or(text.clauses.len(), |next| next.clause as usize);
        (0..)
            .zip(&text.clauses[..end])
            .skip(text.figures[from].clause as usize)
    }

    /// A correction or an answer may have no digit in it.
    fn check_words(&self, end: usize) -> Result<(), Doubt> {
        let (text, steps) = (self.text, &self.spine.steps);
        for (index, Clause { cue, line }) in self.clauses(steps[1.min(steps.len() - 1)].span.start)
        {
            let is_among_rows = index <= text.figures[end - 1].clause;
            let has_figure = text
                .figures
                .binary_search_by_key(&index, |figure| figure.clause)
                .is_ok();
            let cause = match () {
                () if cue.contains(Cue::CORRECTION) => Cause::Corrects,
                () if cue.contains(Cue::RETHINK)
                    && (is_among_rows || cue.intersects(Cue::ROW | Cue::MERGE | Cue::SHOULD)) =>
                {
                    Cause::Corrects
                }
                () if is_among_rows && cue.contains(Cue::SPELLED | Cue::HEDGE) => {
                    Cause::SecondValue
                }
                () if has_figure || cue.contains(Cue::OTHER) && !cue.contains(Cue::ANSWER) => {
                    continue;
                }
                () if cue.contains(Cue::SPELLED) && cue.intersects(Cue::COST | Cue::ANSWER) => {
                    Cause::Contradicts
                }
                () if cue.contains(Cue::ANSWER)
                    && *line > text.figures[self.section.end - 1].line
                    && !cue.contains(Cue::HEARSAY) =>
                {
                    Cause::Contradicts
                }
                () => continue,
            };
            return Err(Doubt::new(
                &text.lines[*line as usize],
                0,
                "a number in words",
                cause,
            ));
        }
        Ok(())
    }

    fn check_remarks(&self, totals: &[Option<Total>], end: usize) -> Result<(), Doubt> {
        let (text, steps) = (self.text, &self.spine.steps);
        let cost = totals.iter().flatten().last().map(|total| total.value);
        let is_total = |at: usize| {
            totals
                .iter()
                .flatten()
                .any(|total| total.value == self.value(at))
        };
        let is_known = |at: usize| {
            is_total(at)
                || self.value(at) <= steps[0].list.len() as u128 * self.one
                || steps
                    .iter()
                    .any(|step| step.ascending.binary_search(&self.value(at)).is_ok())
        };
        // In any language: a total of the table, and beside it another that could stand in its place.
        let replaces_total = |at: usize| {
            let is_close = |other: usize| {
                is_total(other)
                    && self.value(other).abs_diff(self.value(at)) <= self.value(other) / 4
            };
            let is_remark = text.said(at).intersects(Cue::HEARSAY | Cue::OTHER)
                || text.is_term(at)
                || text.is_result(at);
            !is_known(at) && !is_remark && self.sentence(at).any(is_close)
        };
        let closing = self.closing_sum().unwrap_or(0..0);
        for at in self.loose(end).filter(|at| !closing.contains(at)) {
            let (said, figure) = (text.said(at), &text.figures[at]);
            let is_after = at >= end;
            let is_near = self.section.contains(&at);
            let points_at_row = said.contains(Cue::ROW)
                && (said.contains(Cue::SHOULD)
                    || is_near
                        && !is_known(at)
                        && !said.intersects(Cue::HEARSAY | Cue::OTHER)
                        && self.value(at) < ODD);
            if is_after
                && (said.intersects(Cue::CORRECTION | Cue::RETHINK)
                    || points_at_row
                    || is_near && replaces_total(at))
                || is_after && is_near && self.is_another_row(at)
            {
                return Err(self.doubt(at, Cause::Corrects));
            }
            if is_near
                && (is_after || figure.cue.contains(Cue::ANSWER))
                && Some(figure.value) != cost
                && self.is_claim(at)
            {
                let clause = self.sentence(at);
                let is_compared = text.values(clause.clone()).any(|other| Some(other) == cost)
                    && (said.contains(Cue::HEARSAY) || !figure.cue.contains(Cue::HEDGE));
                let recaps = (is_total(at) || is_known(at) && !figure.cue.contains(Cue::ANSWER))
                    && (said.contains(Cue::ROW) || clause.len() > 2);
                if !is_compared && !recaps && (is_after || self.spine.is_finished()) {
                    return Err(self.doubt(at, Cause::Contradicts));
                }
            }
        }
        Ok(())
    }

    /// Whether a list starts here that could be a row of this table, and is none of its rows.
    fn is_another_row(&self, at: usize) -> bool {
        let (style, steps) = (Style::default(), &self.spine.steps);
        if style.holds_on(self.text, at) || !style.holds_on(self.text, at + 1) {
            return false;
        }
        let run = style.run(self.text, at);
        let list = multiset::sorted(self.text.values(run.clone()));
        let is_like = |row: &[u128]| {
            row.len() == list.len() && 2 * multiset::common(row, &list) >= list.len()
        };
        (list.len() > 2
            || style::is_bracketed(self.text, &run) && self.text.figures[at].opener == b'[')
            && steps.iter().all(|step| step.ascending != list)
            && steps[1..].iter().any(|step| is_like(&step.ascending))
            && !self
                .text
                .values(run)
                .eq(steps[1..].iter().map(|step| step.sums[0]))
    }

    /// As many listed numbers as a table has, with the sum of the weights among them, may be another attempt.
    fn check_no_unread_table(&self, end: usize) -> Result<(), Doubt> {
        let weights = &self.spine.steps[0].list;
        let mut listed = self
            .loose(end)
            .filter(|&at| is_work(self.text, at) && !self.text.is_term(at));
        let is_many =
            listed.clone().count() >= (weights.len() * weights.len() / 2).max(2 * weights.len());
        let sum = listed.find(|&at| is_many && self.value(at) == weights.iter().sum::<u128>());
        sum.map_or(Ok(()), |at| Err(self.doubt(at, Cause::NotATable)))
    }

    fn check_short_lists(&self, end: usize) -> Result<(), Doubt> {
        for (index, step) in self
            .spine
            .steps
            .iter()
            .enumerate()
            .skip(1)
            .filter(|(_, step)| step.link != Link::Shown)
        {
            let due = merged(
                &self.spine.steps[index - 1].ascending,
                self.spine.take(index - 1),
            )
            .0;
            let [lost] = minus(&due, &step.ascending)[..] else {
                continue;
            };
            let rank = self.text.figures[step.span.start].rank;
            let beside = self.gap(index).chain(self.gap(index + 1)).filter(|&at| {
                let is_apart = style::is_bracketed(self.text, &step.span)
                    && self.text.joint(at).contains(Joint::PROSE);
                self.text.figures[at].rank.abs_diff(rank) <= u32::from(at >= step.span.end)
                    && !self.spine.is_repeat(at)
                    && !is_apart
            });
            let remarks = self.loose(end).filter(|&at| {
                at >= end && !is_numbering(self.text, at)
                    || is_work(self.text, at) && !self.text.is_term(at) && !self.text.is_result(at)
            });
            if let Some(at) = beside
                .chain(remarks)
                .find(|&at| self.value(at) == lost)
                .filter(|_| step.list.len() < due.len())
            {
                return Err(self.doubt(at, Cause::MayBeWeight));
            }
        }
        Ok(())
    }

    fn blanks(&self, totals: &[Option<Total>]) -> Vec<Blank> {
        let (mut blanks, mut running, steps) = (Vec::new(), Running::default(), &self.spine.steps);
        let no_row = |gap: usize, sums: &[u128], mut total: u128| -> Vec<Blank> {
            sums.iter()
                .map(|&sum| {
                    total += sum;
                    Blank {
                        gaps: gap..gap + 1,
                        due: vec![sum, total],
                        is_total: false,
                    }
                })
                .collect()
        };
        for (index, (step, total)) in steps.iter().zip(totals).enumerate() {
            blanks.extend(no_row(index, &step.skipped, running.written()));
            running.advance(step, total.map(|total| total.value));
            if step.source == Source::Blank {
                blanks.push(Blank {
                    gaps: index..index + 2,
                    due: step.sums.clone(),
                    is_total: false,
                });
            }
            if total.is_none() && index > 0 {
                blanks.push(Blank {
                    gaps: index..index + 2,
                    due: vec![running.written(), running.added],
                    is_total: true,
                });
            }
        }
        blanks.extend(no_row(
            steps.len(),
            &self.spine.unwritten(),
            running.written(),
        ));
        blanks
    }

    fn check_blanks(&self, totals: &[Option<Total>], end: usize) -> Result<(), Doubt> {
        let (text, steps, blanks) = (self.text, &self.spine.steps, self.blanks(totals));
        if blanks.is_empty() {
            return Ok(());
        }
        let picks: Picks = totals
            .iter()
            .map(|total| total.map(|total| total.at))
            .collect();
        let has_totals = 2 * totals[1..]
            .iter()
            .flatten()
            .filter(|total| !total.is_implied)
            .count()
            >= steps.len() - 1;
        let is_free = |at: &usize| {
            !picks.contains(&Some(*at)) && !self.spine.is_repeat(*at) && !is_numbering(text, *at)
        };
        for blank in blanks.iter().filter(|blank| has_totals || !blank.is_total) {
            let mut beside = blank
                .gaps
                .clone()
                .flat_map(|gap| self.gap(gap))
                .filter(is_free)
                .filter(|&at| at < end);
            // The next row's working names the total and the sum that it builds on.
            let is_written = |at: usize| {
                !text.is_term(at)
                    || blank.is_total && !text.joint(at + 1).contains(Joint::PLUS)
                    || blank.gaps.start == steps.len()
            };
            if let Some(at) = beside.find(|&at| {
                blank.due.contains(&self.value(at)) && is_written(at) && self.value(at) > 0
            }) {
                return Err(self.doubt(at, Cause::MayFillBlank));
            }
        }
        for (index, step) in steps
            .iter()
            .enumerate()
            .skip(1)
            .filter(|&(index, _)| totals[index].is_none())
        {
            if self.holds_unread_total(index, totals) {
                return Err(self.doubt(step.span.start, Cause::UnreadTotal));
            }
        }
        let due = multiset::sorted(blanks.iter().flat_map(|blank| blank.due.iter().copied()));
        let loose = || self.loose(end).filter(is_free);
        let fills = |&at: &usize| self.value(at) > 0 && due.binary_search(&self.value(at)).is_ok();
        let mut far = multiset::sorted(loose().filter(fills).map(|at| self.value(at)));
        far.dedup();
        // One number in a heading may be chance. Half of what is missing is not.
        let is_sure = |&at: &usize| {
            at >= end && (at < self.section.end || self.is_claim(at))
                || 2 * far.len() > blanks.len()
        };
        let work = || loose().filter(|&at| is_work(text, at));
        let has_steps = steps[1..].iter().any(|step| {
            step.source != Source::Blank && step.skipped.is_empty() && step.list.len() > 1
        });
        let may_go_on = |&at: &usize| match at < self.section.end && at >= end {
            _ if self.value(at) == 0 || self.value(at) == self.one => false,
            true => {
                !self.spine.is_finished()
                    || !has_totals && steps[1..].iter().all(|step| step.source == Source::List)
            }
            false => {
                at >= end && has_steps && !self.spine.is_finished()
                    || !has_totals
                        && text.figures[at - usize::from(at > 0)]
                            .cue
                            .contains(Cue::TOTAL)
            }
        };
        let work_after = || work().find(may_go_on);
        let crowd = |gap: usize| {
            self.gap(gap)
                .filter(|&at| is_work(text, at) && !self.spine.is_repeat(at) && !text.is_stated[at])
        };
        let is_hole =
            |&gap: &usize| !steps[gap].skipped.is_empty() || steps[gap].source == Source::Blank;
        let usual = (2..=steps.len())
            .filter(|gap| *gap == steps.len() || !is_hole(gap))
            .map(|gap| crowd(gap).filter(|&at| at < end).count())
            .max();
        if let Some(at) = (1..steps.len())
            .filter(is_hole)
            .find_map(|gap| crowd(gap).nth(usual.unwrap_or(0) + 2))
        {
            return Err(self.doubt(at, Cause::MayFillBlank));
        }
        let much_work = || {
            work()
                .nth(steps[0].list.len().max(4))
                .and(work().next())
                .filter(|_| {
                    blanks.len() >= steps[0].list.len() - 1 && !self.spine.is_finished()
                        || steps[1..]
                            .iter()
                            .any(|step| step.source == Source::Blank || !step.skipped.is_empty())
                            && self.spine.count(Link::Shown) < 2
                })
        };
        let spelled = || {
            let clauses = self.clauses(steps[0].span.start.min(end - 1));
            clauses
                .filter(|(_, clause)| clause.cue.contains(Cue::SPELLED))
                .nth(1)
                .map(|_| end - 1)
        };
        match loose()
            .filter(fills)
            .find(is_sure)
            .or_else(work_after)
            .or_else(much_work)
            .or_else(spelled)
        {
            Some(at) => Err(self.doubt(at, Cause::MayFillBlank)),
            None => Ok(()),
        }
    }

    /// Whether a row without a total holds something in its place: a sum not worked out, or a number in letters.
    fn holds_unread_total(&self, index: usize, totals: &[Option<Total>]) -> bool {
        let (text, steps) = (self.text, &self.spine.steps);
        let words = |index: usize| {
            let last = steps[index].span.clone().last();
            let rest = last.map_or("", |at| {
                &text.line(at).text[text.figures[at].end as usize..]
            });
            rest.split(|next: char| !next.is_alphanumeric())
                .filter(|word| word.starts_with(char::is_alphabetic))
                .take(64)
        };
        let is_usual = |word: &str| {
            (0..steps.len())
                .filter(|&other| totals[other].is_some())
                .take(16)
                .any(|other| words(other).any(|known| known == word))
        };
        let is_number = |word: &str| {
            Cue::of(word).contains(Cue::SPELLED)
                || word.contains(|next: char| next.is_ascii_digit())
        };
        let is_own =
            |&at: &usize| text.figures[at].rank == text.figures[steps[index].span.end - 1].rank;
        self.gap(index + 1)
            .take_while(is_own)
            .any(|at| text.is_term(at) && text.figures[at].cue.contains(Cue::TOTAL))
            || words(index).any(|word| is_number(word) && !is_usual(word))
    }
}

/// "Question 2", "Step 3", "(10 points)" or a list's "4.".
pub fn is_numbering(text: &Text<'_>, at: usize) -> bool {
    let figure = &text.figures[at];
    let starts_line = figure.joint.contains(Joint::BREAK)
        && figure.label == 0
        && !text.joint(at + 1).is_empty()
        && !text.is_term(at)
        && figure.value <= 12 * text.dialect.one()
        && !text.line(at).text[figure.end as usize..].trim().is_empty();
    figure.unit.contains(Cue::OTHER) || text.is_ordinal(at) || starts_line
}

/// Whether the figure is part of a list or a sum.
pub fn is_work(text: &Text<'_>, at: usize) -> bool {
    let is_listed = |at: usize| {
        (Joint::WIDE | Joint::WALL | Joint::EMPTY_CELL | Joint::SEMICOLON | Joint::BRACKET)
            .contains(text.joint(at))
            || text.joint(at) == Joint::ARROW
    };
    text.figures[at].value < ODD
        && (text.is_term(at) || is_listed(at) || is_listed(at + 1))
        && !is_numbering(text, at)
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use crate::answer::{doubt::Cause, tests::totals};

    #[rstest]
    #[case("[16] 26\nIt took me 20 minutes.", None)]
    #[case("[16] 26\nA fixed-length code costs 32 bits.", None)]
    #[case("[16] 26\nAnswer: 16 bits", Some(Cause::Contradicts))]
    #[case("[16] 26\nEDIT: make that 27", Some(Cause::Corrects))]
    #[case("I ran out of time on the 14th.", None)]
    #[case("and so on, up to 26", Some(Cause::MayFillBlank))]
    fn text_after_a_table(#[case] rest: &str, #[case] cause: Option<Cause>) {
        assert_eq!(
            totals(&format!("[1 2 4 9] 0\n[3 4 9] 3\n[7 9] 10\n{rest}")).err(),
            cause
        );
    }
}
