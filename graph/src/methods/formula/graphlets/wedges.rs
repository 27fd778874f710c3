//! The paths of two edges from one vertex, counted by where they end.

use alloc::vec::Vec;

#[derive(Default)]
pub(super) struct Wedges {
    pub(super) counts: Vec<u32>,
    /// The first `len` are the vertices whose counts are not 0. There is one place to spare.
    ends: Vec<u32>,
    len: usize,
}

impl Wedges {
    /// Forgets all paths, and makes room for `n` vertices.
    pub(super) fn reset(&mut self, n: usize) {
        self.ends[..self.len]
            .iter()
            .for_each(|&end| self.counts[end as usize] = 0);
        self.len = 0;
        if self.counts.len() < n {
            self.counts.resize(n, 0);
            self.ends.resize(n + 1, 0);
        }
    }

    /// Adds a path to each of `ends` up to the first that reaches `bound`, and returns how many.
    #[inline]
    pub(super) fn add_below(&mut self, ends: &[u32], bound: u32) -> usize {
        let (counts, list, mut len) = (&mut self.counts[..], &mut self.ends[..], self.len);
        let mut added = 0;
        for &end in ends.iter().take_while(|&&end| end < bound) {
            let count = &mut counts[end as usize];
            list[len] = end;
            len += usize::from(*count == 0);
            *count += 1;
            added += 1;
        }
        self.len = len;
        added
    }

    pub(super) fn ends(&self) -> &[u32] {
        &self.ends[..self.len]
    }

    #[inline]
    pub(super) fn to(&self, end: u32) -> u64 {
        self.counts[end as usize].into()
    }

    #[inline]
    pub(super) fn to_any(&self, ends: &[u32]) -> u64 {
        ends.iter().map(|&end| self.to(end)).sum()
    }
}
