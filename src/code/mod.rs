//! Codewords and the tree, derived from the log of merges.

mod codebook;
mod given;
mod transcode;
mod tree;

pub use codebook::{Codebook, Verdict, shown};
pub use transcode::Alphabet;
pub use tree::Tree;

#[derive(Debug, thiserror::Error)]
pub enum CodeError {
    #[error("{text:?} at position {position} is not a symbol of this problem")]
    UnknownSymbol { text: String, position: usize },
    #[error("the digits {digits:?} from position {position} on start no codeword")]
    NoCodeword { digits: String, position: usize },
    #[error(
        "the input ends inside a codeword: {digits:?}, from position {position} on, is not a whole one"
    )]
    CutShort { digits: String, position: usize },
    #[error("the given code names {0:?}, which is not a symbol of this problem")]
    Foreign(String),
    #[error("the given code has two codewords for {0:?}")]
    Twice(String),
    #[error("the given code has no codeword for {0:?}. Write one for each symbol, as in A=0 B=10")]
    Missing(String),
    #[error(
        "the codeword {codeword:?} for {symbol:?} must be made of the digits 0 to {last}. Write it as in A=0 B=10"
    )]
    BadCodeword {
        symbol: String,
        codeword: String,
        last: char,
    },
}

/// The digit for the branch at `index`: 0 to 9, then a to z.
pub fn digit(index: usize) -> char {
    char::from_digit(index as u32, 36).unwrap_or('?')
}
