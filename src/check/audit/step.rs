//! A marked row, with the values and the text that belong to it.

use std::ops::Range;

use crate::{
    answer::Row,
    check::{Cell, Mark, MarkedTable, key::Key},
    document::Spot,
    multiset::{minus, sorted},
};

#[derive(Clone, Copy, PartialEq)]
pub enum State {
    /// The cell is written, and lost no mark.
    Sound,
    Wrong,
    Implied,
    Blank,
}

pub struct Step<'a> {
    /// The first row is step 0. A row that fits no step has the number of the one before.
    pub number: usize,
    /// `None` if the step was left out.
    pub row: Option<&'a Row>,
    /// From its list's line to the next row's, and the numbers there. The ledger fills these in.
    pub text: Range<Spot>,
    pub numbers: Range<usize>,
    pub list_state: State,
    pub total_state: State,
    /// Ascending: the list, what it lacks of the one that was due, and what it has beyond that one.
    pub list: Vec<u128>,
    pub lacking: Vec<u128>,
    pub surplus: Vec<u128>,
    /// The weights that it should have merged, and those that it did.
    pub operands: Vec<u128>,
    pub sum: u128,
    /// The student's own totals: the one above, and this one.
    pub total_before: u128,
    pub total: Option<u128>,
}

pub fn steps<'a>(marked: &MarkedTable, rows: &'a [Row], key: &Key) -> Vec<Step<'a>> {
    let mut steps: Vec<Step<'a>> = Vec::with_capacity(marked.rows.len());
    for marked in &marked.rows {
        let (row, above) = (marked.source.map(|source| &rows[source]), steps.last());
        let number = marked.step.or(above.map(|it| it.number)).unwrap_or(1);
        // Step 1 is judged against the true problem.
        let above = above.filter(|it| it.number > 0);
        let before = above.map_or(&key.lists[0], |it| &it.list);
        let (take, (due, mut sum)) = match marked.step {
            Some(0) => (0, (before.clone(), 0)),
            _ => (key.take(before, number), key.merge(before, number)),
        };
        let written = row.filter(|row| !row.list.is_empty());
        let list = written.map_or_else(|| due.clone(), |row| sorted(row.list.clone()));
        let mut operands = before[..take].to_vec();
        if list != due
            && let (gone, &[made]) = (minus(before, &list), &minus(&list, before)[..])
            && gone.len() == take
        {
            operands.extend(gone);
            sum = made;
        }
        let has_a_number = row.is_some_and(|row| row.total_at.is_some());
        steps.push(Step {
            number,
            row,
            text: Range::default(),
            numbers: 0..0,
            list_state: state(&marked.list, false),
            total_state: state(&marked.total, has_a_number),
            lacking: minus(&due, &list),
            surplus: minus(&list, &due),
            list,
            operands,
            sum,
            total_before: above.map_or(0, |it| it.total.unwrap_or(it.due_total())),
            total: row.and_then(|row| row.total),
        });
    }
    steps
}

/// Where implied cells earn nothing, one that `has_a_number` in the text may be written after all.
/// It counts as blank, so that the rules look for its value.
fn state(cell: &Cell, has_a_number: bool) -> State {
    match cell.mark {
        Mark::Wrong => State::Wrong,
        Mark::Blank if has_a_number || !cell.is_implied => State::Blank,
        _ if cell.is_implied => State::Implied,
        _ => State::Sound,
    }
}

impl Step<'_> {
    pub fn has(&self, state: State) -> bool {
        [self.list_state, self.total_state].contains(&state)
    }

    /// Whether its list is written or implied.
    pub fn has_list(&self) -> bool {
        self.row.is_some_and(|row| !row.list.is_empty())
    }

    pub fn has_written_list(&self) -> bool {
        self.has_list() && self.row.is_some_and(|row| !row.list_is_implied)
    }

    /// Whether its list has the same sum as the one that was due.
    pub fn adds_up_rightly(&self) -> bool {
        self.lacking.iter().sum::<u128>() == self.surplus.iter().sum()
    }

    pub fn written_total(&self) -> Option<u128> {
        self.row.filter(|row| !row.total_is_implied)?.total
    }

    pub fn written_total_at(&self) -> Option<Spot> {
        let row = self.row.filter(|row| !row.total_is_implied)?;
        Some(row.total_at.as_ref()?.start)
    }

    pub fn due_total(&self) -> u128 {
        self.total_before + self.sum
    }

    /// For each cell that lost its mark, the values that a student would write to correct it.
    pub fn dues(&self, key: &Key) -> impl Iterator<Item = Vec<u128>> {
        let mut dues = match self.list_state {
            State::Wrong if self.lacking.is_empty() => vec![self.surplus.clone()],
            State::Wrong => vec![self.lacking.clone()],
            State::Blank => vec![vec![self.sum]],
            State::Sound | State::Implied => Vec::new(),
        };
        if matches!(self.total_state, State::Wrong | State::Blank) {
            dues.push(vec![self.due_total()]);
            dues.extend(key.totals.get(self.number).map(|&right| vec![right]));
        }
        dues.into_iter().filter(|due| due.last() > Some(&0))
    }
}
