//! A borrowed graph in compressed sparse rows, checked once.

use core::ops::Range;

use evenhue::Interrupt;

use super::stop::Stop;
use crate::Error;

/// Whether edges have a direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// An edge joins its ends both ways.
    Undirected,
    /// An edge leads from its first end to its second.
    Directed,
}

/// Which end of the range of weights is wanted. A copy weighs the sum of its edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Extreme {
    /// The copies of least weight.
    Lightest,
    /// The copies of greatest weight.
    Heaviest,
}

impl Extreme {
    /// The factor on weights that makes the wanted copies the lightest.
    pub(crate) fn sign(self) -> i64 {
        match self {
            Self::Lightest => 1,
            Self::Heaviest => -1,
        }
    }
}

/// A simple graph in the caller's arrays.
///
/// The arcs out of vertex `v` lead to `targets[offsets[v]..offsets[v + 1]]`, in strictly
/// ascending order. An undirected graph lists each edge as an arc from both of its ends.
///
/// ```
/// use evenhue_graph::{Direction, Graph};
///
/// let triangle = Graph::new(&[0, 2, 4, 6], &[1, 2, 0, 2, 0, 1], Direction::Undirected)?;
/// assert_eq!(triangle.edge_count(), 3);
/// # Ok::<(), evenhue_graph::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Graph<'a> {
    pub(crate) offsets: &'a [u32],
    pub(crate) targets: &'a [u32],
    pub(crate) direction: Direction,
    pub(crate) weights: Option<&'a [i64]>,
    /// A label for each vertex, or a mask if `has_vertex_masks`.
    pub(crate) labels: Option<&'a [u32]>,
    pub(crate) has_vertex_masks: bool,
    pub(crate) arc_masks: Option<&'a [u16]>,
    pub(crate) stop: Stop<'a>,
}

impl<'a> Graph<'a> {
    /// The largest magnitude of a weight. Every copy's weight then fits in an `i64`.
    pub const MAX_WEIGHT: i64 = 1 << 55;

    /// Checks the arrays. `offsets` has one entry more than there are vertices.
    pub fn new(
        offsets: &'a [u32],
        targets: &'a [u32],
        direction: Direction,
    ) -> Result<Self, Error> {
        check_offsets(offsets, targets.len())?;
        let graph = Self {
            offsets,
            targets,
            direction,
            weights: None,
            labels: None,
            has_vertex_masks: false,
            arc_masks: None,
            stop: Stop::default(),
        };
        graph.vertices().try_for_each(|v| graph.check_row(v))?;
        if !graph.is_directed()
            && let Some((from, to)) = graph.all_arcs().find(|&(u, v)| graph.arc(v, u).is_none())
        {
            return Err(Error::MissingReverse { from, to });
        }
        Ok(graph)
    }

    /// Adds a weight for each entry of `targets`. Scale decimals to integers, so that ties are
    /// exact. Both arcs of an undirected edge must weigh the same.
    pub fn with_weights(mut self, weights: &'a [i64]) -> Result<Self, Error> {
        check_length("weights", self.targets.len(), weights.len())?;
        for ((from, to), &weight) in self.all_arcs().zip(weights) {
            check_weight(weight)?;
            if !self.is_directed()
                && self.arc(to, from).and_then(|arc| weights.get(arc)) != Some(&weight)
            {
                return Err(Error::ConflictingWeights { from, to });
            }
        }
        self.weights = Some(weights);
        Ok(self)
    }

    /// Adds a label for each vertex, for labeled patterns to match.
    pub fn with_labels(mut self, labels: &'a [u32]) -> Result<Self, Error> {
        check_length("labels", self.vertex_count(), labels.len())?;
        (self.labels, self.has_vertex_masks) = (Some(labels), false);
        Ok(self)
    }

    /// Adds a mask for each vertex, in place of any labels. Bit c says that the vertex may stand for
    /// a pattern vertex of [class](crate::Pattern::with_vertex_class) c.
    pub fn with_vertex_masks(mut self, masks: &'a [u32]) -> Result<Self, Error> {
        check_length("vertex masks", self.vertex_count(), masks.len())?;
        (self.labels, self.has_vertex_masks) = (Some(masks), true);
        Ok(self)
    }

    /// Adds a mask for each entry of `targets`. Bit c says that the arc is of
    /// [class](crate::Pattern::with_edge_class) c. Both arcs of an undirected edge must agree.
    pub fn with_arc_masks(mut self, masks: &'a [u16]) -> Result<Self, Error> {
        check_length("arc masks", self.targets.len(), masks.len())?;
        let disagrees = |&((from, to), mask): &((u32, u32), &u16)| {
            from < to && self.arc(to, from).and_then(|arc| masks.get(arc)) != Some(mask)
        };
        if !self.is_directed()
            && let Some(((from, to), _)) = self.all_arcs().zip(masks).find(disagrees)
        {
            return Err(Error::ConflictingMasks { from, to });
        }
        self.arc_masks = Some(masks);
        Ok(self)
    }

    /// Lets another thread end any plan, count, search, list or census of this graph. Once
    /// `interrupt` is raised, those calls soon return [`Error::Interrupted`].
    #[must_use]
    pub fn with_interrupt(mut self, interrupt: &'a Interrupt) -> Self {
        self.stop = Stop(Some(interrupt));
        self
    }

    /// The number of vertices.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.offsets.len() - 1
    }

    /// The number of edges; an undirected edge counts once.
    pub fn edge_count(&self) -> usize {
        self.targets.len() / if self.is_directed() { 1 } else { 2 }
    }

    /// Whether edges have a direction.
    pub fn direction(&self) -> Direction {
        self.direction
    }

    /// Where each vertex's arcs start in [`targets`](Self::targets), and where the last end.
    pub fn offsets(&self) -> &'a [u32] {
        self.offsets
    }

    /// The head of every arc.
    pub fn targets(&self) -> &'a [u32] {
        self.targets
    }

    /// The weight of every arc, if there are weights.
    pub fn weights(&self) -> Option<&'a [i64]> {
        self.weights
    }

    /// The label of every vertex, if there are labels.
    pub fn labels(&self) -> Option<&'a [u32]> {
        self.labels.filter(|_| !self.has_vertex_masks)
    }

    /// Whether `vertex` may stand for a pattern vertex with this [`label`](crate::Pattern::label).
    #[inline]
    pub(crate) fn fits(&self, vertex: u32, label: u32) -> bool {
        let own = self.labels.and_then(|labels| labels.get(vertex as usize));
        own.is_some_and(|&own| match self.has_vertex_masks {
            true => own & label != 0,
            false => own == label,
        })
    }

    /// The heads of the arcs out of `vertex`, ascending; none if there is no such vertex.
    #[inline]
    pub fn neighbors(&self, vertex: u32) -> &'a [u32] {
        self.targets.get(self.arcs(vertex)).unwrap_or_default()
    }

    #[inline]
    pub(crate) fn is_directed(&self) -> bool {
        self.direction == Direction::Directed
    }

    #[inline]
    pub(crate) fn vertices(&self) -> Range<u32> {
        0..self.vertex_count() as u32
    }

    /// The most arcs out of one vertex.
    pub(crate) fn max_degree(&self) -> usize {
        let degrees = self.vertices().map(|v| self.arcs(v).len());
        degrees.max().unwrap_or(0)
    }

    /// No more arcs than this enter one vertex. Counting them would take a word per vertex, so
    /// vertices that are equal modulo 4,096 share a counter, which can only raise the bound.
    pub(crate) fn in_degree_bound(&self) -> usize {
        const COUNTERS: usize = 256;
        const ROUNDS: usize = 16;
        if !self.is_directed() {
            return self.max_degree();
        }
        let mut most = 0;
        for round in 0..self.vertex_count().div_ceil(COUNTERS).min(ROUNDS) {
            let mut counters = [0u32; COUNTERS];
            for &head in self.targets {
                let head = head as usize;
                counters[head % COUNTERS] += u32::from(head / COUNTERS % ROUNDS == round);
            }
            most = counters.into_iter().fold(most, u32::max);
        }
        (most as usize).min(self.vertex_count())
    }

    /// The positions of the arcs out of `vertex` among the targets and weights.
    #[inline]
    pub(crate) fn arcs(&self, vertex: u32) -> Range<usize> {
        match self.offsets.get(vertex as usize..) {
            Some(&[start, end, ..]) => start as usize..end as usize,
            _ => 0..0,
        }
    }

    /// The position of the arc from `from` to `to`, if there is one.
    #[inline]
    pub(crate) fn arc(&self, from: u32, to: u32) -> Option<usize> {
        let rank = self.neighbors(from).binary_search(&to).ok()?;
        Some(self.arcs(from).start + rank)
    }

    /// The arc that stands for an edge. If undirected, it is the one from the lesser end.
    pub(crate) fn edge(&self, from: u32, to: u32) -> Option<usize> {
        match self.direction {
            Direction::Directed => self.arc(from, to),
            Direction::Undirected => self.arc(from.min(to), from.max(to)),
        }
    }

    /// Every arc as (tail, head), in the order of the targets.
    pub(crate) fn all_arcs(self) -> impl Iterator<Item = (u32, u32)> + 'a {
        self.vertices()
            .flat_map(move |u| self.neighbors(u).iter().map(move |&v| (u, v)))
    }

    pub(crate) fn check_vertex(&self, vertex: u32) -> Result<(), Error> {
        let vertices = self.vertex_count();
        if vertex as usize >= vertices {
            return Err(Error::VertexOutOfRange { vertex, vertices });
        }
        Ok(())
    }

    fn check_row(&self, vertex: u32) -> Result<(), Error> {
        let (row, vertices) = (self.neighbors(vertex), self.vertex_count());
        if let Some(&vertex) = row.iter().find(|&&v| v as usize >= vertices) {
            Err(Error::VertexOutOfRange { vertex, vertices })
        } else if row.contains(&vertex) {
            Err(Error::Loop { vertex })
        } else if !row.is_sorted_by(|a, b| a < b) {
            Err(Error::UnsortedNeighbors { vertex })
        } else {
            Ok(())
        }
    }
}

fn check_offsets(offsets: &[u32], arcs: usize) -> Result<(), Error> {
    if u32::try_from(offsets.len()).is_err() || u32::try_from(arcs).is_err() {
        return Err(Error::GraphTooLarge);
    }
    let index = if offsets.first() != Some(&0) {
        0
    } else if let Some(before) = offsets.windows(2).position(|pair| !pair.is_sorted()) {
        before + 1
    } else if offsets.last() != Some(&(arcs as u32)) {
        offsets.len() - 1
    } else {
        return Ok(());
    };
    Err(Error::Offsets { index })
}

pub(crate) fn check_weight(weight: i64) -> Result<(), Error> {
    if (-Graph::MAX_WEIGHT..=Graph::MAX_WEIGHT).contains(&weight) {
        Ok(())
    } else {
        Err(Error::WeightOutOfRange { weight })
    }
}

pub(crate) fn check_length(what: &'static str, expected: usize, found: usize) -> Result<(), Error> {
    if expected == found {
        return Ok(());
    }
    Err(Error::Length {
        what,
        expected,
        found,
    })
}
