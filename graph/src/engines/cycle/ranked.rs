//! A copy of the graph with its vertices numbered by ascending degree.

use crate::model::stop::Stop;
use crate::model::workspace::{Workspace, total_words, words};
use crate::prepare::rows::{Rows, RowsBuffer, number_by_degree};
use crate::{Error, Graph};

/// The order of the vertices. Ties go by number.
pub(super) fn rank_key(graph: &Graph<'_>, vertex: u32) -> (usize, u32) {
    (graph.arcs(vertex).len(), vertex)
}

pub(super) struct Ranked<'w> {
    /// The graph's own number for each vertex.
    pub(super) names: &'w [u32],
    pub(super) forward: Rows<'w>,
    pub(super) backward: Rows<'w>,
    pub(super) stop: Stop<'w>,
}

impl<'w> Ranked<'w> {
    pub(super) fn words(graph: &Graph<'_>, weighted: bool) -> usize {
        let numbers = words::<u32>(graph.vertex_count());
        total_words([numbers, numbers, RowsBuffer::words(graph, weighted)])
    }

    /// With a `sign`, keeps the weights multiplied by it.
    pub(super) fn new(
        graph: Graph<'w>,
        sign: Option<i64>,
        workspace: &mut Workspace<'w>,
    ) -> Result<Self, Error> {
        let n = graph.vertex_count();
        let (names, numbers) = (workspace.take::<u32>(n)?, workspace.take::<u32>(n)?);
        for v in graph.vertices() {
            (names[v as usize], numbers[v as usize]) = (v, graph.arcs(v).len() as u32);
        }
        number_by_degree(names, numbers);
        let mut rows = RowsBuffer::pair(&graph, sign.is_some(), workspace)?;
        RowsBuffer::load(&mut rows, graph, sign.unwrap_or(0), names, numbers);
        let [forward, inward] = rows.map(RowsBuffer::into_rows);
        Ok(Self {
            names,
            forward,
            backward: if graph.is_directed() { inward } else { forward },
            stop: graph.stop,
        })
    }
}
