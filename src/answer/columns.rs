//! Tables with a step in each column, as textbooks draw them, turned to a step in each line.

use crate::{
    document::{Line, WALL},
    limits,
};

/// How well a block reads one way round.
#[derive(Clone, Copy, Default)]
pub struct Merit {
    /// Two for each row that follows from the one before, less one for each that does not.
    pub links: isize,
    pub totals: usize,
    pub starts_at_problem: bool,
}

/// The lines with every block turned that reads better so, or `None` if no block does.
pub fn turned(lines: &[Line], merit: impl Fn(&[Line]) -> Merit) -> Option<Vec<Line>> {
    let mut result = Vec::new();
    let (mut copied, mut start) = (0, 0);
    while start < lines.len() {
        let length = block_length(&lines[start..]);
        let block = &lines[start..start + length];
        if length > 1 {
            let across = merit(block);
            // A block that reads well as it stands has a link and a total for most lines.
            let reads_well = across.links >= length as isize && across.totals * 2 >= length;
            if !reads_well && let Some(down) = turn(block).filter(|down| is_better(merit(down), across)) {
                result.extend_from_slice(&lines[copied..start]);
                result.extend(down);
                copied = start + length;
            }
        }
        start += length.max(1);
    }
    (copied > 0).then(|| result.into_iter().chain(lines[copied..].iter().cloned()).collect())
}

/// One link can come about by chance, so it only counts against none, and not against the problem.
fn is_better(down: Merit, across: Merit) -> bool {
    let has_rival = across.links > 0 || across.starts_at_problem && !down.starts_at_problem;
    (down.links, down.totals) > (across.links, across.totals) && down.links > if has_rival { 2 } else { 0 }
}

/// Lines of cells or of bare numbers, across rules and a stray empty line.
fn block_length(lines: &[Line]) -> usize {
    let is_tabular = |line: &Line| line.text.contains(WALL) || is_numbers(without_label(&line.text));
    let is_gap = |line: &Line| !line.text.contains(char::is_alphanumeric);
    let mut length = 0;
    while let Some(line) = lines.get(length) {
        let resumes = |next: &Line| {
            let is_body = next.text.contains(WALL)
                && is_numbers(&next.text)
                && next.text.matches(WALL).count() <= lines[0].text.matches(WALL).count();
            let is_totals = next.text.trim_start().starts_with(char::is_alphabetic)
                && is_numbers(without_label(&next.text));
            is_tabular(next) && (!line.text.is_empty() || is_body || is_totals)
        };
        if !(is_tabular(line) || length > 0 && is_gap(line) && lines.get(length + 1).is_some_and(resumes)) {
            break;
        }
        length += 1;
    }
    length
}

fn without_label(text: &str) -> &str {
    text.trim_start_matches(|next: char| !next.is_ascii_digit() && !matches!(next, '.' | '[' | '(' | '{'))
}

fn is_numbers(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit() || b" \t.,;/%*".contains(&byte))
}

fn cells(text: &str) -> Vec<&str> {
    if text.contains(WALL) {
        return text.split(WALL).collect();
    }
    let numbers = without_label(text);
    let separators: &[char] = if numbers.trim_end().contains([' ', ';']) { &[' ', ';'] } else { &[','] };
    [&text[..text.len() - numbers.len()]]
        .into_iter()
        .chain(numbers.split(separators).filter(|cell| !cell.is_empty()))
        .collect()
}

fn turn(block: &[Line]) -> Option<Vec<Line>> {
    let rows: Vec<Vec<&str>> = block
        .iter()
        .filter(|line| line.text.contains(char::is_alphanumeric))
        .map(|line| cells(&line.text))
        .collect();
    let width = rows.iter().map(Vec::len).max()?;
    let column = |index: usize| Line {
        place: block[0].place.column(index),
        text: rows.iter().map(|row| row.get(index).copied().unwrap_or("")).collect::<Vec<_>>().join("\t"),
    };
    (width * rows.len() <= limits::ITEMS).then(|| (0..width).map(column).collect())
}
