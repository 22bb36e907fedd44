//! Rows as CSV that a spreadsheet will not run.

use super::{
    page::{Block, Page, StepLine, Style, Text},
    safe,
};

use crate::class::table;

/// One box to a cell, and the totals in a column of their own.
fn step_rows(lines: &[StepLine]) -> Vec<Vec<String>> {
    let entries = |line: &StepLine| {
        line.list
            .unstyled()
            .trim_matches(['[', ']'])
            .split(' ')
            .map(str::to_owned)
            .collect::<Vec<String>>()
    };
    let width = lines.first().map_or(1, |line| entries(line).len());
    let row = |first: String, mut middle: Vec<String>, last: String| {
        middle.resize(width, String::new());
        [vec![first], middle, vec![last]].concat()
    };
    let header = row(
        "Step".to_owned(),
        vec!["Occurrences".to_owned()],
        "Running total".to_owned(),
    );
    [header]
        .into_iter()
        .chain(
            lines
                .iter()
                .enumerate()
                .map(|(step, line)| row(step.to_string(), entries(line), line.total.unstyled())),
        )
        .collect()
}

impl Page {
    pub fn csv(&self) -> String {
        let cell = |text: &Text| text.write(|text, _: Style| safe::line(text).into_owned());
        let alone = |text: &str| vec![safe::line(text).into_owned()];
        let block = |block: &Block| match block {
            Block::Heading(title) => vec![alone(title)],
            Block::Paragraph(text) => vec![vec![cell(text)]],
            Block::Items(lines) | Block::Drawing(lines) => {
                lines.iter().map(|line| alone(line)).collect()
            }
            Block::Table(table) => [table
                .columns
                .iter()
                .flat_map(|(title, _)| alone(title))
                .collect()]
            .into_iter()
            .chain(table.rows.iter().map(|row| row.iter().map(cell).collect()))
            .collect(),
            Block::Steps(lines) => step_rows(lines),
        };
        table::write_defused(
            &self
                .blocks
                .iter()
                .map(block)
                .collect::<Vec<_>>()
                .join(&Vec::new()),
            b',',
        )
    }
}
