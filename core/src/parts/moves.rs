//! Moving runs of colors within a buffer, with no way to panic.

use crate::Color;
use crate::arithmetic::field::Field;

/// `out[i] = source[j]`, where j is i with `shift` added in the field to its digit at `place`, a
/// power of the field's order. In a prime field, that is the top digit of `source`. `out` may be
/// cut short.
pub(super) fn copy_shifted<C: Color>(
    field: &Field,
    shift: u32,
    place: usize,
    source: &[C],
    out: &mut [C],
) {
    let (q, distance) = (field.order.get() as usize, shift as usize * place);
    if field.characteristic().get() == 2 {
        return copy_xor(distance, source, out);
    }
    if field.is_prime() {
        let (wrapped, straight) = source.split_at_checked(distance).unwrap_or_default();
        let (front, back) = split(out, straight.len());
        copy(straight, front);
        return copy(wrapped, back);
    }
    // Sums are slow here, so each serves every run with that digit.
    for digit in 0..q {
        let (mut to, mut from) = (
            digit * place,
            field.add(digit as u32, shift) as usize * place,
        );
        while let (Some(run), Some(colors)) = (out.get_mut(to..), source.get(from..)) {
            copy(colors, split(run, place).0);
            (to, from) = (to.saturating_add(q * place), from.saturating_add(q * place));
        }
    }
}

/// Copies as many colors as the shorter side has.
pub(super) fn copy<C: Copy>(source: &[C], out: &mut [C]) {
    if cfg!(target_os = "none") {
        // Built for size, `copy_from_slice` keeps its panic.
        for (slot, &color) in out.iter_mut().zip(source) {
            *slot = color;
        }
    } else {
        let length = source.len().min(out.len());
        out[..length].copy_from_slice(&source[..length]);
    }
}

/// `out[i] = source[i ^ shift]`, in steps that compile to vector moves and shuffles.
fn copy_xor<C: Color>(shift: usize, source: &[C], out: &mut [C]) {
    const WIDTH: usize = 16;
    fn flip<C: Color, const BIT: usize>(shift: usize, chunks: &mut [[C; WIDTH]]) {
        if shift & BIT != 0 {
            for chunk in chunks {
                *chunk = core::array::from_fn(|i| chunk[i ^ BIT]);
            }
        }
    }
    let (chunks, tail) = out.as_chunks_mut::<WIDTH>();
    for (i, chunk) in chunks.iter_mut().enumerate() {
        let Some(&colors) = source.as_chunks().0.get(i ^ (shift / WIDTH)) else {
            return;
        };
        *chunk = colors;
    }
    flip::<C, 8>(shift, chunks);
    flip::<C, 4>(shift, chunks);
    flip::<C, 2>(shift, chunks);
    flip::<C, 1>(shift, chunks);
    for (i, slot) in (chunks.len() * WIDTH..).zip(tail) {
        *slot = *source.get(i ^ shift).unwrap_or(slot);
    }
}

/// Splits at `at`, or at the end if that comes first.
pub(super) fn split<C>(run: &mut [C], at: usize) -> (&mut [C], &mut [C]) {
    run.split_at_mut_checked(at.min(run.len()))
        .unwrap_or_default()
}

/// Moves the colors `by` places toward the start, and returns how many were moved.
pub(super) fn shift_left<C: Copy>(out: &mut [C], by: usize) -> usize {
    if by >= out.len() {
        return 0;
    }
    if cfg!(target_os = "none") {
        // Built for size, `copy_within` keeps its panic.
        let mut place = 0;
        while let Some(&color) = out.get(place + by)
            && let Some(slot) = out.get_mut(place)
        {
            *slot = color;
            place += 1;
        }
    } else {
        out.copy_within(by.., 0);
    }
    out.len() - by
}
