//! Sorts the files of a folder or a bulk download into one submission for each student.

use std::collections::{BTreeMap, HashMap};

use super::{
    canvas,
    names::{self, Kind, Owner, System},
};
use crate::document::{
    Unread, encoding,
    files::{File, Listing},
};

pub struct Download {
    pub system: System,
    pub submissions: Vec<Submission>,
    /// Entries that belong to no student.
    pub skipped: Vec<String>,
}

#[derive(Default)]
pub struct Submission {
    pub student: String,
    pub name: Option<String>,
    pub is_late: bool,
    /// The files of the latest attempt.
    pub files: Vec<File>,
    /// Files with a namesake that came later. `hw-1` may precede `hw-2` or answer another question.
    pub replaced: Vec<File>,
}

/// A file or folder at the top of the download, and the files in it.
type Entry = (Owner, Vec<File>);

impl Download {
    /// A zip may wrap the class in one folder. A folder's only subfolder may be its only student.
    pub fn new(listing: Listing, is_zip: bool) -> Self {
        let wrapper = wrapper(&listing, is_zip);
        let mut entries: BTreeMap<(String, bool), Vec<File>> = BTreeMap::new();
        for folder in &listing.folders {
            entries.extend(
                folder
                    .strip_prefix(&wrapper)
                    .filter(|name| !name.contains('/'))
                    .map(|name| ((name.to_owned(), true), Vec::new())),
            );
        }
        let mut skipped = Vec::new();
        for file in listing.files {
            let name = &file.name[wrapper.len()..];
            if name.eq_ignore_ascii_case("index.html") {
                skipped.push(file.name);
            } else {
                let top =
                    name.split_once('/').map_or((name.to_owned(), false), |(top, _)| (top.to_owned(), true));
                entries.entry(top).or_default().push(file);
            }
        }
        let (system, owners) = recognise(&entries.keys().map(|(top, _)| top.as_str()).collect::<Vec<_>>());
        let mut students: BTreeMap<(bool, String), Vec<Entry>> = BTreeMap::new();
        for (((top, is_folder), files), owner) in entries.into_iter().zip(owners) {
            let is_recognised = owner.is_some();
            let owner = owner.unwrap_or_else(|| names::plain(&top, is_folder));
            students.entry((is_recognised, owner.key.clone())).or_default().push((owner, files));
        }
        let assignment = shared_prefix(
            students
                .keys()
                .filter(|(is_recognised, _)| *is_recognised && system == System::Blackboard)
                .map(|(_, key)| key.as_str()),
        );
        let (keys, mut submissions): (Vec<String>, Vec<Submission>) =
            students.into_iter().map(|((_, key), entries)| (key, latest(entries, &assignment))).unzip();
        tell_namesakes_apart(&mut submissions, &keys);
        Self { system, submissions, skipped }
    }
}

/// The folders around the whole class, with a closing slash.
fn wrapper(listing: &Listing, is_zip: bool) -> String {
    let mut wrapper = String::new();
    loop {
        let inside = |prefix: &str| {
            let names = listing.files.iter().map(|file| &file.name).chain(&listing.folders);
            let mut tops: Vec<&str> =
                names.filter_map(|name| name.strip_prefix(prefix)?.split('/').next()).collect();
            tops.sort_unstable();
            tops.dedup();
            tops
        };
        let [only] = inside(&wrapper)[..] else { return wrapper };
        let deeper = format!("{wrapper}{only}/");
        let children = inside(&deeper);
        let is_class = recognise(&children).0 != System::Plain || is_zip && children.len() > 1;
        if recognise(&[only]).0 != System::Plain
            || !is_class
            || listing.files.iter().any(|file| !file.name.starts_with(&deeper))
        {
            return wrapper;
        }
        wrapper = deeper;
    }
}

/// The system that names at least half of the entries.
fn recognise(entries: &[&str]) -> (System, Vec<Option<Owner>>) {
    let each = |read: fn(&str) -> Option<Owner>| entries.iter().map(|entry| read(entry)).collect::<Vec<_>>();
    let read = |system: System| match system {
        System::Moodle => each(names::moodle),
        System::Blackboard => each(names::blackboard),
        System::Brightspace => each(names::brightspace),
        System::Canvas => canvas::owners(entries),
        System::Plain => each(|_| None),
    };
    let systems = [System::Moodle, System::Blackboard, System::Brightspace, System::Canvas];
    let mut readings = systems.into_iter().map(|system| (system, read(system)));
    readings
        .find(|(_, owners)| owners.iter().flatten().count() * 2 >= entries.len().max(1))
        .unwrap_or_else(|| (System::Plain, read(System::Plain)))
}

/// What all `names` start with, up to an underscore.
fn shared_prefix<'a>(mut names: impl Iterator<Item = &'a str> + Clone) -> String {
    let first = names.next().unwrap_or("");
    let mut prefixes = first.rmatch_indices('_').map(|(at, _)| &first[..=at]);
    prefixes.find(|prefix| names.clone().all(|name| name.starts_with(prefix))).unwrap_or("").to_owned()
}

fn latest(entries: Vec<Entry>, assignment: &str) -> Submission {
    let mut newest: HashMap<String, [u64; 2]> = HashMap::new();
    for (owner, _) in entries.iter().filter(|_| entries.len() > 1) {
        newest
            .entry(owner.replaces.clone())
            .and_modify(|known| *known = owner.attempt.max(*known))
            .or_insert(owner.attempt);
    }
    let first = &entries[0].0;
    let student = first.student.strip_prefix(assignment).unwrap_or(&first.student).to_owned();
    let mut submission = Submission { student, name: first.name.clone(), ..Submission::default() };
    for (owner, files) in entries {
        if newest.get(&owner.replaces).is_some_and(|&attempt| attempt > owner.attempt) {
            submission.replaced.extend(files.into_iter().filter(|_| !owner.replaces.is_empty()));
            continue;
        }
        submission.is_late |= owner.is_late;
        for file in files {
            match owner.kind {
                Kind::Work => submission.files.push(file),
                Kind::Link => submission
                    .files
                    .push(File::refused(file.name, Unread::Unsupported("a link to a web page"))),
                Kind::Receipt => read_receipt(file, &owner.key, &mut submission),
            }
        }
    }
    submission
}

/// A Blackboard receipt names the student, and holds the answer if it was typed.
fn read_receipt(file: File, entry: &str, submission: &mut Submission) {
    let bytes = match file.bytes() {
        Ok(bytes) => bytes,
        Err(why) => return submission.files.push(File::refused(file.name, why)),
    };
    let text = encoding::decode(&bytes).unwrap_or_default();
    let named = text
        .lines()
        .next()
        .and_then(|line| line.strip_prefix("Name: ")?.trim_end().strip_suffix(')')?.rsplit_once(" ("));
    if let Some((name, username)) = named.filter(|(_, username)| entry.ends_with(&format!("_{username}"))) {
        (submission.name, submission.student) = (Some(name.to_owned()), username.to_owned());
    }
    let field = text
        .split_once("Submission Field:")
        .map(|(_, rest)| rest.rsplit_once("Comments:").map_or(rest, |(typed, _)| typed));
    if let Some(typed) = field.filter(|typed| !typed.trim().is_empty()) {
        submission.files.push(File::in_memory(file.name, typed.into()));
    }
}

fn tell_namesakes_apart(submissions: &mut [Submission], keys: &[String]) {
    let mut counts: HashMap<&str, usize> = HashMap::with_capacity(submissions.len());
    submissions.iter().for_each(|submission| *counts.entry(&submission.student).or_default() += 1);
    let shared: Vec<usize> =
        (0..submissions.len()).filter(|&at| counts[submissions[at].student.as_str()] > 1).collect();
    for at in shared {
        submissions[at].student = format!("{} ({})", submissions[at].student, keys[at]);
    }
}
