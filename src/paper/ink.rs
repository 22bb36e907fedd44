//! Ink against paper, in light that may be dim and uneven.

use image::{GrayImage, imageops};

/// The paper's brightness is measured in about this many blocks along a picture's longer side.
const BLOCKS: u32 = 48;
/// Ink is darker than this share of the paper around it. Print that shows through a page is not.
const INK: f32 = 0.88;
/// A scanner leaves shadows in this share of each side, which is about 6 mm.
const EDGE: f32 = 0.025;
/// In pixels of about a third of a millimetre. A speck of dust is smaller, and a digit is larger.
const SMALLEST_MARK: usize = 9;
/// Where the paper itself is darker than this, it cannot be told whether there is ink.
const TOO_DARK: u8 = 80;

/// The picture as it would look in even light, with white paper.
pub fn evenly_lit(picture: &GrayImage) -> GrayImage {
    let paper = paper_brightness(picture);
    let mut lit = picture.clone();
    for (pixel, &paper) in lit.iter_mut().zip(paper.iter()) {
        *pixel = (255 * u32::from(*pixel) / u32::from(paper.max(1))).min(255) as u8;
    }
    lit
}

/// For each pixel, the brightness of the paper there. Ink darkens a block, so each takes that of
/// the brightest block near it.
fn paper_brightness(picture: &GrayImage) -> GrayImage {
    let (width, height) = picture.dimensions();
    let block = width.max(height).div_ceil(BLOCKS);
    let (across, down) = (width.div_ceil(block), height.div_ceil(block));
    let means = imageops::thumbnail(picture, across, down);
    let brightest = GrayImage::from_fn(across, down, |x, y| {
        let near = neighbours(&means, x, y).map(|(x, y)| means[(x, y)]);
        near.max_by_key(|pixel| pixel.0).unwrap_or(means[(x, y)])
    });
    imageops::resize(&brightest, width, height, imageops::Triangle)
}

/// Whether anything is written or printed on a page that was scanned at about 150 dots to the inch.
pub fn has_ink(picture: &GrayImage) -> bool {
    // Averaging four pixels into one evens out a sensor's noise.
    let (width, height) = (picture.width().div_ceil(2), picture.height().div_ceil(2));
    let small = imageops::thumbnail(picture, width, height);
    let paper = paper_brightness(&small);
    let is_inside = |at: u32, side: u32| (EDGE..1.0 - EDGE).contains(&(at as f32 / side as f32));
    let mut dark = GrayImage::from_fn(width, height, |x, y| {
        let ([pixel], [paper]) = (small[(x, y)].0, paper[(x, y)].0);
        let is_dark = f32::from(pixel) < INK * f32::from(paper) || paper < TOO_DARK;
        [u8::from(
            is_dark && is_inside(x, width) && is_inside(y, height),
        )]
        .into()
    });
    let mut places = (0..height).flat_map(|y| (0..width).map(move |x| (x, y)));
    places.any(|place| dark[place].0 == [1] && is_a_mark(&mut dark, place))
}

/// Whether enough dark pixels hang together with this one. Those that were counted are cleared.
fn is_a_mark(dark: &mut GrayImage, start: (u32, u32)) -> bool {
    let (mut waiting, mut size) = (vec![start], 0);
    while let Some((x, y)) = waiting.pop().filter(|_| size < SMALLEST_MARK) {
        if std::mem::take(&mut dark[(x, y)].0[0]) == 1 {
            size += 1;
            waiting.extend(neighbours(dark, x, y));
        }
    }
    size >= SMALLEST_MARK
}

/// A pixel and those around it.
fn neighbours(picture: &GrayImage, x: u32, y: u32) -> impl Iterator<Item = (u32, u32)> + use<> {
    let around = |at: u32, side: u32| at.saturating_sub(1)..side.min(at + 2);
    let (columns, rows) = (around(x, picture.width()), around(y, picture.height()));
    rows.flat_map(move |y| columns.clone().map(move |x| (x, y)))
}
