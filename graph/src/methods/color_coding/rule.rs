//! From a total of colorful embeddings to an interval.

use evenhue::{Guarantee, Hits};

use super::sampling::Sampler;
use crate::engines::Rounding;
use crate::methods::common::{RULE_WORDS, Rule, Tally};
use crate::{Answer, Count, CountMethod, Error, VertexAnswer};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ColorRule {
    pub(super) guarantee: Guarantee,
    pub(super) members: u64,
    /// The chance that a universal family fails.
    pub(super) failure: f64,
    pub(super) rounding: Rounding,
    pub(super) bound: Bound,
}

/// What bounds the number of members under which a copy is colorful.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Bound {
    Hits(Hits),
    Sampled(Sampler),
}

impl ColorRule {
    /// Whether the run stops by the normal approximation.
    pub(crate) fn has_guard(&self) -> bool {
        self.sampler().is_some_and(Sampler::has_guard)
    }

    /// The same rule, but for whether it states the interval that it stops by.
    pub(crate) fn stating_asymptotic(mut self, is_allowed: bool) -> Self {
        if let Bound::Sampled(sampler) = &mut self.bound {
            sampler.states_asymptotic = is_allowed && sampler.has_guard();
        }
        self
    }

    fn sampler(&self) -> Option<&Sampler> {
        match &self.bound {
            Bound::Sampled(sampler) => Some(sampler),
            Bound::Hits(_) => None,
        }
    }

    /// It holds for the per-vertex results too, which are no larger than the total.
    fn rounding(&self, tally: &Tally) -> f64 {
        self.rounding.of(tally.largest)
    }
}

impl Rule for ColorRule {
    fn guarantee(&self) -> Guarantee {
        self.guarantee
    }

    fn members(&self) -> u64 {
        self.members
    }

    fn to_words(&self) -> [u64; RULE_WORDS] {
        let mut words = [0; RULE_WORDS];
        let (reals, bound) = words.split_at_mut(3);
        let Rounding {
            relative,
            exact_below,
        } = self.rounding;
        reals.copy_from_slice(&[self.failure, relative, exact_below].map(f64::to_bits));
        match self.bound {
            Bound::Hits(hits) => bound[..2].copy_from_slice(&[hits.low, hits.high]),
            Bound::Sampled(sampler) => bound.copy_from_slice(&sampler.to_words()),
        }
        words
    }

    fn from_words(guarantee: Guarantee, members: u64, words: [u64; RULE_WORDS]) -> Option<Self> {
        let [failure, relative, exact_below, bound @ ..] = words;
        let bound = match (guarantee, bound) {
            (Guarantee::Sampled, _) => Bound::Sampled(Sampler::from_words(bound)?),
            (Guarantee::Proven | Guarantee::Universal, [low, high, ..])
                if (1..=high).contains(&low) =>
            {
                Bound::Hits(Hits { low, high })
            }
            _ => return None,
        };
        let [failure, relative, exact_below] = [failure, relative, exact_below].map(f64::from_bits);
        (0.0..0.5).contains(&relative).then_some(Self {
            guarantee,
            members,
            failure,
            rounding: Rounding {
                relative,
                exact_below,
            },
            bound,
        })
    }

    fn answer(&self, tally: &Tally, automorphisms: u64) -> Result<Answer, Error> {
        let rounding = self.rounding(tally);
        let (copies, confidence, asymptotic) = match self.bound {
            Bound::Hits(hits) => (
                divide(tally.sum, hits, automorphisms, rounding)?,
                (self.guarantee == Guarantee::Universal).then_some(1.0 - self.failure),
                false,
            ),
            Bound::Sampled(sampler) => {
                let sampled = sampler.stated_interval(tally, rounding);
                let [low, estimate, high] =
                    [sampled.low, sampled.estimate, sampled.high].map(Count::from_f64);
                (
                    [low?, estimate?, high?],
                    Some(sampler.confidence),
                    sampled.asymptotic,
                )
            }
        };
        Ok(Answer {
            colorings: tally.members(),
            confidence,
            asymptotic,
            ..Answer::new(CountMethod::ColorCoding, self.guarantee, copies)
        })
    }

    fn part(&self, tally: &Tally, sum: Count, automorphisms: u64) -> Result<VertexAnswer, Error> {
        let (estimate, interval) = match self.bound {
            Bound::Hits(hits) => {
                let [low, estimate, high] = divide(sum, hits, automorphisms, self.rounding(tally))?;
                (estimate, Some((low, high)))
            }
            Bound::Sampled(sampler) => (
                Count::from_f64(sampler.estimate(sum.to_f64(), tally))?,
                None,
            ),
        };
        Ok(VertexAnswer { estimate, interval })
    }

    fn running_estimate(&self, tally: &Tally, automorphisms: u64) -> Option<f64> {
        let sum = tally.sum.to_f64();
        Some(match self.bound {
            Bound::Sampled(sampler) => sampler.estimate(sum, tally),
            Bound::Hits(hits) => {
                let per_copy = (hits.low as f64 + hits.high as f64) / 2.0 * automorphisms as f64;
                sum / tally.members() as f64 * self.members as f64 / per_copy
            }
        })
    }

    fn is_adaptive(&self) -> bool {
        self.sampler()
            .is_some_and(|sampler| sampler.fixed.is_none())
    }

    fn next_stop(&self, tally: &Tally) -> Option<u64> {
        match self.sampler() {
            Some(sampler) => sampler.next_stop(tally, self.rounding(tally)),
            None => (tally.members() < self.members).then_some(self.members),
        }
    }

    fn forecast(&self, tally: &Tally) -> u64 {
        let after = |sampler: &Sampler| sampler.forecast_after(tally, self.rounding(tally));
        self.sampler().map_or(self.members, after)
    }

    /// A run that stops by an interval which it may not state ends wide, whatever it has seen.
    fn fell_short(&self, _: &Tally, _: u64, _: f64) -> bool {
        let stops_early = |sampler: &Sampler| sampler.has_guard() && !sampler.states_asymptotic;
        self.is_adaptive() && self.sampler().is_some_and(stops_early)
    }
}

/// The least, the likely and the most copies behind a total of embeddings. Each copy adds its
/// automorphisms for each hit, and copies come in whole numbers.
fn divide(
    total: Count,
    hits: Hits,
    automorphisms: u64,
    rounding: f64,
) -> Result<[Count; 3], Error> {
    let slack = if rounding > 0.0 {
        Count::from_f64(total.to_f64() * rounding / (1.0 - rounding) * (1.0 + 1e-12) + 1.0)?
    } else {
        Count::ZERO
    };
    let per_copy = |hits: u64| Count::from(u128::from(hits) * u128::from(automorphisms)).0;
    let (least, most) = (per_copy(hits.low), per_copy(hits.high));
    let high = total.checked_add(slack)?.0 / least;
    let low = total.0.saturating_sub(slack.0).div_ceil(most).min(high);
    let both = least + most;
    let twice = total.checked_add(total)?.checked_add(Count(both >> 1u32))?;
    Ok([low, (twice.0 / both).clamp(low, high), high].map(Count))
}
