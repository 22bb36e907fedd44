//! What goes back to the LMS: the grades, the feedback, and how to hand them over.

mod column;
mod feedback;
mod gradebook;

pub use gradebook::Wishes;

use super::{
    names::System,
    roster::{Roster, RosterError},
    student::Grades,
};

/// A file that one system takes.
struct Route {
    system: System,
    name: &'static str,
    /// Where to hand it over.
    how: &'static str,
}

const GRADE_FILES: [Route; 4] = [
    Route {
        system: System::Canvas,
        name: "canvas-upload.csv",
        how: "with Import in Canvas's gradebook",
    },
    Route {
        system: System::Moodle,
        name: "moodle-upload.csv",
        how: "first, under \"Upload grading worksheet\". Once feedback has been uploaded, Moodle skips the rows of an older worksheet, so download it again for any later grades",
    },
    Route {
        system: System::Blackboard,
        name: "blackboard-upload.csv",
        how: "to Blackboard's gradebook",
    },
    Route {
        system: System::Brightspace,
        name: "brightspace-upload.csv",
        how: "with Import in Brightspace's Grades",
    },
];

const FEEDBACK_ZIPS: [Route; 2] = [
    Route {
        system: System::Canvas,
        name: "canvas-feedback.zip",
        how: "with \"Re-Upload Submissions\" on the assignment's page",
    },
    Route {
        system: System::Moodle,
        name: "moodle-feedback.zip",
        how: "after the grades, under \"Upload multiple feedback files in a zip\"",
    },
];

#[derive(Default)]
pub struct Uploads {
    /// Each file's name and content.
    pub files: Vec<(&'static str, Vec<u8>)>,
    /// What to do with them, in order.
    pub steps: Vec<String>,
    pub notes: Vec<String>,
}

/// Every name that a file to upload can have.
pub fn file_names() -> impl Iterator<Item = &'static str> {
    GRADE_FILES
        .iter()
        .chain(&FEEDBACK_ZIPS)
        .map(|route| route.name)
}

impl Uploads {
    fn add(&mut self, route: &Route, content: Vec<u8>) {
        self.files.push((route.name, content));
        self.steps
            .push(format!("Upload {} {}.", route.name, route.how));
    }

    pub fn add_grades(
        &mut self,
        roster: Option<&Roster>,
        grades: &Grades,
        wishes: &Wishes<'_>,
    ) -> Result<(), RosterError> {
        let route = roster.and_then(|roster| {
            GRADE_FILES
                .iter()
                .find(|route| route.system == roster.system)
        });
        if let Some((roster, route)) = roster.zip(route)
            && let Some(text) = gradebook::text(roster, grades, wishes, &mut self.notes)?
        {
            self.add(route, text.into());
        } else {
            self.steps
                .push("Take the scores from grades.csv.".to_owned());
        }
        Ok(())
    }

    /// `system` is the one that the download came from.
    pub fn add_feedback(
        &mut self,
        system: System,
        grades: &Grades,
        write: feedback::Writer<'_>,
    ) -> zip::result::ZipResult<()> {
        let Some(route) = FEEDBACK_ZIPS.iter().find(|route| route.system == system) else {
            self.steps
                .push("Send each student their file from the feedback folder.".to_owned());
            return Ok(());
        };
        let (zip, unreached) = feedback::zip(&grades.students, write)?;
        self.add(route, zip);
        if !unreached.is_empty() {
            self.notes.push(format!(
                "{} has no feedback for {}. Send each of them their file from the feedback folder yourself",
                route.name,
                unreached.join(", ")
            ));
        }
        Ok(())
    }
}
