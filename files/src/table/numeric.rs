//! The quick way through the usual rows of a large file: two plain numbers, and perhaps a weight.
//!
//! Any other row is left to the general reader, which would read these in the same way.

use super::rows::{Rows, Separator};
use crate::error::Parsed;
use crate::listing::{Listing, Way};
use crate::names::Numbering;

/// Numbering a batch at a time lets its cache misses overlap.
const BATCH: usize = 512;

/// Reads such rows for as long as they last. Each has a third cell if `is_weighted`.
pub fn read(
    rows: &mut Rows,
    is_weighted: bool,
    numbering: &mut Numbering,
    listing: &mut Listing,
) -> Parsed<()> {
    let separators = match rows.separator {
        Separator::Space => [b' ', b'\t'],
        Separator::Byte(byte) => [byte; 2],
    };
    loop {
        let first = listing.edges.len();
        while listing.edges.len() < first + BATCH
            && let Some((ends, weight, length)) = split(rows.rest(), separators, is_weighted)
        {
            listing.add(ends, Way::Unstated, weight, rows.pass_line(length));
        }
        for end in listing.edges[first..].as_flattened_mut() {
            *end = numbering.vertex_numbered(*end, rows.line())?;
        }
        if listing.edges.len() < first + BATCH {
            return Ok(());
        }
    }
}

/// The ends and the weight on the first line of `text`, and that line's length.
#[inline]
fn split(
    text: &str,
    separators: [u8; 2],
    is_weighted: bool,
) -> Option<([u32; 2], Option<&str>, usize)> {
    let bytes = text.as_bytes();
    let past_separator = |at: usize| separators.contains(bytes.get(at)?).then_some(at + 1);
    let (from, at) = number(bytes, 0)?;
    let (to, mut at) = number(bytes, past_separator(at)?)?;
    let mut weight = None;
    if is_weighted {
        let start = past_separator(at)?;
        let is_past = |byte: &u8| !matches!(byte, b'0'..=b'9' | b'.' | b'-');
        at = start
            + bytes[start..]
                .iter()
                .position(is_past)
                .filter(|&len| len > 0)?;
        weight = Some(&text[start..at]);
    }
    at += usize::from(*bytes.get(at)? == b'\r');
    (*bytes.get(at)? == b'\n').then_some(([from, to], weight, at + 1))
}

/// The value and the end of up to eight digits at `start`, with no leading zero. It has no loop,
/// since a CPU cannot foresee their number.
#[inline]
fn number(bytes: &[u8], start: usize) -> Option<(u32, usize)> {
    const EACH: u64 = u64::from_le_bytes([1; 8]);
    let word = u64::from_le_bytes(*bytes.get(start..)?.first_chunk()?) ^ (EACH * u64::from(b'0'));
    let above_nine = (word | word.wrapping_add(EACH * 6)) & (EACH * 0xf0);
    let length = above_nine.trailing_zeros() / 8;
    if length == 0 || (word as u8 == 0 && length > 1) {
        return None;
    }
    let digits = word << (64 - 8 * length);
    let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    let value = (fours as u32) * 10_000 + (fours >> 32) as u32;
    Some((value, start + length as usize))
}
