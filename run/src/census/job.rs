//! A census as a job of the runner, planned to fit the memory limit.

use std::ops::Range;

use evenhue::{Guarantee, Interrupt};
use evenhue_files::hint::{Hint, Message};
use evenhue_files::{LoadedGraph, message};
use evenhue_graph::CensusJob;

use super::outline::{CensusOutline, CensusTotals};
use crate::error::{Error, Result};
use crate::job::Job;
use crate::request::CensusRequest;
use crate::runner::Runner;
use crate::stored::Words;

pub fn plan<'a>(
    file: &'a LoadedGraph,
    interrupt: &'a Interrupt,
    request: &CensusRequest,
    runner: &Runner,
) -> Result<CensusJob<'a>> {
    let (limit, held) = (runner.memory(), file.bytes());
    let options = request.options(runner.resources(held));
    CensusJob::plan(file.graph().with_interrupt(interrupt), &options).map_err(|error| match error {
        evenhue_graph::Error::CensusMemory { needed, .. } => Error::memory(
            "the census",
            needed.saturating_add(held),
            limit,
            ", or use a smaller k".into(),
        ),
        error => error.into(),
    })
}

impl Job for CensusJob<'_> {
    type Outline = CensusOutline;

    fn plan(&self) -> Words {
        Words(self.summary().to_words())
    }

    /// The plan follows from the graph and the request, so only another version makes another.
    fn adopt(&mut self, _: &Words) -> Result<()> {
        Err(Error::failed(
            "the census was begun by a version of evenhue that divides the work differently; finish it with that version, or start again",
        ))
    }

    fn members(&self) -> u64 {
        CensusJob::members(self)
    }

    fn run(&self, members: Range<u64>, _: &mut Vec<u64>) -> Result<CensusTotals> {
        Ok(CensusTotals(CensusJob::run(self, members)?))
    }

    fn batch(&self) -> u64 {
        CensusJob::batch(self)
    }

    fn seconds(&self) -> Option<f64> {
        Some(CensusJob::seconds(self) / self.threads() as f64)
    }

    fn describe(&self) -> (String, Message) {
        let (epsilon, samples) = (Hint::option("epsilon"), Hint::set("samples", "N"));
        let quicker = match self.guarantee() {
            _ if self.orbits() > 0 => "a smaller k is far quicker".into(),
            Guarantee::Sampled => {
                message!["a wider ", epsilon, ", or ", samples, ", takes fewer draws"]
            }
            _ => message![
                Hint::set("guarantee", "sampled"),
                " gives confidence intervals"
            ],
        };
        (
            format!(
                "{} census of {} patterns",
                self.guarantee(),
                self.patterns()
            ),
            quicker,
        )
    }
}
