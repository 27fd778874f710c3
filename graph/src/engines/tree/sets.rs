//! Color sets as bit masks, numbered in ascending order among the sets of their size.

use crate::model::pattern::bits;

const PASCAL: [[u16; 18]; 17] = {
    let mut table = [[0; 18]; 17];
    let mut n = 0;
    while n < table.len() {
        table[n][0] = 1;
        let mut k = 1;
        while k <= n {
            table[n][k] = table[n - 1][k - 1] + table[n - 1][k];
            k += 1;
        }
        n += 1;
    }
    table
};

/// The number of sets of `size` out of `colors` ≤ 16.
#[inline]
pub(super) fn binomial(colors: usize, size: usize) -> usize {
    PASCAL[colors][size].into()
}

/// The sets of `size` out of `colors`, ascending.
pub(super) fn subsets(colors: usize, size: usize) -> impl Iterator<Item = u16> {
    let next = |&set: &u32| {
        // Gosper's step: carry the lowest run of ones, and move the rest of it to the bottom.
        let carried = set + (set & set.wrapping_neg());
        Some(carried | (set ^ carried).unbounded_shr(set.trailing_zeros() + 2))
    };
    core::iter::successors(Some((1 << size) - 1), next)
        .take(binomial(colors, size))
        .map(|set| set as u16)
}

/// The position of `set` in [`subsets`].
pub(super) fn rank(set: u16) -> u32 {
    let below = |(index, color)| binomial(color, index + 1) as u32;
    bits(set).enumerate().map(below).sum()
}

/// Takes `color` out of the numbering: the colors above it move down by one.
pub(super) fn close_gap(set: u16, color: usize) -> u16 {
    let below = (1 << color) - 1;
    (set & below) | (set >> 1 & !below)
}

/// Puts `color` back in the numbering, though not in the set.
pub(super) fn open_gap(set: u16, color: usize) -> u16 {
    let below = (1 << color) - 1;
    (set & below) | (set & !below) << 1
}

/// The colors of `set` at the positions that `choice` holds.
pub(super) fn choose(set: u16, choice: u16) -> u16 {
    let chosen = |(position, color)| (choice >> position & 1) << color;
    bits(set).enumerate().map(chosen).sum()
}
