//! Marks rows that were typed into a field for each cell, so that there is no doubt how to read them.

use super::{key::Key, mark::mark, question::Question, report::MarkedTable};
use crate::{
    answer::{self, Row, Setting},
    document::Place,
};

/// A list and a total. Either may be empty.
pub type TypedRow = [String; 2];

/// `rows` starts with the first row. It fails with a message if a cell is not made of numbers.
pub fn mark_typed(question: &Question, rows: &[TypedRow]) -> Result<MarkedTable, String> {
    let setting = Setting::new([&question.problem], question.problem.arity)
        .ok_or("the weights are too fine to work with")?;
    let read = |(step, [list, total]): (usize, &TypedRow)| {
        let numbers = |cell: &str| match cell.trim_matches(['[', ']', ' ']) {
            "" => Ok(Vec::new()),
            _ => answer::typed(cell, &setting)
                .map(|runs| runs.concat())
                .ok_or(format!("step {step}: {cell:?} is not made of numbers")),
        };
        let (list, totals) = (numbers(list)?, numbers(total)?);
        if totals.len() > 1 || step == 0 && list.is_empty() {
            return Err(format!("step {step} needs a list and at most one total"));
        }
        Ok(Row {
            place: Place::Line(step + 1),
            list,
            total: totals.first().copied(),
            list_is_implied: false,
            total_is_implied: false,
        })
    };
    let rows: Vec<Row> = rows
        .iter()
        .enumerate()
        .map(read)
        .collect::<Result<_, String>>()?;
    if rows.is_empty() {
        return Err("the table has no row".to_owned());
    }
    Ok(mark(
        question,
        &Key::new(&question.problem, setting.scale),
        &rows,
        "the table",
    ))
}

/// The key, as it would be typed.
pub fn typed_key(question: &Question) -> Vec<TypedRow> {
    let typed = |row: &crate::merge::Row| {
        [
            row.list()
                .map(|weight| weight.to_string())
                .collect::<Vec<_>>()
                .join(" "),
            row.total().to_string(),
        ]
    };
    question.problem.solve().rows().iter().map(typed).collect()
}

/// A line that was typed for a list, as that list and the total that may have come with it.
pub fn split_row(question: &Question, line: &str) -> (String, Option<String>) {
    let split = || {
        let setting = Setting::new([&question.problem], question.problem.arity)?;
        let mut runs = answer::typed(line, &setting)?;
        let (mut list, sum) = (
            runs.remove(0),
            setting.problems[0].weights.iter().sum::<u128>(),
        );
        // One number too many is the total if the others add up to what every list does.
        let ends_in_total = list
            .split_last()
            .is_some_and(|(last, rest)| *last > 0 && rest.iter().sum::<u128>() == sum);
        let total = runs
            .concat()
            .pop()
            .or_else(|| list.pop_if(|_| ends_in_total))?;
        let shown = |units: &u128| setting.scale.amount(*units).to_string();
        Some((
            list.iter().map(shown).collect::<Vec<_>>().join(" "),
            Some(shown(&total)),
        ))
    };
    split().unwrap_or((line.trim().to_owned(), None))
}
