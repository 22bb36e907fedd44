//! A submission as it was handed in, in forms that cannot run: pictures and plain text.

use hayro::hayro_syntax::{Pdf, page::Page};
use serde::Serialize;

use crate::{
    class::paper::photos::unpacked,
    crash,
    document::{self, COVERED, Line, Place, Unread, encoding, files::File},
    limits, paper,
};

const MOST_FILES: usize = 40;
const MOST_PAGES: usize = 20;
const MOST_LINES: usize = 3_000;
/// In bytes.
const LONGEST_LINE: usize = 5_000;
/// How many lines are quoted on each side of a doubtful line of a page.
const AROUND: usize = 2;
/// In pixels.
const PAGE_HEIGHT: u32 = 1600;
const PICTURES: [(&[u8], &str); 5] = [
    (b"\x89PNG", "image/png"),
    (b"\xFF\xD8\xFF", "image/jpeg"),
    (b"GIF8", "image/gif"),
    (b"RIFF", "image/webp"),
    (b"BM6", "image/bmp"),
];

#[derive(Serialize)]
pub struct Work {
    exhibits: Vec<Exhibit>,
    /// Says so if there are more files than these.
    left_out: Option<String>,
}

#[derive(Default, Serialize)]
struct Exhibit {
    name: String,
    /// For each picture that shows it, the text to lay over that picture.
    pictures: Vec<Vec<Overlay>>,
    lines: Vec<String>,
    /// Which of the `lines` is in doubt.
    doubtful: Option<usize>,
    /// Says what of the file is not shown.
    left_out: Option<String>,
}

#[derive(Serialize)]
struct Overlay {
    text: String,
    /// Left, top, width and height, as shares of the picture's.
    frame: [f64; 4],
}

fn picture_kind(bytes: &[u8]) -> Option<&'static str> {
    PICTURES
        .into_iter()
        .find(|(mark, _)| bytes.starts_with(mark))
        .map(|(_, kind)| kind)
}

/// Only a PDF that the reader got through within its limits is drawn.
fn drawable(bytes: &[u8], read: &Result<Vec<Line>, Unread>) -> Option<Pdf> {
    let start = document::pdf_start(bytes).filter(|_| matches!(read, Ok(_) | Err(Unread::Scan)))?;
    Pdf::new(bytes[start..].to_vec()).ok()
}

/// `spot` is the file and the line that are in doubt.
pub fn list(files: &[File], spot: Option<&(String, Place)>) -> Work {
    let files = unpacked(files);
    let exhibit = |file: &File| {
        let doubt = spot
            .filter(|(name, _)| *name == file.name)
            .map(|(_, place)| place);
        Exhibit {
            name: file.name.clone(),
            ..Exhibit::of(file, doubt)
        }
    };
    Work {
        exhibits: files.iter().take(MOST_FILES).map(exhibit).collect(),
        left_out: (files.len() > MOST_FILES)
            .then(|| format!("Only the first {MOST_FILES} of {} files are shown. Open the download for the rest.", files.len())),
    }
}

impl Exhibit {
    fn of(file: &File, doubt: Option<&Place>) -> Self {
        let bytes = match file.raw_bytes() {
            Ok(bytes) => bytes,
            Err(why) => return Self::unshown(&why),
        };
        if picture_kind(&bytes).is_some() {
            return Self {
                pictures: vec![Vec::new()],
                ..Self::default()
            };
        }
        let read = document::read_lines(file);
        if let Some(pdf) = drawable(&bytes, &read) {
            return Self::of_pdf(&pdf, read.unwrap_or_default(), doubt);
        }
        let text = encoding::decode(&bytes).filter(|_| bytes.len() < limits::TEXT_BYTES);
        let has_markup =
            |text: &str| text.trim_start().starts_with(['{', '<']) || text.starts_with("%PDF");
        match (text, read) {
            (Some(text), read)
                if !has_markup(&text) || read.is_err() && !text.starts_with("%PDF") =>
            {
                let line = |(number, text): (usize, &str)| Line {
                    place: Place::Line(number),
                    text: text.to_owned(),
                };
                Self::of_lines((1..).zip(text.lines()).map(line).collect(), doubt)
            }
            (_, Ok(lines)) => Self::of_lines(lines, doubt),
            (_, Err(why)) => Self::unshown(&why),
        }
    }

    fn unshown(why: &Unread) -> Self {
        let cause = why.to_string();
        let cause = cause.split(". ").next().unwrap_or_default();
        let left_out =
            format!("This file cannot be shown here: {cause}. Download it to look at it.");
        Self {
            left_out: Some(left_out),
            ..Self::default()
        }
    }

    fn of_lines(lines: Vec<Line>, doubt: Option<&Place>) -> Self {
        let shown =
            |line: &Line| crate::render::safe::within(line.text.replace(COVERED, ""), LONGEST_LINE);
        Self {
            doubtful: doubt.and_then(|doubt| lines.iter().position(|line| line.place.holds(doubt))),
            left_out: (lines.len() > MOST_LINES)
                .then(|| format!("Only the first {MOST_LINES} of {} lines are shown. Download the file for the rest.", lines.len())),
            lines: lines.iter().take(MOST_LINES).map(shown).collect(),
            ..Self::default()
        }
    }

    /// Its pages, and the text around the line in doubt.
    fn of_pdf(pdf: &Pdf, lines: Vec<Line>, doubt: Option<&Place>) -> Self {
        let at = doubt.and_then(|doubt| lines.iter().position(|line| line.place.holds(doubt)));
        let excerpt = at.map_or(0..0, |at| {
            at.saturating_sub(AROUND)..lines.len().min(at + AROUND + 1)
        });
        let count = pdf.pages().len();
        Self {
            pictures: pdf.pages().iter().take(MOST_PAGES).map(overlays).collect(),
            left_out: (count > MOST_PAGES)
                .then(|| format!("Only the first {MOST_PAGES} of {count} pages are shown. Download the file for the rest.")),
            ..Self::of_lines(lines[excerpt].to_vec(), doubt)
        }
    }
}

#[cfg(feature = "documents")]
fn overlays(page: &Page<'_>) -> Vec<Overlay> {
    let (width, height) = page.render_dimensions();
    let (width, height) = (f64::from(width), f64::from(height));
    let undrawn = document::undrawn_text(page).into_iter();
    undrawn
        .map(|(at, text)| Overlay {
            text,
            frame: [
                at.x0 / width,
                at.y0 / height,
                at.width() / width,
                at.height() / height,
            ],
        })
        .collect()
}

#[cfg(not(feature = "documents"))]
fn overlays(_: &Page<'_>) -> Vec<Overlay> {
    Vec::new()
}

/// `[file]` is that file, to download. `[file, picture]` is one of the pictures that show it.
pub fn bytes(files: &[File], which: &[usize]) -> Result<(&'static str, Vec<u8>), String> {
    let file = which
        .first()
        .and_then(|&at| unpacked(files).into_iter().nth(at))
        .ok_or("There is no such file.")?;
    let bytes = file.raw_bytes().map_err(|why| why.to_string())?;
    let Some(&page) = which.get(1) else {
        return Ok(("application/octet-stream", bytes));
    };
    if let Some(kind) = picture_kind(&bytes) {
        return Ok((kind, bytes));
    }
    let draw = || {
        let pdf = drawable(&bytes, &document::read_lines(&file))?;
        let page = pdf.pages().get(page)?;
        let drawn = paper::drawn(page, PAGE_HEIGHT, &Default::default());
        drawn.into_png().ok()
    };
    Ok((
        "image/png",
        crash::caught(draw)?.ok_or("It cannot be shown.")?,
    ))
}
