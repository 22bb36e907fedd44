//! `huffcost grade`: a whole class.

use std::{
    fs,
    io::BufReader,
    path::{Path, PathBuf},
};

use clap::{Args, ValueEnum};

use super::{
    Console, Exit, Failure, Outcome,
    output::{self, Output},
    problem::{ProblemArgs, read_roster},
    progress,
};
use crate::{
    check::Feedback,
    class::{self, Assignment, Download, Grades, Keep, Roster, upload},
    document::files::{self, Listing},
    render::{Screen, csv, github, json, junit, staff_report, view},
};

const GRADES_FILE: &str = "grades.csv";

#[derive(Args)]
pub struct GradeArgs {
    /// A folder or a zip: a file or a folder for each student, or a bulk download from Canvas,
    /// Moodle, Blackboard or Brightspace
    path: PathBuf,
    /// Write grades.csv, report.html, each student's feedback and the file to upload here
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// A Canvas gradebook export, a Moodle grading worksheet, or a CSV of ids
    #[arg(long, value_name = "FILE")]
    roster: Option<PathBuf>,
    /// The roster's column that variants are keyed on [default: the id]
    #[arg(long, value_name = "NAME", requires = "roster")]
    variant_column: Option<String>,
    /// The roster's column that the grades go into [default: the assignment's title, or Moodle's Grade]
    #[arg(long, value_name = "NAME", requires = "roster")]
    grade_column: Option<String>,
    /// How much the students' feedback reveals [default: the assignment's level, or else full]
    #[arg(long, value_name = "LEVEL")]
    feedback: Option<Feedback>,
    /// The last row was given, and earns nothing
    #[arg(long)]
    final_row_given: bool,
    /// Exit with 1 unless everyone is correct
    #[arg(long)]
    strict: bool,
    /// The output
    #[arg(long, default_value = "table")]
    format: Format,
    #[command(flatten)]
    problem: ProblemArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Table,
    Csv,
    Json,
    Junit,
    Github,
}

pub fn run(args: &GradeArgs, console: &mut Console<'_>) -> Outcome {
    if args.problem.student.is_some() {
        return Err(Failure::usage(
            "grade takes each student's id from the download or the roster, so it has no use for --student",
        ));
    }
    let mut assignment = args.problem.assignment(args.final_row_given, console)?;
    assignment.feedback = args.feedback.unwrap_or(assignment.feedback);
    let roster = args
        .roster
        .as_deref()
        .map(|path| read_roster(path, args.variant_column.as_deref(), console))
        .transpose()?;
    let download = args.download(console)?;
    download
        .skipped
        .iter()
        .for_each(|name| console.note(&format!("{name} is an index page, and is skipped")));
    if download.submissions.is_empty() && roster.is_none() {
        return Err(Failure::at(&args.path)("it holds no submission"));
    }
    let keep = if args.out.is_some() { Keep::Rows } else { Keep::Mistakes };
    let mut grades = progress::during(download.submissions.len(), console, |tick| {
        class::grade(download, &assignment, roster.as_ref(), keep, tick)
    })?;
    for student in grades.students.iter().filter(|student| grades.has_roster && student.member.is_none()) {
        console.note(&format!("{} matches nobody on the roster", view::grades::who(student)));
    }
    if let Some(folder) = &args.out {
        args.write_files(folder, &grades, &assignment, roster.as_ref(), console)?;
    }
    // A CI log may be open to students, so it reveals no more than their own feedback.
    for student in &mut grades.students {
        student.report = student.report.take().map(|report| report.with_feedback(assignment.feedback));
    }
    let text = match args.format {
        Format::Table => view::grades::page(&grades).terminal(console.screen),
        Format::Csv => view::grades::gradebook(&grades).csv(),
        Format::Json => json::grades(&grades),
        Format::Junit => junit::grades(&grades),
        Format::Github => {
            output::add_step_summary(&view::grades::page(&grades), console);
            github::grades(&grades)
        }
    };
    console.print(text)?;
    let all_correct = grades.students.iter().all(|student| student.score() == Some(grades.max_score));
    Ok(if args.strict && !all_correct { Exit::Mistakes } else { Exit::Done })
}

impl GradeArgs {
    fn inputs(&self) -> impl Iterator<Item = &Path> {
        self.problem.files().chain(self.roster.as_deref())
    }

    fn download(&self, console: &mut Console<'_>) -> Result<Download, Failure> {
        let path = &self.path;
        if !fs::metadata(path).map_err(Failure::at(path))?.is_dir() {
            let archive = files::open_zip(BufReader::new(fs::File::open(path).map_err(Failure::at(path))?))
                .ok()
                .filter(|archive| !files::is_document(archive));
            let archive = archive
                .ok_or("it is neither a folder nor a whole zip of submissions. For one file, use --check")
                .map_err(Failure::at(path))?;
            return Ok(Download::new(Listing::of_zip(archive, 0).map_err(Failure::at(path))?, true));
        }
        let mut listing = Listing::of_folder(path).map_err(Failure::at(path))?;
        let root = path.canonicalize().map_err(Failure::at(path))?;
        let inside = |other: &Path| {
            Some(
                other
                    .canonicalize()
                    .ok()?
                    .strip_prefix(&root)
                    .ok()?
                    .iter()
                    .map(|part| part.to_string_lossy())
                    .collect::<Vec<_>>()
                    .join("/"),
            )
        };
        if let Some(out) = self
            .out
            .as_deref()
            .filter(|out| inside(out).is_some_and(|name| name.is_empty() || !holds_only_results(out)))
        {
            return Err(Failure::at(out)(
                "it holds submissions, which the results could overwrite. Choose another --out",
            ));
        }
        for own in self.inputs().chain(self.out.as_deref()).filter_map(inside) {
            console.note(&format!("{own} is not a submission, and is skipped"));
            let is_other = |name: &str| {
                name.strip_prefix(&own).is_none_or(|rest| !rest.is_empty() && !rest.starts_with('/'))
            };
            listing.files.retain(|file| is_other(&file.name));
            listing.folders.retain(|folder| is_other(folder));
        }
        Ok(Download::new(listing, false))
    }

    fn write_files(
        &self,
        folder: &Path,
        grades: &Grades,
        assignment: &Assignment,
        roster: Option<&Roster>,
        console: &mut Console<'_>,
    ) -> Result<(), Failure> {
        let mut output = Output::new(self.inputs().chain([self.path.as_path()]));
        output.add(folder.join(GRADES_FILE), view::grades::gradebook(grades).csv());
        output.add(
            folder.join("report.html"),
            staff_report::write(grades, assignment.title.as_deref().unwrap_or("Grades")),
        );
        for (student, report) in
            grades.students.iter().filter_map(|student| Some((student, student.report.clone()?)))
        {
            let name = format!("{}.txt", output.stem(&student.id));
            output.add(
                folder.join("feedback").join(name),
                view::report::page(&report.with_feedback(assignment.feedback)).terminal(Screen::FILE),
            );
        }
        let mut written = format!("{GRADES_FILE}, report.html and feedback");
        if let Some((roster, path)) = roster.zip(self.roster.as_deref())
            && let Some(upload) =
                upload::prepare(roster, grades, assignment.title.as_deref(), self.grade_column.as_deref())
                    .map_err(Failure::at(path))?
        {
            upload.notes.iter().for_each(|note| console.note(note));
            output.add(folder.join(upload.file_name), csv::write(&upload.rows, upload.delimiter));
            written = format!("{}, {written}", upload.file_name);
        }
        output.write(folder)?;
        console.note(&format!("{written} are in {}", folder.display()));
        Ok(())
    }
}

/// Whether a folder is empty or is an earlier run's output.
fn holds_only_results(folder: &Path) -> bool {
    folder.join(GRADES_FILE).exists() && folder.join("report.html").exists()
        || fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_none())
}
