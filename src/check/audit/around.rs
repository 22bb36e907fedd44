//! The audit's rules on the spare numbers around the table.

use super::{
    digits::{self, Account, Number, Spelling},
    ledger::Ledger,
    rows::{CLAIM_WORDS, FEW_WORDS},
    step::{State, Step},
};
use crate::{
    answer::Doubt,
    document::Spot,
    limits,
    multiset::{common, holds, minus, sorted},
};

pub const RULES: [fn(&Ledger<'_>) -> Option<Doubt>; 9] = [
    due_value_is_spare,
    start_passed_over,
    working_beside_an_unwritten_cell,
    closing_remark_with_another_value,
    last_value_in_place_of_the_cost,
    cost_added_to_something,
    another_last_list,
    words_after_a_small_fault,
    words_for_a_skipped_step,
];

/// This many lines with spare numbers, after a table, are still taken to speak of it.
const NEAR: usize = 10;
/// More numbers than this in one line are a list or data, and no remark on one cell.
const FEW_NUMBERS: usize = 3;
/// No more values than this are looked for or looked at, which bounds the work on a long table.
const MOST_VALUES: usize = 100;
/// A heading numbers homework, points and days, which seldom pass this.
const MOST_IN_A_HEADING: usize = 31;
const MAY_CORRECT: &str = "may correct or fill in a cell of the table. Hand in one whole table, with each value in its row";
const ANOTHER_COST: &str = "may give another cost than the table ends with. Make the two agree";

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Above,
    Among,
    /// Soon after the last row, under the same heading and on the same sheet.
    Below,
    Beyond,
}

/// A line that has spare numbers, other than the student's own cost.
struct Aside<'a> {
    side: Side,
    spare: Vec<&'a Number>,
    /// Ascending.
    values: Vec<u128>,
    words: usize,
    gives_cost: bool,
    has_arithmetic: bool,
    /// It has a number such as a year, which is over twice the cost, or one that no cell could hold.
    is_on_something_else: bool,
}

fn asides<'a>(ledger: &'a Ledger<'a>) -> impl Iterator<Item = Aside<'a>> {
    let (source, cost, mut lines_below) = (ledger.source, ledger.cost(), 0);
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
fn has_unit(ledger: &Ledger<'_>, number: &Number) -> bool {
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
    let is_miscopy = |line: &&[Number]| {
        let values = sorted(line.iter().filter(is_free).map(|it| it.value));
        let differs = !holds(&values, weights) || minus(&values, weights).last() > Some(&0);
        common(&values, weights) >= (weights.len() / 2 + 1).max(FEW_NUMBERS) && differs
    };
    let lines = ledger.numbers.chunk_by(Number::shares_line);
    let mut near = lines.filter(|it| it[0].at.line != start && it[0].at < end);
    ledger.doubt(near.find(is_miscopy)?[0].at, said)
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

/// A remark after the table puts forward the root, an earlier total or a value of its own.
fn closing_remark_with_another_value(ledger: &Ledger<'_>) -> Option<Doubt> {
    let said = "may give another cost than the table ends with, or another value for one of its cells. Make the two agree";
    let (cost, right) = (ledger.cost()?, ledger.key.cost());
    let (roots, stated_at) = (ledger.roots(), restated_costs(ledger).last());
    let is_multiple = |value: u128| roots.iter().any(|&root| value.is_multiple_of(root));
    let is_total = |value| ledger.rows().any(|it| it.total == Some(value));
    let cells = || ledger.rows().flat_map(|it| [it.sum, it.due_total()]);
    // A small slip moves a value by 1, or by a tenth or so.
    let is_close = |value: u128, cell: u128| value.abs_diff(cell) <= ledger.whole(1).max(cell / 8);
    let is_other = |aside: &Aside<'_>, number: &Number| match number.value {
        // The last list, added once more.
        value if roots.iter().any(|root| value == cost + root) => true,
        // "So the cost is 65", but not the top of a drawn tree, or "Root: 65" above the cost.
        value if roots.contains(&value) => {
            let comes_last = stated_at.is_none_or(|it| it.at.line < number.at.line);
            aside.spare.len() == 1 && aside.words > 0 && comes_last
        }
        _ if aside.is_on_something_else => false,
        // A count, or the minutes of a time. A cell written as "4:31" is missed with them.
        value if ledger.key.is_small(value) || ledger.before(number.at) == ":" => false,
        // "Answer: 157" under a slip, but not a long "The sheet says 157, but I cannot see why".
        value if value == right => !aside.gives_cost && aside.words <= CLAIM_WORDS,
        // A fixed-length code costs a multiple of the root, and this code saves the difference.
        value if (value > cost && is_multiple(value)) || is_multiple(value + cost) => false,
        value if ledger.is_in_a_list(value) => false,
        // A line of a code table has a symbol's weight, and no words.
        _ if aside.words == 0 && common(&aside.values, &ledger.key.lists[0]) > 0 => false,
        // "92 + 65 = 157" only works the last total out again.
        value if is_total(value) => !(aside.gives_cost && ledger.after(number).contains('+')),
        // "So it comes to 153 bits", which is nearer to the cost than to any weight.
        value if value > roots[0].midpoint(cost) => true,
        // "Row 4 is really 31", but not "This took me 31 minutes".
        _ if aside.spare.len() > FEW_NUMBERS || has_unit(ledger, number) => false,
        value => cells().any(|cell| is_close(value, cell)),
    };
    let mut remarks = asides(ledger).filter(|it| it.side == Side::Below);
    remarks.find_map(|aside| {
        let mut numbers = aside.spare.iter().take(MOST_VALUES);
        ledger.doubt(numbers.find(|it| is_other(&aside, it))?.at, said)
    })
}

/// Nothing after the table gives its cost, and the last value there is the root or is like a cost.
fn last_value_in_place_of_the_cost(ledger: &Ledger<'_>) -> Option<Doubt> {
    let cost = ledger.cost()?;
    let remarks = asides(ledger).filter(|it| it.side == Side::Below);
    let is_value = |it: &&Number| ledger.may_be_a_cell(it.value) && ledger.before(it.at) != ":";
    let last = remarks.flat_map(|it| it.spare).filter(is_value).last()?;
    // The right cost is left to the rule above, which lets a long remark quote it.
    let is_like_a_cost =
        last.value > ledger.key.root().midpoint(cost) && last.value != ledger.key.cost();
    let is_rival = is_like_a_cost || ledger.roots().contains(&last.value);
    let is_restated = restated_costs(ledger).next().is_some();
    (is_rival && !is_restated).then(|| ledger.doubt(last.at, ANOTHER_COST))?
}

/// A sum after the table has the last total as a term, so the student's cost is some other value.
fn cost_added_to_something(ledger: &Ledger<'_>) -> Option<Doubt> {
    let is_term = |it: &&Number| it.is_spare() && ledger.before(it.at).trim() == "+";
    ledger.doubt(restated_costs(ledger).find(is_term)?.at, ANOTHER_COST)
}

/// Where the student says their cost again, between the table and the next heading.
fn restated_costs<'a>(ledger: &'a Ledger<'_>) -> impl Iterator<Item = &'a Number> {
    let end = ledger.rows().next_back().map_or(0, |it| it.numbers.end);
    let (cost, heading) = (ledger.cost(), ledger.source.next_heading);
    let below = ledger.numbers[end..].iter();
    below.filter(move |it| Some(it.value) == cost && it.at.line < heading)
}

/// From the last row on, a new value stands alone in square brackets or braces, as a last list does.
fn another_last_list(ledger: &Ledger<'_>) -> Option<Doubt> {
    let said = "may be the last list, or one more row. Write every row in the same way";
    let opens = |it: &Number| ledger.line(it.at.line)[..it.at.byte].ends_with(['[', '{']);
    let is_alone = |it: &&Number| opens(it) && ledger.after(it).starts_with([']', '}']);
    // A small value may cite a book, and one from a list may be a node of a drawn tree.
    let is_new = |it: &&Number| !ledger.key.is_small(it.value) && !ledger.is_in_a_list(it.value);
    let below = &ledger.numbers[ledger.rows().next_back()?.numbers.start..];
    let near = below
        .iter()
        .filter(|it| it.at.line < ledger.source.next_heading);
    let alone = near.filter(|it| !it.is_cell()).filter(is_alone);
    ledger.doubt(alone.take(MOST_VALUES).find(is_new)?.at, said)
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
