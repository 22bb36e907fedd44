//! The cost of a Huffman code without a tree, and a checker for a student's steps.
//!
//! Replace the two smallest weights by their sum, add the sum to a running total, and repeat.
//!
//! ```
//! use huffcost::{Problem, Status, check};
//!
//! let problem: Problem = "5 2 1".parse()?;
//! assert_eq!(problem.solve().cost().to_string(), "11");
//!
//! let answers = "[5 2 1] total = 0\n[3 5] total = 3\n[8] total = 11";
//! let report = check("answers.txt", answers.as_bytes(), Some(&problem))?;
//! assert_eq!(report.status(), Status::Correct);
//! # Ok::<(), huffcost::Error>(())
//! ```
//!
//! The default feature `documents` adds the readers for Word, OpenDocument, spreadsheets and PDF.
//! Without it, such files are [`Status::Unreadable`]. The default feature `cli` is the command, which
//! a user of the library can leave out.

// Much of what is private serves the command alone.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod answer;
mod check;
#[cfg(feature = "cli")]
mod class;
/// The command's own entry point. It is not part of the library's interface, and may change.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod code;
mod crash;
mod document;
mod limits;
mod merge;
mod multiset;
#[cfg(feature = "cli")]
mod paper;
mod render;
#[cfg(feature = "cli")]
mod review;
mod slip;
/// The page's own entry point. It is not part of the library's interface, and may change.
#[cfg(feature = "web")]
#[doc(hidden)]
pub mod web;
mod weights;

pub use check::{Feedback, Mistake, MistakeKind, Report, Status, check};
pub use merge::{Row, Solution};
pub use weights::{Amount, Error, Problem};
