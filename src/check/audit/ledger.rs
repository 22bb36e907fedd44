//! Every number of an answer, with what accounts for it. At first only the cells do.

use std::ops::Range;

use super::{
    digits::{self, Account, Number, Spelling},
    step::{State, Step},
};
use crate::{
    answer::{Doubt, Row},
    check::key::Key,
    document::{Line, Spot},
    limits,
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
    pub steps: Vec<Step<'a>>,
    pub numbers: Vec<Number>,
}

impl Source<'_> {
    pub fn open_lines(&self) -> impl Iterator<Item = usize> {
        self.open.iter().cloned().flatten()
    }

    pub fn numbers(&self, spelling_of: impl Fn(usize) -> Spelling, key: &Key) -> Vec<Number> {
        let of_line = |at: usize| digits::numbers(at, &self.lines[at].text, spelling_of(at), key);
        let numbers = self.open_lines().flat_map(of_line);
        numbers.take(limits::ITEMS).collect()
    }
}

/// The indexes of the numbers that stand in `span`.
fn within(numbers: &[Number], span: &Range<Spot>) -> Range<usize> {
    let before = |spot: Spot| numbers.partition_point(|it| it.at < spot);
    before(span.start)..before(span.end)
}

/// Takes a number for each value of each cell. Fails with a cell whose value is not written there.
fn take_cells(mut numbers: Vec<Number>, rows: &[Row]) -> Result<Vec<Number>, Spot> {
    for row in rows {
        if let Some(at) = &row.total_at {
            let there = within(&numbers, at);
            let total = numbers[there]
                .first_mut()
                .filter(|it| Some(it.value) == row.total && !it.is_cell());
            // An implied total is a number that has another job too, such as step 1's sum.
            total.ok_or(at.start)?.account = match row.total_is_implied {
                true => Account::Working,
                false => Account::Total,
            };
        }
        let (there, mut weights) = (within(&numbers, &row.list_at), row.list.iter().peekable());
        for number in &mut numbers[there] {
            if row.list_is_implied || weights.next_if_eq(&&number.value).is_some() {
                number.account = Account::List;
            }
        }
        if weights.next().is_some() && !row.list_is_implied {
            return Err(row.list_at.start);
        }
    }
    Ok(numbers)
}

/// Gives each row its text. Rows that share a line are cut where their lists start.
fn cut(steps: &mut [Step<'_>]) {
    let start_of = |line| Spot { line, byte: 0 };
    let mut above: Option<(&mut Step<'_>, &Row)> = None;
    for (row, step) in steps.iter_mut().filter_map(|it| Some((it.row?, it))) {
        step.text = start_of(row.list_at.start.line)..start_of(row.list_at.end.line + 1);
        if let Some((above, its_row)) = above {
            if step.text.start < its_row.list_at.end {
                step.text.start = row.list_at.start;
            }
            above.text.end = step.text.start;
            // Totals that stand below their lists take the last row further down.
            if let (Some(total_above), Some(total)) = (above.written_total_at(), &row.total_at)
                && total_above < step.text.start
            {
                step.text.end = step.text.end.max(start_of(total.end.line + 1));
            }
        }
        above = Some((step, row));
    }
}

impl<'a> Ledger<'a> {
    /// Fails with the place of a cell whose value is not written there, in any spelling.
    pub fn new(
        source: &'a Source<'a>,
        key: &'a Key,
        rows: &[Row],
        mut steps: Vec<Step<'a>>,
    ) -> Result<Self, Spot> {
        let table = rows[0].list_at.start.line..=rows[rows.len() - 1].list_at.end.line;
        // A sentence may say "1,520" beside a table that says "1520".
        let plain_in_table = |line| match table.contains(&line) {
            true => Spelling::Plain,
            false => Spelling::CommaGroups,
        };
        let numbers = take_cells(source.numbers(plain_in_table, key), rows)
            .or_else(|_| take_cells(source.numbers(|_| Spelling::CommaGroups, key), rows))
            .or_else(|_| take_cells(source.numbers(|_| Spelling::DecimalComma, key), rows))?;
        cut(&mut steps);
        for step in &mut steps {
            step.numbers = within(&numbers, &step.text);
        }
        Ok(Self {
            source,
            key,
            steps,
            numbers,
        })
    }

    /// `said` goes on from a quote of the text at `at`.
    pub fn doubt(&self, at: Spot, said: &str) -> Option<Doubt> {
        Some(Doubt::quoting(&self.source.lines[at.line], at.byte, said))
    }

    pub fn line(&self, line: usize) -> &'a str {
        self.source.lines.get(line).map_or("", |it| &it.text)
    }

    /// The text that leads to `at`, since the last number on its line.
    pub fn before(&self, at: Spot) -> &'a str {
        self.source.lines[at.line].lead_in(at.byte)
    }

    pub fn after(&self, number: &Number) -> &'a str {
        &self.line(number.at.line)[number.end..]
    }

    pub fn numbers_in(&self, step: &Step<'_>) -> &[Number] {
        &self.numbers[step.numbers.clone()]
    }

    /// The steps that have a row.
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = &Step<'a>> + Clone {
        self.steps.iter().filter(|step| step.row.is_some())
    }

    pub fn is_in_a_list(&self, value: u128) -> bool {
        self.rows().any(|it| it.list.binary_search(&value).is_ok())
    }

    pub fn has(&self, state: State) -> bool {
        self.steps.iter().any(|step| step.has(state))
    }

    /// The student's last total.
    pub fn cost(&self) -> Option<u128> {
        self.steps.iter().rev().find_map(|step| step.total)
    }

    /// What the weights add up to, and what the student's last list does.
    pub fn roots(&self) -> [u128; 2] {
        let last = &self.steps[self.steps.len() - 1];
        [self.key.root(), last.list.iter().sum()]
    }

    /// The value of a whole number, such as a step's.
    pub fn whole(&self, number: usize) -> u128 {
        number as u128 * self.key.one
    }

    pub fn may_be_a_cell(&self, value: u128) -> bool {
        !self.key.is_small(value) && !self.is_huge(value)
    }

    /// Whether a value is over twice the cost, as a year may be.
    pub fn is_huge(&self, value: u128) -> bool {
        value > 2 * self.key.cost()
    }
}
