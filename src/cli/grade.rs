//! `huffcost grade`: a whole class.

use clap::{Args, ValueEnum};

use super::{
    class::ClassArgs,
    console::Console,
    failure::{Exit, Outcome},
    output,
    results::Results,
};
use crate::{
    class::{Keep, Ruling},
    render::{github, json, junit, view},
};

#[derive(Args)]
pub struct GradeArgs {
    /// Exit with 1 unless everyone is correct
    #[arg(long)]
    strict: bool,
    /// The output
    #[arg(long, default_value = "table")]
    format: Format,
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
    let keep = if args.class.out.is_some() {
        Keep::Rows
    } else {
        Keep::Mistakes
    };
    let Results {
        mut grades,
        assignment,
        ..
    } = Results::new(&args.class, keep, console)?;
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
    let text = match args.format {
        Format::Table => view::grades::page(&grades).terminal(console.screen),
        Format::Csv => view::grades::gradebook(&grades).csv(),
        Format::Json => json::grades(&grades),
        Format::Junit => junit::grades(&grades),
        Format::Github => {
            output::add_step_summary(&view::grades::page(&grades), console);
            github::grades(&grades)
        }
    };
    console.print(text)?;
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
