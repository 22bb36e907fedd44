//! When a mark cannot be trusted, because what looks like a mistake may be a misreading.

mod lists;
mod other_problem;
mod totals;

use super::{Mark, MarkedRow, MistakeKind, Question, mark::Marked, surroundings::Surroundings};
use crate::{
    answer::{Row, Table},
    document::Place,
    weights::{Notation, Number},
};

pub const HOW_TO_WRITE: &str = "Write each step on a line of its own, with the list in brackets and then the running total, like \"[a b c] total = t\"";

/// Why a person must look, and where.
#[derive(Clone)]
pub struct Referral {
    pub place: Option<Place>,
    pub why: String,
}

impl Referral {
    pub fn at(place: &Place, why: impl Into<String>) -> Self {
        Self { place: Some(place.clone()), why: why.into() }
    }

    pub fn anywhere(why: impl Into<String>) -> Self {
        Self { place: None, why: why.into() }
    }

    pub fn within(&self, file: &str) -> String {
        format!("{}: {}.", self.place.as_ref().map_or(file.to_owned(), |place| place.within(file)), self.why)
    }
}

struct Case<'a> {
    question: &'a Question,
    table: &'a Table,
    marked: &'a Marked,
    around: &'a Surroundings<'a>,
}

/// A row's marks, with how it and the row above were read.
struct Reading<'a> {
    marked: &'a MarkedRow,
    row: &'a Row,
    above: Option<&'a Row>,
}

pub fn review(
    question: &Question,
    table: &Table,
    marked: &Marked,
    around: &Surroundings<'_>,
) -> Result<(), Referral> {
    if let Some((place, doubt)) = &table.doubt {
        return Err(Referral::at(place, doubt.to_string()));
    }
    let Some(first) = marked.table.mistakes.first() else { return Ok(()) };
    if let Some(row) = table
        .rows
        .iter()
        .find(|row| row.list.iter().chain(&row.total).any(|&number| is_foreign(number, question, table)))
    {
        return Err(Referral::at(
            &row.place,
            "a number here can be read in two ways. Write every number as the question does",
        ));
    }
    if first.kind == MistakeKind::WrongProblem {
        return other_problem::review(question, table, around);
    }
    let case = Case { question, table, marked, around };
    if let Some(place) = case.correction() {
        return Err(Referral::at(
            place,
            "this may correct what stands above it. Hand in one whole table, with each row once",
        ));
    }
    let signs = [
        (
            table.is_shaky.then_some(&table.rows[0].place),
            "the lists cannot be told from the numbers beside them",
        ),
        (
            case.doubtful_list(),
            "this row does not fit the one before, and it is not clear which numbers form its list",
        ),
        (
            case.many_misfits(),
            "many rows are of the wrong length, so the lists may hold something besides weights",
        ),
        (case.out_of_step(), "this row could not be matched to a step, and a step has no row"),
        (case.unread_total(), "something here may be the running total, but it could not be read as one"),
        (
            case.total_read_two_ways().or_else(|| case.better_total_nearby()),
            "two numbers here could be the running total",
        ),
        (case.unlikely_totals(), "the numbers beside the lists do not look like running totals"),
        (
            case.work_for_a_gap(),
            "the table has gaps, and this line may fill one but could not be read as part of it",
        ),
        (
            case.totals_apart(),
            "these numbers may be the running totals, but could not be matched to the rows",
        ),
        (
            case.work_just_above(),
            "this line may belong to the table below it, but could not be read as part of it",
        ),
    ];
    match signs.into_iter().find_map(|(place, what)| Some((place?, what))) {
        Some((place, what)) => Err(Referral::at(place, format!("{what}. {HOW_TO_WRITE}"))),
        None if !is_filled(marked) && (around.answers.sketch.is_some() || around.has_much_loose_work()) => {
            Err(around.no_table())
        }
        None => Ok(()),
    }
}

/// Each method gives the place of one sign of a misreading, if the case shows it.
impl Case<'_> {
    fn start(&self) -> &Row {
        &self.table.rows[0]
    }

    fn count(&self, kind: MistakeKind) -> usize {
        self.marked.table.mistakes.iter().filter(|mistake| mistake.kind == kind).count()
    }

    fn lacks_most_totals(&self) -> bool {
        self.count(MistakeKind::MissingTotal) * 2 >= self.question.steps()
    }

    /// The rows that were written and whose marks are `wanted`.
    fn rows(&self, wanted: fn(&MarkedRow) -> bool) -> impl Iterator<Item = Reading<'_>> {
        let all = self.marked.table.rows.iter().zip(&self.marked.read_as);
        all.filter(move |(marked, _)| wanted(marked)).filter_map(|(marked, &at)| {
            let (row, earlier) = self.table.rows[..=at?].split_last()?;
            Some(Reading { marked, row, above: earlier.last() })
        })
    }

    fn correction(&self) -> Option<&Place> {
        let is_same_sum = |row: &&Row| (sum(&row.list) / sum(&self.start().list) - 1.0).abs() < 1e-9;
        let mut later = self
            .around
            .unclaimed
            .iter()
            .map(|other| &other.rows[0])
            .filter(|row| row.order > self.start().order);
        self.marked
            .correction
            .map(|row| &self.table.rows[row])
            .or_else(|| later.find(is_same_sum))
            .map(|row| &row.place)
    }

    fn work_for_a_gap(&self) -> Option<&Place> {
        let starts_with_gap = self.marked.table.rows.first().is_some_and(|row| row.list.mark == Mark::Blank);
        let has_gaps = self.count(MistakeKind::MissingRow) > 0 || self.lacks_most_totals();
        self.around.work_from(if starts_with_gap { 0 } else { self.start().order }).filter(|_| has_gaps)
    }

    fn work_just_above(&self) -> Option<&Place> {
        let lacks_first_row = self.marked.table.rows.first().is_some_and(|row| row.step != Some(0));
        let below = self.around.work_from(self.start().order);
        self.around
            .work_from(self.start().order.saturating_sub(3))
            .filter(|&place| lacks_first_row && Some(place) != below)
    }
}

/// Whether the student wrote any step that counts.
pub fn is_filled(marked: &Marked) -> bool {
    marked.table.rows.iter().any(|row| {
        row.step != Some(0)
            && [row.list.mark, row.total.mark]
                .iter()
                .any(|mark| !matches!(mark, Mark::Blank | Mark::Unmarked))
    })
}

fn sum(list: &[Number]) -> f64 {
    Number::approximate_sum(list.iter().copied())
}

/// `1.234` among whole weights, `0.17` for a sixth, or `20` among percentages.
fn is_foreign(number: Number, question: &Question, table: &Table) -> bool {
    let scale = question.problem.scale;
    let is_off_scale = || scale.including(number) != Some(scale);
    match scale.notation() {
        Notation::Integer => number.denominator > 1 || number.notation == Notation::Fraction,
        Notation::Fraction => number.notation == Notation::Decimal && is_off_scale(),
        Notation::Percent => {
            number.notation == Notation::Integer
                && number.numerator > 1
                && table.rows[0].list[0].notation == Notation::Percent
        }
        // The tail of 0.30000000000000004 is a program's, not the student's.
        Notation::Decimal => number.denominator > 1 << 40 && is_off_scale(),
    }
}
