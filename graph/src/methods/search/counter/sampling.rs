//! Draws copies uniformly, by choosing each vertex in proportion to the exact count behind it.
//!
//! The plan reaches every copy equally often, so a uniform way through it is a uniform copy. All
//! draws descend together, so no branch is counted twice at one level.

use alloc::vec::Vec;

use super::RootCounter;
use crate::math::draws::{Draw, distribute};
use crate::methods::search::picks::disjoint_picks_sharing;
use crate::prepare::order::{Image, Level};

/// Takes a draw's index, and the graph's vertex for each pattern vertex.
type Visit<'a> = &'a mut dyn FnMut(usize, &Image);

impl RootCounter<'_> {
    /// Gives each draw a uniform copy from among those counted at `root`, of which there must be some.
    pub(crate) fn sample(&mut self, root: u32, draws: &mut [Draw], visit: Visit<'_>) {
        self.sample_below(self.depth, root, draws, visit);
    }

    fn sample_below(&mut self, at: usize, v: u32, draws: &mut [Draw], visit: Visit<'_>) {
        self.place(at, v);
        if at + 1 == self.plan.trunk {
            self.sample_tail(draws, visit);
        } else {
            let mut candidates = Vec::new();
            self.for_each_fitting(at + 1, |_, u| candidates.push(u));
            let counts = candidates.iter().map(|&u| self.count_with(at + 1, u));
            let counts: Vec<u128> = counts.collect();
            // Counts that were cut short would give a copy that is not uniform.
            if self.check_not_stopped().is_ok() {
                for draws in distribute(draws, &counts) {
                    self.sample_below(at + 1, candidates[draws[0].choice], draws, visit);
                }
            }
        }
        self.lift(at);
    }

    /// The ways to go on with `v`, which fits there, at level `at`.
    fn count_with(&mut self, at: usize, v: u32) -> u128 {
        (self.given, self.image[at]) = (Some(at), v);
        let total = self.descend(at);
        self.given = None;
        total
    }

    /// Chooses how many of the first class come from the overlap of the two pools, and then the
    /// vertices themselves.
    fn sample_tail(&mut self, draws: &mut [Draw], visit: Visit<'_>) {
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
        for draw in distribute(draws, &ways.collect::<Vec<_>>()).flatten() {
            for at in trunk..levels.len() {
                let pool = match at - trunk {
                    twin if twin < draw.choice => &both,
                    twin if twin < twins[0] as usize => &only_first,
                    _ => &second,
                };
                self.image[at] = loop {
                    let v = pool[draw.random.below(pool.len() as u64) as usize];
                    if !self.image[trunk..at].contains(&v) {
                        break v;
                    }
                };
            }
            visit(
                draw.index,
                &self.plan.order.embedding(self.subgraph, &self.image),
            );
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
