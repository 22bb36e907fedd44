//! Files that commands write: whole or not at all, inside their folder, and never over an input.

use std::{
    collections::HashSet,
    env, fs,
    io::{self, Write},
    path::{Path, PathBuf},
};

use tempfile::TempPath;

use super::{console::Console, failure::Failure};
use crate::render::{Page, github};

pub struct Output {
    inputs: Vec<PathBuf>,
    files: Vec<(PathBuf, Vec<u8>)>,
    stale: Vec<PathBuf>,
    /// In lower case, because some file systems ignore case.
    stems: HashSet<String>,
}

impl Output {
    pub fn new<'a>(inputs: impl Iterator<Item = &'a Path>) -> Self {
        Self {
            inputs: inputs.filter_map(|path| path.canonicalize().ok()).collect(),
            files: Vec::new(),
            stale: Vec::new(),
            stems: HashSet::new(),
        }
    }

    /// A file name for `id` that is safe on every system and that no other id has.
    pub fn stem(&mut self, id: &str) -> String {
        let is_safe = |next: char| next.is_alphanumeric() || "-_.@+".contains(next);
        let safe: String = id
            .chars()
            .take(50)
            .map(|next| if is_safe(next) { next } else { '_' })
            .collect();
        let device = safe
            .split('.')
            .next()
            .unwrap_or("")
            .trim_end_matches(|last: char| last.is_ascii_digit())
            .to_lowercase();
        let needs_prefix = safe.is_empty()
            || safe.starts_with(['.', '-'])
            || ["con", "prn", "aux", "nul", "com", "lpt"].contains(&device.as_str());
        let base = if needs_prefix {
            format!("_{safe}")
        } else {
            safe
        };
        let mut names = [base.clone()]
            .into_iter()
            .chain((2..).map(|copy: usize| format!("{base}~{copy}")));
        names
            .find(|name| self.stems.insert(name.to_lowercase()))
            .unwrap_or_default()
    }

    pub fn add(&mut self, path: PathBuf, content: impl Into<Vec<u8>>) {
        self.files.push((path, content.into()));
    }

    pub fn remove_unless_written(&mut self, paths: impl Iterator<Item = PathBuf>) {
        let written: HashSet<&PathBuf> = self.files.iter().map(|(path, _)| path).collect();
        let is_stale = |path: &PathBuf| {
            !written.contains(path)
                && path
                    .canonicalize()
                    .is_ok_and(|real| !self.inputs.contains(&real))
        };
        self.stale = paths.filter(is_stale).collect();
    }

    /// Whether every file may be written. Links below `root` are not followed.
    pub fn check(&self, root: &Path) -> Result<(), Failure> {
        for (path, _) in &self.files {
            if path
                .canonicalize()
                .is_ok_and(|real| self.inputs.contains(&real))
            {
                return Err(Failure::at(path)(
                    "it is an input, and would be overwritten. Choose another --out",
                ));
            }
            if let Some(link) = path
                .parent()
                .filter(|folder| *folder != root && folder.is_symlink())
            {
                return Err(Failure::at(link)(
                    "it is a link, which could lead out of the folder. Remove it, or choose another --out",
                ));
            }
        }
        Ok(())
    }

    /// Nothing is written unless everything may be.
    pub fn write(self, root: &Path) -> Result<(), Failure> {
        self.check(root)?;
        let changed = self.files.iter().filter(|(path, content)| {
            path.is_symlink() || !fs::read(path).is_ok_and(|old| old == *content)
        });
        let drafts = changed.enumerate().map(|(at, (path, content))| {
            Ok((
                draft(path, content, at == 0).map_err(Failure::at(path))?,
                path,
            ))
        });
        let drafts: Vec<(TempPath, &PathBuf)> = drafts.collect::<Result<_, Failure>>()?;
        // Removed first, since on some file systems a new file may have an old one's name in another case.
        let mut stale = self.stale.iter().filter(|path| {
            !path
                .parent()
                .is_some_and(|folder| folder != root && folder.is_symlink())
        });
        stale.try_for_each(|path| fs::remove_file(path).map_err(Failure::at(path)))?;
        drafts
            .into_iter()
            .try_for_each(|(draft, path)| draft.persist(path).map_err(Failure::at(path)))
    }
}

/// The content in a file beside `path`. The first file of a set is flushed to the disk itself.
fn draft(path: &Path, content: &[u8], is_first: bool) -> io::Result<TempPath> {
    if path.is_dir() {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // Made like any other file, so that it gets the usual permissions.
    let mut draft =
        tempfile::Builder::new().make_in(folder, |draft| fs::File::create_new(draft))?;
    draft.write_all(content)?;
    if is_first {
        draft.as_file().sync_all()?;
    }
    Ok(draft.into_temp_path())
}

/// Adds to the GitHub Actions run's page, which is dropped whole if it grows too large.
pub fn add_step_summary(page: &Page, console: &mut Console<'_>) {
    let Some(path) = env::var_os("GITHUB_STEP_SUMMARY").filter(|path| !path.is_empty()) else {
        return;
    };
    let appended = fs::OpenOptions::new()
        .create(true)
        .append(true)
        .open(path)
        .and_then(|mut file| {
            let room = github::SUMMARY_BYTES.saturating_sub(file.metadata()?.len() as usize);
            writeln!(file, "{}", github::summary(page, room))
        });
    if let Err(error) = appended {
        console.note(&format!("the step summary could not be written: {error}"));
    }
}
