//! One question's result, from what each file of a submission holds for it.

use super::{
    choose::{Found, NoTable},
    marked::MarkedTable,
    mistake::{Mistake, MistakeKind},
    points::Points,
    question::Question,
    referral::{Cause, Referral},
};

/// `number` counts the questions from 1, and `name` stands for the submission.
pub fn settle(
    number: usize,
    question: &Question,
    found: Vec<Found>,
    name: &str,
) -> Result<MarkedTable, Referral> {
    let (mut filled, mut untouched, mut other) = (Vec::new(), None, None);
    let mut without_table = Vec::new();
    for one in found {
        match one {
            Found::Unsure(referral) => return Err(referral),
            Found::Filled(table) => filled.push(table),
            Found::Untouched(table) => untouched = Some(table),
            Found::OtherProblem(table) => {
                other = other
                    .into_iter()
                    .chain([table])
                    .max_by_key(is_as_long_as_question)
            }
            Found::Nothing(file) => without_table.push(file),
        }
    }
    if let Some(differing) = filled
        .iter()
        .skip(1)
        .find(|table| !table.says_the_same_as(&filled[0]))
    {
        let reason = format!(
            "{} and {} hold different answers, and neither is known to be the later one. Hand in only one of them.",
            filled[0].file, differing.file
        );
        return Err(Referral::new(Cause::Doubt, reason).with_reading(filled.swap_remove(0)));
    }
    if !filled.is_empty() {
        return beside_other_files(filled.swap_remove(0), &without_table);
    }
    if let Some(why) = loose_work(&without_table) {
        return Err(why.clone().after(&format!(
            "Question {number} has no filled-in table, but there is work that may answer it."
        )));
    }
    let (closer, further) = if other.as_ref().is_some_and(is_as_long_as_question) {
        (other, untouched)
    } else {
        (untouched, other)
    };
    Ok(closer
        .or(further)
        .unwrap_or_else(|| unanswered(question, name)))
}

/// A lost mark is in doubt if another file may hold the rest of the table, or a correction of it.
fn beside_other_files(table: MarkedTable, others: &[NoTable]) -> Result<MarkedTable, Referral> {
    let mut mentions = others.iter().flat_map(|file| &file.mentions);
    let correction = mentions.find_map(|(value, why)| table.lacks(*value).then_some(why));
    let rest = loose_work(others).filter(|_| table.has_gap());
    let Some(why) = correction.or(rest) else {
        return Ok(table);
    };
    let lost = format!(
        "{}: the table loses a mark, but another file may finish or correct it.",
        table.file
    );
    Err(why.clone().after(&lost).with_reading(table))
}

fn loose_work(files: &[NoTable]) -> Option<&Referral> {
    Some(&files.iter().find(|file| file.has_work)?.why)
}

fn is_as_long_as_question(table: &MarkedTable) -> bool {
    table.rows[0].list.written.len() == table.weights.len()
}

fn unanswered(question: &Question, name: &str) -> MarkedTable {
    let message = "no table for this question was found.".to_owned();
    MarkedTable {
        weights: question.problem.weights().collect(),
        file: name.to_owned(),
        rows: Vec::new(),
        mistakes: vec![Mistake {
            kind: MistakeKind::MissingRow,
            step: 1,
            place: None,
            hint: message.clone(),
            habit: None,
            message,
        }],
        score: Points::default(),
        exact_score: 0.0,
        max_score: question.max_score(),
        notes: Vec::new(),
    }
}
