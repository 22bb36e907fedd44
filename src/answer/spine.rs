//! A table's *spine*: its lists, from the first row to the last, without their totals.
//!
//! Rule: a list is the next row if arithmetic shows it, or if it stands as the rows before it do.
//! Whatever is passed over stays beside the rows, where the audit will look at it.

use std::ops::Range;

use super::{
    figure::{BLANK, Joint, Text},
    step::{Link, Origin, Step},
    style::{self, Style},
};
use crate::{multiset, weights::Arity};

/// How many other figures may stand between two lists, besides the length of a list.
const ROOM: usize = 40;
/// A run of no more figures than this may add up by chance, or be a pair that is about to be merged.
const SHORT: usize = 2;
/// How many of a list's weights are looked at to learn what stands before each.
const SAMPLED: usize = 4;

#[derive(Clone, Debug, PartialEq)]
pub struct Spine {
    /// From the first row.
    pub steps: Vec<Step>,
    /// The index of the problem that it answers.
    pub problem: Option<usize>,
    pub arity: Arity,
    /// The table and the figures around it. While it is followed, these end where the search has got to.
    pub section: Range<usize>,
}

/// From the first row of some spines of one table to the last.
pub fn span_of(spines: &[Spine]) -> Range<usize> {
    let ends = spines.iter().map(|spine| spine.last().span.end);
    spines[0].steps[0].span.start..ends.max().unwrap_or(0)
}

impl Spine {
    pub fn new(first: Step, problem: Option<usize>, arity: Arity) -> Self {
        Self {
            section: first.span.clone(),
            steps: vec![first],
            problem,
            arity,
        }
    }

    pub fn last(&self) -> &Step {
        &self.steps[self.steps.len() - 1]
    }

    /// The steps after the first row that were not left blank.
    pub fn written_steps(&self) -> impl Iterator<Item = &Step> + Clone {
        self.steps[1..]
            .iter()
            .filter(|it| it.origin != Origin::Blank)
    }

    /// How many weights the next step should merge.
    pub fn take(&self) -> usize {
        match &self.steps[..] {
            [first] => self.arity.take(first.list.len()),
            _ => self.arity.get(),
        }
    }

    pub fn steps_left(&self) -> usize {
        self.arity.steps(self.last().list.len())
    }

    pub fn is_finished(&self) -> bool {
        self.last().list.len() == 1
    }

    pub fn starts_at_zero(&self, text: &Text<'_>) -> bool {
        text.is_zero(self.steps[0].span.end)
    }

    /// How much arithmetic shows of it, then how much it nearly shows.
    pub fn evidence(&self) -> (usize, usize) {
        self.written_steps().fold((0, 0), |(shown, near), step| {
            match (step.origin, step.link) {
                (_, Link::Unrelated) => (shown, near),
                // Any lone number is one slip away from the last list.
                (_, Link::OneSlip) if step.list.len() == 1 => (shown, near),
                // A list shows both what went and what stayed, so it says more than a merge.
                (Origin::Merge, Link::Merged) if step.list.len() > 1 => (shown + 1, near),
                (_, Link::Merged) => (shown + 2, near),
                _ => (shown, near + 2),
            }
        })
    }

    /// The figures before the step at `index`. Past the last step, those after the table.
    pub fn gap(&self, index: usize) -> Range<usize> {
        let (above, below) = (self.steps[..index].last(), self.steps.get(index));
        let above = above.filter(|it| it.origin != Origin::Given);
        let start = above.map_or(self.section.start, |it| it.span.end);
        start..below.map_or(self.section.end, |it| it.span.start)
    }
}

/// What a run of figures is to the table above it.
enum Next {
    Row(Step),
    /// The last list again, perhaps in another order.
    Repeat(Step),
    Beside,
    AnotherTable,
}

/// How a list starts: in which brackets, in which cell, and after which word.
type Frame = (Option<u8>, Option<u16>, Option<u32>);

/// Follows a table down the text, under one style.
pub struct Follower<'a> {
    pub text: &'a Text<'a>,
    pub style: Style,
}

impl Follower<'_> {
    pub fn follow(&self, mut spine: Spine) -> Spine {
        let (mut last_list_end, arity) = (spine.section.end, spine.arity.get());
        let may_be_operands = |it: &Step| it.list.len() <= arity && !self.is_first_row(it);
        while spine.section.end < self.text.figures.len() && !spine.is_finished() {
            let run = self.text.run(spine.section.end, self.style.binds);
            match self.classify(&spine, &run) {
                Next::Row(step) => spine.steps.push(step),
                // The table starts where its first row is last stated.
                Next::Repeat(step) if spine.steps.len() == 1 && !may_be_operands(&step) => {
                    spine.steps[0] = step
                }
                Next::Repeat(_) => last_list_end = run.end,
                // A row left blank is still a row of the table.
                Next::Beside if self.text.figures[run.start].value == BLANK => {
                    last_list_end = run.end
                }
                Next::Beside if run.start - last_list_end < ROOM + spine.last().list.len() => {}
                Next::Beside | Next::AnotherTable => break,
            }
            last_list_end = last_list_end.max(spine.last().span.end);
            spine.section.end = run.end;
        }
        spine
    }

    fn classify(&self, spine: &Spine, run: &Range<usize>) -> Next {
        let (last, span) = (spine.last(), self.style.list(self.text, run));
        if let Some(next) = self.as_problem(spine, run) {
            return next;
        }
        if !self.may_be_a_list(spine, &span) {
            return Next::Beside;
        }
        let step = Step::written(self.text, span.clone());
        if step.list == last.list {
            return Next::Repeat(step);
        }
        let step = step.after(&last.list, spine.take());
        let is_in_place = self.stands_like(last, span.start);
        let is_long = span.len() > SHORT;
        let has_due_length = span.len() + spine.take() == last.list.len() + 1;
        let is_row = match step.link {
            Link::Merged => is_in_place || is_long || has_due_length,
            _ if self.is_first_row(&step) => return Next::AnotherTable,
            _ if self.is_working(spine, &step, run) => false,
            Link::OneSlip => is_in_place || is_long,
            // A row that brings back a dropped weight is as long as the one before.
            Link::Unrelated => is_in_place && (has_due_length || span.len() == last.list.len()),
        };
        // Lists never grow, but a merge's operands and its sum may be more than the last few hold.
        let has_grown = span.len() > last.list.len().max(spine.take() + 1);
        match is_row {
            true => Next::Row(step),
            false if is_in_place && has_grown => Next::AnotherTable,
            false => Next::Beside,
        }
    }

    /// What a run is, if it states one of the problems: the first row again, or another table's.
    fn as_problem(&self, spine: &Spine, run: &Range<usize>) -> Option<Next> {
        let row = Step::stating(self.text, run)?;
        // A later list and the numbers beside it may happen to be a small problem's weights.
        let is_sure = self.text.is_zero(row.span.end) || style::is_bracketed(self.text, run);
        match spine.last().list == row.list {
            true if is_sure || !spine.starts_at_zero(self.text) => Some(Next::Repeat(row)),
            _ => is_sure.then_some(Next::AnotherTable),
        }
    }

    /// Rules out, by their looks alone, figures that arithmetic could mistake for a list.
    fn may_be_a_list(&self, spine: &Spine, span: &Range<usize>) -> bool {
        match span.len() {
            0 => false,
            1 => self.stands_as_last_list(spine, span.start),
            _ if self.text.is_term(span.start) => false,
            length if length > spine.take() => true,
            _ if self.stands_like(spine.last(), span.start) => true,
            _ => !self.has_lookalike(spine, span.start),
        }
    }

    /// Only a first row has a total of 0, unless weights are 0 too. Below a last list, a 0 starts something new.
    fn is_first_row(&self, step: &Step) -> bool {
        let is_own = step.list.len() > 1 || !self.text.joint(step.span.end).contains(Joint::BREAK);
        is_own && self.text.is_zero(step.span.end) && !step.list.contains(&0)
    }

    /// Whether these figures are a few bare weights of the last list, and so working and no list.
    fn is_working(&self, spine: &Spine, step: &Step, run: &Range<usize>) -> bool {
        let are_old = multiset::holds(&spine.last().list, &step.list);
        are_old && step.list.len() <= spine.take() && !style::is_bracketed(self.text, run)
    }

    /// Whether a list at `at` would start as the list of `step` does.
    fn stands_like(&self, step: &Step, at: usize) -> bool {
        step.origin == Origin::List && self.frame(step.span.start, step) == self.frame(at, step)
    }

    /// What stands before a figure, less what the list of `step` has before each of its weights.
    fn frame(&self, at: usize, step: &Step) -> Frame {
        let later_weights = step.span.clone().skip(1).take(SAMPLED);
        let inner: Joint = later_weights.map(|at| self.text.joint(at)).collect();
        let marks_a_start = |joint: Joint| !(inner & self.style.binds).contains(joint);
        let figure = &self.text.figures[at];
        (
            marks_a_start(Joint::BRACKET).then_some(figure.opener),
            marks_a_start(Joint::WALL).then_some(figure.cell),
            marks_a_start(Joint::NAME).then_some(figure.label),
        )
    }

    /// Whether a run that was passed over before the last list starts as the figure at `at` does.
    fn has_lookalike(&self, spine: &Spine, at: usize) -> bool {
        let frame = |at: usize| self.frame(at, spine.last());
        let nearest = spine.gap(spine.steps.len() - 1).rev().take(ROOM);
        let mut starts = nearest.filter(|&it| !self.text.continues_run(it, self.style.binds));
        starts.any(|it| frame(it) == frame(at))
    }

    /// Whether one number stands as the list above does.
    fn stands_as_last_list(&self, spine: &Spine, at: usize) -> bool {
        let (text, last) = (self.text, spine.last());
        let (figure, above) = (&text.figures[at], &text.figures[last.span.start]);
        let has_same_label = figure.label != 0 && figure.label == above.label;
        if !has_same_label && !self.stands_like(last, at) {
            return false;
        }
        // In "41 24 -> 65", the list above is said again, and an arrow leads on as it did to that list.
        let before = at.saturating_sub(spine.take()).max(last.span.end)..at;
        let have_arrows = (figure.joint & above.joint).contains(Joint::ARROW);
        let is_led_to = have_arrows && Step::written(text, before).list == last.list;
        if is_led_to || !self.has_lookalike(spine, at) {
            return true;
        }
        // Other numbers start as the lists do, so it must keep to the lists' rhythm as well.
        let nth_on_line = |at: usize| at - text.on_line(at).start;
        let is_in_stride = spine.gap(spine.steps.len() - 1).len() == at - last.span.end;
        let is_the_sum = figure.value == last.list.iter().sum();
        let is_sum_and_more = is_the_sum && !text.joint(at + 1).contains(Joint::BREAK);
        nth_on_line(at) == nth_on_line(last.span.start) && (is_in_stride || is_sum_and_more)
    }
}

#[cfg(test)]
mod tests {
    use crate::answer::tests::{followed, lexed};

    fn lists(text: &str) -> Vec<Vec<u128>> {
        let steps = followed(&lexed(text)).steps;
        steps.into_iter().map(|step| step.list).collect()
    }

    #[test]
    fn pairs_and_repeats_are_passed_over() {
        let rows = lists("[1 2 4 9] take (1, 2)\n[3 4 9]\nsorted: [9 4 3]\n[7 9]\n[16]");
        assert_eq!(rows[1..], [vec![3, 4, 9], vec![7, 9], vec![16]]);
    }

    #[test]
    fn a_wrong_list_is_a_row_only_in_a_row_s_position() {
        assert_eq!(lists("[1 2 4 9] 0\n[5 5 8]").len(), 2);
        assert_eq!(lists("[1 2 4 9]\nrooms 5, 5, 8").len(), 1);
    }
}
