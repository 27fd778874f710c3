//! What a family promises, and the step from a total to an interval.

use core::fmt;

use crate::Error;

/// Every k-set is hit by at least `low` and at most `high` members.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Hits<N = u64> {
    /// No k-set has fewer hits. The family is perfect if this is at least 1.
    pub low: N,
    /// No k-set has more hits.
    pub high: N,
}

/// Bounds on a number of copies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Interval {
    /// There are at least this many copies.
    pub low: u128,
    /// The total over the middle of the hits; within the family's ε of the truth, before rounding.
    pub estimate: u128,
    /// There are at most this many copies.
    pub high: u128,
}

impl Hits {
    /// The ε of the 2009 paper, (high − low) / (high + low), rounded to nearest.
    pub fn epsilon(self) -> f64 {
        if self.low == 0 {
            return 1.0;
        }
        self.high.saturating_sub(self.low) as f64 / (self.high as f64 + self.low as f64)
    }

    /// Bounds the number of copies, given the `total` of colorful copies over *every* member.
    ///
    /// Each copy adds between `low` and `high` to the total, and copies come in whole numbers. A
    /// total that no whole number could give is an error. For a total over only some of the
    /// members, use an [`Accumulator`](crate::Accumulator).
    pub fn interval(self, total: u128) -> Result<Interval, Error> {
        let (fewest, most) = (u128::from(self.low), u128::from(self.high));
        if fewest == 0 || most < fewest {
            return Err(Error::NotPerfect);
        }
        let high = total / fewest;
        let low = total.div_ceil(most);
        if low > high {
            return Err(Error::ImpossibleTotal { total });
        }
        let both = fewest + most;
        let nearest = (total / both) * 2 + (total % both * 2 + both / 2) / both;
        Ok(Interval {
            low,
            estimate: nearest.max(low).min(high),
            high,
        })
    }
}

/// How a result is known, from the strongest word to the weakest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Guarantee {
    /// There is no error.
    Exact,
    /// It holds for every k-set, by a theorem or an exhaustive check, with no randomness.
    Proven,
    /// It holds for every k-set at once, except with a stated probability over the seed, taking
    /// the generator as random.
    Universal,
    /// It is a confidence interval for one input.
    Sampled,
}

impl Guarantee {
    /// The word in lower case.
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::Exact => "exact",
            Self::Proven => "proven",
            Self::Universal => "universal",
            Self::Sampled => "sampled",
        }
    }
}

impl fmt::Display for Guarantee {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
