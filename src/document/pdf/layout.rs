//! Words and ruled lines to lines of text with cells.

use hayro_interpret::kurbo::Rect;

use super::{
    line::{Line, NEAR},
    word::Word,
};

/// Words whose baselines differ by less than this share of their size are on one line.
const SAME_LINE: f64 = 0.6;
/// In points. A shorter upright line is the side of a box around one number, not a table's wall.
const SHORTEST_WALL: f64 = 28.0;

/// Each line with its baseline.
pub fn lines(mut words: Vec<Word>, rules: &[Rect]) -> Vec<(f64, String)> {
    let (mut across, upright): (Vec<Rect>, Vec<Rect>) =
        rules.iter().partition(|rule| rule.width() > rule.height());
    across.sort_by(|above, below| above.y0.total_cmp(&below.y0));
    let walls = walls(upright);
    words.sort_by(|above, below| above.baseline.total_cmp(&below.baseline));
    let mut lines: Vec<Line<'_>> = Vec::new();
    let mut rest = words.as_mut_slice();
    while let Some(first) = rest.first() {
        let count = rest
            .iter()
            .take_while(|word| {
                word.baseline - first.baseline <= SAME_LINE * word.size.min(first.size)
            })
            .count();
        let line = rest.split_off_mut(..count.max(1)).unwrap_or_default();
        line.sort_by(|left, right| left.left.total_cmp(&right.left));
        let line = Line::new(line, &walls);
        let unjoined = match lines.last_mut() {
            Some(above) => above.take_wrapped(line, &across),
            None => Some(line),
        };
        lines.extend(unjoined);
    }
    lines.iter().map(|line| (line.top, line.text())).collect()
}

/// Joins the pieces that tables are drawn in, row by row. The result runs left to right.
fn walls(mut upright: Vec<Rect>) -> Vec<Rect> {
    upright.sort_by(|left, right| left.center().x.total_cmp(&right.center().x));
    let mut walls: Vec<Rect> = Vec::new();
    for column in upright.chunk_by_mut(|left, right| right.center().x - left.center().x < 1.0) {
        column.sort_by(|above, below| above.y0.total_cmp(&below.y0));
        let start = walls.len();
        for piece in column {
            match walls[start..]
                .last_mut()
                .filter(|wall| piece.y0 < wall.y1 + NEAR)
            {
                Some(wall) => *wall = wall.union(*piece),
                None => walls.push(*piece),
            }
        }
    }
    walls.retain(|wall| wall.height() >= SHORTEST_WALL);
    walls
}
