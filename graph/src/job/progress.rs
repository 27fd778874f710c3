//! How far any work has come.

use crate::Count;

/// How far the present job has come. A run has a job for each pattern.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The job's number, from 0.
    pub job: usize,
    /// The vertices of the job's pattern, if the run has a job for each of several sizes.
    pub size: Option<usize>,
    /// The units of work that are done. A job that changes its method starts again from 0.
    pub done: u64,
    /// A forecast of the units in all, or 0 if there is none.
    pub total: u64,
    /// A guess at the count, with no guarantee.
    pub estimate: Option<Count>,
    /// The cost model's time for the rest, if it has one. Without it, the units say little about
    /// the time: they differ widely in cost, or the work may end at any moment.
    pub seconds_left: Option<f64>,
}

impl Progress {
    /// That so many units of work are done, and nothing more is known.
    pub fn new(done: u64, total: u64) -> Self {
        Self {
            done,
            total,
            ..Self::default()
        }
    }

    /// Adds the time left, given that of some number of units.
    #[must_use]
    pub fn at_rate(mut self, units: u64, seconds: Option<f64>) -> Self {
        let share = self.total.saturating_sub(self.done) as f64 / units.max(1) as f64;
        self.seconds_left = seconds.map(|seconds| seconds * share);
        self
    }
}
