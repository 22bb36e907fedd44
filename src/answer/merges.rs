//! Steps that have no list.
//!
//! Rule: a written merge of weights from the list before implies the next list. Where no merge is
//! written either, the step is blank or skipped.

use std::ops::Range;

use super::{
    cue::Cue,
    figure::{BLANK, Joint, Text},
    spine::Spine,
    step::{Link, Source, Step, merged},
    style::MOST_BESIDE,
};
use crate::multiset::{self, minus};

/// How many figures may stand between one merge and the next.
const ROOM: usize = 24;

/// The spine with what can be found for the steps that have no list.
pub fn complete(text: &Text<'_>, spine: Spine) -> Spine {
    let mut whole = Spine {
        steps: Vec::with_capacity(spine.steps.len()),
        ..spine
    };
    for step in spine.steps {
        match whole
            .steps
            .last()
            .map(|last| whole.arity.steps(last.list.len()))
        {
            Some(left)
                if left > whole.arity.steps(step.list.len()) + 1 && is_a_leap(&step, &whole) =>
            {
                bridge(text, &mut whole, step);
            }
            _ => whole.steps.push(step),
        }
    }
    if !whole.is_finished() && (whole.steps.len() == 1 || whole.last().link != Link::Placed) {
        let gap = whole.last().span.end..if whole.is_cut_off {
            whole.end
        } else {
            text.figures.len()
        };
        let found = merges(text, &whole, gap);
        whole.steps.extend(found);
        whole.end = whole.end.max(whole.last().span.end);
    }
    if whole.last().list.len() <= whole.arity.get() && !whole.is_finished() {
        whole.steps.extend(lone_sum(text, &whole));
    }
    let gap = whole.gap(whole.steps.len());
    add_blanks(text, &mut whole, gap, usize::MAX);
    whole
}

/// A list that has only lost a weight is no leap over a step.
fn is_a_leap(step: &Step, spine: &Spine) -> bool {
    step.link != Link::Near || step.list.len() + spine.arity.get() < spine.last().list.len()
}

/// Adds the steps that `next` leaps over, and then `next`.
fn bridge(text: &Text<'_>, spine: &mut Spine, next: Step) {
    let missing =
        spine.arity.steps(spine.last().list.len()) - spine.arity.steps(next.list.len()) - 1;
    let gap = spine.last().span.end..next.span.start;
    let mut found = merges(text, spine, gap.clone());
    // The merge of a neighbouring row must not be taken for a missing one.
    let leads_there = found
        .get(missing)
        .is_some_and(|last| last.ascending == next.ascending);
    let is_due = |step: &Step| {
        step.sums.len() == 1
            && spine.last().sums.first() != step.sums.first()
            && minus(&next.ascending, &step.ascending) != step.sums
    };
    if leads_there || found.len() >= missing && found[..missing].iter().all(is_due) {
        found.truncate(missing);
        spine.steps.extend(found);
    } else {
        add_blanks(text, spine, gap, missing);
    }
    let (mut list, mut skipped) = (spine.last().ascending.clone(), Vec::new());
    let mut next = next.after(&list, spine.take(spine.steps.len() - 1));
    while spine.arity.steps(list.len()) > spine.arity.steps(next.list.len()) + 1 {
        let sum;
        (list, sum) = merged(&list, spine.take(spine.steps.len() - 1 + skipped.len()));
        skipped.push(sum);
    }
    if !skipped.is_empty() {
        let later = next.clone().after(&list, spine.arity.get());
        next = Step {
            sums: [later.sums, next.sums].concat(),
            link: next.link.min(later.link),
            skipped,
            ..next
        };
    }
    spine.steps.push(next);
}

fn add_blanks(text: &Text<'_>, spine: &mut Spine, gap: Range<usize>, most: usize) {
    let most = most.saturating_add(spine.steps.len());
    for at in gap.filter(|&at| text.figures[at].value == BLANK) {
        let is_on_row = spine
            .last()
            .span
            .clone()
            .any(|own| text.figures[own].line == text.figures[at].line);
        if spine.is_finished() || spine.steps.len() == most || is_on_row {
            continue;
        }
        let (list, sum) = merged(&spine.last().ascending, spine.take(spine.steps.len() - 1));
        spine.steps.push(Step {
            sums: vec![sum],
            ..Step::new(at..at + 1, Source::Blank, list)
        });
    }
}

/// The last list, where it stands unlike the others: "65 157" or "which leaves 65".
fn lone_sum(text: &Text<'_>, spine: &Spine) -> Option<Step> {
    let (last, sum) = (spine.last(), spine.last().list.iter().sum::<u128>());
    let clause = text
        .figures
        .get(last.span.start)
        .filter(|_| last.source == Source::List)?
        .clause;
    let is_list = |&at: &usize| {
        let figure = &text.figures[at];
        figure.value == sum
            && figure.clause != clause
            && !text.is_term(at)
            && !figure.cue.intersects(Cue::TOTAL | Cue::COST | Cue::HEARSAY)
    };
    let at = (last.span.end..spine.end.min(text.next_heading(last.span.end))).find(is_list)?;
    Some(Step {
        sums: vec![sum],
        ..Step::new(at..at + 1, Source::List, vec![sum])
    })
}

/// The merges in `gap` that go on from the spine's last list.
fn merges(text: &Text<'_>, spine: &Spine, gap: Range<usize>) -> Vec<Step> {
    // "4 + 5 = 9" may add a sum to the total, or merge two weights. All such are one or the other.
    let as_merges = chain(text, spine, gap.clone(), false);
    let as_totals = if as_merges.is_empty() {
        Vec::new()
    } else {
        chain(text, spine, gap, true)
    };
    if as_merges.len() > as_totals.len() {
        as_merges
    } else {
        as_totals
    }
}

fn chain(text: &Text<'_>, spine: &Spine, gap: Range<usize>, adds_totals: bool) -> Vec<Step> {
    let mut found: Vec<Step> = Vec::new();
    let mut total: u128 = spine
        .steps
        .iter()
        .flat_map(|step| step.skipped.iter().chain(step.sums.first()))
        .sum();
    let (mut at, mut total_is_added) = (gap.start, !adds_totals);
    loop {
        let last = found.last().unwrap_or(spine.last());
        let take = spine
            .take(spine.steps.len() - 1 + found.len())
            .min(last.list.len());
        let has_begun = spine.steps.len() + found.len() > 1;
        let end = if has_begun {
            gap.end.min(text.next_heading(last.span.end))
        } else {
            gap.end
        };
        let starts = at..end.min(at + ROOM + 2 * last.list.len());
        let mut merges = starts.filter(|&at| take > 1 && !spine.is_repeat(at));
        let Some(step) = merges.find_map(|start| merge(text, start..start + take, at..end, last))
        else {
            return found;
        };
        at = step.span.end;
        let added = last
            .sums
            .first()
            .map(|&sum| multiset::sorted([total - sum, sum]));
        if !total_is_added && added == Some(minus(&last.ascending, &step.ascending)) {
            total_is_added = true;
        } else {
            (total, total_is_added) = (total + step.sums[0], !adds_totals);
            found.push(step);
        }
    }
}

/// The merge whose operands are `pair`, if they are weights of the list before. It lies within `free`.
pub fn merge(
    text: &Text<'_>,
    pair: Range<usize>,
    free: Range<usize>,
    before: &Step,
) -> Option<Step> {
    let figures = text
        .figures
        .get(pair.clone())
        .filter(|_| pair.end <= free.end)?;
    let is_weight = |value: u128| before.ascending.binary_search(&value).is_ok();
    if !figures.iter().all(|figure| {
        is_weight(figure.value)
            && (figure.clause == figures[0].clause
                || figure.joint.contains(Joint::SIGNED | Joint::BREAK))
    }) {
        return None;
    }
    let taken = multiset::sorted(text.values(pair.clone()));
    let is_part_of_more = |at: usize| text.joint(at).intersects(Joint::PLUS | Joint::TIMES);
    let is_apart =
        |joint: Joint| joint.intersects(Joint::ARROW | Joint::TIMES) || joint == Joint::EQUALS;
    if !minus(&taken, &before.ascending).is_empty()
        || is_part_of_more(pair.start)
        || is_part_of_more(pair.end)
        || figures[1..].iter().any(|figure| {
            is_apart(figure.joint)
                || figure.cue.intersects(Cue::CLAIM | Cue::ROW | Cue::GIVES)
                    && !figure.joint.contains(Joint::PLUS)
        })
    {
        return None;
    }
    let due: u128 = taken.iter().sum();
    let is_added = figures[1..]
        .iter()
        .all(|figure| figure.joint.intersects(Joint::PLUS | Joint::SIGNED));
    let is_told = is_added
        || figures[0].cue.contains(Cue::MERGE)
            && figures[1..]
                .iter()
                .all(|figure| figure.label == 0 || figure.unit.is_empty());
    let run = (1..=pair.start)
        .rev()
        .take(MOST_BESIDE + 1)
        .take_while(|&at| text.joint(at).is_empty())
        .count()
        + (pair.start + 1..)
            .take(MOST_BESIDE + 1)
            .take_while(|&at| text.joint(at).is_empty())
            .count();
    if !is_told && (run > MOST_BESIDE || text.is_stated[pair.start] && text.is_stated[pair.end - 1])
    {
        return None;
    }
    let beside = |at: usize, lines: u32| {
        let figure = text.figures.get(at).filter(|_| free.contains(&at))?;
        (figure.rank.abs_diff(figures[figures.len() - 1].rank) <= lines && !text.is_term(at))
            .then_some(figure)
    };
    let (next, previous) = (
        beside(pair.end, u32::from(is_told)),
        beside(pair.start.wrapping_sub(1), 0),
    );
    let is_result = |at: usize| {
        let figure = &text.figures[at];
        let earlier = text
            .figures
            .get(before.span.end.wrapping_sub(1))
            .filter(|_| before.source == Source::Merge { shows_sum: true });
        let is_tied = figure.joint.intersects(Joint::EQUALS | Joint::ARROW)
            && !figure.joint.contains(Joint::PROSE)
            || figure.cue.contains(Cue::GIVES)
            || figure.joint == Joint::BREAK | Joint::DASH;
        !figure.cue.contains(Cue::TOTAL)
            && (is_tied && is_told
                || earlier.is_some_and(|earlier| {
                    (earlier.joint, earlier.label) == (figure.joint, figure.label)
                        && (is_told || !figure.joint.is_empty())
                }))
    };
    let (span, sum) = match (next, previous) {
        (Some(next), _)
            if next.value == due
                && (!next.cue.contains(Cue::TOTAL) || !is_told || next.joint == Joint::EQUALS) =>
        {
            (pair.start..pair.end + 1, Some(due))
        }
        (_, Some(previous))
            if previous.value == due && is_told && !previous.cue.contains(Cue::ROW) =>
        {
            (pair.start - 1..pair.end, Some(due))
        }
        (_, Some(previous))
            if is_added
                && figures[0].joint == Joint::EQUALS
                && !text.joint(pair.end).contains(Joint::EQUALS) =>
        {
            (pair.start - 1..pair.end, Some(previous.value))
        }
        (Some(next), _) if is_result(pair.end) => (pair.start..pair.end + 1, Some(next.value)),
        _ if is_told => (pair, None),
        _ => return None,
    };
    let mut list = before.list.clone();
    let mut place = list.len();
    for weight in &taken {
        let at = list.iter().position(|other| other == weight)?;
        list.remove(at);
        place = place.min(at);
    }
    list.insert(place.min(list.len()), sum.unwrap_or(due));
    Some(
        Step::new(
            span,
            Source::Merge {
                shows_sum: sum.is_some(),
            },
            list,
        )
        .after(&before.ascending, taken.len()),
    )
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;
    use crate::answer::{lexer::tests::lexed, spine::tests::followed};

    #[rstest]
    #[case::equations("1 + 2 = 3; 3 + 4 = 8; 8 + 9 = 17", &[3, 8, 17])]
    #[case::words("merge 1 and 2 to get 3. Then 3 and 4 make 7", &[3, 7])]
    #[case::totals_between("1+2=3 so far 0+3=3\n3+4=7 so far 3+7=10\n7+9=16", &[3, 7, 16])]
    #[case::products("1*1 + 2*2 = 5", &[])]
    fn merges_imply_lists(#[case] work: &str, #[case] sums: &[u128]) {
        let text = lexed(&format!("[1 2 4 9]\n{work}"));
        let spine = complete(&text, followed(&text));
        assert_eq!(
            spine.steps[1..]
                .iter()
                .map(|step| step.sums[0])
                .collect::<Vec<_>>(),
            sums
        );
    }
}
