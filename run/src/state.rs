//! A run as checkpoints and shard outputs hold it.

use serde::{Deserialize, Serialize};

use crate::checkpoint::Saved;
use crate::identity::Identity;
use crate::job::Outline;
use crate::shard::Shard;

/// The progress of a run, with the plan and the totals of each of its jobs.
#[derive(Serialize, Deserialize)]
#[serde(bound = "")]
pub struct State<O: Outline> {
    pub identity: Identity,
    pub shard: Shard,
    #[serde(rename = "methods")]
    pub plans: Vec<O::Plan>,
    pub totals: Vec<O::Totals>,
}

impl<O: Outline> Saved for State<O> {
    fn format() -> String {
        format!("{} checkpoint", O::KIND)
    }

    fn run(&self) -> (&Identity, Shard) {
        (&self.identity, self.shard)
    }

    fn is_like(&self, fresh: &Self) -> bool {
        self.fits(fresh.totals.len())
    }
}

impl<O: Outline> State<O> {
    /// Whether a state that was read has the shape of a run with this many jobs.
    pub fn fits(&self, jobs: usize) -> bool {
        self.shard.index < self.shard.count && [self.plans.len(), self.totals.len()] == [jobs; 2]
    }
}

/// A finished shard. It states no count and no guarantee, since alone it has earned none.
#[derive(Serialize, Deserialize)]
#[serde(bound = "")]
pub struct Part<O: Outline> {
    #[serde(flatten)]
    pub state: State<O>,
    pub outline: O,
}

impl<O: Outline> Part<O> {
    pub fn format() -> String {
        format!("{} shard", O::KIND)
    }
}
