//! What every format is read into.

use std::{fmt, sync::Arc};

use super::{encoding, unread::Unread};
use crate::{limits, weights::letters};

/// Stands between the cells of a line.
pub const WALL: char = '\t';
/// Stands on both sides of crossed-out text, as in Markdown.
pub const STRUCK: &str = "~~";

/// Stands for raised or lowered text, which is a mark on a number and no part of it.
pub const RAISED: char = '^';
/// Stands in a line that something unreadable lies over, such as ink.
pub const COVERED: char = '\u{FFFC}';

/// Stands for a value that its author sees and that cannot be worked out here, such as that of a
/// formula which was never calculated.
pub const UNKNOWN: char = '\u{FFFB}';

/// Stand around text that a reader inferred to be invisible or crossed out, until
/// [`Document::push`] sets it aside. Unicode keeps these two for a program's own use.
pub const ASIDE_START: char = '\u{FDD0}';
pub const ASIDE_END: char = '\u{FDD1}';

/// Where a line is, in terms that its author can find.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(not(feature = "documents"), allow(dead_code))]
pub enum Place {
    Line(usize),
    Paragraph(usize),
    TableRow {
        table: usize,
        row: usize,
    },
    Sheet {
        name: Arc<str>,
        row: usize,
        column: usize,
    },
    Page {
        page: usize,
        line: usize,
    },
    NotebookCell {
        cell: usize,
        line: usize,
    },
    /// A column of the table that starts at the inner place.
    Column(usize, Arc<Place>),
}

impl Place {
    /// The line, paragraph or row.
    pub fn number(&self) -> usize {
        match self {
            Self::Line(line)
            | Self::Paragraph(line)
            | Self::Page { line, .. }
            | Self::NotebookCell { line, .. } => *line,
            Self::TableRow { row, .. } | Self::Sheet { row, .. } => *row,
            Self::Column(_, start) => start.number(),
        }
    }

    /// The line of a plain text file, which editors and CI can jump to.
    pub fn text_line(&self) -> Option<usize> {
        match self {
            Self::Line(line) => Some(*line),
            Self::Column(_, start) => start.text_line(),
            _ => None,
        }
    }

    /// The place of the cell at `index` of this line, as the head of a column.
    pub fn column(&self, index: usize) -> Self {
        match self {
            Self::Sheet { name, row, column } => Self::Sheet {
                name: name.clone(),
                row: *row,
                column: index.max(*column),
            },
            other => Self::Column(index + 1, Arc::new(other.clone())),
        }
    }

    /// Whether `part` is this line, or a column or a cell that starts in it.
    pub fn holds(&self, part: &Self) -> bool {
        match (self, part) {
            (_, Self::Column(_, start)) => self.holds(start),
            (
                Self::Sheet { name, row, .. },
                Self::Sheet {
                    name: sheet,
                    row: within,
                    ..
                },
            ) => (name, row) == (sheet, within),
            _ => self == part,
        }
    }

    /// Whether this, which was read first, was also written first. Sheets have no such order.
    pub fn precedes(&self, other: &Self) -> bool {
        !matches!((self, other), (Self::Sheet { name, .. }, Self::Sheet { name: other, .. }) if name != other)
    }

    pub fn within(&self, file: &str) -> String {
        match self {
            Self::Line(line) => format!("{file}:{line}"),
            other => format!("{file}, {other}"),
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(line) => write!(out, "line {line}"),
            Self::Paragraph(number) => write!(out, "paragraph {number}"),
            Self::TableRow { table, row } => write!(out, "table {table}, row {row}"),
            Self::Sheet { name, row, column } => {
                write!(out, "sheet {name}, cell {}{row}", letters(*column))
            }
            Self::Page { page, line } => write!(out, "page {page}, line {line}"),
            Self::NotebookCell { cell, line } => write!(out, "cell {cell}, line {line}"),
            Self::Column(column, start) => write!(out, "column {column} from {start}"),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Line {
    pub place: Place,
    /// The cells, with a [`WALL`] between each two.
    pub text: String,
}

#[derive(Debug, Default)]
pub struct Document {
    pub lines: Vec<Line>,
    /// Text that was only inferred to be hidden or crossed out, as from a line drawn in a PDF. It
    /// is no part of the answer, but the inference may be wrong.
    pub set_aside: Vec<Line>,
    /// Something in the file that is not text and may hold the answer, such as "a picture".
    pub unseen: Option<&'static str>,
    pub text_bytes: usize,
    cells: usize,
}

impl Document {
    /// Adds a line in plain characters. Of several empty lines in a row, one is kept.
    pub fn push(&mut self, place: Place, text: &str) -> Result<(), Unread> {
        let mut text = self.take_in(text)?;
        if text.contains('|') {
            text = text.replace('|', "\t");
        }
        if text.contains([ASIDE_START, ASIDE_END]) {
            let (seen, aside) = part_aside(&text);
            self.put_aside(place.clone(), &aside)?;
            text = seen;
        }
        if text.trim_matches(' ').is_empty() {
            text.clear();
            if self.lines.last().is_none_or(|last| last.text.is_empty()) {
                return Ok(());
            }
        }
        self.cells += 1 + text.bytes().filter(|&byte| byte == WALL as u8).count();
        if self.cells > limits::ITEMS {
            return Err(Unread::TooManyItems);
        }
        if self.lines.len() >= limits::LINES {
            return Err(Unread::TooManyLines);
        }
        self.lines.push(Line { place, text });
        Ok(())
    }

    /// `text` is in plain characters, and its bytes have been counted.
    fn put_aside(&mut self, place: Place, text: &str) -> Result<(), Unread> {
        if self.set_aside.len() >= limits::LINES {
            return Err(Unread::TooManyLines);
        }
        if !text.trim().is_empty() {
            let text = text.trim().to_owned();
            self.set_aside.push(Line { place, text });
        }
        Ok(())
    }

    /// Adds a line that lies wholly out of sight, and leaves no gap where it stands.
    pub fn push_aside(&mut self, place: Place, text: &str) -> Result<(), Unread> {
        let text = self.take_in(text)?;
        self.put_aside(place, &text)
    }

    /// The text in plain characters. They count against the limit, since one sign may stand for many.
    fn take_in(&mut self, text: &str) -> Result<String, Unread> {
        let plain = encoding::plain(text);
        self.text_bytes += text.len().max(plain.len());
        if self.text_bytes > limits::TEXT_BYTES {
            return Err(Unread::TooMuchText);
        }
        Ok(plain.into_owned())
    }

    pub fn saw(&mut self, unseen: &'static str) {
        self.unseen.get_or_insert(unseen);
    }
}

/// What is seen of a line, and what is set aside. The latter still takes up room and cells.
fn part_aside(text: &str) -> (String, String) {
    let (mut seen, mut aside, mut is_aside) = (String::new(), String::new(), false);
    for character in text.chars() {
        match character {
            ASIDE_START => is_aside = true,
            ASIDE_END => {
                is_aside = false;
                seen.push(' ');
                aside.push(' ');
            }
            _ if is_aside => {
                aside.push(character);
                seen.extend((character == WALL).then_some(WALL));
            }
            _ => seen.push(character),
        }
    }
    (seen, aside)
}
