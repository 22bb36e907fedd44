//! The handout's own way to print a row.

use super::{
    Screen,
    page::{Column, StepLine, Table, Text},
};

pub const LIST_LABEL: &str = "occurrences =";
pub const TOTAL_LABEL: &str = "Running total =";

pub fn lines(lines: &[StepLine], screen: Screen) -> String {
    let length = |line: &StepLine| Screen::PLAIN.text(&line.list).len();
    let widest = lines.iter().map(length).max().unwrap_or(0);
    let line = |line: &StepLine| {
        format!(
            "{LIST_LABEL} {}{}   {TOTAL_LABEL} {}",
            screen.text(&line.list),
            " ".repeat(widest - length(line)),
            screen.text(&line.total)
        )
    };
    lines.iter().map(line).collect::<Vec<_>>().join("\n")
}

/// The same rows, for a format that has tables but no fixed spacing.
pub fn as_table(lines: &[StepLine]) -> Table {
    let columns =
        [("Step", Column::Number), ("Occurrences", Column::Wrapping), ("Running total", Column::Number)];
    Table::new(
        &columns,
        lines
            .iter()
            .enumerate()
            .map(|(step, line)| vec![Text::plain(step), line.list.clone(), line.total.clone()]),
    )
}
