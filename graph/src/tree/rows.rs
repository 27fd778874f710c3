//! The main kernel: sums of table rows, a sparse matrix times a dense one.
//!
//! ```text
//! for each vertex b of the block:
//!     for each line i of a row:
//!         sums[i][b] = Σ table[u][i] over u in lists[b]
//! ```

use super::number::Number;
use crate::simd::{Line, Simd};

/// A table: a row of `width` lines for each vertex, and a spare one.
#[derive(Clone, Copy)]
pub(super) struct Rows<'a> {
    pub(super) lines: &'a [Line],
    pub(super) width: usize,
}

impl<'a> Rows<'a> {
    #[inline(always)]
    pub(super) fn row(self, vertex: u32) -> &'a [Line] {
        &self.lines[vertex as usize * self.width..][..self.width]
    }
}

/// Sums the rows of each list, as many lines at a time as the registers hold. Floats are summed
/// in runs of `run` rows.
#[inline(always)]
pub(super) fn sum_rows<S: Simd, N: Number, const BLOCK: usize>(
    simd: S,
    rows: Rows<'_>,
    lists: &[&[u32]],
    run: usize,
    sums: &mut [[Line; BLOCK]],
) {
    let mut first = 0;
    while first < rows.width {
        let (lines, sums) = (&rows.lines[first..], &mut sums[first..rows.width]);
        macro_rules! widest_strip {
            ($($lines:literal)*) => {
                $(if S::ACCUMULATORS >= $lines && let Some(sums) = sums.first_chunk_mut::<$lines>() {
                    for (b, &list) in lists.iter().enumerate().take(BLOCK) {
                        let strip = sum_strip::<S, N, $lines>(simd, list, run, #[inline(always)] |u| {
                            &lines[u as usize * rows.width..][..$lines]
                        });
                        for (sum, &line) in sums.iter_mut().zip(&strip) {
                            sum[b] = simd.to_line(line);
                        }
                    }
                    first += $lines;
                    continue;
                })*
            };
        }
        widest_strip!(16 14 10 8 6 5 4 3 2 1);
    }
}

/// The sum of `LINES` lines from each vertex of `list`.
#[inline(always)]
pub(super) fn sum_strip<'a, S: Simd, N: Number, const LINES: usize>(
    simd: S,
    list: &[u32],
    run: usize,
    strip: impl Fn(u32) -> &'a [Line],
) -> [S::Vector; LINES] {
    if N::IS_EXACT || list.len() <= run {
        return sum_run::<S, N, LINES>(simd, list, &strip);
    }
    let mut sums = [simd.splat(0); LINES];
    for run in list.chunks(run) {
        let part = sum_run::<S, N, LINES>(simd, run, &strip);
        for line in 0..LINES {
            sums[line] = N::add(simd, sums[line], part[line]);
        }
    }
    sums
}

#[inline(always)]
fn sum_run<'a, S: Simd, N: Number, const LINES: usize>(
    simd: S,
    run: &[u32],
    strip: &impl Fn(u32) -> &'a [Line],
) -> [S::Vector; LINES] {
    let mut sums = [simd.splat(0); LINES];
    for &vertex in run {
        let strip = strip(vertex);
        for line in 0..LINES {
            sums[line] = N::add(simd, sums[line], simd.load(&strip[line]));
        }
    }
    sums
}
