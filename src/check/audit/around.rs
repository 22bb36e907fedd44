//! The lines around the table, and the audit's rules on those that may correct or fill in a cell.

use super::{
    digits::{self, Account, Number, Spelling},
    excuses::COMPARED,
    ledger::Ledger,
    rows::FEW_WORDS,
    step::{State, Step},
};
use crate::{
    answer::Doubt,
    document::Spot,
    limits,
    multiset::{common, holds, minus, sorted},
};

pub const RULES: [fn(&Ledger<'_>) -> Option<Doubt>; 6] = [
    due_value_is_spare,
    start_passed_over,
    merge_for_a_blank_list,
    working_beside_an_unwritten_cell,
    words_after_a_small_fault,
    words_for_a_skipped_step,
];

/// This many lines with spare numbers, after a table, are still taken to speak of it.
const NEAR: usize = 10;
/// More numbers than this in one line are a list or data, and no remark on one cell.
pub const FEW_NUMBERS: usize = 3;
/// No more values than this are looked for or looked at, which bounds the work on a long table.
pub const MOST_VALUES: usize = 100;
/// A heading numbers homework, points and days, which seldom pass this.
const MOST_IN_A_HEADING: usize = 31;
pub const MAY_CORRECT: &str = "may correct or fill in a cell of the table. Hand in one whole table, with each value in its row";

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Above,
    Among,
    /// Soon after the last row, under the same heading and on the same sheet.
    Below,
    Beyond,
}

/// A line that has spare numbers, other than the student's own cost.
pub struct Aside<'a> {
    pub side: Side,
    pub spare: Vec<&'a Number>,
    /// Ascending.
    pub values: Vec<u128>,
    pub words: usize,
    pub gives_cost: bool,
    has_arithmetic: bool,
    /// It has a number such as a year, which is over twice the cost, or one that no cell could hold.
    pub is_on_something_else: bool,
}

pub fn asides<'a>(ledger: &'a Ledger<'a>) -> impl Iterator<Item = Aside<'a>> {
    let (source, mut lines_below) = (ledger.source, 0);
    // A last total may equal a last list that was not read, as with 3 4 5 6 after two steps.
    let is_unfinished = ledger.steps.last().is_some_and(|it| !it.has_list());
    let may_be_a_list = |it: &u128| is_unfinished && *it == ledger.key.root();
    let cost = ledger.cost().filter(|it| !may_be_a_list(it));
    let start = ledger.rows().find_map(|it| Some(it.row?.list_at.start));
    let end = ledger.rows().next_back().map(|it| it.text.end);
    let place = |line: usize| &source.lines[line].place;
    let is_spare = move |it: &&Number| it.is_spare() && Some(it.value) != cost;
    let lines = ledger.numbers.chunk_by(Number::shares_line);
    lines.filter_map(move |numbers| {
        let spare: Vec<_> = numbers.iter().filter(is_spare).collect();
        let (at, start, end) = (spare.last()?.at, start?, end?);
        lines_below += usize::from(at >= end);
        let side = match at.line {
            line if line < start.line => Side::Above,
            _ if at < end => Side::Among,
            line if lines_below > NEAR || line >= source.next_heading => Side::Beyond,
            line if place(start.line).precedes(place(line)) => Side::Below,
            _ => Side::Beyond,
        };
        let words = digits::words(ledger.line(at.line)).filter(|it| it.len() > 1);
        Some(Aside {
            side,
            is_on_something_else: spare.iter().any(|it| ledger.is_huge(it.value)),
            values: sorted(spare.iter().map(|it| it.value)),
            spare,
            words: words.count(),
            has_arithmetic: ledger.line(at.line).contains(['+', '=', '>']),
            gives_cost: numbers.iter().any(|it| Some(it.value) == cost),
        })
    })
}

/// Whether a word follows that is long enough to be a unit, such as "bits" and unlike "and".
pub fn has_unit(ledger: &Ledger<'_>, number: &Number) -> bool {
    let after = ledger.after(number).trim_start().chars();
    after.take_while(|it| it.is_alphabetic()).nth(3).is_some()
}

/// A cell lost its mark, and the value that was due there is spare, or was set aside as withdrawn.
fn due_value_is_spare(ledger: &Ledger<'_>) -> Option<Doubt> {
    let (key, steps) = (ledger.key, ledger.steps.iter());
    let dues = steps.flat_map(|step| step.dues(key).map(move |due| (due, step)));
    let dues: Vec<_> = dues.take(MOST_VALUES).collect();
    dues.first()?;
    let has_typo = has_typo(ledger);
    for aside in asides(ledger) {
        let may_correct = has_typo && aside.words > 1;
        for (due, step) in dues.iter().filter(|it| holds(&aside.values, &it.0)) {
            let mut own = aside.spare.iter().filter(|it| due.contains(&it.value));
            if let Some(number) = own.find(|it| may_correct || !is_chance(ledger, &aside, it, step))
            {
                return ledger.doubt(number.at, MAY_CORRECT);
            }
        }
    }
    let line = ledger.source.set_aside.iter().find(|line| {
        let spelt = |spelling| digits::numbers(0, &line.text, spelling, key);
        let numbers = Spelling::ALL.into_iter().flat_map(spelt);
        let values = sorted(numbers.take(limits::ITEMS).map(|it| it.value));
        dues.iter().any(|it| holds(&values, &it.0))
    })?;
    Some(Doubt::quoting(line, 0, MAY_CORRECT))
}

/// Whether a value that was due in `step` stands as in "Homework 7" or "3 bits a symbol".
fn is_chance(ledger: &Ledger<'_>, aside: &Aside<'_>, number: &Number, step: &Step<'_>) -> bool {
    let (own, value) = (ledger.whole(step.number), number.value);
    let has_unit = has_unit(ledger, number);
    // "In step 2 read 9", but not a bare "Week 2, 9".
    let has_step_number = own != value && aside.values.binary_search(&own).is_ok();
    let names_the_step = has_step_number && aside.words > 1 && !has_unit;
    let has_operands = || common(&sorted(step.operands.clone()), &aside.values) > 1;
    let gives_the_merge = aside.spare.len() <= FEW_NUMBERS && has_operands();
    let is_short = aside.words <= FEW_WORDS && aside.spare.len() <= FEW_NUMBERS;
    let is_heading = !aside.has_arithmetic && (is_short || aside.is_on_something_else);
    match aside.side {
        Side::Above if names_the_step || gives_the_merge => false,
        Side::Above if is_heading && step.list.len() > 1 => {
            value <= ledger.whole(MOST_IN_A_HEADING)
        }
        Side::Above | Side::Beyond => ledger.key.is_small(value),
        Side::Among | Side::Below => ledger.key.is_small(value) && has_unit && aside.gives_cost,
    }
}

/// A line near the first row has nearly the question's weights, so it may be that row, miscopied.
fn start_passed_over(ledger: &Ledger<'_>) -> Option<Doubt> {
    let said = "may be the first row, with a weight changed. Copy the first row from the question";
    let (weights, first) = (&ledger.key.lists[0], &ledger.steps[0]);
    let (start, end) = (first.text.start.line, ledger.rows().next_back()?.text.end);
    // Above the second row, what looks like a copy of the weights may be a part of it.
    let is_free = |it: &&Number| match it.account {
        Account::Copy => it.at < first.text.end && (first.number > 0 || it.at.line > start),
        other => other == Account::Spare,
    };
    let fewest = (weights.len() / 2 + 1).max(FEW_NUMBERS.min(weights.len() - 1));
    let is_miscopy = |line: &&[Number]| {
        let values = sorted(line.iter().filter(is_free).map(|it| it.value));
        let differs = !holds(&values, weights) || minus(&values, weights).last() > Some(&0);
        common(&values, weights) >= fewest && differs
    };
    let lines = ledger.numbers.chunk_by(Number::shares_line);
    let mut near = lines.filter(|it| it[0].at.line != start && it[0].at < end);
    ledger.doubt(near.find(is_miscopy)?[0].at, said)
}

/// A list is blank, and one line has its step's operands and then their sum, which would imply it.
fn merge_for_a_blank_list(ledger: &Ledger<'_>) -> Option<Doubt> {
    let is_blank = |it: &&Step<'_>| it.list_state == State::Blank;
    let mut blank = ledger.steps.iter().filter(is_blank).take(COMPARED);
    blank.find_map(|step| {
        let take = step.operands.len();
        let is_free = |it: &Number| matches!(it.account, Account::Spare | Account::Working);
        let is_operand = |it: &Number| is_free(it) && step.operands.contains(&it.value);
        let is_sum = |it: &Number| is_free(it) && it.value == step.sum;
        let is_merge = |run: &&[Number]| is_sum(&run[take]) && run[..take].iter().all(is_operand);
        let lines = ledger.numbers.chunk_by(Number::shares_line);
        let merge = lines.flat_map(|it| it.windows(take + 1)).find(is_merge)?;
        ledger.doubt(merge[0].at, MAY_CORRECT)
    })
}

/// A cell is blank or implied, and spare numbers could be where the student wrote it.
fn working_beside_an_unwritten_cell(ledger: &Ledger<'_>) -> Option<Doubt> {
    let said = "may be working for a cell that is not written in the table. Write each list and total in its row";
    let (has_blank, cost) = (ledger.has(State::Blank), ledger.key.cost());
    // Step 1's sum is as good as its total.
    let is_unwritten = |it: &&Step| it.has(State::Blank) || it.has(State::Implied) && it.number > 1;
    let unwritten = ledger.steps.iter().filter(is_unwritten);
    unwritten.clone().next()?;
    let own = sorted(unwritten.flat_map(|it| [it.sum, it.due_total()]));
    let is_possible = |it: &u128| ledger.may_be_a_cell(*it) && *it != cost;
    let working = asides(ledger).find(|aside| {
        let values: Vec<_> = aside.values.iter().copied().filter(is_possible).collect();
        match (aside.side, values.len()) {
            (_, 0) | (Side::Above, 1) => false,
            (Side::Among | Side::Below | Side::Beyond, _) if has_blank => true,
            (Side::Among | Side::Below, count) => count > 1 || aside.words <= FEW_WORDS,
            (Side::Above | Side::Beyond, count) => count > 1 && common(&values, &own) > 0,
        }
    })?;
    ledger.doubt(working.spare[0].at, said)
}

/// Words follow a last list that has no cost, or a sentence without digits follows a typo.
fn words_after_a_small_fault(ledger: &Ledger<'_>) -> Option<Doubt> {
    let last = ledger.steps.last()?;
    let lacks_cost = last.total_state == State::Blank && last.list_state != State::Blank;
    if !lacks_cost && !has_typo(ledger) {
        return None;
    }
    let is_telling = |text: &str| match digits::words(text).count() {
        words if lacks_cost => words > 1,
        words => words > FEW_WORDS && !text.contains(char::is_numeric),
    };
    let mut below = last.text.end.line..ledger.source.next_heading;
    let line = below.find(|&line| is_telling(ledger.line(line)))?;
    ledger.doubt(Spot { line, byte: 0 }, MAY_CORRECT)
}

/// A step is skipped, and a sentence stands in its place.
fn words_for_a_skipped_step(ledger: &Ledger<'_>) -> Option<Doubt> {
    let pairs = ledger.rows().zip(ledger.rows().skip(1));
    let gaps = pairs.filter(|(above, below)| below.number > above.number + 1);
    let mut lines =
        gaps.flat_map(|(above, below)| above.text.start.line + 1..below.text.start.line);
    let line = lines.find(|&line| digits::words(ledger.line(line)).count() > FEW_WORDS)?;
    ledger.doubt(Spot { line, byte: 0 }, MAY_CORRECT)
}

/// Whether a cell is wrong and a later total ignores that, so that the student knew the right value.
fn has_typo(ledger: &Ledger<'_>) -> bool {
    let mut sound = ledger.rows().filter(|it| it.total_state == State::Sound);
    let is_put_right = sound.any(|it| it.total.is_some_and(|total| total != it.due_total()));
    ledger.has(State::Wrong) && (is_put_right || ledger.cost() == Some(ledger.key.cost()))
}
