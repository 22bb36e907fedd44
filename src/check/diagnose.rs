//! Finds the one slip that turns the right next list into the student's.

use super::key::Key;
use crate::multiset::{common, minus};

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
    pub fn is_explained(&self) -> bool {
        *self != Self::Unexplained
    }
}

/// Both lists are ascending.
pub fn diagnose(before: &[u128], after: &[u128], step: usize, key: &Key) -> Diagnosis {
    let (right, sum) = key.merge(before, step);
    if right == after {
        return Diagnosis::Follows;
    }
    let (gone, made) = (minus(before, after), minus(after, before));
    if (2..=key.arity.get()).contains(&gone.len()) && made == [gone.iter().sum()] {
        return Diagnosis::WrongPair { added: gone };
    }
    match (&minus(&right, after)[..], &minus(after, &right)[..]) {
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
