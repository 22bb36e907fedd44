//! Words and ruled lines to lines of text with cells.

use hayro_interpret::kurbo::Rect;

use super::marks::{Marks, Word};
use crate::document::{STRUCK, WALL};

/// Words whose baselines differ by less than this share of their size are on one line.
const SAME_LINE: f64 = 0.6;
/// In points. Ruled lines this close together are one.
const NEAR: f64 = 3.0;
/// In points. A shorter upright line is the side of a box around one number, not a table's wall.
const SHORTEST_WALL: f64 = 28.0;

pub fn lines(Marks { mut words, rules, .. }: Marks) -> Vec<String> {
    let (mut across, upright): (Vec<Rect>, Vec<Rect>) =
        rules.into_iter().partition(|rule| rule.width() > rule.height());
    across.sort_by(|above, below| above.y0.total_cmp(&below.y0));
    let walls = walls(upright);
    words.sort_by(|above, below| above.baseline.total_cmp(&below.baseline));
    let mut lines = Vec::new();
    let mut rest = words.as_mut_slice();
    while let Some(first) = rest.first() {
        let count = rest
            .iter()
            .take_while(|word| word.baseline - first.baseline <= SAME_LINE * word.size.min(first.size))
            .count();
        let line = rest.split_off_mut(..count.max(1)).unwrap_or_default();
        line.sort_by(|left, right| left.left.total_cmp(&right.left));
        lines.push(join(line, &walls, &across));
    }
    lines
}

/// Joins the pieces that tables are drawn in, row by row. The result runs left to right.
fn walls(mut upright: Vec<Rect>) -> Vec<Rect> {
    upright.sort_by(|left, right| left.center().x.total_cmp(&right.center().x));
    let mut walls: Vec<Rect> = Vec::new();
    for column in upright.chunk_by_mut(|left, right| right.center().x - left.center().x < 1.0) {
        column.sort_by(|above, below| above.y0.total_cmp(&below.y0));
        let start = walls.len();
        for piece in column {
            match walls[start..].last_mut().filter(|wall| piece.y0 < wall.y1 + NEAR) {
                Some(wall) => *wall = wall.union(*piece),
                None => walls.push(*piece),
            }
        }
    }
    walls.retain(|wall| wall.height() >= SHORTEST_WALL);
    walls
}

fn join(words: &[Word], walls: &[Rect], across: &[Rect]) -> String {
    let middle = words[0].baseline - 0.3 * words[0].size;
    let mut crossed: Vec<f64> = walls
        .iter()
        .filter(|wall| (wall.y0..wall.y1).contains(&middle))
        .map(|wall| wall.center().x)
        .collect();
    crossed.dedup_by(|right, left| *right - *left < NEAR);
    let mut crossed = crossed.into_iter().peekable();
    let mut line = String::new();
    let mut previous: Option<&Word> = None;
    for word in words {
        // Some programs embolden a word by printing it twice.
        if previous.is_some_and(|last| last.text == word.text && word.left - last.left < 0.1 * word.size) {
            continue;
        }
        while crossed.next_if(|&wall| wall < word.left + 1.0).is_some() {
            line.push(WALL);
        }
        let mark = if is_struck(word, across) { STRUCK } else { "" };
        line.extend([" ", mark, &word.text, mark]);
        previous = Some(word);
    }
    line.extend(crossed.map(|_| WALL));
    line
}

fn is_struck(word: &Word, across: &[Rect]) -> bool {
    let (top, bottom) = (word.baseline - 0.5 * word.size, word.baseline - 0.15 * word.size);
    let level =
        across[across.partition_point(|rule| rule.y0 < top)..].iter().take_while(|rule| rule.y0 < bottom);
    level.take(1_000).any(|rule| rule.x1.min(word.right) - rule.x0.max(word.left) > 0.3 * word.size)
}
