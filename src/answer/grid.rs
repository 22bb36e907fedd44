//! Cells that are not read in the order of their lines.
//!
//! Rule: a grid may be read down as well as across, and a cell may run over several lines. Either
//! way every cell is moved and none is dropped.

use crate::{
    document::{Line, WALL},
    limits,
};

/// A first row, a step and a last row.
const FEWEST_COLUMNS: usize = 3;

/// A list is joined from no more lines than this, which bounds the work on a long file.
const MOST_WRAPS: usize = 200;

/// The lines with each grid turned, if there is a grid and it is not too large.
pub fn turned(lines: &[Line]) -> Option<Vec<Line>> {
    let has_cells = |line: &Line| line.text.contains(WALL);
    let blocks = || lines.chunk_by(|above, below| has_cells(above) == has_cells(below));
    let is_grid = |block: &[Line]| block.len() > 1 && width(block) >= FEWEST_COLUMNS;
    let cells: usize = blocks().map(|block| block.len() * width(block)).sum();
    let turn = |block: &[Line]| match is_grid(block) {
        true => columns(block),
        false => block.to_vec(),
    };
    (cells <= limits::ITEMS && blocks().any(is_grid)).then(|| blocks().flat_map(turn).collect())
}

fn width(block: &[Line]) -> usize {
    let widths = block.iter().map(|line| line.text.split(WALL).count());
    widths.max().unwrap_or(0)
}

fn columns(block: &[Line]) -> Vec<Line> {
    let mut rows: Vec<_> = block.iter().map(|line| line.text.split(WALL)).collect();
    let column = |index: usize| {
        let cells = rows.iter_mut().map(|cells| cells.next().unwrap_or(""));
        Line {
            place: block[0].place.column(index),
            text: cells.collect::<Vec<_>>().join("\t"),
        }
    };
    (0..width(block)).map(column).collect()
}

/// The lines with each list that wraps within its cell put on one line, as in a narrow terminal.
pub fn unwrapped(lines: Vec<Line>) -> Vec<Line> {
    let is_open = |text: &str| text.rfind('[') > text.rfind(']');
    let walls = |text: &str| text.matches(WALL).count();
    let (mut joined, mut wraps): (Vec<Line>, _) = (Vec::with_capacity(lines.len()), 0);
    for line in lines {
        let goes_on =
            |above: &Line| is_open(&above.text) && walls(&above.text) == walls(&line.text);
        let may_go_on = line.text.contains(WALL) && !line.text.contains('[') && wraps < MOST_WRAPS;
        match joined.last_mut() {
            Some(above) if may_go_on && goes_on(above) => {
                let cells = above.text.split(WALL).zip(line.text.split(WALL));
                let cells: Vec<String> = cells.map(|(top, rest)| format!("{top} {rest}")).collect();
                (above.text, wraps) = (cells.join("\t"), wraps + 1);
            }
            _ => {
                joined.push(line);
                wraps = 0;
            }
        }
    }
    joined
}

#[cfg(test)]
mod tests {
    use crate::answer::tests::totals;

    #[test]
    fn steps_may_run_down_columns() {
        let grid = "9\t9\t9\t16\n4\t4\t7\t\n2\t3\t\t\n1\t\t\t\n0\t3\t10\t27";
        assert_eq!(totals(grid), [0, 3, 10, 27].map(Some));
    }
}
