//! From listed edges to a simple graph: loops are dropped and repeats merged, and both are counted.

use evenhue_graph::{Direction, OwnedGraph};

use crate::error::{Error, Parsed};
use crate::listing::Way;
use crate::options::Repeats;
use crate::scale::Weights;

pub struct Simple {
    pub graph: OwnedGraph,
    /// The graph's weights are in units of 10^−`places`.
    pub places: i32,
    pub loops: usize,
    pub repeats: usize,
}

pub struct Edges<'a> {
    pub vertices: usize,
    pub ends: Vec<[u32; 2]>,
    pub ways: &'a [Way],
    pub direction: Direction,
}

type Weighted = (u32, u32, i64);

impl Edges<'_> {
    /// The graph has weights only if there is a `rule` for those of repeats.
    pub fn simplify(
        mut self,
        weights: Option<Weights>,
        rule: Option<Repeats>,
        notes: &mut Vec<String>,
    ) -> Parsed<Simple> {
        let loops = self.ends.iter().filter(|[from, to]| from == to).count();
        let reversed = self.add_reverse_arcs();
        let listed = self.ends.len() - loops;
        let (graph, places, conflicts) = match (weights, rule) {
            (Some(weights), Some(rule)) => {
                let addends = if rule == Repeats::Sum {
                    self.most_repeats()
                } else {
                    1
                };
                let scaled = weights.scaled(addends);
                notes.extend(scaled.note());
                let (graph, conflicts) =
                    self.weighted_graph(self.with_weights(&scaled.values, &reversed), rule)?;
                (graph, scaled.places, conflicts)
            }
            (Some(weights), None) => {
                let graph = unweighted_graph(self.vertices, self.ends.clone(), self.direction)?;
                let conflicts = if graph.graph().edge_count() < listed {
                    let edges = self.with_weights(&weights.scaled(1).values, &reversed);
                    merge(edges, Repeats::Least).1
                } else {
                    0
                };
                (graph, 0, conflicts)
            }
            (None, _) => (
                unweighted_graph(self.vertices, self.ends, self.direction)?,
                0,
                0,
            ),
        };
        if conflicts > 0 {
            let outcome = match rule {
                None => "weights play no part here",
                Some(Repeats::Least) => "each keeps its least, unless --repeats says otherwise",
                Some(Repeats::Greatest) => {
                    "each keeps its greatest, unless --repeats says otherwise"
                }
                Some(Repeats::Sum) => "each gets their sum",
            };
            notes.push(format!(
                "edges repeated with different weights: {conflicts}; {outcome}"
            ));
        }
        Ok(Simple {
            repeats: listed - graph.graph().edge_count(),
            graph,
            places,
            loops,
        })
    }

    /// In a directed graph, an edge that goes both ways is two arcs. Gives the indices of such edges.
    fn add_reverse_arcs(&mut self) -> Vec<usize> {
        if self.direction == Direction::Undirected {
            return Vec::new();
        }
        let needs_reverse = |&index: &usize| {
            self.ways[index] == Way::Both && self.ends[index][0] != self.ends[index][1]
        };
        let reversed: Vec<_> = (0..self.ways.len()).filter(needs_reverse).collect();
        for &index in &reversed {
            let [from, to] = self.ends[index];
            self.ends.push([to, from]);
        }
        reversed
    }

    /// The edges that are no loops, with the lesser end first if they have no direction.
    fn with_weights(&self, values: &[i64], reversed: &[usize]) -> Vec<Weighted> {
        let values = values
            .iter()
            .copied()
            .chain(reversed.iter().map(|&index| values[index]));
        let mut edges = Vec::with_capacity(self.ends.len());
        edges.extend(
            self.ends
                .iter()
                .zip(values)
                .filter(|([from, to], _)| from != to)
                .map(|(&[from, to], weight)| match self.direction {
                    Direction::Directed => (from, to, weight),
                    Direction::Undirected => (from.min(to), from.max(to), weight),
                }),
        );
        edges
    }

    /// How often the most repeated edge is listed.
    fn most_repeats(&self) -> usize {
        let ones = self.with_weights(&vec![1; self.ends.len()], &[]);
        let (counts, _) = merge(ones, Repeats::Sum);
        counts.iter().map(|edge| edge.2 as usize).max().unwrap_or(1)
    }

    fn weighted_graph(&self, edges: Vec<Weighted>, rule: Repeats) -> Parsed<(OwnedGraph, usize)> {
        let build = |edges: &[Weighted]| {
            OwnedGraph::from_weighted_edges(self.vertices, edges, self.direction)
        };
        // Most files have no repeats, or repeats that agree.
        if rule != Repeats::Sum
            && let Ok(graph) = build(&edges)
        {
            return Ok((graph, 0));
        }
        let (edges, conflicts) = merge(edges, rule);
        Ok((build(&edges).map_err(Error::new)?, conflicts))
    }
}

fn unweighted_graph(
    vertices: usize,
    ends: Vec<[u32; 2]>,
    direction: Direction,
) -> Parsed<OwnedGraph> {
    let pairs: Vec<_> = ends.into_iter().map(|[from, to]| (from, to)).collect();
    OwnedGraph::from_edges(vertices, &pairs, direction).map_err(Error::new)
}

/// Leaves one weight for each edge, and counts the edges that had different ones.
fn merge(mut edges: Vec<Weighted>, rule: Repeats) -> (Vec<Weighted>, usize) {
    edges.sort_unstable_by_key(|&(from, to, _)| u64::from(from) << 32 | u64::from(to));
    let mut conflicts = 0;
    let merge_one = |repeats: &[Weighted]| {
        let (from, to, first) = repeats[0];
        let weights = repeats.iter().map(|edge| edge.2);
        conflicts += usize::from(weights.clone().any(|weight| weight != first));
        let weight = match rule {
            Repeats::Least => weights.fold(first, i64::min),
            Repeats::Greatest => weights.fold(first, i64::max),
            Repeats::Sum => weights.fold(0, i64::saturating_add),
        };
        (from, to, weight)
    };
    let merged = edges
        .chunk_by(|left, right| (left.0, left.1) == (right.0, right.1))
        .map(merge_one)
        .collect();
    (merged, conflicts)
}
