//! How many members a step takes.

use core::ops::Range;
use core::time::Duration;

const SHORTEST_STEP: Duration = Duration::from_millis(100);
const LONGEST_STEP: Duration = Duration::from_secs(5);
const NOTICEABLE_SETUP: Duration = Duration::from_millis(10);
/// Progress that is only shown can wait this long, so that a short job is set up once.
const UNSAVED_STEP: Duration = Duration::from_millis(500);

/// The size of the next step.
#[derive(Clone, Copy, Debug)]
pub struct Pace {
    members: u64,
    least: u64,
    spent: Duration,
    /// What the first step's members are expected to take.
    expected: Duration,
    /// Each step sets its workspace up again, so it should take well longer than that did.
    setup: Option<Duration>,
}

impl Pace {
    /// Starts with the fewest members.
    pub fn new(least: u64) -> Self {
        Self {
            members: least.max(1),
            least: least.max(1),
            spent: Duration::ZERO,
            expected: Duration::ZERO,
            setup: None,
        }
    }

    /// Starts with half a second's work, if `members` are expected to take `seconds`.
    pub fn by_forecast(least: u64, members: u64, seconds: f64) -> Self {
        let mut pace = Self::new(least);
        let batches = UNSAVED_STEP.as_secs_f64() / seconds * members as f64 / pace.least as f64;
        pace.members = (batches as u64).max(1).saturating_mul(pace.least);
        pace.expected = UNSAVED_STEP;
        pace
    }

    /// Has `run` do the start of `members`, and learns from the time that it took.
    pub(super) fn step<T>(&mut self, members: Range<u64>, run: impl FnOnce(Range<u64>) -> T) -> T {
        let length = self.members.min(members.end - members.start);
        #[cfg(feature = "std")]
        let started = std::time::Instant::now();
        let outcome = run(members.start..members.start + length);
        #[cfg(feature = "std")]
        let took = started.elapsed();
        // Without a clock, a hundredth of the range is taken to be the shortest step.
        #[cfg(not(feature = "std"))]
        let took = SHORTEST_STEP * (length / members.end.div_ceil(100)).min(100) as u32;
        self.adjust(length, took);
        outcome
    }

    fn adjust(&mut self, members: u64, took: Duration) {
        self.spent += took;
        let setup = *self.setup.get_or_insert(took.saturating_sub(self.expected));
        let target = (self.spent / 20)
            .clamp(SHORTEST_STEP, LONGEST_STEP)
            .max(self.expected)
            .max(setup * 4);
        if members == self.members && took * 2 < target {
            // More members have added next to nothing, so the time is all that of setting up.
            let is_all_setup =
                members > self.least && setup >= NOTICEABLE_SETUP && took * 4 < setup * 5;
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
        let mut pace = Pace::new(1);
        [(); 5].map(|()| {
            let members = pace.members;
            pace.adjust(members, setup + each * members as u32);
            members
        })
    }

    #[test]
    fn a_short_job_takes_one_step_and_a_long_one_whole_batches() {
        assert!(Pace::by_forecast(16, 1000, 0.0).members >= 1000);
        assert!(Pace::by_forecast(16, 1000, 0.4).members >= 1000);
        assert_eq!(Pace::by_forecast(16, 1000, 10.0).members, 48);
        assert_eq!(Pace::by_forecast(16, 1000, 1e9).members, 16);
    }

    #[test]
    fn steps_grow_quickly_only_while_setting_up_is_all_their_time() {
        let (long, short) = (Duration::from_millis(100), Duration::from_micros(1));
        assert_eq!(steps(long, short), [1, 2, 32, 512, 8192]);
        assert_eq!(steps(short, long), [1, 2, 4, 4, 4]);
    }
}
