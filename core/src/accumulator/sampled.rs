//! Bounds on the copies from a random sample of members, which hold at every moment at once.
//!
//! A member's count, over the number of copies, lies between 0 and 1, and the hits bound its mean.
//! The proof is "Accumulator" in `docs/proofs-papers.md`.

use libm::{ceil, floor, log};

use crate::arithmetic::divergence::divergence;

/// Far more than the rounding of any figure here. Every bound is moved outward by this share.
const SLACK: f64 = 1e-9;

#[derive(Clone, Copy, Debug)]
pub(super) struct SampledBounds {
    /// The least and the greatest chance that a random member hits a given k-set.
    chances: (f64, f64),
    /// The exponent that each one-sided bound must reach.
    exponent: f64,
}

impl SampledBounds {
    /// For samples of up to `longest` members, all right except with probability `failure`.
    pub(super) fn new((least, greatest): (f64, f64), longest: u64, failure: f64) -> Self {
        // Bounds are renewed at the sizes with three significant bits: four for each bit length.
        let renewals = 4 * (u64::BITS - longest.leading_zeros());
        Self {
            chances: (least * (1.0 - SLACK), greatest * (1.0 + SLACK)),
            exponent: log(2.0 * f64::from(renewals) / failure) * (1.0 + SLACK),
        }
    }

    /// The least and the most copies, given the `total` of at least one member.
    pub(super) fn copies(&self, members: u64, total: u128) -> (u128, u128) {
        let dropped_bits = (u64::BITS - members.leading_zeros()).saturating_sub(3);
        let renewed_at = (members >> dropped_bits << dropped_bits) as f64;
        let mean = total as f64 / members as f64;
        let (least, greatest) = self.chances;
        let most_share = self
            .unlikely_share(greatest, 1.0, renewed_at)
            .unwrap_or(1.0);
        let least_share = self
            .unlikely_share(least, 0.0, renewed_at)
            .filter(|&share| share > 0.0);
        // Copies are whole, so the last rounding may go inward. The casts saturate.
        (
            ceil(mean / most_share * (1.0 - SLACK)) as u128,
            least_share.map_or(u128::MAX, |share| {
                floor(mean / share * (1.0 + SLACK)) as u128
            }),
        )
    }

    /// The share nearest to `chance`, on the side of `end`, that a sample is unlikely to reach.
    fn unlikely_share(&self, chance: f64, end: f64, members: f64) -> Option<f64> {
        let is_unlikely = |share: f64| members * divergence(share, chance) >= self.exponent;
        if !(chance > 0.0 && chance < 1.0 && is_unlikely(end)) {
            return None;
        }
        let (mut likely, mut unlikely) = (chance, end);
        for _ in 0..100 {
            let middle = (likely + unlikely) / 2.0;
            *(if is_unlikely(middle) {
                &mut unlikely
            } else {
                &mut likely
            }) = middle;
        }
        Some(unlikely)
    }
}
