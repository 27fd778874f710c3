//! Runs a program: its passes over the vertices, a block of vertices at a time.
//!
//! All that depends on the meaning of the lanes is behind [`Lanewise`].

use core::ops::Range;

use super::layout::Layout;
use super::links::Links;
use super::number::Number;
use super::precision::Degrees;
use super::program::{Link, Op, Pass};
use super::rows::{Rows, sum_rows};
use crate::Pattern;
use crate::simd::{Line, Simd};

const ZERO: Line = [0; 16];

/// What a run reads.
#[derive(Clone, Copy)]
pub(super) struct Plan<'a> {
    pub(super) layout: &'a Layout,
    pub(super) links: &'a Links<'a>,
    pub(super) degrees: &'a Degrees,
    pub(super) indices: &'a [u32],
}

/// What a run writes, as [`Layout::lines`] sizes it.
pub(super) struct Scratch<'a> {
    pub(super) values: &'a mut [Line],
    pub(super) sums: &'a mut [Line],
    pub(super) tables: &'a mut [Line],
}

/// Vertices that go through the steps together.
#[derive(Clone, Copy)]
pub(super) struct Block<const BLOCK: usize> {
    /// Padded with the spare vertex.
    pub(super) vertices: [u32; BLOCK],
    pub(super) len: usize,
    pub(super) group: usize,
}

/// How a block of `BLOCK` vertices moves between rows and values, whose entries take `ENTRY` lines.
/// `indices` are the step's own.
pub(super) trait Lanewise<S: Simd, const BLOCK: usize, const ENTRY: usize> {
    type Number: Number;

    /// Only vertices of one group, a number below 16, can share a block.
    fn group(&self, vertex: u32) -> usize;

    /// Counts the colors in each list, as rows for the sets of one color.
    fn count_colors(
        &self,
        simd: S,
        lists: &[&[u32]; BLOCK],
        run: usize,
        sums: &mut [[Line; BLOCK]],
    );

    /// Makes a value of the sums for sets of `size` that lack the vertex's own color.
    fn drop_own(
        &self,
        simd: S,
        block: &Block<BLOCK>,
        size: usize,
        indices: &[u32],
        sums: &[[Line; BLOCK]],
        value: &mut [[Line; ENTRY]],
    );

    /// Undoes `store`.
    fn recall(
        &self,
        simd: S,
        block: &Block<BLOCK>,
        indices: &[u32],
        rows: Rows<'_>,
        value: &mut [[Line; ENTRY]],
    );

    /// Writes each vertex's row of `width` lines. The spare entry of `value` is 0.
    fn store(
        &self,
        simd: S,
        block: &Block<BLOCK>,
        indices: &[u32],
        value: &[[Line; ENTRY]],
        table: &mut [Line],
        width: usize,
    );

    /// Takes the embeddings rooted in the block, as [`Number::add_product`] sums them.
    fn finish(&mut self, simd: S, block: &Block<BLOCK>, totals: &[[Line; 2]; ENTRY]);
}

impl Plan<'_> {
    #[inline(always)]
    pub(super) fn run<S: Simd, L, const BLOCK: usize, const ENTRY: usize>(
        self,
        simd: S,
        lanes: &mut L,
        scratch: &mut Scratch<'_>,
    ) where
        L: Lanewise<S, BLOCK, ENTRY>,
    {
        let program = &self.layout.program;
        let spare = self.links.spare();
        for (table, pass) in (0..).zip(&program.passes) {
            let stores = usize::from(table) < program.tables();
            let empty = |group| Block {
                vertices: [spare; BLOCK],
                len: 0,
                group,
            };
            let mut blocks: [_; Pattern::MAX_VERTICES] = core::array::from_fn(empty);
            let mut order = self.links.order.iter();
            loop {
                let mut full = None;
                for &vertex in order.by_ref() {
                    if pass
                        .label
                        .is_some_and(|label| !self.links.has_label(vertex, label))
                    {
                        if stores {
                            scratch.tables[self.row(table, vertex)].fill(ZERO);
                        }
                        continue;
                    }
                    let block = &mut blocks[lanes.group(vertex) % Pattern::MAX_VERTICES];
                    block.vertices[block.len % BLOCK] = vertex;
                    block.len += 1;
                    if block.len == BLOCK {
                        full = Some(block.group);
                        break;
                    }
                }
                let Some(group) = full.or_else(|| blocks.iter().position(|b| b.len > 0)) else {
                    break;
                };
                self.run_block(simd, lanes, scratch, pass, &blocks[group]);
                blocks[group] = empty(group);
            }
            let anywhere = Op::Sum {
                link: Link::Anywhere,
                table,
            };
            if program.steps.iter().any(|step| step.op == anywhere) {
                self.sum_table::<S, L::Number>(simd, scratch, table);
            }
        }
    }

    #[inline(always)]
    fn run_block<S: Simd, L, const BLOCK: usize, const ENTRY: usize>(
        self,
        simd: S,
        lanes: &mut L,
        scratch: &mut Scratch<'_>,
        pass: &Pass,
        block: &Block<BLOCK>,
    ) where
        L: Lanewise<S, BLOCK, ENTRY>,
    {
        let layout = self.layout;
        let values = scratch.values.as_chunks_mut::<ENTRY>().0;
        let sums = scratch.sums.as_chunks_mut::<BLOCK>().0;
        for index in pass.steps.clone() {
            let step = layout.program.steps[index];
            let size = usize::from(step.size);
            let indices = &self.indices[layout.indices(index)];
            let place = layout.value(index);
            let (earlier, value) = values[..place.end].split_at_mut(place.start);
            match step.op {
                Op::One => value[0] = [L::Number::ones(u16::MAX); ENTRY],
                Op::Colors { link } | Op::Sum { link, .. } => {
                    let lists = self.links.lists(link, &block.vertices);
                    let (run, sums) = (self.degrees.run(link), &mut sums[..layout.width(size)]);
                    if let Op::Sum { table, .. } = step.op {
                        let rows = self.rows(scratch.tables, table);
                        sum_rows::<S, L::Number, BLOCK>(simd, rows, &lists, run, sums);
                    } else {
                        lanes.count_colors(simd, &lists, run, sums);
                    }
                    lanes.drop_own(simd, block, size, indices, sums, value);
                }
                Op::Recall { table } => {
                    let rows = self.rows(scratch.tables, table);
                    lanes.recall(simd, block, indices, rows, value);
                }
                Op::Product { left, right } => {
                    let factors = self.factors(earlier, left, right);
                    multiply::<S, L::Number, ENTRY>(simd, factors, indices, value);
                }
                Op::Store { value, table } => {
                    let value = &mut earlier[layout.value(value.into())];
                    value[value.len() - 1] = [ZERO; ENTRY];
                    let (lines, width) = self.table(table);
                    lanes.store(
                        simd,
                        block,
                        indices,
                        value,
                        &mut scratch.tables[lines],
                        width,
                    );
                }
                Op::Total { left, right } => {
                    let factors = self.factors(earlier, left, right);
                    let totals = total::<S, L::Number, ENTRY>(simd, factors, indices);
                    lanes.finish(simd, block, &totals);
                }
            }
        }
    }

    /// Puts the sum of all rows in the spare one, for [`Link::Anywhere`].
    #[inline(always)]
    fn sum_table<S: Simd, N: Number>(self, simd: S, scratch: &mut Scratch<'_>, table: u8) {
        let rows = self.rows(scratch.tables, table);
        let sums = &mut scratch.sums[..rows.width];
        let (all, run) = ([&*self.links.order], self.degrees.run(Link::Anywhere));
        sum_rows::<S, N, 1>(simd, rows, &all, run, sums.as_chunks_mut().0);
        scratch.tables[self.row(table, self.links.spare())].copy_from_slice(sums);
    }

    #[inline(always)]
    fn factors<T>(self, values: &[T], left: u8, right: u8) -> [&[T]; 2] {
        let [left, right] = [
            self.layout.value(left.into()),
            self.layout.value(right.into()),
        ];
        [&values[left], &values[right]]
    }

    /// The lines of a table, and the width of its rows.
    #[inline(always)]
    fn table(self, table: u8) -> (Range<usize>, usize) {
        let share = &self.layout.tables[usize::from(table)];
        let rows = self.links.spare() as usize + 1;
        (share.start * rows..share.end * rows, share.len())
    }

    #[inline(always)]
    fn rows(self, tables: &[Line], table: u8) -> Rows<'_> {
        let (lines, width) = self.table(table);
        let lines = &tables[lines];
        Rows { lines, width }
    }

    #[inline(always)]
    fn row(self, table: u8, vertex: u32) -> Range<usize> {
        let (lines, width) = self.table(table);
        let start = lines.start + vertex as usize * width;
        start..start + width
    }
}

/// The two entries that a split names.
#[inline(always)]
fn parts<T>([left, right]: [&[T]; 2], split: u32) -> (&T, &T) {
    (&left[split as usize & 0xffff], &right[split as usize >> 16])
}

#[inline(always)]
fn multiply<S: Simd, N: Number, const ENTRY: usize>(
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

#[inline(always)]
fn total<S: Simd, N: Number, const ENTRY: usize>(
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
    let mut totals = [[ZERO; 2]; ENTRY];
    for line in 0..ENTRY {
        totals[line] = [simd.to_line(sums[line][0]), simd.to_line(sums[line][1])];
    }
    totals
}
