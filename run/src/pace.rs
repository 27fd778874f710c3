//! How many members a step takes.

use std::time::{Duration, Instant};

const SHORTEST_STEP: Duration = Duration::from_millis(100);

/// The size of the next step.
pub struct Pace {
    pub members: u64,
    least: u64,
    started: Instant,
    longest_step: Duration,
    /// Each step sets its workspace up again, so it should take well longer than the smallest did.
    first_step: Option<Duration>,
}

impl Pace {
    pub fn new(least: u64, longest_step: Duration) -> Self {
        Self {
            members: least.max(1),
            least: least.max(1),
            started: Instant::now(),
            longest_step,
            first_step: None,
        }
    }

    pub fn adjust(&mut self, members: u64, took: Duration) {
        let first_step = *self.first_step.get_or_insert(took);
        let target = (self.started.elapsed() / 20)
            .max(SHORTEST_STEP)
            .min(self.longest_step)
            .max(first_step * 4);
        if members == self.members && took * 2 < target {
            self.members = self.members.saturating_mul(2);
        } else if took > target * 2 {
            // Members differ in cost.
            self.members = (self.members / 2).max(self.least);
        }
    }
}
