//! What a coloring costs, in nanoseconds.
//!
//! The constants are fitted to an AMD EPYC with AVX-512. They are fixed, so that choices based on
//! them are the same everywhere.

use super::layout::{COLORINGS_BLOCK, Lanes, Layout};
use super::links::Extent;
use super::program::{Link, Op};

const LINES_PER_MEBIBYTE: f64 = 16_384.0;

pub(super) fn nanoseconds(layout: &Layout, extent: &Extent<'_>) -> f64 {
    let (rows, lanes) = (extent.rows as f64, layout.format.lanes() as f64);
    let (blocks, per_step) = match layout.lanes {
        Lanes::Colorings => (rows / COLORINGS_BLOCK as f64 + 0.5, 12.0),
        Lanes::Sets => (rows / lanes + layout.colors as f64 / 2.0, 50.0),
    };
    let [.., table_lines] = layout.lines(extent);
    let (per_read, per_write) = line_nanoseconds(table_lines);
    let (read, written) = traffic(layout, extent);
    let mut time =
        200.0 + extent.graph.vertex_count() as f64 + read * per_read + written * per_write;
    for (index, step) in layout.program.steps.iter().enumerate() {
        time += match step.op {
            Op::Colors { link } => 0.8 * links(link, extent.graph.targets.len(), extent),
            Op::Sum { link, .. } => 0.5 * links(link, extent.arcs, extent),
            _ => 0.0,
        };
        let per_index = match (step.op, layout.lanes) {
            (Op::Product { .. }, Lanes::Sets) => 0.7,
            (Op::Total { .. }, Lanes::Sets) => 1.5,
            (Op::Product { .. }, Lanes::Colorings) => 2.0,
            (Op::Total { .. }, Lanes::Colorings) => 3.5,
            (_, Lanes::Sets) => 1.5 / layout.colors as f64,
            (_, Lanes::Colorings) => 0.9,
        };
        time += blocks * (per_step + per_index * layout.indices(index).len() as f64);
    }
    time / layout.lanes.colorings() as f64
}

/// The lines of tables that one run reads, and those that it writes.
pub(super) fn traffic(layout: &Layout, extent: &Extent<'_>) -> (f64, f64) {
    let width = |table: u8| layout.tables[usize::from(table)].len() as f64;
    let (mut read, mut written) = (0.0, 0.0);
    for step in &layout.program.steps {
        match step.op {
            Op::Sum { link, table } => read += links(link, extent.arcs, extent) * width(table),
            Op::Recall { table } => read += extent.rows as f64 * width(table),
            Op::Store { table, .. } => written += extent.rows as f64 * width(table),
            _ => {}
        }
    }
    (read, written)
}

/// The length of all the lists for `link`, if `arcs` are in play.
fn links(link: Link, arcs: usize, extent: &Extent<'_>) -> f64 {
    match link {
        Link::Out | Link::In => arcs as f64,
        Link::Upward => arcs as f64 / 2.0,
        Link::Anywhere => 2.0 * extent.rows as f64,
    }
}

/// The times to read and to write a line, by the level of memory that all `lines` fit in.
fn line_nanoseconds(lines: usize) -> (f64, f64) {
    match lines as f64 / LINES_PER_MEBIBYTE {
        ..1.0 => (0.4, 0.5),
        ..4.0 => (0.7, 1.2),
        ..10.0 => (1.0, 2.0),
        ..24.0 => (2.0, 4.0),
        _ => (3.0, 6.0),
    }
}
