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
//! Without it, such files are [`Status::Unreadable`].

mod answer;
mod check;
mod class;
/// The command's own entry point. It is not part of the library's interface, and may change.
#[doc(hidden)]
pub mod cli;
mod code;
mod document;
mod limits;
mod merge;
mod multiset;
mod render;
mod review;
mod weights;

pub use check::{Feedback, Mistake, MistakeKind, Report, Status, check};
pub use merge::{Row, Solution};
pub use weights::{Amount, Error, Problem};
