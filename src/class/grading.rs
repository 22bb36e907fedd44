//! Checks every submission, on all cores, and gives every student one row.

use rayon::prelude::*;

use super::{
    assignment::{Assignment, SetupError},
    copies,
    download::Submission,
    identity::{self, Authors, NamedAs},
    names::System,
    roster::{Member, Roster},
    student::{Grades, Student},
};
use crate::check::{self, Cause, Referral, Report, Task};

pub const BLANK_SHEET: &str = "The sheet is wholly blank, and scores 0. Some PDF viewers lose what is typed into a form, so the student may not know.";
const ONE_OF_A_GROUP: &str = "The entry is named for a group. Canvas gives one member's id with a group's work, so only that member is graded here.";

/// Marked rows take most of a report's memory, and only feedback and `review` show them.
#[derive(Clone, Copy, PartialEq)]
pub enum Keep {
    Rows,
    Mistakes,
}

struct Grader<'a> {
    assignment: &'a Assignment,
    roster: Option<&'a Roster>,
    /// Everybody's questions, if they are not random.
    shared: Task,
    keep: Keep,
}

/// `on_each` is called once for each submission, from any thread.
pub fn grade(
    submissions: Vec<Submission>,
    assignment: &Assignment,
    roster: Option<&Roster>,
    keep: Keep,
    on_each: &(dyn Fn() + Sync),
) -> Result<Grades, SetupError> {
    let grader = Grader {
        assignment,
        roster,
        shared: Task::Questions(assignment.sample_questions()?),
        keep,
    };
    let authors = match roster {
        Some(roster) => identity::identify(roster, &submissions)?,
        None => vec![Authors::default(); submissions.len()],
    };
    let each = submissions
        .into_par_iter()
        .zip(authors)
        .map(|(submission, authors)| {
            on_each();
            grader.students(submission, &authors)
        });
    let mut students: Vec<Student> = each
        .collect::<Result<Vec<_>, _>>()?
        .into_iter()
        .flatten()
        .collect();
    refuse_mass_failure(&students, assignment)?;
    if let Some(roster) = roster {
        add_missing(&mut students, roster);
    }
    students.sort_by(|left, right| left.id.cmp(&right.id));
    copies::note(&mut students, assignment)?;
    let members = roster.iter().flat_map(|roster| &roster.members);
    Ok(Grades {
        students,
        non_students: members
            .filter(|member| member.is_test_student)
            .map(|member| member.id.clone())
            .collect(),
        max_score: grader.shared.max_score().unwrap_or_default(),
        has_roster: roster.is_some(),
        pages: Vec::new(),
        is_stack: false,
    })
}

impl Grader<'_> {
    /// One row for each of its authors, or one for a stranger.
    fn students(
        &self,
        submission: Submission,
        authors: &Authors,
    ) -> Result<Vec<Student>, SetupError> {
        let Authors { members, named_as } = authors;
        let listed: Vec<&Member> = self
            .roster
            .iter()
            .flat_map(|roster| members.iter().map(|&at| &roster.members[at]))
            .collect();
        let (mut report, variant_key, mut remarks) = self.check(&submission, &listed)?;
        for files in submission.earlier.iter().filter(|_| variant_key.is_some()) {
            let task = Task::Questions(self.assignment.questions(variant_key.as_deref())?);
            let earlier = check::check_files(&submission.student, files, &task).points();
            if let Some(score) =
                earlier.filter(|&score| report.points().is_none_or(|latest| score > latest))
            {
                remarks.push(format!(
                    "The latest attempt counts, but an earlier one scored {score}."
                ));
                break;
            }
        }
        if is_blank_sheet(&report) {
            remarks.push(BLANK_SHEET.to_owned());
        }
        if *named_as == NamedAs::GroupWithOneMember {
            remarks.push(ONE_OF_A_GROUP.to_owned());
        }
        for table in report
            .tables
            .iter_mut()
            .filter(|_| self.keep == Keep::Mistakes && !self.assignment.is_random())
        {
            (table.rows, table.weights) = (Vec::new(), Vec::new());
        }
        let marked = report
            .tables
            .iter()
            .map(|table| &table.file)
            .find(|file| **file != submission.student);
        let file = marked
            .or(submission.files.first().map(|file| &file.name))
            .cloned();
        let student = |member: Option<(usize, &Member)>| {
            // A file's name or a group's number is not who the student is.
            let is_own_id = submission.system != System::Plain && *named_as != NamedAs::Group;
            Student {
                id: member
                    .filter(|_| !is_own_id)
                    .map_or(&submission.student, |(_, member)| &member.id)
                    .clone(),
                name: member
                    .and_then(|(_, member)| member.name.clone())
                    .or(submission.name.clone())
                    .filter(|_| *named_as != NamedAs::Anonymous),
                file: file.clone(),
                files: submission.files.clone(),
                reply_to: submission.reply_to.clone(),
                came_late: submission.is_late || member.is_some_and(|(_, member)| member.is_late),
                member: member.map(|(at, _)| at),
                remarks: remarks.clone(),
                variant_key: variant_key.clone(),
                ..Student::default()
            }
        };
        let of_members = members.iter().copied().zip(listed.iter().copied());
        let mut students = match members[..] {
            [] => vec![student(None)],
            _ => of_members.map(Some).map(student).collect(),
        };
        students[1..]
            .iter_mut()
            .for_each(|student| student.marked = Some(report.clone()));
        students[0].marked = Some(report);
        Ok(students)
    }

    /// The report, the id whose variant it is against, and remarks on that.
    fn check(
        &self,
        submission: &Submission,
        listed: &[&Member],
    ) -> Result<(Report, Option<String>, Vec<String>), SetupError> {
        let Submission { student, files, .. } = submission;
        if !self.assignment.is_random() {
            return Ok((
                check::check_files(student, files, &self.shared),
                Some(student.clone()),
                Vec::new(),
            ));
        }
        if self.roster.is_some() && listed.is_empty() {
            let reason = format!(
                "{student} matches nobody on the roster, so it is not known whose weights it should have. Rename it with the student's id."
            );
            return Ok((
                Report::unreadable(
                    Referral::new(Cause::UnknownWeights, reason),
                    self.shared.max_score(),
                ),
                None,
                Vec::new(),
            ));
        }
        let keys = listed
            .iter()
            .map(|member| &member.variant_key)
            .chain(listed.iter().flat_map(|member| &member.ids));
        let keys: Vec<&str> = keys
            .chain([student])
            .chain(&submission.other_ids)
            .map(String::as_str)
            .collect();
        let (report, key) = self.assignment.check(student, files, &keys)?;
        let is_usual = key == keys[0] || listed.iter().any(|member| member.variant_key == key);
        let remark = (!is_usual).then(|| {
            format!(
                "The table uses the weights drawn for the id {key}, not those for {}, and is marked against them.",
                keys[0]
            )
        });
        Ok((report, Some(key.to_owned()), remark.into_iter().collect()))
    }
}

fn is_blank_sheet(report: &Report) -> bool {
    let is_filled = report.tables.iter().any(|table| table.is_filled());
    report.points().is_some() && !is_filled && !report.solves_another_problem()
}

fn refuse_mass_failure(students: &[Student], assignment: &Assignment) -> Result<(), SetupError> {
    let marked = students
        .iter()
        .filter(|student| student.score().is_some())
        .count();
    let wrong = students
        .iter()
        .filter(|student| student.report().is_some_and(Report::solves_another_problem))
        .count();
    let (fewest, suspects) = match assignment.is_random() {
        true => (
            1,
            "that the seed and the student ids are those that the sheets were made with. If the sheets were made from a roster, give that --roster and the same --variant-column",
        ),
        false => (3, "that the weights are those that were set"),
    };
    if wrong >= fewest && wrong * 2 > marked {
        Err(SetupError::MostlyWrongProblem {
            wrong,
            marked,
            suspects,
        })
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
    let missing = roster
        .members
        .iter()
        .enumerate()
        .filter(|&(at, member)| !handed_in[at] && !member.is_test_student);
    let mut missing: Vec<Student> = missing
        .map(|(at, member)| Student {
            id: member.id.clone(),
            name: member.name.clone(),
            member: Some(at),
            variant_key: Some(member.variant_key.clone()),
            ..Student::default()
        })
        .collect();
    // A decision goes by the id, so a stranger may not have a member's.
    let taken: std::collections::HashSet<String> = students
        .iter()
        .chain(&missing)
        .filter(|student| student.member.is_some())
        .map(|student| student.id.clone())
        .collect();
    for stranger in students
        .iter_mut()
        .filter(|student| student.member.is_none() && taken.contains(&student.id))
    {
        stranger.id.push_str(" (unmatched)");
    }
    students.append(&mut missing);
}
