//! The count of one pattern, planned to fit the memory limit.

use std::ops::Range;

use evenhue::{Family, Guarantee};
use evenhue_files::hint::{Hint, Message};
use evenhue_files::{Bytes, message};
use evenhue_graph::running::allocate;
use evenhue_graph::{Count, CountJob, CountMethod, CountOptions, Graph, Pattern};

use super::outline::{CountOutline, edges};
use super::totals::{CountPlan, CountTotals};
use crate::conditions::Searched;
use crate::error::{Error, ErrorKind, Result};
use crate::forecast;
use crate::job::Job;
use crate::option::Request;
use crate::request::CountRequest;
use crate::runner::Runner;
use crate::subject::Subject;

/// The copies of the sums that a run holds at once, as numbers or as text.
const COPIES_OF_SUMS: usize = 4;

pub struct PatternJob<'a> {
    job: CountJob<'a>,
    task: Task<'a>,
}

/// What the job was planned from.
pub struct Task<'a> {
    /// Its place in a range of sizes.
    place: Option<usize>,
    graph: Graph<'a>,
    pattern: &'a Pattern,
    request: &'a CountRequest,
    options: CountOptions,
    memory_limit: Bytes,
    /// The bytes of the limit that are taken before the job's tables.
    held: u64,
}

impl<'a> PatternJob<'a> {
    /// Plans the task, unless a checkpoint has its plan.
    pub fn new(task: Task<'a>, saved: Option<&CountPlan>) -> Result<Self> {
        let job = match saved {
            Some(plan) => task.resume(plan)?,
            None => CountJob::plan(task.graph, task.pattern, &task.options)
                .map_err(|error| task.refuse(error))?,
        };
        Ok(Self { job, task })
    }
}

impl<'a> Task<'a> {
    /// The pattern at a `place` of the subject, as one of so many `jobs` of a run.
    pub fn new(
        (subject, searched): (&Subject, &'a Searched<'_>),
        graph: Graph<'a>,
        (place, jobs): (usize, usize),
        request: &'a CountRequest,
        runner: &Runner,
    ) -> Self {
        // Each of the run's jobs may keep a shrunken copy of the graph.
        let held = subject.graph.bytes() * (1 + jobs as u64)
            + searched.bytes()
            + (sums(graph, request) * size_of::<Count>() * COPIES_OF_SUMS) as u64;
        let (memory_limit, pattern) = (runner.memory(), &searched.patterns[place]);
        let options = (request.applied_to(subject.applied_to(searched, runner.resources(held))))
            .shrink(true)
            .change_course(runner.shard().count == 1);
        Self {
            place: subject.is_range.then_some(place),
            graph,
            pattern,
            request,
            options,
            memory_limit,
            held,
        }
    }

    fn resume(&self, plan: &CountPlan) -> Result<CountJob<'a>> {
        let family = plan.descriptor.as_deref().map(Family::open).transpose();
        let family = family.map_err(evenhue_graph::Error::Family)?;
        CountJob::resume(
            self.graph,
            self.pattern,
            &self.options,
            &plan.summary()?,
            family,
        )
        .map_err(|error| self.explain(error))
    }

    /// Adds the nearest request to the reason why no job was planned.
    fn refuse(&self, error: evenhue_graph::Error) -> Error {
        let error = self.explain(error);
        match matches!(error.kind(), ErrorKind::Memory | ErrorKind::Failed)
            .then(|| self.nearest_request())
            .flatten()
        {
            Some(nearest) => Error::new(
                error.kind(),
                message![error.message().clone(), "\n  ", nearest],
            ),
            None => error,
        }
    }

    /// Restates a lack of memory for the tables as one for the whole process.
    fn explain(&self, error: evenhue_graph::Error) -> Error {
        let evenhue_graph::Error::MemoryLimit { needed, .. } = error else {
            return error.into();
        };
        let colors = self.pattern.vertex_count();
        let smaller = [
            (Hint::set("colors", colors), self.options.colors(colors)),
            (Hint::switch("low-memory"), self.options.low_memory(true)),
        ];
        // An option is advised only if the job can be planned with it.
        let mut ways = Message::default();
        for (hint, options) in smaller {
            if CountJob::plan(self.graph, self.pattern, &options).is_ok() {
                ways = message![ways, ", or ", hint];
            }
        }
        Error::memory(
            "the count",
            needed.saturating_add(self.held),
            self.memory_limit,
            ways,
        )
    }

    fn nearest_request(&self) -> Option<Message> {
        let nearest =
            CountJob::nearest_request(self.graph, self.pattern, &self.options, forecast::LONG)?;
        let unforced = (self.request.method).map(|_| message![" without ", Hint::option("method")]);
        Some(message![
            "the nearest request that takes under a minute is ",
            Hint::set("guarantee", nearest.guarantee),
            " ",
            Hint::set("epsilon", nearest.epsilon),
            unforced.unwrap_or_default()
        ])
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
        self.task.resume(plan).map(|job| self.job = job)
    }

    fn members(&self) -> u64 {
        self.job.members()
    }

    fn run(&self, members: Range<u64>, workspace: &mut Vec<u64>) -> Result<CountTotals> {
        let job = &self.job;
        if workspace.len() < job.workspace_words() {
            // The old one goes first, so that the two are never held at once.
            *workspace = Vec::new();
            *workspace = allocate(job.workspace_words())?;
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

    fn describe(&self) -> (String, Message) {
        let (guarantee, members) = (self.job.guarantee(), self.job.members());
        let work = match self.job.method() {
            CountMethod::Search => "exact search".into(),
            CountMethod::ColorCoding if guarantee != Guarantee::Sampled => {
                format!("{guarantee} count over {members} colorings")
            }
            method => format!("{guarantee} count by {}", method.as_str().replace('-', " ")),
        };
        let (sampled, epsilon) = (Hint::set("guarantee", "sampled"), Hint::option("epsilon"));
        let quicker = match guarantee {
            Guarantee::Sampled => message!["a wider ", epsilon, " takes less"],
            _ if self.task.request.guarantee == Some(Guarantee::Sampled) => {
                "a smaller pattern takes less".into()
            }
            Guarantee::Exact => message![sampled, " gives a confidence interval"],
            _ => message![sampled, ", or a wider ", epsilon, ", takes far less"],
        };
        let unforced = self
            .task
            .request
            .method
            .filter(|_| guarantee != Guarantee::Sampled);
        let unforced = unforced.map(|_| message![", without ", Hint::option("method")]);
        (work, quicker.and(unforced.unwrap_or_default()))
    }

    fn nearest_request(&self) -> Option<Message> {
        self.task.nearest_request()
    }

    fn place(&self) -> Option<(usize, usize)> {
        Some((self.task.place?, self.task.pattern.vertex_count()))
    }

    fn is_adaptive(&self) -> bool {
        self.job.is_adaptive()
    }

    fn advice_for_shards(&self) -> Message {
        let [method, guarantee] = ["method", "guarantee"].map(Hint::option);
        let colorings = Hint::set("colorings", self.job.members());
        message![
            "add ",
            colorings,
            " or so, or ask for another ",
            method,
            " or ",
            guarantee
        ]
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
