//! From the counts of some members to an interval that is true at any moment.

mod draws;
mod sampled;

use crate::{Error, Family, Guarantee, Hits, Interval};
use draws::Draws;
use sampled::{SampledBounds, Sum};

/// Takes each member's count of colorful copies, and bounds the number of copies at any moment.
///
/// A count is the number of copies that the member hits, each once. After the last member, the
/// interval is that of [`Hits::interval`]. Before it, a useful upper bound needs members drawn at
/// random, so the accumulator chooses them. With the stated confidence over the seed, *all* of its
/// intervals hold, so a program may look as often as it likes and stop when it is content.
///
/// ```
/// # #[cfg(feature = "planner")] {
/// use evenhue::{Accumulator, Family, Request};
///
/// let family = Family::plan(&Request::balanced(100, 4, 0.1))?;
/// let mut workspace = vec![0; Accumulator::workspace_words(&family)?];
/// let mut copies = Accumulator::shuffled(&family, 0.99, 7, &mut workspace)?;
/// let mut colors = [0u8; 100];
/// while let Some(member) = copies.next_member() {
///     family.fill(member, 0, &mut colors)?;
///     copies.add(colors.windows(4).filter(|run| family.shape().is_hit(run)).count() as u128)?;
///     if copies.interval()?.high < 150 {
///         break;
///     }
/// }
/// assert!(copies.interval()?.low <= 97 && 97 <= copies.interval()?.high);
/// # }
/// # Ok::<(), evenhue::Error>(())
/// ```
#[derive(Debug)]
pub struct Accumulator<'a> {
    size: u64,
    hits: Hits,
    family_guarantee: Guarantee,
    /// The middle of the chances that a member hits a given k-set.
    chance: f64,
    source: Source<'a>,
    sampled: Option<SampledBounds>,
    /// The members that were handed out.
    taken: u64,
    counted: Sum,
    /// `counted` when no member was last waiting for its count. Members that finish early are no
    /// random sample, so only this sum enters a sampled bound.
    settled: Sum,
    largest_count: u128,
}

/// Where members come from.
#[derive(Debug)]
enum Source<'a> {
    /// By index, or in any order of the caller's.
    InOrder,
    /// Without replacement. A bit is set for each member that was taken.
    Shuffled(Draws, &'a mut [u64]),
    WithReplacement(Draws),
}

impl<'a> Accumulator<'a> {
    /// For a walk in any order of the caller's, each member once. It uses no randomness, so it has
    /// no upper bound until fewer members are left than every k-set has hits.
    pub fn new(family: &Family<'_>) -> Result<Self, Error> {
        if family.guarantee() == Guarantee::Sampled {
            return Err(Error::NotPerfect);
        }
        Self::in_order(family)
    }

    /// The length of the workspace of [`shuffled`](Self::shuffled): a bit for each member.
    pub fn workspace_words(family: &Family<'_>) -> Result<usize, Error> {
        if family.guarantee() == Guarantee::Sampled {
            return Err(Error::NotPerfect);
        }
        usize::try_from(family.size()?.div_ceil(64)).map_err(|_| Error::TooLarge)
    }

    /// Hands out every member once, in a uniformly random order.
    pub fn shuffled(
        family: &Family<'_>,
        confidence: f64,
        seed: u64,
        workspace: &'a mut [u64],
    ) -> Result<Self, Error> {
        let (needed, given) = (Self::workspace_words(family)?, workspace.len() as u64);
        let taken = workspace.get_mut(..needed).ok_or(Error::ShortBuffer {
            needed: needed as u64,
            given,
        })?;
        let mut made = Self::sampling(family, confidence, Some(family.size()?))?;
        taken.fill(0);
        made.source = Source::Shuffled(Draws::new(seed), taken);
        Ok(made)
    }

    /// Hands out independent random members without end, and needs no workspace. It suits a family
    /// that is too large to finish, and [`Family::random`], whose members it takes by index.
    pub fn drawing(family: &Family<'_>, confidence: f64, seed: u64) -> Result<Self, Error> {
        let mut made = Self::sampling(family, confidence, None)?;
        if family.guarantee() != Guarantee::Sampled {
            made.source = Source::WithReplacement(Draws::new(seed));
        }
        Ok(made)
    }

    /// Lets [`interval`](Self::interval) take the normal approximation wherever that is narrower
    /// and the counts look normal. A count then stops far sooner, but its confidence is no longer a
    /// theorem: copies that share most of their elements can go unseen.
    pub fn asymptotic(mut self) -> Result<Self, Error> {
        self.sampled
            .as_mut()
            .ok_or(Error::NotSampled)?
            .allows_normal = true;
        Ok(self)
    }

    fn in_order(family: &Family<'_>) -> Result<Self, Error> {
        let (least, greatest) = hit_chances(family)?;
        Ok(Self {
            size: family.size()?,
            hits: family.hits()?,
            family_guarantee: family.guarantee(),
            chance: (least + greatest) / 2.0,
            source: Source::InOrder,
            sampled: None,
            taken: 0,
            counted: Sum::default(),
            settled: Sum::default(),
            largest_count: 0,
        })
    }

    fn sampling(
        family: &Family<'_>,
        confidence: f64,
        shuffled: Option<u64>,
    ) -> Result<Self, Error> {
        let most = 1.0 - family.failure_probability();
        if !(confidence > 0.0 && confidence < most) {
            return Err(Error::Confidence { confidence, most });
        }
        let failure = (1.0 - confidence) - family.failure_probability();
        Ok(Self {
            sampled: Some(SampledBounds::new(hit_chances(family)?, shuffled, failure)),
            ..Self::in_order(family)?
        })
    }

    /// The member to count next, or `None` once all were handed out. Several may be taken before
    /// their counts are added, for threads or vector lanes.
    pub fn next_member(&mut self) -> Option<u64> {
        let member = match &mut self.source {
            Source::InOrder => (self.taken < self.size).then_some(self.taken),
            Source::Shuffled(draws, bits) => {
                draws.take_clear_bit(bits, self.size, self.size - self.taken)
            }
            Source::WithReplacement(draws) => Some(draws.below(self.size)),
        }?;
        self.taken = self.taken.checked_add(1)?;
        Some(member)
    }

    /// Adds the count of one member. A sampled interval narrows whenever every member that was
    /// handed out has its count.
    pub fn add(&mut self, count: u128) -> Result<(), Error> {
        let members = self.counted.members;
        if members == self.sampled.map_or(self.size, |_| self.taken) {
            return Err(Error::SpareCount { members });
        }
        self.counted = self.counted.with(count)?;
        self.largest_count = self.largest_count.max(count);
        if self.counted.members == self.taken {
            self.settled = self.counted;
        }
        Ok(())
    }

    /// The number of counts that were added.
    pub fn members(&self) -> u64 {
        self.counted.members
    }

    /// How [`interval`](Self::interval) is known: sampled before the end of a random order, and
    /// otherwise as the family's hits are.
    pub fn guarantee(&self) -> Guarantee {
        if self.sampled.is_some() && !self.is_finished() {
            Guarantee::Sampled
        } else {
            self.family_guarantee
        }
    }

    /// Bounds on the number of copies. While there is no upper bound, `high` is `u128::MAX`.
    pub fn interval(&self) -> Result<Interval, Error> {
        let certain = self.certain()?;
        let is_sample = self.settled.members > 0 && !self.is_finished();
        let Some(sampled) = self.sampled.filter(|_| is_sample) else {
            return Ok(certain);
        };
        let (low, high) = sampled.copies(&self.settled, self.largest_count);
        let (low, high) = (low.max(certain.low), high.min(certain.high));
        // If the two disagree, the sample is one of the unlikely ones.
        Ok(if low <= high {
            self.with_estimate(low, high)
        } else {
            certain
        })
    }

    /// The bounds that need no luck in the order: they hold whenever the family's hits do.
    pub fn certain(&self) -> Result<Interval, Error> {
        let Sum { members, total, .. } = self.counted;
        if self.is_finished() {
            return self.hits.interval(total);
        }
        if let Source::WithReplacement(_) = self.source {
            return Ok(self.with_estimate(self.largest_count, u128::MAX));
        }
        // The members that are left can hold only so many of a copy's hits.
        let fewest_hits = self.hits.low.saturating_sub(self.size - members);
        let low = total
            .div_ceil(self.hits.high.max(1).into())
            .max(self.largest_count);
        let high = total.checked_div(fewest_hits.into()).unwrap_or(u128::MAX);
        if low > high {
            return Err(Error::ImpossibleTotal { total });
        }
        Ok(self.with_estimate(low, high))
    }

    fn is_finished(&self) -> bool {
        self.counted.members == self.size
            && self.hits.low > 0
            && !matches!(self.source, Source::WithReplacement(_))
    }

    fn with_estimate(&self, low: u128, high: u128) -> Interval {
        let Sum { members, total, .. } = self.counted;
        let estimate = (total as f64 / members.max(1) as f64 / self.chance + 0.5) as u128;
        Interval {
            low,
            estimate: estimate.max(low).min(high),
            high,
        }
    }
}

/// The least and the greatest chance that a random member hits a given k-set.
fn hit_chances(family: &Family<'_>) -> Result<(f64, f64), Error> {
    let (hits, size) = (family.hits()?, family.size()? as f64);
    match family.guarantee() {
        Guarantee::Sampled => Ok((
            family.shape().hit_probability(),
            family.shape().hit_probability(),
        )),
        _ if hits.low == 0 => Err(Error::NotPerfect),
        _ => Ok((hits.low as f64 / size, hits.high as f64 / size)),
    }
}
