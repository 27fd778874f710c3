//! The exhaustive check of a candidate, over one k-set or more from each orbit.

use std::ops::ControlFlow;

use super::batch::Batch;
use super::candidate::Candidate;
use super::planes::Planes;
use super::symmetry::Point;

const SETS_IN_BATCH: usize = 1 << 14;

/// Checks candidates that have the same points and group. Those mostly fail on the same few sets,
/// so it keeps every set that a candidate failed on, and tries those first.
#[derive(Default)]
pub struct Checker {
    hard_sets: Batch,
}

impl Checker {
    /// Whether every k-set is hit.
    pub fn is_perfect(&mut self, candidate: &Candidate) -> bool {
        // A block should be about large enough to hit a set.
        match candidate.k {
            ..=7 => self.is_perfect_by::<4>(candidate),
            _ => self.is_perfect_by::<16>(candidate),
        }
    }

    fn is_perfect_by<const WORDS: usize>(&mut self, candidate: &Candidate) -> bool {
        let planes = candidate.planes::<WORDS>();
        let mut unhit = None;
        let flow = self.for_each_batch(candidate, false, |batch| {
            unhit = planes.find_unhit(batch);
            stop_if(unhit.is_some())
        });
        unhit.inspect(|set| self.remember(set));
        flow.is_continue()
    }

    /// The least and the most hits, unless their ratio reaches `limit`.
    pub fn hits(&mut self, candidate: &Candidate, limit: f64) -> Option<(u32, u32)> {
        match candidate.size() {
            ..=1024 => self.hits_by::<4>(candidate, limit),
            _ => self.hits_by::<32>(candidate, limit),
        }
    }

    fn hits_by<const WORDS: usize>(
        &mut self,
        candidate: &Candidate,
        limit: f64,
    ) -> Option<(u32, u32)> {
        let planes = candidate.planes::<WORDS>();
        let (mut low, mut high, mut extremes) = (u32::MAX, 0, [None, None]);
        let flow = self.for_each_batch(candidate, true, |batch| {
            for (place, hits) in count(&planes, batch).into_iter().enumerate() {
                if hits < low {
                    (low, extremes[0]) = (hits, Some(batch.set(candidate.k, place)));
                }
                if hits > high {
                    (high, extremes[1]) = (hits, Some(batch.set(candidate.k, place)));
                }
            }
            stop_if(f64::from(high) / f64::from(low) >= limit)
        });
        extremes.iter().flatten().for_each(|set| self.remember(set));
        flow.is_continue().then_some((low, high))
    }

    fn remember(&mut self, set: &[Point]) {
        let (prefix, last) = set.split_at(set.len() - 1);
        self.hard_sets.push(prefix, last);
    }

    fn for_each_batch(
        &self,
        candidate: &Candidate,
        thrifty: bool,
        mut test: impl FnMut(&mut Batch) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let mut batch = self.hard_sets.clone();
        let mut flush = |batch: &mut Batch| {
            let flow = test(batch);
            batch.clear();
            flow
        };
        flush(&mut batch)?;
        (candidate.symmetry).list(candidate.k, thrifty, |prefix: &[Point], lasts: &[Point]| {
            // Counting is quicker when sets that differ only in their last two points stay together.
            let is_related = || thrifty && batch.continues(&prefix[..prefix.len() - 1]);
            if batch.len() >= SETS_IN_BATCH && !is_related() {
                flush(&mut batch)?;
            }
            batch.push(prefix, lasts);
            ControlFlow::Continue(())
        })?;
        flush(&mut batch)
    }
}

/// The hits of each set of the batch.
pub fn count<const WORDS: usize>(planes: &Planes<WORDS>, batch: &Batch) -> Vec<u32> {
    let (mut hits, mut rest) = (vec![0; batch.len()], batch.clone());
    #[cfg(target_arch = "x86_64")]
    super::packing::count_some(planes, &mut rest, &mut hits);
    planes.count(&mut rest, &mut hits);
    hits
}

fn stop_if(condition: bool) -> ControlFlow<()> {
    match condition {
        true => ControlFlow::Break(()),
        false => ControlFlow::Continue(()),
    }
}
