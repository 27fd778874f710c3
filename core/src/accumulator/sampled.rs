//! Whole bounds on the copies from a random sample of members, which hold at every moment at once.
//!
//! The proof is "Accumulator" in `docs/proofs-papers.md`.

use libm::{ceil, floor};

use crate::Error;
use crate::sampling::{Moments, Odds};

/// Far more than the rounding of any figure here. Every bound is moved outward by this share.
const SLACK: f64 = 1e-12;

/// The counts of some members.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sum {
    pub(super) members: u64,
    pub(super) total: u128,
    nonzero: u64,
    squares: f64,
    cubes: f64,
}

impl Sum {
    /// The sum with one more member.
    pub(super) fn with(self, count: u128) -> Result<Self, Error> {
        let real = count as f64;
        Ok(Self {
            members: self.members + 1,
            total: self.total.checked_add(count).ok_or(Error::TotalOverflow)?,
            nonzero: self.nonzero + u64::from(count > 0),
            squares: self.squares + real * real,
            cubes: self.cubes + real * real * real,
        })
    }

    fn moments(&self, largest: u128) -> Moments {
        Moments {
            len: self.members as f64,
            nonzero: self.nonzero as f64,
            largest: largest as f64,
            sum: self.total as f64,
            squares: self.squares,
            cubes: self.cubes,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct SampledBounds {
    odds: Odds,
    /// The size of the family, if its members are drawn without replacement.
    shuffled: Option<u64>,
    pub(super) allows_normal: bool,
}

impl SampledBounds {
    /// For members that hit a given k-set with a chance from `least` to `greatest`.
    pub(super) fn new((least, greatest): (f64, f64), shuffled: Option<u64>, risk: f64) -> Self {
        Self {
            odds: Odds {
                least: least * (1.0 - SLACK),
                greatest: (greatest * (1.0 + SLACK)).min(1.0),
                risk,
            },
            shuffled,
            allows_normal: false,
        }
    }

    /// The least and the most copies, given at least one member, and a bound on their counts that
    /// some member reaches.
    pub(super) fn copies(&self, sum: &Sum, largest: u128) -> (u128, u128) {
        let seen = sum.moments(largest);
        let finite = self.finite_sample(sum.members, seen);
        let normal = self.allows_normal.then(|| self.odds.normal_interval(&seen));
        let (low, high) = (normal.flatten())
            .filter(|normal| normal.1 - normal.0 < finite.1 - finite.0)
            .unwrap_or(finite);
        // Copies are whole, so the last rounding may go inward. The casts saturate.
        (
            ceil(low * (1.0 - SLACK)) as u128,
            floor(high * (1.0 + SLACK)) as u128,
        )
    }

    fn finite_sample(&self, members: u64, mut seen: Moments) -> (f64, f64) {
        // Each addition may have rounded down, and more squares only widen the interval.
        seen.squares *= 1.0 + (seen.len + 4.0) * f64::EPSILON;
        let Some(size) = self.shuffled else {
            return self.odds.interval(&seen);
        };
        // These draws are not independent. So the sample counts as one of the last size with three
        // significant bits, and the risk is shared among those sizes: four for each bit length.
        let bit_length = |number: u64| u64::BITS - number.leading_zeros();
        let dropped_bits = bit_length(members).saturating_sub(3);
        let len = (members >> dropped_bits << dropped_bits) as f64;
        let odds = Odds {
            risk: self.odds.risk / f64::from(4 * bit_length(size)),
            ..self.odds
        };
        odds.interval(&Moments {
            len,
            sum: seen.sum * (len / seen.len),
            squares: seen.squares * (len / seen.len),
            ..seen
        })
    }
}
