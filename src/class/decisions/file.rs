//! The cells of `decisions.csv`.
//!
//! This is a stored format: every later release must open it. What a person wrote is kept cell for
//! cell, and so are any title rows and any columns of their own.

use crate::class::{
    names::folded,
    table::{self, Table, cell},
};

#[derive(Clone, Copy)]
pub enum Column {
    Student,
    Score,
    Comment,
    Submission,
    Rows,
    MadeOn,
    LateFlag,
}

/// In the order of [`Column`].
const TITLES: [&str; 7] = [
    "student",
    "score",
    "comment",
    "submission",
    "rows",
    "made_on",
    "late_flag",
];

pub struct DecisionsFile {
    delimiter: u8,
    /// What stands above the header.
    title_rows: Vec<Vec<String>>,
    header: Vec<String>,
    /// Each row with its line.
    rows: Vec<(usize, Vec<String>)>,
    /// Where each of [`TITLES`] is.
    columns: [usize; TITLES.len()],
    /// Whether it differs from the text that it was read from.
    pub is_changed: bool,
}

#[derive(Debug, thiserror::Error)]
pub enum DecisionsError {
    #[error(transparent)]
    Csv(#[from] csv::Error),
    #[error("no line names the columns. The first should be: student,score,comment")]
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
    #[error(
        "line {0}: the made_on cell is damaged. If the score is right for the assignment as it is now, empty that cell"
    )]
    MadeOn(usize),
}

fn is_header(cells: &[String]) -> bool {
    TITLES[..2]
        .iter()
        .all(|name| cells.iter().any(|title| folded(title) == *name))
}

impl DecisionsFile {
    /// An empty text is a file that does not exist yet.
    pub fn parse(text: &str) -> Result<Self, DecisionsError> {
        let Table {
            delimiter,
            mut rows,
        } = Table::parse(text, |title| folded(title) == TITLES[0])?;
        let head = match rows.iter().position(|(_, cells)| is_header(cells)) {
            Some(at) => at + 1,
            None if rows.is_empty() => 0,
            None => return Err(DecisionsError::NoHeader),
        };
        let mut title_rows: Vec<Vec<String>> = rows.drain(..head).map(|(_, cells)| cells).collect();
        let mut header = title_rows.pop().unwrap_or_default();
        let overflows = |cells: &[String]| {
            cells
                .iter()
                .skip(header.len())
                .any(|cell| !cell.trim().is_empty())
        };
        if let Some((line, _)) = rows.iter().find(|(_, cells)| overflows(cells)) {
            return Err(DecisionsError::TooManyCells(*line));
        }
        let columns = TITLES.map(|name| {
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
            title_rows,
            header,
            rows,
            columns,
            is_changed: text.trim().is_empty(),
        })
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn line(&self, row: usize) -> usize {
        self.rows[row].0
    }

    pub fn get(&self, row: usize, column: Column) -> &str {
        table::undefused(cell(&self.rows[row].1, Some(self.columns[column as usize])))
    }

    pub fn set(&mut self, row: usize, column: Column, text: &str) {
        let (cells, text) = (&mut self.rows[row].1, table::defuse(text));
        cells.resize(cells.len().max(self.header.len()), String::new());
        let cell = &mut cells[self.columns[column as usize]];
        self.is_changed |= *cell != text;
        *cell = text;
    }

    /// Returns the new row.
    pub fn add_row(&mut self, student: &str) -> usize {
        self.rows.push((0, Vec::new()));
        self.set(self.len() - 1, Column::Student, student);
        self.len() - 1
    }

    /// Whether the row is only the program's reminder that a person is needed.
    pub fn is_undecided(&self, row: usize) -> bool {
        self.get(row, Column::Score).is_empty() && self.get(row, Column::Comment).is_empty()
    }

    pub fn text(&self) -> String {
        let body = self.rows.iter().map(|(_, cells)| cells);
        let rows: Vec<Vec<String>> = self
            .title_rows
            .iter()
            .chain([&self.header])
            .chain(body)
            .cloned()
            .collect();
        table::for_excel(table::write(&rows, self.delimiter))
    }
}
