//! Counts the characters or bytes of a text of any size, in constant memory.

use std::io::{self, Read};

use encoding_rs::{DecoderResult, UTF_8};

use super::{error::Fault, problem::Problem, scale::Scale};

const BLOCK: usize = 1 << 16;

#[derive(Debug, thiserror::Error)]
pub enum TextError {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error(
        "it is not valid {encoding} near byte {offset}. Save it as UTF-8, or count its bytes with --bytes"
    )]
    Malformed { encoding: &'static str, offset: u64 },
    #[error(
        "it holds NUL characters, so it is not text or is UTF-16 with no byte-order mark. Save it as UTF-8, or count its bytes with --bytes"
    )]
    Nul,
}

/// Occurrences, indexed by code point or by byte.
pub struct Counts {
    counts: Vec<u64>,
    of_bytes: bool,
}

impl Counts {
    fn new(of_bytes: bool) -> Self {
        Self {
            counts: vec![0; 256],
            of_bytes,
        }
    }

    pub fn of_characters(text: &str) -> Self {
        let mut counts = Self::new(false);
        counts.add_characters(text);
        counts
    }

    pub fn of_bytes(mut source: impl Read) -> io::Result<Self> {
        let mut counts = Self::new(true);
        let mut block = Vec::with_capacity(BLOCK);
        while refill(&mut block, &mut source)? {
            counts.add_bytes(&block);
        }
        Ok(counts)
    }

    /// Reads UTF-8, or UTF-16 with a byte-order mark. To guess at anything else could miscount.
    pub fn of_stream(mut source: impl Read) -> Result<Self, TextError> {
        let mut counts = Self::new(false);
        let mut decoder = UTF_8.new_decoder();
        let mut block = Vec::with_capacity(BLOCK);
        let mut text = String::with_capacity(4 * BLOCK);
        let mut offset = 0;
        loop {
            let more = refill(&mut block, &mut source)?;
            text.clear();
            let (result, read) =
                decoder.decode_to_string_without_replacement(&block, &mut text, !more);
            offset += read as u64;
            if result != DecoderResult::InputEmpty {
                return Err(TextError::Malformed {
                    encoding: decoder.encoding().name(),
                    offset,
                });
            }
            counts.add_characters(&text);
            if counts.counts[0] > 0 {
                return Err(TextError::Nul);
            }
            if !more {
                return Ok(counts);
            }
        }
    }

    pub fn has_line_ends(&self) -> bool {
        self.counts[usize::from(b'\n')] + self.counts[usize::from(b'\r')] > 0
    }

    fn add_characters(&mut self, text: &str) {
        if text.is_ascii() {
            return self.add_bytes(text.as_bytes());
        }
        for index in text.chars().map(|character| character as usize) {
            if index >= self.counts.len() {
                self.counts.resize(index + 1, 0);
            }
            self.counts[index] += 1;
        }
    }

    fn add_bytes(&mut self, bytes: &[u8]) {
        // With four tables, a run of one byte does not wait on a single counter.
        let mut tables = [[0u64; 256]; 4];
        let (quads, rest) = bytes.as_chunks::<4>();
        for quad in quads {
            for (table, &byte) in tables.iter_mut().zip(quad) {
                table[usize::from(byte)] += 1;
            }
        }
        for &byte in rest {
            tables[0][usize::from(byte)] += 1;
        }
        for (byte, count) in self.counts.iter_mut().take(256).enumerate() {
            *count += tables.iter().map(|table| table[byte]).sum::<u64>();
        }
    }

    pub fn into_problem(self) -> Result<Problem, Fault> {
        let label = |code: u32| match char::from_u32(code) {
            Some(character) if !self.of_bytes || character.is_ascii() => character.to_string(),
            _ => byte_label(code as u8),
        };
        let present = (0..).zip(&self.counts).filter(|&(_, &count)| count > 0);
        let (units, labels) = present
            .map(|(code, &count)| (count, Some(label(code))))
            .unzip();
        Problem::scaled(units, labels, Scale::WHOLE)
    }
}

/// The symbol for a byte that is no character by itself.
pub fn byte_label(byte: u8) -> String {
    format!("\\x{byte:02X}")
}

fn refill(block: &mut Vec<u8>, source: &mut impl Read) -> io::Result<bool> {
    block.clear();
    Ok(source.take(BLOCK as u64).read_to_end(block)? > 0)
}

impl Problem {
    /// The occurrences of each character of `text`, in code-point order.
    pub fn from_text(text: &str) -> Result<Self, super::error::Error> {
        Ok(Counts::of_characters(text).into_problem()?)
    }
}
