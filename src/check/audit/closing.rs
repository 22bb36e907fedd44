//! The audit's rules on the remarks that close a table, which may give another cost.

use super::{
    around::{Aside, FEW_NUMBERS, MAY_CORRECT, MOST_VALUES, Side, asides, has_unit},
    digits::{Number, words},
    ledger::Ledger,
    rows::{CLAIM_WORDS, FEW_WORDS, total_label},
    step::State,
};
use crate::{answer::Doubt, document::Spot, multiset::common};

pub const RULES: [fn(&Ledger<'_>) -> Option<Doubt>; 5] = [
    closing_remark_with_another_value,
    last_value_in_place_of_the_cost,
    cost_added_to_something,
    another_last_list,
    sentence_on_the_totals,
];

/// A shorter label, such as "is" or "T", is found in any sentence.
const SHORTEST_NAME: usize = 4;
const ANOTHER_COST: &str = "may give another cost than the table ends with. Make the two agree";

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
        value if ledger.key.is_small(value) || is_minutes(ledger, number) => false,
        // "Answer: 157" under a slip, but not a long "The sheet says 157, but I cannot see why".
        value if value == right => !aside.gives_cost && aside.words <= CLAIM_WORDS,
        // A fixed-length code costs a multiple of the root, and this code saves the difference.
        value if (value > cost && is_multiple(value)) || is_multiple(value + cost) => false,
        value if ledger.is_in_a_list(value) => false,
        // A line of a code table has a symbol's weight, and no words.
        _ if aside.words == 0 && common(&aside.values, &ledger.key.lists[0]) > 0 => false,
        // "92 + 65 = 157" only works the last total out again.
        value if is_total(value) => !(aside.gives_cost && ledger.after(number).contains('+')),
        // "So it comes to 153 bits".
        value if is_like_a_cost(ledger, value) => true,
        // "Row 4 is really 31", but not "This took me 31 minutes".
        _ if aside.spare.len() > FEW_NUMBERS || has_unit(ledger, number) => false,
        value => cells().any(|cell| is_close(value, cell)),
    };
    remarks(ledger).find_map(|aside| {
        let mut numbers = aside.spare.iter().take(MOST_VALUES);
        ledger.doubt(numbers.find(|it| is_other(&aside, it))?.at, said)
    })
}

/// Nothing after the table gives its cost, and the last value there is the root or is like a cost.
fn last_value_in_place_of_the_cost(ledger: &Ledger<'_>) -> Option<Doubt> {
    if ledger.cost().is_none() || restated_costs(ledger).next().is_some() {
        return None;
    }
    let is_value = |it: &&Number| ledger.may_be_a_cell(it.value) && !is_minutes(ledger, it);
    let spare = remarks(ledger).flat_map(|it| it.spare);
    let last = spare.filter(is_value).last()?;
    // The right cost is left to the rule above, which lets a long remark quote it.
    let is_another_cost = is_like_a_cost(ledger, last.value) && last.value != ledger.key.cost();
    let is_rival = is_another_cost || ledger.roots().contains(&last.value);
    is_rival.then(|| ledger.doubt(last.at, ANOTHER_COST))?
}

/// A sum after the table has the last total as a term, so the student's cost is some other value.
fn cost_added_to_something(ledger: &Ledger<'_>) -> Option<Doubt> {
    let is_term = |it: &&Number| !it.is_cell() && ledger.before(it.at).trim() == "+";
    ledger.doubt(restated_costs(ledger).find(is_term)?.at, ANOTHER_COST)
}

/// A cell is wrong, and after the cost is last given, a sentence has the student's word for a total.
fn sentence_on_the_totals(ledger: &Ledger<'_>) -> Option<Doubt> {
    if !ledger.has(State::Wrong) {
        return None;
    }
    let is_a_name = |it: &&str| it.len() >= SHORTEST_NAME;
    let last = ledger.rows().next_back()?;
    let name = total_label(ledger, last).filter(is_a_name)?.to_lowercase();
    let stated_at = restated_costs(ledger).last();
    let start = stated_at.map_or(last.text.end.line, |it| it.at.line + 1);
    let has_name =
        |text: &str| words(text).count() > FEW_WORDS && text.to_lowercase().contains(&name);
    let mut open = ledger.source.open_lines();
    let line = open.find(|&line| line >= start && has_name(ledger.line(line)))?;
    ledger.doubt(Spot { line, byte: 0 }, MAY_CORRECT)
}

fn remarks<'a>(ledger: &'a Ledger<'a>) -> impl Iterator<Item = Aside<'a>> {
    asides(ledger).filter(|it| it.side == Side::Below)
}

/// Whether a value is nearer to the student's cost than to any weight, or is above that cost.
fn is_like_a_cost(ledger: &Ledger<'_>, value: u128) -> bool {
    let root = ledger.key.root();
    ledger
        .cost()
        .is_some_and(|cost| value > root.midpoint(cost))
}

/// Whether the number ends a time of day. A cell written as "4:31" is missed with those.
fn is_minutes(ledger: &Ledger<'_>, number: &Number) -> bool {
    ledger.before(number.at) == ":"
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
