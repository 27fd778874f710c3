//! The graph as the passes walk it: who is linked to whom, and in what order to visit them.
//!
//! The vertices that take part are numbered in the order of visits. That number is the vertex's
//! *row* in every table. The others get the numbers after the spare row, for their colors' sake.

use core::ops::Range;

use super::program::Link;
use crate::math::counting_sort::counting_sort;
use crate::model::workspace::{Workspace, total_words, words};
use crate::{Error, Graph};

/// Visits go through the graph a window of vertices at a time, which keeps what locality its
/// numbering has. Within a window they go by degree, up to a limit, so that the CPU predicts
/// where the loops over few neighbors end.
const WINDOW: usize = 1024;
const SORTED_DEGREES: usize = 24;

/// A row's list has three parts. In an undirected graph they are the rows that are not
/// [`Link::Upward`], those that are, and the neighbors without rows. In a directed one they are
/// the heads, the tails, and nothing.
const PARTS: usize = 3;

/// The part of a graph that gets rows.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extent<'a> {
    pub(super) graph: Graph<'a>,
    least_degree: usize,
    pub(super) rows: usize,
    /// The arcs between rows.
    pub(super) arcs: usize,
}

impl<'a> Extent<'a> {
    pub(super) fn whole(graph: Graph<'a>) -> Self {
        Self {
            graph,
            least_degree: 0,
            rows: graph.vertex_count(),
            arcs: graph.targets.len(),
        }
    }

    /// All of an undirected graph but its leaves, often a third of it. They can only be the images
    /// of leaves, so this is enough for a tree whose passes are all for inner vertices.
    pub(super) fn inner(graph: Graph<'a>) -> Self {
        let mut inner = Self::whole(graph);
        if !graph.is_directed() {
            inner.least_degree = 2;
            inner.rows = inner.vertices().count();
            let arcs = inner.vertices().flat_map(|vertex| graph.neighbors(vertex));
            inner.arcs = arcs.filter(|&&head| inner.holds(head)).count();
        }
        inner
    }

    fn holds(&self, vertex: u32) -> bool {
        self.graph.neighbors(vertex).len() >= self.least_degree
    }

    fn vertices(self) -> impl Iterator<Item = u32> {
        self.graph
            .vertices()
            .filter(move |&vertex| self.holds(vertex))
    }
}

/// The arrays that stay in the workspace from one count to the next.
pub(super) struct Links<'a> {
    extent: Extent<'a>,
    /// The vertex of each row.
    vertices: &'a mut [u32],
    /// The number of each vertex.
    numbers: &'a mut [u32],
    /// Where each part of each row's list starts in `lists`, and the spare row's last ends.
    offsets: &'a mut [u32],
    lists: &'a mut [u32],
    spare: [u32; 1],
}

impl<'a> Links<'a> {
    fn lengths(&Extent { graph, rows, .. }: &Extent<'_>) -> [usize; 4] {
        let links = graph
            .targets
            .len()
            .saturating_mul(1 + usize::from(graph.is_directed()));
        // The offsets are 32 bits wide, and no workspace is long enough for more.
        let links = u32::try_from(links).map_or(usize::MAX, |_| links);
        let offsets = (rows + 1).saturating_mul(PARTS).saturating_add(1);
        [rows, graph.vertex_count(), offsets, links]
    }

    pub(super) fn words(extent: &Extent<'_>) -> usize {
        total_words(Self::lengths(extent).map(words::<u32>))
    }

    pub(super) fn carve(extent: Extent<'a>, workspace: &mut Workspace<'a>) -> Result<Self, Error> {
        let [vertices, numbers, offsets, lists] =
            Self::lengths(&extent).map(|len| workspace.take(len));
        Ok(Self {
            extent,
            vertices: vertices?,
            numbers: numbers?,
            offsets: offsets?,
            lists: lists?,
            spare: [extent.rows as u32],
        })
    }

    pub(super) fn prepare(&mut self) {
        self.number_vertices();
        let (graph, numbers, spare) = (self.extent.graph, &*self.numbers, self.spare());
        let arcs = self.vertices.iter().flat_map(|&tail| {
            let heads = graph.neighbors(tail).iter();
            heads.map(move |&head| (tail, head))
        });
        let number = |vertex: u32| numbers[vertex as usize];
        let entry = |from, part, to| (number(from) as usize * PARTS + part, number(to));
        let place = |position, number| self.lists[position] = number;
        if graph.is_directed() {
            let both = |(tail, head)| [entry(tail, 0, head), entry(head, 1, tail)];
            counting_sort(self.offsets, || arcs.clone().flat_map(both), place);
        } else {
            // One integer compares without a branch, which would wait for the cache half the time.
            let height =
                |vertex| (graph.arcs(vertex).len() as u64) << 32 | u64::from(number(vertex));
            let one = |(tail, head)| {
                let is_upward = height(head) > height(tail);
                let part = usize::from(is_upward).max(2 * usize::from(number(head) > spare));
                entry(tail, part, head)
            };
            counting_sort(self.offsets, || arcs.clone().map(one), place);
        }
    }

    fn number_vertices(&mut self) {
        let extent = self.extent;
        let class = |vertex| extent.graph.neighbors(vertex).len().min(SORTED_DEGREES);
        let (mut all, mut free) = (extent.graph.vertices(), &mut *self.vertices);
        while !all.is_empty() {
            let window = all
                .clone()
                .take(WINDOW)
                .filter(|&vertex| extent.holds(vertex));
            let mut offsets = [0; SORTED_DEGREES + 2];
            let classed = || window.clone().map(|vertex| (class(vertex), vertex));
            counting_sort(&mut offsets, classed, |position, vertex| {
                free[position] = vertex
            });
            free = &mut free[offsets[SORTED_DEGREES + 1] as usize..];
            all.nth(WINDOW - 1);
        }
        let without_rows = extent
            .graph
            .vertices()
            .filter(|&vertex| !extent.holds(vertex));
        let rows = self.vertices.iter().copied().zip(0..);
        for (vertex, number) in rows.chain(without_rows.zip(self.spare[0] + 1..)) {
            self.numbers[vertex as usize] = number;
        }
    }

    /// The row after the last. It has no links and fills up short blocks. In a table it takes
    /// their stores and then, for [`Link::Anywhere`], the sum of all rows.
    #[inline(always)]
    pub(super) fn spare(&self) -> u32 {
        self.spare[0]
    }

    #[inline(always)]
    pub(super) fn is_interrupted(&self) -> bool {
        self.extent.graph.stop.is_raised()
    }

    #[inline(always)]
    pub(super) fn vertices(&self) -> &[u32] {
        self.vertices
    }

    #[inline(always)]
    pub(super) fn numbers(&self) -> &[u32] {
        self.numbers
    }

    #[inline(always)]
    pub(super) fn has_label(&self, row: u32, label: u32) -> bool {
        self.extent.graph.fits(self.vertices[row as usize], label)
    }

    /// For each of `rows`, the rows that `link` leads to. If `rowless_too`, the numbers of the
    /// vertices without rows come as well.
    #[inline(always)]
    pub(super) fn lists<const BLOCK: usize>(
        &self,
        link: Link,
        rowless_too: bool,
        rows: &[u32; BLOCK],
    ) -> [&[u32]; BLOCK] {
        let mut lists: [&[u32]; BLOCK] = [&self.spare; BLOCK];
        let Range { start, end } = match link {
            Link::Anywhere => return lists,
            Link::In | Link::Upward => 1..2,
            Link::Out if self.extent.graph.is_directed() => 0..1,
            Link::Out => 0..2 + usize::from(rowless_too),
        };
        for (list, &row) in lists.iter_mut().zip(rows) {
            let offsets = &self.offsets[row as usize * PARTS..][..=PARTS];
            *list = &self.lists[offsets[start] as usize..offsets[end] as usize];
        }
        lists
    }
}
