//! Counts copies by listing the trunk of a [`Plan`] and counting its tail by arithmetic.
//!
//! Each host vertex has a *cell* that says which placed levels it is adjacent to and which roles
//! it is free for, so one mask test decides whether it fits a level. The pools of the tail are
//! tabulated for every possible last vertex as soon as their other neighbors are placed, which
//! leaves constant work for each placement of the trunk.

use super::picks::{binomial, disjoint_picks, ones};
use super::plan::{Plan, Pool, needs};
use super::reach::{Reach, is_below_root};
use crate::Error;
use crate::model::workspace::{Workspace, total_words, words};
use crate::prepare::host::{Host, Side};
use crate::prepare::order::{Image, Level, MAX};

const ROLES: u64 = 0xffff << 32;

/// For each pool, the placed levels whose images were in it when it was measured.
type Taken = [u16; 3];

pub(super) struct Counter<'a> {
    host: &'a Host<'a>,
    plan: &'a Plan,
    pools: [Pool; 3],
    pool_count: usize,
    /// The level that needs no marks, because all that follows it is drawn from its row.
    unmarked: Option<usize>,
    cells: &'a mut [u64],
    /// The size of each pool that depends on the last level, by that level's image.
    tables: &'a mut [[u32; 3]],
    /// The size of each pool that does not.
    sizes: [u32; 3],
    reach: Reach<'a>,
    image: Image,
    /// The arcs looked at so far.
    pub(super) steps: u64,
}

impl<'a> Counter<'a> {
    pub(super) fn words(vertices: usize) -> usize {
        let (cells, tables) = (words::<u64>(vertices), words::<[u32; 3]>(vertices));
        total_words([cells, tables, Reach::words(vertices)])
    }

    pub(super) fn new(
        host: &'a Host<'a>,
        plan: &'a Plan,
        scratch: &'a mut [u64],
    ) -> Result<Self, Error> {
        let n = host.len();
        let mut space = Workspace::with_room(scratch, Self::words(n))?;
        let (pools, pool_count) = plan.pools();
        let last = plan.trunk - 1;
        let parent = plan.order.levels()[last].parent().map(|link| link.level);
        let is_only_parent = |&level: &usize| {
            let read_by_pool = pools[..pool_count].iter().any(|pool| pool.ready == last);
            level + 1 == last && !host.is_directed() && !read_by_pool
        };
        let mut counter = Self {
            host,
            plan,
            pools,
            pool_count,
            unmarked: parent.filter(is_only_parent),
            cells: space.take(n)?,
            tables: space.take_filled(n, [0; 3])?,
            sizes: [0; 3],
            reach: Reach::new(n, &mut space)?,
            image: [0; MAX],
            steps: 0,
        };
        for (cell, &roles) in counter.cells.iter_mut().zip(&*host.roles) {
            *cell = u64::from(roles) << 32;
        }
        counter.tabulate(0, 1);
        Ok(counter)
    }

    /// The copies counted at `root`.
    pub(super) fn count(&mut self, root: u32) -> Result<u128, Error> {
        self.image[0] = root;
        // Sums and products saturate, so the greatest value stands for all that do not fit.
        match self.descend(0, [0; 3]) {
            u128::MAX => Err(Error::Overflow),
            total => Ok(total / u128::from(self.plan.repeats)),
        }
    }

    /// Knuth's unbiased estimate of the steps that `count` takes, from one random descent.
    pub(super) fn probe(&mut self, root: u32, random: &mut impl FnMut() -> u64) -> f64 {
        self.image[0] = root;
        self.probe_level(0, random)
    }

    fn descend(&mut self, at: usize, taken: Taken) -> u128 {
        if at + 1 == self.plan.trunk {
            return self.finish(at, taken);
        }
        let level = &self.plan.order.levels()[at];
        let mut total = 0u128;
        self.for_each_candidate(at, |counter, v| {
            if counter.fits(level, v) && (at == 0 || counter.reach.allows(level, v)) {
                let taken = counter.take(at, v, taken);
                let cell = counter.place(at, v);
                total = total.saturating_add(counter.descend(at + 1, taken));
                counter.lift(at, cell);
            }
        });
        total
    }

    fn probe_level(&mut self, at: usize, random: &mut impl FnMut() -> u64) -> f64 {
        let (level, host) = (&self.plan.order.levels()[at], self.host);
        let start = self.steps;
        if at + 1 == self.plan.trunk {
            self.finish(at, [0; 3]);
            return (self.steps - start) as f64;
        }
        // A vertex of high degree leads to more work, so it is drawn more often.
        let share = |v| 1 + host.degree(v) as u64;
        let (mut chosen, mut shares) = (None, 0);
        self.for_each_candidate(at, |counter, v| {
            if counter.fits(level, v) && (at == 0 || counter.reach.allows(level, v)) {
                shares += share(v);
                if random() % shares < share(v) {
                    chosen = Some(v);
                }
            }
        });
        let scanned = self.steps;
        let beneath = chosen.map_or(0.0, |v| {
            let cell = self.place(at, v);
            let placing = 2.0 * (self.steps - scanned) as f64;
            let deeper = self.probe_level(at + 1, random);
            self.lift(at, cell);
            (placing + deeper) * shares as f64 / share(v) as f64
        });
        (scanned - start) as f64 + beneath
    }

    #[inline(always)]
    fn for_each_candidate(&mut self, at: usize, mut visit: impl FnMut(&mut Self, u32)) {
        match at {
            0 => visit(self, self.image[0]),
            _ => self.for_each_near(&self.plan.order.levels()[at], visit),
        }
    }

    /// Visits the vertices below the level's ceiling in its parent's row, or anywhere if it has none.
    #[inline(always)]
    fn for_each_near(&mut self, level: &Level, mut visit: impl FnMut(&mut Self, u32)) {
        const SETUP_STEPS: u64 = 4;
        let (host, ceiling) = (self.host, level.ceiling(&self.image));
        let mut seen = 0;
        if let Some(parent) = level.parent() {
            let row = host.rows(parent.side).row(self.image[parent.level]);
            for &v in row.iter().take_while(|&&v| v < ceiling) {
                visit(self, v);
                seen += 1;
            }
        } else {
            seen = ceiling.min(host.len() as u32);
            (0..seen).for_each(|v| visit(self, v));
        }
        self.steps += SETUP_STEPS + u64::from(seen);
    }

    #[inline]
    fn fits(&self, level: &Level, v: u32) -> bool {
        self.cells[v as usize] & needs(level) == needs(level)
    }

    /// Notes the pools already measured that lose `v` to level `at`.
    #[inline]
    fn take(&self, at: usize, v: u32, mut taken: Taken) -> Taken {
        for (pool, taken) in self.pools[..self.pool_count].iter().zip(&mut taken) {
            let is_member = pool.ready <= at
                && self.fits(&pool.level, v)
                && v < pool.level.ceiling(&self.image);
            *taken |= u16::from(is_member) << at;
        }
        taken
    }

    /// Puts `v` at level `at`, and returns its cell for `lift` to restore.
    #[inline]
    fn place(&mut self, at: usize, v: u32) -> u64 {
        let cell = self.cells[v as usize];
        (self.image[at], self.cells[v as usize]) = (v, cell & !ROLES);
        if at == 0 {
            let levels = self.plan.order.levels();
            let pruned = &levels[..self.plan.trunk - 1];
            self.steps += (self.reach).measure(self.host, v, pruned, is_below_root(levels));
        }
        self.toggle_marks(at);
        self.tabulate(at + 1, 1);
        cell
    }

    #[inline]
    fn lift(&mut self, at: usize, cell: u64) {
        self.tabulate(at + 1, -1);
        self.toggle_marks(at);
        self.cells[self.image[at] as usize] = cell;
    }

    #[inline]
    fn toggle_marks(&mut self, at: usize) {
        if self.unmarked == Some(at) {
            return;
        }
        for &side in self.host.sides() {
            let row = self.host.rows(side).row(self.image[at]);
            for &v in row {
                self.cells[v as usize] ^= 1 << (at + 16 * side as usize);
            }
            self.steps += row.len() as u64 / 2;
        }
    }

    /// Adds `change` for each member of the pools that are ready once `placed` levels are.
    #[inline]
    fn tabulate(&mut self, placed: usize, change: i32) {
        for index in 0..self.pool_count {
            if self.pools[index].ready == placed {
                self.tabulate_pool(index, change);
            }
        }
    }

    fn tabulate_pool(&mut self, index: usize, change: i32) {
        let (host, pool) = (self.host, self.pools[index]);
        let add = |size: &mut u32| *size = size.wrapping_add_signed(change);
        self.for_each_near(&pool.level, |counter, member| {
            if !counter.fits(&pool.level, member) {
                return;
            }
            let Some(side) = pool.side_to_last() else {
                return add(&mut counter.sizes[index]);
            };
            let is_one_way = pool.sides_of_last != [true; 2];
            let row = host.rows(side).row(member);
            for &last in row {
                if is_one_way || host.rows(Side::Out).weight(member, last).is_some() {
                    add(&mut counter.tables[last as usize][index]);
                }
            }
            counter.steps += row.len() as u64 / 2;
        });
    }

    /// Sums the ways to fill the tail over every image of the last level of the trunk.
    fn finish(&mut self, at: usize, taken: Taken) -> u128 {
        let gauge = |index| Gauge::new(self, index, taken[index]);
        match self.plan.twins {
            [0, _] => self.sum_over_last(at, |_, _| 1),
            [1, 0] => {
                let pool = gauge(0);
                self.sum_over_last(at, |v, seen| pool.size(v, seen).into())
            }
            [twins, 0] => {
                let pool = gauge(0);
                self.sum_over_last(at, |v, seen| binomial(pool.size(v, seen), twins))
            }
            [1, 1] => {
                let (first, second, both) = (gauge(0), gauge(1), gauge(2));
                self.sum_over_last(at, |v, seen| {
                    let pairs = u64::from(first.size(v, seen)) * u64::from(second.size(v, seen));
                    (pairs - u64::from(both.size(v, seen))).into()
                })
            }
            twins => {
                let pools = [0, 1, 2].map(gauge);
                self.sum_over_last(at, |v, seen| {
                    disjoint_picks(pools.each_ref().map(|pool| pool.size(v, seen)), twins)
                })
            }
        }
    }

    #[inline(always)]
    fn sum_over_last(&mut self, at: usize, ways: impl Fn(u32, Seen) -> u128) -> u128 {
        let needs = needs(&self.plan.order.levels()[at]);
        let implied = self.unmarked.map_or(0, |level| 1 << level);
        let mut total = 0u128;
        self.for_each_candidate(
            at,
            #[inline(always)]
            |counter, v| {
                let cell = counter.cells[v as usize] | implied;
                if cell & needs == needs {
                    total = total.saturating_add(ways(v, (cell, counter.tables[v as usize])));
                }
            },
        );
        total
    }
}

/// The cell and the table entries of a candidate for the last level.
type Seen = (u64, [u32; 3]);

/// Reads one pool's size for any last vertex, less the members that the trunk has taken.
enum Gauge {
    /// The pool is the same for all last vertices, but for the last vertex itself.
    Fixed { size: u32, needs: u64, ceiling: u32 },
    /// A taken member counts against a last vertex if that has its mark at both shifts.
    Tabled {
        index: usize,
        taken: u16,
        shifts: [u32; 2],
    },
}

impl Gauge {
    #[inline]
    fn new(counter: &Counter<'_>, index: usize, taken: u16) -> Self {
        let pool = &counter.pools[index];
        let shifts = match pool.sides_of_last {
            [false, false] => {
                return Self::Fixed {
                    size: counter.sizes[index] - ones(taken),
                    needs: needs(&pool.level),
                    ceiling: pool.level.ceiling(&counter.image),
                };
            }
            [true, true] => [0, 16],
            [true, false] if counter.host.is_directed() => [16, 16],
            _ => [0, 0],
        };
        Self::Tabled {
            index,
            taken,
            shifts,
        }
    }

    #[inline(always)]
    fn size(&self, last: u32, (cell, sizes): Seen) -> u32 {
        match *self {
            Self::Fixed {
                size,
                needs,
                ceiling,
            } => size - u32::from(cell & needs == needs && last < ceiling),
            Self::Tabled {
                index,
                taken,
                shifts,
            } => sizes[index] - ones(taken & (cell >> shifts[0] & cell >> shifts[1]) as u16),
        }
    }
}
