//! Gives each row its step, and says what it follows from.

use super::{
    key::{Key, Written},
    start::Start,
};
use crate::multiset;
use crate::slip::Diagnosis;

pub enum Slot {
    /// A step whose list is blank. Its row, if it has one, holds only a total.
    Blank {
        step: usize,
        row: Option<usize>,
        sum: u128,
    },
    Filled(Filled),
    /// The step that `row` leaves out, by merging one weight too many.
    LeftOut {
        step: usize,
        row: usize,
        added: Vec<u128>,
    },
    /// A row that fits no step.
    Extra {
        after_step: usize,
        row: usize,
    },
}

pub struct Filled {
    /// Past the key's last step if the student left a weight in.
    pub step: usize,
    pub row: usize,
    /// The student's own list before this step.
    pub before: Vec<u128>,
    pub diagnosis: Diagnosis,
    /// It follows from a miscopied first row.
    pub from_miscopy: bool,
    /// Its sum, where that is not what its diagnosis implies.
    pub made: Option<u128>,
}

struct Aligner<'a> {
    key: &'a Key,
    rows: &'a [Written<'a>],
    slots: Vec<Slot>,
    step: usize,
    list: Vec<u128>,
    /// A copy of `list` with one weight wrong, which the next row may have been worked from.
    miscopy: Option<&'a [u128]>,
    /// Blank rows that wait to learn which steps they stand for.
    blanks: Vec<usize>,
}

pub fn align(key: &Key, rows: &[Written<'_>], start: Start) -> Vec<Slot> {
    let miscopy = (start == Start::Miscopied).then_some(rows[0].list.as_slice());
    let mut aligner = Aligner {
        key,
        rows,
        slots: Vec::with_capacity(rows.len()),
        step: 0,
        list: key.lists[0].clone(),
        miscopy,
        blanks: Vec::new(),
    };
    for at in usize::from(start != Start::LeftOut)..rows.len() {
        aligner.place(at);
    }
    aligner.skip(key.steps().saturating_sub(aligner.step));
    aligner.slots
}

impl Aligner<'_> {
    fn place(&mut self, at: usize) {
        let (key, list) = (self.key, &self.rows[at].list);
        if list.is_empty() {
            return self.blanks.push(at);
        }
        let next = self.step + 1;
        let is_key = |step: usize| key.lists.get(step) == Some(list);
        if is_key(next) {
            return self.fill(at);
        }
        if self.list.len() == 1 {
            // A sheet's printed last row may follow the student's own.
            return if is_key(key.steps()) && *list != self.list {
                self.blanks.clear()
            } else {
                self.extra(at)
            };
        }
        let diagnosis = key.diagnose(&self.list, list, next);
        if diagnosis == Diagnosis::Follows {
            return self.fill(at);
        }
        if let Some(miscopy) = self.miscopy.filter(|miscopy| miscopy.len() > 1) {
            let own = key.diagnose(miscopy, list, next);
            if own == Diagnosis::Follows || own.is_explained() && !diagnosis.is_explained() {
                self.list = miscopy.to_vec();
                self.fill(at);
                if let Some(Slot::Filled(filled)) = self.slots.last_mut() {
                    filled.from_miscopy = next == 1;
                }
                return;
            }
        }
        if let Some(added) = self.one_too_many(at) {
            return self.leap(at, added);
        }
        let steps_left = |list: &[u128]| key.arity.steps(list.len());
        let key_step = key.steps().saturating_sub(steps_left(list));
        let shrinks_by = steps_left(&self.list).saturating_sub(steps_left(list));
        let skipped = match shrinks_by {
            _ if key_step > next && is_key(key_step) => key_step - next,
            2.. if !diagnosis.is_explained()
                || !self.blanks.is_empty()
                || self.after_skipping(shrinks_by - 1) == *list =>
            {
                shrinks_by - 1
            }
            0 if !self.stands_for_a_step(at, &diagnosis) => return self.extra(at),
            _ => 0,
        };
        self.skip(skipped);
        self.fill(at);
    }

    /// The weights that a row merged at once, if they are one more than a step takes.
    fn one_too_many(&self, at: usize) -> Option<Vec<u128>> {
        let Written { row, list } = &self.rows[at];
        let (added, made) = (
            multiset::minus(&self.list, list),
            multiset::minus(list, &self.list),
        );
        let sum: u128 = added.iter().sum();
        // Two right steps in one row give such a list too. The total tells which it was.
        let adds_it_once = || row.total == Some(self.total_before(at) + sum);
        let is_one_more =
            added.len() == self.key.arity.get() + 1 && made == [sum] && self.blanks.is_empty();
        (is_one_more
            && self.step + 2 <= self.key.steps()
            && (adds_it_once() || self.after_skipping(1) != *list))
            .then_some(added)
    }

    /// The last total written above a row, with the sums of the rows since, which have none.
    fn total_before(&self, at: usize) -> u128 {
        let written = self.rows[..at]
            .iter()
            .rposition(|it| it.row.total.is_some());
        let since = self.rows[written.unwrap_or(0)..at].array_windows();
        let sums = since.flat_map(|[above, below]| multiset::minus(&below.list, &above.list));
        written.and_then(|at| self.rows[at].row.total).unwrap_or(0) + sums.sum::<u128>()
    }

    /// The step that is left out bears the whole cost, and the row itself follows.
    fn leap(&mut self, row: usize, added: Vec<u128>) {
        self.step += 1;
        self.slots.push(Slot::LeftOut {
            step: self.step,
            row,
            added: added.clone(),
        });
        self.step += 1;
        let before = std::mem::replace(&mut self.list, self.rows[row].list.clone());
        let filled = Filled {
            step: self.step,
            row,
            before,
            diagnosis: Diagnosis::Follows,
            from_miscopy: false,
            made: Some(added.iter().sum()),
        };
        self.slots.push(Slot::Filled(filled));
    }

    fn after_skipping(&self, skipped: usize) -> Vec<u128> {
        (1..=skipped + 1).fold(self.list.clone(), |list, ahead| {
            self.key.merge(&list, self.step + ahead).0
        })
    }

    /// A row that is no shorter than the one before is a step if the next row leaves room for it.
    fn stands_for_a_step(&self, at: usize, diagnosis: &Diagnosis) -> bool {
        let Some(later) = self.rows.get(at + 1).filter(|later| !later.list.is_empty()) else {
            return self.step < self.key.steps() && self.rows[at].list != self.list;
        };
        let step_ahead =
            self.key.arity.steps(self.list.len()) > self.key.arity.steps(later.list.len()) + 1;
        let resumes =
            self.key.diagnose(&self.list, &later.list, self.step + 1) == Diagnosis::Follows;
        step_ahead || diagnosis.is_explained() && !resumes
    }

    fn skip(&mut self, steps: usize) {
        let mut blanks = std::mem::take(&mut self.blanks).into_iter();
        for _ in 0..steps {
            self.step += 1;
            let sum;
            (self.list, sum) = self.key.merge(&self.list, self.step);
            self.slots.push(Slot::Blank {
                step: self.step,
                row: blanks.next(),
                sum,
            });
        }
    }

    fn fill(&mut self, row: usize) {
        self.step += 1;
        self.miscopy = None;
        self.blanks.clear();
        let before = std::mem::replace(&mut self.list, self.rows[row].list.clone());
        let diagnosis = self.key.diagnose(&before, &self.list, self.step);
        self.slots.push(Slot::Filled(Filled {
            step: self.step,
            row,
            before,
            diagnosis,
            from_miscopy: false,
            made: None,
        }));
    }

    fn extra(&mut self, row: usize) {
        let list = self.rows[row].list.as_slice();
        self.miscopy = (multiset::distance(&self.list, list) == 1).then_some(list);
        self.slots.push(Slot::Extra {
            after_step: self.step,
            row,
        });
    }
}
