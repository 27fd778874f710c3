//! The pieces of a search that threads can take: one root of exact search, or one coloring.

use crate::Error;
use crate::methods::search::instance::Instance;
use crate::prepare::collector::Collector;

/// The task at `index` in a sequence.
#[derive(Clone, Copy)]
pub(super) struct Task {
    pub(super) sequence: Sequence,
    pub(super) index: u64,
    /// The nanoseconds after which exact search gives up on its root.
    pub(super) budget: u64,
}

/// All that the outcomes of a run of tasks depend on, apart from the collector's limit.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Sequence {
    /// The index at which it ends.
    pub(super) end: u64,
    /// No task has a greater budget.
    pub(super) turn: u64,
    /// How often the graph has been shrunk.
    pub(super) version: u32,
    /// For exact search, the greatest weight of this pass and the expected steps to measure distances.
    pub(super) ceiling: i64,
    pub(super) measuring_steps: u64,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Outcome {
    /// By a count of steps. A root that used up its budget is unfinished.
    pub(super) nanoseconds: u64,
    /// For exact search, the least bound that was past the limit, and the steps that measuring took.
    pub(super) nearest_miss: i64,
    pub(super) measuring_steps: u64,
}

pub(super) trait Worker {
    /// Hands `collector` the copies of one task that it wants.
    fn run(
        &mut self,
        instance: &Instance<'_>,
        task: Task,
        collector: &mut dyn Collector,
    ) -> Result<Outcome, Error>;
}
