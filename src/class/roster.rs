//! Who is in the class, from a gradebook's export or a plain list.

use std::collections::HashSet;

use super::{
    names::{System, folded, is_number},
    table::{HEAD_LINES, Table, cell},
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
const STAFF_ROLES: [&str; 3] = ["instructor", "ta", "reader"];

pub struct Roster {
    pub system: System,
    pub delimiter: u8,
    pub header: Vec<String>,
    /// Canvas's row of what each assignment is worth.
    pub points_possible: Option<Vec<String>>,
    /// The column that variants are keyed on.
    pub key_column: usize,
    pub name_column: Option<usize>,
    pub members: Vec<Member>,
}

pub struct Member {
    pub id: String,
    pub name: Option<String>,
    /// The id that this student's variants are keyed on.
    pub variant_key: String,
    /// Every id that the roster gives them, such as a login and an address.
    pub ids: Vec<String>,
    /// Canvas lists an account of its own, with which staff see the course as a student does.
    pub is_test_student: bool,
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

/// Where a member's particulars are.
struct Columns {
    id: usize,
    other_ids: Vec<usize>,
    first_and_last_name: [Option<usize>; 2],
    status: Option<usize>,
}

type Row = (usize, Vec<String>);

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
            name_column: None,
            members: Vec::new(),
        };
        let role = roster
            .named(&["role"])
            .filter(|_| system == System::Gradescope);
        rows.retain(|(_, cells)| !STAFF_ROLES.contains(&folded(cell(cells, role)).as_str()));
        let columns = roster.find_columns(&rows, variant_column)?;
        let mut seen = HashSet::new();
        for (row, cells) in rows {
            if system == System::Canvas && cell(&cells, Some(columns.id)).is_empty() {
                roster.points_possible = roster
                    .points_possible
                    .or(Some(cells).filter(|cells| !cells[0].trim().is_empty()));
                continue;
            }
            let member = roster.member(&columns, (row, cells), variant_column.is_some())?;
            for (column, id) in [
                (None, &member.id),
                (Some(roster.key_column), &member.variant_key),
            ] {
                if !seen.insert((column, folded(id))) {
                    return Err(RosterError::Repeated {
                        row,
                        id: id.clone(),
                    });
                }
            }
            roster.members.push(member);
        }
        if roster.members.is_empty() {
            Err(RosterError::Empty)
        } else {
            Ok(roster)
        }
    }

    fn find_columns(
        &mut self,
        rows: &[Row],
        variant_column: Option<&str>,
    ) -> Result<Columns, RosterError> {
        let is_moodle = self.system == System::Moodle;
        let values = |column: usize| rows.iter().map(move |(_, cells)| cell(cells, Some(column)));
        let is_filled = |&column: &usize| {
            self.system == System::Canvas || values(column).all(|id| !id.is_empty())
        };
        let titles = ID_HEADERS.iter().chain(&MORE_ID_HEADERS);
        let mut other_ids: Vec<usize> = titles.filter_map(|name| self.named(&[name])).collect();
        let first_filled = other_ids
            .iter()
            .copied()
            .find(is_filled)
            .or(other_ids.first().copied());
        let usual = first_filled.filter(|_| !is_moodle).unwrap_or(0);
        let id = self
            .named(&["username"])
            .filter(|_| self.system == System::Blackboard)
            .unwrap_or(usual);
        self.key_column = variant_column.map_or(Ok(usual), |name| self.column(name))?;
        // Under blind marking the second column is the status, which many students share.
        let repeats = rows.len() > 2 && 2 * values(1).collect::<HashSet<_>>().len() <= rows.len();
        let is_blind = repeats || self.named(&["status"]) == Some(1);
        self.name_column = self
            .named(&NAME_HEADERS)
            .or((is_moodle && !is_blind).then_some(1))
            .filter(|&column| column != id);
        other_ids.retain(|&column| Some(column) != self.name_column);
        other_ids.extend(
            (0..self.staff_columns())
                .filter(|&column| values(column).all(|cell| cell.contains('@'))),
        );
        Ok(Columns {
            id,
            other_ids,
            first_and_last_name: [["first name", "firstname"], ["last name", "lastname"]]
                .map(|names| self.named(&names)),
            status: self.named(&["status"]).filter(|_| is_moodle),
        })
    }

    /// A key column that the user named is taken as it stands, even Moodle's `Participant 12`.
    fn member(
        &self,
        columns: &Columns,
        (row, cells): Row,
        is_key_named: bool,
    ) -> Result<Member, RosterError> {
        let present = |text: &str| Some(text.trim().to_owned()).filter(|text| !text.is_empty());
        let filled = |column: usize| {
            present(cell(&cells, Some(column))).ok_or(RosterError::Blank {
                row,
                column: column + 1,
            })
        };
        let number = |text: &str| {
            participant(text)
                .filter(|_| self.system == System::Moodle)
                .map(str::to_owned)
        };
        let (id, key) = (filled(columns.id)?, filled(self.key_column)?);
        let id = number(&id).unwrap_or_else(|| id.trim_start_matches('#').to_owned());
        let variant_key = number(&key).filter(|_| !is_key_named).unwrap_or(key);
        let name = present(cell(&cells, self.name_column)).or_else(|| {
            present(
                &columns
                    .first_and_last_name
                    .map(|column| cell(&cells, column))
                    .join(" "),
            )
        });
        let others = columns
            .other_ids
            .iter()
            .filter_map(|&column| present(cell(&cells, Some(column))));
        Ok(Member {
            ids: [id.clone(), variant_key.clone()]
                .into_iter()
                .chain(others)
                .collect(),
            is_test_student: self.is_test_student(name.as_deref(), &cells),
            is_late: cell(&cells, columns.status)
                .split_whitespace()
                .any(|word| word == "late"),
            id,
            name,
            variant_key,
            cells,
        })
    }

    /// The name is in the course's language. The login is 40 hexadecimal digits in all of them.
    fn is_test_student(&self, name: Option<&str>, cells: &[String]) -> bool {
        let login = cell(cells, self.named(&["sis login id"]));
        let has_made_up_login =
            login.len() == 40 && login.bytes().all(|byte| byte.is_ascii_hexdigit());
        let has_the_name = matches!(name, Some("Student, Test" | "Test Student"));
        let has_no_number = cell(cells, self.named(&["sis user id"])).is_empty();
        self.system == System::Canvas && has_no_number && (has_the_name || has_made_up_login)
    }

    /// How many columns, from the left, hold nothing that a student typed. Moodle puts typed
    /// answers after the first "Last modified (…)".
    pub fn staff_columns(&self) -> usize {
        let typed = self
            .header
            .iter()
            .position(|title| self.system == System::Moodle && title.contains('('));
        typed.unwrap_or(self.header.len())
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
        .take(HEAD_LINES)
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
