//! Copies that were found, and the lists that keep the best of them.
//!
//! A full list takes only a copy that is strictly lighter than its worst. So among equal weights
//! the first found stay, and a search for any copies stops as soon as the list is full.

#[cfg(all(feature = "alloc", feature = "planner"))]
use alloc::{collections::BTreeMap, vec::Vec};

use crate::methods::search::bounds::UNLIMITED;
use crate::prepare::collector::Collector;
use crate::prepare::order::{Image, MAX};
use crate::{Graph, Match, Pattern, Query};

/// What all embeddings of one copy share, in the order that copies are listed by.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Identity {
    rank: i64,
    /// Ascending.
    vertices: Image,
    /// Between places in `vertices`.
    arcs: [u16; MAX],
    /// Conditions can fit one subgraph in several ways.
    embedding: u64,
}

impl Identity {
    /// Until a search ends, a match holds its weight as the search sees it.
    fn of(found: &Match, pattern: &Pattern) -> Self {
        let vertices = found.vertices();
        let place = |p: u32| {
            vertices
                .iter()
                .filter(|&&v| v < vertices[p as usize])
                .count()
        };
        let mut identity = Self {
            rank: found.weight().unwrap_or(0),
            vertices: [0; MAX],
            arcs: [0; MAX],
            embedding: 0,
        };
        let mut places = [0; MAX];
        for (p, &v) in (0..).zip(vertices) {
            identity.vertices[place(p)] = v;
            places[p as usize] = place(p) as u8;
        }
        identity.embedding = pattern.least_embedding(&places);
        for (from, to) in pattern.edges().map(|(p, q)| (place(p), place(q))) {
            identity.arcs[from] |= 1 << to;
            identity.arcs[to] |= u16::from(!pattern.is_directed()) << from;
        }
        identity
    }
}

/// Where the best copies are kept, sorted and distinct.
pub(super) trait Storage {
    fn len(&self) -> usize;
    fn worst_rank(&self) -> Option<i64>;
    /// Adds a copy unless it is there, and drops the worst beyond `capacity`.
    fn insert(&mut self, found: Match, pattern: &Pattern, capacity: usize);
    fn clear(&mut self);
}

/// Collects the best `capacity` copies.
pub(super) struct Best<'a, S> {
    pattern: &'a Pattern,
    storage: S,
    capacity: usize,
    /// No heavier copy is wanted, or there are known to be enough within it.
    bound: i64,
}

impl<'a, S: Storage> Best<'a, S> {
    fn new(query: &Query<'a>, storage: S, capacity: usize) -> Self {
        let signed = query.request.extreme.zip(query.within);
        let signed = signed.map(|(extreme, weight)| weight.saturating_mul(extreme.sign()));
        Self {
            pattern: query.pattern,
            storage,
            capacity,
            bound: signed.map_or(UNLIMITED, |weight| weight.min(UNLIMITED)),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.storage.len() == 0
    }

    /// Forgets the copies, but not what they weighed.
    pub(super) fn keep_only_bound(&mut self) {
        self.bound = self.worst_if_full().unwrap_or(self.bound);
        self.storage.clear();
    }

    fn worst_if_full(&self) -> Option<i64> {
        (self.storage.len() == self.capacity).then(|| self.storage.worst_rank().unwrap_or(i64::MIN))
    }
}

impl<S: Storage> Collector for Best<'_, S> {
    fn limit(&self) -> i64 {
        (self.worst_if_full()).map_or(self.bound, |worst| worst.saturating_sub(1))
    }

    fn accept(&mut self, vertices: &Image, weight: i64) {
        let found = Match::new(self.pattern, vertices, Some(weight));
        self.storage.insert(found, self.pattern, self.capacity);
    }
}

/// The caller's slice, and how much of it is filled.
pub(super) struct Slots<'a>(&'a mut [Match], usize);

impl<'a> Best<'a, Slots<'a>> {
    pub(super) fn in_slots(query: &Query<'a>, slots: &'a mut [Match]) -> Self {
        let capacity = slots.len();
        Self::new(query, Slots(slots, 0), capacity)
    }

    /// Weighs the copies, and returns how many there are.
    pub(super) fn finish(self, graph: &Graph<'_>) -> usize {
        let Slots(slots, len) = self.storage;
        (slots[..len].iter_mut()).for_each(|found| *found = found.weighed(graph, self.pattern));
        len
    }
}

impl Storage for Slots<'_> {
    fn len(&self) -> usize {
        self.1
    }

    fn worst_rank(&self) -> Option<i64> {
        self.0[..self.1].last()?.weight()
    }

    fn insert(&mut self, found: Match, pattern: &Pattern, capacity: usize) {
        let (Self(slots, len), identity) = (self, Identity::of(&found, pattern));
        let search =
            slots[..*len].binary_search_by(|other| Identity::of(other, pattern).cmp(&identity));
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
    pub(super) fn growing(query: &Query<'a>, capacity: usize) -> Self {
        Self::new(query, BTreeMap::new(), capacity)
    }

    pub(super) fn finish(self, graph: &Graph<'_>) -> Vec<Match> {
        let mut copies: Vec<_> = self.storage.into_values().collect();
        (copies.iter_mut()).for_each(|found| *found = found.weighed(graph, self.pattern));
        copies
    }
}

#[cfg(all(feature = "alloc", feature = "planner"))]
impl Storage for BTreeMap<Identity, Match> {
    fn len(&self) -> usize {
        self.len()
    }

    fn worst_rank(&self) -> Option<i64> {
        Some(self.last_key_value()?.0.rank)
    }

    fn insert(&mut self, found: Match, pattern: &Pattern, capacity: usize) {
        self.entry(Identity::of(&found, pattern)).or_insert(found);
        if self.len() > capacity {
            self.pop_last();
        }
    }

    fn clear(&mut self) {
        self.clear();
    }
}
