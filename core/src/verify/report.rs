//! What a check found.

use crate::{Hits, Shape};

const BINS: usize = 32;
type Set = [u32; Shape::MAX_K as usize];

/// The extremes and the histogram of the hits of the sets that were checked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    /// Whether every k-set was checked.
    pub exhaustive: bool,
    /// How many sets were checked. A search may check a set more than once.
    pub sets: u64,
    /// The fewest hits of a set.
    pub least: u64,
    /// The most hits of a set.
    pub most: u64,
    k: usize,
    least_set: Set,
    most_set: Set,
    pub(super) least_colors: Option<Set>,
    /// A ring: hits h are counted in bin (h >> shift) mod BINS, for the least shift that keeps
    /// `least` and `most` within one turn.
    bins: [u64; BINS],
    shift: u32,
}

/// A bar of the histogram.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bin {
    /// The range of hits, both ends included.
    pub hits: Hits,
    /// How many sets fell in it.
    pub sets: u64,
}

impl Report {
    pub(super) const fn new(k: u32, exhaustive: bool) -> Self {
        let none = [u32::MAX; Shape::MAX_K as usize];
        Self {
            exhaustive,
            sets: 0,
            least: u64::MAX,
            most: 0,
            k: k as usize,
            least_set: none,
            most_set: none,
            least_colors: None,
            bins: [0; BINS],
            shift: 0,
        }
    }

    /// Whether every set that was checked is within these bounds.
    pub fn is_within(&self, hits: Hits) -> bool {
        hits.low <= self.least && self.most <= hits.high
    }

    /// A set with the fewest hits, in ascending order.
    pub fn least_set(&self) -> &[u32] {
        self.least_set.get(..self.k).unwrap_or_default()
    }

    /// For a covering or separating family, the colors that [`least_set`](Self::least_set) takes
    /// least often, out of those that it must take.
    pub fn least_colors(&self) -> Option<&[u32]> {
        self.least_colors.as_ref()?.get(..self.k)
    }

    /// A set with the most hits, in ascending order.
    pub fn most_set(&self) -> &[u32] {
        self.most_set.get(..self.k).unwrap_or_default()
    }

    /// At most 32 bins of equal width, from the fewest hits to the most.
    pub fn histogram(&self) -> impl Iterator<Item = Bin> {
        (self.least >> self.shift..=self.most >> self.shift)
            .take(BINS)
            .map(|bin| {
                let low = bin << self.shift;
                let hits = Hits {
                    low: low.max(self.least),
                    high: (low | ((1 << self.shift) - 1)).min(self.most),
                };
                Bin {
                    hits,
                    sets: self.bins[bin as usize % BINS],
                }
            })
    }

    #[inline]
    pub(super) fn record(&mut self, set: &[u32], hits: u64) {
        if hits < self.least || hits > self.most || self.sets == 0 {
            self.note_extreme(set, hits);
        }
        self.add(hits, 1);
    }

    #[inline]
    fn add(&mut self, hits: u64, sets: u64) {
        self.bins[(hits >> self.shift) as usize % BINS] += sets;
        self.sets += sets;
    }

    /// Ties go to the first set in order, so that threads cannot change the report.
    fn note_extreme(&mut self, set: &[u32], hits: u64) {
        let (least, most) = (self.least.min(hits), self.most.max(hits));
        let mut shift = self.shift;
        while (most >> shift) - (least >> shift) >= BINS as u64 {
            shift += 1;
        }
        if shift != self.shift {
            let mut bins = [0; BINS];
            self.histogram()
                .for_each(|bin| bins[(bin.hits.low >> shift) as usize % BINS] += bin.sets);
            (self.bins, self.shift) = (bins, shift);
        }
        let copy = |to: &mut Set| {
            to.iter_mut()
                .zip(set)
                .for_each(|(slot, &element)| *slot = element)
        };
        if (hits, set) < (self.least, self.least_set()) {
            copy(&mut self.least_set);
        }
        if (self.most, set) < (hits, self.most_set()) {
            copy(&mut self.most_set);
        }
        (self.least, self.most) = (least, most);
    }

    pub(super) fn merge(&mut self, other: &Self) {
        if other.sets > 0 {
            self.note_extreme(other.least_set(), other.least);
            self.note_extreme(other.most_set(), other.most);
            other
                .histogram()
                .for_each(|bin| self.add(bin.hits.low, bin.sets));
        }
    }

    pub(super) fn rename(&mut self, name: impl Fn(u32) -> u32) {
        for set in [&mut self.least_set, &mut self.most_set] {
            let set = set.get_mut(..self.k).unwrap_or_default();
            set.iter_mut().for_each(|element| *element = name(*element));
            set.sort_unstable();
        }
    }
}
