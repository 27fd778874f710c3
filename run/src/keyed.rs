//! Any job of the graph crate that adds to keyed rows, as a job of the runner.

use std::marker::PhantomData;
use std::ops::Range;

use evenhue_files::Bytes;
use evenhue_files::hint::Message;
use evenhue_graph::running::{KeyedJob, KeyedTally};
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::identity::Identity;
use crate::job::{Job, Outline, Totals};
use crate::runner::{Outcome, Runner};
use crate::stored::Words;

/// A job, and how to speak of it.
pub struct Keyed<'a> {
    pub job: &'a dyn KeyedJob,
    /// Its decisions, as they are stored.
    pub plan: Words,
    /// What the work is called, and a quicker way.
    pub description: (String, Message),
    pub explain: &'a dyn Fn(evenhue_graph::Error) -> Error,
}

struct Outlined<'a, O> {
    keyed: Keyed<'a>,
    seconds: f64,
    outline: PhantomData<O>,
}

impl Runner<'_> {
    pub(crate) fn run_keyed<O: Outline<Plan = Words, Totals = KeyedTotals>>(
        &mut self,
        identity: Identity,
        outline: O,
        keyed: Keyed<'_>,
    ) -> Result<Outcome<O::Answer>> {
        let job = Outlined::<O> {
            seconds: keyed.job.seconds() / keyed.job.threads() as f64,
            keyed,
            outline: PhantomData,
        };
        self.run(identity, outline, &mut [job])
    }
}

/// Restates a lack of memory for the tables of `work` as one for the whole process.
pub fn explainer(work: &str, held: u64, limit: Bytes) -> impl Fn(evenhue_graph::Error) -> Error {
    use evenhue_graph::Error::{CensusMemory, MemoryLimit};
    move |error| match error {
        CensusMemory { needed, .. } | MemoryLimit { needed, .. } => {
            let needed = needed
                .saturating_add(held)
                .max(limit.0.saturating_add(needed / 2));
            Error::memory(work, needed, limit, Message::default())
        }
        error => error.into(),
    }
}

/// The plan and the tally of a run that has one job.
pub fn only_job(
    mut plans: Vec<Words>,
    mut totals: Vec<KeyedTotals>,
) -> Result<(Words, KeyedTally)> {
    let job = plans.pop().zip(totals.pop().map(|totals| totals.0));
    Ok(job.ok_or(evenhue_graph::Error::DamagedSummary)?)
}

impl<O: Outline<Plan = Words, Totals = KeyedTotals>> Job for Outlined<'_, O> {
    type Outline = O;

    fn plan(&self) -> Words {
        self.keyed.plan.clone()
    }

    /// A checkpoint's plan is taken up when the job is made, so only another rank's can differ.
    fn adopt(&mut self, _: &Words) -> Result<()> {
        Err(Error::failed(
            "the ranks have planned differently; give all of them one version of evenhue and one memory limit",
        ))
    }

    fn members(&self) -> u64 {
        self.keyed.job.members()
    }

    fn run(&self, members: Range<u64>, _: &mut Vec<u64>) -> Result<KeyedTotals> {
        (self.keyed.job.run(members).map(KeyedTotals)).map_err(self.keyed.explain)
    }

    fn batch(&self) -> u64 {
        self.keyed.job.threads() as u64
    }

    fn seconds(&self) -> Option<f64> {
        Some(self.seconds)
    }

    fn describe(&self) -> (String, Message) {
        self.keyed.description.clone()
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(into = "Words", try_from = "Words")]
pub struct KeyedTotals(KeyedTally);

impl Totals for KeyedTotals {
    fn members(&self) -> u64 {
        self.0.members()
    }

    fn add(&mut self, other: &Self) -> Result<()> {
        Ok(self.0.merge(&other.0)?)
    }
}

impl From<KeyedTotals> for Words {
    fn from(totals: KeyedTotals) -> Self {
        Self(totals.0.to_words())
    }
}

impl TryFrom<Words> for KeyedTotals {
    type Error = evenhue_graph::Error;

    fn try_from(words: Words) -> std::result::Result<Self, Self::Error> {
        KeyedTally::from_words(&words.0).map(Self)
    }
}
