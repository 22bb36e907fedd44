//! Measures what a PDF's streams unpack to, before the library unpacks them without a limit.

use std::io::{self, BufRead, BufReader, Read};

use flate2::bufread::ZlibDecoder;
use hayro_interpret::hayro_syntax::{
    Filter, Pdf,
    object::{Array, Name, Object, Stream},
};

use crate::{document::unread::Unread, limits};

/// The most that one round of a PDF's compression can expand by.
const WORST_RATIO: u64 = 3_000;

struct Allowance(u64);

impl Allowance {
    fn new() -> Self {
        Self(limits::UNPACKED_BYTES as u64)
    }

    fn spend(&mut self, bytes: u64) -> Result<(), Unread> {
        self.0 = self.0.checked_sub(bytes).ok_or(Unread::UnpacksTooLarge)?;
        Ok(())
    }

    /// Data that is not zlib costs nothing. Data that was compressed again is followed down.
    fn inflate(&mut self, packed: &mut dyn BufRead, rounds: usize) -> Result<(), Unread> {
        let is_zlib = |start: &[u8]| start.first().is_some_and(|first| first & 0x0F == 8);
        if !packed.fill_buf().is_ok_and(is_zlib) {
            return Ok(());
        }
        let before = self.0 + 1;
        let mut unpacked = BufReader::new(ZlibDecoder::new(packed).take(before));
        if rounds > 1 {
            self.inflate(&mut unpacked, rounds - 1)?;
        }
        // An error only marks the end of what can be unpacked.
        let _ = io::copy(&mut unpacked, &mut io::sink());
        self.spend(before - unpacked.get_ref().limit())
    }
}

/// Covers the streams that hold the file's structure, which loading unpacks.
pub fn check_file(bytes: &[u8]) -> Result<(), Unread> {
    let mut allowance = Allowance::new();
    for (at, _) in bytes
        .windows(6)
        .enumerate()
        .filter(|(_, window)| window == b"stream")
    {
        allowance.inflate(&mut bytes[at + 6..].trim_ascii_start(), 3)?;
    }
    Ok(())
}

/// Covers what the raw bytes do not show: encrypted streams and other filters. Pictures are
/// never decoded.
pub fn check_streams(pdf: &Pdf) -> Result<(), Unread> {
    let mut allowance = Allowance::new();
    for object in pdf.objects() {
        let Object::Stream(stream) = object else {
            continue;
        };
        let is = |wanted: &str| {
            stream
                .dict()
                .get::<Name<'_>>("Subtype")
                .is_some_and(|kind| kind.as_str() == wanted)
        };
        if is("Image") {
            continue;
        }
        let packed = stream.raw_data();
        match stream.filters()[..] {
            [Filter::FlateDecode] => allowance.inflate(&mut &packed[..], 1)?,
            [Filter::Ascii85Decode, Filter::FlateDecode] => {
                allowance.inflate(&mut &from_ascii85(&packed)[..], 1)?
            }
            ref filters => {
                let rounds = filters
                    .iter()
                    .filter(|filter| {
                        !matches!(filter, Filter::Ascii85Decode | Filter::AsciiHexDecode)
                    })
                    .count();
                Allowance::new().spend(
                    WORST_RATIO
                        .saturating_pow(rounds as u32)
                        .saturating_mul(packed.len() as u64),
                )?;
            }
        }
        if is("Form") {
            check_drawing([stream].into_iter())?;
        }
    }
    for page in pdf.pages().iter() {
        let parts = page.raw().get::<Array<'_>>("Contents");
        check_drawing(
            page.raw()
                .get::<Stream<'_>>("Contents")
                .into_iter()
                .chain(parts.iter().flat_map(Array::iter)),
        )?;
    }
    Ok(())
}

/// Five characters stand for four bytes, and `z` for four zeros.
fn from_ascii85(text: &[u8]) -> Vec<u8> {
    let mut digits = Vec::new();
    for &character in text.iter().take_while(|&&character| character != b'~') {
        match character {
            b'z' => digits.extend([0; 5]),
            b'!'..=b'u' => digits.push(character - b'!'),
            _ => {}
        }
    }
    digits.resize(digits.len().next_multiple_of(5), 84);
    let value = |group: &[u8]| {
        group
            .iter()
            .fold(0, |value, &digit| value * 85 + u64::from(digit)) as u32
    };
    digits
        .chunks(5)
        .flat_map(|group| value(group).to_be_bytes())
        .collect()
}

fn check_drawing<'a>(mut parts: impl Iterator<Item = Stream<'a>>) -> Result<(), Unread> {
    let left = parts.try_fold(limits::PDF_PAGE_BYTES, |left, part| {
        left.checked_sub(part.decoded().map_or(0, |bytes| bytes.len()))
    });
    left.map(drop)
        .ok_or(Unread::PageTooLarge(limits::PDF_PAGE_BYTES >> 20))
}
