//! Collects what a page draws: words, ruled lines, and signs of pictures or handwriting.

use std::{ops::Range, time::Instant};

use hayro_interpret::{
    BlendMode, ClipPath, Device, DrawMode, DrawProps, Image, ImageDrawProps, Paint, SoftMask,
    font::{Glyph, GlyphRun},
    hayro_cmap::BfString,
    kurbo::{Affine, BezPath, ParamCurve, PathEl, Point, Rect, Shape, Vec2},
};

use crate::{
    document::{model::RAISED, watchdog::Deadline},
    limits,
};

/// More slanted or curved strokes than a few logos' corners are a drawing or handwriting.
const STROKES_OF_A_DRAWING: usize = 12;
/// How many points along a stroke are kept, at most.
const STROKE_POINTS: usize = 200;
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
    pub is_struck: bool,
    /// Something that cannot be read lies over it.
    pub is_covered: bool,
}

impl Word {
    pub fn new(text: String, across: Range<f64>, baseline: f64, size: f64) -> Self {
        Self {
            text,
            left: across.start,
            right: across.end,
            baseline,
            size,
            is_struck: false,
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
}

pub struct Marks {
    pub words: Vec<Word>,
    pub rules: Vec<Rect>,
    /// Those that are drawn for one answer each.
    pub boxes: Vec<Rect>,
    pub has_annotations: bool,
    /// Points along the slanted and curved strokes.
    ink: Vec<Point>,
    /// Where white text can be seen.
    shades: Vec<Rect>,
    /// For each open group, whether what lies beneath it shows through.
    groups: Vec<bool>,
    bounds: Rect,
    deadline: Deadline,
    word_is_open: bool,
    strokes: usize,
    has_picture: bool,
    unknown_glyphs: usize,
}

impl Marks {
    pub fn new(bounds: Rect, deadline: Deadline) -> Self {
        Self {
            words: Vec::new(),
            rules: Vec::new(),
            boxes: Vec::new(),
            has_annotations: false,
            ink: Vec::new(),
            shades: Vec::new(),
            groups: Vec::new(),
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
            (self.has_annotations, "ink or other annotations"),
            (
                self.strokes > STROKES_OF_A_DRAWING,
                "a drawing or handwriting",
            ),
            (
                self.unknown_glyphs > 0,
                "characters that have no text behind them",
            ),
        ];
        signs
            .into_iter()
            .find_map(|(seen, what)| seen.then_some(what))
    }

    pub fn is_full(&self) -> bool {
        self.words.len() + self.rules.len() + self.ink.len() / STROKE_POINTS > limits::ITEMS
    }

    /// Marks the numbers that a stroke runs through, whichever was drawn first.
    pub fn find_ink_on_numbers(&mut self) {
        self.ink.sort_by(|above, below| above.y.total_cmp(&below.y));
        for word in self.words.iter_mut().filter(|word| word.has_digit()) {
            let core = word.core();
            let level = self.ink[self.ink.partition_point(|point| point.y < core.y0)..]
                .iter()
                .take_while(|point| point.y < core.y1);
            word.is_covered |= level.take(10_000).any(|&point| core.contains(point));
        }
    }

    fn cover(&mut self, area: Rect) {
        let is_opaque = !self.groups.contains(&true);
        self.words
            .iter_mut()
            .filter(|word| is_opaque && area.contains(word.core().center()))
            .for_each(|word| word.is_covered = true);
    }

    /// The interpreter has no way to stop, and nobody waits for it any longer.
    fn stop_if_late(&self) {
        if self
            .deadline
            .is_some_and(|deadline| Instant::now() > deadline)
        {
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
            // A tall bracket hangs from its origin, so its line is told by its extent.
            let extent = match glyph {
                Glyph::Outline(outline) if text.contains(['[', ']', '(', ')', '{', '}']) => {
                    Some(transform.transform_rect_bbox(outline.outline().bounding_box()))
                }
                _ => None,
            };
            let baseline = extent
                .filter(|extent| extent.center().y > origin.y)
                .map_or(origin.y, |extent| extent.center().y + 0.25 * size);
            self.add(Word::new(text, origin.x..end.x, baseline, size));
        }
    }

    fn add(&mut self, glyph: Word) {
        let gap = |word: &Word| (glyph.left - word.right) / word.size;
        let open = self
            .words
            .last_mut()
            .filter(|word| self.word_is_open && gap(word).abs() < 0.5);
        let shift = |word: &Word| (glyph.baseline - word.baseline).abs() / word.size;
        match open {
            // A raised or lowered mark is not part of the number that it follows. After an opening
            // bracket or an operator, small print is a fraction's numerator.
            Some(word)
                if glyph.size < 0.85 * word.size
                    && (0.05..0.6).contains(&shift(word))
                    && !word.text.ends_with(['[', '(', '{', '=', '+', ':']) =>
            {
                word.text
                    .extend((!word.text.ends_with(RAISED)).then_some(RAISED));
                word.right = glyph.right;
            }
            // A blank stays apart from its bracket, so that an answer typed over it sorts between them.
            Some(word)
                if gap(word) < SPACE
                    && shift(word) < 0.1
                    && !word.text.ends_with(RAISED)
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

fn is_white(paint: &Paint<'_>) -> bool {
    matches!(paint, Paint::Color(color) if color.to_rgba().to_rgba8()[..3].iter().all(|&part| part > 250))
}

impl<'a> Device<'a> for Marks {
    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, mode: &DrawMode) {
        self.stop_if_late();
        // Invisible text is what OCR lays over a scan, and OCR misreads digits.
        if matches!(mode, DrawMode::Invisible) || self.is_full() {
            return;
        }
        let is_white = is_white(&props.paint);
        for glyph in run.glyphs() {
            let transform = props.transform * glyph.transform();
            if !is_white
                || self
                    .shades
                    .iter()
                    .any(|shade| shade.contains(transform * Point::ZERO))
            {
                self.add_glyph(glyph, transform);
            }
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
        let is_filled = matches!(mode, DrawMode::Fill(_) | DrawMode::FillAndStroke(..));
        let is_frame = path
            .iter()
            .filter(|element| matches!(element, PathEl::MoveTo(_)))
            .count()
            > 1;
        let is_solid = is_filled && !is_frame && path.area().abs() > 0.7 * whole.area();
        if is_solid
            && matches!(&props.paint, Paint::Color(color) if color.to_rgba().to_rgba8()[3] == u8::MAX)
            && props.blend_mode == BlendMode::Normal
        {
            self.cover(whole);
        }
        self.shades
            .extend((is_filled && !is_white(&props.paint)).then_some(whole));
        self.boxes.extend(
            (is_filled && is_frame && whole.height() < 60.0 && whole.width() < 160.0)
                .then_some(whole),
        );
        for segment in path.segments() {
            let run: Vec2 = segment.end() - segment.start();
            if run.x.abs().min(run.y.abs()) > 0.05 {
                self.strokes += 1;
                let count = (run.length() as usize).clamp(1, STROKE_POINTS);
                self.ink.extend(
                    (0..count)
                        .filter(|_| !is_solid)
                        .map(|step| segment.eval(step as f64 / count as f64)),
                );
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
        self.cover(covered);
        self.shades.push(covered);
    }

    fn push_clip_path(&mut self, _: &ClipPath) {
        self.stop_if_late();
    }

    fn push_transparency_group(&mut self, opacity: f32, _: Option<SoftMask<'a>>, blend: BlendMode) {
        self.groups
            .push(opacity < 1.0 || blend != BlendMode::Normal);
    }

    fn pop_clip(&mut self) {}

    fn pop_transparency_group(&mut self) {
        self.groups.pop();
    }
}
