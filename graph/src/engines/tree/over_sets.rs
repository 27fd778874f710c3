//! One coloring at a time.
//!
//! A row holds a vertex's color sets side by side, so rows add up as vectors. A block is as many
//! vertices of one color as a vector has lanes. Transposing their sums gives a vector for each
//! set, and since the block has one color, dropping or adding it only renumbers those vectors.

use bytemuck::must_cast_slice_mut;

use super::number::{Count, Number};
use super::passes::{Block, Lanewise, Plan, Scratch};
use super::rows::{Table, entry, pack, sum_strip};
use crate::math::simd::{Kernel, Line, Simd};

/// Adds `times` × the colorful embeddings to `counts`: to its only entry, or if `per_vertex`, to
/// that of the vertex where the root lies.
pub(super) struct OverSets<'a, 'b, N: Number, const LANES: usize> {
    pub(super) plan: Plan<'a>,
    pub(super) scratch: &'a mut Scratch<'b>,
    pub(super) coloring: &'a [u8],
    pub(super) times: u8,
    pub(super) per_vertex: bool,
    pub(super) counts: &'a mut [Count],
    pub(super) number: core::marker::PhantomData<N>,
}

impl<N: Number, const LANES: usize> Kernel for OverSets<'_, '_, N, LANES> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let coloring: &mut [u8] = must_cast_slice_mut(self.scratch.colors);
        for (&number, &color) in self.plan.links.numbers().iter().zip(self.coloring) {
            coloring[number as usize] = color;
        }
        let mut lanes = SetLanes::<N> {
            coloring,
            colors: self.plan.layout.colors,
            vertices: self.plan.links.vertices(),
            total: N::Sum::default(),
            times: self.times,
            per_vertex: self.per_vertex.then_some(&mut *self.counts),
        };
        self.plan
            .run::<S, _, LANES, 1>(simd, &mut lanes, &mut self.scratch.memory);
        let total = lanes.total;
        if !self.per_vertex {
            N::accumulate(&mut self.counts[0], total, self.times);
        }
    }
}

struct SetLanes<'a, N: Number> {
    /// The color of each vertex, by its number.
    coloring: &'a [u8],
    colors: usize,
    vertices: &'a [u32],
    total: N::Sum,
    times: u8,
    per_vertex: Option<&'a mut [Count]>,
}

/// The places in a value of the sets in each line of a row, for vertices of the block's color.
#[inline(always)]
fn places<'a, const LANES: usize>(
    indices: &'a [u32],
    block: &Block<LANES>,
    colors: usize,
) -> &'a [[u32; LANES]] {
    let lines = indices.as_chunks().0;
    let width = lines.len() / colors;
    &lines[block.group * width..][..width]
}

impl<S: Simd, N: Number, const LANES: usize> Lanewise<S, LANES, 1> for SetLanes<'_, N> {
    type Number = N;

    #[inline(always)]
    fn group(&self, row: u32) -> usize {
        self.coloring[row as usize].into()
    }

    #[inline(always)]
    fn count_colors(
        &self,
        simd: S,
        lists: &[&[u32]; LANES],
        run: usize,
        sums: &mut [[Line; LANES]],
    ) {
        for (line, sums) in sums.iter_mut().enumerate().take(2) {
            for (sum, list) in sums.iter_mut().zip(lists) {
                let [counts] = sum_strip::<S, N, 1, false>(
                    simd,
                    list,
                    run,
                    #[inline(always)]
                    |u| &N::LEAVES.0[usize::from(self.coloring[u as usize]) % 16][line..],
                );
                *sum = simd.to_line(counts);
            }
        }
    }

    #[inline(always)]
    fn drop_own(
        &self,
        simd: S,
        block: &Block<LANES>,
        _size: usize,
        indices: &[u32],
        sums: &[[Line; LANES]],
        value: &mut [[Line; 1]],
    ) {
        for (sums, places) in sums.iter().zip(places(indices, block, self.colors)) {
            N::transpose(
                simd,
                #[inline(always)]
                |lane| &sums[lane],
                #[inline(always)]
                |set, line| value[places[set] as usize] = [line],
            );
        }
    }

    #[inline(always)]
    fn recall(
        &self,
        simd: S,
        block: &Block<LANES>,
        indices: &[u32],
        table: Table<&[Line]>,
        value: &mut [[Line; 1]],
    ) {
        for (index, places) in places(indices, block, self.colors).iter().enumerate() {
            let narrow = N::IS_EXACT && table.narrow;
            let line = index >> u8::from(narrow);
            N::transpose(
                simd,
                #[inline(always)]
                |lane| &table.lines[block.rows[lane] as usize * table.width + line],
                #[inline(always)]
                |set, line| {
                    let half = index & usize::from(narrow);
                    value[places[set] as usize] =
                        [simd.to_line(entry(simd, &[line], narrow, half))];
                },
            );
        }
    }

    #[inline(always)]
    fn store(
        &self,
        simd: S,
        block: &Block<LANES>,
        _size: usize,
        indices: &[u32],
        value: &[[Line; 1]],
        table: Table<&mut [Line]>,
    ) {
        let places = places(indices, block, self.colors);
        let narrow = N::IS_EXACT && table.narrow;
        let mut packed = [[0; 16]; LANES];
        for (line, places) in places.chunks(1 + usize::from(narrow)).enumerate() {
            let mut sets = [&value[0][0]; LANES];
            if let ([low, high], true) = (places, narrow) {
                for (set, packed) in packed.iter_mut().enumerate() {
                    let ([low], [high]) = (&value[low[set] as usize], &value[high[set] as usize]);
                    *packed = simd.to_line(pack(simd, simd.load(low), simd.load(high)));
                    sets[set] = packed;
                }
            } else {
                for (set, &place) in sets.iter_mut().zip(&places[0]) {
                    *set = &value[place as usize][0];
                }
            }
            N::transpose(
                simd,
                #[inline(always)]
                |set| sets[set],
                #[inline(always)]
                |lane, sets| table.lines[block.rows[lane] as usize * table.width + line] = sets,
            );
        }
    }

    #[inline(always)]
    fn finish(&mut self, _: S, block: &Block<LANES>, [totals]: &[[Line; 2]; 1]) {
        for (lane, &row) in block.rows.iter().enumerate().take(block.len) {
            match &mut self.per_vertex {
                Some(counts) => {
                    let vertex = self.vertices[row as usize] as usize;
                    N::accumulate(&mut counts[vertex], N::lane(totals, lane), self.times);
                }
                None => self.total += N::lane(totals, lane),
            }
        }
    }
}
