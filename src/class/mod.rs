//! A whole class: the assignment, its variants, the submissions, decisions and the gradebooks.

mod assignment;
mod assignment_file;
mod canvas;
mod copies;
mod decisions;
mod download;
pub mod gradescope;
mod grading;
mod identity;
mod names;
mod roster;
mod student;
pub mod table;
pub mod upload;
mod variant;

pub use assignment::{Assignment, SetupError, Weights};
pub use decisions::{Decisions, mark_rows};
pub use download::Download;
pub use grading::{Keep, grade};
pub use names::System;
pub use roster::Roster;
pub use student::{Decision, Grades, Ruling, Student};
pub use variant::Random;
