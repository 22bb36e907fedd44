//! Who is in the class: a Canvas gradebook, a Moodle grading worksheet or a plain list.

use std::collections::HashMap;

use super::names::{System, is_number};

const ID_HEADERS: [&str; 11] = [
    "id",
    "student id",
    "student_id",
    "sid",
    "username",
    "login",
    "netid",
    "student",
    "identifier",
    "email",
    "email address",
];
const NAME_HEADERS: [&str; 3] = ["name", "full name", "student"];

pub struct Roster {
    pub system: System,
    pub delimiter: u8,
    pub header: Vec<String>,
    /// Canvas's row of what each assignment is worth.
    pub points_possible: Option<Vec<String>>,
    pub members: Vec<Member>,
}

pub struct Member {
    pub id: String,
    pub name: Option<String>,
    /// The id that this student's variants are keyed on.
    pub variant_key: String,
    pub cells: Vec<String>,
}

#[derive(Debug, thiserror::Error)]
pub enum RosterError {
    #[error("it lists no student")]
    Empty,
    #[error(transparent)]
    Csv(#[from] csv::Error),
    #[error("it has no column {wanted:?}. Its columns are: {}", known.join(", "))]
    NoColumn { wanted: String, known: Vec<String> },
    #[error("row {row} has nothing in column {column}")]
    Blank { row: usize, column: usize },
    #[error("row {row} repeats {id:?}, which must tell students apart")]
    Repeated { row: usize, id: String },
    #[error("its grade column could not be told. Name it with --grade-column")]
    WhichGradeColumn,
}

fn folded(text: &str) -> String {
    // A spreadsheet may have saved the id 1001 as 1001.0.
    let text = text.trim();
    text.strip_suffix(".0").filter(|whole| is_number(whole)).unwrap_or(text).to_lowercase()
}

/// The N of "Participant N", in any language.
fn participant(cell: &str) -> Option<&str> {
    let word = cell.trim().trim_end_matches(|last: char| last.is_ascii_digit());
    Some(&cell.trim()[word.len()..]).filter(|number| {
        is_number(number) && word.chars().filter(|letter| letter.is_alphabetic()).count() > 1
    })
}

impl Roster {
    pub fn parse(text: &str, variant_column: Option<&str>) -> Result<Self, RosterError> {
        let text =
            if text.starts_with("sep=") { text.split_once('\n').map_or("", |(_, rest)| rest) } else { text };
        let head: Vec<&str> = text.lines().filter(|line| !line.trim().is_empty()).take(3).collect();
        let delimiter = [b'\t', b';', b',']
            .into_iter()
            .max_by_key(|&byte| head.iter().map(|line| line.matches(char::from(byte)).count()).sum::<usize>())
            .unwrap_or(b',');
        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(delimiter)
            .from_reader(text.as_bytes());
        let mut rows: Vec<(usize, Vec<String>)> = (1..)
            .zip(reader.records())
            .map(|(row, record)| Ok((row, record?.iter().map(str::to_owned).collect())))
            .collect::<Result<_, RosterError>>()?;
        rows.retain(|(_, cells)| cells.iter().any(|cell| !cell.trim().is_empty()));
        let header = take_header(&mut rows, variant_column.is_some());
        let mut roster = Self {
            system: recognise(&header, &rows),
            delimiter,
            header,
            points_possible: None,
            members: Vec::new(),
        };
        let named = |names: &[&str]| names.iter().find_map(|name| roster.column(name).ok());
        let id_column = if roster.system == System::Moodle { 0 } else { named(&ID_HEADERS).unwrap_or(0) };
        let name_column = named(&NAME_HEADERS)
            .or((roster.system == System::Moodle).then_some(1))
            .filter(|&column| column != id_column);
        let key_column = variant_column.map(|name| roster.column(name)).transpose()?;
        let mut seen = std::collections::HashSet::new();
        for (row, cells) in rows {
            let cell = |column: usize| {
                cells
                    .get(column)
                    .map(|cell| cell.trim())
                    .filter(|cell| !cell.is_empty())
                    .ok_or(RosterError::Blank { row, column: column + 1 })
            };
            if roster.system == System::Canvas && cell(id_column).is_err() {
                roster.points_possible =
                    roster.points_possible.or(Some(cells).filter(|cells| !cells[0].trim().is_empty()));
                continue;
            }
            let id = cell(id_column)
                .map(|id| participant(id).filter(|_| roster.system == System::Moodle).unwrap_or(id))?
                .to_owned();
            let variant_key = key_column.map_or(Ok(id.as_str()), cell)?.to_owned();
            if let Some((_, repeated)) = [(true, &id), (false, &variant_key)]
                .into_iter()
                .find(|&(is_id, value)| !seen.insert((is_id, folded(value))))
            {
                return Err(RosterError::Repeated { row, id: repeated.clone() });
            }
            let name = name_column.and_then(|column| cell(column).ok()).map(str::to_owned);
            roster.members.push(Member { id, name, variant_key, cells });
        }
        if roster.members.is_empty() { Err(RosterError::Empty) } else { Ok(roster) }
    }

    pub fn column(&self, wanted: &str) -> Result<usize, RosterError> {
        let position = self.header.iter().position(|name| folded(name) == folded(wanted));
        position
            .ok_or_else(|| RosterError::NoColumn { wanted: wanted.to_owned(), known: self.header.clone() })
    }

    /// The member that each `(student, name)` of a download is, if exactly one fits.
    pub fn identify<'a>(
        &self,
        download: System,
        students: impl Iterator<Item = (&'a str, Option<&'a str>)>,
    ) -> Vec<Option<usize>> {
        let by_id: HashMap<String, usize> =
            self.members.iter().enumerate().map(|(at, member)| (folded(&member.id), at)).collect();
        let mut by_any: HashMap<String, Option<usize>> = HashMap::new();
        for (at, member) in self.members.iter().enumerate() {
            for cell in member.cells.iter().take(5) {
                by_any
                    .entry(folded(cell))
                    .and_modify(|known| *known = known.filter(|&known| known == at))
                    .or_insert(Some(at));
            }
        }
        // One system's numbers mean nothing to another.
        let shares_ids = download == self.system || download == System::Plain || self.system == System::Plain;
        let by_cell = |text: &str| by_any.get(&folded(text)).copied().flatten();
        let find = |(student, name): (&str, Option<&str>)| {
            let by_id = by_id.get(&folded(student)).copied().filter(|_| shares_ids);
            let may_guess = download != self.system || download == System::Plain;
            by_id.or_else(|| {
                by_cell(student)
                    .filter(|_| may_guess && (shares_ids || !is_number(student)))
                    .or(name.and_then(by_cell).filter(|_| may_guess))
            })
        };
        let found: Vec<Option<usize>> = students.map(find).collect();
        let mut claims = vec![0; self.members.len()];
        found.iter().flatten().for_each(|&at| claims[at] += 1);
        found.into_iter().map(|member| member.filter(|&at| claims[at] == 1)).collect()
    }
}

/// Removes the header, and any title above it. A plain list of ids has none.
fn take_header(rows: &mut Vec<(usize, Vec<String>)>, is_expected: bool) -> Vec<String> {
    let is_known = |cell: &String| ID_HEADERS.iter().chain(&NAME_HEADERS).any(|name| folded(cell) == *name);
    let has_digit = |cells: &[String]| cells[0].contains(|next: char| next.is_ascii_digit() || next == '@');
    let first_is_odd =
        rows.len() > 1 && !has_digit(&rows[0].1) && rows[1..].iter().all(|(_, cells)| has_digit(cells));
    let position = rows
        .iter()
        .take(4)
        .position(|(_, cells)| cells.iter().any(is_known))
        .or((is_expected || first_is_odd).then_some(0));
    position
        .filter(|_| !rows.is_empty())
        .and_then(|at| rows.drain(..=at).next_back())
        .map(|(_, cells)| cells)
        .unwrap_or_default()
}

fn recognise(header: &[String], rows: &[(usize, Vec<String>)]) -> System {
    let is_named = |at: usize, name: &str| header.get(at).is_some_and(|cell| folded(cell) == name);
    // "Last modified (grade)" keeps its brackets in every language.
    let is_worksheet = header.len() > 2
        && header.iter().any(|name| name.contains(['(', '（']))
        && rows.iter().all(|(_, cells)| participant(&cells[0]).is_some());
    if is_named(0, "student") && is_named(1, "id") && header.len() > 2 {
        System::Canvas
    } else if is_worksheet {
        System::Moodle
    } else {
        System::Plain
    }
}
