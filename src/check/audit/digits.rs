//! The audit's own view of a file: its sentences, and the numbers in them.

use std::borrow::Cow;

use crate::{
    document::{STRUCK, Spot},
    limits,
    weights::{self, Scale},
};

/// A line, or a part of one that ends in a full stop.
#[derive(Clone, Copy)]
pub struct Sentence<'a> {
    pub start: Spot,
    pub text: &'a str,
}

#[derive(Clone, Copy)]
pub struct Number {
    pub at: Spot,
    /// [`NO_VALUE`] if the question's unit cannot hold it, or if it is raised.
    pub value: u128,
    pub is_struck: bool,
}

const NO_VALUE: u128 = u128::MAX;

/// A way in which a file may write all its numbers.
#[derive(Clone, Copy, PartialEq)]
pub enum Spelling {
    Plain,
    CommaGroups,
    DecimalComma,
}

pub fn sentences(line: usize, text: &str) -> impl Iterator<Item = Sentence<'_>> {
    let stops = text.match_indices(". ").map(|(at, _)| at + 2);
    let ends = stops.filter(|&at| text[at..].starts_with(char::is_uppercase));
    ends.chain([text.len()]).scan(0, move |next, end| {
        let byte = std::mem::replace(next, end);
        let (start, text) = (Spot { line, byte }, &text[byte..end]);
        Some(Sentence { start, text })
    })
}

impl<'a> Sentence<'a> {
    pub fn words(self) -> impl Iterator<Item = &'a str> {
        let parts = self.text.split(|next: char| !next.is_alphabetic());
        parts.filter(|word| !word.is_empty())
    }

    /// Emphasis is neither.
    pub fn words_and_signs(self) -> impl Iterator<Item = &'a str> {
        let is_sign = |it: char| !it.is_alphanumeric() && !" \t_*".contains(it);
        self.words().chain(self.text.matches(is_sign))
    }

    /// The index of a name, as in `T3` or `s01`, is no number.
    pub fn numbers(self, spelling: Spelling, scale: Scale) -> Vec<Number> {
        let (mut numbers, mut from, mut strikes) = (Vec::new(), 0, 0);
        while let Some(found) = self.text[from..].find(|next: char| next.is_ascii_digit()) {
            let before = &self.text[..from + found];
            let start = before.len() - usize::from(ends_in_bare_point(before));
            let (length, parsed) = spelling.scan(&self.text[start..], scale);
            let held = parsed.filter(|&number| scale.holds(number) && !before.ends_with('^'));
            // "~~>" is an arrow, and "~~~" an ornament.
            let tildes = before[from..].split(|it| it != '~' && it != '>');
            strikes += tildes.filter(|run| *run == STRUCK).count();
            from = start + length;
            let is_index = length == 1 || self.text[start..].starts_with('0');
            let is_in_name = is_index && before.ends_with(|last: char| last.is_ascii_alphabetic());
            if !is_in_name && numbers.len() < limits::ITEMS {
                let byte = self.start.byte + start;
                numbers.push(Number {
                    at: Spot { byte, ..self.start },
                    value: held.and_then(|it| scale.units(it)).unwrap_or(NO_VALUE),
                    is_struck: strikes % 2 == 1,
                });
            }
        }
        numbers
    }
}

/// Whether digits after `text` are those of `.25`, and not of `No.25` or `...25`.
fn ends_in_bare_point(text: &str) -> bool {
    let is_attached = |last: char| last.is_alphanumeric() || ".)]".contains(last);
    text.strip_suffix('.')
        .is_some_and(|rest| !rest.ends_with(is_attached))
}

impl Spelling {
    /// The length of the number that `text` starts with, and its value.
    fn scan(self, text: &str, scale: Scale) -> (usize, Option<weights::Number>) {
        let digits = |from: usize| {
            text.bytes()
                .skip(from)
                .take_while(u8::is_ascii_digit)
                .count()
        };
        let mut length = digits(0);
        while let more @ 1.. = digits(length + 1) {
            match text.as_bytes()[length] {
                b',' if self == Self::CommaGroups && more == 3 => {}
                b',' if self == Self::DecimalComma && !text[..length].contains([',', '.']) => {}
                b'/' if !scale.is_whole() => {}
                b'.' => {}
                _ => break,
            }
            length += 1 + more;
        }
        let mut plain = match self {
            Self::Plain => Cow::Borrowed(&text[..length]),
            Self::CommaGroups => text[..length].replace(',', "").into(),
            Self::DecimalComma => text[..length].replace(',', ".").into(),
        };
        if text[length..].trim_start().starts_with('%') {
            plain += "%";
        }
        (length, weights::Number::parse(&plain).ok())
    }
}
