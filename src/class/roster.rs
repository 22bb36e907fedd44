//! Who is in the class, from a gradebook's export or a plain list.

use std::collections::HashSet;

use super::{
    names::{System, folded, is_number},
    table::{Table, cell},
};

/// In the order in which one is taken for the id. Variants are keyed on it, so this may not change.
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
const MORE_ID_HEADERS: [&str; 4] = ["sis user id", "sis login id", "orgdefinedid", "id number"];
const NAME_HEADERS: [&str; 3] = ["name", "full name", "student"];
const GROUP_HEADERS: [&str; 5] = ["group", "gruppe", "groupe", "grupo", "gruppo"];
const STAFF_ROLES: [&str; 3] = ["instructor", "ta", "reader"];

pub struct Roster {
    pub system: System,
    pub delimiter: u8,
    pub header: Vec<String>,
    /// Canvas's row of what each assignment is worth.
    pub points_possible: Option<Vec<String>>,
    /// The column that variants are keyed on.
    pub key_column: usize,
    pub members: Vec<Member>,
}

pub struct Member {
    pub id: String,
    pub name: Option<String>,
    /// The id that this student's variants are keyed on.
    pub variant_key: String,
    /// Every id that the roster gives them, such as a login and an address.
    pub ids: Vec<String>,
    pub group: Option<String>,
    pub is_late: bool,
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
    #[error(
        "its column {column:?} is {kind}, so it cannot take a score. Make it a column of points and export again, or name another with --grade-column"
    )]
    TakesNoScore { column: String, kind: &'static str },
}

/// The N of "Participant N", in any language.
fn participant(cell: &str) -> Option<&str> {
    let word = cell
        .trim()
        .trim_end_matches(|last: char| last.is_ascii_digit());
    Some(&cell.trim()[word.len()..]).filter(|number| {
        is_number(number) && word.chars().filter(|letter| letter.is_alphabetic()).count() > 1
    })
}

fn is_title(cell: &str) -> bool {
    ID_HEADERS
        .iter()
        .chain(&MORE_ID_HEADERS)
        .chain(&NAME_HEADERS)
        .any(|name| folded(cell) == *name)
}

impl Roster {
    pub fn parse(text: &str, variant_column: Option<&str>) -> Result<Self, RosterError> {
        let Table {
            delimiter,
            mut rows,
        } = Table::parse(text, is_title)?;
        let header = take_header(&mut rows, variant_column.is_some());
        let system = recognise(&header, &rows);
        let mut roster = Self {
            system,
            delimiter,
            header,
            points_possible: None,
            key_column: 0,
            members: Vec::new(),
        };
        let role = roster
            .named(&["role"])
            .filter(|_| system == System::Gradescope);
        rows.retain(|(_, cells)| !STAFF_ROLES.contains(&folded(cell(cells, role)).as_str()));
        let is_filled = |&column: &usize| {
            system == System::Canvas
                || rows
                    .iter()
                    .all(|(_, cells)| !cell(cells, Some(column)).is_empty())
        };
        let mut id_columns = ID_HEADERS
            .iter()
            .chain(&MORE_ID_HEADERS)
            .filter_map(|name| roster.named(&[name]));
        let all_ids: Vec<usize> = id_columns.clone().collect();
        let usual = if system == System::Moodle {
            0
        } else {
            id_columns
                .find(is_filled)
                .or(all_ids.first().copied())
                .unwrap_or(0)
        };
        let id_column = roster
            .named(&["username"])
            .filter(|_| system == System::Blackboard)
            .unwrap_or(usual);
        roster.key_column = variant_column.map_or(Ok(usual), |name| roster.column(name))?;
        let is_blind = roster
            .header
            .get(1)
            .is_some_and(|title| folded(title) == "status");
        let name_column = roster
            .named(&NAME_HEADERS)
            .or((system == System::Moodle && !is_blind).then_some(1))
            .filter(|&column| column != id_column);
        let name_parts = [["first name", "firstname"], ["last name", "lastname"]]
            .map(|names| roster.named(&names));
        let (group, status) = (
            roster.named(&GROUP_HEADERS),
            roster
                .named(&["status"])
                .filter(|_| system == System::Moodle),
        );
        let mut seen = HashSet::new();
        for (row, cells) in rows {
            let filled = |column: usize| {
                let text = Some(cell(&cells, Some(column))).filter(|text| !text.is_empty());
                let text = text.ok_or(RosterError::Blank {
                    row,
                    column: column + 1,
                })?;
                Ok::<_, RosterError>(
                    participant(text)
                        .filter(|_| {
                            system == System::Moodle
                                && column == 0
                                && variant_column.is_none_or(|_| column != roster.key_column)
                        })
                        .unwrap_or(text)
                        .to_owned(),
                )
            };
            if system == System::Canvas && filled(id_column).is_err() {
                roster.points_possible = roster
                    .points_possible
                    .or(Some(cells).filter(|cells| !cells[0].trim().is_empty()));
                continue;
            }
            let (id, variant_key) = (filled(id_column)?, filled(roster.key_column)?);
            let id = participant(&id)
                .filter(|_| system == System::Moodle)
                .unwrap_or(id.trim_start_matches('#'))
                .to_owned();
            if let Some((_, repeated)) = [(true, &id), (false, &variant_key)]
                .into_iter()
                .find(|&(is_id, value)| !seen.insert((is_id, folded(value))))
            {
                return Err(RosterError::Repeated {
                    row,
                    id: repeated.clone(),
                });
            }
            let present = |text: &str| Some(text.trim().to_owned()).filter(|text| !text.is_empty());
            let name = present(cell(&cells, name_column))
                .or_else(|| present(&name_parts.map(|column| cell(&cells, column)).join(" ")));
            let others = all_ids
                .iter()
                .filter(|&&column| Some(column) != name_column)
                .filter_map(|&column| present(cell(&cells, Some(column))));
            let ids = [id.clone(), variant_key.clone()]
                .into_iter()
                .chain(others)
                .collect();
            let is_late = cell(&cells, status)
                .split_whitespace()
                .any(|word| word == "late");
            roster.members.push(Member {
                id,
                name,
                variant_key,
                ids,
                group: present(cell(&cells, group)),
                is_late,
                cells,
            });
        }
        if roster.members.is_empty() {
            Err(RosterError::Empty)
        } else {
            Ok(roster)
        }
    }

    /// The column with the first of these titles that the roster has.
    pub fn named(&self, titles: &[&str]) -> Option<usize> {
        titles.iter().find_map(|wanted| {
            self.header
                .iter()
                .position(|title| folded(title) == folded(wanted))
        })
    }

    pub fn column(&self, wanted: &str) -> Result<usize, RosterError> {
        self.named(&[wanted]).ok_or_else(|| RosterError::NoColumn {
            wanted: wanted.to_owned(),
            known: self.header.clone(),
        })
    }

    pub fn key_title(&self) -> &str {
        self.header
            .get(self.key_column)
            .map_or("id", |title| title.trim())
    }
}

/// Removes the header, and any title above it. A plain list of ids has none.
fn take_header(rows: &mut Vec<(usize, Vec<String>)>, is_expected: bool) -> Vec<String> {
    let has_digit =
        |cells: &[String]| cells[0].contains(|next: char| next.is_ascii_digit() || next == '@');
    let first_is_odd = rows.len() > 1
        && !has_digit(&rows[0].1)
        && rows[1..].iter().all(|(_, cells)| has_digit(cells));
    let position = rows
        .iter()
        .take(4)
        .position(|(_, cells)| cells.iter().any(|cell| is_title(cell)))
        .or((is_expected || first_is_odd).then_some(0));
    position
        .filter(|_| !rows.is_empty())
        .and_then(|at| rows.drain(..=at).next_back())
        .map(|(_, cells)| cells)
        .unwrap_or_default()
}

fn recognise(header: &[String], rows: &[(usize, Vec<String>)]) -> System {
    let titles: Vec<String> = header.iter().map(|title| folded(title)).collect();
    let titles: Vec<&str> = titles.iter().map(String::as_str).collect();
    // "Last modified (grade)" keeps its brackets in every language.
    let is_worksheet = titles.iter().any(|title| title.contains('('))
        && rows
            .iter()
            .all(|(_, cells)| participant(&cells[0]).is_some());
    match titles[..] {
        ["student", "id", _, ..] | ["lastname", "firstname", "id", ..] => System::Canvas,
        [.., "end-of-line indicator"] => System::Brightspace,
        ["last name", "first name", "username", ..] => System::Blackboard,
        [_, _, _, ..] if is_worksheet => System::Moodle,
        _ if titles.contains(&"sid") && titles.contains(&"email") => System::Gradescope,
        _ => System::Plain,
    }
}
