//! Runs a program: its passes over the vertices, a block of vertices at a time.
//!
//! All that depends on the meaning of the lanes is behind [`Lanewise`].

use core::ops::Range;

use super::layout::Layout;
use super::links::{Extent, Links};
use super::number::Number;
use super::precision::Degrees;
use super::products::{multiply, total};
use super::program::{Link, Op, Pass};
use super::rows::{Table, sum_rows};
use crate::math::simd::{Line, Simd};
use crate::model::workspace::Workspace;
use crate::{Error, Pattern};

const ZERO: Line = [0; 16];

/// Tables of up to 3 MiB stay near enough that prefetching costs more than it saves.
const CACHED_LINES: usize = 3 << 14;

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
    /// The colors of the vertices, by their numbers.
    pub(super) colors: &'a mut [Line],
    pub(super) memory: Memory<'a>,
}

/// What the steps read and write.
pub(super) struct Memory<'a> {
    values: &'a mut [Line],
    sums: &'a mut [Line],
    tables: &'a mut [Line],
}

impl<'a> Scratch<'a> {
    pub(super) fn carve(
        layout: &Layout,
        extent: &Extent<'_>,
        workspace: &mut Workspace<'a>,
    ) -> Result<Self, Error> {
        let [values, sums, colors, tables] =
            layout.lines(extent).map(|len| workspace.take_aligned(len));
        let memory = Memory {
            values: values?,
            sums: sums?,
            tables: tables?,
        };
        Ok(Self {
            colors: colors?,
            memory,
        })
    }
}

/// Vertices that go through the steps together.
#[derive(Clone, Copy)]
pub(super) struct Block<const BLOCK: usize> {
    /// Padded with the spare row.
    pub(super) rows: [u32; BLOCK],
    pub(super) len: usize,
    pub(super) group: usize,
}

/// How a block of `BLOCK` vertices moves between rows and values, whose entries take `ENTRY` lines.
/// `indices` are the step's own.
pub(super) trait Lanewise<S: Simd, const BLOCK: usize, const ENTRY: usize> {
    type Number: Number;

    /// Only vertices of one group, a number below 16, can share a block.
    fn group(&self, row: u32) -> usize;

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
        table: Table<&[Line]>,
        value: &mut [[Line; ENTRY]],
    );

    /// Writes each vertex's row. The spare entry of `value` is 0.
    fn store(
        &self,
        simd: S,
        block: &Block<BLOCK>,
        size: usize,
        indices: &[u32],
        value: &[[Line; ENTRY]],
        table: Table<&mut [Line]>,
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
        memory: &mut Memory<'_>,
    ) where
        L: Lanewise<S, BLOCK, ENTRY>,
    {
        let program = &self.layout.program;
        let spare = self.links.spare();
        for (table, pass) in (0..).zip(&program.passes) {
            let stores = usize::from(table) < program.tables();
            let empty = |group| Block {
                rows: [spare; BLOCK],
                len: 0,
                group,
            };
            let mut blocks: [_; Pattern::MAX_VERTICES] = core::array::from_fn(empty);
            let mut rows = 0..spare;
            loop {
                let mut full = None;
                for row in rows.by_ref() {
                    if pass
                        .label
                        .is_some_and(|label| !self.links.has_label(row, label))
                    {
                        if stores {
                            self.table_mut(memory.tables, table).row(row).fill(ZERO);
                        }
                        continue;
                    }
                    let block = &mut blocks[lanes.group(row) % Pattern::MAX_VERTICES];
                    block.rows[block.len % BLOCK] = row;
                    block.len += 1;
                    if block.len == BLOCK {
                        full = Some(block.group);
                        break;
                    }
                }
                let group = full.or_else(|| blocks.iter().position(|b| b.len > 0));
                let Some(group) = group.filter(|_| !self.links.is_interrupted()) else {
                    break;
                };
                self.run_block(simd, lanes, memory, pass, &blocks[group]);
                blocks[group] = empty(group);
            }
            if program.is_summed_whole(table) {
                self.sum_table::<S, L::Number, BLOCK>(simd, memory, table);
            }
        }
    }

    #[inline(always)]
    fn run_block<S: Simd, L, const BLOCK: usize, const ENTRY: usize>(
        self,
        simd: S,
        lanes: &mut L,
        memory: &mut Memory<'_>,
        pass: &Pass,
        block: &Block<BLOCK>,
    ) where
        L: Lanewise<S, BLOCK, ENTRY>,
    {
        let layout = self.layout;
        let values = memory.values.as_chunks_mut::<ENTRY>().0;
        let sums = memory.sums.as_chunks_mut::<BLOCK>().0;
        let uncached = memory.tables.len() > CACHED_LINES;
        if uncached && let Op::Store { table, .. } = layout.program.steps[pass.steps.end - 1].op {
            self.table(memory.tables, table).prefetch(&[&block.rows]);
        }
        for index in pass.steps.clone() {
            let step = layout.program.steps[index];
            let size = usize::from(step.size);
            let indices = &self.indices[layout.indices(index)];
            let place = layout.value(index);
            let (earlier, value) = values[..place.end].split_at_mut(place.start);
            match step.op {
                Op::One => {
                    let one = L::Number::ONE;
                    value[0] = [core::array::from_fn(|word| one[word % one.len()]); ENTRY];
                }
                Op::Colors { link } | Op::Sum { link, .. } => {
                    let (run, width) = (self.degrees.run(link), layout.width(size));
                    if let Op::Sum { table, .. } = step.op {
                        let lists = self.links.lists(link, false, &block.rows);
                        let table = self.table(memory.tables, table);
                        if uncached {
                            table.prefetch(&lists);
                        }
                        if const { L::Number::IS_EXACT } && table.narrow {
                            sum_rows::<S, L::Number, BLOCK, true>(simd, table, &lists, run, sums);
                        } else {
                            sum_rows::<S, L::Number, BLOCK, false>(simd, table, &lists, run, sums);
                        }
                    } else {
                        let lists = self.links.lists(link, true, &block.rows);
                        lanes.count_colors(simd, &lists, run, &mut sums[..width]);
                    }
                    lanes.drop_own(simd, block, size, indices, &sums[..width], value);
                }
                Op::Recall { table } => {
                    let table = self.table(memory.tables, table);
                    lanes.recall(simd, block, indices, table, value);
                }
                Op::Product { left, right } => {
                    let factors = self.factors(earlier, left, right);
                    multiply::<S, L::Number, ENTRY>(simd, factors, indices, value);
                }
                Op::Store { value, table } => {
                    let value = &mut earlier[layout.value(value.into())];
                    value[value.len() - 1] = [ZERO; ENTRY];
                    let table = self.table_mut(memory.tables, table);
                    lanes.store(simd, block, size, indices, value, table);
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
    fn sum_table<S: Simd, N: Number, const BLOCK: usize>(
        self,
        simd: S,
        memory: &mut Memory<'_>,
        table: u8,
    ) {
        // A block with one list in it reuses the code that sums the rows of neighbors.
        let mut lists: [&[u32]; BLOCK] = [&[]; BLOCK];
        lists[0] = self.links.numbers();
        let (sums, run) = (
            memory.sums.as_chunks_mut().0,
            self.degrees.run(Link::Anywhere),
        );
        // A narrow table can be summed as if it were not, since its sum is narrow too.
        sum_rows::<S, N, BLOCK, false>(simd, self.table(memory.tables, table), &lists, run, sums);
        let spare = self.table_mut(memory.tables, table).row(self.links.spare());
        for (line, sums) in spare.iter_mut().zip(sums) {
            *line = sums[0];
        }
    }

    #[inline(always)]
    fn factors<T>(self, values: &[T], left: u8, right: u8) -> [&[T]; 2] {
        let [left, right] = [
            self.layout.value(left.into()),
            self.layout.value(right.into()),
        ];
        [&values[left], &values[right]]
    }

    #[inline(always)]
    fn table(self, tables: &[Line], table: u8) -> Table<&[Line]> {
        self.place(table).map(|lines| &tables[lines])
    }

    #[inline(always)]
    fn table_mut(self, tables: &mut [Line], table: u8) -> Table<&mut [Line]> {
        self.place(table).map(|lines| &mut tables[lines])
    }

    #[inline(always)]
    fn place(self, table: u8) -> Table<Range<usize>> {
        let share = &self.layout.tables[usize::from(table)];
        let rows = self.links.spare() as usize + 1;
        Table {
            lines: share.start * rows..share.end * rows,
            width: share.len(),
            narrow: self.layout.is_narrow(table),
        }
    }
}
