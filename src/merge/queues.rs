//! The cost alone, from sorted weights, in linear time.
//!
//! Sums are made in ascending order, so a plain queue keeps them sorted, and the smallest weight
//! is always at the front of either the weights or the sums.

use std::{hint::select_unpredictable, ops::Add};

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

/// `empty` stands for the front of a queue that has nothing in it; no sum reaches it.
fn merge<W, S>(weights: &[W], arity: Arity, empty: S) -> u128
where
    W: Copy + Into<S>,
    S: Copy + Ord + Default + Add<Output = S> + Into<u128>,
{
    // At most half the weights are ever waiting as sums, so a ring of that size holds them.
    let mut sums = vec![S::default(); weights.len() / 2 + 2];
    let ring = sums.len();
    let after = |slot: usize| if slot + 1 == ring { 0 } else { slot + 1 };
    let (mut next_weight, mut front, mut back) = (0, 0, 0);
    let mut take = arity.take(weights.len());
    let mut total = 0;
    for _ in 0..arity.steps(weights.len()) {
        sums[back] = empty;
        let mut sum = S::default();
        for _ in 0..take {
            let weight = weights.get(next_weight).map_or(empty, |&weight| weight.into());
            let from_weights = weight <= sums[front];
            sum = sum + weight.min(sums[front]);
            next_weight += usize::from(from_weights);
            front = select_unpredictable(from_weights, front, after(front));
        }
        sums[back] = sum;
        back = after(back);
        total += sum.into();
        take = arity.get();
    }
    total
}
