//! One number's characters to its value.
//!
//! Rule: a number has the value that the question's notation gives it, or it is odd. An odd number
//! keeps its place, and no row that holds one has a reading.

use crate::weights::{Comma, Notation, Number, Scale, is_grouped};

/// The value of an odd number. It equals no sum, and a table of them still adds up without overflow.
pub const ODD: u128 = 1 << 110;
const LARGEST: u128 = 1 << 100;

/// One way to understand a whole file's numbers.
#[derive(Clone, Copy)]
pub struct Dialect {
    pub comma: Comma,
    /// 4.500 means 4500.
    pub dot_groups: bool,
    /// "two" is a number.
    pub is_spelled: bool,
    /// 15 means 15%.
    pub percent_is_left_out: bool,
    /// Some cross out the pair that they are about to merge, which is still part of the list.
    pub keeps_struck: bool,
    /// The unit that values count in.
    pub scale: Scale,
    /// The questions' own unit.
    pub given: Scale,
}

impl Dialect {
    /// The value of the whole number 1, as a step's number is written.
    pub fn one(self) -> u128 {
        self.value("1")
    }

    /// The value and the length of the number that `text` starts with.
    pub fn scan(self, text: &str, follows_comma: bool) -> (u128, usize) {
        let bytes = text.as_bytes();
        let extent = |marks: &[u8]| {
            let continues = |at: usize| {
                bytes[at].is_ascii_digit()
                    || marks.contains(&bytes[at])
                        && bytes.get(at + 1).is_some_and(u8::is_ascii_digit)
            };
            (0..bytes.len())
                .find(|&at| !continues(at))
                .unwrap_or(bytes.len())
        };
        let mut length = extent(if self.scale.is_whole() { b"." } else { b"./" });
        let mut digits = std::borrow::Cow::Borrowed(&text[..length]);
        if self.dot_groups && is_grouped(&digits.replace('.', ",")) {
            digits = digits.replace('.', "").into();
        }
        if self.comma != Comma::Separator && !follows_comma && bytes.get(length) == Some(&b',') {
            let whole = &text[..extent(b".,")];
            let is_one_number = match self.comma {
                Comma::Thousands => is_grouped(whole),
                _ => whole.matches([',', '.']).count() == 1,
            };
            if is_one_number {
                (digits, length) = (self.comma.join(whole), whole.len());
            }
        }
        if let [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] = bytes[length..] {
            length += 2 + bytes[length + 2..]
                .iter()
                .take_while(|byte| byte.is_ascii_digit())
                .count();
            digits = text[..length].into();
        }
        let rest = &text[length..];
        if let Some(sign) = ["%", " %"].into_iter().find(|sign| rest.starts_with(sign)) {
            return (self.value(&format!("{digits}%")), length + sign.len());
        }
        let letters = rest
            .find(|next: char| !is_spaced_letter(next))
            .unwrap_or(rest.len());
        match &rest[..letters] {
            "" | "s" | "st" | "nd" | "rd" | "th" => (self.value(&digits), length),
            _ if letters > 2 => (self.value(&digits), length),
            _ => (
                ODD,
                length
                    + rest
                        .find(|next: char| !next.is_alphanumeric())
                        .unwrap_or(rest.len()),
            ),
        }
    }

    fn value(self, digits: &str) -> u128 {
        // Three digits with a leading zero are the tail of a longer number, or a codeword.
        let is_padded =
            digits.starts_with('0') && digits.bytes().take_while(u8::is_ascii_digit).count() > 2;
        // A point before three digits may group thousands.
        let may_be_grouped = self.scale.is_whole() && digits.ends_with(".000");
        let number = match self.percent_is_left_out && !digits.ends_with('%') {
            true => Number::parse(&format!("{digits}%")),
            false => Number::parse(digits),
        };
        let units = number
            .ok()
            .filter(|_| !is_padded && !may_be_grouped)
            .and_then(|number| {
                // 0.33 among thirds is rounded, not wrong.
                let is_rounded = self.given.notation() == Notation::Fraction
                    && number.notation == Notation::Decimal
                    && !self.given.holds(number);
                self.scale
                    .units(number)
                    .filter(|_| self.scale.holds(number) && !is_rounded)
            });
        units.filter(|&units| units <= LARGEST).unwrap_or(ODD)
    }
}

/// In scripts written without spaces, a digit beside a letter is still a number of its own.
pub fn is_spaced_letter(character: char) -> bool {
    character.is_alphabetic() && character < '\u{0E00}'
}

/// The length of the date or the time of day that `text` starts with. These are words, not numbers.
pub fn stamp(text: &str) -> Option<usize> {
    const SHAPES: [&str; 9] = [
        "0000-00-00",
        "00/00/0000",
        "0/00/0000",
        "00/0/0000",
        "0/0/0000",
        "00.00.0000",
        "00/00/00, 00:00",
        "00:00:00",
        "00:00]",
    ];
    let fits = |shape: &&str| {
        let is_like = |(wanted, byte): (u8, u8)| {
            if wanted == b'0' {
                byte.is_ascii_digit()
            } else {
                wanted == byte
            }
        };
        let after = text
            .get(shape.len()..)
            .filter(|_| shape.bytes().zip(text.bytes()).all(is_like));
        after.is_some_and(|after| {
            !after.starts_with(|next: char| next.is_ascii_digit() || next == '/')
        })
    };
    SHAPES
        .into_iter()
        .find(fits)
        .map(|shape| shape.trim_end_matches(']').len())
}

#[cfg(test)]
pub mod tests {
    use rstest::rstest;

    use super::*;

    pub const WHOLE: Dialect = Dialect {
        comma: Comma::Separator,
        dot_groups: false,
        is_spelled: false,
        percent_is_left_out: false,
        keeps_struck: false,
        scale: Scale::WHOLE,
        given: Scale::WHOLE,
    };

    #[rstest]
    #[case("30 bits", Comma::Separator, (30, 2))]
    #[case("4.0]", Comma::Separator, (4, 3))]
    #[case("1,200", Comma::Separator, (1, 1))]
    #[case("1,200", Comma::Thousands, (1200, 5))]
    #[case("2O 7", Comma::Separator, (ODD, 2))]
    #[case("1.200", Comma::Separator, (ODD, 5))]
    fn a_value_and_its_length(
        #[case] text: &str,
        #[case] comma: Comma,
        #[case] expected: (u128, usize),
    ) {
        assert_eq!(Dialect { comma, ..WHOLE }.scan(text, false), expected);
    }
}
