//! The roots, in blocks and in tiers of blocks.
//!
//! The busiest vertices come first, since they carry most of a term. Each tier is twice as large as
//! all before it, and a plan decides for each tier how closely to examine each term.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use super::tables::LANES;
use crate::math::roots::Roots;
use crate::methods::formula::ranked::Rows;

pub(super) type Block = heapless::Vec<u32, LANES>;

pub(super) struct Tiers {
    vertices: usize,
    /// The first block of each tier, and then the number of blocks.
    starts: Vec<usize>,
    /// Every range of members has its share of the busy blocks.
    order: Roots,
}

impl Tiers {
    pub(super) fn new(vertices: usize) -> Self {
        let blocks = vertices.div_ceil(LANES);
        let fewer = |&blocks: &usize| (blocks > 0).then(|| (blocks + 1) / 3);
        let mut starts = Vec::from_iter(core::iter::successors(Some(blocks), fewer));
        starts.reverse();
        Self {
            vertices,
            starts,
            order: Roots::new(blocks),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn all_blocks(&self) -> usize {
        self.starts[self.len()]
    }

    pub(super) fn blocks(&self, tier: usize) -> usize {
        self.starts[tier + 1] - self.starts[tier]
    }

    pub(super) fn roots(&self, tier: usize) -> Range<u32> {
        self.roots_of(self.starts[tier]..self.starts[tier + 1])
    }

    /// The tier and the roots of the block that is run in this place.
    pub(super) fn block(&self, place: u64) -> (usize, Block) {
        let block = self.order.at(place) as usize;
        let tier = self.starts.partition_point(|&start| start <= block) - 1;
        (tier, self.roots_of(block..block + 1).collect())
    }

    /// For each tier, one block of roots and the number of roots that each stands for. A root's
    /// chance goes by the square of its walks of three edges.
    pub(super) fn samples(&self, rows: &Rows) -> Vec<(Block, [f64; LANES])> {
        let walks = (0..3).fold(vec![1.0; rows.len()], |walks, _| rows.spread(&walks));
        let weight = |v: u32| 1.0 + walks[v as usize] * walks[v as usize];
        let sample = |roots: Range<u32>| {
            if roots.len() <= LANES {
                return (roots.collect(), [1.0; LANES]);
            }
            let spacing = roots.clone().map(weight).sum::<f64>() / LANES as f64;
            let (mut block, mut shares, mut passed) = (Block::new(), [0.0; LANES], spacing / 2.0);
            for root in roots {
                passed += weight(root);
                while passed >= spacing && block.push(root).is_ok() {
                    (shares[block.len() - 1], passed) = (spacing / weight(root), passed - spacing);
                }
            }
            (block, shares)
        };
        (0..self.len())
            .map(|tier| sample(self.roots(tier)))
            .collect()
    }

    /// Vertices are numbered by ascending degree.
    fn roots_of(&self, blocks: Range<usize>) -> Range<u32> {
        let vertex = |block: usize| self.vertices.saturating_sub(block * LANES) as u32;
        vertex(blocks.end)..vertex(blocks.start)
    }
}
