//! Products of two values: subset convolutions, lane by lane.
//!
//! ```text
//! for each set S:
//!     product[S] = Σ left[A] × right[S − A] over the subsets A of S of left's size
//! ```

use super::number::Number;
use crate::math::simd::{Line, Simd};

/// The two entries that a split names.
#[inline(always)]
fn parts<T>([left, right]: [&[T]; 2], split: u32) -> (&T, &T) {
    (&left[split as usize & 0xffff], &right[split as usize >> 16])
}

/// [`Op::Product`](super::program::Op::Product). `splits` has equally many for each set.
#[inline(always)]
pub(super) fn multiply<S: Simd, N: Number, const ENTRY: usize>(
    simd: S,
    factors: [&[[Line; ENTRY]]; 2],
    splits: &[u32],
    product: &mut [[Line; ENTRY]],
) {
    let per_set = splits.len() / (product.len() - 1);
    for (entry, splits) in product.iter_mut().zip(splits.chunks_exact(per_set)) {
        let mut sums = [simd.splat(0); ENTRY];
        for &split in splits {
            let (left, right) = parts(factors, split);
            for line in 0..ENTRY {
                let term = N::mul(simd, simd.load(&left[line]), simd.load(&right[line]));
                sums[line] = N::add(simd, sums[line], term);
            }
        }
        for line in 0..ENTRY {
            entry[line] = simd.to_line(sums[line]);
        }
    }
}

/// [`Op::Total`](super::program::Op::Total), in 64-bit lanes.
#[inline(always)]
pub(super) fn total<S: Simd, N: Number, const ENTRY: usize>(
    simd: S,
    factors: [&[[Line; ENTRY]]; 2],
    splits: &[u32],
) -> [[Line; 2]; ENTRY] {
    let mut sums = [[simd.splat(0); 2]; ENTRY];
    for &split in splits {
        let (left, right) = parts(factors, split);
        for line in 0..ENTRY {
            N::add_product(
                simd,
                &mut sums[line],
                simd.load(&left[line]),
                simd.load(&right[line]),
            );
        }
    }
    let mut totals = [[[0; 16]; 2]; ENTRY];
    for line in 0..ENTRY {
        totals[line] = [simd.to_line(sums[line][0]), simd.to_line(sums[line][1])];
    }
    totals
}
