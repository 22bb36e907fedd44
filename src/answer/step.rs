//! One row's list, and how it stands to the list before it.
//!
//! Rule: all arithmetic here is on the student's own rows.

use std::ops::Range;

use crate::multiset::{self, minus};

/// The lesser is the surer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Link {
    /// Weights went and their sum came, once or more: arithmetic shows that this is a list.
    Shown,
    /// One slip away from that.
    Near,
    /// Only its position says that it is a list.
    Placed,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Source {
    List,
    /// A written merge, which implies the list.
    Merge {
        shows_sum: bool,
    },
    /// Empty brackets.
    Blank,
    /// The problem, where the first row is left out.
    Given,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    /// Its figures.
    pub span: Range<usize>,
    pub source: Source,
    pub link: Link,
    /// In the student's order.
    pub list: Vec<u128>,
    pub ascending: Vec<u128>,
    /// The sum that it made, then any other that it may be said to have made or should have.
    pub sums: Vec<u128>,
    /// The sums of the steps before it that have no row.
    pub skipped: Vec<u128>,
}

impl Step {
    pub fn new(span: Range<usize>, source: Source, list: Vec<u128>) -> Self {
        let ascending = multiset::sorted(list.iter().copied());
        Self {
            span,
            source,
            link: Link::Shown,
            list,
            ascending,
            sums: Vec::new(),
            skipped: Vec::new(),
        }
    }

    /// Works out its link and its sums, where `take` weights of `before` were due to be merged.
    pub fn after(mut self, before: &[u128], take: usize) -> Self {
        let take = take.min(before.len());
        let due: u128 = before[..take].iter().sum();
        let mut made = minus(&self.ascending, before);
        let gone = before.len() + made.len() - self.ascending.len();
        let is_kept = before.iter().sum::<u128>() == self.ascending.iter().sum::<u128>();
        self.link = if is_kept && self.ascending.len() < before.len() && made.len() * 2 <= gone {
            Link::Shown
        } else if gone == take && made.len() == 1
            || multiset::distance(&merged(before, take).0, &self.ascending) == 1
        {
            Link::Near
        } else {
            Link::Placed
        };
        let is_due_made = made.contains(&due) || made.is_empty();
        made.retain(|&sum| sum != due);
        made.insert(if is_due_made { 0 } else { made.len() }, due);
        self.sums = made;
        self
    }
}

/// The ascending list with its `take` smallest weights merged, and their sum.
pub fn merged(ascending: &[u128], take: usize) -> (Vec<u128>, u128) {
    let (taken, rest) = ascending.split_at(take.min(ascending.len()));
    let sum = taken.iter().sum();
    let (below, above) = rest.split_at(rest.partition_point(|&weight| weight < sum));
    ([below, &[sum], above].concat(), sum)
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case::right(&[3, 4, 9], Link::Shown, &[3])]
    #[case::wrong_pair(&[1, 6, 9], Link::Shown, &[6, 3])]
    #[case::two_steps(&[7, 9], Link::Shown, &[7, 3])]
    #[case::dropped(&[3, 9], Link::Near, &[3])]
    #[case::invented(&[5, 5, 8], Link::Placed, &[5, 5, 8, 3])]
    fn links_and_sums(#[case] list: &[u128], #[case] link: Link, #[case] sums: &[u128]) {
        let step = Step::new(0..0, Source::List, list.to_vec()).after(&[1, 2, 4, 9], 2);
        assert_eq!((step.link, &step.sums[..]), (link, sums));
    }
}
