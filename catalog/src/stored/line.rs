//! Ranks and anchors for the affine and the projective line over a prime field.
//!
//! Möbius maps keep the cross ratio of four points, and reordering the points gives it at most six
//! values. The rank of a 4-set names those values, and its anchor is {∞, 0, 1, s} for the least of
//! them. The affine maps are the Möbius maps that keep ∞, so there the rank of three points is that
//! of the 4-set which they form with ∞.

use super::field::PrimeField;
use super::symmetry::{Anchor, Point, retain};

pub struct Line {
    field: PrimeField,
    is_projective: bool,
    /// The s of each rank. Ranks with fewer than six values come first: their anchors are kept by
    /// more maps, and so the first rank, which nothing prunes, lists the fewest sets.
    thirds: Vec<usize>,
    /// By the logarithm of a cross ratio, three times over to spare a reduction.
    ranks: Vec<u16>,
    /// The logarithms of 0 to q − 1 twice, and then q zeros for the differences from ∞.
    logarithms: Vec<u16>,
}

impl Line {
    pub fn new(field: PrimeField, is_projective: bool) -> Self {
        let q = field.q;
        let values = |s: usize| {
            let mirror = |y: usize| (q + 1 - y) % q;
            let three = [s, field.divide(1, s), field.divide(1, mirror(s))];
            let mut six: Vec<usize> = three.into_iter().flat_map(|y| [y, mirror(y)]).collect();
            six.sort_unstable();
            six.dedup();
            six
        };
        let mut thirds: Vec<usize> = (2..q).filter(|&s| values(s)[0] == s).collect();
        thirds.sort_by_key(|&s| values(s).len());
        let mut ranks = vec![0; q - 1];
        for (rank, &s) in (0..).zip(&thirds) {
            (values(s).iter()).for_each(|&y| ranks[field.logarithms[y]] = rank);
        }
        let mut logarithms: Vec<u16> = field.logarithms.iter().map(|&log| log as u16).collect();
        logarithms.extend_from_within(..);
        logarithms.resize(3 * q, 0);
        Self {
            field,
            is_projective,
            thirds,
            ranks: ranks.repeat(3),
            logarithms,
        }
    }

    pub fn points(&self) -> usize {
        self.field.q + usize::from(self.is_projective)
    }

    /// The logarithm of z − x for each finite z. Factors with ∞ cancel from a cross ratio.
    fn differences_from(&self, x: usize) -> &[u16] {
        let q = self.field.q;
        &self.logarithms[if x == q { 2 * q } else { q - x }..][..q]
    }

    /// The image of a fourth, finite point z under the map that takes a, b and c to ∞, 0 and 1.
    fn cross_ratio(&self, [a, b, c]: [usize; 3], z: usize) -> usize {
        let order = self.field.q - 1;
        let log = |y: usize, x: usize| {
            let difference = self.differences_from(x).get(y);
            difference.map_or(0, |&log| usize::from(log))
        };
        self.field.powers[(log(z, b) + log(c, a) + 2 * order - log(z, a) - log(c, b)) % order]
    }

    pub fn anchor(&self, rank: usize) -> Option<Anchor> {
        let (q, s) = (self.field.q, *self.thirds.get(rank)?);
        let four = [q, 0, 1, s];
        let mut least_images: Vec<Point> = (0..self.points() as Point).collect();
        for code in 0..if self.is_projective { 256 } else { 64 } {
            let places = [code >> 6, code >> 4 & 3, code >> 2 & 3, code & 3];
            let [a, b, c, d] = places.map(|place| four[place]);
            if (0..4).all(|place| places.contains(&place)) && self.cross_ratio([a, b, c], d) == s {
                for z in (0..q).filter(|z| !four.contains(z)) {
                    least_images[z] = least_images[z].min(self.cross_ratio([a, b, c], z) as Point);
                }
            }
        }
        let points = &four[usize::from(!self.is_projective)..];
        Some(Anchor {
            points: points.iter().map(|&x| x as Point).collect(),
            least_images,
        })
    }

    pub fn prune(&self, rank: usize, chosen: &[Point], candidates: &mut Vec<Point>) {
        let Some((&c, earlier)) = chosen.split_last() else {
            return;
        };
        let (c, order) = (usize::from(c), self.field.q - 1);
        let mut prune_by = |a: usize, b: usize| {
            let (from_a, from_b) = (self.differences_from(a), self.differences_from(b));
            let shift = (usize::from(from_a[c]) + order - usize::from(from_b[c])) % order + order;
            retain(candidates, |z| {
                let log = shift + usize::from(from_b[z]) - usize::from(from_a[z]);
                usize::from(self.ranks[log]) >= rank
            });
        };
        for (at, &b) in earlier.iter().enumerate() {
            if self.is_projective {
                (earlier[..at].iter()).for_each(|&a| prune_by(a.into(), b.into()));
            } else {
                prune_by(self.field.q, b.into());
            }
        }
    }
}
