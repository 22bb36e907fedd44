//! What each result says and in which order, whatever the format.

pub mod code;
#[cfg(feature = "cli")]
pub mod feedback;
#[cfg(feature = "cli")]
pub mod grades;
pub mod report;
pub mod steps;
pub mod tree;
pub mod worksheet;

use crate::weights::{Amount, Arity};

fn unit(arity: Arity) -> &'static str {
    if arity == Arity::BINARY {
        "bits"
    } else {
        "digits"
    }
}

fn sum_of(terms: impl Iterator<Item = Amount>) -> String {
    terms
        .map(|term| term.to_string())
        .collect::<Vec<_>>()
        .join(" + ")
}
