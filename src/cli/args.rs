//! The command line's definition, from which the help, the man page and completions are made.

use std::path::PathBuf;

use clap::{Args, ColorChoice, Parser, Subcommand, ValueEnum};

use super::{
    bundle, choices::Level, code, grade, practice, problem::ProblemArgs, review, worksheet,
};

pub const ABOUT: &str = "\
Find the cost of a Huffman code without a tree, and check or grade the steps.

Examples:
  huffcost 2 5 20 7 3 2 24 2                  every step, and the cost
  huffcost --text ABRACADABRA                 the same for a text
  huffcost --check answers.txt                where and why you slipped
  huffcost practice                           a fresh problem, row by row
  huffcost code a:45 b:13 c:12 --tree         codewords and the tree
  huffcost worksheet 2 5 20 7                 a blank table to hand out
  huffcost grade class.zip 2 5 20 7 --out g   grades, feedback and a report";

const EXIT_CODES: &str = "\
Exit codes:
  0  done, or the table is correct
  1  the table or the given code has mistakes
  2  the command line or an input file is wrong
  3  the submission is unreadable: a person must look at it";

#[derive(Parser)]
#[command(name = "huffcost", bin_name = "huffcost", version, about = ABOUT, after_help = EXIT_CODES)]
#[command(args_conflicts_with_subcommands = true, max_term_width = 100)]
pub struct Cli {
    /// When to use colour. NO_COLOR turns "auto" off
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    pub color: ColorChoice,
    #[command(flatten)]
    pub main: MainArgs,
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Check one answer, and show where and why it slipped. The same as --check
    Check(CheckArgs),
    /// Fill in a table row by row, with hints
    Practice(practice::PracticeArgs),
    /// Show the codewords and the tree; encode and decode
    Code(code::CodeArgs),
    /// Grade a class, from a folder, a zip, a download from Canvas or the like, or a scan
    Grade(grade::GradeArgs),
    /// Mark, in a browser, the submissions that need a person
    // It accepts all of grade's arguments, so that one can be swapped for the other.
    #[command(mut_arg("strict", |it| it.hide(true)), mut_arg("format", |it| it.hide(true)))]
    Review(review::ReviewArgs),
    /// Print blank tables to hand out, or their key
    Worksheet(worksheet::WorksheetArgs),
    /// Make an autograder that is ready to upload
    #[command(subcommand)]
    Bundle(bundle::Platform),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    Man,
    /// Print the licences of huffcost and of all that is built into it
    #[command(alias = "licences")]
    Licenses,
}

#[derive(Args)]
pub struct MainArgs {
    /// Print the cost alone, as a bare number
    #[arg(long, conflicts_with_all = ["check", "format"])]
    pub cost: bool,
    /// Show each list in ascending order
    #[arg(long, conflicts_with = "check")]
    pub sorted: bool,
    /// The output: table, handout, markdown, latex, csv or json. With --check: table, markdown,
    /// json, junit, github, gradescope or prairielearn
    #[arg(long, hide_possible_values = true)]
    pub format: Option<Format>,
    /// Check an answer: a file, a folder, a zip, or - for stdin. If you give no weights, they are
    /// taken from each table's first row
    #[arg(long, value_name = "FILE", help_heading = "Checking")]
    pub check: Option<PathBuf>,
    #[command(flatten)]
    pub checking: Checking,
    #[command(flatten)]
    pub problem: ProblemArgs,
}

#[derive(Args)]
pub struct CheckArgs {
    /// The answer: a file, a folder, a zip, or - for stdin. If you give no weights, they are taken
    /// from each table's first row
    #[arg(value_name = "FILE")]
    check: PathBuf,
    /// The output: table, markdown, json, junit, github, gradescope or prairielearn
    #[arg(long, hide_possible_values = true)]
    format: Option<Format>,
    #[command(flatten)]
    checking: Checking,
    #[command(flatten)]
    problem: ProblemArgs,
}

impl From<CheckArgs> for MainArgs {
    fn from(args: CheckArgs) -> Self {
        Self {
            cost: false,
            sorted: false,
            format: args.format,
            check: Some(args.check),
            checking: args.checking,
            problem: args.problem,
        }
    }
}

// The options that `check` and `--check` share. A doc comment here would replace their help.
#[derive(Args)]
pub struct Checking {
    /// How much to reveal [default: the assignment's level, or else full]
    #[arg(long, value_name = "LEVEL", requires = "check")]
    #[arg(help_heading = "Checking")]
    pub feedback: Option<Level>,
    /// The sheets showed the last row, so it earns no marks
    #[arg(long, hide_short_help = true, requires = "check")]
    #[arg(help_heading = "Checking")]
    pub final_row_given: bool,
    /// Take the student from Gradescope's submission_metadata.json
    #[arg(long, value_name = "FILE", requires_all = ["check", "assignment"])]
    #[arg(hide_short_help = true, conflicts_with = "student")]
    #[arg(help_heading = "Checking")]
    pub gradescope_metadata: Option<PathBuf>,
    /// The field of that file from which a student's random weights are drawn
    #[arg(long, value_name = "FIELD", default_value = "email")]
    #[arg(hide_short_help = true, requires = "gradescope_metadata")]
    #[arg(help_heading = "Checking")]
    pub student_field: bundle::StudentField,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Table,
    Handout,
    Markdown,
    Latex,
    Csv,
    Json,
    Junit,
    Github,
    Gradescope,
    Prairielearn,
}
