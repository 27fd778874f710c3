//! The root of a forest's program. This choice is frozen.
//!
//! The root decides the order in which floats are added, and so the last bits of rounded results.
//! A stored count resumes on those, so the root follows from the graph and the forest alone, by
//! weights that are never fitted again.

use super::cost::weigh;
use super::layout::{Lanes, Layout};
use super::links::Extent;
use super::precision::{Degrees, Format};
use super::program::Program;
use crate::math::cost::Tree;
use crate::{Graph, Pattern};

const WEIGHTS: Tree = Tree {
    run: 200.0,
    vertex: 1.0,
    neighbor_color: 0.8,
    neighbor_row: 0.5,
    step: [50.0, 12.0],
    product_term: [0.7, 2.0],
    total_term: [1.5, 3.5],
    entry: [1.5, 0.9],
    line: [(0.4, 0.5), (0.7, 1.2), (1.0, 2.0), (2.0, 4.0), (3.0, 6.0)],
};

pub(super) fn program(
    graph: Graph<'_>,
    forest: &Pattern,
    colors: usize,
    degrees: &Degrees,
) -> Program {
    let weight = |&root: &usize| {
        let program = Program::for_total(forest, root);
        let layout = Layout::new(program, colors, degrees, Format::F32, Lanes::Sets);
        weigh(&layout, &Extent::whole(graph), &WEIGHTS) as u64
    };
    let root = (0..forest.vertex_count()).min_by_key(weight);
    Program::for_total(forest, root.unwrap_or(0))
}
