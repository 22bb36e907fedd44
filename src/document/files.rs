//! The files in a folder or a zip, listed now and read only when asked for.

use std::{
    fs,
    io::Read,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError},
};

use zip::ZipArchive;

use super::{
    archive::{Archive, Source, check_compression, zip_fault},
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
}

#[derive(Clone)]
enum Content {
    Disk(PathBuf),
    Zipped(Arc<Mutex<ZipArchive<Box<dyn Source>>>>, usize),
    Memory(Vec<u8>),
    Refused(Unread),
}

impl File {
    pub fn on_disk(name: String, path: PathBuf) -> Self {
        Self {
            name,
            depth: 0,
            content: Content::Disk(path),
        }
    }

    pub fn in_memory(name: String, bytes: Vec<u8>) -> Self {
        Self {
            name,
            depth: 0,
            content: Content::Memory(bytes),
        }
    }

    pub fn refused(name: String, why: Unread) -> Self {
        Self {
            name,
            depth: 0,
            content: Content::Refused(why),
        }
    }

    pub fn bytes(&self) -> Result<Vec<u8>, Unread> {
        match &self.content {
            Content::Disk(path) => read_limited(fs::File::open(path)?),
            Content::Memory(bytes) => read_limited(bytes.as_slice()),
            Content::Refused(why) => Err(why.clone()),
            Content::Zipped(archive, index) => {
                let mut archive = archive.lock().unwrap_or_else(PoisonError::into_inner);
                let entry = archive.by_index(*index).map_err(zip_fault)?;
                check_compression(entry.compression())?;
                read_limited(entry).map_err(|why| {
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

pub fn read_limited(source: impl Read) -> Result<Vec<u8>, Unread> {
    let mut bytes = Vec::with_capacity(4096);
    source
        .take(limits::FILE_BYTES as u64 + 1)
        .read_to_end(&mut bytes)?;
    if bytes.len() > limits::FILE_BYTES {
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
            let parts: Vec<&str> = written
                .split(['/', '\\'])
                .filter(|part| !matches!(*part, "" | "." | ".."))
                .collect();
            let name = parts.join("/");
            if name.is_empty() || parts.iter().any(|part| is_litter(part)) {
                continue;
            }
            if written.ends_with(['/', '\\']) {
                listing.folders.push(name);
            } else {
                let content = if entry.is_symlink() {
                    Content::Refused(Unread::NotAFile)
                } else if repeated.contains(entry.name_raw()) {
                    Content::Refused(Unread::NamedTwice)
                } else {
                    Content::Zipped(shared.clone(), index)
                };
                listing.files.push(File {
                    name,
                    depth: depth + 1,
                    content,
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
