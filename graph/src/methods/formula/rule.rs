//! The answer of a formula: the embeddings in slot 0 of its tally, less those in slot 1.

use evenhue::Guarantee;

use crate::math::wide::Wide;
use crate::methods::common::{RULE_WORDS, Rule, Tally};
use crate::{Answer, Count, CountMethod, Error, VertexAnswer};

/// A vertex's sum holds what is added in its lower bits, and what is subtracted above them.
const HALF_BITS: usize = 32 * Count::WORDS;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ExactRule {
    pub(super) members: u64,
    /// How often the tally counts each embedding.
    pub(super) shapes: u64,
    /// Older summaries hold a time here. It is only handed back.
    pub(super) unused: u64,
    /// It names the kernel, and tells that kernel's programs apart.
    pub(super) fingerprint: u64,
}

pub(super) fn pack(added: Count, subtracted: Count) -> Count {
    Count(subtracted.0 << HALF_BITS | added.0)
}

fn copies(added: Wide, subtracted: Wide, per_copy: u128) -> Result<Count, Error> {
    let embeddings = added.checked_sub(subtracted).ok_or(Error::DamagedTally)?;
    let (copies, rest) = embeddings.div_rem(Count::from(per_copy.max(1)).0);
    rest.is_zero()
        .then_some(Count(copies))
        .ok_or(Error::DamagedTally)
}

impl Rule for ExactRule {
    fn guarantee(&self) -> Guarantee {
        Guarantee::Exact
    }

    fn members(&self) -> u64 {
        self.members
    }

    fn to_words(&self) -> [u64; RULE_WORDS] {
        let mut words = [0; RULE_WORDS];
        words[..3].copy_from_slice(&[self.shapes, self.unused, self.fingerprint]);
        words
    }

    fn from_words(_: Guarantee, members: u64, words: [u64; RULE_WORDS]) -> Option<Self> {
        let [shapes, unused, fingerprint, ..] = words;
        (shapes > 0).then_some(Self {
            members,
            shapes,
            unused,
            fingerprint,
        })
    }

    fn answer(&self, tally: &Tally, automorphisms: u64) -> Result<Answer, Error> {
        let per_copy = u128::from(automorphisms) * u128::from(self.shapes);
        let copies = copies(tally.slot(0)?.0, tally.slot(1)?.0, per_copy)?;
        Ok(Answer::exact(CountMethod::Formula, copies))
    }

    fn part(&self, _: &Tally, sum: Count, automorphisms: u64) -> Result<VertexAnswer, Error> {
        let (added, subtracted) = (sum.0 << HALF_BITS >> HALF_BITS, sum.0 >> HALF_BITS);
        let copies = copies(added, subtracted, automorphisms.into())?;
        Ok(VertexAnswer {
            estimate: copies,
            interval: Some((copies, copies)),
        })
    }
}
