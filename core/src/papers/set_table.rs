//! The hits of every k-set while a `greedy` table is built, and the choice of each next color.

use core::ops::Range;

use super::potential::short_chance;
use crate::{Hits, Shape};

/// The colors of a set fit one mask.
pub(super) const MAX_COLORS: usize = 64;

/// Four bytes of the caller's storage, which need not be aligned.
type Word = [u8; 4];

fn read(words: &[Word], index: usize) -> u32 {
    words.get(index).map_or(0, |&word| u32::from_ne_bytes(word))
}

/// The k-sets in lexicographic order, in which those that start alike stand together.
pub(super) struct SetTable<'s> {
    shape: Shape,
    /// The hits of each set so far.
    counts: &'s mut [Word],
    /// C(m, r) modulo 2^32, at m·k + r − 1.
    binomials: &'s [Word],
    /// The cost of hitting a set, by how far its count is above `least`.
    weights: &'s mut [Word],
    least: u32,
    /// The chance of a hit, by how many elements before the current one have distinct colors.
    chances: [i64; MAX_COLORS],
}

/// The sets that start with the same `length` elements, which have the distinct colors `used`.
#[derive(Clone, Copy)]
struct Prefix {
    length: u32,
    used: u64,
    /// The least that the next element can be.
    next: u32,
    /// The position of the first of these sets.
    start: u32,
}

impl Prefix {
    const EMPTY: Self = Self {
        length: 0,
        used: 0,
        next: 0,
        start: 0,
    };
}

impl<'s> SetTable<'s> {
    pub(super) fn new(
        shape: Shape,
        counts: &'s mut [Word],
        binomials: &'s mut [Word],
        weights: &'s mut [Word],
    ) -> Self {
        counts.fill([0; 4]);
        let mut row = [0u32; MAX_COLORS];
        for stored in binomials.chunks_mut((shape.k as usize).max(1)) {
            let mut left = 1;
            for (word, entry) in stored.iter_mut().zip(&mut row) {
                *word = entry.to_ne_bytes();
                (*entry, left) = (entry.wrapping_add(left), *entry);
            }
        }
        let chances =
            core::array::from_fn(|before| short_chance(before as u32 + 1, shape.k, shape.colors()));
        Self {
            shape,
            counts,
            binomials,
            weights,
            least: 0,
            chances,
        }
    }

    pub(super) fn reweigh(&mut self, least: u32, weights: impl Iterator<Item = i32>) {
        self.least = least;
        for (word, weight) in self.weights.iter_mut().zip(weights) {
            *word = weight.to_ne_bytes();
        }
    }

    /// The position of the first set that continues `prefix` with `element` or a later one.
    fn position(&self, prefix: Prefix, element: u32) -> u32 {
        let (n, k) = (self.shape.n, self.shape.k);
        let ways = |from: u32| {
            read(
                self.binomials,
                (n - from) as usize * k as usize + (k - prefix.length - 1) as usize,
            )
        };
        prefix
            .start
            .wrapping_add(ways(prefix.next))
            .wrapping_sub(ways(element))
    }

    /// The elements that can come next and leave room for the rest of a set.
    fn continuations(&self, prefix: Prefix) -> Range<u32> {
        prefix.next..self.shape.n - (self.shape.k - prefix.length) + 1
    }

    /// `prefix` and one more element, if that brings a new color.
    fn extend(&self, prefix: Prefix, element: u32, color: u8) -> Option<Prefix> {
        let bit = 1u64.wrapping_shl(color.into());
        (prefix.used & bit == 0).then(|| Prefix {
            length: prefix.length + 1,
            used: prefix.used | bit,
            next: element + 1,
            start: self.position(prefix, element),
        })
    }

    /// Colors the elements in order. A color spoils the sets in which an earlier element has it,
    /// so the best is the one that spares the most expected cost; of equals, the least.
    pub(super) fn choose(&self, member: &mut [u8]) {
        for element in 0..member.len() {
            let Some((earlier, [slot, ..])) = member.split_at_mut_checked(element) else {
                return;
            };
            let mut spared = [0; MAX_COLORS];
            self.gather(Prefix::EMPTY, earlier, &mut spared);
            let colors = (0..self.shape.colors() as u8).zip(spared);
            *slot = colors
                .min_by_key(|&(_, cost)| -cost)
                .map_or(0, |(color, _)| color);
        }
    }

    /// The expected cost of the sets that start with `prefix` and hold the element after those
    /// `colored`, if it spoils none. Adds to `spared` what each color past the prefix would spoil.
    fn gather(&self, prefix: Prefix, colored: &[u8], spared: &mut [i128; MAX_COLORS]) -> i128 {
        let current = colored.len() as u32;
        let candidates = colored.get(prefix.next as usize..).unwrap_or_default();
        // No color can spoil the sets that start with the current element.
        let mut total = if prefix.length == 0 {
            0
        } else {
            self.cost(prefix, current)
        };
        if prefix.length + 2 == self.shape.k {
            return total + self.gather_last(prefix, candidates, spared);
        }
        if prefix.length + 2 < self.shape.k {
            for (element, &color) in self.continuations(prefix).zip(candidates) {
                if let Some(longer) = self.extend(prefix, element, color) {
                    let cost = self.gather(longer, colored, spared);
                    spared[usize::from(color) % MAX_COLORS] += cost;
                    total += cost;
                }
            }
        }
        total
    }

    /// The last step of `gather`, where most of the time goes: the sets made of `prefix`, one of
    /// the `candidates` that follow it, and the element after those.
    fn gather_last(
        &self,
        prefix: Prefix,
        candidates: &[u8],
        spared: &mut [i128; MAX_COLORS],
    ) -> i128 {
        let mut weights = [0; MAX_COLORS];
        let mut position = (prefix.start as usize + candidates.len()).wrapping_sub(1);
        for (element, &color) in (prefix.next..).zip(candidates) {
            weights[usize::from(color) % MAX_COLORS] += self.weight(read(self.counts, position));
            position = position.wrapping_add((self.shape.n - 2 - element) as usize);
        }
        let mut total = 0;
        for (color, (spared, weight)) in
            (0..self.shape.colors()).zip(spared.iter_mut().zip(weights))
        {
            if prefix.used.wrapping_shr(color) & 1 == 0 {
                let cost = self.expected(weight, prefix.length + 1);
                *spared += cost;
                total += cost;
            }
        }
        total
    }

    /// The expected cost of the sets that start with `prefix` and then `element`.
    fn cost(&self, prefix: Prefix, element: u32) -> i128 {
        let range =
            self.position(prefix, element) as usize..self.position(prefix, element + 1) as usize;
        let counts = self.counts.get(range).unwrap_or_default();
        let weight = counts
            .iter()
            .map(|&count| self.weight(u32::from_ne_bytes(count)))
            .sum();
        self.expected(weight, prefix.length)
    }

    fn weight(&self, count: u32) -> i64 {
        (read(self.weights, count.wrapping_sub(self.least) as usize) as i32).into()
    }

    /// The weight of some sets, times the chance of a hit with this many elements `before` the
    /// current one.
    fn expected(&self, weight: i64, before: u32) -> i128 {
        i128::from(weight) * i128::from(self.chances[before as usize % MAX_COLORS])
    }

    /// Adds a member's hits, and returns the least and the most of any set.
    pub(super) fn count(&mut self, member: &[u8]) -> Hits<u32> {
        self.count_from(Prefix::EMPTY, member);
        let counts = self.counts.iter().map(|&count| u32::from_ne_bytes(count));
        let (low, high) = counts.fold((u32::MAX, 0), |(low, high), count| {
            (count.min(low), count.max(high))
        });
        Hits { low, high }
    }

    fn count_from(&mut self, prefix: Prefix, member: &[u8]) {
        let rest = member.get(prefix.next as usize..).unwrap_or_default();
        if prefix.length + 1 == self.shape.k {
            let counts = self
                .counts
                .get_mut(prefix.start as usize..)
                .unwrap_or_default();
            for (count, &color) in counts.iter_mut().zip(rest) {
                let hit = !prefix.used.wrapping_shr(color.into()) & 1;
                *count = (u32::from_ne_bytes(*count) + hit as u32).to_ne_bytes();
            }
            return;
        }
        for (element, &color) in self.continuations(prefix).zip(rest) {
            if let Some(longer) = self.extend(prefix, element, color) {
                self.count_from(longer, member);
            }
        }
    }
}
