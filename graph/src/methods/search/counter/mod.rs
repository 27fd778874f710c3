//! Counts copies by listing the trunk of a [`Plan`] and counting its tail by arithmetic.
//!
//! ```text
//! count(level):
//!     if the level is the trunk's last: sum the ways to fill the tail over its candidates
//!     else for each vertex in the parent's row whose cell passes the level's test:
//!         mark that vertex's neighbors, add count(level + 1), and remove the marks
//! ```

mod estimate;
mod handover;
mod listing;
mod plan;
#[cfg(feature = "alloc")]
mod sampling;
mod tail;

pub(crate) use self::estimate::Estimate;
use self::handover::Handover;
pub(crate) use self::plan::Plan;
use self::plan::{Pool, ROLE_SHIFT};
use super::matrix::{Kernel, MatrixSearch};
use super::meter::Meter;
#[cfg(feature = "alloc")]
pub(crate) use super::meter::Watch;
use super::reach::{Reach, is_below_root};
use crate::Error;
use crate::math::simd::prefetch;
use crate::model::workspace::{Workspace, total_words, words};
use crate::prepare::order::{FAR, Image, Level, Link, MAX};
use crate::prepare::subgraph::{Side, Subgraph};
use crate::request::policy::Pacing;

const ROLES: u64 = 0xffff << ROLE_SHIFT;

/// The tables of a larger graph do not stay in the cache.
const CACHED_VERTICES: usize = 1 << 17;

/// The steps of starting on a row.
const SETUP_STEPS: u64 = 4;
/// The steps of looking up an arc's mask.
const TEST_STEPS: u64 = 4;

/// For each pool, the placed levels whose images were in it when it was measured.
type Taken = [u16; 3];

pub(crate) struct RootCounter<'a> {
    subgraph: &'a Subgraph<'a>,
    plan: &'a Plan,
    pools: [Pool; 3],
    pool_count: usize,
    cells: &'a mut [u64],
    /// The size of each pool that depends on the last level, by that level's image.
    tables: &'a mut [[u32; 3]],
    /// The size of each pool that does not.
    sizes: [u32; 3],
    reach: Reach<'a>,
    image: Image,
    placed: [Placed; MAX + 1],
    /// The levels that stay placed between calls. The root is at the next.
    depth: usize,
    /// The last anchor's image, if that has to serve as the root.
    only_root: Option<u32>,
    /// The level whose one candidate is already in `image`.
    given: Option<usize>,
    pub(crate) meter: Meter<'a>,
    handover: Option<Handover<'a>>,
}

/// What holds before a level is placed, and what placing it changed.
#[derive(Clone, Copy, Default)]
struct Placed {
    taken: Taken,
    cell: u64,
    marked_sides: [bool; 2],
}

impl<'a> RootCounter<'a> {
    pub(crate) fn words(vertices: usize) -> usize {
        let (cells, tables) = (words::<u64>(vertices), words::<[u32; 3]>(vertices));
        total_words([cells, tables, Reach::words(vertices)])
    }

    pub(crate) fn new(
        subgraph: &'a Subgraph<'a>,
        plan: &'a Plan,
        pacing: Pacing,
        scratch: &'a mut [u64],
    ) -> Result<Self, Error> {
        let n = subgraph.len();
        let mut space = Workspace::with_room(scratch, Self::words(n))?;
        let (pools, pool_count) = plan.pools();
        let mut counter = Self {
            subgraph,
            plan,
            pools,
            pool_count,
            cells: space.take(n)?,
            tables: space.take_filled(n, [0; 3])?,
            sizes: [0; 3],
            reach: Reach::new(n, &mut space)?,
            image: [0; MAX],
            placed: [Placed::default(); MAX + 1],
            depth: 0,
            only_root: None,
            given: None,
            meter: Meter::new(subgraph.stop(), pacing.steps_per_look),
            handover: None,
        };
        // Without room for a matrix, rows give the same results.
        let (rest, capacity) = (space.rest(), pacing.matrix_vertices);
        if plan.kernel == Kernel::Matrix
            && rest.len() >= MatrixSearch::words(n, subgraph.is_directed(), capacity)
        {
            let (handover, steps) =
                Handover::new(subgraph, plan, capacity, &mut Workspace::new(rest))?;
            (counter.handover, counter.meter.steps) = (Some(handover), steps);
        }
        for (cell, &roles) in counter.cells.iter_mut().zip(&*subgraph.roles) {
            *cell = u64::from(roles) << ROLE_SHIFT;
        }
        counter.tabulate(0, 1);
        Ok(counter)
    }

    /// Puts the plan's anchors at `images` for good, and tells whether they fit there.
    pub(crate) fn anchor(&mut self, images: &[u32]) -> bool {
        let (placed, root) = images.split_at(self.plan.anchors);
        self.only_root = root.first().copied();
        placed.iter().all(|&v| self.push(v))
    }

    /// Places the next level at `v`, if it fits there, so that roots are one level deeper.
    pub(crate) fn push(&mut self, v: u32) -> bool {
        let fits = self.admits(v);
        if fits {
            self.place(self.depth, v);
            self.depth += 1;
        }
        fits
    }

    pub(crate) fn pop(&mut self) {
        self.depth -= 1;
        self.lift(self.depth);
    }

    /// Fails once anything has stopped the search, whose results are then partial.
    pub(crate) fn check_not_stopped(&self) -> Result<(), Error> {
        self.meter.check_not_stopped()
    }

    /// The copies that belong to `root`.
    pub(crate) fn count(&mut self, root: u32) -> Result<u128, Error> {
        let total = self.with_given(root, |counter| counter.descend(counter.depth));
        self.check_not_stopped()?;
        // Sums and products saturate, so the greatest value stands for all that do not fit.
        match total.unwrap_or(0) {
            u128::MAX => Err(Error::Overflow),
            total => Ok(total / u128::from(self.plan.repeats)),
        }
    }

    /// Runs `search` with `root` as the only candidate for its level, unless it does not fit.
    fn with_given<T>(&mut self, root: u32, search: impl FnOnce(&mut Self) -> T) -> Option<T> {
        (self.admits(root) && self.meter.may_go_on()).then(|| {
            (self.given, self.image[self.depth]) = (Some(self.depth), root);
            let result = search(self);
            self.given = None;
            result
        })
    }

    /// Whether `v`, which need not come from the parent's row, fits the next level.
    fn admits(&self, v: u32) -> bool {
        let (at, level) = (self.depth, &self.plan.order.levels()[self.depth]);
        (at < self.plan.anchors || self.only_root.is_none_or(|only| only == v))
            && self.plan.tests[at].passes(self.cells[v as usize])
            && v < level.ceiling(&self.image)
            && level.parent().is_none_or(|link| self.is_linked(link, v))
            && self.passes(level, v)
    }

    /// Whether `v` has the classes of edges that `level` asks for, and lacks its absent edges.
    #[inline]
    fn passes(&self, level: &Level, v: u32) -> bool {
        level.tested == 0 || (self.plan.order).passes(self.subgraph, &self.image, level, v)
    }

    fn is_linked(&self, link: Link, v: u32) -> bool {
        self.row(link).binary_search(&v).is_ok()
    }

    #[inline]
    fn row(&self, link: Link) -> &'a [u32] {
        self.subgraph.rows(link.side).row(self.image[link.level])
    }

    /// Starts to load the rows that the candidates for level `at` lead on to, unless most of the
    /// candidates will be too far from the root.
    #[inline]
    fn prefetch_below(&self, at: usize) {
        if self.subgraph.len() > CACHED_VERTICES
            && self.given != Some(at)
            && let [level, next, ..] = &self.plan.order.levels()[at..self.plan.trunk]
            && let (Some(link), Some(onward), FAR) = (level.parent(), next.parent(), level.radius)
        {
            let candidates = self
                .subgraph
                .rows(link.side)
                .below(self.image[link.level], level.ceiling(&self.image));
            candidates
                .iter()
                .for_each(|&v| prefetch(&self.cells[v as usize..][..1]));
            self.subgraph.rows(onward.side).prefetch(candidates);
        }
    }

    fn descend(&mut self, at: usize) -> u128 {
        if at + 1 == self.plan.trunk {
            return self.finish(at);
        }
        self.prefetch_below(at);
        let mut total = 0u128;
        self.for_each_fitting(at, |counter, v| {
            if !counter.meter.may_go_on() {
                return;
            }
            if counter.hand_over(at, v) {
                total = total.saturating_add(counter.count_in_matrix());
            } else {
                counter.place(at, v);
                total = total.saturating_add(counter.descend(at + 1));
                counter.lift(at);
            }
        });
        total
    }

    /// The test of whether a candidate fits level `at`, and is near enough to the first to lead back to it.
    #[inline(always)]
    fn fits(&self, at: usize) -> impl Fn(&Self, u32) -> bool + Copy + use<'a> {
        let (level, test) = (self.plan.order.levels()[at], self.plan.tests[at]);
        let is_pruned = at > 0 && at + 1 < self.plan.trunk;
        move |counter, v| {
            (!is_pruned || counter.reach.allows(&level, v))
                && test.passes(counter.cells[v as usize])
                && counter.passes(&level, v)
        }
    }

    #[inline(always)]
    fn for_each_fitting(&mut self, at: usize, mut visit: impl FnMut(&mut Self, u32)) {
        let fits = self.fits(at);
        self.for_each_candidate(
            at,
            #[inline(always)]
            |counter, v| {
                if fits(counter, v) {
                    visit(counter, v);
                }
            },
        );
    }

    #[inline(always)]
    fn for_each_candidate(&mut self, at: usize, mut visit: impl FnMut(&mut Self, u32)) {
        if self.given == Some(at) {
            visit(self, self.image[at]);
        } else {
            self.for_each_near(&self.plan.order.levels()[at], visit);
        }
    }

    /// Visits the vertices below the level's ceiling in its parent's row, or anywhere if it has none.
    #[inline(always)]
    fn for_each_near(&mut self, level: &Level, mut visit: impl FnMut(&mut Self, u32)) {
        let ceiling = level.ceiling(&self.image);
        let mut seen = 0;
        if let Some(parent) = level.parent() {
            for &v in self.row(parent).iter().take_while(|&&v| v < ceiling) {
                visit(self, v);
                seen += 1;
            }
        } else {
            seen = ceiling.min(self.subgraph.len() as u32);
            (0..seen).for_each(|v| visit(self, v));
        }
        let each = 1 + TEST_STEPS * u64::from(level.tested != 0);
        self.meter.steps += SETUP_STEPS + each * u64::from(seen);
    }

    /// Puts `v` at level `at`.
    #[inline]
    fn place(&mut self, at: usize, v: u32) {
        let (mut taken, mut is_in_table) = (self.placed[at].taken, false);
        for (pool, taken) in self.pools[..self.pool_count].iter().zip(&mut taken) {
            let is_member =
                pool.ready <= at && self.is_in_pool(pool, v) && v < pool.level.ceiling(&self.image);
            *taken |= u16::from(is_member) << at;
            is_in_table |= is_member && pool.side_to_last().is_some();
        }
        // A member that the trunk takes is subtracted from the tables by way of its marks.
        let is_marked = |side: Side| self.plan.marks(at, side, is_in_table);
        let cell = self.cells[v as usize];
        (self.placed[at].cell, self.placed[at].marked_sides) =
            (cell, [Side::Out, Side::In].map(is_marked));
        self.placed[at + 1].taken = taken;
        (self.image[at], self.cells[v as usize]) = (v, cell & !ROLES);
        if at == 0 {
            let levels = self.plan.order.levels();
            let pruned = &levels[..self.plan.trunk - 1];
            self.meter.steps +=
                (self.reach).measure(self.subgraph, v, pruned, is_below_root(levels));
        }
        self.toggle_marks(at);
        self.tabulate(at + 1, 1);
    }

    #[inline]
    fn lift(&mut self, at: usize) {
        self.tabulate(at + 1, -1);
        self.toggle_marks(at);
        self.cells[self.image[at] as usize] = self.placed[at].cell;
    }

    #[inline]
    fn toggle_marks(&mut self, at: usize) {
        for &side in self.subgraph.sides() {
            if self.placed[at].marked_sides[side as usize] {
                let link = Link { level: at, side };
                let (row, mark) = (self.row(link), plan::mark(link));
                row.iter().for_each(|&v| self.cells[v as usize] ^= mark);
                self.meter.steps += row.len() as u64 / 2;
            }
        }
    }
}
