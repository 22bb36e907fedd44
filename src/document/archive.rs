//! Opens a zip, and tells a zip of files from one that is a single document.

use std::{
    collections::HashSet,
    io::{self, Read, Seek, SeekFrom},
};

use zip::{CompressionMethod, ZipArchive, read::ZipFile, result::ZipError};

use super::unread::Unread;

pub trait Source: Read + Seek + Send {}
impl<T: Read + Seek + Send> Source for T {}

pub struct Archive {
    pub zip: ZipArchive<Box<dyn Source>>,
    /// Names that it holds more than once. Programs differ on which copy they show.
    pub repeated: HashSet<Vec<u8>>,
}

/// A zip that is one document.
#[derive(Clone, Copy)]
pub enum Packaged {
    Office,
    OpenDocument,
}

pub fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

impl Archive {
    pub fn open(mut source: impl Source + 'static) -> Result<Self, Unread> {
        const DAMAGED: Unread = Unread::Damaged("zip or Office document");
        let start = ZipArchive::new(&mut source)
            .map_err(|_| DAMAGED)?
            .central_directory_start();
        let repeated = repeated_names(&mut source, start).map_err(|_| DAMAGED)?;
        Ok(Self {
            zip: ZipArchive::new(Box::new(source) as Box<dyn Source>).map_err(|_| DAMAGED)?,
            repeated,
        })
    }

    /// Which document it is, or `None` for a zip of files.
    pub fn packaged(&self) -> Option<Result<Packaged, Unread>> {
        const APPLE: Unread = Unread::Unsupported("an Apple Pages, Numbers or Keynote file");
        self.zip
            .file_names_raw()
            .find_map(|name| match part_key(name).as_str() {
                "[content_types].xml" | "word/document.xml" | "xl/workbook.xml" => {
                    Some(Ok(Packaged::Office))
                }
                "meta-inf/manifest.xml" => Some(Ok(Packaged::OpenDocument)),
                "index/document.iwa" => Some(Err(APPLE)),
                // In lower case it is as likely to be a student's own zip.
                _ if name == b"Index.zip" => Some(Err(APPLE)),
                _ => None,
            })
    }
}

/// The zip crate keeps one entry for each name, so the directory is read again.
fn repeated_names(source: &mut impl Source, start: u64) -> io::Result<HashSet<Vec<u8>>> {
    source.seek(SeekFrom::Start(start))?;
    let (mut seen, mut repeated, mut header) = (HashSet::new(), HashSet::new(), [0; 46]);
    while source.read_exact(&mut header).is_ok() && header.starts_with(b"PK\x01\x02") {
        let [name, extra, comment] =
            [28, 30, 32].map(|at| usize::from(u16::from_le_bytes([header[at], header[at + 1]])));
        let mut rest = vec![0; name + extra + comment];
        source.read_exact(&mut rest)?;
        rest.truncate(name);
        repeated.extend(seen.replace(rest));
    }
    Ok(repeated)
}

/// The folders and the name in an entry's path, whichever slash its writer used.
pub fn path_parts(path: &str) -> Vec<&str> {
    path.split(['/', '\\'])
        .filter(|part| !matches!(*part, "" | "." | ".."))
        .collect()
}

/// What a document's part is known by. Office takes its name in any case.
pub fn part_key(name: &[u8]) -> String {
    path_parts(&String::from_utf8_lossy(name))
        .join("/")
        .to_ascii_lowercase()
}

/// The one way to open an entry, in a zip of files and in a document alike.
pub fn open_entry<S: Read + Seek>(
    zip: &mut ZipArchive<S>,
    index: usize,
) -> Result<ZipFile<'_, S>, Unread> {
    let entry = zip.by_index(index).map_err(zip_fault)?;
    check_compression(entry.compression())?;
    Ok(entry)
}

/// The zip crate would tell of an unknown method only as a failure to read.
fn check_compression(method: CompressionMethod) -> Result<(), Unread> {
    let name = match method {
        CompressionMethod::STORE | CompressionMethod::DEFLATE => return Ok(()),
        CompressionMethod::DEFLATE64 => "Deflate64",
        CompressionMethod::BZIP2 => "bzip2",
        CompressionMethod::LZMA => "LZMA",
        CompressionMethod::ZSTD => "Zstandard",
        CompressionMethod::XZ => "xz",
        _ => "unknown",
    };
    Err(Unread::Compression(name))
}

pub fn zip_fault(error: ZipError) -> Unread {
    match error {
        ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => Unread::Encrypted,
        ZipError::UnsupportedArchive(_) => Unread::Unsupported("a zip of an unusual kind"),
        _ => Unread::Damaged("zip"),
    }
}
