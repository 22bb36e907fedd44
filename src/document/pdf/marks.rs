//! Collects what a page draws: words, ruled lines, and signs of pictures or handwriting.

use std::time::Instant;

use hayro_interpret::{
    BlendMode, ClipPath, Device, DrawMode, DrawProps, Image, ImageDrawProps, SoftMask,
    font::{Glyph, GlyphRun},
    hayro_cmap::BfString,
    kurbo::{Affine, BezPath, ParamCurve, PathEl, PathSeg, Point, Rect, Shape},
};

use super::{
    backdrop::{Area, Backdrop},
    rules::Rule,
    strokes::Stroke,
    turns::{Directions, SLANT},
    word::Word,
};
use crate::{
    document::{
        sight::{self, Colour},
        watchdog::Deadline,
    },
    limits,
};

/// More slanted or curved strokes than a few logos' corners are a drawing or handwriting.
const STROKES_OF_A_DRAWING: usize = 12;
/// How many points along a stroke are kept, at most.
const STROKE_POINTS: usize = 200;
/// In points. A ruled line is thinner than this.
const THIN: f64 = 2.5;
/// A closed shape that fills this share of its bounds is a box, though its corners be round.
const BOXY: f64 = 0.9;

pub struct Marks {
    /// In the order of drawing.
    pub words: Vec<Word>,
    /// Words that are clipped away, too small to read, or lost on their background.
    pub invisible: Vec<Word>,
    pub rules: Vec<Rule>,
    pub strokes: Vec<Stroke>,
    /// Those that are drawn for one answer each.
    pub boxes: Vec<Rect>,
    pub directions: Directions,
    pub backdrop: Backdrop,
    pub bounds: Rect,
    pub has_annotations: bool,
    pub has_tree: bool,
    deadline: Deadline,
    /// Whether the last word can be seen, if the next glyph may join it.
    open_word: Option<bool>,
    slanted_segments: usize,
    stroke_points: usize,
    has_picture: bool,
    unknown_glyphs: usize,
}

impl Marks {
    pub fn new(bounds: Rect, deadline: Deadline) -> Self {
        Self {
            words: Vec::new(),
            invisible: Vec::new(),
            rules: Vec::new(),
            strokes: Vec::new(),
            boxes: Vec::new(),
            directions: Directions::default(),
            backdrop: Backdrop::new(bounds),
            bounds,
            has_annotations: false,
            has_tree: false,
            deadline,
            open_word: None,
            slanted_segments: 0,
            stroke_points: 0,
            has_picture: false,
            unknown_glyphs: 0,
        }
    }

    pub fn unseen(&self) -> Option<&'static str> {
        let signs = [
            (self.has_picture, "a picture"),
            (self.has_annotations, "ink or other annotations"),
            (
                self.has_tree || self.slanted_segments > STROKES_OF_A_DRAWING,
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

    pub fn count(&self) -> usize {
        self.words.len()
            + self.invisible.len()
            + self.rules.len()
            + self.stroke_points / STROKE_POINTS
    }

    fn is_full(&self) -> bool {
        self.count() > limits::ITEMS
    }

    fn cover(&mut self, area: Rect) {
        let covered = self
            .words
            .iter_mut()
            .filter(|word| area.contains(word.core().center()));
        covered.for_each(|word| word.is_covered = true);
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

    fn add_glyph(&mut self, glyph: &Glyph<'_>, transform: Affine, colour: Colour) {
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
        let along = transform * Point::new(1000.0, 0.0) - origin;
        let middle = transform * Point::new(f64::from(advance.unwrap_or(500.0)) / 2.0, 300.0);
        // A bitmap font may call itself tiny and draw large.
        let is_seen =
            !sight::is_tiny(size.max(origin.distance(end))) && self.backdrop.shows(colour, middle);
        let is_blank = text.trim().is_empty();
        if is_seen && !is_blank {
            self.directions.count(along, &text);
        }
        let is_level = along.atan2().abs() <= SLANT;
        if is_blank || !is_level {
            self.unknown_glyphs += usize::from(is_seen && !is_level);
            self.open_word = None;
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
            let mut glyph = Word::new(text, origin.x..end.x, baseline, size);
            glyph.colour = colour;
            self.add(glyph, is_seen);
        }
    }

    fn add(&mut self, glyph: Word, is_seen: bool) {
        let words = if is_seen {
            &mut self.words
        } else {
            &mut self.invisible
        };
        let unjoined = match words.last_mut() {
            Some(word) if self.open_word == Some(is_seen) => word.take(glyph),
            _ => Some(glyph),
        };
        words.extend(unjoined);
        self.open_word = Some(is_seen);
        // A number that is only partly seen is neither the part nor the whole.
        if let (Some(seen), Some(unseen)) = (self.words.last_mut(), self.invisible.last()) {
            seen.is_covered |= seen.runs_into(unseen) || unseen.runs_into(seen);
        }
    }

    fn add_rule(&mut self, extent: Rect, colour: Colour) {
        let window = self.backdrop.window();
        if window.overlaps(extent) {
            self.rules.push(Rule {
                extent: extent.intersect(window),
                colour,
            });
        }
    }

    /// Takes one figure of a path, drawn without lifting the pen.
    fn add_stroke(&mut self, figure: &[PathEl], is_solid: bool) {
        let segments = || hayro_interpret::kurbo::segments(figure.iter().copied());
        let slanted = segments().filter(is_slanted).count();
        let is_closed = matches!(figure.last(), Some(PathEl::ClosePath))
            || figure.first().and_then(PathEl::end_point)
                == figure.last().and_then(PathEl::end_point);
        let is_box = is_closed && figure.area().abs() > BOXY * figure.bounding_box().area();
        if slanted == 0 || is_box {
            return;
        }
        self.slanted_segments += slanted;
        let points = segments().filter(is_slanted).flat_map(|segment| {
            let count = (segment.start().distance(segment.end()) as usize).clamp(1, STROKE_POINTS);
            (0..=count).map(move |step| segment.eval(step as f64 / count as f64))
        });
        let window = self.backdrop.window();
        let points: Vec<Point> = points
            .filter(|&point| !is_solid && window.contains(point))
            .collect();
        self.stroke_points += points.len();
        self.strokes
            .extend((!points.is_empty()).then_some(Stroke(points)));
    }
}

fn is_slanted(segment: &PathSeg) -> bool {
    let run = segment.end() - segment.start();
    run.x.abs().min(run.y.abs()) > 0.05
}

impl<'a> Device<'a> for Marks {
    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, mode: &DrawMode) {
        self.stop_if_late();
        // Invisible text is what OCR lays over a scan, and OCR misreads digits.
        if matches!(mode, DrawMode::Invisible) || self.is_full() {
            return;
        }
        let colour = self.backdrop.colour(&props.paint);
        for glyph in run.glyphs() {
            self.add_glyph(glyph, props.transform * glyph.transform(), colour);
        }
    }

    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        self.stop_if_late();
        let path = props.transform * path;
        let (whole, colour) = (path.bounding_box(), self.backdrop.colour(&props.paint));
        if self.is_full() || !self.backdrop.window().overlaps(whole) {
            return;
        }
        if whole.width().min(whole.height()) < THIN {
            return self.add_rule(whole, colour);
        }
        let figures: Vec<&[PathEl]> = path
            .elements()
            .chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)))
            .collect();
        let mut is_solid = false;
        if let DrawMode::Fill(rule) | DrawMode::FillAndStroke(rule, _) = mode {
            let is_frame = figures.len() > 1;
            is_solid = !is_frame && path.area().abs() > 0.7 * whole.area();
            if is_solid && self.backdrop.hides(&props.paint, props.blend_mode) {
                self.cover(whole.intersect(self.backdrop.window()));
            }
            self.backdrop.fill(Area::new(&path, *rule), colour);
            self.boxes.extend(
                (is_frame && whole.height() < 60.0 && whole.width() < 160.0).then_some(whole),
            );
        }
        figures
            .into_iter()
            .for_each(|figure| self.add_stroke(figure, is_solid));
        if !matches!(mode, DrawMode::Fill(_)) {
            let straight = path.segments().filter(|segment| !is_slanted(segment));
            straight.for_each(|segment| self.add_rule(segment.bounding_box(), colour));
        }
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        self.stop_if_late();
        self.has_picture = true;
        // Some OCR puts its text beneath the scan instead.
        let covered = props
            .transform
            .transform_rect_bbox(Rect::new(
                0.0,
                0.0,
                image.width().into(),
                image.height().into(),
            ))
            .intersect(self.backdrop.window());
        if covered.area() > 0.8 * self.bounds.area() {
            self.words.clear();
        }
        if self.backdrop.is_opaque() {
            self.cover(covered);
        }
        self.backdrop
            .fill(Area::rectangle(covered), Colour::Unknown);
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        self.stop_if_late();
        self.backdrop.push_clip(Area::new(&clip.path, clip.fill));
    }

    fn push_transparency_group(&mut self, opacity: f32, _: Option<SoftMask<'a>>, blend: BlendMode) {
        self.backdrop.push_group(opacity, blend);
    }

    fn pop_clip(&mut self) {
        self.backdrop.pop_clip();
    }

    fn pop_transparency_group(&mut self) {
        self.backdrop.pop_group();
    }
}
