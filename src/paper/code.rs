//! What the QR codes in a page's corners say.
//!
//! This is a stored format, since printed sheets are kept. A code is `H1`, for version 1, and then
//! hexadecimal digits: 4 for the exercise, 2 for the title, 8 for the sheet, 3 for the page and 1
//! for the corner. Those 20 characters fit the smallest QR code, which has the largest dots.

use qrcode::{Color, EcLevel, QrCode, Version};
use serde::{Deserialize, Serialize};

use super::layout::{Frame, PAGE};

const VERSION: &str = "H1";
const LENGTH: usize = 20;
const LAST_PAGE: usize = 0xFFF;
/// How many dots a code has on each side, and how large one is in points.
pub const DOTS: usize = 21;
const DOT: f32 = 2.4;
/// About 10 mm, which is more than any printer's margin.
const FROM_EDGE: f32 = 30.0;

/// Digests that tell one sheet from another. They hold no seed and no answer.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stamp {
    /// Of the questions' weights, or of the way in which they are drawn.
    pub exercise: u16,
    pub title: u8,
    /// Of the student's id, or 0 on a sheet for everybody.
    pub sheet: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Code {
    pub stamp: Stamp,
    /// From 0.
    pub page: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Corner {
    TopLeft,
    TopRight,
    BottomRight,
    BottomLeft,
}

impl Corner {
    pub const ALL: [Self; 4] = [
        Self::TopLeft,
        Self::TopRight,
        Self::BottomRight,
        Self::BottomLeft,
    ];

    /// This corner of a frame.
    pub fn of(self, frame: Frame) -> [f32; 2] {
        match self {
            Self::TopLeft => [frame.left, frame.top],
            Self::TopRight => [frame.right(), frame.top],
            Self::BottomRight => [frame.right(), frame.bottom()],
            Self::BottomLeft => [frame.left, frame.bottom()],
        }
    }

    /// Where this corner's code is printed.
    pub fn frame(self) -> Frame {
        let side = DOT * DOTS as f32;
        let (width, height) = (PAGE.width - 2.0 * FROM_EDGE, PAGE.height - 2.0 * FROM_EDGE);
        let [left, top] = self.of(Frame::new(
            FROM_EDGE,
            FROM_EDGE,
            width - side,
            height - side,
        ));
        Frame::new(left, top, side, side)
    }
}

impl Code {
    fn text(self, corner: Corner) -> String {
        let Stamp {
            exercise,
            title,
            sheet,
        } = self.stamp;
        let (page, corner) = (self.page.min(LAST_PAGE), corner as usize);
        format!("{VERSION}{exercise:04X}{title:02X}{sheet:08X}{page:03X}{corner}")
    }

    /// `None` for any QR code that is not ours.
    pub fn parse(text: &str) -> Option<(Self, Corner)> {
        let digits = text
            .strip_prefix(VERSION)
            .filter(|_| text.len() == LENGTH)?;
        let field = |from: usize, to: usize| u32::from_str_radix(digits.get(from..to)?, 16).ok();
        let stamp = Stamp {
            exercise: field(0, 4)? as u16,
            title: field(4, 6)? as u8,
            sheet: field(6, 14)?,
        };
        let (page, corner) = (field(14, 17)? as usize, field(17, 18)? as usize);
        Some((Self { stamp, page }, *Corner::ALL.get(corner)?))
    }

    /// The dark parts of one corner's code, as runs of dots on the page.
    pub fn dark_parts(self, corner: Corner) -> Vec<Frame> {
        let mut bits = qrcode::bits::Bits::new(Version::Normal(1));
        let filled = bits.push_alphanumeric_data(self.text(corner).as_bytes());
        let filled = filled.and_then(|()| bits.push_terminator(EcLevel::M));
        let code = filled.and_then(|()| QrCode::with_bits(bits, EcLevel::M));
        let dots = code.expect("20 capitals and digits fit").into_colors();
        let (frame, mut parts) = (corner.frame(), Vec::new());
        for (row, line) in dots.chunks(DOTS).enumerate() {
            let (mut left, top) = (frame.left, frame.top + DOT * row as f32);
            for run in line.chunk_by(PartialEq::eq) {
                let width = DOT * run.len() as f32;
                parts.extend((run[0] == Color::Dark).then_some(Frame::new(left, top, width, DOT)));
                left += width;
            }
        }
        parts
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_code_reads_back_and_no_other_text_is_one() {
        let (code, corner) = Code::parse("H1ABCD0F001234560022").unwrap();
        assert_eq!(
            (code.stamp.sheet, code.page, corner),
            (0x123456, 2, Corner::BottomRight)
        );
        assert_eq!(code.text(corner), "H1ABCD0F001234560022");
        for other in [
            "H2ABCD0F001234560022",
            "H1ABCD0F001234560024",
            "H1ABCD",
            "H1ééééééééé",
        ] {
            assert!(Code::parse(other).is_none());
        }
    }
}
