//! Reads a code that somebody wrote: `A=1 B=010`, `A: 1, B: 010`, or two columns.

use std::collections::HashMap;

use super::{
    CodeError,
    codebook::{Codebook, shown},
    digit,
};

impl<'a> Codebook<'a> {
    /// The same symbols, with the codewords that `text` gives them.
    pub fn with_codewords(&self, text: &str) -> Result<Codebook<'a>, CodeError> {
        let arity = self.problem.arity.get();
        let aliases = self.symbols.iter().enumerate().flat_map(|(at, symbol)| {
            [(shown(symbol), at)]
                .into_iter()
                .chain((symbol == " ").then(|| ("space".to_owned(), at)))
        });
        let index: HashMap<String, usize> = aliases
            .chain(self.symbols.iter().cloned().zip(0..))
            .collect();
        let mut codewords = vec![None; self.symbols.len()];
        for (count, (symbol, codeword)) in pairs(text).enumerate() {
            let is_digits =
                !codeword.is_empty() && codeword.chars().all(|next| next.is_digit(arity as u32));
            let at = match index.get(symbol) {
                Some(&at) => at,
                None if count == 0 && codeword.to_lowercase().starts_with("code") => continue,
                None => return Err(CodeError::Foreign(symbol.to_owned())),
            };
            if !is_digits {
                return Err(CodeError::BadCodeword {
                    symbol: symbol.to_owned(),
                    codeword: codeword.to_owned(),
                    last: digit(arity - 1),
                });
            }
            if codewords[at]
                .replace(codeword.to_ascii_lowercase())
                .is_some()
            {
                return Err(CodeError::Twice(symbol.to_owned()));
            }
        }
        let codewords = codewords
            .into_iter()
            .zip(&self.symbols)
            .map(|(codeword, symbol)| codeword.ok_or_else(|| CodeError::Missing(shown(symbol))));
        Ok(Codebook {
            problem: self.problem,
            symbols: self.symbols.clone(),
            codewords: codewords.collect::<Result<_, _>>()?,
        })
    }
}

fn pairs(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let is_mark = |next: char| matches!(next, '=' | ':' | ',' | ';');
    let mut rest = text;
    std::iter::from_fn(move || {
        // A comma or a semicolon right before "=" is a symbol, not a separator.
        rest = rest.trim_start();
        while rest.starts_with([',', ';']) && !rest[1..].starts_with(['=', ':']) {
            rest = rest[1..].trim_start();
        }
        let first = rest.chars().next()?;
        let quoted = rest
            .strip_prefix(['"', '\''])
            .filter(|inside| !inside.starts_with(['=', ':']) || inside[1..].starts_with(first))
            .and_then(|inside| inside.split_once(first));
        let end = rest
            .char_indices()
            .skip(1)
            .find(|&(_, next)| next.is_whitespace() || is_mark(next))
            .map_or(rest.len(), |(at, _)| at);
        let (symbol, after) = quoted.unwrap_or(rest.split_at(end));
        let after = after.trim_start();
        let after = after.strip_prefix(is_mark).unwrap_or(after).trim_start();
        let codeword;
        (codeword, rest) = after.split_at(
            after
                .find(|next: char| next.is_whitespace() || is_mark(next))
                .unwrap_or(after.len()),
        );
        Some((symbol, codeword.trim_matches(['"', '\''])))
    })
}
