//! The two traits that a method implements.
//!
//! A [`Method`] divides a task into *members*, and gives the [`Tally`] of any range of them. Its
//! [`Rule`] turns the tally of all members into an answer, with no graph at hand.

use evenhue::{Family, Guarantee};

use super::{Answer, Footprint, Shares, Tally, Task, VertexAnswer, with_own_memory};
use crate::request::Serves;
use crate::{Count, Error, GraphRequest};

/// The 64-bit words in which a rule is stored. The last two belong to the summary if it has
/// certain bounds of its own, as only color coding does.
pub(crate) const RULE_WORDS: usize = 14;

/// What a planner asks of a method.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Goal {
    /// The weakest guarantee that will do.
    pub(crate) guarantee: Guarantee,
    /// A plan that takes longer is of no use, so planning may give up on it.
    pub(crate) nanoseconds: f64,
    /// Whether there is no other method to turn to.
    pub(crate) is_forced: bool,
    pub(crate) width: Width,
}

/// How wide a plan may expect its interval to be.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Width {
    AsAsked,
    /// It may be wider than the default, but not wider than an epsilon that was given.
    AsGiven,
    Any,
}

impl Goal {
    /// The goal of a method that competes with others.
    pub(crate) fn offered(guarantee: Guarantee, nanoseconds: f64) -> Self {
        Self {
            guarantee,
            nanoseconds,
            is_forced: false,
            width: Width::AsAsked,
        }
    }

    pub(crate) fn forced(guarantee: Guarantee) -> Self {
        Self {
            guarantee,
            nanoseconds: f64::INFINITY,
            is_forced: true,
            width: Width::AsGiven,
        }
    }

    /// The same, once there is one more time to beat.
    #[cfg(feature = "alloc")]
    pub(crate) fn to_beat(mut self, nanoseconds: f64) -> Self {
        self.nanoseconds = self.nanoseconds.min(nanoseconds);
        self
    }

    pub(crate) fn allows_wider(self, options: &GraphRequest) -> bool {
        match self.width {
            Width::AsAsked => false,
            Width::AsGiven => options.accuracy.epsilon.is_none(),
            Width::Any => true,
        }
    }
}

/// What a method says if planning shows that there is no copy. The job then answers 0.
pub(crate) const NO_ROOM: Error = Error::Unsupported("the graph has no room for a copy");

/// Ranks guarantees: one satisfies a request for any that is no stronger.
pub(crate) fn strength(guarantee: Guarantee) -> u8 {
    match guarantee {
        Guarantee::Exact => 3,
        Guarantee::Proven => 2,
        Guarantee::Universal => 1,
        _ => 0,
    }
}

/// One way to count, planned for one task. No choice of a plan may depend on a clock, the CPU, the
/// threads or the memory limit.
pub(crate) trait Method<'a>: Sized {
    type Rule: Rule;

    /// Anything else is refused before [`plan`](Self::plan) or [`resume`](Self::resume) is called.
    const SERVES: Serves;

    /// A plan that takes at most this long is taken before any other method is asked.
    fn precedence(_: Guarantee) -> Option<f64> {
        None
    }

    /// Plans the task, or says why this graph or pattern is beyond the method.
    fn plan(task: &Task<'a>, goal: Goal) -> Result<Self, Error>;

    /// Rebuilds the plan that had this rule and this family. The rule holds the decisions, so that
    /// no cost or threshold of time can change what a member counts.
    fn resume(
        task: &Task<'a>,
        rule: &Self::Rule,
        family: Option<Family<'a>>,
    ) -> Result<Self, Error>;

    fn rule(&self) -> Self::Rule;

    /// What all members are expected to take on one thread, if that can be foreseen.
    fn nanoseconds(&self) -> Option<f64>;

    /// Settles on the memory and the threads to use, within the task's limit.
    fn fit(&mut self, task: &Task<'a>) -> Result<Footprint, Error>;

    /// Counts a range of members, and adds to `sums` for each vertex or arc if it is given.
    fn run(
        &self,
        task: &Task<'a>,
        shares: Shares,
        workspace: &mut [u64],
        sums: Option<&mut [Count]>,
    ) -> Result<Tally, Error>;

    /// The tally of all members, if planning has already counted them.
    fn finished(&self) -> Option<Tally> {
        None
    }
}

/// The way from a method's tally to its answer.
pub(crate) trait Rule {
    fn guarantee(&self) -> Guarantee;

    /// The number of members; only a forecast if the rule is adaptive.
    fn members(&self) -> u64;

    fn to_words(&self) -> [u64; RULE_WORDS];

    fn from_words(guarantee: Guarantee, members: u64, words: [u64; RULE_WORDS]) -> Option<Self>
    where
        Self: Sized;

    /// The answer from a complete tally.
    fn answer(&self, tally: &Tally, automorphisms: u64) -> Result<Answer, Error>;

    /// The answer for one vertex or edge, from a complete tally and the sum for that part.
    fn part(&self, _: &Tally, sum: Count, _automorphisms: u64) -> Result<VertexAnswer, Error> {
        Ok(VertexAnswer {
            estimate: sum,
            interval: Some((sum, sum)),
        })
    }

    /// A guess at the copies from some of the members, to show progress.
    fn running_estimate(&self, _: &Tally, _automorphisms: u64) -> Option<f64> {
        None
    }

    /// Whether the results decide how many members are run.
    fn is_adaptive(&self) -> bool {
        false
    }

    /// The number of members at which to look at the tally next; nothing if it is the last.
    fn next_stop(&self, tally: &Tally) -> Option<u64> {
        (tally.members() < self.members()).then(|| self.members())
    }

    /// The members that the job seems to need, now that the first have been seen.
    fn forecast(&self, _: &Tally) -> u64 {
        self.members()
    }

    /// Whether the last tally shows that the plan was wrong, so that another method should be
    /// tried. It must not depend on random choices, or the next method's confidence would be off.
    fn fell_short(&self, _: &Tally, _automorphisms: u64, _epsilon: f64) -> bool {
        false
    }
}

/// Runs all members as a trial, in memory of its own; nothing if there is none.
pub(crate) fn run_in_own_memory<'a>(
    method: &mut impl Method<'a>,
    task: &Task<'a>,
) -> Result<Option<Tally>, Error> {
    let footprint = method.fit(task)?;
    let shares = footprint.share(0..method.rule().members());
    with_own_memory(footprint.words(), |workspace| {
        method.run(task, shares, workspace, None)
    })
    .transpose()
}
