//! Splits a pattern into a trunk, which is listed, and a tail, which is counted by arithmetic.
//!
//! The tail is up to two classes of twins, with no arc among them. Once the trunk is placed, each
//! class picks from a *pool* of vertices, and the number of ways follows from the sizes of the two
//! pools and of their overlap. The ends of a path, the leaves of a star and the last vertex of a
//! cycle are tails.

use crate::Pattern;
use crate::model::pattern::bits;
use crate::prepare::host::Side;
use crate::prepare::order::{Level, MAX, Order};

/// What a vertex's cell must hold to fit a level: a bit for each link, and above those its role.
pub(super) fn needs(level: &Level) -> u64 {
    u64::from(level.linked[0]) | u64::from(level.linked[1]) << 16 | u64::from(level.role) << 32
}

/// The vertices that a class of the tail picks from, or that both classes can.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Pool {
    /// What members satisfy, apart from their links to the last level of the trunk.
    pub(super) level: Level,
    /// The sides of the last level's image that members are on.
    pub(super) sides_of_last: [bool; 2],
    /// The number of levels placed when the pool can be measured.
    pub(super) ready: usize,
}

impl Pool {
    fn new(mut level: Level, last: usize) -> Self {
        let sides_of_last = level.linked.map(|levels| levels >> last & 1 == 1);
        level.linked = level.linked.map(|levels| levels & !(1 << last));
        let ready = level.parent().map_or(0, |parent| parent.level + 1);
        Self {
            level,
            sides_of_last,
            ready,
        }
    }

    /// A side of a member on which to look for the last level's image, if it must be on any.
    #[inline]
    pub(super) fn side_to_last(&self) -> Option<Side> {
        match self.sides_of_last {
            [true, _] => Some(Side::In),
            [_, true] => Some(Side::Out),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Plan {
    pub(super) order: Order,
    /// The number of levels that are listed.
    pub(super) trunk: usize,
    /// The number of twins in each class of the tail.
    pub(super) twins: [u32; 2],
    /// How many times each copy is counted.
    pub(super) repeats: u64,
}

impl Plan {
    /// Counts each copy at one of its vertices.
    pub(super) fn new(pattern: &Pattern) -> Self {
        Self::cheapest(pattern, 0..pattern.vertex_count(), true)
    }

    /// Counts each copy at every vertex that `root` can map to.
    pub(super) fn rooted(pattern: &Pattern, root: usize) -> Self {
        Self::cheapest(pattern, root..root + 1, false)
    }

    /// The pools of the first class, of the second, and of both; as many as there are.
    pub(super) fn pools(&self) -> ([Pool; 3], usize) {
        let (levels, last) = (self.order.levels(), self.trunk - 1);
        let (first, second) = match levels[self.trunk..] {
            [] => return ([Pool::default(); 3], 0),
            [first, ..] => (first, levels[levels.len() - 1]),
        };
        let both = Level {
            role: first.role | second.role,
            linked: [0, 1].map(|side| first.linked[side] | second.linked[side]),
            above: first.above | second.above,
            ..first
        };
        let pools = [first, second, both].map(|level| Pool::new(level, last));
        (pools, if self.twins[1] == 0 { 1 } else { 3 })
    }

    fn cheapest(pattern: &Pattern, roots: core::ops::Range<usize>, once: bool) -> Self {
        let classes = twin_classes(pattern);
        let split = |root, tail: [u16; 2]| Self {
            order: Order::greedy(pattern, root, tail),
            trunk: pattern.vertex_count() - (tail[0] | tail[1]).count_ones() as usize,
            twins: tail.map(u16::count_ones),
            repeats: 1,
        };
        let mut best = split(roots.start, [0; 2]);
        let mut least = best.effort();
        for root in roots {
            // One twin may stay in the trunk, to hold it together.
            let classes = classes.iter().map(|class| class & !(1 << root));
            let classes = classes.flat_map(|class| [class, class & class.wrapping_sub(1)]);
            let classes = classes.enumerate().filter(|&(_, class)| class != 0);
            for (index, first) in classes.clone() {
                let touched = bits(first).fold(0, |set, p| set | pattern.neighbors(p));
                let earlier = classes
                    .clone()
                    .take_while(|(other, _)| other / 2 < index / 2);
                let seconds = earlier.map(|(_, class)| class);
                let seconds = seconds.filter(|second| second & touched == 0);
                for second in [0].into_iter().chain(seconds) {
                    let plan = split(root, [first, second]);
                    let effort = plan.effort();
                    if effort < least && !(once && plan.may_swap_root_and_early_pool(pattern)) {
                        (best, least) = (plan, effort);
                    }
                }
            }
        }
        best.break_symmetry(pattern, once);
        best
    }

    /// A pool measured before the root is placed cannot be kept below the root, as it must be for
    /// each copy to be counted at one root only.
    fn may_swap_root_and_early_pool(&self, pattern: &Pattern) -> bool {
        let degree = |level: &Level| pattern.neighbors(level.vertex()).count_ones();
        let (pools, count) = self.pools();
        let root = degree(&self.order.levels()[0]);
        (pools[..count.min(2)].iter()).any(|pool| pool.ready == 0 && degree(&pool.level) == root)
    }

    /// Breaks each orbit of the trunk that can be enforced; the others multiply the repeats. The
    /// symmetry that is left permutes twins, and the tail's arithmetic ignores their order.
    fn break_symmetry(&mut self, pattern: &Pattern, at_root: bool) {
        let orbits = self.order.orbits(pattern);
        let trunk = orbits.into_iter().take(self.trunk).enumerate();
        for (level, orbit) in trunk.skip(usize::from(!at_root)) {
            let is_enforceable = bits(orbit).all(|other| {
                let pool = Pool::new(self.order.levels()[other], self.trunk - 1);
                other < self.trunk || level < pool.ready
            });
            if is_enforceable {
                self.order.break_orbit(level, orbit);
            } else {
                self.repeats *= u64::from(orbit.count_ones());
            }
        }
    }

    /// The steps for each vertex of an imagined graph, to rank plans by.
    fn effort(&self) -> f64 {
        const VERTICES: f64 = 1e5;
        const DEGREE: f64 = 16.0;
        const CLUSTERING: f64 = 0.2;
        let tried = |level: &Level| level.parent().map_or(VERTICES, |_| DEGREE);
        let passing = |level: &Level| level.closers().fold(tried(level), |n, _| n * CLUSTERING);
        let (mut placements, mut effort) = ([1.0 / VERTICES; MAX + 1], 0.0);
        for (at, level) in self.order.levels()[..self.trunk].iter().enumerate() {
            effort += placements[at] * tried(level);
            placements[at + 1] = placements[at] * passing(level);
        }
        let (pools, count) = self.pools();
        for pool in &pools[..count] {
            let spread = pool.side_to_last().map_or(0.0, |_| DEGREE);
            effort += placements[pool.ready] * (tried(&pool.level) + passing(&pool.level) * spread);
        }
        effort
    }
}

/// Each class of vertices with the same label and the same neighbors, at its first vertex.
fn twin_classes(pattern: &Pattern) -> [u16; MAX] {
    let traits = |p| {
        (
            pattern.successors(p),
            pattern.predecessors(p),
            pattern.label(p),
        )
    };
    let mut classes = [0; MAX];
    for p in 0..pattern.vertex_count() {
        classes[(0..p).find(|&q| traits(q) == traits(p)).unwrap_or(p)] |= 1 << p;
    }
    classes
}
