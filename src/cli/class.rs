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
    document::{archive::Archive, files::Listing},
};

pub const GRADES_FILE: &str = "grades.csv";
pub const REPORT_FILE: &str = "report.html";
const DECISIONS_FILE: &str = "decisions.csv";

#[derive(Args)]
pub struct ClassArgs {
    /// A folder or a zip: a file or a folder for each student, or a bulk download from Canvas,
    /// Moodle, Blackboard, Brightspace or Gradescope
    pub path: PathBuf,
    /// A later download to add to the class. A student's work in it replaces their earlier work
    #[arg(long, value_name = "PATH")]
    also: Vec<PathBuf>,
    /// Write the grades, the report, the feedback and the files to upload here
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// The scores and comments that a person gave [default: decisions.csv in --out]
    #[arg(long, value_name = "FILE")]
    decisions: Option<PathBuf>,
    /// A gradebook's export, a Moodle grading worksheet, or a CSV of ids
    #[arg(long, value_name = "FILE")]
    pub roster: Option<PathBuf>,
    /// The roster's column that variants are keyed on [default: the id]
    #[arg(long, value_name = "NAME", requires = "roster")]
    pub variant_column: Option<String>,
    /// The roster's column that the grades go into [default: the assignment's title, or Moodle's Grade]
    #[arg(long, value_name = "NAME", requires = "roster")]
    pub grade_column: Option<String>,
    /// Leave out of the upload those who have another grade already
    #[arg(long, requires = "roster")]
    pub keep_grades: bool,
    /// How much the students' feedback reveals [default: the assignment's level, or else full]
    #[arg(long, value_name = "LEVEL")]
    pub feedback: Option<Level>,
    /// The last row was given, and earns nothing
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
        let mut download = self.one_download(&self.path, console)?;
        for path in &self.also {
            download.add(self.one_download(path, console)?);
        }
        download
            .skipped
            .iter()
            .for_each(|name| console.note(&format!("{name} is an index page, and is skipped")));
        if download.submissions.is_empty() && self.roster.is_none() {
            return Err(Failure::at(&self.path)("it holds no submission"));
        }
        Ok(download)
    }

    fn one_download(&self, path: &Path, console: &mut Console<'_>) -> Result<Download, Failure> {
        if !fs::metadata(path).map_err(Failure::at(path))?.is_dir() {
            let archive = Archive::open(BufReader::new(
                fs::File::open(path).map_err(Failure::at(path))?,
            ));
            let archive = archive.ok().filter(|archive| archive.packaged().is_none());
            let archive = archive
                .ok_or("it is neither a folder nor a whole zip of submissions. For one file, use --check")
                .map_err(Failure::at(path))?;
            return Ok(Download::new(
                Listing::of_zip(archive, 0).map_err(Failure::at(path))?,
                true,
            ));
        }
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
        Ok(Download::new(listing, false))
    }
}

/// Whether a folder is empty or is an earlier run's output.
fn holds_only_results(folder: &Path) -> bool {
    folder.join(GRADES_FILE).exists() && folder.join(REPORT_FILE).exists()
        || fs::read_dir(folder).is_ok_and(|mut entries| {
            entries.all(|entry| entry.is_ok_and(|entry| entry.file_name() == DECISIONS_FILE))
        })
}
