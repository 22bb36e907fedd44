//! One number's characters to its value.
//!
//! Rule: a number has the value that the question's notation gives it, or it is unreadable. Such a number
//! keeps its place, and no row that holds one has a reading.

use crate::weights::{Notation, Number, Scale, is_grouped};

/// The value of an unreadable number. It equals no sum, and a table of them still adds up without overflow.
pub const UNREADABLE: u128 = 1 << 110;
const LARGEST: u128 = 1 << 100;

/// What sets a file's numbers apart from plain ones.
#[derive(Clone, Copy, PartialEq)]
pub enum Habit {
    Plain,
    /// 4,500
    CommaGroups,
    /// 0,25
    DecimalComma,
}

/// One way to understand a whole file's numbers.
#[derive(Clone, Copy)]
pub struct Dialect {
    pub habit: Habit,
    /// The unit that values count in.
    pub scale: Scale,
    /// The questions' own unit.
    pub given: Scale,
}

impl Dialect {
    /// The value and the length of the number that `text` starts with.
    pub fn scan(self, text: &str) -> (u128, usize) {
        let with_commas = digits_with(text, b".,");
        let written = match self.habit {
            Habit::CommaGroups if is_grouped(with_commas) => with_commas,
            Habit::DecimalComma if with_commas.matches([',', '.']).count() == 1 => with_commas,
            _ if self.scale.is_whole() => digits_with(text, b"."),
            _ => digits_with(text, b"./"),
        };
        let rest = &text[written.len()..];
        if let Some(junk) = factor(rest).or_else(|| typo(rest)) {
            return (UNREADABLE, written.len() + junk);
        }
        let percent = ["%", " %"].into_iter().find(|sign| rest.starts_with(sign));
        let length = written.len() + percent.map_or(0, str::len);
        let value = match self.habit {
            Habit::Plain if percent.is_none() => self.value(written),
            Habit::CommaGroups => self.value(&text[..length].replace([',', ' '], "")),
            _ => self.value(&text[..length].replace(',', ".").replace(' ', "")),
        };
        (value, length)
    }

    fn value(self, written: &str) -> u128 {
        let Ok(number) = Number::parse(written) else {
            return UNREADABLE;
        };
        // In some languages 2.000 is two thousand.
        let may_be_grouped = self.scale.is_whole() && written.ends_with(".000");
        // 0.33 among thirds is rounded, not wrong.
        let notations = (self.given.notation(), number.notation);
        let is_rounded =
            notations == (Notation::Fraction, Notation::Decimal) && !self.given.holds(number);
        match self.scale.units(number) {
            _ if may_be_grouped || is_rounded || !self.scale.holds(number) => UNREADABLE,
            Some(units @ ..=LARGEST) => units,
            _ => UNREADABLE,
        }
    }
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
    let is_ending = ["s", "st", "nd", "rd", "th"].contains(&letters);
    let word = text.split(|next: char| !next.is_alphanumeric());
    (matches!(letters.len(), 1 | 2) && !is_ending).then(|| word.take(1).map(str::len).sum())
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
        let plain = setting().dialects(&[])[0];
        assert_eq!(Dialect { habit, ..plain }.scan(text), is);
    }
}
