//! Counting copies: plan a job, run its members in any division, and finish the tally.
//!
//! `plan` picks a method. An `exact` search or a `walk` over a family's members, with the `engine`
//! that suits the pattern, fills a `tally`; `answer` turns that into an interval.

mod answer;
mod exact;
mod options;
#[cfg(feature = "planner")]
mod plan;
mod room;
mod sampling;
mod summary;
mod tally;
#[cfg(all(test, feature = "std", feature = "planner"))]
mod tests;
mod threads;
mod walk;
pub(crate) mod worker;

use core::ops::Range;

use evenhue::{Family, Guarantee};

pub use self::answer::{Answer, VertexAnswer};
pub use self::options::CountOptions;
use self::room::Room;
use self::summary::Bound;
pub use self::summary::JobSummary;
pub use self::tally::Tally;
use self::walk::Walk;
pub use crate::math::wide::Count;
use crate::model::graph::check_length;
use crate::model::workspace::Workspace;
use crate::{Error, Extreme, Graph, Pattern};

/// A planned count of the copies of a pattern in a graph.
///
/// The work is a list of *members*: the colorings of a family, or the pieces of an exact search.
/// [`count`](Self::count) does all of it. To show progress, keep checkpoints or use many machines,
/// [`run`](Self::run) ranges of members and merge their tallies; the answer is the same.
///
/// ```
/// use evenhue_graph::{CountJob, CountOptions, Direction, Guarantee, OwnedGraph, Pattern, Tally};
///
/// let ring: Vec<_> = (0..100).map(|v| (v, (v + 1) % 100)).collect();
/// let ring = OwnedGraph::from_edges(100, &ring, Direction::Undirected)?;
/// let path = Pattern::path(4, Direction::Undirected)?;
/// let job = CountJob::plan(ring.graph(), &path, &CountOptions::new().guarantee(Guarantee::Proven))?;
/// let mut workspace = vec![0; job.workspace_words()];
///
/// let mut tally = Tally::default();
/// while let Some(left) = job.next_range(&tally) {
///     let step = left.start..left.end.min(left.start + 1000);
///     tally.merge(&job.run(step, &mut workspace)?)?;
/// }
/// assert_eq!(job.finish(&tally)?, job.count(&mut workspace)?);
/// # Ok::<(), evenhue_graph::Error>(())
/// ```
pub struct CountJob<'a> {
    subject: Subject<'a>,
    method: Method<'a>,
    room: Room,
}

/// What is to be counted.
pub(crate) struct Subject<'a> {
    pub(crate) whole: Graph<'a>,
    #[cfg(feature = "alloc")]
    pub(crate) shrunk: Option<crate::prepare::shrunk::Shrunk>,
    /// The dynamic program of a pattern that is neither a cycle nor a forest, once it is needed.
    #[cfg(feature = "alloc")]
    pub(crate) circuit: Option<crate::engines::treewidth::TreewidthCount>,
    pub(crate) pattern: Pattern,
    pub(crate) automorphisms: u64,
    pub(crate) options: CountOptions,
}

#[allow(clippy::large_enum_variant, reason = "there is no allocator to box it")]
#[cfg_attr(not(feature = "planner"), allow(dead_code))]
enum Method<'a> {
    /// Planning came upon the exact answer. The weight has the sign of the extreme.
    Known {
        weight: i64,
        copies: u128,
    },
    Exact {
        nanoseconds: Option<f64>,
    },
    Walk(Walk<'a>),
}

impl Method<'_> {
    const NO_COPIES: Self = Self::Known {
        weight: 0,
        copies: 0,
    };
}

impl<'a> Subject<'a> {
    fn new(whole: Graph<'a>, pattern: &Pattern, options: &CountOptions) -> Result<Self, Error> {
        options.check(&whole, pattern)?;
        Ok(Self {
            whole,
            #[cfg(feature = "alloc")]
            shrunk: None,
            #[cfg(feature = "alloc")]
            circuit: None,
            pattern: *pattern,
            automorphisms: pattern.automorphisms(),
            options: *options,
        })
    }

    /// The graph to color, and if it was shrunk, the whole graph's numbers for its vertices.
    fn colored(&self) -> (Graph<'_>, Option<&[u32]>) {
        #[cfg(feature = "alloc")]
        if let Some(shrunk) = &self.shrunk {
            return (shrunk.graph.graph(), Some(&shrunk.names));
        }
        (self.whole, None)
    }

    pub(crate) fn graph(&self) -> Graph<'_> {
        self.colored().0
    }

    /// Builds what the pattern needs before it can be color coded, within `bytes` of memory.
    #[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
    fn compile(&mut self, bytes: usize) -> Result<(), Error> {
        #[cfg(feature = "alloc")]
        if self.pattern.kind() == crate::PatternKind::Other && !self.options.low_memory {
            let CountOptions {
                extreme,
                per_vertex,
                ..
            } = self.options;
            let circuit = crate::engines::treewidth::TreewidthCount::new(
                self.graph(),
                &self.pattern,
                extreme,
                per_vertex,
                bytes,
            );
            self.circuit = Some(circuit?);
        }
        Ok(())
    }

    fn has_too_few_vertices(&self) -> bool {
        self.graph().vertex_count() < self.pattern.vertex_count()
    }
}

impl<'a> CountJob<'a> {
    /// A job that walks a given family, such as one opened from a descriptor. The family decides
    /// the guarantee, the colors and the seed, and the graph is not shrunk. Its k must be the
    /// pattern's number of vertices, and its n at least the graph's.
    pub fn with_family(
        graph: Graph<'a>,
        pattern: &Pattern,
        family: Family<'a>,
        options: &CountOptions,
    ) -> Result<Self, Error> {
        let mut subject = Subject::new(graph, pattern, options)?;
        subject.compile(options.limit_bytes())?;
        let walk = Walk::with_family(&subject, family)?;
        Self::new(subject, walk.map_or(Method::NO_COPIES, Method::Walk))
    }

    fn new(subject: Subject<'a>, mut method: Method<'a>) -> Result<Self, Error> {
        let room = match &mut method {
            Method::Known { .. } => Room::NONE,
            Method::Exact { .. } => exact::room(&subject)?,
            Method::Walk(walk) => walk.fit(&subject)?,
        };
        Ok(Self {
            subject,
            method,
            room,
        })
    }

    /// How the answer will be known. A job with no room for a copy is exact, whatever was asked.
    pub fn guarantee(&self) -> Guarantee {
        self.walk().map_or(Guarantee::Exact, |walk| walk.guarantee)
    }

    /// The family whose members it walks, unless it is exact.
    pub fn family(&self) -> Option<&Family<'a>> {
        self.walk().map(|walk| &walk.family)
    }

    /// The number of colors; 0 if the job is exact.
    pub fn colors(&self) -> usize {
        self.walk().map_or(0, |walk| walk.setup.colors)
    }

    /// The number of members; only a forecast if the job [is adaptive](Self::is_adaptive).
    pub fn members(&self) -> u64 {
        match &self.method {
            Method::Known { .. } => 1,
            Method::Exact { .. } => exact::members(&self.subject),
            Method::Walk(walk) => walk.members,
        }
    }

    /// Like [`members`](Self::members), in the light of a tally of the first members. A rare or
    /// lopsided pattern shows itself only once sampling has begun, and can take far longer.
    pub fn forecast(&self, tally: &Tally) -> u64 {
        let summary = self.summary();
        match summary.bound {
            Bound::Sampled(sampler) => sampler.forecast_after(tally, summary.rounding.of(tally)),
            _ => summary.members,
        }
    }

    /// Whether it samples until its interval is narrow. It then looks at the whole tally at fixed
    /// numbers of members, so it cannot be cut into shards that never meet.
    pub fn is_adaptive(&self) -> bool {
        self.summary().is_adaptive()
    }

    /// What the cost model expects all members to take on one thread of a current x86-64 core.
    /// It cannot foresee an exact search with weights, nor any without the `alloc` feature.
    pub fn seconds(&self) -> Option<f64> {
        let nanoseconds = match &self.method {
            Method::Known { .. } => 0.0,
            Method::Exact { nanoseconds } => (*nanoseconds)?,
            Method::Walk(walk) => walk.nanoseconds(),
        };
        Some(nanoseconds / 1e9)
    }

    /// The 64-bit words of workspace that a run needs, for all its threads.
    pub fn workspace_words(&self) -> usize {
        self.room.words()
    }

    /// The threads that fit the memory limit, of those asked for.
    pub fn threads(&self) -> usize {
        self.room.threads
    }

    /// The members that a thread counts at once. Ranges are best a multiple of it.
    pub fn batch(&self) -> usize {
        self.room.batch
    }

    /// Does the whole job.
    pub fn count(&self, workspace: &mut [u64]) -> Result<Answer, Error> {
        let mut tally = Tally::default();
        while let Some(members) = self.next_range(&tally) {
            tally.merge(&self.run(members, workspace)?)?;
        }
        self.finish(&tally)
    }

    /// Given the tally of the first members, those to run before asking again; nothing once the
    /// job is done. It is fine to run only the start of the range.
    pub fn next_range(&self, tally: &Tally) -> Option<Range<u64>> {
        self.summary().next_range(tally)
    }

    /// The answer from the tally of the whole job. Any other tally gets [`Error::Incomplete`].
    pub fn finish(&self, tally: &Tally) -> Result<Answer, Error> {
        self.summary().finish(tally)
    }

    /// The answer for one vertex, from the tally of the whole job and the vertex's entry of the
    /// sums that [`run_per_vertex`](Self::run_per_vertex) made.
    pub fn finish_vertex(&self, tally: &Tally, sum: Count) -> Result<VertexAnswer, Error> {
        self.summary().finish_vertex(tally, sum)
    }

    /// A guess from the members so far, to show progress. It has no guarantee.
    pub fn running_estimate(&self, tally: &Tally) -> Option<Count> {
        let per_member = tally.sum.to_f64() / tally.members() as f64;
        let copies = match self.family() {
            Some(family) => {
                per_member / family.shape().hit_probability() / self.subject.automorphisms as f64
            }
            None => per_member * self.members() as f64,
        };
        Count::from_f64(copies + 0.5).ok()
    }

    /// What finishing needs, for use where the graph is not.
    pub fn summary(&self) -> JobSummary {
        let walk = self.walk();
        JobSummary {
            guarantee: self.guarantee(),
            members: self.members(),
            automorphisms: self.subject.automorphisms,
            sign: self.subject.options.extreme.map_or(0, Extreme::sign),
            failure: walk.map_or(0.0, |walk| walk.failure),
            rounding: walk.map(|walk| walk.rounding).unwrap_or_default(),
            bound: walk.map_or(Bound::Exact, |walk| walk.bound),
        }
    }

    /// Counts a range of members. Each call first sets up the workspace, in time linear in its
    /// size, so what it holds before does not matter.
    pub fn run(&self, members: Range<u64>, workspace: &mut [u64]) -> Result<Tally, Error> {
        self.run_with(members, workspace, None)
    }

    /// Like [`run`](Self::run), and adds each vertex's part to its entry of `sums`, for
    /// [`finish_vertex`](Self::finish_vertex). The job needs [`CountOptions::per_vertex`].
    pub fn run_per_vertex(
        &self,
        members: Range<u64>,
        workspace: &mut [u64],
        sums: &mut [Count],
    ) -> Result<Tally, Error> {
        check_length(
            "per-vertex sums",
            self.subject.whole.vertex_count(),
            sums.len(),
        )?;
        if !self.subject.options.per_vertex {
            return Err(Error::Unsupported(
                "the job has no room for per-vertex counts; plan it with the per_vertex option",
            ));
        }
        self.run_with(members, workspace, Some(sums))
    }

    fn run_with(
        &self,
        members: Range<u64>,
        workspace: &mut [u64],
        sums: Option<&mut [Count]>,
    ) -> Result<Tally, Error> {
        let workspace = Workspace::with_room(workspace, self.workspace_words())?.rest();
        let (member, size) = (members.end.saturating_sub(1), self.members());
        if members.is_empty() {
            return Ok(Tally::default());
        } else if member >= size && !self.is_adaptive() {
            return Err(evenhue::Error::Member { member, size }.into());
        }
        let shares = self.room.share(members);
        match &self.method {
            &Method::Known { weight, copies } => Tally::of_search(shares.members, weight, copies),
            Method::Exact { .. } => exact::run(&self.subject, shares, workspace, sums),
            Method::Walk(walk) => walk.run(&self.subject, shares, workspace, sums),
        }
    }

    fn walk(&self) -> Option<&Walk<'a>> {
        match &self.method {
            Method::Walk(walk) => Some(walk),
            _ => None,
        }
    }
}
