//! Why a file could not be read, and what to hand in instead.

use crate::limits;

const INSTEAD: &str =
    "Type the table and hand it in as .txt, .docx, .xlsx or a PDF exported from your editor";

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[cfg_attr(not(feature = "documents"), allow(dead_code))]
pub enum Unread {
    #[error("the file is empty. Check that it was saved, and hand it in again")]
    Empty,
    #[error("it is a photo or another picture, and only typed text can be read. {INSTEAD}")]
    Picture,
    #[error("it is a scan or a drawing with no typed text in it. {INSTEAD}")]
    Scan,
    #[error("it is encrypted. Remove the password and hand it in again")]
    Encrypted,
    #[error("it is a damaged or incomplete {0}. Save it again and hand in the new copy")]
    Damaged(&'static str),
    #[error(
        "the reader failed on it, so it may be a damaged {0}. Save it again and hand in the new copy. For a bug report: {1}"
    )]
    Crashed(&'static str, String),
    #[error("it is {0}, which is not supported. {INSTEAD}")]
    Unsupported(&'static str),
    #[error(
        "it is a zip with an unsupported compression method ({0}). Zip it again with the usual settings"
    )]
    Compression(&'static str),
    #[error(
        "its zip holds two files of the same name, and it is not known which counts. Hand in one"
    )]
    NamedTwice,
    #[error(
        "it is a symbolic link or a special file, which is not followed. Hand in the file itself"
    )]
    NotAFile,
    #[error("it could not be opened: {0}")]
    Io(String),
    #[error("it is larger than the limit of {} MiB. {INSTEAD}", limits::FILE_BYTES >> 20)]
    TooLarge,
    #[error("it unpacks to more than the limit of {} MiB. {INSTEAD}", limits::UNPACKED_BYTES >> 20)]
    UnpacksTooLarge,
    #[error("it has more than the limit of {} MiB of text. Hand in the table alone", limits::TEXT_BYTES >> 20)]
    TooMuchText,
    #[error(
        "it has more than the limit of {} cells or numbers. Hand in the table alone",
        limits::ITEMS
    )]
    TooManyItems,
    #[error(
        "it has more than the limit of {} lines. Hand in the table alone",
        limits::LINES
    )]
    TooManyLines,
    #[error(
        "it has more than the limit of {} tables. Hand in the table alone",
        limits::TABLES
    )]
    TooManyTables,
    #[error(
        "it has so many lists that trying them passed the reader's limit. Hand in the table alone"
    )]
    TooTangled,
    #[error("it holds more than the limit of {} files", limits::CLASS_FILES)]
    TooManyFiles,
    #[error("it has more than the limit of {0} pages. Hand in the page with the table alone")]
    TooManyPages(usize),
    #[error("a page has more than the limit of {0} MiB of drawing. {INSTEAD}")]
    PageTooLarge(usize),
    #[error(
        "it is nested deeper than the limit of {} levels. {INSTEAD}",
        limits::NESTING
    )]
    TooDeep,
    #[error(
        "it is a zip inside a zip inside a zip, and the limit is one zip inside another. Hand in the file itself"
    )]
    ZipTooDeep,
    #[error("reading it passed the limit of {0} seconds. {INSTEAD}")]
    TooSlow(u64),
}

impl From<std::io::Error> for Unread {
    fn from(error: std::io::Error) -> Self {
        Self::Io(error.to_string())
    }
}
