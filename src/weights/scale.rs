//! Fractions to integers by their common denominator, and back for display.

use std::fmt;

use num_integer::Integer;
use serde::{Serialize, Serializer, ser::Error as _};
use serde_json::value::RawValue;

use super::number::{Notation, Number};

/// The unit that a list of integers counts in: one over `denominator`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scale {
    denominator: u64,
    notation: Notation,
}

impl Scale {
    pub const WHOLE: Self = Self {
        denominator: 1,
        notation: Notation::Integer,
    };

    /// The scale that also makes `number` whole, unless its denominator passes 64 bits.
    pub fn including(self, number: Number) -> Option<Self> {
        let factor = number.denominator / number.denominator.gcd(&self.denominator);
        let denominator = self.denominator.checked_mul(factor)?;
        Some(Self {
            denominator,
            notation: self.notation.max(number.notation),
        })
    }

    pub fn holds(self, number: Number) -> bool {
        self.denominator.is_multiple_of(number.denominator)
    }

    pub fn in_notation(self, notation: Notation) -> Self {
        Self { notation, ..self }
    }

    /// `number` in this scale's units, unless it is too fine for them or too large.
    #[inline]
    pub fn units(self, number: Number) -> Option<u128> {
        let factor = self
            .holds(number)
            .then(|| self.denominator / number.denominator)?;
        number.numerator.checked_mul(factor.into())
    }

    pub fn amount(self, units: u128) -> Amount {
        let shared = if self.is_whole() {
            1
        } else {
            units.gcd(&self.denominator.into())
        };
        let denominator = (u128::from(self.denominator) / shared) as u64;
        Amount(Number {
            numerator: units / shared,
            denominator,
            notation: self.notation,
        })
    }

    pub fn is_whole(self) -> bool {
        self.denominator == 1
    }

    pub fn notation(self) -> Notation {
        self.notation
    }
}

/// An exact value: a weight, a sum or a cost. It displays in the notation of its problem.
///
/// ```
/// let problem: huffcost::Problem = "1/3 1/3 1/3".parse()?;
/// assert_eq!(problem.cost().to_string(), "5/3");
/// assert_eq!(problem.cost().as_fraction(), (5, 3));
/// # Ok::<(), huffcost::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Amount(pub(crate) Number);

impl Amount {
    /// The numerator and denominator, in lowest terms.
    pub fn as_fraction(self) -> (u128, u128) {
        (self.0.numerator, self.0.denominator.into())
    }

    /// The form for programs: a decimal if there is a finite one, else a fraction.
    pub(crate) fn bare(self) -> String {
        self.decimal(0).unwrap_or_else(|| self.fraction())
    }

    fn fraction(self) -> String {
        match self.as_fraction() {
            (numerator, 1) => numerator.to_string(),
            (numerator, denominator) => format!("{numerator}/{denominator}"),
        }
    }

    /// The finite decimal form, with the point moved `shift` places to the right.
    fn decimal(self, shift: u32) -> Option<String> {
        let (numerator, denominator) = self.as_fraction();
        let (whole, mut rest) = numerator
            .checked_mul(10u128.pow(shift))?
            .div_rem(&denominator);
        let mut text = whole.to_string();
        if rest > 0 {
            text.push('.');
        }
        // A 64-bit denominator that divides a power of ten divides 10^64.
        for _ in 0..=64 {
            if rest == 0 {
                return Some(text);
            }
            text.push(char::from(b'0' + (rest * 10 / denominator) as u8));
            rest = rest * 10 % denominator;
        }
        None
    }
}

impl fmt::Display for Amount {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = match self.0.notation {
            Notation::Integer | Notation::Decimal => self.decimal(0),
            Notation::Percent => self.decimal(2).map(|digits| digits + "%"),
            Notation::Fraction => None,
        };
        out.pad(&text.unwrap_or_else(|| self.fraction()))
    }
}

/// An [`Amount`] in JSON: a number written in full, or a string such as `"8/3"`.
pub struct Exact(pub Amount);

impl Serialize for Exact {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self.0.decimal(0) {
            Some(digits) => RawValue::from_string(digits)
                .map_err(S::Error::custom)?
                .serialize(out),
            None => out.serialize_str(&self.0.fraction()),
        }
    }
}
