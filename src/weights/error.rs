//! Why a problem was refused.

use std::fmt;

use super::number::NotANumber;
use crate::limits;

/// A problem that cannot be used. Its message quotes the cause and says how to mend it.
///
/// ```
/// let error = "2 2O 5".parse::<huffcost::Problem>().unwrap_err();
/// assert!(error.to_string().contains("\"2O\""));
/// ```
#[derive(Debug, PartialEq, thiserror::Error)]
#[error(transparent)]
pub struct Error(Fault);

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        Self(fault)
    }
}

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum Fault {
    #[error("there are no weights. Give at least one, as in: 2 5 20 7")]
    Empty,
    #[error("{0} is not a number. Write weights like 20, 0.25, 25%, 1/4 or a:20")]
    NotANumber(Token),
    #[error("{0} is negative. A weight counts occurrences, so it is 0 or more")]
    Negative(Token),
    #[error("{0} is too large. A weight is at most {max}", max = u64::MAX)]
    TooLarge(Token),
    #[error(
        "{0} makes the common denominator too large to scale the weights to 64-bit integers. Use fewer decimal places or simpler fractions"
    )]
    TooFine(Token),
    #[error(
        "{token} can be read in two ways: as the weights {apart}, or as the one weight {joined}. Separate weights with spaces, and write each without a comma"
    )]
    Comma {
        token: Token,
        apart: String,
        joined: String,
    },
    #[error("the symbol {0} is given twice. Give each symbol one weight")]
    RepeatedSymbol(Token),
    #[error("{0} looks like the sum of the other weights, not a symbol. Remove it")]
    TotalRow(Token),
    #[error("line {0} does not hold one symbol and one count, as the other lines do")]
    UnevenRow(usize),
    #[error("line {line} has {counts} counts for {symbols} symbols")]
    UnevenRows {
        line: usize,
        counts: usize,
        symbols: usize,
    },
    #[error(
        "every line holds two numbers, which can be two weights or a symbol and its count. Add a header such as \"symbol,count\", or put one weight on each line"
    )]
    NumberedColumns,
    #[error("the arity is {0}, but it must be from 2 to 36")]
    Arity(usize),
    #[error("there are more than {max} weights, which is the limit", max = limits::COST_WEIGHTS)]
    TooMany,
    #[error("there are {0} weights, but a table to fill in or check needs from 2 to {max}", max = limits::TABLE_WEIGHTS)]
    TableSize(usize),
    #[error("this problem has one step, so with the final row given there is nothing left to mark")]
    NothingToMark,
}

impl Fault {
    pub(super) fn of_number(why: NotANumber, token: Token) -> Self {
        match why {
            NotANumber::Malformed => Self::NotANumber(token),
            NotANumber::TooLarge => Self::TooLarge(token),
            NotANumber::TooFine => Self::TooFine(token),
        }
    }
}

/// A piece of the input and where it stands.
#[derive(Debug, PartialEq)]
pub struct Token {
    text: String,
    position: usize,
    line: Option<usize>,
}

impl Token {
    pub(super) fn new(text: &str, index: usize, line: Option<usize>) -> Self {
        Self {
            text: text.chars().take(60).collect(),
            position: index + 1,
            line,
        }
    }
}

impl fmt::Display for Token {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(
                out,
                "{:?} (weight {}, on line {line})",
                self.text, self.position
            ),
            None => write!(out, "{:?} (weight {})", self.text, self.position),
        }
    }
}
