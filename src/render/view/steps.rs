//! The step table.

use crate::{
    merge::{Row, Solution},
    render::page::{Block, Column, StepLine, Style, Table, Text},
    weights::{Amount, Arity},
};

pub fn table(solution: &Solution) -> Block {
    // A sum of many terms needs room to wrap.
    let merge_column = if solution.rows().iter().any(|row| row.merged().len() > 4) {
        Column::Wrapping
    } else {
        Column::Short
    };
    let columns = [
        ("Step", Column::Number),
        ("Merge", merge_column),
        ("Occurrences", Column::Wrapping),
        ("Running total", Column::Number),
    ];
    let cells = |(step, row): (usize, &Row)| {
        let merge = row
            .sum()
            .map(|sum| format!("{} = {sum}", super::sum_of(row.merged())))
            .unwrap_or_default();
        let StepLine { list, total } = line(row);
        vec![Text::plain(step), Text::plain(merge), list, total]
    };
    Block::Table(Table::new(
        &columns,
        solution.rows().iter().enumerate().map(cells),
    ))
}

pub fn line(row: &Row) -> StepLine {
    StepLine {
        list: Text::list(row.list(), row.sum_at),
        total: Text::styled(row.total(), Style::Notation),
    }
}

pub fn handout(rows: &[Row]) -> Block {
    Block::Steps(rows.iter().map(line).collect())
}

pub fn cost(cost: Amount, arity: Arity) -> Block {
    let (written, bare) = (cost.to_string(), cost.bare());
    let value = if written == bare {
        written
    } else {
        format!("{written} = {bare}")
    };
    Block::paragraph(format!("Cost: {value} {}", super::unit(arity)))
}
