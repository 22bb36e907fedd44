//! A zero for solving another problem needs a table that clearly does so, and nothing after it.

use super::{HOW_TO_WRITE, Referral};
use crate::{
    answer::{Row, Table},
    check::{Question, surroundings::Surroundings},
    weights::Number,
};

pub fn review(question: &Question, table: &Table, around: &Surroundings<'_>) -> Result<(), Referral> {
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
    let holds_question =
        |row: &Row| row.list.len() >= given.len() && weights().all(|weight| row.list.contains(&weight));
    let opens_a_table = !table.rows[1..].iter().any(holds_question)
        && start.total.map_or(start.is_firm && start.list.len() == given.len(), Number::is_zero)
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
