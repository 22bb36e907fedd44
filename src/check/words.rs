//! What a teaching assistant would say about each slip: in full, and as a hint.
//!
//! A hint quotes only numbers that the student wrote or was given.

use super::{Mistake, MistakeKind, diagnose::Diagnosis, key::Key};
use crate::{document::Place, multiset::minus};

/// A longer list is cut short in a sentence.
const LONGEST_QUOTE: usize = 24;

pub enum Finding<'a> {
    AnotherProblem,
    Miscopied(&'a [u128]),
    StartsAt(u128),
    List { diagnosis: &'a Diagnosis, before: &'a [u128], after: &'a [u128], is_before_written: bool },
    TotalNotAccumulated { total: u128, before: u128 },
    TotalOfList { total: u128, before: u128, sum: u128 },
    WrongTotal { total: u128, before: u128, sum: u128 },
    MissingRow,
    MissingTotal,
    ExtraRow,
}

/// The kind, the full message and the hint.
type Words = (MistakeKind, String, String);

fn both(kind: MistakeKind, text: impl Into<String>) -> Words {
    let text = text.into();
    (kind, text.clone(), text)
}

fn joined(key: &Key, list: &[u128], between: &str) -> String {
    let shown: Vec<String> =
        list.iter().take(LONGEST_QUOTE).map(|&units| key.amount(units).to_string()).collect();
    shown.join(between) + if list.len() > LONGEST_QUOTE { " …" } else { "" }
}

impl Finding<'_> {
    pub fn into_mistake(self, step: usize, place: Place, key: &Key) -> Mistake {
        let (kind, message, hint) = self.words(step, key);
        Mistake { kind, step, place: Some(place), message, hint }
    }

    fn words(self, step: usize, key: &Key) -> Words {
        let show = |units: u128| key.amount(units);
        let total_words = |kind: MistakeKind, what: String, before: u128, sum: u128| {
            let rule = "Add this step's sum to the total before it";
            (
                kind,
                format!("{what}. {rule}: {} + {} = {}.", show(before), show(sum), show(before + sum)),
                format!("{what}. {rule}."),
            )
        };
        match self {
            Self::AnotherProblem => both(
                MistakeKind::WrongProblem,
                format!(
                    "this table starts from other weights than the question's, which are {}.",
                    joined(key, &key.lists[0], " ")
                ),
            ),
            Self::Miscopied(list) => {
                let slip = match (minus(list, &key.lists[0]).first(), minus(&key.lists[0], list).first()) {
                    (Some(&written), Some(&given)) => {
                        format!("you copied {} where the question has {}", show(written), show(given))
                    }
                    (Some(&written), None) => format!("your first row has a {} too many", show(written)),
                    (None, given) => format!(
                        "your first row leaves out the question's {}",
                        show(given.copied().unwrap_or(0))
                    ),
                };
                both(MistakeKind::WrongStart, format!("{slip}. Check the first row against the question."))
            }
            Self::StartsAt(total) => both(
                MistakeKind::WrongStart,
                format!(
                    "your running total starts at {}. Nothing has been merged yet, so it starts at 0.",
                    show(total)
                ),
            ),
            Self::List { diagnosis, before, after, is_before_written } => {
                list_words(diagnosis, before, after, is_before_written, step, key)
            }
            Self::TotalNotAccumulated { total, before } => total_words(
                MistakeKind::TotalNotAccumulated,
                format!("your total, {}, is this step's sum alone", show(total)),
                before,
                total,
            ),
            Self::TotalOfList { total, before, sum } => total_words(
                MistakeKind::TotalOfList,
                format!("your total, {}, is the sum of the whole list", show(total)),
                before,
                sum,
            ),
            Self::WrongTotal { total, before, sum } => total_words(
                MistakeKind::WrongTotal,
                format!("your total, {}, does not follow from the row before", show(total)),
                before,
                sum,
            ),
            Self::MissingRow => {
                both(MistakeKind::MissingRow, "this step has no list. Write one row for each merge.")
            }
            Self::MissingTotal => both(MistakeKind::MissingTotal, "the running total is blank."),
            Self::ExtraRow => both(
                MistakeKind::ExtraRow,
                "an extra row follows this step. Each row should merge once, so that the list gets shorter.",
            ),
        }
    }
}

fn list_words(
    diagnosis: &Diagnosis,
    before: &[u128],
    after: &[u128],
    is_before_written: bool,
    step: usize,
    key: &Key,
) -> Words {
    let show = |units: u128| key.amount(units);
    let due = &before[..key.take(before, step)];
    let (right, sum) = key.merge(before, step);
    let smallest = if due.len() == 2 {
        "the two smallest weights".to_owned()
    } else {
        format!("the {} smallest weights", due.len())
    };
    let copied = |message: String, hint: String| {
        let rule = "Copy every weight that is not merged, and only those.";
        (MistakeKind::CopyError, format!("{message}. {rule}"), format!("{hint}. {rule}"))
    };
    match *diagnosis {
        Diagnosis::WrongPair { ref added } => {
            let advice = if added.len() != due.len() {
                format!(
                    " This step merges {}, so that every later step can merge {}.",
                    due.len(),
                    key.arity.get()
                )
            } else if step > 1 && took_a_sum_too_soon(added, due, before, key) {
                " It looks as if you went on from your last sum without re-sorting. After a merge, look at the whole list again.".to_owned()
            } else {
                " Look through the whole list before each merge.".to_owned()
            };
            let you_added = format!("you added {}", joined(key, added, " + "));
            let hint = if is_before_written {
                format!("{you_added}, but these are not {smallest}.{advice}")
            } else {
                format!("you did not add {smallest}.{advice}")
            };
            (
                MistakeKind::WrongPair,
                format!("{you_added}, but {smallest} were {}.{advice}", joined(key, due, " and ")),
                hint,
            )
        }
        Diagnosis::WrongSum { written } => (
            MistakeKind::WrongSum,
            format!(
                "you took the right weights, but {} is {}, not {}.",
                joined(key, due, " + "),
                show(sum),
                show(written)
            ),
            format!("you took the right weights, but their sum is not {}. Add them again.", show(written)),
        ),
        Diagnosis::Changed { from, to } => copied(
            format!("{} turned into {}, though it was not merged", show(from), show(to)),
            format!("{} is neither in the row before nor the new sum", show(to)),
        ),
        Diagnosis::Dropped(weight) if weight == sum && !after.contains(&sum) => copied(
            format!("the new sum, {}, is missing from the list", show(sum)),
            "the new sum is missing from the list".to_owned(),
        ),
        Diagnosis::Dropped(weight) => copied(
            format!("{} has gone missing, though it was not merged", show(weight)),
            "a weight that was not merged has gone missing".to_owned(),
        ),
        Diagnosis::LeftIn(weight) if due.contains(&weight) => copied(
            format!("{} was merged, but is still in the list", show(weight)),
            "a weight that was merged is still in the list".to_owned(),
        ),
        Diagnosis::LeftIn(weight) => copied(
            format!("the list has a {} too many", show(weight)),
            "the list has one weight too many".to_owned(),
        ),
        Diagnosis::Follows | Diagnosis::Unexplained => {
            let (what, carry) =
                ("this list does not follow from the row before", "Rows that build on it earn no marks.");
            (
                MistakeKind::Unexplained,
                format!(
                    "{what}. Merging {} gives {}. {carry}",
                    joined(key, due, " and "),
                    joined(key, &right, " ")
                ),
                format!("{what}. {carry}"),
            )
        }
    }
}

/// Whether a weight that was added out of turn is one of the student's own sums.
fn took_a_sum_too_soon(added: &[u128], due: &[u128], before: &[u128], key: &Key) -> bool {
    let sums = minus(before, &key.lists[0]);
    minus(added, due).iter().any(|weight| sums.contains(weight))
}
