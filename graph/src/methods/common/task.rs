//! What is to be counted.

use crate::request::Needs;
use crate::{Error, Graph, GraphRequest, Pattern};

/// A graph, a pattern and options that have been checked against each other.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub(crate) graph: Graph<'a>,
    pub(crate) pattern: Pattern,
    pub(crate) automorphisms: u64,
    pub(crate) options: GraphRequest,
}

impl<'a> Task<'a> {
    pub(crate) fn new(
        graph: Graph<'a>,
        pattern: &Pattern,
        options: &GraphRequest,
    ) -> Result<Self, Error> {
        options.check(&graph, pattern)?;
        Ok(Self {
            graph,
            pattern: *pattern,
            automorphisms: pattern.automorphisms(),
            options: *options,
        })
    }

    pub(crate) fn needs(&self) -> Needs {
        Needs::of(&[self.options.needs(), Needs::of_pattern(&self.pattern)])
    }

    pub(crate) fn has_too_few_vertices(&self) -> bool {
        self.graph.vertex_count() < self.pattern.vertex_count()
    }

    /// The number of vertices or arcs that get a count of their own.
    pub(crate) fn parts(&self) -> usize {
        match (self.options.per_vertex, self.options.per_edge) {
            (true, _) => self.graph.vertex_count(),
            (_, true) => self.graph.targets.len(),
            _ => 0,
        }
    }
}

/// Lends a planner `words` of memory for a trial, or gives nothing where there is no allocator.
pub(crate) fn with_own_memory<T>(words: usize, trial: impl FnOnce(&mut [u64]) -> T) -> Option<T> {
    #[cfg(feature = "alloc")]
    return Some(trial(&mut crate::model::workspace::allocate(words).ok()?));
    #[cfg(not(feature = "alloc"))]
    {
        let _ = (words, trial);
        None
    }
}
