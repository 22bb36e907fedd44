//! Where everything is on a printed sheet, in points from the top left corner of its page.
//!
//! This is a stored format, version 1 of the codes: `review` finds the rows of a sheet that was
//! printed long ago by laying it out again. So nothing here may change, and the layout depends on
//! the problems alone, never on a title, a name or the points.

use crate::weights::Problem;

/// The page fits both A4 and Letter.
pub const PAGE: Frame = Frame::new(0.0, 0.0, 595.0, 792.0);
/// Between the codes at the top and those at the foot.
pub const BODY: Frame = Frame::new(36.0, 96.0, 523.0, 602.0);
/// What a straightened picture shows. Paper is larger than the page, and people write in margins.
pub const VIEW: Frame = Frame::new(-30.0, -40.0, 655.0, 872.0);

/// More symbols than this do not fit across a page.
pub const SYMBOLS_ACROSS: usize = 14;
pub const SYMBOL_TABLE_HEIGHT: f32 = 38.0;
/// The room for how to fill the sheet in, and for a question's heading and instructions.
const HOW_HEIGHT: f32 = 30.0;
pub const HEADING_HEIGHT: f32 = 56.0;
/// A box is about 12 mm by 10 mm, or wider for longer numbers.
const LINE_HEIGHT: f32 = 35.0;
const BOX_HEIGHT: f32 = 28.0;
const BOX_GAP: f32 = 3.0;
const WRITTEN_DIGIT: f32 = 10.0;
pub const LIST_LABEL_WIDTH: f32 = 66.0;
pub const TOTAL_LABEL_WIDTH: f32 = 72.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    pub left: f32,
    pub top: f32,
    pub width: f32,
    pub height: f32,
}

impl Frame {
    pub const fn new(left: f32, top: f32, width: f32, height: f32) -> Self {
        Self {
            left,
            top,
            width,
            height,
        }
    }

    pub fn right(self) -> f32 {
        self.left + self.width
    }

    pub fn bottom(self) -> f32 {
        self.top + self.height
    }
}

/// A frame on one of a sheet's pages, which count from 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placed {
    pub page: usize,
    pub frame: Frame,
}

pub struct Layout {
    pub pages: usize,
    pub questions: Vec<QuestionLayout>,
}

pub struct QuestionLayout {
    pub heading: Placed,
    pub symbol_tables: Vec<Placed>,
    /// From the first row. A row that is given stands where its boxes would.
    pub rows: Vec<RowLayout>,
}

pub struct RowLayout {
    /// A long list goes on over several lines.
    pub weights: Vec<Placed>,
    /// On the list's last line.
    pub total: Placed,
}

impl RowLayout {
    /// The boxes and a little around them, unless they are on two pages.
    pub fn strip(&self) -> Option<Placed> {
        let (first, total) = (self.weights.first()?, self.total);
        let margin = (LINE_HEIGHT - BOX_HEIGHT) / 2.0 + 2.0;
        let (left, top) = (first.frame.left - 2.0 * margin, first.frame.top - margin);
        let (right, bottom) = (
            total.frame.right() + 2.0 * margin,
            total.frame.bottom() + margin,
        );
        let frame = Frame::new(left, top, right - left, bottom - top);
        (first.page == total.page).then_some(Placed { frame, ..total })
    }

    /// From the start of one box of the list to the start of the next.
    pub fn pitch(&self) -> f32 {
        self.weights[0].frame.width + BOX_GAP
    }
}

/// The part of the sheet that is not used yet.
struct Room {
    page: usize,
    top: f32,
}

impl Room {
    /// Goes on to a new page if this much fits there, and does not fit here.
    fn keep_together(&mut self, height: f32) {
        if self.top + height > BODY.bottom() && height <= BODY.height {
            (self.page, self.top) = (self.page + 1, BODY.top);
        }
    }

    fn take(&mut self, height: f32) -> Placed {
        self.keep_together(height);
        let (page, top) = (self.page, self.top);
        self.top += height;
        Placed {
            page,
            frame: Frame {
                top,
                height,
                ..BODY
            },
        }
    }
}

impl Layout {
    pub fn of<'a>(problems: impl IntoIterator<Item = &'a Problem>) -> Self {
        let mut room = Room {
            page: 0,
            top: BODY.top + HOW_HEIGHT,
        };
        let questions = problems
            .into_iter()
            .map(|it| question(it, &mut room))
            .collect();
        Self {
            questions,
            pages: room.page + 1,
        }
    }
}

fn question(problem: &Problem, room: &mut Room) -> QuestionLayout {
    let boxes = Boxes::for_weights(problem);
    let lengths: Vec<usize> = problem
        .solve()
        .rows()
        .iter()
        .map(|row| row.list().count())
        .collect();
    let lines: usize = lengths.iter().map(|it| it.div_ceil(boxes.across)).sum();
    let (table, symbol_tables) = (
        LINE_HEIGHT * lines as f32,
        problem.len().div_ceil(SYMBOLS_ACROSS),
    );
    // The first page is not left with nothing but its instructions.
    if room.page > 0 || room.top > BODY.top + HOW_HEIGHT {
        let whole = HEADING_HEIGHT + SYMBOL_TABLE_HEIGHT * symbol_tables as f32 + table;
        room.keep_together(whole.min(BODY.height));
    }
    let heading = room.take(HEADING_HEIGHT);
    let symbol_tables = (0..symbol_tables)
        .map(|_| room.take(SYMBOL_TABLE_HEIGHT))
        .collect();
    room.keep_together(table);
    QuestionLayout {
        heading,
        symbol_tables,
        rows: lengths
            .into_iter()
            .map(|length| boxes.row(length, room))
            .collect(),
    }
}

/// The size of one table's boxes.
struct Boxes {
    pitch: f32,
    total_width: f32,
    across: usize,
}

impl Boxes {
    /// They have room for one more digit than any weight, and so tell nothing of the answer.
    fn for_weights(problem: &Problem) -> Self {
        let longest = problem.weights().map(|it| it.to_string().len()).max();
        let digits = longest.unwrap_or(0).clamp(2, 16) + 1;
        let pitch = WRITTEN_DIGIT * digits as f32 + 2.0 * BOX_GAP;
        let total_width = pitch + WRITTEN_DIGIT;
        let for_list = BODY.width - LIST_LABEL_WIDTH - TOTAL_LABEL_WIDTH - total_width;
        Self {
            pitch,
            total_width,
            across: (for_list / pitch) as usize,
        }
    }

    fn row(&self, length: usize, room: &mut Room) -> RowLayout {
        let count = length.div_ceil(self.across);
        room.keep_together(LINE_HEIGHT * count as f32);
        let lines: Vec<Placed> = (0..count).map(|_| room.take(LINE_HEIGHT)).collect();
        let on_line = |line: usize, left: f32, width: f32| {
            let top = lines[line].frame.top + (LINE_HEIGHT - BOX_HEIGHT) / 2.0;
            Placed {
                page: lines[line].page,
                frame: Frame::new(left, top, width, BOX_HEIGHT),
            }
        };
        let weight = |at: usize| {
            let left = BODY.left + LIST_LABEL_WIDTH + self.pitch * (at % self.across) as f32;
            on_line(at / self.across, left, self.pitch - BOX_GAP)
        };
        RowLayout {
            weights: (0..length).map(weight).collect(),
            total: on_line(count - 1, BODY.right() - self.total_width, self.total_width),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn laid_out(lengths: &[u64]) -> Layout {
        let problem = |&length: &u64| Problem::new(1..=length).unwrap();
        Layout::of(&lengths.iter().map(problem).collect::<Vec<_>>())
    }

    #[test]
    fn printed_sheets_keep_their_places() {
        let layout = laid_out(&[8, 11]);
        let [first, second] = [0, 1].map(|at| &layout.questions[at].rows[1]);
        assert_eq!(first.weights[2].frame, Frame::new(174.0, 258.5, 33.0, 28.0));
        assert_eq!(first.total.frame, Frame::new(513.0, 258.5, 46.0, 28.0));
        assert_eq!(
            second.weights[9],
            Placed {
                page: 1,
                frame: Frame::new(102.0, 298.5, 33.0, 28.0)
            }
        );
    }

    #[test]
    fn a_table_that_fits_a_page_is_never_split() {
        for before in 2..=13 {
            for length in 2..=13 {
                let rows = &laid_out(&[before, length]).questions[1].rows;
                assert_eq!(rows[0].weights[0].page, rows[rows.len() - 1].total.page);
            }
        }
    }
}
