//! Copies that were found, and the lists that keep the best of them.
//!
//! A full list takes only a copy that is strictly lighter than its worst. So among equal weights
//! the first found stay, and a search for any copies stops as soon as the list is full.

#[cfg(all(feature = "alloc", feature = "planner"))]
use alloc::{collections::BTreeMap, vec::Vec};

use crate::methods::search::bounds::UNLIMITED;
use crate::methods::search::lister::Collector;
use crate::prepare::order::{Image, MAX};
use crate::{Graph, Pattern};

/// One copy of a pattern.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Match {
    vertices: Image,
    len: u8,
    weight: Option<i64>,
}

impl Match {
    /// The graph's vertex for each of the pattern's. For [`Pattern::path`] and [`Pattern::cycle`],
    /// that is the order in which they are visited.
    pub fn vertices(&self) -> &[u32] {
        &self.vertices[..usize::from(self.len)]
    }

    /// The sum of the weights of the edges, if the graph has weights.
    pub fn weight(&self) -> Option<i64> {
        self.weight
    }

    /// `rank` is the weight as the search sees it, which stands in until `weigh` is called.
    fn new(pattern: &Pattern, vertices: &Image, rank: i64) -> Self {
        Self {
            vertices: *vertices,
            len: pattern.vertex_count() as u8,
            weight: Some(rank),
        }
    }

    fn weigh(&mut self, graph: &Graph<'_>, pattern: &Pattern) {
        let image = |p: u32| self.vertices[p as usize];
        self.weight = graph.weights.and_then(|weights| {
            let arcs = pattern.edges().map(|(p, q)| graph.arc(image(p), image(q)));
            arcs.map(|arc| weights.get(arc?)).sum()
        });
    }

    fn identity(&self, pattern: &Pattern) -> Identity {
        let place = |p: u32| {
            let lesser = self
                .vertices()
                .iter()
                .filter(|&&v| v < self.vertices[p as usize]);
            lesser.count()
        };
        let mut identity = Identity {
            rank: self.weight.unwrap_or(0),
            vertices: [0; MAX],
            arcs: [0; MAX],
        };
        for (p, &v) in (0..).zip(self.vertices()) {
            identity.vertices[place(p)] = v;
        }
        for (from, to) in pattern.edges().map(|(p, q)| (place(p), place(q))) {
            identity.arcs[from] |= 1 << to;
            identity.arcs[to] |= u16::from(!pattern.is_directed()) << from;
        }
        identity
    }
}

/// What all embeddings of one copy share, in the order that copies are listed by.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Identity {
    rank: i64,
    /// Ascending.
    vertices: Image,
    /// Between places in `vertices`.
    arcs: [u16; MAX],
}

/// Where the best copies are kept, sorted and distinct.
pub(super) trait Shelf {
    fn len(&self) -> usize;
    fn worst_rank(&self) -> Option<i64>;
    /// Adds a copy unless it is there, and drops the worst beyond `capacity`.
    fn insert(&mut self, found: Match, pattern: &Pattern, capacity: usize);
    fn clear(&mut self);
}

/// Collects the best `capacity` copies.
pub(super) struct Best<'a, S> {
    pattern: &'a Pattern,
    shelf: S,
    capacity: usize,
    /// A weight within which there are known to be enough copies.
    bound: i64,
}

impl<'a, S: Shelf> Best<'a, S> {
    fn new(pattern: &'a Pattern, shelf: S, capacity: usize) -> Self {
        Self {
            pattern,
            shelf,
            capacity,
            bound: UNLIMITED,
        }
    }

    /// Forgets the copies, but not what they weighed.
    pub(super) fn keep_only_bound(&mut self) {
        self.bound = self.worst_if_full().unwrap_or(self.bound);
        self.shelf.clear();
    }

    fn worst_if_full(&self) -> Option<i64> {
        (self.shelf.len() == self.capacity).then(|| self.shelf.worst_rank().unwrap_or(i64::MIN))
    }
}

impl<S: Shelf> Collector for Best<'_, S> {
    fn limit(&self) -> i64 {
        (self.worst_if_full()).map_or(self.bound, |worst| worst.saturating_sub(1))
    }

    fn accept(&mut self, vertices: &Image, weight: i64) {
        let found = Match::new(self.pattern, vertices, weight);
        self.shelf.insert(found, self.pattern, self.capacity);
    }
}

/// The caller's slice, and how much of it is filled.
pub(super) struct Slots<'a>(&'a mut [Match], usize);

impl<'a> Best<'a, Slots<'a>> {
    pub(super) fn in_slots(pattern: &'a Pattern, slots: &'a mut [Match]) -> Self {
        let capacity = slots.len();
        Self::new(pattern, Slots(slots, 0), capacity)
    }

    /// Weighs the copies, and returns how many there are.
    pub(super) fn finish(self, graph: &Graph<'_>) -> usize {
        let Slots(slots, len) = self.shelf;
        (slots[..len].iter_mut()).for_each(|found| found.weigh(graph, self.pattern));
        len
    }
}

impl Shelf for Slots<'_> {
    fn len(&self) -> usize {
        self.1
    }

    fn worst_rank(&self) -> Option<i64> {
        self.0[..self.1].last()?.weight
    }

    fn insert(&mut self, found: Match, pattern: &Pattern, capacity: usize) {
        let (Self(slots, len), identity) = (self, found.identity(pattern));
        let search = slots[..*len].binary_search_by(|other| other.identity(pattern).cmp(&identity));
        if let Err(place) = search
            && place < capacity
        {
            *len = capacity.min(*len + 1);
            slots.copy_within(place..*len - 1, place + 1);
            slots[place] = found;
        }
    }

    fn clear(&mut self) {
        self.1 = 0;
    }
}

#[cfg(all(feature = "alloc", feature = "planner"))]
impl<'a> Best<'a, BTreeMap<Identity, Match>> {
    /// Allocates only as copies are found, so the capacity may be any.
    pub(super) fn growing(pattern: &'a Pattern, capacity: usize) -> Self {
        Self::new(pattern, BTreeMap::new(), capacity)
    }

    pub(super) fn finish(self, graph: &Graph<'_>) -> Vec<Match> {
        let mut copies: Vec<_> = self.shelf.into_values().collect();
        (copies.iter_mut()).for_each(|found| found.weigh(graph, self.pattern));
        copies
    }
}

#[cfg(all(feature = "alloc", feature = "planner"))]
impl Shelf for BTreeMap<Identity, Match> {
    fn len(&self) -> usize {
        self.len()
    }

    fn worst_rank(&self) -> Option<i64> {
        Some(self.last_key_value()?.0.rank)
    }

    fn insert(&mut self, found: Match, pattern: &Pattern, capacity: usize) {
        self.entry(found.identity(pattern)).or_insert(found);
        if self.len() > capacity {
            self.pop_last();
        }
    }

    fn clear(&mut self) {
        self.clear();
    }
}
