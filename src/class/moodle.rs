//! Moodle's groups and its blind marking.
//!
//! A worksheet's headers are in the teacher's language, so its columns are found by their values.

use std::collections::{HashMap, HashSet};

use super::{
    download::Submission,
    names::{System, folded},
    roster::Roster,
    table::cell,
};

/// A name as Moodle puts it in a download: with a space for `_`, and without what is unfit for a
/// file name.
pub fn as_in_download(name: &str) -> String {
    let kept = folded(name)
        .replace('_', " ")
        .replace(|next| "&<>\"`|':\\/*?".contains(next), "");
    kept.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The members of each group, by the group's name in a download.
pub struct Groups(HashMap<String, Vec<usize>>);

impl Groups {
    /// `None` unless the download's names are found in another column than that of the students' names.
    pub fn find(roster: &Roster, submissions: &[Submission]) -> Option<Self> {
        let entries = submissions
            .iter()
            .filter(|submission| submission.system == System::Moodle);
        let names: Vec<String> = entries
            .filter_map(|entry| entry.name.as_deref().map(as_in_download))
            .collect();
        let fitting = |column: usize| {
            let values = roster
                .members
                .iter()
                .map(|member| as_in_download(cell(&member.cells, Some(column))));
            let values: HashSet<String> = values.collect();
            names.iter().filter(|name| values.contains(*name)).count()
        };
        // In a worksheet the identifier and the status always come before the group.
        let columns: Vec<usize> = match roster.system {
            _ if names.is_empty() => return None,
            System::Moodle => (2..roster.staff_columns()).rev().collect(),
            _ => roster.named(&["group"]).into_iter().collect(),
        };
        let column = columns.into_iter().max_by_key(|&column| fitting(column))?;
        (fitting(column) > roster.name_column.map_or(0, fitting))
            .then(|| Self::of_column(roster, column))
    }

    fn of_column(roster: &Roster, column: usize) -> Self {
        let name = |at: usize| cell(&roster.members[at].cells, Some(column));
        let mut groups: HashMap<String, Vec<usize>> = HashMap::new();
        for at in (0..roster.members.len()).filter(|&at| !name(at).is_empty()) {
            groups.entry(as_in_download(name(at))).or_default().push(at);
        }
        // Two groups whose names differ only in what a download drops cannot be told apart.
        groups.retain(|_, members| members.iter().all(|&at| name(at) == name(members[0])));
        Self(groups)
    }

    pub fn members(&self, name: &str) -> Vec<usize> {
        self.0
            .get(&as_in_download(name))
            .cloned()
            .unwrap_or_default()
    }
}

/// Under blind marking every entry is named with the word before the number in `Participant 12`.
pub fn is_blind_name(name: &str, identifier: &str) -> bool {
    as_in_download(name)
        == as_in_download(
            identifier
                .trim()
                .trim_end_matches(|last: char| last.is_ascii_digit()),
        )
}
