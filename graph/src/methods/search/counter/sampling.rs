//! Draws copies uniformly, by choosing each vertex in proportion to the exact count behind it.
//!
//! The plan reaches every copy equally often, so a uniform way through it is a uniform copy. All
//! draws descend together, so no branch is counted twice at one level.

use alloc::vec::Vec;

use super::Counter;
use super::picks::disjoint_picks_sharing;
use crate::math::random::Random;
use crate::prepare::order::{Image, Level};

impl Counter<'_> {
    /// Calls `visit` with `draws` independent, uniform copies from among those counted at `root`,
    /// of which there must be some. Equal copies come together, so the caller must shuffle.
    pub(crate) fn sample(
        &mut self,
        root: u32,
        draws: usize,
        random: &mut Random,
        visit: &mut dyn FnMut(&Image),
    ) {
        self.sample_below(self.depth, root, draws, random, visit);
    }

    fn sample_below(
        &mut self,
        at: usize,
        v: u32,
        draws: usize,
        random: &mut Random,
        visit: &mut dyn FnMut(&Image),
    ) {
        self.place(at, v);
        if at + 1 == self.plan.trunk {
            self.sample_tail(draws, random, visit);
        } else {
            let mut candidates = Vec::new();
            self.for_each_fitting(at + 1, |_, u| candidates.push(u));
            let counts = candidates.iter().map(|&u| self.count_with(at + 1, u));
            let counts: Vec<u128> = counts.collect();
            // Counts that were cut short can all be 0, and then nothing is drawn.
            for (index, draws) in random.distribute(draws, &counts) {
                self.sample_below(at + 1, candidates[index], draws, random, visit);
            }
        }
        self.lift(at);
    }

    /// Chooses how many of the first class come from the overlap of the two pools, and then the
    /// vertices themselves.
    fn sample_tail(&mut self, draws: usize, random: &mut Random, visit: &mut dyn FnMut(&Image)) {
        let (levels, trunk, twins) = (self.plan.order.levels(), self.plan.trunk, self.plan.twins);
        let members = |class: usize, at: usize| match twins[class] {
            0 => Vec::new(),
            _ => self.members(&levels[at]),
        };
        let (first, second) = (members(0, trunk), members(1, levels.len() - 1));
        let is_shared = |v: &u32| second.binary_search(v).is_ok();
        let (both, only_first): (Vec<u32>, Vec<u32>) = first.iter().copied().partition(is_shared);
        let sizes = [&first, &second, &both].map(|pool| pool.len() as u32);
        let ways = (0..=twins[0].min(sizes[2])).map(|j| disjoint_picks_sharing(sizes, twins, j));
        for (shared, draws) in random.distribute(draws, &ways.collect::<Vec<_>>()) {
            for _ in 0..draws {
                for at in trunk..levels.len() {
                    let pool = match at - trunk {
                        twin if twin < shared => &both,
                        twin if twin < twins[0] as usize => &only_first,
                        _ => &second,
                    };
                    self.image[at] = loop {
                        let v = pool[random.below(pool.len() as u64) as usize];
                        if !self.image[trunk..at].contains(&v) {
                            break v;
                        }
                    };
                }
                visit(&self.plan.order.embedding(self.subgraph, &self.image));
            }
        }
    }

    /// The free vertices that a level of the tail can take, ascending.
    fn members(&self, level: &Level) -> Vec<u32> {
        let is_member = |&v: &u32| {
            self.cells[v as usize] & u64::from(level.role) << super::ROLE_SHIFT != 0
                && v < level.ceiling(&self.image)
                && level.closers().all(|link| self.is_linked(link, v))
        };
        match level.parent() {
            Some(parent) => self.row(parent).iter().copied().filter(is_member).collect(),
            None => self.subgraph.vertices().filter(is_member).collect(),
        }
    }
}
