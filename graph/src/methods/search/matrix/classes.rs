//! The levels that are not yet placed, in classes of twins, and what each asks of each other.
//!
//! Twins share one set of candidates, and take their images from it in no order. A clique is one
//! class, and so are the leaves of a star.

use crate::model::pattern::bits;
use crate::prepare::order::{Level, MAX};

/// What an image must satisfy, given another: a set of the bits below.
pub(super) type Demand = u8;

/// It is in the other's outward row, or its inward row. Without direction there is only the first.
pub(super) const LINKED: [Demand; 2] = [1, 2];
/// It is not in that row.
pub(super) const UNLINKED: [Demand; 2] = [4, 8];
/// Its number is less than the other's, or greater.
pub(super) const BELOW: Demand = 16;
pub(super) const ABOVE: Demand = 32;

const ORDERED: Demand = BELOW | ABOVE;
const ANY_LINK: Demand = LINKED[0] | LINKED[1];

/// A class goes by its first level, and sets of classes are sets of those levels.
#[derive(Clone, Copy)]
pub(crate) struct Classes {
    len: usize,
    placed: usize,
    pub(super) open: u16,
    /// The levels of each class.
    pub(super) members: [u16; MAX],
    /// The pattern vertex of each level.
    pub(super) vertices: [u8; MAX],
    /// What the image of the first level demands of the second's. A class's demand of itself holds
    /// between any two of its members.
    pub(super) demands: [[Demand; MAX]; MAX],
    /// For each class, the others of which it demands more than to differ.
    pub(super) tied: [u16; MAX],
    /// The classes that are best placed last, since arithmetic can count them together.
    pub(super) tail: u16,
    /// The open levels at one edge from the placed ones, at two edges, and so on.
    layers: [u16; MAX],
}

/// What a vertex needs to stand for any level of one layer.
pub(super) struct Layer {
    pub(super) roles: u16,
    /// The fewest arcs to the images of nearer levels.
    pub(super) arcs: u8,
    pub(super) ceiling: u32,
}

impl Classes {
    /// The first levels are `placed`, and those from `trunk` on are the tail.
    pub(crate) fn new(levels: &[Level], is_directed: bool, placed: usize, trunk: usize) -> Self {
        let len = levels.len();
        let mut classes = Self {
            len,
            placed,
            open: 0,
            members: [0; MAX],
            vertices: [0; MAX],
            demands: demands(levels, is_directed),
            tied: [0; MAX],
            tail: 0,
            layers: [0; MAX],
        };
        (classes.vertices.iter_mut().zip(levels)).for_each(|(p, level)| *p = level.vertex() as u8);
        for at in placed..len {
            let class = bits(classes.open).find(|&class| classes.can_join(class, at));
            let class = class.unwrap_or(at);
            classes.demands[class][class] = classes.demands[class][at] & !ORDERED;
            classes.members[class] |= 1 << at;
            classes.open |= 1 << class;
            classes.tail |= u16::from(class >= trunk) << class;
        }
        classes.note_ties();
        let mut reached = (1 << placed) - 1;
        for layer in 0..len {
            let is_next = |&at: &usize| reached >> at & 1 == 0 && classes.arcs(reached, at) > 0;
            classes.layers[layer] = (0..len).filter(is_next).fold(0, |set, at| set | 1 << at);
            reached |= classes.layers[layer];
        }
        classes
    }

    /// Drops the order among the classes. A copy is then met many times, and the first time sooner.
    #[cfg(all(feature = "alloc", feature = "planner"))]
    pub(crate) fn unordered(mut self) -> Self {
        (self.demands.as_flattened_mut().iter_mut()).for_each(|demand| *demand &= !ORDERED);
        self.note_ties();
        self
    }

    pub(crate) fn placed(&self) -> usize {
        self.placed
    }

    /// Whether some open level is more than two edges from the placed ones.
    pub(crate) fn is_wide(&self) -> bool {
        self.layers[2] != 0
    }

    /// The layers from the nearest, if the first levels are at `placed`.
    pub(super) fn layers(&self, placed: &[u32]) -> impl Iterator<Item = Layer> {
        let mut reached = (1 << self.placed) - 1;
        let layers = self.layers.iter().take_while(|&&levels| levels != 0);
        layers.map(move |&levels| {
            let mut layer = Layer {
                roles: 0,
                arcs: u8::MAX,
                ceiling: 0,
            };
            for at in bits(levels) {
                let images = placed.iter().zip(&self.demands);
                let greater = images.filter(|(_, demands)| demands[at] & BELOW != 0);
                let ceiling = greater.fold(u32::MAX, |least, (&image, _)| least.min(image));
                layer.roles |= 1 << self.vertices[at];
                layer.arcs = layer.arcs.min(self.arcs(reached, at));
                layer.ceiling = layer.ceiling.max(ceiling);
            }
            reached |= levels;
            layer
        })
    }

    /// The arcs between a set of other levels and the level `at`.
    fn arcs(&self, levels: u16, at: usize) -> u8 {
        let arcs = |other: usize| (self.demands[other][at] & ANY_LINK).count_ones() as u8;
        bits(levels).map(arcs).sum()
    }

    /// Whether level `at` must only be below the members of `class`, and is like them otherwise.
    fn can_join(&self, class: usize, at: usize) -> bool {
        let (members, demands) = (self.members[class], &self.demands);
        let inner = demands[class][at] & !ORDERED;
        (members == 1 << class || inner == demands[class][class])
            && (0..self.len).all(|other| match members >> other & 1 {
                1 => [demands[other][at], demands[at][other]] == [inner | BELOW, inner | ABOVE],
                _ => other == at || demands[other][at] == demands[other][class],
            })
    }

    fn note_ties(&mut self) {
        for class in bits(self.open) {
            let others = bits(self.open ^ 1 << class);
            let tied = others.filter(|&other| self.demands[class][other] != 0);
            self.tied[class] = tied.fold(0, |set, other| set | 1 << other);
        }
    }
}

/// The conditions of the levels, each as seen from both of its ends.
fn demands(levels: &[Level], is_directed: bool) -> [[Demand; MAX]; MAX] {
    let mut demands = [[0; MAX]; MAX];
    for (at, level) in levels.iter().enumerate() {
        let mut note = |earlier: u16, forward: Demand, backward: Demand| {
            for earlier in bits(earlier) {
                demands[earlier][at] |= forward;
                demands[at][earlier] |= backward;
            }
        };
        for side in 0..2 {
            let back = side ^ usize::from(is_directed);
            note(level.linked[side], LINKED[side], LINKED[back]);
            note(level.unlinked[side], UNLINKED[side], UNLINKED[back]);
        }
        note(level.above, BELOW, ABOVE);
    }
    demands
}
