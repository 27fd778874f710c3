//! The working copy of a graph that every search runs on.

use core::ops::Range;

use crate::math::counting_sort::counting_sort;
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
pub(crate) struct Host<'a> {
    graph: Graph<'a>,
    /// The factor on the graph's weights; 0 if they do not matter.
    sign: i64,
    len: usize,
    outward: Rows<'a>,
    inward: Rows<'a>,
    /// The graph's number for each vertex.
    names: &'a mut [u32],
    /// For each vertex, a set that holds every pattern vertex that some wanted copy maps to it.
    pub(crate) roles: &'a mut [u16],
    roles_by_name: &'a mut [u16],
    numbers_by_name: &'a mut [u32],
}

/// Compressed sparse rows, each ascending. Without weights, every arc weighs 0.
#[derive(Default)]
pub(crate) struct Rows<'a> {
    offsets: &'a mut [u32],
    targets: &'a mut [u32],
    weights: &'a mut [i64],
}

impl<'a> Rows<'a> {
    fn words(graph: &Graph<'_>, weighted: bool) -> usize {
        let arcs = graph.targets.len();
        total_words([
            words::<u32>(graph.vertex_count() + 1),
            words::<u32>(arcs),
            words::<i64>(if weighted { arcs } else { 0 }),
        ])
    }

    fn new(graph: &Graph<'_>, weighted: bool, space: &mut Workspace<'a>) -> Result<Self, Error> {
        let arcs = graph.targets.len();
        Ok(Self {
            offsets: space.take(graph.vertex_count() + 1)?,
            targets: space.take(arcs)?,
            weights: space.take(if weighted { arcs } else { 0 })?,
        })
    }

    #[inline]
    fn span(&self, v: u32) -> Range<usize> {
        self.offsets[v as usize] as usize..self.offsets[v as usize + 1] as usize
    }

    #[inline]
    pub(crate) fn row(&self, v: u32) -> &[u32] {
        &self.targets[self.span(v)]
    }

    /// The other end and the weight of each arc of `v`.
    #[inline]
    pub(crate) fn arcs(&self, v: u32) -> impl DoubleEndedIterator<Item = (u32, i64)> + Clone {
        self.span(v).map(|arc| (self.targets[arc], self.at(arc)))
    }

    /// The weight of the arc that `v` lists for `other`, if there is one.
    #[inline]
    pub(crate) fn weight(&self, v: u32, other: u32) -> Option<i64> {
        let rank = self.row(v).binary_search(&other).ok()?;
        Some(self.at(self.span(v).start + rank))
    }

    #[inline]
    fn at(&self, arc: usize) -> i64 {
        self.weights.get(arc).copied().unwrap_or(0)
    }

    /// Becomes the transpose of the graph whose rows `arcs` gives. That sorts the rows as well.
    fn transpose<I: Iterator<Item = (u32, i64)>>(&mut self, len: usize, arcs: impl Fn(u32) -> I) {
        let reversed = |tail| arcs(tail).map(move |(head, weight)| (head as usize, (tail, weight)));
        let all = || (0..len as u32).flat_map(reversed);
        counting_sort(&mut self.offsets[..=len], all, |arc, (tail, weight)| {
            self.targets[arc] = tail;
            if let Some(slot) = self.weights.get_mut(arc) {
                *slot = weight;
            }
        });
    }
}

impl<'a> Host<'a> {
    pub(crate) fn words(graph: &Graph<'_>, weighted: bool) -> usize {
        let n = graph.vertex_count();
        let rows = Rows::words(graph, weighted);
        let inward = if graph.is_directed() { rows } else { 0 };
        let (numbers, roles) = (words::<u32>(n), words::<u16>(n));
        total_words([rows, inward, numbers, numbers, roles, roles])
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
        let (n, weighted) = (graph.vertex_count(), extreme.is_some());
        let mut host = Self {
            graph,
            sign: extreme.map_or(0, Extreme::sign),
            len: 0,
            outward: Rows::new(&graph, weighted, space)?,
            inward: match graph.is_directed() {
                true => Rows::new(&graph, weighted, space)?,
                false => Rows::default(),
            },
            names: space.take(n)?,
            roles: space.take(n)?,
            roles_by_name: space.take(n)?,
            numbers_by_name: space.take(n)?,
        };
        roles(host.roles_by_name);
        host.load();
        Ok(host)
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
        self.outward.offsets[self.len] as usize
    }

    #[inline]
    pub(crate) fn is_directed(&self) -> bool {
        self.graph.is_directed()
    }

    /// The sides that differ: one if undirected, else both.
    #[inline]
    pub(crate) fn sides(&self) -> &'static [Side] {
        &[Side::Out, Side::In][..=usize::from(self.is_directed())]
    }

    #[inline]
    pub(crate) fn rows(&self, side: Side) -> &Rows<'a> {
        match side {
            Side::In if self.is_directed() => &self.inward,
            _ => &self.outward,
        }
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

    /// The graph's number for each vertex.
    pub(crate) fn names(&self) -> &[u32] {
        &self.names[..self.len]
    }

    /// The number here of one of the graph's vertices, if it was kept.
    pub(crate) fn number(&self, name: u32) -> Option<u32> {
        (self.roles_by_name[name as usize] != 0).then(|| self.numbers_by_name[name as usize])
    }

    /// The outward arcs, with their signed weights and no labels.
    #[cfg(any(feature = "alloc", test))]
    pub(crate) fn as_graph(&self) -> Graph<'_> {
        let arcs = ..self.arc_count();
        Graph {
            offsets: &self.outward.offsets[..=self.len],
            targets: &self.outward.targets[arcs],
            direction: self.graph.direction,
            weights: self.outward.weights.get(arcs).filter(|_| self.sign != 0),
            labels: None,
        }
    }

    /// Drops the vertices that have lost all roles, and renumbers the others.
    pub(crate) fn compact(&mut self) {
        if self.roles[..self.len].contains(&0) {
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
        degrees.fill(0);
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
        names.sort_unstable_by_key(|&name| (degrees[name as usize], name));
        for (v, &name) in names.iter().enumerate() {
            self.numbers_by_name[name as usize] = v as u32;
            self.roles[v] = roles_by_name[name as usize];
        }

        let numbers = &*self.numbers_by_name;
        let weights = graph.weights.filter(|_| sign != 0);
        let kept_arcs = |v: u32| {
            let arcs = graph.arcs(names[v as usize]);
            arcs.filter(|&arc| is_kept(graph.targets[arc])).map(|arc| {
                let weight = weights.map_or(0, |weights| sign * weights[arc]);
                (numbers[graph.targets[arc] as usize], weight)
            })
        };
        if graph.is_directed() {
            self.inward.transpose(self.len, kept_arcs);
            self.outward.transpose(self.len, |v| self.inward.arcs(v));
        } else {
            self.outward.transpose(self.len, kept_arcs);
        }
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
