//! Counts the ways to place the open classes.
//!
//! ```text
//! count(classes):
//!     split them into groups that neither demand anything of each other nor share a candidate
//!     multiply, over the groups:
//!         one or two classes that only have to differ: a sum of binomials
//!         one class whose members are all joined, or all not: its cliques
//!         else: for each candidate of one class, narrow the sets and count(the rest)
//! ```

use super::bit_matrix::Set;
use super::descent::{Descent, SET_WORK, State};
use crate::math::cost::search::WORDS_PER_STEP;
use crate::math::random::Random;
use crate::math::simd::{Kernel, Simd};
use crate::methods::search::picks::{binomial, disjoint_picks};
use crate::model::pattern::bits;

/// Which of the branches of one choice are followed: all, or in a probe at most one.
pub(super) struct Branches {
    /// The branches to pass over before the one to follow.
    before: Option<u32>,
    most: u32,
}

impl Branches {
    #[inline(always)]
    pub(super) fn follows_next(&mut self) -> bool {
        (self.before.as_mut())
            .is_none_or(|before| core::mem::replace(before, before.wrapping_sub(1)) == 0)
    }
}

impl<'d> Descent<'d, '_> {
    /// The ways, or the greatest number if they do not fit.
    pub(crate) fn count(mut self) -> u128 {
        self.simd.run(Counting(&mut self))
    }

    /// Knuth's estimates of the ways and of the steps that counting them takes.
    pub(crate) fn probe(mut self, random: &'d mut Random) -> (f64, f64) {
        self.random = Some(random);
        let ways = self.simd.run(Counting(&mut self));
        let work = self.work as f64 + self.skipped_work;
        (ways as f64, work / WORDS_PER_STEP as f64)
    }

    /// For a choice with at most so many branches.
    #[inline(always)]
    pub(super) fn branches(&mut self, most: u32) -> Branches {
        let draw = |random: &mut &mut Random| random.below(most.max(1).into()) as u32;
        Branches {
            before: self.random.as_mut().map(draw),
            most,
        }
    }

    /// The ways in one branch. In a probe it stands for all of them.
    #[inline(always)]
    pub(super) fn follow(
        &mut self,
        branches: &Branches,
        count: impl FnOnce(&mut Self) -> u128,
    ) -> u128 {
        let before = (self.work, self.skipped_work);
        let ways = count(self);
        if branches.before.is_none() {
            return ways;
        }
        let work = (self.work - before.0) as f64 + self.skipped_work - before.1;
        self.skipped_work += work * f64::from(branches.most - 1);
        ways.saturating_mul(branches.most.into())
    }

    #[inline(always)]
    fn count_open<S: Simd>(&mut self, simd: S, state: &State, top: usize) -> u128 {
        let (mut open, mut product) = (state.open, 1u128);
        while open != 0 && product != 0 {
            let group = self.first_group(state, open);
            let ways = self.count_group(simd, state, group, top);
            product = if product == 1 {
                ways
            } else {
                product.saturating_mul(ways)
            };
            open ^= group;
        }
        product
    }

    #[inline(always)]
    fn count_group<S: Simd>(&mut self, simd: S, state: &State, group: u16, top: usize) -> u128 {
        let classes = self.classes;
        let [first, last] = [group.trailing_zeros(), group.ilog2()].map(|class| class as usize);
        let (sets, left) = ([first, last].map(|class| state.sets[class]), &state.left);
        let is_loose = |class: usize| left[class] == 1 || classes.demands[class][class] == 0;
        if first == last && is_loose(first) {
            binomial(sets[0].size, left[first].into())
        } else if first == last && !self.matrix.is_directed {
            self.count_cliques(
                simd,
                sets[0],
                classes.demands[first][first],
                left[first].into(),
                top,
            )
        } else if group.count_ones() == 2
            && classes.tied[first] & group == 0
            && is_loose(first)
            && is_loose(last)
        {
            let sizes = [sets[0].size, sets[1].size, self.shared(sets[0], sets[1])];
            match [left[first], left[last]] {
                [1, 1] => (sizes[0] * sizes[1] - sizes[2]).into(),
                twins => disjoint_picks(sizes, twins.map(u32::from)),
            }
        } else {
            self.branch(simd, state, group, top)
        }
    }

    /// Gives one class each of its candidates in turn, as the least of its images that are left.
    fn branch<S: Simd>(&mut self, simd: S, state: &State, group: u16, top: usize) -> u128 {
        simd.call(
            #[inline(always)]
            || {
                let class = self.choose(state, group);
                let (mut before, mut after) = (*state, Self::without_one(state, group, class));
                before.sets[class] = self.copy(state.sets[class], top);
                let (top, mut total) = (top + self.matrix.width, 0u128);
                let choices = state.sets[class].size - u32::from(after.left[class]);
                let mut branches = self.branches(choices);
                for _ in 0..choices {
                    let v = self.pop_least(&mut before.sets[class]);
                    if !branches.follows_next() {
                        continue;
                    } else if !self.may_go_on() {
                        break;
                    }
                    let ways = self.follow(
                        &branches,
                        #[inline(always)]
                        |descent| match descent.place(&before, class, v, &mut after, top) {
                            Some(top) => descent.count_open(simd, &after, top),
                            None => 0,
                        },
                    );
                    total = total.saturating_add(ways);
                }
                total
            },
        )
    }

    /// The classes of `open` whose ways depend on those of the first.
    #[inline(always)]
    fn first_group(&mut self, state: &State, open: u16) -> u16 {
        let classes = self.classes;
        let mut group = open & open.wrapping_neg();
        // Ties cost nothing to follow, so they go before shared candidates.
        let (mut followed, mut compared) = (0, 0);
        while group != open && group != compared {
            if let Some(class) = bits(group & !followed).next() {
                group |= classes.tied[class] & open;
                followed |= 1 << class;
                continue;
            }
            let class = (group & !compared).trailing_zeros() as usize;
            let rivals = self.matrix.roles[usize::from(classes.vertices[class])].1;
            for other in bits(open & !group) {
                if rivals >> classes.vertices[other] & 1 == 1
                    && self.shared(state.sets[class], state.sets[other]) > 0
                {
                    group |= 1 << other;
                }
            }
            compared |= 1 << class;
        }
        group
    }

    /// The number of members that two sets share.
    #[inline(always)]
    fn shared(&mut self, first: Set, second: Set) -> u32 {
        let both = usize::from(first.start.max(second.start))..first.end.min(second.end).into();
        self.work += SET_WORK / 2 + both.len() as u64;
        let mut shared = 0;
        for index in both {
            shared += (self.word(first, index) & self.word(second, index)).count_ones();
        }
        shared
    }
}

struct Counting<'c, 'd, 'm>(&'c mut Descent<'d, 'm>);

impl Kernel for Counting<'_, '_, '_> {
    type Output = u128;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> u128 {
        let ways = match self.0.first_state() {
            Some((state, top)) => self.0.count_open(simd, &state, top),
            None => 0,
        };
        self.0.note_steps();
        ways
    }
}
