//! Runs a plan in steps, between which progress is shown and saved.
//!
//! The clock decides only where steps end. Tallies merge exactly, so it never touches an answer.

use std::time::{Duration, Instant};

use super::checkpoint::Checkpoint;
use super::plan::Plan;
use super::ranks::Leader;
use super::state::State;
use crate::failure::Result;
use crate::progress;

const SHORTEST_STEP: Duration = Duration::from_millis(100);
const LONGEST_STEP: Duration = Duration::from_secs(5);

pub fn run(
    plan: &Plan,
    leader: &Leader,
    state: &mut State,
    mut checkpoint: Option<Checkpoint>,
) -> Result<()> {
    let mut workspace = Vec::new();
    let bar = progress::bar();
    let is_watched = checkpoint.is_some() || !bar.is_hidden();
    for (index, job) in plan.jobs.iter().enumerate() {
        let mut pace = Pace::new((job.batch() * job.threads() * leader.ranks()) as u64);
        let members = plan.members(job);
        bar.set_length(members.end - members.start);
        bar.set_position(state.totals[index].tally.members());
        bar.reset_eta();
        while let Some(mut step) = plan.next_range(job, &state.totals[index].tally) {
            if job.is_adaptive() {
                bar.set_length(job.forecast(&state.totals[index].tally));
            }
            if is_watched {
                step.end = step.end.min(step.start.saturating_add(pace.members));
            }
            let started = Instant::now();
            state.totals[index].merge(&leader.run(plan, index, step.clone(), &mut workspace)?)?;
            pace.adjust(step.end - step.start, started.elapsed());

            let tally = &state.totals[index].tally;
            bar.set_position(tally.members());
            if let Some(estimate) = job.running_estimate(tally) {
                bar.set_message(format!("about {estimate} so far"));
            }
            if let Some(checkpoint) = &mut checkpoint {
                checkpoint.save_if_due(state);
            }
        }
    }
    if let Some(checkpoint) = &mut checkpoint {
        checkpoint.save(state);
    }
    Ok(())
}

/// The size of the next step.
struct Pace {
    members: u64,
    started: Instant,
    /// Each step sets its workspace up again, so it should take well longer than the smallest did.
    first_step: Option<Duration>,
}

impl Pace {
    fn new(least: u64) -> Self {
        Self {
            members: least.max(1),
            started: Instant::now(),
            first_step: None,
        }
    }

    fn adjust(&mut self, members: u64, took: Duration) {
        let first_step = *self.first_step.get_or_insert(took);
        let target = (self.started.elapsed() / 20)
            .clamp(SHORTEST_STEP, LONGEST_STEP)
            .max(first_step * 4);
        if members == self.members && took * 2 < target {
            self.members = self.members.saturating_mul(2);
        }
    }
}
