//! Compressed sparse rows of a graph whose vertices have been numbered by ascending degree.

use core::ops::Range;

use crate::math::counting_sort::counting_sort;
use crate::math::simd::prefetch;
use crate::model::workspace::{Workspace, total_words, words};
use crate::{Error, Graph};

/// Sorts `names` by degree, with ties by name, and then replaces each one's degree by its position.
pub(crate) fn number_by_degree(names: &mut [u32], degrees: &mut [u32]) {
    names.sort_unstable_by_key(|&name| (degrees[name as usize], name));
    for (number, &name) in (0..).zip(&*names) {
        degrees[name as usize] = number;
    }
}

/// Rows of arcs, each ascending. Without weights, every arc weighs 0.
#[derive(Clone, Copy)]
pub(crate) struct Rows<'a> {
    pub(super) offsets: &'a [u32],
    pub(super) targets: &'a [u32],
    pub(super) weights: &'a [i64],
}

impl<'a> Rows<'a> {
    #[inline]
    fn span(self, v: u32) -> Range<usize> {
        self.offsets[v as usize] as usize..self.offsets[v as usize + 1] as usize
    }

    /// The other ends of the arcs of `v`.
    #[inline]
    pub(crate) fn row(self, v: u32) -> &'a [u32] {
        &self.targets[self.span(v)]
    }

    /// Starts to load the rows of some vertices, so that the waits for memory overlap.
    #[inline]
    pub(crate) fn prefetch(self, vertices: &[u32]) {
        const CACHED_ARCS: usize = 1 << 20;
        if self.targets.len() > CACHED_ARCS {
            for &v in vertices {
                prefetch(self.row(v).get(..1).unwrap_or_default());
            }
        }
    }

    /// Those that are below `limit`.
    #[inline(always)]
    pub(crate) fn below(self, v: u32, limit: u32) -> &'a [u32] {
        let row = self.row(v);
        &row[..row.partition_point(|&other| other < limit)]
    }

    /// The other end and the weight of each arc of `v`.
    #[inline]
    pub(crate) fn arcs(
        self,
        v: u32,
    ) -> impl DoubleEndedIterator<Item = (u32, i64)> + Clone + use<'a> {
        let arcs = self.row(v).iter().zip(self.span(v));
        arcs.map(move |(&other, arc)| (other, self.weight_at(arc)))
    }

    /// The weight of the arc that `v` lists for `other`, if there is one.
    #[inline]
    pub(crate) fn weight(self, v: u32, other: u32) -> Option<i64> {
        let rank = self.row(v).binary_search(&other).ok()?;
        Some(self.weight_at(self.span(v).start + rank))
    }

    #[inline]
    fn weight_at(self, arc: usize) -> i64 {
        self.weights.get(arc).copied().unwrap_or(0)
    }
}

/// The memory for the [`Rows`] of a graph or of any part of it.
#[derive(Default)]
pub(crate) struct RowsBuffer<'a> {
    offsets: &'a mut [u32],
    targets: &'a mut [u32],
    weights: &'a mut [i64],
}

impl<'a> RowsBuffer<'a> {
    /// The words for the rows of both sides, which are the same if the graph is undirected.
    pub(crate) fn words(graph: &Graph<'_>, weighted: bool) -> usize {
        let arcs = graph.targets.len();
        let side = total_words([
            words::<u32>(graph.vertex_count() + 1),
            words::<u32>(arcs),
            words::<i64>(if weighted { arcs } else { 0 }),
        ]);
        total_words([side, if graph.is_directed() { side } else { 0 }])
    }

    /// The buffers for the outward and the inward rows. The second is empty if undirected.
    pub(crate) fn pair(
        graph: &Graph<'_>,
        weighted: bool,
        space: &mut Workspace<'a>,
    ) -> Result<[Self; 2], Error> {
        let arcs = graph.targets.len();
        let mut side = || -> Result<Self, Error> {
            Ok(Self {
                offsets: space.take(graph.vertex_count() + 1)?,
                targets: space.take(arcs)?,
                weights: space.take(if weighted { arcs } else { 0 })?,
            })
        };
        Ok([
            side()?,
            if graph.is_directed() {
                side()?
            } else {
                Self::default()
            },
        ])
    }

    /// Copies the arcs among the vertices `names`, with their weights times `sign`. `numbers` has
    /// the position of each name, and [`ABSENT`] for the other vertices.
    pub(crate) fn load(
        [outward, inward]: &mut [Self; 2],
        graph: Graph<'_>,
        sign: i64,
        names: &[u32],
        numbers: &[u32],
    ) {
        let weights = graph.weights.filter(|_| sign != 0);
        let renumbered = |v: u32| {
            let arcs = graph.arcs(names[v as usize]).map(|arc| {
                let weight = weights.map_or(0, |weights| sign * weights[arc]);
                (numbers[graph.targets[arc] as usize], weight)
            });
            arcs.filter(|&(head, _)| head != ABSENT)
        };
        if graph.is_directed() {
            inward.transpose(names.len(), renumbered);
            outward.transpose(names.len(), |v| inward.rows().arcs(v));
        } else {
            outward.transpose(names.len(), renumbered);
        }
    }

    #[inline]
    pub(crate) fn rows(&self) -> Rows<'_> {
        Rows {
            offsets: self.offsets,
            targets: self.targets,
            weights: self.weights,
        }
    }

    pub(crate) fn into_rows(self) -> Rows<'a> {
        Rows {
            offsets: self.offsets,
            targets: self.targets,
            weights: self.weights,
        }
    }

    /// Becomes the transpose of the graph whose rows `arcs` gives. That sorts the rows as well.
    fn transpose<I: Iterator<Item = (u32, i64)>>(&mut self, len: usize, arcs: impl Fn(u32) -> I) {
        let reversed = |tail| arcs(tail).map(move |(head, weight)| (head as usize, (tail, weight)));
        let all = || (0..len as u32).flat_map(reversed);
        counting_sort(&mut self.offsets[..=len], all, |arc, (tail, weight)| {
            self.targets[arc] = tail;
            if let Some(slot) = self.weights.get_mut(arc) {
                *slot = weight;
            }
        });
    }
}

/// The number of a vertex that is left out.
pub(crate) const ABSENT: u32 = u32::MAX;
