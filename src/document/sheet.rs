//! The rows of any spreadsheet as lines.

use std::sync::Arc;

use super::{
    model::{Document, Place, WALL},
    sight::Colour,
    unread::Unread,
};
use crate::limits;

pub const DAMAGED: Unread = Unread::Damaged("spreadsheet");
/// Stands for a date or an error. Like any digit with a letter, it is never marked.
pub const NOT_A_NUMBER: &str = "0x";
pub const UNSEEN: &str = "a picture, a shape or a comment";

/// Takes the cells of one sheet in reading order.
pub struct Sheet {
    name: Arc<str>,
    /// The row and first column of the line being filled, and the column that it has reached.
    open: Option<(usize, usize, usize)>,
    line: String,
}

impl Sheet {
    pub fn new(name: &str) -> Self {
        Self {
            name: name.into(),
            open: None,
            line: String::new(),
        }
    }

    pub fn set(
        &mut self,
        row: usize,
        column: usize,
        text: &str,
        document: &mut Document,
    ) -> Result<(), Unread> {
        if text.trim().is_empty() {
            return Ok(());
        }
        if let Some((open, ..)) = self.open.filter(|&(open, ..)| open != row) {
            self.end_row(document, row.abs_diff(open) > 1)?;
        }
        if column > limits::ITEMS || self.line.len() > limits::TEXT_BYTES {
            return Err(Unread::TooManyItems);
        }
        let (_, _, reached) = self.open.get_or_insert((row, column, 0));
        self.line
            .extend(std::iter::repeat_n(WALL, column.saturating_sub(*reached)));
        *reached = column;
        self.line.push_str(&text.replace(['\n', WALL, '|'], " "));
        Ok(())
    }

    pub fn finish(&mut self, document: &mut Document) -> Result<(), Unread> {
        self.end_row(document, true)
    }

    fn end_row(&mut self, document: &mut Document, then_gap: bool) -> Result<(), Unread> {
        let Some((row, column, _)) = self.open.take() else {
            return Ok(());
        };
        let place = Place::Sheet {
            name: self.name.clone(),
            row: row.saturating_add(1),
            column,
        };
        document.push(place.clone(), &std::mem::take(&mut self.line))?;
        if then_gap {
            document.push(place, "")
        } else {
            Ok(())
        }
    }
}

/// A stored value at the 15 digits that a spreadsheet shows: 0.1 + 0.2 is 0.3.
pub fn number(value: f64) -> String {
    format!("{value:.14e}").parse().unwrap_or(value).to_string()
}

/// One of Excel's numbered colours. Only black and white are the same in every palette.
pub fn indexed_colour(index: usize) -> Colour {
    match index {
        0 | 8 => Colour::BLACK,
        1 | 9 => Colour::WHITE,
        _ => Colour::Unknown,
    }
}
