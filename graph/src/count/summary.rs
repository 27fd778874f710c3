//! All that is needed to finish a job, without its graph.

use core::ops::Range;

use evenhue::Guarantee;

use crate::math::random::scramble;
use crate::methods::AnyRule;
use crate::methods::common::RULE_WORDS;
use crate::{Answer, Count, CountMethod, Error, Tally, VertexAnswer};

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
    pub(super) rule: AnyRule,
    pub(super) automorphisms: u64,
    /// The sign of the extreme, or 0 if all copies are counted.
    pub(super) sign: i64,
    /// Whole numbers between which another method has shown the copies to lie.
    pub(super) certain: Option<[f64; 2]>,
    /// The set of methods that fell short before this one.
    pub(super) tried: u16,
}

impl JobSummary {
    /// The pattern's [automorphisms](crate::Pattern::automorphisms): each copy is this many mappings.
    pub fn symmetries(&self) -> u64 {
        self.automorphisms
    }

    /// The number of 64-bit words in the stored form.
    pub const WORDS: usize = 6 + RULE_WORDS;

    /// The stored form: a version, the fields, and a checksum.
    pub fn to_words(&self) -> [u64; Self::WORDS] {
        let mut rule = self.rule.to_words();
        if let Some(certain) = self.certain {
            rule[RULE_WORDS - 2..].copy_from_slice(&certain.map(f64::to_bits));
        }
        let head = [
            VERSION,
            self.kind(),
            self.rule.members(),
            self.automorphisms,
            self.sign as u64,
        ];
        let mut fields = head.into_iter().chain(rule);
        let mut words = core::array::from_fn(|_| fields.next().unwrap_or(0));
        words[Self::WORDS - 1] = words.iter().fold(0, |sum, &word| scramble(sum ^ word));
        words
    }

    /// Reads what [`to_words`](Self::to_words) wrote.
    pub fn from_words(words: &[u64]) -> Result<Self, Error> {
        (Self::parse(words).filter(|summary| summary.to_words() == words))
            .ok_or(Error::DamagedSummary)
    }

    /// The same summary, as if [`asymptotic`](crate::CountOptions::asymptotic) had or had not been
    /// allowed. It matters only to a job that was planned with the normal approximation.
    #[must_use]
    pub fn asymptotic(mut self, asymptotic: bool) -> Self {
        if let AnyRule::ColorCoding(rule) = &mut self.rule {
            *rule = rule.stating_asymptotic(asymptotic);
        }
        self
    }

    /// As [`CountJob::finish`](super::CountJob::finish).
    pub fn finish(&self, tally: &Tally) -> Result<Answer, Error> {
        self.check_complete(tally)?;
        let mut answer = self.rule.answer(tally, self.automorphisms)?;
        let has_weight = self.sign != 0 && tally.nonzero > 0;
        answer.weight = has_weight.then(|| tally.weight.wrapping_mul(self.sign));
        if let Some([low, high]) = self.certain {
            answer.intersect((Count::from_f64(low)?, Count::from_f64(high)?));
        }
        Ok(answer)
    }

    /// As [`CountJob::finish_vertex`](super::CountJob::finish_vertex).
    pub fn finish_vertex(&self, tally: &Tally, sum: Count) -> Result<VertexAnswer, Error> {
        // The test of a sampled job's width is too slow to repeat for each vertex.
        if !(self.rule.is_adaptive() && tally.is_prefix() && tally.members() > 0) {
            self.check_complete(tally)?;
        }
        self.rule.part(tally, sum, self.automorphisms)
    }

    pub(super) fn next_range(&self, tally: &Tally) -> Option<Range<u64>> {
        let end = self.rule.next_stop(tally)?;
        (tally.members() < end).then_some(tally.members()..end)
    }

    fn check_complete(&self, tally: &Tally) -> Result<(), Error> {
        let found = tally.members();
        let needed = match self.next_range(tally) {
            Some(left) => left.end,
            None if self.rule.is_adaptive() => found,
            None => self.rule.members(),
        };
        if found == needed && tally.is_prefix() {
            Ok(())
        } else {
            Err(Error::Incomplete { found, needed })
        }
    }

    /// Four fields of 16 bits, lowest first: the guarantee; the method, or 0 for the usual one;
    /// whether there are certain bounds; and the methods that were tried.
    fn kind(&self) -> u64 {
        let guarantee = self.rule.guarantee();
        let place = GUARANTEES.iter().position(|&listed| listed == guarantee);
        let method = match self.rule.name() {
            name if name == usual_method(guarantee) => 0,
            name => name as u64,
        };
        let fields = [
            place.unwrap_or(0) as u64,
            method,
            self.certain.is_some().into(),
            self.tried.into(),
        ];
        fields.iter().rfold(0, |word, field| word << 16 | field)
    }

    fn parse(words: &[u64]) -> Option<Self> {
        let (&[_, kind, members, automorphisms, sign], rest) = words.split_first_chunk()?;
        let [guarantee, method, has_certain, tried] =
            [0, 16, 32, 48].map(|shift| (kind >> shift) as u16);
        let guarantee = *GUARANTEES.get(usize::from(guarantee))?;
        let name = match method {
            0 => usual_method(guarantee),
            _ => *CountMethod::ALL.get(usize::from(method))?,
        };
        let mut rule: [u64; RULE_WORDS] = *rest.first_chunk()?;
        let certain = (has_certain != 0).then(|| {
            [RULE_WORDS - 2, RULE_WORDS - 1]
                .map(|at| f64::from_bits(core::mem::take(&mut rule[at])))
        });
        let is_possible =
            automorphisms > 0 && certain.is_none_or(|[low, high]| (0.0..=high).contains(&low));
        is_possible.then_some(Self {
            rule: AnyRule::from_words(name, guarantee, members, rule)?,
            automorphisms,
            sign: sign as i64,
            certain,
            tried,
        })
    }
}

fn usual_method(guarantee: Guarantee) -> CountMethod {
    match guarantee {
        Guarantee::Exact => CountMethod::Search,
        _ => CountMethod::ColorCoding,
    }
}
