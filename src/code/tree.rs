//! The tree that the merges describe. A node's index is its turn of joining the queue.

use crate::{
    merge::merge_all,
    weights::{Amount, Problem},
};

pub struct Tree {
    /// The symbols, then the sums in the order made. The last is the root.
    pub nodes: Vec<Node>,
    pub symbols: Vec<String>,
    units: Vec<u128>,
}

pub struct Node {
    pub weight: Amount,
    /// In the order taken, which is the order of their digits.
    pub children: Vec<usize>,
}

impl Tree {
    pub fn new(problem: &Problem) -> Self {
        let leaves = problem
            .units
            .iter()
            .map(|&units| (u128::from(units), Vec::new()));
        let sums = merge_all(&problem.units, problem.arity)
            .into_iter()
            .map(|merge| {
                (
                    merge.sum,
                    merge.taken.iter().map(|&(_, turn)| turn).collect(),
                )
            });
        let (units, nodes) = leaves
            .chain(sums)
            .map(|(units, children)| {
                (
                    units,
                    Node {
                        weight: problem.scale.amount(units),
                        children,
                    },
                )
            })
            .unzip();
        Self {
            nodes,
            symbols: problem.symbols(),
            units,
        }
    }

    pub fn merges(&self) -> usize {
        self.nodes.len() - self.symbols.len()
    }

    /// The roots after so many merges, lightest first.
    pub fn forest(&self, merges: usize) -> Vec<usize> {
        let nodes = &self.nodes[..self.symbols.len() + merges];
        let mut is_root = vec![true; nodes.len()];
        nodes
            .iter()
            .flat_map(|node| &node.children)
            .for_each(|&child| is_root[child] = false);
        let mut roots: Vec<usize> = (0..nodes.len()).filter(|&at| is_root[at]).collect();
        roots.sort_by_key(|&at| self.units[at]);
        roots
    }

    pub fn codewords(&self) -> Vec<String> {
        if self.merges() == 0 {
            return vec!["0".to_owned()];
        }
        let mut codewords = vec![String::new(); self.nodes.len()];
        for (at, node) in self.nodes.iter().enumerate().rev() {
            for (branch, &child) in node.children.iter().enumerate() {
                codewords[child] = format!("{}{}", codewords[at], super::digit(branch));
            }
        }
        codewords.truncate(self.symbols.len());
        codewords
    }
}
