//! Counting every connected pattern of one size, or every tree.
//!
//! `route` chooses among one formula for all `patterns`, `sampled` trees that they share, a
//! `separate` count for each, and `listed` sets of vertices. Members fill a `tally`, and a `summary` turns that into the `answer`.

mod answer;
#[cfg(feature = "std")]
mod detailed;
mod listed;
mod names;
mod options;
mod patterns;
mod route;
mod run;
mod sampled;
mod separate;
mod summary;
mod tally;
#[cfg(test)]
mod tests;

use alloc::vec::Vec;
use core::ops::Range;

use evenhue::Guarantee;

pub use self::answer::{Census, Orbit, Orbits, PatternCount};
#[cfg(feature = "std")]
pub(crate) use self::detailed::{
    Classes, PATTERN_BYTES, Per, PlaceCounter, Places, as_census, key_of,
};
#[cfg(feature = "std")]
pub use self::detailed::{Detail, DetailedJob, EdgeOrbit, EdgeOrbits, edges_of};
pub use self::options::CensusOptions;
use self::route::Route;
pub use self::run::CensusRun;
pub use self::summary::CensusSummary;
use self::summary::Layout;
pub use self::tally::CensusTally;
use crate::methods::formula::SmallGraph;
use crate::model::stop::Stop;
use crate::{Error, Graph};

/// A planned census of a graph. It ignores labels and weights, and allocates its own tables.
///
/// The work is a list of *members*. [`count`](Self::count) does all of it. To show progress, keep
/// checkpoints or use many machines, [`run`](Self::run) ranges of members and merge their tallies;
/// the answer is the same.
///
/// ```
/// use evenhue_graph::{CensusJob, CensusOptions, Count, Direction, OwnedGraph};
///
/// // A wheel with 30 spokes has 30 diamonds.
/// let edges: Vec<_> = (0..30).flat_map(|v| [(v, 30), (v, (v + 1) % 30)]).collect();
/// let wheel = OwnedGraph::from_edges(31, &edges, Direction::Undirected)?;
/// let census = CensusJob::plan(wheel.graph(), &CensusOptions::new(4).induced(true))?.count()?;
///
/// let diamond = census.patterns.iter().find(|row| row.name.as_deref() == Some("diamond"));
/// assert_eq!(diamond.map(|row| row.estimate), Some(Count::from(30)));
/// # Ok::<(), evenhue_graph::Error>(())
/// ```
pub struct CensusJob<'a> {
    shapes: Vec<SmallGraph>,
    route: Route<'a>,
    summary: CensusSummary,
    threads: usize,
    stop: Stop<'a>,
}

impl<'a> CensusJob<'a> {
    /// Checks the options, and chooses how to take the census.
    pub fn plan(graph: Graph<'a>, options: &CensusOptions) -> Result<Self, Error> {
        options.check(graph.direction())?;
        if let Some(route) = graph.stop.guard(route::listing(graph, options))? {
            let mut job = Self::new(graph, options, Vec::new(), route)?;
            job.shapes = job.summary.shapes(graph.stop);
            return graph.stop.guard(Ok(job));
        }
        let shapes = patterns::shapes_until(
            options.vertices,
            graph.direction(),
            options.trees,
            graph.stop,
        );
        graph.stop.check()?;
        let route = graph.stop.guard(route::choose(graph, &shapes, options))?;
        Self::new(graph, options, shapes, route)
    }

    /// Takes up a census with the [`summary`](Self::summary) that it began with. Stored tallies need
    /// this, since a later release may plan the same graph and options differently. The summary of
    /// other options gets [`Error::ForeignSummary`].
    pub fn resume(
        graph: Graph<'a>,
        options: &CensusOptions,
        summary: &CensusSummary,
    ) -> Result<Self, Error> {
        options.check(graph.direction())?;
        if !summary.answers(options, graph.direction()) {
            return Err(Error::ForeignSummary);
        }
        let shapes = summary.shapes(graph.stop);
        graph.stop.check()?;
        let route = graph
            .stop
            .guard(route::repeat(graph, &shapes, options, summary))?;
        let job = Self::new(graph, options, shapes, route)?;
        (job.summary == *summary)
            .then_some(job)
            .ok_or(Error::ForeignSummary)
    }

    fn new(
        graph: Graph<'a>,
        options: &CensusOptions,
        shapes: Vec<SmallGraph>,
        mut route: Route<'a>,
    ) -> Result<Self, Error> {
        let threads = fit_threads(&route, options)?;
        if let Route::Formula(formula) = &mut route {
            formula.prepare();
        }
        let (layout, guarantee, members, fingerprint) = match &route {
            Route::Empty => (Layout::Empty, Guarantee::Exact, 0, 0),
            Route::Formula(formula) => (
                Layout::Embeddings,
                Guarantee::Exact,
                formula.members(),
                formula.fingerprint(),
            ),
            &Route::Separate(_, guarantee) => {
                let seed = if guarantee == Guarantee::Universal {
                    options.request.seed
                } else {
                    0
                };
                (Layout::Separate, guarantee, shapes.len() as u64, seed)
            }
            Route::Sampled(sampled) => (
                Layout::Sampled,
                Guarantee::Sampled,
                sampled.members(),
                sampled.fingerprint(),
            ),
            // Where a sample would have done, the rows must not depend on the plan.
            Route::Listed(listed) => (
                Layout::Listed,
                Guarantee::Exact,
                listed.members(),
                u64::from(!options.may_sample(graph.direction())),
            ),
        };
        let summary = CensusSummary {
            vertices: options.vertices,
            direction: graph.direction(),
            trees: options.trees,
            induced: options.request.filter.induced,
            per_vertex: options.request.per_vertex,
            layout,
            guarantee,
            epsilon: options.request.accuracy.epsilon_for(guarantee),
            confidence: options.request.accuracy.confidence_for(guarantee),
            members,
            fingerprint,
        };
        graph.stop.guard(Ok(Self {
            shapes,
            route,
            summary,
            threads,
            stop: graph.stop,
        }))
    }

    /// The number of patterns that it counts. The [answer](Census::patterns) may leave some out.
    pub fn patterns(&self) -> usize {
        match &self.route {
            Route::Listed(listed) => listed.coding.patterns(),
            _ => self.shapes.len(),
        }
    }

    /// The number of orbits that it counts for each vertex; 0 unless they were asked for.
    pub fn orbits(&self) -> usize {
        match &self.route {
            Route::Formula(formula) if self.summary.per_vertex => formula.shapes(),
            _ => 0,
        }
    }

    /// How the answer will be known. Single patterns may turn out to be known better.
    pub fn guarantee(&self) -> Guarantee {
        self.summary.guarantee
    }

    /// The number of members: vertices, patterns, or batches of draws.
    pub fn members(&self) -> u64 {
        self.summary.members
    }

    /// What the cost model expects all members to take on one thread of a current x86-64 core.
    pub fn seconds(&self) -> f64 {
        let nanoseconds = match &self.route {
            Route::Empty => 0.0,
            Route::Formula(formula) => formula.nanoseconds(),
            Route::Separate(separate, _) => separate.nanoseconds,
            Route::Sampled(sampled) => sampled.nanoseconds(),
            Route::Listed(listed) => listed.nanoseconds,
        };
        nanoseconds / 1e9
    }

    /// The threads that fit the memory limit, of those asked for.
    pub fn threads(&self) -> usize {
        self.threads
    }

    /// The fewest members for which a run spends most of its time on them, with all its threads.
    pub fn batch(&self) -> u64 {
        match &self.route {
            Route::Formula(formula) => formula.batch().saturating_mul(self.threads as u64),
            Route::Sampled(sampled) => sampled.batch() * self.threads as u64,
            Route::Listed(listed) => listed.batch() * self.threads as u64,
            Route::Empty | Route::Separate(..) => 1,
        }
    }

    /// What finishing needs, for use where the graph is not.
    pub fn summary(&self) -> CensusSummary {
        self.summary
    }

    /// Does the whole job.
    pub fn count(&self) -> Result<Census, Error> {
        self.finish(&self.run(0..self.members())?)
    }

    /// The answer from the tally of the whole job. Any other tally gets [`Error::Incomplete`].
    pub fn finish(&self, tally: &CensusTally) -> Result<Census, Error> {
        self.summary.finish_with(&self.shapes, tally)
    }

    /// Counts a range of members.
    pub fn run(&self, members: Range<u64>) -> Result<CensusTally, Error> {
        let (member, size) = (members.end.saturating_sub(1), self.members());
        if members.is_empty() {
            return Ok(CensusTally::default());
        } else if member >= size {
            return Err(evenhue::Error::Member { member, size }.into());
        }
        // A separate count has its own threads.
        #[cfg(feature = "std")]
        if self.threads > 1 && !matches!(self.route, Route::Separate(..)) {
            let grain = match &self.route {
                Route::Sampled(sampled) => sampled.batch(),
                Route::Formula(_) => (members.end - members.start).div_ceil(self.threads as u64),
                _ => 1,
            };
            let work: crate::job::queue::Work<'_, _, _> =
                &|claim, _| self.run_here(&mut core::iter::from_fn(claim));
            let tallies = crate::job::queue::share(members, grain, 0..self.threads, work)?;
            return CensusTally::sum(tallies.into_iter().map(Ok));
        }
        self.run_here(&mut core::iter::once(members))
    }

    fn run_here(&self, pieces: &mut dyn Iterator<Item = Range<u64>>) -> Result<CensusTally, Error> {
        let mut each = |sums: &dyn Fn(Range<u64>) -> Result<Vec<u128>, Error>| {
            let tally = |members: Range<u64>| {
                Ok(CensusTally::new(
                    members.clone(),
                    self.stop.guard(sums(members))?,
                ))
            };
            CensusTally::sum(pieces.map(tally))
        };
        match &self.route {
            Route::Empty => each(&|_| Ok(Vec::new())),
            Route::Formula(formula) => each(&|members| formula.shares(members)),
            Route::Separate(separate, _) => each(&|members| separate.run(&self.shapes, members)),
            Route::Sampled(sampled) => each(&|members| sampled.run(members)),
            Route::Listed(listed) => listed.run(pieces),
        }
    }
}

fn fit_threads(route: &Route<'_>, options: &CensusOptions) -> Result<usize, Error> {
    let (shared, each) = match route {
        Route::Empty | Route::Separate(..) => (0, 1),
        // The whole tally and the answer are as large as one thread's shares.
        Route::Formula(formula) => (
            formula
                .shared_bytes()
                .saturating_add(formula.share_bytes().saturating_mul(2)),
            formula.thread_bytes().saturating_add(formula.share_bytes()),
        ),
        Route::Sampled(sampled) => (0, sampled.thread_bytes()),
        Route::Listed(listed) => listed.bytes(),
    };
    (options.request.fit_threads(shared, each)).map_err(|refusal| match refusal {
        Error::MemoryLimit { needed, limit } => Error::CensusMemory { needed, limit },
        refusal => refusal,
    })
}
