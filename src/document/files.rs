//! The files in a folder or a zip, listed now and read only when asked for.

use std::{
    fs,
    io::Read,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError},
};

use zip::ZipArchive;

use super::{
    archive::{Archive, Source, open_entry, path_parts, zip_fault},
    unread::Unread,
};
use crate::limits;

#[derive(Clone)]
pub struct File {
    /// Its path inside the folder or zip, with `/` between the parts.
    pub name: String,
    /// How many zips it is inside.
    pub depth: usize,
    content: Content,
    /// Why it is not to be read, whatever it holds.
    refusal: Option<Unread>,
}

#[derive(Clone)]
enum Content {
    Disk(PathBuf),
    Zipped(Arc<Mutex<ZipArchive<Box<dyn Source>>>>, usize),
    Memory(Arc<[u8]>),
    /// There is nothing that can be opened.
    Closed(Unread),
}

impl File {
    fn new(name: String, content: Content) -> Self {
        Self {
            name,
            depth: 0,
            content,
            refusal: None,
        }
    }

    pub fn on_disk(name: String, path: PathBuf) -> Self {
        Self::new(name, Content::Disk(path))
    }

    pub fn in_memory(name: String, bytes: Vec<u8>) -> Self {
        Self::new(name, Content::Memory(bytes.into()))
    }

    pub fn refused(name: String, why: Unread) -> Self {
        Self::new(name, Content::Closed(why))
    }

    /// The same file, which a person may see but the program is not to read.
    pub fn set_aside(self, why: Unread) -> Self {
        Self {
            refusal: Some(why),
            ..self
        }
    }

    pub fn bytes(&self) -> Result<Vec<u8>, Unread> {
        match &self.refusal {
            Some(why) => Err(why.clone()),
            None => self.bytes_within(limits::FILE_BYTES),
        }
    }

    /// What the file holds, even if it is set aside or too large to be read as an answer.
    pub fn raw_bytes(&self) -> Result<Vec<u8>, Unread> {
        self.bytes_within(limits::UNPACKED_BYTES)
    }

    /// The same, under another limit.
    pub fn bytes_within(&self, limit: usize) -> Result<Vec<u8>, Unread> {
        match &self.content {
            Content::Disk(path) => match fs::File::open(path)? {
                file if file.metadata()?.len() > limit as u64 => Err(Unread::TooLarge),
                file => read_within(file, limit),
            },
            Content::Memory(bytes) => read_within(&bytes[..], limit),
            Content::Closed(why) => Err(why.clone()),
            Content::Zipped(archive, index) => {
                let mut archive = archive.lock().unwrap_or_else(PoisonError::into_inner);
                read_within(open_entry(&mut archive, *index)?, limit).map_err(|why| {
                    if why == Unread::TooLarge {
                        why
                    } else {
                        Unread::Damaged("zip")
                    }
                })
            }
        }
    }
}

pub fn read_within(source: impl Read, limit: usize) -> Result<Vec<u8>, Unread> {
    let mut bytes = Vec::with_capacity(4096);
    source.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > limit {
        Err(Unread::TooLarge)
    } else {
        Ok(bytes)
    }
}

/// What tools and systems leave behind, which nobody handed in.
fn is_litter(part: &str) -> bool {
    const NAMES: [&str; 16] = [
        ".git",
        ".github",
        ".gitignore",
        ".gitattributes",
        ".gitkeep",
        ".gitlab-ci.yml",
        ".DS_Store",
        "__MACOSX",
        "Thumbs.db",
        "desktop.ini",
        ".ipynb_checkpoints",
        "__pycache__",
        "node_modules",
        ".venv",
        ".vscode",
        ".idea",
    ];
    NAMES.iter().any(|name| part.eq_ignore_ascii_case(name))
        || ["._", "~$", ".~lock."]
            .iter()
            .any(|start| part.starts_with(start))
        || part.ends_with('~')
        || part.ends_with(".swp")
}

/// A listing, sorted by name.
#[derive(Default)]
pub struct Listing {
    pub files: Vec<File>,
    pub folders: Vec<String>,
}

impl Listing {
    pub fn of_folder(root: &Path) -> Result<Self, Unread> {
        let mut listing = Self::default();
        listing.walk(root, "", 0)?;
        Ok(listing.sorted())
    }

    /// `depth` counts the zips that this one is inside.
    pub fn of_zip(
        Archive {
            zip: archive,
            repeated,
        }: Archive,
        depth: usize,
    ) -> Result<Self, Unread> {
        if archive.len() > limits::CLASS_FILES {
            return Err(Unread::TooManyFiles);
        }
        let shared = Arc::new(Mutex::new(archive));
        let archive = shared.lock().unwrap_or_else(PoisonError::into_inner);
        let mut listing = Self::default();
        for index in 0..archive.len() {
            let entry = archive.by_index_data(index).map_err(zip_fault)?;
            // Many tools write UTF-8 names without setting the flag that says so.
            let written = str::from_utf8(entry.name_raw())
                .map(Into::into)
                .or_else(|_| entry.name())
                .map_err(zip_fault)?;
            let parts = path_parts(&written);
            let name = parts.join("/");
            if name.is_empty() || parts.iter().any(|part| is_litter(part)) {
                continue;
            }
            if written.ends_with(['/', '\\']) {
                listing.folders.push(name);
            } else {
                let content = if entry.is_symlink() {
                    Content::Closed(Unread::NotAFile)
                } else if repeated.contains(entry.name_raw()) {
                    Content::Closed(Unread::NamedTwice)
                } else {
                    Content::Zipped(shared.clone(), index)
                };
                listing.files.push(File {
                    depth: depth + 1,
                    ..File::new(name, content)
                });
            }
        }
        Ok(listing.sorted())
    }

    fn sorted(mut self) -> Self {
        self.files.sort_by(|left, right| left.name.cmp(&right.name));
        self.folders.sort();
        self
    }

    fn walk(&mut self, folder: &Path, prefix: &str, depth: usize) -> Result<(), Unread> {
        if depth > limits::NESTING {
            return Err(Unread::TooDeep);
        }
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            let part = entry.file_name().to_string_lossy().into_owned();
            if is_litter(&part) {
                continue;
            }
            if self.files.len() + self.folders.len() >= limits::CLASS_FILES {
                return Err(Unread::TooManyFiles);
            }
            let name = format!("{prefix}{part}");
            let kind = entry.file_type()?;
            if kind.is_file() {
                self.files.push(File::on_disk(name, entry.path()));
            } else if !kind.is_dir() {
                self.files.push(File::refused(name, Unread::NotAFile));
            } else {
                match self.walk(&entry.path(), &format!("{name}/"), depth + 1) {
                    Ok(()) => self.folders.push(name),
                    Err(Unread::TooManyFiles) => return Err(Unread::TooManyFiles),
                    Err(why) => self.files.push(File::refused(format!("{name}/"), why)),
                }
            }
        }
        Ok(())
    }
}
