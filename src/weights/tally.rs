//! Collects millions of weights so that they are quick to put in order.

use rayon::prelude::*;

/// Weights below this are counted rather than stored.
const COUNTED: usize = 1 << 17;
/// A stored weight goes to the bucket that its top bits name, so a bucket sorts within the cache.
const LOW_BITS: u32 = 22;
const DIGIT_BITS: u32 = LOW_BITS / 2;
const DIGITS: usize = 1 << DIGIT_BITS;

/// One thread's share of the weights.
pub struct Tally {
    counts: Vec<u32>,
    buckets: Vec<Vec<u32>>,
    wide: Vec<u64>,
    pub len: usize,
}

/// All the weights: `narrow` in ascending order, then `wide`.
pub struct Ascending {
    pub narrow: Vec<u32>,
    pub wide: Vec<u64>,
}

impl Tally {
    pub fn new() -> Self {
        Self {
            counts: vec![0; COUNTED],
            buckets: vec![Vec::new(); 1 << (32 - LOW_BITS)],
            wide: Vec::new(),
            len: 0,
        }
    }

    #[inline]
    pub fn add(&mut self, weight: u64) {
        self.len += 1;
        match u32::try_from(weight) {
            Ok(narrow) if (narrow as usize) < COUNTED => self.counts[narrow as usize] += 1,
            Ok(narrow) => self.buckets[(narrow >> LOW_BITS) as usize].push(narrow),
            Err(_) => self.wide.push(weight),
        }
    }
}

pub fn ascending(mut tallies: Vec<Tally>) -> Ascending {
    let mut narrow = vec![
        0;
        tallies
            .iter()
            .map(|tally| tally.len - tally.wide.len())
            .sum()
    ];
    let mut rest = narrow.as_mut_slice();
    let mut take = |count: usize| rest.split_off_mut(..count).unwrap_or_default();
    let runs: Vec<(u32, &mut [u32])> = (0..COUNTED)
        .map(|weight| {
            (
                weight as u32,
                take(
                    tallies
                        .iter()
                        .map(|tally| tally.counts[weight] as usize)
                        .sum(),
                ),
            )
        })
        .filter(|(_, run)| !run.is_empty())
        .collect();
    runs.into_par_iter()
        .for_each(|(weight, run)| run.fill(weight));
    let jobs: Vec<(Vec<Vec<u32>>, &mut [u32])> = (0..1 << (32 - LOW_BITS))
        .map(|bucket| {
            let parts: Vec<Vec<u32>> = tallies
                .iter_mut()
                .map(|tally| std::mem::take(&mut tally.buckets[bucket]))
                .collect();
            let count = parts.iter().map(Vec::len).sum();
            (parts, take(count))
        })
        .collect();
    jobs.into_par_iter()
        .for_each_init(Vec::new, |scratch, (parts, target)| {
            sort_bucket(parts, scratch, target)
        });
    let mut wide = tallies
        .into_iter()
        .map(|tally| tally.wide)
        .reduce(|mut all, more| {
            all.extend(more);
            all
        })
        .unwrap_or_default();
    wide.par_sort_unstable();
    Ascending { narrow, wide }
}

/// A radix sort in two passes over the bits in which a bucket's weights differ.
fn sort_bucket(parts: Vec<Vec<u32>>, scratch: &mut Vec<u32>, target: &mut [u32]) {
    if target.len() < DIGITS / 8 || parts.iter().all(|part| part.is_sorted()) {
        target
            .iter_mut()
            .zip(parts.iter().flatten())
            .for_each(|(slot, &weight)| *slot = weight);
        // The stable sort finds sorted runs and only merges them.
        return target.sort();
    }
    scratch.resize(target.len(), 0);
    scatter(
        &parts.iter().map(Vec::as_slice).collect::<Vec<_>>(),
        0,
        scratch,
    );
    drop(parts);
    scatter(&[scratch], DIGIT_BITS, target);
}

fn scatter(parts: &[&[u32]], shift: u32, target: &mut [u32]) {
    let digit = |weight: u32| (weight >> shift) as usize % DIGITS;
    let mut next = [0u32; DIGITS];
    parts
        .iter()
        .copied()
        .flatten()
        .for_each(|&weight| next[digit(weight)] += 1);
    let mut start = 0;
    for slot in &mut next {
        start += std::mem::replace(slot, start);
    }
    parts.iter().copied().flatten().for_each(|&weight| {
        let slot = &mut next[digit(weight)];
        target[*slot as usize] = weight;
        *slot += 1;
    });
}
