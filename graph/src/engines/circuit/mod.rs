//! Color coding for any pattern of treewidth at most 3, over a tree decomposition.
//!
//! The [`decomposition`] depends on the pattern alone, the [`stages`] of its circuit also on the graph, and only
//! the [`tables`] on the coloring. For treewidth t, a coloring takes O(3^ℓ) steps for each of at
//! most n^(t+1) placements of each bag; in a sparse graph there are far fewer.

mod decomposition;
mod entry;
mod stages;
mod tables;
#[cfg(test)]
mod tests;
#[cfg(feature = "planner")]
mod witness;

use alloc::{vec, vec::Vec};

pub(crate) use stages::{Circuit, Demand};
pub(crate) use tables::Tables;
#[cfg(feature = "planner")]
pub(crate) use witness::Tracer;

use crate::math::semiring::{Lightest, Semiring};
use crate::prepare::shrunk::with_subgraph;
use crate::{Error, Extreme, Graph, Pattern};

/// Counts the colorful embeddings of one coloring after another, with any number of colors from
/// k to 16. It is only read once built; each thread brings its own [`Scratch`].
pub(crate) struct Circuits {
    /// A circuit, and the number of pattern vertices that its root stands for.
    circuits: Vec<(Circuit, u32)>,
    /// The graph's number for each vertex that the circuits name.
    names: Vec<u32>,
    sign: i64,
}

#[derive(Default)]
pub(crate) struct Scratch {
    coloring: Vec<u8>,
    tables: Tables,
}

impl Circuits {
    /// Building takes time in step with the memory that it fills, and stops at `memory` bytes.
    pub(crate) fn new(
        graph: Graph<'_>,
        pattern: &Pattern,
        extreme: Option<Extreme>,
        per_vertex: bool,
        mut memory: usize,
    ) -> Result<Self, Error> {
        let roots = match per_vertex {
            true => (pattern.orbits().map(|(root, size)| (Some(root), size))).collect(),
            false => vec![(None, 0)],
        };
        let limit = memory;
        with_subgraph(graph, pattern, extreme, |subgraph| {
            let mut circuits = Vec::new();
            for (root, size) in roots {
                let circuit =
                    Circuit::new(subgraph, pattern, root, memory).map_err(|error| match error {
                        Error::TablesTooLarge { .. } => Error::TablesTooLarge { limit },
                        other => other,
                    })?;
                memory = memory.saturating_sub(circuit.bytes());
                circuits.push((circuit, size));
            }
            Ok(Self {
                circuits,
                names: subgraph.names().to_vec(),
                sign: extreme.map_or(0, Extreme::sign),
            })
        })?
    }

    /// The memory that all threads share.
    pub(crate) fn bytes(&self) -> usize {
        self.circuits
            .iter()
            .map(|(circuit, _)| circuit.bytes())
            .sum()
    }

    /// The time of one coloring, and the memory of one thread's scratch.
    pub(crate) fn demand(&self, colors: usize) -> Demand {
        let demands = self
            .circuits
            .iter()
            .map(|(circuit, _)| circuit.demand(colors));
        demands.fold(Demand::default(), |sum, demand| Demand {
            nanoseconds: sum.nanoseconds.saturating_add(demand.nanoseconds),
            bytes: sum.bytes.saturating_add(demand.bytes),
        })
    }

    /// The extreme weight of a colorful embedding, or 0, and the number that have it. The coloring
    /// gives each of the graph's vertices a color below `colors`.
    pub(crate) fn count(
        &self,
        coloring: &[u8],
        colors: usize,
        scratch: &mut Scratch,
    ) -> Result<(i64, u128), Error> {
        self.load(coloring, scratch);
        (scratch.tables).fill(&self.circuits[0].0, &scratch.coloring, colors);
        self.total(&scratch.tables)
    }

    /// Like `count`, if built for `per_vertex`. Also calls `visit` with numbers that add up, for
    /// each vertex, to the counted embeddings through it.
    pub(crate) fn count_per_vertex(
        &self,
        coloring: &[u8],
        colors: usize,
        scratch: &mut Scratch,
        visit: &mut dyn FnMut(u32, u128),
    ) -> Result<(i64, u128), Error> {
        self.load(coloring, scratch);
        let Scratch { coloring, tables } = scratch;
        let mut total = (0, 0);
        for (circuit, orbit) in &self.circuits {
            tables.fill(circuit, coloring, colors);
            total = self.total(tables)?;
            // No embedding passes through a vertex twice, so these stay within the total.
            tables.totals_by_root(circuit, coloring, |v, entry| {
                if self.sign * entry.ways.weight == total.0 {
                    visit(
                        self.names[v as usize],
                        entry.ways.count * u128::from(*orbit),
                    );
                }
            });
        }
        Ok(total)
    }

    fn load(&self, coloring: &[u8], scratch: &mut Scratch) {
        scratch.coloring.clear();
        (scratch.coloring).extend(self.names.iter().map(|&name| coloring[name as usize]));
    }

    fn total(&self, tables: &Tables) -> Result<(i64, u128), Error> {
        let totals = tables.totals().iter().map(|entry| entry.ways);
        let (weight, count) = totals.fold(Lightest::ZERO, Lightest::plus).checked()?;
        Ok((self.sign * weight, count))
    }
}
