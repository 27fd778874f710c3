//! The graph with its vertices renumbered by ascending degree, and the roots of each member.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use crate::math::roots::Roots;
use crate::model::stop::Stop;
use crate::model::workspace::Workspace;
use crate::prepare::adjacency::Adjacency;
use crate::prepare::rows::number_by_degree;
use crate::{Error, Graph};

/// Ascending lists of neighbors.
#[derive(Clone, Default)]
pub(crate) struct Rows {
    pub(crate) offsets: Vec<u32>,
    pub(crate) targets: Vec<u32>,
}

impl Rows {
    pub(crate) fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    pub(crate) fn vertices(&self) -> Range<u32> {
        0..self.len() as u32
    }

    #[inline]
    pub(crate) fn arcs(&self, v: u32) -> Range<usize> {
        self.offsets[v as usize] as usize..self.offsets[v as usize + 1] as usize
    }

    #[inline]
    pub(crate) fn row(&self, v: u32) -> &[u32] {
        &self.targets[self.arcs(v)]
    }

    #[inline]
    pub(crate) fn degree(&self, v: u32) -> usize {
        (self.offsets[v as usize + 1] - self.offsets[v as usize]) as usize
    }

    /// The sum of the degrees of some vertices.
    pub(crate) fn volume(&self, vertices: &[u32]) -> usize {
        vertices.iter().map(|&v| self.degree(v)).sum()
    }

    /// The neighbors of `v` that are less than `bound`.
    #[inline]
    pub(crate) fn row_below(&self, v: u32, bound: u32) -> &[u32] {
        let row = self.row(v);
        &row[..row.partition_point(|&u| u < bound)]
    }

    /// For each vertex, the sum of its neighbors' weights.
    pub(super) fn spread(&self, weights: &[f64]) -> Vec<f64> {
        let sum = |v: u32| self.row(v).iter().map(|&u| weights[u as usize]).sum();
        self.vertices().map(sum).collect()
    }

    pub(super) fn sum_of_squared_degrees(&self) -> f64 {
        let square = |v: u32| self.degree(v) as f64 * self.degree(v) as f64;
        self.vertices().map(square).sum()
    }
}

/// A copy of a graph in which a vertex's number is its rank by degree, whichever way arcs point.
pub(crate) struct Ranked<'a> {
    /// The neighbors in either direction.
    pub(crate) rows: Rows,
    /// For each entry of a directed graph's rows, bit 0 says that an arc leads to that neighbor,
    /// and bit 1 that one leads back.
    pub(crate) links: Option<Vec<u8>>,
    /// The original number of each vertex.
    pub(crate) names: Vec<u32>,
    pub(crate) labels: Vec<u32>,
    pub(crate) stop: Stop<'a>,
}

impl<'a> Ranked<'a> {
    pub(crate) fn new(graph: Graph<'a>) -> Result<Self, Error> {
        let (n, memory) = (graph.vertex_count(), &mut vec![0; Adjacency::words(&graph)]);
        let both_ways = Adjacency::new(graph, &mut Workspace::new(memory))?;
        let degree = |v: u32| both_ways.degree(v) as u32;
        let mut names = Vec::from_iter(graph.vertices());
        let mut ranks = Vec::from_iter(graph.vertices().map(degree));
        number_by_degree(&mut names, &mut ranks);

        let mut offsets = vec![0; n + 1];
        (0..n).for_each(|rank| offsets[rank + 1] = offsets[rank] + degree(names[rank]));
        let (mut ends, mut targets) = (offsets.clone(), vec![0; both_ways.targets.len()]);
        let mut links = graph.is_directed().then(|| vec![0; targets.len()]);
        for (rank, &v) in (0..).zip(&names) {
            for link in both_ways.links(v) {
                let end = &mut ends[ranks[both_ways.targets[link] as usize] as usize];
                targets[*end as usize] = rank;
                if let Some(links) = &mut links {
                    let ways = both_ways.ways(link);
                    links[*end as usize] = ways >> 1 | (ways & 1) << 1;
                }
                *end += 1;
            }
        }
        let rows = Rows { offsets, targets };
        let relabel = |labels: &[u32]| names.iter().map(|&v| labels[v as usize]).collect();
        Ok(Self {
            labels: graph.labels().map(relabel).unwrap_or_default(),
            rows,
            links,
            names,
            stop: graph.stop,
        })
    }

    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        12 * self.len() + 5 * self.rows.targets.len()
    }

    /// No connected shape of this many vertices has more homomorphisms with one image fixed.
    pub(crate) fn most_per_vertex(&self, vertices: usize) -> Option<u128> {
        let largest = self
            .rows
            .vertices()
            .last()
            .map_or(0, |v| self.rows.degree(v));
        (largest as u128).checked_pow(vertices as u32 - 1)
    }

    /// The root of each member.
    pub(crate) fn roots(&self, members: Range<u64>) -> impl Iterator<Item = u32> + Clone + use<'a> {
        let roots = Roots::with_stride_from(self.len(), self.len() as u64 * 618 / 1000);
        self.stop
            .cut(roots.of(members.start as u32..members.end as u32))
    }

    /// Roots to forecast from, each with the number of roots that it stands for. They are evenly
    /// spaced by `weight`, and so is every first half, quarter and so on of the list.
    pub(crate) fn sample_roots(
        &self,
        samples: u32,
        weight: impl Fn(u32) -> f64,
    ) -> Vec<(u32, f64)> {
        let mut total = 0.0;
        let running_total = |v: u32| {
            total += weight(v);
            total
        };
        let ends: Vec<f64> = self.rows.vertices().map(running_total).collect();
        let sample = |index: u32| {
            let share = f64::from(index.reverse_bits()) / (f64::from(u32::MAX) + 1.0);
            let point = total * (1.0 - share - 0.5 / f64::from(samples));
            let root = ends.partition_point(|&end| end < point).min(ends.len() - 1) as u32;
            (root, total / weight(root))
        };
        (0..samples).filter(|_| total > 0.0).map(sample).collect()
    }
}
