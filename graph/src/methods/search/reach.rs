//! Distances to the first vertex of a copy, so that a search never strays too far to return.

use crate::Error;
use crate::model::workspace::{Workspace, total_words, words};
use crate::prepare::order::{FAR, Level};
use crate::prepare::subgraph::{Side, Subgraph};

/// The rows that are asked for at once.
const FETCHED_ROWS: usize = 32;

pub(crate) struct Reach<'a> {
    distances: &'a mut [u8],
    queue: &'a mut [u32],
    reached: usize,
}

impl<'a> Reach<'a> {
    pub(crate) fn words(vertices: usize) -> usize {
        total_words([words::<u8>(vertices), words::<u32>(vertices)])
    }

    pub(crate) fn new(vertices: usize, space: &mut Workspace<'a>) -> Result<Self, Error> {
        Ok(Self {
            distances: space.take_filled(vertices, FAR)?,
            queue: space.take(vertices)?,
            reached: 0,
        })
    }

    /// Searches breadth first from `root`, as far as any of `pruned` cares, and returns the steps
    /// taken. If `below_root`, no greater vertex is passed through.
    pub(crate) fn measure(
        &mut self,
        subgraph: &Subgraph<'_>,
        root: u32,
        pruned: &[Level],
        below_root: bool,
    ) -> u64 {
        let radii = pruned.iter().map(|level| level.radius);
        let Some(radius) = radii.filter(|&radius| radius != FAR).max() else {
            return 0;
        };
        for &v in &self.queue[..self.reached] {
            self.distances[v as usize] = FAR;
        }
        let ceiling = if below_root { root } else { u32::MAX };
        (self.distances[root as usize], self.queue[0], self.reached) = (0, root, 1);
        let (mut next, mut fetched, mut steps) = (0, 0, 0);
        while next < self.reached {
            let v = self.queue[next];
            let distance = self.distances[v as usize];
            if distance == radius {
                break;
            }
            if next == fetched {
                fetched = self.reached.min(next + FETCHED_ROWS);
                subgraph.rows(Side::In).prefetch(&self.queue[next..fetched]);
            }
            for &u in subgraph
                .rows(Side::In)
                .row(v)
                .iter()
                .take_while(|&&u| u < ceiling)
            {
                if self.distances[u as usize] == FAR {
                    (self.distances[u as usize], self.queue[self.reached]) = (distance + 1, u);
                    self.reached += 1;
                }
                steps += 1;
            }
            next += 1;
        }
        steps
    }

    #[inline]
    pub(crate) fn allows(&self, level: &Level, v: u32) -> bool {
        level.radius == FAR || self.distances[v as usize] <= level.radius
    }
}

/// Whether the first level's image exceeds all the others.
pub(crate) fn is_below_root(levels: &[Level]) -> bool {
    levels[1..].iter().all(|level| level.above & 1 == 1)
}
