//! How many members a step takes.

use std::time::{Duration, Instant};

const SHORTEST_STEP: Duration = Duration::from_millis(100);
const LONGEST_STEP: Duration = Duration::from_secs(5);

/// The size of the next step.
pub struct Pace {
    pub members: u64,
    started: Instant,
    /// Each step sets its workspace up again, so it should take well longer than the smallest did.
    first_step: Option<Duration>,
}

impl Pace {
    pub fn new(least: u64) -> Self {
        Self {
            members: least.max(1),
            started: Instant::now(),
            first_step: None,
        }
    }

    pub fn adjust(&mut self, members: u64, took: Duration) {
        let first_step = *self.first_step.get_or_insert(took);
        let target = (self.started.elapsed() / 20)
            .clamp(SHORTEST_STEP, LONGEST_STEP)
            .max(first_step * 4);
        if members == self.members && took * 2 < target {
            self.members = self.members.saturating_mul(2);
        }
    }
}
