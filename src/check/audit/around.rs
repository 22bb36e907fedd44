//! The audit's rules on the spare numbers around the table.

use super::{
    digits::{self, Number},
    ledger::Ledger,
    rows::{CLAIM_WORDS, FEW_WORDS},
    step::{State, Step},
};
use crate::{
    answer::Doubt,
    limits,
    multiset::{common, sorted},
};

pub const RULES: [fn(&Ledger<'_>) -> Option<Doubt>; 4] = [
    due_value_is_spare,
    start_passed_over,
    working_beside_an_unwritten_cell,
    closing_remark_with_another_value,
];

/// This many lines with spare numbers, after a table, are still taken to speak of it.
const NEAR: usize = 10;
/// More numbers than this in one line are a list or data, and no remark on one cell.
const FEW_NUMBERS: usize = 3;
/// No more values that were due than this are looked for, which bounds the work on a long table.
const MOST_DUES: usize = 100;
/// How times and dates look, with 0 for any digit.
const DATES: [&str; 4] = ["0:00", "0/0/00", "0/00/00", "0000-00-00"];

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Above,
    Among,
    /// Soon after the last row, under the same heading and on the same sheet.
    Below,
    Beyond,
}

/// A line that has spare numbers, other than a date, a time or the student's own cost.
struct Aside<'a> {
    side: Side,
    spare: Vec<&'a Number>,
    /// Ascending.
    values: Vec<u128>,
    words: usize,
    gives_cost: bool,
}

fn asides<'a>(ledger: &'a Ledger<'a>) -> impl Iterator<Item = Aside<'a>> {
    let (source, cost, mut lines_below) = (ledger.source, ledger.cost(), 0);
    let start = ledger.rows().find_map(|it| Some(it.row?.list_at.start));
    let end = ledger.rows().next_back().map(|it| it.text.end);
    let place = |line: usize| &source.lines[line].place;
    let is_spare =
        move |it: &&Number| it.is_spare() && Some(it.value) != cost && !is_in_a_date(ledger, it);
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
            values: sorted(spare.iter().map(|it| it.value)),
            spare,
            words: words.count(),
            gives_cost: numbers.iter().any(|it| Some(it.value) == cost),
        })
    })
}

/// Whether it is part of a time or a date, such as "11:59", "12/04/2026" or "2026-12-04".
fn is_in_a_date(ledger: &Ledger<'_>, number: &Number) -> bool {
    let line = ledger.line(number.at.line).as_bytes();
    let shape = |it: &u8| if it.is_ascii_digit() { b'0' } else { *it };
    DATES.iter().any(|date| {
        let (start, end) = (
            number.at.byte.saturating_sub(date.len() - 1),
            number.end + date.len() - 1,
        );
        let mut windows = line[start..end.min(line.len())].windows(date.len());
        windows.any(|it| it.iter().map(shape).eq(date.bytes()))
    })
}

/// Whether a word such as "bits" or "minutes" follows. Shorter words, such as "and", are no unit.
fn has_unit(ledger: &Ledger<'_>, number: &Number) -> bool {
    let after = ledger.after(number).trim_start().chars();
    after.take_while(|it| it.is_alphabetic()).nth(3).is_some()
}

/// A cell lost its mark, and the value that was due there is spare, or was set aside as withdrawn.
fn due_value_is_spare(ledger: &Ledger<'_>) -> Option<Doubt> {
    let said = "may correct or fill in a cell of the table. Hand in one whole table, with each value in its row";
    let (key, steps) = (ledger.key, ledger.steps.iter());
    let dues = steps.flat_map(|step| step.dues(key).map(move |due| (due, step)));
    let dues: Vec<_> = dues.take(MOST_DUES).collect();
    dues.first()?;
    let has = |values: &[u128], due: &[u128]| common(due, values) == due.len();
    for aside in asides(ledger) {
        for (due, step) in dues.iter().filter(|it| has(&aside.values, &it.0)) {
            let mut own = aside.spare.iter().filter(|it| due.contains(&it.value));
            if let Some(number) = own.find(|it| !is_chance(ledger, &aside, it, step)) {
                return ledger.doubt(number.at, said);
            }
        }
    }
    let line = ledger.source.set_aside.iter().find(|line| {
        let numbers = digits::numbers(0, &line.text, ledger.spelling, key.scale);
        let values = sorted(numbers.take(limits::ITEMS).map(|it| it.value));
        dues.iter().any(|it| has(&values, &it.0))
    })?;
    Some(Doubt::quoting(line, 0, said))
}

/// Whether a value that was due in `step` stands as in "Homework 7" or "3 bits a symbol".
fn is_chance(ledger: &Ledger<'_>, aside: &Aside<'_>, number: &Number, step: &Step<'_>) -> bool {
    let (own, is_small) = (ledger.whole(step.number), ledger.is_small(number.value));
    let is_step = |it: &&Number| it.value == own && !has_unit(ledger, it);
    let names_step = own != number.value && aside.spare.iter().take(NEAR).any(is_step);
    let is_short = aside.words <= FEW_WORDS && aside.spare.len() <= FEW_NUMBERS;
    let is_heading = is_short && number.value != ledger.key.cost();
    match aside.side {
        Side::Above if names_step && aside.words > 1 => is_heading && has_unit(ledger, number),
        Side::Above => is_heading || is_small,
        Side::Among | Side::Below => is_small && has_unit(ledger, number) && !names_step,
        Side::Beyond => is_small,
    }
}

/// A line near the first row has most of the question's weights but not all, so it may be that row.
fn start_passed_over(ledger: &Ledger<'_>) -> Option<Doubt> {
    let said = "may be the first row, with a weight changed. Copy the first row from the question";
    let weights = &ledger.key.lists[0];
    let most = (weights.len() / 2 + 1).max(FEW_NUMBERS)..weights.len();
    let mut near = asides(ledger).take_while(|it| matches!(it.side, Side::Above | Side::Among));
    let first_line = ledger.steps[0].text.start.line;
    let row = near.find(|it| {
        it.spare[0].at.line != first_line && most.contains(&common(&it.values, weights))
    })?;
    ledger.doubt(row.spare[0].at, said)
}

/// A cell is blank or implied, and spare numbers could be where the student wrote it.
fn working_beside_an_unwritten_cell(ledger: &Ledger<'_>) -> Option<Doubt> {
    let said = "may be working for a cell that is not written in the table. Write each list and total in its row";
    let (has_blank, cost) = (ledger.has(State::Blank), ledger.key.cost());
    let is_unwritten = |it: &&Step<'_>| it.has(State::Blank) || it.has(State::Implied);
    let unwritten = ledger.steps.iter().filter(is_unwritten);
    // Step 1's sum is as good as its total.
    let is_missed = |it: &&Step<'_>| it.number > 1 || it.has(State::Blank);
    unwritten.clone().find(is_missed)?;
    let own = sorted(unwritten.flat_map(|it| [it.sum, it.due_total()]));
    let is_possible = |it: &u128| !ledger.is_small(*it) && *it <= 2 * cost && *it != cost;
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

/// A short remark after the table puts forward the root, an earlier total or a value of its own.
fn closing_remark_with_another_value(ledger: &Ledger<'_>) -> Option<Doubt> {
    let said = "may give another cost than the table ends with, or another value for one of its cells. Make the two agree";
    let (cost, right) = (ledger.cost()?, ledger.key.cost());
    let root = ledger.key.lists[0].iter().sum::<u128>().max(1);
    let is_in = |it: &Step<'_>, value| it.total == Some(value) || it.list.contains(&value);
    let cells = || ledger.rows().flat_map(|it| [it.sum, it.due_total()]);
    let is_close = |value: u128, cell: u128| value.abs_diff(cell) <= ledger.whole(1).max(cell / 8);
    let is_other = |aside: &Aside<'_>, number: &Number| match number.value {
        value if value == cost + root => true,
        // "So the cost is 65", but not a bare 65 at the top of a drawn tree.
        value if value == root => aside.spare.len() == 1 && aside.words > 0 && !aside.gives_cost,
        // No slip doubles the cost, so the line is on something else.
        _ if aside.values.last() > Some(&(2 * right)) => false,
        // A fixed-length code costs a multiple of the root, and this code saves the difference.
        value if value % root == 0 || (value + cost) % root == 0 => false,
        value if ledger.is_small(value) => false,
        // "The sheet says 157, but I cannot find where I went wrong."
        value if value == right => !aside.gives_cost && aside.words <= CLAIM_WORDS,
        value if ledger.rows().any(|it| is_in(it, value)) => value > root && !aside.gives_cost,
        // A line of a code table has a symbol's weight, and no words.
        _ if aside.words == 0 && common(&aside.values, &ledger.key.lists[0]) > 0 => false,
        // "So it comes to 153 bits".
        value if value > root.midpoint(cost) => true,
        // "Row 4 is really 31", but not "This took me 31 minutes".
        value => !has_unit(ledger, number) && cells().any(|cell| is_close(value, cell)),
    };
    let is_remark = |it: &Aside<'_>| it.side == Side::Below && it.spare.len() <= FEW_NUMBERS;
    let mut remarks = asides(ledger).filter(is_remark);
    let at = remarks.find_map(|aside| Some(aside.spare.iter().find(|it| is_other(&aside, it))?.at));
    ledger.doubt(at?, said)
}
