//! Telling which patterns a draw hits, from the edges among its vertices.

use alloc::collections::BTreeMap;
use alloc::{vec, vec::Vec};

use super::design::arc_bit;
use crate::methods::formula::SmallGraph;

const CACHE_BITS: u32 = 16;

/// Finds the pattern that a tree and some further edges make.
pub(super) struct Classifier<'a> {
    tree: &'a SmallGraph,
    positions: &'a BTreeMap<SmallGraph, usize>,
    /// Recent sets of edges with their patterns. No set has all bits.
    cache: Vec<(u64, usize)>,
}

impl<'a> Classifier<'a> {
    pub(super) const BYTES: usize = 16 << CACHE_BITS;

    pub(super) fn new(tree: &'a SmallGraph, positions: &'a BTreeMap<SmallGraph, usize>) -> Self {
        let cache = vec![(u64::MAX, 0); 1 << CACHE_BITS];
        Self {
            tree,
            positions,
            cache,
        }
    }

    pub(super) fn pattern(&mut self, edges: u64) -> usize {
        let hash = edges.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - CACHE_BITS);
        let entry = &mut self.cache[hash as usize];
        if entry.0 != edges {
            let further = self
                .tree
                .missing_edges()
                .filter(|&(u, v)| edges & arc_bit(u, v) != 0);
            let shape = further.fold(*self.tree, |shape, (u, v)| shape.with_edge(u, v));
            *entry = (edges, self.positions[&shape.canonical()]);
        }
        entry.1
    }
}

/// Adds to each pattern's hits the draws that have all the edges it needs, of those in `open`.
///
/// It splits the patterns by one edge at a time, and keeps for those that need the edge only the
/// draws that have it. Both lists end up in another order.
pub(super) fn count_supersets(
    draws: &mut [u64],
    patterns: &mut [(usize, u64)],
    open: u64,
    hits: &mut [u128],
) {
    if draws.is_empty() {
        return;
    }
    let needed = patterns.iter().fold(0, |edges, pattern| edges | pattern.1) & open;
    if needed == 0 {
        return patterns
            .iter()
            .for_each(|&(pattern, _)| hits[pattern] += draws.len() as u128);
    }
    let edge = 1 << needed.trailing_zeros();
    let (needing, others) = partition(patterns, |pattern| pattern.1 & edge != 0);
    count_supersets(draws, others, open ^ edge, hits);
    let (having, _) = partition(draws, |edges| edges & edge != 0);
    count_supersets(having, needing, open ^ edge, hits);
}

fn partition<T: Copy>(items: &mut [T], goes_first: impl Fn(T) -> bool) -> (&mut [T], &mut [T]) {
    let mut first = 0;
    for index in 0..items.len() {
        let item = items[index];
        items.swap(first, index);
        first += usize::from(goes_first(item));
    }
    items.split_at_mut(first)
}
