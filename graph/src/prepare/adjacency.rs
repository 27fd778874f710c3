//! A graph's neighbors whichever way its arcs point, with the way marked on each.

use core::ops::Range;

use crate::math::counting_sort::counting_sort;
use crate::model::stop::Stop;
use crate::model::workspace::{Workspace, total_words, words};
use crate::{Error, Graph, Pattern};

/// The arcs between a vertex and a neighbor: a set of [`OUT`] and [`IN`].
pub(crate) type Ways = u8;
pub(crate) const OUT: Ways = 1;
pub(crate) const IN: Ways = 2;

/// The arcs between two vertices of a pattern, as seen from the first.
pub(crate) fn ways_in(pattern: &Pattern, from: usize, to: usize) -> Ways {
    Ways::from(pattern.has_arc(from, to)) * OUT + Ways::from(pattern.has_arc(to, from)) * IN
}

/// Ascending rows in which each pair of neighbors appears from both ends. Each entry is a *link*.
#[derive(Clone, Copy)]
pub(crate) struct Adjacency<'a> {
    offsets: &'a [u32],
    pub(crate) targets: &'a [u32],
    /// Empty if the graph is undirected, where every link goes both ways.
    ways: &'a [Ways],
    pub(crate) stop: Stop<'a>,
    /// The graph that it was made from, which has the masks.
    pub(crate) source: Graph<'a>,
}

impl<'a> Adjacency<'a> {
    /// An undirected graph's own rows serve, so it takes none.
    pub(crate) fn words(graph: &Graph<'_>) -> usize {
        if !graph.is_directed() {
            return 0;
        }
        let (offsets, links) = (
            words::<u32>(graph.vertex_count() + 1),
            Self::most_links(graph),
        );
        total_words([offsets, words::<u32>(links), words::<Ways>(links)])
    }

    pub(crate) fn most_links(graph: &Graph<'_>) -> usize {
        graph.edge_count().saturating_mul(2)
    }

    pub(crate) fn new(graph: Graph<'a>, space: &mut Workspace<'a>) -> Result<Self, Error> {
        graph.stop.check()?;
        if !graph.is_directed() {
            return Ok(Self {
                offsets: graph.offsets,
                targets: graph.targets,
                ways: &[],
                stop: graph.stop,
                source: graph,
            });
        }
        let (links, arcs) = (Self::most_links(&graph), graph.targets.len());
        u32::try_from(links).map_err(|_| Error::GraphTooLarge)?;
        let offsets: &mut [u32] = space.take(graph.vertex_count() + 1)?;
        let (targets, ways): (&mut [u32], &mut [Ways]) = (space.take(links)?, space.take(links)?);

        // The inward rows wait in the second half, which the merged rows never overtake.
        let reversed = || graph.all_arcs().map(|(tail, head)| (head as usize, tail));
        counting_sort(offsets, reversed, |arc, tail| targets[arcs + arc] = tail);
        let (mut inward, mut len) = (arcs, 0);
        for v in graph.vertices() {
            let (mut heads, end) = (graph.neighbors(v), arcs + offsets[v as usize + 1] as usize);
            while inward < end || !heads.is_empty() {
                let head = heads.first().copied().unwrap_or(u32::MAX);
                let tail = if inward < end {
                    targets[inward]
                } else {
                    u32::MAX
                };
                targets[len] = head.min(tail);
                ways[len] = Ways::from(head <= tail) * OUT + Ways::from(tail <= head) * IN;
                heads = &heads[usize::from(head <= tail)..];
                inward += usize::from(tail <= head);
                len += 1;
            }
            offsets[v as usize + 1] = len as u32;
        }
        Ok(Self {
            offsets,
            targets: &targets[..len],
            ways: &ways[..len],
            stop: graph.stop,
            source: graph,
        })
    }

    #[inline]
    pub(crate) fn vertex_count(&self) -> usize {
        self.offsets.len() - 1
    }

    #[inline]
    pub(crate) fn vertices(&self) -> Range<u32> {
        0..self.vertex_count() as u32
    }

    #[inline]
    pub(crate) fn links(&self, v: u32) -> Range<usize> {
        self.offsets[v as usize] as usize..self.offsets[v as usize + 1] as usize
    }

    #[inline]
    pub(crate) fn degree(&self, v: u32) -> usize {
        self.links(v).len()
    }

    #[inline]
    pub(crate) fn ways(&self, link: usize) -> Ways {
        self.ways.get(link).copied().unwrap_or(OUT | IN)
    }

    /// The arcs between two vertices, as seen from the first.
    #[inline]
    pub(crate) fn ways_between(&self, from: u32, to: u32) -> Ways {
        let links = self.links(from);
        let rank = self.targets[links.clone()].binary_search(&to);
        rank.map_or(0, |rank| self.ways(links.start + rank))
    }
}
