//! A codeword for each symbol, and what that code costs.

use super::tree::Tree;
use crate::weights::{Amount, Problem};

pub struct Codebook<'a> {
    pub problem: &'a Problem,
    pub symbols: Vec<String>,
    pub codewords: Vec<String>,
}

/// How a code that somebody gave compares with the best.
pub struct Verdict {
    /// A symbol whose codeword starts another's, and that other symbol.
    pub clash: Option<(usize, usize)>,
    pub best_cost: Amount,
    pub is_optimal: bool,
}

/// A symbol in a form that can be seen.
pub fn shown(symbol: &str) -> String {
    let show = |character: char| match character {
        ' ' => "␣".to_owned(),
        '\\' | '"' | '\'' => character.to_string(),
        other => other.escape_debug().to_string(),
    };
    if symbol.contains(|next: char| next.is_alphanumeric()) && !symbol.contains(char::is_control) {
        symbol.to_owned()
    } else {
        symbol.chars().map(show).collect()
    }
}

impl<'a> Codebook<'a> {
    pub fn huffman(problem: &'a Problem, tree: &Tree) -> Self {
        Self {
            problem,
            symbols: tree.symbols.clone(),
            codewords: tree.codewords(),
        }
    }

    fn units(&self) -> impl Iterator<Item = u128> {
        self.problem.units.iter().map(|&units| u128::from(units))
    }

    fn spent(&self) -> impl Iterator<Item = u128> {
        self.units()
            .zip(&self.codewords)
            .map(|(units, codeword)| units * codeword.len() as u128)
    }

    /// Occurrences × length, for each symbol.
    pub fn bits(&self) -> impl Iterator<Item = Amount> {
        self.spent().map(|units| self.problem.scale.amount(units))
    }

    pub fn cost(&self) -> Amount {
        self.problem.scale.amount(self.spent().sum())
    }

    pub fn fixed_length(&self) -> u32 {
        (self.symbols.len() - 1)
            .checked_ilog(self.problem.arity.get())
            .unwrap_or(0)
            + 1
    }

    pub fn fixed_length_cost(&self) -> Amount {
        self.problem
            .scale
            .amount(self.units().sum::<u128>() * u128::from(self.fixed_length()))
    }

    pub fn average_length(&self) -> f64 {
        self.spent().sum::<u128>() as f64 / self.units().sum::<u128>().max(1) as f64
    }

    /// In digits of the code's arity, so that it bounds the average length.
    pub fn entropy(&self) -> f64 {
        let all = self.units().sum::<u128>() as f64;
        let bits = self
            .units()
            .filter(|&units| units > 0)
            .fold(0.0, |sum, units| {
                sum + units as f64 / all * (all / units as f64).log2()
            });
        bits / (self.problem.arity.get() as f64).log2()
    }

    pub fn judge(&self, best: &Self) -> Verdict {
        let mut order: Vec<usize> = (0..self.codewords.len()).collect();
        order.sort_by_key(|&at| &self.codewords[at]);
        let clash = order
            .windows(2)
            .map(|pair| (pair[0], pair[1]))
            .find(|&(short, long)| self.codewords[long].starts_with(&self.codewords[short]));
        Verdict {
            clash,
            best_cost: best.cost(),
            is_optimal: clash.is_none() && self.cost() == best.cost(),
        }
    }
}
