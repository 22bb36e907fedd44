//! `huffcost --check FILE`: one submission.

use std::{fs, path::Path};

use super::{
    args::{Format, MainArgs},
    choices::name_of,
    console::Console,
    failure::{Exit, Failure, Outcome},
    output,
    problem::is_stdin,
};
use crate::{
    check::{Cause, Feedback, Referral, Report, Status, Task, check_files},
    class::{Assignment, gradescope},
    document::{
        Unread,
        files::{self, File, Listing},
    },
    render::{github, graders, json, junit, view},
};

pub fn run(args: &MainArgs, console: &mut Console<'_>) -> Outcome {
    let path = args.check.as_deref().unwrap_or(Path::new("-"));
    let format = args.format.unwrap_or(Format::Table);
    if matches!(format, Format::Handout | Format::Latex | Format::Csv) {
        return Err(Failure::usage(
            "that --format is for the step table. With --check it is table, markdown, json, junit, github, gradescope or prairielearn",
        ));
    }
    if is_stdin(path) && args.problem.files().any(is_stdin) {
        return Err(Failure::usage(
            "the submission and the problem cannot both come from stdin",
        ));
    }
    let is_autograder = matches!(format, Format::Gradescope | Format::Prairielearn);
    let assignment = args
        .problem
        .is_given()
        .then(|| {
            args.problem
                .assignment(args.checking.final_row_given, console)
        })
        .transpose()?;
    // An autograder's paths mean nothing to the student.
    let name = match path {
        _ if is_stdin(path) => "stdin".to_owned(),
        _ if is_autograder && !path.is_file() => "The submission".to_owned(),
        _ => path
            .to_string_lossy()
            .replace(std::path::MAIN_SEPARATOR, "/"),
    };
    let files = match list(path, &name, console) {
        Err(failure) if is_autograder => {
            vec![File::refused(name.clone(), Unread::Io(failure.to_string()))]
        }
        files => files?,
    };
    let report = match &assignment {
        Some(assignment) => check_for_student(&name, &files, assignment, args)?,
        None => check_files(
            &name,
            &files,
            &Task::OwnProblems {
                arity: args.problem.arity()?,
                final_row_given: args.checking.final_row_given,
            },
        ),
    };
    let report = report.with_feedback(
        args.checking
            .feedback
            .map(Into::into)
            .or(assignment.map(|assignment| assignment.feedback))
            .unwrap_or(Feedback::Full),
    );
    let page = || view::report::page(&report);
    let text = match format {
        Format::Markdown => page().markdown(),
        Format::Json => json::report(&report),
        Format::Junit => junit::report(&name, &report),
        Format::Gradescope => graders::gradescope(&report),
        Format::Prairielearn => graders::prairielearn(&report),
        Format::Github => {
            output::add_step_summary(&page(), console);
            github::report(
                &report,
                &if path.is_dir() {
                    format!("{}/", name.trim_end_matches('/'))
                } else {
                    String::new()
                },
            )
        }
        Format::Table | Format::Handout | Format::Latex | Format::Csv => {
            page().terminal(console.screen)
        }
    };
    console.print(text)?;
    Ok(match report.status() {
        _ if is_autograder => Exit::Done,
        Status::Correct => Exit::Done,
        Status::Incorrect => Exit::Mistakes,
        Status::Unreadable => Exit::Unreadable,
    })
}

fn list(path: &Path, name: &str, console: &mut Console<'_>) -> Result<Vec<File>, Failure> {
    let name = name.to_owned();
    let streamed = |bytes: Result<Vec<u8>, Unread>| {
        bytes.map_or_else(
            |why| File::refused(name.clone(), why),
            |bytes| File::in_memory(name.clone(), bytes),
        )
    };
    if is_stdin(path) {
        return Ok(vec![streamed(files::read_within(
            &mut *console.stdin,
            crate::limits::FILE_BYTES,
        ))]);
    }
    let kind = fs::symlink_metadata(path).map_err(Failure::at(path))?;
    // In CI the path is the student's own file, so a link is not followed here either. Pipes such
    // as /dev/stdin are links too, and hold nothing of anybody else's.
    if kind.is_symlink() && (path.is_file() || !path.exists()) {
        return Ok(vec![File::refused(name, Unread::NotAFile)]);
    }
    if path.is_dir() {
        return Ok(Listing::of_folder(path).map_or_else(
            |why| vec![File::refused(name, why)],
            |listing| listing.files,
        ));
    }
    Ok(vec![File::on_disk(name, path.to_owned())])
}

/// A group may have solved any one member's variant, so each of their ids is tried.
fn check_for_student(
    name: &str,
    files: &[File],
    assignment: &Assignment,
    args: &MainArgs,
) -> Result<Report, Failure> {
    let check = |student: Option<&str>| {
        Ok(check_files(
            name,
            files,
            &Task::Questions(assignment.questions(student)?),
        ))
    };
    let Some(path) = args
        .checking
        .gradescope_metadata
        .as_ref()
        .filter(|_| assignment.is_random())
    else {
        return check(args.problem.student.as_deref());
    };
    let field = name_of(&args.checking.student_field);
    let max_score = Task::Questions(assignment.sample_questions()?).max_score();
    let unknown = |why: String| {
        let reason = format!(
            "The submission's metadata {why}, so the student's weights are not known. This is for the course staff to mend."
        );
        Ok(Report::unreadable(
            Referral::new(Cause::UnknownWeights, reason),
            max_score,
        ))
    };
    let metadata = match fs::read(path) {
        Ok(metadata) => metadata,
        Err(error) => return unknown(format!("could not be opened ({error})")),
    };
    // Sheets may have been made from another column of the roster than the one named.
    let ids: Vec<String> = [&field, "email", "sid"]
        .iter()
        .flat_map(|field| gradescope::students(&metadata, field))
        .collect();
    if !gradescope::students(&metadata, &field).is_empty() {
        return Ok(assignment
            .check(
                name,
                files,
                &ids.iter().map(String::as_str).collect::<Vec<_>>(),
            )?
            .0);
    }
    unknown(format!("gives no {field}"))
}
