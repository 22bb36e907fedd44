//! The cost alone, from sorted weights, in linear time.
//!
//! Sums are made in ascending order, so a plain queue keeps them sorted, and the smallest weight
//! is always at the front of either the weights or the sums.

use std::ops::Add;

use crate::weights::{Arity, tally::Ascending};

pub fn cost<W: Copy + Into<u64> + Into<u128>>(ascending: &[W], arity: Arity) -> u128 {
    let largest: u128 = ascending.last().map_or(0, |&weight| weight.into());
    if largest * (ascending.len() as u128) < u128::from(u64::MAX) {
        merge::<W, u64>(ascending, arity, u64::MAX)
    } else {
        merge::<W, u128>(ascending, arity, u128::MAX)
    }
}

pub fn cost_of_tally(Ascending { narrow, mut wide }: Ascending, arity: Arity) -> u128 {
    if wide.is_empty() {
        return cost(&narrow, arity);
    }
    wide.splice(..0, narrow.into_iter().map(u64::from));
    cost(&wide, arity)
}

/// `empty` stands for a place in a queue that has nothing in it. It is more than any sum.
fn merge<W, S>(weights: &[W], arity: Arity, empty: S) -> u128
where
    W: Copy + Into<S>,
    S: Copy + Ord + Default + Add<Output = S> + Into<u128>,
{
    // At most half the weights are ever waiting as sums, so a ring of that size holds them.
    let mut sums = vec![S::default(); weights.len() / 2 + 3];
    let ring = sums.len();
    let wrap = |slot: usize| slot.min(slot.wrapping_sub(ring));
    let weight = |at: usize| weights.get(at).map_or(empty, |&weight| weight.into());
    let (mut next, mut front, mut back) = (0, 0, 0);
    let mut take = arity.take(weights.len());
    let mut total = 0;
    for _ in 0..arity.steps(weights.len()) {
        (sums[back], sums[wrap(back + 1)]) = (empty, empty);
        let mut sum = S::default();
        // Two at a time and without a branch, because which queue is next cannot be predicted.
        for _ in 0..take / 2 {
            let (first, second) = (weight(next), weight(next + 1));
            let (first_sum, second_sum) = (sums[front], sums[wrap(front + 1)]);
            let from_weights = usize::from(first <= second_sum) + usize::from(second <= first_sum);
            sum = sum + first.min(second_sum) + second.min(first_sum);
            (next, front) = (next + from_weights, wrap(front + 2 - from_weights));
        }
        if take % 2 == 1 {
            let from_weights = usize::from(weight(next) <= sums[front]);
            sum = sum + weight(next).min(sums[front]);
            (next, front) = (next + from_weights, wrap(front + 1 - from_weights));
        }
        sums[back] = sum;
        back = wrap(back + 1);
        total += sum.into();
        take = arity.get();
    }
    total
}
