//! What else a file holds beside the table that is marked.

use super::referral::{HOW_TO_WRITE, Referral};
use crate::{
    answer::{Answers, Sketch, Table},
    document::Place,
    weights::Number,
};

/// What else is in the file with a table.
pub struct Surroundings<'a> {
    pub answers: &'a Answers,
    /// The tables that answer no question.
    pub unclaimed: &'a [&'a Table],
}

impl Surroundings<'_> {
    /// The first work that was not marked, from line `order` on.
    pub fn work_from(&self, order: usize) -> Option<&Place> {
        self.first_work(order, |_| true)
    }

    /// The same, but for whole tables of other problems and the statements of those problems.
    pub fn loose_work_from(&self, order: usize) -> Option<&Place> {
        let is_stated = |lone: &Table| {
            self.unclaimed.iter().any(|table| is_whole(table) && table.rows[0].list == lone.rows[0].list)
        };
        self.first_work(order, |table| !is_stated(table))
    }

    /// More than a heading's worth of numbers, anywhere in the file.
    pub fn has_much_loose_work(&self) -> bool {
        let loose_rows: usize =
            self.unclaimed.iter().filter(|table| !is_whole(table)).map(|table| table.rows.len()).sum();
        loose_rows + self.answers.strays.len() > 4
    }

    fn first_work(&self, order: usize, counts: impl Fn(&Table) -> bool) -> Option<&Place> {
        let table = self
            .unclaimed
            .iter()
            .find(|table| table.rows[0].order >= order && counts(table))
            .map(|table| (table.rows[0].order, &table.rows[0].place));
        let stray = self
            .answers
            .strays
            .iter()
            .find(|stray| stray.order >= order)
            .map(|stray| (stray.order, &stray.place));
        table.into_iter().chain(stray).min_by_key(|&(at, _)| at).map(|(_, place)| place)
    }

    /// Why a file has no table to mark.
    pub fn no_table(&self) -> Referral {
        match (self.answers.sketch, self.work_from(0)) {
            (Some(Sketch::Sums), _) => Referral::anywhere(format!(
                "it shows sums, but not the list of weights after each merge. {HOW_TO_WRITE}"
            )),
            (Some(Sketch::Tree), _) => Referral::anywhere(format!(
                "it shows a drawn tree, but the exercise asks for the lists. {HOW_TO_WRITE}"
            )),
            (None, Some(place)) => Referral::at(
                place,
                format!("these numbers could not be read as a step table. {HOW_TO_WRITE}"),
            ),
            (None, None) => Referral::anywhere(format!("no step table was found. {HOW_TO_WRITE}")),
        }
    }
}

/// Whether a table plainly starts at a problem and works on from it.
pub fn is_whole(table: &Table) -> bool {
    table.links.0 > table.links.1 && table.rows[0].total.is_some_and(Number::is_zero) && !table.is_shaky
}
