//! The count of one pattern, planned to fit the memory limit.

use std::ops::Range;

use evenhue::{Family, Guarantee};
use evenhue_files::Bytes;
use evenhue_graph::{Count, CountJob, CountOptions, Graph, Pattern};

use super::outline::CountOutline;
use super::request::CountRequest;
use super::totals::{CountPlan, CountTotals};
use crate::error::{Error, ErrorKind, Result};
use crate::job::Job;
use crate::runner::Runner;
use crate::subject::Subject;

/// The copies of the sums that counting per vertex holds at once, as numbers or as text.
const COPIES_OF_SUMS: usize = 4;

pub struct PatternJob<'a> {
    job: CountJob<'a>,
    graph: Graph<'a>,
    pattern: &'a Pattern,
    options: CountOptions,
    /// How many sums the job keeps.
    sums: Option<usize>,
    budget: Budget,
}

/// The memory limit, and the bytes of it that are taken before the job's tables.
#[derive(Clone, Copy)]
struct Budget {
    limit: Bytes,
    held: u64,
}

impl Budget {
    /// Restates a lack of memory for the tables as one for the whole process.
    fn explain(self, error: evenhue_graph::Error, pattern: &Pattern) -> Error {
        let evenhue_graph::Error::MemoryLimit { needed, .. } = error else {
            return error.into();
        };
        let message = format!(
            "the count needs {} of memory, and the limit is {}; raise --memory, or try --colors {}, or --low-memory for a path or a cycle",
            Bytes(needed.saturating_add(self.held)),
            self.limit,
            pattern.vertex_count()
        );
        Error::new(ErrorKind::Memory, message)
    }
}

impl<'a> PatternJob<'a> {
    pub fn new(
        subject: &'a Subject,
        pattern: &'a Pattern,
        request: &CountRequest,
        runner: &Runner,
    ) -> Result<Self> {
        let graph = subject.graph.graph();
        let sums = request.per_vertex.then_some(graph.vertex_count());
        let budget = Budget {
            limit: runner.memory(),
            // Each of the run's jobs may keep a shrunken copy of the graph.
            held: subject.graph.bytes() * (1 + subject.patterns.len() as u64)
                + (sums.unwrap_or(0) * size_of::<Count>() * COPIES_OF_SUMS) as u64,
        };
        let options = (request.options(subject))
            .threads(runner.threads())
            .memory_limit(budget.limit.left_after(budget.held));
        let job = CountJob::plan(graph, pattern, &options);
        Ok(Self {
            job: job.map_err(|error| budget.explain(error, pattern))?,
            graph,
            pattern,
            options,
            sums,
            budget,
        })
    }
}

impl Job for PatternJob<'_> {
    type Outline = CountOutline;

    fn plan(&self) -> CountPlan {
        CountPlan::of(&self.job)
    }

    fn adopt(&mut self, plan: &CountPlan) -> Result<()> {
        let family = plan.descriptor.as_deref().map(Family::open).transpose();
        let family = family.map_err(evenhue_graph::Error::Family)?;
        let job = CountJob::resume(
            self.graph,
            self.pattern,
            &self.options,
            &plan.summary()?,
            family,
        );
        self.job = job.map_err(|error| self.budget.explain(error, self.pattern))?;
        Ok(())
    }

    fn members(&self) -> u64 {
        self.job.members()
    }

    fn run(&self, members: Range<u64>, workspace: &mut Vec<u64>) -> Result<CountTotals> {
        let job = &self.job;
        if workspace.len() < job.workspace_words() {
            // The old one goes first, so that the two are never held at once.
            *workspace = Vec::new();
            *workspace = vec![0; job.workspace_words()];
        }
        let mut sums = vec![Count::ZERO; self.sums.unwrap_or(0)];
        let tally = match self.sums {
            Some(_) => job.run_per_vertex(members, workspace, &mut sums)?,
            None => job.run(members, workspace)?,
        };
        Ok(CountTotals { tally, sums })
    }

    fn batch(&self) -> u64 {
        (self.job.batch() * self.job.threads()) as u64
    }

    fn seconds(&self) -> Option<f64> {
        Some(self.job.seconds()? / self.job.threads() as f64)
    }

    fn describe(&self) -> (String, &'static str) {
        match (self.job.guarantee(), self.job.members()) {
            (Guarantee::Exact, _) => (
                "exact search".into(),
                "--guarantee sampled gives a confidence interval",
            ),
            (Guarantee::Sampled, _) => (
                "sampling colorings".into(),
                "a wider --epsilon, or --colorings N, takes fewer",
            ),
            (guarantee, members) => (
                format!("a {guarantee} count over {members} colorings"),
                "--guarantee sampled, or a wider --epsilon, takes far fewer",
            ),
        }
    }

    fn is_adaptive(&self) -> bool {
        self.job.is_adaptive()
    }

    fn advice_for_shards(&self) -> String {
        let members = self.job.members();
        format!("add --colorings {members} or so, or ask for another --guarantee")
    }

    fn next_range(&self, totals: &CountTotals) -> Option<Range<u64>> {
        self.job.next_range(&totals.tally)
    }

    fn forecast(&self, totals: &CountTotals) -> u64 {
        self.job.forecast(&totals.tally)
    }

    fn estimate(&self, totals: &CountTotals) -> Option<Count> {
        self.job.running_estimate(&totals.tally)
    }
}
