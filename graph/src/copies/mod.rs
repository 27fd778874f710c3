//! The copies themselves: all of them as a stream, or a uniform sample.

mod list;
mod partial;
mod pass;
mod sample;
mod several;
#[cfg(test)]
mod tests;

use alloc::vec::Vec;
use core::cell::RefCell;
use core::ops::{ControlFlow, Range};

pub use self::list::Bookmark;
pub use self::partial::PartialSample;
use self::pass::{Pass, Units};
use self::sample::Sampling;
pub use self::several::draw_patterns;
use crate::math::cost;
use crate::methods::search::counter::{Plan, RootCounter, Watch};
use crate::methods::search::exact::ExactCount;
use crate::methods::search::matrix::Kernel;
use crate::model::workspace::allocate;
use crate::request::Needs;
use crate::request::policy::copies::QUICK_COUNT;
use crate::{Error, Graph, GraphRequest, Match, Pattern, Progress, Through};

/// The copies of a pattern in a graph, to list or to sample.
///
/// ```
/// use core::ops::ControlFlow;
/// use evenhue_graph::{Copies, Direction, OwnedGraph, Pattern, Through};
///
/// // A wheel with 30 spokes has 30 triangles, and two of them at each vertex of the rim.
/// let edges: Vec<_> = (0..30).flat_map(|v| [(v, 30), (v, (v + 1) % 30)]).collect();
/// let wheel = OwnedGraph::from_edges(31, &edges, Direction::Undirected)?;
/// let triangle = Pattern::cycle(3, Direction::Undirected)?;
///
/// let copies = Copies::new(wheel.graph(), &triangle);
/// assert_eq!(copies.sample(100)?.len(), 100);
/// let listed = copies.through(Through::Vertex(7)).list(|copy| {
///     assert!(copy.vertices().contains(&7));
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(listed, 2);
/// # Ok::<(), evenhue_graph::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Copies<'a> {
    graph: Graph<'a>,
    pattern: &'a Pattern,
    pub(crate) request: GraphRequest,
    range: Option<(u32, u32)>,
    bookmark: Option<Bookmark>,
}

/// About how many copies there are.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Forecast {
    /// The number of copies. An estimate has no guarantee, and is often 0 for a rare pattern.
    pub copies: f64,
    /// Whether the copies were counted, and the number is exact but for its rounding to a float.
    pub is_exact: bool,
}

/// How far a list or a sample has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CopiesProgress {
    /// The units of work that are done. Units differ in cost, but the dear ones are spread evenly.
    pub done: u64,
    /// The units of work in all. It changes if a sample turns to another method.
    pub total: u64,
    /// The copies listed or drawn so far.
    pub copies: u64,
    /// Where a list can be [taken up](Copies::after) behind these copies, if it can here.
    pub bookmark: Option<Bookmark>,
}

impl CopiesProgress {
    fn new(done: u64, total: u64, copies: u64) -> Self {
        Self {
            done,
            total,
            copies,
            bookmark: None,
        }
    }
}

impl From<&CopiesProgress> for Progress {
    fn from(progress: &CopiesProgress) -> Self {
        Self::new(progress.done, progress.total)
    }
}

impl<'a> Copies<'a> {
    /// All copies of `pattern` in `graph`.
    pub fn new(graph: Graph<'a>, pattern: &'a Pattern) -> Self {
        Self {
            graph,
            pattern,
            request: GraphRequest::new(),
            range: None,
            bookmark: None,
        }
    }

    /// The copies that `request` wants. It is refused if it asks for more than a list can give.
    pub fn of(
        graph: Graph<'a>,
        pattern: &'a Pattern,
        request: &GraphRequest,
    ) -> Result<Self, Error> {
        (request.needs()).check_question(Needs::of(&[Needs::INDUCED, Needs::THROUGH]))?;
        Ok(Self {
            request: *request,
            ..Self::new(graph, pattern)
        })
    }

    /// Keeps only the copies among whose vertices the graph has no other edges.
    pub fn induced(mut self, induced: bool) -> Self {
        self.request = self.request.induced(induced);
        self
    }

    /// Keeps only the copies that contain a vertex or an edge. Only its neighborhood is searched.
    pub fn through(mut self, through: Through) -> Self {
        self.request = self.request.through(through);
        self
    }

    /// Lists only a share of the copies. Ranges that divide the numbers from 0 to the graph's
    /// vertex count among them divide the copies. A sample takes no range.
    pub fn range(mut self, range: Range<u32>) -> Self {
        self.range = Some((range.start, range.end));
        self
    }

    /// Lists only what came after a bookmark of the same list. One from a list that divided its
    /// work in another way gets [`Error::ForeignSummary`].
    pub fn after(mut self, bookmark: Bookmark) -> Self {
        self.bookmark = Some(bookmark);
        self
    }

    /// Sets the seed of a sample. The default is 0.
    pub fn seed(mut self, seed: u64) -> Self {
        self.request = self.request.seed(seed);
        self
    }

    /// Searches on up to this many threads, with the `std` feature. The copies and their order are
    /// the same for any number, and callbacks run on the calling thread.
    pub fn threads(mut self, threads: usize) -> Self {
        self.request = self.request.threads(threads);
        self
    }

    /// About how many copies [`list`](Self::list) would visit. Beyond time linear in the graph, it
    /// takes a fraction of a second.
    pub fn forecast(&self) -> Result<Forecast, Error> {
        let mut workspace = self.workspace()?;
        let mut search = self.search(&mut workspace)?;
        let (scratch, starts) = (&mut self.scratch()?, self.starts(&search));
        let share = starts.len() as f64 / f64::from(search.starts().max(1));
        let estimate = search.choose_kernel(None, scratch)?;
        let budget = QUICK_COUNT / cost::search::COUNTING_STEP;
        // A counting plan shares the copies among the starts differently from a listing plan.
        let can_count = self.range.is_none() && estimate.steps < budget;
        let counted = can_count.then(|| search.count(starts, scratch, 2 * budget as u64));
        let (copies, is_exact) = match counted {
            Some(Ok((copies, _))) => (copies as f64, true),
            Some(Err(Error::Overflow)) => (estimate.copies.max(u128::MAX as f64), false),
            _ => (estimate.copies * share, false),
        };
        self.graph.stop.guard(Ok(Forecast { copies, is_exact }))
    }

    /// Calls `visit` once with each copy until it breaks, and returns how many calls there were.
    /// The memory used does not grow with the number of copies.
    pub fn list(&self, visit: impl FnMut(&Match) -> ControlFlow<()>) -> Result<u64, Error> {
        self.list_observed(visit, |_| ControlFlow::Continue(()))
    }

    /// Like [`list`](Self::list). `observer` hears of the progress often, even while no copy turns
    /// up. If it breaks, the result is [`Error::Interrupted`].
    pub fn list_observed(
        &self,
        mut visit: impl FnMut(&Match) -> ControlFlow<()>,
        mut observer: impl FnMut(&CopiesProgress) -> ControlFlow<()>,
    ) -> Result<u64, Error> {
        self.list_to(&mut visit, &mut observer)
    }

    /// Draws this many copies, each uniformly and independently of the others, so a copy can come
    /// more than once. The sample is empty if there is no copy.
    pub fn sample(&self, copies: usize) -> Result<Vec<Match>, Error> {
        self.sample_observed(copies, |_| ControlFlow::Continue(()))
    }

    /// Like [`sample`](Self::sample), with an observer as for
    /// [`list_observed`](Self::list_observed).
    pub fn sample_observed(
        &self,
        copies: usize,
        mut observer: impl FnMut(&CopiesProgress) -> ControlFlow<()>,
    ) -> Result<Vec<Match>, Error> {
        let mut partial = PartialSample::default();
        self.sample_part(copies, 0..copies, &mut partial, |progress, _| {
            observer(progress)
        })?;
        Ok(partial.into_copies())
    }

    /// Draws the copies at some positions of a sample of `size`, into `partial`. Given what that held
    /// at any report or after any error, it goes on from there to the same copies.
    pub fn sample_part(
        &self,
        size: usize,
        part: Range<usize>,
        partial: &mut PartialSample,
        mut observer: impl FnMut(&CopiesProgress, &PartialSample) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let sampling = Sampling {
            copies: self,
            size,
            part,
            partial: RefCell::new(partial),
            observer: RefCell::new(&mut observer),
        };
        self.graph.stop.guard(sampling.run())
    }

    /// The threads that fit the memory limit beside the shared words of the search.
    fn fit(&self) -> Result<usize, Error> {
        let words = [ExactCount::words(&self.graph), self.scratch_words()];
        let [shared, own] = words.map(|words| words.saturating_mul(size_of::<u64>()));
        self.request.fit_threads(shared, own)
    }

    fn workspace(&self) -> Result<Vec<u64>, Error> {
        self.fit()?;
        allocate(ExactCount::words(&self.graph))
    }

    fn scratch(&self) -> Result<Vec<u64>, Error> {
        allocate(self.scratch_words())
    }

    fn scratch_words(&self) -> usize {
        ExactCount::scratch_words(&self.graph, self.widest_kernel())
    }

    fn widest_kernel(&self) -> Kernel {
        Kernel::widest(self.pattern, self.request.filter.induced)
    }

    fn search<'s>(&'s self, workspace: &'s mut [u64]) -> Result<ExactCount<'s>, Error> {
        let search = ExactCount::new(self.graph, self.pattern, self.request.filter, workspace)?;
        Ok(search.paced(self.request.pacing))
    }

    fn starts(&self, search: &ExactCount<'_>) -> Range<u32> {
        let (start, end) = self.range.unwrap_or((0, u32::MAX));
        search.starts_of(start.into()..end.max(start).into())
    }

    fn pass(&self, units: Range<usize>) -> Pass {
        Pass {
            units,
            #[cfg(feature = "std")]
            threads: self.fit().unwrap_or(1),
            #[cfg(feature = "std")]
            batch: self.request.pacing.batch,
        }
    }

    /// Gives `work` a counter with each start and its root, unless the plan has no copies. The first
    /// root is the busiest vertex, which symmetry never rules out.
    fn for_each_root(
        &self,
        search: &ExactCount<'_>,
        plan: &Plan,
        starts: Units<'_>,
        watch: Watch<'_>,
        work: &mut dyn FnMut(&mut RootCounter<'_>, usize, u32) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (mut scratch, roots) = (self.scratch()?, search.roots());
        if let Some(mut counter) = search.counter(plan, &mut scratch)? {
            counter.meter.watch = Some(watch);
            for start in starts {
                self.graph.stop.check()?;
                work(
                    &mut counter,
                    start,
                    search.starts() - 1 - roots.at(start as u64),
                )?;
            }
        }
        Ok(())
    }

    #[inline]
    fn copy(&self, vertices: &[u32; Pattern::MAX_VERTICES]) -> Match {
        Match::new(self.pattern, vertices, None).weighed(&self.graph, self.pattern)
    }
}
