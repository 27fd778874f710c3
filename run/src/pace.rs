//! How many members a step takes.

use std::time::{Duration, Instant};

const SHORTEST_STEP: Duration = Duration::from_millis(100);
const NOTICEABLE_SETUP: Duration = Duration::from_millis(10);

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
            // More members have added next to nothing, so the time is all that of setting up.
            let is_all_setup =
                members > self.least && first_step >= NOTICEABLE_SETUP && took * 4 < first_step * 5;
            self.members = members.saturating_mul(if is_all_setup { 16 } else { 2 });
        } else if took > target * 2 {
            // Members differ in cost.
            self.members = (self.members / 2).max(self.least);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The sizes of the first steps, if each takes `setup` and then `each` for each member.
    fn steps(setup: Duration, each: Duration) -> [u64; 5] {
        let mut pace = Pace::new(1, Duration::from_secs(5));
        [(); 5].map(|()| {
            let members = pace.members;
            pace.adjust(members, setup + each * members as u32);
            members
        })
    }

    #[test]
    fn steps_grow_quickly_only_while_setting_up_is_all_their_time() {
        let (long, short) = (Duration::from_millis(100), Duration::from_micros(1));
        assert_eq!(steps(long, short), [1, 2, 32, 512, 8192]);
        assert_eq!(steps(short, long), [1, 2, 4, 4, 4]);
    }
}
