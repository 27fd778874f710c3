//! Work whose ranges add exactly. Steps, checkpoints, shards and ranks need to know no more.

use std::ops::Range;

use evenhue_files::hint::{Hint, Message};
use evenhue_files::message;
use evenhue_graph::Count;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::error::Result;
use crate::observer::Observer;

/// What some members of a job add up to. The default holds none.
pub trait Totals: Clone + Default + Serialize + DeserializeOwned {
    /// How many members it holds.
    fn members(&self) -> u64;

    /// Adds other members of the same job. The order never changes the outcome.
    fn add(&mut self, other: &Self) -> Result<()>;
}

/// What turns the totals of a run's jobs into its answer. Shards store it, so that merging them
/// needs no graph.
pub trait Outline: PartialEq + Serialize + DeserializeOwned {
    /// Starts the name of the stored formats, as "evenhue" does in "evenhue checkpoint".
    const KIND: &str;

    /// What planning chose for a job. It is stored, since another release may choose otherwise.
    type Plan: Clone + PartialEq + Serialize + DeserializeOwned;
    type Totals: Totals;
    type Answer;

    fn jobs(&self) -> usize;

    /// Hears that the job with this index is done, in a run that is no shard.
    fn tell_of_job(
        &self,
        _: usize,
        _: (&Self::Plan, &Self::Totals),
        _: &mut dyn Observer,
    ) -> Result<()> {
        Ok(())
    }

    /// Takes a plan and totals for each job. Fails unless those hold every member, each once.
    fn finish(self, plans: Vec<Self::Plan>, totals: Vec<Self::Totals>) -> Result<Self::Answer>;
}

pub type PlanOf<J> = <<J as Job>::Outline as Outline>::Plan;
pub type TotalsOf<J> = <<J as Job>::Outline as Outline>::Totals;

/// A list of *members*, numbered from 0, each of which can be run alone.
pub trait Job {
    type Outline: Outline;

    fn plan(&self) -> PlanOf<Self>;

    /// Takes up the plan of a checkpoint or of the leading rank, which differs from its own.
    fn adopt(&mut self, plan: &PlanOf<Self>) -> Result<()>;

    /// The number of members; only a forecast if the job is adaptive.
    fn members(&self) -> u64;

    /// `workspace` is kept between calls, and may be grown.
    fn run(&self, members: Range<u64>, workspace: &mut Vec<u64>) -> Result<TotalsOf<Self>>;

    /// The fewest members that keep all its threads busy.
    fn batch(&self) -> u64;

    /// The time of all members on its threads, if the cost model can tell.
    fn seconds(&self) -> Option<f64>;

    /// What the work is called, as in "exact search", and a quicker way, for the notice of a long run.
    fn describe(&self) -> (String, Message);

    /// A request near this one that is quick. Finding one may take seconds.
    fn nearest_request(&self) -> Option<Message> {
        None
    }

    /// Its place among the sizes of a range, and its size, if it is one of several.
    fn place(&self) -> Option<(usize, usize)> {
        None
    }

    /// Whether the totals decide when it stops. Such a job cannot be cut into shards.
    fn is_adaptive(&self) -> bool {
        false
    }

    /// What to ask for in place of an adaptive job, to get one that can be cut into shards.
    fn advice_for_shards(&self) -> Message {
        message!["ask for another ", Hint::option("guarantee")]
    }

    /// The members that an adaptive job runs after those of `totals`, before it is asked again.
    fn next_range(&self, totals: &TotalsOf<Self>) -> Option<Range<u64>> {
        Some(totals.members()..self.members()).filter(|left| !left.is_empty())
    }

    /// The members that an adaptive job seems to need in all, in the light of `totals`.
    fn forecast(&self, _totals: &TotalsOf<Self>) -> u64 {
        self.members()
    }

    /// A guess at the count, to show progress.
    fn estimate(&self, _totals: &TotalsOf<Self>) -> Option<Count> {
        None
    }

    /// Called when a whole job has no members left. If the job then takes another plan it returns
    /// `true`, and its totals start afresh. The choice depends on `totals` alone.
    fn change_course(&mut self, _totals: &TotalsOf<Self>) -> Result<bool> {
        Ok(false)
    }
}

/// Makes `job` follow `plan`.
pub fn follow_plan<J: Job>(job: &mut J, plan: &PlanOf<J>) -> Result<()> {
    if job.plan() == *plan {
        return Ok(());
    }
    job.adopt(plan)
}
