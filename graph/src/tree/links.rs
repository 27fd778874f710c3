//! The graph as the passes walk it: who is linked to whom, and in what order to visit them.

use super::program::Link;
use crate::workspace::{Workspace, total_words, words};
use crate::{Error, Graph};

/// Vertices of lower degree are visited in runs of equal degree, so that the CPU predicts where
/// each loop over neighbors ends. The others keep their order, and with it their locality.
const SORTED_DEGREES: usize = 24;

/// The arrays that complete a graph, kept in the workspace from one count to the next.
pub(super) struct Links<'a> {
    graph: Graph<'a>,
    /// Every vertex, in the order of visits.
    pub(super) order: &'a mut [u32],
    /// Where each vertex's `In` list ends in `sources` or, if undirected, its `Lower` list in the
    /// graph's targets.
    ends: &'a mut [u32],
    sources: &'a mut [u32],
    /// The number of the spare row that follows each table.
    spare: [u32; 1],
}

impl<'a> Links<'a> {
    fn lengths(graph: &Graph<'_>) -> [usize; 3] {
        let sources = usize::from(graph.is_directed()) * graph.targets.len();
        [graph.vertex_count(), graph.vertex_count(), sources]
    }

    pub(super) fn words(graph: &Graph<'_>) -> usize {
        total_words(Self::lengths(graph).map(words::<u32>))
    }

    pub(super) fn carve(graph: Graph<'a>, workspace: &mut Workspace<'a>) -> Result<Self, Error> {
        let [order, ends, sources] = Self::lengths(&graph).map(|len| workspace.take(len));
        Ok(Self {
            graph,
            order: order?,
            ends: ends?,
            sources: sources?,
            spare: [graph.vertex_count() as u32],
        })
    }

    pub(super) fn prepare(&mut self) {
        let graph = self.graph;
        let class = |vertex| graph.neighbors(vertex).len().min(SORTED_DEGREES);
        let by_class = graph.vertices().map(|vertex| (class(vertex), vertex));
        sort_into_lists(by_class, &mut [0; SORTED_DEGREES + 1], self.order);
        if graph.is_directed() {
            let by_head = (graph.vertices())
                .flat_map(|u| graph.neighbors(u).iter().map(move |&v| (v as usize, u)));
            sort_into_lists(by_head, self.ends, self.sources);
        } else {
            for (vertex, end) in graph.vertices().zip(&mut *self.ends) {
                let lower = graph.neighbors(vertex).partition_point(|&u| u < vertex);
                *end = (graph.arcs(vertex).start + lower) as u32;
            }
        }
    }

    /// A vertex past the last, without neighbors, that fills up a short block. Its row takes
    /// their stores, and once the table is full, the sum of all rows.
    #[inline(always)]
    pub(super) fn spare(&self) -> u32 {
        self.spare[0]
    }

    #[inline(always)]
    pub(super) fn has_label(&self, vertex: u32, label: u32) -> bool {
        (self.graph.labels).is_some_and(|labels| labels[vertex as usize] == label)
    }

    /// For each of `vertices`, the rows that a sum over `link` adds up.
    #[inline(always)]
    pub(super) fn lists<const BLOCK: usize>(
        &self,
        link: Link,
        vertices: &[u32; BLOCK],
    ) -> [&[u32]; BLOCK] {
        let mut lists: [&[u32]; BLOCK] = [&[]; BLOCK];
        let Graph {
            offsets, targets, ..
        } = self.graph;
        for (list, &vertex) in lists.iter_mut().zip(vertices) {
            let v = vertex as usize;
            *list = match link {
                _ if vertex == self.spare() => &[],
                Link::Out => &targets[offsets[v] as usize..offsets[v + 1] as usize],
                Link::Lower => &targets[offsets[v] as usize..self.ends[v] as usize],
                Link::In => {
                    let start = v.checked_sub(1).map_or(0, |before| self.ends[before]);
                    &self.sources[start as usize..self.ends[v] as usize]
                }
                Link::Anywhere => &self.spare,
            };
        }
        lists
    }
}

/// A stable counting sort of (list, item) pairs, which leaves where each list ends in `ends`.
fn sort_into_lists(
    pairs: impl Iterator<Item = (usize, u32)> + Clone,
    ends: &mut [u32],
    items: &mut [u32],
) {
    ends.fill(0);
    pairs.clone().for_each(|(list, _)| ends[list] += 1);
    let mut start = 0;
    for end in ends.iter_mut() {
        start += core::mem::replace(end, start);
    }
    for (list, item) in pairs {
        items[ends[list] as usize] = item;
        ends[list] += 1;
    }
}
