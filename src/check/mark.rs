//! The marking rules: a mark for each cell, and one mistake for each slip.

use super::{
    Cell, Mark, MarkedRow, MarkedTable, Mistake, Question,
    align::{Filled, Slot, align},
    diagnose::Diagnosis,
    key::{Key, Start, Written},
    words::Finding,
};
use crate::{answer, document::Place, multiset, weights::Number};

pub struct Marked {
    pub table: MarkedTable,
    /// For each of the table's rows, its index among the rows that were read.
    pub read_as: Vec<Option<usize>>,
    /// Wrong rows that a misreading could explain, and by how many weights their length is off.
    pub misfits: Vec<(usize, usize)>,
    pub lost_totals: Vec<LostTotal>,
    /// An extra row that puts the one before it right.
    pub correction: Option<usize>,
}

/// A total that is blank, or does not follow from the row before.
pub struct LostTotal {
    pub step: usize,
    /// The sum that the student made in this step.
    pub sum: Number,
    /// The totals that would have followed.
    pub due: Vec<Number>,
}

struct Marker<'a> {
    question: &'a Question,
    key: &'a Key,
    written: &'a [Written],
    source: &'a [answer::Row],
    rows: Vec<MarkedRow>,
    read_as: Vec<Option<usize>>,
    mistakes: Vec<Mistake>,
    misfits: Vec<(usize, usize)>,
    lost_totals: Vec<LostTotal>,
    correction: Option<usize>,
    /// The student's own running total, as written or as it should have been.
    total: u128,
    /// False from an unexplained row until the student is back on the key.
    carries: bool,
    place: Place,
}

pub fn mark(
    question: &Question,
    key: &Key,
    written: &[Written],
    source: &[answer::Row],
    file: &str,
) -> Marked {
    let place = source[0].place.clone();
    let mut marker = Marker {
        question,
        key,
        written,
        source,
        rows: Vec::new(),
        read_as: Vec::new(),
        mistakes: Vec::new(),
        misfits: Vec::new(),
        lost_totals: Vec::new(),
        correction: None,
        total: 0,
        carries: true,
        place,
    };
    let start = key.start(written);
    marker.first_row(start);
    if start == Start::AnotherProblem {
        (1..written.len()).for_each(|row| marker.unmarked(None, row));
    } else {
        marker.steps(&align(key, written, start));
    }
    let earned = marker
        .rows
        .iter()
        .flat_map(|row| [row.list.mark, row.total.mark])
        .filter(|mark| mark.earns())
        .count();
    let marks = earned.min(question.max_marks() - usize::from(!marker.mistakes.is_empty()));
    let table = MarkedTable {
        weights: question.problem.weights().collect(),
        file: file.to_owned(),
        rows: marker.rows,
        mistakes: marker.mistakes,
        score: question.score(marks),
        max_score: question.max_score(),
        notes: Vec::new(),
    };
    Marked {
        table,
        read_as: marker.read_as,
        misfits: marker.misfits,
        lost_totals: marker.lost_totals,
        correction: marker.correction,
    }
}

/// Marks rows that were asked for one by one, so that there is no doubt how to read them.
pub fn mark_typed(question: &Question, rows: &[(Vec<Number>, Number)]) -> Option<MarkedTable> {
    let source: Vec<answer::Row> = (0..)
        .zip(rows)
        .map(|(order, (list, total))| answer::Row {
            order,
            place: Place::Line(order + 1),
            list: list.clone(),
            cut_off: Vec::new(),
            total: Some(*total),
            is_firm: true,
            has_leftovers: false,
            total_is_loose: false,
            total_is_labelled: true,
            others: Vec::new(),
        })
        .collect();
    let (key, written) = Key::with_rows(&question.problem, &source).ok()?;
    Some(mark(question, &key, &written, &source, "").table)
}

impl Marker<'_> {
    fn found(&mut self, step: usize, finding: Finding<'_>) {
        self.mistakes.push(finding.into_mistake(step, self.place.clone(), self.key));
    }

    fn push(&mut self, step: Option<usize>, row: Option<usize>, [list, total]: [Mark; 2]) {
        let key = self.key;
        let written = row.map(|row| &self.written[row]);
        let right = step.filter(|&step| step <= key.steps());
        let cell = |written: &[u128], mark: Mark, right: Option<&[u128]>| Cell {
            written: key.amounts(written),
            mark,
            expected: right
                .filter(|_| !matches!(mark, Mark::Correct | Mark::Unmarked))
                .map(|right| key.amounts(right)),
        };
        self.read_as.push(row);
        self.rows.push(MarkedRow {
            step,
            place: row.map(|row| self.source[row].place.clone()),
            list: cell(
                written.map_or(&[], |row| &row.in_order),
                list,
                right.map(|step| &key.lists[step][..]),
            ),
            total: cell(
                written.map_or(&[], |row| row.total.as_slice()),
                total,
                right.map(|step| &key.totals[step..=step]),
            ),
        });
    }

    fn unmarked(&mut self, step: Option<usize>, row: usize) {
        self.push(step, Some(row), [Mark::Unmarked; 2]);
    }

    fn first_row(&mut self, start: Start) {
        if start == Start::LeftOut {
            return;
        }
        let first = &self.written[0];
        let mut marks = [Mark::Unmarked; 2];
        if start != Start::Copied {
            marks[0] = Mark::Wrong;
            self.found(
                0,
                if start == Start::Miscopied {
                    Finding::Miscopied(&first.list)
                } else {
                    Finding::AnotherProblem
                },
            );
        }
        let has_total = first.total.is_some_and(|total| total > 0);
        if start == Start::Miscopied && (first.list.len() != self.key.lists[0].len() || has_total) {
            self.misfits.push((0, 1));
        }
        if let Some(total) = first.total.filter(|&total| total > 0 && start != Start::AnotherProblem) {
            marks[1] = Mark::Wrong;
            self.found(0, Finding::StartsAt(total));
        }
        self.push(Some(0), Some(0), marks);
    }

    fn steps(&mut self, slots: &[Slot]) {
        let last = self.key.steps();
        let is_blank = |slot: &Slot| matches!(slot, Slot::Blank { row, .. } if row.is_none_or(|row| self.written[row].total.is_none()));
        let untouched = last > 1 && slots.iter().take(last - 1).all(is_blank);
        let mut finished_early = false;
        let mut follows_blank = false;
        for slot in slots {
            match *slot {
                Slot::Extra { after_step, row } => {
                    self.place = self.source[row].place.clone();
                    let Written { list, total, .. } = &self.written[row];
                    if self.key.lists.get(after_step) == Some(list)
                        && total.is_none_or(|total| total == self.key.totals[after_step])
                    {
                        self.correction.get_or_insert(row);
                    }
                    self.misfits.push((row, 1));
                    self.found(after_step, Finding::ExtraRow);
                    self.push(None, Some(row), [Mark::Wrong, Mark::Unmarked]);
                }
                Slot::Blank { step, row, .. } if step > self.question.marked_steps() => {
                    row.into_iter().for_each(|row| self.unmarked(Some(step), row))
                }
                // A dropped weight ends the table one step early. That slip has cost its mark.
                Slot::Blank { step, .. } if step == last && finished_early => {
                    self.push(Some(step), None, [Mark::Carried; 2])
                }
                Slot::Blank { step, row, sum } => self.blank(step, row, sum),
                Slot::Filled(ref filled) => {
                    let marks = self.filled(filled, follows_blank);
                    let counts =
                        filled.step <= self.question.marked_steps() && !(untouched && filled.step == last);
                    let shown =
                        marks.map(|mark| if counts || mark == Mark::Wrong { mark } else { Mark::Unmarked });
                    self.push(Some(filled.step), Some(filled.row), shown);
                    finished_early = filled.step + 1 == last
                        && self.written[filled.row].list.len() == 1
                        && self.carries
                        && !follows_blank;
                }
            }
            follows_blank = matches!(slot, Slot::Blank { .. });
        }
    }

    fn blank(&mut self, step: usize, row: Option<usize>, sum: u128) {
        if let Some(row) = row {
            self.place = self.source[row].place.clone();
        }
        self.found(step, Finding::MissingRow);
        let total = row.and_then(|row| self.written[row].total);
        let mark = self.judge_total(step, total, &[sum], &[], self.carries);
        self.push(Some(step), row, [Mark::Blank, mark]);
    }

    fn filled(
        &mut self,
        Filled { step, row, before, diagnosis, from_miscopy }: &Filled,
        follows_blank: bool,
    ) -> [Mark; 2] {
        let (key, step, written) = (self.key, *step, &self.written[*row]);
        self.place = self.source[*row].place.clone();
        let (right, due) = key.merge(before, step);
        let carried_in = self.carries;
        let is_key = key.lists.get(step) == Some(&written.list);
        self.carries = is_key || carried_in && diagnosis.is_explained();
        let list = match diagnosis {
            _ if is_key => Mark::Correct,
            Diagnosis::Follows if carried_in && !from_miscopy => Mark::Carried,
            Diagnosis::Follows => Mark::Wrong,
            _ => {
                self.found(
                    step,
                    Finding::List {
                        diagnosis,
                        before,
                        after: &written.list,
                        is_before_written: !follows_blank,
                    },
                );
                let off = right.len().abs_diff(written.list.len());
                self.misfits.extend(
                    (off > 0 || follows_blank || written.total.is_none() || !diagnosis.is_explained())
                        .then_some((*row, off)),
                );
                Mark::Wrong
            }
        };
        let made = match diagnosis {
            Diagnosis::WrongPair { added } => added.iter().sum(),
            Diagnosis::WrongSum { written } => *written,
            _ => due,
        };
        let mut sums = vec![made, due];
        if is_key {
            sums.push(key.totals[step] - key.totals[step - 1]);
        }
        if written.total.is_none() && step <= self.question.marked_steps() {
            self.found(step, Finding::MissingTotal);
        }
        // An unexplained row has had its message. A total that fits that row needs no second one.
        let own = multiset::minus(&written.list, before);
        let fits_own_row =
            !diagnosis.is_explained() && own.iter().any(|&new| written.total == Some(self.total + new));
        let mistakes = self.mistakes.len();
        let total = self.judge_total(step, written.total, &sums, &written.list, carried_in);
        self.mistakes.truncate(if fits_own_row { mistakes } else { usize::MAX });
        self.misfits.extend((follows_blank && total == Mark::Wrong).then_some((*row, 0)));
        [list, total]
    }

    /// `sums` are the sum that was made, then those that should have been.
    fn judge_total(
        &mut self,
        step: usize,
        total: Option<u128>,
        sums: &[u128],
        list: &[u128],
        carries: bool,
    ) -> Mark {
        let before = self.total;
        self.total = total.unwrap_or(before + sums[0]);
        let right = self.key.totals.get(step).copied();
        let follows = |before: u128| sums.iter().any(|sum| Some(before + sum) == total);
        if total.is_some() && total == right {
            return Mark::Correct;
        }
        if follows(before) {
            return if carries { Mark::Carried } else { Mark::Wrong };
        }
        let due: Vec<u128> = sums.iter().map(|sum| before + sum).chain(right).collect();
        let numbers =
            |units: &[u128]| self.key.amounts(units).iter().map(|amount| amount.0).collect::<Vec<_>>();
        self.lost_totals.push(LostTotal { step, sum: numbers(sums)[0], due: numbers(&due) });
        let Some(total) = total else { return Mark::Blank };
        let from_wrong_start = step == 1
            && self.rows.first().is_some_and(|first| first.total.mark == Mark::Wrong)
            && self.written[0].total.is_some_and(follows);
        if !from_wrong_start {
            let is_list_sum = total == list.iter().sum::<u128>() && !list.is_empty();
            let was_list_sum =
                self.mistakes.last().is_some_and(|last| last.kind == super::MistakeKind::TotalOfList);
            self.found(
                step,
                match sums.contains(&total) {
                    true if !(is_list_sum && was_list_sum) => Finding::TotalNotAccumulated { total, before },
                    _ if is_list_sum => Finding::TotalOfList { total, before, sum: sums[0] },
                    _ => Finding::WrongTotal { total, before, sum: sums[0] },
                },
            );
        }
        Mark::Wrong
    }
}
