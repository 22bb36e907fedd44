//! Cells that are not read in the order of their lines.
//!
//! Rule: a grid may be read down as well as across, and a cell may run over several lines. Either
//! way every cell is moved and none is dropped.

use crate::{
    document::{Line, WALL},
    limits,
};

/// The lines with each grid turned, if there is a grid that is wide enough to hold steps.
pub fn turned(lines: &[Line]) -> Option<Vec<Line>> {
    let is_cells = |line: &Line| line.text.contains(WALL);
    let width = |block: &[Line]| {
        block
            .iter()
            .map(|line| line.text.split(WALL).count())
            .max()
            .unwrap_or(0)
    };
    let blocks = || lines.chunk_by(|above, below| is_cells(above) == is_cells(below));
    let is_grid = |block: &[Line]| {
        block.len() > 1 && (3..=limits::ITEMS / block.len()).contains(&width(block))
    };
    if !blocks().any(is_grid)
        || blocks()
            .map(|block| block.len() * width(block))
            .sum::<usize>()
            > limits::ITEMS
    {
        return None;
    }
    let turn = |block: &[Line]| -> Vec<Line> {
        let is_rule = |line: &&Line| line.text.chars().all(|next| "-:=+ \t".contains(next));
        let mut rows: Vec<_> = block
            .iter()
            .filter(|line| !is_rule(line))
            .map(|line| line.text.split(WALL))
            .collect();
        let column = |index: usize| {
            let cells: Vec<&str> = rows
                .iter_mut()
                .map(|cells| cells.next().unwrap_or(""))
                .collect();
            Line {
                place: block[0].place.column(index),
                text: cells.join("\t"),
            }
        };
        (0..width(block)).map(column).collect()
    };
    Some(
        blocks()
            .flat_map(|block| {
                if is_grid(block) {
                    turn(block)
                } else {
                    block.to_vec()
                }
            })
            .collect(),
    )
}

/// The lines with a wall between columns that only spaces line up, if there are such columns.
pub fn walled(lines: &[Line]) -> Option<Vec<Line>> {
    let is_aligned = |line: &Line| {
        line.text.contains("  ") && !line.text.contains([WALL, '[']) && line.text.len() < 256
    };
    let blocks = || lines.chunk_by(|above, below| is_aligned(above) && is_aligned(below));
    let wall = |block: &[Line]| -> Vec<Line> {
        // A column lies between two positions that are empty on every line.
        let mut is_used = [false; 256];
        for (at, _) in block
            .iter()
            .flat_map(|line| line.text.chars().enumerate())
            .filter(|&(_, next)| next != ' ')
        {
            is_used[at] = true;
        }
        let cells = |line: &Line| {
            let cell = |(at, next): (usize, char)| {
                if !is_used[at] && is_used[at + 1] {
                    WALL
                } else {
                    next
                }
            };
            Line {
                place: line.place.clone(),
                text: line.text.chars().enumerate().map(cell).collect::<String>() + "\t",
            }
        };
        block.iter().map(cells).collect()
    };
    let has_columns = lines.len() <= limits::TABLE_ROWS && blocks().any(|block| block.len() > 2);
    has_columns.then(|| {
        blocks()
            .flat_map(|block| {
                if block.len() > 2 {
                    wall(block)
                } else {
                    block.to_vec()
                }
            })
            .collect()
    })
}

/// The lines with each list that wraps within its cell put on one line, if there is such a list.
pub fn unwrapped(lines: &[Line]) -> Option<Vec<Line>> {
    let is_open = |cell: &str| cell.rfind('[') > cell.rfind(']');
    let wraps = |line: &Line| line.text.contains(WALL) && is_open(&line.text);
    if !lines.iter().any(wraps) {
        return None;
    }
    let mut joined = Vec::new();
    let mut rest = lines;
    while let [first, below @ ..] = rest {
        let mut cells: Vec<String> = first.text.split(WALL).map(str::to_owned).collect();
        let goes_on =
            |line: &&Line| line.text.split(WALL).count() == cells.len() && !line.text.contains('[');
        let last = below
            .iter()
            .take(limits::TABLE_WEIGHTS)
            .take_while(goes_on)
            .position(|line| line.text.contains(']'));
        let more = last.filter(|_| wraps(first)).map_or(0, |last| last + 1);
        for line in &below[..more] {
            cells
                .iter_mut()
                .zip(line.text.split(WALL))
                .for_each(|(cell, next)| cell.extend([" ", next]));
        }
        joined.push(Line {
            place: first.place.clone(),
            text: cells.join("\t"),
        });
        rest = &below[more..];
    }
    Some(joined)
}

#[cfg(test)]
mod tests {
    use crate::answer::tests::totals;

    #[test]
    fn steps_may_run_down_columns() {
        let grid = "9\t9\t9\t16\n4\t4\t7\t\n2\t3\t\t\n1\t\t\t\n0\t3\t10\t27";
        assert_eq!(totals(grid), Ok([0, 3, 10, 27].map(Some).to_vec()));
    }
}
