//! Counting copies: plan a job, run its members in any division, and finish the tally.
//!
//! `plan` makes a job with the method that `choice` picks. Its `summary` turns a tally into an
//! answer.

mod choice;
mod job;
mod plan;
mod run;
mod summary;
#[cfg(all(test, feature = "std", feature = "planner"))]
mod tests;

pub use self::job::CountJob;
pub use self::plan::Alternative;
pub use self::run::CountRun;
pub use self::summary::JobSummary;
