//! The files of a results folder: the grades, the report, the feedback and the uploads.

use std::{fs, path::Path};

use super::{
    class::{ClassArgs, GRADES_FILE, REPORT_FILE},
    failure::Failure,
    output::Output,
};
use crate::{
    class::{
        Assignment, FileKind, Grades, Roster, Student, System,
        upload::{self, Uploads, Wishes},
    },
    render::{feedback, staff_report, view},
};

pub struct Folder<'a> {
    pub path: &'a Path,
    pub args: &'a ClassArgs,
    /// Where the download came from.
    pub system: System,
    pub roster: Option<&'a Roster>,
    pub assignment: &'a Assignment,
    pub grades: &'a Grades,
}

impl Folder<'_> {
    /// Adds to the `notes` for staff, and returns the steps that hand the results to the LMS.
    pub fn add_files(
        &self,
        output: &mut Output,
        notes: &mut Vec<String>,
    ) -> Result<Vec<String>, Failure> {
        let Uploads {
            files,
            steps,
            notes: on_uploads,
        } = self.uploads()?;
        notes.extend(on_uploads);
        files
            .into_iter()
            .for_each(|(name, content)| output.add(self.path.join(name), content));
        let feedback_folder = self.path.join("feedback");
        for student in &self.grades.students {
            let name = student.name.as_ref().unwrap_or(&student.id);
            if let Some(text) = self.feedback(student, Some(name), FileKind::Text) {
                let name = format!("{}.txt", output.stem(&student.id));
                output.add(feedback_folder.join(name), text);
            }
        }
        let title = self.assignment.title.as_deref().unwrap_or("Grades");
        output.add(
            self.path.join(GRADES_FILE),
            view::grades::gradebook(self.grades).csv(),
        );
        output.add(
            self.path.join(REPORT_FILE),
            staff_report::write(self.grades, title, &steps, notes),
        );
        // What an earlier run left must not be sent out by mistake.
        let earlier = fs::read_dir(feedback_folder)
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path());
        let earlier = earlier.filter(|path| {
            fs::read_to_string(path).is_ok_and(|text| view::feedback::is_ours(&text))
        });
        output.remove_unless_written(
            earlier.chain(upload::file_names().map(|name| self.path.join(name))),
        );
        Ok(steps)
    }

    fn feedback(&self, student: &Student, name: Option<&str>, kind: FileKind) -> Option<Vec<u8>> {
        feedback::file(student, name, self.grades.max_score, self.assignment, kind)
    }

    fn uploads(&self) -> Result<Uploads, Failure> {
        let wishes = Wishes {
            title: self.assignment.title.as_deref(),
            column: self.args.grade_column.as_deref(),
            keeps_grades: self.args.keep_grades,
        };
        let mut uploads = Uploads::default();
        let roster_path = self.args.roster.as_deref().unwrap_or(self.path);
        uploads
            .add_grades(self.roster, self.grades, &wishes)
            .map_err(Failure::at(roster_path))?;
        let write =
            |student: &Student, name: Option<&str>, kind| self.feedback(student, name, kind);
        uploads
            .add_feedback(self.system, self.grades, &write)
            .map_err(Failure::at(self.path))?;
        Ok(uploads)
    }
}
