//! Which column of each system's export takes the grades, and which others its importer needs.

use crate::{
    check::Points,
    class::{
        names::{System, folded},
        roster::{Roster, RosterError},
        table::cell,
    },
};

pub struct Column {
    /// `None` for one that the gradebook is to create.
    pub index: Option<usize>,
    pub title: String,
    /// What full marks are worth there, as the gradebook writes it. It may be empty.
    pub worth: String,
    /// The columns of the upload. `None` stands for this one.
    pub kept: Vec<Option<usize>>,
}

type Found = Result<Option<Column>, RosterError>;

/// `title` is the assignment's, and `named` is the header that the user asked for.
pub fn find(
    roster: &Roster,
    title: Option<&str>,
    named: Option<&str>,
    notes: &mut Vec<String>,
) -> Found {
    let found = match roster.system {
        System::Canvas => {
            return canvas(
                roster,
                named.or(title).unwrap_or("Huffman cost"),
                named,
                notes,
            );
        }
        System::Moodle => return moodle(roster, named),
        System::Gradescope | System::Plain => return Ok(None),
        System::Blackboard => {
            titled(roster, named.or(title), named, &[" [", " |"])?.map(|at| blackboard(roster, at))
        }
        System::Brightspace => titled(
            roster,
            named.or(title),
            named,
            &[" Points Grade", " Scheme Symbol"],
        )?
        .map(|at| brightspace(roster, at)),
    };
    if found.is_none() {
        notes.push("no file to upload is written, since the export has no column with the assignment's title. Name the column with --grade-column".to_owned());
    }
    found.transpose()
}

/// The column whose header is `title`, then one of `suffixes` or nothing. With no title, the only one there is.
fn titled(
    roster: &Roster,
    title: Option<&str>,
    named: Option<&str>,
    suffixes: &[&str],
) -> Result<Option<usize>, RosterError> {
    let fits = |&at: &usize| {
        let header = roster.header[at].trim();
        let stem = suffixes
            .iter()
            .find_map(|suffix| header.rsplit_once(suffix))
            .map(|(stem, _)| stem);
        title.map_or(stem.is_some_and(|stem| !stem.ends_with("Total")), |title| {
            [Some(header), stem]
                .into_iter()
                .flatten()
                .any(|name| folded(name) == folded(title))
        })
    };
    match (0..roster.header.len()).filter(fits).collect::<Vec<_>>()[..] {
        [only] => Ok(Some(only)),
        [] => named.map(|name| roster.column(name)).transpose(),
        _ if title.is_none() => Ok(None),
        _ => Err(RosterError::WhichGradeColumn),
    }
}

fn refuse<T>(roster: &Roster, at: usize, kind: &'static str) -> Result<T, RosterError> {
    Err(RosterError::TakesNoScore {
        column: roster.header[at].clone(),
        kind,
    })
}

/// The number after `mark` in a header.
fn number_after(header: &str, mark: &str) -> String {
    let rest = header
        .split_once(mark)
        .map_or("", |(_, rest)| rest.trim_start());
    rest.chars()
        .take_while(|next| next.is_ascii_digit() || ".,".contains(*next))
        .collect()
}

fn canvas(roster: &Roster, title: &str, named: Option<&str>, notes: &mut Vec<String>) -> Found {
    const IDENTITY: [&str; 9] = [
        "student",
        "lastname",
        "firstname",
        "id",
        "sis user id",
        "sis login id",
        "integration id",
        "root account",
        "section",
    ];
    let identity = roster
        .header
        .iter()
        .take_while(|name| IDENTITY.contains(&folded(name).as_str()))
        .count();
    let index = titled(roster, Some(title), named, &[" ("])?;
    let worth = roster
        .points_possible
        .as_deref()
        .map_or("", |cells| cell(cells, index))
        .to_owned();
    let is_pass_or_fail = roster
        .members
        .iter()
        .any(|member| folded(cell(&member.cells, index)).ends_with("complete"));
    match index {
        Some(at) if at < identity || worth.starts_with('(') => {
            return refuse(roster, at, "read only");
        }
        Some(at) if is_pass_or_fail => return refuse(roster, at, "complete/incomplete"),
        Some(_) => {}
        None => {
            notes.push(format!("the gradebook has no column {title:?}, so Canvas will offer to create that assignment. To fill an existing one, name it with --grade-column"));
            notes.extend(folded(title).contains("final").then(|| "Canvas may ignore a new column with \"Final\" in its name. Create the assignment there first, and export again".to_owned()));
        }
    }
    let title = index.map_or(title, |at| &roster.header[at]).to_owned();
    Ok(Some(Column {
        index,
        title,
        worth,
        kept: (0..identity).map(Some).chain([None]).collect(),
    }))
}

fn moodle(roster: &Roster, named: Option<&str>) -> Found {
    let first = &roster.members[0].cells;
    // In any language the maximum follows the grade, and is the same number on every row.
    let is_maximum = |&at: &usize| {
        let value = cell(first, Some(at));
        Points::parse(value).is_some()
            && roster
                .members
                .iter()
                .all(|member| cell(&member.cells, Some(at)) == value)
    };
    let maximum = roster
        .named(&["Maximum Grade"])
        .or_else(|| (2..roster.header.len()).rev().find(is_maximum));
    let usual = roster
        .named(&["Grade"])
        .or(maximum.and_then(|at| at.checked_sub(1)))
        .ok_or(RosterError::WhichGradeColumn);
    let index = named.map_or(usual, |name| roster.column(name))?;
    if roster.named(&["Scale"]).is_some() {
        return refuse(roster, index, "graded on a scale");
    }
    // Without the columns of comments and of typed answers, Moodle leaves them as they are.
    let is_needed = |&at: &usize| {
        at <= index.max(maximum.unwrap_or(0)) || folded(&roster.header[at]).contains('(')
    };
    let kept = (0..roster.header.len())
        .filter(is_needed)
        .map(|at| Some(at).filter(|&at| at != index))
        .collect();
    Ok(Some(Column {
        index: Some(index),
        title: roster.header[index].clone(),
        worth: cell(first, maximum).to_owned(),
        kept,
    }))
}

fn blackboard(roster: &Roster, at: usize) -> Result<Column, RosterError> {
    let title = roster.header[at].clone();
    match () {
        () if title.contains("up to") => refuse(roster, at, "calculated"),
        () if title.contains("Complete/Incomplete") => refuse(roster, at, "complete/incomplete"),
        () if ["Letter]", "Percentage]", "Text]"]
            .iter()
            .any(|kind| title.contains(kind)) =>
        {
            refuse(roster, at, "not shown as a score")
        }
        () => Ok(Column {
            index: Some(at),
            worth: number_after(&title, "Pts:"),
            title,
            kept: vec![Some(0), Some(1), Some(2), None],
        }),
    }
}

fn brightspace(roster: &Roster, at: usize) -> Result<Column, RosterError> {
    let header = &roster.header[at];
    if !header.contains("Points Grade")
        || ["<PassFail", "<SelectBox"]
            .iter()
            .any(|kind| header.contains(kind))
    {
        return refuse(roster, at, "graded on a scale");
    }
    let ids = ["OrgDefinedId", "Username"]
        .into_iter()
        .filter_map(|title| roster.named(&[title]))
        .map(Some);
    Ok(Column {
        index: Some(at),
        title: header.split(" <").next().unwrap_or(header).to_owned(),
        worth: number_after(header, "MaxPoints:"),
        kept: ids.chain([None, Some(roster.header.len() - 1)]).collect(),
    })
}
