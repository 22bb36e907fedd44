//! Picks the table that answers each question, within one file.

use super::{
    key::Key,
    mark::mark,
    question::Question,
    report::{Mark, MarkedRow, MarkedTable, MistakeKind},
};
use crate::{
    answer::{Answers, Doubt, HOW_TO_WRITE, Setting, Table},
    document::Place,
    limits, multiset,
    weights::{self, Entry, Problem},
};

/// Why a person must look, and where.
#[derive(Clone)]
pub struct Referral {
    place: Option<Place>,
    why: String,
}

impl Referral {
    fn at(place: &Place, why: impl Into<String>) -> Self {
        Self {
            place: Some(place.clone()),
            why: why.into(),
        }
    }

    /// Why a file has no table to mark.
    pub fn no_table(answers: &Answers) -> Self {
        let none = || Self {
            place: None,
            why: format!("no step table was found. {HOW_TO_WRITE}"),
        };
        unread_work(answers).map_or_else(none, Self::from)
    }

    pub fn within(&self, file: &str) -> String {
        format!(
            "{}: {}.",
            self.place
                .as_ref()
                .map_or(file.to_owned(), |place| place.within(file)),
            self.why
        )
    }
}

impl From<&Doubt> for Referral {
    fn from(doubt: &Doubt) -> Self {
        Self::at(&doubt.place, &doubt.why)
    }
}

/// What one file holds for one question.
pub enum Found {
    Filled(MarkedTable),
    Untouched(MarkedTable),
    OtherProblem(MarkedTable),
    /// There is a table for the question, and it cannot be marked.
    Unsure(Referral),
    /// No table for the question. `has_work` if something else in the file may be an answer.
    Nothing {
        why: Referral,
        has_work: bool,
    },
}

/// One file's tables, and what they were read against.
pub struct Chooser<'a> {
    pub answers: &'a Answers,
    pub setting: &'a Setting,
    pub file: &'a str,
}

fn unread_work(answers: &Answers) -> Option<&Doubt> {
    let mut others = answers
        .tables
        .iter()
        .filter(|table| table.problem.is_none());
    others
        .find_map(|table| table.readings.as_ref().err())
        .or(answers.loose_work.as_ref())
}

impl Chooser<'_> {
    /// `index` is the question's place among those of the setting.
    pub fn find(&self, index: usize, question: &Question) -> Found {
        let (problems, key) = (
            &self.setting.problems,
            Key::new(&question.problem, self.setting.scale),
        );
        let is_own = |table: &&Table| {
            table
                .problem
                .is_some_and(|own| problems[own].weights == problems[index].weights)
        };
        let own: Vec<&Table> = self.answers.tables.iter().filter(is_own).collect();
        let found = if own.is_empty() {
            Ok(self.without_attempt(question, &key))
        } else {
            self.latest(question, &key, &own)
        };
        found.unwrap_or_else(Found::Unsure)
    }

    /// A score is given only if every complete reading gives it.
    fn marked(
        &self,
        question: &Question,
        key: &Key,
        table: &Table,
    ) -> Result<MarkedTable, Referral> {
        let readings = table.readings.as_ref()?;
        let marked = mark(question, key, readings[0].rows(), self.file);
        for other in &readings[1..] {
            if mark(question, key, other.rows(), self.file).score != marked.score {
                let differs = readings[0]
                    .rows()
                    .iter()
                    .zip(other.rows())
                    .find(|(one, other)| one != other);
                return Err(Referral::at(
                    differs.map_or(&table.place, |(row, _)| &row.place),
                    "this row can be read in two ways, which earn different marks. Put each list in brackets, and write \"total =\" before each running total",
                ));
            }
        }
        let is_second_try = |pair: &&[MarkedRow]| {
            pair[0].total.mark == Mark::Wrong
                && pair[1].step.is_none()
                && pair[1].list.mark == Mark::Wrong
        };
        if let Some(place) = marked
            .rows
            .windows(2)
            .find(is_second_try)
            .and_then(|pair| pair[1].place.as_ref())
        {
            return Err(Referral::at(
                place,
                "this row may correct the one above it. Hand in one whole table, with each row once",
            ));
        }
        let shared = multiset::common(
            &multiset::sorted(table.start.iter().copied()),
            &key.lists[0],
        );
        if is_another_problem(&marked)
            && (table.problem.is_some() || 2 * shared > key.lists[0].len())
        {
            return Err(Referral::at(
                &table.place,
                "the table starts from the question's weights with several of them changed, and works on from those. Copy the first row from the question",
            ));
        }
        Ok(marked)
    }

    fn latest(&self, question: &Question, key: &Key, own: &[&Table]) -> Result<Found, Referral> {
        let is_exact =
            |table: &Table| multiset::sorted(table.start.iter().copied()) == key.lists[0];
        // A worked example may be much like the question.
        let from = own.iter().position(|table| is_exact(table)).filter(|&at| {
            own[at]
                .readings
                .as_ref()
                .is_ok_and(|readings| readings[0].rows().len() > 2)
        });
        let mut attempts = Vec::new();
        for (at, &table) in own.iter().enumerate() {
            match self.marked(question, key, table) {
                Err(_) if !is_exact(table) && from.is_some_and(|from| at < from) => {}
                marked => attempts.push((table, marked?)),
            }
        }
        let mut later = attempts.iter().skip_while(|(_, marked)| !is_filled(marked));
        if let Some((_, first)) = later.next()
            && let Some((table, _)) =
                later.find(|(_, marked)| !is_filled(marked) && goes_further(marked, first))
        {
            return Err(Referral::at(
                &table.place,
                "this may go on with the unfinished table above it. Hand in one whole table",
            ));
        }
        let filled = attempts
            .iter()
            .filter(|(_, marked)| is_filled(marked))
            .count();
        attempts.retain(|(_, marked)| filled == 0 || is_filled(marked));
        let Some((table, mut last)) = attempts.pop() else {
            return Ok(self.without_attempt(question, key));
        };
        for (earlier, marked) in attempts
            .iter()
            .filter(|(_, marked)| !marked.says_the_same_as(&last))
        {
            let why = match () {
                () if from.is_some()
                    && is_exact(table)
                    && !is_exact(earlier)
                    && marked.rows.len() != last.rows.len() =>
                {
                    continue;
                }
                () if !earlier.place.precedes(&table.place) => {
                    "this table differs from one on another sheet, and neither is known to be the later"
                }
                () if table.is_quoted && !earlier.is_quoted => {
                    "this quoted table differs from the one above it"
                }
                () if goes_further(marked, &last) => {
                    "this last table is unfinished where an earlier one is not"
                }
                () if marked.score > last.score => {
                    "this last table scores less than an earlier one"
                }
                () => continue,
            };
            return Err(Referral::at(
                &table.place,
                format!("{why}. Hand in one whole table"),
            ));
        }
        if let Some(work) =
            unread_work(self.answers).filter(|_| table.is_quoted && attempts.is_empty())
        {
            return Err(work.into());
        }
        let start = &table.place;
        if filled > 1 {
            last.notes.push(format!(
                "The file has {filled} tables for this question. The last one, from {start}, is marked."
            ));
        } else if self
            .answers
            .tables
            .iter()
            .any(|other| other.problem.is_none())
        {
            last.notes.push(format!(
                "The table for this question starts at {start}. Other tables are not marked."
            ));
        }
        Ok(if filled > 0 {
            Found::Filled(last)
        } else {
            Found::Untouched(last)
        })
    }

    /// A zero for solving another problem needs a table that clearly does so, and no other work.
    fn without_attempt(&self, question: &Question, key: &Key) -> Found {
        let nothing = |why: Referral| Found::Nothing {
            why,
            has_work: true,
        };
        let is_as_long = |table: &&Table| table.start.len() == question.problem.len();
        let others = self
            .answers
            .tables
            .iter()
            .filter(|table| table.problem.is_none());
        let other = others
            .filter(|table| is_as_long(table) || self.setting.problems.len() == 1)
            .max_by_key(is_as_long);
        let (Some(table), None) = (other, unread_work(self.answers)) else {
            return Found::Nothing {
                why: Referral::no_table(self.answers),
                has_work: unread_work(self.answers).is_some(),
            };
        };
        let starts_at_zero = table
            .readings
            .as_ref()
            .is_ok_and(|readings| readings[0].rows()[0].total == Some(0));
        match self.marked(question, key, table) {
            _ if is_rescaled(
                &table.start,
                &key.lists[0],
                question.problem.scale.is_whole(),
            ) =>
            {
                nothing(Referral::at(
                    &table.place,
                    "the table seems to use the question's weights scaled or rounded. Write them as the question does",
                ))
            }
            Ok(marked) if is_another_problem(&marked) && (starts_at_zero || is_as_long(&table)) => {
                Found::OtherProblem(marked)
            }
            Ok(_) => nothing(Referral::at(
                &table.place,
                "this table does not start from the question's weights. Write them as its first row",
            )),
            Err(why) => nothing(why),
        }
    }

    /// With no problem given, every table is marked against its own first row.
    pub fn own_problems(&self, final_row_given: bool) -> Result<Vec<MarkedTable>, Referral> {
        let check = |table: &Table| {
            let refer = |why: String| Referral::at(&table.place, why);
            if table.start.len() > limits::TABLE_WEIGHTS {
                return Err(refer(format!(
                    "the table has more than the limit of {} weights",
                    limits::TABLE_WEIGHTS
                )));
            }
            let total = table.readings.as_ref()?[0].rows()[0].total;
            if total.is_some_and(|total| total != 0 && total != table.start.iter().sum::<u128>()) {
                return Err(refer("the first row's total is not 0, so it may not be the question. Give the weights too, after the file's name".to_owned()));
            }
            let entry = |&units: &u128| Entry {
                label: None,
                value: table.scale.amount(units).to_string().into(),
                line: None,
            };
            let question = weights::to_problem(&table.start.iter().map(entry).collect::<Vec<_>>())
                .and_then(|problem| {
                    Question::new(Problem {
                        arity: self.setting.arity,
                        ..problem
                    })
                })
                .and_then(|question| question.with_final_row(final_row_given))
                .map_err(|fault| refer(fault.to_string()))?;
            let mut marked = self.marked(
                &question,
                &Key::new(&question.problem, self.setting.scale),
                table,
            )?;
            marked.notes.push(format!(
                "No problem was given, so the first row ({}) is taken as the problem.",
                table.place
            ));
            Ok(marked)
        };
        self.answers.tables.iter().map(check).collect()
    }
}

fn is_another_problem(marked: &MarkedTable) -> bool {
    marked
        .mistakes
        .first()
        .is_some_and(|first| first.kind == MistakeKind::WrongProblem)
}

/// Whether the student wrote any step that counts.
fn is_filled(marked: &MarkedTable) -> bool {
    let mut cells = marked
        .rows
        .iter()
        .filter(|row| row.step != Some(0))
        .flat_map(|row| [row.list.mark, row.total.mark]);
    cells.any(|mark| !matches!(mark, Mark::Blank | Mark::Unmarked))
}

/// Whether `one` has a cell that `other` lacks, as when they are two halves of a table.
fn goes_further(one: &MarkedTable, other: &MarkedTable) -> bool {
    let fills = |row: &MarkedRow, gap: &MarkedRow| {
        let cells = [(&row.list, &gap.list), (&row.total, &gap.total)];
        row.step == gap.step
            && cells
                .iter()
                .any(|(cell, gap)| gap.mark == Mark::Blank && !cell.written.is_empty())
    };
    other
        .rows
        .iter()
        .any(|gap| one.rows.iter().any(|row| fills(row, gap)))
}

/// Whether the weights are in the same proportions, to two decimals.
fn is_rescaled(written: &[u128], given: &[u128], is_whole: bool) -> bool {
    let sum = |list: &[u128]| list.iter().sum::<u128>() as f64;
    let (written, written_sum, given_sum) = (
        multiset::sorted(written.iter().copied()),
        sum(written),
        sum(given),
    );
    let is_alike = |(&written, &given): (&u128, &u128)| {
        (written as f64 / written_sum - given as f64 / given_sum).abs() < 0.006
    };
    (!is_whole || !(0.6..1.6).contains(&(written_sum / given_sum)))
        && written.len() == given.len()
        && written.iter().zip(given).all(is_alike)
}
