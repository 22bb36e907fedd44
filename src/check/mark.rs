//! The marking rules: a mark for each cell, and one mistake for each slip.

use super::{
    align::{Filled, Slot, align},
    key::{Key, Written},
    marked::{Cell, Mark, MarkedRow, MarkedTable},
    mistake::{Mistake, MistakeKind},
    question::Question,
    start::Start,
    words::{Finding, ListSlip},
};
use crate::{
    answer::Row,
    document::Place,
    multiset,
    slip::{Diagnosis, is_invented},
};

struct Marker<'a> {
    question: &'a Question,
    key: &'a Key,
    written: &'a [Written<'a>],
    rows: Vec<MarkedRow>,
    mistakes: Vec<Mistake>,
    /// The student's own running total, as written or as it should have been.
    total: u128,
    /// False from an invented row until the student is back on the key.
    carries: bool,
    /// The last list as the student ordered it, and the sum that it made.
    order: &'a [u128],
    last_sum: Option<u128>,
    /// The key's list that was last put in the student's order. At first it is their first row.
    right_list: Vec<u128>,
    /// The step of the next list to arrange.
    arranged: usize,
    place: &'a Place,
}

/// `rows` is not empty.
pub fn mark(question: &Question, key: &Key, rows: &[Row], file: &str) -> MarkedTable {
    let written = key.written(rows);
    let start = Start::of(key, &written);
    let mut marker = Marker {
        question,
        key,
        written: &written,
        rows: Vec::with_capacity(rows.len()),
        mistakes: Vec::new(),
        total: 0,
        carries: true,
        order: &[],
        last_sum: None,
        right_list: rows[0].list.clone(),
        arranged: usize::from(start == Start::LeftOut),
        place: &rows[0].place,
    };
    marker.first_row(start);
    if start == Start::AnotherProblem {
        (1..rows.len()).for_each(|row| marker.push(None, Some(row), [Mark::Unmarked; 2]));
    } else {
        marker.steps(&align(key, &written, start));
    }
    let marks = marker
        .earned()
        .min(question.max_marks() - usize::from(!marker.mistakes.is_empty()));
    MarkedTable {
        weights: question.problem.weights().collect(),
        file: file.to_owned(),
        rows: marker.rows,
        mistakes: marker.mistakes,
        score: question.score(marks),
        exact_score: question.max_score().value() * marks as f64 / question.max_marks() as f64,
        max_score: question.max_score(),
        notes: Vec::new(),
    }
}

impl<'a> Marker<'a> {
    fn earned(&self) -> usize {
        self.rows
            .iter()
            .flat_map(|row| [row.list.mark, row.total.mark])
            .filter(|mark| mark.earns())
            .count()
    }

    fn found(&mut self, step: usize, finding: Finding<'_>) {
        self.mistakes
            .push(finding.into_mistake(step, self.place.clone(), self.key));
    }

    fn push(&mut self, step: Option<usize>, row: Option<usize>, [list, total]: [Mark; 2]) {
        let (key, source) = (self.key, row);
        let row: Option<&'a Row> = row.map(|row| self.written[row].row);
        if let Some(row) = row.filter(|row| !row.list.is_empty()) {
            self.order = &row.list;
        }
        let right = |mark: Mark| {
            step.filter(|&step| {
                step <= key.steps() && !matches!(mark, Mark::Correct | Mark::Unmarked)
            })
        };
        let right_list = right(list).map(|step| key.amounts(self.right_list(step)));
        self.rows.push(MarkedRow {
            step,
            source,
            place: row.map(|row| row.place.clone()),
            list: Cell {
                written: key.amounts(row.map_or(&[], |row| &row.list)),
                is_implied: row.is_some_and(|row| row.list_is_implied),
                mark: list,
                expected: right_list,
            },
            total: Cell {
                written: key.amounts(row.map_or(&[], |row| row.total.as_slice())),
                is_implied: row.is_some_and(|row| row.total_is_implied),
                mark: total,
                expected: right(total).map(|step| vec![key.amount(key.totals[step])]),
            },
        });
    }

    /// Each of the key's lists is arranged like the one before, and the first like the student's.
    fn right_list(&mut self, step: usize) -> &[u128] {
        for list in self.key.lists[..=step].iter().skip(self.arranged) {
            self.right_list = multiset::arranged(list, &self.right_list);
        }
        self.arranged = step + 1;
        &self.right_list
    }

    fn first_row(&mut self, start: Start) {
        let first = &self.written[0];
        let mut marks = [Mark::Unmarked; 2];
        let finding = match start {
            Start::LeftOut => return,
            Start::Copied => None,
            Start::Miscopied => Some(Finding::Miscopied(&first.list)),
            Start::AnotherProblem => Some(Finding::AnotherProblem),
        };
        if let Some(finding) = finding {
            marks[0] = Mark::Wrong;
            self.found(0, finding);
        }
        if let Some(total) = first
            .row
            .total
            .filter(|&total| total > 0 && start != Start::AnotherProblem)
        {
            marks[1] = Mark::Wrong;
            self.found(0, Finding::StartsAt(total));
        }
        self.push(Some(0), Some(0), marks);
    }

    fn steps(&mut self, slots: &[Slot]) {
        let last = self.key.steps();
        let (mut finished_early, mut follows_blank) = (false, false);
        for slot in slots {
            match *slot {
                Slot::Extra { after_step, row } => {
                    self.place = &self.written[row].row.place;
                    self.found(after_step, Finding::ExtraRow);
                    self.push(None, Some(row), [Mark::Wrong, Mark::Unmarked]);
                }
                Slot::Blank { step, row, .. } if step > self.question.marked_steps() => {
                    row.into_iter()
                        .for_each(|row| self.push(Some(step), Some(row), [Mark::Unmarked; 2]));
                }
                // A dropped weight ends the table one step early. That slip has cost its mark.
                Slot::Blank { step, .. } if step == last && finished_early => {
                    self.push(Some(step), None, [Mark::Carried; 2])
                }
                Slot::Blank { step, row, sum } => {
                    self.place = row.map_or(self.place, |row| &self.written[row].row.place);
                    self.found(step, Finding::MissingRow);
                    let total = self.judge_total(
                        step,
                        row.and_then(|row| self.written[row].row.total),
                        &[sum],
                        &[],
                    );
                    self.push_step(step, row, [Mark::Blank, total]);
                }
                Slot::LeftOut {
                    step,
                    row,
                    ref added,
                } => {
                    self.place = &self.written[row].row.place;
                    self.found(step, Finding::MergedTooMany(added));
                    self.push(Some(step), None, [Mark::Blank; 2]);
                }
                Slot::Filled(ref filled) => {
                    let marks = self.filled(filled, follows_blank);
                    self.push_step(filled.step, Some(filled.row), marks);
                    let is_last_list = self.written[filled.row].list.len() == 1;
                    let was_worked_out = self.carries && !follows_blank;
                    finished_early = filled.step + 1 == last && is_last_list && was_worked_out;
                }
            }
            follows_blank = matches!(slot, Slot::Blank { .. });
        }
    }

    /// Adds a step's row, less the marks that the question does not give.
    fn push_step(&mut self, step: usize, row: Option<usize>, mut marks: [Mark; 2]) {
        let is_given = step > self.question.marked_steps();
        // The last row can be written without any of the steps, so alone it earns nothing.
        let is_unearned_end = step == self.key.steps() && step > 1 && self.earned() == 0;
        let written = row.map(|row| self.written[row].row);
        if is_given || is_unearned_end {
            let has_empty_list = written.is_some_and(|row| row.list.is_empty());
            for mark in &mut marks {
                let is_a_fault = *mark == Mark::Wrong || has_empty_list && !mark.earns();
                if !is_a_fault {
                    *mark = Mark::Unmarked;
                }
            }
        } else if let Some(written) = written.filter(|_| self.question.full_table) {
            self.blank_implied_cells(step, written, &mut marks);
        }
        self.push(Some(step), row, marks);
    }

    fn blank_implied_cells(&mut self, step: usize, row: &Row, [list, total]: &mut [Mark; 2]) {
        if row.list_is_implied && list.earns() {
            *list = Mark::Blank;
            self.found(step, Finding::MissingRow);
        }
        if row.total_is_implied && total.earns() {
            *total = Mark::Blank;
            self.found(step, Finding::MissingTotal);
        }
    }

    fn filled(&mut self, filled: &Filled, follows_blank: bool) -> [Mark; 2] {
        let Filled {
            step,
            ref before,
            ref diagnosis,
            from_miscopy,
            ..
        } = *filled;
        let (key, Written { row, list: after }) = (self.key, &self.written[filled.row]);
        self.place = &row.place;
        let is_key = key.lists.get(step) == Some(after);
        let is_invented = is_invented(diagnosis, before, after, key.take(before, step));
        let carried_in = self.carries && (is_key || !is_invented);
        self.carries = carried_in;
        let list = match diagnosis {
            _ if is_key => Mark::Correct,
            Diagnosis::Follows if carried_in && !from_miscopy => Mark::Carried,
            Diagnosis::Follows => Mark::Wrong,
            _ => {
                let kept_the_order = matches!(diagnosis, Diagnosis::WrongPair { added } if self.kept_the_order(added));
                let slip = ListSlip {
                    diagnosis,
                    before,
                    after,
                    is_before_written: !follows_blank,
                    kept_the_order,
                    is_invented,
                };
                self.found(step, Finding::List(slip));
                Mark::Wrong
            }
        };
        // The sum that was made, then those that should have been.
        let due = key.merge(before, step).1;
        let mut sums = match diagnosis {
            Diagnosis::WrongPair { added } => vec![added.iter().sum(), due],
            Diagnosis::WrongSum { written } => vec![*written, due],
            Diagnosis::Unexplained => [vec![due], multiset::minus(after, before)].concat(),
            _ => vec![filled.made.unwrap_or(due)],
        };
        sums.extend(is_key.then(|| key.totals[step] - key.totals[step - 1]));
        self.last_sum = Some(sums[0]);
        if row.total.is_none() && step <= self.question.marked_steps() {
            self.found(step, Finding::MissingTotal);
        }
        let total = self.judge_total(step, row.total, &sums, after);
        self.carries |= is_key;
        [list, total]
    }

    /// Whether the row before was sorted but for the last sum at its small end, and that end was merged.
    fn kept_the_order(&self, added: &[u128]) -> bool {
        let starts_so = |order: &[u128]| {
            order.first() == self.last_sum.as_ref()
                && order[1..].is_sorted()
                && order
                    .get(..added.len())
                    .is_some_and(|end| multiset::sorted(end.iter().copied()) == added)
        };
        let reversed: Vec<u128> = self.order.iter().rev().copied().collect();
        self.order.len() > 2 && (starts_so(self.order) || starts_so(&reversed))
    }

    fn judge_total(
        &mut self,
        step: usize,
        total: Option<u128>,
        sums: &[u128],
        list: &[u128],
    ) -> Mark {
        let before = self.total;
        self.total = total.unwrap_or(before + sums[0]);
        let Some(total) = total else {
            return Mark::Blank;
        };
        let follows = |before: u128| sums.iter().any(|sum| before + sum == total);
        if self.key.totals.get(step) == Some(&total) {
            return Mark::Correct;
        }
        if follows(before) {
            return if self.carries {
                Mark::Carried
            } else {
                Mark::Wrong
            };
        }
        // A first total that is not 0 has been reported, and step 1 may only have added to it.
        let starts_wrong = self.rows.first().map(|row| row.total.mark) == Some(Mark::Wrong);
        let adds_to_start = step == 1 && self.written[0].row.total.is_some_and(follows);
        if !(starts_wrong && adds_to_start) {
            let finding = Finding::Total {
                kind: self.kind_of_wrong_total(total, sums, list),
                total,
                before,
                sum: sums[0],
            };
            self.found(step, finding);
        }
        Mark::Wrong
    }

    /// In the last row the step's sum is also the list's, so the mistake before it decides.
    fn kind_of_wrong_total(&self, total: u128, sums: &[u128], list: &[u128]) -> MistakeKind {
        let is_list_sum = !list.is_empty() && total == list.iter().sum::<u128>();
        let last_kind = self.mistakes.last().map(|last| last.kind);
        match (is_list_sum, sums.contains(&total)) {
            (true, true) if last_kind == Some(MistakeKind::TotalOfList) => MistakeKind::TotalOfList,
            (_, true) => MistakeKind::TotalNotAccumulated,
            (true, false) => MistakeKind::TotalOfList,
            (false, false) => MistakeKind::WrongTotal,
        }
    }
}
