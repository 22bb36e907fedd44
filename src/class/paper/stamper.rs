//! The digests in a sheet's codes, and from those back to a student.
//!
//! They are printed, so the way in which they are made may not change.

use std::collections::HashMap;

use sha2::{Digest, Sha256};

use super::page::{Page, Print};
use crate::{
    class::{Assignment, Roster, SetupError, Student},
    paper::{Sighting, Stamp},
};

pub struct Stamper {
    /// The weights of a made-up student's questions, which change whenever anybody's would.
    exercise: String,
    title: u8,
}

fn digest(text: &str) -> u32 {
    let bytes = Sha256::digest(text);
    u32::from_be_bytes([bytes[0], bytes[1], bytes[2], bytes[3]])
}

impl Stamper {
    pub fn new(assignment: &Assignment) -> Result<Self, SetupError> {
        let mut exercise = String::new();
        for question in assignment.sample_questions()? {
            let weights = question
                .problem
                .weights()
                .map(|weight| format!(" {weight}"));
            exercise += &format!(
                "{}:{};",
                question.problem.arity.get(),
                weights.collect::<String>()
            );
        }
        Ok(Self {
            exercise,
            title: digest(assignment.title()) as u8,
        })
    }

    /// `key` is the id that the sheet is made for, if it is for one student.
    pub fn stamp(&self, key: Option<&str>) -> Stamp {
        let plain = key.map(|key| key.trim_ascii().to_ascii_lowercase());
        Stamp {
            exercise: digest(&self.exercise) as u16,
            title: self.title,
            sheet: plain.map_or(0, |key| digest(&format!("{}\0{key}", self.exercise)).max(1)),
        }
    }

    /// Says of each page what its codes mean in this class.
    pub fn identify(&self, pages: &mut [Page], students: &[Student], roster: Option<&Roster>) {
        let (owners, own) = (self.owners(students, roster), self.stamp(None));
        let stamp = |page: &Page| match page.sighting {
            Sighting::Coded(code, _) => Some(code.stamp),
            _ => None,
        };
        // If no page has today's title, it was changed after printing. Otherwise another title is
        // another assignment, which happens to have the same weights.
        let mut stamps = pages.iter().filter_map(stamp);
        let is_retitled = !stamps.any(|it| (it.exercise, it.title) == (own.exercise, own.title));
        for page in pages {
            page.print = match stamp(page) {
                None => Print::Unknown,
                Some(it) if it.exercise != own.exercise => Print::OtherAssignment,
                Some(it) if it.title != own.title && !is_retitled => Print::OtherAssignment,
                Some(it) if it.sheet == own.sheet => Print::ForEverybody,
                Some(it) => owners.get(&it.sheet).cloned().unwrap_or(Print::ForStranger),
            };
        }
    }

    /// Sheets may have been made for any of a student's ids. One that two students share is nobody's.
    fn owners(&self, students: &[Student], roster: Option<&Roster>) -> HashMap<u32, Print> {
        let mut owners = HashMap::new();
        for (index, student) in students.iter().enumerate() {
            let member = roster
                .zip(student.member)
                .map(|(roster, at)| &roster.members[at]);
            let ids = member.iter().flat_map(|member| &member.ids);
            for key in ids.chain(&student.variant_key).chain([&student.id]) {
                let own = Print::For {
                    student: index,
                    key: key.clone(),
                };
                let known = owners.entry(self.stamp(Some(key)).sheet).or_insert(own);
                if known.student() != Some(index) {
                    *known = Print::ForStranger;
                }
            }
        }
        owners
    }
}
