//! One row's list, and how it stands to the list before it.
//!
//! Rule: all arithmetic here is on the student's own rows.

use std::ops::Range;

use super::{figure::Text, style::stated};
use crate::{multiset, slip::diagnose};

/// The lesser is the surer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Link {
    /// It is shorter and adds up to the same, so arithmetic shows that weights were merged.
    Merged,
    /// One slip away from that.
    OneSlip,
    /// Only its position says that it is a list.
    Unrelated,
}

impl Link {
    /// Both lists are ascending.
    pub fn between(before: &[u128], after: &[u128], take: usize) -> Self {
        if after.len() < before.len() && before.iter().sum::<u128>() == after.iter().sum() {
            return Self::Merged;
        }
        match diagnose(before, after, take, take).is_explained() {
            true => Self::OneSlip,
            false => Self::Unrelated,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    List,
    /// A written merge, which implies the list.
    Merge,
    /// Empty brackets.
    Blank,
    /// The problem, where the first row is left out.
    Given,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    /// Its figures.
    pub span: Range<usize>,
    pub origin: Origin,
    pub link: Link,
    /// Ascending.
    pub list: Vec<u128>,
    /// The sum that it made, then any other new weight, and last the sum that was due.
    pub sums: Vec<u128>,
}

impl Step {
    pub fn new(span: Range<usize>, origin: Origin, list: Vec<u128>) -> Self {
        Self {
            span,
            origin,
            link: Link::Merged,
            list: multiset::sorted(list),
            sums: Vec::new(),
        }
    }

    /// The list that these figures are.
    pub fn written(text: &Text<'_>, span: Range<usize>) -> Self {
        Self::new(span.clone(), Origin::List, text.values(span).collect())
    }

    /// The first row that a run is, if it states one of the problems.
    pub fn stating(text: &Text<'_>, run: &Range<usize>) -> Option<Self> {
        let mut problems = text.setting.problems.iter();
        let span = problems.find_map(|it| stated(text, run, &it.weights))?;
        Some(Self::written(text, span))
    }

    /// Works out its link and its sums, where `take` weights of `before` were due to be merged.
    pub fn after(mut self, before: &[u128], take: usize) -> Self {
        self.link = Link::between(before, &self.list, take);
        let due: u128 = before.iter().take(take).sum();
        self.sums = multiset::minus(&self.list, before);
        self.sums.sort_by_key(|&it| it != due);
        self.sums.push(due);
        self
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case::right(&[3, 4, 9], Link::Merged, &[3, 3])]
    #[case::wrong_pair(&[1, 6, 9], Link::Merged, &[6, 3])]
    #[case::two_steps(&[7, 9], Link::Merged, &[7, 3])]
    #[case::dropped(&[3, 9], Link::OneSlip, &[3, 3])]
    #[case::unrelated(&[5, 5, 8], Link::Unrelated, &[5, 5, 8, 3])]
    fn links_and_sums(#[case] list: &[u128], #[case] link: Link, #[case] sums: &[u128]) {
        let step = Step::new(0..0, Origin::List, list.to_vec()).after(&[1, 2, 4, 9], 2);
        assert_eq!((step.link, &step.sums[..]), (link, sums));
    }
}
