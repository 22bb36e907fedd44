//! The problem: typed numbers, labels, or a counted text.

mod commas;
mod entry;
mod error;
mod number;
pub mod plain;
mod problem;
mod scale;
mod tabular;
pub mod tally;
pub mod text;
mod typed;

pub use commas::is_grouped;
pub use entry::Entry;
pub use error::{Error, Fault};
pub use number::{Notation, Number};
pub use problem::{Arity, Problem, letters};
pub use scale::{Amount, Exact, Scale};
pub use typed::{Origin, parse, to_problem};
