//! What to look for, and how.

use core::ops::Range;

use crate::model::filter::Filter;
use crate::prepare::subgraph::check;
use crate::{Error, Extreme, Graph, Pattern, PatternKind, Through};

/// How copies are looked for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FindMethod {
    /// Exact search first. If that is not quick, it takes turns with color coding until either ends.
    #[default]
    Auto,
    /// Exact search alone.
    Exact,
    /// Color coding alone, over a proven family if one can be walked, and else a universal one.
    ColorCoding,
    /// Color coding alone, over a universal family.
    Universal,
}

/// A pattern to find, and which of its copies are wanted.
///
/// ```
/// use evenhue_graph::{Direction, Extreme, OwnedGraph, Pattern, Query};
///
/// let edges = [(0, 1, 5), (1, 2, 1), (2, 3, 2), (3, 0, 4)];
/// let square = OwnedGraph::from_weighted_edges(4, &edges, Direction::Directed)?;
/// let path = Pattern::path(3, Direction::Directed)?;
///
/// let found = Query::new(&path).extreme(Extreme::Lightest).find(&square.graph(), 1)?;
/// assert_eq!(found.matches[0].vertices(), [1, 2, 3]);
/// assert_eq!(found.matches[0].weight(), Some(3));
/// # Ok::<(), evenhue_graph::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Query<'a> {
    pub(super) pattern: &'a Pattern,
    pub(super) extreme: Option<Extreme>,
    /// The vertices that a path may start at, and end at.
    pub(super) ends: [Option<&'a [u32]>; 2],
    pub(super) filter: Filter,
    pub(super) range: Option<(u32, u32)>,
    pub(super) threads: usize,
    pub(super) method: FindMethod,
    pub(super) seed: Option<u64>,
    pub(super) memory_limit: usize,
}

impl<'a> Query<'a> {
    /// Asks for any copies of `pattern`.
    pub fn new(pattern: &'a Pattern) -> Self {
        Self {
            pattern,
            extreme: None,
            ends: [None; 2],
            filter: Filter::default(),
            range: None,
            threads: 1,
            method: FindMethod::Auto,
            seed: None,
            memory_limit: 1 << 30,
        }
    }

    /// Asks for the lightest or the heaviest copies.
    pub fn extreme(mut self, extreme: Extreme) -> Self {
        self.extreme = Some(extreme);
        self
    }

    /// Asks for paths that start at one of `vertices`. An undirected pattern starts at its lesser end.
    pub fn from(mut self, vertices: &'a [u32]) -> Self {
        self.ends[0] = Some(vertices);
        self
    }

    /// Asks for paths that end at one of `vertices`.
    pub fn to(mut self, vertices: &'a [u32]) -> Self {
        self.ends[1] = Some(vertices);
        self
    }

    /// Asks for copies among whose vertices the graph has no other edges. Only exact search can
    /// find those.
    pub fn induced(mut self, induced: bool) -> Self {
        self.filter.induced = induced;
        self
    }

    /// Asks for copies that contain a vertex or an edge.
    pub fn through(mut self, through: Through) -> Self {
        self.filter.through = Some(through);
        self
    }

    /// Searches only a share of the copies. Ranges that divide the numbers from 0 to the graph's
    /// vertex count among them divide the copies, so the best of their answers are the best of all.
    /// A path that fits [`from`](Self::from) and [`to`](Self::to) both ways round can be in two.
    pub fn range(mut self, range: Range<u32>) -> Self {
        self.range = Some((range.start, range.end));
        self
    }

    /// Lets the calls that allocate use up to this many threads, with the `std` feature. The answer
    /// is the same for any number, and the observer runs on the calling thread.
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = threads.max(1);
        self
    }

    /// Chooses the method.
    pub fn method(mut self, method: FindMethod) -> Self {
        self.method = method;
        self
    }

    /// Sets the seed of a universal family, should one be planned.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = Some(seed);
        self
    }

    /// Limits the bytes allocated for color coding's tables. The default is 1 GiB.
    pub fn memory_limit(mut self, bytes: usize) -> Self {
        self.memory_limit = bytes;
        self
    }

    pub(super) fn check(&self, graph: &Graph<'_>) -> Result<(), Error> {
        check(graph, self.pattern, self.extreme)?;
        self.filter.check(graph)?;
        if self.ends != [None; 2] && self.pattern.kind() != PatternKind::Path {
            return Err(Error::Unsupported(
                "only a path has a first and a last vertex; drop the vertex sets or ask for a path",
            ));
        }
        if self.filter.induced && !self.may_search() {
            return Err(Error::Unsupported(
                "color coding cannot find induced copies; allow exact search",
            ));
        }
        let mut named = self.ends.into_iter().flatten().flatten();
        named.try_for_each(|&vertex| graph.check_vertex(vertex))
    }

    /// Whether the pattern is a path or a cycle.
    pub(super) fn is_chain(&self) -> bool {
        matches!(self.pattern.kind(), PatternKind::Path | PatternKind::Cycle)
    }

    /// Color coding cannot tell induced copies from others.
    pub(super) fn may_color(&self) -> bool {
        self.method != FindMethod::Exact && !self.filter.induced
    }

    pub(super) fn may_search(&self) -> bool {
        matches!(self.method, FindMethod::Auto | FindMethod::Exact)
    }
}
