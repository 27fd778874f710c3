//! Each question as one call of a request, which allocates what it needs.

#[cfg(test)]
mod condition_tests;
#[cfg(test)]
mod tests;

use alloc::vec::Vec;
use core::ops::ControlFlow;

use crate::model::workspace::allocate;
use crate::{
    Answer, Census, CensusJob, CensusOptions, Copies, CountJob, Error, Found, Graph, GraphRequest,
    Match, Pattern, Query,
};

impl GraphRequest {
    /// Counts the copies of a pattern. A [`CountJob`] also counts them at each vertex or edge, in
    /// lent memory, or in parts.
    ///
    /// ```
    /// use evenhue_graph::{Count, Direction, GraphRequest, OwnedGraph, Pattern, Through};
    ///
    /// // A wheel with 30 spokes has two triangles at each vertex of its rim.
    /// let edges: Vec<_> = (0..30).flat_map(|v| [(v, 30), (v, (v + 1) % 30)]).collect();
    /// let wheel = OwnedGraph::from_edges(31, &edges, Direction::Undirected)?;
    /// let triangle = Pattern::cycle(3, Direction::Undirected)?;
    ///
    /// let at_seven = GraphRequest::new().through(Through::Vertex(7));
    /// assert_eq!(at_seven.count(wheel.graph(), &triangle)?.estimate, Count::from(2));
    /// assert_eq!(at_seven.find(wheel.graph(), &triangle, 10)?.matches.len(), 2);
    /// assert_eq!(at_seven.sample(wheel.graph(), &triangle, 10)?.len(), 10);
    /// assert!(at_seven.census(wheel.graph(), 3).is_err());
    /// # Ok::<(), evenhue_graph::Error>(())
    /// ```
    pub fn count(&self, graph: Graph<'_>, pattern: &Pattern) -> Result<Answer, Error> {
        if self.per_vertex || self.per_edge {
            return Err(Error::Unsupported(
                "this call gives only the total; plan a CountJob for the counts per vertex or edge",
            ));
        }
        let job = CountJob::plan(graph, pattern, &self.shrink(true).change_course(true))?;
        job.count(&mut allocate(job.workspace_words())?)
    }

    /// Finds the best `top` copies, or all if there are fewer. A [`Query`] also takes a path's ends.
    pub fn find(&self, graph: Graph<'_>, pattern: &Pattern, top: usize) -> Result<Found, Error> {
        Query::of(pattern, self)?.find(&graph, top)
    }

    /// Calls `visit` once with each copy until it breaks, and returns how many calls there were.
    /// [`Copies`] also lists in parts.
    pub fn list(
        &self,
        graph: Graph<'_>,
        pattern: &Pattern,
        visit: impl FnMut(&Match) -> ControlFlow<()>,
    ) -> Result<u64, Error> {
        Copies::of(graph, pattern, self)?.list(visit)
    }

    /// Draws this many copies uniformly, with replacement; none if there is no copy.
    pub fn sample(
        &self,
        graph: Graph<'_>,
        pattern: &Pattern,
        copies: usize,
    ) -> Result<Vec<Match>, Error> {
        Copies::of(graph, pattern, self)?.sample(copies)
    }

    /// Counts every connected pattern of so many vertices. [`CensusOptions`] also takes trees alone.
    pub fn census(&self, graph: Graph<'_>, vertices: usize) -> Result<Census, Error> {
        CensusJob::plan(graph, &CensusOptions::of(vertices, self))?.count()
    }
}
