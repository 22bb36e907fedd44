//! The file to upload to a gradebook.
//!
//! It has a row only for a student who has a result, and no other assignment's column, so it
//! cannot wipe or change any other grade.

use super::column;
use crate::{
    check::Points,
    class::{
        names::System,
        roster::{Roster, RosterError},
        student::{Grades, Ruling},
        table::{self, cell},
    },
};

pub struct Wishes<'a> {
    pub title: Option<&'a str>,
    /// The header that the user named.
    pub column: Option<&'a str>,
    pub keeps_grades: bool,
}

/// `None` if there is no column to fill.
pub fn text(
    roster: &Roster,
    grades: &Grades,
    wishes: &Wishes<'_>,
    notes: &mut Vec<String>,
) -> Result<Option<String>, RosterError> {
    let Some(column) = column::find(roster, wishes.title, wishes.column, notes)? else {
        return Ok(None);
    };
    let out_of = Points::parse(&column.worth)
        .filter(|&worth| worth > Points::default())
        .unwrap_or(grades.max_score);
    if out_of != grades.max_score {
        notes.push(format!("the gradebook's column is worth {out_of}, so the scores out of {} are scaled to that in the file to upload", grades.max_score));
    }
    let row = |cells: &[String], grade: &str| -> Vec<String> {
        column
            .kept
            .iter()
            .map(|kept| {
                kept.map_or(grade, |at| cells.get(at).map_or("", String::as_str))
                    .to_owned()
            })
            .collect()
    };
    let mut rows = vec![row(&roster.header, &column.title)];
    if roster.system == System::Canvas && (column.index.is_none() || !column.worth.is_empty()) {
        let worth = if column.index.is_some() {
            column.worth.clone()
        } else {
            out_of.to_string()
        };
        rows.push(row(&["Points Possible".to_owned()], &worth));
    }
    for (student, member) in grades
        .students
        .iter()
        .filter_map(|student| Some((student, &roster.members[student.member?])))
    {
        let (who, old) = (student.who(), cell(&member.cells, column.index));
        let grade = match student.exact_score() {
            Some(score) => format!(
                "{:.2}",
                out_of.times(score / grades.max_score.value()).value()
            )
            .replace('.', if column.worth.contains(',') { "," } else { "." }),
            None if student.decision.ruling != Some(Ruling::Excused) => continue,
            None if roster.system == System::Canvas => "EX".to_owned(),
            None => {
                notes.push(format!(
                    "{who} is excused, which this upload cannot say. Mark that in the gradebook"
                ));
                continue;
            }
        };
        let is_excused = ["EX", "Exempt"]
            .iter()
            .any(|word| old.eq_ignore_ascii_case(word));
        let changes = Points::parse(old).is_some_and(|old| Some(old) != Points::parse(&grade));
        match (is_excused, changes, wishes.keeps_grades) {
            (true, ..) => notes.push(format!("{who} is excused in the gradebook, and stays so")),
            (_, true, true) => {
                notes.push(format!("{who} now scores {grade}, but --keep-grades leaves their grade of {old} alone. To upload it, give the whole command again without that flag"))
            }
            _ => {
                notes.extend(changes.then(|| format!("the upload changes the grade of {who} from {old} to {grade}. --keep-grades leaves it alone")));
                rows.push(row(&member.cells, &grade));
            }
        }
    }
    let delimiter = match roster.system {
        System::Canvas | System::Moodle => roster.delimiter,
        _ => b',',
    };
    Ok(Some(table::write_defused(&rows, delimiter)))
}
