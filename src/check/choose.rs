//! Picks the table that answers each question, within one file.

use super::{
    MarkedTable, MistakeKind, Question,
    key::{Key, Start},
    mark::{Marked, mark},
    referral::{self, HOW_TO_WRITE, Referral},
    surroundings::{Surroundings, is_whole},
};
use crate::{
    answer::{Answers, Table},
    limits,
    weights::{self, Amount, Arity, Entry, Number},
};

/// What one file holds for one question.
pub enum Found {
    Filled(MarkedTable),
    Untouched(MarkedTable),
    OtherProblem(MarkedTable),
    /// There is a table for the question, and it cannot be marked.
    Unsure(Referral),
    /// No table for the question. `has_work` if something else in the file may be an answer.
    Nothing {
        why: Referral,
        has_work: bool,
    },
}

pub fn for_questions(questions: &[Question], answers: &Answers, file: &str) -> Vec<Found> {
    if answers.tables.len() > limits::TABLES {
        let why = Referral::anywhere(format!(
            "it has more than the limit of {} lists that start a table. Hand in the table alone",
            limits::TABLES
        ));
        return questions.iter().map(|_| Found::Nothing { why: why.clone(), has_work: true }).collect();
    }
    let fits: Vec<Vec<Start>> = answers
        .tables
        .iter()
        .map(|table| questions.iter().map(|question| fit(question, table)).collect())
        .collect();
    let claims = |table: usize, question: usize| {
        let fit = fits[table][question];
        let is_fragment = fit != Start::Copied && answers.tables[table].rows.len() == 1
            || fit == Start::LeftOut
                && fits[..table].iter().zip(&answers.tables).any(|(earlier, table)| {
                    earlier[question] != Start::AnotherProblem && table.rows.len() > 1
                });
        fit != Start::AnotherProblem && Some(&fit) == fits[table].iter().min() && !is_fragment
    };
    let tables = || answers.tables.iter().enumerate();
    let unclaimed: Vec<&Table> = tables()
        .filter(|&(table, _)| !(0..questions.len()).any(|question| claims(table, question)))
        .map(|(_, table)| table)
        .collect();
    let around = Surroundings { answers, unclaimed: &unclaimed };
    let find = |(index, question): (usize, &Question)| {
        let own: Vec<&Table> =
            tables().filter(|&(table, _)| claims(table, index)).map(|(_, table)| table).collect();
        for_question(question, &own, &around, file, questions.len() == 1).unwrap_or_else(Found::Unsure)
    };
    questions.iter().enumerate().map(find).collect()
}

fn fit(question: &Question, table: &Table) -> Start {
    let first = &table.rows[0].list;
    if first.len() == question.problem.len()
        && question.problem.weights().zip(first).all(|(weight, &written)| weight.0 == written)
    {
        return Start::Copied;
    }
    // A short list cannot start a long problem's table, and that problem's key is costly.
    if first.len() * 8 < question.problem.len() && question.problem.len() > 64 {
        return Start::AnotherProblem;
    }
    let rows = &table.rows[..table.rows.len().min(3)];
    Key::with_rows(&question.problem, rows)
        .or_else(|_| Key::with_rows(&question.problem, &rows[..1]))
        .map_or(Start::AnotherProblem, |(key, written)| key.start(&written))
}

fn marked(question: &Question, table: &Table, file: &str) -> Result<Marked, Referral> {
    let (key, written) = Key::with_rows(&question.problem, &table.rows).map_err(|row| {
        Referral::at(&table.rows[row].place, "a number here has too many digits to work with")
    })?;
    Ok(mark(question, &key, &written, &table.rows, file))
}

fn for_question(
    question: &Question,
    own: &[&Table],
    around: &Surroundings<'_>,
    file: &str,
    is_only_question: bool,
) -> Result<Found, Referral> {
    // A lone list with no total only restates the question.
    let is_attempt =
        |table: &&&Table| table.rows.len() > 1 || table.rows[0].total.is_some_and(Number::is_zero);
    let mut attempts: Vec<(&Table, Marked)> = own
        .iter()
        .filter(is_attempt)
        .map(|&table| Ok((table, marked(question, table, file)?)))
        .collect::<Result<_, Referral>>()?;
    let filled = attempts.iter().filter(|(_, marked)| referral::is_filled(marked)).count();
    attempts.retain(|(_, marked)| filled == 0 || referral::is_filled(marked));
    let Some((table, mut last)) = attempts.pop() else {
        return Ok(without_attempt(question, own, around, file, is_only_question));
    };
    referral::review(question, table, &last, around)?;
    let start = &table.rows[0].place;
    let is_unfinished = last
        .table
        .mistakes
        .iter()
        .any(|mistake| matches!(mistake.kind, MistakeKind::MissingRow | MistakeKind::MissingTotal));
    if is_unfinished && attempts.iter().any(|(_, earlier)| earlier.table.score > last.table.score) {
        return Err(Referral::at(
            start,
            "this last table is unfinished, and an earlier one goes further. Hand in one whole table",
        ));
    }
    if filled > 1 {
        last.table.notes.push(format!(
            "The file has {filled} tables for this question. The last one, from {start}, is marked."
        ));
    } else if around.unclaimed.iter().any(|other| other.links.0 > 0) {
        last.table
            .notes
            .push(format!("The table for this question starts at {start}. Other tables are not marked."));
    }
    Ok(if filled > 0 { Found::Filled(last.table) } else { Found::Untouched(last.table) })
}

fn without_attempt(
    question: &Question,
    own: &[&Table],
    around: &Surroundings<'_>,
    file: &str,
    is_only_question: bool,
) -> Found {
    let is_as_long = |table: &Table| table.rows[0].list.len() == question.problem.len();
    let stated_after = |table: &Table| own.iter().any(|lone| lone.rows[0].order > table.rows[0].order);
    let others = around.unclaimed.iter().filter(|table| {
        table.rows.len() > 1 && (is_as_long(table) || is_only_question && !stated_after(table))
    });
    let other = others.max_by_key(|table| is_as_long(table)).map(|table| {
        let marked = marked(question, table, file)?;
        referral::review(question, table, &marked, around).map(|()| marked.table)
    });
    match other {
        Some(Ok(table)) => Found::OtherProblem(table),
        Some(Err(why)) if around.answers.sketch.is_none() => Found::Nothing { why, has_work: true },
        _ => {
            // What stands above the first answer is the heading and the worked example.
            let is_claimed =
                |table: &&Table| !around.unclaimed.iter().any(|other| std::ptr::eq(*other, *table));
            let from = around.answers.tables.iter().find(is_claimed).map_or(0, |table| table.rows[0].order);
            let has_loose_table =
                around.unclaimed.iter().any(|table| table.rows.len() > 1 && !is_whole(table));
            Found::Nothing {
                why: around.no_table(),
                has_work: has_loose_table
                    || around
                        .work_from(from)
                        .is_some_and(|_| from > 0 || around.loose_work_from(0).is_some()),
            }
        }
    }
}

/// With no problem given, every table is marked against its own first row.
pub fn own_problems(
    answers: &Answers,
    arity: Arity,
    final_row_given: bool,
    file: &str,
) -> Result<Vec<MarkedTable>, Referral> {
    let is_table = |table: &&Table| {
        table.rows.len() > 1
            && (table.links.0 > 0 || table.rows.len() > 2 || table.rows[0].total.is_some_and(Number::is_zero))
    };
    let (tables, mut unclaimed): (Vec<&Table>, Vec<&Table>) = answers.tables.iter().partition(is_table);
    unclaimed.retain(|lone| !tables.iter().any(|table| table.rows[0].list == lone.rows[0].list));
    let around = Surroundings { answers, unclaimed: &unclaimed };
    let check = |table: &&Table| {
        let first = &table.rows[0];
        if first.list.len() > limits::TABLE_WEIGHTS {
            return Err(Referral::at(
                &first.place,
                format!("the table has more than the limit of {} weights", limits::TABLE_WEIGHTS),
            ));
        }
        if table.links.0 < table.links.1 && !table.rows.iter().all(|row| row.is_firm && row.total.is_some()) {
            return Err(Referral::at(
                &first.place,
                format!("these numbers could not be read as a step table. {HOW_TO_WRITE}"),
            ));
        }
        if first.total.is_some_and(|total| {
            !total.is_zero() && total.approximate() != Number::approximate_sum(first.list.iter().copied())
        }) {
            return Err(Referral::at(
                &first.place,
                "the first row's total is not 0, so it may not be the question. Give the weights too, after the file's name",
            ));
        }
        let entries: Vec<Entry<'_>> = first
            .list
            .iter()
            .map(|&number| Entry { label: None, value: Amount(number).to_string().into(), line: None })
            .collect();
        let question = weights::to_problem(&entries)
            .and_then(|problem| Question::new(weights::Problem { arity, ..problem }, final_row_given, None));
        let question = question.map_err(|fault| Referral::at(&first.place, fault.to_string()))?;
        let mut marked = marked(&question, table, file)?;
        referral::review(&question, table, &marked, &around)?;
        marked.table.notes.push(format!(
            "No problem was given, so the first row ({}) is taken as the problem.",
            first.place
        ));
        Ok(marked.table)
    };
    tables.iter().map(check).collect()
}
