//! The jobs of one run: planned to fit the memory limit, and announced if they are long.

use std::ops::Range;

use evenhue::{Family, Guarantee};
use evenhue_files::Bytes;
use evenhue_graph::{Count, CountJob, CountOptions, Error, JobSummary, Tally};

use super::Arguments;
use super::identity::Identity;
use super::shard::Shard;
use super::state::Method;
use super::totals::Totals;
use crate::failure::{Failure, Result};
use crate::subject::Subject;
use crate::{output, progress};

/// The copies of the sums that counting per vertex holds at once, as numbers or as text.
const COPIES_OF_SUMS: usize = 4;

pub struct Plan<'a> {
    /// A job for each pattern.
    pub jobs: Vec<CountJob<'a>>,
    pub identity: Identity,
    pub shard: Shard,
    subject: &'a Subject,
    options: CountOptions,
    /// How many sums each job keeps.
    sums: Option<usize>,
}

impl<'a> Plan<'a> {
    pub fn new(
        subject: &'a Subject,
        arguments: &Arguments,
        seed: u64,
        threads: usize,
        memory: Bytes,
    ) -> Result<Self> {
        let graph = subject.file.graph();
        let sums = arguments.per_vertex.then_some(graph.vertex_count());
        // Each job may keep a shrunken copy of the graph.
        let held = subject.file.bytes() * (1 + subject.patterns.len() as u64)
            + (sums.unwrap_or(0) * size_of::<Count>() * COPIES_OF_SUMS) as u64;
        let options = arguments
            .options(seed)
            .threads(threads)
            .memory_limit(memory.left_after(held));
        let jobs = subject.patterns.iter().map(|pattern| {
            CountJob::plan(graph, pattern, &options).map_err(|error| match error {
                Error::MemoryLimit { needed, .. } => Failure::failed(format!(
                    "the count needs {} of memory, and the limit is {memory}; raise --memory, or try --colors {}, or --low-memory for a path or a cycle",
                    Bytes(needed.saturating_add(held)), pattern.vertex_count()
                )),
                error => error.into(),
            })
        });
        let jobs = jobs.collect::<Result<Vec<_>>>()?;
        let shard = arguments.shard.unwrap_or(Shard::WHOLE);
        if let Some(job) = jobs.iter().find(|job| job.is_adaptive() && shard.count > 1) {
            return Err(Failure::usage(format!(
                "a sampled count stops when its interval is narrow, which no shard can see; add --colorings {} or so, or ask for another --guarantee",
                job.members()
            )));
        }
        Ok(Self {
            identity: Identity::new(subject, &arguments.spelled_out(seed)),
            subject,
            options,
            jobs,
            shard,
            sums,
        })
    }

    pub fn methods(&self) -> Vec<Method> {
        self.jobs.iter().map(Method::of).collect()
    }

    /// Goes on with the methods that the run began with, wherever planning chose others.
    pub fn adopt(&mut self, methods: &[Method]) -> Result<()> {
        let (graph, patterns) = (self.subject.file.graph(), &self.subject.patterns);
        for ((job, pattern), method) in self.jobs.iter_mut().zip(patterns).zip(methods) {
            if Method::of(job) != *method {
                let summary = JobSummary::from_words(&method.summary.0)?;
                let family = method.descriptor.as_deref().map(Family::open).transpose();
                let family = family.map_err(Error::Family)?;
                *job = CountJob::resume(graph, pattern, &self.options, &summary, family)?;
            }
        }
        Ok(())
    }

    /// The members of this shard; only a forecast for an adaptive job.
    pub fn members(&self, job: &CountJob) -> Range<u64> {
        self.shard.of(&(0..job.members()))
    }

    /// The members to run after those of `tally`, before asking again.
    pub fn next_range(&self, job: &CountJob, tally: &Tally) -> Option<Range<u64>> {
        if job.is_adaptive() {
            return job.next_range(tally);
        }
        let members = self.members(job);
        Some(members.start.saturating_add(tally.members())..members.end)
            .filter(|left| !left.is_empty())
    }

    /// Runs members of the job with this index, in a workspace that grows to suit it.
    pub fn run(&self, job: usize, members: Range<u64>, workspace: &mut Vec<u64>) -> Result<Totals> {
        let job = &self.jobs[job];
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
        Ok(Totals { tally, sums })
    }

    /// Announces what is left after `done`, if that is long on this many `ranks`.
    pub fn announce(&self, done: &[Totals], ranks: usize, arguments: &Arguments) -> Result<()> {
        let seconds = |(job, done): (&CountJob, &Totals)| {
            let members = self.members(job);
            let left = (members.end - members.start).saturating_sub(done.tally.members());
            job.seconds().unwrap_or(0.0) * left as f64
                / job.members().max(1) as f64
                / (job.threads() * ranks) as f64
        };
        let times: Vec<_> = self.jobs.iter().zip(done).map(seconds).collect();
        let Some((longest, _)) = self
            .jobs
            .iter()
            .zip(&times)
            .max_by(|left, right| left.1.total_cmp(right.1))
        else {
            return Ok(());
        };
        if self.jobs.iter().any(|job| job.seconds().is_none()) {
            output::notice("note: the time of this exact search cannot be foreseen");
        }
        let (work, quicker) = match (longest.guarantee(), longest.members()) {
            (Guarantee::Exact, _) => (
                "exact search".into(),
                "--guarantee sampled gives a confidence interval",
            ),
            (Guarantee::Sampled, members) => (
                format!("sampling {members} colorings"),
                "a wider --epsilon, or --colorings N, takes fewer",
            ),
            (guarantee, members) => (
                format!("a {guarantee} count over {members} colorings"),
                "--guarantee sampled, or a wider --epsilon, takes far fewer",
            ),
        };
        let ways_out = [
            quicker,
            "--shard I/N or mpiexec spreads the work over machines",
            "--checkpoint FILE lets it stop and resume",
        ];
        let insists = arguments.force || arguments.checkpoint.is_some();
        progress::announce(&work, times.iter().sum(), &ways_out, insists).map(|_| ())
    }
}
