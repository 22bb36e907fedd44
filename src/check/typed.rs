//! Marks rows that were typed into a field for each cell, so that there is no doubt how to read them.

use super::{
    key::Key,
    mark::mark,
    marked::{Cell, MarkedTable},
    question::Question,
};
use crate::{
    answer::{self, Row, Setting},
    document::Place,
    multiset,
};

/// A list and a total. Either may be empty.
pub type TypedRow = [String; 2];

/// Whether a row's list, and its total, are to be worked out from the rows above.
pub type Following = [bool; 2];

fn setting_of(question: &Question) -> Result<Setting, String> {
    Setting::new(&[&question.problem], question.problem.arity)
        .ok_or_else(|| "the weights are too fine to work with".to_owned())
}

fn read_row(step: usize, [list, total]: &TypedRow, setting: &Setting) -> Result<Row, String> {
    let numbers = |cell: &str| match cell.trim_matches(['[', ']', ' ']) {
        "" => Ok(Vec::new()),
        _ => answer::typed(cell, setting)
            .map(|runs| runs.concat())
            .ok_or(format!("step {step}: {cell:?} is not made of numbers")),
    };
    let (list, totals) = (numbers(list)?, numbers(total)?);
    if totals.len() > 1 || step == 0 && list.is_empty() {
        return Err(format!("step {step} needs a list and at most one total"));
    }
    Ok(row(step + 1, list, totals.first().copied()))
}

/// `rows` starts with the first row. It fails with a message if a cell is not made of numbers.
pub fn mark_typed(question: &Question, rows: &[TypedRow]) -> Result<MarkedTable, String> {
    let setting = setting_of(question)?;
    let rows = rows
        .iter()
        .enumerate()
        .map(|(step, row)| read_row(step, row, &setting));
    let rows: Vec<Row> = rows.collect::<Result<_, String>>()?;
    if rows.is_empty() {
        return Err("the table has no row".to_owned());
    }
    let key = Key::new(&question.problem, setting.scale);
    // The rows are in no file, so messages give their step and no line.
    Ok(mark(question, &key, &rows, ""))
}

/// Fills each following cell with what a student who made no further slip would write there.
pub fn follow(
    question: &Question,
    rows: &mut [TypedRow],
    following: &[Following],
) -> Result<(), String> {
    let setting = setting_of(question)?;
    let (key, key_rows) = (
        Key::new(&question.problem, setting.scale),
        typed_key(question),
    );
    let shown = |list: &[u128]| spaced(key.amounts(list));
    let Some((first, steps)) = rows.split_first_mut() else {
        return Ok(());
    };
    let first = read_row(0, first, &setting)?;
    let (mut above, mut total) = (first.list, first.total.unwrap_or(0));
    for ((step, row), &[list_follows, total_follows]) in
        (1..).zip(steps).zip(following.iter().skip(1))
    {
        let before = multiset::sorted(above.iter().copied());
        let (due, due_sum) = key.merge(&before, step);
        let is_finished = before.len() == 1;
        if list_follows {
            row[0] = match key.lists.get(step) {
                _ if is_finished => String::new(),
                Some(list) if *list == due => key_rows[step][0].clone(),
                _ => shown(&multiset::arranged(&due, &above)),
            };
        }
        let written = read_row(step, row, &setting)?;
        // A blank list is taken for the one that was due, as it is in marking.
        above = if written.list.is_empty() {
            due
        } else {
            written.list
        };
        let after = multiset::sorted(above.iter().copied());
        total += key
            .diagnose(&before, &after, step)
            .sum_made()
            .unwrap_or(due_sum);
        if total_follows {
            row[1] = if is_finished {
                String::new()
            } else {
                shown(&[total])
            };
        } else {
            total = written.total.unwrap_or(total);
        }
    }
    Ok(())
}

fn spaced(values: impl IntoIterator<Item = impl ToString>) -> String {
    values
        .into_iter()
        .map(|value| value.to_string())
        .collect::<Vec<_>>()
        .join(" ")
}

/// A table that was read, as it would be typed. It has a row for every step.
pub fn as_typed(question: &Question, table: &MarkedTable) -> Vec<TypedRow> {
    let typed = |cell: &Cell| {
        spaced(
            cell.written
                .iter()
                .filter(|_| !(cell.is_implied && question.full_table)),
        )
    };
    let mut rows: Vec<TypedRow> = table
        .rows
        .iter()
        .map(|row| [typed(&row.list), typed(&row.total)])
        .collect();
    if table.rows.first().is_none_or(|first| first.step != Some(0)) {
        rows.splice(0..0, typed_key(question).into_iter().take(1));
    }
    rows.resize(rows.len().max(question.steps() + 1), TypedRow::default());
    rows
}

/// The key, as it would be typed.
pub fn typed_key(question: &Question) -> Vec<TypedRow> {
    let typed = |row: &crate::merge::Row| [spaced(row.list()), row.total().to_string()];
    question.problem.solve().rows().iter().map(typed).collect()
}

/// A line that was typed for a list, as that list and the total that may have come with it.
pub fn split_row(question: &Question, line: &str) -> (String, Option<String>) {
    let split = || {
        let setting = Setting::new(&[&question.problem], question.problem.arity)?;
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

/// A row that was typed into a field for each cell, and so needs no audit.
fn row(line: usize, list: Vec<u128>, total: Option<u128>) -> Row {
    Row {
        place: Place::Line(line),
        list,
        total,
        list_is_implied: false,
        total_is_implied: false,
        list_at: Default::default(),
        total_at: None,
    }
}
