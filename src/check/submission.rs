//! One report from all the files of a submission.

use super::{
    choose::{Chooser, Found},
    copied_questions,
    marked::MarkedTable,
    points::Points,
    question::Question,
    referral::{Cause, Referral},
    report::Report,
    settle::settle,
    unseen::Unseen,
};
use crate::{
    answer::{self, Setting},
    crash,
    document::{self, Document, Unread, files::File},
    weights::{Arity, Error, Problem},
};

/// What a submission is checked against.
pub enum Task {
    Questions(Vec<Question>),
    /// Each table's first row is its problem.
    OwnProblems {
        arity: Arity,
        final_row_given: bool,
    },
}

impl Task {
    pub fn max_score(&self) -> Option<Points> {
        match self {
            Self::Questions(questions) => Some(questions.iter().map(Question::max_score).sum()),
            Self::OwnProblems { .. } => None,
        }
    }
}

/// Checks a student's file, in any supported format. `name` is only used in messages.
///
/// Without a problem, each table's first row is its problem. The call fails only if the problem
/// has too few or too many weights for a table: a file that cannot be read is a
/// [`Status::Unreadable`](crate::Status::Unreadable) report.
///
/// ```
/// use huffcost::{MistakeKind, Problem, check};
///
/// let answers = "[5 2 1] total = 0\n[5 4] total = 4\n[9] total = 13";
/// let report = check("answers.txt", answers.as_bytes(), Some(&Problem::new([5, 2, 1])?))?;
/// assert_eq!((report.score(), report.max_score()), (Some(3.0), Some(4.0)));
/// let slips: Vec<_> = report.mistakes().map(|slip| (slip.step(), slip.kind())).collect();
/// assert_eq!(slips, [(1, MistakeKind::WrongSum)]);
/// # Ok::<(), huffcost::Error>(())
/// ```
pub fn check(name: &str, content: &[u8], problem: Option<&Problem>) -> Result<Report, Error> {
    let task = match problem {
        Some(problem) => Task::Questions(vec![Question::new(problem.clone())?]),
        None => Task::OwnProblems {
            arity: Arity::BINARY,
            final_row_given: false,
        },
    };
    Ok(check_files(
        name,
        &[File::in_memory(name.to_owned(), content.to_vec())],
        &task,
    ))
}

/// `name` stands for the submission as a whole.
pub fn check_files(name: &str, files: &[File], task: &Task) -> Report {
    let checked = crash::caught(|| match task {
        Task::Questions(questions) => answer_questions(name, files, questions),
        Task::OwnProblems {
            arity,
            final_row_given,
        } => check_all(name, files, *arity, *final_row_given),
    });
    let failed = |said| {
        let reason = format!(
            "{name}: huffcost failed while reading it, which is not the student's fault. For a bug report: {said}."
        );
        Err(Referral::new(Cause::Failure, reason))
    };
    match checked.unwrap_or_else(failed) {
        Ok(tables) => Report::marked(tables),
        Err(referral) => Report::unreadable(referral, task.max_score()),
    }
}

fn read_all(
    name: &str,
    files: &[File],
    problems: &[&Problem],
    arity: Arity,
    mut visit: impl FnMut(&Chooser<'_>),
) -> Result<Unseen, Referral> {
    let Some(setting) = &Setting::new(problems, arity) else {
        let reason = format!(
            "{name}: the questions' weights have no common unit that huffcost can work with, which is not the student's fault."
        );
        return Err(Referral::new(Cause::Failure, reason));
    };
    let mut unseen = Unseen::default();
    // A table has about a row for each weight. With no problem set, it could be of any length.
    let rows = problems.iter().map(|problem| problem.len());
    let rows = rows.reduce(|sum, more| sum + more);
    let read = |mut document: Document| {
        document.remove_struck();
        let data = rows.and_then(|rows| document.remove_data(rows));
        copied_questions::remove_list(&mut document.lines, problems);
        let answers = answer::read(document.lines, setting)?;
        Ok((answers, document.set_aside, document.unseen, data))
    };
    document::read_each(files, &mut |file, document| match document.and_then(read) {
        Ok((answers, set_aside, part, data)) => {
            if let Some(top) = data {
                unseen.note_data(file, &top);
            }
            unseen.part = unseen
                .part
                .take()
                .or(part.map(|part| format!("{file} also holds {part}")));
            visit(&Chooser {
                answers: &answers,
                statements: &copied_questions::statements(&answers.lines, problems),
                set_aside: &set_aside,
                setting,
                file,
            });
        }
        Err(Unread::Empty) if files.len() > 1 => {}
        Err(why) => {
            _ = unseen
                .file
                .get_or_insert_with(|| Referral::unread(file, &why))
        }
    })
    .map_err(|why| Referral::unread(name, &why))?;
    Ok(unseen)
}

fn check_all(
    name: &str,
    files: &[File],
    arity: Arity,
    final_row_given: bool,
) -> Result<Vec<MarkedTable>, Referral> {
    let mut tables = Ok(Vec::new());
    let mut no_table = None;
    let unseen = read_all(name, files, &[], arity, |chooser| {
        match (chooser.own_problems(final_row_given), &mut tables) {
            (Ok(found), _) if found.is_empty() => {
                no_table.get_or_insert_with(|| chooser.no_table());
            }
            (Ok(found), Ok(tables)) => tables.extend(found),
            (Err(referral), Ok(_)) => tables = Err(referral),
            (_, Err(_)) => {}
        }
    })?;
    match tables? {
        tables if tables.is_empty() => Err(unseen.no_table(name, no_table)),
        tables => tables
            .into_iter()
            .map(|table| unseen.allow(table))
            .collect(),
    }
}

fn answer_questions(
    name: &str,
    files: &[File],
    questions: &[Question],
) -> Result<Vec<MarkedTable>, Referral> {
    let arity = questions
        .first()
        .map_or(Arity::BINARY, |question| question.problem.arity);
    let problems = Vec::from_iter(questions.iter().map(|question| &question.problem));
    let mut found: Vec<Vec<Found>> = questions.iter().map(|_| Vec::new()).collect();
    let unseen = read_all(name, files, &problems, arity, |chooser| {
        for (index, (all, question)) in found.iter_mut().zip(questions).enumerate() {
            all.push(chooser.find(index, question));
        }
    })?;
    if found
        .iter()
        .flatten()
        .all(|one| matches!(one, Found::Nothing(_)))
    {
        let likeliest = found.into_iter().flatten().filter_map(|one| match one {
            Found::Nothing(file) => Some((!file.has_work, file.why)),
            _ => None,
        });
        let why = likeliest
            .min_by_key(|(has_no_work, _)| *has_no_work)
            .map(|(_, why)| why);
        return Err(unseen.no_table(name, why));
    }
    let settled = (1..)
        .zip(questions)
        .zip(found)
        .map(|((number, question), found)| {
            settle(number, question, found, name).and_then(|table| unseen.allow(table))
        });
    all_or_referred(settled.collect())
}

/// One question in doubt refers the whole submission, with all that was read of it.
fn all_or_referred(
    settled: Vec<Result<MarkedTable, Referral>>,
) -> Result<Vec<MarkedTable>, Referral> {
    let Some(first) = settled.iter().find_map(|one| one.as_ref().err()).cloned() else {
        return settled.into_iter().collect();
    };
    let reading = |one: Result<MarkedTable, Referral>| match one {
        Ok(table) => Some(table),
        Err(mut referral) => referral.readings.pop().flatten(),
    };
    Err(Referral {
        readings: settled.into_iter().map(reading).collect(),
        ..first
    })
}
