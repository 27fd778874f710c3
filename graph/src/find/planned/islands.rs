//! Lets vertices that no wanted copy holds together share one element of the family.
//!
//! The bounds of the search are worked out again for each arc, now for maps that never step
//! straight back. The arcs that a copy within the limit can use split the graph into *islands*.
//! A connected pattern's copy lies on one, so the family need only be as wide as the largest.

use alloc::{vec, vec::Vec};

use crate::methods::search::bounds::{NEVER, plus, without};
use crate::methods::search::instance::Instance;
use crate::model::pattern::bits;

const NOWHERE: u32 = u32::MAX;

/// The least weight over a vertex's neighbors, with any one of them barred.
#[derive(Clone, Copy)]
struct Least {
    first: i64,
    second: i64,
    through: u32,
}

impl Least {
    const fn of(weight: i64) -> Self {
        Self {
            first: weight,
            second: weight,
            through: NOWHERE,
        }
    }

    fn offer(&mut self, through: u32, weight: i64) {
        self.second = self.second.min(weight.max(self.first));
        if weight < self.first {
            (self.first, self.through) = (weight, through);
        }
    }

    fn barring(self, neighbor: u32) -> i64 {
        if self.through == neighbor {
            self.second
        } else {
            self.first
        }
    }
}

/// The memory that `survey` takes.
pub(super) fn bytes(instance: &Instance<'_>) -> usize {
    (instance.subgraph.len())
        .saturating_mul(2 * size_of::<Least>() * instance.pattern.vertex_count())
}

/// Takes away each role that no copy within `limit` gives. Returns each vertex's element, which
/// differs from those of all vertices that it can share such a copy with.
pub(super) fn survey(instance: &mut Instance<'_>, limit: i64) -> Vec<u32> {
    let Instance {
        subgraph,
        order,
        bounds,
        ..
    } = instance;
    let (n, levels) = (subgraph.len(), order.levels());
    // By level: the branch that hangs from the parent's image, and all but the level's own branch.
    let mut below = vec![vec![Least::of(NEVER); n]; levels.len()];
    let mut above = below.clone();
    let rest = |below: &[Vec<Least>], at: usize, children: u16, v: u32, barred: u32| {
        let closers = without(bounds.rest(at, v), bounds.hanging(&levels[at], v));
        bits(children).fold(closers, |sum, child| {
            plus(sum, below[child][v as usize].barring(barred))
        })
    };
    for (at, level) in levels.iter().enumerate().rev() {
        let Some(parent) = level.parent() else {
            continue;
        };
        for u in subgraph.stop().cut(subgraph.vertices()) {
            for (v, weight) in subgraph.rows(parent.side).arcs(u) {
                let branch = plus(weight, rest(&below, at, level.children, v, u));
                below[at][u as usize].offer(v, branch);
            }
        }
    }

    let (mut islands, mut roles) = (Islands((0..n as u32).collect()), vec![0u16; n]);
    for (at, level) in levels.iter().enumerate() {
        for v in subgraph.stop().cut(subgraph.vertices()) {
            let Some(parent) = level.parent() else {
                let others = without(bounds.floor, bounds.loose(at));
                above[at][v as usize] = Least::of(others);
                if plus(others, rest(&below, at, level.children, v, NOWHERE)) <= limit {
                    roles[v as usize] |= level.role;
                }
                continue;
            };
            let siblings = levels[parent.level].children ^ 1 << at;
            for (u, weight) in subgraph.rows(parent.side.opposite()).arcs(v) {
                let beyond = plus(above[parent.level][u as usize].barring(v), weight);
                let others = plus(beyond, rest(&below, parent.level, siblings, u, v));
                if plus(others, rest(&below, at, level.children, v, u)) <= limit {
                    above[at][v as usize].offer(u, others);
                    roles[v as usize] |= level.role;
                    islands.join(u, v);
                }
            }
        }
    }
    (subgraph.roles.iter_mut().zip(roles)).for_each(|(old, new)| *old &= new);

    if levels[1..].iter().any(|level| level.parent().is_none()) {
        return subgraph.vertices().collect();
    }
    let mut sizes = vec![0; n];
    let next_element = |v| {
        let size = &mut sizes[islands.find(v) as usize];
        core::mem::replace(size, *size + 1)
    };
    subgraph.vertices().map(next_element).collect()
}

/// Disjoint sets, each vertex pointing toward its island's representative.
struct Islands(Vec<u32>);

impl Islands {
    fn find(&mut self, mut v: u32) -> u32 {
        while self.0[v as usize] != v {
            self.0[v as usize] = self.0[self.0[v as usize] as usize];
            v = self.0[v as usize];
        }
        v
    }

    fn join(&mut self, u: u32, v: u32) {
        let (u, v) = (self.find(u), self.find(v));
        self.0[u.min(v) as usize] = u.max(v);
    }
}
