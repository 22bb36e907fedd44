//! Gradescope: the autograder's zip, and the students that a submission is from.

use std::{
    collections::HashMap,
    io::{Cursor, Write},
};

use serde_json::Value;
use zip::{ZipWriter, result::ZipResult, write::SimpleFileOptions};

/// Running the program here makes one that does not fit the image fail at upload.
const SETUP: &str = r#"#!/usr/bin/env bash
set -eu
root="${AUTOGRADER_ROOT:-/autograder}"
chmod +x "$root/source/huffcost"
"$root/source/huffcost" --version
"#;

/// With no result file Gradescope reports that the autograder failed, rather than a zero.
const RUN: &str = r#"#!/usr/bin/env bash
set -eu
root="${AUTOGRADER_ROOT:-/autograder}"
mkdir -p "$root/results"
"$root/source/huffcost" --check "$root/submission" --format gradescope \
  --assignment "$root/source/assignment.toml" \
  --gradescope-metadata "$root/submission_metadata.json" FLAGS \
  > "$root/results/results.part"
mv "$root/results/results.part" "$root/results/results.json"
"#;

#[derive(PartialEq)]
pub enum Executable {
    NotForLinux,
    /// For Linux, but for another processor than Gradescope's.
    OtherProcessor,
    Dynamic,
    Static,
}

pub fn inspect(binary: &[u8]) -> Executable {
    const X86_64: [u8; 2] = [62, 0];
    /// A dynamic program names its loader, such as `/lib64/ld-linux-x86-64.so.2`, this early.
    const HEADERS: usize = 4096;
    let Some(start) = binary.first_chunk::<1024>() else {
        return Executable::NotForLinux;
    };
    // An ELF header gives the system (any, or Linux), the type (a program, perhaps
    // position-independent) and the processor.
    let (system, kind, processor) = (start[7], [start[16], start[17]], [start[18], start[19]]);
    let is_linux_program = matches!((system, kind), (0 | 3, [2 | 3, 0]));
    let names_a_loader = binary.windows(4).take(HEADERS).any(|it| it == b"/ld-");
    match processor {
        _ if !start.starts_with(b"\x7FELF") || !is_linux_program => Executable::NotForLinux,
        X86_64 if names_a_loader => Executable::Dynamic,
        X86_64 => Executable::Static,
        _ => Executable::OtherProcessor,
    }
}

/// `flags` go into a script as they are, so they must hold no user's text.
pub fn bundle(binary: &[u8], licenses: &str, assignment: &str, flags: &str) -> ZipResult<Vec<u8>> {
    let run = RUN.replace("FLAGS", flags);
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, mode, content) in [
        ("setup.sh", 0o755, SETUP.as_bytes()),
        ("run_autograder", 0o755, run.as_bytes()),
        ("assignment.toml", 0o644, assignment.as_bytes()),
        ("huffcost", 0o755, binary),
        ("LICENSES.txt", 0o644, licenses.as_bytes()),
    ] {
        zip.start_file(name, SimpleFileOptions::default().unix_permissions(mode))?;
        zip.write_all(content)?;
    }
    Ok(zip.finish()?.into_inner())
}

/// The `field` of each member of the submitting group.
pub fn students(metadata: &[u8], field: &str) -> Vec<String> {
    let metadata: Value = serde_json::from_slice(metadata).unwrap_or_default();
    let id = |user: &Value| match &user[field] {
        Value::String(text) if !text.trim().is_empty() => Some(text.clone()),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    };
    metadata["users"]
        .as_array()
        .into_iter()
        .flatten()
        .filter_map(id)
        .collect()
}

#[derive(Default)]
pub struct Submitter {
    pub name: String,
    pub sid: String,
    pub email: String,
}

/// Who handed in each folder of an export. Ruby writes this YAML, always in the same plain form.
pub fn submitters(metadata: &str) -> HashMap<String, Vec<Submitter>> {
    let (mut folders, mut folder, mut is_listing) =
        (HashMap::<String, Vec<Submitter>>::new(), "", false);
    for line in metadata.lines() {
        if let Some(name) = line.strip_suffix(':').filter(|_| !line.starts_with(' ')) {
            folder = name;
        } else if line.starts_with("  :") {
            is_listing = line.trim() == ":submitters:";
        } else if let Some((key, value)) = line.split_once(": ").filter(|_| is_listing) {
            let group = folders.entry(folder.to_owned()).or_default();
            group.extend(key.trim_start().starts_with('-').then(Submitter::default));
            let value = value.trim().trim_matches(['\'', '"']).replace("''", "'");
            match (key.trim_start_matches([' ', '-']), group.last_mut()) {
                (":name", Some(submitter)) => submitter.name = value,
                (":sid", Some(submitter)) => submitter.sid = value,
                (":email", Some(submitter)) => submitter.email = value,
                _ => {}
            }
        }
    }
    folders
}
