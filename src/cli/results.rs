//! A graded class, and the files that follow from it and from a person's decisions.

use std::{
    collections::BTreeMap,
    fs,
    io::{Cursor, ErrorKind, Write},
    path::Path,
};

use zip::{ZipWriter, result::ZipResult, write::SimpleFileOptions};

use super::{
    class::{ClassArgs, GRADES_FILE, REPORT_FILE},
    console::Console,
    failure::Failure,
    output::Output,
    problem::read_roster,
    progress,
};
use crate::{
    class::{
        self, Assignment, Decision, Decisions, Grades, Keep, Roster, Student, System,
        upload::{self, Wishes},
    },
    document::encoding,
    render::{Screen, csv, staff_report, view},
};

const FEEDBACK_ZIPS: [(System, &str); 2] = [
    (System::Canvas, "canvas-feedback.zip"),
    (System::Moodle, "moodle-feedback.zip"),
];

pub struct Results<'a> {
    args: &'a ClassArgs,
    system: System,
    roster: Option<Roster>,
    pub assignment: Assignment,
    pub grades: Grades,
}

impl<'a> Results<'a> {
    /// Grades the class, and writes what the arguments ask for.
    pub fn new(
        args: &'a ClassArgs,
        keep: Keep,
        console: &mut Console<'_>,
    ) -> Result<Self, Failure> {
        if args.problem.student.is_some() {
            return Err(Failure::usage(
                "each student's id is taken from the download or the roster, so there is no use for --student",
            ));
        }
        let mut assignment = args.problem.assignment(args.final_row_given, console)?;
        assignment.feedback = args.feedback.map_or(assignment.feedback, Into::into);
        let roster = args
            .roster
            .as_deref()
            .map(|path| read_roster(path, args.variant_column.as_deref(), console))
            .transpose()?;
        let class::Download {
            system,
            submissions,
            ..
        } = args.download(console)?;
        let grades = progress::during(submissions.len(), console, |tick| {
            class::grade(submissions, &assignment, roster.as_ref(), keep, tick)
        })?;
        for student in grades
            .students
            .iter()
            .filter(|student| grades.has_roster && student.member.is_none())
        {
            console.note(&format!("{} matches nobody on the roster", student.who()));
        }
        let mut results = Self {
            args,
            system,
            roster,
            assignment,
            grades,
        };
        results
            .publish(None)?
            .iter()
            .for_each(|note| console.note(note));
        Ok(results)
    }

    /// Reads the decisions afresh, adds a new one, and writes every file again. Returns notes for staff.
    pub fn publish(&mut self, new: Option<(usize, &Decision)>) -> Result<Vec<String>, Failure> {
        let Some(path) = self.args.decisions_file() else {
            return Ok(Vec::new());
        };
        let bytes = fs::read(&path)
            .or_else(|error| {
                if error.kind() == ErrorKind::NotFound {
                    Ok(Vec::new())
                } else {
                    Err(error)
                }
            })
            .map_err(Failure::at(&path))?;
        let text = encoding::decode(&bytes)
            .ok_or("it is not a text file. Save it as CSV")
            .map_err(Failure::at(&path))?;
        let mut decisions = Decisions::parse(&text).map_err(Failure::at(&path))?;
        if let Some((student, decision)) = new {
            decisions
                .record(&self.grades, student, decision)
                .map_err(Failure::at(&path))?;
        }
        decisions
            .apply(&mut self.grades, &self.assignment)
            .map_err(Failure::at(&path))?;
        let mut output = Output::new(self.args.inputs());
        // It goes first, since everything else can be made again from it.
        if decisions.is_changed {
            output.add(
                path.canonicalize().unwrap_or(path.clone()),
                decisions.text(),
            );
        }
        let notes = self
            .args
            .out
            .as_deref()
            .map_or(Ok(Vec::new()), |folder| self.add_files(folder, &mut output))?;
        output.write(self.args.out.as_deref().or(path.parent()).unwrap_or(&path))?;
        Ok(notes)
    }

    fn add_files(&self, folder: &Path, output: &mut Output) -> Result<Vec<String>, Failure> {
        let (grades, title) = (&self.grades, self.assignment.title.as_deref());
        let (mut notes, mut written) = (Vec::new(), Vec::new());
        if let Some((roster, path)) = self.roster.as_ref().zip(self.args.roster.as_deref()) {
            let wishes = Wishes {
                title,
                column: self.args.grade_column.as_deref(),
                keeps_grades: self.args.keep_grades,
            };
            let upload = upload::prepare(roster, grades, &wishes).map_err(Failure::at(path))?;
            notes = upload.notes;
            let delimiter = if matches!(roster.system, System::Canvas | System::Moodle) {
                roster.delimiter
            } else {
                b','
            };
            for (name, rows) in upload.file.into_iter() {
                output.add(folder.join(name), csv::write(&rows, delimiter));
                written.push(name);
            }
        }
        let feedback = |student: &Student, name: Option<&str>| {
            Some(
                view::feedback::page(student, name, grades.max_score, &self.assignment)?
                    .terminal(Screen::FILE),
            )
        };
        for student in &grades.students {
            if let Some(text) =
                feedback(student, Some(student.name.as_ref().unwrap_or(&student.id)))
            {
                let name = format!("{}.txt", output.stem(&student.id));
                output.add(folder.join("feedback").join(name), text);
            }
        }
        if let Some((_, name)) = FEEDBACK_ZIPS
            .into_iter()
            .find(|(system, _)| *system == self.system)
        {
            let (zip, unreached) = feedback_zip(&grades.students, feedback)
                .map_err(Failure::at(&folder.join(name)))?;
            output.add(folder.join(name), zip);
            written.push(name);
            notes.extend((!unreached.is_empty()).then(|| {
                format!(
                    "{name} cannot reach {}. Send their files from the feedback folder yourself",
                    unreached.join(", ")
                )
            }));
        }
        output.add(
            folder.join(GRADES_FILE),
            view::grades::gradebook(grades).csv(),
        );
        output.add(
            folder.join(REPORT_FILE),
            staff_report::write(grades, title.unwrap_or("Grades"), &written, &notes),
        );
        // What an earlier run left must not be sent out by mistake.
        let earlier = fs::read_dir(folder.join("feedback"))
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path());
        let earlier = earlier.filter(|path| {
            fs::read_to_string(path).is_ok_and(|text| view::feedback::is_ours(&text))
        });
        output.remove_unless_written(
            earlier.chain(
                upload::FILE_NAMES
                    .iter()
                    .chain(&FEEDBACK_ZIPS)
                    .map(|(_, name)| folder.join(name)),
            ),
        );
        written.extend([GRADES_FILE, REPORT_FILE]);
        notes.push(format!(
            "{} and feedback are in {}",
            written.join(", "),
            folder.display()
        ));
        Ok(notes)
    }
}

/// The zip for the LMS to hand out, and the students whom it cannot reach.
fn feedback_zip(
    students: &[Student],
    feedback: impl Fn(&Student, Option<&str>) -> Option<String>,
) -> ZipResult<(Vec<u8>, Vec<String>)> {
    let mut readers: BTreeMap<Option<&str>, Vec<&Student>> = BTreeMap::new();
    for student in students
        .iter()
        .filter(|student| feedback(student, None).is_some())
    {
        readers
            .entry(student.reply_to.as_deref())
            .or_default()
            .push(student);
    }
    let (mut zip, mut unreached) = (ZipWriter::new(Cursor::new(Vec::new())), Vec::new());
    for (entry, readers) in readers {
        // A group gets one file, which must not show one member's own score or comment to the others.
        let is_shared = readers
            .iter()
            .all(|reader| feedback(reader, None) == feedback(readers[0], None));
        let names: Vec<&str> = readers
            .iter()
            .map(|reader| reader.name.as_deref().unwrap_or(&reader.id))
            .collect();
        match entry.filter(|_| is_shared) {
            Some(entry) => {
                zip.start_file(entry, SimpleFileOptions::default())?;
                zip.write_all(
                    feedback(readers[0], Some(&names.join("; ")))
                        .unwrap_or_default()
                        .as_bytes(),
                )?;
            }
            None => unreached.extend(readers.iter().map(|reader| reader.who())),
        }
    }
    Ok((zip.finish()?.into_inner(), unreached))
}
