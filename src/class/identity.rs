//! Whose work each submission is. It never guesses.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use super::{
    assignment::SetupError,
    download::Submission,
    names::{System, folded, is_number},
    roster::Roster,
};
use crate::multiset;

/// A name's words in any order, so that "Last, First" is "First Last".
fn words(name: &str) -> String {
    multiset::sorted(
        folded(name)
            .split([' ', ','])
            .filter(|word| !word.is_empty()),
    )
    .join(" ")
}

/// Systems run a name's words together, and drop its accents or its middle.
fn could_be_one_name(one: &str, other: &str) -> bool {
    let [one, other] = [one, other].map(|name| {
        multiset::sorted(
            folded(name)
                .nfd()
                .filter(|letter| letter.is_ascii_alphanumeric()),
        )
    });
    multiset::common(&one, &other) == one.len().min(other.len())
}

/// The members that each submission is from: a group's, one, or none if it is not sure.
pub fn identify(
    roster: &Roster,
    submissions: &[Submission],
) -> Result<Vec<Vec<usize>>, SetupError> {
    let members = || roster.members.iter().enumerate();
    let by_id: HashMap<String, usize> = members()
        .map(|(at, member)| (folded(&member.id), at))
        .collect();
    let mut by_any: HashMap<String, Option<usize>> = HashMap::new();
    for (at, member) in members() {
        let cells = member
            .cells
            .iter()
            .take(5)
            .filter(|_| roster.system == System::Plain);
        for text in member.ids.iter().chain(&member.name).chain(cells) {
            by_any
                .entry(words(text))
                .and_modify(|known| *known = known.filter(|&known| known == at))
                .or_insert(Some(at));
        }
    }
    let by_cell = |text: &str| by_any.get(&words(text)).copied().flatten();
    // Cloned repositories are named for the course, then the student.
    let unprefixed = |name: &str| {
        let is_shared = |prefix: &str| {
            2 * submissions
                .iter()
                .filter(|other| other.student.starts_with(prefix))
                .count()
                > submissions.len()
        };
        name.match_indices(['-', '_'])
            .find_map(|(at, _)| by_cell(&name[at + 1..]).filter(|_| is_shared(&name[..=at])))
    };
    let find = |submission: &Submission| {
        let (system, student, name) = (
            submission.system,
            submission.student.as_str(),
            submission.name.as_deref(),
        );
        // One system's numbers mean nothing to another.
        let shares_ids =
            system == roster.system || system == System::Plain || roster.system == System::Plain;
        let listed = by_id.get(&folded(student)).copied().filter(|_| shares_ids);
        let other_name = listed
            .and_then(|at| roster.members[at].name.as_deref())
            .zip(name)
            .filter(|(listed, name)| !could_be_one_name(listed, name));
        let group = members().filter(|(_, member)| {
            system == System::Moodle
                && member.group.as_deref().map(words) == name.map(words)
                && name.is_some()
        });
        let group: Vec<usize> = group.map(|(at, _)| at).collect();
        match (listed, other_name) {
            _ if !group.is_empty() => Ok(group),
            (_, Some((listed, written))) => Err(SetupError::OtherName {
                id: student.to_owned(),
                listed: listed.to_owned(),
                written: written.to_owned(),
                advice: match system {
                    System::Moodle => {
                        "If this is a group assignment, give a grading worksheet that has the Group column. Otherwise download the worksheet of this assignment"
                    }
                    _ => "Export the roster of this course again",
                },
            }),
            (Some(at), None) => Ok(vec![at]),
            (None, _)
                if system == roster.system
                    && matches!(system, System::Canvas | System::Moodle | System::Blackboard) =>
            {
                Ok(Vec::new())
            }
            (None, _) => {
                let found = by_cell(student)
                    .filter(|_| shares_ids || !is_number(student))
                    .or(name.and_then(by_cell));
                Ok(found
                    .or_else(|| unprefixed(student).filter(|_| system == System::Plain))
                    .into_iter()
                    .collect())
            }
        }
    };
    let mut found: Vec<Vec<usize>> = submissions.iter().map(find).collect::<Result<_, _>>()?;
    let mut claims = vec![0; roster.members.len()];
    found.iter().flatten().for_each(|&at| claims[at] += 1);
    found
        .iter_mut()
        .for_each(|members| members.retain(|&at| claims[at] == 1));
    Ok(found)
}
