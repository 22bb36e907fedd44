//! The fast reader for a large file of nothing but whole numbers and white space.
//!
//! At anything unusual it gives up, and the general reader takes the file from the start, so the
//! two cannot disagree.

use std::io::{self, Read, Seek, SeekFrom};

use rayon::prelude::*;

use super::{
    error::Fault,
    tally::{self, Ascending, Tally},
};
use crate::limits;

const BLOCK: usize = 1 << 17;
/// Room on both sides of a block for loads that reach past it. No weight is this long.
const MARGIN: usize = 64;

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
    let starts: Vec<u64> = (0..=shares)
        .map(|share| boundary(&mut source, size * share / shares))
        .collect::<Option<_>>()?;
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
        if count > limits::COST_WEIGHTS {
            Err(Fault::TooMany)
        } else {
            Ok(tally::ascending(tallies))
        }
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
    source.take(MARGIN as u64).read_to_end(&mut ahead).ok()?;
    let digits = ahead
        .iter()
        .take_while(|byte| byte.is_ascii_digit())
        .count();
    (digits < MARGIN).then_some(offset + digits as u64)
}

fn read_share(mut source: impl Read) -> Option<Tally> {
    let mut tally = Tally::new();
    let mut buffer = vec![b' '; MARGIN + BLOCK + MARGIN];
    let mut kept = 0;
    loop {
        let fresh = source
            .read(&mut buffer[MARGIN + kept..MARGIN + BLOCK])
            .ok()?;
        let filled = MARGIN + kept + fresh;
        if fresh == 0 {
            buffer[filled] = b'\n';
            read_block(&buffer, filled + 1, &mut tally)?;
            return Some(tally);
        }
        // A number that the block cuts in two waits for the next one.
        kept = buffer[..filled]
            .iter()
            .rev()
            .take_while(|byte| byte.is_ascii_digit())
            .count();
        if kept >= MARGIN {
            return None;
        }
        if tally.len > limits::COST_WEIGHTS {
            return Some(tally);
        }
        read_block(&buffer, filled - kept, &mut tally)?;
        buffer.copy_within(filled - kept..filled, MARGIN);
    }
}

/// Finds the separators of 64 bytes at once, so that no number waits for the one before it.
fn read_block(buffer: &[u8], end: usize, tally: &mut Tally) -> Option<()> {
    let mut start = MARGIN;
    for base in (MARGIN..end).step_by(64) {
        let mut separators =
            non_digits(buffer[base..].first_chunk()?) & u64::MAX >> (base + 64).saturating_sub(end);
        while separators != 0 {
            let stop = base + separators.trailing_zeros() as usize;
            separators &= separators - 1;
            if !matches!(buffer[stop], b'\n' | b'\r' | b' ' | b'\t') {
                return None;
            }
            match stop - start {
                0 => {}
                length @ ..=8 => tally.add(last_digits(buffer[..stop].last_chunk()?, length)),
                length @ ..=16 => {
                    let (front, low) = buffer[..stop].split_last_chunk()?;
                    tally.add(
                        last_digits(front.last_chunk()?, length - 8) * 100_000_000
                            + last_digits(low, 8),
                    );
                }
                _ => tally.add(str::from_utf8(&buffer[start..stop]).ok()?.parse().ok()?),
            }
            start = stop + 1;
        }
    }
    Some(())
}

/// One bit for each byte, set unless the byte is a digit.
#[inline]
fn non_digits(bytes: &[u8; 64]) -> u64 {
    let flags = bytes.map(|byte| u8::from(!byte.is_ascii_digit()));
    let gather =
        |eight: &[u8; 8]| u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    flags
        .as_chunks()
        .0
        .iter()
        .rev()
        .fold(0, |bits, eight| bits << 8 | gather(eight))
}

/// The value of the last `count` bytes, which are digits, without a loop.
#[inline]
fn last_digits(bytes: &[u8; 8], count: usize) -> u64 {
    let digits = u64::from_le_bytes(*bytes)
        & 0x0F0F_0F0F_0F0F_0F0F
        & !u64::MAX.unbounded_shr(8 * count as u32);
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let quads = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    quads.wrapping_mul(10_000 << 32 | 1) >> 32
}
