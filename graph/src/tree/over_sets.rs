//! One coloring at a time.
//!
//! A row holds a vertex's color sets side by side, so rows add up as vectors. A block is as many
//! vertices of one color as a vector has lanes. Transposing their sums gives a vector for each
//! set, and since the block has one color, dropping or adding it only renumbers those vectors.

use bytemuck::must_cast_slice_mut;

use super::number::{Count, Number};
use super::passes::{Block, Lanewise, Plan, Scratch};
use super::rows::{Table, sum_strip};
use crate::simd::{Kernel, Line, Simd};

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
        let colors: &mut [u8] = must_cast_slice_mut(self.scratch.colors);
        for (&number, &color) in self.plan.links.numbers().iter().zip(self.coloring) {
            colors[number as usize] = color;
        }
        let mut lanes = SetLanes::<N> {
            colors,
            vertices: self.plan.links.vertices(),
            leaves: core::array::from_fn(|color| {
                [
                    N::ones(1 << color),
                    N::ones(1 << color >> (LANES / 2) >> (LANES / 2)),
                ]
            }),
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

/// Aligned for the sake of `leaves`.
#[repr(C, align(64))]
struct SetLanes<'a, N: Number> {
    /// The row that a leaf of each color would have.
    leaves: [[Line; 2]; 16],
    /// By the vertices' numbers.
    colors: &'a [u8],
    vertices: &'a [u32],
    total: N::Sum,
    times: u8,
    per_vertex: Option<&'a mut [Count]>,
}

/// The places in a value of each line of a row, for vertices of the block's color.
#[inline(always)]
fn places<'a, const LANES: usize>(
    indices: &'a [u32],
    block: &Block<LANES>,
    width: usize,
) -> &'a [[u32; LANES]] {
    &indices.as_chunks().0[block.group * width..][..width]
}

impl<S: Simd, N: Number, const LANES: usize> Lanewise<S, LANES, 1> for SetLanes<'_, N> {
    type Number = N;

    const NARROWS: bool = false;

    #[inline(always)]
    fn group(&self, row: u32) -> usize {
        self.colors[row as usize].into()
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
                    |u| &self.leaves[usize::from(self.colors[u as usize]) % 16][line..],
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
        for (sums, places) in sums.iter().zip(places(indices, block, sums.len())) {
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
        for (line, places) in places(indices, block, table.width).iter().enumerate() {
            N::transpose(
                simd,
                #[inline(always)]
                |lane| &table.lines[block.rows[lane] as usize * table.width + line],
                #[inline(always)]
                |set, line| value[places[set] as usize] = [line],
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
        Table { lines, width, .. }: Table<&mut [Line]>,
    ) {
        for (line, places) in places(indices, block, width).iter().enumerate() {
            N::transpose(
                simd,
                #[inline(always)]
                |set| &value[places[set] as usize][0],
                #[inline(always)]
                |lane, sets| lines[block.rows[lane] as usize * width + line] = sets,
            );
        }
    }

    #[inline(always)]
    fn finish(&mut self, _: S, block: &Block<LANES>, [totals]: &[[Line; 2]; 1]) {
        for (lane, &row) in block.rows.iter().enumerate().take(block.len) {
            match &mut self.per_vertex {
                Some(counts) => {
                    N::accumulate(
                        &mut counts[self.vertices[row as usize] as usize],
                        N::lane(totals, lane),
                        self.times,
                    );
                }
                None => self.total += N::lane(totals, lane),
            }
        }
    }
}
