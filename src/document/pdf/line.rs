//! One line of a page: runs of words between wide gaps and a table's walls.

use hayro_interpret::kurbo::Rect;

use super::word::Word;
use crate::document::model::{ASIDE_END, ASIDE_START, WALL};

/// In points. Ruled lines this close together are one.
pub const NEAR: f64 = 3.0;
/// A gap wider than this share of the font size parts two columns.
const GUTTER: f64 = 0.9;

pub struct Line<'a> {
    runs: Vec<Run<'a>>,
    /// Where the line crosses a wall.
    walls: Vec<f64>,
    /// The baselines of its first and last part, and its font size.
    pub top: f64,
    bottom: f64,
    size: f64,
}

struct Run<'a> {
    words: Vec<&'a Word>,
    left: f64,
    right: f64,
}

impl<'a> Line<'a> {
    /// `words` run left to right, and there is at least one.
    pub fn new(words: &'a [Word], walls: &[Rect]) -> Self {
        let Word { baseline, size, .. } = words[0];
        let mut walls: Vec<f64> = walls
            .iter()
            .filter(|wall| (wall.y0..wall.y1).contains(&(baseline - 0.3 * size)))
            .map(|wall| wall.center().x)
            .collect();
        walls.dedup_by(|right, left| *right - *left < NEAR);
        let cell = |word: &Word| walls.partition_point(|&wall| wall < word.left + 1.0);
        let runs = words
            .chunk_by(|left, right| {
                right.left - left.right < GUTTER * left.size && cell(left) == cell(right)
            })
            .map(|run| Run {
                words: run.iter().collect(),
                left: run[0].left,
                right: run[run.len() - 1].right,
            })
            .collect();
        Self {
            runs,
            walls,
            top: baseline,
            bottom: baseline,
            size,
        }
    }

    /// Joins `next` to this line if it is the wrapped rest of some of its cells, or gives it back.
    pub fn take_wrapped(&mut self, next: Self, across: &[Rect]) -> Option<Self> {
        let is_ruled = |from: f64, to: f64| {
            level(across, from, to).any(|rule| {
                rule.width() > 2.0 * self.size
                    && rule.x0 < next.runs[0].right
                    && rule.x1 > next.runs[0].left
            })
        };
        let continued = |run: &Run<'_>| {
            self.runs
                .iter()
                .position(|above| above.left < run.right && run.left < above.right)
                .filter(|&at| self.runs[at].words.len() > 1)
        };
        let targets: Option<Vec<usize>> = (next.runs.len() < self.runs.len()
            && self.runs.len() <= 8)
            .then(|| next.runs.iter().map(continued).collect())
            .flatten();
        // A first column that goes on could as well be a new row, unless each row has its own box.
        let is_boxed = !self.walls.is_empty()
            && is_ruled(self.top - 2.0 * self.size, self.top - 0.5 * self.size);
        let is_close = next.top - self.bottom < 1.6 * self.size
            && !is_ruled(self.bottom, next.top - 0.5 * next.size);
        let Some(targets) = targets
            .filter(|targets| is_close && (targets[0] > 0 && self.runs.len() > 2 || is_boxed))
        else {
            return Some(next);
        };
        for (at, run) in targets.into_iter().zip(next.runs) {
            self.runs[at].words.extend(run.words);
        }
        self.bottom = next.bottom;
        None
    }

    pub fn text(&self) -> String {
        let mut walls = self.walls.iter().peekable();
        let (mut text, mut aside) = (String::new(), String::new());
        for run in &self.runs {
            while walls.next_if(|&&wall| wall < run.left + 1.0).is_some() {
                text.push(WALL);
            }
            let mut words = run.words.clone();
            // Some programs embolden a word by printing it twice.
            words.dedup_by(|again, word| {
                again.text == word.text
                    && (again.left - word.left).hypot(again.baseline - word.baseline)
                        < 0.1 * word.size
            });
            for word in words {
                text.push(' ');
                aside.push(' ');
                word.write(&mut text, &mut aside);
            }
        }
        if !aside.trim().is_empty() {
            text.push_str(&format!("{ASIDE_START}{aside}{ASIDE_END}"));
        }
        text.extend(walls.map(|_| WALL));
        text
    }
}

/// The level rules between two heights. `across` runs top to bottom.
fn level(across: &[Rect], top: f64, bottom: f64) -> impl Iterator<Item = &Rect> {
    across[across.partition_point(|rule| rule.y0 < top)..]
        .iter()
        .take_while(move |rule| rule.y0 < bottom)
        .take(1_000)
}
