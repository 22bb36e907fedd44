//! The audit's rules on the table's own rows.

use std::{
    collections::{BTreeMap, BTreeSet},
    ops::Range,
};

use super::{
    digits::{self, Account, Number},
    excuses::{self, COMPARED, Roles},
    ledger::Ledger,
    step::{State, Step},
};
use crate::{
    answer::{Doubt, Row},
    document::{COVERED, Spot, UNKNOWN},
};

pub const RULES: [fn(&Ledger<'_>) -> Option<Doubt>; 18] = [
    unseen_value,
    stray_number,
    second_candidate,
    total_unlike_its_working,
    total_may_be_a_count,
    first_total_passed_over,
    total_of_another_row,
    total_across_a_gap,
    odd_wording,
    implied_among_written,
    last_list_from_a_remark,
    cost_from_a_remark,
    row_from_elsewhere,
    misfit_lists,
    wrong_list_and_a_gap,
    foreign_totals,
    other_unit,
    blank_beside_a_zero,
];

/// "Finally" or "Final answer:" may lead to a value. More words than this make a remark.
pub const FEW_WORDS: usize = 3;
/// "So the cost of the code is 157 bits" only states the cost. More words may disown it.
pub const CLAIM_WORDS: usize = 8;
/// No more words than this are compared, which bounds the work on a long file.
const MOST_WORDS: usize = 5_000;
const REMARK: &str = "was read as part of the last row, but is worded like no other row. Write every row in the same way";
const TWO_TOTALS: &str = "has two numbers that could be its running total. Write one plain number";

/// Ink lies over a row, or a value could not be worked out. If a cell is blank, any line counts.
fn unseen_value(ledger: &Ledger<'_>) -> Option<Doubt> {
    let covered = "has ink, a cover or an annotation over it, which may change it. Type the table as it should stand, with nothing on top";
    let unknown =
        "holds a formula or a macro whose value is not stored in the file. Type the value itself";
    let rows = ledger.steps.iter().filter_map(|step| step.row);
    let cells = rows.flat_map(|row| row.total_at.iter().chain([&row.list_at]));
    let lines = match ledger.has(State::Blank) {
        true => ledger.source.open.clone(),
        false => cells.map(|at| at.start.line..at.end.line + 1).collect(),
    };
    lines.into_iter().flatten().find_map(|line| {
        let text = Some(ledger.line(line)).filter(|it| !it.is_ascii())?;
        let spot = |sign| text.find(sign).map(|byte| Spot { line, byte });
        let find = |sign, said| ledger.doubt(spot(sign)?, said);
        find(COVERED, covered).or_else(|| find(UNKNOWN, unknown))
    })
}

/// A row has a spare number that runs into a cell, has no role in it, or may change an unsound cell.
fn stray_number(ledger: &Ledger<'_>) -> Option<Doubt> {
    let said = "has an extra number, which may be a weight, a total or a correction. Write only the list and the total in each row";
    // Only these stand within a list, or within a number such as 1'200.
    let is_joined = |at: Spot| ledger.before(at).chars().all(|it| " \t,;'-%".contains(it));
    ledger.steps.iter().enumerate().find_map(|(index, step)| {
        let (numbers, own_number) = (ledger.numbers_in(step), ledger.whole(step.number));
        // The step's own number may stand anywhere, even right before a bare list.
        let is_extra = |it: &Number| it.is_spare() && it.value != own_number;
        let runs_into_a_cell = |pair: &&[Number]| {
            let is_mixed = pair.iter().any(Number::is_cell) && pair.iter().any(is_extra);
            is_mixed && pair[0].shares_line(&pair[1]) && is_joined(pair[1].at)
        };
        let is_sound = [step.list_state, step.total_state] == [State::Sound; 2];
        let follows_total = |it: &Number| step.written_total_at().is_some_and(|at| at < it.at);
        let is_harmless = |it: &Number| match excuses::roles(ledger, index, it.value) {
            // After its cell the total is said again. Before it, it may be a list that was not read.
            _ if Some(it.value) == step.written_total() => follows_total(it),
            // A count on a later line may number a page.
            roles if roles.contains(Roles::COUNT) && it.at.line > step.text.start.line => true,
            roles => is_sound && !roles.is_empty(),
        };
        // The question's text may share the first row's line.
        let mut extra = numbers.iter().filter(|it| is_extra(it) && step.number > 0);
        let joined = numbers.windows(2).find(runs_into_a_cell).map(|it| &it[0]);
        let stray = joined.or_else(|| extra.find(|it| !is_harmless(it)))?;
        ledger.doubt(stray.at, said)
    })
}

/// Another number of a row is led into as the total above is.
fn second_candidate(ledger: &Ledger<'_>) -> Option<Doubt> {
    let is_term = |it: &Number| ledger.after(it).trim_start().starts_with('+');
    let mut usual = ledger.rows().find_map(|it| total_label(ledger, it))?;
    ledger.rows().find_map(|step| {
        let above = usual;
        usual = total_label(ledger, step).unwrap_or(above);
        // Working is often led into as totals are. It counts only if this row has no total led so.
        let is_unusual = usual != above || step.total_state == State::Implied;
        let is_free = |it: &&Number| it.is_spare() || it.account == Account::Working && is_unusual;
        let known = [step.total.unwrap_or(0), ledger.whole(step.number)];
        let is_rival =
            |it: &&Number| label(ledger, it) == above && !known.contains(&it.value) && !is_term(it);
        let mut free = ledger.numbers_in(step).iter().filter(is_free);
        ledger.doubt(free.find(is_rival)?.at, TWO_TOTALS)
    })
}

/// The word that leads to a number, or else the sign.
fn label<'a>(ledger: &Ledger<'a>, number: &Number) -> &'a str {
    let text = ledger.before(number.at);
    let word = digits::words(text).next_back();
    word.or_else(|| digits::signs(text).last())
        .unwrap_or_default()
}

pub fn total_label<'a>(ledger: &Ledger<'a>, step: &Step<'_>) -> Option<&'a str> {
    let mut numbers = ledger.numbers_in(step).iter();
    let total = numbers.find(|it| it.account == Account::Total)?;
    Some(label(ledger, total))
}

/// The other rows give their totals twice, in working and in a cell, and one row's two differ.
fn total_unlike_its_working(ledger: &Ledger<'_>) -> Option<Doubt> {
    // A total that is also a weight is written twice by chance.
    let is_plain = |it: &&Step<'_>| {
        it.written_total()
            .is_some_and(|own| !it.list.contains(&own))
    };
    let is_repeated = |step: &&Step<'_>| {
        let mut lines = ledger.numbers_in(step).chunk_by(Number::shares_line);
        let is_total = |it: &&Number| Some(it.value) == step.total;
        lines.any(|line| line.iter().filter(is_total).count() > 1)
    };
    let rows = ledger.rows().skip(1).filter(is_plain);
    let (twice, once): (Vec<_>, Vec<_>) = rows.partition(is_repeated);
    let odd = once.first().filter(|_| twice.len() > once.len())?;
    ledger.doubt(odd.text.start, TWO_TOTALS)
}

/// A row that lost a mark has a word or a sign that the others lack, which may stand for a number.
fn odd_wording(ledger: &Ledger<'_>) -> Option<Doubt> {
    let said = "would lose a mark, but holds something that was not read and may be a weight, its total or a correction. Write the list in brackets and then the total, all in digits";
    let has_totals = has_totals(ledger);
    let is_faulty = |it: &Step<'_>| it.has(State::Wrong) || it.has(State::Blank) && has_totals;
    let is_in_doubt = |step: &&Step<'_>| match (step.list_state, step.total_state) {
        // A first row has words of its own, such as "Start".
        (State::Wrong, State::Sound | State::Blank) if step.number == 0 => {
            step.lacking.len() != step.surplus.len()
        }
        // "Done" may end a table that has no totals at all.
        (_, State::Blank) => is_faulty(step) || step.list.len() > 1,
        _ => is_faulty(step),
    };
    let mut in_doubt = ledger.rows().filter(is_in_doubt).take(COMPARED);
    in_doubt.find_map(|step| {
        let is_model = |it: &&Step<'_>| it.number == 0 || step.number == 0 || !is_faulty(it);
        let others = ledger.rows().filter(|it| it.text != step.text);
        let models = Vec::from_iter(others.filter(is_model).take(COMPARED));
        ledger.doubt(own_wording(ledger, step, &models)?, said)
    })
}

/// Where a row has a word or a sign that none of the `models` has. Without models, nothing is odd.
fn own_wording(ledger: &Ledger<'_>, step: &Step<'_>, models: &[&Step<'_>]) -> Option<Spot> {
    models.first()?;
    let mut own: BTreeMap<&str, Spot> = wording(ledger, step).collect();
    // Where the rows open with different words, such as "g)" or "Next", those only number them.
    let lead = |it: &Step<'_>| ledger.line(it.text.start.line).split(char::is_numeric);
    let opening = |it: &&Step<'_>| digits::words(lead(it).next()?).next();
    let worked = models.iter().filter(|it| it.number > 0);
    let openings: BTreeSet<_> = worked.filter_map(opening).collect();
    let numbering = opening(&step).filter(|_| openings.len() > 1);
    // A question mark gives a cell no value.
    own.retain(|&it, _| it != "?" && Some(it) != numbering);
    // A merged symbol's name, such as "nAB", is spelt from short names, such as "nA" and "nB".
    let mut letters = BTreeSet::new();
    for (part, _) in models.iter().flat_map(|it| wording(ledger, it)) {
        if own.is_empty() {
            break;
        }
        own.remove(part);
        if part.len() == 1 || part.ends_with(char::is_uppercase) {
            letters.extend(part.chars());
        }
    }
    own.retain(|part, _| !part.chars().all(|it| letters.contains(&it)));
    own.into_values().min()
}

/// The words and signs of a row's text, each with the start of its line.
fn wording<'a>(ledger: &Ledger<'a>, step: &Step<'_>) -> impl Iterator<Item = (&'a str, Spot)> {
    let (start, end) = (step.text.start, step.text.end);
    let of_line = move |line| {
        let (text, spot) = (ledger.line(line), |byte| Spot { line, byte });
        let from = spot(0).max(start);
        let text = &text[from.byte..spot(text.len()).min(end).byte];
        let parts = digits::words(text).chain(digits::signs(text));
        parts.map(move |part| (part, from))
    };
    (start.line..=end.line).flat_map(of_line).take(MOST_WORDS)
}

/// Whether the student writes totals at all, if only the first row's 0.
fn has_totals(ledger: &Ledger<'_>) -> bool {
    first_row_ends_in_zero(ledger) || ledger.rows().any(|it| it.written_total().is_some())
}

fn first_row_ends_in_zero(ledger: &Ledger<'_>) -> bool {
    let last = ledger.numbers_in(&ledger.steps[0]).last();
    last.is_some_and(|it| it.value == 0 && it.account != Account::List)
}

/// A spare number stands before the first row's list as that row's total would.
fn first_total_passed_over(ledger: &Ledger<'_>) -> Option<Doubt> {
    let [first, second] = ledger.steps.first_chunk()?;
    let (list, next) = (first.row?.list_at.start, second.row?.list_at.start);
    let before = ledger.numbers.iter().rfind(|it| it.at < list)?;
    let lines_up = match second.written_total_at()? {
        total if total < next => next.line - total.line,
        // The first list may be written again, sorted, under the one that has the total.
        _ if first.total.is_none() && label(ledger, before) == total_label(ledger, second)? => 1,
        _ => return None,
    };
    let is_new = before.is_spare() && Some(before.value) != ledger.cost();
    let is_rival = is_new && ledger.may_be_a_cell(before.value);
    let is_in_place = before.at.line + lines_up == list.line;
    (is_rival && is_in_place).then(|| ledger.doubt(before.at, TWO_TOTALS))?
}

/// A total was taken from another row: from above, although the first row's 0 comes after its list
/// or step 1 has no total above it, or from the last row, which is left with none.
fn total_of_another_row(ledger: &Ledger<'_>) -> Option<Doubt> {
    let said = "has a total that could belong to either of two rows. Write each total beside the list that its merge gives";
    let (first, last) = (
        ledger.rows().find(|it| it.number > 0)?,
        ledger.rows().next_back()?,
    );
    let totals_come_after = first_row_ends_in_zero(ledger) || first.total_state == State::Implied;
    ledger.rows().find_map(|step| {
        let at = step.written_total_at()?;
        let is_early = totals_come_after && at < step.text.start;
        let is_late = last.written_total().is_none() && last.text.contains(&at);
        (is_early || is_late).then(|| ledger.doubt(at, said))?
    })
}

/// After a blank, a total goes on from the one above that. It is either carried or a second slip.
fn total_across_a_gap(ledger: &Ledger<'_>) -> Option<Doubt> {
    let said = "has a total that leaves out the sum of the step above, whose total is blank. It may count as carried. Write a running total for every step";
    ledger.steps.array_windows().find_map(|[gap, step]| {
        let follows_a_blank =
            gap.number > 1 && gap.total.is_none() && step.total_state == State::Wrong;
        let goes_on = step.written_total()? == gap.total_before + step.sum;
        (follows_a_blank && goes_on).then(|| ledger.doubt(step.text.start, said))?
    })
}

/// A list or a total is implied, although the student writes that cell in the row next to it.
fn implied_among_written(ledger: &Ledger<'_>) -> Option<Doubt> {
    let said = "has a list or a total that the row above lacks, or lacks one that it has. Write every row in the same way";
    // People often let step 1's sum stand for its total, and write the last list or the cost alone.
    let is_inner = |it: &&Step<'_>| it.number > 0 && it.list.len() > 1 && !it.has(State::Blank);
    let inner = || ledger.rows().filter(is_inner).filter_map(|it| it.row);
    let pairs = || inner().zip(inner().skip(1));
    let lists = pairs().find(|it| it.0.list_is_implied != it.1.list_is_implied);
    let totals = pairs()
        .skip(1)
        .find(|it| it.0.total_is_implied != it.1.total_is_implied);
    ledger.doubt(lists.or(totals)?.1.list_at.start, said)
}

/// The last list stands in a remark, or is led into unlike the list above.
fn last_list_from_a_remark(ledger: &Ledger<'_>) -> Option<Doubt> {
    let (above, step) = (ledger.rows().nth_back(1)?, ledger.steps.last()?);
    let (above, list) = (above.row?.list_at.start, step.row?.list_at.start);
    let sign = |at: Spot| ledger.before(at).chars().rfind(|it| !" *".contains(*it));
    // As in "all 65 letters" or "cost = 92 + 65".
    let is_in_a_phrase = |at: Spot| sign(at).is_some_and(|it| it == '+' || it.is_alphabetic());
    let words = new_words(ledger, list, above);
    // The last list of probabilities is 1, as the number of a page or a question may be.
    let may_count =
        || ledger.key.is_small(step.list[0]) && sign(list).is_none() && has_totals(ledger);
    let is_remark = match step.written_total() {
        Some(_) => words > FEW_WORDS || is_in_a_phrase(list) && !is_in_a_phrase(above),
        // With no total to show that it is a row, it may add one word at most, such as "Done".
        None => words > 1 || sign(list) != sign(above) || may_count(),
    };
    (step.has_written_list() && is_remark).then(|| ledger.doubt(list, REMARK))?
}

/// The last total stands below the rows, and may be something other than the student's own cost.
fn cost_from_a_remark(ledger: &Ledger<'_>) -> Option<Doubt> {
    let (above, step) = (ledger.rows().nth_back(1)?, ledger.steps.last()?);
    let (row, row_above) = (step.row?, above.row?);
    let Range { start, end } = *row.total_at.as_ref()?;
    let drop = |it: &Row| (it.total_at.as_ref()?.start.line).checked_sub(it.list_at.end.line);
    let stands_apart = drop(row) > Some(0) && drop(row) != drop(row_above);
    // The number may go on, as in "1 109" or "2 1/4", or be one of a list of totals.
    let rest = ledger.line(end.line)[end.byte..].trim_start_matches([' ', '\'', ',']);
    let goes_on = rest.starts_with(char::is_numeric);
    // A sum of names, such as "X + Y + Z" beside the table, gives every total and not only the last.
    let table = ledger.rows().next()?.text.start.line..step.text.end.line;
    let mut open = ledger.source.open_lines();
    let adds_up = |line| !table.contains(&line) && ledger.line(line).matches('+').count() > 1;
    let is_a_sum = row.total_is_implied && open.any(adds_up);
    // The right cost may be quoted, if the rows lead to another. A small one may number a question.
    let is_own = row.total == Some(step.due_total()) && !ledger.key.is_small(step.due_total());
    let is_quoted = step.total_state != State::Wrong && !is_own;
    let says_more = new_words(ledger, start, row_above.list_at.start) > CLAIM_WORDS;
    let is_doubtful = goes_on || is_a_sum || is_quoted || says_more;
    (stands_apart && is_doubtful).then(|| ledger.doubt(start, REMARK))?
}

/// How many words of the line at `at` are not in the line at `above`.
fn new_words(ledger: &Ledger<'_>, at: Spot, above: Spot) -> usize {
    let words = digits::words(ledger.line(at.line)).take(MOST_WORDS);
    words
        .filter(|it| !ledger.line(above.line).contains(it))
        .count()
}

/// No one merge gives a list, yet it has a total of 0 or, as with probabilities, the right sum.
fn row_from_elsewhere(ledger: &Ledger<'_>) -> Option<Doubt> {
    let said = "does not come from the row above it, so it may belong to another try or another table. Write each table whole, with each row once";
    let is_no_merge = |it: &&Step<'_>| it.surplus.len() > 1 && !it.surplus.contains(&it.sum);
    let mut odd = ledger.rows().skip(1).filter(is_no_merge);
    let step = odd.find(|it| it.total == Some(0) || it.adds_up_rightly())?;
    ledger.doubt(step.text.start, said)
}

/// A list has a length that one slip does not explain, or two lists may be cut in the wrong place.
fn misfit_lists(ledger: &Ledger<'_>) -> Option<Doubt> {
    let said = "was read as a list of the wrong length or sum for its step, or as one that took in its total. Write one row for each merge, with its weights in brackets";
    let has_totals = has_totals(ledger);
    // Its total is missing, or has changed places with one of its weights.
    let lacks_total = |step: &Step<'_>| match step.total {
        Some(total) => step.total_state == State::Wrong && step.lacking == [total],
        None => has_totals,
    };
    let is_resized = |step: &Step<'_>| step.lacking.len() != step.surplus.len();
    let is_explained = |step: &Step<'_>| match (&step.lacking[..], &step.surplus[..]) {
        _ if lacks_total(step) => false,
        ([], [left_in]) => {
            step.operands.contains(left_in)
                || step.list.iter().filter(|it| *it == left_in).count() > 1
        }
        // A weight was dropped, unless it was taken for the total.
        (&[dropped], []) => step.total_state != State::Wrong && step.total != Some(dropped),
        // One weight is wrong, or another number of weights was merged and added rightly.
        _ => !is_resized(step) || step.adds_up_rightly(),
    };
    let is_wrong = |it: &&Step<'_>| it.number > 0 && it.list_state == State::Wrong;
    let is_bare = |it: &Row| !it.list_is_implied && !ledger.before(it.list_at.start).contains('[');
    let may_be_shifted = |it: &Step<'_>| it.row.is_some_and(is_bare) && !it.adds_up_rightly();
    let is_miscut = |it: &&Step<'_>| is_resized(it) || lacks_total(it) || may_be_shifted(it);
    let mut miscut = ledger.rows().filter(is_wrong).filter(is_miscut);
    let first = miscut.next().filter(|step| !is_explained(step));
    ledger.doubt(first.or_else(|| miscut.next())?.text.start, said)
}

/// A step is skipped and a list is wrong, or the table stops at a wrong list. A miscut list gives both.
fn wrong_list_and_a_gap(ledger: &Ledger<'_>) -> Option<Doubt> {
    let said = "was read as a wrong list, in a table that also leaves out a step. Write one row for each merge, with its weights in brackets";
    let wrong = ledger.rows().rfind(|it| it.list_state == State::Wrong)?;
    let gap = ledger.steps.iter().find(|it| !it.has_list())?;
    let is_skipped = gap.number < ledger.rows().rfind(|it| it.has_list())?.number;
    let breaks_off = gap.row.is_none() && gap.number == wrong.number + 1 && wrong.list.len() > 1;
    (is_skipped || breaks_off).then(|| ledger.doubt(wrong.text.start, said))?
}

/// A wrong total at the top may be a count, as in "n = 7", a row's number, a weight or part of a title.
fn total_may_be_a_count(ledger: &Ledger<'_>) -> Option<Doubt> {
    let said = "has a number that was read as a wrong total, but may be a count, a weight or part of a title. Write a running total in every row, starting at 0";
    let mut wrong = ledger.rows().filter(|it| it.total_state == State::Wrong);
    wrong.find_map(|step| {
        let (list, at) = (&step.row?.list_at, step.written_total_at()?);
        let is_apart = !(list.start.line..=list.end.line).contains(&at.line);
        let is_row_number = (ledger.whole(1)..=ledger.whole(2)).contains(&step.total?);
        let is_operand = step.operands.contains(&step.total?);
        let is_sum = |it: &Number| !it.is_cell() && it.value == step.sum;
        let ignores_it = |it: &Step<'_>| it.number == 1 && it.total_state == State::Sound;
        let is_doubtful = match step.number {
            // It may only say what the weights add up to, if step 1 starts again from 0.
            0 if step.total? == ledger.key.root() && ledger.rows().any(ignores_it) => true,
            0 => is_apart || ledger.key.is_small(step.total?) || step.list.contains(&step.total?),
            // With no total of its own, step 1 would earn the mark by its sum.
            1 => (is_row_number || is_operand) && ledger.numbers_in(step).iter().any(is_sum),
            _ => false,
        };
        is_doubtful.then(|| ledger.doubt(at, said))?
    })
}

/// A wrong value would be right as a percentage, or in thousands.
fn other_unit(ledger: &Ledger<'_>) -> Option<Doubt> {
    let said =
        "has a value that may be meant in another unit. Write every number as the question does";
    let is_rescaled =
        |it: u128, due: u128| due > 0 && (it == due.saturating_mul(100) || it * 1000 == due);
    let step = ledger.rows().find(|it| {
        is_rescaled(it.total.unwrap_or(0), it.due_total())
            || is_rescaled(it.surplus.iter().sum(), it.lacking.iter().sum())
    })?;
    ledger.doubt(step.text.start, said)
}

/// Most of the totals have nothing to do with their rows.
fn foreign_totals(ledger: &Ledger<'_>) -> Option<Doubt> {
    let said = "is in a table whose totals do not fit their rows, so they may be meant in another way. Write each total beside the list that its merge gives";
    let is_foreign = |step: &&Step<'_>| {
        let root = step.list.iter().sum();
        let familiar = [step.total_before, step.due_total(), step.sum, root];
        step.total_state == State::Wrong && !familiar.map(Some).contains(&step.total)
    };
    let written = ledger.rows().filter(|it| it.total > Some(0));
    let half = (written.clone().count() / 2).max(1);
    ledger.doubt(written.filter(is_foreign).nth(half)?.text.start, said)
}

/// A step that merges a weight of 0 has a blank. Such a weight looks like a total or a step's number.
fn blank_beside_a_zero(ledger: &Ledger<'_>) -> Option<Doubt> {
    let said = "starts a table with a weight of 0, which may have been taken for a total or a step's number. Write every row, with its list in brackets and then its total";
    let is_left_empty = |it: &Step<'_>| it.row.is_some() && !it.has_list();
    let mut blank = ledger.steps.iter().filter(|it| it.has(State::Blank));
    blank.find(|it| it.operands.contains(&0) && !is_left_empty(it))?;
    ledger.doubt(ledger.rows().next()?.text.start, said)
}
