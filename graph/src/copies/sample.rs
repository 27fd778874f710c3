//! Uniform samples of copies, by tree sampling where enough of its draws are accepted, and else
//! by exact counts.
//!
//! Whether to change over depends only on how many draws were accepted, never on which copies they
//! were, so each copy is uniform whichever way it came.

use alloc::{vec, vec::Vec};
use core::cell::Cell;
use core::ops::ControlFlow;

use super::pass::go_on;
use super::{Copies, CopiesProgress, Observer};
use crate::math::cost;
use crate::math::random::Random;
use crate::methods::common::with_own_memory;
use crate::methods::search::exact::ExactCount;
use crate::methods::tree_sampling::{Image, TreeSampler};
use crate::{Count, Error, Match};

/// Drawing by counts searches once for the counts, and again below each level of a drawn copy.
const COUNTING_PASSES: f64 = 2.0;
const DRAWS_PER_REPORT: u64 = if cfg!(test) { 16 } else { 1 << 14 };

const TREES_STREAM: u64 = 0;
const COUNTS_STREAM: u64 = 1;

impl Copies<'_> {
    pub(super) fn draw(&self, wanted: usize, observer: Observer<'_>) -> Result<Vec<Match>, Error> {
        if self.range.is_some() {
            return Err(Error::Unsupported(
                "a sample is drawn from all copies; drop the range, and give each part its own seed",
            ));
        }
        let mut workspace = self.workspace();
        let search = self.search(&mut workspace)?;
        let mut sample = Vec::new();
        sample
            .try_reserve_exact(wanted)
            .map_err(|_| Error::SampleTooLarge { copies: wanted })?;
        let estimate = search.estimate(&mut search.plans(), &mut self.scratch())?;
        let by_counts = COUNTING_PASSES * estimate.steps * cost::search::COUNTING_STEP;
        if wanted > 0 && !self.draw_by_trees(wanted, by_counts, &mut sample, observer)? {
            self.draw_by_counts(&search, wanted - sample.len(), &mut sample, observer)?;
        }
        Ok(sample)
    }

    /// Fills `sample` as long as the rest seems to take less than `nanoseconds`. Tells whether it
    /// is finished, which it also is if there is no copy.
    pub(super) fn draw_by_trees(
        &self,
        wanted: usize,
        nanoseconds: f64,
        sample: &mut Vec<Match>,
        observer: Observer<'_>,
    ) -> Result<bool, Error> {
        let (graph, pattern, filter) = (self.graph, self.pattern, self.filter);
        let words = TreeSampler::words(&graph, pattern, filter).ok();
        let is_worth_filling =
            |&words: &usize| words as f64 * cost::tree_sampling::ENTRY < nanoseconds;
        let Some(words) = words.filter(is_worth_filling) else {
            return Ok(false);
        };
        let affordable_draws = nanoseconds / TreeSampler::nanoseconds_per_draw(pattern, words);
        let draw = |workspace: &mut [u64]| {
            let sampler = TreeSampler::new(graph, pattern, filter, true, workspace)?;
            let (random, image) = (
                &mut Random::new(self.seed, TREES_STREAM),
                &mut Image::default(),
            );
            let mut draws = 0u64;
            while sample.len() < wanted && sampler.total() != Count::ZERO {
                if draws.is_multiple_of(DRAWS_PER_REPORT) {
                    let (done, total) = (sample.len() as u64, wanted as u64);
                    go_on(observer(&CopiesProgress {
                        done,
                        total,
                        copies: done,
                    }))?;
                    if draws.max(1) as f64 / (done + 1) as f64 * (total - done) as f64
                        > affordable_draws
                    {
                        return Ok(false);
                    }
                }
                draws += 1;
                if sampler.draw(random, image) {
                    sample.push(self.copy(image));
                }
            }
            Ok(true)
        };
        with_own_memory(words, draw).unwrap_or(Ok(false))
    }

    /// Counts the copies at each start, shares the draws among the starts in proportion, and lets
    /// each start draw its own. It appends `wanted` copies, or none if there are none.
    pub(super) fn draw_by_counts(
        &self,
        search: &ExactCount<'_>,
        wanted: usize,
        sample: &mut Vec<Match>,
        observer: Observer<'_>,
    ) -> Result<(), Error> {
        let (plans, starts) = (Vec::from_iter(search.plans()), search.starts() as usize);
        let (before, drawn) = (sample.len(), Cell::new(sample.len() as u64));
        let mut report = |pass: usize, done: u64| {
            observer(&CopiesProgress {
                done: (pass * starts) as u64 + done,
                total: (2 * plans.len() * starts) as u64,
                copies: drawn.get(),
            })
        };

        // Each place is a plan and a start that have copies.
        let (mut places, mut counts) = (Vec::new(), Vec::new());
        for (index, plan) in plans.iter().enumerate() {
            self.pass(search, plan, 0..search.starts()).run(
                &|counter, start, root, emit| match counter.count(root)? {
                    0 => Ok(()),
                    count => go_on(emit((start, count))),
                },
                &mut |(start, count)| {
                    places.push((index, start as usize));
                    counts.push(count);
                    ControlFlow::Continue(())
                },
                &mut |done| report(index, done),
            )?;
        }
        (counts.iter().copied().try_fold(0, u128::checked_add)).ok_or(Error::Overflow)?;

        let mut random = Random::new(self.seed, COUNTS_STREAM);
        let shares = random.distribute(wanted, &counts);
        for (index, plan) in plans.iter().enumerate() {
            let (mut draws, seed) = (vec![0; starts], random.word());
            for &(place, share) in shares.iter().filter(|share| places[share.0].0 == index) {
                draws[places[place].1] = share;
            }
            self.pass(search, plan, 0..search.starts()).run(
                &|counter, start, root, emit| {
                    let (random, mut result) = (&mut Random::new(seed, start.into()), Ok(()));
                    if draws[start as usize] > 0 {
                        counter.sample(root, draws[start as usize], random, &mut |copy| {
                            result = result.and_then(|()| go_on(emit(self.copy(copy))));
                        });
                    }
                    result.and(counter.check_not_stopped())
                },
                &mut |copy| {
                    sample.push(copy);
                    drawn.set(drawn.get() + 1);
                    ControlFlow::Continue(())
                },
                &mut |done| report(plans.len() + index, done),
            )?;
        }
        random.shuffle(&mut sample[before..]);
        Ok(())
    }
}
