//! One step on a sorted list, from whatever weights it holds.

/// The ascending list with its `take` smallest weights merged, and their sum.
pub fn merged(ascending: &[u128], take: usize) -> (Vec<u128>, u128) {
    let (taken, rest) = ascending.split_at(take.min(ascending.len()));
    let sum = taken.iter().sum();
    let (below, above) = rest.split_at(rest.partition_point(|&weight| weight < sum));
    ([below, &[sum], above].concat(), sum)
}
