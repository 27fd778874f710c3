//! Ranks and anchors for a vector space over GF(2) or GF(3), whose points are numbers in that radix.
//!
//! The rank of a pair names the orbit of its difference under negation and one linear map, the
//! *turn*. Its anchor is {0, d}, for the least difference d of that orbit.

use super::symmetry::{Anchor, Point, retain};

pub struct Space {
    radix: usize,
    ranks: Vec<u16>,
    differences: Vec<usize>,
}

/// x + factor·y, digit by digit.
pub fn add_multiple(radix: usize, mut x: usize, mut y: usize, factor: usize) -> usize {
    if radix == 2 {
        return x ^ (y * factor);
    }
    let (mut sum, mut place) = (0, 1);
    while x + y > 0 {
        sum += (x + y % 3 * factor) % 3 * place;
        (x, y, place) = (x / 3, y / 3, place * 3);
    }
    sum
}

impl Space {
    /// `turn` holds the image of every point.
    pub fn new(radix: usize, turn: &[usize]) -> Self {
        let (mut ranks, mut differences) = (vec![u16::MAX; turn.len()], Vec::new());
        for least in 1..turn.len() {
            let (rank, mut d) = (differences.len() as u16, least);
            if ranks[least] == u16::MAX {
                differences.push(least);
            }
            while ranks[d] == u16::MAX {
                ranks[d] = rank;
                ranks[add_multiple(radix, 0, d, radix - 1)] = rank;
                d = turn[d];
            }
        }
        Self {
            radix,
            ranks,
            differences,
        }
    }

    pub fn points(&self) -> usize {
        self.ranks.len()
    }

    fn subtract(&self, x: usize, y: usize) -> usize {
        add_multiple(self.radix, x, y, self.radix - 1)
    }

    /// The map z ↦ d − z keeps the anchor.
    pub fn anchor(&self, rank: usize) -> Option<Anchor> {
        let d = *self.differences.get(rank)?;
        let least_images = (0..self.points()).map(|z| z.min(self.subtract(d, z)) as Point);
        Some(Anchor {
            points: vec![0, d as Point],
            least_images: least_images.collect(),
        })
    }

    pub fn prune(&self, rank: usize, chosen: &[Point], candidates: &mut Vec<Point>) {
        if let Some(&x) = chosen.last() {
            retain(candidates, |z| {
                usize::from(self.ranks[self.subtract(z, x.into())]) >= rank
            });
        }
    }
}
