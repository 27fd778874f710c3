//! How long a formula may take before planning gives up on it.

use crate::request::policy::formula::PLANNING_SHARE;

/// Two limits, in nanoseconds of the cost model.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Patience {
    pub(super) running: f64,
    pub(super) planning: f64,
}

impl Patience {
    pub(crate) const ENDLESS: Self = Self {
        running: f64::INFINITY,
        planning: f64::INFINITY,
    };

    pub(super) fn new(running: f64, planning: f64) -> Self {
        Self { running, planning }
    }

    /// The same, once there is a time to beat.
    pub(crate) fn to_beat(self, nanoseconds: f64) -> Self {
        Self {
            running: self.running.min(nanoseconds),
            planning: self.planning.min(PLANNING_SHARE * nanoseconds),
        }
    }
}
