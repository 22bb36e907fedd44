//! `huffcost grade`: a whole class.

use std::path::Path;

use clap::{Args, ValueEnum};

use super::{
    class::ClassArgs,
    console::Console,
    failure::{Exit, Failure, Outcome},
    output, remembered,
    results::Results,
};
use crate::{
    class::{Grades, Keep, Ruling},
    render::{github, json, junit, view},
};

#[derive(Args)]
pub struct GradeArgs {
    /// Exit with 1 unless every student has full points or is excused
    #[arg(long)]
    strict: bool,
    /// The output [default: table]. With --out and no --format, a terminal shows only a summary
    #[arg(long)]
    format: Option<Format>,
    #[command(flatten)]
    pub class: ClassArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Table,
    Csv,
    Json,
    Junit,
    Github,
}

pub fn run(args: &GradeArgs, console: &mut Console<'_>) -> Outcome {
    let class = remembered::complete(args.class.clone())?;
    let keep = if class.out.is_some() {
        Keep::Rows
    } else {
        Keep::Mistakes
    };
    let Results {
        mut grades,
        assignment,
        steps,
        args: class,
        ..
    } = Results::new(class, keep, console)?;
    // A CI log may be open to students, so it reveals no more than their own feedback.
    for report in grades
        .students
        .iter_mut()
        .flat_map(|student| [&mut student.marked, &mut student.decision.report])
    {
        *report = report
            .take()
            .map(|report| report.with_feedback(assignment.feedback));
    }
    let is_brief = args.format.is_none() && console.stdout_is_terminal;
    match class.out.as_deref().map(Path::to_string_lossy) {
        Some(folder) if is_brief => console.show(view::grades::brief(&grades, &folder, &steps))?,
        folder => {
            print_rows(&grades, args.format.unwrap_or(Format::Table), console)?;
            if let Some(folder) = folder {
                view::grades::next_steps(&grades, &folder, &steps)
                    .iter()
                    .for_each(|step| console.note(step));
            }
        }
    }
    let all_correct = grades.students.iter().all(|student| {
        student.score() == Some(grades.max_score)
            || student.decision.ruling == Some(Ruling::Excused)
    });
    Ok(if args.strict && !all_correct {
        Exit::Mistakes
    } else {
        Exit::Done
    })
}

fn print_rows(grades: &Grades, format: Format, console: &mut Console<'_>) -> Result<(), Failure> {
    let text = match format {
        Format::Table => view::grades::page(grades).terminal(console.screen),
        Format::Csv => view::grades::gradebook(grades).csv(),
        Format::Json => json::grades(grades),
        Format::Junit => junit::grades(grades),
        Format::Github => {
            output::add_step_summary(&view::grades::page(grades), console);
            github::grades(grades)
        }
    };
    console.print(text)
}
