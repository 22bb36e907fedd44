//! Tells a formula's result from what a library stores in place of one.

use super::model::{Document, UNKNOWN};

/// Stands for a formula's 0 until the whole workbook has shown whether it was calculated.
const DOUBTFUL_ZERO: char = '\u{FDD2}';

/// The formulas of one workbook.
#[derive(Default)]
pub struct Formulas {
    /// The workbook is known to wait for a spreadsheet program to calculate it.
    pub are_pending: bool,
    has_result: bool,
}

impl Formulas {
    /// What to write for a formula with this stored value.
    pub fn shown(&mut self, stored: Option<String>) -> String {
        match stored.as_deref() {
            None => UNKNOWN.into(),
            Some("" | "0") if self.are_pending => UNKNOWN.into(),
            Some("0") => DOUBTFUL_ZERO.into(),
            Some(result) => {
                self.has_result |= !result.is_empty();
                result.to_owned()
            }
        }
    }

    /// A stored 0 is a result only if some other formula has one.
    pub fn settle(self, mut document: Document) -> Document {
        let zero = String::from(if self.has_result { '0' } else { UNKNOWN });
        for line in document.lines.iter_mut().chain(&mut document.set_aside) {
            line.text = line.text.replace(DOUBTFUL_ZERO, &zero);
        }
        if document
            .lines
            .iter()
            .any(|line| line.text.contains(UNKNOWN))
        {
            document.saw("formulas with no stored value");
        }
        document
    }
}
