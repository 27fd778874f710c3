//! Running a planned count.

use core::ops::Range;

use evenhue::{Family, Guarantee};

use super::JobSummary;
use crate::methods::AnyMethod;
use crate::methods::color_coding::ColorCoding;
use crate::methods::common::{Footprint, Task};
use crate::model::graph::check_length;
use crate::model::workspace::Workspace;
use crate::{Answer, Count, CountMethod, Error, Extreme, Tally, VertexAnswer};

/// A planned count of the copies of a pattern in a graph.
///
/// The work is a list of *members*: the colorings of a family, the pieces of an exact search, or
/// whatever else the [method](Self::method) divides its work into.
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
    pub(super) task: Task<'a>,
    pub(super) method: AnyMethod<'a>,
    pub(super) footprint: Footprint,
    /// Whole numbers between which another method has shown the copies to lie.
    pub(super) certain: Option<[f64; 2]>,
}

impl<'a> CountJob<'a> {
    /// How the answer will be known. A job with no room for a copy is exact, whatever was asked.
    pub fn guarantee(&self) -> Guarantee {
        self.method.rule().guarantee()
    }

    /// The method that it uses.
    pub fn method(&self) -> CountMethod {
        self.method.rule().name()
    }

    /// The family whose members it walks, if its method is color coding.
    pub fn family(&self) -> Option<&Family<'a>> {
        self.color_coding().map(ColorCoding::family)
    }

    /// The number of colors; 0 unless its method is color coding.
    pub fn colors(&self) -> usize {
        self.color_coding().map_or(0, ColorCoding::colors)
    }

    /// The number of members; only a forecast if the job [is adaptive](Self::is_adaptive).
    pub fn members(&self) -> u64 {
        self.method.rule().members()
    }

    /// Like [`members`](Self::members), in the light of a tally of the first members. A rare or
    /// lopsided pattern shows itself only once coloring has begun, and can take far longer.
    pub fn forecast(&self, tally: &Tally) -> u64 {
        self.method.rule().forecast(tally)
    }

    /// Whether it draws colorings until its interval is narrow. It then looks at the whole tally
    /// at fixed numbers of members, so it cannot be cut into shards that never meet.
    pub fn is_adaptive(&self) -> bool {
        self.method.rule().is_adaptive()
    }

    /// What the cost model expects all members to take on one thread of a current x86-64 core.
    /// It cannot foresee an exact search with weights, nor anything that takes a trial without the
    /// `alloc` feature.
    pub fn seconds(&self) -> Option<f64> {
        Some(self.method.nanoseconds()? / 1e9)
    }

    /// The 64-bit words of workspace that a run needs, for all its threads.
    pub fn workspace_words(&self) -> usize {
        self.footprint.words()
    }

    /// The threads that fit the memory limit, of those asked for.
    pub fn threads(&self) -> usize {
        self.footprint.threads
    }

    /// The members that a thread counts at once. Ranges are best a multiple of it.
    pub fn batch(&self) -> usize {
        match self.method.finished() {
            Some(tally) => tally.members() as usize,
            None => self.footprint.batch,
        }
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

    /// The answer for one vertex or edge, from the tally of the whole job and its entry of the
    /// sums that [`run_per_vertex`](Self::run_per_vertex) or
    /// [`run_per_edge`](Self::run_per_edge) made.
    pub fn finish_vertex(&self, tally: &Tally, sum: Count) -> Result<VertexAnswer, Error> {
        self.summary().finish_vertex(tally, sum)
    }

    /// A guess from the members so far, to show progress. It has no guarantee.
    pub fn running_estimate(&self, tally: &Tally) -> Option<Count> {
        let copies = self
            .method
            .rule()
            .running_estimate(tally, self.task.automorphisms)?;
        Count::from_f64(copies + 0.5).ok()
    }

    /// What finishing needs, for use where the graph is not.
    pub fn summary(&self) -> JobSummary {
        let options = &self.task.options;
        JobSummary {
            rule: self.method.rule(),
            automorphisms: self.task.automorphisms,
            sign: options.extreme.map_or(0, Extreme::sign),
            certain: self.certain,
            tried: options.tried,
        }
    }

    /// Counts a range of members. Each call first sets up the workspace, in time linear in its
    /// size, so what it holds before does not matter.
    pub fn run(&self, members: Range<u64>, workspace: &mut [u64]) -> Result<Tally, Error> {
        self.run_with(members, workspace, None)
    }

    /// Like [`run`](Self::run), and adds each vertex's part to its entry of `sums`, for
    /// [`finish_vertex`](Self::finish_vertex). The job needs
    /// [`per_vertex`](crate::CountOptions::per_vertex). A run that is interrupted, or that overflows,
    /// may have added to some of the sums.
    pub fn run_per_vertex(
        &self,
        members: Range<u64>,
        workspace: &mut [u64],
        sums: &mut [Count],
    ) -> Result<Tally, Error> {
        check_length(
            "per-vertex sums",
            self.task.graph.vertex_count(),
            sums.len(),
        )?;
        if !self.task.options.per_vertex {
            return Err(Error::Unsupported(
                "the job has no room for per-vertex counts; plan it with the per_vertex option",
            ));
        }
        self.run_with(members, workspace, Some(sums))
    }

    /// The same for each edge, with an entry of `sums` for each of the graph's
    /// [`targets`](crate::Graph::targets). An undirected edge uses the arc from its lesser end. The
    /// job needs [`per_edge`](crate::CountOptions::per_edge).
    pub fn run_per_edge(
        &self,
        members: Range<u64>,
        workspace: &mut [u64],
        sums: &mut [Count],
    ) -> Result<Tally, Error> {
        check_length("per-edge sums", self.task.graph.targets.len(), sums.len())?;
        if !self.task.options.per_edge {
            return Err(Error::Unsupported(
                "the job has no room for per-edge counts; plan it with the per_edge option",
            ));
        }
        self.run_with(members, workspace, Some(sums))
    }

    pub(super) fn run_with(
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
        self.task.graph.stop.guard(match self.method.finished() {
            Some(tally) if members == (0..size) && sums.is_none() => Ok(tally),
            _ => (self.method).run(&self.task, self.footprint.share(members), workspace, sums),
        })
    }

    fn color_coding(&self) -> Option<&ColorCoding<'a>> {
        match &self.method {
            AnyMethod::ColorCoding(plan) => Some(plan),
            _ => None,
        }
    }
}
