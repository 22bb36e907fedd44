//! What decides whether paint can be seen: the open clips and groups, and what lies beneath.

use hayro_interpret::{
    BlendMode, FillRule, Paint,
    kurbo::{BezPath, Point, Rect, Shape},
};

use crate::document::sight::{self, Colour};

pub struct Area {
    pub bounds: Rect,
    /// Its outline, unless it is all of its bounds.
    outline: Option<(BezPath, FillRule)>,
}

impl Area {
    pub fn new(path: &BezPath, rule: FillRule) -> Self {
        let bounds = path.bounding_box();
        let is_rectangle = path.elements().len() <= 6 && path.area().abs() > 0.99 * bounds.area();
        Self {
            bounds,
            outline: (!is_rectangle).then(|| (path.clone(), rule)),
        }
    }

    pub fn rectangle(bounds: Rect) -> Self {
        Self {
            bounds,
            outline: None,
        }
    }

    fn contains(&self, point: Point) -> bool {
        self.bounds.contains(point)
            && self.outline.as_ref().is_none_or(|(path, rule)| match rule {
                FillRule::NonZero => path.winding(point) != 0,
                FillRule::EvenOdd => path.winding(point) % 2 != 0,
            })
    }
}

pub struct Backdrop {
    /// The page, then each open clip within the bounds of the one before it.
    clips: Vec<Area>,
    /// The opacity and the blending of each open group.
    groups: Vec<(f32, BlendMode)>,
    /// What was filled, from the bottom up.
    fills: Vec<(Area, Colour)>,
}

impl Backdrop {
    pub fn new(page: Rect) -> Self {
        Self {
            clips: vec![Area::rectangle(page)],
            groups: Vec::new(),
            fills: Vec::new(),
        }
    }

    /// The bounds of what the clips leave.
    pub fn window(&self) -> Rect {
        self.clips[self.clips.len() - 1].bounds
    }

    pub fn push_clip(&mut self, mut clip: Area) {
        clip.bounds = clip.bounds.intersect(self.window());
        self.clips.push(clip);
    }

    pub fn pop_clip(&mut self) {
        self.clips.truncate((self.clips.len() - 1).max(1));
    }

    pub fn push_group(&mut self, opacity: f32, blend: BlendMode) {
        self.groups.push((opacity, blend));
    }

    pub fn pop_group(&mut self) {
        self.groups.pop();
    }

    /// Whether nothing shows through the open groups.
    pub fn is_opaque(&self) -> bool {
        self.groups
            .iter()
            .all(|&group| group == (1.0, BlendMode::Normal))
    }

    /// Whether `paint` hides what lies beneath it.
    pub fn hides(&self, paint: &Paint<'_>, blend: BlendMode) -> bool {
        let is_solid =
            matches!(paint, Paint::Color(colour) if colour.to_rgba().to_rgba8()[3] == u8::MAX);
        is_solid && blend == BlendMode::Normal && self.is_opaque()
    }

    /// How `paint` would look on white paper.
    pub fn colour(&self, paint: &Paint<'_>) -> Colour {
        let Paint::Color(colour) = paint else {
            return Colour::Unknown;
        };
        let [red, green, blue, alpha] = colour
            .to_rgba()
            .to_rgba8()
            .map(|part| f64::from(part) / 255.0);
        let opacity = self
            .groups
            .iter()
            .fold(alpha, |opacity, group| opacity * f64::from(group.0));
        if sight::is_faint(opacity) {
            return Colour::Transparent;
        }
        Colour::of_parts(
            [red, green, blue].map(|part| 1.0 - opacity * (1.0 - part)),
            1.0,
        )
    }

    pub fn fill(&mut self, mut area: Area, colour: Colour) {
        area.bounds = area.bounds.intersect(self.window());
        // Browsers draw a border by filling a whole box through a clip of the border's shape.
        if let Some(shaped) = self.clips.iter().rev().find(|clip| clip.outline.is_some()) {
            area.outline = area.outline.or_else(|| shaped.outline.clone());
        }
        self.fills
            .extend(colour.as_background().map(|colour| (area, colour)));
    }

    pub fn is_filled_at(&self, point: Point) -> bool {
        self.fills.iter().any(|(area, _)| area.contains(point))
    }

    /// Whether `ink` can be seen if it is put at `point` now.
    pub fn shows(&self, ink: Colour, point: Point) -> bool {
        let beneath = self
            .fills
            .iter()
            .rev()
            .find(|(area, _)| area.contains(point));
        self.clips.iter().all(|clip| clip.contains(point))
            && !ink.is_lost_on(beneath.map_or(Colour::WHITE, |(_, colour)| *colour))
    }
}
