//! PROBLEM, which means the same for every command.

use std::{
    fs,
    io::Read,
    path::{Path, PathBuf},
};

use clap::Args;

use super::{console::Console, failure::Failure};
use crate::{
    class::{Assignment, Roster, Weights},
    document::encoding,
    weights::{self, Arity, Origin, Problem, text::Counts},
};

// A results folder stores these fields by their names: see `remembered.rs`.
#[derive(Args, Clone, Default, serde::Serialize, serde::Deserialize)]
#[serde(default)]
#[command(next_help_heading = "Problem")]
#[group(skip)]
#[command(group = clap::ArgGroup::new("source").args(["typed", "weights", "text", "text_file", "assignment"]))]
#[command(group = clap::ArgGroup::new("counted").args(["text", "text_file"]))]
pub struct ProblemArgs {
    /// The weights, with or without labels: 2 5 20, 2,5,20, a:45 b:13, 0.25, 25% or 1/4
    #[arg(value_name = "WEIGHT", allow_negative_numbers = true)]
    pub typed: Vec<String>,
    /// Read the weights from a file, or - for stdin: a list, two columns or two rows
    #[arg(long, value_name = "FILE")]
    weights: Option<PathBuf>,
    /// Count the characters of this text
    #[arg(long, value_name = "STRING", allow_hyphen_values = true)]
    text: Option<String>,
    /// Count the characters of a file, or - for stdin
    #[arg(long, value_name = "FILE")]
    text_file: Option<PathBuf>,
    /// Count bytes, not characters
    #[arg(long, hide_short_help = true, requires = "counted")]
    pub bytes: bool,
    /// Merge K weights a step, from 2 to 36 [default: 2]
    #[arg(long, value_name = "K", conflicts_with = "assignment")]
    arity: Option<usize>,
    /// Take the questions from an assignment file
    #[arg(long, value_name = "FILE")]
    pub assignment: Option<PathBuf>,
    /// The student whose weights are meant, if the assignment gives each student their own
    #[arg(
        long,
        hide_short_help = true,
        value_name = "ID",
        requires = "assignment"
    )]
    #[serde(skip)]
    pub student: Option<String>,
    /// Only this question of the assignment
    #[arg(
        long,
        hide_short_help = true,
        value_name = "N",
        requires = "assignment"
    )]
    pub question: Option<usize>,
}

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

fn open<'a>(path: &Path, console: &'a mut Console<'_>) -> Result<Box<dyn Read + 'a>, Failure> {
    Ok(if is_stdin(path) {
        Box::new(&mut *console.stdin)
    } else {
        Box::new(fs::File::open(path).map_err(Failure::at(path))?)
    })
}

pub fn read_bytes(path: &Path, console: &mut Console<'_>) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    open(path, console)?
        .read_to_end(&mut bytes)
        .map_err(Failure::at(path))?;
    Ok(bytes)
}

const EXAMPLE_SEEDS: [&str; 2] = ["change this, and keep it private", "any text"];
const NOT_TEXT: &str = "it is not a text file. Save it as plain text or CSV";

pub fn read_text(path: &Path, console: &mut Console<'_>) -> Result<String, Failure> {
    Ok(encoding::decode(&read_bytes(path, console)?)
        .ok_or(NOT_TEXT)
        .map_err(Failure::at(path))?
        .into_owned())
}

pub fn read_roster(
    path: &Path,
    variant_column: Option<&str>,
    console: &mut Console<'_>,
) -> Result<Roster, Failure> {
    Roster::parse(&read_text(path, console)?, variant_column).map_err(Failure::at(path))
}

/// A word processor's spaces and digits are not TOML, but a text to count must stay as it is.
pub fn read_assignment(
    path: &Path,
    console: &mut Console<'_>,
) -> Result<(Assignment, String), Failure> {
    let text = read_text(path, console)?;
    let mended = || {
        let line = |line: &str| match line.split_once(['"', '\'']) {
            Some((front, _)) => format!("{}{}", encoding::plain(front), &line[front.len()..]),
            None => encoding::plain(line).into_owned(),
        };
        let mended = text.lines().map(line).collect::<Vec<_>>().join("\n");
        Assignment::parse(&mended).map(|assignment| (assignment, mended))
    };
    Assignment::parse(&text)
        .map(|assignment| (assignment, text.clone()))
        .or_else(|_| mended())
        .map_err(Failure::at(path))
}

impl ProblemArgs {
    pub fn is_given(&self) -> bool {
        !self.typed.is_empty() || self.text.is_some() || self.files().next().is_some()
    }

    pub fn is_text(&self) -> bool {
        self.text.is_some() || self.text_file.is_some()
    }

    pub fn files(&self) -> impl Iterator<Item = &Path> {
        [&self.weights, &self.text_file, &self.assignment]
            .into_iter()
            .flatten()
            .map(PathBuf::as_path)
    }

    pub fn files_mut(&mut self) -> impl Iterator<Item = &mut PathBuf> {
        [&mut self.weights, &mut self.text_file, &mut self.assignment]
            .into_iter()
            .flatten()
    }

    pub fn arity(&self) -> Result<Arity, Failure> {
        Ok(self.arity.map_or(Ok(Arity::BINARY), Arity::new)?)
    }

    /// The file of weights, if that is the source. With no source at all it is stdin.
    pub fn weights_file(&self) -> Option<&Path> {
        self.weights
            .as_deref()
            .or((!self.is_given()).then_some(Path::new("-")))
    }

    pub fn parse_weights(&self, path: &Path, bytes: &[u8]) -> Result<Problem, Failure> {
        let text = encoding::decode(bytes)
            .ok_or(NOT_TEXT)
            .map_err(Failure::at(path))?;
        let shown = if is_stdin(path) {
            Path::new("stdin")
        } else {
            path
        };
        let problem =
            weights::parse(&encoding::plain(&text), Origin::File).map_err(Failure::at(shown))?;
        Ok(Problem {
            arity: self.arity()?,
            ..problem
        })
    }

    pub fn assignment(
        &self,
        final_row_given: bool,
        console: &mut Console<'_>,
    ) -> Result<Assignment, Failure> {
        let mut assignment = match &self.assignment {
            Some(path) => read_assignment(path, console)?.0,
            None => Assignment::single(Weights::Fixed(self.problem(console)?)),
        };
        if EXAMPLE_SEEDS.iter().any(|seed| assignment.has_seed(seed)) {
            console.note("the seed is the manual's example, so anybody can work out every student's key. Change it before you hand out sheets");
        }
        let count = assignment.settings.len();
        assignment
            .settings
            .retain(|setting| self.question.is_none_or(|number| number == setting.number));
        if assignment.settings.is_empty() {
            return Err(Failure::usage(format!(
                "--question must be from 1 to {count}"
            )));
        }
        assignment
            .settings
            .iter_mut()
            .for_each(|setting| setting.final_row_given |= final_row_given);
        Ok(assignment)
    }

    pub fn problems(&self, console: &mut Console<'_>) -> Result<Vec<Problem>, Failure> {
        self.assignment(false, console)?
            .settings
            .iter()
            .map(|setting| Ok(setting.problem(self.student.as_deref())?))
            .collect()
    }

    fn problem(&self, console: &mut Console<'_>) -> Result<Problem, Failure> {
        let problem = if let Some(path) = &self.weights {
            return self.parse_weights(path, &read_bytes(path, console)?);
        } else if let Some(text) = &self.text {
            let counts = if self.bytes {
                Counts::of_bytes(text.as_bytes()).map_err(Failure::Output)?
            } else {
                Counts::of_characters(text)
            };
            counts.into_problem()?
        } else if let Some(path) = &self.text_file {
            let source = open(path, console)?;
            let counts = if self.bytes {
                Counts::of_bytes(source).map_err(Into::into)
            } else {
                Counts::of_stream(source)
            }
            .map_err(Failure::at(path))?;
            if counts.has_line_ends() {
                console.note("the file's line ends are counted as symbols too");
            }
            counts.into_problem().map_err(Failure::at(path))?
        } else if self.typed.is_empty() {
            return Err(Failure::usage(
                "the problem is missing. Give its weights, as in 2 5 20 7, or one of --weights, --text, --text-file and --assignment",
            ));
        } else {
            weights::parse(&encoding::plain(&self.typed.join(" ")), Origin::Typed)?
        };
        Ok(Problem {
            arity: self.arity()?,
            ..problem
        })
    }
}

pub fn note_zero(has_zero: bool, console: &mut Console<'_>) {
    if has_zero {
        console.note("a weight of zero counts as a symbol like any other. Leave it out if the symbol needs no codeword");
    }
}

pub fn note_edge_cases(problem: &Problem, console: &mut Console<'_>) {
    note_zero(problem.units.contains(&0), console);
    if problem.len() == 1 {
        console.note("one weight needs no merge, so the running total is 0. An encoder would still spend one bit a symbol");
    }
}
