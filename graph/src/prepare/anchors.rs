//! The ways in which a copy can contain a given vertex or edge.
//!
//! The given vertex is the image of some pattern vertex, the *anchor*. All embeddings of one copy
//! take their anchor from the same orbit, so one anchor from each orbit splits the copies into
//! disjoint classes. The same holds for an edge and its two anchors.

use super::subgraph::{all_roles, roles_by_label};
use crate::model::pattern::bits;
use crate::{Graph, Pattern, Through};

/// Up to two pattern vertices whose images are given.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Anchors {
    /// The pattern with a label of its own on each anchor, so that its automorphisms fix them.
    /// These labels say nothing about the graph's.
    pub(crate) symmetry: Pattern,
    vertices: [usize; 2],
    len: usize,
}

impl Anchors {
    pub(crate) fn none(pattern: &Pattern) -> Self {
        Self {
            symmetry: *pattern,
            vertices: [0; 2],
            len: 0,
        }
    }

    /// One choice of `len` anchors from each orbit. Of two, the first has an arc to the second.
    pub(crate) fn each(pattern: &Pattern, len: usize) -> impl Iterator<Item = Self> + use<> {
        // Nested iterators would hold kilobytes of patterns, more than a microcontroller's stack.
        let none = Self::none(pattern);
        let (mut firsts, mut seconds, mut first) =
            (if len == 0 { 1 } else { none.choices() }, 0, 0);
        let take = |set: &mut u16| bits(*set).next().inspect(|&p| *set ^= 1 << p);
        core::iter::from_fn(move || {
            while seconds == 0 {
                first = take(&mut firsts)?;
                match len {
                    0 => return Some(none),
                    1 => return Some(none.with(first)),
                    _ => seconds = none.with(first).choices(),
                }
            }
            Some(none.with(first).with(take(&mut seconds)?))
        })
    }

    pub(crate) fn vertices(&self) -> &[usize] {
        &self.vertices[..self.len]
    }

    /// The set of vertices that may be the next anchor.
    #[inline(never)]
    fn choices(&self) -> u16 {
        let orbits = self.symmetry.orbits().map(|(first, _)| first);
        let is_next = |&p: &usize| self.len == 0 || self.symmetry.has_arc(self.vertices[0], p);
        orbits.filter(is_next).fold(0, |set, p| set | 1 << p)
    }

    #[inline(never)]
    fn with(&self, p: usize) -> Self {
        let mut longer = *self;
        longer.symmetry = self.symmetry.distinguishing(p);
        longer.vertices[self.len] = p;
        longer.len += 1;
        longer
    }

    /// Gives each vertex the roles that it can have when the anchors are at `images`.
    ///
    /// Roles spread from the anchors along a breadth-first tree of the pattern, so only vertices
    /// near the images get any, and nothing else is copied or searched.
    pub(crate) fn assign_roles(
        &self,
        graph: Graph<'_>,
        pattern: &Pattern,
        images: &[u32],
        roles: &mut [u16],
    ) {
        all_roles(graph, pattern)(roles);
        let Some(&first) = self.vertices().first() else {
            return;
        };
        let elsewhere = !pattern.component(first);
        roles.iter_mut().for_each(|roles| *roles &= elsewhere);
        let mut frontier = 0u16;
        for (&p, &v) in self.vertices().iter().zip(images) {
            roles[v as usize] |= roles_by_label(&graph, pattern, v) & 1 << p;
            frontier |= 1 << p;
        }
        let mut reached = frontier;
        while frontier != 0 {
            for p in bits(core::mem::take(&mut frontier)) {
                let children = pattern.neighbors(p) & !reached;
                let heads = children & pattern.successors(p);
                spread_to_heads(graph, pattern, 1 << p, heads, roles);
                spread_to_tails(graph, pattern, 1 << p, children ^ heads, roles);
                (frontier, reached) = (frontier | children, reached | children);
            }
        }
    }
}

/// The graph's vertices that the anchors map to.
pub(crate) fn images(through: Option<Through>) -> heapless::Vec<u32, 2> {
    match through {
        None => heapless::Vec::new(),
        Some(Through::Vertex(vertex)) => heapless::Vec::from_array([vertex]),
        Some(Through::Edge(from, to)) => heapless::Vec::from_array([from, to]),
    }
}

/// Offers the `new` roles to each vertex that has an arc from one with the `known` role.
fn spread_to_heads(graph: Graph<'_>, pattern: &Pattern, known: u16, new: u16, roles: &mut [u16]) {
    for tail in graph.vertices().take_while(|_| new != 0) {
        if roles[tail as usize] & known != 0 {
            for &head in graph.neighbors(tail) {
                roles[head as usize] |= admitted(graph, pattern, new, head);
            }
        }
    }
}

/// The same against the arcs. The graph lists arcs by their tails, so this reads them all.
fn spread_to_tails(graph: Graph<'_>, pattern: &Pattern, known: u16, new: u16, roles: &mut [u16]) {
    for tail in graph.vertices().take_while(|_| new != 0) {
        let mut heads = graph.neighbors(tail).iter();
        if heads.any(|&head| roles[head as usize] & known != 0) {
            roles[tail as usize] |= admitted(graph, pattern, new, tail);
        }
    }
}

fn admitted(graph: Graph<'_>, pattern: &Pattern, roles: u16, vertex: u32) -> u16 {
    match pattern.labels() {
        Some(_) => roles & roles_by_label(&graph, pattern, vertex),
        None => roles,
    }
}
