//! The set of pairs of vertices that are joined, while a graph is being shuffled.

use alloc::{vec, vec::Vec};
use std::collections::HashSet;

use crate::math::hashing::Quick;

/// A larger matrix would miss the cache more often than a hash table does.
pub(super) const MOST_FOR_MATRIX: usize = 8192;

#[derive(Clone)]
pub(super) struct Pairs {
    vertices: u64,
    /// Whether a pair is another than its reverse.
    is_ordered: bool,
    keys: Keys,
}

#[derive(Clone)]
enum Keys {
    Bits(Vec<u64>),
    Table(HashSet<u64, Quick>),
}

impl Pairs {
    pub(super) fn new(vertices: usize, is_ordered: bool) -> Self {
        let keys = match vertices {
            ..=MOST_FOR_MATRIX => Keys::Bits(vec![0; Self::words(vertices, is_ordered)]),
            _ => Keys::Table(HashSet::default()),
        };
        Self {
            vertices: vertices as u64,
            is_ordered,
            keys,
        }
    }

    fn words(vertices: usize, is_ordered: bool) -> usize {
        (vertices * (vertices + 1) / if is_ordered { 1 } else { 2 }).div_ceil(64)
    }

    /// The most that it takes with so many edges.
    pub(super) fn bytes(vertices: usize, edges: usize) -> usize {
        match vertices {
            ..=MOST_FOR_MATRIX => 8 * Self::words(vertices, true),
            _ => edges.saturating_mul(64),
        }
    }

    #[inline]
    fn key(&self, [from, to]: [u32; 2]) -> u64 {
        let [low, high] = [from.min(to), from.max(to)].map(u64::from);
        match self.is_ordered {
            true => u64::from(from) * self.vertices + u64::from(to),
            false => high * (high + 1) / 2 + low,
        }
    }

    /// Whether an edge there would be neither a loop nor a repeat.
    #[inline]
    pub(super) fn is_free(&self, edge: [u32; 2]) -> bool {
        let key = self.key(edge);
        (edge[0] != edge[1])
            & match &self.keys {
                Keys::Bits(words) => words[(key / 64) as usize] >> (key % 64) & 1 == 0,
                Keys::Table(table) => !table.contains(&key),
            }
    }

    /// Adds a pair that is free, or takes away one that is not.
    #[inline]
    pub(super) fn toggle(&mut self, edge: [u32; 2]) {
        let key = self.key(edge);
        match &mut self.keys {
            Keys::Bits(words) => words[(key / 64) as usize] ^= 1 << (key % 64),
            Keys::Table(table) => _ = table.remove(&key) || table.insert(key),
        }
    }
}
