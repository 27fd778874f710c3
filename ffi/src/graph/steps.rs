//! Running a count in steps that are short enough to report on and to stop.

use core::ops::Range;

use evenhue_graph::{Count, CountJob, Error, Tally};

use super::observer;

/// The sums that a run adds to, beside its tally.
pub(super) enum Parts<'a> {
    None,
    Vertices(&'a mut [Count]),
    Edges(&'a mut [Count]),
}

pub(super) struct Steps {
    observer: [u64; 2],
    /// The length of the next step, in batches for every thread.
    rounds: u64,
}

impl Steps {
    /// The words are those of [`observer::to_words`].
    pub(super) unsafe fn new(observer: [u64; 2]) -> Self {
        Self {
            observer,
            rounds: 1,
        }
    }

    /// Runs a job, or the one that takes over from it, to its end.
    pub(super) fn run_all<'a>(
        &mut self,
        job: CountJob<'a>,
        workspace: &mut [u64],
        parts: &mut Parts<'_>,
    ) -> Result<(CountJob<'a>, Tally), Error> {
        let mut tally = Tally::default();
        while let Some(members) = job.next_range(&tally) {
            let total = job.forecast(&tally).max(members.end);
            self.run(&job, members, 0..total, workspace, parts, &mut tally)?;
        }
        let Some(next) = job.changed_course(&tally)? else {
            self.report(&job, tally.members(), tally.members())?;
            return Ok((job, tally));
        };
        let mut start_over = |next: CountJob<'a>, workspace: &mut [u64]| {
            if let Parts::Vertices(sums) | Parts::Edges(sums) = parts {
                sums.fill(Count::ZERO);
            }
            self.rounds = 1;
            self.run_all(next, workspace, parts)
        };
        let needed = next.workspace_words();
        if needed <= workspace.len() {
            return start_over(next, workspace);
        }
        #[cfg(feature = "std")]
        if std::vec::Vec::<u64>::new()
            .try_reserve_exact(needed)
            .is_ok()
        {
            return start_over(next, &mut std::vec![0; needed]);
        }
        Ok((job, tally))
    }

    /// Adds `members` to the tally, and reports their place in `whole`. If it is stopped, the tally
    /// has gained the first of them.
    pub(super) fn run(
        &mut self,
        job: &CountJob<'_>,
        mut members: Range<u64>,
        whole: Range<u64>,
        workspace: &mut [u64],
        parts: &mut Parts<'_>,
        tally: &mut Tally,
    ) -> Result<(), Error> {
        let round = (job.batch() as u64)
            .saturating_mul(job.threads() as u64)
            .max(1);
        while !members.is_empty() {
            self.report(job, members.start - whole.start, whole.end - whole.start)?;
            let length = match self.observer {
                [0, _] => u64::MAX,
                _ => round.saturating_mul(self.rounds),
            };
            let step = members.start..members.end.min(members.start.saturating_add(length));
            members.start = step.end;
            #[cfg(feature = "std")]
            let start = std::time::Instant::now();
            tally.merge(&match parts {
                Parts::None => job.run(step, workspace),
                Parts::Vertices(sums) => job.run_per_vertex(step, workspace, sums),
                Parts::Edges(sums) => job.run_per_edge(step, workspace, sums),
            }?)?;
            // Each step sets up the workspace again, so steps grow to a tenth of a second or, without
            // a clock, to a hundredth of the work.
            #[cfg(feature = "std")]
            let share = start.elapsed().as_secs_f64() / 0.1;
            #[cfg(not(feature = "std"))]
            let share = length as f64 * 100.0 / (whole.end - whole.start) as f64;
            self.rounds = ((self.rounds as f64 / share.max(0.5)) as u64).max(1);
        }
        Ok(())
    }

    fn report(&self, job: &CountJob<'_>, done: u64, total: u64) -> Result<(), Error> {
        let share_left = (total - done) as f64 / job.members().max(1) as f64;
        let seconds_left = job.seconds().map(|seconds| seconds * share_left);
        // SAFETY: the caller of `new` vouched for the words.
        let flow = unsafe { observer::report(self.observer, done, total, seconds_left) };
        flow.continue_value().ok_or(Error::Interrupted)
    }
}
