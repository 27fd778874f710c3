//! A run as checkpoints and shard outputs hold it.

use evenhue_graph::CountJob;
use serde::{Deserialize, Serialize};

use super::identity::Identity;
use super::shard::Shard;
use super::stored::{Sealed, Words};
use super::totals::Totals;

/// The progress of a run, with the method and the totals of each of its jobs.
#[derive(Serialize, Deserialize)]
pub struct State {
    pub identity: Identity,
    pub shard: Shard,
    pub methods: Vec<Method>,
    pub totals: Vec<Totals>,
}

impl Sealed for State {
    const FORMAT: &str = "evenhue checkpoint";
}

/// What planning chose for a job. It is stored, since another release may choose otherwise.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Method {
    pub descriptor: Option<String>,
    pub summary: Words,
}

impl Method {
    pub fn of(job: &CountJob) -> Self {
        Self {
            descriptor: job.family().map(ToString::to_string),
            summary: Words(job.summary().to_words().into()),
        }
    }
}
