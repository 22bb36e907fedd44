//! Whether a table starts from the question's weights in another unit, such as 25 for 25%.

use std::ops::Range;

use crate::multiset::common;

/// Weights that are rounded to two decimals move their shares of the sum by less than this.
const ROUNDING: f64 = 0.006;
/// Whole weights whose sum is within these factors of the question's were changed, not scaled.
const UNSCALED: Range<f64> = 0.6..1.6;

/// Both lists are ascending. `is_whole` if the `given` weights are whole numbers.
pub fn is_rescaled(written: &[u128], given: &[u128], is_whole: bool) -> bool {
    has_the_same_shares(written, given, is_whole) || is_mostly_in_proportion(written, given)
}

/// Whether each weight has the same share of its sum, to two decimals.
fn has_the_same_shares(written: &[u128], given: &[u128], is_whole: bool) -> bool {
    let sum = |list: &[u128]| list.iter().sum::<u128>() as f64;
    let (written_sum, given_sum) = (sum(written), sum(given));
    let is_alike = |(&written, &given): (&u128, &u128)| {
        (written as f64 / written_sum - given as f64 / given_sum).abs() < ROUNDING
    };
    let may_be_scaled = !is_whole || !UNSCALED.contains(&(written_sum / given_sum));
    may_be_scaled && written.len() == given.len() && written.iter().zip(given).all(is_alike)
}

/// Whether a factor other than 1 turns most of the `given` weights into `written` ones.
fn is_mostly_in_proportion(written: &[u128], given: &[u128]) -> bool {
    let fits = |own: u128, set: u128| {
        let shared = common(&times(written, set), &times(given, own));
        own != set && 2 * shared > given.len()
    };
    two_largest(written).any(|own| two_largest(given).any(|set| fits(own, set)))
}

/// One slip leaves at least one of these alone.
fn two_largest(list: &[u128]) -> impl Iterator<Item = u128> {
    list.iter().copied().rev().take(2).filter(|&it| it > 0)
}

fn times(list: &[u128], factor: u128) -> Vec<u128> {
    list.iter().map(|it| it.saturating_mul(factor)).collect()
}
