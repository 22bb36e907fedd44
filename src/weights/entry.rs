//! A weight as it was written.

use std::borrow::Cow;

use super::error::Token;

/// One weight, not yet read as a number.
pub struct Entry<'a> {
    pub label: Option<Cow<'a, str>>,
    pub value: Cow<'a, str>,
    pub line: Option<usize>,
}

impl Entry<'_> {
    pub(super) fn token(&self, index: usize) -> Token {
        Token::new(&self.value, index, self.line)
    }
}
