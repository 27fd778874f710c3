//! What a count says.

use evenhue::Guarantee;

use super::CountMethod;
use crate::{Count, Error};

/// A number of copies, and how it is known.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Answer {
    /// The best guess, from `low` to `high`. Of a proven answer as narrow as ε, it differs from
    /// every number in the interval by at most ε times that number, but for rounding to a whole one.
    pub estimate: Count,
    /// There are at least this many copies.
    pub low: Count,
    /// There are at most this many copies.
    pub high: Count,
    /// In what sense `low` and `high` hold.
    pub guarantee: Guarantee,
    /// The method that gave it.
    pub method: CountMethod,
    /// The colorings that were counted; 0 unless the method is color coding.
    pub colorings: u64,
    /// The draws that were made; 0 unless the method is tree sampling.
    pub samples: u64,
    /// The least and the most copies that there are for certain, if the method knows of any.
    pub certain: Option<(Count, Count)>,
    /// The weight of the lightest or heaviest copies, if those were counted and there are any.
    pub weight: Option<i64>,
    /// For a universal or a sampled answer, the chance over the seed that it holds.
    pub confidence: Option<f64>,
    /// Whether a sampled interval rests on the normal approximation, as it may only if that was
    /// asked for. Real graphs can fool it. Otherwise the confidence is a theorem.
    pub asymptotic: bool,
}

/// The number of copies that contain one vertex, or one edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct VertexAnswer {
    /// The best guess.
    pub estimate: Count,
    /// The least and the most, under the job's guarantee. The intervals of all vertices or
    /// edges hold together. Sampled color coding bounds only its total.
    pub interval: Option<(Count, Count)>,
}

impl Answer {
    pub(crate) fn exact(method: CountMethod, copies: Count) -> Self {
        Self::new(method, Guarantee::Exact, [copies; 3])
    }

    /// The answer from certain bounds on the embeddings. The `guess` at the copies serves only
    /// where the interval reaches down to 0, so that no estimate can be near all of it.
    pub(crate) fn proven(
        method: CountMethod,
        [least, most]: [Count; 2],
        automorphisms: u64,
        guess: Option<Count>,
    ) -> Result<Self, Error> {
        let per_copy = Count::from(u128::from(automorphisms)).0;
        let [low, high] = [least.0.div_ceil(per_copy), most.0 / per_copy].map(Count);
        if low > high {
            return Err(Error::DamagedTally);
        }
        let estimate = match low {
            Count::ZERO => guess.unwrap_or(Count(high.0 >> 1u32)).min(high),
            _ => low.harmonic_mean(high),
        };
        Ok(Self::new(method, Guarantee::Proven, [low, estimate, high]))
    }

    /// An answer with this least, likely and greatest number of copies.
    pub(crate) fn new(
        method: CountMethod,
        guarantee: Guarantee,
        [low, estimate, high]: [Count; 3],
    ) -> Self {
        let is_certain = matches!(guarantee, Guarantee::Exact | Guarantee::Proven);
        Self {
            estimate,
            low,
            high,
            guarantee,
            method,
            colorings: 0,
            samples: 0,
            certain: is_certain.then_some((low, high)),
            weight: None,
            confidence: None,
            asymptotic: false,
        }
    }

    /// Narrows the interval by bounds that cannot be wrong. If the two do not meet, chance has
    /// failed, and the certain one stands.
    pub(crate) fn intersect(&mut self, (low, high): (Count, Count)) {
        (self.low, self.high) = match (self.low.max(low), self.high.min(high)) {
            (both_low, both_high) if both_low <= both_high => (both_low, both_high),
            _ => (low, high),
        };
        self.estimate = self.estimate.clamp(self.low, self.high);
        self.certain = Some(self.certain.map_or((low, high), |_| (self.low, self.high)));
    }

    /// (high − low) / (high + low), which is what epsilon bounds.
    pub(crate) fn width(&self) -> f64 {
        let (low, high) = (self.low.to_f64(), self.high.to_f64());
        (high - low) / (high + low).max(1.0)
    }
}
