//! The exercise to hand out, blank or filled in.

use crate::{
    check::Question,
    code::shown,
    render::page::{Block, Column, Page, StepLine, Style, Table, Text},
    weights::{Arity, Problem},
};

/// More symbols than this do not fit across a page.
pub const SYMBOLS_ACROSS: usize = 14;

pub struct Sheet<'a> {
    pub title: &'a str,
    /// Their id, or their name and id.
    pub student: Option<&'a str>,
    /// How to fill it in and hand it in.
    pub how: &'a str,
    pub questions: &'a [Question],
    pub is_key: bool,
}

impl Sheet<'_> {
    pub fn heading(&self) -> String {
        let suffix = if self.is_key { ": key" } else { "" };
        format!("{}{suffix}", self.title)
    }

    /// A lone question that is worth its marks needs none.
    pub fn question_heading(&self, index: usize) -> Option<String> {
        let question = &self.questions[index];
        let is_needed = self.questions.len() > 1 || question.points.is_some();
        is_needed.then(|| format!("Question {} ({} points)", index + 1, question.max_score()))
    }
}

pub fn page(sheet: &Sheet<'_>) -> Page {
    let mut blocks = vec![Block::Heading(sheet.heading())];
    blocks.extend(
        sheet
            .student
            .map(|student| Block::paragraph(format!("For {student}"))),
    );
    blocks.extend((!sheet.is_key).then(|| Block::paragraph(sheet.how)));
    for (index, question) in sheet.questions.iter().enumerate() {
        blocks.extend(sheet.question_heading(index).map(Block::Heading));
        blocks.push(Block::paragraph(instructions(&question.problem)));
        blocks.extend(symbol_tables(&question.problem, SYMBOLS_ACROSS));
        blocks.push(rows(question, sheet.is_key));
    }
    Page { blocks }
}

pub fn instructions(problem: &Problem) -> String {
    let rest = "by their sum, and add that sum to the running total.";
    match (problem.arity.get(), problem.arity.take(problem.len())) {
        _ if problem.arity == Arity::BINARY => {
            format!("In each row, replace the two smallest weights of the row above {rest}")
        }
        (arity, first) if arity == first => {
            format!("In each row, replace the {arity} smallest weights of the row above {rest}")
        }
        (arity, first) => format!(
            "In each row, replace the {arity} smallest weights of the row above {rest} In the first step, take only the {first} smallest."
        ),
    }
}

pub fn symbol_tables(problem: &Problem, most_across: usize) -> Vec<Block> {
    let pairs: Vec<(String, Text)> = problem
        .symbols()
        .iter()
        .map(|symbol| shown(symbol))
        .zip(problem.weights().map(Text::plain))
        .collect();
    let table = |pairs: &[(String, Text)]| {
        let columns: Vec<(&str, Column)> = [("Symbol", Column::Short)]
            .into_iter()
            .chain(
                pairs
                    .iter()
                    .map(|(symbol, _)| (symbol.as_str(), Column::Number)),
            )
            .collect();
        Block::Table(Table::new(
            &columns,
            [[Text::plain("Occurrences")]
                .into_iter()
                .chain(pairs.iter().map(|(_, weight)| weight.clone()))
                .collect()],
        ))
    };
    pairs
        .chunks(pairs.len().div_ceil(pairs.len().div_ceil(most_across)))
        .map(table)
        .collect()
}

fn rows(question: &Question, is_key: bool) -> Block {
    let solution = question.problem.solve();
    let line = |(step, row): (usize, &crate::merge::Row)| match is_key
        || step == 0
        || step > question.marked_steps()
    {
        true if is_key => super::steps::line(row),
        true => StepLine {
            list: Text::list(row.list(), None),
            ..super::steps::line(row)
        },
        false => StepLine {
            list: Text::bracketed(row.list().map(|_| ("__", Style::Blank))),
            total: Text::styled("__", Style::Blank),
        },
    };
    Block::Steps(solution.rows().iter().enumerate().map(line).collect())
}
