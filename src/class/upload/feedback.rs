//! The zip of feedback that an LMS hands out to the students.

use std::{
    collections::BTreeMap,
    io::{Cursor, Write},
};

use zip::{ZipWriter, result::ZipResult, write::SimpleFileOptions};

use crate::class::{
    names::{FileKind, ReplyTo},
    student::Student,
};

/// Writes a student's feedback, addressed to the given names. `None` if there is nothing to tell,
/// or if a file of that kind cannot hold it.
pub type Writer<'a> = &'a dyn Fn(&Student, Option<&str>, FileKind) -> Option<Vec<u8>>;

/// The zip, and the students who have feedback but cannot be sent it in this way.
pub fn zip(students: &[Student], write: Writer<'_>) -> ZipResult<(Vec<u8>, Vec<String>)> {
    let mut readers: BTreeMap<Option<&ReplyTo>, Vec<(&Student, Vec<u8>)>> = BTreeMap::new();
    for student in students {
        if let Some(text) = write(student, None, FileKind::Text) {
            readers
                .entry(student.reply_to.as_ref())
                .or_default()
                .push((student, text));
        }
    }
    let (mut zip, mut unreached) = (ZipWriter::new(Cursor::new(Vec::new())), Vec::new());
    for (reply_to, readers) in readers {
        // A group gets one file, which must not show one member's own score or comment to the others.
        let (first, first_text) = &readers[0];
        let is_shared = readers.iter().all(|(_, text)| text == first_text);
        let names: Vec<&str> = readers
            .iter()
            .map(|(reader, _)| reader.name.as_deref().unwrap_or(&reader.id))
            .collect();
        let file = reply_to
            .filter(|_| is_shared)
            .and_then(|to| Some((&to.entry, write(first, Some(&names.join("; ")), to.kind)?)));
        match file {
            Some((entry, content)) => {
                zip.start_file(entry, SimpleFileOptions::default())?;
                zip.write_all(&content)?;
            }
            None => unreached.extend(readers.iter().map(|(reader, _)| reader.who())),
        }
    }
    Ok((zip.finish()?.into_inner(), unreached))
}
