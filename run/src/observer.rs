//! How a run speaks to whoever started it.

use std::ops::ControlFlow;

use evenhue_graph::Count;

/// Hears notices and progress, on the thread that started the run. `()` ignores both.
pub trait Observer {
    /// A line or more for the user: a resumed checkpoint, long work ahead, a save that failed.
    fn notice(&mut self, _message: &str) {}

    /// Called between steps, which take up to a few seconds where the work can be cut so finely.
    /// `Break` saves the checkpoint, if there is one, and ends the run with
    /// [`ErrorKind::Interrupted`](crate::ErrorKind::Interrupted).
    fn progress(&mut self, _progress: &Progress) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    /// Called when the work has ended, for any reason, and before its answer is given.
    fn end_progress(&mut self) {}

    /// Whether steps should be kept short for [`progress`](Self::progress).
    fn wants_progress(&self) -> bool {
        true
    }
}

impl Observer for () {
    fn wants_progress(&self) -> bool {
        false
    }
}

/// How far the present job has come. A run has a job for each pattern.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The job's number, from 0.
    pub job: usize,
    /// The units of work that are done. A job that changes its method starts again from 0.
    pub done: u64,
    /// A forecast of the units in all, or 0 if there is none.
    pub total: u64,
    /// A guess at the count, with no guarantee.
    pub estimate: Option<Count>,
}
