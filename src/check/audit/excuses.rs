//! Accounts for working and for copies, which are the two harmless reasons to write a number.
//!
//! A number is never excused by its value alone, since a correction or a misread cell often has the
//! value of an operand or a sum. *Working*, such as the `2 + 3 = 5` before a list, is a habit: other
//! rows have the same kinds of number in the same order. A *copy* is whole: a list again, the
//! question's weights, all the sums, all the merges, or all the nodes of a tree.

use super::{
    digits::{Account, Number},
    ledger::Ledger,
    step::{State, Step},
};
use crate::multiset::sorted;

/// A row is compared with this many others at most, which bounds the work on a long table.
pub const COMPARED: usize = 12;
/// Fewer numbers than this may match a list by chance.
const SURE: usize = 3;

bitflags::bitflags! {
    /// What a number could be to its row. Small values often have several roles.
    #[derive(Clone, Copy, PartialEq)]
    pub struct Roles: u8 {
        const LIST_CELL = 1;
        const TOTAL_CELL = 1 << 1;
        /// The number of a step, of its weights or of those that it merges.
        const COUNT = 1 << 2;
        const OPERAND = 1 << 3;
        const SUM = 1 << 4;
        const TOTAL_BEFORE = 1 << 5;
        const TOTAL = 1 << 6;
    }
}

pub fn account(ledger: &mut Ledger<'_>) {
    // Beside a short list or an unwritten cell, "c5" or "T30" may be the value that is missing.
    let is_short = |it: &Step<'_>| !it.has_written_list() || it.lacking.len() > it.surplus.len();
    let is_incomplete = |it: &&Step<'_>| is_short(it) || it.has(State::Blank);
    for step in ledger.steps.iter().filter(is_incomplete) {
        let own = &mut ledger.numbers[step.numbers.clone()];
        change(own, Account::Name, Account::Spare);
    }
    // Working may look like a copy by chance, and a copy in a row hides that row's habits.
    for pass in [take_working, take_lists, take_wholes, take_working] {
        if ledger.numbers.iter().any(Number::is_spare) {
            pass(ledger);
        }
    }
}

fn change(numbers: &mut [Number], from: Account, to: Account) {
    for number in numbers.iter_mut().filter(|it| it.account == from) {
        number.account = to;
    }
}

/// Takes the spare numbers of each row whose shape fits that of half of the other rows.
fn take_working(ledger: &mut Ledger<'_>) {
    let indexes = 0..ledger.steps.len();
    let shapes: Vec<_> = indexes.clone().map(|it| shape(ledger, it)).collect();
    let half = (ledger.rows().take(COMPARED).skip(2).count() / 2).max(1);
    for (index, step) in ledger.steps.iter().enumerate() {
        let is_cell = |it: &Roles| it.intersects(Roles::LIST_CELL | Roles::TOTAL_CELL);
        let fits = |other: &usize| {
            // Only rows that are both worked can agree on where their cells stand.
            let are_worked = step.number > 0 && ledger.steps[*other].list_state != State::Blank;
            let mut own = shapes[index].iter().filter(|it| are_worked || !is_cell(it));
            let mut model = shapes[*other].iter();
            own.all(|own| model.any(|it| it.intersects(*own)))
        };
        let others = indexes.clone().filter(|&it| it != index).take(COMPARED);
        if others.filter(fits).count() >= half {
            let own = &mut ledger.numbers[step.numbers.clone()];
            change(own, Account::Spare, Account::Working);
        }
    }
}

/// The roles of a row's numbers, in order. A list counts once. A shape *fits* another if that one
/// has all that it has, in the same order.
fn shape(ledger: &Ledger<'_>, index: usize) -> Vec<Roles> {
    let numbers = ledger.numbers_in(&ledger.steps[index]).iter();
    let roles = numbers.filter_map(|number| match number.account {
        Account::List => Some(Roles::LIST_CELL),
        Account::Total => Some(Roles::TOTAL_CELL),
        Account::Spare | Account::Working => Some(roles(ledger, index, number.value)),
        Account::Copy | Account::Name => None,
    });
    let mut shape: Vec<_> = roles.collect();
    shape.dedup_by(|one, other| [*one, *other] == [Roles::LIST_CELL; 2]);
    shape
}

/// A row's text may hold the working of its own step, and of the next.
pub fn roles(ledger: &Ledger<'_>, index: usize, value: u128) -> Roles {
    let (steps, key, mut roles) = (&ledger.steps, ledger.key, Roles::empty());
    let step = &steps[index];
    let is_wrong_midway = step.total_state == State::Wrong && step.list.len() > 1;
    let lacks_total = step.total_state == State::Blank || is_wrong_midway;
    // Some students write the sum of the list as each total. For probabilities it looks like a count.
    if lacks_total && step.number > 1 && [value, key.root()] == [key.one; 2] {
        return Roles::empty();
    }
    let next = steps.get(index + 1).filter(|it| it.has_written_list());
    for step in [step].into_iter().chain(next) {
        let is_its_blank_total = step.total_state == State::Blank && value == step.due_total();
        let has_fallen_out = step.surplus.is_empty() && step.lacking == [value];
        // A small sum may be the number of a blank row.
        let is_its_sum = value == step.sum && !key.is_small(value);
        let implies_its_blank_list = step.list_state == State::Blank && is_its_sum;
        if is_its_blank_total || has_fallen_out || implies_its_blank_list {
            return Roles::empty();
        }
        let (number, weights) = (step.number, step.list.len());
        let counts = [1, key.arity.get(), number, number + 1, weights, weights + 1];
        let is_count = counts.map(|it| ledger.whole(it)).contains(&value);
        let mut own = Roles::empty();
        own.set(Roles::COUNT, is_count);
        own.set(Roles::OPERAND, step.operands.contains(&value));
        own.set(Roles::SUM, value == step.sum || step.lacking == [value]);
        own.set(Roles::TOTAL_BEFORE, value == step.total_before);
        // Step 1's total is its sum, so it shows no habit of writing a total twice.
        let is_total = number > 1 && Some(value) == step.written_total();
        own.set(Roles::TOTAL, is_total);
        roles |= own;
    }
    roles
}

/// A row may give its list twice, or the one before or after it. Beside an implied list, though, any
/// list may be the one that the student meant.
fn take_lists(ledger: &mut Ledger<'_>) {
    let written = Vec::from_iter(ledger.steps.iter().filter(|it| it.has_written_list()));
    for (index, step) in written.iter().enumerate() {
        let own = &mut ledger.numbers[step.numbers.clone()];
        for near in written[index.saturating_sub(1)..].iter().take(3) {
            if near.list.len() >= SURE {
                take_copies(own, &near.list);
            }
        }
    }
}

fn take_wholes(ledger: &mut Ledger<'_>) {
    let (weights, has_blank) = (&ledger.key.lists[0], ledger.has(State::Blank));
    let (steps, numbers) = (&ledger.steps, &mut ledger.numbers);
    let worked = steps.iter().filter(|it| it.number > 0);
    let sums = sorted(worked.clone().map(|it| it.sum));
    take_copies(numbers, &sorted([&weights[..], &sums].concat()));
    // Beside a miscopied first row, the question's weights may correct it.
    if steps[0].number > 0 || steps[0].list_state == State::Sound {
        take_copies(numbers, weights);
    }
    // Beside a blank, these may be working that was not read.
    if !has_blank {
        let written = worked.filter(|it| it.list.len() > 1 && it.has_written_list());
        let merges = written.flat_map(|it| it.operands.iter().chain([&it.sum]));
        take_copies(numbers, &sorted(merges.copied()));
        take_copies(numbers, &sums);
    }
}

/// Takes `list`, in any order, from near the start of each run of its values.
fn take_copies(numbers: &mut [Number], list: &[u128]) {
    let is_of_list = |it: &Number| it.is_spare() && list.binary_search(&it.value).is_ok();
    let is_copy = |window: &[Number]| sorted(window.iter().map(|it| it.value)) == list;
    for run in numbers.split_mut(|it| !is_of_list(it)) {
        let mut windows = run.windows(list.len().max(1)).take(COMPARED);
        if let Some(start) = windows.position(is_copy) {
            let copy = &mut run[start..][..list.len()];
            change(copy, Account::Spare, Account::Copy);
        }
    }
}
