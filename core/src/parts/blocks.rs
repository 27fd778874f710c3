//! Coloring through a Reed–Solomon code over a small field, with one vector copy for each block.
//!
//! A block is a run of q elements that differ only in their last digit. At the point t, the block
//! whose other digits are d₁, d₂, … has the colors of the field's elements, shifted by
//! t·(d₁ + t·(d₂ + …)). So every block is one of q rows, which are made once:
//!
//! ```text
//! for each block:  copy WIDTH ≥ q colors from row[shift];  move on by q
//! ```
//!
//! Its tables take more stack than a microcontroller can spare.

use super::moves::{copy, split};
use crate::Color;
use crate::arithmetic::field::Field;
use crate::instructions::vectorized;

/// The most elements of a field that this serves.
pub(super) const LARGEST_FIELD: usize = 128;

/// Whether [`fill`] serves this field, and is worth its tables for `out`.
pub(super) fn suits<C>(field: &Field, out: &[C]) -> bool {
    let q = field.order.get() as usize;
    let is_served = if field.is_prime() {
        q <= LARGEST_FIELD
    } else {
        matches!(q, 16 | 32 | 64)
    };
    size_of::<C>() == 1 && is_served && out.len() >= 4 * q
}

/// Writes the colors from `first` on at a finite point, given the `colors` of the field's elements.
pub(super) fn fill<C: Color>(field: &Field, point: u32, colors: &[C], first: u32, out: &mut [C]) {
    // The compiler then leaves out the code for wider colors.
    if const { size_of::<C>() > 1 } {
        return;
    }
    let point = point as u8;
    vectorized(
        #[inline(always)]
        || match (field.is_prime(), field.order.get()) {
            (true, ..=16) => fill_prime::<C, 16>(point, colors, first, out),
            (true, ..=32) => fill_prime::<C, 32>(point, colors, first, out),
            (true, ..=64) => fill_prime::<C, 64>(point, colors, first, out),
            (true, _) => fill_prime::<C, 128>(point, colors, first, out),
            (false, 16) => fill_binary::<C, 16>(field, point, colors, first, out),
            (false, 32) => fill_binary::<C, 32>(field, point, colors, first, out),
            (false, _) => fill_binary::<C, 64>(field, point, colors, first, out),
        },
    );
}

/// Modulo a prime, the rows are windows on the colors written three times over.
#[inline(always)]
fn fill_prime<C: Color, const WIDTH: usize>(point: u8, colors: &[C], first: u32, out: &mut [C]) {
    let q = colors.len() as u8;
    let add = |a: u8, b: u8| a.wrapping_add(b).min(a.wrapping_add(b).wrapping_sub(q));
    let (mut multiples, mut multiple) = ([0; 256], 0);
    for slot in multiples.iter_mut().take(colors.len()) {
        (*slot, multiple) = (multiple, add(multiple, point));
    }
    let mut repeated = [C::narrow(0); 256 + LARGEST_FIELD];
    for turn in 0..3 {
        copy(colors, split(&mut repeated, turn * colors.len()).1);
    }
    let row = |a: u8, b: u8| repeated[usize::from(a.wrapping_add(b))..].first_chunk::<WIDTH>();
    copy_blocks(q, &multiples, add, row, first, out);
}

/// In a binary field of Q elements, a shift is an exclusive or of the index.
#[inline(always)]
fn fill_binary<C: Color, const Q: usize>(
    field: &Field,
    point: u8,
    colors: &[C],
    first: u32,
    out: &mut [C],
) {
    /// Makes the rows from BIT up to 2·BIT from those below.
    #[inline(always)]
    fn double<C: Color, const Q: usize, const BIT: usize>(rows: &mut [[C; Q]; Q]) {
        for row in BIT..Q.min(2 * BIT) {
            let source = rows[row - BIT];
            for (i, slot) in rows[row].iter_mut().enumerate() {
                *slot = source[(i ^ BIT) % Q];
            }
        }
    }
    let mut rows = [[C::narrow(0); Q]; Q];
    copy(colors, &mut rows[0]);
    double::<C, Q, 1>(&mut rows);
    double::<C, Q, 2>(&mut rows);
    double::<C, Q, 4>(&mut rows);
    double::<C, Q, 8>(&mut rows);
    double::<C, Q, 16>(&mut rows);
    double::<C, Q, 32>(&mut rows);

    let (mut multiples, mut multiple) = ([0; 256], u32::from(point));
    for bit in (0..Q.ilog2()).map(|place| 1 << place) {
        for low in 0..bit {
            multiples[(bit + low) % 256] = multiples[low % 256] ^ multiple as u8;
        }
        multiple = field.mul(multiple, 2);
    }
    let row = |a: u8, b: u8| rows.get(usize::from(a ^ b) % Q);
    copy_blocks(Q as u8, &multiples, |a, b| a ^ b, row, first, out);
}

/// `multiples` holds the point times each element of the field, and `row(a, b)` the colors shifted
/// by a + b. What a row has past its first q colors, the next block overwrites.
#[inline(always)]
fn copy_blocks<'a, C: Color + 'a, const WIDTH: usize>(
    q: u8,
    multiples: &[u8; 256],
    add: impl Fn(u8, u8) -> u8,
    row: impl Fn(u8, u8) -> Option<&'a [C; WIDTH]>,
    first: u32,
    out: &mut [C],
) {
    let times_point = |value: u8| multiples[usize::from(value)];
    // Fewer than 2^32 elements have at most 32 digits.
    let (mut digits, mut rest, mut length) = ([0u8; 33], first, 2);
    for (place, digit) in digits.iter_mut().enumerate() {
        let Some(higher) = rest.checked_div(q.into()).filter(|_| rest > 0) else {
            break;
        };
        (*digit, rest, length) = (
            (rest - higher * u32::from(q)) as u8,
            higher,
            length.max(place + 1),
        );
    }
    let (mut skipped, mut at) = (usize::from(digits[0]), 0);
    while at < out.len() {
        let higher = digits[2..length].iter().rev();
        let shift = times_point(higher.fold(0, |sum, &digit| times_point(add(sum, digit))));
        let steps = &multiples[usize::from(digits[1].min(q))..usize::from(q)];
        let reach = at + steps.len() * usize::from(q) + WIDTH - usize::from(q);
        if let Some(run) = out.get_mut(at..reach).filter(|_| skipped == 0) {
            for (place, &step) in steps.iter().enumerate() {
                if let (Some(block), Some(row)) = (
                    run[place * usize::from(q)..].first_chunk_mut(),
                    row(shift, step),
                ) {
                    *block = *row;
                }
            }
            at += steps.len() * usize::from(q);
        } else {
            // An end of the buffer cuts these blocks.
            for &step in steps {
                let (Some(row), Some(rest)) = (row(shift, step), out.get_mut(at..)) else {
                    return;
                };
                match rest.first_chunk_mut() {
                    Some(block) if skipped == 0 => *block = *row,
                    _ => copy(&row[skipped..], rest),
                }
                at += usize::from(q) - core::mem::take(&mut skipped);
            }
        }
        digits[1] = 0;
        for (place, digit) in digits.iter_mut().enumerate().skip(2) {
            (*digit, length) = (
                if *digit + 1 == q { 0 } else { *digit + 1 },
                length.max(place + 1),
            );
            if *digit > 0 {
                break;
            }
        }
    }
}
