//! What a class was set, and the questions that one student gets from it.

use std::collections::HashMap;

use super::variant::Random;
use crate::{
    check::{self, Feedback, Points, Question, Report, Task},
    document::files::File,
    multiset,
    weights::{Arity, Fault, Problem},
};

pub struct Assignment {
    pub title: Option<String>,
    pub feedback: Feedback,
    pub settings: Vec<Setting>,
}

/// One question, before it is known whose it is.
pub struct Setting {
    /// From 1, in the file's order. It goes into a variant.
    pub number: usize,
    pub weights: Weights,
    pub points: Option<Points>,
    pub final_row_given: bool,
    pub full_table: bool,
}

pub enum Weights {
    Fixed(Problem),
    Random {
        range: Random,
        arity: Arity,
        seed: String,
    },
}

#[derive(Debug, thiserror::Error)]
pub enum SetupError {
    #[error(transparent)]
    Weights(#[from] Fault),
    #[error("question {0} gives each student their own weights. Say whose with --student ID")]
    NeedsStudent(usize),
    #[error(
        "question {0}: `random` allows too few sets of weights. Each set must have two equal weights, and must catch out a student who never re-sorts the list. Use more symbols or a wider range"
    )]
    NoVariant(usize),
    #[error(
        "question {question}: {first:?} and {second:?} would get the same weights. Use more symbols, a wider range or another seed"
    )]
    SameVariant {
        question: usize,
        first: String,
        second: String,
    },
    #[error(
        "{wrong} of the {marked} submissions that could be read solve a different problem, so no grades are given. Check {suspects}"
    )]
    MostlyWrongProblem {
        wrong: usize,
        marked: usize,
        suspects: &'static str,
    },
    #[error(
        "the download gives the id {id} to {written:?}, but the roster gives it to {listed:?}, so no grades are given. {advice}"
    )]
    OtherName {
        id: String,
        written: String,
        listed: String,
        advice: &'static str,
    },
}

impl Setting {
    pub fn problem(&self, student: Option<&str>) -> Result<Problem, SetupError> {
        match &self.weights {
            Weights::Fixed(problem) => Ok(problem.clone()),
            Weights::Random { range, arity, seed } => {
                let student = student
                    .filter(|id| !id.trim().is_empty())
                    .ok_or(SetupError::NeedsStudent(self.number))?;
                range
                    .variant(seed, self.number, student, *arity)
                    .ok_or(SetupError::NoVariant(self.number))
            }
        }
    }

    pub fn question(&self, student: Option<&str>) -> Result<Question, SetupError> {
        let question =
            Question::new(self.problem(student)?)?.with_final_row(self.final_row_given)?;
        Ok(Question {
            points: self.points,
            full_table: self.full_table,
            ..question
        })
    }

    pub fn is_random(&self) -> bool {
        matches!(self.weights, Weights::Random { .. })
    }
}

impl Assignment {
    pub fn single(weights: Weights) -> Self {
        Self {
            title: None,
            feedback: Feedback::Full,
            settings: vec![Setting {
                number: 1,
                weights,
                points: None,
                final_row_given: false,
                full_table: false,
            }],
        }
    }

    pub fn is_random(&self) -> bool {
        self.settings.iter().any(Setting::is_random)
    }

    pub fn questions(&self, student: Option<&str>) -> Result<Vec<Question>, SetupError> {
        self.settings
            .iter()
            .map(|setting| setting.question(student))
            .collect()
    }

    pub fn title(&self) -> &str {
        self.title
            .as_deref()
            .unwrap_or("The cost of a Huffman code")
    }

    pub fn has_seed(&self, wanted: &str) -> bool {
        self.settings.iter().any(
            |setting| matches!(&setting.weights, Weights::Random { seed, .. } if seed == wanted),
        )
    }

    /// Checks a submission against the variant that it solves, of those for `keys`: the ids of its
    /// student, or of their group. `keys` is not empty, and starts with the likeliest.
    pub fn check<'a>(
        &self,
        name: &str,
        files: &[File],
        keys: &[&'a str],
    ) -> Result<(Report, &'a str), SetupError> {
        let mut best: Option<(Report, &str)> = None;
        for (at, &key) in keys
            .iter()
            .enumerate()
            .filter(|&(at, key)| !keys[..at].contains(key))
        {
            let report =
                check::check_files(name, files, &Task::Questions(self.questions(Some(key))?));
            let is_theirs = report.points().is_some() && !report.solves_another_problem();
            if is_theirs
                && report.mistakes().all(|mistake| mistake.step() > 0)
                && (at == 0 || report.points() > Some(Points::default()))
            {
                return Ok((report, key));
            }
            // A zero for one variant must not hide that the table for another could not be read.
            let rank = |report: &Report| (!report.solves_another_problem(), report.points());
            best = best
                .filter(|(known, _)| rank(known) >= rank(&report))
                .or(Some((report, key)));
        }
        best.ok_or(SetupError::NeedsStudent(1))
    }

    /// Questions of the same size and worth as anybody's.
    pub fn sample_questions(&self) -> Result<Vec<Question>, SetupError> {
        self.questions(Some("sample"))
    }

    /// A variant depends on its student alone, so a clash can only be found and reported.
    pub fn check_variants_differ(&self, students: &[&str]) -> Result<(), SetupError> {
        for setting in self.settings.iter().filter(|setting| setting.is_random()) {
            let mut owners = HashMap::new();
            for &student in students {
                if let Some(first) = owners.insert(
                    multiset::sorted(setting.problem(Some(student))?.units),
                    student,
                ) {
                    return Err(SetupError::SameVariant {
                        question: setting.number,
                        first: first.to_owned(),
                        second: student.to_owned(),
                    });
                }
            }
        }
        Ok(())
    }
}
