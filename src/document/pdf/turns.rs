//! The directions in which a page's text runs, so that the page can be turned to read it.

use std::collections::BTreeMap;

use hayro_interpret::kurbo::Vec2;

/// Text that slants by less than this, in radians, is read along with level text.
pub const SLANT: f64 = 0.2;
/// Text in a second direction is a label or a stamp unless it has the digits of a small table.
const DIGITS_OF_A_TABLE: usize = 12;

/// By whole degrees.
#[derive(Default)]
pub struct Directions(BTreeMap<i32, Direction>);

struct Direction {
    angle: f64,
    glyphs: usize,
    digits: usize,
}

impl Directions {
    pub fn count(&mut self, along: Vec2, text: &str) {
        let angle = along.atan2();
        let degrees = (angle.to_degrees().round() as i32).rem_euclid(360);
        let direction = self.0.entry(degrees).or_insert(Direction {
            angle,
            glyphs: 0,
            digits: 0,
        });
        direction.glyphs += 1;
        direction.digits += text.bytes().filter(u8::is_ascii_digit).count();
    }

    /// The angle of most of the text, then that of any other text which may be a table.
    pub fn to_read(&self) -> Vec<f64> {
        let mut directions: Vec<&Direction> = self.0.values().collect();
        directions.sort_by_key(|direction| std::cmp::Reverse(direction.glyphs));
        let mut angles = vec![directions.first().map_or(0.0, |main| main.angle)];
        for other in directions
            .iter()
            .filter(|other| other.digits >= DIGITS_OF_A_TABLE)
        {
            if angles
                .iter()
                .all(|angle| (angle - other.angle).cos() < (2.0 * SLANT).cos())
            {
                angles.push(other.angle);
            }
        }
        angles
    }
}
