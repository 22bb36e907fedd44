//! The signs that a total was lost to the reading, and not to the student.

use super::{Case, Reading};
use crate::{
    answer::{Other, Row, is_close},
    check::{Mark, MistakeKind, mark::LostTotal},
    document::Place,
    weights::Number,
};

impl Case<'_> {
    pub(super) fn unread_total(&self) -> Option<&Place> {
        self.rows(|row| row.total.mark == Mark::Blank)
            .find(|read| read.row.has_leftovers)
            .map(|read| &read.row.place)
    }

    pub(super) fn total_read_two_ways(&self) -> Option<&Place> {
        let is_unsure = |Reading { marked, row, .. }: &Reading<'_>| {
            let is_doubly_wrong = marked.list.mark == Mark::Wrong && !row.others.is_empty();
            row.total_is_loose || is_doubly_wrong && self.table.totals_are_unlabelled
        };
        self.rows(|row| row.total.mark == Mark::Wrong).find(is_unsure).map(|read| &read.row.place)
    }

    pub(super) fn better_total_nearby(&self) -> Option<&Place> {
        self.marked.lost_totals.iter().find_map(|lost| {
            // A step with no row may have been read as part of the row before.
            let read = self
                .rows(|row| row.step.is_some())
                .take_while(|read| read.marked.step <= Some(lost.step))
                .last()?;
            read.row.others.iter().any(|other| could_be_total(other, lost, &read)).then_some(&read.row.place)
        })
    }

    pub(super) fn unlikely_totals(&self) -> Option<&Place> {
        let mostly_wrong = self.count(MistakeKind::WrongTotal) * 2 > self.question.steps().max(2);
        (self.table.totals_are_unlabelled && mostly_wrong).then_some(&self.start().place)
    }

    pub(super) fn totals_apart(&self) -> Option<&Place> {
        let as_many = self.question.steps().max(4)..=self.question.steps() + 1;
        let stray = self.around.answers.strays.iter().find(|stray| as_many.contains(&stray.numbers));
        stray.filter(|_| self.lacks_most_totals()).map(|stray| &stray.place)
    }
}

/// Whether `other` is the total that was due, or follows from a number beside the row above.
fn could_be_total(other: &Other, lost: &LostTotal, Reading { row, above, .. }: &Reading<'_>) -> bool {
    let [value, sum] = [other.number, lost.sum].map(Number::approximate);
    if other.number == lost.sum {
        // The first total is also the first sum, which the line may show for its own sake.
        let is_outranked = row.total.is_some_and(|total| row.total_is_labelled || total.approximate() > sum);
        return lost.step == 1 && !other.is_merge && !is_outranked;
    }
    let grows_from = |above: &Row| {
        let mut earlier = above.others.iter().filter(|earlier| !above.list.contains(&earlier.number));
        earlier.any(|earlier| is_close(earlier.number.approximate() + sum, value))
    };
    !other.number.is_zero() && (lost.due.contains(&other.number) || above.is_some_and(grows_from))
}
