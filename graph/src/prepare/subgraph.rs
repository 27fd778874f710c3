//! The pruned, renumbered copy of a graph that every search runs on.

use core::ops::Range;

use super::rows::{ABSENT, Rows, RowsBuffer, number_by_degree};
use crate::model::stop::Stop;
use crate::model::workspace::{Workspace, total_words, words};
use crate::{Error, Extreme, Graph, Pattern};

/// Which of a vertex's arcs are meant. In an undirected graph the two are the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Side {
    #[default]
    Out,
    In,
}

impl Side {
    pub(crate) fn opposite(self) -> Self {
        match self {
            Self::Out => Self::In,
            Self::In => Self::Out,
        }
    }
}

/// The part of a graph that may hold a copy, numbered by ascending degree, with arcs listed from
/// both ends and weights signed so that the wanted copies are the lightest.
pub(crate) struct Subgraph<'a> {
    graph: Graph<'a>,
    pattern: Pattern,
    /// The factor on the graph's weights; 0 if they do not matter.
    sign: i64,
    len: usize,
    /// Outward and inward.
    rows: [RowsBuffer<'a>; 2],
    /// The graph's number for each vertex.
    names: &'a mut [u32],
    /// For each vertex, a set that holds every pattern vertex that some wanted copy maps to it.
    pub(crate) roles: &'a mut [u16],
    roles_by_name: &'a mut [u16],
    numbers_by_name: &'a mut [u32],
}

impl<'a> Subgraph<'a> {
    pub(crate) fn words(graph: &Graph<'_>, weighted: bool) -> usize {
        let n = graph.vertex_count();
        let rows = RowsBuffer::words(graph, weighted);
        let (numbers, roles) = (words::<u32>(n), words::<u16>(n));
        total_words([rows, numbers, numbers, roles, roles])
    }

    /// Copies the vertices to which `roles` gives any.
    pub(crate) fn new(
        graph: Graph<'a>,
        pattern: &Pattern,
        extreme: Option<Extreme>,
        roles: impl FnOnce(&mut [u16]),
        space: &mut Workspace<'a>,
    ) -> Result<Self, Error> {
        check(&graph, pattern, extreme)?;
        graph.stop.check()?;
        let (n, weighted) = (graph.vertex_count(), extreme.is_some());
        let mut subgraph = Self {
            graph,
            pattern: *pattern,
            sign: extreme.map_or(0, Extreme::sign),
            len: 0,
            rows: RowsBuffer::pair(&graph, weighted, space)?,
            names: space.take(n)?,
            roles: space.take(n)?,
            roles_by_name: space.take(n)?,
            numbers_by_name: space.take(n)?,
        };
        roles(subgraph.roles_by_name);
        subgraph.load();
        Ok(subgraph)
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(crate) fn vertices(&self) -> Range<u32> {
        0..self.len as u32
    }

    pub(crate) fn arc_count(&self) -> usize {
        self.rows(Side::Out).offsets[self.len] as usize
    }

    #[inline]
    pub(crate) fn is_directed(&self) -> bool {
        self.graph.is_directed()
    }

    #[inline]
    pub(crate) fn stop(&self) -> Stop<'a> {
        self.graph.stop
    }

    /// The sides that differ: one if undirected, else both.
    #[inline]
    pub(crate) fn sides(&self) -> &'static [Side] {
        &[Side::Out, Side::In][..=usize::from(self.is_directed())]
    }

    #[inline]
    pub(crate) fn rows(&self, side: Side) -> Rows<'_> {
        self.rows[usize::from(side == Side::In && self.is_directed())].rows()
    }

    #[inline]
    pub(crate) fn degree(&self, v: u32) -> usize {
        let row_length = |&side| self.rows(side).row(v).len();
        self.sides().iter().map(row_length).sum()
    }

    /// Whether `v` has one of `roles`.
    #[inline]
    pub(crate) fn plays(&self, v: u32, roles: u16) -> bool {
        self.roles[v as usize] & roles != 0
    }

    /// Whether two pattern vertices, each with its image, pass their
    /// [test](crate::model::pattern::PairTest).
    #[inline]
    pub(crate) fn passes(&self, (p, u): (usize, u32), (q, v): (usize, u32)) -> bool {
        let test = self.pattern.pair_test(p, q);
        test.is_empty() || test.passes(&self.graph, self.names[u as usize], self.names[v as usize])
    }

    /// The graph's number for each vertex.
    pub(crate) fn names(&self) -> &[u32] {
        &self.names[..self.len]
    }

    /// The number here of one of the graph's vertices, if it was kept.
    pub(crate) fn number(&self, name: u32) -> Option<u32> {
        Some(self.numbers_by_name[name as usize]).filter(|&number| number != ABSENT)
    }

    /// The outward arcs, with their signed weights and no labels or masks.
    #[cfg(any(feature = "alloc", test))]
    pub(crate) fn as_graph(&self) -> Graph<'_> {
        let (rows, arcs) = (self.rows(Side::Out), ..self.arc_count());
        Graph {
            offsets: &rows.offsets[..=self.len],
            targets: &rows.targets[arcs],
            direction: self.graph.direction,
            weights: rows.weights.get(arcs).filter(|_| self.sign != 0),
            labels: None,
            has_vertex_masks: false,
            arc_masks: None,
            stop: self.stop(),
        }
    }

    /// Drops the vertices that have lost all roles, and renumbers the others.
    pub(crate) fn compact(&mut self) {
        if self.roles[..self.len].contains(&0) && !self.stop().is_raised() {
            for (&name, &roles) in self.names[..self.len].iter().zip(&*self.roles) {
                self.roles_by_name[name as usize] = roles;
            }
            self.load();
        }
    }

    fn load(&mut self) {
        let (graph, sign, roles_by_name) = (self.graph, self.sign, &*self.roles_by_name);
        let is_kept = |name: u32| roles_by_name[name as usize] != 0;
        let degrees = &mut *self.numbers_by_name;
        for (degree, &roles) in degrees.iter_mut().zip(roles_by_name) {
            *degree = if roles == 0 { ABSENT } else { 0 };
        }
        self.len = 0;
        for name in graph.vertices().filter(|&name| is_kept(name)) {
            self.names[self.len] = name;
            self.len += 1;
            for &head in graph.neighbors(name).iter().filter(|&&head| is_kept(head)) {
                degrees[name as usize] += 1;
                degrees[head as usize] += u32::from(graph.is_directed());
            }
        }
        let names = &mut self.names[..self.len];
        number_by_degree(names, degrees);
        for (roles, &name) in self.roles.iter_mut().zip(&*names) {
            *roles = roles_by_name[name as usize];
        }
        RowsBuffer::load(&mut self.rows, graph, sign, names, self.numbers_by_name);
    }
}

/// The pattern vertices that the labels let `vertex` stand for.
pub(crate) fn roles_by_label(graph: &Graph<'_>, pattern: &Pattern, vertex: u32) -> u16 {
    let fitting = (0..pattern.vertex_count()).filter(|&p| pattern.admits(p, graph, vertex));
    fitting.fold(0, |set, p| set | 1 << p)
}

/// Gives each vertex all the roles that its label allows.
pub(crate) fn all_roles(graph: Graph<'_>, pattern: &Pattern) -> impl FnOnce(&mut [u16]) {
    move |roles| {
        (0..)
            .zip(roles)
            .for_each(|(v, roles)| *roles = roles_by_label(&graph, pattern, v))
    }
}

/// Checks that the pattern and the extreme suit the graph.
pub(crate) fn check(
    graph: &Graph<'_>,
    pattern: &Pattern,
    extreme: Option<Extreme>,
) -> Result<(), Error> {
    pattern.check_against(graph)?;
    if extreme.is_some() && graph.weights.is_none() {
        return Err(Error::MissingWeights);
    }
    Ok(())
}
