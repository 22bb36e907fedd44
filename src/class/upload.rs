//! The file to upload to Canvas or Moodle.
//!
//! It has a row only for a student who was marked, and no other assignment's column, so it
//! cannot wipe or change any other grade.

use super::{Grades, Roster, RosterError, names::System};
use crate::check::Points;

pub struct Upload {
    pub file_name: &'static str,
    pub delimiter: u8,
    pub rows: Vec<Vec<String>>,
    pub notes: Vec<String>,
}

/// `None` for a plain roster. `column` is the header that the user named.
pub fn prepare(
    roster: &Roster,
    grades: &Grades,
    title: Option<&str>,
    column: Option<&str>,
) -> Result<Option<Upload>, RosterError> {
    match roster.system {
        System::Canvas => canvas(roster, grades, title, column).map(Some),
        System::Moodle => moodle(roster, grades, column).map(Some),
        System::Blackboard | System::Brightspace | System::Plain => Ok(None),
    }
}

fn points(cell: &str) -> Option<Points> {
    Points::new(cell.trim().replace(',', ".").parse().ok()?)
}

fn cell(cells: &[String], column: Option<usize>) -> &str {
    column.and_then(|column| cells.get(column)).map_or("", String::as_str)
}

/// Each marked student's row of the roster, and their grade out of `worth`, written as it is.
fn marked<'a>(
    roster: &'a Roster,
    grades: &Grades,
    column: Option<usize>,
    worth: &str,
    notes: &mut Vec<String>,
) -> Vec<(&'a [String], String)> {
    let out_of = points(worth).unwrap_or(grades.max_score);
    if out_of != grades.max_score {
        notes.push(format!("the gradebook's column is worth {out_of}, so the scores out of {} are scaled to that in the file to upload", grades.max_score));
    }
    let point = if worth.contains(',') { "," } else { "." };
    let rows: Vec<(&[String], String)> = grades
        .students
        .iter()
        .filter_map(|student| {
            let grade = out_of.share(student.score()?, grades.max_score);
            Some((
                roster.members[student.member?].cells.as_slice(),
                format!("{:.2}", grade.value()).replace('.', point),
            ))
        })
        .collect();
    let replaced = rows
        .iter()
        .filter(|(cells, grade)| {
            !cell(cells, column).trim().is_empty() && points(cell(cells, column)) != points(grade)
        })
        .count();
    if replaced > 0 {
        notes.push(format!("the roster already has another grade for {replaced} of the marked students, which the upload would replace"));
    }
    rows
}

fn canvas(
    roster: &Roster,
    grades: &Grades,
    title: Option<&str>,
    named: Option<&str>,
) -> Result<Upload, RosterError> {
    const IDENTITY: [&str; 7] =
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Integration ID", "Root Account", "Section"];
    let identity = roster
        .header
        .iter()
        .take_while(|name| IDENTITY.iter().any(|known| name.trim().eq_ignore_ascii_case(known)))
        .count();
    let title = named.or(title).unwrap_or("Huffman cost");
    let fits = |name: &str| {
        name.trim().strip_prefix(title).is_some_and(|rest| {
            rest.is_empty()
                || rest
                    .strip_prefix(" (")
                    .and_then(|id| id.strip_suffix(')'))
                    .is_some_and(super::names::is_number)
        })
    };
    let mut notes = Vec::new();
    let column = match (identity..roster.header.len())
        .filter(|&at| fits(&roster.header[at]))
        .collect::<Vec<_>>()[..]
    {
        [only] => Some(only),
        [] if named.is_some() => Some(roster.column(title)?),
        [] => {
            notes.push(format!("the gradebook has no column {title:?}, so Canvas will offer to create that assignment. To fill an existing one, name it with --grade-column"));
            None
        }
        _ => return Err(RosterError::WhichGradeColumn),
    };
    let row = |cells: &[String], last: String| {
        (0..identity).map(|at| cell(cells, Some(at)).to_owned()).chain([last]).collect::<Vec<String>>()
    };
    let worth = roster.points_possible.as_deref().map_or("", |cells| cell(cells, column));
    let mut rows = vec![row(&roster.header, column.map_or(title, |at| &roster.header[at]).to_owned())];
    if column.is_none() || !worth.is_empty() {
        rows.push(row(
            &["Points Possible".to_owned()],
            if column.is_some() { worth.to_owned() } else { grades.max_score.to_string() },
        ));
    }
    rows.extend(
        marked(roster, grades, column, worth, &mut notes).into_iter().map(|(cells, grade)| row(cells, grade)),
    );
    Ok(Upload { file_name: "canvas-upload.csv", delimiter: roster.delimiter, rows, notes })
}

fn moodle(roster: &Roster, grades: &Grades, named: Option<&str>) -> Result<Upload, RosterError> {
    let first = &roster.members[0].cells;
    // In any language the maximum follows the grade, and is the same number on every row.
    let is_maximum = |at: usize| {
        let value = cell(first, Some(at));
        value.contains(['.', ','])
            && points(value).is_some()
            && roster.members.iter().all(|member| cell(&member.cells, Some(at)) == value)
    };
    let maximum = roster
        .column("Maximum Grade")
        .ok()
        .or_else(|| (2..roster.header.len()).rev().find(|&at| is_maximum(at)));
    let column = match named {
        Some(name) => roster.column(name)?,
        None => roster
            .column("Grade")
            .ok()
            .or(maximum.and_then(|at| at.checked_sub(1)))
            .ok_or(RosterError::WhichGradeColumn)?,
    };
    let mut notes = Vec::new();
    let filled = marked(roster, grades, Some(column), cell(first, maximum), &mut notes).into_iter().map(
        |(cells, grade)| {
            (0..roster.header.len())
                .map(|at| if at == column { grade.clone() } else { cell(cells, Some(at)).to_owned() })
                .collect()
        },
    );
    let rows = [roster.header.clone()].into_iter().chain(filled).collect();
    Ok(Upload { file_name: "moodle-upload.csv", delimiter: roster.delimiter, rows, notes })
}
