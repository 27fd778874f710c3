//! The count of one pattern, planned to fit the memory limit.

use std::ops::Range;

use evenhue::{Family, Guarantee};
use evenhue_files::Bytes;
use evenhue_graph::{Count, CountJob, CountMethod, CountOptions, Graph, Pattern};

use super::outline::{CountOutline, edges};
use super::request::CountRequest;
use super::totals::{CountPlan, CountTotals};
use crate::error::{Error, ErrorKind, Result};
use crate::forecast;
use crate::job::Job;
use crate::runner::Runner;
use crate::subject::Subject;

/// The copies of the sums that a run holds at once, as numbers or as text.
const COPIES_OF_SUMS: usize = 4;

pub struct PatternJob<'a> {
    job: CountJob<'a>,
    task: Task<'a>,
}

/// What the job was planned from.
struct Task<'a> {
    graph: Graph<'a>,
    pattern: &'a Pattern,
    request: &'a CountRequest,
    options: CountOptions,
    memory_limit: Bytes,
    /// The bytes of the limit that are taken before the job's tables.
    held: u64,
}

impl<'a> PatternJob<'a> {
    pub fn new(
        subject: &Subject,
        graph: Graph<'a>,
        pattern: &'a Pattern,
        request: &'a CountRequest,
        runner: &Runner,
    ) -> Result<Self> {
        // Each of the run's jobs may keep a shrunken copy of the graph.
        let held = subject.graph.bytes() * (1 + subject.patterns.len() as u64)
            + (sums(graph, request) * size_of::<Count>() * COPIES_OF_SUMS) as u64;
        let memory_limit = runner.memory();
        let options = (request.options(subject))
            .change_course(runner.shard().count == 1)
            .threads(runner.threads())
            .memory_limit(memory_limit.left_after(held));
        let task = Task {
            graph,
            pattern,
            request,
            options,
            memory_limit,
            held,
        };
        let job = CountJob::plan(graph, pattern, &options).map_err(|error| task.refuse(error))?;
        Ok(Self { job, task })
    }
}

impl Task<'_> {
    /// Adds the nearest request to the reason why no job was planned.
    fn refuse(&self, error: evenhue_graph::Error) -> Error {
        let error = self.explain(error);
        match matches!(error.kind(), ErrorKind::Memory | ErrorKind::Failed)
            .then(|| self.nearest_request())
            .flatten()
        {
            Some(nearest) => Error::new(error.kind(), format_args!("{error}\n  {nearest}")),
            None => error,
        }
    }

    /// Restates a lack of memory for the tables as one for the whole process.
    fn explain(&self, error: evenhue_graph::Error) -> Error {
        let evenhue_graph::Error::MemoryLimit { needed, .. } = error else {
            return error.into();
        };
        let message = format!(
            "the count needs {} of memory, and the limit is {}; raise --memory, or try --colors {}, or --low-memory for a path or a cycle",
            Bytes(needed.saturating_add(self.held)),
            self.memory_limit,
            self.pattern.vertex_count()
        );
        Error::new(ErrorKind::Memory, message)
    }

    fn nearest_request(&self) -> Option<String> {
        let nearest =
            CountJob::nearest_request(self.graph, self.pattern, &self.options, forecast::LONG)?;
        let unforced = if self.request.method.is_some() {
            " without --method"
        } else {
            ""
        };
        Some(format!(
            "the nearest request that takes under a minute is --guarantee {} --epsilon {}{unforced}",
            nearest.guarantee, nearest.epsilon
        ))
    }
}

/// How many sums a run of members fills.
fn sums(graph: Graph<'_>, request: &CountRequest) -> usize {
    match (request.per_vertex, request.per_edge) {
        (true, _) => graph.vertex_count(),
        (_, true) => graph.targets().len(),
        _ => 0,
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
        let Task {
            graph,
            pattern,
            options,
            ..
        } = self.task;
        let job = CountJob::resume(graph, pattern, &options, &plan.summary()?, family);
        self.job = job.map_err(|error| self.task.explain(error))?;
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
        let Task { graph, request, .. } = self.task;
        let mut sums = vec![Count::ZERO; sums(graph, request)];
        let tally = if request.per_vertex {
            job.run_per_vertex(members, workspace, &mut sums)?
        } else if request.per_edge {
            let tally = job.run_per_edge(members, workspace, &mut sums)?;
            sums = edges(graph).map(|(arc, _)| sums[arc]).collect();
            tally
        } else {
            job.run(members, workspace)?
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
        let (guarantee, members) = (self.job.guarantee(), self.job.members());
        let work = match self.job.method() {
            CountMethod::Search => "exact search".into(),
            CountMethod::ColorCoding if guarantee != Guarantee::Sampled => {
                format!("{guarantee} count over {members} colorings")
            }
            method => format!("{guarantee} count by {}", method.as_str().replace('-', " ")),
        };
        let quicker = match guarantee {
            Guarantee::Exact => "--guarantee sampled gives a confidence interval",
            Guarantee::Sampled => "a wider --epsilon takes less",
            _ => "--guarantee sampled, or a wider --epsilon, takes far less",
        };
        (work, quicker)
    }

    fn nearest_request(&self) -> Option<String> {
        self.task.nearest_request()
    }

    fn is_adaptive(&self) -> bool {
        self.job.is_adaptive()
    }

    fn advice_for_shards(&self) -> String {
        let members = self.job.members();
        format!("add --colorings {members} or so, or ask for another --method or --guarantee")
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

    fn change_course(&mut self, totals: &CountTotals) -> Result<bool> {
        let next = self.job.changed_course(&totals.tally);
        let next = next.map_err(|error| self.task.refuse(error))?;
        Ok(next.map(|job| self.job = job).is_some())
    }
}
