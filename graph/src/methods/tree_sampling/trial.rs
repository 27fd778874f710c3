//! Draws that show what share is accepted.

use super::{Image, TreeSampler};
use crate::math::random::Random;

/// A trial has a stream of its own and no seed, so what it decides tells nothing about later draws.
const STREAM: u64 = u64::MAX;

pub(crate) struct Trial {
    random: Random,
    draws: u64,
    pub(crate) accepted: u64,
}

impl Trial {
    /// It ends at this many acceptances, which give their share to about a fifth.
    pub(super) const ACCEPTANCES: u64 = 24;

    pub(crate) fn new() -> Self {
        Self {
            random: Random::new(0, STREAM),
            draws: 0,
            accepted: 0,
        }
    }

    /// Goes on until it has made `most_draws` in all.
    pub(crate) fn extend(&mut self, sampler: &TreeSampler<'_>, most_draws: u64) {
        while self.accepted < Self::ACCEPTANCES && self.draws < most_draws {
            let left = most_draws - self.draws;
            let draws = sampler.draw_until_accepted(left, &mut self.random, &mut Image::default());
            self.draws += draws.unwrap_or(left);
            self.accepted += u64::from(draws.is_some());
        }
    }

    pub(crate) fn draws_per_acceptance(&self) -> f64 {
        self.draws as f64 / self.accepted.max(1) as f64
    }
}
