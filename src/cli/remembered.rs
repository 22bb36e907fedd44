//! The inputs that a results folder remembers, so that `huffcost grade results` repeats its run.
//!
//! This is a stored format: every later release must open it. Its `inputs` are the fields of
//! `ClassArgs` and `ProblemArgs`, so none of those may be renamed.

use std::{
    collections::HashMap,
    fs,
    io::ErrorKind,
    path::{self, Component, Path, PathBuf},
};

use serde::{Deserialize, Serialize};

use super::{
    class::{ClassArgs, GRADES_FILE, holds_results},
    failure::Failure,
    problem::is_stdin,
};
use crate::{
    class::{
        Grades, Student,
        table::{self, Table},
    },
    document::encoding,
};

pub const FILE: &str = "huffcost-run.json";
const VERSION: u32 = 1;
const GIVE_IT_ALL: &str =
    "Give the whole command once, with --out naming this folder. Your decisions are kept";

#[derive(Serialize, Deserialize)]
struct Remembered {
    version: u32,
    /// With paths relative to the folder, so that a course's folder can be moved as a whole.
    inputs: ClassArgs,
    /// Of what those inputs held. It tells a running `review` that the class was graded again.
    #[serde(default)]
    fingerprint: String,
}

/// The whole arguments of a run: those typed, over those remembered if PATH is a results folder.
pub fn complete(typed: ClassArgs) -> Result<ClassArgs, Failure> {
    let folder = typed.path.clone();
    let args = match recall(&folder)? {
        Some(earlier) if !typed.problem.is_given() && earlier.problem.files().any(is_stdin) => {
            return Err(Failure::at(&folder)(
                "its problem came from stdin, so give the problem again",
            ));
        }
        Some(earlier) => typed.over(earlier),
        None if !typed.problem.is_given() && holds_results(&folder) => {
            return Err(Failure::at(&folder)(format!(
                "it does not remember its inputs. {GIVE_IT_ALL}"
            )));
        }
        None => typed,
    };
    args.check().map(|()| args)
}

fn recall(folder: &Path) -> Result<Option<ClassArgs>, Failure> {
    let path = folder.join(FILE);
    let bytes = match fs::read(&path) {
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            return Ok(None);
        }
        bytes => bytes.map_err(Failure::at(&path))?,
    };
    let text = encoding::decode(&bytes).ok_or("it is not a text file".to_owned());
    let parsed =
        text.and_then(|text| serde_json::from_str(&text).map_err(|error| error.to_string()));
    let Remembered {
        version,
        mut inputs,
        ..
    } = parsed
        .map_err(|why| Failure::at(&path)(format!("it is damaged ({why}). {GIVE_IT_ALL}")))?;
    if version != VERSION {
        return Err(Failure::at(&path)(format!(
            "it is of version {version}, which needs a later huffcost"
        )));
    }
    let root = resolved(folder);
    for input in inputs.paths_mut().filter(|input| !is_stdin(input)) {
        *input = without_dots(&root.join(&*input));
    }
    Ok(Some(inputs))
}

/// The content of [`FILE`] for a run into `folder`.
pub fn text(args: &ClassArgs, folder: &Path, fingerprint: String) -> Result<String, Failure> {
    let (root, mut inputs) = (resolved(folder), args.clone());
    for input in inputs.paths_mut().filter(|input| !is_stdin(input)) {
        let whole = resolved(input);
        let relative = pathdiff::diff_paths(&whole, &root).unwrap_or(whole);
        // Every system reads a forward slash.
        *input = relative
            .to_string_lossy()
            .replace(path::MAIN_SEPARATOR, "/")
            .into();
    }
    let text = serde_json::to_string_pretty(&Remembered {
        version: VERSION,
        inputs,
        fingerprint,
    });
    text.map(|text| text + "\n")
        .map_err(Failure::at(&folder.join(FILE)))
}

/// The absolute path with its links followed, as far as it exists.
fn resolved(path: &Path) -> PathBuf {
    let whole = path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let real = |known: &Path| {
        Some(
            known
                .canonicalize()
                .ok()?
                .join(whole.strip_prefix(known).ok()?),
        )
    };
    without_dots(
        &whole
            .ancestors()
            .find_map(real)
            .unwrap_or_else(|| whole.clone()),
    )
}

fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::ParentDir => _ = plain.pop(),
            part => plain.push(part),
        }
    }
    plain
}

/// Names each student whose result in `folder` this run is about to drop.
pub fn dropped_results(args: &ClassArgs, folder: &Path, grades: &Grades) -> Option<String> {
    let bytes = fs::read(folder.join(GRADES_FILE)).ok()?;
    let Table { rows, .. } =
        Table::parse(&encoding::decode(&bytes)?, |title| title == "student").ok()?;
    let downloads: Vec<PathBuf> = args
        .also
        .iter()
        .chain([&args.path])
        .map(|path| resolved(path))
        .collect();
    let keeps_downloads = recall(folder).ok().flatten().is_some_and(|earlier| {
        earlier
            .also
            .iter()
            .chain([&earlier.path])
            .all(|path| downloads.contains(path))
    });
    let students: HashMap<&str, &Student> = grades
        .students
        .iter()
        .map(|student| (&*student.id, student))
        .collect();
    let dropped = |(_, cells): &(usize, Vec<String>)| {
        let [id, _name, _file, status, score, most, ..] = &cells[..] else {
            return None;
        };
        let id = table::undefused(id);
        let before = match status.as_str() {
            "missing" => return None,
            "unreadable" => "waiting for a person".to_owned(),
            "excused" => status.clone(),
            _ => format!("{score} of {most}"),
        };
        let Some(student) = students
            .get(id)
            .filter(|student| student.status() != "missing")
        else {
            return Some(format!("{id} (was {before})"));
        };
        let is_decided = |status: &str| matches!(status, "decided" | "excused");
        let has_lost_decision =
            is_decided(status) && !is_decided(student.status()) && student.outdated.is_none();
        let now = student
            .score()
            .map(|score| score.to_string())
            .unwrap_or_default();
        let has_other_score = now != *score && *most == grades.max_score.to_string();
        (has_lost_decision || has_other_score && !keeps_downloads)
            .then(|| format!("{id} (was {before})"))
    };
    let names: Vec<String> = rows.iter().skip(1).filter_map(dropped).collect();
    (!names.is_empty())
        .then(|| format!("this run drops the earlier result of {}", names.join(", ")))
}
