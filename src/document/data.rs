//! Takes long blocks of data out of a document, such as a sheet of timings beside the answer.
//!
//! Among hundreds of numbers, some will look like a table or a correction by chance. A block is
//! data if each of its lines has as many numbers and words as the next, and it is longer than any
//! answer could be.

use std::ops::Range;

use super::model::{Document, Line};

/// An answer may give each row in a few lines of the same shape, or each of its numbers in a line.
const MOST_LINES_A_ROW: usize = 3;
const MOST_NUMBERS_A_ROW: usize = 12;
/// Even a short answer may be tried several times.
const FEWEST_ROWS: usize = 8;

#[derive(Clone, Copy, PartialEq)]
struct Shape {
    numbers: usize,
    words: usize,
}

impl Shape {
    fn of(line: &Line) -> Self {
        let is_gap = |next: char| !next.is_alphanumeric() && next != '.';
        let parts = line.text.split(is_gap).filter(|part| !part.is_empty());
        let (mut numbers, mut words) = (0, 0);
        for part in parts {
            match part.contains(char::is_numeric) {
                true => numbers += 1,
                false => words += 1,
            }
        }
        Self { numbers, words }
    }
}

impl Document {
    /// Empties the lines of data. `rows` is how many rows the whole answer has. Returns the first
    /// of those lines, as it was.
    pub fn remove_data(&mut self, rows: usize) -> Option<Line> {
        let mut first = None;
        for block in blocks(&self.lines, rows.max(FEWEST_ROWS)) {
            first.get_or_insert_with(|| self.lines[block.start].clone());
            for line in &mut self.lines[block] {
                line.text = String::new();
            }
        }
        first
    }
}

fn blocks(lines: &[Line], rows: usize) -> Vec<Range<usize>> {
    let most_lines = MOST_LINES_A_ROW * rows;
    if lines.len() <= most_lines {
        return Vec::new();
    }
    let shapes = Vec::from_iter(lines.iter().map(Shape::of));
    // A line that touches other numbers may be a row of the answer, and have this shape by chance.
    let kept_beside = |at: usize| usize::from(shapes.get(at).is_some_and(|it| it.numbers > 0));
    let (mut blocks, mut start) = (Vec::new(), 0_usize);
    for run in shapes.chunk_by(Shape::eq) {
        let end = start + run.len();
        if run.len() > most_lines && run.len() * run[0].numbers > MOST_NUMBERS_A_ROW * rows {
            blocks.push(start + kept_beside(start.wrapping_sub(1))..end - kept_beside(end));
        }
        start = end;
    }
    blocks
}
