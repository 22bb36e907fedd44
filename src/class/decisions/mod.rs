//! The scores and comments that a person gave, and whether each still counts.
//!
//! A decision counts for as long as what it was made on stays the same. If only the points change,
//! rows that a person typed are marked again. In every other case the student needs a person again.

mod basis;
mod file;

use std::collections::{BTreeMap, HashMap};

pub use basis::Basis;
use basis::{Change, MadeOn, SetAside};
use file::{Column, DecisionsError, DecisionsFile};

use super::{
    assignment::Assignment,
    fingerprint,
    names::folded,
    student::{Decision, Grades, Ruling, Student},
};
use crate::check::{Cause, Points, Referral, Report, TypedRow, mark_typed};

const LATE: &str = "late";
const ON_TIME: &str = "on time";

pub struct Decisions {
    file: DecisionsFile,
}

/// What staff are told of a decision that did not simply count.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum News {
    MarkedAgain,
    Outdated(Change),
}

/// One row of the file, read.
struct Stored {
    decision: Decision,
    basis: Basis,
    rows_score: Option<Points>,
    /// Whether a person has said, by editing the file, that it holds for things as they are now.
    is_renewed: bool,
}

impl Stored {
    fn is_from_rows(&self) -> bool {
        self.rows_score
            .is_some_and(|score| self.decision.ruling == Some(Ruling::Score(score)))
    }

    fn survives(&self, change: Change) -> bool {
        let is_bare_score =
            matches!(self.decision.ruling, Some(Ruling::Score(_))) && !self.is_from_rows();
        self.is_renewed || change == Change::Points && !is_bare_score
    }
}

impl Decisions {
    /// An empty text is a file that does not exist yet.
    pub fn parse(text: &str) -> Result<Self, DecisionsError> {
        DecisionsFile::parse(text).map(|file| Self { file })
    }

    /// The file's new text, if it needs writing.
    pub fn changed_text(&self) -> Option<String> {
        self.file.is_changed.then(|| self.file.text())
    }

    /// Writes down a new decision on the student at `index`, in place of any earlier one.
    pub fn record(
        &mut self,
        grades: &Grades,
        assignment: &Assignment,
        index: usize,
        decision: &Decision,
    ) -> Result<(), DecisionsError> {
        let student = &grades.students[index];
        let known = self.rows_of(grades)?.get(&index).copied();
        let row = known.unwrap_or_else(|| self.file.add_row(&student.id));
        let late_flag = decision
            .is_late
            .map_or("", |is_late| if is_late { LATE } else { ON_TIME });
        self.file
            .set(row, Column::Score, &Ruling::text(decision.ruling));
        self.file.set(row, Column::Comment, &decision.comment);
        self.file.set(row, Column::LateFlag, late_flag);
        self.stamp(row, decision, Basis::of(student, assignment));
        Ok(())
    }

    /// Gives each student their decision, and adds an empty row for each who needs a person.
    /// Returns notes for staff.
    pub fn apply(
        &mut self,
        grades: &mut Grades,
        assignment: &Assignment,
    ) -> Result<Vec<String>, DecisionsError> {
        let rows = self.rows_of(grades)?;
        let mut news: BTreeMap<News, Vec<String>> = BTreeMap::new();
        for (index, student) in grades.students.iter_mut().enumerate() {
            (student.decision, student.outdated) = (Decision::default(), None);
            let row = match rows.get(&index) {
                Some(&row) => row,
                None if student.reason().is_some() => self.file.add_row(&student.id),
                None => continue,
            };
            if let Some(item) = self.apply_row(row, student, assignment)? {
                news.entry(item).or_default().push(student.who());
            }
        }
        let note = |(item, students): (News, Vec<String>)| match item {
            News::MarkedAgain => {
                format!(
                    "the assignment has changed, so the tables that you accepted in review are marked again for {}",
                    students.join(", ")
                )
            }
            News::Outdated(change) => {
                format!(
                    "{}, so your decision no longer counts for {}",
                    change.words(),
                    students.join(", ")
                )
            }
        };
        Ok(news.into_iter().map(note).collect())
    }

    fn apply_row(
        &mut self,
        row: usize,
        student: &mut Student,
        assignment: &Assignment,
    ) -> Result<Option<News>, DecisionsError> {
        let present = Basis::of(student, assignment);
        let stored = self.read(row, student, assignment, &present)?;
        let change = stored.basis.change_to(&present);
        if let Some(change) = change.filter(|&change| !stored.survives(change)) {
            self.set_aside(row, &stored, &present);
            let report = outdated(change, &stored.basis, &present);
            student.set_aside(stored.decision, change == Change::Points, report);
            return Ok(Some(News::Outdated(change)));
        }
        let are_rows_void = matches!(change, Some(Change::Work | Change::Weights));
        let is_from_rows = stored.is_from_rows() && !are_rows_void;
        let mut decision = stored.decision;
        if are_rows_void {
            (decision.rows, decision.report) = (Vec::new(), None);
        }
        let marked = decision
            .report
            .as_ref()
            .and_then(Report::points)
            .map(Ruling::Score);
        let is_marked_again = is_from_rows && marked.is_some() && marked != decision.ruling;
        if is_marked_again {
            self.file.set(row, Column::Score, &Ruling::text(marked));
        }
        decision.ruling = self.ruling(row, present.max_score())?;
        self.stamp(row, &decision, present);
        student.decision = decision;
        Ok(is_marked_again.then_some(News::MarkedAgain))
    }

    fn ruling(&self, row: usize, most: Points) -> Result<Option<Ruling>, DecisionsError> {
        Ruling::parse(self.file.get(row, Column::Score), most)
            .map_err(|why| DecisionsError::Score(self.file.line(row), why))
    }

    /// What a row does not say of its basis is taken to be as it is at `present`.
    fn read(
        &self,
        row: usize,
        student: &Student,
        assignment: &Assignment,
        present: &Basis,
    ) -> Result<Stored, DecisionsError> {
        let get = |column| self.file.get(row, column);
        let rows: Vec<Vec<TypedRow>> = serde_json::from_str(get(Column::Rows)).unwrap_or_default();
        let report = mark_rows(assignment, student, &rows).ok();
        let mut basis = present.clone();
        let submission = get(Column::Submission);
        let is_first_format = get(Column::MadeOn).is_empty();
        let is_same_work = is_first_format && submission == student.fingerprints().first_format;
        if !submission.is_empty() && !is_same_work {
            submission.clone_into(&mut basis.submission);
        }
        let (mut rows_score, mut set_aside) = (report.as_ref().and_then(Report::points), None);
        if !is_first_format {
            MadeOn {
                weights: basis.weights,
                points: basis.points,
                rows_score,
                set_aside,
            } = serde_json::from_str(get(Column::MadeOn))
                .map_err(|_| DecisionsError::MadeOn(self.file.line(row)))?;
        }
        let ruling = self.ruling(row, basis.max_score().max(present.max_score()))?;
        let has_new_score = set_aside.is_some_and(|old| {
            old.at == present.fingerprint() && old.score != Ruling::text(ruling)
        });
        let is_late = match folded(get(Column::LateFlag)).as_str() {
            LATE => Some(true),
            ON_TIME => Some(false),
            _ => None,
        };
        Ok(Stored {
            decision: Decision {
                ruling,
                comment: get(Column::Comment).to_owned(),
                is_late,
                rows,
                report,
            },
            basis,
            rows_score,
            is_renewed: submission.is_empty() || has_new_score || self.file.is_undecided(row),
        })
    }

    /// Fills in the program's columns for a decision that counts.
    fn stamp(&mut self, row: usize, decision: &Decision, basis: Basis) {
        let Basis {
            submission,
            weights,
            points,
        } = basis;
        let rows_score = decision.report.as_ref().and_then(Report::points);
        let rows = if decision.rows.is_empty() {
            String::new()
        } else {
            json(&decision.rows)
        };
        self.file.set(row, Column::Submission, &submission);
        self.file.set(row, Column::Rows, &rows);
        self.file.set(
            row,
            Column::MadeOn,
            &json(&MadeOn {
                weights,
                points,
                rows_score,
                set_aside: None,
            }),
        );
    }

    /// The row keeps its basis, so the decision counts again if the change is undone.
    fn set_aside(&mut self, row: usize, stored: &Stored, present: &Basis) {
        let made_on = MadeOn {
            weights: stored.basis.weights.clone(),
            points: stored.basis.points.clone(),
            rows_score: stored.rows_score,
            set_aside: Some(SetAside {
                score: Ruling::text(stored.decision.ruling),
                at: present.fingerprint(),
            }),
        };
        self.file.set(row, Column::MadeOn, &json(&made_on));
    }

    /// The row of each student who has one.
    fn rows_of(&self, grades: &Grades) -> Result<HashMap<usize, usize>, DecisionsError> {
        let Grades {
            students,
            non_students,
            ..
        } = grades;
        let exact: HashMap<&str, usize> = students
            .iter()
            .enumerate()
            .map(|(at, student)| (student.id.trim(), at))
            .collect();
        let find = |id: &str| {
            exact
                .get(id)
                .copied()
                .or_else(|| Student::with_id(students, id))
        };
        let (file, mut rows) = (&self.file, HashMap::new());
        for row in 0..file.len() {
            let id = file.get(row, Column::Student);
            let Some(student) = find(id) else {
                let is_old_reminder =
                    file.is_undecided(row) && !file.get(row, Column::Submission).is_empty();
                if is_old_reminder || non_students.iter().any(|other| other == id) {
                    continue;
                }
                return Err(DecisionsError::Unknown(file.line(row), id.to_owned()));
            };
            match rows
                .get(&student)
                .copied()
                .filter(|&first| !file.is_undecided(first))
            {
                None => _ = rows.insert(student, row),
                Some(_) if file.is_undecided(row) => {}
                Some(first) => {
                    return Err(DecisionsError::Twice(
                        file.line(row),
                        id.to_owned(),
                        file.line(first),
                    ));
                }
            }
        }
        Ok(rows)
    }
}

fn json(value: &impl serde::Serialize) -> String {
    serde_json::to_string(value).expect("text and numbers can be written as JSON")
}

/// Why the student needs a person again.
fn outdated(change: Change, then: &Basis, present: &Basis) -> Report {
    let points = match change {
        Change::Points => format!(
            " It was out of {}, and the assignment is now out of {}.",
            then.max_score(),
            present.max_score()
        ),
        Change::Work | Change::Weights => String::new(),
    };
    let reason = format!(
        "Since this was decided, {}.{points} Mark the work again, or give a new score in decisions.csv. To keep the same number instead, empty the cell under \"submission\" in this student's row of that file.",
        change.words()
    );
    Report::unreadable(
        Referral::new(Cause::Outdated, reason),
        Some(present.max_score()),
    )
}

/// Tells one stored decision on a student from another, so that a save can say which it replaces.
pub fn version(student: &Student) -> String {
    let Decision {
        ruling,
        comment,
        is_late,
        rows,
        ..
    } = student.stored_decision();
    // A page may be moved to the student or away from them while the marker looks at the others.
    let work = &student.fingerprints().present;
    fingerprint::of(json(&(Ruling::text(*ruling), comment, is_late, rows, work)))
}

/// Marks the rows that a person typed for each of a student's questions.
pub fn mark_rows(
    assignment: &Assignment,
    student: &Student,
    rows: &[Vec<TypedRow>],
) -> Result<Report, String> {
    let questions = assignment
        .questions(student.variant_key.as_deref())
        .map_err(|error| error.to_string())?;
    if questions.len() != rows.len() {
        return Err("there must be a table for each question".to_owned());
    }
    let tables = questions
        .iter()
        .zip(rows)
        .map(|(question, rows)| mark_typed(question, rows));
    tables.collect::<Result<_, _>>().map(Report::marked)
}
