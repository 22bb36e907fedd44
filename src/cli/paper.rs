//! Sorting pages for `grade` and `review`: a scanned stack, or the photos in a download.

use std::{fs, path::Path};

use rayon::prelude::*;

use super::{class::ClassArgs, console::Console, failure::Failure, progress};
use crate::{
    class::{
        Assignment, Grades, Roster,
        paper::{self, Measured, Memory, Page, photos, stack},
    },
    paper::Sighting,
};

/// In the results folder.
pub const MEMORY_FILE: &str = "sorted-pages.json";

/// Finds pages, and remembers them for the next run.
pub struct Sorter {
    pub memory: Memory,
}

impl Sorter {
    /// If the memory cannot be read, the pages are only sorted again.
    pub fn new(args: &ClassArgs) -> Self {
        let stored = args
            .out
            .as_ref()
            .and_then(|it| fs::read(it.join(MEMORY_FILE)).ok());
        Self {
            memory: Memory::parse(&stored.unwrap_or_default()),
        }
    }

    fn sort(&mut self, files: Vec<Measured>, console: &mut Console<'_>) -> Vec<Vec<Page>> {
        let count = files.iter().map(|file| file.unseen).sum();
        let (pages, memory) = progress::during(count, console, |tick| paper::sort(files, tick));
        self.memory = memory;
        pages
    }

    /// The class that handed in the stack.
    pub fn stack(
        &mut self,
        args: &ClassArgs,
        assignment: &Assignment,
        roster: &Roster,
        console: &mut Console<'_>,
    ) -> Result<Grades, Failure> {
        // One at a time, since each may be very large.
        let measured = args.scans(console)?.into_iter().map(|file| {
            let name = file.name.clone();
            paper::measure(file, &self.memory).map_err(Failure::at(Path::new(&name)))
        });
        let measured = measured.collect::<Result<_, _>>()?;
        let pages: Vec<Page> = self.sort(measured, console).into_iter().flatten().collect();
        let blank = pages
            .iter()
            .filter(|it| it.sighting == Sighting::Blank)
            .count();
        let count = pages.len();
        console.note(&format!(
            "the stack is sorted. Pages: {count}. Left out as empty: {blank}"
        ));
        Ok(stack::grades(pages, assignment, roster)?)
    }

    /// Looks for our sheets in the students' pictures. One that is past a limit is left as it is.
    pub fn photos(
        &mut self,
        grades: &mut Grades,
        assignment: &Assignment,
        roster: Option<&Roster>,
        console: &mut Console<'_>,
    ) -> Result<(), Failure> {
        let pictures = photos::pictures(grades).into_par_iter();
        let measured = pictures.filter_map(|(student, file)| {
            Some((student, paper::measure(file, &self.memory).ok()?))
        });
        let (students, files): (Vec<usize>, Vec<Measured>) = measured.unzip();
        let pages = students.into_iter().zip(self.sort(files, console));
        Ok(photos::attach(grades, pages, assignment, roster)?)
    }
}
