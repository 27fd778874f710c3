//! Lists at least one k-set from every orbit of a group, and few more than that.
//!
//! Every subset of one small size has a *rank*, which names its orbit, and every rank has an
//! *anchor*: one subset of that rank. A k-set can be mapped so that a subset of its least rank is
//! the anchor. See "Catalog" in `docs/proofs.md`.

use std::ops::ControlFlow;

use super::line::Line;
use super::space::Space;

pub type Point = u16;

/// A group of permutations of the points.
pub enum Symmetry {
    /// The identity on so many points.
    Trivial(usize),
    /// The translations of a vector space, negation, and the powers of one linear map.
    Space(Space),
    /// The affine maps of a prime field, or the Möbius maps of its projective line.
    Line(Line),
}

/// The first points of the listed sets of one rank.
pub struct Anchor {
    pub points: Vec<Point>,
    /// For each point, its least image under some group of maps that keep the anchor.
    pub least_images: Vec<Point>,
}

/// Receives some k-sets: the k − 1 points that they share, and the last point of each.
pub trait Visit: FnMut(&[Point], &[Point]) -> ControlFlow<()> {}

impl<V: FnMut(&[Point], &[Point]) -> ControlFlow<()>> Visit for V {}

impl Symmetry {
    /// The number of points. A projective line's last is infinity.
    pub fn points(&self) -> usize {
        match self {
            Self::Trivial(points) => *points,
            Self::Space(space) => space.points(),
            Self::Line(line) => line.points(),
        }
    }

    fn anchor(&self, rank: usize) -> Option<Anchor> {
        match self {
            Self::Trivial(points) => (rank == 0).then(|| Anchor {
                points: Vec::new(),
                least_images: (0..*points as Point).collect(),
            }),
            Self::Space(space) => space.anchor(rank),
            Self::Line(line) => line.anchor(rank),
        }
    }

    /// Drops the candidates that form a subset below `rank` with the last of `chosen` and others.
    fn prune(&self, rank: usize, chosen: &[Point], candidates: &mut Vec<Point>) {
        match self {
            Self::Space(space) if rank > 0 => space.prune(rank, chosen, candidates),
            Self::Line(line) if rank > 0 => line.prune(rank, chosen, candidates),
            _ => {}
        }
    }

    /// Lists the sets; k must be larger than an anchor. Unless the listing is `thrifty`, it saves
    /// the last round of pruning, which costs more than a quick test of the sets that it would drop.
    pub fn list(&self, k: usize, thrifty: bool, visit: impl Visit) -> ControlFlow<()> {
        let mut walk = Walk {
            symmetry: self,
            k,
            thrifty,
            rank: 0,
            chosen: Vec::new(),
            spare: Vec::new(),
            visit,
        };
        while let Some(anchor) = self.anchor(walk.rank) {
            walk.start(&anchor)?;
            walk.rank += 1;
        }
        ControlFlow::Continue(())
    }
}

struct Walk<'a, V> {
    symmetry: &'a Symmetry,
    k: usize,
    thrifty: bool,
    rank: usize,
    chosen: Vec<Point>,
    spare: Vec<Vec<Point>>,
    visit: V,
}

impl<V: Visit> Walk<'_, V> {
    /// Of the other points of a set, the one with the least image is mapped to that image.
    fn start(&mut self, anchor: &Anchor) -> ControlFlow<()> {
        assert!(anchor.points.len() < self.k, "k must be above an anchor's");
        let all = 0..self.symmetry.points() as Point;
        let mut candidates: Vec<Point> = all.filter(|z| !anchor.points.contains(z)).collect();
        for length in 1..=anchor.points.len() {
            (self.symmetry).prune(self.rank, &anchor.points[..length], &mut candidates);
        }
        self.chosen.clone_from(&anchor.points);
        let least_image = |z: Point| anchor.least_images[usize::from(z)];
        if self.chosen.len() + 1 == self.k {
            candidates.retain(|&z| least_image(z) == z);
            return self.extend(&candidates);
        }
        candidates.sort_by_key(|&z| (least_image(z), z));
        for (at, &x) in candidates.iter().enumerate() {
            if least_image(x) == x {
                self.choose(x, &candidates[at + 1..])?;
            }
        }
        ControlFlow::Continue(())
    }

    fn extend(&mut self, candidates: &[Point]) -> ControlFlow<()> {
        let needed = self.k - self.chosen.len();
        if needed == 1 && !candidates.is_empty() {
            return (self.visit)(&self.chosen, candidates);
        }
        for at in 0..(candidates.len() + 1).saturating_sub(needed) {
            self.choose(candidates[at], &candidates[at + 1..])?;
        }
        ControlFlow::Continue(())
    }

    fn choose(&mut self, x: Point, later: &[Point]) -> ControlFlow<()> {
        self.chosen.push(x);
        if self.thrifty || self.chosen.len() + 1 < self.k {
            let mut candidates = self.spare.pop().unwrap_or_default();
            candidates.clear();
            candidates.extend_from_slice(later);
            (self.symmetry).prune(self.rank, &self.chosen, &mut candidates);
            self.extend(&candidates)?;
            self.spare.push(candidates);
        } else {
            self.extend(later)?;
        }
        self.chosen.pop();
        ControlFlow::Continue(())
    }
}

/// `Vec::retain` without a branch for each point, which the processor could not predict.
pub fn retain(points: &mut Vec<Point>, keeps: impl Fn(usize) -> bool) {
    let mut kept = 0;
    for at in 0..points.len() {
        let point = points[at];
        points[kept] = point;
        kept += usize::from(keeps(point.into()));
    }
    points.truncate(kept);
}
