//! `huffcost bundle`: an autograder to upload.

use std::{
    env, fs,
    path::{Path, PathBuf},
};

use clap::{Args, Subcommand, ValueEnum};

use super::{
    choices::{Level, name_of},
    console::Console,
    failure::{Exit, Failure, Outcome},
    output::Output,
    problem::{ProblemArgs, read_assignment},
};
use crate::class::{
    Assignment,
    gradescope::{self, Executable},
};

#[derive(Subcommand)]
pub enum Platform {
    /// A zip for a Gradescope programming assignment
    Gradescope(BundleArgs),
}

#[derive(Args)]
pub struct BundleArgs {
    /// The zip to write
    #[arg(long, value_name = "FILE", default_value = "autograder.zip")]
    out: PathBuf,
    /// The Linux build of huffcost to put in the zip [default: this one]
    #[arg(long, value_name = "FILE")]
    binary: Option<PathBuf>,
    /// How much students are shown [default: the assignment's level, or else hint]
    #[arg(long, value_name = "LEVEL")]
    feedback: Option<Level>,
    /// The sheets showed the last row, so it earns no marks
    #[arg(long)]
    final_row_given: bool,
    /// The field of Gradescope's roster from which each student's random weights are drawn
    #[arg(long, value_name = "FIELD", default_value = "email")]
    student_field: StudentField,
    #[command(flatten)]
    problem: ProblemArgs,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum StudentField {
    Email,
    Sid,
    Id,
    Name,
}

pub fn run(args: &BundleArgs, console: &mut Console<'_>) -> Outcome {
    if args.problem.student.is_some() {
        return Err(Failure::usage(
            "the autograder takes each student's id from Gradescope, so it has no use for --student",
        ));
    }
    let assignment = args.problem.assignment(args.final_row_given, console)?;
    let questions = assignment.sample_questions()?;
    let file = match &args.problem.assignment {
        Some(path) => read_assignment(path, console)?.1,
        None => Assignment::file_for(&questions[0]),
    };
    let flags = [
        Some(format!("--student-field {}", name_of(&args.student_field))),
        args.feedback
            .map(|level| format!("--feedback {}", name_of(&level))),
        args.problem
            .question
            .map(|number| format!("--question {number}")),
        args.final_row_given.then(|| "--final-row-given".to_owned()),
    ];
    let path = args
        .binary
        .clone()
        .map_or_else(env::current_exe, Ok)
        .map_err(Failure::at(Path::new("huffcost")))?;
    let binary = fs::read(&path).map_err(Failure::at(&path))?;
    match gradescope::inspect(&binary) {
        Executable::NotForLinux => return Err(Failure::at(&path)("it is not a Linux executable, which Gradescope needs. Give a Linux build of huffcost with --binary")),
        Executable::OtherProcessor => console.note("the program is not for x86-64, so it will not run on Gradescope's default image"),
        Executable::Dynamic => console.note("the program is linked dynamically. If Gradescope's build of the image fails, give a static one with --binary"),
        Executable::Static => {}
    }
    let zip = gradescope::bundle(
        &binary,
        super::LICENSES,
        &file,
        &flags.into_iter().flatten().collect::<Vec<_>>().join(" "),
    )
    .map_err(Failure::at(&args.out))?;
    let mut output = Output::new(args.problem.files().chain([path.as_path()]));
    output.add(args.out.clone(), zip);
    output.write(args.out.parent().unwrap_or(&args.out))?;
    let points: crate::check::Points = questions.iter().map(|question| question.max_score()).sum();
    console.note(&format!(
        "{} is ready. Set the assignment's autograder points to {points}",
        args.out.display()
    ));
    Ok(Exit::Done)
}
