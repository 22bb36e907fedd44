//! `huffcost worksheet`: the blank exercise, for one student or for a roster.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::{
    Console, Exit, Failure, Outcome,
    output::Output,
    problem::{ProblemArgs, read_roster},
};
use crate::{
    class::Assignment,
    render::{
        Screen,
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
    /// Make a sheet for everyone in a Canvas gradebook export, a Moodle grading worksheet or a CSV of ids
    #[arg(long, value_name = "FILE", requires = "out", conflicts_with = "student")]
    roster: Option<PathBuf>,
    /// The roster's column that variants are keyed on [default: the id]
    #[arg(long, value_name = "NAME", requires = "roster")]
    variant_column: Option<String>,
    /// Write the sheets to DIR/sheets, and their keys to DIR/keys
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
}

impl Format {
    fn extension(self) -> &'static str {
        match self {
            Self::Handout => "txt",
            Self::Markdown => "md",
            Self::Latex => "tex",
            Self::Csv => "csv",
            Self::Html => "html",
        }
    }

    fn write(self, assignment: &Assignment, student: Option<&str>, is_key: bool) -> Result<String, Failure> {
        let title = assignment.title.as_deref();
        let page =
            worksheet::page(&Sheet { title, student, questions: &assignment.questions(student)?, is_key });
        Ok(match self {
            Self::Handout => page.terminal(Screen { has_color: false, width: Some(80) }),
            Self::Markdown => page.markdown(),
            Self::Latex => page.latex_document(),
            Self::Csv => page.csv(),
            Self::Html => page.html_document(title.unwrap_or("Worksheet")),
        })
    }
}

pub fn run(args: &WorksheetArgs, console: &mut Console<'_>) -> Outcome {
    let assignment = args.problem.assignment(args.final_row_given, console)?;
    match &args.out {
        Some(folder) => write_files(folder, &assignment, args, console)?,
        None => {
            console.print(args.format.write(&assignment, args.problem.student.as_deref(), args.key)?)?
        }
    }
    Ok(Exit::Done)
}

fn write_files(
    folder: &Path,
    assignment: &Assignment,
    args: &WorksheetArgs,
    console: &mut Console<'_>,
) -> Result<(), Failure> {
    let roster = args
        .roster
        .as_deref()
        .map(|path| read_roster(path, args.variant_column.as_deref(), console))
        .transpose()?;
    let students: Vec<Option<&str>> = match &roster {
        Some(roster) => roster.members.iter().map(|member| Some(member.variant_key.as_str())).collect(),
        None => vec![args.problem.student.as_deref()],
    };
    assignment.check_variants_differ(&students.iter().copied().flatten().collect::<Vec<_>>())?;
    let mut output = Output::new(args.problem.files().chain(args.roster.as_deref()));
    for &student in &students {
        let name = format!("{}.{}", output.stem(student.unwrap_or("worksheet")), args.format.extension());
        for (part, is_key) in [("sheets", false), ("keys", true)] {
            output.add(folder.join(part).join(&name), args.format.write(assignment, student, is_key)?);
        }
    }
    output.write(folder)?;
    console.note(&format!(
        "the sheets are in {}, and their keys in {}",
        folder.join("sheets").display(),
        folder.join("keys").display()
    ));
    Ok(())
}
