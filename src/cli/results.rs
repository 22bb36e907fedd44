//! A graded class, kept in step with a person's decisions on disk.

use std::{
    fs,
    io::{self, ErrorKind},
    path::{Path, PathBuf},
};

use rayon::prelude::*;

use super::{
    class::ClassArgs,
    console::Console,
    failure::Failure,
    folder::Folder,
    output::Output,
    paper::{self, Sorter},
    problem::read_roster,
    progress, remembered,
};
use crate::{
    class::{
        self, Assignment, Basis, Decision, Decisions, Grades, Holder, Keep, Roster, System,
        fingerprint,
        paper::{Choices, stack},
    },
    document::encoding,
    review::{Class, NotSaved},
};

pub struct Results {
    pub args: ClassArgs,
    system: System,
    roster: Option<Roster>,
    pub assignment: Assignment,
    pub grades: Grades,
    /// What the results folder is to remember of this run.
    remembered: String,
    /// What this run changed without being asked to. The report repeats it.
    warnings: Vec<String>,
    /// How to hand the results to the LMS, in order.
    pub steps: Vec<String>,
    /// What the results folder is to remember of the pages, so that they are sorted only once.
    sorted_pages: Option<String>,
    /// The files of decisions that `grades` follows, as they were on disk.
    applied: Option<OnDisk>,
}

/// The decisions on students, and those on pages.
type OnDisk = [Vec<u8>; 2];

/// All that people have decided.
struct Decided {
    students: Decisions,
    pages: Choices,
}

/// Files that are ready to be written, and notes for staff on them.
struct Plan {
    output: Output,
    notes: Vec<String>,
}

impl Results {
    /// Grades the class, and writes what the arguments ask for.
    pub fn new(args: ClassArgs, keep: Keep, console: &mut Console<'_>) -> Result<Self, Failure> {
        let mut assignment = args.problem.assignment(args.final_row_given, console)?;
        assignment.feedback = args.feedback.map_or(assignment.feedback, Into::into);
        let roster = args
            .roster
            .as_deref()
            .map(|path| read_roster(path, args.variant_column.as_deref(), console));
        let roster = roster.transpose()?;
        let mut sorter = Sorter::new(&args);
        let (system, grades) = match roster.as_ref().filter(|_| args.paper) {
            Some(roster) => (
                System::Plain,
                sorter.stack(&args, &assignment, roster, console)?,
            ),
            None => {
                let (system, mut grades) =
                    download(&args, &assignment, roster.as_ref(), keep, console)?;
                sorter.photos(&mut grades, &assignment, roster.as_ref(), console)?;
                (system, grades)
            }
        };
        let mut results = Self {
            sorted_pages: sorter.memory.text(),
            args,
            system,
            roster,
            assignment,
            grades,
            remembered: String::new(),
            warnings: Vec::new(),
            steps: Vec::new(),
            applied: None,
        };
        results.deal(&Choices::default())?;
        if let Some(folder) = &results.args.out {
            results.remembered = remembered::text(&results.args, folder, results.fingerprint())?;
        }
        let notes = match results.args.decisions_file() {
            Some(path) => results.publish(&path)?,
            None => stack::notes(&results.grades),
        };
        notes.iter().for_each(|note| console.note(note));
        Ok(results)
    }

    /// Of all that the results depend on, apart from the decisions.
    fn fingerprint(&self) -> String {
        let Self {
            assignment,
            grades,
            roster,
            ..
        } = self;
        let students = grades.students.par_iter();
        let work: String = students
            .map(|student| student.id.clone() + &Basis::of(student, assignment).fingerprint())
            .collect();
        let members = roster.iter().flat_map(|roster| &roster.members);
        let listed: String = members.map(|member| member.cells.join(",")).collect();
        let rules = assignment
            .settings
            .iter()
            .map(|setting| [setting.final_row_given, setting.full_table]);
        fingerprint::of(format!(
            "{work}{listed}{:?}{:?}",
            assignment.feedback,
            rules.collect::<Vec<_>>()
        ))
    }

    /// Writes every file for the first time in this run. Returns notes for staff.
    fn publish(&mut self, path: &Path) -> Result<Vec<String>, Failure> {
        // The lock leaves a file behind, so it is taken only once nothing else can fail.
        let mut plan = self.first_plan(path)?;
        plan.output.check(self.root(path))?;
        let _lock = lock(path).map_err(Failure::at(path))?;
        if self.applied != Some(self.on_disk(path)?) {
            plan = self.first_plan(path)?;
        }
        plan.output.write(self.root(path))?;
        Ok(plan.notes)
    }

    fn first_plan(&mut self, path: &Path) -> Result<Plan, Failure> {
        let (decisions, notes) = self.load(path)?;
        let folder = self.args.out.as_deref();
        let dropped =
            folder.and_then(|folder| remembered::dropped_results(&self.args, folder, &self.grades));
        self.warnings = notes.into_iter().chain(dropped).collect();
        self.plan(path, &decisions)
    }

    fn on_disk(&self, path: &Path) -> Result<OnDisk, Failure> {
        let pages = self
            .args
            .choices_file()
            .map(|path| read(&path))
            .transpose()?;
        Ok([read(path)?, pages.unwrap_or_default()])
    }

    /// Reads the decisions afresh, and gives each student theirs.
    fn load(&mut self, path: &Path) -> Result<(Decided, Vec<String>), Failure> {
        let (bytes, pages_path) = (
            self.on_disk(path)?,
            self.args.choices_file().unwrap_or_default(),
        );
        let mut decided = Decided {
            students: Decisions::parse(&decoded(&bytes[0], path)?).map_err(Failure::at(path))?,
            pages: Choices::parse(&decoded(&bytes[1], &pages_path)?)
                .map_err(Failure::at(&pages_path))?,
        };
        let notes = self.apply(&mut decided, path)?;
        self.applied = Some(bytes);
        Ok((decided, notes))
    }

    /// Until the decisions are on disk, the next refresh takes them back. Returns notes for staff.
    fn apply(&mut self, decided: &mut Decided, path: &Path) -> Result<Vec<String>, Failure> {
        self.applied = None;
        self.deal(&decided.pages)?;
        decided
            .students
            .apply(&mut self.grades, &self.assignment)
            .map_err(Failure::at(path))
    }

    fn deal(&mut self, choices: &Choices) -> Result<(), Failure> {
        let Some(roster) = self.roster.as_ref().filter(|_| self.grades.is_stack) else {
            return Ok(());
        };
        let dealt = stack::deal(&mut self.grades, choices, &self.assignment, roster);
        dealt.map_err(Failure::at(&self.args.choices_file().unwrap_or_default()))
    }

    /// Lets `change` add to the latest decisions, under the lock, and writes all that follows.
    fn save(
        &mut self,
        change: impl FnOnce(&Self, &mut Decided) -> Result<(), NotSaved>,
    ) -> Result<(), NotSaved> {
        let path = self.args.decisions_file();
        let path = path.ok_or(Failure::usage("there is no file for decisions"))?;
        let _lock = lock(&path).map_err(Failure::at(&path))?;
        if self.is_superseded() {
            let why = "the class has been graded again with other inputs. Stop this review with Ctrl-C, and start it again";
            return Err(NotSaved::Failed(why.to_owned()));
        }
        let (mut decided, _) = self.load(&path)?;
        change(self, &mut decided)?;
        self.apply(&mut decided, &path)?;
        Ok(self.plan(&path, &decided)?.output.write(self.root(&path))?)
    }

    fn plan(&mut self, path: &Path, decided: &Decided) -> Result<Plan, Failure> {
        let mut output = Output::new(self.args.inputs());
        // These go first, since everything else can be made again from them.
        if let Some((text, path)) = decided.pages.changed_text().zip(self.args.choices_file()) {
            output.add(real(&path), text);
        }
        if let Some(text) = decided.students.changed_text() {
            output.add(real(path), text);
        }
        let mut notes = [self.warnings.clone(), stack::notes(&self.grades)].concat();
        if let Some(path) = &self.args.out {
            let folder = Folder {
                path,
                args: &self.args,
                system: self.system,
                roster: self.roster.as_ref(),
                assignment: &self.assignment,
                grades: &self.grades,
            };
            output.add(path.join(remembered::FILE), self.remembered.clone());
            if let Some(text) = &self.sorted_pages {
                output.add(path.join(paper::MEMORY_FILE), text.clone());
            }
            self.steps = folder.add_files(&mut output, &mut notes)?;
        }
        Ok(Plan { output, notes })
    }

    fn root<'a>(&'a self, decisions: &'a Path) -> &'a Path {
        self.args
            .out
            .as_deref()
            .or(decisions.parent())
            .unwrap_or(decisions)
    }

    /// A save would put this run's results in place of those of a later run on other inputs.
    fn is_superseded(&self) -> bool {
        let on_disk = self
            .args
            .out
            .as_ref()
            .map(|folder| fs::read_to_string(folder.join(remembered::FILE)));
        matches!(on_disk, Some(Ok(text)) if text != self.remembered)
    }
}

impl From<Failure> for NotSaved {
    fn from(failure: Failure) -> Self {
        Self::Failed(failure.to_string())
    }
}

impl Class for Results {
    fn grades(&self) -> &Grades {
        &self.grades
    }

    fn assignment(&self) -> &Assignment {
        &self.assignment
    }

    fn steps(&self) -> &[String] {
        &self.steps
    }

    fn refresh(&mut self) -> Result<(), String> {
        let Some(path) = self.args.decisions_file() else {
            return Ok(());
        };
        let mut refresh = || {
            if self.applied == Some(self.on_disk(&path)?) {
                Ok(())
            } else {
                self.load(&path).map(drop)
            }
        };
        refresh().map_err(|failure: Failure| failure.to_string())
    }

    fn decide(
        &mut self,
        student: usize,
        replaces: &str,
        decision: &Decision,
    ) -> Result<(), NotSaved> {
        self.save(
            |Self {
                 grades, assignment, ..
             },
             decided| {
                if class::version(&grades.students[student]) != replaces {
                    return Err(NotSaved::Stale);
                }
                let recorded = decided
                    .students
                    .record(grades, assignment, student, decision);
                recorded.map_err(|why| NotSaved::Failed(why.to_string()))
            },
        )
    }

    fn give(&mut self, page: usize, from: Holder, to: Option<usize>) -> Result<(), NotSaved> {
        self.save(|Self { grades, .. }, decided| {
            if grades.pages[page].holder != from {
                return Err(NotSaved::Stale);
            }
            decided
                .pages
                .record(&grades.pages[page], to.map(|it| &grades.students[it]));
            Ok(())
        })
    }
}

/// Reads and grades a download, and tells which system it is from.
fn download(
    args: &ClassArgs,
    assignment: &Assignment,
    roster: Option<&Roster>,
    keep: Keep,
    console: &mut Console<'_>,
) -> Result<(System, Grades), Failure> {
    let class::Download {
        system,
        submissions,
        ..
    } = args.download(console)?;
    let grades = progress::during(submissions.len(), console, |tick| {
        class::grade(submissions, assignment, roster, keep, tick)
    })?;
    let strangers = grades
        .students
        .iter()
        .filter(|it| grades.has_roster && it.member.is_none());
    strangers.for_each(|it| console.note(&format!("{} matches nobody on the roster", it.who())));
    Ok((system, grades))
}

fn decoded(bytes: &[u8], path: &Path) -> Result<String, Failure> {
    let text = encoding::decode(bytes).ok_or("it is not a text file. Save it as CSV");
    Ok(text.map_err(Failure::at(path))?.to_string())
}

/// Only a file that does not exist counts as empty.
fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    match fs::read(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(Vec::new()),
        bytes => bytes.map_err(Failure::at(path)),
    }
}

/// Several results folders may link to one file of decisions.
fn real(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// Waits for other writers, and keeps them out until the returned file is dropped. Each save
/// replaces the file of decisions, so the lock is on a file beside it.
fn lock(decisions: &Path) -> io::Result<fs::File> {
    let decisions = real(decisions);
    let name = decisions.file_name().unwrap_or_default().to_string_lossy();
    let path = decisions.with_file_name(format!(".~lock.{name}.huffcost"));
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let file = fs::OpenOptions::new()
        .create(true)
        .truncate(false)
        .write(true)
        .open(path)?;
    file.lock().map(|()| file)
}
