//! Classes of vertices and edges, and edges that must be absent.
//!
//! A class is a bit of the graph's masks. Whoever makes the masks decides what it means: a set of
//! labels, a test of an attribute, a list of names. Classes may overlap.

use super::{MAX, Pattern};
use crate::{Error, Graph};

/// A pair's code is 0 for no condition, one more than a class, or this for an arc of any class. It
/// asks for such an arc where the pattern has an edge, and forbids one elsewhere.
const ANY_ARC: u8 = 15;

impl Pattern {
    /// Classes of vertices are numbered below this.
    pub const VERTEX_CLASSES: u32 = 32;
    /// Classes of edges are numbered below this.
    pub const EDGE_CLASSES: u32 = 14;

    /// Asks that the image of `vertex` has bit `class` in its [mask](Graph::with_vertex_masks). A
    /// vertex with no class matches any. A pattern has labels or classes of vertices, not both.
    ///
    /// ```
    /// use evenhue_graph::{Count, Direction, Graph, GraphRequest, Pattern};
    ///
    /// // In a triangle, vertex 0 is of class 0, and vertex 1 is of classes 0 and 1.
    /// let triangle = Graph::new(&[0, 2, 4, 6], &[1, 2, 0, 2, 0, 1], Direction::Undirected)?;
    /// let triangle = triangle.with_vertex_masks(&[0b01, 0b11, 0b00])?;
    /// let from_class_0 = Pattern::path(3, Direction::Undirected)?.with_vertex_class(0, 0)?;
    /// let to_class_1 = from_class_0.with_vertex_class(2, 1)?;
    ///
    /// assert_eq!(GraphRequest::new().count(triangle, &from_class_0)?.estimate, Count::from(4));
    /// assert_eq!(GraphRequest::new().count(triangle, &to_class_1)?.estimate, Count::from(1));
    /// # Ok::<(), evenhue_graph::Error>(())
    /// ```
    pub fn with_vertex_class(mut self, vertex: u32, class: u32) -> Result<Self, Error> {
        self.check_vertex(vertex)?;
        check_class(class, Self::VERTEX_CLASSES)?;
        if self.labels.is_some() && !self.has_vertex_classes {
            return Err(Error::Unsupported(
                "the pattern has labels, so its vertices cannot have classes; give each label a class",
            ));
        }
        self.labels.get_or_insert_default()[vertex as usize] = 1 << class;
        self.has_vertex_classes = true;
        Ok(self)
    }

    /// Asks that the image of one of the pattern's edges has bit `class` in its
    /// [mask](Graph::with_arc_masks). An edge with no class matches any.
    pub fn with_edge_class(self, from: u32, to: u32, class: u32) -> Result<Self, Error> {
        self.check_pair(from, to)?;
        if !self.has_arc(from as usize, to as usize) {
            return Err(Error::Unsupported(
                "only an edge of the pattern can have a class; add the edge first",
            ));
        }
        self.with_code(from, to, Some(class))
    }

    /// Asks that the graph has no edge from the image of `from` to that of `to`, or none of `class`.
    pub fn with_absent_edge(self, from: u32, to: u32, class: Option<u32>) -> Result<Self, Error> {
        self.check_pair(from, to)?;
        if self.has_arc(from as usize, to as usize) {
            return Err(Error::Unsupported(
                "an edge of the pattern cannot be absent; give it a class that leaves out the unwanted edges",
            ));
        }
        self.with_code(from, to, class)
    }

    fn with_code(mut self, from: u32, to: u32, class: Option<u32>) -> Result<Self, Error> {
        class.map_or(Ok(()), |class| check_class(class, Self::EDGE_CLASSES))?;
        let code = class.map_or(ANY_ARC, |class| class as u8 + 1);
        self.set_code(from as usize, to as usize, code);
        if !self.is_directed() {
            self.set_code(to as usize, from as usize, code);
        }
        Ok(self)
    }

    fn check_vertex(&self, vertex: u32) -> Result<(), Error> {
        let vertices = self.vertex_count();
        if vertex as usize >= vertices {
            return Err(Error::VertexOutOfRange { vertex, vertices });
        }
        Ok(())
    }

    fn check_pair(&self, from: u32, to: u32) -> Result<(), Error> {
        self.check_vertex(from.max(to))?;
        if from == to {
            return Err(Error::Loop { vertex: from });
        }
        Ok(())
    }

    #[inline]
    pub(super) fn code(&self, from: usize, to: usize) -> u8 {
        (self.pair_codes[from % MAX] >> (4 * (to % MAX))) as u8 & 15
    }

    pub(super) fn set_code(&mut self, from: usize, to: usize, code: u8) {
        let (row, shift) = (&mut self.pair_codes[from % MAX], 4 * (to % MAX));
        *row = *row & !(15 << shift) | u64::from(code) << shift;
    }

    /// Each pair that has a condition.
    fn conditions(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        let k = self.vertex_count();
        let tails = (0..k).filter(|&from| self.pair_codes[from] != 0);
        let pairs = tails.flat_map(move |from| (0..k).map(move |to| (from, to)));
        pairs.filter(|&(from, to)| self.code(from, to) != 0)
    }

    pub(crate) fn has_vertex_classes(&self) -> bool {
        self.has_vertex_classes
    }

    pub(crate) fn has_edge_classes(&self) -> bool {
        self.conditions().any(|(from, to)| self.has_arc(from, to))
    }

    pub(crate) fn has_absent_edges(&self) -> bool {
        self.conditions().any(|(from, to)| !self.has_arc(from, to))
    }

    /// Whether it has classes of edges or absent edges.
    pub(crate) fn has_pair_tests(&self) -> bool {
        self.pair_codes != [0; MAX]
    }

    /// Whether it has no labels and no other conditions.
    pub(crate) fn is_plain(&self) -> bool {
        self.labels.is_none() && !self.has_pair_tests()
    }

    pub(super) fn reads_arc_masks(&self) -> bool {
        (self.conditions()).any(|(from, to)| self.code(from, to) != ANY_ARC)
    }

    /// The set of vertices with which `p` has a [`PairTest`].
    pub(crate) fn tested_with(&self, p: usize) -> u16 {
        let is_tested = |q| self.code(p, q) | self.code(q, p) != 0;
        (0..self.vertex_count()).fold(0, |set, q| set | u16::from(is_tested(q)) << q)
    }

    /// The test for the images of `p` and `q`, in that order.
    #[inline]
    pub(crate) fn pair_test(&self, p: usize, q: usize) -> PairTest {
        let arc = |from, to| {
            let code = self.code(from, to);
            (code, code != 0 && self.has_arc(from, to))
        };
        let back = if self.is_directed() {
            arc(q, p)
        } else {
            Default::default()
        };
        PairTest([arc(p, q), back])
    }
}

/// What classes and absent edges ask of the arcs between two images: for each direction, a code,
/// and whether such an arc is wanted or forbidden. It says nothing of an edge that has no class.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct PairTest([(u8, bool); 2]);

impl PairTest {
    /// Whether every pair passes.
    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self.0[0].0 | self.0[1].0 == 0
    }

    #[inline]
    pub(crate) fn passes(self, graph: &Graph<'_>, u: u32, v: u32) -> bool {
        let holds = |(code, is_wanted): (u8, bool), from, to| {
            let is_of_class = |arc: usize| {
                let masks = graph.arc_masks.unwrap_or_default();
                code == ANY_ARC
                    || masks
                        .get(arc)
                        .is_some_and(|mask| mask >> (code - 1) & 1 == 1)
            };
            code == 0 || graph.arc(from, to).is_some_and(is_of_class) == is_wanted
        };
        holds(self.0[0], u, v) && holds(self.0[1], v, u)
    }
}

fn check_class(class: u32, classes: u32) -> Result<(), Error> {
    if class >= classes {
        return Err(Error::ClassOutOfRange { class, classes });
    }
    Ok(())
}
