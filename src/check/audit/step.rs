//! A marked row, with the values that belong to it.

use crate::{
    answer::Row,
    check::{Cell, Mark, MarkedTable, key::Key},
    document::Spot,
    multiset::{self, minus},
};

pub struct Step<'a> {
    /// `None` for a row that fits no step.
    pub number: Option<usize>,
    /// `None` if the step was left out.
    pub row: Option<&'a Row>,
    pub list_mark: Mark,
    pub total_mark: Mark,
    /// Ascending: the list above, this one, and the one that rightly follows the list above.
    pub before: Vec<u128>,
    pub list: Vec<u128>,
    pub due_list: Vec<u128>,
    /// The weights that it merged, those that it should have and their sum, and the values that came.
    pub operands: Vec<u128>,
    pub sums: Vec<u128>,
    /// The student's own totals: the one above, the one that follows from it, and this one.
    pub total_before: u128,
    pub due_total: u128,
    pub total: Option<u128>,
}

/// The rows after the first.
pub fn steps<'a>(marked: &MarkedTable, rows: &'a [Row], key: &Key) -> Vec<Step<'a>> {
    let (mut steps, mut before, mut total_before) = (Vec::new(), key.lists[0].clone(), 0);
    for marked in marked.rows.iter().filter(|row| row.step != Some(0)) {
        let row = marked.source.map(|source| &rows[source]);
        let number = marked.step.unwrap_or(steps.len() + 1);
        let (due_list, due_sum) = key.merge(&before, number);
        let written = row.map(|row| &row.list).filter(|list| !list.is_empty());
        let list = multiset::sorted(written.unwrap_or(&due_list).iter().copied());
        let (gone, made) = (minus(&before, &list), minus(&list, &before));
        let mut operands = before[..key.take(&before, number)].to_vec();
        if gone.len() == operands.len() {
            operands.extend(gone);
        }
        // A last list is nothing but its sum, so there the due sum is no mere working.
        operands.extend((list.len() > 1).then_some(due_sum));
        // A sum that equals a weight which went hides in the difference of the lists.
        let sums = if made.is_empty() { vec![due_sum] } else { made };
        let due_total = total_before + if sums.len() == 1 { sums[0] } else { due_sum };
        let total = row.and_then(|row| row.total);
        steps.push(Step {
            number: marked.step,
            row,
            list_mark: as_read(&marked.list),
            total_mark: as_read(&marked.total),
            operands,
            before: std::mem::replace(&mut before, list.clone()),
            list,
            due_list,
            sums,
            total_before,
            due_total,
            total,
        });
        total_before = total.unwrap_or(due_total);
    }
    steps
}

/// Where a full table is asked for, an implied cell counts as blank, but it was read all the same.
fn as_read(cell: &Cell) -> Mark {
    match cell.mark {
        Mark::Blank if cell.is_implied => Mark::Correct,
        mark => mark,
    }
}

impl Step<'_> {
    /// Whether the student wrote its list or its merge.
    pub fn is_worked(&self) -> bool {
        self.row.is_some_and(|row| !row.list.is_empty())
    }

    pub fn list_start(&self) -> Option<Spot> {
        Some(self.row?.list_at.start)
    }

    pub fn total_start(&self) -> Option<Spot> {
        Some(self.row?.total_at.as_ref()?.start)
    }

    pub fn is_on(&self, line: usize) -> bool {
        self.list_start().is_some_and(|start| start.line == line)
    }

    /// Whether `value` is its number, how many weights it has, one of its operands or its sum.
    pub fn has_working(&self, value: u128, key: &Key) -> bool {
        let number = self.number.unwrap_or(0);
        let counts = [number, number + 1, self.before.len(), self.list.len()];
        // Step 1's sum is its total too, so it is more than working if that cell is blank.
        let is_lost_total = number == 1 && self.total.is_none() && self.sums == [value];
        let is_own =
            self.is_worked() && (self.operands.contains(&value) || self.sums.contains(&value));
        let is_count =
            self.row.is_some() && counts.map(|it| it as u128 * key.one()).contains(&value);
        is_count || is_own && !is_lost_total
    }

    pub fn is_short(&self) -> bool {
        self.list.len() < self.due_list.len()
    }

    pub fn has_lost_a_mark(&self) -> bool {
        let is_lost = |mark: Mark| matches!(mark, Mark::Wrong | Mark::Blank);
        is_lost(self.list_mark) || is_lost(self.total_mark)
    }

    /// For each cell that lost its mark, the values that would have earned it.
    pub fn dues(&self, key: &Key) -> Vec<Vec<u128>> {
        let right = self.number.and_then(|number| key.totals.get(number));
        let totals = right.into_iter().chain([&self.due_total]);
        let mut dues = match self.list_mark {
            Mark::Wrong => vec![minus(&self.due_list, &self.list)],
            Mark::Blank => vec![self.sums.clone()],
            _ => Vec::new(),
        };
        if matches!(self.total_mark, Mark::Wrong | Mark::Blank) {
            dues.extend(totals.map(|&total| vec![total]));
        }
        dues
    }
}
