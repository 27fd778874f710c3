//! Graphs from the petgraph crate.

use alloc::vec::Vec;

use petgraph::visit::{EdgeRef, GraphProp, IntoEdgeReferences, NodeCompactIndexable};

use crate::{Direction, Error, OwnedGraph};

impl OwnedGraph {
    /// Copies a petgraph graph, with its direction and without its weights. Vertex v is the node of
    /// index v. Loops are dropped and parallel edges merged.
    ///
    /// A `StableGraph` may have gaps among its indices; turn it into a `Graph` first.
    ///
    /// ```
    /// use evenhue_graph::{Direction, OwnedGraph, Pattern, Query};
    ///
    /// let theirs = petgraph::graph::DiGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 0)]);
    /// let ours = OwnedGraph::from_petgraph(&theirs)?;
    /// let triangle = Pattern::cycle(3, Direction::Directed)?;
    /// assert_eq!(Query::new(&triangle).find(&ours.graph(), 5)?.matches.len(), 1);
    /// # Ok::<(), evenhue_graph::Error>(())
    /// ```
    pub fn from_petgraph<G>(graph: G) -> Result<Self, Error>
    where
        G: GraphProp + IntoEdgeReferences + NodeCompactIndexable,
    {
        let edges: Vec<_> = (graph.edge_references().map(|edge| ends(graph, edge))).collect();
        Self::from_edges(graph.node_count(), &edges, direction(graph))
    }

    /// Like [`from_petgraph`](Self::from_petgraph), with the integer that `weight` gives each edge.
    /// Parallel edges must agree on it.
    pub fn from_weighted_petgraph<G>(
        graph: G,
        mut weight: impl FnMut(G::EdgeRef) -> i64,
    ) -> Result<Self, Error>
    where
        G: GraphProp + IntoEdgeReferences + NodeCompactIndexable,
    {
        let weighted = |edge| {
            let (from, to) = ends(graph, edge);
            (from, to, weight(edge))
        };
        let edges: Vec<_> = graph.edge_references().map(weighted).collect();
        Self::from_weighted_edges(graph.node_count(), &edges, direction(graph))
    }
}

/// An index beyond 32 bits is cut short, but the builder refuses so many vertices anyway.
fn ends<G: IntoEdgeReferences + NodeCompactIndexable>(graph: G, edge: G::EdgeRef) -> (u32, u32) {
    let index = |node| graph.to_index(node) as u32;
    (index(edge.source()), index(edge.target()))
}

fn direction(graph: impl GraphProp) -> Direction {
    match graph.is_directed() {
        true => Direction::Directed,
        false => Direction::Undirected,
    }
}

#[cfg(test)]
mod tests {
    use petgraph::graph::{DiGraph, UnGraph};

    use super::*;

    #[test]
    fn direction_weights_and_lone_nodes_carry_over() {
        let edges = [(0, 1, 7), (1, 0, 7), (2, 1, -3), (2, 2, 1)];
        let mut undirected = UnGraph::<(), i64>::from_edges(edges);
        undirected.add_node(());
        let ours = OwnedGraph::from_weighted_petgraph(&undirected, |edge| *edge.weight()).unwrap();
        assert_eq!(ours.graph().offsets(), [0, 1, 3, 4, 4]);
        assert_eq!(ours.graph().weights(), Some(&[7, 7, -3, -3][..]));

        let ours = OwnedGraph::from_petgraph(&DiGraph::<(), i64>::from_edges(edges)).unwrap();
        assert_eq!(ours.graph().direction(), Direction::Directed);
        assert_eq!(ours.graph().targets(), [1, 0, 1]);
        assert_eq!(ours.graph().weights(), None);
    }

    #[test]
    fn parallel_edges_that_disagree_are_refused() {
        let theirs = DiGraph::<(), i64>::from_edges([(0, 1, 7), (0, 1, 8)]);
        let ours = OwnedGraph::from_weighted_petgraph(&theirs, |edge| *edge.weight());
        assert_eq!(ours, Err(Error::ConflictingWeights { from: 0, to: 1 }));
    }
}
