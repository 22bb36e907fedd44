//! Each student's own weights.
//!
//! This is a stored format: a sheet handed out today must grade in every later release. So it
//! depends on no crate, nothing here may change, and docs/assignment.md specifies it.

use crate::weights::{Arity, Problem};

const ATTEMPTS: usize = 10_000;

#[derive(Clone, Copy, Debug, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Random {
    pub symbols: usize,
    pub min: u64,
    pub max: u64,
}

/// Steele, Lea and Flood's SplitMix64.
struct SplitMix(u64);

impl SplitMix {
    /// Starts from the 64-bit FNV-1a hash of `text`.
    fn new(text: &str) -> Self {
        Self(text.bytes().fold(0xCBF2_9CE4_8422_2325, |hash, byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01B3)
        }))
    }

    fn below(&mut self, count: u128) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((u128::from(mixed ^ (mixed >> 31)) * count) >> 64) as u64
    }
}

impl Random {
    /// `None` if no weights that teach turn up. `symbols` is at least 2, and `min` at most `max`.
    pub fn variant(
        self,
        seed: &str,
        question: usize,
        student: &str,
        arity: Arity,
    ) -> Option<Problem> {
        let student = student.trim_ascii().to_ascii_lowercase();
        let mut random = SplitMix::new(&format!("{seed}\0{question}\0{student}"));
        (0..ATTEMPTS).find_map(|_| {
            let mut weights: Vec<u64> = (1..self.symbols)
                .map(|_| self.min + random.below(u128::from(self.max - self.min) + 1))
                .collect();
            let tie = weights[random.below(weights.len() as u128) as usize];
            weights.insert(random.below(self.symbols as u128) as usize, tie);
            let problem = Problem {
                arity,
                ..Problem::new(weights).ok()?
            };
            (problem.cost().as_fraction().0 != cost_without_resorting(&problem)).then_some(problem)
        })
    }
}

/// What a student gets who sorts once and then always adds to the last sum.
fn cost_without_resorting(problem: &Problem) -> u128 {
    let ascending = crate::multiset::sorted(problem.units.iter().map(|&weight| u128::from(weight)));
    let (first, rest) = ascending.split_at(problem.arity.take(ascending.len()));
    let mut sum = 0;
    let sums = [first]
        .into_iter()
        .chain(rest.chunks(problem.arity.get() - 1))
        .map(|more| {
            sum += more.iter().sum::<u128>();
            sum
        });
    sums.sum()
}
