//! The quick way through the usual rows of a large file: two plain numbers, and perhaps more numbers.
//!
//! Any other row is left to the general reader, which would read these in the same way.

use crate::error::Parsed;
use crate::listing::{Listing, Way};
use crate::numbering::Numbering;
use crate::syntax::rows::{Rows, Separator};

/// Numbering a batch at a time lets its cache misses overlap.
const BATCH: usize = 256;

/// Reads such rows of `width` cells for as long as they last.
pub fn read(
    rows: &mut Rows,
    width: usize,
    weight: Option<usize>,
    numbering: &mut Numbering,
    listing: &mut Listing,
) -> Parsed<()> {
    let separators = match rows.separator {
        Separator::Space => [b' ', b'\t'],
        Separator::Byte(byte) => [byte; 2],
    };
    let shape = Shape {
        separators,
        width,
        weight: weight.filter(|&column| column < width),
    };
    if shape.split(rows.rest(), 0).is_none() {
        return Ok(());
    }
    let mut batch = [[0; 2]; BATCH];
    loop {
        let (text, first_line) = (rows.rest(), rows.line() + 1);
        let (mut count, mut at) = (0, 0);
        while count < BATCH
            && let Some((ends, weight, next)) = shape.split(text, at)
        {
            if shape.weight.is_some() || count == 0 {
                listing.weights.push(weight, first_line + count);
            }
            (batch[count], at) = (ends, next);
            count += 1;
        }
        rows.pass(count, at);
        for (&[from, to], line) in batch[..count].iter().zip(first_line..) {
            listing.edges.push([
                numbering.vertex_numbered(from, line)?,
                numbering.vertex_numbered(to, line)?,
            ]);
        }
        listing.ways.resize(listing.edges.len(), Way::Unstated);
        listing.check()?;
        if count < BATCH {
            return Ok(());
        }
    }
}

#[derive(Clone, Copy)]
struct Shape {
    separators: [u8; 2],
    width: usize,
    weight: Option<usize>,
}

impl Shape {
    /// The ends and the weight on the line at `start`, and the start of the next line.
    #[inline(always)]
    fn split(self, text: &str, start: usize) -> Option<([u64; 2], Option<&str>, usize)> {
        let bytes = text.as_bytes();
        let past_separator = |at: usize| self.separators.contains(bytes.get(at)?).then_some(at + 1);
        let window = bytes.get(start..)?.first_chunk();
        let (ends, mut at) = match window.and_then(|window| short_pair(window, self.separators)) {
            Some((ends, length)) => (ends, start + length),
            None => {
                let (from, at) = number(bytes, start)?;
                number(bytes, past_separator(at)?).map(|(to, end)| ([from, to], end))?
            }
        };
        let mut weight = None;
        for column in 2..self.width {
            let start = past_separator(at)?;
            let is_past = |byte: &u8| !matches!(byte, b'0'..=b'9' | b'.' | b'-' | b'+' | b'e');
            at = start
                + bytes[start..]
                    .iter()
                    .position(is_past)
                    .filter(|&length| length > 0)?;
            if self.weight == Some(column) {
                weight = Some(&text[start..at]);
            }
        }
        let next = match bytes.get(at..)? {
            [b'\n', ..] => at + 1,
            [b'\r', b'\n', ..] => at + 2,
            _ => return None,
        };
        Some((ends, weight, next))
    }
}

/// The two numbers at the start of `window`, and the end of the second, if each has up to eight
/// digits. A window of a known size needs no checks of bounds.
#[inline(always)]
fn short_pair(window: &[u8; 32], separators: [u8; 2]) -> Option<([u64; 2], usize)> {
    let (from, middle) = leading_digits(*window.first_chunk()?);
    let (to, length) = leading_digits(*window[middle % 16 + 1..].first_chunk()?);
    let end = middle + 1 + length;
    let is_pair = (middle > 0)
        & (length > 0)
        & separators.contains(&window[middle % 16])
        & !window[end % 32].is_ascii_digit();
    is_pair.then_some(([from, to], end))
}

/// The value and the end of up to 19 digits at `start`, with no leading zero.
fn number(bytes: &[u8], start: usize) -> Option<(u64, usize)> {
    let (mut value, length) = leading_digits(*bytes.get(start..)?.first_chunk()?);
    let mut end = start + length;
    while let Some(digit) = bytes
        .get(end)
        .filter(|byte| byte.is_ascii_digit() && length > 0 && end < start + 19)
    {
        (value, end) = (value * 10 + u64::from(digit - b'0'), end + 1);
    }
    (length > 0).then_some((value, end))
}

/// The value and the number of the digits that `bytes` start with. That number is 0 after a leading
/// zero. There is no loop, since a CPU cannot foresee how often it would run.
#[inline(always)]
fn leading_digits(bytes: [u8; 8]) -> (u64, usize) {
    const EACH: u64 = u64::from_le_bytes([1; 8]);
    let word = u64::from_le_bytes(bytes) ^ (EACH * u64::from(b'0'));
    let above_nine = (word | word.wrapping_add(EACH * 6)) & (EACH * 0xf0);
    let length = above_nine.trailing_zeros() / 8;
    let digits = word.wrapping_shl(64 - 8 * length);
    let pairs = digits.wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
    let fours = pairs.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_ffff_0000_ffff;
    let value = fours.wrapping_mul(10_000 << 32 | 1) >> 32;
    if word as u8 == 0 && length > 1 {
        (0, 0)
    } else {
        (value, length as usize)
    }
}
