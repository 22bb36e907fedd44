//! The assignment file. Version 1 is a stored format: every later release must open it.

use std::ops::Range;

use serde::{Deserialize, de::IgnoredAny};
use toml::Spanned;

use super::{
    assignment::{Assignment, Setting, Weights},
    variant::Random,
};
use crate::{
    check::{Feedback, Points, Question},
    limits,
    weights::{self, Arity, Entry, Problem},
};

const VERSION: i64 = 1;

#[derive(Debug, thiserror::Error)]
#[error("line {line}: {cause}{}", if text.is_empty() { String::new() } else { format!(", in `{text}`") })]
pub struct FileError {
    line: usize,
    cause: String,
    text: String,
}

#[derive(Deserialize)]
struct Versioned {
    version: Option<Spanned<i64>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "version")]
    _version: i64,
    title: Option<String>,
    feedback: Option<Feedback>,
    seed: Option<String>,
    #[serde(default)]
    question: Vec<Spanned<Table>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Table {
    /// Read from the source text, because a TOML float is not exact.
    weights: Option<Spanned<Vec<Spanned<IgnoredAny>>>>,
    text: Option<Spanned<String>>,
    random: Option<Spanned<Random>>,
    symbols: Option<Spanned<Vec<String>>>,
    arity: Option<Spanned<usize>>,
    points: Option<Spanned<f64>>,
    #[serde(default)]
    final_row_given: bool,
    #[serde(default)]
    full_table: bool,
}

struct Source<'a>(&'a str);

impl Assignment {
    pub fn parse(text: &str) -> Result<Self, FileError> {
        let source = Source(text);
        let syntax =
            |error: toml::de::Error| source.fault(error.span().unwrap_or(0..0), error.message());
        match toml::from_str::<Versioned>(text).map_err(syntax)?.version {
            Some(version) if *version.get_ref() == VERSION => {}
            Some(version) => {
                return Err(source.fault(
                    version.span(),
                    format!("this release reads `version = {VERSION}` only"),
                ));
            }
            None => {
                return Err(source.fault(
                    0..0,
                    format!("`version = {VERSION}` is missing from the top of the file"),
                ));
            }
        }
        let file: File = toml::from_str(text).map_err(syntax)?;
        if file.question.is_empty() {
            return Err(source.fault(0..0, "the file has no `[[question]]`"));
        }
        let settings = (1..)
            .zip(&file.question)
            .map(|(number, table)| source.setting(number, table, file.seed.as_deref()))
            .collect::<Result<_, _>>()?;
        Ok(Self {
            title: file.title,
            feedback: file.feedback.unwrap_or(Feedback::Hint),
            settings,
        })
    }

    /// The file for a problem that was given on the command line.
    pub fn file_for(question: &Question) -> String {
        let weights: Vec<String> = question
            .problem
            .weights()
            .map(|weight| format!("\"{weight}\""))
            .collect();
        let (arity, given) = (question.problem.arity.get(), question.final_row_given);
        format!(
            "version = {VERSION}\n\n[[question]]\nweights = [{}]\narity = {arity}\nfinal_row_given = {given}\n",
            weights.join(", ")
        )
    }
}

impl Source<'_> {
    fn fault(&self, span: Range<usize>, cause: impl ToString) -> FileError {
        let line = 1 + self
            .0
            .bytes()
            .take(span.start)
            .filter(|&byte| byte == b'\n')
            .count();
        let text = self
            .0
            .lines()
            .nth(line - 1)
            .filter(|_| span != (0..0))
            .unwrap_or("")
            .trim()
            .chars()
            .take(100)
            .collect();
        FileError {
            line,
            cause: cause.to_string().trim().replace('\n', ", "),
            text,
        }
    }

    fn setting(
        &self,
        number: usize,
        spanned: &Spanned<Table>,
        seed: Option<&str>,
    ) -> Result<Setting, FileError> {
        let table = spanned.get_ref();
        let arity = table.arity.as_ref().map_or(Ok(Arity::BINARY), |arity| {
            Arity::new(*arity.get_ref()).map_err(|fault| self.fault(arity.span(), fault))
        })?;
        let points = table.points.as_ref().map(|points| {
            Points::new(*points.get_ref()).ok_or_else(|| {
                self.fault(
                    points.span(),
                    "`points` must be from 0.01 to a million, with at most 2 decimals",
                )
            })
        });
        if let Some(symbols) = table.symbols.as_ref().filter(|_| table.weights.is_none()) {
            return Err(self.fault(
                symbols.span(),
                "`symbols` names the `weights`, and this question has none",
            ));
        }
        let (weights, span) = match (&table.weights, &table.text, &table.random) {
            (Some(weights), None, None) => (
                Weights::Fixed(Problem {
                    arity,
                    ..self.listed(weights, table.symbols.as_ref())?
                }),
                weights.span(),
            ),
            (None, Some(text), None) => {
                let problem = Problem::from_text(text.get_ref())
                    .map_err(|error| self.fault(text.span(), error))?;
                (Weights::Fixed(Problem { arity, ..problem }), text.span())
            }
            (None, None, Some(random)) => (self.random(random, arity, seed)?, random.span()),
            _ => {
                return Err(self.fault(
                    spanned.span(),
                    "a question needs exactly one of `weights`, `text` and `random`",
                ));
            }
        };
        let setting = Setting {
            number,
            weights,
            points: points.transpose()?,
            final_row_given: table.final_row_given,
            full_table: table.full_table,
        };
        setting
            .question(Some("sample"))
            .map_err(|error| self.fault(span, error))?;
        Ok(setting)
    }

    fn listed(
        &self,
        weights: &Spanned<Vec<Spanned<IgnoredAny>>>,
        symbols: Option<&Spanned<Vec<String>>>,
    ) -> Result<Problem, FileError> {
        let count = weights.get_ref().len();
        if let Some(symbols) = symbols.filter(|symbols| symbols.get_ref().len() != count) {
            return Err(self.fault(
                symbols.span(),
                format!(
                    "`symbols` has {} names for {count} weights",
                    symbols.get_ref().len()
                ),
            ));
        }
        let entry = |(index, weight): (usize, &Spanned<IgnoredAny>)| Entry {
            label: symbols.map(|symbols| symbols.get_ref()[index].as_str().into()),
            value: self.0[weight.span()]
                .trim_matches(['"', '\''])
                .replace('_', "")
                .into(),
            line: None,
        };
        let entries: Vec<Entry<'_>> = weights.get_ref().iter().enumerate().map(entry).collect();
        weights::to_problem(&entries).map_err(|fault| self.fault(weights.span(), fault))
    }

    fn random(
        &self,
        random: &Spanned<Random>,
        arity: Arity,
        seed: Option<&str>,
    ) -> Result<Weights, FileError> {
        let range = *random.get_ref();
        let cause = match seed {
            None => {
                "a `random` question needs `seed = \"any text\"` at the top of the file".to_owned()
            }
            _ if !(2..=limits::TABLE_WEIGHTS).contains(&range.symbols) => {
                format!("`symbols` must be from 2 to {}", limits::TABLE_WEIGHTS)
            }
            _ if range.min > range.max => "`min` is greater than `max`".to_owned(),
            Some(seed) => {
                return Ok(Weights::Random {
                    range,
                    arity,
                    seed: seed.to_owned(),
                });
            }
        };
        Err(self.fault(random.span(), cause))
    }
}
