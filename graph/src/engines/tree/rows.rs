//! The main kernel: sums of table rows, a sparse matrix times a dense one.
//!
//! ```text
//! for each vertex b of the block:
//!     for each line i of a row:
//!         sums[i][b] = Σ table[u][i] over u in lists[b]
//! ```

use super::number::Number;
use crate::math::simd::{Line, Simd, prefetch};

/// A table: a row of `width` lines for each vertex, and a spare one.
#[derive(Clone, Copy)]
pub(super) struct Table<L> {
    pub(super) lines: L,
    pub(super) width: usize,
    /// Whether a line holds two entries, in the low and the high half of each lane.
    pub(super) narrow: bool,
}

impl<L> Table<L> {
    #[inline(always)]
    pub(super) fn map<M>(self, find: impl FnOnce(L) -> M) -> Table<M> {
        Table {
            lines: find(self.lines),
            width: self.width,
            narrow: self.narrow,
        }
    }
}

impl Table<&[Line]> {
    /// Starts to load the beginnings of the first few rows of each list. A short sum is over before
    /// the CPU gets far enough ahead by itself; a long one needs no help.
    #[inline(never)]
    pub(super) fn prefetch(self, lists: &[&[u32]]) {
        for list in lists {
            for &row in list.iter().take(16) {
                prefetch(&self.lines[row as usize * self.width..][..self.width.min(24)]);
            }
        }
    }
}

impl<'a> Table<&'a mut [Line]> {
    #[inline(always)]
    pub(super) fn row(self, row: u32) -> &'a mut [Line] {
        &mut self.lines[row as usize * self.width..][..self.width]
    }
}

/// The line of a narrow table that holds these two entries.
#[inline(always)]
pub(super) fn pack<S: Simd>(simd: S, low: S::Vector, high: S::Vector) -> S::Vector {
    simd.add_u32(low, simd.shift_left(high, simd.splat(16)))
}

/// The entry at `index` among `lines`.
#[inline(always)]
pub(super) fn entry<S: Simd>(simd: S, lines: &[Line], narrow: bool, index: usize) -> S::Vector {
    match (narrow, index % 2) {
        (false, _) => simd.load(&lines[index]),
        (true, 0) => simd.and(simd.load(&lines[index / 2]), simd.splat(0xffff)),
        (true, _) => simd.shift_right(simd.load(&lines[index / 2]), simd.splat(16)),
    }
}

/// Sums the rows of each list, in strips of as many entries as the registers hold. Floats are
/// summed in runs of `run` rows.
#[inline(always)]
pub(super) fn sum_rows<S: Simd, N: Number, const BLOCK: usize, const NARROW: bool>(
    simd: S,
    table: Table<&[Line]>,
    lists: &[&[u32]; BLOCK],
    run: usize,
    sums: &mut [[Line; BLOCK]],
) {
    let per_line = 1 + usize::from(NARROW);
    let mut first = 0;
    while first < table.width {
        let lines = &table.lines[first..];
        let sums = &mut sums[first * per_line..table.width * per_line];
        macro_rules! widest_strip {
            ($($entries:literal)*) => {$(
                if const { $entries <= S::ACCUMULATORS && !(NARROW && $entries % 2 == 1) }
                    && let Some(sums) = sums.first_chunk_mut::<$entries>()
                {
                    for (b, list) in lists.iter().enumerate() {
                        let strip = sum_strip::<S, N, $entries, NARROW>(
                            simd,
                            list,
                            run,
                            #[inline(always)]
                            |row| &lines[row as usize * table.width..][..$entries / per_line],
                        );
                        for (sum, &entry) in sums.iter_mut().zip(&strip) {
                            sum[b] = simd.to_line(entry);
                        }
                    }
                    first += $entries / per_line;
                    continue;
                }
            )*};
        }
        widest_strip!(16 14 10 8 6 5 4 3 2 1);
    }
}

/// The sum of `ENTRIES` entries from each row of `list`.
#[inline(always)]
pub(super) fn sum_strip<'a, S: Simd, N: Number, const ENTRIES: usize, const NARROW: bool>(
    simd: S,
    list: &[u32],
    run: usize,
    strip: impl Fn(u32) -> &'a [Line],
) -> [S::Vector; ENTRIES] {
    if N::IS_EXACT || list.len() <= run {
        return sum_run::<S, N, ENTRIES, NARROW>(simd, list, &strip);
    }
    let mut sums = [simd.splat(0); ENTRIES];
    for run in list.chunks(run) {
        let part = sum_run::<S, N, ENTRIES, NARROW>(simd, run, &strip);
        for line in 0..ENTRIES {
            sums[line] = N::add(simd, sums[line], part[line]);
        }
    }
    sums
}

#[inline(always)]
fn sum_run<'a, S: Simd, N: Number, const ENTRIES: usize, const NARROW: bool>(
    simd: S,
    run: &[u32],
    strip: &impl Fn(u32) -> &'a [Line],
) -> [S::Vector; ENTRIES] {
    let mut sums = [simd.splat(0); ENTRIES];
    for &row in run {
        let strip = strip(row);
        for (index, sum) in sums.iter_mut().enumerate() {
            *sum = N::add(simd, *sum, entry(simd, strip, NARROW, index));
        }
    }
    sums
}
