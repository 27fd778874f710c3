//! A graph that owns its arrays, built from a list of edges.

use alloc::{vec, vec::Vec};
use core::mem::replace;

use super::packed_rows;
use super::stop::Stop;
use crate::math::counting_sort::counting_sort;
use crate::model::graph::{check_length, check_weight};
use crate::{Direction, Error, Graph};

/// The arrays behind a [`Graph`], built from edges in any order.
///
/// ```
/// use evenhue_graph::{Direction, OwnedGraph};
///
/// let edges = [(0, 1), (1, 0), (1, 1), (2, 1)];
/// let owned = OwnedGraph::from_edges(3, &edges, Direction::Undirected)?;
/// assert_eq!(owned.graph().neighbors(1), [0, 2]);
/// # Ok::<(), evenhue_graph::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OwnedGraph {
    pub(crate) offsets: Vec<u32>,
    pub(crate) targets: Vec<u32>,
    pub(crate) direction: Direction,
    pub(crate) weights: Option<Vec<i64>>,
    pub(crate) labels: Option<Vec<u32>>,
    pub(crate) has_vertex_masks: bool,
    pub(crate) arc_masks: Option<Vec<u16>>,
}

impl OwnedGraph {
    /// Builds the simple graph on `vertices` vertices: loops are dropped and repeats merged.
    pub fn from_edges(
        vertices: usize,
        edges: &[(u32, u32)],
        direction: Direction,
    ) -> Result<Self, Error> {
        check_ends(
            vertices,
            edges.iter().map(|&(from, to)| from.max(to)),
            direction,
        )?;
        let (offsets, targets) =
            packed_rows::rows(vertices, edges, direction == Direction::Undirected);
        Ok(Self {
            offsets,
            targets,
            direction,
            weights: None,
            labels: None,
            has_vertex_masks: false,
            arc_masks: None,
        })
    }

    /// Like [`from_edges`](Self::from_edges), with weights. Repeats must agree on their weight.
    pub fn from_weighted_edges(
        vertices: usize,
        edges: &[(u32, u32, i64)],
        direction: Direction,
    ) -> Result<Self, Error> {
        edges.iter().try_for_each(|edge| check_weight(edge.2))?;
        let (offsets, arcs) = sorted_rows(vertices, edges, direction)?;
        let (targets, weights) = arcs.into_iter().unzip();
        Ok(Self {
            offsets,
            targets,
            direction,
            weights: Some(weights),
            labels: None,
            has_vertex_masks: false,
            arc_masks: None,
        })
    }

    /// Adds a label for each vertex, for labeled patterns to match.
    pub fn with_labels(mut self, labels: Vec<u32>) -> Result<Self, Error> {
        check_length("labels", self.graph().vertex_count(), labels.len())?;
        (self.labels, self.has_vertex_masks) = (Some(labels), false);
        Ok(self)
    }

    /// Borrows the graph, at no cost.
    pub fn graph(&self) -> Graph<'_> {
        Graph {
            offsets: &self.offsets,
            targets: &self.targets,
            direction: self.direction,
            weights: self.weights.as_deref(),
            labels: self.labels.as_deref(),
            has_vertex_masks: self.has_vertex_masks,
            arc_masks: self.arc_masks.as_deref(),
            stop: Stop::default(),
        }
    }
}

/// Takes the greater end of each edge.
fn check_ends(
    vertices: usize,
    greater_ends: impl ExactSizeIterator<Item = u32>,
    direction: Direction,
) -> Result<(), Error> {
    let arcs = greater_ends
        .len()
        .saturating_mul(1 + usize::from(direction == Direction::Undirected));
    if vertices >= u32::MAX as usize || arcs > u32::MAX as usize {
        return Err(Error::GraphTooLarge);
    }
    match greater_ends
        .into_iter()
        .find(|&vertex| vertex as usize >= vertices)
    {
        Some(vertex) => Err(Error::VertexOutOfRange { vertex, vertices }),
        None => Ok(()),
    }
}

/// Offsets, and the (head, weight) of every arc.
type Rows = (Vec<u32>, Vec<(u32, i64)>);

/// A counting sort by tail, then a sort within each row. An undirected edge is sorted only once, as
/// an arc from its lesser end.
fn sorted_rows(
    vertices: usize,
    edges: &[(u32, u32, i64)],
    direction: Direction,
) -> Result<Rows, Error> {
    check_ends(
        vertices,
        edges.iter().map(|&(from, to, _)| from.max(to)),
        direction,
    )?;
    let is_undirected = direction == Direction::Undirected;
    let arc = |&(from, to, weight): &(u32, u32, i64)| match is_undirected {
        true => (from.min(to) as usize, (from.max(to), weight)),
        false => (from as usize, (to, weight)),
    };
    let (mut offsets, mut arcs) = (vec![0; vertices + 1], vec![(0, 0); edges.len()]);
    let place = |position, arc| arcs[position] = arc;
    counting_sort(&mut offsets, || edges.iter().map(arc), place);
    let rows = simplify_rows((offsets, arcs))?;
    if is_undirected {
        Ok(with_reverse_arcs(rows))
    } else {
        Ok(rows)
    }
}

/// Every arc leads to a greater vertex, so its reverse belongs before the arcs of that vertex.
/// Taking the tails in order leaves each row sorted.
fn with_reverse_arcs((upper_offsets, upper): Rows) -> Rows {
    let mut offsets = vec![0; upper_offsets.len()];
    // Each end starts at the start of its row, and moves along as the row fills.
    let ends = &mut offsets[1..];
    upper.iter().for_each(|arc| ends[arc.0 as usize] += 1);
    let mut reverse_arcs = 0;
    for (end, upper_start) in ends.iter_mut().zip(&upper_offsets) {
        reverse_arcs += replace(end, upper_start + reverse_arcs);
    }
    let mut arcs = vec![(0, 0); 2 * upper.len()];
    for (from, row) in upper_offsets.windows(2).enumerate() {
        let row = &upper[row[0] as usize..row[1] as usize];
        arcs[ends[from] as usize..][..row.len()].copy_from_slice(row);
        ends[from] += row.len() as u32;
        for &(to, weight) in row {
            let end = &mut ends[to as usize];
            arcs[*end as usize] = (from as u32, weight);
            *end += 1;
        }
    }
    (offsets, arcs)
}

/// Sorts each row, drops loops and merges repeats.
fn simplify_rows((mut offsets, mut arcs): Rows) -> Result<Rows, Error> {
    let (mut start, mut kept) = (0, 0);
    for (from, offset) in (0..).zip(&mut offsets[1..]) {
        let (row, first_kept) = (start..*offset as usize, kept);
        arcs[row.clone()].sort_unstable_by_key(|arc| arc.0);
        for index in row.clone() {
            let (to, weight) = arcs[index];
            if to == from {
                continue;
            }
            if kept == first_kept || arcs[kept - 1].0 != to {
                arcs[kept] = (to, weight);
                kept += 1;
            } else if arcs[kept - 1].1 != weight {
                return Err(Error::ConflictingWeights { from, to });
            }
        }
        (start, *offset) = (row.end, kept as u32);
    }
    arcs.truncate(kept);
    Ok((offsets, arcs))
}
