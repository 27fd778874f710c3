//! From the four sums of a formula with bounded terms to its interval.

use evenhue::Guarantee;

use crate::methods::common::{RULE_WORDS, Rule, Tally};
use crate::{Answer, CountMethod, Error};

pub(super) const SUMS: usize = 4;

/// The slot of a tally that a term goes to. A term that is not exact goes in by its upper end.
pub(super) fn sum_for(is_exact: bool, is_subtracted: bool) -> usize {
    2 * usize::from(!is_exact) + usize::from(is_subtracted)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct BoundedRule {
    pub(super) members: u64,
    /// The slack that the refinement was set up for, and the rounds that it took.
    pub(super) allowed_slack: f64,
    pub(super) rounds: u64,
    /// Results of members add up only among plans with one fingerprint.
    pub(super) fingerprint: u64,
    /// No homomorphism meets more roundings on its way into the tally.
    pub(super) roundings: u64,
}

impl Rule for BoundedRule {
    fn guarantee(&self) -> Guarantee {
        Guarantee::Proven
    }

    fn members(&self) -> u64 {
        self.members
    }

    fn to_words(&self) -> [u64; RULE_WORDS] {
        let fields = [
            self.allowed_slack.to_bits(),
            self.rounds,
            self.fingerprint,
            self.roundings,
        ];
        core::array::from_fn(|index| fields.get(index).copied().unwrap_or(0))
    }

    fn from_words(_: Guarantee, members: u64, words: [u64; RULE_WORDS]) -> Option<Self> {
        // After this many rounds the price has fallen to 0.
        const MOST_ROUNDS: u64 = 4096;
        let [allowed_slack, rounds, fingerprint, roundings, ..] = words;
        let allowed_slack = f64::from_bits(allowed_slack);
        (allowed_slack.is_finite() && allowed_slack >= 0.0 && rounds <= MOST_ROUNDS).then_some(
            Self {
                members,
                allowed_slack,
                rounds,
                fingerprint,
                roundings,
            },
        )
    }

    fn answer(&self, tally: &Tally, automorphisms: u64) -> Result<Answer, Error> {
        let range = |is_exact, is_subtracted| {
            let sum = tally.slot(sum_for(is_exact, is_subtracted))?;
            sum.whole_before_rounding(self.roundings as f64)
        };
        let (added, subtracted) = (range(true, false)?, range(true, true)?);
        let ([_, maybe_added], [_, maybe_subtracted]) = (range(false, false)?, range(false, true)?);
        let least = added[0].saturating_sub(subtracted[1].checked_add(maybe_subtracted)?);
        let most = added[1]
            .checked_add(maybe_added)?
            .saturating_sub(subtracted[0]);
        Answer::proven(CountMethod::Formula, [least, most], automorphisms, None)
    }

    fn fell_short(&self, tally: &Tally, automorphisms: u64, epsilon: f64) -> bool {
        self.answer(tally, automorphisms)
            .is_ok_and(|answer| answer.width() > epsilon)
    }
}
