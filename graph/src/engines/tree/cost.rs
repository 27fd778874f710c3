//! What a coloring costs, in nanoseconds.

use super::layout::{COLORINGS_BLOCK, Lanes, Layout};
use super::links::Extent;
use super::program::{Link, Op};
use crate::math::cost::{TREE, Tree};

const LINES_PER_MEBIBYTE: f64 = 16_384.0;

pub(super) fn nanoseconds(layout: &Layout, extent: &Extent<'_>) -> f64 {
    weigh(layout, extent, &TREE)
}

pub(super) fn weigh(layout: &Layout, extent: &Extent<'_>, cost: &Tree) -> f64 {
    let (rows, lanes) = (extent.rows as f64, layout.format.lanes() as f64);
    let (blocks, column) = match layout.lanes {
        Lanes::Sets => (rows / lanes + layout.colors as f64 / 2.0, 0),
        Lanes::Colorings => (rows / COLORINGS_BLOCK as f64 + 0.5, 1),
    };
    let [.., table_lines] = layout.lines(extent);
    let mebibytes = table_lines as f64 / LINES_PER_MEBIBYTE;
    let (per_read, per_write) =
        cost.line[[1.0, 4.0, 10.0, 24.0].partition_point(|&size| size <= mebibytes)];
    let (read, written) = traffic(layout, extent);
    let setup = cost.run + cost.vertex * extent.graph.vertex_count() as f64;
    let mut time = setup + read * per_read + written * per_write;
    for (index, step) in layout.program.steps.iter().enumerate() {
        let all_arcs = extent.graph.targets.len();
        time += match step.op {
            Op::Colors { link } => cost.neighbor_color * links(link, all_arcs, extent),
            Op::Sum { link, .. } => cost.neighbor_row * links(link, extent.arcs, extent),
            _ => 0.0,
        };
        let per_index = match (step.op, layout.lanes) {
            (Op::Product { .. }, _) => cost.product_term[column],
            (Op::Total { .. }, _) => cost.total_term[column],
            // A block has one color, so it uses only that color's share of the indices.
            (_, Lanes::Sets) => cost.entry[column] / layout.colors as f64,
            (_, Lanes::Colorings) => cost.entry[column],
        };
        time += blocks * (cost.step[column] + per_index * layout.indices(index).len() as f64);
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
