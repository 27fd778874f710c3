//! All that is needed to finish a job, without its graph.

use core::ops::Range;

use evenhue::{Guarantee, Hits};

use super::Tally;
use super::sampling::Sampler;
use super::tally::scramble;
use crate::Error;
use crate::engines::dispatch::Rounding;

const VERSION: u64 = 1;
const GUARANTEES: [Guarantee; 4] = [
    Guarantee::Exact,
    Guarantee::Proven,
    Guarantee::Universal,
    Guarantee::Sampled,
];

/// The part of a [`CountJob`](super::CountJob) that turns its tally into an answer. It can be
/// stored beside the tallies of shards, so that merging them needs no graph. It does not depend on
/// the threads or the memory limit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct JobSummary {
    pub(super) guarantee: Guarantee,
    pub(super) members: u64,
    pub(super) automorphisms: u64,
    /// The sign of the extreme, or 0 if all copies are counted.
    pub(super) sign: i64,
    /// The chance that a universal family fails.
    pub(super) failure: f64,
    pub(super) rounding: Rounding,
    pub(super) bound: Bound,
}

/// What turns a total into an interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Bound {
    /// The total is the number of copies.
    Exact,
    Hits(Hits),
    Sampled(Sampler),
}

impl JobSummary {
    /// The number of 64-bit words in the stored form.
    pub const WORDS: usize = 9 + Sampler::WORDS;

    /// The stored form: a version, the fields, and a checksum.
    pub fn to_words(&self) -> [u64; Self::WORDS] {
        let guarantee = GUARANTEES
            .iter()
            .position(|&guarantee| guarantee == self.guarantee);
        let mut words = [0; Self::WORDS];
        let (head, bound) = words.split_at_mut(8);
        head.copy_from_slice(&[
            VERSION,
            guarantee.unwrap_or(0) as u64,
            self.members,
            self.automorphisms,
            self.sign as u64,
            self.failure.to_bits(),
            self.rounding.relative.to_bits(),
            self.rounding.exact_below.to_bits(),
        ]);
        match self.bound {
            Bound::Exact => {}
            Bound::Hits(hits) => bound[..2].copy_from_slice(&[hits.low, hits.high]),
            Bound::Sampled(sampler) => bound[..Sampler::WORDS].copy_from_slice(&sampler.to_words()),
        }
        words[Self::WORDS - 1] = words.iter().fold(0, |sum, &word| scramble(sum ^ word));
        words
    }

    /// Reads what [`to_words`](Self::to_words) wrote.
    pub fn from_words(words: &[u64]) -> Result<Self, Error> {
        (Self::parse(words).filter(|summary| summary.to_words() == words))
            .ok_or(Error::DamagedSummary)
    }

    fn parse(words: &[u64]) -> Option<Self> {
        let (
            &[
                _,
                guarantee,
                members,
                automorphisms,
                sign,
                failure,
                relative,
                exact_below,
            ],
            rest,
        ) = words.split_first_chunk()?;
        let guarantee = *GUARANTEES.get(usize::try_from(guarantee).ok()?)?;
        let bound = match (guarantee, *rest.first_chunk()?) {
            (Guarantee::Exact, _) => Bound::Exact,
            (Guarantee::Sampled, _) => Bound::Sampled(Sampler::from_words(*rest.first_chunk()?)?),
            (_, [low, high]) => (1..=high)
                .contains(&low)
                .then_some(Bound::Hits(Hits { low, high }))?,
        };
        let [failure, relative, exact_below] = [failure, relative, exact_below].map(f64::from_bits);
        (automorphisms > 0 && (0.0..0.5).contains(&relative)).then_some(Self {
            guarantee,
            members,
            automorphisms,
            sign: sign as i64,
            failure,
            rounding: Rounding {
                relative,
                exact_below,
            },
            bound,
        })
    }

    pub(super) fn is_adaptive(&self) -> bool {
        matches!(self.bound, Bound::Sampled(sampler) if sampler.fixed.is_none())
    }

    pub(super) fn next_range(&self, tally: &Tally) -> Option<Range<u64>> {
        let end = match &self.bound {
            Bound::Sampled(sampler) => sampler.next_stop(tally, self.rounding.of(tally))?,
            _ => self.members,
        };
        (tally.members() < end).then_some(tally.members()..end)
    }
}
