//! The hits of the residue family: p(q − k − E) ≤ hits ≤ p(q − k + E) + k, with E = W√q + V.
//!
//! Everything is in fixed point and rounded outward. The proof is "Residue" in `docs/proofs.md`.

use crate::arithmetic::binomial;
use crate::{Hits, Shape};

const ONE: u128 = 1 << 20;
/// Past this k, W² exceeds every q below 2^32, and the bound says nothing.
const LARGEST_K: usize = 8;
const EVERY_ENTRY: u64 = u64::from_le_bytes([1; LARGEST_K]);
/// The recursion is summed exactly up to this many colors. Past it a looser closed form takes over.
const MOST_SUMMED_COLORS: u32 = 12;

/// W and V for one (k, ℓ), times `ONE`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ResidueBound {
    shape: Shape,
    w: u128,
    v: u128,
}

impl ResidueBound {
    /// `None` where no q below 2^32 would give a bound.
    pub(crate) fn new(shape: Shape) -> Option<Self> {
        if shape.is_splitter() {
            return Self::for_splitter(shape);
        }
        if shape.k as usize > LARGEST_K {
            return None;
        }
        let mut bound = Self { shape, w: 0, v: 0 };
        for t in 2..=shape.k {
            let mass = u128::from(binomial(shape.k, t)?) * fourier_mass(t, shape.colors());
            bound.w += mass * u128::from(t - 2);
            bound.v += mass * u128::from(shape.k - t + 1);
        }
        Some(bound)
    }

    /// By Parseval, the coefficients sum to at most √(ℓ^k / p) times the first.
    fn for_splitter(shape: Shape) -> Option<Self> {
        let square = shape
            .hit_factors()
            .try_fold(ONE * ONE, |product, (above, below)| {
                Some(
                    product
                        .checked_mul(u128::from(below) * u128::from(shape.colors()))?
                        .div_ceil(above.into()),
                )
            })?;
        Some(Self {
            shape,
            w: u128::from(shape.k - 1) * (square.isqrt() + 1),
            v: 0,
        })
    }

    pub(crate) fn hits(&self, q: u32) -> Hits {
        let root = (u128::from(q) * ONE * ONE).isqrt() + 1;
        let error = (self.w * root).div_ceil(ONE) + self.v;
        let middle = u128::from(q.saturating_sub(self.shape.k)) * ONE;
        let (mut low, mut high) = (middle.saturating_sub(error), middle + error);
        for (above, below) in self.shape.hit_factors() {
            let below = u128::from(below).max(1);
            low = low * u128::from(above) / below;
            high = (high * u128::from(above)).div_ceil(below);
        }
        // Hits are whole numbers, so the last rounding may go inward.
        let high = (high / ONE + u128::from(self.shape.k)).min(q.into());
        Hits {
            low: low.div_ceil(ONE) as u64,
            high: high as u64,
        }
    }
}

/// Σ |F(e)| / F(0) over the e with t entries, all nonzero, times `ONE` and rounded up.
fn fourier_mass(t: u32, colors: u32) -> u128 {
    let falling = (0..t).map(|i| u128::from(colors - i).max(1));
    if colors <= MOST_SUMMED_COLORS {
        let sum = sum_over_sorted([0; LARGEST_K], 0, t as usize, colors as u8);
        return (u128::from(sum) * ONE).div_ceil(falling.product::<u128>().max(1));
    }
    let derangements =
        (1..=u128::from(t)).fold(1, |d, i| if i % 2 == 0 { d * i + 1 } else { d * i - 1 });
    falling.fold(derangements * ONE, |mass, below| {
        (mass * u128::from(colors)).div_ceil(below)
    })
}

/// Σ |F(e)| over every ordering of every ascending e of length t that starts with `e[..chosen]`.
fn sum_over_sorted(mut e: [u8; LARGEST_K], chosen: usize, t: usize, colors: u8) -> u64 {
    let prefix = e.get(..chosen).unwrap_or(&[]);
    if chosen == t {
        // F vanishes unless the entries sum to 0.
        let vanishes = prefix.iter().sum::<u8>().checked_rem(colors) != Some(0);
        return if vanishes {
            0
        } else {
            let (e, set) = (u64::from_le_bytes(e), EVERY_ENTRY >> (8 * (LARGEST_K - t)));
            orderings(prefix) * u64::from(coefficient(e, set, colors).unsigned_abs())
        };
    }
    let least = prefix.last().copied().unwrap_or(1);
    let mut sum = 0;
    for entry in least..colors {
        e[chosen % LARGEST_K] = entry;
        sum += sum_over_sorted(e, chosen + 1, t, colors);
    }
    sum
}

/// The number of distinct orderings of an ascending list.
fn orderings(sorted: &[u8]) -> u64 {
    let (mut count, mut previous, mut repeats) = (1u32, None, 0u32);
    for (placed, entry) in (1u32..).zip(sorted) {
        repeats = if previous == Some(entry) {
            repeats + 1
        } else {
            1
        };
        count = count * placed / repeats.max(1);
        previous = Some(entry);
    }
    count.into()
}

/// F of some entries of e, as the recursion unrolls: Σ Π ℓ·(−1)^(s − 1)·(s − 1)!, over their
/// partitions into blocks that each sum to 0, where s is a block's size.
///
/// Each entry is a byte of `e`, and is in `set` if that byte of the set is 1.
fn coefficient(e: u64, set: u64, colors: u8) -> i32 {
    let sum_of_bytes = |bytes: u64| (bytes.wrapping_mul(EVERY_ENTRY) >> 56) as u8;
    if set == 0 {
        return 1;
    }
    let others = set & (set - 1);
    let (mut total, mut rest) = (0, others);
    loop {
        let block = set ^ rest;
        if sum_of_bytes(e & (block * 0xff)).checked_rem(colors) == Some(0) {
            let weight: i32 = (1..sum_of_bytes(block)).map(|i| -i32::from(i)).product();
            total += i32::from(colors) * weight * coefficient(e, rest, colors);
        }
        if rest == 0 {
            return total;
        }
        rest = (rest - 1) & others;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_recursion_gives_the_known_constants() {
        let w = [0, 2, 26, 222, 1_514, 13_386, 108_642];
        let v = [1, 8, 43, 214, 1_001, 6_684, 43_447];
        for (k, (w, v)) in (2..).zip(w.into_iter().zip(v)) {
            let bound = ResidueBound::new(Shape::new(k, k, k).unwrap()).unwrap();
            assert_eq!((bound.w / ONE, bound.v / ONE), (w, v), "k = {k}");
        }
    }

    /// F() = 1, and F(e, z) = ℓ·[z = 0]·F(e) − Σ_i F(e with z added to entry i).
    fn by_recursion(e: &[u8], colors: u8) -> i32 {
        let Some((&z, e)) = e.split_last() else {
            return 1;
        };
        let merged = |i: usize| {
            let mut e = e.to_vec();
            e[i] = (e[i] + z) % colors;
            by_recursion(&e, colors)
        };
        i32::from(colors) * i32::from(z == 0) * by_recursion(e, colors)
            - (0..e.len()).map(merged).sum::<i32>()
    }

    #[test]
    fn the_sum_over_partitions_is_the_recursion() {
        for (t, colors) in [(3, 12), (4, 7), (5, 5), (6, 3), (7, 2)] {
            for index in 0..u32::pow(colors, t) {
                let e = core::array::from_fn(|i| (index / colors.pow(i as u32) % colors) as u8);
                let set = EVERY_ENTRY >> (64 - 8 * t);
                assert_eq!(
                    coefficient(u64::from_le_bytes(e), set, colors as u8),
                    by_recursion(&e[..t as usize], colors as u8)
                );
            }
        }
    }

    #[test]
    fn the_closed_form_is_no_smaller_than_the_sum() {
        for (t, colors) in (2..=6).flat_map(|t| (13..=17).map(move |colors| (t, colors))) {
            let sum = u128::from(sum_over_sorted([0; LARGEST_K], 0, t as usize, colors as u8));
            let falling: u128 = (0..t).map(|i| u128::from(colors - i)).product();
            assert!(
                fourier_mass(t, colors) * falling >= sum * ONE,
                "t = {t}, {colors} colors"
            );
        }
    }
}
