//! Counting every connected pattern of one size, or every tree.
//!
//! `route` chooses among one formula for all `patterns`, `sampled` trees that they share, and a
//! `separate` count for each. Members fill a `tally`, and a `summary` turns that into the `answer`.

mod answer;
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
pub use self::options::CensusOptions;
use self::route::Route;
pub use self::run::CensusRun;
pub use self::summary::CensusSummary;
use self::summary::Layout;
pub use self::tally::CensusTally;
use crate::methods::formula::Shape;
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
    shapes: Vec<Shape>,
    route: Route<'a>,
    summary: CensusSummary,
    threads: usize,
    stop: Stop<'a>,
}

impl<'a> CensusJob<'a> {
    /// Checks the options, and chooses how to take the census.
    pub fn plan(graph: Graph<'a>, options: &CensusOptions) -> Result<Self, Error> {
        options.check(graph.direction())?;
        let shapes = patterns::shapes_until(
            options.vertices,
            graph.direction(),
            options.trees,
            graph.stop,
        );
        graph.stop.check()?;
        let mut route = graph.stop.guard(route::choose(graph, &shapes, options))?;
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

    /// The number of patterns that it counts.
    pub fn patterns(&self) -> usize {
        self.shapes.len()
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
            let work: crate::job::queue::Work<'_, _, _> = &|claim, _| {
                CensusTally::sum(core::iter::from_fn(claim).map(|piece| self.run_here(piece)))
            };
            let tallies = crate::job::queue::share(members, grain, 0..self.threads, work)?;
            return CensusTally::sum(tallies.into_iter().map(Ok));
        }
        self.run_here(members)
    }

    fn run_here(&self, members: Range<u64>) -> Result<CensusTally, Error> {
        let sums = match &self.route {
            Route::Empty => Ok(Vec::new()),
            Route::Formula(formula) => formula.shares(members.clone()),
            Route::Separate(separate, _) => separate.run(&self.shapes, members.clone()),
            Route::Sampled(sampled) => sampled.run(members.clone()),
        };
        Ok(CensusTally::new(members, self.stop.guard(sums)?))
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
    };
    (options.request.fit_threads(shared, each)).map_err(|refusal| match refusal {
        Error::MemoryLimit { needed, limit } => Error::CensusMemory { needed, limit },
        refusal => refusal,
    })
}
