//! The cost of a Huffman code, without a tree.
//!
//! Replace the two smallest weights by their sum, add the sum to a running total, and repeat
//! until one weight is left. A merge makes the codeword of every symbol beneath it one bit
//! longer, so the total is the size of the encoded text. For ABRACADABRA:
//!
//! ```text
//! [5 2 1 1 2]  0     [5 2 2 2]  2     [5 4 2]  6     [5 6]  12     [11]  23
//! ```

use std::{cmp::Reverse, collections::BinaryHeap};

use crate::weights::Arity;

/// One line of the log.
#[derive(Clone, Debug)]
pub struct Merge {
    /// The weights taken, smallest first, each with its turn of joining the queue.
    pub taken: Vec<(u128, usize)>,
    pub sum: u128,
    pub total: u128,
}

pub fn merge_all(weights: &[u64], arity: Arity) -> Vec<Merge> {
    // Of equal weights the one that has waited longest goes first.
    let mut queue: BinaryHeap<_> = weights
        .iter()
        .map(|&weight| u128::from(weight))
        .zip(0..)
        .map(Reverse)
        .collect();
    let mut log = Vec::new();
    let mut total = 0;

    while queue.len() > 1 {
        let count = arity.take(queue.len()); // two, for a binary code
        let taken: Vec<_> = (0..count)
            .filter_map(|_| queue.pop())
            .map(|Reverse(smallest)| smallest)
            .collect();
        let sum = taken.iter().map(|(weight, _)| weight).sum();
        total += sum;
        queue.push(Reverse((sum, weights.len() + log.len())));
        log.push(Merge { taken, sum, total });
    }
    log
}
