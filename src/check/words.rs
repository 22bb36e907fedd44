//! What a teaching assistant would say about each slip: in full, and as a hint.
//!
//! A hint quotes only numbers that the student wrote or was given. No message guesses at a cause
//! that the row does not show.

use super::{
    key::Key,
    mistake::{Mistake, MistakeKind},
};
use crate::slip::Diagnosis;
use crate::{document::Place, multiset::minus};

/// A longer list is cut short in a sentence.
const LONGEST_QUOTE: usize = 24;
const ADD_IT: &str = "Add each step's sum to the total before it.";
const LOOK_AGAIN: &str = "After a merge, look at the whole list again.";

pub enum Finding<'a> {
    AnotherProblem,
    Miscopied(&'a [u128]),
    StartsAt(u128),
    List(ListSlip<'a>),
    MergedTooMany(&'a [u128]),
    /// `kind` is one of the three kinds of wrong total.
    Total {
        kind: MistakeKind,
        total: u128,
        before: u128,
        sum: u128,
    },
    MissingRow,
    MissingTotal,
    ExtraRow,
}

pub struct ListSlip<'a> {
    pub diagnosis: &'a Diagnosis,
    /// Both ascending.
    pub before: &'a [u128],
    pub after: &'a [u128],
    pub is_before_written: bool,
    /// The row shows that the last sum stayed at the end of a sorted list, and was added to again.
    pub kept_the_order: bool,
    pub is_invented: bool,
}

struct Words {
    kind: MistakeKind,
    message: String,
    hint: String,
    habit: Option<String>,
}

fn both(kind: MistakeKind, text: impl Into<String>) -> Words {
    let message = text.into();
    Words {
        kind,
        hint: message.clone(),
        message,
        habit: None,
    }
}

impl Words {
    fn or_as_a_habit(self, habit: impl Into<String>) -> Self {
        Self {
            habit: Some(habit.into()),
            ..self
        }
    }
}

fn joined(key: &Key, list: &[u128], between: &str) -> String {
    let shown: Vec<String> = list
        .iter()
        .take(LONGEST_QUOTE)
        .map(|&units| key.amount(units).to_string())
        .collect();
    shown.join(between)
        + if list.len() > LONGEST_QUOTE {
            " …"
        } else {
            ""
        }
}

impl Finding<'_> {
    pub fn into_mistake(self, step: usize, place: Place, key: &Key) -> Mistake {
        let Words {
            kind,
            message,
            hint,
            habit,
        } = self.words(step, key);
        Mistake {
            kind,
            step,
            place: Some(place),
            message,
            hint,
            habit,
        }
    }

    fn words(self, step: usize, key: &Key) -> Words {
        let show = |units: u128| key.amount(units);
        match self {
            Self::AnotherProblem => both(
                MistakeKind::WrongProblem,
                format!(
                    "this table starts from other weights than the question's, which are {}.",
                    joined(key, &key.lists[0], " ")
                ),
            ),
            Self::Miscopied(list) => {
                let [written, given] = [minus(list, &key.lists[0]), minus(&key.lists[0], list)]
                    .map(|list| joined(key, &list, " and "));
                let slip = match (written.is_empty(), given.is_empty()) {
                    (false, false) => {
                        format!("you copied {written} where the question has {given}")
                    }
                    (false, true) => format!("your first row has a {written} too many"),
                    (true, _) => format!("your first row leaves out the question's {given}"),
                };
                both(
                    MistakeKind::WrongStart,
                    format!("{slip}. Check the first row against the question."),
                )
            }
            Self::StartsAt(total) => both(
                MistakeKind::WrongStart,
                format!(
                    "your running total starts at {}. Nothing has been merged yet, so it starts at 0.",
                    show(total)
                ),
            ),
            Self::List(slip) => slip.words(step, key),
            Self::MergedTooMany(added) => {
                let rule = format!(
                    "A step merges {} weights, so this leaves one step out.",
                    added.len() - 1
                );
                Words {
                    hint: format!("you merged {} weights at once. {rule}", added.len()),
                    ..both(
                        MistakeKind::MergedTooMany,
                        format!("you added {} at once. {rule}", joined(key, added, " + ")),
                    )
                }
            }
            Self::Total {
                kind,
                total,
                before,
                sum,
            } => {
                let (what, habit) = match kind {
                    MistakeKind::TotalNotAccumulated => (
                        "is this step's sum alone",
                        Some("each total is that step's sum alone"),
                    ),
                    // One total that equals the list's sum may do so by chance.
                    MistakeKind::TotalOfList => (
                        "does not follow from the row before",
                        Some("each total is the sum of the whole list"),
                    ),
                    _ => ("does not follow from the row before", None),
                };
                let hint = format!("your total, {}, {what}. {ADD_IT}", show(total));
                // Working that led to another number than the right answer beside it would confuse.
                let message = match key.totals.get(step) == Some(&(before + sum)) {
                    true => format!(
                        "{hint} Here that is {} + {} = {}.",
                        show(before),
                        show(sum),
                        show(before + sum)
                    ),
                    false => hint.clone(),
                };
                Words {
                    kind,
                    message,
                    hint,
                    habit: habit.map(|habit| format!("{habit}. {ADD_IT}")),
                }
            }
            Self::MissingRow => both(
                MistakeKind::MissingRow,
                "this step has no list. Write one row for each merge.",
            )
            .or_as_a_habit("these steps have no list. Write one row for each merge."),
            Self::MissingTotal => both(MistakeKind::MissingTotal, "the running total is blank.")
                .or_as_a_habit(format!("the running totals are blank. {ADD_IT}")),
            Self::ExtraRow => both(
                MistakeKind::ExtraRow,
                "an extra row follows this step. Each row should merge once, so that the list gets shorter.",
            ),
        }
    }
}

impl ListSlip<'_> {
    fn words(&self, step: usize, key: &Key) -> Words {
        let show = |units: u128| key.amount(units);
        let due = &self.before[..key.take(self.before, step)];
        let sum = key.merge(self.before, step).1;
        // The right answer beside the message is the key's, so other numbers must say whose they are.
        let is_on_key = key
            .lists
            .get(step - 1)
            .is_some_and(|list| list == self.before);
        let whose = if is_on_key {
            ""
        } else {
            " in your own row before"
        };
        let lost = if self.is_invented {
            " Rows that build on it earn no marks."
        } else {
            ""
        };
        let words = |kind: MistakeKind, message: String, hint: String| Words {
            kind,
            message: message + lost,
            hint: hint + lost,
            habit: None,
        };
        let copied = |message: String, hint: &str| {
            let rule = "Copy every weight that is not merged, and only those.";
            words(
                MistakeKind::CopyError,
                format!("{message}. {rule}"),
                format!("{hint}. {rule}"),
            )
        };
        match *self.diagnosis {
            Diagnosis::WrongPair { ref added } => {
                let smallest = if due.len() == 2 {
                    "the two smallest weights".to_owned()
                } else {
                    format!("the {} smallest weights", due.len())
                };
                let advice = if added.len() != due.len() {
                    format!(
                        "This step merges {}, so that every later step can merge {}.",
                        due.len(),
                        key.arity.get()
                    )
                } else if self.kept_the_order {
                    format!(
                        "It looks as if you went on from your last sum without re-sorting. {LOOK_AGAIN}"
                    )
                } else {
                    "Look through the whole list before each merge.".to_owned()
                };
                let you_added = format!("you added {}", joined(key, added, " + "));
                let hint = match self.is_before_written {
                    true => format!("{you_added}, but these are not {smallest}. {advice}"),
                    false => format!("you did not add {smallest}. {advice}"),
                };
                let message = format!(
                    "{you_added}, but {smallest}{whose} were {}. {advice}",
                    joined(key, due, " and ")
                );
                let habit = format!(
                    "you went on from your last sum without re-sorting, so you did not add {smallest}. {LOOK_AGAIN}"
                );
                Words {
                    habit: self.kept_the_order.then_some(habit),
                    ..words(MistakeKind::WrongPair, message, hint)
                }
            }
            Diagnosis::WrongSum { written } => words(
                MistakeKind::WrongSum,
                format!(
                    "you took the right weights{whose}, but {} is {}, not {}.",
                    joined(key, due, " + "),
                    show(sum),
                    show(written)
                ),
                format!(
                    "you took the right weights, but their sum is not {}. Add them again.",
                    show(written)
                ),
            ),
            Diagnosis::Changed { from, to } => copied(
                format!(
                    "{}{whose} turned into {}, though it was not merged",
                    show(from),
                    show(to)
                ),
                &format!("{} is neither in the row before nor the new sum", show(to)),
            ),
            Diagnosis::Dropped(weight) if weight == sum && !self.after.contains(&sum) => copied(
                format!(
                    "the sum of {}{whose} is missing from the list",
                    joined(key, due, " and ")
                ),
                "the new sum is missing from the list",
            ),
            Diagnosis::Dropped(weight) => copied(
                format!(
                    "{}{whose} has gone missing, though it was not merged",
                    show(weight)
                ),
                "a weight that was not merged has gone missing",
            ),
            Diagnosis::LeftIn(weight) if due.contains(&weight) => copied(
                format!("{} was merged, but is still in the list", show(weight)),
                "a weight that was merged is still in the list",
            ),
            Diagnosis::LeftIn(weight) => copied(
                format!("the list has a {} too many", show(weight)),
                "the list has one weight too many",
            ),
            Diagnosis::Follows | Diagnosis::Unexplained => {
                let what = "this list does not follow from the row before.";
                let rule = format!(
                    "Only {}{whose} should go, and their sum should come.",
                    joined(key, due, " and ")
                );
                words(
                    MistakeKind::Unexplained,
                    format!("{what} {rule}"),
                    what.to_owned(),
                )
            }
        }
    }
}
