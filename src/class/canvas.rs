//! Canvas's entry names: `<name>[_LATE]_<user id>_<attachment id>_<file>`.
//!
//! The student's name and the file's may both hold numbers between underscores, so one entry can
//! have several readings. The lengths of the ids in the entries that have just one decide.

use std::{cmp::Reverse, collections::HashMap};

use super::names::{FileKind, Kind, Owner, ReplyTo, is_number};

struct Reading {
    owner: Owner,
    /// The digits in the user id, and in the attachment id if there is one.
    lengths: (usize, Option<usize>),
}

pub fn owners(entries: &[&str]) -> Vec<Option<Owner>> {
    let all: Vec<Vec<Reading>> = entries.iter().map(|entry| readings(entry)).collect();
    let certain = || {
        all.iter()
            .filter(|readings| readings.len() == 1)
            .map(|readings| readings[0].lengths)
    };
    let (users, attachments) = (
        usual(certain().map(|lengths| lengths.0)),
        usual(certain().filter_map(|lengths| lengths.1)),
    );
    let likelihood = |reading: &Reading| {
        let (user, attachment) = reading.lengths;
        let misfit = users.map_or(0, |usual| usual.abs_diff(user))
            + attachment
                .zip(attachments)
                .map_or(0, |(length, usual)| usual.abs_diff(length));
        (
            reading.owner.is_late,
            Reverse(misfit),
            user.min(attachment.unwrap_or(user)).min(4),
            attachment.is_some_and(|length| length > user),
        )
    };
    let owners: Vec<Option<Owner>> = all
        .into_iter()
        .map(|readings| {
            readings
                .into_iter()
                .rev()
                .max_by_key(likelihood)
                .map(|reading| reading.owner)
        })
        .collect();
    // Names like s01_2026_12_hw.txt only look like Canvas's: there, one id has one name.
    let mut names = HashMap::new();
    let is_canvas = owners
        .iter()
        .flatten()
        .all(|owner| *names.entry(&owner.student).or_insert(&owner.name) == &owner.name);
    owners
        .into_iter()
        .map(|owner| owner.filter(|_| is_canvas))
        .collect()
}

fn usual(lengths: impl Iterator<Item = usize>) -> Option<usize> {
    let sorted = crate::multiset::sorted(lengths);
    sorted.get(sorted.len() / 2).copied()
}

/// Canvas gives a returned file the name of the student's attachment, so it must be of that kind.
fn reply_to(ids: &str, attachment: &str) -> Option<ReplyTo> {
    let extension = attachment.rsplit_once('.')?.1.to_lowercase();
    let kind = match extension.as_str() {
        "txt" | "text" | "md" | "markdown" | "tex" => FileKind::Text,
        "csv" => FileKind::Csv,
        "html" | "htm" => FileKind::Html,
        "pdf" => FileKind::Pdf,
        _ => return None,
    };
    Some(ReplyTo {
        entry: format!("{ids}_feedback.{extension}"),
        kind,
    })
}

fn readings(entry: &str) -> Vec<Reading> {
    let parts: Vec<&str> = entry.split('_').collect();
    let reading = |at: usize| {
        let (front, user, rest) = (&parts[..at], parts[at], &parts[at + 1..]);
        let is_anonymous = matches!(front, ["anon"] | ["LATE", "anon"]);
        let name = front.strip_suffix(&["LATE"]).unwrap_or(front).join("_");
        if !is_anonymous
            && (!is_number(user) || name.chars().any(|letter| letter.is_ascii_uppercase()))
        {
            return None;
        }
        let owner = Owner {
            name: (!is_anonymous).then_some(name),
            is_late: front.contains(&"LATE"),
            ..Owner::new(user)
        };
        match rest {
            ["text.html"] => Some(Reading {
                owner,
                lengths: (user.len(), None),
            }),
            ["link.html"] => Some(Reading {
                owner: Owner {
                    kind: Kind::Link,
                    ..owner
                },
                lengths: (user.len(), None),
            }),
            [attachment, file @ ..] if is_number(attachment) && !file.is_empty() => {
                // Canvas takes the first two parts that are numbers for the ids.
                let name = if is_anonymous { &["anon"] } else { front }
                    .iter()
                    .filter(|part| !is_number(part))
                    .copied()
                    .chain([user])
                    .collect::<Vec<_>>()
                    .join("_");
                Some(Reading {
                    owner: Owner {
                        reply_to: reply_to(&format!("{name}_{attachment}"), entry),
                        ..owner
                    },
                    lengths: (user.len(), Some(attachment.len())),
                })
            }
            _ => None,
        }
    };
    (1..parts.len()).filter_map(reading).collect()
}
