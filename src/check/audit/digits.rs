//! The audit's own view of a line: its numbers and its words.

use std::borrow::Cow;

use crate::{check::key::Key, document::Spot, weights};

pub struct Number {
    pub at: Spot,
    /// The byte of its line at which it ends.
    pub end: usize,
    /// [`NO_VALUE`] if the question's unit cannot hold it, or if it is raised.
    pub value: u128,
    pub account: Account,
}

const NO_VALUE: u128 = u128::MAX;

/// What accounts for a number.
#[derive(Clone, Copy, PartialEq)]
pub enum Account {
    /// It is part of a list, or of the merge that implies one.
    List,
    Total,
    Copy,
    Working,
    /// It is joined to a letter, as in `T3` or `s01`.
    Name,
    /// Nothing does.
    Spare,
}

/// A way in which a line may write its numbers.
#[derive(Clone, Copy, PartialEq)]
pub enum Spelling {
    Plain,
    CommaGroups,
    DecimalComma,
}

impl Number {
    pub fn shares_line(&self, other: &Self) -> bool {
        self.at.line == other.at.line
    }

    pub fn is_cell(&self) -> bool {
        matches!(self.account, Account::List | Account::Total)
    }

    pub fn is_spare(&self) -> bool {
        self.account == Account::Spare
    }
}

pub fn words(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    let parts = text.split(|next: char| !next.is_alphabetic());
    parts.filter(|word| !word.is_empty())
}

/// Emphasis is no sign.
pub fn signs(text: &str) -> impl Iterator<Item = &str> {
    text.matches(|it: char| !it.is_alphanumeric() && !matches!(it, ' ' | '_' | '*'))
}

/// The numbers of one line.
pub fn numbers(
    line: usize,
    text: &str,
    spelling: Spelling,
    key: &Key,
) -> impl Iterator<Item = Number> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let digit = end + text[end..].bytes().position(|it| it.is_ascii_digit())?;
        let before = &text[end..digit];
        let byte = digit - usize::from(ends_in_bare_point(&text[..digit]));
        let (length, value) = spelling.scan(&text[byte..], key);
        // Before a line's first number, a caret points up at the table.
        let is_raised = end > 0 && before.ends_with('^');
        end = byte + length;
        let is_in_name = before.ends_with(|last: char| last.is_ascii_alphabetic());
        Some(Number {
            at: Spot { line, byte },
            end,
            value: value.filter(|_| !is_raised).unwrap_or(NO_VALUE),
            account: if is_in_name {
                Account::Name
            } else {
                Account::Spare
            },
        })
    })
}

/// Whether digits after `text` are those of `.25`, and not of `No.25` or `...25`.
fn ends_in_bare_point(text: &str) -> bool {
    let is_attached = |last: char| last.is_alphanumeric() || ".)]".contains(last);
    text.strip_suffix('.')
        .is_some_and(|rest| !rest.ends_with(is_attached))
}

impl Spelling {
    pub const ALL: [Self; 3] = [Self::Plain, Self::CommaGroups, Self::DecimalComma];

    /// The length of the number that `text` starts with, and its value.
    fn scan(self, text: &str, key: &Key) -> (usize, Option<u128>) {
        let digits = |from: usize| {
            let rest = text.bytes().skip(from);
            rest.take_while(u8::is_ascii_digit).count()
        };
        let (mut length, mut is_dot_grouped) = (digits(0), false);
        while let more @ 1.. = digits(length + 1) {
            let head = &text[..length];
            match text.as_bytes()[length] {
                b',' if self == Self::CommaGroups && more == 3 && may_be_thousands(head, key) => {}
                b',' if self == Self::DecimalComma && !head.contains([',', '.']) => {}
                b'/' if !key.scale.is_whole() => {}
                b'.' => is_dot_grouped = more == 3 && key.scale.is_whole(),
                _ => break,
            }
            length += 1 + more;
        }
        let mut plain = match self {
            _ if is_dot_grouped => text[..length].replace('.', "").into(),
            Self::Plain => Cow::Borrowed(&text[..length]),
            Self::CommaGroups => text[..length].replace(',', "").into(),
            Self::DecimalComma => text[..length].replace(',', ".").into(),
        };
        if text[length..].starts_with('%') || text[length..].starts_with(" %") {
            plain += "%";
        }
        let number = weights::Number::parse(&plain).ok();
        (length, number.and_then(|it| key.scale.units(it)))
    }
}

/// Whether the digits before a comma may count thousands. A remark may give some ten times the
/// cost, as the size of the plain text. Beside a cost of 2,975, though, `95,120` is two weights.
fn may_be_thousands(digits: &str, key: &Key) -> bool {
    let thousands = digits.replace(',', "").parse::<u128>();
    !digits.starts_with('0') && thousands.is_ok_and(|it| it <= 10 * (key.cost() / key.one) / 1000)
}
