//! A problem as it is marked.

use super::points::Points;
use crate::{
    limits,
    weights::{Fault, Problem},
};

#[derive(Clone, Debug)]
pub struct Question {
    pub problem: Problem,
    /// The last row is printed on the sheet, and earns nothing.
    pub final_row_given: bool,
    /// Implied cells earn nothing.
    pub full_table: bool,
    /// What full marks are worth, if not one point a mark.
    pub points: Option<Points>,
}

impl Question {
    pub fn new(problem: Problem) -> Result<Self, Fault> {
        if !(2..=limits::TABLE_WEIGHTS).contains(&problem.len()) {
            return Err(Fault::TableSize(problem.len()));
        }
        Ok(Self {
            problem,
            final_row_given: false,
            full_table: false,
            points: None,
        })
    }

    pub fn with_final_row(self, final_row_given: bool) -> Result<Self, Fault> {
        let question = Self {
            final_row_given,
            ..self
        };
        if question.marked_steps() == 0 {
            Err(Fault::NothingToMark)
        } else {
            Ok(question)
        }
    }

    pub fn steps(&self) -> usize {
        self.problem.arity.steps(self.problem.len())
    }

    pub fn marked_steps(&self) -> usize {
        self.steps() - usize::from(self.final_row_given)
    }

    pub fn max_marks(&self) -> usize {
        2 * self.marked_steps()
    }

    pub fn max_score(&self) -> Points {
        self.points.unwrap_or(Points::whole(self.max_marks()))
    }

    pub fn score(&self, marks: usize) -> Points {
        self.max_score()
            .share(Points::whole(marks), Points::whole(self.max_marks()))
    }
}
