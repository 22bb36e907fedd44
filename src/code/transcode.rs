//! Text to codewords and back.

use std::collections::{HashMap, HashSet};

use super::{CodeError, codebook::Codebook};
use crate::weights::text::byte_label;

/// What a symbol is a piece of.
#[derive(Clone, Copy, PartialEq)]
pub enum Alphabet {
    Characters,
    Bytes,
}

impl Codebook<'_> {
    /// Symbols longer than a character are written with spaces between them.
    fn has_words(&self, alphabet: Alphabet) -> bool {
        alphabet == Alphabet::Characters
            && self.symbols.iter().any(|symbol| symbol.chars().count() > 1)
    }

    pub fn encode(&self, text: &str, alphabet: Alphabet) -> Result<String, CodeError> {
        let codewords: HashMap<&str, &str> = self
            .symbols
            .iter()
            .zip(&self.codewords)
            .map(|(symbol, codeword)| (symbol.as_str(), codeword.as_str()))
            .collect();
        let characters = |word: &str| word.chars().map(String::from).collect::<Vec<_>>();
        let symbols: Vec<String> = match alphabet {
            Alphabet::Bytes => text
                .bytes()
                .map(|byte| {
                    if byte.is_ascii() {
                        char::from(byte).to_string()
                    } else {
                        byte_label(byte)
                    }
                })
                .collect(),
            _ if self.has_words(alphabet) => text
                .split_whitespace()
                .flat_map(|word| {
                    if codewords.contains_key(word) {
                        vec![word.to_owned()]
                    } else {
                        characters(word)
                    }
                })
                .collect(),
            Alphabet::Characters => characters(text),
        };
        (1..)
            .zip(symbols)
            .map(|(position, text)| {
                codewords
                    .get(text.as_str())
                    .copied()
                    .ok_or(CodeError::UnknownSymbol { text, position })
            })
            .collect()
    }

    /// The code must be prefix-free. White space among the digits is ignored.
    pub fn decode(&self, digits: &str, alphabet: Alphabet) -> Result<Vec<u8>, CodeError> {
        let symbols: HashMap<&str, &str> = self
            .codewords
            .iter()
            .zip(&self.symbols)
            .map(|(codeword, symbol)| (codeword.as_str(), symbol.as_str()))
            .collect();
        let prefixes: HashSet<&str> = self
            .codewords
            .iter()
            .flat_map(|codeword| (1..codeword.len()).map(|end| &codeword[..end]))
            .collect();
        let mut decoded: Vec<Vec<u8>> = Vec::new();
        let (mut pending, mut position) = (String::new(), 0);
        for (at, digit) in (1..)
            .zip(digits.chars())
            .filter(|(_, digit)| !digit.is_whitespace())
        {
            position = if pending.is_empty() { at } else { position };
            pending.push(digit.to_ascii_lowercase());
            if let Some(&symbol) = symbols.get(pending.as_str()) {
                let byte = symbol
                    .strip_prefix("\\x")
                    .filter(|_| alphabet == Alphabet::Bytes)
                    .and_then(|hex| u8::from_str_radix(hex, 16).ok());
                decoded.push(byte.map_or_else(|| symbol.into(), |byte| vec![byte]));
                pending.clear();
            } else if !prefixes.contains(pending.as_str()) {
                return Err(CodeError::NoCodeword {
                    digits: pending,
                    position,
                });
            }
        }
        if !pending.is_empty() {
            return Err(CodeError::CutShort {
                digits: pending,
                position,
            });
        }
        Ok(decoded.join(if self.has_words(alphabet) {
            &b" "[..]
        } else {
            &[]
        }))
    }
}
