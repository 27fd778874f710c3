//! One copy of a pattern, as users get it.

use crate::{Graph, Pattern};

/// One copy of a pattern.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Match {
    vertices: [u32; Pattern::MAX_VERTICES],
    len: u8,
    pattern: u16,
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

    /// Which pattern it is a copy of, where a question is asked of several. It is 0 otherwise.
    pub fn pattern_index(&self) -> usize {
        self.pattern.into()
    }

    /// The same copy, as one of the pattern at `index` among several.
    #[must_use]
    pub fn with_pattern_index(mut self, index: u16) -> Self {
        self.pattern = index;
        self
    }

    /// Whether the vertices that it has in common with `other` are at most `share` of each one's.
    pub fn is_apart_from(&self, other: &Self, share: f64) -> bool {
        let shared = self
            .vertices()
            .iter()
            .filter(|v| other.vertices().contains(v));
        shared.count() <= Self::most_shared(share, [self.len, other.len].map(usize::from))
    }

    /// The most vertices that copies of these sizes may have in common.
    pub(crate) fn most_shared(share: f64, sizes: [usize; 2]) -> usize {
        // A decimal such as 0.6 is a little less as a float. A share below 1 is never the whole.
        let least = sizes[0].min(sizes[1]);
        let most = (share * least as f64 + 1e-9) as usize;
        most.min(least.saturating_sub(usize::from(share < 1.0)))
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
            pattern: 0,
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
