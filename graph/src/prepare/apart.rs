//! Keeps a search away from copies that share too many vertices with given ones.
//!
//! Each given copy has a counter of four bits, and the counters of 64 copies lie side by side in four
//! words. A counter starts so that it overflows at the first shared vertex too many.

use crate::model::workspace::Workspace;
use crate::{Error, Match};

const COUNTER_BITS: usize = 4;

/// Copies, and the share of vertices that a new copy may have in common with each.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Earlier<'a> {
    pub(crate) copies: &'a [Match],
    pub(crate) share: f64,
}

impl Earlier<'_> {
    pub(crate) fn words(&self, vertices: usize) -> usize {
        (self.copies.len().div_ceil(64)).saturating_mul(vertices.saturating_add(COUNTER_BITS))
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Apart<'a> {
    counters: &'a [[u64; COUNTER_BITS]],
    /// For each of the graph's vertices, a bit for each copy that holds it.
    holders: &'a [u64],
    /// This many vertices are never too many.
    harmless: usize,
}

impl<'a> Apart<'a> {
    /// For copies of `k` vertices, in a graph of so many `vertices`. The share is below 1.
    pub(crate) fn new(
        earlier: Earlier<'_>,
        k: usize,
        vertices: usize,
        space: &mut Workspace<'a>,
    ) -> Result<Self, Error> {
        let groups = earlier.copies.len().div_ceil(64);
        let counters = space.take_filled(groups, [0; COUNTER_BITS])?;
        let holders = space.take_filled(groups.saturating_mul(vertices), 0)?;
        let mut harmless = k;
        for (index, copy) in earlier.copies.iter().enumerate() {
            let most = Match::most_shared(earlier.share, [k, copy.vertices().len()]);
            harmless = harmless.min(most);
            for (place, bits) in counters[index / 64].iter_mut().enumerate() {
                *bits |= ((15 - most as u64) >> place & 1) << (index % 64);
            }
            for &v in copy.vertices() {
                holders[v as usize * groups + index / 64] |= 1 << (index % 64);
            }
        }
        Ok(Self {
            counters,
            holders,
            harmless,
        })
    }

    /// Whether the `placed` vertices share too many with some copy, if all but the last do not.
    /// `names` has the graph's number for each.
    #[inline]
    pub(crate) fn rules_out(&self, placed: &[u32], names: &[u32]) -> bool {
        !self.counters.is_empty() && placed.len() > self.harmless && self.overflows(placed, names)
    }

    fn overflows(&self, placed: &[u32], names: &[u32]) -> bool {
        self.counters.iter().enumerate().any(|(group, &start)| {
            let holders =
                |&v: &u32| self.holders[names[v as usize] as usize * self.counters.len() + group];
            let mut counters = start;
            placed.last().is_some_and(|last| holders(last) != 0)
                && placed.iter().map(holders).any(|mut carries| {
                    for bits in &mut counters {
                        (*bits, carries) = (*bits ^ carries, *bits & carries);
                    }
                    carries != 0
                })
        })
    }
}
