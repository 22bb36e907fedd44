//! Whose work each submission is. It never guesses.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use super::{
    assignment::SetupError,
    download::Submission,
    moodle::{self, Groups},
    names::{System, folded, is_number},
    roster::Roster,
};
use crate::multiset;

/// Whom one submission is from.
#[derive(Clone, Default)]
pub struct Authors {
    /// Their indices in the roster: a group's, one, or none if it is not sure.
    pub members: Vec<usize>,
    pub named_as: NamedAs,
}

/// What the download calls a submission.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum NamedAs {
    #[default]
    Student,
    /// Moodle's blind marking gives a number and no name.
    Anonymous,
    /// Moodle gives a group's name and the group's number.
    Group,
    /// Canvas gives a group's name and the id of one member.
    GroupWithOneMember,
}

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

pub fn identify(roster: &Roster, submissions: &[Submission]) -> Result<Vec<Authors>, SetupError> {
    let finder = Finder::new(roster, submissions);
    let groups = Groups::find(roster, submissions);
    let find = |submission: &Submission| match (&groups, submission.system, &submission.name) {
        // A group's number may be some student's too, so it is never looked up.
        (Some(groups), System::Moodle, Some(name)) => Ok(Authors {
            members: groups.members(name),
            named_as: NamedAs::Group,
        }),
        _ => finder.student(submission),
    };
    let mut found: Vec<Authors> = submissions.iter().map(find).collect::<Result<_, _>>()?;
    let mut claims = vec![0; roster.members.len()];
    found
        .iter()
        .flat_map(|authors| &authors.members)
        .for_each(|&at| claims[at] += 1);
    found
        .iter_mut()
        .for_each(|authors| authors.members.retain(|&at| claims[at] == 1));
    Ok(found)
}

struct Finder<'a> {
    roster: &'a Roster,
    submissions: &'a [Submission],
    by_id: HashMap<String, usize>,
    /// By any id or name. `None` if several members have it.
    by_any: HashMap<String, Option<usize>>,
}

impl<'a> Finder<'a> {
    fn new(roster: &'a Roster, submissions: &'a [Submission]) -> Self {
        let (mut by_id, mut by_any) = (HashMap::new(), HashMap::<String, Option<usize>>::new());
        for (at, member) in roster.members.iter().enumerate() {
            by_id.insert(folded(&member.id), at);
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
        Self {
            roster,
            submissions,
            by_id,
            by_any,
        }
    }

    fn student(&self, submission: &Submission) -> Result<Authors, SetupError> {
        let systems = [submission.system, self.roster.system];
        // One system's numbers mean nothing to another.
        let shares_ids = systems[0] == systems[1] || systems.contains(&System::Plain);
        if let Some(&at) = self
            .by_id
            .get(&folded(&submission.student))
            .filter(|_| shares_ids)
        {
            return Ok(Authors {
                members: vec![at],
                named_as: self.named_as(submission, at)?,
            });
        }
        let is_id_certain = systems[0] == systems[1]
            && matches!(
                submission.system,
                System::Canvas | System::Moodle | System::Blackboard
            );
        let found = if is_id_certain {
            None
        } else {
            self.by_other_cell(submission, shares_ids)
        };
        Ok(Authors {
            members: found.into_iter().collect(),
            ..Authors::default()
        })
    }

    /// Holds the name in the download against that of the member whose id it has.
    fn named_as(&self, submission: &Submission, member: usize) -> Result<NamedAs, SetupError> {
        let member = &self.roster.members[member];
        let Some(written) = submission.name.as_deref() else {
            return Ok(NamedAs::Student);
        };
        let identifier = member.cells[0].as_str();
        let listed = match (
            submission.system,
            self.roster.system,
            member.name.as_deref(),
        ) {
            (System::Moodle, System::Moodle, _) if moodle::is_blind_name(written, identifier) => {
                return Ok(NamedAs::Anonymous);
            }
            (_, _, Some(listed)) if could_be_one_name(listed, written) => {
                return Ok(NamedAs::Student);
            }
            // Canvas's ids hold across its courses, so the id is right and the name is a group's.
            (System::Canvas, System::Canvas, _) => return Ok(NamedAs::GroupWithOneMember),
            (_, _, Some(listed)) => listed,
            (System::Moodle, System::Moodle, None) => identifier,
            (_, _, None) => return Ok(NamedAs::Student),
        };
        Err(SetupError::OtherName {
            id: submission.student.clone(),
            listed: listed.to_owned(),
            written: written.to_owned(),
            advice: match submission.system {
                System::Moodle => {
                    "If this is a group assignment, give a grading worksheet that has the Group column. Otherwise download the worksheet of this assignment"
                }
                System::Canvas => {
                    "Give the gradebook's own export as the roster. A group assignment needs that too"
                }
                _ => "Export the roster of this course again",
            },
        })
    }

    fn by_cell(&self, text: &str) -> Option<usize> {
        self.by_any.get(&words(text)).copied().flatten()
    }

    fn by_other_cell(&self, submission: &Submission, shares_ids: bool) -> Option<usize> {
        let Submission {
            system,
            student,
            name,
            ..
        } = submission;
        self.by_cell(student)
            .filter(|_| shares_ids || !is_number(student))
            .or_else(|| self.by_cell(name.as_deref()?))
            .or_else(|| {
                self.without_prefix(student)
                    .filter(|_| *system == System::Plain)
            })
    }

    /// Cloned repositories are named for the course, then the student.
    fn without_prefix(&self, name: &str) -> Option<usize> {
        let is_shared = |prefix: &str| {
            2 * self
                .submissions
                .iter()
                .filter(|other| other.student.starts_with(prefix))
                .count()
                > self.submissions.len()
        };
        name.match_indices(['-', '_']).find_map(|(at, _)| {
            self.by_cell(&name[at + 1..])
                .filter(|_| is_shared(&name[..=at]))
        })
    }
}
