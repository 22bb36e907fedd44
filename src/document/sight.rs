//! What a person can see: the same colours and sizes in every format.

/// In points. Smaller print looks like a speck or a line.
const SMALLEST_PRINT: f64 = 2.0;
/// Out of 255. Colours that differ by no more than this in each part look the same.
const SAME_SHADE: u8 = 12;
/// Paint that is less opaque than this differs from any background by less than a shade.
const FAINTEST: f64 = SAME_SHADE as f64 / 255.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Colour {
    Rgb([u8; 3]),
    Transparent,
    /// A pattern, a picture, or a colour that is chosen elsewhere. It is like no other.
    Unknown,
}

impl Colour {
    pub const WHITE: Self = Self::Rgb([u8::MAX; 3]);
    pub const BLACK: Self = Self::Rgb([0; 3]);

    /// A name, or three or six hexadecimal digits with or without `#`.
    pub fn parse(text: &str) -> Self {
        let digits = text.trim_start_matches('#');
        match (
            digits.len(),
            u32::from_str_radix(digits, 16).map(u32::to_be_bytes),
        ) {
            (6, Ok([_, red, green, blue])) => Self::Rgb([red, green, blue]),
            (3, Ok([_, _, red, rest])) => {
                Self::Rgb([red, rest >> 4, rest & 15].map(|part| part * 17))
            }
            _ => match text {
                "white" | "snow" | "ghostwhite" | "whitesmoke" => Self::WHITE,
                "black" => Self::BLACK,
                "transparent" | "none" => Self::Transparent,
                _ => Self::Unknown,
            },
        }
    }

    /// Red, green and blue, each out of `full`.
    pub fn of_parts(parts: [f64; 3], full: f64) -> Self {
        Self::Rgb(parts.map(|part| (255.0 * part / full).round() as u8))
    }

    /// `None` if what lies beneath shows instead.
    pub fn as_background(self) -> Option<Self> {
        (self != Self::Transparent).then_some(self)
    }

    pub fn is_lost_on(self, background: Self) -> bool {
        match (self, background) {
            (Self::Rgb(ink), Self::Rgb(paper)) => {
                std::iter::zip(ink, paper).all(|(ink, paper)| ink.abs_diff(paper) <= SAME_SHADE)
            }
            _ => self == Self::Transparent,
        }
    }
}

pub fn is_tiny(points: f64) -> bool {
    points < SMALLEST_PRINT
}

/// `opacity` runs from 0 to 1.
pub fn is_faint(opacity: f64) -> bool {
    opacity < FAINTEST
}

/// A length such as `12pt` or `0.5em`, in points. A relative one is taken of ordinary print.
pub fn points(length: &str) -> Option<f64> {
    let (number, unit) = length.split_at(
        length
            .trim_end_matches(|last: char| last.is_ascii_alphabetic() || last == '%')
            .len(),
    );
    let scale = match unit {
        "" | "pt" => 1.0,
        "px" => 0.75,
        "em" | "rem" => 12.0,
        "%" => 0.12,
        "mm" => 72.0 / 25.4,
        "cm" => 72.0 / 2.54,
        "in" => 72.0,
        _ => return None,
    };
    Some(scale * number.trim().parse::<f64>().ok()?)
}
