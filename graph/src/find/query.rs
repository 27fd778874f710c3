//! What to look for, and how.

use core::ops::Range;

use evenhue::Guarantee;

use crate::prepare::apart::Earlier;
use crate::prepare::subgraph::check;
use crate::request::Needs;
use crate::{Error, Extreme, Graph, GraphRequest, Match, Pattern, PatternKind, Through};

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
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Query<'a> {
    pub(super) pattern: &'a Pattern,
    pub(crate) request: GraphRequest,
    /// The vertices that a path may start at, and end at.
    pub(super) ends: [Option<&'a [u32]>; 2],
    pub(super) range: Option<(u32, u32)>,
    pub(super) method: FindMethod,
    pub(super) within: Option<i64>,
    pub(super) earlier: Earlier<'a>,
}

// The request of a query has no epsilon and no confidence, and its share is never NaN.
impl Eq for Query<'_> {}

impl<'a> Query<'a> {
    /// Asks for any copies of `pattern`.
    pub fn new(pattern: &'a Pattern) -> Self {
        Self {
            pattern,
            request: GraphRequest::new().threads(1).memory_limit(1 << 30),
            ends: [None; 2],
            range: None,
            method: FindMethod::Auto,
            within: None,
            earlier: Earlier::default(),
        }
    }

    /// Asks for the copies that `request` wants. Its guarantee chooses the method, and no weaker one
    /// is given.
    pub fn of(pattern: &'a Pattern, request: &GraphRequest) -> Result<Self, Error> {
        request.needs().check_question(Needs::of(&[
            Needs::INDUCED,
            Needs::THROUGH,
            Needs::EXTREME,
            Needs::GUARANTEE,
        ]))?;
        let method = match request.guarantee {
            None => FindMethod::Auto,
            Some(Guarantee::Exact) => FindMethod::Exact,
            Some(Guarantee::Proven) => FindMethod::ColorCoding,
            Some(Guarantee::Universal) => FindMethod::Universal,
            Some(_) => {
                return Err(Error::Unsupported(
                    "a search cannot be sampled; ask for the guarantee exact, proven or universal",
                ));
            }
        };
        let mut query = Self::new(pattern).method(method);
        let memory_limit = request.memory_limit.or(query.request.memory_limit);
        query.request = *request;
        query.request.memory_limit = memory_limit;
        Ok(query)
    }

    /// Asks for the lightest or the heaviest copies.
    pub fn extreme(mut self, extreme: Extreme) -> Self {
        self.request = self.request.extreme(extreme);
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
        self.request = self.request.induced(induced);
        self
    }

    /// Asks for copies that contain a vertex or an edge.
    pub fn through(mut self, through: Through) -> Self {
        self.request = self.request.through(through);
        self
    }

    /// Asks for copies no heavier than `weight` if the lightest are wanted, or no lighter if the
    /// heaviest are.
    pub fn within(mut self, weight: i64) -> Self {
        self.within = Some(weight);
        self
    }

    /// Asks for copies that are [apart](Match::is_apart_from) from each of `copies`, which may be of
    /// any patterns. `share` is at least 0 and below 1. Only exact search can find those.
    pub fn apart_from(mut self, copies: &'a [Match], share: f64) -> Self {
        let share = if share.is_nan() { -1.0 } else { share };
        self.earlier = Earlier { copies, share };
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
        self.request = self.request.threads(threads.max(1));
        self
    }

    /// Chooses the method.
    pub fn method(mut self, method: FindMethod) -> Self {
        self.method = method;
        self
    }

    /// Sets the seed of a universal family, should one be planned.
    pub fn seed(mut self, seed: u64) -> Self {
        self.request = self.request.seed(seed);
        self
    }

    /// Limits the bytes allocated for color coding's tables. The default is 1 GiB.
    pub fn memory_limit(mut self, bytes: usize) -> Self {
        self.request = self.request.memory_limit(bytes);
        self
    }

    pub(super) fn check(&self, graph: &Graph<'_>) -> Result<(), Error> {
        check(graph, self.pattern, self.request.extreme)?;
        self.request.filter.check(graph)?;
        if self.ends != [None; 2] && self.pattern.kind() != PatternKind::Path {
            return Err(Error::Unsupported(
                "only a path has a first and a last vertex; drop the vertex sets or ask for a path",
            ));
        }
        if self.request.filter.induced && !self.may_search() {
            return Err(Error::Unsupported(
                "color coding cannot find induced copies; allow exact search",
            ));
        }
        let refusal = if self.needs_search() && !self.may_search() {
            "color coding takes no absent edges and cannot keep copies apart; allow exact search"
        } else if self.within.is_some() && self.request.extreme.is_none() {
            "a limit on weights needs the lightest or the heaviest copies; ask for either"
        } else if !(0.0..1.0).contains(&self.earlier.share) {
            "the share of vertices that copies may have in common must be at least 0 and below 1"
        } else {
            let earlier = self.earlier.copies.iter().flat_map(Match::vertices);
            let mut named = self.ends.into_iter().flatten().flatten().chain(earlier);
            return named.try_for_each(|&vertex| graph.check_vertex(vertex));
        };
        Err(Error::Unsupported(refusal))
    }

    /// Whether the pattern is a path or a cycle.
    pub(super) fn is_chain(&self) -> bool {
        matches!(self.pattern.kind(), PatternKind::Path | PatternKind::Cycle)
    }

    /// Color coding knows the colors of a copy's earlier vertices, and not the vertices.
    fn needs_search(&self) -> bool {
        self.request.filter.induced
            || self.pattern.has_absent_edges()
            || !self.earlier.copies.is_empty()
    }

    pub(super) fn may_color(&self) -> bool {
        self.method != FindMethod::Exact && !self.needs_search()
    }

    pub(super) fn may_search(&self) -> bool {
        matches!(self.method, FindMethod::Auto | FindMethod::Exact)
    }
}
