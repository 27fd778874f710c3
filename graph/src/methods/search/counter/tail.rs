//! Counts the ways to fill the tail, from the sizes of its pools.
//!
//! A pool is tabulated for every possible last vertex of the trunk as soon as its other neighbors are
//! placed, which leaves constant work for each placement of the trunk.

use super::RootCounter;
use super::plan::{Pool, needs};
use crate::methods::search::picks::{binomial, disjoint_picks, ones};
use crate::prepare::subgraph::Side;

impl RootCounter<'_> {
    #[inline]
    pub(super) fn is_in_pool(&self, pool: &Pool, v: u32) -> bool {
        self.cells[v as usize] & needs(&pool.level) == needs(&pool.level)
    }

    /// Adds `change` for each member of the pools that are ready once `placed` levels are.
    #[inline]
    pub(super) fn tabulate(&mut self, placed: usize, change: i32) {
        for index in 0..self.pool_count {
            if self.pools[index].ready == placed {
                self.tabulate_pool(index, change);
            }
        }
    }

    fn tabulate_pool(&mut self, index: usize, change: i32) {
        let (subgraph, pool) = (self.subgraph, self.pools[index]);
        let add = |size: &mut u32| *size = size.wrapping_add_signed(change);
        self.for_each_near(&pool.level, |counter, member| {
            if !counter.is_in_pool(&pool, member) {
                return;
            }
            let Some(side) = pool.side_to_last() else {
                return add(&mut counter.sizes[index]);
            };
            let is_one_way = pool.sides_of_last != [true; 2];
            let row = subgraph.rows(side).row(member);
            for &last in row {
                if is_one_way || subgraph.rows(Side::Out).weight(member, last).is_some() {
                    add(&mut counter.tables[last as usize][index]);
                }
            }
            counter.meter.steps += row.len() as u64 / 2;
        });
    }

    /// Sums the ways to fill the tail over every image of the last level of the trunk.
    pub(super) fn finish(&mut self, at: usize) -> u128 {
        let taken = self.placed[at].taken;
        let pool_size = |index| PoolSize::new(self, index, taken[index]);
        match self.plan.twins {
            [0, _] => self.sum_over_last(at, |_, _| 1),
            [1, 0] => {
                let pool = pool_size(0);
                self.sum_over_last(at, |v, seen| pool.size(v, seen).into())
            }
            [twins, 0] => {
                let pool = pool_size(0);
                self.sum_over_last(at, |v, seen| binomial(pool.size(v, seen), twins))
            }
            [1, 1] => {
                let (first, second, both) = (pool_size(0), pool_size(1), pool_size(2));
                self.sum_over_last(at, |v, seen| {
                    let pairs = u64::from(first.size(v, seen)) * u64::from(second.size(v, seen));
                    (pairs - u64::from(both.size(v, seen))).into()
                })
            }
            twins => {
                let pools = [0, 1, 2].map(pool_size);
                self.sum_over_last(at, |v, seen| {
                    disjoint_picks(pools.each_ref().map(|pool| pool.size(v, seen)), twins)
                })
            }
        }
    }

    #[inline(always)]
    fn sum_over_last(&mut self, at: usize, ways: impl Fn(u32, Seen) -> u128) -> u128 {
        if self.plan.order.levels()[at].tested != 0 {
            return self.sum_over_tested(at, &ways);
        }
        let (test, implied) = (self.plan.tests[at], self.plan.implied);
        let mut total = 0u128;
        self.for_each_candidate(
            at,
            #[inline(always)]
            |counter, v| {
                let cell = counter.cells[v as usize] | implied;
                if test.passes(cell) {
                    total = total.saturating_add(ways(v, (cell, counter.tables[v as usize])));
                }
            },
        );
        total
    }

    /// The same for a level with conditions on its edges, which stay out of the usual loop.
    #[inline(never)]
    fn sum_over_tested(&mut self, at: usize, ways: &dyn Fn(u32, Seen) -> u128) -> u128 {
        let mut total = 0u128;
        self.for_each_fitting(at, |counter, v| {
            let cell = counter.cells[v as usize] | counter.plan.implied;
            total = total.saturating_add(ways(v, (cell, counter.tables[v as usize])));
        });
        total
    }
}

/// The cell and the table entries of a candidate for the last level.
type Seen = (u64, [u32; 3]);

/// Reads one pool's size for any last vertex, less the members that the trunk has taken.
enum PoolSize {
    /// The pool is the same for all last vertices, but for the last vertex itself.
    Fixed { size: u32, needs: u64, ceiling: u32 },
    /// The table counts the pool's members beside each last vertex, those in the trunk included.
    /// To subtract those, `taken` has their levels, and the last vertex's cell says which levels it
    /// is beside: `shifts` bring the marks of the sides that matter down to the lowest bits.
    Tabled {
        index: usize,
        taken: u16,
        shifts: [u32; 2],
    },
}

impl PoolSize {
    #[inline]
    fn new(counter: &RootCounter<'_>, index: usize, taken: u16) -> Self {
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
            [true, false] if counter.subgraph.is_directed() => [16, 16],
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
