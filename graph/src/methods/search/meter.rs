//! Counts the steps of a search, and tells it when to stop.

use core::ops::ControlFlow;

use crate::Error;
use crate::model::stop::Stop;

/// Is asked now and then whether a search should go on.
pub(crate) type Watch<'a> = &'a dyn Fn() -> ControlFlow<()>;

pub(crate) struct Meter<'a> {
    /// The arcs looked at so far, or work that takes as long.
    pub(crate) steps: u64,
    /// The steps at which it next looks whether to go on. It is 0 once the search has been stopped.
    next_look: u64,
    steps_per_look: u64,
    /// The search stops when it has taken this many steps.
    most_steps: u64,
    stop: Stop<'a>,
    pub(crate) watch: Option<Watch<'a>>,
}

impl<'a> Meter<'a> {
    pub(crate) fn new(stop: Stop<'a>, steps_per_look: u64) -> Self {
        Self {
            steps: 0,
            next_look: steps_per_look,
            steps_per_look,
            most_steps: u64::MAX,
            stop,
            watch: None,
        }
    }

    /// Stops the search soon after it has taken more than `steps` from now on.
    pub(crate) fn limit(&mut self, steps: u64) {
        self.most_steps = self.steps.saturating_add(steps).saturating_add(1);
        self.next_look = self.next_look.min(self.most_steps);
    }

    pub(crate) fn stop(&mut self) {
        self.next_look = 0;
    }

    /// Fails once anything has stopped the search, whose results are then partial.
    pub(crate) fn check_not_stopped(&self) -> Result<(), Error> {
        match self.next_look {
            0 => Err(Error::Interrupted),
            _ => Ok(()),
        }
    }

    #[inline(always)]
    pub(crate) fn may_go_on(&mut self) -> bool {
        self.steps < self.next_look || self.look()
    }

    #[cold]
    fn look(&mut self) -> bool {
        let goes_on = self.next_look > 0
            && self.steps < self.most_steps
            && !self.stop.is_raised()
            && self.watch.is_none_or(|watch| watch().is_continue());
        let next = self.steps.saturating_add(self.steps_per_look);
        self.next_look = if goes_on {
            next.min(self.most_steps)
        } else {
            0
        };
        goes_on
    }
}
