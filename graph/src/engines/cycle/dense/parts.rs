//! The steps of the dense count. All are inlined, to be compiled for each instruction set.

use core::mem;

use super::LANES;
use crate::math::simd::{Line, Simd};

/// Rows are padded to this many vectors, which are added up in registers.
pub(super) const BLOCK: usize = 4;
pub(super) const UNREACHED: u32 = u32::MAX;

/// A color of a set, and the rank of the set without it.
pub(super) type Link = [u32; 2];

/// The vertices that a number of steps reaches, and their rows.
pub(super) struct Front<'w> {
    pub(super) vertices: &'w mut [u32],
    pub(super) len: usize,
    /// Each vertex's place among them.
    pub(super) places: &'w mut [u32],
    pub(super) table: &'w mut [Line],
}

/// The embeddings of each lane. Recent ones are added in 64-bit vectors, and flushed before overflow.
pub(super) struct Totals<S: Simd> {
    pub(super) wide: [u128; LANES],
    /// The even lanes and the odd ones, in 64 bits.
    pub(super) recent: [S::Vector; 2],
    pub(super) room: u64,
}

impl Front<'_> {
    #[inline(always)]
    pub(super) fn add(&mut self, vertex: u32) {
        let place = &mut self.places[vertex as usize];
        let is_new = *place == UNREACHED;
        *place = (*place).min(self.len as u32);
        // The root is never reached, so there is always a spare place.
        self.vertices[self.len] = vertex;
        self.len += usize::from(is_new);
    }

    #[inline(always)]
    pub(super) fn clear(&mut self) {
        for &vertex in &self.vertices[..mem::take(&mut self.len)] {
            self.places[vertex as usize] = UNREACHED;
        }
    }

    /// Lists where the rows of the reached vertices among `neighbors` start.
    #[inline(always)]
    pub(super) fn find<'s>(
        &self,
        neighbors: &[u32],
        width: usize,
        sources: &'s mut [usize],
    ) -> &'s [usize] {
        let mut len = 0;
        for &u in neighbors {
            let place = self.places[u as usize];
            sources[len] = (place as usize).wrapping_mul(width);
            len += usize::from(place != UNREACHED);
        }
        &sources[..len]
    }

    #[inline(always)]
    pub(super) fn add_up<S: Simd>(&self, simd: S, sources: &[usize], sum: &mut [Line]) {
        for (index, block) in sum.as_chunks_mut::<BLOCK>().0.iter_mut().enumerate() {
            let mut vectors = [simd.splat(0); BLOCK];
            for &start in sources {
                let lines = &self.table[start + index * BLOCK..][..BLOCK];
                for (vector, line) in vectors.iter_mut().zip(lines) {
                    *vector = simd.add_u32(*vector, simd.load(line));
                }
            }
            for (line, vector) in block.iter_mut().zip(vectors) {
                *line = simd.to_line(vector);
            }
        }
    }
}

/// The entry for one set in a vertex's row: in each lane, its neighbors' sum for the set without
/// the vertex's own color.
#[inline(always)]
pub(super) fn with_own_color<S: Simd>(
    simd: S,
    colors: S::Vector,
    links: &[Link],
    sum: &[Line],
) -> S::Vector {
    let mut entry = simd.splat(0);
    for &[color, rest] in links {
        entry = simd.select_equal(colors, color, simd.load(&sum[rest as usize]), entry);
    }
    entry
}

impl<S: Simd> Totals<S> {
    #[inline(always)]
    pub(super) fn add_product(&mut self, simd: S, left: S::Vector, right: &Line) {
        let [even, odd] = simd.widening_mul_u32(left, simd.load(right));
        self.recent = [
            simd.add_u64(self.recent[0], even),
            simd.add_u64(self.recent[1], odd),
        ];
    }

    #[inline(always)]
    pub(super) fn flush(&mut self, simd: S, room: u64) {
        for parity in 0..2 {
            let recent = mem::replace(&mut self.recent[parity], simd.splat(0));
            let recent: [u64; LANES / 2] = bytemuck::must_cast(simd.to_line(recent));
            for (pair, recent) in recent.into_iter().enumerate() {
                self.wide[2 * pair + parity] += u128::from(recent);
            }
        }
        self.room = room;
    }
}

/// The colors, rotated so that the root's is the last.
pub(super) struct Renamed<'r> {
    pub(super) colors: &'r [Line],
    pub(super) turn: Line,
    pub(super) k: u32,
}

impl Renamed<'_> {
    #[inline(always)]
    pub(super) fn of<S: Simd>(&self, simd: S, vertex: u32) -> S::Vector {
        let turned = simd.add_u32(
            simd.load(&self.colors[vertex as usize]),
            simd.load(&self.turn),
        );
        let wrapped = simd.add_u32(turned, simd.splat(self.k.wrapping_neg()));
        simd.select_above(turned, self.k - 1, wrapped, turned)
    }
}
