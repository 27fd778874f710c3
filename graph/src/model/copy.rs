//! One copy of a pattern, as users get it.

use crate::{Graph, Pattern};

/// One copy of a pattern.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Match {
    vertices: [u32; Pattern::MAX_VERTICES],
    len: u8,
    weight: Option<i64>,
}

impl Match {
    /// The graph's vertex for each of the pattern's. For [`Pattern::path`] and [`Pattern::cycle`],
    /// that is the order in which they are visited.
    #[inline]
    pub fn vertices(&self) -> &[u32] {
        &self.vertices[..usize::from(self.len)]
    }

    /// The sum of the weights of the edges, if the graph has weights.
    #[inline]
    pub fn weight(&self) -> Option<i64> {
        self.weight
    }

    #[inline]
    pub(crate) fn new(
        pattern: &Pattern,
        vertices: &[u32; Pattern::MAX_VERTICES],
        weight: Option<i64>,
    ) -> Self {
        Self {
            vertices: *vertices,
            len: pattern.vertex_count() as u8,
            weight,
        }
    }

    /// A copy with no weight, unless it has too many vertices.
    #[cfg(feature = "alloc")]
    pub(crate) fn of(vertices: &[u32]) -> Option<Self> {
        let mut copy = Self::default();
        copy.vertices
            .get_mut(..vertices.len())?
            .copy_from_slice(vertices);
        copy.len = vertices.len() as u8;
        Some(copy)
    }

    /// The same copy with the weight that it has in `graph`.
    #[inline]
    pub(crate) fn weighed(mut self, graph: &Graph<'_>, pattern: &Pattern) -> Self {
        let image = |p: u32| self.vertices[p as usize];
        self.weight = graph.weights.and_then(|weights| {
            let arcs = pattern.edges().map(|(p, q)| graph.arc(image(p), image(q)));
            arcs.map(|arc| weights.get(arc?)).sum()
        });
        self
    }
}
