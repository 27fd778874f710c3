//! Where a program's tables and values lie in the workspace.

use core::cmp::Reverse;
use core::ops::Range;

use super::links::Extent;
use super::precision::{Degrees, Format, narrow_tables};
use super::program::{MAX_STEPS, MAX_TABLES, Op, Program, Step};
use crate::math::color_sets::binomial;
use crate::math::simd::Line;
use crate::math::small_sort::sort_few;

/// What the lanes of a vector stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lanes {
    /// Sixteen colorings at once: the least work, in sixteen times the memory. Integers only.
    Colorings,
    /// One coloring: color sets in the tables, and vertices of one color in between.
    Sets,
}

impl Lanes {
    /// The colorings that one run counts.
    pub(super) fn colorings(self) -> usize {
        match self {
            Self::Colorings => Format::U32.lanes(),
            Self::Sets => 1,
        }
    }
}

/// The vertices that [`Lanes::Colorings`] takes through each step together.
pub(super) const COLORINGS_BLOCK: usize = 4;

/// A program, with the place of each of its tables, values and indices.
#[derive(Clone, Debug)]
pub(super) struct Layout {
    pub(super) program: Program,
    pub(super) colors: usize,
    pub(super) format: Format,
    pub(super) lanes: Lanes,
    /// The number of sets of each size: of all the colors, and of all but one.
    set_counts: [[u16; 17]; 2],
    /// Each table's share of the lines that the tables take per vertex.
    pub(super) tables: [Range<usize>; MAX_TABLES],
    /// The tables that hold two 16-bit entries in each lane, as a set.
    narrow: u16,
    /// Where each step's value starts.
    values: [u32; MAX_STEPS],
    /// Where each step's indices start, and the last end.
    indices: [u32; MAX_STEPS + 1],
}

impl Layout {
    pub(super) fn new(
        program: Program,
        colors: usize,
        degrees: &Degrees,
        format: Format,
        lanes: Lanes,
    ) -> Self {
        let mut layout = Self {
            set_counts: [colors, colors - 1]
                .map(|colors| core::array::from_fn(|size| binomial(colors, size) as u16)),
            narrow: match format {
                Format::U32 => narrow_tables(&program, degrees),
                Format::F32 | Format::F64 => 0,
            },
            program,
            colors,
            format,
            lanes,
            tables: Default::default(),
            values: [0; MAX_STEPS],
            indices: [0; MAX_STEPS + 1],
        };
        for pass in &layout.program.passes {
            let mut free = 0;
            for index in pass.steps.clone() {
                let step = layout.program.steps[index];
                layout.values[index] = free;
                free += layout.sets(step) as u32 + 1;
                layout.indices[index + 1] = layout.indices[index] + layout.index_count(step) as u32;
            }
        }
        layout.place_tables();
        layout
    }

    /// Gives each table, widest first, the lowest place that is free throughout its life.
    fn place_tables(&mut self) {
        let mut order: [u8; MAX_TABLES] = core::array::from_fn(|table| table as u8);
        let order = &mut order[..self.program.tables()];
        let width = |layout: &Self, table| {
            let lines = layout.width(layout.program.table_size(table));
            if layout.is_narrow(table) {
                lines.div_ceil(2)
            } else {
                lines
            }
        };
        let overlap = |a: &Range<usize>, b: &Range<usize>| a.start < b.end && b.start < a.end;
        sort_few(order, |&table| (Reverse(width(self, table)), table));
        for &table in &*order {
            let (life, width) = (self.program.lifetime(table), width(self, table));
            let mut place = 0..width;
            while let Some(&other) = order.iter().find(|&&other| {
                overlap(&place, &self.tables[usize::from(other)])
                    && overlap(&life, &self.program.lifetime(other))
            }) {
                let start = self.tables[usize::from(other)].end;
                place = start..start + width;
            }
            self.tables[usize::from(table)] = place;
        }
    }

    #[inline]
    pub(super) fn is_narrow(&self, table: u8) -> bool {
        self.narrow >> table & 1 == 1
    }

    /// The lines in a row of full-width entries for the sets of `size` out of all the colors.
    #[inline]
    pub(super) fn width(&self, size: usize) -> usize {
        match self.lanes {
            Lanes::Colorings => self.set_counts[0][size].into(),
            Lanes::Sets => usize::from(self.set_counts[0][size]).div_ceil(self.format.lanes()),
        }
    }

    /// The sets in a step's value.
    #[inline]
    fn sets(&self, step: Step) -> usize {
        self.set_counts[1][usize::from(step.size)].into()
    }

    /// The place of a step's value: an entry for each set, and a spare one.
    #[inline]
    pub(super) fn value(&self, step: usize) -> Range<usize> {
        let start = self.values[step] as usize;
        start..start + self.sets(self.program.steps[step]) + 1
    }

    #[inline]
    pub(super) fn indices(&self, step: usize) -> Range<usize> {
        self.indices[step] as usize..self.indices[step + 1] as usize
    }

    /// The length of what [`write_indices`](super::indices::write_indices) makes for a step.
    fn index_count(&self, step: Step) -> usize {
        let (size, sets) = (usize::from(step.size), self.sets(step));
        let places = |size| self.colors * self.width(size) * self.format.lanes();
        match (step.op, self.lanes) {
            (Op::One, _) => 0,
            (Op::Product { .. } | Op::Total { .. }, _) => sets * self.program.splits(step),
            (Op::Colors { .. } | Op::Sum { .. }, Lanes::Sets) => places(size),
            (Op::Recall { .. } | Op::Store { .. }, Lanes::Sets) => places(size + 1),
            (Op::Colors { .. } | Op::Sum { .. }, Lanes::Colorings) => 2 * sets * (size + 1),
            (Op::Recall { .. } | Op::Store { .. }, Lanes::Colorings) => 2 * sets * self.colors,
        }
    }

    pub(super) fn all_indices(&self) -> usize {
        self.indices[self.program.steps.len()] as usize
    }

    /// The lines of the values, of a block's sums, of the colors, and of the tables.
    pub(super) fn lines(&self, extent: &Extent<'_>) -> [usize; 4] {
        let steps = 0..self.program.steps.len();
        let values = steps.map(|step| self.value(step).end).max().unwrap_or(0);
        let sizes = (0..self.program.tables() as u8).map(|table| self.program.table_size(table));
        let widest = sizes.fold(self.width(1), |widest, size| widest.max(self.width(size)));
        let per_row = self.tables.iter().map(|table| table.end).max().unwrap_or(0);
        let numbers = extent.graph.vertex_count() + 1;
        let (per_value, per_sum, colors) = match self.lanes {
            Lanes::Colorings => (COLORINGS_BLOCK, COLORINGS_BLOCK, numbers),
            Lanes::Sets => (1, 16, numbers.div_ceil(size_of::<Line>())),
        };
        let tables = (extent.rows + 1).saturating_mul(per_row);
        [
            values * per_value,
            widest.next_multiple_of(2) * per_sum,
            colors,
            tables,
        ]
    }
}
