//! The answer of an exact search: the sum of its tally.

use evenhue::Guarantee;

use super::matrix::Kernel;
use crate::methods::common::{RULE_WORDS, Rule, Tally};
use crate::{Answer, CountMethod, Error};

pub(super) const NO_BUDGET: u64 = u64::MAX;

/// The slot of a tally in which a search with a budget adds up its steps.
pub(super) const STEPS: usize = 0;

pub(super) fn steps(tally: &Tally) -> u64 {
    let steps = tally.slot(STEPS).ok().and_then(|steps| steps.to_u128());
    steps
        .and_then(|steps| steps.try_into().ok())
        .unwrap_or(u64::MAX)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SearchRule {
    pub(super) members: u64,
    /// The search gives up if its steps pass this, however its members were divided.
    pub(crate) budget: u64,
    /// Whether the graph is shrunk only briefly. Older summaries say no.
    pub(super) is_brief: bool,
    /// With the shrinking, it decides which copies each member has. Older summaries say rows.
    pub(super) kernel: Kernel,
}

impl SearchRule {
    pub(super) fn new(members: u64) -> Self {
        Self {
            members,
            budget: NO_BUDGET,
            is_brief: false,
            kernel: Kernel::Rows,
        }
    }

    fn gave_up(&self, tally: &Tally) -> bool {
        steps(tally) > self.budget
    }
}

impl Rule for SearchRule {
    fn guarantee(&self) -> Guarantee {
        Guarantee::Exact
    }

    fn members(&self) -> u64 {
        self.members
    }

    fn to_words(&self) -> [u64; RULE_WORDS] {
        // Summaries from before there were budgets hold 0 here.
        let mut words = [0; RULE_WORDS];
        words[0] = self.budget.wrapping_add(1);
        words[1] = self.is_brief.into();
        words[2] = self.kernel as u64;
        words
    }

    fn from_words(_: Guarantee, members: u64, words: [u64; RULE_WORDS]) -> Option<Self> {
        let budget = words[0].wrapping_sub(1);
        Some(Self {
            members,
            budget,
            is_brief: words[1] != 0,
            kernel: Kernel::from_word(words[2])?,
        })
    }

    fn answer(&self, tally: &Tally, _: u64) -> Result<Answer, Error> {
        if self.gave_up(tally) {
            return Err(Error::Unsupported(
                "exact search met far more work or copies than it had foreseen, and gave up; run the job that replaces it, or ask for an exact count",
            ));
        }
        Ok(Answer::exact(CountMethod::Search, tally.sum))
    }

    fn next_stop(&self, tally: &Tally) -> Option<u64> {
        (tally.members() < self.members && !self.gave_up(tally)).then_some(self.members)
    }

    fn fell_short(&self, tally: &Tally, _: u64, _: f64) -> bool {
        self.gave_up(tally)
    }

    fn running_estimate(&self, tally: &Tally, _: u64) -> Option<f64> {
        Some(tally.sum.to_f64() / tally.members() as f64 * self.members as f64)
    }
}
