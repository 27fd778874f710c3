//! For each branch and each link of the graph, the ways to hang the branch from that link.
//!
//! The *weight* of the link from u to v is the number of maps of the branch that put its top on v
//! and never step straight back, with u as the parent:
//!
//! ```text
//! weight(u → v) = Π over the branch's children c of (Σ_x weight_c(v → x) − weight_c(v → u))
//! ```
//!
//! Where that would pass 64 bits, each partial product is divided by a power of two and rounded
//! *up*. A draw that falls on what rounding added is rejected, so every map is exactly as likely.

use super::layout::{Branch, Layout, MOST_BRANCHES};
use crate::model::workspace::{Workspace, total_words, words};
use crate::prepare::adjacency::{Adjacency, Ways};
use crate::{Error, Graph, Pattern};

/// Stands for the link back from a root, which has none.
pub(super) const NO_LINK: usize = usize::MAX;

/// The powers of two by which the partial products of one branch are divided.
type Shifts = [u8; Pattern::MAX_VERTICES];

pub(super) struct Tables<'a> {
    pub(super) adjacency: Adjacency<'a>,
    /// For each link, the same one as its other end lists it.
    pub(super) reverse: &'a [u32],
    /// For each branch, the sums of the weights before each link; for a root, before each vertex.
    pub(super) sums: [&'a [u64]; MOST_BRANCHES],
    pub(super) shifts: [Shifts; MOST_BRANCHES],
    induced: bool,
}

impl<'a> Tables<'a> {
    pub(super) fn words(graph: &Graph<'_>, layout: &Layout) -> usize {
        let (n, links) = (graph.vertex_count(), Adjacency::most_links(graph));
        let sums = layout
            .branches
            .iter()
            .map(|branch| entries(branch, n, links).saturating_add(1));
        total_words(sums.chain([words::<u32>(links), words::<u32>(n)]))
    }

    /// `roles` has, for each vertex, the set of pattern vertices that may map to it.
    pub(super) fn new(
        adjacency: Adjacency<'a>,
        layout: &Layout,
        roles: &[u16],
        induced: bool,
        space: &mut Workspace<'a>,
    ) -> Result<Self, Error> {
        let (n, links) = (adjacency.vertex_count(), adjacency.targets.len());
        let (reverse, next) = (space.take::<u32>(links)?, space.take::<u32>(n)?);
        (0..)
            .zip(&mut *next)
            .for_each(|(v, next)| *next = adjacency.links(v).start as u32);
        for (reverse, &v) in reverse.iter_mut().zip(adjacency.targets) {
            *reverse = next[v as usize];
            next[v as usize] += 1;
        }
        let mut tables = Self {
            adjacency,
            reverse,
            sums: [&[]; MOST_BRANCHES],
            shifts: [Shifts::default(); MOST_BRANCHES],
            induced,
        };
        for (index, branch) in layout.branches.iter().enumerate() {
            adjacency.stop.check()?;
            let sums = space.take(entries(branch, n, links) + 1)?;
            let is_allowed = |&v: &u32| {
                roles[v as usize] >> branch.role & 1 == 1
                    && branch.pinned.is_none_or(|only| only == v)
            };
            let tops = adjacency.vertices().filter(is_allowed);
            tables.shifts[index] = tables.choose_shifts(branch, tops.clone(), sums.len());
            tables.fill(branch, &tables.shifts[index], tops, sums);
            tables.sums[index] = sums;
        }
        Ok(tables)
    }

    /// Whether arcs that the graph has will do for those that the pattern wants.
    #[inline]
    pub(super) fn suits(&self, has: Ways, wants: Ways) -> bool {
        wants == if self.induced { has } else { has & wants }
    }

    /// The ways to hang a child from `v` by any link but `back`.
    #[inline]
    pub(super) fn choices(&self, child: u8, v: u32, back: usize) -> u64 {
        let (sums, links) = (self.sums[usize::from(child)], self.adjacency.links(v));
        let excluded = if back == NO_LINK {
            0
        } else {
            sums[back + 1] - sums[back]
        };
        sums[links.end] - sums[links.start] - excluded
    }

    /// The weight that the first children give together.
    #[inline]
    fn weight(&self, children: &[u8], shifts: &Shifts, v: u32, back: usize) -> u64 {
        children
            .iter()
            .zip(shifts)
            .fold(1, |weight, (&child, &shift)| {
                scale_up(
                    u128::from(weight) * u128::from(self.choices(child, v, back)),
                    shift,
                )
            })
    }

    /// The least shifts with which all weights together stay below 2^63.
    fn choose_shifts(
        &self,
        branch: &Branch,
        tops: impl Iterator<Item = u32> + Clone,
        entries: usize,
    ) -> Shifts {
        let (mut shifts, most_bits) = (Shifts::default(), 62 - entries.ilog2());
        for (at, &child) in branch.children.iter().enumerate() {
            let product = |v| {
                let before = self.weight(&branch.children[..at], &shifts, v, NO_LINK);
                u128::from(before) * u128::from(self.choices(child, v, NO_LINK))
            };
            let largest = tops.clone().map(product).max().unwrap_or(0);
            shifts[at] = (u128::BITS - largest.leading_zeros()).saturating_sub(most_bits) as u8;
        }
        shifts
    }

    fn fill(
        &self,
        branch: &Branch,
        shifts: &Shifts,
        tops: impl Iterator<Item = u32>,
        sums: &mut [u64],
    ) {
        sums.fill(0);
        let weights = &mut sums[1..];
        for v in tops {
            if branch.ways == 0 {
                weights[v as usize] = self.weight(&branch.children, shifts, v, NO_LINK);
                continue;
            }
            let (links, test) = (&self.adjacency, branch.test);
            let is_usable = |&back: &usize| {
                self.suits(links.ways(back), branch.ways)
                    && (test.is_empty() || test.passes(&links.source, v, links.targets[back]))
            };
            for back in self.adjacency.links(v).filter(is_usable) {
                weights[self.reverse[back] as usize] =
                    self.weight(&branch.children, shifts, v, back);
            }
        }
        let mut total = 0;
        for weight in weights {
            total += *weight;
            *weight = total;
        }
    }
}

/// A product divided by 2^`shift`, rounded up.
#[inline]
pub(super) fn scale_up(product: u128, shift: u8) -> u64 {
    match shift {
        0 => product as u64,
        _ => ((product + ((1 << shift) - 1)) >> shift) as u64,
    }
}

fn entries(branch: &Branch, vertices: usize, links: usize) -> usize {
    if branch.ways == 0 { vertices } else { links }
}
