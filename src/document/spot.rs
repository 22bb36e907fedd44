//! Pointing at a part of a line, and quoting it.

use super::model::{COVERED, Line, UNKNOWN, WALL};

/// A quote has at most this many bytes on each side of what it is about.
const QUOTED: usize = 60;

/// A byte of one of a document's lines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Spot {
    /// The line's index.
    pub line: usize,
    pub byte: usize,
}

impl Line {
    /// The text that leads to `byte`, since the last digit before it.
    pub fn lead_in(&self, byte: usize) -> &str {
        let before = &self.text[..byte];
        before.rsplit(char::is_numeric).next().unwrap_or_default()
    }

    /// The whole words around `byte`. Dots show where the line goes on.
    pub fn quote(&self, byte: usize) -> String {
        let text = self.text.as_str();
        let (from, to) = (
            text.floor_char_boundary(byte.saturating_sub(QUOTED)),
            text.ceil_char_boundary(byte + QUOTED),
        );
        let start = text[from..byte]
            .find(char::is_whitespace)
            .filter(|_| from > 0)
            .map_or(from, |gap| from + gap);
        let end = text[byte..to]
            .rfind(char::is_whitespace)
            .filter(|_| to < text.len())
            .map_or(to, |gap| byte + gap);
        let words = text[start..end]
            .trim()
            .replace(COVERED, "")
            .replace(UNKNOWN, "?");
        let words = words.replace(",\t", ",").replace(";\t", ";");
        let cells: Vec<&str> = words.split(WALL).map(str::trim).collect();
        let dots = |is_cut: bool| if is_cut { "…" } else { "" };
        format!(
            "{}{}{}",
            dots(start > 0),
            cells.join(" | "),
            dots(end < text.len())
        )
    }
}
