//! `huffcost worksheet`: the blank exercise, for one student or for a roster.

use std::{
    collections::{BTreeMap, BTreeSet},
    path::{Path, PathBuf},
};

use clap::{Args, ValueEnum};

use super::{
    console::Console,
    failure::{Exit, Failure, Outcome},
    output::Output,
    problem::{ProblemArgs, read_roster},
};
use crate::{
    check::Question,
    class::{Assignment, Member, Roster, Stamper, System},
    paper::Stamp,
    render::{
        Screen,
        sheet::{html, pdf},
        view::worksheet::{self, Sheet},
    },
};

const ON_PAPER: &str = "Write one number in each box, with a dark pen. To correct one, cross it out and write the new one beside it. Keep the codes in the corners clear, and hand in every page.";

#[derive(Args)]
pub struct WorksheetArgs {
    /// Fill the tables in
    #[arg(long, conflicts_with = "out")]
    key: bool,
    /// Show the last row
    #[arg(long)]
    final_row_given: bool,
    /// Make a sheet for everyone in a gradebook's export, a Moodle grading worksheet or a CSV of ids
    #[arg(
        long,
        value_name = "FILE",
        requires = "out",
        conflicts_with = "student"
    )]
    roster: Option<PathBuf>,
    /// The roster's column from which each student's random weights are drawn [default: the id]
    #[arg(long, value_name = "NAME", requires = "roster")]
    variant_column: Option<String>,
    /// Write the sheets to DIR/sheets, and their keys to DIR/keys. With --roster, also class.html and class.pdf
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// The output
    #[arg(long, default_value = "handout")]
    format: Format,
    #[command(flatten)]
    problem: ProblemArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Handout,
    Markdown,
    Latex,
    Csv,
    Html,
    Pdf,
}

impl Format {
    fn extension(self) -> &'static str {
        match self {
            Self::Handout => "txt",
            Self::Markdown => "md",
            Self::Latex => "tex",
            Self::Csv => "csv",
            Self::Html => "html",
            Self::Pdf => "pdf",
        }
    }

    fn how(self) -> &'static str {
        match self {
            Self::Handout | Self::Markdown | Self::Csv => {
                "Type a number over each blank, then hand in this file."
            }
            Self::Latex => "Fill in each box, then hand in the source or its PDF.",
            Self::Html => {
                "Type a number in each box, press Save, and hand in the file that is downloaded."
            }
            Self::Pdf => {
                "Put one number in each box. Type them and hand in this PDF, or print it and write them with a pen."
            }
        }
    }

    fn write(
        self,
        assignment: &Assignment,
        reader: Reader<'_>,
        is_key: bool,
    ) -> Result<Vec<u8>, Failure> {
        let own = Own::new(assignment, reader, self)?;
        let printed = own.printed(assignment, self.how(), is_key);
        let page = worksheet::page(&printed.sheet);
        Ok(match self {
            Self::Handout => page
                .terminal(Screen {
                    has_color: false,
                    width: Some(80),
                })
                .into(),
            Self::Markdown => page.markdown().into(),
            Self::Latex => page.latex_document().into(),
            Self::Csv => page.csv().into(),
            Self::Html => html::one(assignment.title(), &page).into(),
            Self::Pdf => pdf::write_sheets(&[printed], pdf::Use::Form),
        })
    }
}

/// Whom a sheet is for.
#[derive(Clone, Copy)]
struct Reader<'a> {
    key: Option<&'a str>,
    name: Option<&'a str>,
}

/// What one reader's sheet has that the others' do not.
struct Own {
    /// Their id, or their name and id.
    student: Option<String>,
    questions: Vec<Question>,
    stamp: Stamp,
}

impl Own {
    fn new(
        assignment: &Assignment,
        Reader { key, name }: Reader<'_>,
        format: Format,
    ) -> Result<Self, Failure> {
        let name = name.filter(|name| !matches!(format, Format::Pdf) || pdf::can_print(name));
        Ok(Self {
            student: key.map(|key| name.map_or(key.to_owned(), |name| format!("{name} ({key})"))),
            questions: assignment.questions(key)?,
            stamp: Stamper::new(assignment)?.stamp(key),
        })
    }

    fn printed<'a>(
        &'a self,
        assignment: &'a Assignment,
        how: &'a str,
        is_key: bool,
    ) -> pdf::Printed<'a> {
        let sheet = Sheet {
            title: assignment.title(),
            student: self.student.as_deref(),
            how,
            questions: &self.questions,
            is_key,
        };
        pdf::Printed {
            sheet,
            stamp: self.stamp,
        }
    }
}

pub fn run(args: &WorksheetArgs, console: &mut Console<'_>) -> Outcome {
    let assignment = args.problem.assignment(args.final_row_given, console)?;
    let alone = Reader {
        key: args.problem.student.as_deref(),
        name: None,
    };
    let Some(folder) = &args.out else {
        if matches!(args.format, Format::Pdf) && console.stdout_is_terminal {
            return Err(Failure::usage(
                "a PDF cannot be shown here. Add > sheet.pdf, or --out DIR",
            ));
        }
        return console
            .print(args.format.write(&assignment, alone, args.key)?)
            .map(|()| Exit::Done);
    };
    let roster = args
        .roster
        .as_deref()
        .map(|path| read_roster(path, args.variant_column.as_deref(), console))
        .transpose()?;
    let readers: Vec<Reader<'_>> = roster.as_ref().map_or(vec![alone], |roster| {
        roster
            .members
            .iter()
            .map(|member| Reader {
                key: Some(&member.variant_key),
                name: member.name.as_deref(),
            })
            .collect()
    });
    assignment.check_variants_differ(
        &readers
            .iter()
            .filter_map(|reader| reader.key)
            .collect::<Vec<_>>(),
    )?;
    let mut output = Output::new(args.problem.files().chain(args.roster.as_deref()));
    for &reader in &readers {
        let name = format!(
            "{}.{}",
            output.stem(reader.key.unwrap_or("worksheet")),
            args.format.extension()
        );
        for (part, is_key) in [("sheets", false), ("keys", true)] {
            output.add(
                folder.join(part).join(&name),
                args.format.write(&assignment, reader, is_key)?,
            );
        }
    }
    if let Some(roster) = &roster {
        add_class(folder, &assignment, roster, &readers, &mut output, console)?;
        note_on_roster(&assignment, roster, console);
    }
    output.write(folder)?;
    let place = |name: &str| folder.join(name).display().to_string();
    if roster.is_some() {
        let (html, pdf) = (place("class.html"), place("class.pdf"));
        console.note(&format!("post {html}, or print {pdf}"));
    }
    let (sheets, keys) = (place("sheets"), place("keys"));
    console.note(&format!(
        "each sheet is in the folder {sheets}, and its right answer in {keys}"
    ));
    Ok(Exit::Done)
}

fn add_class(
    folder: &Path,
    assignment: &Assignment,
    roster: &Roster,
    readers: &[Reader<'_>],
    output: &mut Output,
    console: &mut Console<'_>,
) -> Result<(), Failure> {
    let (mut printed, mut posted) = (Vec::new(), Vec::new());
    for (&reader, ids) in readers.iter().zip(own_ids(roster, console)) {
        printed.push(Own::new(assignment, reader, Format::Pdf)?);
        // An id can be guessed, so the posted page does not lead from one to a name or another id.
        let page = worksheet::page(&Sheet {
            title: assignment.title(),
            student: None,
            how: Format::Html.how(),
            questions: &assignment.questions(reader.key)?,
            is_key: false,
        });
        posted.push(html::Posted { ids, page });
    }
    let printed: Vec<_> = printed
        .iter()
        .map(|own| own.printed(assignment, ON_PAPER, false))
        .collect();
    output.add(
        folder.join("class.pdf"),
        pdf::write_sheets(&printed, pdf::Use::Paper),
    );
    output.add(
        folder.join("class.html"),
        html::class(assignment.title(), &posted),
    );
    Ok(())
}

/// For each member, the ids that open their sheet. One that two students have could open the wrong
/// sheet, so it is left to a student who has no other.
fn own_ids(roster: &Roster, console: &mut Console<'_>) -> Vec<Vec<String>> {
    let plain = |member: &Member| {
        member
            .ids
            .iter()
            .map(|id| html::plain_id(id))
            .collect::<BTreeSet<String>>()
    };
    let mut owners: BTreeMap<String, usize> = BTreeMap::new();
    roster
        .members
        .iter()
        .flat_map(plain)
        .for_each(|id| *owners.entry(id).or_default() += 1);
    let shared: Vec<&str> = owners
        .iter()
        .filter(|(_, count)| **count > 1)
        .map(|(id, _)| id.as_str())
        .collect();
    if !shared.is_empty() {
        console.note(&format!(
            "several students have the id {}, so they must open class.html with another of theirs",
            shared.join(", ")
        ));
    }
    let own = |member: &Member| {
        let ids: Vec<String> = plain(member)
            .into_iter()
            .filter(|id| owners[id] == 1)
            .collect();
        if ids.is_empty() {
            vec![html::plain_id(&member.variant_key)]
        } else {
            ids
        }
    };
    roster.members.iter().map(own).collect()
}

fn note_on_roster(assignment: &Assignment, roster: &Roster, console: &mut Console<'_>) {
    let unprinted = roster.members.iter().filter(|member| {
        member
            .name
            .as_deref()
            .is_some_and(|name| !pdf::can_print(name))
    });
    let unprinted: Vec<&str> = unprinted
        .map(|member| member.variant_key.as_str())
        .collect();
    if !unprinted.is_empty() {
        console.note(&format!(
            "the PDF's font lacks letters in the names of {}, so those sheets show the id alone",
            unprinted.join(", ")
        ));
    }
    if assignment.is_random() {
        let column = roster.key_title();
        let advice = match roster.system {
            System::Gradescope if ["sid", "email"].contains(&column.to_lowercase().as_str()) => format!(" For a Gradescope bundle, give --student-field {}", column.to_lowercase()),
            System::Moodle if roster.key_column == 0 => " Students cannot see that number, and it differs for each assignment, so --variant-column \"Email address\" is better".to_owned(),
            _ => String::new(),
        };
        console.note(&format!("each student's weights are drawn from their id in the column {column:?}. Use that id with --student. If you chose the column with --variant-column, give grade the same option.{advice}"));
    }
}
