//! The colorful paths of one coloring in O(n) words, by one pass for each order of the colors.
//!
//! Once the order of its colors is fixed, a colorful path is a path through layers. Each vertex is
//! in one layer, so one value for each vertex is enough. Orders are tried as a tree, from the last
//! color back, and one is dropped as soon as no path fits it. That takes O(m·ℓ!/(ℓ − k)!) time at
//! worst. The rest of a cycle after its root is such a path too.

use core::ops::Range;

use crate::math::color_sets::bits;
use crate::math::semiring::Semiring;
use crate::{Graph, Pattern};

/// What a caller does with the paths.
pub(crate) trait Visitor<S> {
    /// Whether `v` may be the vertex at `index` along a path.
    fn admits(&self, index: usize, v: u32) -> bool;

    /// Takes the paths that start at `v` and follow the current order.
    fn visit(&mut self, orders: &ColorOrders<'_, S>, v: u32);

    fn wants_more(&self) -> bool {
        true
    }
}

/// The vertices sorted by color, with where each color starts and the last ends.
pub(crate) type Groups<'a> = (&'a [u32], &'a [usize; Pattern::MAX_VERTICES + 1]);

pub(crate) struct ColorOrders<'a, S> {
    pub(crate) graph: Graph<'a>,
    /// The factor on weights; 0 if they do not matter.
    pub(crate) sign: i64,
    pub(crate) coloring: &'a [u8],
    /// Without them, every pass looks at every vertex.
    pub(crate) groups: Option<Groups<'a>>,
    /// The vertices of a path.
    pub(crate) len: usize,
    /// The vertex that a path must have an arc to at its end, if it is part of a cycle.
    pub(crate) root: Option<u32>,
    /// For each vertex, the paths from it to the end.
    pub(crate) values: &'a mut [S],
    /// The color at each index.
    pub(crate) order: [u8; Pattern::MAX_VERTICES],
    pub(crate) steps: u64,
}

impl<'a, S: Semiring> ColorOrders<'a, S> {
    /// Tries each of the `free` colors at `index`, the later ones being settled.
    pub(crate) fn follow(&mut self, index: usize, free: u32, visitor: &mut impl Visitor<S>) {
        for color in bits(free as u16) {
            if !visitor.wants_more() || self.graph.stop.is_raised() {
                return;
            }
            self.order[index] = color as u8;
            let mut is_possible = false;
            for position in self.positions(color) {
                let v = self
                    .groups
                    .map_or(position as u32, |groups| groups.0[position]);
                if usize::from(self.coloring[v as usize]) != color {
                    continue;
                }
                let value = if visitor.admits(index, v) {
                    self.value(index, v)
                } else {
                    S::ZERO
                };
                self.values[v as usize] = value;
                self.steps += 1 + self.graph.arcs(v).len() as u64;
                is_possible |= !value.is_zero();
                if index == 0 && !value.is_zero() {
                    visitor.visit(self, v);
                }
            }
            if is_possible && index > 0 {
                self.follow(index - 1, free ^ 1 << color, visitor);
            }
        }
    }

    /// The heads and weights of the arcs on which a path can leave `v` at `index`.
    pub(crate) fn onward(&self, index: usize, v: u32) -> impl Iterator<Item = (u32, i64)> {
        let arcs = self.graph.neighbors(v).iter().zip(self.graph.arcs(v));
        let arcs = arcs.filter(move |&(&u, _)| self.coloring[u as usize] == self.order[index + 1]);
        arcs.map(|(&u, arc)| (u, self.weight(arc)))
    }

    /// If a path can start at `v`, the weight of getting there from the root.
    pub(crate) fn entering(&self, v: u32) -> Option<i64> {
        (self.root).map_or(Some(0), |root| Some(self.weight(self.graph.arc(root, v)?)))
    }

    fn value(&self, index: usize, v: u32) -> S {
        if index + 1 < self.len {
            let longer = |(u, weight): (u32, i64)| self.values[u as usize].weighted(weight);
            self.onward(index, v).map(longer).fold(S::ZERO, S::plus)
        } else if let Some(root) = self.root {
            let arc = self.graph.arc(v, root);
            arc.map_or(S::ZERO, |arc| S::ONE.weighted(self.weight(arc)))
        } else {
            S::ONE
        }
    }

    fn positions(&self, color: usize) -> Range<usize> {
        (self.groups).map_or(0..self.coloring.len(), |(_, starts)| {
            starts[color]..starts[color + 1]
        })
    }

    fn weight(&self, arc: usize) -> i64 {
        (self.graph.weights).map_or(0, |weights| self.sign * weights[arc])
    }
}
