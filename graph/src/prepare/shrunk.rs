//! The part of a graph that can hold a copy, as a graph of its own.

use alloc::{vec, vec::Vec};

use super::host::{Host, all_roles};
use super::shrink::Shrinker;
use crate::methods::search::ExtremeCount;
use crate::model::workspace::{Workspace, total_words};
use crate::{Error, Extreme, Graph, OwnedGraph, Pattern};

/// How long to look for a light copy to shrink by.
const WITNESS_NANOSECONDS: u64 = 100_000_000;

/// A subgraph with every wanted copy of a pattern, numbered by ascending degree.
pub(crate) struct Shrunk {
    /// It has weights only if an extreme was asked for.
    pub(crate) graph: OwnedGraph,
    /// The whole graph's number for each vertex.
    pub(crate) names: Vec<u32>,
}

impl Shrunk {
    /// Keeps all copies, or all those of the `extreme` weight.
    pub(crate) fn new(
        graph: Graph<'_>,
        pattern: &Pattern,
        extreme: Option<Extreme>,
    ) -> Result<Self, Error> {
        let Some(extreme) = extreme else {
            return with_host(graph, pattern, None, |host| Self::copy(graph, host, None));
        };
        let mut workspace = vec![0; ExtremeCount::words(&graph, pattern)];
        let mut search = ExtremeCount::new(
            graph,
            pattern,
            extreme,
            (Default::default(), &super::anchors::Anchors::none(pattern)),
            &mut workspace,
        )?;
        search.settle(WITNESS_NANOSECONDS);
        Ok(Self::copy(graph, search.host(), Some(extreme)))
    }

    fn copy(graph: Graph<'_>, host: &Host<'_>, extreme: Option<Extreme>) -> Self {
        let kept = host.as_graph();
        let names = host.names().to_vec();
        let kept_labels = |all: &[u32]| names.iter().map(|&name| all[name as usize]).collect();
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
        };
        Self { graph, names }
    }
}

/// Lends `work` the part of the graph that can hold any copy.
pub(crate) fn with_host<T>(
    graph: Graph<'_>,
    pattern: &Pattern,
    extreme: Option<Extreme>,
    work: impl FnOnce(&Host<'_>) -> T,
) -> Result<T, Error> {
    let shrinker = Shrinker::words(graph.vertex_count());
    let mut workspace = vec![0; total_words([Host::words(&graph, extreme.is_some()), shrinker])];
    let mut space = Workspace::new(&mut workspace);
    let mut host = Host::new(
        graph,
        pattern,
        extreme,
        all_roles(graph, pattern),
        &mut space,
    )?;
    Shrinker::new(host.len(), &mut space)?.shrink(&mut host, pattern);
    Ok(work(&host))
}
