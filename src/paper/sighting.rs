//! A picture to the page that it shows.
//!
//! Rule: a page is known only if at least three of its four codes are read, all the codes in the
//! picture agree, and they lie as on one flat page. A corner of the next sheet in the pile, or two
//! sheets side by side, must not decide whose page it is.

use image::{GrayImage, codecs::jpeg::JpegEncoder, imageops};
use rxing::{
    BarcodeFormat, BinaryBitmap, DecodeHints, Luma8Source, common::HybridBinarizer,
    multi::MultipleBarcodeReader, qrcode::cpp_port::QrReader,
};
use serde::{Deserialize, Serialize};

use super::{
    code::{Code, Corner},
    ink,
    layout::{PAGE, VIEW},
    perspective::{Perspective, Point},
    scan::{OpenScan, ScanError},
};
use crate::crash;

const FEWEST_CODES: usize = 3;
/// The order in which the decoder gives a code's own corners.
const OUTLINE_ORDER: [Corner; 4] = [
    Corner::TopLeft,
    Corner::TopRight,
    Corner::BottomLeft,
    Corner::BottomRight,
];
/// How far a code may lie from where the others put it, as a share of the page's height.
const MOST_MISFIT: f64 = 0.02;
/// In pixels along the longer side. The first is about 150 dots to the inch, and is enough for a
/// scan. The second is for a page that fills only a part of a photo.
const USUAL_SIDE: u32 = 1700;
const FINE_SIDE: u32 = 3000;
/// Pixels to the point in a straightened page, and the quality of its JPEG.
const SHOWN_SCALE: f32 = 2.0;
const SHOWN_QUALITY: u8 = 80;

/// What a page is, as far as its picture tells.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Sighting {
    Blank,
    /// It has ink, and too few codes.
    Uncoded,
    /// It has the codes of more than one page.
    Disputed,
    Coded(Code, Perspective),
    Damaged(String),
}

/// One code in a picture.
struct Found {
    code: Code,
    corner: Corner,
    /// The code's own corners, as shares of the picture's longer side.
    outline: Vec<Point>,
}

pub fn sight(scan: &OpenScan, index: usize) -> Sighting {
    let sighting = crash::caught(|| search(scan, index)).map_err(ScanError::Damaged);
    sighting
        .flatten()
        .unwrap_or_else(|why| Sighting::Damaged(why.to_string()))
}

/// Tries ever harder, until enough codes are found.
fn search(scan: &OpenScan, index: usize) -> Result<Sighting, ScanError> {
    let mut found = Vec::new();
    for side in [USUAL_SIDE, FINE_SIDE] {
        let picture = scan.picture(index, side)?;
        add_codes(&picture, &mut found);
        if side == USUAL_SIDE && found.is_empty() && !ink::has_ink(&picture) {
            return Ok(Sighting::Blank);
        }
        // A blur takes away noise, and mends dots that a copier has frayed.
        if found.len() < FEWEST_CODES {
            let blurred = imageops::fast_blur(&picture, side as f32 / USUAL_SIDE as f32);
            add_codes(&ink::evenly_lit(&blurred), &mut found);
        }
        if found.len() >= FEWEST_CODES {
            break;
        }
    }
    Ok(judged(&found))
}

/// Adds our codes in the picture, but none that is known already in the same place.
fn add_codes(picture: &GrayImage, found: &mut Vec<Found>) {
    let (width, height) = picture.dimensions();
    let Ok(source) = Luma8Source::new_with_slice(picture, width, height) else {
        return;
    };
    let hints = DecodeHints {
        PossibleFormats: Some([BarcodeFormat::QR_CODE].into()),
        TryHarder: Some(true),
        ..DecodeHints::default()
    };
    let mut bitmap = BinaryBitmap::new(HybridBinarizer::new(source));
    let side = f64::from(width.max(height));
    for result in QrReader
        .decode_multiple_with_hints(&mut bitmap, &hints)
        .unwrap_or_default()
    {
        let Some((code, corner)) = Code::parse(result.getText()) else {
            continue;
        };
        let points = result.getPoints().iter();
        let outline: Vec<Point> = points
            .map(|it| [it.x, it.y].map(|at| f64::from(at) / side))
            .collect();
        let is_there = |known: &Found| distance(known.outline[0], outline[0]) < MOST_MISFIT;
        if outline.len() == Corner::ALL.len() && !found.iter().any(is_there) {
            found.push(Found {
                code,
                corner,
                outline,
            });
        }
    }
}

fn judged(found: &[Found]) -> Sighting {
    let clashes = |(at, one): (usize, &Found)| {
        found[..at]
            .iter()
            .any(|other| other.code != one.code || other.corner == one.corner)
    };
    if found.iter().enumerate().any(clashes) {
        return Sighting::Disputed;
    }
    if found.len() < FEWEST_CODES {
        return Sighting::Uncoded;
    }
    let pairs = found.iter().flat_map(|it| {
        let printed = OUTLINE_ORDER.map(|own| on_page(own.of(it.corner.frame())));
        printed.into_iter().zip(it.outline.iter().copied())
    });
    let pairs: Vec<(Point, Point)> = pairs.collect();
    let fits = |perspective: &Perspective| {
        let height = distance(perspective.map([0.0, 0.0]), perspective.map([0.0, 1.0]));
        pairs
            .iter()
            .all(|&(place, seen)| distance(perspective.map(place), seen) < MOST_MISFIT * height)
    };
    match Perspective::fitted(&pairs).filter(fits) {
        Some(perspective) => Sighting::Coded(found[0].code, perspective),
        None => Sighting::Disputed,
    }
}

/// Places on the page count in its height, which keeps the fit's numbers near 1.
fn on_page(points: [f32; 2]) -> Point {
    points.map(|it| f64::from(it / PAGE.height))
}

fn distance([x, y]: Point, [u, v]: Point) -> f64 {
    (x - u).hypot(y - v)
}

/// The page as a JPEG for a person to read. A page with codes is straightened to [`VIEW`].
pub fn shown(scan: &OpenScan, index: usize, sighting: &Sighting) -> Result<Vec<u8>, ScanError> {
    let picture = match sighting {
        Sighting::Coded(_, perspective) => {
            // A page that fills half of its photo needs twice the pixels.
            let share = distance(perspective.map([0.0, 0.0]), perspective.map([0.0, 1.0]));
            let side = (f64::from(SHOWN_SCALE * PAGE.height) / share) as u32;
            let picture = scan.picture(index, side.clamp(USUAL_SIDE, 2 * FINE_SIDE))?;
            ink::evenly_lit(&straightened(&picture, perspective))
        }
        _ => scan.picture(index, USUAL_SIDE)?,
    };
    let mut jpeg = Vec::new();
    let written = JpegEncoder::new_with_quality(&mut jpeg, SHOWN_QUALITY).encode_image(&picture);
    written.map_err(|why| ScanError::Damaged(why.to_string()))?;
    Ok(jpeg)
}

fn straightened(picture: &GrayImage, perspective: &Perspective) -> GrayImage {
    let side = f64::from(picture.width().max(picture.height()));
    let [width, height] = [VIEW.width, VIEW.height].map(|it| (it * SHOWN_SCALE) as u32);
    GrayImage::from_fn(width, height, |x, y| {
        let place = [
            VIEW.left + x as f32 / SHOWN_SCALE,
            VIEW.top + y as f32 / SHOWN_SCALE,
        ];
        let [x, y] = perspective
            .map(on_page(place))
            .map(|it| (it * side - 0.5) as f32);
        // Past the picture's edge, the edge goes on.
        let [x, y] = [(x, picture.width()), (y, picture.height())]
            .map(|(at, side)| at.clamp(0.0, side as f32 - 1.0));
        imageops::interpolate_bilinear(picture, x, y).unwrap_or([u8::MAX].into())
    })
}
