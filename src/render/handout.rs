//! The handout's own way to print a row.

use super::page::{Column, StepLine, Table, Text};

pub const LIST_LABEL: &str = "occurrences =";
pub const TOTAL_LABEL: &str = "Running total =";

/// The rows, for a format that has tables but no fixed spacing.
pub fn as_table(lines: &[StepLine]) -> Table {
    let columns = [
        ("Step", Column::Number),
        ("Occurrences", Column::Wrapping),
        ("Running total", Column::Number),
    ];
    Table::new(
        &columns,
        lines
            .iter()
            .enumerate()
            .map(|(step, line)| vec![Text::plain(step), line.list.clone(), line.total.clone()]),
    )
}
