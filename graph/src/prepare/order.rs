//! The order in which a search places a pattern's vertices, and what each must satisfy.
//!
//! Symmetry is broken as Grochow and Kellis do: a level's image must exceed the images of the rest
//! of its orbit under the automorphisms that fix all earlier levels. Exactly one embedding of each
//! copy passes.

use super::subgraph::{Side, Subgraph};
use crate::model::pattern::bits;
use crate::{Pattern, PatternKind};

pub(crate) const MAX: usize = Pattern::MAX_VERTICES;

/// A distance that rules nothing out.
pub(crate) const FAR: u8 = u8::MAX;

/// The subgraph vertex at each level.
pub(crate) type Image = [u32; MAX];

/// An arc to an earlier level: the later image is on `side` of the earlier one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Link {
    pub(crate) level: usize,
    pub(crate) side: Side,
}

/// One pattern vertex, as the search meets it. Sets are sets of levels.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Level {
    /// The pattern vertex, as a set of one.
    pub(crate) role: u16,
    /// The earlier levels that have this one on their outward side, and on their inward side.
    pub(crate) linked: [u16; 2],
    /// The earlier levels that must not have this one on each side, as in an induced copy.
    pub(crate) unlinked: [u16; 2],
    /// The earlier levels with which it has an edge of a class, or an edge that must be absent.
    pub(crate) tested: u16,
    /// The later levels whose parent this is.
    pub(crate) children: u16,
    /// The earlier levels whose images must be greater.
    pub(crate) above: u16,
    /// The most arcs from the image to the first level's, if that says more than the parents do.
    pub(crate) radius: u8,
}

impl Level {
    #[inline]
    pub(crate) fn vertex(&self) -> usize {
        self.role.trailing_zeros() as usize
    }

    #[inline]
    pub(crate) fn linked_levels(&self) -> u16 {
        self.linked[0] | self.linked[1]
    }

    /// The link whose row supplies the candidates: the one to the latest level.
    #[inline]
    pub(crate) fn parent(&self) -> Option<Link> {
        let level = self.linked_levels().checked_ilog2()? as usize;
        let outward = self.linked[0] >> level & 1 == 1;
        let side = if outward { Side::Out } else { Side::In };
        Some(Link { level, side })
    }

    /// The links but the parent. Each closes a cycle.
    #[inline]
    pub(crate) fn closers(&self) -> impl Iterator<Item = Link> {
        let parent = self.parent();
        links(self.linked).filter(move |&link| Some(link) != parent)
    }

    /// The links that must be absent.
    #[inline]
    pub(crate) fn forbidden(&self) -> impl Iterator<Item = Link> {
        links(self.unlinked)
    }

    /// The least vertex that is too great for this level.
    #[inline]
    pub(crate) fn ceiling(&self, image: &Image) -> u32 {
        bits(self.above).fold(u32::MAX, |least, level| least.min(image[level]))
    }
}

#[inline]
fn links(levels: [u16; 2]) -> impl Iterator<Item = Link> {
    let on = |side: Side| bits(levels[side as usize]).map(move |level| Link { level, side });
    on(Side::Out).chain(on(Side::In))
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Order {
    len: usize,
    levels: [Level; MAX],
}

impl Order {
    /// An order for listing. It follows a path or a cycle, and else starts at the busiest vertex.
    pub(crate) fn of(pattern: &Pattern) -> Self {
        if matches!(pattern.kind(), PatternKind::Path | PatternKind::Cycle) {
            return Self::along(pattern, &pattern.walk_order());
        }
        let vertices = (0..pattern.vertex_count()).rev();
        let busiest = vertices.max_by_key(|&p| pattern.neighbors(p).count_ones());
        Self::greedy(pattern, &[busiest.unwrap_or(0)], [0; 2])
    }

    /// An order for listing that starts with the `anchors`, if there are any.
    pub(crate) fn starting_with(pattern: &Pattern, anchors: &[usize]) -> Self {
        match anchors {
            [] => Self::of(pattern),
            _ => Self::greedy(pattern, anchors, [0; 2]),
        }
    }

    /// Starts with `head`, ends with the two sets of `tail`, and in between always takes the vertex
    /// most tied to those already placed.
    pub(crate) fn greedy(pattern: &Pattern, head: &[usize], tail: [u16; 2]) -> Self {
        let k = pattern.vertex_count();
        let neighbors: [u16; MAX] = core::array::from_fn(|p| pattern.neighbors(p));
        let (mut sequence, mut placed) = ([0; MAX], 0u16);
        for (slot, &p) in sequence.iter_mut().zip(head) {
            (*slot, placed) = (p as u8, placed | 1 << p);
        }
        for slot in &mut sequence[head.len()..k] {
            let ties = |&p: &usize| {
                let stage = tail.iter().position(|set| set >> p & 1 == 1);
                let earlier = (neighbors[p] & placed).count_ones();
                (
                    core::cmp::Reverse(stage),
                    earlier,
                    neighbors[p].count_ones(),
                )
            };
            let waiting = (0..k).rev().filter(|p| placed >> p & 1 == 0);
            *slot = waiting.max_by_key(ties).unwrap_or(0) as u8;
            placed |= 1 << *slot;
        }
        Self::along(pattern, &sequence)
    }

    /// The order of `sequence`, with no symmetry broken.
    pub(crate) fn along(pattern: &Pattern, sequence: &[u8; MAX]) -> Self {
        let len = pattern.vertex_count();
        let distances = distances_to(pattern, sequence[0].into());
        let (mut levels, mut depths) = ([Level::default(); MAX], [FAR; MAX]);
        depths[0] = 0;
        for (at, p) in sequence[..len].iter().map(|&p| usize::from(p)).enumerate() {
            let (mut level, tested) = (Level::default(), pattern.tested_with(p));
            for (earlier, q) in sequence[..at].iter().map(|&q| usize::from(q)).enumerate() {
                level.tested |= (tested >> q & 1) << earlier;
                level.linked[0] |= u16::from(pattern.has_arc(q, p)) << earlier;
                level.linked[1] |=
                    u16::from(pattern.is_directed() && pattern.has_arc(p, q)) << earlier;
            }
            if let Some(parent) = level.parent() {
                levels[parent.level].children |= 1 << at;
            }
            let nearest = bits(level.linked_levels())
                .map(|earlier| depths[earlier])
                .min();
            depths[at] = nearest.map_or(depths[at], |depth| depth.saturating_add(1));
            level.role = 1 << p;
            level.radius = Some(distances[p])
                .filter(|&d| d < depths[at])
                .unwrap_or(FAR);
            levels[at] = level;
        }
        Self { len, levels }
    }

    #[inline]
    pub(crate) fn levels(&self) -> &[Level] {
        &self.levels[..self.len]
    }

    /// The graph's vertex for each pattern vertex, given the image of each level.
    #[inline]
    pub(crate) fn embedding(&self, subgraph: &Subgraph<'_>, image: &Image) -> Image {
        let mut vertices = [0; MAX];
        for (level, &v) in self.levels().iter().zip(image) {
            vertices[level.vertex()] = subgraph.names()[v as usize];
        }
        vertices
    }

    /// Whether `v` at `level` passes the tests with the earlier levels' images.
    pub(crate) fn passes(
        &self,
        subgraph: &Subgraph<'_>,
        image: &Image,
        level: &Level,
        v: u32,
    ) -> bool {
        let placed = |earlier: usize| (self.levels[earlier].vertex(), image[earlier]);
        bits(level.tested).all(|earlier| subgraph.passes(placed(earlier), (level.vertex(), v)))
    }

    /// Forbids every link that the pattern lacks, so that only induced copies pass.
    pub(crate) fn forbid_other_links(&mut self, pattern: &Pattern) {
        for (at, level) in self.levels[..self.len].iter_mut().enumerate() {
            let earlier = (1 << at) - 1;
            level.unlinked[0] = earlier & !level.linked[0];
            level.unlinked[1] = if pattern.is_directed() {
                earlier & !level.linked[1]
            } else {
                0
            };
        }
    }

    /// Also bounds the levels that are as far from the first going back as they are going out.
    /// With direction those are different conditions, and the two halves of an even cycle meet.
    pub(crate) fn meet_in_the_middle(&mut self, pattern: &Pattern) {
        let distances = distances_to(pattern, self.levels[0].vertex());
        for (at, level) in self.levels[..self.len].iter_mut().enumerate() {
            let (distance, parent) = (distances[level.vertex()], level.parent());
            let goes_out =
                pattern.is_directed() && parent.is_some_and(|link| link.side == Side::Out);
            if goes_out && usize::from(distance) <= at {
                level.radius = distance;
            }
        }
    }

    /// For each level, the levels that it can go to while the earlier ones stay fixed.
    pub(crate) fn orbits(&self, pattern: &Pattern) -> [u16; MAX] {
        let sequence = self.levels.map(|level| level.vertex() as u8);
        pattern.orbits_along(&sequence)
    }

    /// Makes the image at `level` exceed those of the rest of `orbit`.
    pub(crate) fn break_orbit(&mut self, level: usize, orbit: u16) {
        for other in bits(orbit).filter(|&other| other != level) {
            self.levels[other].above |= 1 << level;
        }
    }

    /// Lets one embedding of each copy pass.
    pub(crate) fn without_symmetry(mut self, pattern: &Pattern) -> Self {
        for (level, orbit) in self.orbits(pattern).into_iter().enumerate() {
            self.break_orbit(level, orbit);
        }
        self
    }
}

/// The fewest arcs from each pattern vertex to `root`.
fn distances_to(pattern: &Pattern, root: usize) -> [u8; MAX] {
    let (mut distances, mut seen, mut frontier) = ([FAR; MAX], 0, 1u16 << root);
    for distance in 0..pattern.vertex_count() as u8 {
        bits(frontier).for_each(|p| distances[p] = distance);
        seen |= frontier;
        frontier = bits(frontier).fold(0, |next, p| next | pattern.predecessors(p)) & !seen;
    }
    distances
}
