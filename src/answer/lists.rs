//! Whether a list that arithmetic does not show can be taken as written.
//!
//! Rule: such a list is a mistake only if it is written like the other lists. A sign or a word of
//! its own (`5×2`, a ditto mark), or a length that no one slip explains, leaves it without a reading.

use std::collections::BTreeSet;

use super::{
    cue::Cue,
    doubt::{Cause, Doubt},
    figure::Joint,
    numeral::ODD,
    site::Site,
    step::{Link, Source, Step, merged},
    style,
};
use crate::{document::COVERED, multiset::minus};

/// More rows than this of the wrong length speak of a layout, not of slips.
const MOST_MISFITS: usize = 2;

impl Site<'_> {
    pub fn check_lists(&self) -> Result<(), Doubt> {
        let steps = &self.spine.steps;
        let mut figures = steps
            .iter()
            .filter(|step| step.source != Source::Blank)
            .flat_map(|step| step.span.clone());
        if let Some(odd) = figures.find(|&at| self.value(at) >= ODD) {
            return Err(self.doubt(odd, Cause::NotANumber));
        }
        let lines = self.text.figures[steps[0].span.start].line as usize
            ..=self.text.figures[self.section.end - 1].line as usize;
        if let Some(line) = self.text.lines[lines]
            .iter()
            .find(|line| line.text.contains(COVERED))
        {
            return Err(Doubt::new(line, 0, "", Cause::Covered));
        }
        let is_product = |step: &&Step| {
            step.source == Source::List
                && (step.span.start.saturating_sub(usize::from(
                    !self.text.joint(step.span.start).contains(Joint::BREAK),
                ))..=step.span.end)
                    .any(|at| self.text.joint(at).contains(Joint::TIMES))
        };
        if let Some(step) = steps.iter().find(is_product) {
            return Err(self.doubt(step.span.start, Cause::Sign));
        }
        let first = &steps[0];
        let is_miscopied = first.source == Source::List
            && !self.text.is_stated[first.span.start]
            && steps.len() > 2;
        if is_miscopied && !self.is_plain(0, false) {
            return Err(self.doubt(first.span.start, Cause::Sign));
        }
        let mut misfits = 0;
        for (index, step) in steps.iter().enumerate().skip(1) {
            if step.source != Source::List
                || step.link == Link::Shown
                || step.ascending == steps[index - 1].ascending
            {
                continue;
            }
            let (before, take) = (&steps[index - 1].ascending, self.spine.take(index - 1));
            let due = merged(before, take).0;
            let is_misfit = step.list.len() != due.len() && step.skipped.is_empty();
            let is_left_in =
                matches!(minus(&step.ascending, &due)[..], [extra] if before.contains(&extra));
            let is_given_end = step.list == [steps[0].list.iter().sum::<u128>()];
            misfits += usize::from(is_misfit);
            let cause = match step.link {
                _ if !self.is_plain(index, is_misfit) => Cause::Sign,
                _ if step.list.contains(&0) && !before.contains(&0) && is_misfit => Cause::Sign,
                _ if step.list.len() == before.len()
                    && !(is_left_in && step.link == Link::Near) =>
                {
                    Cause::Corrects
                }
                _ if misfits > MOST_MISFITS
                    || is_misfit && step.list.len() > due.len() && !is_left_in =>
                {
                    Cause::UnclearList
                }
                link if (link == Link::Placed && is_misfit || !step.skipped.is_empty())
                    && !is_given_end =>
                {
                    Cause::UnclearList
                }
                _ => continue,
            };
            return Err(self.doubt(step.span.start, cause));
        }
        let lists = || steps[1..].iter().filter(|step| step.source == Source::List);
        let is_loose =
            |step: &&Step| step.link != Link::Shown && !style::is_bracketed(self.text, &step.span);
        let loose = lists().filter(is_loose).count();
        let unsure = lists()
            .find(is_loose)
            .filter(|_| 2 * loose > lists().count());
        let line = |index: usize| self.text.figures[steps[index].span.start].line;
        let is_crowded = |index: usize| {
            index > 1 && line(index) == line(index - 1) && line(index - 1) != line(index - 2)
        };
        let walls = |index: usize| {
            steps[index]
                .span
                .clone()
                .skip(1)
                .filter(|&at| self.text.joint(at).contains(Joint::WALL))
                .count()
        };
        let is_odd = |&index: &usize| {
            (1..steps[index].span.len() - 1).contains(&walls(index))
                || self.spine.invented() == Some(index)
                || is_crowded(index)
        };
        let odd = (1..steps.len())
            .filter(|&index| steps[index].source == Source::List && is_loose(&&steps[index]))
            .find(is_odd);
        unsure
            .or(odd.map(|index| &steps[index]))
            .or(self.may_have_a_list())
            .map_or(Ok(()), |step| {
                Err(self.doubt(step.span.start, Cause::UnclearList))
            })
    }

    /// A merge that ends an unfinished table may stand beside a list that has lost a weight.
    fn may_have_a_list(&self) -> Option<&Step> {
        let (steps, last) = (&self.spine.steps, self.spine.last());
        let is_weight = |at: usize| {
            let is_free =
                !self.text.is_term(at) && !self.text.figures[at].cue.intersects(Cue::CLAIM);
            is_free
                && steps
                    .iter()
                    .rev()
                    .take(2)
                    .any(|step| step.ascending.contains(&self.value(at)))
        };
        let is_listed = |at: usize| {
            is_weight(at)
                && (self.value(at) == last.sums[0]
                    || (Joint::SEMICOLON | Joint::WIDE).contains(self.text.joint(at)))
        };
        let beside = || {
            self.gap(steps.len() - 1)
                .chain(self.gap(steps.len()).take(4))
        };
        let is_mixed = || {
            steps[1..].iter().any(|step| step.source == Source::List)
                || steps.len() > 2 && beside().any(is_listed)
        };
        (matches!(last.source, Source::Merge { .. }) && !self.spine.is_finished() && is_mixed())
            .then_some(last)
    }

    /// Whether a list fills its brackets, and holds no kind of character that the others lack.
    fn is_plain(&self, index: usize, is_misfit: bool) -> bool {
        let (step, figures) = (&self.spine.steps[index], &self.text.figures);
        let group = figures[step.span.start].group;
        let mut around = (step.span.start.saturating_sub(4)..figures.len().min(step.span.end + 4))
            .filter(|at| !step.span.contains(at));
        let is_part = step.list.len() > 1
            && group != 0
            && around
                .any(|at| figures[at].group == group && !figures[at].cue.intersects(Cue::CLAIM));
        !is_part
            && self
                .signs(step, is_misfit)
                .is_subset(&self.usual_signs(index, is_misfit))
    }

    fn usual_signs(&self, except: usize, is_misfit: bool) -> BTreeSet<char> {
        let others = self
            .spine
            .steps
            .iter()
            .enumerate()
            .filter(|&(index, step)| {
                index != except && step.source == Source::List && step.link == Link::Shown
            });
        let emphasis = if is_misfit { "*_," } else { "*_,()[]{}<>'`" };
        others
            .take(16)
            .flat_map(|(_, step)| self.signs(step, is_misfit))
            .chain(emphasis.chars())
            .collect()
    }

    /// The kinds of character in a list. Where a bare list may have lost a weight, in its whole line.
    fn signs(&self, step: &Step, is_misfit: bool) -> BTreeSet<char> {
        let (first, last) = (
            &self.text.figures[step.span.start],
            &self.text.figures[step.span.end - 1],
        );
        let line = &self.text.line(step.span.end - 1).text;
        let (start, end) = (
            if first.line == last.line {
                first.start as usize
            } else {
                0
            },
            last.end as usize,
        );
        let is_bracketed = style::is_bracketed(self.text, &step.span);
        let bounds: &[char] = if is_bracketed {
            &['(', '[', '{', ')', ']', '}']
        } else {
            &[' ', '\t']
        };
        let list = match is_misfit && !is_bracketed {
            true => &line[..],
            false => {
                &line[line[..start].rfind(bounds).map_or(0, |at| at + 1)
                    ..end + line[end..].find(bounds).unwrap_or(line.len() - end)]
            }
        };
        let kind = |character: char| {
            if character.is_alphabetic() {
                'a'
            } else {
                character
            }
        };
        list.chars()
            .filter(|next| !next.is_ascii_digit() && *next != ' ')
            .map(kind)
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use crate::answer::{doubt::Cause, tests::totals};

    #[rstest]
    #[case("[3 4 \"]", Cause::Sign)]
    #[case("[3 4 nine]", Cause::Sign)]
    #[case("[3 4 9O]", Cause::NotANumber)]
    #[case("[3 4 9 77]", Cause::Corrects)]
    fn a_row_with_something_left_over_has_no_reading(#[case] list: &str, #[case] cause: Cause) {
        assert_eq!(
            totals(&format!("[1 2 4 9] 0\n{list} 3\n[7 9] 10\n[16] 26")),
            Err(cause)
        );
    }
}
