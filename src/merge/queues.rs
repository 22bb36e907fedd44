//! The cost alone, from sorted weights, in linear time.
//!
//! Sums are made in ascending order, so they wait in a plain queue beside the weights. Nothing
//! that is at most the next sum can be merged with it or with a later one. So all of those are
//! merged in one round, whose steps do not depend on each other and can run on every core. The
//! number of rounds grows only with the logarithm of the weights' size and number.

use std::{iter::Sum, mem};

use crate::weights::{Arity, tally::Ascending};

/// The steps that one thread takes at a time. Their weights fit in its cache.
const BATCH: usize = 1 << 11;

/// A type that is wide enough for every sum.
trait Wide: Copy + Ord + Default + Sum + Into<u128> + Send + Sync {}
impl Wide for u64 {}
impl Wide for u128 {}

pub fn cost<W: Copy + Sync + Into<u64> + Into<u128>>(ascending: &[W], arity: Arity) -> u128 {
    let largest: u128 = ascending.last().map_or(0, |&weight| weight.into());
    if largest * (ascending.len() as u128) <= u128::from(u64::MAX) {
        merge::<W, u64>(ascending, arity)
    } else {
        merge::<W, u128>(ascending, arity)
    }
}

pub fn cost_of_tally(Ascending { narrow, mut wide }: Ascending, arity: Arity) -> u128 {
    if wide.is_empty() {
        return cost(&narrow, arity);
    }
    wide.splice(..0, narrow.into_iter().map(u64::from));
    cost(&wide, arity)
}

fn merge<W: Copy + Sync + Into<S>, S: Wide>(ascending: &[W], arity: Arity) -> u128 {
    if ascending.len() < 2 {
        return 0;
    }
    let (first_step, mut weights) = ascending.split_at(arity.take(ascending.len()));
    let first_sum: S = first_step.iter().map(|&weight| weight.into()).sum();
    let (arity, mut total) = (arity.get(), first_sum.into());
    // Zeroed memory costs nothing until it is written.
    let [mut sums, mut next_sums] =
        [(); 2].map(|()| vec![S::default(); weights.len() / arity + 2 * arity]);
    sums[0] = first_sum;
    let mut waiting = 1;
    while weights.len() + waiting > 1 {
        let all = Queues {
            weights,
            sums: &sums[..waiting],
        };
        let next_sum: S = all.split(arity).0.ascending().into_iter().sum();
        let due;
        (due, weights) =
            weights.split_at(weights.partition_point(|&weight| weight.into() <= next_sum));
        let round = Queues {
            weights: due,
            ..all
        };
        let steps = round.len() / arity;
        let (round, left_over) = round.split(steps * arity);
        waiting = left_over.len() + steps;
        let (kept, made) = next_sums[..waiting].split_at_mut(left_over.len());
        kept.copy_from_slice(&left_over.ascending());
        total += round.add_up(arity, made);
        mem::swap(&mut sums, &mut next_sums);
    }
    total
}

/// Two ascending lists, taken as one.
#[derive(Clone, Copy)]
struct Queues<'a, W, S> {
    weights: &'a [W],
    sums: &'a [S],
}

impl<W: Copy + Sync + Into<S>, S: Wide> Queues<'_, W, S> {
    fn len(self) -> usize {
        self.weights.len() + self.sums.len()
    }

    /// The `count` smallest, and the rest.
    fn split(self, count: usize) -> (Self, Self) {
        let (mut low, mut high) = (
            count.saturating_sub(self.sums.len()),
            count.min(self.weights.len()),
        );
        while low < high {
            let middle = low.midpoint(high);
            if self.weights[middle].into() <= self.sums[count - middle - 1] {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        let (weights, sums) = (self.weights.split_at(low), self.sums.split_at(count - low));
        (
            Self {
                weights: weights.0,
                sums: sums.0,
            },
            Self {
                weights: weights.1,
                sums: sums.1,
            },
        )
    }

    fn ascending(self) -> Vec<S> {
        let mut all = vec![S::default(); self.len()];
        let (mut weight, mut sum) = (0, 0);
        // No branch on which list is next, because that cannot be predicted.
        while let (Some(&left), Some(&right)) = (self.weights.get(weight), self.sums.get(sum)) {
            all[weight + sum] = right.min(left.into());
            let is_weight = left.into() <= right;
            (weight, sum) = (
                weight + usize::from(is_weight),
                sum + usize::from(!is_weight),
            );
        }
        all.truncate(weight + sum);
        all.extend(self.weights[weight..].iter().map(|&weight| weight.into()));
        all.extend(&self.sums[sum..]);
        all
    }

    /// Fills `made` with the sum of each `arity` in turn, and gives the total of those sums.
    fn add_up(self, arity: usize, made: &mut [S]) -> u128 {
        if made.len() > BATCH {
            let (early, late) = made.split_at_mut(made.len() / 2);
            let (smaller, larger) = self.split(early.len() * arity);
            let totals = rayon::join(
                || smaller.add_up(arity, early),
                || larger.add_up(arity, late),
            );
            return totals.0 + totals.1;
        }
        for (sum, step) in made.iter_mut().zip(self.ascending().chunks_exact(arity)) {
            *sum = step.iter().copied().sum();
        }
        made.iter().copied().sum::<S>().into()
    }
}
