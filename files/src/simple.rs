//! From a listing to a simple graph: loops are dropped and repeats merged, and both are counted.

use evenhue_graph::{Direction, Graph, OwnedGraph};

use crate::error::{Error, Parsed};
use crate::listing::Way;
use crate::options::Repeats;

pub struct Simple {
    pub graph: OwnedGraph,
    pub loops: usize,
    pub repeats: usize,
    /// How many edges were listed with different weights.
    pub conflicts: usize,
}

pub struct Edges<'a> {
    pub vertices: usize,
    pub ends: Vec<[u32; 2]>,
    pub ways: &'a [Way],
    pub weights: Option<Vec<i64>>,
}

/// The graph has weights only if there is a `rule` for those of repeats.
pub fn simplify(mut edges: Edges, direction: Direction, rule: Option<Repeats>) -> Parsed<Simple> {
    let loops = edges.ends.iter().filter(|[from, to]| from == to).count();
    match direction {
        Direction::Undirected => edges
            .ends
            .iter_mut()
            .for_each(|ends| *ends = [ends[0].min(ends[1]), ends[0].max(ends[1])]),
        Direction::Directed => edges.add_reverse_arcs(),
    }
    edges.finish(direction, rule, loops)
}

impl Edges<'_> {
    /// In a directed graph, an edge that goes both ways is two arcs.
    fn add_reverse_arcs(&mut self) {
        for (index, &way) in self.ways.iter().enumerate() {
            let [from, to] = self.ends[index];
            if way == Way::Both && from != to {
                self.ends.push([to, from]);
                self.weights
                    .iter_mut()
                    .for_each(|weights| weights.push(weights[index]));
            }
        }
    }

    fn finish(self, direction: Direction, rule: Option<Repeats>, loops: usize) -> Parsed<Simple> {
        let listed = self.ends.len() - loops;
        let (mut weighted, mut conflicts) = (Vec::new(), 0);
        if let Some(weights) = self.weights {
            weighted.extend(
                self.ends
                    .iter()
                    .zip(weights)
                    .filter(|([from, to], _)| from != to)
                    .map(|(&[from, to], weight)| (from, to, weight)),
            );
        }
        let graph = if let Some(rule) = rule {
            drop(self.ends);
            conflicts = merge(&mut weighted, rule)?;
            OwnedGraph::from_weighted_edges(self.vertices, &weighted, direction)
        } else {
            let pairs: Vec<_> = self.ends.into_iter().map(|[from, to]| (from, to)).collect();
            let graph = OwnedGraph::from_edges(self.vertices, &pairs, direction);
            if graph
                .as_ref()
                .is_ok_and(|graph| graph.graph().edge_count() < listed)
            {
                conflicts = merge(&mut weighted, Repeats::Least)?;
            }
            graph
        };
        let graph = graph.map_err(Error::new)?;
        Ok(Simple {
            repeats: listed - graph.graph().edge_count(),
            graph,
            loops,
            conflicts,
        })
    }
}

/// Leaves one weight for each edge, and counts the edges that had different ones.
fn merge(edges: &mut Vec<(u32, u32, i64)>, rule: Repeats) -> Parsed<usize> {
    edges.sort_unstable();
    let (mut merged, mut conflicts) = (Vec::new(), 0);
    for repeats in edges.chunk_by(|left, right| (left.0, left.1) == (right.0, right.1)) {
        let ((from, to, least), (.., greatest)) = (repeats[0], repeats[repeats.len() - 1]);
        conflicts += usize::from(least != greatest);
        let weight = match rule {
            Repeats::Least => least.into(),
            Repeats::Greatest => greatest.into(),
            Repeats::Sum => repeats.iter().map(|edge| i128::from(edge.2)).sum::<i128>(),
        };
        if weight.abs() > Graph::MAX_WEIGHT.into() {
            return Err(Error::new(
                "the weights of a repeated edge add up to more than 16 digits; pass --round-weights",
            ));
        }
        merged.push((from, to, weight as i64));
    }
    *edges = merged;
    Ok(conflicts)
}
