//! A table's lists, from its first row to its last.
//!
//! Rule: a list is the next row if arithmetic shows it, or if it stands as the rows before it do.
//! Whatever is passed over stays beside the rows, and must find a role there.

use std::ops::Range;

use super::{
    cue::Cue,
    figure::{BLANK, Joint, Text},
    setting::Given,
    step::{Link, Source, Step, merged},
    style::{self, Style},
};
use crate::{multiset, weights::Arity};

/// How many other figures may stand between two lists, besides copies of a list.
const ROOM: usize = 40;

#[derive(Clone, Debug, PartialEq)]
pub struct Spine {
    /// From the first row.
    pub steps: Vec<Step>,
    /// Lists that only say the one before again.
    pub repeats: Vec<Range<usize>>,
    pub arity: Arity,
    /// Where the search for another row stopped.
    pub end: usize,
    /// Another table starts there.
    pub is_cut_off: bool,
}

impl Spine {
    pub fn last(&self) -> &Step {
        &self.steps[self.steps.len() - 1]
    }

    /// How many weights the step after the one at `index` should merge.
    pub fn take(&self, index: usize) -> usize {
        if index == 0 {
            self.arity.take(self.steps[0].list.len())
        } else {
            self.arity.get()
        }
    }

    pub fn starts_at_zero(&self, text: &Text<'_>) -> bool {
        let first = &self.steps[0];
        first.source == Source::List && text.is_zero(first.span.end)
    }

    pub fn is_finished(&self) -> bool {
        self.last().ascending.len() == 1
    }

    pub fn count(&self, link: Link) -> usize {
        self.steps[1..]
            .iter()
            .filter(|step| step.source != Source::Blank && step.link == link)
            .count()
    }

    /// How much arithmetic shows of it, then how much it nearly shows.
    pub fn evidence(&self) -> (usize, usize) {
        let steps = &self.steps[1..self.invented().unwrap_or(self.steps.len())];
        // A list shows both what went and what stayed, so it says more than a merge.
        let worth = |step: &Step| match step.source {
            Source::List | Source::Merge { .. } if step.list.len() == 1 => {
                2 * usize::from(step.link == Link::Shown)
            }
            Source::List => 2,
            Source::Merge { .. } => 1,
            Source::Blank | Source::Given => 0,
        };
        [Link::Shown, Link::Near]
            .map(|link| {
                steps
                    .iter()
                    .filter(|step| step.link == link)
                    .map(worth)
                    .sum()
            })
            .into()
    }

    /// The index of the first row that has little to do with the one before.
    pub fn invented(&self) -> Option<usize> {
        let is_invented = |pair: &[Step]| {
            let kept = multiset::common(&pair[0].ascending, &pair[1].ascending);
            pair[1].link == Link::Placed && pair[1].list.len() > 1 && 2 * kept < pair[1].list.len()
        };
        self.steps
            .windows(2)
            .position(is_invented)
            .map(|before| before + 1)
    }

    pub fn is_repeat(&self, at: usize) -> bool {
        let next = self.repeats.partition_point(|repeat| repeat.end <= at);
        self.repeats
            .get(next)
            .is_some_and(|repeat| repeat.contains(&at))
    }

    /// The figures between the step at `index` and the one before it.
    pub fn gap(&self, index: usize) -> Range<usize> {
        self.steps[index - 1].span.end
            ..self
                .steps
                .get(index)
                .map_or(self.end, |step| step.span.start)
    }

    /// The sums of the steps that were due after the last row.
    pub fn unwritten(&self) -> Vec<u128> {
        let (mut list, mut sums) = (self.last().ascending.clone(), Vec::new());
        while list.len() > 1 {
            let sum;
            (list, sum) = merged(&list, self.take(self.steps.len() - 1 + sums.len()));
            sums.push(sum);
        }
        sums
    }
}

enum Next {
    Row(Step),
    Repeat(Range<usize>),
    Beside,
    AnotherTable,
}

pub struct Follower<'a> {
    pub text: &'a Text<'a>,
    pub style: Style,
    pub problems: &'a [Given],
}

impl Follower<'_> {
    pub fn follow(&self, first: Step, arity: Arity) -> Spine {
        let mut spine = Spine {
            end: first.span.end,
            steps: vec![first],
            repeats: Vec::new(),
            arity,
            is_cut_off: false,
        };
        let mut room = ROOM;
        let mut at = spine.end;
        while at < self.text.figures.len() && !spine.is_finished() {
            let run = self.style.run(self.text, at);
            let is_cut = self.style.holds_on(self.text, at);
            let span = if is_cut {
                at..at
            } else {
                self.style.list(self.text, &run)
            };
            let starts_another_part =
                spine.steps.len() > 1 && self.text.next_heading(spine.last().span.end) <= at;
            match self.next(&spine, &run, &span) {
                Next::AnotherTable => {
                    spine.is_cut_off = true;
                    break;
                }
                Next::Row(_) if starts_another_part => break,
                // Without a first row to vouch for it, a list that follows from nothing starts no table.
                Next::Row(step)
                    if step.link == Link::Placed
                        && spine.steps.len() == 1
                        && !spine.starts_at_zero(self.text)
                        && !self
                            .text
                            .is_stated
                            .get(spine.steps[0].span.start)
                            .is_some_and(|&is_stated| is_stated) =>
                {
                    break;
                }
                Next::Row(step) => {
                    spine.steps.push(step);
                    room = ROOM;
                }
                // The table starts where the problem is last stated.
                Next::Repeat(span)
                    if spine.steps.len() == 1
                        && (span.len() > arity.get() || spine.last().source == Source::Given) =>
                {
                    spine.steps[0] =
                        Step::new(span.clone(), Source::List, style::weights(self.text, &span));
                    room = ROOM;
                }
                Next::Repeat(span) => spine.repeats.push(span),
                Next::Beside if self.text.figures[at].value == BLANK => {}
                Next::Beside if run.len() > room + spine.last().list.len() || room == 0 => break,
                Next::Beside => room = room.saturating_sub(run.len()),
            }
            at = run.end;
        }
        spine.end = at;
        spine
    }

    fn next(&self, spine: &Spine, run: &Range<usize>, span: &Range<usize>) -> Next {
        let (last, take) = (spine.last(), spine.take(spine.steps.len() - 1));
        let is_a_step = || {
            span.len() > 1
                && Step::new(0..0, Source::List, self.text.values(span.clone()).collect())
                    .after(&last.ascending, take)
                    .link
                    != Link::Placed
        };
        let stated = self
            .problems
            .iter()
            .find_map(|problem| Some((problem, problem.stated(self.text, run)?)));
        if let Some((problem, stated)) = stated.filter(|(_, stated)| {
            stated == span
                || !spine.starts_at_zero(self.text)
                || self.text.is_zero(stated.end)
                || !is_a_step()
        }) {
            let is_first = spine.steps.len() == 1 && problem.weights == last.ascending;
            return if is_first {
                Next::Repeat(stated)
            } else {
                Next::AnotherTable
            };
        }
        if span.is_empty() || self.text.figures[span.start].value == BLANK {
            return Next::Beside;
        }
        if span.len() == 1 && !self.stands_as_last(spine, run, span) {
            return Next::Beside;
        }
        // A pair that is about to be merged holds the same weights as the last list but one.
        let is_sum = |span: &Range<usize>| {
            span.len() > 1
                && span
                    .clone()
                    .skip(1)
                    .all(|at| self.text.joint(at).contains(Joint::PLUS) || self.text.is_result(at))
        };
        if is_sum(span) && !is_sum(&last.span)
            || span.len() <= take
                && !self.stands_like(last, span)
                && self.has_rival(spine, span.start)
        {
            return Next::Beside;
        }
        let step = Step::new(span.clone(), Source::List, style::weights(self.text, span));
        if step.ascending == last.ascending {
            let extra = Step {
                link: Link::Placed,
                sums: vec![0],
                ..step
            };
            return if self.has_another_total(spine, span) {
                Next::Row(extra)
            } else {
                Next::Repeat(span.clone())
            };
        }
        let step = mended(spine, step.after(&last.ascending, take));
        let (length, before) = (step.list.len(), last.list.len());
        let is_next_length = length + take.min(before) == before + 1;
        let is_part = multiset::common(&step.ascending, &last.ascending) == length;
        let is_placed = self.stands_like(last, span);
        match step.link {
            _ if length > 1 && length + 1 >= before && self.starts_afresh(spine, &step) => {
                Next::AnotherTable
            }
            Link::Shown if length > 2 || is_next_length || is_placed || !is_part && length > 1 => {
                Next::Row(step)
            }
            // A sheet's last row is the problem's sum, whatever came before it.
            _ if length == 1 && step.list[0] == spine.steps[0].list.iter().sum::<u128>() => {
                Next::Row(step)
            }
            _ if is_part
                && length <= take
                && !(is_placed && style::is_bracketed(self.text, run) && length + 2 >= before) =>
            {
                Next::Beside
            }
            Link::Near if length > 2 || is_placed => Next::Row(step),
            _ if is_placed && is_next_length => Next::Row(step),
            _ if (is_placed || length == before && length > 2)
                && length > 1
                && length <= before
                && multiset::common(&step.ascending, &last.ascending) * 2 >= length =>
            {
                Next::Row(step)
            }
            _ if length > before.max(3) && is_placed => Next::AnotherTable,
            _ => Next::Beside,
        }
    }

    /// Whether a repeated list is a row of its own: each of the two lines ends in one number, and they differ.
    fn has_another_total(&self, spine: &Spine, span: &Range<usize>) -> bool {
        let total = |span: &Range<usize>| {
            let ends_line = |at: usize| self.text.joint(at).contains(Joint::BREAK);
            (!ends_line(span.end) && ends_line(span.end + 1)).then(|| &self.text.figures[span.end])
        };
        let totals = total(&spine.last().span).zip(total(span));
        spine.steps.len() > 1
            && spine.repeats.is_empty()
            && self.stands_like(spine.last(), span)
            && totals.is_some_and(|(first, second)| {
                first.value != second.value && first.label == second.label
            })
    }

    /// Whether a list is a first row: its total is 0, or it copies the problem with a slip.
    fn starts_afresh(&self, spine: &Spine, step: &Step) -> bool {
        let is_step_one = step.list.len() < spine.last().list.len()
            || step.ascending.contains(&step.sums[0]) && step.link == Link::Near;
        spine.steps.len() == 1
            && step.link != Link::Shown
            && (self.text.is_zero(step.span.end)
                && !step.sums.contains(&0)
                && !step.list.contains(&0)
                || !is_step_one
                    && multiset::common(&step.ascending, &spine.last().ascending) * 2
                        > step.list.len())
    }

    /// Whether a list starts as the list of `step` does: in the same brackets, cell and words.
    fn stands_like(&self, step: &Step, span: &Range<usize>) -> bool {
        step.source == Source::List
            && self.frame(step.span.start, step) == self.frame(span.start, step)
    }

    /// What stands before a figure, less what the list of `step` has before each of its weights.
    fn frame(&self, at: usize, step: &Step) -> (u8, u16, u32) {
        let figure = &self.text.figures[at];
        let inner: Joint = step
            .span
            .clone()
            .skip(1)
            .take(4)
            .map(|at| self.text.joint(at))
            .collect();
        let is_own = |joint: Joint| !(inner & self.style.binds).contains(joint);
        (
            if is_own(Joint::BRACKET) {
                figure.opener
            } else {
                0
            },
            if is_own(Joint::WALL) { figure.cell } else { 0 },
            if is_own(Joint::NAME) { figure.label } else { 0 },
        )
    }

    /// Whether something beside the last row starts as the figure at `at` does.
    fn has_rival(&self, spine: &Spine, at: usize) -> bool {
        let gap = if spine.steps.len() > 1 {
            spine.gap(spine.steps.len() - 1)
        } else {
            spine.last().span.end..at
        };
        let starts_run =
            |&other: &usize| !spine.is_repeat(other) && !self.style.holds_on(self.text, other);
        gap.filter(starts_run)
            .any(|other| self.frame(other, spine.last()) == self.frame(at, spine.last()))
    }

    /// Whether one number stands where a list would. Nothing but its position tells it from a total.
    fn stands_as_last(&self, spine: &Spine, run: &Range<usize>, span: &Range<usize>) -> bool {
        let (text, last, at) = (self.text, spine.last(), span.start);
        if last.source != Source::List
            || (text.is_term(at) || text.is_result(at)) && !style::is_bracketed(text, run)
        {
            return false;
        }
        let is_sum = text.figures[at].value == last.list.iter().sum::<u128>();
        let is_claim = |at: usize| text.figures[at].cue.intersects(Cue::CLAIM);
        if !is_sum && is_claim(at) && !is_claim(last.span.start) {
            return false;
        }
        let has_label = text.figures[at].label != 0
            && text.figures[at].label == text.figures[last.span.start].label;
        if !self.stands_like(last, span) && !has_label {
            return is_sum
                && text.figures[at].opener == b'['
                && text.figures[at].line != text.figures[last.span.start].line;
        }
        if !self.has_rival(spine, at) && self.frame(at, last) != (0, 0, 0) {
            return true;
        }
        // Without a frame of its own, it must come after as many figures as the list before did.
        let ends_line = |span: &Range<usize>| text.joint(span.end).contains(Joint::BREAK);
        let column = |span: &Range<usize>| span.start - text.clause(span.start).start;
        let beside = |gap: Range<usize>| gap.filter(|&at| !spine.is_repeat(at)).count();
        let lines = |gap: Range<usize>| {
            text.figures[gap.end].rank - text.figures[gap.start.saturating_sub(1)].rank
        };
        let before = (spine.steps.len() > 1).then(|| spine.gap(spine.steps.len() - 1));
        let is_in_stride = before.is_some_and(|before| {
            beside(before.clone()) == beside(last.span.end..at)
                && (lines(before) == 0) == (lines(last.span.end..at) == 0)
        });
        let is_alike = column(span) == column(&last.span)
            || is_in_stride && column(span) > 0 && column(&last.span) > 0;
        is_alike
            && (is_in_stride && ends_line(span) == ends_line(&last.span)
                || is_sum && !ends_line(span))
    }
}

/// A row that undoes the slip of the row before is shown by the row before that.
fn mended(spine: &Spine, step: Step) -> Step {
    let [.., earlier, last] = &spine.steps[..] else {
        return step;
    };
    let is_two_on = spine.arity.steps(earlier.list.len()) == spine.arity.steps(step.list.len()) + 2;
    if step.link == Link::Shown || last.link == Link::Shown || !is_two_on {
        return step;
    }
    let again = step.clone().after(
        &merged(&earlier.ascending, spine.take(spine.steps.len() - 2)).0,
        spine.arity.get(),
    );
    if again.link == Link::Shown {
        Step {
            sums: [again.sums, step.sums].concat(),
            ..again
        }
    } else {
        step
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;
    use crate::answer::lexer::tests::lexed;

    pub fn followed(text: &Text<'_>) -> Spine {
        let first = Step::new(0..4, Source::List, text.values(0..4).collect());
        Follower {
            text,
            style: Style::default(),
            problems: &[],
        }
        .follow(first, Arity::BINARY)
    }

    fn lists(text: &str) -> Vec<Vec<u128>> {
        followed(&lexed(text))
            .steps
            .into_iter()
            .map(|step| step.list)
            .collect()
    }

    #[test]
    fn pairs_and_repeats_are_passed_over() {
        let rows = lists("[1 2 4 9] take (1, 2)\n[3 4 9] = [9 4 3]\n[7 9]\n[16]");
        assert_eq!(rows[1..], [vec![3, 4, 9], vec![7, 9], vec![16]]);
    }

    #[test]
    fn a_wrong_list_is_a_row_only_in_a_row_s_position() {
        assert_eq!(lists("[1 2 4 9] 0\n[5 5 8]").len(), 2);
        assert_eq!(lists("[1 2 4 9]\nrooms 5, 5, 8").len(), 1);
    }
}
