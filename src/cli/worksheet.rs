//! `huffcost worksheet`: the blank exercise, for one student or for a roster.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::{
    console::Console,
    failure::{Exit, Failure, Outcome},
    output::Output,
    problem::{ProblemArgs, read_roster},
};
use crate::{
    class::{Assignment, Roster, System},
    render::{
        Page, Screen,
        sheet::{html, pdf},
        view::worksheet::{self, Sheet},
    },
};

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
    /// The roster's column that variants are keyed on [default: the id]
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
                "Put a number in each box. On a screen, type them, then save this PDF and hand it in."
            }
        }
    }

    fn page(
        self,
        assignment: &Assignment,
        Reader { key, name }: Reader<'_>,
        is_key: bool,
    ) -> Result<Page, Failure> {
        let name = name.filter(|name| !matches!(self, Self::Pdf) || pdf::can_print(name));
        let student = key.map(|key| name.map_or(key.to_owned(), |name| format!("{name} ({key})")));
        let (title, questions) = (assignment.title(), &assignment.questions(key)?);
        Ok(worksheet::page(&Sheet {
            title,
            student: student.as_deref(),
            how: self.how(),
            questions,
            is_key,
        }))
    }

    fn write(
        self,
        assignment: &Assignment,
        reader: Reader<'_>,
        is_key: bool,
    ) -> Result<Vec<u8>, Failure> {
        let page = self.page(assignment, reader, is_key)?;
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
            Self::Pdf => pdf::write([&page], true),
        })
    }
}

/// Whom a sheet is for.
#[derive(Clone, Copy)]
struct Reader<'a> {
    key: Option<&'a str>,
    name: Option<&'a str>,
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
        add_class(folder, &assignment, roster, &readers, &mut output)?;
        note_on_roster(&assignment, roster, console);
    }
    output.write(folder)?;
    let class = if roster.is_some() {
        "post class.html or print class.pdf. Both are"
    } else {
        "the results are"
    };
    console.note(&format!(
        "{class} in {}, with each sheet in sheets and its key in keys",
        folder.display()
    ));
    Ok(Exit::Done)
}

fn add_class(
    folder: &Path,
    assignment: &Assignment,
    roster: &Roster,
    readers: &[Reader<'_>],
    output: &mut Output,
) -> Result<(), Failure> {
    let (mut printed, mut posted) = (Vec::new(), Vec::new());
    for &reader in readers {
        printed.push(Format::Pdf.page(assignment, reader, false)?);
        // An id can be guessed, so the posted page does not lead from one to a name.
        posted.push((
            reader.key.unwrap_or(""),
            Format::Html.page(
                assignment,
                Reader {
                    name: None,
                    ..reader
                },
                false,
            )?,
        ));
    }
    output.add(folder.join("class.pdf"), pdf::write(&printed, false));
    output.add(
        folder.join("class.html"),
        html::class(assignment.title(), roster.key_title(), &posted),
    );
    Ok(())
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
            System::Gradescope if ["sid", "email"].contains(&column.to_lowercase().as_str()) => format!(" For bundle, that is --student-field {}", column.to_lowercase()),
            System::Moodle if roster.key_column == 0 => " Students cannot see that number, and it differs for each assignment, so --variant-column \"Email address\" is better".to_owned(),
            _ => String::new(),
        };
        console.note(&format!("the variants are keyed on the column {column:?}. For grade, that is this roster with --variant-column {column:?}.{advice}"));
    }
}
