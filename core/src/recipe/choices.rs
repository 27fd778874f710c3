//! Subsets by their rank, for the steps whose members or elements are subsets.

use crate::arithmetic::{binomial, bisect};

/// The elements of the subset of `0..n` with this size and colexicographic rank, from the largest.
pub(crate) fn subset(mut n: u32, size: u32, mut rank: u64) -> impl Iterator<Item = u32> {
    (1..=size).rev().map(move |left| {
        let before = |point: u32| binomial(point, left).unwrap_or(u64::MAX);
        let above = bisect(left.into(), n.into(), |point| before(point as u32) > rank);
        n = (above.unwrap_or(n.into()) as u32).saturating_sub(1);
        rank = rank.saturating_sub(before(n));
        n
    })
}

/// The subsets of `places` that an antichain takes have this size. Those of a covering family
/// must also meet each other, so they hold over half of the places.
pub(crate) fn antichain_weight(places: u32, is_covering: bool) -> u32 {
    places / 2 + u32::from(is_covering)
}

/// The fewest members whose antichain has n subsets. They leave out member 0 of a covering family.
pub(crate) fn antichain_members(n: u32, is_covering: bool) -> u32 {
    let subsets = |places: u32| binomial(places, antichain_weight(places, is_covering));
    let places = (2..64).find(|&places| subsets(places) >= Some(n.max(2).into()));
    places.unwrap_or(64) + u32::from(is_covering)
}
