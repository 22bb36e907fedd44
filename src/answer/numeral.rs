//! One number's characters to its value.
//!
//! Rule: a number has the value that the question's notation gives it, or it is unreadable. Such a number
//! keeps its place, and no row that holds one has a reading.

use super::setting::Setting;
use crate::{
    document::Line,
    weights::{Notation, Number, is_grouped},
};

/// The value of an unreadable number. It equals no sum, and a table of them still adds up without overflow.
pub const UNREADABLE: u128 = 1 << 110;
const LARGEST: u128 = 1 << 100;
/// No value takes more bytes. Without this bound, a long line of commas is scanned anew for each number.
const LONGEST: usize = 64;

/// What sets a file's numbers apart from plain ones.
#[derive(Clone, Copy, PartialEq)]
pub enum Habit {
    Plain,
    /// 4,500
    CommaGroups,
    /// 0,25
    DecimalComma,
}

impl Habit {
    /// The ways in which these lines' numbers could be meant, the plainest first.
    pub fn all(lines: &[Line], setting: &Setting) -> Vec<Self> {
        let after_commas = lines.iter().flat_map(|line| line.text.split(',').skip(1));
        let leading_digits = |part: &str| part.bytes().take_while(u8::is_ascii_digit).count();
        let most = after_commas.map(leading_digits).max().unwrap_or(0);
        let mut habits = vec![Self::Plain];
        habits.extend((most >= 3).then_some(Self::CommaGroups));
        habits.extend((most >= 1 && !setting.scale.is_whole()).then_some(Self::DecimalComma));
        habits
    }

    /// The value and the length of the number that `text` starts with.
    pub fn scan(self, text: &str, setting: &Setting) -> (u128, usize) {
        let with_commas = || digits_with(&text[..text.floor_char_boundary(LONGEST)], b".,");
        let written = match self {
            Self::CommaGroups if is_grouped(with_commas()) => with_commas(),
            Self::DecimalComma if with_commas().matches([',', '.']).count() == 1 => with_commas(),
            _ if setting.scale.is_whole() => digits_with(text, b"."),
            _ => digits_with(text, b"./"),
        };
        let rest = &text[written.len()..];
        if let Some(junk) = factor(rest).or_else(|| typo(rest)) {
            return (UNREADABLE, written.len() + junk);
        }
        let percent = ["%", " %"].into_iter().find(|sign| rest.starts_with(sign));
        let length = written.len() + percent.map_or(0, str::len);
        let plain = match self {
            Self::Plain if percent.is_none() => written,
            Self::CommaGroups => &text[..length].replace([',', ' '], ""),
            _ => &text[..length].replace(',', ".").replace(' ', ""),
        };
        (value(plain, setting).unwrap_or(UNREADABLE), length)
    }
}

fn value(written: &str, &Setting { scale, given, .. }: &Setting) -> Option<u128> {
    let number = Number::parse(written).ok()?;
    // 0.33 among thirds is rounded, not wrong.
    let notations = (given.notation(), number.notation);
    let is_rounded = notations == (Notation::Fraction, Notation::Decimal) && !given.holds(number);
    let units = scale.units(number)?;
    (!is_rounded && units <= LARGEST).then_some(units)
}

/// The digits that `text` starts with, and any of the `marks` that a digit follows.
fn digits_with<'a>(text: &'a str, marks: &[u8]) -> &'a str {
    let bytes = text.as_bytes();
    let is_digit = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);
    let goes_on = |at: &usize| is_digit(at + usize::from(marks.contains(&bytes[*at])));
    &text[..(0..bytes.len()).take_while(goes_on).count()]
}

/// The length of the `×2` that `text` starts with. A product may stand for one weight or for several,
/// so it is unreadable. A star for emphasis, unlike one for a product, has a space on one side only.
fn factor(text: &str) -> Option<usize> {
    let by_star = text.strip_prefix('*').or(text.strip_prefix(" * "));
    let by_cross = text.trim_start().strip_prefix(['×', 'x', '·', '⋅']);
    let digits = by_star.or(by_cross.map(str::trim_start))?;
    let rest = digits.trim_start_matches(|next: char| next.is_ascii_digit());
    (rest.len() < digits.len()).then_some(text.len() - rest.len())
}

/// The length of the stray letters that `text` starts with, as in `2O`. A whole word is no typo.
fn typo(text: &str) -> Option<usize> {
    let letters = text.split(|next| !is_spaced_letter(next)).next()?;
    let word = text.split(|next: char| !next.is_alphanumeric());
    matches!(letters.len(), 1 | 2).then(|| word.take(1).map(str::len).sum())
}

/// In scripts written without spaces, a digit beside a letter is still a number of its own.
pub fn is_spaced_letter(character: char) -> bool {
    character.is_alphabetic() && character < '\u{0E00}'
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;
    use crate::answer::tests::setting;

    #[rstest]
    #[case("30 bits", Habit::Plain, (30, 2))]
    #[case("4.0]", Habit::Plain, (4, 3))]
    #[case("1,200", Habit::Plain, (1, 1))]
    #[case("1,200", Habit::CommaGroups, (1200, 5))]
    #[case("2O 7", Habit::Plain, (UNREADABLE, 2))]
    #[case("1.200", Habit::Plain, (UNREADABLE, 5))]
    fn a_value_and_its_length(#[case] text: &str, #[case] habit: Habit, #[case] is: (u128, usize)) {
        assert_eq!(habit.scan(text, &setting()), is);
    }
}
