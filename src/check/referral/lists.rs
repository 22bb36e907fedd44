//! The signs that a list was lost to the reading, and not to the student.

use super::{Case, Reading, sum};
use crate::{
    answer::{Other, Row, Shape, is_close},
    check::{Mark, MarkedRow, MistakeKind},
    document::Place,
    weights::Number,
};

impl Case<'_> {
    pub(super) fn doubtful_list(&self) -> Option<&Place> {
        self.loose_misfit().or_else(|| self.better_list_nearby()).or_else(|| self.last_weight_nearby())
    }

    fn loose_misfit(&self) -> Option<&Place> {
        let mut misfits = self.marked.misfits.iter().map(|&(row, off)| (&self.table.rows[row], off));
        misfits.find(|(row, off)| !row.is_firm || *off > 1).map(|(row, _)| &row.place)
    }

    /// A wrong list with no clear ends, where another choice of numbers does better. One misreading
    /// also spoils both cells of such a row more often than two slips do.
    fn better_list_nearby(&self) -> Option<&Place> {
        let wrong = || self.rows(|row| row.list.mark == Mark::Wrong);
        // In a long list, one slip alone fits a step number too often by chance.
        let has_several = wrong().nth(1).is_some();
        let is_doubtful = |&Reading { marked, row, above }: &Reading<'_>| {
            !row.is_firm
                && (marked.total.mark == Mark::Wrong
                    || holds_right_list(marked, row)
                    || (has_several || row.list.len() == 1)
                        && above.is_some_and(|above| could_keep_sum(row, above)))
        };
        wrong().find(is_doubtful).map(|read| &read.row.place)
    }

    /// The table stops early, and the one weight that it would end with stands near its last row.
    fn last_weight_nearby(&self) -> Option<&Place> {
        let last = self.table.rows.last().filter(|last| last.list.len() > 1)?;
        let is_last_weight = |other: &Other| is_close(other.number.approximate(), sum(&last.list));
        (self.count(MistakeKind::MissingRow) == 1 && last.others.iter().any(is_last_weight))
            .then_some(&last.place)
    }

    /// A row too many in a table that also lacks one may be a total that was taken for a list.
    pub(super) fn out_of_step(&self) -> Option<&Place> {
        let extra = self.rows(|row| row.step.is_none() && row.list.mark == Mark::Wrong).next();
        extra.filter(|_| self.count(MistakeKind::MissingRow) > 0).map(|read| &read.row.place)
    }

    pub(super) fn many_misfits(&self) -> Option<&Place> {
        (self.marked.misfits.iter().filter(|&&(_, off)| off > 0).count() > 2).then_some(&self.start().place)
    }
}

/// Whether the right weights are all in the run of numbers that the list was cut from.
fn holds_right_list(marked: &MarkedRow, row: &Row) -> bool {
    let run = Shape::of(row.list.iter().chain(&row.cut_off).copied());
    let right = Shape::of(marked.list.expected.iter().flatten().map(|weight| weight.0));
    right.len() > 1 && run.contains(&right)
}

/// Whether the list would have the sum of the one above, as any merge does, with a number from
/// beside it in place of its first or last.
fn could_keep_sum(row: &Row, above: &Row) -> bool {
    let (written, kept) = (sum(&row.list), sum(&above.list));
    // The last weight has no run, so any number on its line could have been it.
    let lone = row.others.iter().map(|other| &other.number).chain(&row.total).filter(|_| row.list.len() == 1);
    let mends = |spare: &Number| {
        let mut ends = row.list.first().into_iter().chain(row.list.last());
        ends.any(|end| is_close(written - end.approximate() + spare.approximate(), kept))
    };
    !is_close(written, kept) && row.cut_off.iter().chain(lone).any(mends)
}
