//! The part of a graph that can hold a copy, as a graph of its own.

use alloc::{vec, vec::Vec};

use super::shrink::Shrinker;
use super::subgraph::{Subgraph, all_roles};
use crate::model::workspace::{Workspace, total_words};
use crate::{Error, Extreme, Graph, OwnedGraph, Pattern};

/// A subgraph with every wanted copy of a pattern, numbered by ascending degree.
pub(crate) struct Shrunk {
    /// It has weights only if an extreme was asked for.
    pub(crate) graph: OwnedGraph,
    /// The whole graph's number for each vertex.
    pub(crate) names: Vec<u32>,
}

impl Shrunk {
    /// Keeps all copies.
    pub(crate) fn new(graph: Graph<'_>, pattern: &Pattern) -> Result<Self, Error> {
        with_subgraph(graph, pattern, None, |subgraph| {
            Self::of(graph, subgraph, None)
        })
    }

    /// Copies what is left of `graph`.
    pub(crate) fn of(graph: Graph<'_>, subgraph: &Subgraph<'_>, extreme: Option<Extreme>) -> Self {
        let kept = subgraph.as_graph();
        let names = subgraph.names().to_vec();
        let kept_labels = |all: &[u32]| names.iter().map(|&name| all[name as usize]).collect();
        let kept_masks = |all: &[u16]| {
            let arc = |(u, v): (u32, u32)| graph.arc(names[u as usize], names[v as usize]);
            kept.all_arcs()
                .filter_map(arc)
                .map(|arc| all[arc])
                .collect()
        };
        let graph = OwnedGraph {
            offsets: kept.offsets.to_vec(),
            targets: kept.targets.to_vec(),
            direction: graph.direction,
            weights: extreme.zip(kept.weights).map(|(extreme, signed)| {
                signed
                    .iter()
                    .map(|weight| extreme.sign() * weight)
                    .collect()
            }),
            labels: graph.labels.map(kept_labels),
            has_vertex_masks: graph.has_vertex_masks,
            arc_masks: graph.arc_masks.map(kept_masks),
        };
        Self { graph, names }
    }
}

/// Lends `work` the part of the graph that can hold any copy.
pub(crate) fn with_subgraph<T>(
    graph: Graph<'_>,
    pattern: &Pattern,
    extreme: Option<Extreme>,
    work: impl FnOnce(&Subgraph<'_>) -> T,
) -> Result<T, Error> {
    let shrinker = Shrinker::words(graph.vertex_count());
    let mut workspace =
        vec![0; total_words([Subgraph::words(&graph, extreme.is_some()), shrinker])];
    let mut space = Workspace::new(&mut workspace);
    let mut subgraph = Subgraph::new(
        graph,
        pattern,
        extreme,
        all_roles(graph, pattern),
        &mut space,
    )?;
    Shrinker::new(subgraph.len(), &mut space)?.shrink(&mut subgraph, pattern);
    Ok(work(&subgraph))
}
