//! The merges, as sums alone. No node and no tree.

mod heap;
pub mod queues;
mod solution;
mod step;

pub use heap::merge_all;
pub use solution::{Order, Row, Solution};
pub use step::merged;
