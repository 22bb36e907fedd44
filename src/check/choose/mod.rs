//! Picks the table that answers each question, within one file.

mod attempts;
mod chooser;
mod neighbours;
mod no_attempt;
mod own_problems;
mod rescaled;

pub use chooser::{Chooser, Found, NoTable};

use super::{key::Key, question::Question};
use crate::answer::Table;

impl Chooser<'_> {
    /// `index` is the question's place among those of the setting.
    pub fn find(&self, index: usize, question: &Question) -> Found {
        let (problems, key) = (
            &self.setting.problems,
            Key::new(&question.problem, self.setting.scale),
        );
        let is_own = |table: &&Table| {
            table
                .problem
                .is_some_and(|own| problems[own].weights == problems[index].weights)
        };
        let own: Vec<&Table> = self.answers.tables.iter().filter(is_own).collect();
        let found = if own.is_empty() {
            Ok(self.without_attempt(question, &key))
        } else {
            self.latest(question, &key, &own)
        };
        found.unwrap_or_else(Found::Unsure)
    }
}
