//! The fast reader for a large file of nothing but whole numbers and white space.
//!
//! At anything unusual it gives up, and the general reader
//! takes the file from the start, so the two cannot disagree.

use std::io::{self, Read, Seek, SeekFrom};

use rayon::prelude::*;

use super::{
    Fault,
    tally::{self, Ascending, Tally},
};
use crate::limits;

const BLOCK: usize = 1 << 17;
/// Room past a block's end, so that the last number can be loaded eight bytes at a time.
const SLACK: usize = 24;
const POWERS: [u64; 9] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];

/// Reads `size` bytes on all cores. Each call of `open` gives its own reader of the same bytes.
pub fn read<R: Read + Seek>(
    open: impl Fn() -> io::Result<R> + Sync,
    size: u64,
) -> Option<Result<Ascending, Fault>> {
    let mut head = Vec::new();
    open().ok()?.take(4096).read_to_end(&mut head).ok()?;
    if may_be_two_columns(&head) {
        return None;
    }
    let shares = rayon::current_num_threads() as u64;
    let mut source = open().ok()?;
    let starts: Vec<u64> =
        (0..=shares).map(|share| boundary(&mut source, size * share / shares)).collect::<Option<_>>()?;
    let tallies: Vec<Tally> = starts
        .par_windows(2)
        .map(|range| {
            let mut source = open().ok()?;
            source.seek(SeekFrom::Start(range[0])).ok()?;
            read_share(source.take(range[1] - range[0]))
        })
        .collect::<Option<_>>()?;
    let count: usize = tallies.iter().map(|tally| tally.len).sum();
    (count > 0).then(|| {
        if count > limits::COST_WEIGHTS { Err(Fault::TooMany) } else { Ok(tally::ascending(tallies)) }
    })
}

fn may_be_two_columns(head: &[u8]) -> bool {
    let head = String::from_utf8_lossy(head);
    head.trim().is_empty()
        || head
            .split(['\n', '\r'])
            .find(|line| !line.trim().is_empty())
            .is_some_and(|line| line.split_whitespace().count() == 2)
}

/// The first offset from `offset` on that is not inside a number.
fn boundary(source: &mut (impl Read + Seek), offset: u64) -> Option<u64> {
    if offset == 0 {
        return Some(0);
    }
    source.seek(SeekFrom::Start(offset)).ok()?;
    let mut ahead = Vec::new();
    source.take(SLACK as u64).read_to_end(&mut ahead).ok()?;
    let digits = ahead.iter().take_while(|byte| byte.is_ascii_digit()).count();
    (digits < SLACK).then_some(offset + digits as u64)
}

fn read_share(mut source: impl Read) -> Option<Tally> {
    let mut tally = Tally::new();
    let mut block = vec![0; BLOCK + SLACK];
    let mut kept = 0;
    loop {
        let fresh = source.read(&mut block[kept..BLOCK]).ok()?;
        let filled = kept + fresh;
        if fresh == 0 {
            block[filled] = b'\n';
            read_block(&block, filled, &mut tally)?;
            return Some(tally);
        }
        kept = block[..filled].iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
        if kept >= SLACK {
            return None;
        }
        if tally.len > limits::COST_WEIGHTS {
            return Some(tally);
        }
        read_block(&block, filled - kept, &mut tally)?;
        block.copy_within(filled - kept..filled, 0);
    }
}

fn read_block(block: &[u8], end: usize, tally: &mut Tally) -> Option<()> {
    let mut at = 0;
    while at < end {
        let start = at;
        let (mut weight, mut digits) = leading_digits(block[at..].first_chunk()?);
        at += digits;
        while digits == 8 {
            let more;
            (more, digits) = leading_digits(block[at..].first_chunk()?);
            weight = weight.checked_mul(POWERS[digits])?.checked_add(more)?;
            at += digits;
        }
        if !matches!(block[at], b'\n' | b'\r' | b' ' | b'\t') {
            return None;
        }
        if at > start {
            tally.add(weight);
        }
        at += 1;
    }
    Some(())
}

/// The value and the length of the digits that eight bytes start with, without a loop.
#[inline]
fn leading_digits(bytes: &[u8; 8]) -> (u64, usize) {
    const EACH: u64 = 0x0101_0101_0101_0101;
    let values = u64::from_le_bytes(*bytes) ^ (EACH * 0x30);
    let others = (values.wrapping_add(EACH * 0x76) | values) & (EACH * 0x80);
    let digits = others.trailing_zeros() / 8;
    let aligned = values.checked_shl(64 - 8 * digits).unwrap_or(0);
    let pairs = (aligned.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let quads = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    (quads.wrapping_mul(10_000 << 32 | 1) >> 32, digits as usize)
}
