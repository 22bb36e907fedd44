//! Steps that have no list.
//!
//! Rule: a written merge of weights from the list before implies the next list. Where no merge is
//! written either, the step is blank or skipped.

use std::{mem::replace, ops::Range};

use super::{
    cue::Cue,
    figure::{BLANK, Figure, Joint, Text},
    spine::Spine,
    step::{Origin, Step},
    style::MOST_BESIDE,
};
use crate::{merge::merged, multiset};

/// How many figures may stand between one merge and the next, besides two copies of a list.
const ROOM: usize = 24;

/// The spine with what can be found for the steps that have no list.
pub fn complete(text: &Text<'_>, mut spine: Spine) -> Spine {
    for step in spine.steps.split_off(1) {
        let gap = spine.last().span.end..step.span.start;
        let left_after = spine.arity.steps(step.list.len());
        let left_out = spine.steps_left().saturating_sub(left_after + 1);
        add_blanks(text, &mut spine, gap, left_out);
        spine.steps.push(step);
    }
    while let Some(step) = next_merge(text, &spine).or_else(|| lone_sum(text, &spine)) {
        spine.steps.push(step);
    }
    let (gap, left) = (spine.gap(spine.steps.len()), spine.steps_left());
    add_blanks(text, &mut spine, gap, left);
    spine
}

/// Adds a step for each new line of `gap` that has a blank, up to `most`.
fn add_blanks(text: &Text<'_>, spine: &mut Spine, gap: Range<usize>, most: usize) {
    let mut line = text.line_at(gap.start.saturating_sub(1));
    let starts_line = |&at: &usize| text.line_at(at) != replace(&mut line, text.line_at(at));
    let blanks = gap.filter(|&at| text.figures[at].value == BLANK);
    for at in blanks.filter(starts_line).take(most) {
        let (above, take) = (&spine.last().list, spine.take());
        let step = Step::new(at..at + 1, Origin::Blank, merged(above, take).0);
        spine.steps.push(step.after(above, take));
    }
}

fn next_merge(text: &Text<'_>, spine: &Spine) -> Option<Step> {
    let Step { span, list, .. } = spine.last();
    let end = span.end + ROOM + 2 * list.len();
    // Below written lists, a sum that no sign or word leads to may end a list that kept its old weights.
    let has_lists = spine.steps.len() > 1 && spine.last().origin == Origin::List;
    let may_be_a_list = |at: usize| has_lists && text.continues_run(at + spine.take(), Joint::WALL);
    let ahead = span.end..end.min(text.next_heading(span.end + 1));
    let mut starts = ahead.filter(|&at| !may_be_a_list(at));
    starts.find_map(|at| merge(text, at..at + spine.take(), list))
}

/// The last list, where it stands unlike the others: "65 157" or "which leaves 65". A term of a sum,
/// a later cell or a total has the same value if the list was left out.
fn lone_sum(text: &Text<'_>, spine: &Spine) -> Option<Step> {
    let last = spine.last();
    if last.origin != Origin::List || spine.steps_left() != 1 {
        return None;
    }
    let (sum, above) = (last.list.iter().sum(), &text.figures[last.span.start]);
    let is_below = |it: &Figure| it.start.line > above.start.line && it.cell <= above.cell;
    let is_list = |it: &Figure| it.value == sum && is_below(it) && !it.cue.intersects(Cue::CLAIM);
    let mut passed_over = spine.gap(spine.steps.len());
    let at = passed_over.find(|&at| is_list(&text.figures[at]) && !text.is_term(at))?;
    Some(Step::written(text, at..at + 1).after(&last.list, spine.take()))
}

/// The merge whose operands are the figures of `operands`, if they are weights of the list before.
pub fn merge(text: &Text<'_>, operands: Range<usize>, before: &[u128]) -> Option<Step> {
    let (sum, take) = (sum_of(text, &operands)?, operands.len());
    let taken = multiset::sorted(text.values(operands.clone()));
    if !multiset::holds(before, &taken) {
        return None;
    }
    let mut list = multiset::minus(before, &taken);
    list.push(sum);
    let span = operands.start..operands.end + 1;
    Some(Step::new(span, Origin::Merge, list).after(before, take))
}

/// The sum written after the operands. A wrong one counts only if the text says that it is a sum.
fn sum_of(text: &Text<'_>, operands: &Range<usize>) -> Option<u128> {
    let next = text.figures.get(operands.end)?;
    let first = &text.figures[operands.start];
    let is_added = |at: usize| text.joint(at).intersects(Joint::PLUS | Joint::SIGNED);
    let is_called_a_merge =
        first.cue.contains(Cue::MERGE) || operands.clone().skip(1).all(is_added);
    let sum: u128 = text.values(operands.clone()).sum();
    // The terms of "total = 13 + 21" are two weights only by chance.
    let adds_up_a_total = first.cue == Cue::TOTAL && first.joint.contains(Joint::EQUALS);
    let is_the_sum = match is_called_a_merge {
        true => next.value == sum || leads_to_sum(next),
        false => next.value == sum && !is_in_a_list(text, operands.end - 1),
    };
    (is_the_sum && !adds_up_a_total).then_some(next.value)
}

/// Whether the figure is amid more bare numbers than a step has. Some three of those always add up.
fn is_in_a_list(text: &Text<'_>, at: usize) -> bool {
    let continues_run = |&it: &usize| text.continues_run(it, Joint::WALL);
    let before = (0..=at).rev().take(MOST_BESIDE).take_while(continues_run);
    let after = (at + 1..).take(MOST_BESIDE).take_while(continues_run);
    before.count() + after.count() >= MOST_BESIDE
}

/// Whether what stands before a figure says that it is the sum: "= 9", "-> 9" or "gives 9".
fn leads_to_sum(&Figure { joint, cue, .. }: &Figure) -> bool {
    let is_said = joint.intersects(Joint::EQUALS | Joint::ARROW) || cue == Cue::MERGE;
    is_said && !cue.contains(Cue::TOTAL) && !joint.contains(Joint::BREAK)
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;
    use crate::answer::tests::{followed, lexed};

    #[rstest]
    #[case::equations("1 + 2 = 3; 3 + 4 = 8; 8 + 9 = 17", &[3, 8, 17])]
    #[case::words("merge 1 and 2 to get 3. Then 3 and 4 make 7", &[3, 7])]
    #[case::totals_between("1+2=3 so far 0+3=3\n3+4=7 so far 3+7=10\n7+9=16", &[3, 7, 16])]
    #[case::a_total_s_terms("1+2=3, total = 3+4=7\n4+9=13", &[3, 13])]
    #[case::products("1*1 + 2*2 = 5", &[])]
    fn merges_imply_lists(#[case] work: &str, #[case] sums: &[u128]) {
        let text = lexed(&format!("[1 2 4 9]\n{work}"));
        let steps = complete(&text, followed(&text)).steps;
        assert!(steps[1..].iter().map(|step| &step.sums[0]).eq(sums));
    }
}
