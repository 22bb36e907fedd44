//! When a mark cannot be trusted, because what looks like a mistake may be a misreading.

use super::{Mark, MistakeKind, Question, mark::Marked};
use crate::{
    answer::{Answers, Sketch, Table},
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
    fn has_much_loose_work(&self) -> bool {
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

pub fn review(
    question: &Question,
    table: &Table,
    marked: &Marked,
    around: &Surroundings<'_>,
) -> Result<(), Referral> {
    if let Some((place, doubt)) = &table.doubt {
        return Err(Referral::at(place, doubt.to_string()));
    }
    let mistakes = &marked.table.mistakes;
    let Some(first) = mistakes.first() else { return Ok(()) };
    let unsure = |place: &Place, what: &str| Err(Referral::at(place, format!("{what}. {HOW_TO_WRITE}")));
    let start = &table.rows[0];
    let count = |kind: MistakeKind| mistakes.iter().filter(|mistake| mistake.kind == kind).count();
    if let Some(row) = table
        .rows
        .iter()
        .find(|row| row.list.iter().chain(&row.total).any(|&number| is_foreign(number, question, table)))
    {
        return Err(Referral::at(
            &row.place,
            "a number is written in another notation than the rest, so it can be read in two ways. Write every number as the question does",
        ));
    }
    if first.kind == MistakeKind::WrongProblem {
        return review_other_problem(question, table, around);
    }
    if let Some(row) = marked.correction {
        return Err(Referral::at(
            &table.rows[row].place,
            "this row may correct the one before it. Leave only one of them",
        ));
    }
    if table.is_shaky {
        return unsure(
            first.place.as_ref().unwrap_or(&start.place),
            "the lists cannot be told from the numbers beside them",
        );
    }
    if let Some(&(row, _)) = marked.misfits.iter().find(|&&(row, off)| !table.rows[row].is_firm || off > 1) {
        return unsure(
            &table.rows[row].place,
            "this row does not fit the one before, and it is not clear which of its numbers form the list",
        );
    }
    let mut blank_totals = marked
        .table
        .rows
        .iter()
        .filter(|row| row.total.mark == Mark::Blank)
        .filter_map(|row| row.place.as_ref());
    if let Some(place) =
        blank_totals.find(|&place| table.rows.iter().any(|row| row.has_leftovers && row.place == *place))
    {
        return unsure(place, "something here may be the running total, but it could not be read as one");
    }
    if let Some(place) = right_total_nearby(table, marked) {
        return unsure(place, "two numbers here could be the running total");
    }
    if table.totals_are_unlabelled && count(MistakeKind::WrongTotal) * 2 > question.steps().max(2) {
        return unsure(&start.place, "the numbers beside the lists do not look like running totals");
    }
    let is_left_out = marked.table.rows.first().is_some_and(|row| row.list.mark == Mark::Blank);
    let has_gaps =
        count(MistakeKind::MissingRow) > 0 || count(MistakeKind::MissingTotal) * 2 >= question.steps();
    if let Some(place) = around.work_from(if is_left_out { 0 } else { start.order }).filter(|_| has_gaps) {
        return unsure(
            place,
            "the table has gaps, and this line may fill one but could not be read as part of it",
        );
    }
    let as_many_as_totals = around
        .answers
        .strays
        .iter()
        .find(|stray| stray.numbers >= question.steps().max(4) && stray.numbers <= question.steps() + 1);
    if let Some(stray) =
        as_many_as_totals.filter(|_| count(MistakeKind::MissingTotal) * 2 >= question.steps())
    {
        return unsure(
            &stray.place,
            "these numbers may be the running totals, but could not be matched to the rows",
        );
    }
    if marked.misfits.iter().filter(|&&(_, off)| off > 0).count() > 2 {
        return unsure(
            &start.place,
            "many rows have more or fewer numbers than expected, so the lists may hold something besides weights",
        );
    }
    let just_above = start.order.saturating_sub(3);
    let lacks_first_row = marked.table.rows.first().is_some_and(|row| row.step != Some(0));
    if let Some(place) = around
        .work_from(just_above)
        .filter(|&place| lacks_first_row && Some(place) != around.work_from(start.order))
    {
        return unsure(
            place,
            "this line may belong to the table below it, but could not be read as part of it",
        );
    }
    if !is_filled(marked) && (around.answers.sketch.is_some() || around.has_much_loose_work()) {
        return Err(around.no_table());
    }
    let is_same_sum = |other: &Table| (sum(&other.rows[0].list) / sum(&start.list) - 1.0).abs() < 1e-9;
    match around.unclaimed.iter().find(|other| other.rows[0].order > start.order && is_same_sum(other)) {
        Some(other) => Err(Referral::at(
            &other.rows[0].place,
            "this may correct the table above it. Hand in one whole table",
        )),
        None => Ok(()),
    }
}

/// A row whose total is wrong, though the right one stands unexplained beside it.
fn right_total_nearby<'a>(table: &'a Table, marked: &Marked) -> Option<&'a Place> {
    let wrong =
        marked.table.rows.iter().filter(|row| row.total.mark == Mark::Wrong && row.list.written.len() > 1);
    let mut wrong =
        wrong.filter_map(|row| Some((row.place.as_ref()?, row.total.expected.as_ref()?.first()?.0)));
    wrong
        .find_map(|(place, right)| {
            table.rows.iter().find(|row| {
                row.place == *place
                    && row.others.contains(&right)
                    && !row.list.contains(&right)
                    && !right.is_zero()
            })
        })
        .map(|row| &row.place)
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

/// Whether a table plainly starts at a problem and works on from it.
pub fn is_whole(table: &Table) -> bool {
    table.links.0 > table.links.1 && table.rows[0].total.is_some_and(Number::is_zero) && !table.is_shaky
}

fn sum(list: &[Number]) -> f64 {
    list.iter().map(|number| number.approximate()).sum()
}

/// `1.234` among whole weights, `0.17` for a sixth, or `20` among percentages.
fn is_foreign(number: Number, question: &Question, table: &Table) -> bool {
    match question.problem.scale.notation() {
        Notation::Integer => number.denominator > 1 || number.notation == Notation::Fraction,
        Notation::Fraction => {
            number.notation == Notation::Decimal
                && question.problem.scale.including(number) != Some(question.problem.scale)
        }
        Notation::Percent => {
            number.notation == Notation::Integer
                && number.numerator > 1
                && table.rows[0].list[0].notation == Notation::Percent
        }
        Notation::Decimal => false,
    }
}

/// A zero for solving another problem needs a table that clearly does so, and nothing after it.
fn review_other_problem(
    question: &Question,
    table: &Table,
    around: &Surroundings<'_>,
) -> Result<(), Referral> {
    let start = &table.rows[0];
    let (kept, broken) = table.links;
    let shares = |list: &mut dyn Iterator<Item = Number>| {
        let mut list: Vec<f64> = list.map(Number::approximate).collect();
        list.sort_by(f64::total_cmp);
        let sum: f64 = list.iter().sum();
        (list.into_iter().map(|weight| weight / sum).collect::<Vec<f64>>(), sum)
    };
    let ((given, given_sum), (written, written_sum)) = (
        shares(&mut question.problem.weights().map(|weight| weight.0)),
        shares(&mut start.list.iter().copied()),
    );
    let is_rescaled = !(0.6..1.6).contains(&(written_sum / given_sum)) || !question.problem.scale.is_whole();
    if is_rescaled
        && given.len() == written.len()
        && given.iter().zip(&written).all(|(given, written)| (given - written).abs() < 0.006)
    {
        return Err(Referral::at(
            &start.place,
            "the table seems to use the question's weights scaled or rounded. Write them as the question does",
        ));
    }
    let weights = || question.problem.weights().map(|weight| weight.0);
    let holds_question = |row: &crate::answer::Row| {
        row.list.len() >= given.len() && weights().all(|weight| row.list.contains(&weight))
    };
    let opens_a_table = !table.rows[1..].iter().any(holds_question)
        && start.total.map_or(start.list.len() == given.len(), Number::is_zero)
        && kept > broken
        && !table.is_shaky;
    let is_sure = opens_a_table && around.answers.sketch.is_none_or(|_| start.list.len() == given.len());
    match around.loose_work_from(start.order + 1).or((!is_sure).then_some(&start.place)) {
        Some(place) => Err(Referral::at(
            place,
            format!(
                "no table for the question's weights was found, and these numbers could not be read as one. {HOW_TO_WRITE}"
            ),
        )),
        None => Ok(()),
    }
}
