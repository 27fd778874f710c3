//! What a count will take, and what it found.

use ::evenhue_graph::{Answer, Count, CountJob};

use super::method::{evenhue_method, method_code};
use super::number::evenhue_count_interval;
use crate::family::{evenhue_guarantee, guarantee_code};

/// What a count will take.
#[repr(C)]
pub struct evenhue_forecast {
    /// The words of workspace that it needs.
    pub workspace_words: usize,
    /// The colorings that it will examine: 0 for other methods, and a guess if it is `adaptive`.
    pub colorings: u64,
    /// The cost model's time on one thread of a current x86-64 core; negative if it cannot tell.
    pub seconds: f64,
    /// How the answer will be known.
    pub guarantee: evenhue_guarantee,
    /// The number of colors; 0 unless the method is color coding.
    pub colors: u32,
    /// The pieces of its work, for `evenhue_count_range`; a guess if it is `adaptive`.
    pub members: u64,
    /// The method that it will use.
    pub method: evenhue_method,
    /// A flag: it draws colorings until its interval is narrow, so it cannot be cut into ranges.
    pub adaptive: u32,
    reserved: [u64; 2],
}

/// A number of copies, and how it is known.
#[repr(C)]
pub struct evenhue_answer {
    /// The number of copies.
    pub copies: evenhue_count_interval,
    /// The colorings that were counted; 0 for other methods.
    pub colorings: u64,
    /// The weight of the lightest or heaviest copies, if `has_weight`.
    pub weight: i64,
    /// The chance, over the seed, that the interval holds; 1 if it is exact or proven.
    pub confidence: f64,
    /// In what sense the interval holds.
    pub guarantee: evenhue_guarantee,
    /// A flag: a sampled interval rests on the normal approximation.
    pub asymptotic: u32,
    /// A flag: the lightest or heaviest copies were counted, and there are any.
    pub has_weight: u32,
    /// The method that gave it.
    pub method: evenhue_method,
    /// The draws that tree sampling made.
    pub samples: u64,
    /// A flag: bounds that cannot be wrong are known; see `evenhue_count_with_certain`.
    pub has_certain: u32,
    reserved: [u32; 5],
}

impl evenhue_forecast {
    pub(super) fn new(job: &CountJob<'_>, workspace_words: usize) -> Self {
        Self {
            workspace_words,
            colorings: job.family().map_or(0, |_| job.members()),
            seconds: job.seconds().unwrap_or(-1.0),
            guarantee: guarantee_code(job.guarantee()),
            colors: job.colors() as u32,
            members: job.members(),
            method: method_code(job.method()),
            adaptive: job.is_adaptive().into(),
            reserved: [0; 2],
        }
    }
}

impl From<Answer> for evenhue_answer {
    fn from(answer: Answer) -> Self {
        Self {
            copies: evenhue_count_interval::new([answer.low, answer.estimate, answer.high]),
            colorings: answer.colorings,
            weight: answer.weight.unwrap_or(0),
            confidence: answer.confidence.unwrap_or(1.0),
            guarantee: guarantee_code(answer.guarantee),
            asymptotic: answer.asymptotic.into(),
            has_weight: answer.weight.is_some().into(),
            method: method_code(answer.method),
            samples: answer.samples,
            has_certain: answer.certain.is_some().into(),
            reserved: [0; 5],
        }
    }
}

/// Writes an answer and, where there is a place for them, its certain bounds.
pub(super) fn write(
    found: Answer,
    answer: &mut evenhue_answer,
    certain: Option<&mut evenhue_count_interval>,
) {
    if let Some(certain) = certain {
        let (low, high) = found
            .certain
            .unwrap_or((Count::ZERO, Count::from_words([u64::MAX; 6])));
        *certain = evenhue_count_interval::new([low, found.estimate.max(low).min(high), high]);
    }
    *answer = found.into();
}
