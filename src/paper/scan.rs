//! A PDF, TIFF, JPEG or PNG file to a grey picture of each of its pages.

use std::{
    io::Cursor,
    sync::{
        Arc, Mutex, PoisonError, Weak,
        atomic::{AtomicBool, Ordering},
    },
};

use hayro::{
    PixmapSettings, RenderCache,
    hayro_interpret::{InterpreterSettings, InterpreterWarning},
    hayro_syntax::{
        LoadPdfError, Pdf,
        object::{Object, Stream},
        page::Page,
    },
    vello_cpu::{Pixmap, color::palette::css::WHITE},
};
use image::{DynamicImage, GrayImage, ImageDecoder, ImageReader, imageops};
use tiff::{ColorType, decoder::DecodingResult};

use crate::{
    crash,
    document::{self, Unread, files::File},
    limits,
};

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum ScanError {
    #[error("it is larger than the limit of {} GiB. Scan the stack in several parts", limits::STACK_BYTES >> 30)]
    TooLarge,
    #[error(
        "it has more than the limit of {} pages. Scan the stack in several parts",
        limits::STACK_PAGES
    )]
    TooManyPages,
    #[error("it has a picture of more than the limit of {} megapixels. Scan it at 300 dots to the inch or fewer", limits::PAGE_PIXELS / 1_000_000)]
    TooManyPixels,
    #[error("{0}")]
    Damaged(String),
}

fn damaged(why: impl ToString) -> ScanError {
    ScanError::Damaged(format!("it cannot be read ({})", why.to_string().trim()))
}

/// A file of one page or more. It is in memory only while somebody holds it open.
pub struct Scan {
    pub file: File,
    open: Mutex<Weak<OpenScan>>,
}

pub enum OpenScan {
    Pdf(Box<Pdf>),
    Tiff(Vec<u8>),
    Photo(Vec<u8>),
}

impl Scan {
    pub fn new(file: File) -> Self {
        Self {
            file,
            open: Mutex::default(),
        }
    }

    pub fn open(&self) -> Result<Arc<OpenScan>, ScanError> {
        let mut shared = self.open.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(open) = shared.upgrade() {
            return Ok(open);
        }
        let bytes = match self.file.bytes_within(limits::STACK_BYTES) {
            Err(Unread::TooLarge) => return Err(ScanError::TooLarge),
            bytes => bytes.map_err(damaged)?,
        };
        let open = Arc::new(crash::caught(|| OpenScan::new(bytes)).map_err(damaged)??);
        *shared = Arc::downgrade(&open);
        Ok(open)
    }
}

impl OpenScan {
    fn new(mut bytes: Vec<u8>) -> Result<Self, ScanError> {
        let refused = |why: &str| Err(ScanError::Damaged(why.to_owned()));
        match &bytes[..] {
            [0xFF, 0xD8, ..] | [0x89, b'P', b'N', b'G', ..] => return Ok(Self::Photo(bytes)),
            [b'I', b'I', b'*' | b'+', 0, ..] | [b'M', b'M', 0, b'*' | b'+', ..] => {
                return Ok(Self::Tiff(bytes));
            }
            _ => {}
        }
        let Some(start) = document::pdf_start(&bytes) else {
            return refused("it is not a PDF, a JPEG, a PNG or a TIFF. Save it as one of those");
        };
        bytes.drain(..start);
        match Pdf::new(bytes) {
            Ok(pdf) if !pdf.pages().is_empty() => Ok(Self::Pdf(Box::new(pdf))),
            Err(LoadPdfError::Decryption(_)) => refused("it needs a password. Save it without one"),
            _ => refused("it is a damaged PDF"),
        }
    }

    pub fn bytes(&self) -> &[u8] {
        match self {
            Self::Pdf(pdf) => pdf.data().as_ref(),
            Self::Tiff(bytes) | Self::Photo(bytes) => bytes,
        }
    }

    /// How many pages it has. This fails if it is past a limit, and decodes no picture.
    pub fn count_pages(&self) -> Result<usize, ScanError> {
        let measured = crash::caught(|| match self {
            Self::Pdf(pdf) => Ok((pdf.pages().len(), largest_picture(pdf))),
            Self::Tiff(bytes) => measure_tiff(bytes).map_err(damaged),
            Self::Photo(bytes) => photo_decoder(bytes).map(|it| (1, pixels(it.dimensions()))),
        });
        match measured.map_err(damaged)?? {
            (pages, _) if pages > limits::STACK_PAGES => Err(ScanError::TooManyPages),
            (_, pixels) if pixels > limits::PAGE_PIXELS => Err(ScanError::TooManyPixels),
            (pages, _) => Ok(pages),
        }
    }

    /// Whether its end is missing. The PDF library mends such a file, and its last pages are lost.
    pub fn is_cut_short(&self) -> bool {
        matches!(self, Self::Pdf(_)) && !document::has_pdf_end(self.bytes())
    }

    /// The page at `index`, with no more than `side` pixels on its longer side.
    pub fn picture(&self, index: usize, side: u32) -> Result<GrayImage, ScanError> {
        let whole = crash::caught(|| match self {
            Self::Pdf(pdf) => pdf_page(pdf, index, side),
            Self::Tiff(bytes) => tiff_page(bytes, index),
            Self::Photo(bytes) => photo(bytes),
        });
        Ok(shrunk(whole.map_err(damaged)??, side))
    }
}

fn pixels((width, height): (u32, u32)) -> u64 {
    u64::from(width) * u64::from(height)
}

fn shrunk(picture: GrayImage, side: u32) -> GrayImage {
    let (width, height) = picture.dimensions();
    let scale = side as f32 / width.max(height) as f32;
    let scaled = |length: u32| ((length as f32 * scale).round() as u32).max(1);
    match scale {
        1.0.. => picture,
        _ => imageops::resize(&picture, scaled(width), scaled(height), imageops::Triangle),
    }
}

fn largest_picture(pdf: &Pdf) -> u64 {
    let size =
        |stream: Stream<'_>| Some((stream.dict().get("Width")?, stream.dict().get("Height")?));
    let streams = pdf.objects().into_iter().filter_map(Object::into_stream);
    streams.filter_map(size).map(pixels).max().unwrap_or(0)
}

/// The page on white, with `side` pixels on its longer side.
pub fn drawn(page: &Page<'_>, side: u32, settings: &InterpreterSettings) -> Pixmap {
    let (width, height) = page.render_dimensions();
    let scale = side as f32 / width.max(height);
    let size = PixmapSettings {
        x_scale: scale,
        y_scale: scale,
        bg_color: WHITE,
    };
    hayro::render(
        page,
        &RenderCache::new(),
        settings,
        &Default::default(),
        &size,
    )
}

fn pdf_page(pdf: &Pdf, index: usize, side: u32) -> Result<GrayImage, ScanError> {
    let page = pdf
        .pages()
        .get(index)
        .ok_or(damaged("there is no such page"))?;
    let has_failed = Arc::new(AtomicBool::new(false));
    let flag = has_failed.clone();
    let settings = InterpreterSettings {
        warning_sink: Arc::new(move |warning| {
            flag.fetch_or(
                matches!(warning, InterpreterWarning::ImageDecodeFailure),
                Ordering::Relaxed,
            );
        }),
        ..InterpreterSettings::default()
    };
    let drawn = drawn(page, side, &settings);
    // A page whose content is lost comes out white, and must not pass for a blank back.
    let resources = &page.resources().x_objects;
    let has_lost_part = resources
        .keys()
        .any(|name| resources.get::<Stream<'_>>(name).is_none());
    let has_lost_content = page.raw().contains_key("Contents") && page.page_stream().is_none();
    if has_failed.load(Ordering::Relaxed) || has_lost_part || has_lost_content {
        return Err(damaged("the page is damaged"));
    }
    let grey = drawn
        .data()
        .iter()
        .map(|it| grey(&[it.r, it.g, it.b]))
        .collect();
    GrayImage::from_raw(drawn.width().into(), drawn.height().into(), grey).ok_or(damaged("no size"))
}

/// The mean of a pixel's channels, so that ink of any colour is darker than paper.
fn grey(channels: &[u8]) -> u8 {
    (channels.iter().map(|&it| usize::from(it)).sum::<usize>() / channels.len()) as u8
}

fn photo_decoder(bytes: &[u8]) -> Result<impl ImageDecoder + '_, ScanError> {
    let mut reader = ImageReader::new(Cursor::new(bytes))
        .with_guessed_format()
        .map_err(damaged)?;
    reader.no_limits();
    reader.into_decoder().map_err(damaged)
}

fn photo(bytes: &[u8]) -> Result<GrayImage, ScanError> {
    let mut decoder = photo_decoder(bytes)?;
    let orientation = decoder.orientation().map_err(damaged)?;
    let grey = match DynamicImage::from_decoder(decoder).map_err(damaged)? {
        DynamicImage::ImageLuma8(picture) => picture,
        DynamicImage::ImageRgb8(it) => {
            GrayImage::from_fn(it.width(), it.height(), |x, y| [grey(&it[(x, y)].0)].into())
        }
        // What is transparent is paper.
        other => {
            let it = other.into_luma_alpha8();
            let on_white = |[value, alpha]: [u8; 2]| {
                255 - (u32::from(255 - value) * u32::from(alpha) / 255) as u8
            };
            GrayImage::from_fn(it.width(), it.height(), |x, y| {
                [on_white(it[(x, y)].0)].into()
            })
        }
    };
    let mut upright = DynamicImage::ImageLuma8(grey);
    upright.apply_orientation(orientation);
    Ok(upright.into_luma8())
}

/// Its pages, and the pixels of the largest. A page that cannot be reached counts, and ends the file.
fn measure_tiff(bytes: &[u8]) -> tiff::TiffResult<(usize, u64)> {
    let mut decoder = tiff::decoder::Decoder::new(Cursor::new(bytes))?;
    let (mut pages, mut largest) = (1, pixels(decoder.dimensions()?));
    while decoder.more_images() && pages <= limits::STACK_PAGES {
        pages += 1;
        match decoder.next_image().and_then(|()| decoder.dimensions()) {
            Ok(size) => largest = largest.max(pixels(size)),
            Err(_) => break,
        }
    }
    Ok((pages, largest))
}

fn tiff_page(bytes: &[u8], index: usize) -> Result<GrayImage, ScanError> {
    let decoder = tiff::decoder::Decoder::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut decoder = decoder.with_limits(tiff::decoder::Limits::unlimited());
    decoder.seek_to_image(index).map_err(damaged)?;
    let (width, height) = decoder.dimensions().map_err(damaged)?;
    let kind = decoder.colortype().map_err(damaged)?;
    let samples = match decoder.read_image().map_err(damaged)? {
        DecodingResult::U8(samples) => samples,
        DecodingResult::U16(samples) => samples.iter().map(|it| (it >> 8) as u8).collect(),
        _ => return Err(damaged("an unusual kind of TIFF")),
    };
    let row_bytes = samples.len() / height.max(1) as usize;
    let each = row_bytes / width.max(1) as usize;
    let pixel = |x: usize, row: &[u8]| match kind {
        ColorType::Gray(1) => Some(255 * (row[x / 8] >> (7 - x % 8) & 1)),
        ColorType::Gray(8 | 16) | ColorType::GrayA(8 | 16) | ColorType::YCbCr(8) => {
            Some(row[x * each])
        }
        ColorType::RGB(8 | 16) | ColorType::RGBA(8 | 16) => Some(grey(&row[x * each..][..3])),
        _ => None,
    };
    let rows = samples.chunks(row_bytes.max(1));
    let grey: Option<_> = rows
        .flat_map(|row| (0..width as usize).map(move |x| pixel(x, row)))
        .collect();
    let picture = grey.and_then(|grey| GrayImage::from_raw(width, height, grey));
    picture.ok_or(damaged("an unusual kind of TIFF"))
}
