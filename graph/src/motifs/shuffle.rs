//! A random walk among the graphs that have the same degrees.
//!
//! Edges fall into *groups*, by whether they are mutual and by the kinds of their ends. Every step
//! exchanges ends within groups, and is as likely as the step back. One that would make a loop or a
//! repeat is a step in place. `docs/proofs-census.md` shows that all such graphs become equally likely.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use super::pairs::Pairs;
use crate::math::random::Random;
use crate::model::graph::check_length;
use crate::{Direction, Error, Graph, OwnedGraph};

/// A graph with fewer edges is shuffled as long as one with this many, since that costs nothing.
const LEAST_EDGES: u64 = 256;
/// The steps between two looks at the interrupt.
const STEPS_PER_LOOK: u64 = 1 << 14;

/// What null graphs keep beside the degrees, and how far they are shuffled. They keep the labels at
/// each edge's ends if the graph has labels.
#[derive(Clone, Copy, Debug)]
pub struct NullModel<'a> {
    /// Whether each vertex keeps its number of mutual edges.
    pub keeps_mutual: bool,
    /// The side of each vertex of two-mode data, or nothing.
    pub sides: &'a [bool],
    /// The swaps that are tried for each edge.
    pub swaps: u64,
}

/// How well a walk has shuffled a graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mixing {
    /// The graph's edges.
    pub edges: u64,
    /// The edges at the end of the walk that the graph lacks.
    pub moved: u64,
    /// The swaps that were made, of those that were tried.
    pub swaps: u64,
}

#[derive(Clone)]
struct Group {
    slots: Range<usize>,
    is_mutual: bool,
    /// Whether both ends are of one kind.
    is_inner: bool,
    /// Whether either end of an edge can be taken as its head.
    is_symmetric: bool,
}

/// What no step changes. An edge has a *slot*, and in a group of arcs the tail of a slot stays.
pub(super) struct Shuffler<'a> {
    graph: Graph<'a>,
    groups: Vec<Group>,
    group_of: Vec<u32>,
    /// The slots of the plain arcs from each vertex to others of its kind.
    onward: Vec<Range<u32>>,
    pub(super) steps: u64,
}

/// Where a walk is.
#[derive(Clone)]
pub(super) struct State {
    edges: Vec<[u32; 2]>,
    pairs: Pairs,
    /// The slots that the present step has changed, with what they held.
    changed: Vec<(usize, [u32; 2])>,
}

impl<'a> Shuffler<'a> {
    /// The shuffler, and the graph as a state.
    pub(super) fn new(graph: Graph<'a>, model: &NullModel<'_>) -> Result<(Self, State), Error> {
        if !model.sides.is_empty() {
            check_length("sides", graph.vertex_count(), model.sides.len())?;
        }
        let kind = |v: u32| {
            let label = graph.labels().map_or(0, |labels| labels[v as usize]);
            (model.sides.get(v as usize) == Some(&true), label)
        };
        let is_ordered = graph.is_directed() && !model.keeps_mutual;
        let is_mutual =
            |from, to| !graph.is_directed() || !is_ordered && graph.arc(to, from).is_some();
        let mut keyed = Vec::new();
        for (from, to) in graph.all_arcs() {
            let is_mutual = is_mutual(from, to);
            if !is_mutual || (kind(from), from) < (kind(to), to) {
                keyed.push(((is_mutual, kind(from), kind(to)), [from, to]));
            }
        }
        keyed.sort_unstable();

        let (mut groups, mut group_of) = (Vec::new(), Vec::new());
        let mut onward = vec![0..0; graph.vertex_count()];
        for edges in keyed.chunk_by(|a, b| a.0 == b.0) {
            let ((is_mutual, tails, heads), start) = (edges[0].0, group_of.len());
            let is_inner = tails == heads;
            for (slot, &(_, [from, _])) in (start as u32..)
                .zip(edges)
                .filter(|_| is_inner && !is_mutual)
            {
                let own: &mut Range<u32> = &mut onward[from as usize];
                *own = if own.end == 0 { slot } else { own.start }..slot + 1;
            }
            group_of.resize(start + edges.len(), groups.len() as u32);
            groups.push(Group {
                slots: start..group_of.len(),
                is_mutual,
                is_inner,
                is_symmetric: is_mutual && is_inner,
            });
        }
        let edges = Vec::from_iter(keyed.into_iter().map(|(_, edge)| edge));
        let mut pairs = Pairs::new(graph.vertex_count(), is_ordered);
        edges.iter().for_each(|&edge| pairs.toggle(edge));
        let steps = match edges.len() {
            0 => 0,
            _ => (model.swaps).saturating_mul(LEAST_EDGES.max(graph.edge_count() as u64)),
        };
        let shuffler = Self {
            graph,
            groups,
            group_of,
            onward,
            steps,
        };
        let changed = Vec::new();
        Ok((
            shuffler,
            State {
                edges,
                pairs,
                changed,
            },
        ))
    }

    /// The most bytes that one walk takes, with the graph that it ends at.
    pub(super) fn bytes(graph: &Graph<'_>) -> usize {
        let (vertices, edges) = (graph.vertex_count(), graph.edge_count());
        Pairs::bytes(vertices, edges).saturating_add(edges.saturating_mul(48)) + 20 * vertices
    }

    /// Puts `state` where `start` is, in time that does not grow with the square of the vertices.
    pub(super) fn restart(state: &mut State, start: &State) {
        (state.edges.iter().chain(&start.edges)).for_each(|&edge| state.pairs.toggle(edge));
        state.edges.copy_from_slice(&start.edges);
    }

    /// Takes all steps of one walk, and gives the number of those that changed something.
    pub(super) fn walk(&self, state: &mut State, random: &mut Random) -> Result<u64, Error> {
        let mut swaps = 0;
        for step in 0..self.steps {
            if step % STEPS_PER_LOOK == 0 {
                self.graph.stop.check()?;
            }
            let coins = random.word();
            let (slot, group) = self.pick(random);
            swaps += u64::from(match coins / 2 % 64 {
                0 => self.swap_several(state, random),
                1..8 if group.is_inner && !group.is_mutual => self.turn_arc(state, slot, random),
                _ => state.swap(
                    slot,
                    group.pick(random),
                    group.is_symmetric && coins % 2 == 1,
                ),
            });
        }
        Ok(swaps)
    }

    #[inline]
    fn pick(&self, random: &mut Random) -> (usize, &Group) {
        let slot = random.below(self.group_of.len() as u64) as usize;
        (slot, &self.groups[self.group_of[slot] as usize])
    }

    /// Turns a → b → c → d into a → c → b → d. Where d is a, that reverses a triangle, which no
    /// sequence of single swaps may be able to do.
    fn turn_arc(&self, state: &mut State, first: usize, random: &mut Random) -> bool {
        let mut after = |slot: usize| {
            let slots = &self.onward[state.edges[slot][1] as usize];
            let choices = u64::from(slots.end - slots.start);
            (choices > 0).then(|| slots.start as usize + random.below(choices) as usize)
        };
        let Some((second, third)) = after(first).and_then(|second| Some((second, after(second)?)))
        else {
            return false;
        };
        if third == first {
            return false;
        }
        state.exchange(first, second, false);
        state.exchange(second, third, false);
        state.settle()
    }

    /// Makes two or more swaps, and asks only of their outcome that it is a simple graph. Mutual
    /// edges and plain arcs can block each other's single swaps, but not these.
    fn swap_several(&self, state: &mut State, random: &mut Random) -> bool {
        let mut swaps = 0;
        while swaps < 2 || !random.word().is_multiple_of(3) {
            let (slot, group) = self.pick(random);
            let (other, coin) = (group.pick(random), random.word() % 2 == 1);
            state.exchange(slot, other, group.is_symmetric && coin);
            swaps += 1;
        }
        state.settle()
    }

    pub(super) fn graph_of(&self, state: &State) -> Result<OwnedGraph, Error> {
        let (direction, mut arcs) = (
            self.graph.direction(),
            Vec::with_capacity(self.graph.edge_count()),
        );
        for group in &self.groups {
            let edges = state.edges[group.slots.clone()].iter();
            arcs.extend(edges.clone().map(|&[from, to]| (from, to)));
            if group.is_mutual && direction == Direction::Directed {
                arcs.extend(edges.map(|&[from, to]| (to, from)));
            }
        }
        let null = OwnedGraph::from_edges(self.graph.vertex_count(), &arcs, direction)?;
        match self.graph.labels() {
            Some(labels) => null.with_labels(labels.to_vec()),
            None => Ok(null),
        }
    }

    /// Walks from `state`, and gives the graph that it ends at.
    pub(super) fn shuffle(
        &self,
        state: &mut State,
        random: &mut Random,
    ) -> Result<(OwnedGraph, Mixing), Error> {
        let swaps = self.walk(state, random)?;
        let null = self.graph_of(state)?;
        let is_new = |&(from, to): &(u32, u32)| self.graph.arc(from, to).is_none();
        let mixing = Mixing {
            edges: self.graph.edge_count() as u64,
            moved: crate::census::edges_of(null.graph()).filter(is_new).count() as u64,
            swaps,
        };
        Ok((null, mixing))
    }
}

impl Group {
    #[inline]
    fn pick(&self, random: &mut Random) -> usize {
        self.slots.start + random.below(self.slots.len() as u64) as usize
    }
}

impl State {
    /// Exchanges the heads of two edges, if both new pairs are free.
    #[inline]
    fn swap(&mut self, slot: usize, other: usize, is_turned: bool) -> bool {
        let ([a, b], second) = (self.edges[slot], self.edges[other]);
        let (c, d) = (
            second[usize::from(is_turned)],
            second[usize::from(!is_turned)],
        );
        if !(self.pairs.is_free([a, d]) & self.pairs.is_free([c, b])) {
            return false;
        }
        for edge in [[a, b], [c, d], [a, d], [c, b]] {
            self.pairs.toggle(edge);
        }
        (self.edges[slot], self.edges[other]) = ([a, d], [c, b]);
        true
    }

    /// Exchanges the heads of two edges, whatever comes of it. [`settle`](Self::settle) must follow.
    fn exchange(&mut self, slot: usize, other: usize, is_turned: bool) {
        for slot in [slot, other] {
            if self.changed.iter().all(|&(known, _)| known != slot) {
                self.changed.push((slot, self.edges[slot]));
            }
        }
        if is_turned {
            self.edges[other].reverse();
        }
        (self.edges[slot][1], self.edges[other][1]) = (self.edges[other][1], self.edges[slot][1]);
    }

    /// Keeps the exchanges if the graph is simple, and else undoes them.
    fn settle(&mut self) -> bool {
        let Self {
            edges,
            pairs,
            changed,
        } = self;
        changed.iter().for_each(|&(_, old)| pairs.toggle(old));
        let add = |&&(slot, _): &&(usize, _)| {
            pairs
                .is_free(edges[slot])
                .then(|| pairs.toggle(edges[slot]))
                .is_some()
        };
        let added = changed.iter().take_while(add).count();
        let is_simple = added == changed.len();
        if !is_simple {
            changed[..added]
                .iter()
                .for_each(|&(slot, _)| pairs.toggle(edges[slot]));
            for &(slot, old) in changed.iter() {
                edges[slot] = old;
                pairs.toggle(old);
            }
        }
        let is_new = is_simple && changed.iter().any(|&(slot, old)| edges[slot] != old);
        changed.clear();
        is_new
    }
}
