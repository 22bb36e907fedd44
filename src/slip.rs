//! Finds the one slip that turns the right next list into the student's.
//!
//! The reader and the marker both ask this, so "one slip" means one thing throughout.

use crate::{
    merge::merged,
    multiset::{common, minus},
};

#[derive(Clone, Debug, PartialEq)]
pub enum Diagnosis {
    Follows,
    WrongPair { added: Vec<u128> },
    WrongSum { written: u128 },
    Changed { from: u128, to: u128 },
    Dropped(u128),
    LeftIn(u128),
    Unexplained,
}

impl Diagnosis {
    /// The sum that the student made, where the slip made it another than was due.
    pub fn sum_made(&self) -> Option<u128> {
        match self {
            Self::WrongPair { added } => Some(added.iter().sum()),
            Self::WrongSum { written } => Some(*written),
            _ => None,
        }
    }
    pub fn is_explained(&self) -> bool {
        *self != Self::Unexplained
    }
}

/// Both lists are ascending. `take` weights were due to be merged, and a step may merge `arity`.
pub fn diagnose(before: &[u128], after: &[u128], take: usize, arity: usize) -> Diagnosis {
    let kept = common(before, after);
    // The reader asks this of many runs that are no list at all, so those are turned away first.
    if kept + arity.max(take) + 1 < before.len() {
        return Diagnosis::Unexplained;
    }
    let (right, sum) = merged(before, take);
    if right == after {
        return Diagnosis::Follows;
    }
    let (gone, made) = (before.len() - kept, after.len() - kept);
    let has_same_sum = || before.iter().sum::<u128>() == after.iter().sum();
    if (2..=arity).contains(&gone) && made == 1 && has_same_sum() {
        let added = minus(before, after);
        return Diagnosis::WrongPair { added };
    }
    match (&minus(&right, after)[..], &minus(after, &right)[..]) {
        // Where the sum ties with a weight, a value too small to be the sum is that weight, miscopied.
        (&[from], &[to]) if after.contains(&sum) && (1..=before[0]).contains(&to) => {
            Diagnosis::Changed { from, to }
        }
        (&[from], &[written]) if from == sum => Diagnosis::WrongSum { written },
        (&[from], &[to]) => Diagnosis::Changed { from, to },
        (&[dropped], []) => Diagnosis::Dropped(dropped),
        ([], &[extra]) => Diagnosis::LeftIn(extra),
        _ => Diagnosis::Unexplained,
    }
}

/// Whether a row is too far from the one before for anything to be carried in it or from it.
pub fn is_invented(diagnosis: &Diagnosis, before: &[u128], after: &[u128], take: usize) -> bool {
    match *diagnosis {
        Diagnosis::Unexplained => 2 * common(&before[take..], after) < before.len() - take,
        Diagnosis::WrongSum { written } => written <= before[0],
        _ => false,
    }
}
