//! From the draws and their acceptances to an interval.

use evenhue::Guarantee;
use libm::{ceil, floor, round};

use super::spanning::Forest;
use crate::math::confidence::{at_any_time, at_fixed_successes, successes_for};
use crate::methods::common::{RULE_WORDS, Rule, Tally};
use crate::{Answer, Count, CountMethod, Error, VertexAnswer};

/// The tally's slots. Its sum is the number of members that had a draw accepted.
pub(super) const DRAWS: usize = 0;
/// The sampler's total, which the first member reports.
pub(super) const TOTAL: usize = 1;

/// The share of the risk that the main interval takes. The rest is for the intervals of vertices
/// or edges, and for the one that is left if a member gives up.
const MAIN_SHARE: f64 = 0.9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SamplingRule {
    /// Each member draws until one draw is accepted.
    pub(super) members: u64,
    /// A member gives up after this many draws; 0 if planning found that there is nothing to draw.
    pub(super) most_draws: u64,
    pub(super) confidence: f64,
    /// The number of vertices or arcs with intervals of their own.
    pub(super) parts: u64,
    pub(super) prunes: bool,
    /// The forest that is drawn, if the draws are [fitted](super::fitted) to the graph.
    pub(super) fitted: Option<Forest>,
}

impl SamplingRule {
    pub(super) fn members_for(epsilon: f64, confidence: f64) -> u64 {
        successes_for(epsilon, (1.0 - confidence) * MAIN_SHARE)
    }

    /// The interval of the chance that a draw is one of `successes`.
    fn side_interval(&self, successes: u64, draws: u64) -> (f64, f64) {
        let risk = (1.0 - self.confidence) * (1.0 - MAIN_SHARE);
        at_any_time(successes, draws, risk / (1.0 + self.parts as f64))
    }
}

/// What a complete tally holds.
struct Seen {
    draws: u64,
    /// The copies that there would be if every draw were accepted.
    copies_at_most: f64,
    most: Count,
}

impl Seen {
    fn new(tally: &Tally, automorphisms: u64) -> Result<Self, Error> {
        let total = tally.slot(TOTAL)?;
        Ok(Self {
            draws: narrow(tally.slot(DRAWS)?)?,
            copies_at_most: total.to_f64() / automorphisms as f64,
            most: Count(total.0 / Count::from(u128::from(automorphisms)).0),
        })
    }

    /// The least, the likely and the most copies, from bounds on the chance of these `successes`.
    /// One success shows a copy, whatever the bounds say.
    fn copies(&self, successes: u64, (low, high): (f64, f64)) -> Result<[Count; 3], Error> {
        let least = Count::from(u128::from(successes > 0));
        let within =
            |copies: f64| Count::from_f64(copies).map(|copies| copies.min(self.most).max(least));
        let likely = match successes == self.draws && successes > 0 {
            true => self.most,
            false => within(round(
                successes as f64 / self.draws.max(1) as f64 * self.copies_at_most,
            ))?,
        };
        // An interval that holds no whole number has missed, so its ends may as well be swapped.
        let ends = [
            within(ceil(low * self.copies_at_most))?,
            within(floor(high * self.copies_at_most))?,
        ];
        let (low, high) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
        Ok([low, likely.clamp(low, high), high])
    }
}

impl Rule for SamplingRule {
    fn guarantee(&self) -> Guarantee {
        match self.most_draws {
            0 => Guarantee::Exact,
            _ => Guarantee::Sampled,
        }
    }

    fn members(&self) -> u64 {
        self.members
    }

    fn to_words(&self) -> [u64; RULE_WORDS] {
        let fields = [
            self.most_draws,
            self.confidence.to_bits(),
            self.parts,
            self.prunes.into(),
        ];
        let forest = self.fitted.unwrap_or_default();
        let pack = |sets: &[u16]| {
            sets.iter()
                .rfold(0, |word, &set| word << 16 | u64::from(set))
        };
        let mut words = fields.into_iter().chain(forest.chunks(4).map(pack));
        core::array::from_fn(|_| words.next().unwrap_or(0))
    }

    fn from_words(_: Guarantee, members: u64, words: [u64; RULE_WORDS]) -> Option<Self> {
        let [most_draws, confidence, parts, prunes, rest @ ..] = words;
        let forest: Forest = core::array::from_fn(|p| (rest[p / 4] >> (p % 4 * 16)) as u16);
        let confidence = f64::from_bits(confidence);
        (members > 0 && confidence > 0.0 && confidence < 1.0).then_some(Self {
            members,
            most_draws,
            confidence,
            parts,
            prunes: prunes != 0,
            fitted: (forest != Forest::default()).then_some(forest),
        })
    }

    fn answer(&self, tally: &Tally, automorphisms: u64) -> Result<Answer, Error> {
        if self.most_draws == 0 {
            return Ok(Answer::exact(CountMethod::TreeSampling, Count::ZERO));
        }
        let (seen, accepted) = (Seen::new(tally, automorphisms)?, narrow(tally.sum)?);
        let chance = if accepted > seen.draws {
            return Err(Error::DamagedTally);
        } else if accepted == self.members {
            at_fixed_successes(accepted, seen.draws, (1.0 - self.confidence) * MAIN_SHARE)
        } else {
            self.side_interval(accepted, seen.draws)
        };
        Ok(Answer {
            samples: seen.draws,
            confidence: Some(self.confidence),
            certain: Some((u128::from(accepted > 0).into(), seen.most)),
            ..Answer::new(
                CountMethod::TreeSampling,
                Guarantee::Sampled,
                seen.copies(accepted, chance)?,
            )
        })
    }

    fn part(&self, tally: &Tally, sum: Count, automorphisms: u64) -> Result<VertexAnswer, Error> {
        let (seen, successes) = (Seen::new(tally, automorphisms)?, narrow(sum)?);
        let [low, estimate, high] =
            seen.copies(successes, self.side_interval(successes, seen.draws))?;
        Ok(VertexAnswer {
            estimate,
            interval: Some((low, high)),
        })
    }

    fn running_estimate(&self, tally: &Tally, automorphisms: u64) -> Option<f64> {
        let seen = Seen::new(tally, automorphisms)
            .ok()
            .filter(|seen| seen.most > Count::ZERO)?;
        Some(tally.sum.to_f64() / seen.draws as f64 * seen.copies_at_most)
    }
}

fn narrow(count: Count) -> Result<u64, Error> {
    count.0.try_into().map_err(|_| Error::Overflow)
}
