//! Sorts the files of a folder or a bulk download into one submission for each student.

use std::{
    collections::{BTreeMap, HashSet},
    mem,
};

use super::{
    assignment::Assignment,
    canvas, gradescope,
    names::{self, Kind, Owner, ReplyTo, System},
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

#[derive(Clone, Default)]
pub struct Submission {
    pub system: System,
    /// The system's own key for the student, which tells namesakes apart.
    pub key: String,
    pub student: String,
    pub name: Option<String>,
    pub is_late: bool,
    /// The files of the latest attempt.
    pub files: Vec<File>,
    /// The files of each attempt before that.
    pub earlier: Vec<Vec<File>>,
    /// The other ids of the student, and of those whom they handed in with.
    pub other_ids: Vec<String>,
    pub reply_to: Option<ReplyTo>,
}

/// A file or folder at the top of the download, and the files in it.
type Entry = (Owner, Vec<File>);

impl Download {
    /// A zip may wrap the class in one folder. A folder's only subfolder may be its only student.
    pub fn new(mut listing: Listing, is_zip: bool) -> Self {
        // A student's repository may carry the assignment file, which is none of their work.
        let is_assignment = |file: &File| {
            file.bytes()
                .is_ok_and(|bytes| Assignment::parse(&String::from_utf8_lossy(&bytes)).is_ok())
        };
        listing
            .files
            .retain(|file| !(file.name.ends_with(".toml") && is_assignment(file)));
        if let Some(submissions) = exported(&listing.files) {
            return Self {
                system: System::Gradescope,
                submissions,
                skipped: Vec::new(),
            };
        }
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
                let top = name
                    .split_once('/')
                    .map_or((name.to_owned(), false), |(top, _)| (top.to_owned(), true));
                entries.entry(top).or_default().push(file);
            }
        }
        let (system, owners) = recognise(
            &entries
                .keys()
                .map(|(top, _)| top.as_str())
                .collect::<Vec<_>>(),
        );
        let mut students: BTreeMap<(bool, String), Vec<Entry>> = BTreeMap::new();
        for (((top, is_folder), files), owner) in entries.into_iter().zip(owners) {
            let is_recognised = owner.is_some();
            let owner = owner.unwrap_or_else(|| names::plain(&top, is_folder));
            students
                .entry((is_recognised, owner.key.clone()))
                .or_default()
                .push((owner, files));
        }
        let assignment = shared_prefix(
            students
                .keys()
                .filter(|(is_recognised, _)| *is_recognised && system == System::Blackboard)
                .map(|(_, key)| key.as_str()),
        );
        let submissions = students
            .into_iter()
            .map(|((is_recognised, key), entries)| Submission {
                system: if is_recognised { system } else { System::Plain },
                key,
                ..latest(entries, &assignment)
            });
        Self {
            system,
            submissions: submissions.collect(),
            skipped,
        }
    }

    /// One class from the `first` download and those that came `later`. A student's later work
    /// replaces what they handed in before.
    pub fn combined(mut first: Self, later: Vec<Self>) -> Self {
        later.into_iter().for_each(|later| first.add(later));
        tell_namesakes_apart(&mut first.submissions);
        first
    }

    fn add(&mut self, later: Self) {
        let earlier = self.submissions.len();
        for mut submission in later.submissions {
            let mut same = self.submissions[..earlier]
                .iter_mut()
                .filter(|known| known.is_by_author_of(&submission));
            match (same.next(), same.next()) {
                (Some(known), None) => {
                    let old = mem::take(known);
                    submission
                        .earlier
                        .extend(old.earlier.into_iter().chain([old.files]));
                    *known = Submission {
                        system: old.system,
                        key: old.key,
                        student: old.student,
                        name: old.name,
                        reply_to: submission.reply_to.or(old.reply_to),
                        ..submission
                    };
                }
                _ => self.submissions.push(submission),
            }
        }
        self.skipped.extend(later.skipped);
    }
}

impl Submission {
    fn is_by_author_of(&self, other: &Self) -> bool {
        match (self.system, other.system) {
            // Its ids are names, which two students may share.
            (System::Brightspace, System::Brightspace) => self.key == other.key,
            _ => self.student == other.student,
        }
    }
}

/// The submissions of Gradescope's export, one for each member of a group.
fn exported(files: &[File]) -> Option<Vec<Submission>> {
    let metadata = files
        .iter()
        .find(|file| file.name.rsplit('/').next() == Some("submission_metadata.yml"))?;
    let root = &metadata.name[..metadata.name.rfind('/').map_or(0, |at| at + 1)];
    let folders = gradescope::submitters(&String::from_utf8_lossy(&metadata.bytes().ok()?));
    let mut by_folder: BTreeMap<&str, Vec<File>> = BTreeMap::new();
    for file in files.iter().filter(|file| file.name != metadata.name) {
        by_folder
            .entry(file.name.strip_prefix(root)?.split('/').next()?)
            .or_default()
            .push(file.clone());
    }
    let mut submissions = Vec::new();
    for (folder, files) in by_folder {
        let stranger = [gradescope::Submitter {
            email: folder.to_owned(),
            ..Default::default()
        }];
        let group = folders
            .get(folder)
            .filter(|group| !group.is_empty())
            .map_or(&stranger[..], Vec::as_slice);
        let other_ids: Vec<String> = group
            .iter()
            .flat_map(|member| [&member.email, &member.sid])
            .filter(|id| !id.is_empty())
            .cloned()
            .collect();
        submissions.extend(group.iter().map(|member| {
            Submission {
                system: System::Gradescope,
                student: [&member.email, &member.sid, &member.name]
                    .into_iter()
                    .find(|id| !id.is_empty())
                    .map_or(folder, String::as_str)
                    .to_owned(),
                name: Some(member.name.clone()).filter(|name| !name.is_empty()),
                key: folder.to_owned(),
                files: files.clone(),
                other_ids: other_ids.clone(),
                ..Submission::default()
            }
        }));
    }
    Some(submissions).filter(|_| !folders.is_empty())
}

/// The folders around the whole class, with a closing slash.
fn wrapper(listing: &Listing, is_zip: bool) -> String {
    let mut wrapper = String::new();
    loop {
        let inside = |prefix: &str| {
            let names = listing
                .files
                .iter()
                .map(|file| &file.name)
                .chain(&listing.folders);
            let mut tops: Vec<&str> = names
                .filter_map(|name| name.strip_prefix(prefix)?.split('/').next())
                .collect();
            tops.sort_unstable();
            tops.dedup();
            tops
        };
        let [only] = inside(&wrapper)[..] else {
            return wrapper;
        };
        let deeper = format!("{wrapper}{only}/");
        let children = inside(&deeper);
        let is_class = recognise(&children).0 != System::Plain || is_zip && children.len() > 1;
        if recognise(&[only]).0 != System::Plain
            || !is_class
            || listing
                .files
                .iter()
                .any(|file| !file.name.starts_with(&deeper))
        {
            return wrapper;
        }
        wrapper = deeper;
    }
}

/// The system that names at least half of the entries.
fn recognise(entries: &[&str]) -> (System, Vec<Option<Owner>>) {
    let each = |read: fn(&str) -> Option<Owner>| {
        entries.iter().map(|entry| read(entry)).collect::<Vec<_>>()
    };
    let read = |system: System| match system {
        System::Moodle => each(names::moodle),
        System::Blackboard => each(names::blackboard),
        System::Brightspace => each(names::brightspace),
        System::Canvas => canvas::owners(entries),
        System::Gradescope | System::Plain => each(|_| None),
    };
    let systems = [
        System::Moodle,
        System::Blackboard,
        System::Brightspace,
        System::Canvas,
    ];
    let mut readings = systems.into_iter().map(|system| (system, read(system)));
    readings
        .find(|(_, owners)| owners.iter().flatten().count() * 2 >= entries.len().max(1))
        .unwrap_or_else(|| (System::Plain, read(System::Plain)))
}

/// What all `names` start with, up to an underscore.
fn shared_prefix<'a>(mut names: impl Iterator<Item = &'a str> + Clone) -> String {
    let first = names.next().unwrap_or("");
    let mut prefixes = first.rmatch_indices('_').map(|(at, _)| &first[..=at]);
    prefixes
        .find(|prefix| names.clone().all(|name| name.starts_with(prefix)))
        .unwrap_or("")
        .to_owned()
}

fn latest(mut entries: Vec<Entry>, assignment: &str) -> Submission {
    let first = &entries[0].0;
    let student = first
        .student
        .strip_prefix(assignment)
        .unwrap_or(&first.student)
        .to_owned();
    let mut submission = Submission {
        student,
        name: first.name.clone(),
        ..Submission::default()
    };
    // If the order of any is not known they count as one attempt, whose files must agree.
    if entries.iter().any(|(owner, _)| owner.attempt.is_none()) {
        entries
            .iter_mut()
            .for_each(|(owner, _)| owner.attempt = None);
    }
    entries.sort_by_key(|(owner, _)| owner.attempt);
    let mut attempt = entries[0].0.attempt;
    for (owner, files) in entries {
        if std::mem::replace(&mut attempt, owner.attempt) != owner.attempt {
            submission
                .earlier
                .push(std::mem::take(&mut submission.files));
        }
        submission.is_late |= owner.is_late;
        submission.reply_to = submission.reply_to.or(owner.reply_to);
        for file in files {
            match owner.kind {
                Kind::Work => submission.files.push(file),
                Kind::Link => submission
                    .files
                    .push(file.set_aside(Unread::Unsupported("a link to a web page"))),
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
    let Some(text) = encoding::decode(&bytes) else {
        return submission
            .files
            .push(file.set_aside(Unread::Damaged("Blackboard receipt")));
    };
    let named = text.lines().next().and_then(|line| {
        line.strip_prefix("Name: ")?
            .trim_end()
            .strip_suffix(')')?
            .rsplit_once(" (")
    });
    if let Some((name, username)) =
        named.filter(|(_, username)| entry.ends_with(&format!("_{username}")))
    {
        (submission.name, submission.student) = (Some(name.to_owned()), username.to_owned());
    }
    let field = text.split_once("Submission Field:").map(|(_, rest)| {
        rest.rsplit_once("Comments:")
            .map_or(rest, |(typed, _)| typed)
    });
    if let Some(typed) = field.filter(|typed| !typed.trim().is_empty()) {
        submission
            .files
            .push(File::in_memory(file.name, typed.into()));
    }
}

fn tell_namesakes_apart(submissions: &mut [Submission]) {
    let mut seen = HashSet::with_capacity(submissions.len());
    let names = submissions.iter().map(|submission| &submission.student);
    let shared: HashSet<String> = names.filter(|&name| !seen.insert(name)).cloned().collect();
    for Submission { student, key, .. } in submissions {
        if shared.contains(student) {
            *student = format!("{student} ({key})");
        }
    }
}
