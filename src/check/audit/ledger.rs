//! Takes one number away for each written cell. What is left is *spare*.

use std::ops::Range;

use super::{
    digits::{self, Number, Sentence, Spelling},
    step::Step,
};
use crate::{
    answer::{Doubt, Row},
    check::{Mark, key::Key},
    document::{Line, Spot},
    multiset,
};

/// The text that a table was read from.
pub struct Source<'a> {
    pub lines: &'a [Line],
    /// Which of those lines may bear on this table. Those of other tables do not.
    pub open: Vec<Range<usize>>,
    /// The line of the next question's heading, or else the end.
    pub next_heading: usize,
    /// What the document's reader only inferred to be hidden or crossed out.
    pub set_aside: &'a [Line],
}

pub struct Ledger<'a> {
    pub source: &'a Source<'a>,
    pub key: &'a Key,
    pub rows: &'a [Row],
    pub steps: Vec<Step<'a>>,
    spelling: Spelling,
    /// Where each written cell's numbers are, in order.
    taken: Vec<Spot>,
    /// Where each step that has a row starts, with its index.
    starts: Vec<(Spot, usize)>,
}

/// Where the cells' numbers are, or else the place of a cell whose value is not written there.
fn cells(rows: &[Row], lines: &[Line], spelling: Spelling, key: &Key) -> Result<Vec<Spot>, Spot> {
    let mut taken = Vec::new();
    for row in rows {
        let list = (!row.list_is_implied).then_some((&row.list_at, &row.list[..]));
        let total = row.total_at.as_ref().map(|at| (at, row.total.as_slice()));
        for (Range { start, end }, values) in list.into_iter().chain(total) {
            let mut numbers = (start.line..=end.line).flat_map(|line| {
                let (start, text) = (Spot { line, byte: 0 }.max(*start), &lines[line].text);
                let byte = text.len();
                let text = &text[start.byte..Spot { line, byte }.min(*end).byte];
                Sentence { start, text }.numbers(spelling, key.scale)
            });
            for &value in values {
                taken.push(numbers.find(|it| it.value == value).ok_or(*start)?.at);
            }
        }
    }
    Ok(multiset::sorted(taken))
}

impl<'a> Ledger<'a> {
    /// Fails with the place of a cell whose value is not written there, in any spelling.
    pub fn new(
        source: &'a Source<'a>,
        key: &'a Key,
        rows: &'a [Row],
        steps: Vec<Step<'a>>,
    ) -> Result<Self, Spot> {
        let attempt = |spelling| Ok((spelling, cells(rows, source.lines, spelling, key)?));
        let (spelling, taken) = attempt(Spelling::Plain)
            .or_else(|_: Spot| attempt(Spelling::CommaGroups))
            .or_else(|_: Spot| attempt(Spelling::DecimalComma))?;
        let start = |(index, step): (usize, &Step<'_>)| Some((step.list_start()?, index));
        Ok(Self {
            starts: steps.iter().enumerate().filter_map(start).collect(),
            source,
            key,
            rows,
            steps,
            spelling,
            taken,
        })
    }

    /// The first row, unless it was left out and the table starts with a step.
    pub fn question_row(&self) -> Option<&'a Row> {
        let is_a_step = self.steps.iter().find_map(|step| step.row) == self.rows.first();
        self.rows.first().filter(|_| !is_a_step)
    }

    /// `said` goes on from a quote of the text at `at`.
    pub fn doubt(&self, at: Spot, said: &str) -> Option<Doubt> {
        Some(Doubt::quoting(&self.source.lines[at.line], at.byte, said))
    }

    pub fn text(&self, line: usize) -> &'a str {
        &self.source.lines[line].text
    }

    pub fn has_blank(&self) -> bool {
        let is_blank = |it: &Step<'_>| [it.list_mark, it.total_mark].contains(&Mark::Blank);
        self.steps.iter().any(is_blank)
    }

    pub fn sentence_at(&self, at: Spot) -> Sentence<'a> {
        let all = digits::sentences(at.line, self.text(at.line));
        let last = all.take_while(|it| it.start <= at).last();
        last.expect("a line starts a sentence")
    }

    /// The sentences from the one at `first` to that of the last list.
    pub fn rows_from(&self, first: Spot) -> impl Iterator<Item = Sentence<'a>> + use<'a> {
        let last = self.rows[self.rows.len() - 1].list_at.end;
        let onward = self.sentences(self.sentence_at(first).start);
        onward.take_while(move |it| it.start < last)
    }

    /// The sentences from that of a row's list to the next row's.
    pub fn stretch(&self, row: &Row) -> impl Iterator<Item = Sentence<'a>> + use<'a> {
        let start = self.sentence_at(row.list_at.start).start;
        let mut starts = self.rows.iter().map(|it| it.list_at.start);
        let next = starts.find(|&it| it > row.list_at.start);
        let end = next.map_or(start, |it| self.sentence_at(it).start);
        self.sentences(start)
            .take_while(move |it| it.start < end || it.start == start)
    }

    pub fn spare_at(&self, at: Spot) -> Vec<Number> {
        self.spare(self.sentence_at(at))
    }

    /// Those that may bear on the table, from `first` on.
    pub fn sentences(&self, first: Spot) -> impl Iterator<Item = Sentence<'a>> + use<'a> {
        let Source { lines, open, .. } = self.source;
        let onward = move |it: &Range<usize>| it.start.max(first.line)..it.end;
        let open = open.iter().flat_map(onward);
        let all = open.flat_map(|line| digits::sentences(line, &lines[line].text));
        all.filter(move |sentence| sentence.start >= first)
    }

    pub fn numbers(&self, sentence: Sentence<'_>) -> Vec<Number> {
        sentence.numbers(self.spelling, self.key.scale)
    }

    /// For each cell that lost its mark, the values that would have earned it.
    pub fn dues(&self) -> impl Iterator<Item = Vec<u128>> {
        let later = self.steps.iter().flat_map(|step| step.dues(self.key));
        let all = [self.miscopied()].into_iter().chain(later);
        all.filter(|due| !due.is_empty())
    }

    pub fn has_wrong_start(&self) -> bool {
        self.question_row().is_some_and(|it| it.total > Some(0)) || !self.miscopied().is_empty()
    }

    /// The weights that the first row lacks.
    fn miscopied(&self) -> Vec<u128> {
        let weights = &self.key.lists[0];
        let copied = self.question_row().map_or(weights, |it| &it.list);
        multiset::minus(weights, &multiset::sorted(copied.clone()))
    }

    /// Its numbers that are no cell's, and are not crossed out or a whole list written out again.
    pub fn spare(&self, sentence: Sentence<'_>) -> Vec<Number> {
        let numbers = self.untaken(sentence);
        let rows_before = |it: &Number| self.rows.partition_point(|row| row.list_at.start <= it.at);
        let gaps = numbers.chunk_by(|one, other| rows_before(one) == rows_before(other));
        gaps.flat_map(|gap| self.without_copies(gap)).collect()
    }

    /// Whether the sentence has a whole list that is no cell.
    pub fn has_copy(&self, sentence: Sentence<'_>) -> bool {
        self.spare(sentence).len() < self.untaken(sentence).len()
    }

    fn untaken(&self, sentence: Sentence<'_>) -> Vec<Number> {
        let mut numbers = self.numbers(sentence);
        numbers.retain(|it| !it.is_struck && self.taken.binary_search(&it.at).is_err());
        numbers
    }

    fn without_copies(&self, gap: &[Number]) -> Vec<Number> {
        let near = self.beside(gap[0].at).iter().filter(|it| it.is_worked());
        let lists = near.map(|it| &it.list).chain(&self.key.lists[..1]);
        let mut is_copy = vec![false; gap.len()];
        for list in lists.filter(|list| list.len() > 2) {
            for (start, window) in gap.windows(list.len()).enumerate() {
                let values = window.iter().map(|number| number.value);
                let are_weights = values.clone().all(|it| list.binary_search(&it).is_ok());
                if are_weights && multiset::sorted(values) == *list {
                    is_copy[start..][..list.len()].fill(true);
                }
            }
        }
        let kept = gap.iter().zip(is_copy).filter(|(_, is_copy)| !is_copy);
        kept.map(|(number, _)| *number).collect()
    }

    /// The steps whose lists stand on either side of `at`, and any left out between them.
    fn beside(&self, at: Spot) -> &[Step<'a>] {
        let next = self.starts.partition_point(|&(start, _)| start <= at);
        let above = self.starts[..next].last().map(|it| it.1);
        let below = self.starts.get(next).map(|it| it.1);
        &self.steps[above.unwrap_or(0)..below.or(above).map_or(0, |last| last + 1)]
    }

    /// Whether `at` is beside a step that has no list and no merge, and on no other step's line.
    pub fn is_in_a_gap(&self, at: Spot) -> bool {
        let beside = self.beside(at);
        let is_on_a_row = beside.iter().any(|it| it.is_worked() && it.is_on(at.line));
        !is_on_a_row && !beside.iter().all(Step::is_worked)
    }

    /// Whether a spare number is the working of a step beside it, or one of the student's totals.
    /// It is not if it stands by a list that lacks a weight, since it may have fallen out of that.
    pub fn is_working(&self, &Number { at, value, .. }: &Number) -> bool {
        let beside = self.beside(at);
        let is_by_first_row = at.line == self.rows[0].list_at.start.line;
        let is_by_short_list = beside.iter().any(|it| it.is_on(at.line) && it.is_short());
        if is_by_short_list || is_by_first_row && self.miscopied().contains(&value) {
            return false;
        }
        beside.iter().any(|it| it.has_working(value, self.key)) || self.is_a_total(value)
    }

    pub fn is_a_sum(&self, value: u128) -> bool {
        self.steps.iter().any(|it| it.sums.contains(&value))
    }

    pub fn is_a_total(&self, value: u128) -> bool {
        self.steps.iter().any(|it| it.total == Some(value))
    }

    pub fn is_a_cell(&self, value: u128) -> bool {
        self.is_a_total(value) || self.rows.iter().any(|it| it.list.contains(&value))
    }

    /// Whether a spare number is an *echo*, which only says again what the steps beside it hold:
    /// their working, their totals, or a sum made so far.
    pub fn is_echo(&self, &Number { at, value, .. }: &Number) -> bool {
        let (key, beside) = (self.key, self.beside(at));
        let counts = [0, 1, key.arity.get(), key.steps()].map(|it| it as u128 * key.one());
        let totals = beside
            .iter()
            .flat_map(|it| it.total.iter().chain([&it.total_before]));
        let last = beside.iter().filter_map(|step| step.number).max();
        let so_far = self.steps.iter().filter(|it| it.number <= last);
        let sums = so_far.filter(|it| it.is_worked()).flat_map(|it| &it.sums);
        let mut known = counts.iter().chain(totals).chain(sums);
        known.any(|&it| it == value) || beside.iter().any(|it| it.has_working(value, key))
    }
}
