//! Scores, held exactly to two decimals.

use std::{fmt, iter::Sum};

use serde::{Deserialize, Deserializer, Serialize, Serializer};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Points {
    hundredths: u64,
}

impl Points {
    pub fn whole(marks: usize) -> Self {
        Self {
            hundredths: marks as u64 * 100,
        }
    }

    /// `None` unless `value` is from 0.01 to a million, with at most two decimals.
    pub fn new(value: f64) -> Option<Self> {
        let hundredths = (value * 100.0).round();
        ((1.0..=1e8).contains(&hundredths) && (value * 100.0 - hundredths).abs() < 1e-6).then_some(
            Self {
                hundredths: hundredths as u64,
            },
        )
    }

    /// Reads a number from 0 with at most two decimals, as a spreadsheet may save it: `7.5`, `7,5`
    /// or `7.5E+00`.
    pub fn parse(text: &str) -> Option<Self> {
        let text = Some(text.trim().replace(',', ".")).filter(|text| {
            text.starts_with(|first: char| first == '.' || first.is_ascii_digit())
        })?;
        text.parse().ok().and_then(|value| {
            if value == 0.0 {
                Some(Self::default())
            } else {
                Self::new(value)
            }
        })
    }

    /// These points times a share of at most 1, rounded once and never up to full.
    pub fn times(self, share: f64) -> Self {
        const NOISE: f64 = 1e-9;
        let rounded = (self.hundredths as f64 * share + NOISE).round() as u64;
        Self {
            hundredths: if share < 1.0 - NOISE {
                rounded.min(self.hundredths.saturating_sub(1))
            } else {
                rounded
            },
        }
    }

    /// The share `part / whole` of these points, rounded to the nearest but never up to full.
    pub fn share(self, part: Self, whole: Self) -> Self {
        let (part, whole) = (
            u128::from(part.hundredths),
            u128::from(whole.hundredths.max(1)),
        );
        let rounded = ((2 * u128::from(self.hundredths) * part + whole) / (2 * whole)) as u64;
        Self {
            hundredths: if part < whole {
                rounded.min(self.hundredths.saturating_sub(1))
            } else {
                rounded
            },
        }
    }

    pub fn value(self) -> f64 {
        self.hundredths as f64 / 100.0
    }
}

impl Sum for Points {
    fn sum<I: Iterator<Item = Self>>(points: I) -> Self {
        Self {
            hundredths: points.map(|each| each.hundredths).sum(),
        }
    }
}

impl fmt::Display for Points {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value().fmt(out)
    }
}

impl Serialize for Points {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        if self.hundredths.is_multiple_of(100) {
            out.serialize_u64(self.hundredths / 100)
        } else {
            out.serialize_f64(self.value())
        }
    }
}

impl<'de> Deserialize<'de> for Points {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        Self::parse(&f64::deserialize(from)?.to_string())
            .ok_or_else(|| serde::de::Error::custom("it is no number of points"))
    }
}
