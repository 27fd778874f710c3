//! The small graph whose copies are counted or found.

mod automorphisms;
mod conditions;

pub(crate) use self::conditions::PairTest;
pub(crate) use crate::math::color_sets::bits;
use crate::model::graph::check_length;
use crate::{Direction, Error, Graph};

const MAX: usize = Pattern::MAX_VERTICES;

/// A simple graph of 1 to 16 vertices.
///
/// A *copy* is a subgraph isomorphic to the pattern; it need not be induced. An *embedding* is a
/// one-to-one map of the pattern onto a copy, so each copy has
/// [`automorphisms`](Self::automorphisms) of them.
///
/// With [classes](Self::with_vertex_class) or [absent edges](Self::with_absent_edge), embeddings
/// are one copy if a symmetry that keeps those conditions turns one into the other. A subgraph that
/// meets the conditions in several ways is then several copies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pattern {
    vertices: u8,
    direction: Direction,
    successors: [u16; MAX],
    /// With `has_vertex_classes`, each is the bit of a class, or 0 for any vertex.
    labels: Option<[u32; MAX]>,
    has_vertex_classes: bool,
    /// Four bits for each ordered pair: the code of its condition, or 0.
    pair_codes: [u64; MAX],
}

/// The narrowest class that a pattern is in, which decides how it is counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PatternKind {
    /// One path; if directed, all its arcs point the same way.
    Path,
    /// One cycle; if directed, all its arcs point the same way.
    Cycle,
    /// No cycle, whichever way the arcs point. Two opposite arcs are a cycle.
    Forest,
    /// Anything else.
    Other,
}

impl Pattern {
    /// The most vertices that a pattern can have.
    pub const MAX_VERTICES: usize = 16;

    /// The path 0, 1, …, `vertices` − 1.
    pub fn path(vertices: usize, direction: Direction) -> Result<Self, Error> {
        let mut path = Self::from_edges(vertices, &[], direction)?;
        (1..vertices).for_each(|v| path.join(v - 1, v));
        Ok(path)
    }

    /// The cycle 0, 1, …, `vertices` − 1, 0. It needs three vertices, or two if directed.
    pub fn cycle(vertices: usize, direction: Direction) -> Result<Self, Error> {
        let least = 2 + usize::from(direction == Direction::Undirected);
        if !(least..=MAX).contains(&vertices) {
            return Err(Error::PatternSize { vertices, least });
        }
        let mut cycle = Self::path(vertices, direction)?;
        cycle.join(vertices - 1, 0);
        Ok(cycle)
    }

    /// Any pattern. Repeated edges are merged; a loop is an error.
    pub fn from_edges(
        vertices: usize,
        edges: &[(u32, u32)],
        direction: Direction,
    ) -> Result<Self, Error> {
        if !(1..=MAX).contains(&vertices) {
            return Err(Error::PatternSize { vertices, least: 1 });
        }
        let mut pattern = Self {
            vertices: vertices as u8,
            direction,
            successors: [0; MAX],
            labels: None,
            has_vertex_classes: false,
            pair_codes: [0; MAX],
        };
        for &(from, to) in edges {
            let vertex = from.max(to);
            if vertex as usize >= vertices {
                return Err(Error::VertexOutOfRange { vertex, vertices });
            } else if from == to {
                return Err(Error::Loop { vertex });
            }
            pattern.join(from as usize, to as usize);
        }
        Ok(pattern)
    }

    /// Gives each vertex a label that its image must have, in place of any class. A pattern without
    /// labels ignores the graph's.
    pub fn with_labels(mut self, labels: &[u32]) -> Result<Self, Error> {
        check_length("pattern labels", self.vertex_count(), labels.len())?;
        let padded = |v| labels.get(v).copied().unwrap_or(0);
        (self.labels, self.has_vertex_classes) = (Some(core::array::from_fn(padded)), false);
        Ok(self)
    }

    /// The number of vertices, k.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        usize::from(self.vertices).min(MAX)
    }

    /// Whether edges have a direction.
    pub fn direction(&self) -> Direction {
        self.direction
    }

    /// The label of every vertex, if there are labels. With classes, it is the bit of the vertex's
    /// class, or 0.
    #[inline]
    pub fn labels(&self) -> Option<&[u32]> {
        Some(&self.labels.as_ref()?[..self.vertex_count()])
    }

    /// Every edge, in ascending order; an undirected one comes once, lesser end first.
    pub fn edges(&self) -> impl Iterator<Item = (u32, u32)> + '_ {
        (0..self.vertex_count())
            .flat_map(|u| bits(self.successors(u)).map(move |v| (u as u32, v as u32)))
            .filter(|(u, v)| self.is_directed() || u < v)
    }

    /// The narrowest class that the pattern is in.
    pub fn kind(&self) -> PatternKind {
        let k = self.vertex_count();
        let components = (0..k).filter(|&v| self.component(v).trailing_zeros() as usize == v);
        let components = components.count();
        let widest = if self.is_directed() { 1 } else { 2 };
        let chain = components == 1
            && (0..k).all(|v| {
                self.successors(v).count_ones() <= widest
                    && self.predecessors(v).count_ones() <= widest
            });
        match (chain, self.edges().count() + components == k) {
            (true, true) => PatternKind::Path,
            (true, false) => PatternKind::Cycle,
            (false, true) => PatternKind::Forest,
            (false, false) => PatternKind::Other,
        }
    }

    /// The number of ways to map the pattern onto itself, keeping directions and all conditions.
    pub fn automorphisms(&self) -> u64 {
        automorphisms::count(self)
    }

    #[inline]
    pub(crate) fn is_directed(&self) -> bool {
        self.direction == Direction::Directed
    }

    /// The set of heads of the arcs out of `v`.
    #[inline]
    pub(crate) fn successors(&self, v: usize) -> u16 {
        self.successors[v % MAX]
    }

    /// The set of tails of the arcs into `v`.
    pub(crate) fn predecessors(&self, v: usize) -> u16 {
        (0..self.vertex_count()).fold(0, |set, u| set | u16::from(self.has_arc(u, v)) << u)
    }

    /// The set of vertices joined to `v` in either direction.
    pub(crate) fn neighbors(&self, v: usize) -> u16 {
        self.successors(v) | self.predecessors(v)
    }

    #[inline]
    pub(crate) fn has_arc(&self, from: usize, to: usize) -> bool {
        self.successors(from) >> to & 1 == 1
    }

    /// What the image of `v` must [fit](Graph::fits), unless any vertex will do. Different labels
    /// rule out a common image only if the pattern has no vertex classes.
    #[inline]
    pub(crate) fn label(&self, v: usize) -> Option<u32> {
        let label = self.labels.as_ref()?[v % MAX];
        (label != 0 || !self.has_vertex_classes).then_some(label)
    }

    /// The set of vertices connected to `v`, whichever way the arcs point.
    pub(crate) fn component(&self, v: usize) -> u16 {
        let grow = |set| bits(set).fold(set, |set, u| set | self.neighbors(u));
        (1..self.vertex_count()).fold(1 << v, |set, _| grow(set))
    }

    /// The vertices of a path or a cycle in the order that its arcs visit them.
    pub(crate) fn walk_order(&self) -> [u8; MAX] {
        let inner = if self.is_directed() { 1 } else { 2 };
        let is_start = |&v: &usize| self.predecessors(v).count_ones() < inner;
        let mut at = (0..self.vertex_count()).find(is_start).unwrap_or(0);
        let (mut order, mut seen) = ([0; MAX], 0);
        for slot in order.iter_mut().take(self.vertex_count()) {
            *slot = at as u8;
            seen |= 1 << at;
            at = bits(self.successors(at) & !seen).next().unwrap_or(0);
        }
        order
    }

    /// Whether the labels let `v` map to `vertex` of the graph.
    #[inline]
    pub(crate) fn admits(&self, v: usize, graph: &Graph<'_>, vertex: u32) -> bool {
        self.label(v).is_none_or(|label| graph.fits(vertex, label))
    }

    /// Checks that it makes sense to look for this pattern in `graph`.
    pub(crate) fn check_against(&self, graph: &Graph<'_>) -> Result<(), Error> {
        if self.direction != graph.direction {
            Err(Error::DirectionMismatch)
        } else if self.has_vertex_classes && !graph.has_vertex_masks {
            Err(Error::MissingMasks { what: "vertex" })
        } else if self.labels.is_some() && !self.has_vertex_classes && graph.labels().is_none() {
            Err(Error::MissingLabels)
        } else if graph.arc_masks.is_none() && self.reads_arc_masks() {
            Err(Error::MissingMasks { what: "arc" })
        } else {
            Ok(())
        }
    }

    /// Checks that a copy can be colorful with this many colors, and that tables can hold them.
    pub(crate) fn check_colors(&self, colors: usize) -> Result<(), Error> {
        let vertices = self.vertex_count();
        if (vertices..=MAX).contains(&colors) {
            Ok(())
        } else {
            Err(Error::Colors { colors, vertices })
        }
    }

    fn join(&mut self, from: usize, to: usize) {
        self.successors[from % MAX] |= 1 << to;
        if !self.is_directed() {
            self.successors[to % MAX] |= 1 << from;
        }
    }
}
