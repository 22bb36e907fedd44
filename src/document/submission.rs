//! Reads every file of one submission, opening zips, within one set of limits.

use std::{io::Cursor, sync::Arc};

use super::{
    archive::{self, Archive},
    budget::Budget,
    files::{File, Listing},
    format,
    model::Document,
    unread::Unread,
};
use crate::limits;

/// Hands each file's name and document to `visit`, one at a time. It fails when the submission
/// as a whole passes a limit.
pub fn read_each(
    files: &[File],
    visit: &mut dyn FnMut(&str, Result<Document, Unread>),
) -> Result<(), Unread> {
    read_files(files, "", &mut Budget::default(), visit)
}

/// The lines of one file, read by itself. Of a zip, they are those of the last file in it.
#[cfg(feature = "cli")]
pub fn read_lines(file: &File) -> Result<Vec<super::Line>, Unread> {
    let mut lines = Err(Unread::Empty);
    read_each(std::slice::from_ref(file), &mut |_, read| {
        lines = read.map(|document| document.lines)
    })?;
    lines
}

fn read_files(
    files: &[File],
    prefix: &str,
    budget: &mut Budget,
    visit: &mut dyn FnMut(&str, Result<Document, Unread>),
) -> Result<(), Unread> {
    for file in files {
        let name = format!("{prefix}{}", file.name);
        match open(file, budget) {
            Ok(Opened::Zip(listing)) => {
                read_files(&listing.files, &format!("{name}/"), budget, visit)?
            }
            Ok(Opened::Document(document)) => {
                budget.text += document.text_bytes;
                if budget.text > limits::TEXT_BYTES {
                    return Err(Unread::TooMuchText);
                }
                visit(&name, Ok(document));
            }
            // What was read in time depends on the machine, and a grade must not.
            Err(why @ Unread::TooSlow(_)) => return Err(why),
            Err(why) => {
                budget.unpack(if why == Unread::TooLarge {
                    limits::FILE_BYTES as u64
                } else {
                    0
                })?;
                visit(&name, Err(why));
            }
        }
    }
    Ok(())
}

enum Opened {
    Document(Document),
    Zip(Listing),
}

fn open(file: &File, budget: &mut Budget) -> Result<Opened, Unread> {
    let bytes = file.bytes()?;
    budget.unpack(bytes.len() as u64)?;
    if !archive::is_zip(&bytes) {
        return format::read(bytes, budget).map(Opened::Document);
    }
    let bytes: Arc<[u8]> = bytes.into();
    let archive = Archive::open(Cursor::new(bytes.clone()))?;
    if let Some(kind) = archive.packaged() {
        if !archive.repeated.is_empty() {
            return Err(Unread::NamedTwice);
        }
        return format::package(kind?, bytes.to_vec(), budget).map(Opened::Document);
    }
    if file.depth >= 2 {
        return Err(Unread::ZipTooDeep);
    }
    let listing = Listing::of_zip(archive, file.depth)?;
    if listing.files.is_empty() {
        Err(Unread::Empty)
    } else {
        Ok(Opened::Zip(listing))
    }
}

#[cfg(all(test, feature = "documents"))]
mod tests {
    use super::*;

    #[test]
    fn a_submission_that_is_out_of_time_fails_as_a_whole() {
        let files = [("a.txt", "1 2 3"), ("b.pdf", "%PDF-")]
            .map(|(name, text)| File::in_memory(name.into(), text.into()));
        let mut budget = Budget::default();
        budget.time = std::time::Duration::MAX;
        let read = read_files(&files, "", &mut budget, &mut |_, _| {});
        assert!(matches!(read, Err(Unread::TooSlow(_))));
    }
}
