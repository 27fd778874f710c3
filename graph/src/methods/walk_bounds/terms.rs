//! The terms of inclusion and exclusion, and the interval that they give.

use evenhue::Guarantee;
use libm::{ceil, exp};

use crate::methods::common::{RULE_WORDS, Rule, Tally};
use crate::{Answer, Count, CountMethod, Error};

/// What some starts contribute. Each term is built from numbers that are not negative, by adding
/// and multiplying, so its relative rounding error is bounded.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Terms {
    /// Less `excess`, the walks among which the embeddings are.
    pub(super) walks: f64,
    pub(super) excess: f64,
    /// At least the number of those walks that visit a vertex twice.
    pub(super) repeats: f64,
    /// In the second order, at least the number by which `repeats` is too high.
    pub(super) overlaps: f64,
}

impl Terms {
    pub(super) fn add_to(self, tally: &mut Tally) -> Result<(), Error> {
        let terms = [self.walks, self.excess, self.repeats, ceil(self.overlaps)];
        (terms.into_iter().enumerate())
            .try_for_each(|(slot, term)| tally.add_to(slot, Count::from_f64(term)?))
    }

    pub(super) fn plus_times(self, other: Self, times: f64) -> Self {
        Self {
            walks: self.walks + times * other.walks,
            excess: self.excess + times * other.excess,
            repeats: self.repeats + times * other.repeats,
            overlaps: self.overlaps + times * other.overlaps,
        }
    }

    /// About the width of the interval, for planning.
    pub(super) fn width(self, is_second_order: bool) -> f64 {
        let all = self.walks - self.excess;
        let low = (all - self.repeats).max(0.0);
        let high = if is_second_order {
            (all - self.repeats + self.overlaps).min(all)
        } else {
            all
        };
        (high - low).max(0.0) / (high + low).max(1.0)
    }
}

/// How closely the walks are examined.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct BoundsRule {
    pub(super) vertices: usize,
    /// The number of starts: the vertices, or else a multiple of 32 that is less.
    pub(super) starts: usize,
    pub(super) is_second_order: bool,
}

impl BoundsRule {
    /// The least and the most that a term can truly be.
    fn range(&self, term: Count, is_whole: bool) -> Result<[Count; 2], Error> {
        let roundings = 256.0 * (self.vertices as f64 + 256.0);
        match is_whole {
            true => term.whole_before_rounding(roundings),
            false => term.before_rounding(roundings),
        }
    }
}

impl Rule for BoundsRule {
    fn guarantee(&self) -> Guarantee {
        Guarantee::Proven
    }

    fn members(&self) -> u64 {
        self.starts.div_ceil(super::starts::LANES) as u64
    }

    fn to_words(&self) -> [u64; RULE_WORDS] {
        let fields = [self.vertices, self.starts, self.is_second_order.into()];
        core::array::from_fn(|index| fields.get(index).map_or(0, |&field| field as u64))
    }

    fn from_words(_: Guarantee, _: u64, words: [u64; RULE_WORDS]) -> Option<Self> {
        let (vertices, starts) = (words[0].try_into().ok()?, words[1].try_into().ok()?);
        let rule = Self {
            vertices,
            starts,
            is_second_order: words[2] != 0,
        };
        let is_bucketed =
            (32..vertices).contains(&starts) && starts % 32 == 0 && !rule.is_second_order;
        (starts == vertices || is_bucketed).then_some(rule)
    }

    fn answer(&self, tally: &Tally, automorphisms: u64) -> Result<Answer, Error> {
        let [walks, excess, repeats, overlaps] =
            [0, 1, 2, 3].map(|slot| self.range(tally.slot(slot)?, slot < 3));
        let (walks, excess, repeats, overlaps) = (walks?, excess?, repeats?, overlaps?);
        let all = walks[1].saturating_sub(excess[0]);
        let low = walks[0].saturating_sub(excess[1].checked_add(repeats[1])?);
        let high = match self.is_second_order {
            true => all.min(all.checked_add(overlaps[1])?.saturating_sub(repeats[0])),
            false => all,
        };
        // If repeats were independent, this share of the walks would have none.
        let share = exp(-repeats[1].to_f64() / all.to_f64().max(1.0));
        let guess = Count::from_f64(all.to_f64() * share / automorphisms as f64)?;
        Answer::proven(
            CountMethod::WalkBounds,
            [low, high],
            automorphisms,
            Some(guess),
        )
    }

    fn fell_short(&self, tally: &Tally, automorphisms: u64, epsilon: f64) -> bool {
        self.answer(tally, automorphisms)
            .is_ok_and(|answer| answer.width() > epsilon)
    }
}
