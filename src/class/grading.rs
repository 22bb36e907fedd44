//! Checks every submission, on all cores, and gives every student one row.

use std::collections::HashMap;

use rayon::prelude::*;

use super::{Assignment, Download, Roster, SetupError, download::Submission};
use crate::{
    check::{self, Mark, MarkedTable, MistakeKind, Points, Question, Report, Task},
    multiset,
};

pub struct Grades {
    /// Sorted by id.
    pub students: Vec<Student>,
    pub max_score: Points,
    pub has_roster: bool,
}

pub struct Student {
    pub id: String,
    pub name: Option<String>,
    /// The file that was marked, or else the first one handed in.
    pub file: Option<String>,
    pub is_late: bool,
    /// Their index in the roster.
    pub member: Option<usize>,
    /// `None` if nothing was handed in.
    pub report: Option<Report>,
    /// For staff alone.
    pub remarks: Vec<String>,
    variant_key: Option<String>,
}

/// Marked rows take most of a report's memory, and only feedback files show them.
#[derive(Clone, Copy, PartialEq)]
pub enum Keep {
    Rows,
    Mistakes,
}

impl Student {
    pub fn status(&self) -> &'static str {
        self.report.as_ref().map_or("missing", |report| report.status().name())
    }

    pub fn score(&self) -> Option<Points> {
        self.report.as_ref()?.points()
    }

    pub fn reason(&self) -> Option<&str> {
        self.report.as_ref()?.reason()
    }

    pub fn tables(&self) -> &[MarkedTable] {
        self.report.as_ref().map_or(&[], |report| &report.tables)
    }
}

/// `on_each` is called once for each submission, from any thread.
pub fn grade(
    download: Download,
    assignment: &Assignment,
    roster: Option<&Roster>,
    keep: Keep,
    on_each: &(dyn Fn() + Sync),
) -> Result<Grades, SetupError> {
    let Download { system, submissions, .. } = download;
    let shared = Task::Questions(assignment.sample_questions()?);
    let max_score = shared.max_score().unwrap_or_default();
    let members = match roster {
        Some(roster) => roster.identify(
            system,
            submissions.iter().map(|submission| (submission.student.as_str(), submission.name.as_deref())),
        ),
        None => vec![None; submissions.len()],
    };
    let is_keyed_apart =
        roster.is_some_and(|roster| roster.members.iter().any(|member| member.variant_key != member.id));
    let grade_one = |(submission, member): (Submission, Option<usize>)| {
        let listed = roster.zip(member).map(|(roster, at)| &roster.members[at]);
        let variant_key = listed
            .map(|member| member.variant_key.clone())
            .or_else(|| (!is_keyed_apart).then(|| submission.student.clone()));
        let (id, name, is_late) = (
            submission.student.clone(),
            listed.and_then(|member| member.name.clone()).or(submission.name.clone()),
            submission.is_late,
        );
        let first_file = submission.files.first().map(|file| file.name.clone());
        let mut report = match &variant_key {
            _ if !assignment.is_random() => check_latest(submission, &shared),
            Some(key) => check_latest(submission, &Task::Questions(assignment.questions(Some(key))?)),
            None => Report::unreadable(
                format!("{id} is not on the roster, so their weights are not known."),
                Some(max_score),
            ),
        };
        for table in report.tables.iter_mut().filter(|_| keep == Keep::Mistakes) {
            table.rows.truncate(usize::from(other_weights(table).is_some()));
            table.rows.shrink_to_fit();
            table.weights = Vec::new();
        }
        on_each();
        let file = report
            .tables
            .iter()
            .find(|table| table.file != id)
            .map(|table| table.file.clone())
            .or(first_file);
        Ok(Student {
            id,
            name,
            file,
            is_late,
            member,
            report: Some(report),
            remarks: Vec::new(),
            variant_key,
        })
    };
    let mut students: Vec<Student> =
        submissions.into_par_iter().zip(members).map(grade_one).collect::<Result<_, SetupError>>()?;
    refuse_mass_failure(&students, assignment)?;
    if let Some(roster) = roster {
        add_missing(&mut students, roster);
    }
    students.sort_by(|left, right| left.id.cmp(&right.id));
    name_variant_owners(&mut students, assignment)?;
    Ok(Grades { students, max_score, has_roster: roster.is_some() })
}

/// Replaced files count only if the latest ones leave a question with no table at all.
fn check_latest(Submission { student, mut files, replaced, .. }: Submission, task: &Task) -> Report {
    let report = check::check_files(&student, &files, task);
    if replaced.is_empty() || report.tables.iter().all(|table| !table.rows.is_empty()) {
        return report;
    }
    files.extend(replaced);
    check::check_files(&student, &files, task)
}

fn refuse_mass_failure(students: &[Student], assignment: &Assignment) -> Result<(), SetupError> {
    let marked = students.iter().filter(|student| student.score().is_some()).count();
    let is_wrong = |student: &&Student| {
        student
            .report
            .iter()
            .flat_map(Report::mistakes)
            .any(|mistake| mistake.kind() == MistakeKind::WrongProblem)
    };
    let wrong = students.iter().filter(is_wrong).count();
    let (fewest, suspects) = match assignment.is_random() {
        true => (
            1,
            "that the seed and the student ids are those that the sheets were made with. A roster and --variant-column can give other ids",
        ),
        false => (3, "that the weights are those that were set"),
    };
    if wrong >= fewest && wrong * 2 > marked {
        Err(SetupError::MostlyWrongProblem { wrong, marked, suspects })
    } else {
        Ok(())
    }
}

fn add_missing(students: &mut Vec<Student>, roster: &Roster) {
    let mut handed_in = vec![false; roster.members.len()];
    for student in students.iter_mut() {
        match student.member {
            Some(at) => handed_in[at] = true,
            None => student.remarks.push(
                "This submission matches nobody on the roster, or the same student as another does."
                    .to_owned(),
            ),
        }
    }
    students.extend(roster.members.iter().enumerate().filter(|&(at, _)| !handed_in[at]).map(
        |(at, member)| Student {
            id: member.id.clone(),
            name: member.name.clone(),
            file: None,
            is_late: false,
            member: Some(at),
            report: None,
            remarks: Vec::new(),
            variant_key: Some(member.variant_key.clone()),
        },
    ));
}

/// The first row, ascending, if it is not the student's own problem.
fn other_weights(table: &MarkedTable) -> Option<Vec<(u128, u128)>> {
    let first = table.rows.first().filter(|row| row.step == Some(0) && row.list.mark == Mark::Wrong)?;
    Some(multiset::sorted(first.list.written.iter().map(|weight| weight.as_fraction())))
}

fn name_variant_owners(students: &mut [Student], assignment: &Assignment) -> Result<(), SetupError> {
    if !assignment.is_random()
        || students.iter().flat_map(Student::tables).all(|table| other_weights(table).is_none())
    {
        return Ok(());
    }
    let mut owners = HashMap::new();
    for student in students.iter().filter(|student| student.variant_key.is_some()) {
        let questions: Vec<Question> = assignment.questions(student.variant_key.as_deref())?;
        for (question, _) in
            questions.iter().zip(&assignment.settings).filter(|(_, setting)| setting.is_random())
        {
            owners.insert(
                multiset::sorted(question.problem.weights().map(|weight| weight.as_fraction())),
                student.id.clone(),
            );
        }
    }
    for student in students {
        let found: Vec<String> = (1..)
            .zip(student.tables())
            .filter_map(|(number, table)| {
                Some(format!(
                    "The table for question {number} starts from the weights that were given to {}.",
                    owners.get(&other_weights(table)?)?
                ))
            })
            .collect();
        student.remarks.extend(found);
    }
    Ok(())
}
