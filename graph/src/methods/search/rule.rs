//! The answer of an exact search: the sum of its tally.

use evenhue::Guarantee;

use crate::methods::common::{RULE_WORDS, Rule, Tally};
use crate::{Answer, CountMethod, Error};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SearchRule {
    pub(super) members: u64,
}

impl SearchRule {
    pub(super) fn new(members: u64) -> Self {
        Self { members }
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
        [0; RULE_WORDS]
    }

    fn from_words(_: Guarantee, members: u64, _: [u64; RULE_WORDS]) -> Option<Self> {
        Some(Self::new(members))
    }

    fn answer(&self, tally: &Tally, _: u64) -> Result<Answer, Error> {
        Ok(Answer::exact(CountMethod::Search, tally.sum))
    }

    fn running_estimate(&self, tally: &Tally, _: u64) -> Option<f64> {
        Some(tally.sum.to_f64() / tally.members() as f64 * self.members as f64)
    }
}
