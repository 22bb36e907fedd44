//! One number as somebody wrote it, held exactly.

use num_integer::Integer;

/// How a number is written. In a mixed list the greatest notation is used for all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Notation {
    Integer,
    Percent,
    Decimal,
    Fraction,
}

/// A fraction in lowest terms, and the way it was written.
#[derive(Clone, Copy, Debug)]
pub struct Number {
    pub numerator: u128,
    pub denominator: u64,
    pub notation: Notation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NotANumber {
    Malformed,
    TooLarge,
    TooFine,
}

impl Number {
    pub fn whole(value: u128) -> Self {
        Self {
            numerator: value,
            denominator: 1,
            notation: Notation::Integer,
        }
    }

    /// Reads `12`, `0.25`, `.25`, `25%`, `1/4` or `2E+00`.
    #[inline]
    pub fn parse(text: &str) -> Result<Self, NotANumber> {
        match text.parse::<u64>() {
            Ok(small) => Ok(Self::whole(small.into())),
            Err(_) => Self::parse_any(text),
        }
    }

    fn parse_any(text: &str) -> Result<Self, NotANumber> {
        let (numerator, denominator, notation) = if let Some(rest) = text.strip_suffix('%') {
            let (numerator, denominator) = decimal(rest)?;
            (
                numerator,
                denominator.checked_mul(100).ok_or(NotANumber::TooFine)?,
                Notation::Percent,
            )
        } else if let Some((mantissa, exponent)) = text
            .split_once(['e', 'E'])
            .filter(|(_, exponent)| exponent.starts_with(['+', '-']))
        {
            let (exponent, (numerator, denominator)) = (
                exponent.parse::<i32>().map_err(|_| NotANumber::Malformed)?,
                decimal(mantissa)?,
            );
            let scaled = |value: u128| {
                10u128
                    .checked_pow(exponent.unsigned_abs())?
                    .checked_mul(value)
            };
            let (numerator, denominator) = match exponent {
                0.. => (scaled(numerator).ok_or(NotANumber::TooLarge)?, denominator),
                _ => (numerator, scaled(denominator).ok_or(NotANumber::TooFine)?),
            };
            (
                numerator,
                denominator,
                if numerator.is_multiple_of(denominator) {
                    Notation::Integer
                } else {
                    Notation::Decimal
                },
            )
        } else if let Some((above, below)) = text.split_once('/') {
            (digits(above)?, digits(below)?, Notation::Fraction)
        } else {
            let (numerator, denominator) = decimal(text)?;
            let notation = if text.contains('.') {
                Notation::Decimal
            } else {
                Notation::Integer
            };
            (numerator, denominator, notation)
        };
        Self::reduced(numerator, denominator, notation)
    }

    pub fn reduced(
        numerator: u128,
        denominator: u128,
        notation: Notation,
    ) -> Result<Self, NotANumber> {
        if denominator == 0 {
            return Err(NotANumber::Malformed);
        }
        let shared = numerator.gcd(&denominator);
        let denominator = u64::try_from(denominator / shared).map_err(|_| NotANumber::TooFine)?;
        Ok(Self {
            numerator: numerator / shared,
            denominator,
            notation,
        })
    }

    pub fn is_zero(self) -> bool {
        self.numerator == 0
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        (self.numerator, self.denominator) == (other.numerator, other.denominator)
    }
}

fn digits(text: &str) -> Result<u128, NotANumber> {
    if text.is_empty() || !text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(NotANumber::Malformed);
    }
    text.parse().map_err(|_| NotANumber::TooLarge)
}

fn decimal(text: &str) -> Result<(u128, u128), NotANumber> {
    let Some((whole, places)) = text.split_once('.') else {
        return Ok((digits(text)?, 1));
    };
    if places.is_empty() {
        return Err(NotANumber::Malformed);
    }
    let places = places.trim_end_matches('0');
    let numerator = digits(&format!("0{whole}{places}"))?;
    let denominator = u32::try_from(places.len())
        .ok()
        .and_then(|count| 10u128.checked_pow(count));
    Ok((numerator, denominator.ok_or(NotANumber::TooFine)?))
}
