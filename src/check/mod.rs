//! A submission and a key to a report: choose the table, align its rows, diagnose, mark.

mod align;
mod audit;
mod choose;
mod copied_questions;
mod key;
mod mark;
mod marked;
mod mistake;
mod points;
mod practice;
mod question;
mod referral;
mod report;
mod settle;
mod start;
mod submission;
mod typed;
mod unseen;
mod words;

pub use marked::{Cell, Mark, MarkedRow, MarkedTable};
pub use mistake::{Mistake, MistakeKind};
pub use points::Points;
pub use practice::{judge_list, judge_total};
pub use question::Question;
pub use referral::{Cause, Referral};
pub use report::{Feedback, Report, Status};
pub use submission::{Task, check, check_files};
pub use typed::{Following, TypedRow, as_typed, follow, mark_typed, split_row, typed_key};
