//! A whole class: the assignment, its variants, the submissions and the gradebooks.

mod assignment;
mod assignment_file;
mod canvas;
mod download;
pub mod gradescope;
mod grading;
mod names;
mod roster;
pub mod upload;
mod variant;

pub use assignment::{Assignment, Setting, SetupError, Weights};
pub use download::Download;
pub use grading::{Grades, Keep, Student, grade};
pub use roster::{Roster, RosterError};
pub use variant::Random;
