//! `decisions.csv`: the scores and comments that a person gave.
//!
//! This is a stored format: every later release must open it. What a person wrote is kept cell for
//! cell, and so are any columns of their own.

use std::collections::HashMap;

use super::{
    assignment::Assignment,
    names::folded,
    student::{Decision, Grades, Ruling, Student},
    table::{self, Table, cell},
};
use crate::check::{Points, Report, TypedRow, mark_typed};

const COLUMNS: [&str; 5] = ["student", "score", "comment", "submission", "rows"];
const CHANGED: &str = "The submission has changed since it was decided on. Decide again in `huffcost review`, or keep the old decision by emptying its `submission` cell in decisions.csv.";

pub struct Decisions {
    delimiter: u8,
    header: Vec<String>,
    rows: Vec<(usize, Vec<String>)>,
    /// Where each of [`COLUMNS`] is.
    columns: [usize; 5],
    /// Whether it differs from the text that it was read from.
    pub is_changed: bool,
}

#[derive(Debug, thiserror::Error)]
pub enum DecisionsError {
    #[error(transparent)]
    Csv(#[from] csv::Error),
    #[error("its first line must name the columns, as in: student,score,comment")]
    NoHeader,
    #[error("line {0}: {1:?} is not a student of this class. Correct the id, or remove the line")]
    Unknown(usize, String),
    #[error("line {0}: {1}")]
    Score(usize, String),
    #[error("line {0}: {1:?} is decided on line {2} too. Keep one of them")]
    Twice(usize, String, usize),
    #[error(
        "line {0} has more cells than there are columns. Put a score or a comment that holds a comma in quotes"
    )]
    TooManyCells(usize),
}

impl Ruling {
    /// `None` for an empty cell.
    pub fn parse(text: &str, most: Points) -> Result<Option<Self>, String> {
        match folded(text).as_str() {
            "" => Ok(None),
            "excused" | "ex" => Ok(Some(Self::Excused)),
            score => Points::parse(score).filter(|&score| score <= most).map(|score| Some(Self::Score(score))).ok_or(format!("the score {text:?} must be a number from 0 to {most} with at most 2 decimals, or \"excused\", or empty")),
        }
    }
}

impl Decisions {
    /// An empty text is a file that does not exist yet.
    pub fn parse(text: &str) -> Result<Self, DecisionsError> {
        let Table {
            delimiter,
            mut rows,
        } = Table::parse(text, |title| folded(title) == COLUMNS[0])?;
        let is_header = |(_, cells): &(usize, Vec<String>)| {
            COLUMNS[..2]
                .iter()
                .all(|name| cells.iter().any(|title| folded(title) == *name))
        };
        let mut header = match rows.iter().position(is_header) {
            Some(0) => rows.remove(0).1,
            None if rows.is_empty() => Vec::new(),
            _ => return Err(DecisionsError::NoHeader),
        };
        if let Some((line, _)) = rows.iter().find(|(_, cells)| {
            cells
                .iter()
                .skip(header.len())
                .any(|cell| !cell.trim().is_empty())
        }) {
            return Err(DecisionsError::TooManyCells(*line));
        }
        let columns = COLUMNS.map(|name| {
            header
                .iter()
                .position(|title| folded(title) == name)
                .unwrap_or_else(|| {
                    header.push(name.to_owned());
                    header.len() - 1
                })
        });
        Ok(Self {
            delimiter,
            header,
            rows,
            columns,
            is_changed: text.trim().is_empty(),
        })
    }

    fn set(&mut self, row: usize, column: usize, text: &str) {
        let (cells, text) = (&mut self.rows[row].1, table::defuse(text));
        cells.resize(cells.len().max(self.header.len()), String::new());
        self.is_changed |= cells[self.columns[column]] != text;
        cells[self.columns[column]] = text;
    }

    fn get(&self, row: usize) -> [&str; 5] {
        self.columns
            .map(|column| table::undefused(cell(&self.rows[row].1, Some(column))))
    }

    /// The row of each student who has one.
    fn rows_of(&self, students: &[Student]) -> Result<HashMap<usize, usize>, DecisionsError> {
        // A spreadsheet drops the zeros before a number.
        let loosely = |id: &str| folded(id).trim_start_matches('0').to_owned();
        let exact: HashMap<&str, usize> = students
            .iter()
            .enumerate()
            .map(|(at, student)| (student.id.trim(), at))
            .collect();
        let mut rows = HashMap::new();
        for (row, (line, _)) in self.rows.iter().enumerate() {
            let [id, score, comment, ..] = self.get(row);
            let alike =
                || (0..students.len()).filter(|&at| loosely(&students[at].id) == loosely(id));
            let is_empty = |row: usize| self.get(row)[1..3] == ["", ""];
            match exact
                .get(id)
                .copied()
                .or_else(|| alike().next().filter(|_| alike().count() == 1))
            {
                // An empty row for someone who has gone is only the program's own reminder.
                None if is_empty(row) && !self.get(row)[3].is_empty() => {}
                None => return Err(DecisionsError::Unknown(*line, id.to_owned())),
                Some(student) => match rows
                    .get(&student)
                    .copied()
                    .filter(|&first| !is_empty(first))
                {
                    Some(_) if score.is_empty() && comment.is_empty() => {}
                    Some(first) => {
                        return Err(DecisionsError::Twice(
                            *line,
                            id.to_owned(),
                            self.rows[first].0,
                        ));
                    }
                    None => _ = rows.insert(student, row),
                },
            }
        }
        Ok(rows)
    }

    fn add_row(&mut self, student: &Student) -> usize {
        self.rows.push((0, Vec::new()));
        self.set(self.rows.len() - 1, 0, &student.id);
        self.rows.len() - 1
    }

    /// Writes down a new decision on the student at `index`, in place of any earlier one.
    pub fn record(
        &mut self,
        grades: &Grades,
        index: usize,
        decision: &Decision,
    ) -> Result<(), DecisionsError> {
        let student = &grades.students[index];
        let row = self
            .rows_of(&grades.students)?
            .get(&index)
            .copied()
            .unwrap_or_else(|| self.add_row(student));
        let score = match decision.ruling {
            Some(Ruling::Score(score)) => score.to_string(),
            Some(Ruling::Excused) => "excused".to_owned(),
            None => String::new(),
        };
        let rows = serde_json::to_string(&decision.rows)
            .ok()
            .filter(|_| !decision.rows.is_empty())
            .unwrap_or_default();
        (1..)
            .zip([&score, &decision.comment, &student.fingerprint(), &rows])
            .for_each(|(column, text)| self.set(row, column, text));
        Ok(())
    }

    /// Gives each student their decision, and adds an empty row for each who needs a person.
    pub fn apply(
        &mut self,
        grades: &mut Grades,
        assignment: &Assignment,
    ) -> Result<(), DecisionsError> {
        let rows = self.rows_of(&grades.students)?;
        let parse = |&row: &usize| {
            Ruling::parse(self.get(row)[1], grades.max_score)
                .map_err(|why| DecisionsError::Score(self.rows[row].0, why))
        };
        let rulings: Vec<Option<Ruling>> = (0..self.rows.len())
            .map(|row| parse(&row))
            .collect::<Result<_, _>>()?;
        for (index, student) in grades.students.iter_mut().enumerate() {
            student.decision = Decision::default();
            let Some(row) = rows
                .get(&index)
                .copied()
                .or_else(|| student.reason().map(|_| self.add_row(student)))
            else {
                continue;
            };
            let ([_, _, comment, decided_on, typed], ruling) =
                (self.get(row), rulings.get(row).copied().flatten());
            let fingerprint = student.fingerprint();
            if decided_on.is_empty()
                || decided_on == fingerprint
                || ruling.is_none() && comment.is_empty()
            {
                let rows: Vec<Vec<TypedRow>> = serde_json::from_str(typed).unwrap_or_default();
                // A score that was changed by hand no longer goes with the typed rows.
                let report = mark_rows(assignment, student, &rows)
                    .ok()
                    .filter(|report| report.points().map(Ruling::Score) == ruling);
                student.decision = Decision {
                    ruling,
                    comment: comment.to_owned(),
                    rows,
                    report,
                };
                self.set(row, 3, &fingerprint);
            } else if ruling.is_some() {
                student.decision.report = Some(Report::unreadable(
                    crate::check::Referral::new(crate::check::Cause::Outdated, CHANGED),
                    Some(grades.max_score),
                ));
            }
        }
        Ok(())
    }

    pub fn text(&self) -> String {
        let rows: Vec<Vec<String>> = [self.header.clone()]
            .into_iter()
            .chain(self.rows.iter().map(|(_, cells)| cells.clone()))
            .collect();
        let text = table::write(&rows, self.delimiter);
        // Without the mark, Excel takes UTF-8 for a code page.
        if text.is_ascii() {
            text
        } else {
            format!("\u{FEFF}{text}")
        }
    }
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
    questions
        .iter()
        .zip(rows)
        .map(|(question, rows)| mark_typed(question, rows))
        .collect::<Result<_, _>>()
        .map(Report::marked)
}
