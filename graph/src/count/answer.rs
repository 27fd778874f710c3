//! From a tally to an interval.

use evenhue::{Guarantee, Hits};

use super::summary::Bound;
use super::{Count, JobSummary, Tally};
use crate::Error;

/// A number of copies, and how it is known.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Answer {
    /// The best guess, from `low` to `high`.
    pub estimate: Count,
    /// There are at least this many copies.
    pub low: Count,
    /// There are at most this many copies.
    pub high: Count,
    /// In what sense `low` and `high` hold.
    pub guarantee: Guarantee,
    /// The colorings that were counted; 0 for an exact answer.
    pub colorings: u64,
    /// The weight of the lightest or heaviest copies, if those were counted and there are any.
    pub weight: Option<i64>,
    /// For a universal or a sampled answer, the chance over the seed that it holds.
    pub confidence: Option<f64>,
    /// Whether a sampled interval rests on the normal approximation. Guards check that the sample
    /// looks normal, but a graph can be built to fool them. Otherwise the confidence is a theorem.
    pub asymptotic: bool,
}

/// The number of copies that contain one vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct VertexAnswer {
    /// The best guess.
    pub estimate: Count,
    /// The least and the most, under the job's guarantee. A sampled job bounds only its total.
    pub interval: Option<(Count, Count)>,
}

impl JobSummary {
    /// As [`CountJob::finish`](super::CountJob::finish).
    pub fn finish(&self, tally: &Tally) -> Result<Answer, Error> {
        self.check_complete(tally)?;
        let rounding = self.rounding.of(tally);
        let mut answer = Answer {
            estimate: tally.sum,
            low: tally.sum,
            high: tally.sum,
            guarantee: self.guarantee,
            colorings: tally.members(),
            weight: (self.sign != 0 && tally.nonzero > 0)
                .then(|| tally.weight.wrapping_mul(self.sign)),
            confidence: (self.guarantee == Guarantee::Universal).then_some(1.0 - self.failure),
            asymptotic: false,
        };
        match self.bound {
            Bound::Exact => answer.colorings = 0,
            Bound::Hits(hits) => {
                [answer.low, answer.estimate, answer.high] =
                    self.divide(tally.sum, hits, rounding)?;
            }
            Bound::Sampled(sampler) => {
                let sampled = sampler.interval(tally, rounding);
                answer.estimate = Count::from_f64(sampled.estimate)?;
                answer.low = Count::from_f64(sampled.low)?;
                answer.high = Count::from_f64(sampled.high)?;
                answer.confidence = Some(sampler.confidence);
                answer.asymptotic = sampled.asymptotic;
            }
        }
        Ok(answer)
    }

    /// As [`CountJob::finish_vertex`](super::CountJob::finish_vertex).
    pub fn finish_vertex(&self, tally: &Tally, sum: Count) -> Result<VertexAnswer, Error> {
        // The test of a sampled job's width is too slow to repeat for each vertex.
        if !(self.is_adaptive() && tally.is_prefix() && tally.members() > 0) {
            self.check_complete(tally)?;
        }
        let (estimate, interval) = match self.bound {
            Bound::Exact => (sum, Some((sum, sum))),
            Bound::Hits(hits) => {
                let [low, estimate, high] = self.divide(sum, hits, self.rounding.of(tally))?;
                (estimate, Some((low, high)))
            }
            Bound::Sampled(sampler) => (
                Count::from_f64(sampler.estimate(sum.to_f64(), tally))?,
                None,
            ),
        };
        Ok(VertexAnswer { estimate, interval })
    }

    fn check_complete(&self, tally: &Tally) -> Result<(), Error> {
        let found = tally.members();
        let needed = match self.next_range(tally) {
            Some(left) => left.end,
            None if self.is_adaptive() => found,
            None => self.members,
        };
        if found == needed && tally.is_prefix() {
            Ok(())
        } else {
            Err(Error::Incomplete { found, needed })
        }
    }

    /// The least, the likely and the most copies behind a total of embeddings. Each copy adds its
    /// automorphisms for each hit, and copies come in whole numbers.
    fn divide(&self, total: Count, hits: Hits, rounding: f64) -> Result<[Count; 3], Error> {
        let slack = if rounding > 0.0 {
            Count::from_f64(total.to_f64() * rounding / (1.0 - rounding) * (1.0 + 1e-12) + 1.0)?
        } else {
            Count::ZERO
        };
        let per_copy = |hits: u64| Count::from(u128::from(hits) * u128::from(self.automorphisms)).0;
        let (least, most) = (per_copy(hits.low), per_copy(hits.high));
        let high = total.checked_add(slack)?.0 / least;
        let low = total.0.saturating_sub(slack.0).div_ceil(most).min(high);
        let both = least + most;
        let twice = total.checked_add(total)?.checked_add(Count(both >> 1u32))?;
        Ok([low, (twice.0 / both).clamp(low, high), high].map(Count))
    }
}
