//! How long a formula may take before planning gives up on it.

/// Planning may take this share of the time that the formula has to beat.
const PLANNING_SHARE: f64 = 0.1;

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

    /// The same, once there is a time to beat.
    pub(crate) fn to_beat(self, nanoseconds: f64) -> Self {
        Self {
            running: self.running.min(nanoseconds),
            planning: self.planning.min(PLANNING_SHARE * nanoseconds),
        }
    }
}
