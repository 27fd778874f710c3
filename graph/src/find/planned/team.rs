//! Threads that leave the course of a search exactly as it is on one.
//!
//! Nearly all tasks of a long search find nothing, and such a task changes nothing. So threads run
//! tasks ahead of time, and keep the outcomes of those that find nothing. A task that does find
//! something is run again in its place, and if that lowers the limit, what was run ahead is dropped.

use std::sync::{Mutex, PoisonError};
use std::vec::Vec;

use super::tasks::{Outcome, Sequence, Task, Worker};
use crate::Error;
use crate::math::threads::on_threads;
use crate::methods::search::instance::Instance;
use crate::prepare::collector::Collector;
use crate::prepare::order::Image;

const MOST_AHEAD: u64 = 1 << 16;

pub(super) struct Team<W> {
    workers: Vec<W>,
    /// Running ahead by fewer nanoseconds than this does not repay starting the threads.
    worthwhile: u64,
    /// The sequence and the limit for which `ahead` holds.
    valid_for: (Sequence, i64),
    first: u64,
    /// From `first` on, the outcomes of tasks that found nothing.
    ahead: Vec<Option<Outcome>>,
    /// The nanoseconds to work alone before running ahead again.
    pause: u64,
}

impl<W: Worker + Send> Team<W> {
    /// There must be a worker.
    pub(super) fn new(workers: Vec<W>, turn: u64) -> Self {
        Self {
            workers,
            worthwhile: turn / 128,
            valid_for: Default::default(),
            first: 0,
            ahead: Vec::new(),
            pause: 0,
        }
    }

    fn run_ahead(&mut self, instance: &Instance<'_>, task: Task, limit: i64) {
        let (sequence, first) = (task.sequence, task.index);
        let enough = sequence.turn.saturating_mul(2 * self.workers.len() as u64);
        // The tasks that are left and the time spent. Not every target has 64-bit atomics.
        let shared = Mutex::new((first..sequence.end.min(first.saturating_add(MOST_AHEAD)), 0));
        let shared = || shared.lock().unwrap_or_else(PoisonError::into_inner);
        let claim = || {
            let (left, spent) = &mut *shared();
            (*spent < enough).then(|| left.next()).flatten()
        };
        let work = &|worker: &mut W| {
            let mut outcomes = Vec::new();
            while let Some(index) = claim() {
                let budget = sequence.turn;
                let mut trial = Trial(Some(limit));
                let outcome = worker.run(
                    instance,
                    Task {
                        sequence,
                        index,
                        budget,
                    },
                    &mut trial,
                );
                let outcome = outcome.ok().filter(|_| trial.0.is_some());
                let (left, spent) = &mut *shared();
                match outcome {
                    Some(outcome) => *spent = outcome.nanoseconds.saturating_add(*spent),
                    None => left.end = left.end.min(index),
                }
                outcomes.push((index, outcome));
            }
            outcomes
        };
        let outcomes = on_threads(self.workers.iter_mut(), work);
        (self.valid_for, self.first) = ((sequence, limit), first);
        self.ahead.clear();
        for (index, outcome) in outcomes.into_iter().flatten() {
            let place = (index - first) as usize;
            self.ahead.resize(self.ahead.len().max(place + 1), None);
            self.ahead[place] = outcome;
        }
        if shared().1 < self.worthwhile {
            self.pause = 8 * self.worthwhile;
        }
    }

    /// What is known of a task: nothing, that it finds something, or its outcome.
    fn known(&self, task: Task, limit: i64) -> Option<Option<Outcome>> {
        let place = usize::try_from(task.index.checked_sub(self.first)?).ok()?;
        let known = self.ahead.get(place).copied();
        known.filter(|_| self.valid_for == (task.sequence, limit))
    }
}

impl<W: Worker + Send> Worker for Team<W> {
    fn run(
        &mut self,
        instance: &Instance<'_>,
        task: Task,
        collector: &mut dyn Collector,
    ) -> Result<Outcome, Error> {
        let limit = collector.limit();
        if self.workers.len() > 1 && self.pause == 0 && self.known(task, limit).is_none() {
            self.run_ahead(instance, task, limit);
        }
        if let Some(Some(outcome)) = self.known(task, limit) {
            return Ok(outcome);
        }
        let outcome = self.workers[0].run(instance, task, collector)?;
        self.pause = self.pause.saturating_sub(outcome.nanoseconds);
        Ok(outcome)
    }
}

/// Holds a limit until it is offered a copy, and then wants no more.
struct Trial(Option<i64>);

impl Collector for Trial {
    fn limit(&self) -> i64 {
        self.0.unwrap_or(i64::MIN)
    }

    fn accept(&mut self, _: &Image, _: i64) {
        self.0 = None;
    }
}
