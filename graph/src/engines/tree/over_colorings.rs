//! Sixteen colorings at a time, one in each 32-bit lane.
//!
//! A row has a line for each color set. A vertex has another color in every lane, so dropping or
//! adding its color is a choice among a few lines, lane by lane.

use bytemuck::must_cast;

use super::indices::KEY_STEP;
use super::layout::COLORINGS_BLOCK as BLOCK;
use super::number::{Count, Number};
use super::passes::{Block, Lanewise, Plan, Scratch};
use super::rows::{Table, entry, pack};
use crate::math::simd::{Kernel, Line, Simd};

/// Adds the colorful embeddings under up to sixteen colorings to `counts`.
pub(super) struct OverColorings<'a, 'b> {
    pub(super) plan: Plan<'a>,
    pub(super) scratch: &'a mut Scratch<'b>,
    pub(super) colorings: &'a [u8],
    pub(super) counts: &'a mut [Count],
}

impl Kernel for OverColorings<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let numbers = self.plan.links.numbers();
        write_keys(simd, self.colorings, numbers, self.scratch.colors);
        let mut lanes = ColoringLanes {
            keys: self.scratch.colors,
            colors: self.plan.layout.colors,
            halves: [[[0; 8]; 2]; 2],
        };
        self.plan.run(simd, &mut lanes, &mut self.scratch.memory);
        let times = self.plan.layout.program.multiplicity();
        for (lane, count) in self.counts.iter_mut().enumerate() {
            let [low, high] = lanes.halves.map(|sums| u32::lane(&must_cast(sums), lane));
            u32::accumulate(count, low + (high << 32), times);
        }
    }
}

/// Transposes colorings of a byte per vertex into a line per vertex, 64 vertices at a time.
#[inline(always)]
fn write_keys<S: Simd>(simd: S, colorings: &[u8], numbers: &[u32], keys: &mut [Line]) {
    let vertices = numbers.len();
    for (start, numbers) in (0..).step_by(64).zip(numbers.chunks(64)) {
        let mut tile = [[0; 16]; 16];
        for (line, coloring) in tile.iter_mut().zip(colorings.chunks_exact(vertices)) {
            let bytes = coloring[start..].first_chunk().copied().unwrap_or_else(|| {
                let mut padded = [0u8; 64];
                padded[..numbers.len()].copy_from_slice(&coloring[start..]);
                padded
            });
            *line = must_cast::<_, Line>(bytes).map(u32::from_le);
        }
        let mut columns = [[0; 16]; 16];
        simd.transpose_32(
            #[inline(always)]
            |lane| &tile[lane],
            #[inline(always)]
            |column, line| columns[column] = line,
        );
        for (numbers, four) in numbers.chunks(4).zip(&columns) {
            // Colors are below 16, so each stays in its byte.
            let mut four = simd.shift_left(simd.load(four), simd.splat(KEY_STEP.ilog2()));
            for &number in numbers {
                keys[number as usize] = simd.to_line(simd.and(four, simd.splat(0xff)));
                four = simd.shift_right(four, simd.splat(8));
            }
        }
    }
}

struct ColoringLanes<'a> {
    /// The colors of each vertex, by its number, times [`KEY_STEP`].
    keys: &'a [Line],
    colors: usize,
    /// The sums of the low and of the high halves of the vertices' totals, which cannot overflow.
    halves: [[[u64; 8]; 2]; 2],
}

impl ColoringLanes<'_> {
    #[inline(always)]
    fn own_keys<S: Simd>(&self, simd: S, block: &Block<BLOCK>) -> [S::Vector; BLOCK] {
        let mut keys = [simd.splat(0); BLOCK];
        for (key, &row) in keys.iter_mut().zip(&block.rows) {
            *key = simd.load(&self.keys[row as usize]);
        }
        keys
    }
}

/// In each lane, the source that is paired with the vertex's own color, or else 0.
#[inline(always)]
fn choose_own<S: Simd>(
    simd: S,
    own: &[S::Vector; BLOCK],
    choices: &[[u32; 2]],
    source: impl Fn(usize, usize) -> S::Vector,
) -> [S::Vector; BLOCK] {
    let mut chosen = [simd.splat(0); BLOCK];
    for &[key, index] in choices {
        for b in 0..BLOCK {
            chosen[b] = simd.select_equal(own[b], key, source(index as usize, b), chosen[b]);
        }
    }
    chosen
}

#[inline(always)]
fn to_lines<S: Simd>(simd: S, vectors: [S::Vector; BLOCK]) -> [Line; BLOCK] {
    let mut lines = [[0; 16]; BLOCK];
    for b in 0..BLOCK {
        lines[b] = simd.to_line(vectors[b]);
    }
    lines
}

impl<S: Simd> Lanewise<S, BLOCK, BLOCK> for ColoringLanes<'_> {
    type Number = u32;

    #[inline(always)]
    fn group(&self, _: u32) -> usize {
        0
    }

    /// A lane counts eight colors at once, in nibbles, for as many neighbors as a nibble holds.
    #[inline(always)]
    fn count_colors(&self, simd: S, lists: &[&[u32]; BLOCK], _: usize, sums: &mut [[Line; BLOCK]]) {
        let (one, nibble) = (simd.splat(1), simd.splat(0xf));
        for (first, sums) in (0u32..).step_by(32).zip(sums.chunks_mut(8)) {
            let back = simd.splat(first.wrapping_neg());
            for (b, list) in lists.iter().enumerate() {
                let mut counts = [simd.splat(0); 8];
                for run in list.chunks(0xf) {
                    let mut packed = simd.splat(0);
                    for &u in run {
                        let place = simd.add_u32(simd.load(&self.keys[u as usize]), back);
                        packed = simd.add_u32(packed, simd.shift_left(one, place));
                    }
                    for count in &mut counts {
                        *count = simd.add_u32(*count, simd.and(packed, nibble));
                        packed = simd.shift_right(packed, simd.splat(KEY_STEP));
                    }
                }
                for (color, &count) in counts.iter().enumerate() {
                    if let Some(sum) = sums.get_mut(color) {
                        sum[b] = simd.to_line(count);
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn drop_own(
        &self,
        simd: S,
        block: &Block<BLOCK>,
        size: usize,
        indices: &[u32],
        sums: &[[Line; BLOCK]],
        value: &mut [[Line; BLOCK]],
    ) {
        let own = self.own_keys(simd, block);
        for (entry, choices) in value
            .iter_mut()
            .zip(indices.as_chunks().0.chunks_exact(size + 1))
        {
            let mut chosen = [simd.splat(0); BLOCK];
            let [_, default] = choices[0];
            for (chosen, line) in chosen.iter_mut().zip(&sums[default as usize]) {
                *chosen = simd.load(line);
            }
            for &[key, index] in &choices[1..] {
                for (b, line) in sums[index as usize].iter().enumerate() {
                    chosen[b] = simd.select_above(own[b], key, simd.load(line), chosen[b]);
                }
            }
            *entry = to_lines(simd, chosen);
        }
    }

    #[inline(always)]
    fn recall(
        &self,
        simd: S,
        block: &Block<BLOCK>,
        indices: &[u32],
        table: Table<&[Line]>,
        value: &mut [[Line; BLOCK]],
    ) {
        let own = self.own_keys(simd, block);
        let mut rows = [table.lines; BLOCK];
        for (lines, &row) in rows.iter_mut().zip(&block.rows) {
            *lines = &lines[row as usize * table.width..][..table.width];
        }
        for (lines, choices) in value
            .iter_mut()
            .zip(indices.as_chunks().0.chunks_exact(self.colors))
        {
            let chosen = choose_own(
                simd,
                &own,
                choices,
                #[inline(always)]
                |set, b| entry(simd, rows[b], table.narrow, set),
            );
            *lines = to_lines(simd, chosen);
        }
    }

    #[inline(always)]
    fn store(
        &self,
        simd: S,
        block: &Block<BLOCK>,
        size: usize,
        indices: &[u32],
        value: &[[Line; BLOCK]],
        Table {
            lines,
            width,
            narrow,
        }: Table<&mut [Line]>,
    ) {
        let own = self.own_keys(simd, block);
        let mut sets = indices.as_chunks().0.chunks_exact(size + 1);
        for line in 0..width {
            let mut entries = choose_own(
                simd,
                &own,
                sets.next().unwrap_or_default(),
                #[inline(always)]
                |set, b| simd.load(&value[set][b]),
            );
            if narrow {
                let high = choose_own(
                    simd,
                    &own,
                    sets.next().unwrap_or_default(),
                    #[inline(always)]
                    |set, b| simd.load(&value[set][b]),
                );
                for b in 0..BLOCK {
                    entries[b] = pack(simd, entries[b], high[b]);
                }
            }
            for b in 0..BLOCK {
                lines[block.rows[b] as usize * width + line] = simd.to_line(entries[b]);
            }
        }
    }

    #[inline(always)]
    fn finish(&mut self, _: S, block: &Block<BLOCK>, totals: &[[Line; 2]; BLOCK]) {
        let [low, high] = &mut self.halves;
        let (low, high) = (low.as_flattened_mut(), high.as_flattened_mut());
        for &totals in totals.iter().take(block.len) {
            let totals: [u64; 16] = must_cast(totals);
            for lane in 0..16 {
                low[lane] = low[lane].wrapping_add(totals[lane] & 0xffff_ffff);
                high[lane] = high[lane].wrapping_add(totals[lane] >> 32);
            }
        }
    }
}
