//! Level and upright lines: which are the paper's ruling, and which cross text out.

use hayro_interpret::kurbo::{Rect, Size};

use super::word::{Strike, Word};
use crate::document::sight::Colour;

/// Out of 255. Ruled paper and highlighters are lighter than this, and pens are darker.
const PALE: f64 = 165.0;
/// A line across this share of the page runs from margin to margin.
const PAGE_WIDE: f64 = 0.65;
/// In font sizes: how far a strike-out may run past its text.
const OVERSHOOT: f64 = 2.0;
/// Fewer lines than this may be evenly spaced by chance.
const FEWEST_RULED: usize = 4;
/// In points. Lengths that differ by less are the same.
const SAME: f64 = 1.0;
/// A page with more ruled lines than this is a drawing, and is not searched for a pattern.
pub const MOST_RULES: usize = 6_000;

#[derive(Clone, Copy, PartialEq)]
pub struct Rule {
    pub extent: Rect,
    pub colour: Colour,
}

impl Rule {
    pub fn is_level(&self) -> bool {
        self.extent.width() > self.extent.height()
    }

    /// Its direction and its ends, which the lines of one set share.
    fn span(&self) -> (bool, [i64; 2]) {
        let Rect { x0, y0, x1, y1 } = self.extent;
        let ends = if self.is_level() { [x0, x1] } else { [y0, y1] };
        (self.is_level(), ends.map(|end| end.round() as i64))
    }

    fn position(&self) -> f64 {
        if self.is_level() {
            self.extent.y0
        } else {
            self.extent.x0
        }
    }

    /// Pale text is crossed out in its own colour.
    fn is_pale_beside(&self, word: &Word) -> bool {
        let is_pale = match self.colour {
            Colour::Rgb(parts) => {
                let [red, green, blue] = parts.map(f64::from);
                0.3 * red + 0.59 * green + 0.11 * blue > PALE
            }
            other => other == Colour::Transparent,
        };
        is_pale && !word.colour.is_lost_on(self.colour)
    }
}

/// Takes out the lines of ruled or squared paper. They are evenly spaced and take no notice of
/// the text: a table's lines cross none of it, and strike-outs all do.
pub fn remove_ruling(rules: &mut Vec<Rule>, words: &[Word]) {
    if rules.len() > MOST_RULES {
        return;
    }
    rules.sort_by(|one, other| {
        one.span()
            .cmp(&other.span())
            .then(one.position().total_cmp(&other.position()))
    });
    rules.dedup();
    let crosses_text = |rule: &&Rule| words.iter().any(|word| word.core().overlaps(rule.extent));
    let mut ruling = Vec::new();
    for set in rules.chunk_by(|one, other| one.span() == other.span()) {
        let regular = evenly_spaced(set);
        if regular.len() >= FEWEST_RULED
            && (1..regular.len()).contains(&regular.iter().filter(crosses_text).count())
        {
            ruling.extend(regular);
        }
    }
    rules.retain(|rule| !ruling.contains(rule));
}

/// The lines that have a neighbour at the set's usual distance, if most of its gaps are usual.
fn evenly_spaced(set: &[Rule]) -> Vec<Rule> {
    let gap = |pair: &[Rule]| pair[1].position() - pair[0].position();
    let mut gaps: Vec<f64> = set.windows(2).map(gap).collect();
    gaps.sort_by(f64::total_cmp);
    let usual = gaps.get(gaps.len() / 2).copied().unwrap_or(0.0);
    let pairs: Vec<&[Rule]> = set
        .windows(2)
        .filter(|pair| (gap(pair) - usual).abs() < SAME)
        .collect();
    let mut regular = if 4 * pairs.len() >= 3 * gaps.len() {
        pairs.concat()
    } else {
        Vec::new()
    };
    regular.dedup();
    regular
}

/// Crosses out what a level line runs through, unless the line is pale or page-wide.
pub fn strike(rules: &[Rule], words: &mut [Word], page: Size) {
    let mut words: Vec<&mut Word> = words.iter_mut().collect();
    words.sort_by(|above, below| above.baseline.total_cmp(&below.baseline));
    let largest = words.iter().map(|word| word.size).fold(0.0, f64::max);
    for rule in rules.iter().filter(|rule| rule.is_level()) {
        let Rect { x0, y0, x1, .. } = rule.extent;
        let [first, end] = [y0, y0 + 0.5 * largest]
            .map(|height| words.partition_point(|word| word.baseline < height));
        let crossed: Vec<&mut &mut Word> = words[first..end]
            .iter_mut()
            .filter(|word| runs_through(rule.extent, word) && !rule.is_pale_beside(word))
            .collect();
        let starts_at_text = crossed
            .iter()
            .any(|word| word.left - x0 < OVERSHOOT * word.size);
        let ends_at_text = crossed
            .iter()
            .any(|word| x1 - word.right < OVERSHOOT * word.size);
        if x1 - x0 < PAGE_WIDE * page.width || starts_at_text && ends_at_text {
            crossed
                .into_iter()
                .for_each(|word| word.cross_out(rule.extent, Strike::Inferred));
        }
    }
}

fn runs_through(line: Rect, word: &Word) -> bool {
    let height = (word.baseline - line.y0) / word.size;
    (0.15..=0.5).contains(&height)
        && line.x1.min(word.right) - line.x0.max(word.left) > 0.2 * word.size
}
