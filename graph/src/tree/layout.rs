//! Where a program's tables and values lie in the workspace, and what running it costs.

use core::cmp::Reverse;
use core::ops::Range;

use super::precision::Format;
use super::program::{Link, MAX_STEPS, MAX_TABLES, Op, Program, Step};
use super::sets::binomial;
use crate::Graph;

/// What the lanes of a vector stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lanes {
    /// Sixteen colorings at once: the least work, in sixteen times the memory. Integers only.
    Colorings,
    /// One coloring: color sets in the tables, and vertices of one color in between.
    Sets,
}

/// The vertices that [`Lanes::Colorings`] takes through each step together.
pub(super) const COLORINGS_BLOCK: usize = 4;

/// A program with a place for everything.
#[derive(Clone, Debug)]
pub(super) struct Layout {
    pub(super) program: Program,
    pub(super) colors: usize,
    pub(super) format: Format,
    pub(super) lanes: Lanes,
    /// Each table's share of the lines that the tables take per vertex.
    pub(super) tables: [Range<usize>; MAX_TABLES],
    /// Where each step's value starts.
    values: [u32; MAX_STEPS],
    /// Where each step's indices start, and the last end.
    indices: [u32; MAX_STEPS + 1],
}

impl Layout {
    pub(super) fn new(program: Program, colors: usize, format: Format, lanes: Lanes) -> Self {
        let mut layout = Self {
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
        let width = |layout: &Self, table| layout.width(layout.program.table_size(table));
        let overlap = |a: &Range<usize>, b: &Range<usize>| a.start < b.end && b.start < a.end;
        order.sort_unstable_by_key(|&table| (Reverse(width(self, table)), table));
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

    /// The lines in a row for the sets of `size` out of all the colors.
    #[inline]
    pub(super) fn width(&self, size: usize) -> usize {
        match self.lanes {
            Lanes::Colorings => binomial(self.colors, size),
            Lanes::Sets => binomial(self.colors, size).div_ceil(self.format.lanes()),
        }
    }

    /// The sets in a step's value.
    #[inline]
    fn sets(&self, step: Step) -> usize {
        binomial(self.colors - 1, step.size.into())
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
            (Op::Product { left, .. } | Op::Total { left, .. }, _) => {
                sets * binomial(size, self.program.size(left))
            }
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
    pub(super) fn lines(&self, vertices: usize) -> [usize; 4] {
        let steps = 0..self.program.steps.len();
        let values = steps.map(|step| self.value(step).end).max().unwrap_or(0);
        let tables = &self.tables[..self.program.tables()];
        let widest = tables
            .iter()
            .map(Range::len)
            .fold(self.width(1), usize::max);
        let per_vertex = tables.iter().map(|table| table.end).max().unwrap_or(0);
        let rows = vertices.saturating_add(1);
        let (per_value, per_sum, colors) = match self.lanes {
            Lanes::Colorings => (COLORINGS_BLOCK, COLORINGS_BLOCK, rows),
            Lanes::Sets => (1, 16, 0),
        };
        let tables = rows.saturating_mul(per_vertex);
        [values * per_value, widest * per_sum, colors, tables]
    }

    /// Roughly the nanoseconds that one coloring takes. The constants are fitted to the machine of
    /// `docs/speed.md`, and fixed, so that choices based on them are the same everywhere.
    pub(super) fn nanoseconds(&self, graph: &Graph<'_>) -> f64 {
        let (vertices, arcs) = (graph.vertex_count() as f64, graph.targets.len() as f64);
        let lanes = self.format.lanes() as f64;
        let (blocks, colorings) = match self.lanes {
            Lanes::Colorings => (vertices / COLORINGS_BLOCK as f64 + 0.5, lanes),
            Lanes::Sets => (vertices / lanes + self.colors as f64 / 2.0, 1.0),
        };
        let mut time = 200.0;
        for (index, step) in self.program.steps.iter().enumerate() {
            let size = usize::from(step.size);
            let rows = |link| match link {
                Link::Out | Link::In => arcs,
                Link::Lower => arcs / 2.0,
                Link::Anywhere => 2.0 * vertices,
            };
            let traffic = |rows: f64, size| {
                let width = self.width(size) as f64;
                rows * (0.3 + width * line_nanoseconds(vertices * width))
            };
            time += match step.op {
                Op::Colors { link } => 0.5 * rows(link),
                Op::Sum { link, .. } => traffic(rows(link), size),
                Op::Recall { .. } | Op::Store { .. } => traffic(vertices, size + 1),
                Op::One | Op::Product { .. } | Op::Total { .. } => 0.0,
            };
            let per_index = match (step.op, self.lanes) {
                (Op::Product { .. }, Lanes::Sets) => 0.5,
                (Op::Total { .. }, Lanes::Sets) => 1.0,
                (Op::Product { .. }, Lanes::Colorings) => 1.5,
                (Op::Total { .. }, Lanes::Colorings) => 2.5,
                (_, Lanes::Sets) => 0.8 / self.colors as f64,
                (_, Lanes::Colorings) => 0.6,
            };
            let overhead = if self.lanes == Lanes::Sets { 25.0 } else { 8.0 };
            time += blocks * (overhead + per_index * self.indices(index).len() as f64);
        }
        time / colorings
    }
}

/// The time to read or write a line, by the level of memory that a table of `lines` fits in.
fn line_nanoseconds(lines: f64) -> f64 {
    const MEBIBYTE: f64 = 16_384.0;
    match lines / MEBIBYTE {
        ..1.0 => 0.35,
        ..12.0 => 0.6,
        ..64.0 => 1.2,
        _ => 2.0,
    }
}
