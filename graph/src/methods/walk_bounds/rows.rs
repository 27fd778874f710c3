//! One step of all walks from a block of starts: each vertex adds up its neighbors' rows.

use core::ops::Range;

use bytemuck::{Pod, cast_slice};

use super::starts::LANES;
use crate::math::simd::{Kernel, Level, Simd, prefetch};
use crate::prepare::adjacency::{Adjacency, Ways};

/// In larger tables, each row is asked for this many links before it is added.
const CACHED_BYTES: usize = 4 << 20;
const LOOK_AHEAD: usize = 16;

/// A number of walks for each start of a block.
pub(super) type Row<T> = [T; LANES];

/// A count of walks. Integers wrap, which does no harm as long as the true result fits.
pub(super) trait Entry: Pod + Sync {
    fn plus(self, other: Self) -> Self;
    fn to_f64(self) -> f64;
}

pub(super) trait Integer: Entry {
    fn minus_times(self, other: Self, times: u32) -> Self;
}

macro_rules! integers {
    ($($type:ty),*) => {$(
        impl Entry for $type {
            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self.wrapping_add(other)
            }

            #[inline(always)]
            fn to_f64(self) -> f64 {
                self as f64
            }
        }

        impl Integer for $type {
            #[inline(always)]
            fn minus_times(self, other: Self, times: u32) -> Self {
                self.wrapping_sub(other.wrapping_mul(times.into()))
            }
        }
    )*};
}

integers!(u64, u128);

impl Entry for f64 {
    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self + other
    }

    #[inline(always)]
    fn to_f64(self) -> f64 {
        self
    }
}

/// What a vertex does with the sum of its neighbors' rows.
pub(super) trait Finish<T> {
    fn finish(&self, v: u32, sum: Row<T>, row: &mut Row<T>);
}

/// For each of `vertices`, sums the `input` rows of the neighbors that it has `ways` to, and lets
/// `finish` put that in its row of `output`.
pub(super) struct Step<'s, T, F> {
    pub(super) graph: &'s Adjacency<'s>,
    pub(super) ways: Ways,
    pub(super) vertices: Range<u32>,
    pub(super) input: &'s [Row<T>],
    pub(super) output: &'s mut [Row<T>],
    pub(super) finish: F,
}

impl<T: Entry, F: Finish<T>> Step<'_, T, F> {
    pub(super) fn take(self) {
        if !self.graph.stop.is_raised() {
            Level::detect().run(self);
        }
    }
}

impl<T: Entry, F: Finish<T>> Kernel for Step<'_, T, F> {
    type Output = ();

    /// The compiler turns the loops over lanes into the instruction set's vectors.
    #[inline(always)]
    fn run<S: Simd>(self, _: S) {
        let is_large = size_of_val(self.input) > CACHED_BYTES;
        for v in self.vertices {
            let (links, mut sum) = (self.graph.links(v), [T::zeroed(); LANES]);
            for (link, &u) in links.clone().zip(&self.graph.targets[links]) {
                if is_large && let Some(&later) = self.graph.targets.get(link + LOOK_AHEAD) {
                    prefetch(cast_slice::<T, [u8; 64]>(&self.input[later as usize]));
                }
                if self.graph.ways(link) & self.ways == self.ways {
                    let row = &self.input[u as usize];
                    for lane in 0..LANES {
                        sum[lane] = sum[lane].plus(row[lane]);
                    }
                }
            }
            self.finish.finish(v, sum, &mut self.output[v as usize]);
        }
    }
}
