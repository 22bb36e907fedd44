//! Finds the tables of a file.
//!
//! Rule: every style is tried, and those under which arithmetic shows the most rows are kept. If
//! several are, each is read, and the checker compares what they give.

use std::{cmp::Ordering, iter::once, ops::Range};

use super::{
    figure::Text,
    merges,
    setting::Given,
    spine::{Follower, Spine, span_of},
    step::{Link, Origin, Step},
    style::{self, Style},
};
use crate::{document::Unread, limits, multiset};

/// The starts on one line that compete with each other, since a list may come after its step's number.
const RIVALS: usize = 8;
/// What it costs to follow a table and to add each of its rows, in the units of [`limits::EFFORT`].
const EFFORT_OF_A_TRY: usize = 64;
const EFFORT_OF_A_ROW: usize = 16;

pub struct Search<'a> {
    pub text: &'a Text<'a>,
    /// How many figures have been looked at, so that no text takes long.
    pub effort: &'a mut usize,
}

impl<'a> Search<'a> {
    /// For each table, its equally good spines. There is at least one.
    pub fn tables(&mut self) -> Result<Vec<Vec<Spine>>, Unread> {
        let (mut tables, mut at) = (Vec::new(), 0);
        while at < self.text.figures.len() {
            let starts = at..self.text.on_line(at).end.min(at + RIVALS);
            at = starts.end;
            // Each start is compared with whole problems, which takes long if they are large.
            *self.effort += starts.len() * self.text.setting.longest().unwrap_or(0) / 4;
            let spines = self.best(starts)?;
            if !spines.is_empty() {
                at = self.text.on_line(span_of(&spines).end - 1).end;
                tables.push(spines);
            }
            if tables.len() > limits::TABLES {
                return Err(Unread::TooManyTables);
            }
        }
        Ok(tables)
    }

    /// The best tables that start at one of `starts`. They are all equally good.
    fn best(&mut self, starts: Range<usize>) -> Result<Vec<Spine>, Unread> {
        let (mut best, mut most) = (Vec::new(), Default::default());
        let merges = Vec::from_iter(starts.clone().flat_map(|it| self.first_merges(it)));
        for style in self.styles(&starts) {
            for spine in self.spines(style, starts.clone(), &merges) {
                // A first total of 0 shows where the first list ends, so it breaks a tie.
                let merit = (spine.evidence(), spine.starts_at_zero(self.text));
                match merit.cmp(&most) {
                    Ordering::Greater if self.is_beyond_doubt(&spine, style) => {
                        return Ok(vec![spine]);
                    }
                    Ordering::Greater => (best, most) = (vec![spine], merit),
                    Ordering::Equal if best.iter().all(|it| it.steps != spine.steps) => {
                        best.push(spine)
                    }
                    Ordering::Equal | Ordering::Less => {}
                }
            }
            if *self.effort > limits::EFFORT {
                return Err(Unread::TooTangled);
            }
        }
        Ok(best)
    }

    /// The styles that are worth trying at `starts`. A table for another problem is only there to be
    /// passed over, so it gets less searching, and in a long file the least.
    fn styles(&self, starts: &Range<usize>) -> impl Iterator<Item = Style> + use<'a> {
        let (text, problems) = (self.text, &self.text.setting.problems);
        let may_hold_list = starts.clone().any(|at| style::may_bind(text.joint(at + 1)));
        let longest = self.text.setting.longest().unwrap_or(RIVALS);
        let near = starts.start..text.figures.len().min(starts.end + longest);
        let near = multiset::sorted(text.values(near));
        // Step 1 takes the smallest weights away. Small numbers are everywhere, so a large one must stay.
        let is_near = |it: &Given| {
            let has_a_large_one = it.weights.iter().rev().take(2).any(|it| near.contains(it));
            has_a_large_one && multiset::minus(&it.weights, &near).len() <= it.arity.get()
        };
        let is_of_interest = problems.is_empty() || problems.iter().any(is_near);
        let has_time = is_of_interest || *self.effort < limits::EFFORT / 8;
        let more = (may_hold_list && has_time).then(|| Style::others(text, starts.start, longest));
        let is_worth_it = move |style: &Style| is_of_interest || style.lead.max(style.trail) <= 1;
        once(Style::default()).chain(more.into_iter().flatten().filter(is_worth_it))
    }

    /// Every table that starts at one of `starts` under this style. `merges` are the first merges there.
    fn spines(&mut self, style: Style, starts: Range<usize>, merges: &[Step]) -> Vec<Spine> {
        let (text, mut spines) = (self.text, Vec::new());
        for start in starts {
            let merges = merges.iter().filter(|it| it.span.start == start).cloned();
            for first in self.first_row(style, start).into_iter().chain(merges) {
                let spine = Follower { text, style }.follow(self.spine_from(first));
                *self.effort +=
                    EFFORT_OF_A_TRY + EFFORT_OF_A_ROW * spine.steps.len() + spine.section.len();
                spines.push(merges::complete(text, spine));
            }
        }
        spines.retain(|spine| self.is_a_table(spine));
        spines
    }

    /// What may be a first row at `start`: a list there, or a problem whose step 1 is that list.
    fn first_row(&mut self, style: Style, start: usize) -> Option<Step> {
        let (text, problems) = (self.text, &self.text.setting.problems);
        *self.effort += 1;
        if text.continues_run(start, style.binds) || !text.continues_run(start + 1, style.binds) {
            return None;
        }
        let run = text.run(start, style.binds);
        *self.effort += 4 * run.len();
        if let Some(stated) = Step::stating(text, &run) {
            return Some(stated);
        }
        let span = style.list(text, &run);
        let list = (2..=2 * limits::TABLE_WEIGHTS)
            .contains(&span.len())
            .then(|| Step::written(text, span))?;
        if text.is_zero(list.span.end) {
            return Some(list);
        }
        match problems.iter().find(|it| leads_to(it, &list.list)) {
            Some(problem) => Some(left_out(problem, start)),
            // Two numbers give one step, which is too little to know a table by.
            None => (list.list.len() > 2).then_some(list),
        }
    }

    /// The problems whose first merge is written at `start`, as first rows.
    fn first_merges(&self, start: usize) -> impl Iterator<Item = Step> {
        let problems = self.text.setting.problems.iter();
        problems.filter_map(move |problem| {
            let pair = start..start + problem.arity.take(problem.weights.len());
            merges::merge(self.text, pair, &problem.weights)?;
            let stated = style::stated(self.text, &self.text.on_line(start), &problem.weights);
            let is_stated = stated.is_some_and(|it| it.contains(&start));
            (!is_stated).then(|| left_out(problem, start))
        })
    }

    /// No other style can do better: each row is shown by arithmetic, or has its own square brackets.
    fn is_beyond_doubt(&self, spine: &Spine, style: Style) -> bool {
        let is_whole = spine.steps.len() > spine.arity.steps(spine.steps[0].list.len());
        // Round brackets may hold a pair, and only in the plainest style does a list end at its bracket.
        let is_square = |it: &Step| self.text.figures[it.span.start].opener == b'[';
        let all_are_square = style == Style::default() && spine.steps.iter().all(is_square);
        let mut later = spine.steps[1..].iter();
        let all_follow = later.clone().all(|it| it.link == Link::Merged);
        let is_sure = all_are_square || all_follow && self.starts_from_a_problem(spine);
        is_sure && is_whole && later.all(|it| it.origin == Origin::List)
    }

    /// A lone list only states a problem, a lone merge may be its hint, and a few numbers may add
    /// up by chance. None of these is a table.
    fn is_a_table(&self, spine: &Spine) -> bool {
        let [first, second, ..] = &spine.steps[..] else {
            return false;
        };
        let mut links = spine.written_steps().map(|it| it.link);
        let is_shown = links.clone().filter(|&it| it == Link::Merged).count() > 1;
        let may_be_a_hint =
            second.origin == Origin::Merge && second.list.len() > 1 && links.clone().count() == 1;
        if first.origin != Origin::Given {
            return is_shown || self.starts_from_a_problem(spine) && !may_be_a_hint;
        }
        // With no first row to go by, step 1 must be there, and a slip counts only if the rest is shown.
        let has_step_one = second.list.len() + spine.arity.get() > first.list.len();
        let follows = |link: Link| link == Link::Merged || link == Link::OneSlip && is_shown;
        has_step_one && links.all(follows) && (is_shown || spine.is_finished())
    }

    fn starts_from_a_problem(&self, spine: &Spine) -> bool {
        let problem = spine.problem.map(|it| &self.text.setting.problems[it]);
        problem.is_some_and(|it| it.weights == spine.steps[0].list)
    }

    /// It answers the problem that more than half of its first row is taken from.
    fn spine_from(&self, first: Step) -> Spine {
        let problems = &self.text.setting.problems;
        let distance = |it: &Given| multiset::distance(&it.weights, &first.list);
        let nearest = problems.iter().map(distance).zip(0..).min();
        let is_like = |&(distance, index): &(usize, usize)| {
            2 * distance < problems[index].weights.len().max(first.list.len())
        };
        match nearest.filter(is_like) {
            Some((_, index)) => Spine::new(first, Some(index), problems[index].arity),
            None => Spine::new(first, None, self.text.setting.arity),
        }
    }
}

/// The first row of a table that leaves it out, and starts at the figure `at`.
fn left_out(problem: &Given, at: usize) -> Step {
    Step::new(at..at, Origin::Given, problem.weights.clone())
}

/// Whether an ascending list is a problem with some weights merged, or one slip from its step 1.
fn leads_to(Given { weights, arity, .. }: &Given, list: &[u128]) -> bool {
    let take = arity.take(weights.len());
    // It may have lost a weight, unless that leaves a mere pair.
    let lengths = (weights.len() + 1 - take).min(3)..weights.len();
    // A list with no new weight is more likely the first row, with a weight left out.
    let has_a_sum = multiset::common(list, weights) < list.len();
    lengths.contains(&list.len())
        && has_a_sum
        && Link::between(weights, list, take) <= Link::OneSlip
}
