//! Splits a pattern into a trunk, which is listed, and a tail, which is counted by arithmetic.
//!
//! The tail is up to two classes of twins, with no arc among them. Once the trunk is placed, each
//! class picks from a *pool* of vertices, and the number of ways follows from the sizes of the two
//! pools and of their overlap. The ends of a path, the leaves of a star and the last vertex of a
//! cycle are tails.
//!
//! A plan decides which root each copy has, and stored checkpoints name ranges of roots. So it
//! follows from the pattern and the [`Kernel`] alone, by weights that are no part of the cost model.
//! A better rule needs a new kernel, and `stored_roots_keep_their_copies` pins those that there are.

use crate::methods::search::matrix::{Classes, Kernel, centers};
use crate::model::pattern::bits;
use crate::prepare::anchors::Anchors;
use crate::prepare::order::{Level, Link, MAX, Order};
use crate::prepare::subgraph::Side;
use crate::{Pattern, PatternKind};

/// A cell has a bit for each level on each side, and above those a bit for each role.
pub(super) const ROLE_SHIFT: u32 = 32;

/// The bit in the cells of the vertices that have this link.
#[inline]
pub(super) fn mark(link: Link) -> u64 {
    1 << (link.level + 16 * link.side as usize)
}

/// The bits that a vertex's cell must have to fit a level.
pub(super) fn needs(level: &Level) -> u64 {
    marks(level.linked) | u64::from(level.role) << ROLE_SHIFT
}

fn marks([outward, inward]: [u16; 2]) -> u64 {
    u64::from(outward) | u64::from(inward) << 16
}

/// Decides whether a vertex from the row of a level's parent fits that level.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Test {
    read: u64,
    wanted: u64,
}

impl Test {
    fn new(level: &Level) -> Self {
        let wanted = needs(level) & !level.parent().map_or(0, mark);
        let read = wanted | marks(level.unlinked);
        Self { read, wanted }
    }

    #[inline]
    pub(super) fn passes(self, cell: u64) -> bool {
        cell & self.read == self.wanted
    }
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
        let latest = (level.linked_levels() | level.above).checked_ilog2();
        let ready = latest.map_or(0, |latest| latest as usize + 1);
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
pub(crate) struct Plan {
    pub(super) kernel: Kernel,
    pub(super) order: Order,
    /// For each level, the levels that it can go to while the earlier ones stay fixed.
    orbits: [u16; MAX],
    /// The levels whose symmetry is not broken.
    unbroken: u16,
    /// The number of levels that are listed.
    pub(super) trunk: usize,
    /// The number of twins in each class of the tail.
    pub(super) twins: [u32; 2],
    /// How many times each copy is counted.
    pub(super) repeats: u64,
    /// The levels that are placed before the root.
    pub(super) anchors: usize,
    pub(super) tests: [Test; MAX],
    /// For each level, how many others must have lower images.
    pub(super) lower_levels: [u8; MAX],
    /// The marks that some test or pool reads. No others need be set.
    read: u64,
    /// The mark that every candidate for the last level of the trunk would have.
    pub(super) implied: u64,
}

impl Plan {
    /// Counts each copy that has the anchors at their images, at one root. Induced copies have no
    /// tail, since its vertices would have to avoid each other.
    pub(crate) fn for_counting(anchors: &Anchors, induced: bool, kernel: Kernel) -> Self {
        Self::new(anchors, true, !induced, induced, kernel)
    }

    /// The same with no tail, so that every copy is visited.
    pub(crate) fn for_listing(anchors: &Anchors, induced: bool, kernel: Kernel) -> Self {
        Self::new(anchors, true, false, induced, kernel)
    }

    /// Counts the copies for whichever images of the anchors it is given as roots.
    pub(crate) fn for_moving_anchors(anchors: &Anchors, kernel: Kernel) -> Self {
        Self::new(anchors, false, true, false, kernel)
    }

    fn new(
        anchors: &Anchors,
        are_fixed: bool,
        has_tail: bool,
        induced: bool,
        kernel: Kernel,
    ) -> Self {
        let pattern = &anchors.symmetry;
        let classes = if has_tail {
            twin_classes(pattern)
        } else {
            [0; MAX]
        };
        let firsts = match kernel {
            Kernel::Rows => u16::MAX >> (MAX - pattern.vertex_count()),
            Kernel::Matrix => centers(pattern),
        };
        let mut plan = Self::cheapest(pattern, anchors.vertices(), firsts, classes);
        plan.kernel = kernel;
        if are_fixed {
            plan.choose_root_level(pattern, anchors.vertices().len());
        }
        plan.break_symmetry(pattern);
        plan.order.meet_in_the_middle(pattern);
        if induced {
            plan.order.forbid_other_links(pattern);
        }
        let (trunk, (pools, count)) = (&plan.order.levels()[..plan.trunk], plan.pools());
        for (test, level) in plan.tests.iter_mut().zip(trunk) {
            *test = Test::new(level);
            plan.read |= test.read;
            bits(level.above).for_each(|above| plan.lower_levels[above] += 1);
        }
        plan.read |= (pools[..count].iter()).fold(0, |read, pool| read | needs(&pool.level));
        plan.implied = trunk[plan.trunk - 1].parent().map_or(0, mark);
        plan
    }

    /// All that decides which root a copy has.
    #[cfg(feature = "alloc")]
    pub(crate) fn words(&self) -> impl Iterator<Item = u64> {
        let levels = self.order.levels().iter();
        let levels = levels.map(|level| u64::from(level.role) << 16 | u64::from(level.above));
        levels.chain([self.anchors as u64, self.repeats])
    }

    /// The classes that are open once some levels are `placed`, with all their symmetry broken, and
    /// how many times the plan counts each way to place them.
    pub(super) fn classes(&self, placed: usize, is_directed: bool) -> (Classes, u64) {
        let (mut order, mut repeats) = (self.order, 1);
        for (level, &orbit) in self.orbits.iter().enumerate().skip(placed) {
            order.break_orbit(level, orbit);
            if self.unbroken >> level & 1 == 1 {
                repeats *= u64::from(orbit.count_ones());
            }
        }
        (
            Classes::new(order.levels(), is_directed, placed, self.trunk),
            repeats,
        )
    }

    /// Whether the row on one side of level `at` must be marked.
    #[inline]
    pub(super) fn marks(&self, at: usize, side: Side, is_in_table: bool) -> bool {
        let mark = mark(Link { level: at, side });
        self.read & mark != 0 || (is_in_table && mark != self.implied)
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

    fn split(pattern: &Pattern, head: &[usize], tail: [u16; 2]) -> Self {
        Self {
            kernel: Kernel::Rows,
            order: Order::greedy(pattern, head, tail),
            orbits: [0; MAX],
            unbroken: 0,
            trunk: pattern.vertex_count() - (tail[0] | tail[1]).count_ones() as usize,
            twins: tail.map(u16::count_ones),
            repeats: 1,
            anchors: 0,
            tests: Default::default(),
            lower_levels: [0; MAX],
            read: 0,
            implied: 0,
        }
    }

    /// Starts with each of `firsts` unless there are `anchors`, and tries each tail from the twin
    /// `classes`.
    fn cheapest(pattern: &Pattern, anchors: &[usize], firsts: u16, classes: [u16; MAX]) -> Self {
        let (is_free, first) = (anchors.is_empty(), [firsts.trailing_zeros() as usize]);
        let mut best = Self::split(pattern, if is_free { &first } else { anchors }, [0; 2]);
        let mut least = best.effort();
        for root in bits(if is_free { firsts } else { 1 }) {
            let head = if is_free { &[root] } else { anchors };
            let mut consider = |tail| {
                let plan = Self::split(pattern, head, tail);
                // With no tail, all symmetry is broken, and the sooner the better.
                let mut pruned = plan;
                if tail == [0; 2] {
                    pruned.order = plan.order.without_symmetry(pattern);
                }
                let effort = pruned.effort();
                if effort < least
                    && !plan.goes_against_a_cycle(pattern)
                    && !(is_free && plan.may_swap_root_and_early_pool(pattern))
                {
                    (best, least) = (plan, effort);
                }
            };
            if classes == [0; MAX] {
                consider([0; 2]);
            }
            // One twin may stay in the trunk, to hold it together.
            let in_head = head.iter().fold(0, |set, p| set | 1 << p);
            let classes = classes.iter().map(|class| class & !in_head);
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
                    consider([first, second]);
                }
            }
        }
        best
    }

    /// The level after the anchors holds the root if its symmetry can be broken, for only then is
    /// the count at each root whole. A deep search does that by measuring pools later, which costs
    /// it little. In a shallow one, the last anchor is the only root.
    fn choose_root_level(&mut self, pattern: &Pattern, anchors: usize) {
        const DEEP: usize = 3;
        self.anchors = anchors.min(self.trunk - 1);
        if anchors > 0 && self.anchors == anchors {
            let orbit = self.order.orbits(pattern)[anchors];
            if self.trunk >= anchors + DEEP {
                self.order.break_orbit(anchors, orbit);
            } else if !self.can_enforce(anchors, orbit) {
                self.anchors -= 1;
            }
        }
    }

    /// Only a search along the arcs of a directed cycle can meet the distances back to its root.
    fn goes_against_a_cycle(&self, pattern: &Pattern) -> bool {
        let mut parents = self.order.levels()[..self.trunk]
            .iter()
            .filter_map(Level::parent);
        pattern.kind() == PatternKind::Cycle && parents.any(|link| link.side == Side::In)
    }

    /// Whether the image at `level` is known by the time that each pool in its orbit is measured.
    fn can_enforce(&self, level: usize, orbit: u16) -> bool {
        bits(orbit).all(|other| {
            let pool = Pool::new(self.order.levels()[other], self.trunk - 1);
            other < self.trunk || level < pool.ready
        })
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
    fn break_symmetry(&mut self, pattern: &Pattern) {
        self.orbits = self.order.orbits(pattern);
        for (level, orbit) in self.orbits.into_iter().take(self.trunk).enumerate() {
            if self.can_enforce(level, orbit) {
                self.order.break_orbit(level, orbit);
            } else {
                self.unbroken |= 1 << level;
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
            placements[at + 1] =
                placements[at] * passing(level) / f64::from(1 + level.above.count_ones());
        }
        let (pools, count) = self.pools();
        for pool in &pools[..count] {
            let spread = pool.side_to_last().map_or(0.0, |_| DEGREE);
            effort += placements[pool.ready] * (tried(&pool.level) + passing(&pool.level) * spread);
        }
        effort
    }
}

/// Each class of vertices with the same label and the same neighbors, at its first vertex. A pool
/// knows no masks of arcs, so a vertex with a condition on a pair is in no class.
fn twin_classes(pattern: &Pattern) -> [u16; MAX] {
    let traits = |p| {
        (
            pattern.successors(p),
            pattern.predecessors(p),
            pattern.label(p),
        )
    };
    let mut classes = [0; MAX];
    for p in (0..pattern.vertex_count()).filter(|&p| pattern.tested_with(p) == 0) {
        classes[(0..p).find(|&q| traits(q) == traits(p)).unwrap_or(p)] |= 1 << p;
    }
    classes
}
