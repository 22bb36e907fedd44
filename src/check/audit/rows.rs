//! The audit's rules on the table's own rows.

use std::collections::HashSet;

use super::{
    digits::{Number, Sentence},
    ledger::Ledger,
    step::Step,
};
use crate::{
    answer::{Doubt, Row},
    check::Mark,
    document::{COVERED, Spot, UNKNOWN},
    multiset::{distance, minus},
};

pub const RULES: [fn(&Ledger<'_>) -> Option<Doubt>; 9] = [
    unseen_value,
    stray_number,
    second_candidate,
    odd_row_out,
    last_row_from_a_remark,
    total_in_pieces,
    list_passed_over,
    misfit_lists,
    foreign_totals,
];

/// A row is compared with this many others at most, which bounds the work on a long table.
const COMPARED: usize = 12;

/// "Finally" or "Final answer:" may lead to a value. More words than this make a remark.
pub const FEW_WORDS: usize = 3;
/// "So the cost of the code is 157 bits" only states the cost. More words may disown it.
const CLAIM_WORDS: usize = 8;

/// Ink lies over a row, or a value could not be worked out. If a cell is blank, any line counts.
fn unseen_value(ledger: &Ledger<'_>) -> Option<Doubt> {
    let covered = "has ink, a cover or an annotation over it, which may change it. Type the table as it should stand, with nothing on top";
    let unknown =
        "holds a formula or a macro whose value is not stored in the file. Type the value itself";
    let spans = |row: &Row| [row.total_at.clone(), Some(row.list_at.clone())];
    let cells = ledger.rows.iter().flat_map(spans).flatten();
    let own_lines = cells.map(|at| at.start.line..at.end.line + 1);
    let anywhere = ledger.source.open.iter().filter(|_| ledger.has_blank());
    let mut lines = own_lines.chain(anywhere.cloned()).flatten();
    lines.find_map(|line| {
        let find = |sign, said| {
            let byte = ledger.text(line).find(sign)?;
            ledger.doubt(Spot { line, byte }, said)
        };
        find(COVERED, covered).or_else(|| find(UNKNOWN, unknown))
    })
}

/// A spare number among the rows is not that step's own operand, sum, total, number or count.
fn stray_number(ledger: &Ledger<'_>) -> Option<Doubt> {
    let said = "has a number that was not read as a weight, a sum or a total of its step. Write only the list and the total in each row";
    // What stands between the question and step 1 is no part of the table, unless step 1 is missing.
    let question = ledger.question_row().map(|row| row.list_at.start);
    let first = ledger.steps.first()?.list_start().or(question)?;
    let mut spare = ledger.rows_from(first).flat_map(|it| ledger.spare(it));
    let stray = spare.find(|it| Some(it.at) > question && !ledger.is_echo(it))?;
    ledger.doubt(stray.at, said)
}

/// Totals are led into in two ways, and a row has a large enough number after each of them.
fn second_candidate(ledger: &Ledger<'_>) -> Option<Doubt> {
    let said = "has two numbers that could be its running total. Write one plain number";
    let halves = |at: Spot| ledger.text(at.line).split_at(at.byte);
    let is_numeral = |it: char| it.is_ascii_digit() || "./%".contains(it);
    let lead_in = |at: Spot| {
        let since_last_number = halves(at).0.rsplit(char::is_numeric).next();
        since_last_number.map(|it| it.replace([' ', '*', '_', '\t'], ""))
    };
    let after = |at: Spot| halves(at).1.trim_start_matches(is_numeral).trim_start();
    let totals = ledger.steps.iter().filter_map(Step::total_start);
    let usual: HashSet<_> = totals.map(lead_in).collect();
    let mut steps = ledger.steps.iter().filter(|_| usual.len() == 2);
    steps.find_map(|step| {
        let (total, mut rivals) = (step.total_start()?, ledger.spare_at(step.total_start()?));
        rivals.retain(|it| it.value >= step.total_before && Some(it.value) != step.total);
        rivals.retain(|it| !after(it.at).starts_with('+') && lead_in(it.at) != lead_in(total));
        let rival = rivals.iter().find(|it| usual.contains(&lead_in(it.at)))?;
        ledger.doubt(rival.at, said)
    })
}

/// A row that lost a mark has more spare numbers than the sound rows, or a word or a sign of its own.
fn odd_row_out(ledger: &Ledger<'_>) -> Option<Doubt> {
    let said = "would lose a mark, but holds something that was not read and may be a weight, its total or a correction. Write the list in brackets and then the total, all in digits";
    let (first, has_totals) = (&ledger.rows[0], has_totals(ledger));
    let is_faulty =
        |it: &&Step<'_>| it.has_lost_a_mark() && (has_totals || it.list_mark == Mark::Wrong);
    let (faulty, sound): (Vec<_>, Vec<_>) = ledger.steps.iter().partition(is_faulty);
    let sound = sound.iter().filter_map(|it| it.row);
    let mut sound: Vec<&Row> = sound.take(COMPARED).collect();
    if ledger.has_wrong_start()
        && let Some(at) = own_wording(ledger, first, &sound)
    {
        return ledger.doubt(at, said);
    }
    sound.push(first);
    let spare = |row: &Row| ledger.spare_at(row.list_at.start).len();
    faulty.into_iter().take(COMPARED).find_map(|step| {
        let row = step.row.filter(|_| step.is_worked())?;
        let is_crowded = match (step.total_mark, step.list_mark) {
            // The list may have taken in the total.
            (Mark::Blank, Mark::Wrong) => has_totals,
            // The first row has no working, so it shows whether rows are numbered.
            (Mark::Blank, _) => spare(row) > spare(first).min(1),
            (Mark::Wrong, _) => sound.len() > 1 && sound.iter().all(|it| spare(it) < spare(row)),
            _ => false,
        };
        let crowded = is_crowded.then_some(row.list_at.start);
        ledger.doubt(crowded.or_else(|| own_wording(ledger, row, &sound))?, said)
    })
}

/// Where a row, or what is written under it, has a word or a sign that the `others` lack.
fn own_wording(ledger: &Ledger<'_>, row: &Row, others: &[&Row]) -> Option<Spot> {
    let others = others.iter().filter(|it| **it != row);
    others.clone().next()?;
    let sentences = others.flat_map(|it| ledger.stretch(it));
    let usual: HashSet<&str> = sentences.flat_map(Sentence::words_and_signs).collect();
    // A merged symbol's name, such as "nAB", is spelt from short names, such as "nA" and "nB".
    let is_short_name = |it: &&str| it.len() <= 2 && it.starts_with(char::is_alphabetic);
    let names: String = usual.iter().copied().filter(is_short_name).collect();
    let is_merged_name = |word: &str| word.chars().all(|letter| names.contains(letter));
    let is_name = |word: &str| !names.is_empty() && is_short_name(&word) || is_merged_name(word);
    let is_own = |it: &str| !usual.contains(it) && !is_name(it);
    let is_odd = |it: &Sentence<'_>| it.words_and_signs().any(is_own);
    ledger.stretch(row).find(is_odd).map(|it| it.start)
}

/// Whether the student writes totals at all, if only the first row's 0.
fn has_totals(ledger: &Ledger<'_>) -> bool {
    let first = ledger.rows[0].list_at.end;
    let is_zero = |it: &Number| it.value == 0 && it.at > first;
    let mut written = ledger.rows.iter().filter(|row| !row.total_is_implied);
    written.any(|row| row.total.is_some()) || ledger.spare_at(first).iter().any(is_zero)
}

/// The last list or total stands in a remark, or a lone last number is led into unlike the list above.
fn last_row_from_a_remark(ledger: &Ledger<'_>) -> Option<Doubt> {
    let said = "was read as part of the last row, but is worded like no other row. Write every row in the same way";
    let [above, last] = ledger.steps.last_chunk()?;
    let (above, list) = (above.list_start()?, last.list_start()?);
    let is_new = |word: &&str| !ledger.text(above.line).contains(word);
    let new_words = |at: Spot| ledger.sentence_at(at).words().filter(is_new).count();
    let lead_in = |at: Spot| ledger.text(at.line)[..at.byte].trim_end_matches([' ', '*']);
    let is_lone = last.list.len() == 1 && last.total.is_none() && ledger.spare_at(list).len() <= 1;
    let is_unlike = lead_in(list).chars().last() != lead_in(above).chars().last();
    let list = (is_lone && is_unlike || new_words(list) > FEW_WORDS).then_some(list);
    let total = last.total_start().filter(|&at| new_words(at) > CLAIM_WORDS);
    ledger.doubt(list.or(total)?, said)
}

/// A wrong total has a spare number with it that may be a piece of it, as in "1 335" or "1 3/4".
fn total_in_pieces(ledger: &Ledger<'_>) -> Option<Doubt> {
    let said = "has a number that was read as a total, but may not be all of it. Write each total as one plain number";
    let wrong = |it: &&Step<'_>| it.total_mark == Mark::Wrong;
    ledger.steps.iter().filter(wrong).find_map(|step| {
        let (at, total) = (step.total_start()?, step.total?);
        let is_piece = |it: &&Number| {
            let is_next_to_it = at.byte.abs_diff(it.at.byte) <= 2;
            let is_the_rest = it.at > at && step.due_total.checked_sub(total) == Some(it.value);
            let has_fallen = total < step.total_before;
            is_next_to_it && (is_the_rest || has_fallen) || has_fallen && !step.is_on(at.line)
        };
        ledger.doubt(ledger.spare_at(at).iter().find(is_piece)?.at, said)
    })
}

/// A list is implied although a list is written somewhere among the rows, or the merges never end.
fn list_passed_over(ledger: &Ledger<'_>) -> Option<Doubt> {
    let said = "shows a merge, but the list after that merge could not be found with certainty. Write each step's whole list in brackets";
    // People who write only sums may still end with the last list.
    let steps = ledger.steps.iter().filter(|it| it.list.len() > 1);
    let mut rows = steps.filter_map(|step| step.row);
    let first = rows.clone().find(|it| it.list_is_implied)?.list_at.start;
    let last = rows.clone().next_back()?.list_at.end;
    let has_list =
        |it: Sentence<'_>| it.start <= last && (it.text.contains('[') || ledger.has_copy(it));
    let has_lists = rows.any(|row| !row.list_is_implied) || ledger.rows_from(first).any(has_list);
    let is_unfinished = ledger.steps.iter().any(|it| it.list_mark == Mark::Blank);
    ledger
        .doubt(first, said)
        .filter(|_| has_lists || is_unfinished)
}

/// A list has a length that one slip does not explain, or two lists may be cut in the wrong place.
fn misfit_lists(ledger: &Ledger<'_>) -> Option<Doubt> {
    let said = "was read as a list of the wrong length for its step, or as one that took in its total. Write one row for each merge, with its weights in brackets";
    let wrong = ledger.steps.iter().filter(|it| it.list_mark == Mark::Wrong);
    let mut miscut = wrong.filter(|it| it.list.len() != it.due_list.len() || it.total.is_none());
    let is_explained = |step: &Step<'_>| match minus(&step.list, &step.due_list)[..] {
        _ if step.list.len() == step.due_list.len() => true,
        // Another number of weights was merged.
        _ if step.list.iter().sum::<u128>() == step.before.iter().sum() => true,
        _ if distance(&step.list, &step.due_list) > 1 => false,
        [left_in] => step.before.contains(&left_in),
        // A weight was dropped, unless it was taken for the total.
        _ if step.total_mark == Mark::Wrong => false,
        _ => minus(&step.due_list, &step.list) != step.total.as_slice(),
    };
    let first = miscut.next().filter(|step| !is_explained(step));
    ledger.doubt(first.or_else(|| miscut.next())?.list_start()?, said)
}

/// Most of the totals have nothing to do with their rows.
fn foreign_totals(ledger: &Ledger<'_>) -> Option<Doubt> {
    let said = "is in a table whose totals do not fit their rows, so they may be meant in another way. Write each total beside the list that its merge gives";
    let is_foreign = |step: &&Step<'_>| {
        let familiar = [step.total_before, step.due_total, step.list.iter().sum()];
        let mut familiar = familiar.iter().chain(&step.sums);
        step.total_mark == Mark::Wrong && familiar.all(|&value| Some(value) != step.total)
    };
    let written = ledger.steps.iter().filter(|step| step.total.is_some());
    let half = (written.clone().count() / 2).max(1);
    ledger.doubt(written.filter(is_foreign).nth(half)?.list_start()?, said)
}
