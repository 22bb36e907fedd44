//! A submission as it was handed in, in forms that cannot run: pictures and plain text.

use std::io::Cursor;

use hayro::{
    PixmapSettings, RenderCache, hayro_syntax::Pdf, vello_cpu::color::palette::css::WHITE,
};
use serde::Serialize;

use crate::{
    crash,
    document::{
        self,
        archive::{self, Archive},
        encoding,
        files::{File, Listing},
    },
    limits,
};

const MOST_FILES: usize = 40;
const MOST_PAGES: usize = 20;
const LONGEST_TEXT: usize = 200_000;
/// In pixels.
const PAGE_HEIGHT: f32 = 1600.0;
const PICTURES: [(&[u8], &str); 5] = [
    (b"\x89PNG", "image/png"),
    (b"\xFF\xD8\xFF", "image/jpeg"),
    (b"GIF8", "image/gif"),
    (b"RIFF", "image/webp"),
    (b"BM6", "image/bmp"),
];

#[derive(Serialize)]
pub struct Exhibit {
    name: String,
    /// How many pictures show it.
    pictures: usize,
    text: Option<String>,
}

fn picture_kind(bytes: &[u8]) -> Option<&'static str> {
    PICTURES
        .into_iter()
        .find(|(mark, _)| bytes.starts_with(mark))
        .map(|(_, kind)| kind)
}

/// The files, the files in their zips, and the pictures in their documents.
fn unpacked(files: &[File]) -> Vec<File> {
    let inside = |file: &File| {
        let archive = Archive::open(Cursor::new(
            file.bytes().ok().filter(|bytes| archive::is_zip(bytes))?,
        ))
        .ok()?;
        let is_document = archive.packaged().is_some();
        let parts = Listing::of_zip(archive, file.depth)
            .ok()?
            .files
            .into_iter()
            .take(10 * MOST_FILES);
        let shown = parts.filter(|part| {
            !is_document || part.name.contains("media/") || part.name.starts_with("Pictures/")
        });
        Some(
            is_document
                .then(|| file.clone())
                .into_iter()
                .chain(shown)
                .collect(),
        )
    };
    files
        .iter()
        .flat_map(|file| inside(file).unwrap_or_else(|| vec![file.clone()]))
        .take(MOST_FILES)
        .collect()
}

/// Only a PDF that the reader got through within its limits is drawn.
fn drawable(file: &File, bytes: Vec<u8>) -> Option<Pdf> {
    let mut is_safe = false;
    let is_pdf = bytes.trim_ascii_start().starts_with(b"%PDF-");
    let mut visit =
        |_: &str, read: Result<_, _>| is_safe = matches!(read, Ok(_) | Err(document::Unread::Scan));
    is_pdf
        .then(|| document::read_each(std::slice::from_ref(file), &mut visit))?
        .ok()?;
    is_safe.then(|| Pdf::new(bytes).ok())?
}

pub fn list(files: &[File]) -> Vec<Exhibit> {
    let exhibit = |file: &File| {
        let (name, bytes) = (file.name.clone(), file.bytes().unwrap_or_default());
        if picture_kind(&bytes).is_some() {
            return Exhibit {
                name,
                pictures: 1,
                text: None,
            };
        }
        let is_typed =
            |text: &String| !text.starts_with(['{', '<', '%']) && bytes.len() < limits::TEXT_BYTES;
        let mut text = encoding::decode(&bytes).map(String::from).filter(is_typed);
        if let Some(pdf) = drawable(file, bytes) {
            return Exhibit {
                name,
                pictures: pdf.pages().len().min(MOST_PAGES),
                text: None,
            };
        }
        if text.is_none() {
            let _ = document::read_each(std::slice::from_ref(file), &mut |_, read| {
                text = read.ok().map(|read| {
                    read.lines
                        .into_iter()
                        .map(|line| line.text + "\n")
                        .collect()
                });
            });
        }
        Exhibit {
            name,
            pictures: 0,
            text: text.map(|text| crate::render::safe::within(text, LONGEST_TEXT)),
        }
    };
    unpacked(files).iter().map(exhibit).collect()
}

/// `[file]` is that file, to download. `[file, picture]` is one of the pictures that show it.
pub fn bytes(files: &[File], which: &[usize]) -> Option<(&'static str, Vec<u8>)> {
    let file = unpacked(files).into_iter().nth(*which.first()?)?;
    let bytes = file.bytes().ok()?;
    let Some(&page) = which.get(1) else {
        return Some(("application/octet-stream", bytes));
    };
    if let Some(kind) = picture_kind(&bytes) {
        return Some((kind, bytes));
    }
    let draw = || {
        let pdf = drawable(&file, bytes)?;
        let page = pdf.pages().get(page)?;
        let scale = PAGE_HEIGHT / page.render_dimensions().0.max(page.render_dimensions().1);
        let size = PixmapSettings {
            x_scale: scale,
            y_scale: scale,
            bg_color: WHITE,
        };
        hayro::render(
            page,
            &RenderCache::new(),
            &Default::default(),
            &Default::default(),
            &size,
        )
        .into_png()
        .ok()
    };
    Some(("image/png", crash::caught(draw).ok()??))
}
