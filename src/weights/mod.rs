//! The problem: typed numbers, labels, or a counted text.

mod commas;
mod error;
mod number;
pub mod plain;
mod problem;
mod scale;
mod tabular;
pub mod tally;
pub mod text;
mod typed;

pub use commas::{Comma, is_grouped};
pub use error::{Error, Fault};
pub use number::{Notation, Number};
pub use problem::{Arity, Problem, letters};
pub use scale::{Amount, Exact, Scale};
pub use typed::{Entry, Origin, parse, to_problem};
