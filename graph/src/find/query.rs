//! What to look for, and how.

use crate::model::filter::Filter;
use crate::prepare::host::{check, roles_by_label};
use crate::prepare::order::Order;
use crate::{Error, Extreme, Graph, Pattern, PatternKind};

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
    ends: [Option<&'a [u32]>; 2],
    pub(super) filter: Filter,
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
        let mut named = self.ends.into_iter().flatten().flatten();
        named.try_for_each(|&vertex| graph.check_vertex(vertex))
    }

    /// Whether the pattern is a path or a cycle.
    pub(super) fn is_chain(&self) -> bool {
        matches!(self.pattern.kind(), PatternKind::Path | PatternKind::Cycle)
    }

    pub(super) fn order(&self) -> Order {
        let order = Order::of(self.pattern);
        // A path with given ends may not be reversible.
        match self.ends {
            [None, None] => order.without_symmetry(self.pattern),
            _ => order,
        }
    }

    /// Writes the pattern vertices that each of the graph's may stand for, by labels and ends.
    pub(super) fn assign_roles(&self, graph: &Graph<'_>, roles: &mut [u16]) {
        const GIVEN: u16 = 1;
        let k = self.pattern.vertex_count();
        let walk = self.pattern.walk_order();
        roles.fill(0);
        for (end, vertices) in self.ends.into_iter().enumerate() {
            for &v in vertices.unwrap_or_default() {
                roles[v as usize] |= GIVEN << end;
            }
        }
        for (v, roles) in (0..).zip(roles) {
            let mut allowed = roles_by_label(graph, self.pattern, v);
            for (end, p) in [walk[0], walk[k - 1]].into_iter().enumerate() {
                if self.ends[end].is_some() && *roles & GIVEN << end == 0 {
                    allowed &= !(1 << p);
                }
            }
            *roles = allowed;
        }
    }
}
