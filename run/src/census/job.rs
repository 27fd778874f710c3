//! A census as a job of the runner, planned to fit the memory limit.

use std::ops::Range;

use evenhue::{Guarantee, Interrupt};
use evenhue_files::hint::{Hint, Message};
use evenhue_files::{Bytes, LoadedGraph, message};
use evenhue_graph::{CensusJob, CensusOptions, CensusSummary, Graph};

use super::outline::{CensusOutline, CensusTotals};
use crate::error::{Error, Result};
use crate::job::Job;
use crate::request::CensusRequest;
use crate::runner::Runner;
use crate::stored::Words;

/// A census, with what it was planned from.
pub struct PlannedCensus<'a> {
    job: CensusJob<'a>,
    task: Task<'a>,
}

struct Task<'a> {
    graph: Graph<'a>,
    options: CensusOptions,
    memory_limit: Bytes,
    /// The bytes of the limit that the graph takes.
    held: u64,
}

pub fn plan<'a>(
    file: &'a LoadedGraph,
    interrupt: &'a Interrupt,
    request: &CensusRequest,
    runner: &Runner,
) -> Result<PlannedCensus<'a>> {
    let task = Task {
        graph: file.graph().with_interrupt(interrupt),
        options: request.options(runner.resources(file.bytes())),
        memory_limit: runner.memory(),
        held: file.bytes(),
    };
    let job = CensusJob::plan(task.graph, &task.options).map_err(|error| task.explain(error))?;
    Ok(PlannedCensus { job, task })
}

impl Task<'_> {
    /// Restates a lack of memory for the tables as one for the whole process.
    fn explain(&self, error: evenhue_graph::Error) -> Error {
        match error {
            evenhue_graph::Error::CensusMemory { needed, .. } => Error::memory(
                "the census",
                needed.saturating_add(self.held),
                self.memory_limit,
                ", or use a smaller k".into(),
            ),
            error => error.into(),
        }
    }

    fn can_sample(&self) -> bool {
        let sampled = self.options.guarantee(Guarantee::Sampled);
        sampled.check(self.graph.direction()).is_ok()
    }
}

impl Job for PlannedCensus<'_> {
    type Outline = CensusOutline;

    fn plan(&self) -> Words {
        Words(self.job.summary().to_words())
    }

    fn adopt(&mut self, plan: &Words) -> Result<()> {
        let (task, summary) = (&self.task, CensusSummary::from_words(&plan.0)?);
        self.job = CensusJob::resume(task.graph, &task.options, &summary)
            .map_err(|error| task.explain(error))?;
        Ok(())
    }

    fn members(&self) -> u64 {
        self.job.members()
    }

    fn run(&self, members: Range<u64>, _: &mut Vec<u64>) -> Result<CensusTotals> {
        Ok(CensusTotals(self.job.run(members)?))
    }

    fn batch(&self) -> u64 {
        self.job.batch()
    }

    fn seconds(&self) -> Option<f64> {
        Some(self.job.seconds() / self.job.threads() as f64)
    }

    fn describe(&self) -> (String, Message) {
        let (epsilon, samples) = (Hint::option("epsilon"), Hint::set("samples", "N"));
        let quicker = match self.job.guarantee() {
            _ if !self.task.can_sample() => "a smaller k is far quicker".into(),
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
                self.job.guarantee(),
                self.job.patterns()
            ),
            quicker,
        )
    }
}
