//! Finds the tables of a file.
//!
//! Rule: every style is tried, and those under which arithmetic shows the most rows are kept. If
//! several are, each is read, and the checker compares what they give.

use std::ops::Range;

use super::{
    figure::{BLANK, Joint, Text},
    merges,
    setting::{Given, Setting},
    spine::{Follower, Spine},
    step::{Link, Source, Step},
    style::{self, Style},
};
use crate::{document::Unread, limits, multiset};

/// The starts on one line that compete with each other, since a list may come after its step's number.
const RIVALS: usize = 8;

pub struct Found {
    /// Never empty.
    pub spines: Vec<Spine>,
    /// The index of the problem that it answers.
    pub problem: Option<usize>,
}

impl Found {
    /// From its first row to its last.
    pub fn span(&self) -> Range<usize> {
        self.spines[0].steps[0].span.start..self.spines[0].last().span.end
    }

    pub fn has_lists(&self) -> bool {
        self.spines[0].steps[1..]
            .iter()
            .filter(|step| step.source == Source::List)
            .count()
            > 1
    }
}

/// `effort` counts the figures that have been looked at, so that no text takes long.
pub fn tables(
    text: &Text<'_>,
    setting: &Setting,
    effort: &mut usize,
) -> Result<Vec<Found>, Unread> {
    let (mut tables, mut at): (Vec<Found>, _) = (Vec::new(), 0);
    while let Some(figure) = text.figures.get(at) {
        let on_line = text.figures[at..]
            .iter()
            .take(RIVALS)
            .take_while(|other| other.line == figure.line)
            .count();
        let spines = best(text, setting, at..at + on_line, effort)?;
        match spines.first() {
            Some(spine) => {
                at = text.clause(spine.last().span.end - 1).end.max(at + 1);
                tables.push(Found {
                    problem: answered(spine, &setting.problems),
                    spines,
                });
            }
            None => at += on_line,
        }
        if tables.len() > limits::TABLES {
            return Err(Unread::TooManyTables);
        }
    }
    // Sums beside a table of lists are its working, not another attempt.
    let listed: Vec<Option<usize>> = tables
        .iter()
        .filter(|table| table.has_lists())
        .map(|table| table.problem)
        .collect();
    let is_sums = |spine: &Spine| {
        spine.steps.len() > 1
            && spine.steps[1..]
                .iter()
                .all(|step| matches!(step.source, Source::Merge { .. }))
    };
    tables.retain(|table| {
        table.problem.is_none() || !is_sums(&table.spines[0]) || !listed.contains(&table.problem)
    });
    Ok(tables)
}

fn best(
    text: &Text<'_>,
    setting: &Setting,
    starts: Range<usize>,
    effort: &mut usize,
) -> Result<Vec<Spine>, Unread> {
    let mut best: Vec<Spine> = Vec::new();
    let longest = setting
        .problems
        .iter()
        .map(|problem| problem.weights.len())
        .max()
        .unwrap_or(RIVALS);
    let merges = first_merges(text, setting, starts.clone());
    let may_hold_list = starts
        .clone()
        .any(|at| style::may_bind(text.joint(at + 1)) || text.figures[at].group != 0);
    if merges.is_empty() && !may_hold_list {
        return Ok(best);
    }
    for style in Style::all(text, starts.start, longest) {
        let follower = Follower {
            text,
            style,
            problems: &setting.problems,
        };
        for start in starts.clone() {
            let merges = merges
                .iter()
                .filter(|(at, ..)| *at == start)
                .map(|(_, first, problem)| (first.clone(), Some(*problem)));
            for (first, problem) in first_rows(text, setting, style, start, effort)
                .into_iter()
                .chain(merges)
            {
                let spine = follower.follow(
                    first,
                    problem.map_or(setting.arity, |problem| problem.arity),
                );
                *effort += spine.end - start + 16 * spine.steps.len() + 64;
                let spine = merges::complete(text, spine);
                if !is_a_table(text, &spine, &setting.problems)
                    || best.iter().any(|known| known.steps == spine.steps)
                {
                    continue;
                }
                let merit = |spine: &Spine| {
                    let first = &spine.steps[0];
                    let is_problem = problem_of(first, &setting.problems).is_some();
                    (
                        spine.evidence(),
                        is_problem,
                        first.source == Source::List,
                        is_problem || spine.starts_at_zero(text),
                    )
                };
                if best.iter().all(|known| merit(known) < merit(&spine))
                    && is_beyond_doubt(text, &spine, style, &setting.problems)
                {
                    return Ok(vec![spine]);
                }
                best.retain(|known| merit(known) >= merit(&spine));
                if best
                    .first()
                    .is_none_or(|known| merit(known) == merit(&spine))
                {
                    best.push(spine);
                }
            }
        }
        if *effort > limits::EFFORT {
            return Err(Unread::TooTangled);
        }
    }
    Ok(best)
}

/// No other style can do better: each row is shown by arithmetic, or has its own brackets.
fn is_beyond_doubt(text: &Text<'_>, spine: &Spine, style: Style, problems: &[Given]) -> bool {
    let is_plain = style == Style::default();
    let is_sure = |step: &Step| {
        let is_in_brackets = is_plain
            && text.figures[step.span.start].opener == b'['
            && style::is_bracketed(text, &step.span);
        step.source == Source::List
            && step.skipped.is_empty()
            && (step.link == Link::Shown || is_in_brackets)
    };
    let is_whole =
        problem_of(&spine.steps[0], problems).is_some() || is_plain && spine.starts_at_zero(text);
    is_whole && spine.is_finished() && spine.steps[1..].iter().all(is_sure)
}

/// What may be a first row at `start`: a list there, or a problem whose first step is there.
fn first_rows<'a>(
    text: &Text<'_>,
    setting: &'a Setting,
    style: Style,
    start: usize,
    effort: &mut usize,
) -> Vec<(Step, Option<&'a Given>)> {
    let given = |problem: &Given| Step::new(start..start, Source::Given, problem.in_order.clone());
    let mut rows = Vec::new();
    *effort += 1;
    if !style.holds_on(text, start)
        && style.holds_on(text, start + 1)
        && text.figures[start].value != BLANK
    {
        let run = style.run(text, start);
        *effort += 4 * run.len();
        if run.len() > 2 * limits::TABLE_ROWS {
            return rows;
        }
        let row =
            |span: Range<usize>| Step::new(span.clone(), Source::List, style::weights(text, &span));
        let stated = setting
            .problems
            .iter()
            .find_map(|problem| Some((row(problem.stated(text, &run)?), Some(problem))));
        if let Some(stated) = stated {
            return vec![stated];
        }
        // A first row may lack the total that the others have.
        let mut spans = vec![
            style.list(text, &run),
            Style { trail: 0, ..style }.list(text, &run),
        ];
        spans.dedup();
        for first in spans.into_iter().filter(|span| span.len() > 1).map(row) {
            let follows = |problem: &&Given| {
                first.list.len() < problem.weights.len()
                    && (first.list.len() > 2 || problem.weights.len() <= problem.arity.get() + 1)
                    && first
                        .clone()
                        .after(&problem.weights, problem.arity.take(problem.weights.len()))
                        .link
                        != Link::Placed
            };
            let is_at_zero =
                text.is_zero(first.span.end) && !text.joint(first.span.end).contains(Joint::BREAK);
            rows.push(
                match setting
                    .problems
                    .iter()
                    .find(follows)
                    .filter(|_| !is_at_zero)
                {
                    Some(problem) => (given(problem), Some(problem)),
                    None => {
                        let problem = resembled(&first, &setting.problems)
                            .map(|index| &setting.problems[index]);
                        (first, problem)
                    }
                },
            );
        }
    }
    // Another problem's table is only there to be passed over, so it gets less searching.
    rows.retain(|(_, problem)| {
        problem.is_some() || setting.problems.is_empty() || style.lead.max(style.trail) < 2
    });
    rows
}

/// Where a problem's first merge is written with no list before it, and the first row that it implies.
fn first_merges<'a>(
    text: &Text<'_>,
    setting: &'a Setting,
    starts: Range<usize>,
) -> Vec<(usize, Step, &'a Given)> {
    let merge = |start: usize, problem: &'a Given| {
        problem
            .weights
            .binary_search(&text.figures[start].value)
            .ok()?;
        let first = Step::new(start..start, Source::Given, problem.in_order.clone());
        let pair = start..start + problem.arity.take(problem.weights.len());
        let at = merges::merge(
            text,
            pair,
            start.saturating_sub(1)..text.figures.len(),
            &first,
        )?
        .span
        .start;
        Some((
            start,
            Step {
                span: at..at,
                ..first
            },
            problem,
        ))
    };
    starts
        .flat_map(|start| {
            setting
                .problems
                .iter()
                .filter_map(move |problem| merge(start, problem))
        })
        .collect()
}

fn problem_of(first: &Step, problems: &[Given]) -> Option<usize> {
    problems
        .iter()
        .position(|problem| problem.weights == first.ascending)
}

/// The problem that more than half of a first row is taken from.
fn resembled(first: &Step, problems: &[Given]) -> Option<usize> {
    let is_mostly = |problem: &Given| {
        problem.weights.len().abs_diff(first.list.len()) < 2
            && 2 * multiset::common(&problem.weights, &first.ascending)
                > problem.weights.len().max(first.list.len())
            || multiset::distance(&problem.weights, &first.ascending) == 1 && first.list.len() > 1
    };
    let resembled = problems
        .iter()
        .enumerate()
        .filter(|(_, problem)| is_mostly(problem));
    resembled
        .min_by_key(|(_, problem)| multiset::distance(&problem.weights, &first.ascending))
        .map(|(index, _)| index)
}

fn answered(spine: &Spine, problems: &[Given]) -> Option<usize> {
    let goes_on = |problem: &Given| {
        spine.steps.get(1).is_some_and(|next| {
            next.list.len() > 2
                && next
                    .clone()
                    .after(&problem.weights, problem.arity.get())
                    .link
                    == Link::Shown
                && next.link != Link::Shown
        })
    };
    resembled(&spine.steps[0], problems).or_else(|| problems.iter().position(goes_on))
}

/// A lone list only states a problem, and a few numbers that happen to add up are no table.
fn is_a_table(text: &Text<'_>, spine: &Spine, problems: &[Given]) -> bool {
    let (first, shown, near) = (
        &spine.steps[0],
        spine.count(Link::Shown),
        spine.count(Link::Near),
    );
    let is_at_zero = spine.starts_at_zero(text);
    match problem_of(first, problems) {
        Some(_) if first.source == Source::Given => {
            let is_firm = shown > 1
                || shown > 0 && spine.is_finished() && shown + near + 1 == spine.steps.len();
            is_firm && spine.steps[1].link != Link::Placed && spine.steps[1].skipped.is_empty()
        }
        Some(_) => spine.steps.len() > 1 || is_at_zero,
        None => {
            shown > 1 && 2 * shown >= spine.steps.len() - 1
                || is_at_zero
                    && spine.steps.get(1).is_some_and(|next| {
                        next.source == Source::List
                            && (next.link == Link::Shown
                                || first.list.len() > 2
                                    && (next.link == Link::Near || spine.steps.len() > 3))
                    })
        }
    }
}
