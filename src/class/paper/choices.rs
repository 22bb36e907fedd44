//! The pages that a person gave to a student or set aside, as a CSV file.
//!
//! This is a stored format: every later release must open it. Its columns are `file`, `page`,
//! `student` and `scan`. A row with no student sets its page aside. `scan` is the fingerprint of the
//! file, so a row still holds when the file is renamed, and no longer when it is scanned again.

use super::page::{Holder, Page};
use crate::class::{
    Student,
    names::folded,
    table::{self, Table},
};

const TITLES: [&str; 4] = ["file", "page", "student", "scan"];

#[derive(Default)]
pub struct Choices {
    rows: Vec<Choice>,
    is_changed: bool,
}

struct Choice {
    line: usize,
    file: String,
    /// From 1.
    page: usize,
    student: String,
    /// Empty in a row that a person wrote.
    scan: String,
}

#[derive(Debug, thiserror::Error)]
pub enum ChoicesError {
    #[error(transparent)]
    Csv(#[from] csv::Error),
    #[error("no line names the columns. The first should be: file,page,student")]
    NoHeader,
    #[error("line {0}: {1:?} is not a page's number")]
    Page(usize, String),
    #[error("line {0}: {1:?} is not a student of this class. Correct the id, or remove the line")]
    Unknown(usize, String),
    #[error("line {0}: the stack has no such page with ink on it. Correct the line, or remove it")]
    NoPage(usize),
}

impl Choice {
    fn is_about(&self, page: &Page) -> bool {
        let is_its_file = match self.scan.as_str() {
            "" => self.file == page.file(),
            scan => scan == page.scan_fingerprint,
        };
        is_its_file && self.page == page.index + 1
    }

    fn holder(&self, students: &[Student]) -> Result<Holder, ChoicesError> {
        match Student::with_id(students, &self.student) {
            _ if self.student.is_empty() => Ok(Holder::SetAside),
            Some(student) => Ok(Holder::Student(student)),
            None => Err(ChoicesError::Unknown(self.line, self.student.clone())),
        }
    }
}

impl Choices {
    /// An empty text is a file that does not exist yet.
    pub fn parse(text: &str) -> Result<Self, ChoicesError> {
        let Table { rows, .. } = Table::parse(text, |title| folded(title) == TITLES[0])?;
        let columns =
            |cells: &[String]| TITLES.map(|title| cells.iter().position(|it| folded(it) == title));
        let is_header = |cells: &[String]| columns(cells)[..3].iter().all(Option::is_some);
        let mut from_header = rows.iter().skip_while(|(_, cells)| !is_header(cells));
        let columns = match from_header.next() {
            Some((_, header)) => columns(header),
            None if rows.is_empty() => [None; 4],
            None => return Err(ChoicesError::NoHeader),
        };
        let choice = |(line, cells): &(usize, Vec<String>)| {
            let [file, page, student, scan] =
                columns.map(|it| table::undefused(table::cell(cells, it)).to_owned());
            // A spreadsheet may save 3 as 3.0.
            let number = page
                .parse::<f64>()
                .ok()
                .filter(|it| it.fract() == 0.0 && *it >= 1.0);
            let page = number.ok_or(ChoicesError::Page(*line, page))? as usize;
            Ok(Choice {
                line: *line,
                file,
                page,
                student,
                scan,
            })
        };
        let rows = from_header
            .map(choice)
            .collect::<Result<_, ChoicesError>>()?;
        Ok(Self {
            rows,
            is_changed: false,
        })
    }

    /// Gives each page its holder: the one that a person chose, or else the one that its codes name.
    pub fn apply(&self, pages: &mut [Page], students: &[Student]) -> Result<(), ChoicesError> {
        let is_lost =
            |row: &&Choice| row.scan.is_empty() && !pages.iter().any(|it| row.is_about(it));
        if let Some(row) = self.rows.iter().find(is_lost) {
            return Err(ChoicesError::NoPage(row.line));
        }
        for page in pages {
            page.holder = match self.rows.iter().rfind(|row| row.is_about(page)) {
                Some(row) => row.holder(students)?,
                None => page.print.student().map_or(Holder::Loose, Holder::Student),
            };
        }
        Ok(())
    }

    /// With no `student`, the page is set aside.
    pub fn record(&mut self, page: &Page, student: Option<&Student>) {
        self.rows.retain(|row| !row.is_about(page));
        self.rows.push(Choice {
            line: 0,
            file: page.file().to_owned(),
            page: page.index + 1,
            student: student.map(|it| it.id.clone()).unwrap_or_default(),
            scan: page.scan_fingerprint.clone(),
        });
        self.is_changed = true;
    }

    /// The file's new text, if it needs writing.
    pub fn changed_text(&self) -> Option<String> {
        let cells = |it: &Choice| {
            vec![
                it.file.clone(),
                it.page.to_string(),
                it.student.clone(),
                it.scan.clone(),
            ]
        };
        let rows = [TITLES.map(str::to_owned).to_vec()]
            .into_iter()
            .chain(self.rows.iter().map(cells));
        let text = table::write_defused(&rows.collect::<Vec<_>>(), b',');
        self.is_changed.then(|| table::for_excel(text))
    }
}
