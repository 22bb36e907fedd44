//! Tells a file's format from its content, never from its name, and reads it.

use super::{
    archive::Packaged, budget::Budget, encoding, html, model::Document, notebook, rtf, text,
    unread::Unread,
};
use crate::limits;

const COMPOUND: &[u8] = b"\xD0\xCF\x11\xE0";
const PICTURES: [&[u8]; 6] = [
    b"\x89PNG",
    b"\xFF\xD8\xFF",
    b"GIF8",
    b"II*\0",
    b"MM\0*",
    b"RIFF",
];
const ARCHIVES: [&[u8]; 4] = [b"\x1F\x8B", b"Rar!\x1A", b"7z\xBC\xAF", b"\xFD7zXZ"];

/// Reads any file that is not a zip.
pub fn read(mut bytes: Vec<u8>, budget: &mut Budget) -> Result<Document, Unread> {
    let starts = |marks: &[&[u8]]| marks.iter().any(|mark| bytes.starts_with(mark));
    if starts(&[COMPOUND]) {
        return heavy::compound(bytes, budget);
    }
    if starts(&PICTURES)
        || bytes.get(4..8) == Some(b"ftyp")
        || bytes.starts_with(b"BM") && bytes.get(6..10) == Some(&[0; 4])
    {
        return Err(Unread::Picture);
    }
    // A repository may carry the checker itself. A program hides no answer.
    if bytes.starts_with(b"\x7FELF") {
        return Ok(Document::default());
    }
    let is_tar = bytes.get(257..262) == Some(b"ustar");
    if starts(&ARCHIVES) || is_tar {
        return Err(Unread::Unsupported("an archive other than a zip"));
    }
    if let Some(start) = pdf_start(&bytes) {
        bytes.drain(..start);
        return heavy::pdf(bytes, budget);
    }
    if bytes.trim_ascii_start().starts_with(b"{\\rtf") {
        return rtf::read(&bytes);
    }
    let text = encoding::decode(&bytes).ok_or(Unread::Unsupported("a binary file"))?;
    let start = text.trim_start();
    if start.is_empty() {
        Err(Unread::Empty)
    } else if start.starts_with("{\\rtf") {
        rtf::read(start.as_bytes())
    } else if start.starts_with('{') && text.contains("\"cells\"") {
        notebook::read(&text)
    } else if html::is_page(&text) {
        html::read(&text)
    } else if start.starts_with("<?xml") || start.starts_with("<svg") {
        Err(if text.contains("<svg") {
            Unread::Picture
        } else {
            Unread::Unsupported("an XML file")
        })
    } else if text.len() > limits::TEXT_BYTES {
        Err(Unread::TooMuchText)
    } else {
        text::read(&text)
    }
}

/// Viewers allow other bytes before a PDF's header. Text that only mentions one has no objects.
pub fn pdf_start(bytes: &[u8]) -> Option<usize> {
    const LATEST_HEADER: usize = 1024;
    let mut starts = 0..bytes.len().min(LATEST_HEADER);
    let start = starts.find(|&at| bytes[at..].starts_with(b"%PDF-"))?;
    (start == 0 || bytes.windows(6).any(|mark| mark == b"endobj")).then_some(start)
}

/// Whether a PDF goes on to its last line.
pub fn has_pdf_end(bytes: &[u8]) -> bool {
    let end = &bytes[bytes.len().saturating_sub(4096)..];
    end.windows(5).any(|window| window == b"%%EOF")
}

pub use heavy::package;

#[cfg(feature = "documents")]
mod heavy {
    use super::{Budget, Document, Packaged, Unread};
    use crate::document::{docx, odf, package::Package, pdf, watchdog::watch, xls, xlsx};

    pub fn pdf(bytes: Vec<u8>, budget: &mut Budget) -> Result<Document, Unread> {
        watch("PDF", budget, move |deadline| pdf::read(bytes, deadline))
    }

    pub fn compound(bytes: Vec<u8>, budget: &mut Budget) -> Result<Document, Unread> {
        watch("Office file", budget, move |_| xls::read(&bytes))
    }

    pub fn package(
        kind: Packaged,
        bytes: Vec<u8>,
        budget: &mut Budget,
    ) -> Result<Document, Unread> {
        let package = Package::open(bytes, budget)?;
        watch("document", budget, move |_| match kind {
            Packaged::Office => match package.main_part()? {
                (part, root) if root == "document" => docx::read(&package, &part),
                (part, root) if root == "workbook" => xlsx::read(&package, &part),
                _ => Err(Unread::Unsupported(
                    "an Office file other than .docx or .xlsx",
                )),
            },
            Packaged::OpenDocument => odf::read(&package),
        })
    }
}

#[cfg(not(feature = "documents"))]
mod heavy {
    use super::{Budget, Document, Packaged, Unread};

    pub fn pdf(_: Vec<u8>, _: &mut Budget) -> Result<Document, Unread> {
        Err(Unread::Unsupported(
            "an office document or a PDF in a build without the `documents` feature",
        ))
    }

    pub use pdf as compound;

    pub fn package(_: Packaged, bytes: Vec<u8>, budget: &mut Budget) -> Result<Document, Unread> {
        pdf(bytes, budget)
    }
}
