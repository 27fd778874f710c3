//! The one loop that runs a job, in steps between which it can report, save and stop.
//!
//! The clock decides only where steps end. Results add exactly, so it never touches an answer.

#[cfg(feature = "std")]
pub(crate) mod keyed;
mod pace;
mod progress;
#[cfg(feature = "std")]
pub(crate) mod queue;

use core::ops::Range;

pub use self::pace::Pace;
pub use self::progress::Progress;
use crate::Error;

/// Work under way: a list of *members*, and what those that were run add up to.
pub trait Job {
    /// Why it can fail.
    type Error: From<Error>;

    /// The members to run before asking again; nothing once all are done.
    fn next_range(&self) -> Option<Range<u64>>;

    /// How far it has come.
    fn progress(&self) -> Progress;

    /// How long its first step is, if it is watched.
    fn pace(&self) -> Pace;

    /// Runs the start of the next range, and adds its results.
    fn run(&mut self, members: Range<u64>) -> Result<(), Self::Error>;

    /// Called when no member is left. It tells whether the job has started again with another plan.
    fn change_course(&mut self) -> Result<bool, Self::Error> {
        Ok(false)
    }
}

/// Sees a job before each step. An error ends the run, which can be taken up again.
pub type Watch<'w, J> = &'w mut dyn FnMut(&mut J, Progress) -> Result<(), <J as Job>::Error>;

/// Runs what is left of a job. Steps are kept short only if there is someone to watch them.
pub fn run_to_end<J: Job>(job: &mut J, mut watch: Option<Watch<'_, J>>) -> Result<(), J::Error> {
    loop {
        let mut pace = job.pace();
        while let Some(members) = job.next_range() {
            let Some(watch) = &mut watch else {
                job.run(members)?;
                continue;
            };
            watch(job, job.progress())?;
            pace.step(members, |step| job.run(step))?;
        }
        if !job.change_course()? {
            return Ok(());
        }
    }
}
