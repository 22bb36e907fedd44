//! Judges one cell of a table that is being filled in, after the right rows before it.

use super::{
    marked::Mark,
    mistake::MistakeKind,
    question::Question,
    typed::{mark_typed, typed_key},
};
use crate::multiset;

/// A hint, or `None` if the list is right. It fails if the text is not made of numbers.
pub fn judge_list(question: &Question, step: usize, list: &str) -> Result<Option<String>, String> {
    let mut rows = typed_key(question);
    rows.truncate(step + 1);
    rows[step][0] = list.to_owned();
    let table = mark_typed(question, &rows)?;
    if table
        .rows
        .iter()
        .any(|row| row.step == Some(step) && row.list.mark == Mark::Correct)
    {
        return Ok(None);
    }
    let values = |list: &mut dyn Iterator<Item = crate::Amount>| {
        multiset::sorted(list.map(crate::Amount::as_fraction))
    };
    let typed = table
        .rows
        .iter()
        .rfind(|row| row.place.is_some())
        .map(|row| values(&mut row.list.written.iter().copied()));
    let solution = question.problem.solve();
    let [before, due] = [step - 1, step].map(|step| &solution.rows()[step]);
    let own = table
        .mistakes
        .iter()
        .find(|mistake| mistake.step == step && mistake.kind != MistakeKind::MissingRow);
    Ok(Some(match (typed, own) {
        (Some(typed), _) if typed == values(&mut before.list()) => {
            "that is the row before. Replace its smallest weights by their sum.".to_owned()
        }
        (Some(typed), _) if typed.len() == 1 && due.list().len() > 1 => {
            format!(
                "type the whole new list, all {} weights: the sum, and those that were not merged.",
                due.list().len()
            )
        }
        (_, Some(mistake)) => mistake.hint.clone(),
        (_, None) => format!("one merge leaves {} weights.", due.list().len()),
    }))
}

/// The same for the step's running total.
pub fn judge_total(
    question: &Question,
    step: usize,
    total: &str,
) -> Result<Option<String>, String> {
    let mut rows = typed_key(question);
    rows.truncate(step + 1);
    rows[step][1] = total.to_owned();
    Ok(mark_typed(question, &rows)?
        .mistakes
        .into_iter()
        .find(|mistake| mistake.step == step)
        .map(|mistake| mistake.hint))
}
