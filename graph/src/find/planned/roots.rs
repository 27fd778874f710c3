//! Exact search, with each root as a task of its own.

use super::tasks::{Outcome, Sequence, Task, Worker};
use crate::Error;
use crate::find::driver::Searcher;
use crate::math::cost;
use crate::methods::search::instance::{Instance, steps};
use crate::methods::search::lister::{Lister, Unfinished};
use crate::methods::search::reach::Reach;
use crate::prepare::collector::Collector;

/// Runs the turns of exact search on a worker, which may be a team.
pub(super) struct RootByRoot<W> {
    worker: W,
    /// The roots of the first sequence. Each later one is as long as all before it.
    first_roots: u64,
    /// What measuring distances cost at the end of the last sequence, and since. Only the first of
    /// these steers a root, so that the roots of a sequence do not depend on each other.
    measuring_steps: [u64; 2],
}

impl<W> RootByRoot<W> {
    pub(super) fn new(worker: W, first_roots: u64) -> Self {
        Self {
            worker,
            first_roots,
            measuring_steps: [0; 2],
        }
    }
}

impl<W: Worker> Searcher for RootByRoot<W> {
    fn search(
        &mut self,
        instance: &mut Instance<'_>,
        collector: &mut dyn Collector,
        turn: u64,
    ) -> Result<(), Unfinished> {
        let (mut sweep, mut budget) = (instance.sweep, turn);
        let (roots, floor) = (instance.subgraph.len(), instance.bounds.floor);
        let result = sweep.run(roots, floor, collector.limit(), &mut |index, ceiling| {
            let index = index as u64;
            let end = (index + 1).next_power_of_two().max(self.first_roots);
            let sequence = Sequence {
                end: end.min(roots as u64),
                turn,
                version: instance.version,
                ceiling,
                measuring_steps: self.measuring_steps[0],
            };
            let task = Task {
                sequence,
                index,
                budget,
            };
            let outcome = self.worker.run(instance, task, collector).ok();
            let outcome = outcome.filter(|outcome| outcome.nanoseconds < budget);
            let outcome = outcome.ok_or(Unfinished)?;
            budget -= outcome.nanoseconds;
            if outcome.measuring_steps != sequence.measuring_steps {
                self.measuring_steps[1] = outcome.measuring_steps;
            }
            if index + 1 == sequence.end {
                self.measuring_steps[0] = self.measuring_steps[1];
            }
            Ok((outcome.nearest_miss, collector.limit()))
        });
        instance.sweep = sweep;
        result
    }
}

impl Worker for Reach<'_> {
    fn run(
        &mut self,
        instance: &Instance<'_>,
        task: Task,
        collector: &mut dyn Collector,
    ) -> Result<Outcome, Error> {
        let (subgraph, budget) = (&instance.subgraph, steps(task.budget));
        let mut lister = Lister::new(
            subgraph,
            &instance.order,
            &instance.bounds,
            self,
            collector,
            budget,
        );
        lister.apart = instance.apart;
        lister.measuring_steps = task.sequence.measuring_steps;
        let root = subgraph.len() as u32 - 1 - task.index as u32;
        Ok(match lister.list(root, task.sequence.ceiling) {
            Ok(nearest_miss) if lister.budget > 0 => Outcome {
                nanoseconds: (budget - lister.budget) * cost::search::BOUNDING_STEP,
                nearest_miss,
                measuring_steps: lister.measuring_steps,
            },
            _ => Outcome {
                nanoseconds: task.budget,
                ..Outcome::default()
            },
        })
    }
}
