//! A word on a page. Positions are in points, from the page's top left.

use std::ops::Range;

use hayro_interpret::kurbo::Rect;

use crate::document::{
    look::Look,
    model::{COVERED, RAISED},
    sight::Colour,
};

/// A gap wider than this share of the font size is a space. TeX's thin space is 0.167.
const SPACE: f64 = 0.13;

pub struct Word {
    pub text: String,
    /// One for each character. Editors cross out part of a word, as in a tracked change.
    letters: Vec<Letter>,
    pub left: f64,
    pub right: f64,
    pub baseline: f64,
    pub size: f64,
    pub colour: Colour,
    /// Something that cannot be read lies over it.
    pub is_covered: bool,
}

#[derive(Clone, Copy)]
struct Letter {
    middle: f32,
    strike: Option<Strike>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Strike {
    /// An annotation says so.
    Declared,
    /// A drawn line seems to say so.
    Inferred,
}

impl Word {
    pub fn new(text: String, across: Range<f64>, baseline: f64, size: f64) -> Self {
        let letter = Letter {
            middle: across.start.midpoint(across.end) as f32,
            strike: None,
        };
        Self {
            letters: vec![letter; text.chars().count()],
            text,
            left: across.start,
            right: across.end,
            baseline,
            size,
            colour: Colour::Unknown,
            is_covered: false,
        }
    }

    pub fn extent(&self) -> Rect {
        Rect::new(
            self.left,
            self.baseline - 0.7 * self.size,
            self.right,
            self.baseline,
        )
        .abs()
    }

    /// What a stroke must cross to be over the word, and not around it.
    pub fn core(&self) -> Rect {
        self.extent()
            .inflate(-0.1 * self.size, -0.12 * self.size)
            .abs()
    }

    pub fn has_digit(&self) -> bool {
        self.text.contains(|next: char| next.is_ascii_digit())
    }

    /// Joins the glyph that was drawn next to this word, or gives it back.
    pub fn take(&mut self, mut glyph: Self) -> Option<Self> {
        let gap = (glyph.left - self.right) / self.size;
        let shift = (glyph.baseline - self.baseline).abs() / self.size;
        // A raised or lowered mark is not part of the number that it follows. After an opening
        // bracket or an operator, small print is a fraction's numerator.
        let is_mark = glyph.size < 0.85 * self.size
            && (0.05..0.6).contains(&shift)
            && !self.text.ends_with(['[', '(', '{', '=', '+', ':']);
        // A blank stays apart from its bracket, so that an answer typed over it sorts between them.
        let goes_on = gap < SPACE
            && shift < 0.1
            && !self.text.ends_with(RAISED)
            && self.text.ends_with('_') == (glyph.text == "_");
        if gap.abs() >= 0.5 || !(is_mark || goes_on) {
            return Some(glyph);
        }
        if is_mark {
            glyph.text = (!self.text.ends_with(RAISED))
                .then_some(RAISED)
                .into_iter()
                .collect();
            glyph.letters.truncate(glyph.text.len());
        }
        self.text.push_str(&glyph.text);
        self.letters.append(&mut glyph.letters);
        self.right = glyph.right;
        None
    }

    /// Whether this and `next` would be one number if both could be seen.
    pub fn runs_into(&self, next: &Self) -> bool {
        let is_digit = |character: char| character.is_ascii_digit();
        self.text.ends_with(is_digit)
            && next.text.starts_with(is_digit)
            && (next.left - self.right).hypot(next.baseline - self.baseline) < SPACE * self.size
    }

    /// Crosses out the characters whose middles lie under `line`.
    pub fn cross_out(&mut self, line: Rect, strike: Strike) {
        for letter in &mut self.letters {
            if (line.x0..line.x1).contains(&letter.middle.into()) {
                letter.strike = Some(strike);
            }
        }
    }

    /// Adds the word to `line`, and to `aside` what only seems to be crossed out.
    pub fn write(&self, line: &mut String, aside: &mut String) {
        // The characters that a fraction adds share the fate of its numerator.
        let letters = self
            .letters
            .iter()
            .chain(self.letters.last().into_iter().cycle());
        for (character, Letter { strike, .. }) in self.text.chars().zip(letters) {
            let look = Look {
                struck: Some(strike.is_some()),
                ..Look::PLAIN
            };
            look.write(character.encode_utf8(&mut [0; 4]), line);
            aside.extend((*strike == Some(Strike::Inferred)).then_some(character));
        }
        let is_all_struck = self.letters.iter().all(|letter| letter.strike.is_some());
        line.extend((self.is_covered && !is_all_struck).then_some(COVERED));
    }
}
