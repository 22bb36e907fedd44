//! What could not be read of a submission, and might hold the answer.

use super::{
    marked::MarkedTable,
    referral::{Cause, Referral},
};
use crate::{answer::HOW_TO_WRITE, document::Line};

const TYPE_IT: &str = "Only typed text can be marked: type every row and total.";

#[derive(Default)]
pub struct Unseen {
    /// Why a whole file could not be read.
    pub file: Option<Referral>,
    /// Such as "hw.docx also holds a picture".
    pub part: Option<String>,
    /// Where a block of numbers was taken for data.
    data: Option<Referral>,
}

impl Unseen {
    /// `top` is the first line of a block of data in `file`.
    pub fn note_data(&mut self, file: &str, top: &Line) {
        let why = format!(
            "\"{}\" starts a long block of numbers, which was taken for data and not read. {HOW_TO_WRITE}",
            top.quote(0)
        );
        let referral = Referral::at(Cause::NoTable, file, &top.place, &why);
        self.data.get_or_insert(referral);
    }

    /// A blank beside something unread is not known to be blank.
    pub fn allow(&self, table: MarkedTable) -> Result<MarkedTable, Referral> {
        if !table.has_gap() {
            return Ok(table);
        }
        let gap = format!(
            "{}: the question's table is missing or has blanks",
            table.file
        );
        let referral = match (&self.file, &self.part, &self.data) {
            (Some(why), ..) => why.clone().after(&format!(
                "{gap}, and the answer may be in a file that could not be read."
            )),
            (_, Some(part), _) => Referral::new(
                Cause::Picture,
                format!("{gap}, and {part}, where the answer may be. {TYPE_IT}"),
            ),
            (.., Some(why)) => why.clone().after(&format!("{gap}.")),
            (None, None, None) => return Ok(table),
        };
        Err(if table.is_filled() {
            referral.with_reading(table)
        } else {
            referral
        })
    }

    /// Why a submission with no table at all cannot be marked.
    pub fn no_table(self, name: &str, why: Option<Referral>) -> Referral {
        match (self.file, self.part) {
            (Some(why), _) => why,
            (_, Some(part)) => Referral::new(
                Cause::Picture,
                format!("No typed table was found, and {part}, where the answer may be. {TYPE_IT}"),
            ),
            (None, None) => self.data.or(why).unwrap_or_else(|| {
                Referral::new(
                    Cause::NoTable,
                    format!("{name}: it is empty. Hand in a file with the table."),
                )
            }),
        }
    }
}
