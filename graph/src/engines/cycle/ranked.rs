//! A copy of the graph with its vertices numbered by ascending degree.

use crate::model::workspace::{Workspace, total_words, words};
use crate::{Error, Graph};

/// The order of the vertices. Ties go by number.
pub(super) fn rank_key(graph: &Graph<'_>, vertex: u32) -> (usize, u32) {
    (graph.arcs(vertex).len(), vertex)
}

/// Ascending rows of arcs, with their weights if those are wanted.
#[derive(Clone, Copy)]
pub(super) struct Rows<'w> {
    offsets: &'w [u32],
    targets: &'w [u32],
    weights: &'w [i64],
}

pub(super) struct Ranked<'w> {
    /// The graph's own number for each vertex.
    pub(super) names: &'w [u32],
    pub(super) forward: Rows<'w>,
    pub(super) backward: Rows<'w>,
}

impl<'w> Ranked<'w> {
    pub(super) fn words(graph: &Graph<'_>, weighted: bool) -> usize {
        let (n, arcs) = (graph.vertex_count(), graph.targets.len());
        let rows = total_words([
            words::<u32>(n + 1),
            words::<u32>(arcs),
            words::<i64>(if weighted { arcs } else { 0 }),
        ]);
        let reversed = if graph.is_directed() { rows } else { 0 };
        total_words([words::<u32>(n), words::<u32>(n), rows, reversed])
    }

    /// With a `sign`, keeps the weights multiplied by it.
    pub(super) fn new(
        graph: Graph<'_>,
        sign: Option<i64>,
        workspace: &mut Workspace<'w>,
    ) -> Result<Self, Error> {
        let n = graph.vertex_count();
        let (names, ranks) = (workspace.take::<u32>(n)?, workspace.take::<u32>(n)?);
        names.iter_mut().zip(0..).for_each(|(name, v)| *name = v);
        names.sort_unstable_by_key(|&v| rank_key(&graph, v));
        for (rank, &name) in (0..).zip(&*names) {
            ranks[name as usize] = rank;
        }

        let (names, ranks) = (&*names, &*ranks);
        let weights = sign.zip(graph.weights);
        let weight = move |arc: usize| weights.map_or(0, |(sign, weights)| sign * weights[arc]);
        let size = (n, graph.targets.len(), weights.is_some());
        let backward = Rows::reversed(size, workspace, |v| {
            let arcs = graph.arcs(names[v as usize]);
            arcs.map(move |arc| (ranks[graph.targets[arc] as usize], weight(arc)))
        })?;
        let forward = if graph.is_directed() {
            Rows::reversed(size, workspace, |v| backward.weighted_row(v))?
        } else {
            backward
        };
        Ok(Self {
            names,
            forward,
            backward,
        })
    }
}

impl<'w> Rows<'w> {
    /// The reverse of the arcs that `row` lists. Rows come out sorted, whatever order it uses.
    fn reversed<I: Iterator<Item = (u32, i64)>>(
        (n, arcs, weighted): (usize, usize, bool),
        workspace: &mut Workspace<'w>,
        row: impl Fn(u32) -> I,
    ) -> Result<Self, Error> {
        let offsets = workspace.take_filled(n + 1, 0u32)?;
        let targets = workspace.take(arcs)?;
        let weights = workspace.take(if weighted { arcs } else { 0 })?;
        for (head, _) in (0..n as u32).flat_map(&row) {
            offsets[head as usize] += 1;
        }
        for v in 0..n {
            offsets[v + 1] += offsets[v];
        }
        for tail in (0..n as u32).rev() {
            for (head, weight) in row(tail) {
                offsets[head as usize] -= 1;
                let arc = offsets[head as usize] as usize;
                targets[arc] = tail;
                if weighted {
                    weights[arc] = weight;
                }
            }
        }
        Ok(Self {
            offsets,
            targets,
            weights,
        })
    }

    /// The heads of the arcs out of `vertex`.
    #[inline]
    pub(super) fn row(self, vertex: u32) -> &'w [u32] {
        let v = vertex as usize;
        &self.targets[self.offsets[v] as usize..self.offsets[v + 1] as usize]
    }

    /// The heads below `limit` of the arcs out of `vertex`.
    #[inline(always)]
    pub(super) fn below(self, vertex: u32, limit: u32) -> &'w [u32] {
        let row = self.row(vertex);
        &row[..row.partition_point(|&head| head < limit)]
    }

    /// The (head, weight) of the arcs out of `vertex`. Weights not kept are 0.
    #[inline]
    pub(super) fn weighted_row(self, vertex: u32) -> impl Iterator<Item = (u32, i64)> + use<'w> {
        let arcs = self.offsets[vertex as usize] as usize..;
        let weight = move |arc: usize| self.weights.get(arc).copied().unwrap_or(0);
        (self.row(vertex).iter().zip(arcs)).map(move |(&head, arc)| (head, weight(arc)))
    }
}
