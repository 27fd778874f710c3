//! Uniform samples of copies, by tree sampling where enough of its draws are accepted, and else
//! by exact counts.
//!
//! Each copy of a sample has random streams of its own. It takes the first accepted draw among a
//! fixed number, and if there is none, it is drawn by counts. So each is uniform whichever way it
//! came, and is the same in any part of the sample, on any thread, and after any restart.

use alloc::vec::Vec;
use core::cell::{Cell, RefCell};
use core::ops::{ControlFlow, Range};

use super::partial::{PartialSample, is_waiting};
use super::pass::go_on;
use super::{Copies, CopiesProgress};
use crate::math::cost;
use crate::math::draws::{Draw, distribute};
use crate::math::random::Random;
use crate::methods::common::with_own_memory;
use crate::methods::search::counter::{Plan, Watch};
use crate::methods::search::exact::ExactCount;
use crate::methods::tree_sampling::{Image, TreeSampler, Trial};
use crate::{Count, Error, Match};

/// Drawing by counts searches once for the counts, and again below each level of a drawn copy.
const COUNTING_PASSES: f64 = 2.0;

pub(super) type Observer<'a> =
    &'a mut dyn FnMut(&CopiesProgress, &PartialSample) -> ControlFlow<()>;

/// The drawing of one part of a sample.
pub(super) struct Sampling<'a, 's> {
    pub(super) copies: &'a Copies<'a>,
    /// The copies in the whole sample.
    pub(super) size: usize,
    pub(super) part: Range<usize>,
    pub(super) partial: RefCell<&'s mut PartialSample>,
    pub(super) observer: RefCell<Observer<'s>>,
}

impl Sampling<'_, '_> {
    /// Fills the partial sample, or leaves it with no copies if there are none.
    pub(super) fn run(&self) -> Result<(), Error> {
        let copies = self.copies;
        if copies.range.is_some() || copies.bookmark.is_some() || self.part.end > self.size {
            return Err(Error::Unsupported(
                "a sample is drawn from all copies, and divided by its own positions; give sample_part some of those, and no range",
            ));
        }
        let mut workspace = copies.workspace()?;
        let mut search = copies.search(&mut workspace)?;
        (self.partial.borrow_mut()).adopt(&copies.graph, copies.pattern, self.part.len())?;
        search.set_kernel(self.partial.borrow().kernel);
        if self.partial.borrow().copies.len() < self.part.len() {
            // Draws that have begun go on as they were planned, whatever the costs now say.
            let mut by_counts = f64::INFINITY;
            if self.partial.borrow().allowance == 0 {
                let estimate = search.choose_kernel(None, &mut copies.scratch()?)?;
                copies.graph.stop.check()?;
                self.partial.borrow_mut().kernel = search.kernel();
                if !estimate.is_too_many() {
                    by_counts = COUNTING_PASSES * estimate.nanoseconds();
                }
            }
            if !self.draw_by_trees(by_counts)? {
                return Ok(());
            }
        }
        match self.draw_by_counts(&search) {
            // Copies that are too many to count can only be drawn by trees.
            Err(Error::Overflow) => {
                self.partial.borrow_mut().copies.clear();
                self.partial.borrow_mut().counts.clear();
                self.partial.borrow_mut().allowance = 0;
                self.draw_by_trees(f64::INFINITY)?;
                let is_whole = !self.partial.borrow().copies.iter().any(is_waiting);
                is_whole.then_some(()).ok_or(Error::Overflow)
            }
            drawn => drawn,
        }
    }

    /// Gives each copy its draws, if those seem to take less than `nanoseconds`, and leaves the
    /// others waiting. Tells whether there may be any copy.
    pub(super) fn draw_by_trees(&self, nanoseconds: f64) -> Result<bool, Error> {
        let Copies {
            graph,
            pattern,
            request,
            ..
        } = *self.copies;
        let filter = request.filter;
        let is_worth_filling =
            |&words: &usize| words as f64 * cost::tree_sampling::ENTRY < nanoseconds;
        let words = TreeSampler::words(&graph, pattern, filter)
            .ok()
            .filter(is_worth_filling);
        let draw = |workspace: &mut [u64]| -> Result<bool, Error> {
            let affordable =
                nanoseconds / TreeSampler::nanoseconds_per_draw(pattern, workspace.len());
            let sampler = TreeSampler::new(graph, pattern, filter, true, workspace)?;
            let has_outcomes = sampler.total() != Count::ZERO;
            let planned = Some(self.partial.borrow().allowance).filter(|&draws| draws > 0);
            let allowance = planned.or_else(|| self.allowance(&sampler, affordable));
            graph.stop.check()?;
            if let Some(allowance) = allowance.filter(|_| has_outcomes) {
                self.partial.borrow_mut().allowance = allowance;
                self.draw_each(&sampler, allowance)?;
            }
            Ok(has_outcomes)
        };
        if words
            .and_then(|words| with_own_memory(words, draw))
            .transpose()?
            == Some(false)
        {
            return Ok(false);
        }
        self.partial
            .borrow_mut()
            .copies
            .resize(self.part.len(), Match::default());
        Ok(true)
    }

    /// The draws that each copy gets, unless a trial shows that the whole sample needs more than
    /// are `affordable`. If the trial sees no copy there may be none, so the draws must end.
    fn allowance(&self, sampler: &TreeSampler<'_>, affordable: f64) -> Option<u64> {
        let mut trial = Trial::new();
        trial.extend(
            sampler,
            ((affordable / 4.0) as u64).min(self.copies.request.pacing.trial_draws) + 1,
        );
        let each = affordable / self.size as f64;
        let allowance = if trial.accepted > 0 {
            u64::MAX
        } else {
            (2.0 * each) as u64
        };
        (trial.draws_per_acceptance() <= each).then_some(allowance)
    }

    fn draw_each(&self, sampler: &TreeSampler<'_>, allowance: u64) -> Result<(), Error> {
        let copies = self.copies;
        let draw = |index: usize, watch: Watch<'_>| -> Result<Match, Error> {
            let (random, image) = (
                &mut Random::new(copies.request.seed, 2 * index as u64),
                &mut Image::default(),
            );
            let mut left = allowance;
            while left > 0 {
                let most = left.min(copies.request.pacing.draws_per_look);
                if sampler.draw_until_accepted(most, random, image).is_some() {
                    return Ok(copies.copy(image));
                }
                copies.graph.stop.guard(go_on(watch()))?;
                left -= most;
            }
            Ok(Match::default())
        };
        let first = self.part.start + self.partial.borrow().copies.len();
        copies.pass(first..self.part.end).run(
            &|indices, emit, watch| {
                for index in indices {
                    go_on(emit(draw(index, watch)?))?;
                }
                Ok(())
            },
            &mut |copy| {
                self.partial.borrow_mut().copies.push(copy);
                ControlFlow::Continue(())
            },
            &mut |position| {
                let done = position.unit - self.part.start;
                self.report(done, self.part.len(), done)
            },
        )
    }

    /// Counts the copies at each start, lets each waiting copy choose a start in proportion, and
    /// lets each start draw for those that chose it.
    pub(super) fn draw_by_counts(&self, search: &ExactCount<'_>) -> Result<(), Error> {
        let waiting = |(index, copy): (usize, &Match)| {
            is_waiting(copy).then(|| Draw {
                index,
                random: Random::new(
                    self.copies.request.seed,
                    2 * (self.part.start + index) as u64 + 1,
                ),
                choice: 0,
            })
        };
        let mut draws = Vec::from_iter(
            self.partial
                .borrow()
                .copies
                .iter()
                .enumerate()
                .filter_map(waiting),
        );
        if draws.is_empty() {
            return Ok(());
        }
        let (plans, drawn) = (
            Vec::from_iter(search.plans()),
            self.part.len() - draws.len(),
        );
        self.count(search, &plans, drawn)?;
        if distribute(&mut draws, &self.partial.borrow().counts)
            .next()
            .is_none()
        {
            self.partial.borrow_mut().copies.clear();
            return Ok(());
        }
        let (copies, starts) = (self.copies, search.starts() as usize);
        let (units, mut indices) = (plans.len() * starts, draws.iter().map(|draw| draw.index));
        let drawn = Cell::new(drawn);
        (0..).zip(&plans).try_for_each(|(index, plan)| {
            let before =
                |start: usize| draws.partition_point(|draw| draw.choice < index * starts + start);
            copies.pass(0..starts).run(
                &|starts, emit, watch| {
                    copies.for_each_root(
                        search,
                        plan,
                        starts,
                        watch,
                        &mut |counter, start, root| {
                            let own = &draws[before(start)..before(start + 1)];
                            let mut results = alloc::vec![Match::default(); own.len()];
                            if !own.is_empty() {
                                counter.sample(root, &mut own.to_vec(), &mut |index, image| {
                                    results[own.partition_point(|draw| draw.index < index)] =
                                        copies.copy(image);
                                });
                            }
                            counter.check_not_stopped()?;
                            go_on(results.into_iter().try_for_each(&mut *emit))
                        },
                    )
                },
                &mut |copy| {
                    if let Some(index) = indices.next() {
                        self.partial.borrow_mut().copies[index] = copy;
                    }
                    drawn.set(drawn.get() + 1);
                    ControlFlow::Continue(())
                },
                &mut |position| {
                    self.report(
                        units + index * starts + position.unit,
                        2 * units,
                        drawn.get(),
                    )
                },
            )
        })?;
        // Only counts that belong to another graph can leave a copy waiting.
        let is_whole = !self.partial.borrow().copies.iter().any(is_waiting);
        is_whole.then_some(()).ok_or(Error::DamagedTally)
    }

    /// Completes the counts of the partial sample.
    fn count(&self, search: &ExactCount<'_>, plans: &[Plan], drawn: usize) -> Result<(), Error> {
        let (copies, starts) = (self.copies, search.starts() as usize);
        // Counts that another division of the search left behind would skew the sample.
        let fingerprint = search.fingerprint(plans);
        if core::mem::replace(&mut self.partial.borrow_mut().fingerprint, fingerprint)
            != fingerprint
        {
            self.partial.borrow_mut().counts.clear();
        }
        for (index, plan) in plans.iter().enumerate() {
            let (first, counted) = (index * starts, self.partial.borrow().counts.len());
            copies.pass((counted - first).min(starts)..starts).run(
                &|starts, emit, watch| {
                    copies.for_each_root(search, plan, starts, watch, &mut |counter, _, root| {
                        go_on(emit(counter.count(root)?))
                    })
                },
                &mut |count| {
                    self.partial.borrow_mut().counts.push(count);
                    ControlFlow::Continue(())
                },
                &mut |position| self.report(first + position.unit, 2 * plans.len() * starts, drawn),
            )?;
            // A plan whose anchors do not fit gives no counts.
            (self.partial.borrow_mut().counts).resize(counted.max(first + starts), 0);
        }
        let counts = &self.partial.borrow().counts;
        if counts.len() > plans.len() * starts {
            return Err(Error::DamagedTally);
        }
        let total = counts.iter().copied().try_fold(0, u128::checked_add);
        total.map(drop).ok_or(Error::Overflow)
    }

    fn report(&self, done: usize, total: usize, drawn: usize) -> ControlFlow<()> {
        let progress = CopiesProgress::new(done as u64, total as u64, drawn as u64);
        self.observer.borrow_mut()(&progress, &self.partial.borrow())
    }
}
