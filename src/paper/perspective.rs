//! From a place on a flat page to the same place in a picture of it, taken from any angle.

use serde::{Deserialize, Serialize};

/// A homography has this many free numbers.
const UNKNOWNS: usize = 8;

pub type Point = [f64; 2];

/// A homography: a 3 by 3 matrix by rows, less its last entry, which is 1.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Perspective([f64; UNKNOWNS]);

impl Perspective {
    /// The one that fits the pairs best, by least squares. Each pair is a place on the page and
    /// that place in the picture. `None` if they are too few, or all in a line.
    pub fn fitted(pairs: &[(Point, Point)]) -> Option<Self> {
        let mut normal = [[0.0; UNKNOWNS + 1]; UNKNOWNS];
        for &([x, y], [u, v]) in pairs {
            let equations = [
                [x, y, 1.0, 0.0, 0.0, 0.0, -u * x, -u * y, u],
                [0.0, 0.0, 0.0, x, y, 1.0, -v * x, -v * y, v],
            ];
            for equation in equations {
                for (row, factor) in normal.iter_mut().zip(equation) {
                    add_multiple(row, &equation, factor);
                }
            }
        }
        solve(normal).map(Self)
    }

    pub fn map(&self, [x, y]: Point) -> Point {
        let [a, b, c, d, e, f, g, h] = self.0;
        let depth = g * x + h * y + 1.0;
        [(a * x + b * y + c) / depth, (d * x + e * y + f) / depth]
    }
}

type Equation = [f64; UNKNOWNS + 1];

fn add_multiple(row: &mut Equation, other: &Equation, factor: f64) {
    for (entry, other) in row.iter_mut().zip(other) {
        *entry += factor * other;
    }
}

/// Gauss-Jordan elimination. Each row ends in its right-hand side.
fn solve(mut rows: [Equation; UNKNOWNS]) -> Option<[f64; UNKNOWNS]> {
    for column in 0..UNKNOWNS {
        let size = |row: &usize| rows[*row][column].abs();
        let largest = (column..UNKNOWNS).max_by(|one, other| size(one).total_cmp(&size(other)))?;
        rows.swap(column, largest);
        let pivot = rows[column].map(|entry| entry / rows[column][column]);
        for row in &mut rows {
            add_multiple(row, &pivot, -row[column]);
        }
        rows[column] = pivot;
    }
    let solution = rows.map(|row| row[UNKNOWNS]);
    solution.iter().all(|it| it.is_finite()).then_some(solution)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn four_corners_fix_every_other_place() {
        let truth = Perspective([0.9, 0.2, 0.1, -0.1, 0.8, 0.05, 0.3, -0.2]);
        let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
        let fitted = Perspective::fitted(&corners.map(|it| (it, truth.map(it)))).unwrap();
        let ([x, y], [u, v]) = (fitted.map([0.3, 0.6]), truth.map([0.3, 0.6]));
        assert!((x - u).hypot(y - v) < 1e-9);
        assert!(Perspective::fitted(&[]).is_none());
    }
}
