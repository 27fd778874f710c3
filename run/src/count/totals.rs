//! A count's job as it is stored: its plan, and what some of its members add up to.

use evenhue_graph::{Count, CountJob, Error, JobSummary, Tally};
use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::job::Totals;
use crate::stored::Words;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct CountPlan {
    pub descriptor: Option<String>,
    summary: Words,
}

impl CountPlan {
    pub fn of(job: &CountJob) -> Self {
        Self {
            descriptor: job.family().map(ToString::to_string),
            summary: Words(job.summary().to_words().into()),
        }
    }

    pub fn allow_asymptotic(&mut self) -> Result<()> {
        self.summary = Words(self.summary()?.asymptotic(true).to_words().into());
        Ok(())
    }

    pub fn summary(&self) -> Result<JobSummary> {
        Ok(JobSummary::from_words(&self.summary.0)?)
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(into = "Stored", try_from = "Stored")]
pub struct CountTotals {
    pub tally: Tally,
    /// A sum for each vertex or each edge, if they are counted.
    pub sums: Vec<Count>,
}

impl Totals for CountTotals {
    fn members(&self) -> u64 {
        self.tally.members()
    }

    fn add(&mut self, other: &Self) -> Result<()> {
        self.tally.merge(&other.tally)?;
        self.sums
            .resize(self.sums.len().max(other.sums.len()), Count::ZERO);
        for (sum, &more) in self.sums.iter_mut().zip(&other.sums) {
            *sum = sum.checked_add(more)?;
        }
        Ok(())
    }
}

#[derive(Serialize, Deserialize)]
struct Stored {
    tally: Words,
    sums: Vec<String>,
}

impl From<CountTotals> for Stored {
    fn from(totals: CountTotals) -> Self {
        Self {
            tally: Words(totals.tally.to_words().into()),
            sums: totals.sums.iter().map(Count::to_string).collect(),
        }
    }
}

impl TryFrom<Stored> for CountTotals {
    type Error = Error;

    fn try_from(stored: Stored) -> std::result::Result<Self, Error> {
        let sums = stored.sums.iter().map(|sum| sum.parse());
        Ok(Self {
            tally: Tally::from_words(&stored.tally.0)?,
            sums: sums.collect::<std::result::Result<_, _>>()?,
        })
    }
}
