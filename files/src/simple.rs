//! From listed edges to a simple graph: loops are dropped and repeats merged, and both are counted.

use evenhue_graph::{Direction, OwnedGraph};

use crate::error::{Error, Parsed};
use crate::hint;
use crate::listing::Way;
use crate::message;
use crate::notes::Notes;
use crate::options::Repeats;
use crate::room;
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
    pub ends: Vec<(u32, u32)>,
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
        notes: &mut Notes,
    ) -> Parsed<Simple> {
        let loops = self.ends.iter().filter(|(from, to)| from == to).count();
        let reversed = self.add_reverse_arcs()?;
        let listed = self.ends.len() - loops;
        let (graph, places, conflicts) = match (weights, rule) {
            (Some(weights), Some(rule)) => {
                let addends = if rule == Repeats::Sum {
                    self.most_repeats()?
                } else {
                    1
                };
                let scaled = weights.scaled(addends)?;
                notes.extend(scaled.note());
                let values = scaled
                    .values
                    .iter()
                    .copied()
                    .chain(reversed.iter().map(|&index| scaled.values[index]));
                let edges = self.with_weights(&self.ends, values)?;
                self.ends = Vec::new();
                drop(scaled.values);
                let (graph, conflicts) = self.weighted_graph(edges, rule)?;
                (graph, scaled.places, conflicts)
            }
            (weights, _) => {
                room::ensure(self.bytes_to_build(self.ends.len(), 8))?;
                let graph = OwnedGraph::from_edges(self.vertices, &self.ends, self.direction)
                    .map_err(|error| Error::new(error.to_string()))?;
                let weights = weights.filter(|_| graph.graph().edge_count() < listed);
                let conflicts =
                    weights.map_or(Ok(0), |weights| self.conflicts(&graph, &weights, &reversed))?;
                (graph, 0, conflicts)
            }
        };
        if conflicts > 0 {
            let outcome = match rule {
                None => "weights play no part here".into(),
                Some(Repeats::Least) => message![
                    "each keeps its least, unless ",
                    hint::REPEATS,
                    " says otherwise"
                ],
                Some(Repeats::Greatest) => {
                    message![
                        "each keeps its greatest, unless ",
                        hint::REPEATS,
                        " says otherwise"
                    ]
                }
                Some(Repeats::Sum) => "each gets their sum".into(),
            };
            notes.push(message![
                format!("edges repeated with different weights: {conflicts}; "),
                outcome
            ]);
        }
        Ok(Simple {
            repeats: listed - graph.graph().edge_count(),
            graph,
            places,
            loops,
        })
    }

    /// What building a graph of this many `edges` takes, with `per_arc` bytes for each arc.
    fn bytes_to_build(&self, edges: usize, per_arc: usize) -> usize {
        let arcs = edges << usize::from(self.direction == Direction::Undirected);
        arcs * per_arc + self.vertices * 8
    }

    /// In a directed graph, an edge that goes both ways is two arcs. Gives the indices of such edges.
    fn add_reverse_arcs(&mut self) -> Parsed<Vec<usize>> {
        if self.direction == Direction::Undirected || !self.ways.contains(&Way::Both) {
            return Ok(Vec::new());
        }
        room::ensure(32 * self.ends.len())?;
        let needs_reverse = |&index: &usize| {
            self.ways[index] == Way::Both && self.ends[index].0 != self.ends[index].1
        };
        let reversed: Vec<_> = (0..self.ways.len()).filter(needs_reverse).collect();
        for &index in &reversed {
            let (from, to) = self.ends[index];
            self.ends.push((to, from));
        }
        Ok(reversed)
    }

    /// The edges that are no loops, with the lesser end first if they have no direction.
    fn with_weights(
        &self,
        ends: &[(u32, u32)],
        values: impl Iterator<Item = i64>,
    ) -> Parsed<Vec<Weighted>> {
        room::ensure(ends.len() * size_of::<Weighted>())?;
        let is_directed = self.direction == Direction::Directed;
        let mut edges = Vec::with_capacity(ends.len());
        for (&(from, to), weight) in ends.iter().zip(values).filter(|((from, to), _)| from != to) {
            edges.push(if is_directed || from < to {
                (from, to, weight)
            } else {
                (to, from, weight)
            });
        }
        Ok(edges)
    }

    /// How many edges of `graph` are listed with different weights. Only a vertex that is listed more
    /// often than its degree can have a repeat, and few do.
    fn conflicts(
        &self,
        graph: &OwnedGraph,
        weights: &Weights,
        reversed: &[usize],
    ) -> Parsed<usize> {
        room::ensure(5 * self.vertices)?;
        let is_directed = self.direction == Direction::Directed;
        let mut listed = vec![0_u32; self.vertices];
        for &(from, to) in &self.ends {
            listed[from as usize] += 1;
            listed[to as usize] += u32::from(!is_directed);
        }
        let rows = graph.graph().offsets().windows(2);
        let has_repeat: Vec<bool> = rows
            .zip(listed)
            .map(|(row, listed)| listed > row[1] - row[0])
            .collect();
        let indices = (0..self.ways.len()).chain(reversed.iter().copied());
        let may_repeat = |&(from, to): &(u32, u32)| {
            has_repeat[from as usize] && (is_directed || has_repeat[to as usize])
        };
        room::ensure(42 * self.ends.iter().filter(|ends| may_repeat(ends)).count())?;
        let (ends, indices): (Vec<_>, Vec<_>) = self
            .ends
            .iter()
            .copied()
            .zip(indices)
            .filter(|(ends, _)| may_repeat(ends))
            .unzip();
        let values = weights.select(&indices).scaled(1)?.values;
        Ok(merge(
            self.with_weights(&ends, values.into_iter())?,
            Repeats::Least,
        )
        .1)
    }

    /// How often the most repeated edge is listed.
    fn most_repeats(&self) -> Parsed<usize> {
        let ones = self.with_weights(&self.ends, std::iter::repeat(1))?;
        let (counts, _) = merge(ones, Repeats::Sum);
        Ok(counts.iter().map(|edge| edge.2 as usize).max().unwrap_or(1))
    }

    fn weighted_graph(&self, edges: Vec<Weighted>, rule: Repeats) -> Parsed<(OwnedGraph, usize)> {
        // What one step frees may be too small for the next.
        room::ensure(self.bytes_to_build(edges.len(), 36))?;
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
        Ok((
            build(&edges).map_err(|error| Error::new(error.to_string()))?,
            conflicts,
        ))
    }
}

/// Leaves one weight for each edge, and counts the edges that had different ones.
fn merge(mut edges: Vec<Weighted>, rule: Repeats) -> (Vec<Weighted>, usize) {
    edges.sort_unstable_by_key(|&(from, to, _)| u64::from(from) << 32 | u64::from(to));
    let (mut conflicts, mut start, mut kept) = (0, 0, 0);
    while let Some(&(from, to, first)) = edges.get(start) {
        let repeats = edges[start..]
            .iter()
            .take_while(|edge| (edge.0, edge.1) == (from, to));
        let weights = repeats.map(|edge| edge.2);
        start += weights.clone().count();
        conflicts += usize::from(weights.clone().any(|weight| weight != first));
        let weight = match rule {
            Repeats::Least => weights.fold(first, i64::min),
            Repeats::Greatest => weights.fold(first, i64::max),
            Repeats::Sum => weights.fold(0, i64::saturating_add),
        };
        edges[kept] = (from, to, weight);
        kept += 1;
    }
    edges.truncate(kept);
    (edges, conflicts)
}
