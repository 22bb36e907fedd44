//! Collects what a page draws: words, ruled lines, and signs of pictures or handwriting.

use std::time::Instant;

use hayro_interpret::{
    BlendMode, ClipPath, Device, DrawMode, DrawProps, Image, ImageDrawProps, SoftMask,
    font::{Glyph, GlyphRun},
    hayro_cmap::BfString,
    kurbo::{Affine, BezPath, ParamCurve, Point, Rect, Shape, Vec2},
};

use crate::limits;

/// More slanted or curved strokes than a few logos' corners are a drawing or handwriting.
const STROKES_OF_A_DRAWING: usize = 12;
/// In points. A ruled line is thinner than this.
const THIN: f64 = 2.5;
/// A gap wider than this share of the font size is a space. TeX's thin space is 0.167.
const SPACE: f64 = 0.13;

/// Positions are in points, from the page's top left.
pub struct Word {
    pub text: String,
    pub left: f64,
    pub right: f64,
    pub baseline: f64,
    pub size: f64,
}

pub struct Marks {
    pub words: Vec<Word>,
    pub rules: Vec<Rect>,
    bounds: Rect,
    deadline: Instant,
    word_is_open: bool,
    strokes: usize,
    has_picture: bool,
    unknown_glyphs: usize,
}

impl Marks {
    pub fn new(bounds: Rect, deadline: Instant) -> Self {
        Self {
            words: Vec::new(),
            rules: Vec::new(),
            bounds,
            deadline,
            word_is_open: false,
            strokes: 0,
            has_picture: false,
            unknown_glyphs: 0,
        }
    }

    pub fn unseen(&self) -> Option<&'static str> {
        let signs = [
            (self.has_picture, "a picture"),
            (self.strokes > STROKES_OF_A_DRAWING, "a drawing or handwriting"),
            (self.unknown_glyphs > 0, "characters that have no text behind them"),
        ];
        signs.into_iter().find_map(|(seen, what)| seen.then_some(what))
    }

    pub fn is_full(&self) -> bool {
        self.words.len() + self.rules.len() > limits::ITEMS
    }

    /// The interpreter has no way to stop, and nobody waits for it any longer.
    fn stop_if_late(&self) {
        if Instant::now() > self.deadline {
            std::panic::resume_unwind(Box::new("the PDF took too long"));
        }
    }

    fn add_glyph(&mut self, glyph: &Glyph<'_>, transform: Affine) {
        let advance = match glyph {
            Glyph::Outline(outline) => outline.advance_width(),
            Glyph::Type3(drawn) => drawn.advance_width(),
        };
        let text = match glyph.as_unicode() {
            Some(BfString::Char(character)) => character.to_string(),
            Some(BfString::String(text)) => text,
            // TeX's bitmap fonts name no characters, but keep ASCII's codes.
            None if matches!(glyph, Glyph::Type3(_)) && (32..127).contains(&glyph.char_code()) => {
                char::from(glyph.char_code() as u8).to_string()
            }
            None => {
                self.unknown_glyphs += 1;
                char::REPLACEMENT_CHARACTER.to_string()
            }
        };
        let origin = transform * Point::ZERO;
        let end = transform * Point::new(advance.unwrap_or(500.0).into(), 0.0);
        let size = (transform * Point::new(0.0, 1000.0) - origin).length();
        let upright = (end.y - origin.y).abs() <= 0.2 * (end.x - origin.x) + 0.01;
        if text.trim().is_empty() || !upright || !self.bounds.contains(origin) {
            self.unknown_glyphs += usize::from(!upright);
            self.word_is_open = false;
        } else {
            self.add(Word { text, left: origin.x, right: end.x, baseline: origin.y, size });
        }
    }

    fn add(&mut self, glyph: Word) {
        let gap = |word: &Word| (glyph.left - word.right) / word.size;
        let open = self.words.last_mut().filter(|word| self.word_is_open && gap(word).abs() < 0.5);
        let shift = |word: &Word| (glyph.baseline - word.baseline).abs() / word.size;
        match open {
            // A raised or lowered mark is not part of the number that it follows.
            Some(word) if glyph.size < 0.85 * word.size && (0.05..0.6).contains(&shift(word)) => {
                word.right = glyph.right
            }
            // A blank stays apart from its bracket, so that an answer typed over it sorts between them.
            Some(word)
                if gap(word) < SPACE
                    && shift(word) < 0.1
                    && word.text.ends_with('_') == (glyph.text == "_") =>
            {
                word.text.push_str(&glyph.text);
                word.right = glyph.right;
            }
            _ => self.words.push(glyph),
        }
        self.word_is_open = true;
    }
}

impl<'a> Device<'a> for Marks {
    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, mode: &DrawMode) {
        self.stop_if_late();
        // Invisible text is what OCR lays over a scan, and OCR misreads digits.
        if !matches!(mode, DrawMode::Invisible) && !self.is_full() {
            run.glyphs().iter().for_each(|glyph| self.add_glyph(glyph, props.transform * glyph.transform()));
        }
    }

    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        self.stop_if_late();
        let path = props.transform * path;
        let whole = path.bounding_box();
        if self.is_full() {
            return;
        }
        if whole.width().min(whole.height()) < THIN {
            return self.rules.push(whole);
        }
        for segment in path.segments() {
            let run: Vec2 = segment.end() - segment.start();
            if run.x.abs().min(run.y.abs()) > 0.05 {
                self.strokes += 1;
            } else if !matches!(mode, DrawMode::Fill(_)) {
                self.rules.push(segment.bounding_box());
            }
        }
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        self.stop_if_late();
        self.has_picture = true;
        // Some OCR puts its text beneath the scan instead.
        let covered = props.transform.transform_rect_bbox(Rect::new(
            0.0,
            0.0,
            image.width().into(),
            image.height().into(),
        ));
        if covered.area() > 0.8 * self.bounds.area() {
            self.words.clear();
        }
    }

    fn push_clip_path(&mut self, _: &ClipPath) {
        self.stop_if_late();
    }

    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {}

    fn pop_clip(&mut self) {}

    fn pop_transparency_group(&mut self) {}
}
