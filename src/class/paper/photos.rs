//! Photos and scans of our sheets inside a download. The download says whose they are.

use std::io::Cursor;

use super::{
    page::{Holder, Page, Print},
    stack,
    stamper::Stamper,
};
use crate::{
    check::Cause,
    class::{Assignment, Grades, Roster, SetupError},
    document::{
        self, Unread,
        archive::{self, Archive},
        files::{File, Listing},
    },
    paper::Sighting,
};

/// No more of one student's pictures than this are searched for codes.
const MOST_PICTURES: usize = 40;

/// The files, the files in their zips, and the pictures in their documents.
pub fn unpacked(files: &[File]) -> Vec<File> {
    let inside = |file: &File| {
        let bytes = file.bytes().ok().filter(|bytes| archive::is_zip(bytes))?;
        let archive = Archive::open(Cursor::new(bytes)).ok()?;
        let is_document = archive.packaged().is_some();
        let mut parts = Listing::of_zip(archive, file.depth).ok()?.files;
        parts.retain(|it| {
            !is_document || it.name.contains("media/") || it.name.starts_with("Pictures/")
        });
        parts
            .iter_mut()
            .for_each(|part| part.name = format!("{}/{}", file.name, part.name));
        Some(
            is_document
                .then(|| file.clone())
                .into_iter()
                .chain(parts)
                .collect(),
        )
    };
    files
        .iter()
        .flat_map(|file| inside(file).unwrap_or_else(|| vec![file.clone()]))
        .collect()
}

/// The pictures of those who need a person because of one, each with its student's index. A PDF
/// counts only if the reader got through it within its limits, and found no text.
pub fn pictures(grades: &Grades) -> Vec<(usize, File)> {
    let is_picture = |file: &File| {
        let read = document::read_lines(file);
        matches!(read, Err(Unread::Picture | Unread::Scan))
    };
    let students = grades.students.iter().enumerate();
    let waiting =
        students.filter(|(_, it)| it.referral().is_some_and(|it| it.cause == Cause::Picture));
    let own = waiting.flat_map(|(index, student)| {
        let files = unpacked(&student.files).into_iter().take(MOST_PICTURES);
        files.filter(is_picture).map(move |file| (index, file))
    });
    own.collect()
}

/// Gives each student the pages of their pictures, and remarks on what the codes say.
pub fn attach(
    grades: &mut Grades,
    pages: impl Iterator<Item = (usize, Vec<Page>)>,
    assignment: &Assignment,
    roster: Option<&Roster>,
) -> Result<(), SetupError> {
    for (student, pages) in pages {
        let inked = pages
            .into_iter()
            .filter(|page| page.sighting != Sighting::Blank);
        let holder = Holder::Student(student);
        grades
            .pages
            .extend(inked.map(|page| Page { holder, ..page }));
    }
    if grades.pages.is_empty() {
        return Ok(());
    }
    Stamper::new(assignment)?.identify(&mut grades.pages, &grades.students, roster);
    for index in 0..grades.students.len() {
        let held = grades.pages_of(Holder::Student(index));
        let pages: Vec<&Page> = held.iter().map(|&at| &grades.pages[at]).collect();
        let mut remarks = stack::of_other_owners(&pages, index, grades);
        let student = &mut grades.students[index];
        // The sheet may have been made for another of their ids.
        let own_key = pages.iter().find_map(|page| match &page.print {
            Print::For { student, key } if *student == index => Some(key.clone()),
            _ => None,
        });
        student.variant_key = own_key.or(student.variant_key.take());
        remarks.extend(stack::of_the_count(
            &pages,
            student.variant_key.as_deref(),
            assignment,
        ));
        student.remarks.extend(remarks);
    }
    Ok(())
}
