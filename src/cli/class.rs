//! The class that `grade` and `review` work on: its arguments, and its submissions.

use std::{
    fs,
    io::BufReader,
    path::{Path, PathBuf},
};

use clap::Args;

use super::{choices::Level, console::Console, failure::Failure, problem::ProblemArgs};
use crate::{
    class::Download,
    document::{
        archive::Archive,
        files::{File, Listing},
    },
};

pub const GRADES_FILE: &str = "grades.csv";
pub const REPORT_FILE: &str = "report.html";
const DECISIONS_FILE: &str = "decisions.csv";

// A results folder stores these fields by their names: see `remembered.rs`.
#[derive(Args, Clone, Default, serde::Serialize, serde::Deserialize)]
#[serde(default)]
pub struct ClassArgs {
    /// A folder or a zip: a file or a folder for each student, or a bulk download from Canvas,
    /// Moodle, Blackboard, Brightspace or Gradescope. Or the --out folder of an earlier run, to
    /// repeat that run
    pub path: PathBuf,
    /// PATH is a scan of printed sheets, or a folder of scans and photos. Needs --roster
    #[arg(long)]
    pub paper: bool,
    /// A later download to add to the class. A student's work in it replaces their earlier work
    #[arg(long, value_name = "PATH")]
    pub also: Vec<PathBuf>,
    /// Write the grades, the report, the feedback and the files to upload here
    #[arg(long, value_name = "DIR")]
    #[serde(skip)]
    pub out: Option<PathBuf>,
    /// The scores and comments that a person gave [default: decisions.csv in --out]
    #[arg(long, value_name = "FILE")]
    decisions: Option<PathBuf>,
    /// A gradebook's export, a Moodle grading worksheet, or a CSV of ids
    #[arg(long, value_name = "FILE")]
    pub roster: Option<PathBuf>,
    /// The roster's column from which each student's random weights are drawn [default: the id]
    #[arg(long, value_name = "NAME")]
    pub variant_column: Option<String>,
    /// The roster's column that the grades go into [default: the assignment's title, or Moodle's Grade]
    #[arg(long, value_name = "NAME")]
    pub grade_column: Option<String>,
    /// Leave a student out of the upload if the gradebook already has a different grade for them
    #[arg(long)]
    pub keep_grades: bool,
    /// How much the students' feedback reveals [default: the assignment's level, or else full]
    #[arg(long, value_name = "LEVEL")]
    pub feedback: Option<Level>,
    /// The sheets showed the last row, so it earns no marks
    #[arg(long)]
    pub final_row_given: bool,
    #[command(flatten)]
    pub problem: ProblemArgs,
}

impl ClassArgs {
    pub fn decisions_file(&self) -> Option<PathBuf> {
        self.decisions
            .clone()
            .or(self.out.as_ref().map(|folder| folder.join(DECISIONS_FILE)))
    }

    /// Where a person's choices about a stack's pages are: beside the other decisions.
    pub fn choices_file(&self) -> Option<PathBuf> {
        let decisions = self.decisions_file().filter(|_| self.paper)?;
        let stem = decisions.file_stem()?.to_string_lossy();
        Some(decisions.with_file_name(format!("{stem}-pages.csv")))
    }

    /// These arguments, with what they leave unsaid taken from the `earlier` run, whose results
    /// folder is their PATH.
    pub fn over(self, earlier: Self) -> Self {
        let mut also = earlier.also;
        let real = |path: &PathBuf| path.canonicalize().ok();
        also.retain(|known| !self.also.iter().any(|new| real(new) == real(known)));
        // With another --out, the decisions stay where they are.
        let left_behind = self.out.as_ref().map(|_| self.path.join(DECISIONS_FILE));
        Self {
            path: earlier.path,
            paper: self.paper || earlier.paper,
            also: [also, self.also].concat(),
            out: self.out.or(Some(self.path)),
            decisions: self.decisions.or(earlier.decisions).or(left_behind),
            roster: self.roster.or(earlier.roster),
            variant_column: self.variant_column.or(earlier.variant_column),
            grade_column: self.grade_column.or(earlier.grade_column),
            keep_grades: self.keep_grades || earlier.keep_grades,
            feedback: self.feedback.or(earlier.feedback),
            final_row_given: self.final_row_given || earlier.final_row_given,
            problem: if self.problem.is_given() {
                self.problem
            } else {
                earlier.problem
            },
        }
    }

    /// What clap cannot check, since a results folder may give the roster.
    pub fn check(&self) -> Result<(), Failure> {
        let needs_roster =
            self.variant_column.is_some() || self.grade_column.is_some() || self.keep_grades;
        if needs_roster && self.roster.is_none() {
            return Err(Failure::usage(
                "--variant-column, --grade-column and --keep-grades need a --roster",
            ));
        }
        if self.paper && self.roster.is_none() {
            return Err(Failure::usage(
                "--paper needs the --roster that the sheets were made with, since a page's codes can only be matched against known ids",
            ));
        }
        if self.problem.student.is_some() {
            return Err(Failure::usage(
                "each student's id is taken from the download or the roster, so there is no use for --student",
            ));
        }
        Ok(())
    }

    /// Every path but that of --out.
    pub fn paths_mut(&mut self) -> impl Iterator<Item = &mut PathBuf> {
        let files = self
            .roster
            .iter_mut()
            .chain(&mut self.decisions)
            .chain(self.problem.files_mut());
        files.chain(&mut self.also).chain([&mut self.path])
    }

    /// What must not be overwritten.
    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        self.problem.files().chain(
            self.roster
                .iter()
                .chain(&self.also)
                .chain([&self.path])
                .map(PathBuf::as_path),
        )
    }

    pub fn download(&self, console: &mut Console<'_>) -> Result<Download, Failure> {
        let first = self.one_download(&self.path, console)?;
        let later = self
            .also
            .iter()
            .map(|path| self.one_download(path, console));
        let download = Download::combined(first, later.collect::<Result<_, _>>()?);
        download
            .skipped
            .iter()
            .for_each(|name| console.note(&format!("{name} is an index page, and is skipped")));
        if download.submissions.is_empty() && self.roster.is_none() {
            return Err(Failure::at(&self.path)("it holds no submission"));
        }
        Ok(download)
    }

    /// Every file of the stack, and of any later ones.
    pub fn scans(&self, console: &mut Console<'_>) -> Result<Vec<File>, Failure> {
        let mut files = Vec::new();
        for path in [&self.path].into_iter().chain(&self.also) {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            match zip(path)? {
                _ if path.is_dir() => files.extend(self.folder(path, console)?.files),
                Some(listing) => files.extend(listing.files),
                None => files.push(File::on_disk(name.into_owned(), path.clone())),
            }
        }
        match files.is_empty() {
            true => Err(Failure::at(&self.path)("it holds no scan or photo")),
            false => Ok(files),
        }
    }

    fn one_download(&self, path: &Path, console: &mut Console<'_>) -> Result<Download, Failure> {
        match zip(path)? {
            _ if path.is_dir() => Ok(Download::new(self.folder(path, console)?, false)),
            Some(listing) => Ok(Download::new(listing, true)),
            None => Err(Failure::at(path)(
                "it is neither a folder nor a whole zip of submissions. For one student's file, use --check. For a scanned stack, add --paper",
            )),
        }
    }

    /// What a folder holds, less the files that this run reads or writes for other purposes.
    fn folder(&self, path: &Path, console: &mut Console<'_>) -> Result<Listing, Failure> {
        let mut listing = Listing::of_folder(path).map_err(Failure::at(path))?;
        let root = path.canonicalize().map_err(Failure::at(path))?;
        let inside = |other: &Path| {
            let other = other.canonicalize().ok()?;
            Some(
                other
                    .strip_prefix(&root)
                    .ok()?
                    .iter()
                    .map(|part| part.to_string_lossy())
                    .collect::<Vec<_>>()
                    .join("/"),
            )
        };
        if let Some(out) = self.out.as_deref().filter(|out| {
            inside(out).is_some_and(|name| name.is_empty() || !holds_only_results(out))
        }) {
            return Err(Failure::at(out)(
                "it holds submissions, which the results could overwrite. Choose another --out",
            ));
        }
        for own in self
            .inputs()
            .chain(self.out.as_deref())
            .chain(self.decisions.as_deref())
            .chain(
                self.choices_file()
                    .as_deref()
                    .filter(|_| self.decisions.is_some()),
            )
            .filter_map(inside)
            .filter(|own| !own.is_empty())
        {
            console.note(&format!("{own} is not a submission, and is skipped"));
            let is_other = |name: &str| {
                name.strip_prefix(&own)
                    .is_none_or(|rest| !rest.is_empty() && !rest.starts_with('/'))
            };
            listing.files.retain(|file| is_other(&file.name));
            listing.folders.retain(|folder| is_other(folder));
        }
        Ok(listing)
    }
}

/// What `path` holds, if it is a zip. An office document is not one.
fn zip(path: &Path) -> Result<Option<Listing>, Failure> {
    if fs::metadata(path).map_err(Failure::at(path))?.is_dir() {
        return Ok(None);
    }
    let file = fs::File::open(path).map_err(Failure::at(path))?;
    let archive = Archive::open(BufReader::new(file)).ok();
    let archive = archive.filter(|archive| archive.packaged().is_none());
    archive
        .map(|it| Listing::of_zip(it, 0).map_err(Failure::at(path)))
        .transpose()
}

/// Whether a folder is an earlier run's output.
pub fn holds_results(folder: &Path) -> bool {
    folder.join(GRADES_FILE).exists() && folder.join(REPORT_FILE).exists()
}

fn holds_only_results(folder: &Path) -> bool {
    let is_decisions =
        |entry: fs::DirEntry| entry.file_name().to_string_lossy().contains(DECISIONS_FILE);
    holds_results(folder)
        || fs::read_dir(folder)
            .is_ok_and(|mut entries| entries.all(|entry| entry.is_ok_and(is_decisions)))
}
