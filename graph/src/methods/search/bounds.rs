//! Lower bounds on the weight of a copy, from the spanning forest that an [`Order`]'s parents make.
//!
//! The forest is embedded as lightly as it can be if images may repeat, and each other edge is
//! charged the lightest arc at its later end. No copy weighs less.

use crate::Error;
use crate::model::pattern::bits;
use crate::model::workspace::{Workspace, total_words, words};
use crate::prepare::order::{Level, MAX, Order};
use crate::prepare::subgraph::Subgraph;

/// The weight of what cannot be done.
pub(crate) const NEVER: i64 = i64::MAX;

/// A limit that every copy is within.
pub(crate) const UNLIMITED: i64 = NEVER - 1;

#[inline]
pub(crate) fn plus(a: i64, b: i64) -> i64 {
    if a == NEVER || b == NEVER {
        NEVER
    } else {
        a + b
    }
}

pub(crate) struct Bounds<'a> {
    vertices: usize,
    /// By level and vertex: the least weight of what hangs from the level, and of its closers.
    rests: &'a mut [i64],
    /// By level and the parent's image: the least sum of the arc to the level and its rest.
    branches: &'a mut [i64],
    /// The same for levels without a parent.
    loose: [i64; MAX],
    /// The bound with nothing placed.
    pub(crate) floor: i64,
}

impl<'a> Bounds<'a> {
    pub(crate) fn words(vertices: usize, k: usize) -> usize {
        total_words([words::<i64>(vertices.saturating_mul(k)); 2])
    }

    pub(crate) fn new(
        subgraph: &Subgraph<'_>,
        order: &Order,
        space: &mut Workspace<'a>,
    ) -> Result<Self, Error> {
        let entries = subgraph.len().saturating_mul(order.levels().len());
        let mut bounds = Self {
            vertices: 0,
            rests: space.take(entries)?,
            branches: space.take(entries)?,
            loose: [0; MAX],
            floor: 0,
        };
        bounds.compute(subgraph, order);
        Ok(bounds)
    }

    pub(crate) fn compute(&mut self, subgraph: &Subgraph<'_>, order: &Order) {
        (self.vertices, self.floor) = (subgraph.len(), 0);
        let levels = order.levels();
        for (at, level) in levels.iter().enumerate().rev() {
            if subgraph.stop().is_raised() {
                // No search starts under this floor, so none reads the unfinished tables.
                self.floor = NEVER;
                return;
            }
            for v in subgraph.vertices() {
                let mut rest = NEVER;
                if subgraph.plays(v, level.role) {
                    rest = level.closers().fold(self.hanging(level, v), |rest, link| {
                        let arcs = subgraph.rows(link.side.opposite()).arcs(v);
                        let usable =
                            arcs.filter(|&(u, _)| subgraph.plays(u, levels[link.level].role));
                        plus(rest, usable.map(|arc| arc.1).min().unwrap_or(NEVER))
                    });
                }
                self.rests[self.index(at, v)] = rest;
            }
            let Some(parent) = level.parent() else {
                let rests = subgraph.vertices().map(|v| self.rest(at, v));
                self.loose[at] = rests.min().unwrap_or(NEVER);
                self.floor = plus(self.floor, self.loose[at]);
                continue;
            };
            let (p, q) = (levels[parent.level].vertex(), level.vertex());
            let is_tested = level.tested >> parent.level & 1 == 1;
            for u in subgraph.vertices() {
                let arcs = (subgraph.rows(parent.side).arcs(u))
                    .filter(|&(v, _)| !is_tested || subgraph.passes((p, u), (q, v)));
                let least = arcs.map(|(v, weight)| plus(weight, self.rest(at, v))).min();
                self.branches[self.index(at, u)] = least.unwrap_or(NEVER);
            }
        }
    }

    /// Takes away each role that no copy within `limit` gives. The bounds are then spent, and
    /// must be computed again.
    pub(crate) fn strip_roles(&mut self, subgraph: &mut Subgraph<'_>, order: &Order, limit: i64) {
        // Level by level, a rest turns into the bound on a whole copy with the vertex there.
        for (at, level) in subgraph.stop().cut(order.levels().iter().enumerate()) {
            for v in subgraph.vertices() {
                let outside = match level.parent() {
                    None => without(self.floor, self.loose[at]),
                    Some(parent) => (subgraph.rows(parent.side.opposite()).arcs(v))
                        .map(|(u, weight)| {
                            let whole = self.rest(parent.level, u);
                            plus(without(whole, self.branch(at, u)), weight)
                        })
                        .fold(NEVER, i64::min),
                };
                let whole = plus(outside, self.rest(at, v));
                self.rests[self.index(at, v)] = whole;
                if whole > limit {
                    subgraph.roles[v as usize] &= !level.role;
                }
            }
        }
    }

    #[inline]
    pub(crate) fn rest(&self, at: usize, v: u32) -> i64 {
        self.rests[self.index(at, v)]
    }

    #[inline]
    pub(crate) fn branch(&self, at: usize, parent: u32) -> i64 {
        self.branches[self.index(at, parent)]
    }

    #[inline]
    pub(crate) fn loose(&self, at: usize) -> i64 {
        self.loose[at]
    }

    /// The least weight of the branches that hang from `level` if `v` is there.
    #[inline]
    pub(crate) fn hanging(&self, level: &Level, v: u32) -> i64 {
        bits(level.children).fold(0, |sum, child| plus(sum, self.branch(child, v)))
    }

    #[inline]
    fn index(&self, at: usize, v: u32) -> usize {
        at * self.vertices + v as usize
    }
}

/// A sum less one of its terms.
#[inline]
pub(crate) fn without(sum: i64, term: i64) -> i64 {
    if sum == NEVER { NEVER } else { sum - term }
}
