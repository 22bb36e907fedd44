//! A whole class: the assignment, its variants, the submissions, decisions and the gradebooks.

mod assignment;
mod assignment_file;
mod canvas;
mod copies;
mod decisions;
mod download;
pub mod fingerprint;
pub mod gradescope;
mod grading;
mod identity;
mod moodle;
mod names;
pub mod paper;
mod roster;
mod student;
pub mod table;
pub mod upload;
mod variant;

pub use assignment::{Assignment, SetupError, Weights};
pub use decisions::{Basis, Decisions, mark_rows, version};
pub use download::Download;
pub use grading::{BLANK_SHEET, Keep, grade};
pub use names::{FileKind, System};
pub use paper::{Holder, Stamper};
pub use roster::{Member, Roster};
pub use student::{Decision, Grades, Ruling, Student};
pub use variant::Random;
