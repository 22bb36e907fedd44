//! One submission's marks and mistakes.

use crate::{
    check::{Cell, Mark, MarkedRow, MarkedTable, Mistake, Report, Status},
    render::page::{Block, Column, Page, Style, Table, Text},
};

pub fn page(report: &Report) -> Page {
    let mut blocks = Vec::new();
    for (number, table) in (1..).zip(&report.tables) {
        if report.tables.len() > 1 {
            blocks.push(Block::Heading(format!(
                "Question {number}: {} of {}",
                table.score, table.max_score
            )));
        }
        blocks.extend(question(table));
    }
    let style = match report.status() {
        Status::Correct => Style::Good,
        Status::Incorrect => Style::Bad,
        Status::Unreadable => Style::Plain,
    };
    blocks.push(Block::Paragraph(Text::styled(summary(report), style)));
    Page { blocks }
}

pub fn summary(report: &Report) -> String {
    match (
        report.reason(),
        report.points().unwrap_or_default(),
        report.max_points.unwrap_or_default(),
    ) {
        (Some(reason), ..) => format!("Unreadable, so not marked. {reason}"),
        (None, score, max) if score == max => format!("Correct. Score: {score} of {max}"),
        (None, score, max) => format!("Incorrect. Score: {score} of {max}"),
    }
}

pub fn question(table: &MarkedTable) -> Vec<Block> {
    let mut blocks: Vec<Block> = table.notes.iter().map(Block::paragraph).collect();
    if !table.rows.is_empty() {
        blocks.push(marked_rows(&table.rows));
    }
    if table
        .rows
        .iter()
        .any(|row| row.list.mark == Mark::Carried || row.total.mark == Mark::Carried)
    {
        blocks.push(Block::paragraph(
            "Carried: it follows from your own row before, so it earns its mark.",
        ));
    }
    if table
        .rows
        .iter()
        .any(|row| row.list.is_implied || row.total.is_implied)
    {
        blocks.push(Block::paragraph(
            "Implied: it is not written in this cell, but it follows from the rest of your work.",
        ));
    }
    if !table.mistakes.is_empty() {
        blocks.push(Block::Items(
            mistakes(table)
                .into_iter()
                .map(|(_, message)| message)
                .collect(),
        ));
    }
    blocks
}

pub fn step_name(step: usize) -> String {
    if step == 0 {
        "First row".to_owned()
    } else {
        format!("Step {step}")
    }
}

/// Each message, with the first mistake that it is about. A misconception gets one for all its steps.
pub fn mistakes(table: &MarkedTable) -> Vec<(&Mistake, String)> {
    let describe = |first: &Mistake| {
        let is_alike = |other: &&Mistake| other.habit.is_some() && other.habit == first.habit;
        let steps: Vec<usize> = table
            .mistakes
            .iter()
            .filter(is_alike)
            .map(|other| other.step)
            .collect();
        let (name, message) = match &first.habit {
            Some(_) if steps[0] != first.step => return None,
            Some(habit) if steps.len() > 1 => (format!("Steps {}", step_list(&steps)), habit),
            _ => (step_name(first.step), &first.message),
        };
        Some(match &first.place {
            _ if table.file.is_empty() => format!("{name}: {message}"),
            Some(place) => format!("{name} ({}): {message}", place.within(&table.file)),
            None => format!("{}: {message}", table.file),
        })
    };
    table
        .mistakes
        .iter()
        .filter_map(|mistake| Some((mistake, describe(mistake)?)))
        .collect()
}

/// Such as "2, 3 and 5 to 7".
fn step_list(steps: &[usize]) -> String {
    let mut parts: Vec<String> = steps
        .chunk_by(|step, next| step + 1 == *next)
        .flat_map(|run| match run {
            [first, _, .., last] => vec![format!("{first} to {last}")],
            _ => run.iter().map(usize::to_string).collect(),
        })
        .collect();
    let last = parts.pop().unwrap_or_default();
    if parts.is_empty() {
        last
    } else {
        format!("{} and {last}", parts.join(", "))
    }
}

fn marked_rows(rows: &[MarkedRow]) -> Block {
    let shows_key = rows
        .iter()
        .any(|row| row.list.expected.is_some() || row.total.expected.is_some());
    let columns = [
        ("Step", Column::Number),
        ("Your list", Column::Wrapping),
        ("Your total", Column::Short),
        ("Right answer", Column::Wrapping),
    ];
    let columns = &columns[..3 + usize::from(shows_key)];
    let cells = |MarkedRow {
                     step, list, total, ..
                 }: &MarkedRow| {
        let written = if list.written.is_empty() {
            Text::default()
        } else {
            Text::list(list.written.iter().copied(), None)
        };
        let written_total = total
            .written
            .first()
            .map(|total| Text::styled(total, Style::Notation))
            .unwrap_or_default();
        let mut right = list
            .expected
            .as_ref()
            .map(|right| Text::list(right.iter().copied(), None))
            .unwrap_or_default();
        for total in total.expected.iter().flatten() {
            let gap = if right.spans.is_empty() { "" } else { ", " };
            right = right.then(format!("{gap}total {total}"), Style::Plain);
        }
        let cells = [
            step.map(Text::plain).unwrap_or_default(),
            with_mark(written, list),
            with_mark(written_total, total),
            right,
        ];
        cells.into_iter().take(columns.len()).collect()
    };
    Block::Table(Table::new(columns, rows.iter().map(cells)))
}

fn with_mark(text: Text, cell: &Cell) -> Text {
    let gap = if cell.written.is_empty() { "" } else { " " };
    let text = if cell.is_implied {
        text.then(format!("{gap}(implied)"), Style::Plain)
    } else {
        text
    };
    let gap = if cell.is_implied { " " } else { gap };
    match cell.mark {
        Mark::Correct => text.then(" ", Style::Plain).then("✓", Style::Good),
        Mark::Carried => text.then(gap, Style::Plain).then("carried", Style::Fair),
        Mark::Wrong => text.then(" ", Style::Plain).then("✗", Style::Bad),
        Mark::Blank => text.then(gap, Style::Plain).then("blank", Style::Bad),
        Mark::Unmarked => text,
    }
}
