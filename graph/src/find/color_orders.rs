//! The colorful paths or cycles of one coloring, in O(n) words.
//!
//! Once the order of its colors is fixed, a colorful path is a path through layers, and one weight
//! for each vertex is enough to find it. Orders are tried as a tree, from the last color back, and
//! one is dropped as soon as no path fits it. That takes O(m·ℓ!/(ℓ − k)!) time at worst.

use core::ops::Range;

use super::walk::barred_colors;
use crate::math::cost;
use crate::methods::search::bounds::{NEVER, plus};
use crate::methods::search::lister::Collector;
use crate::model::workspace::{Workspace, total_words, words};
use crate::prepare::order::{Image, MAX, Order};
use crate::{Error, Graph, Pattern, PatternKind};

/// A graph that need not have been shrunk, with what each vertex may stand for.
pub(super) struct Input<'a> {
    pub(super) graph: Graph<'a>,
    pub(super) pattern: &'a Pattern,
    pub(super) order: &'a Order,
    /// The factor on weights; 0 if they do not matter.
    pub(super) sign: i64,
    pub(super) roles: &'a [u16],
    /// The numbers to report vertices by, if not their own.
    pub(super) names: Option<&'a [u32]>,
}

impl Input<'_> {
    #[inline]
    fn weight(&self, arc: usize) -> i64 {
        self.graph
            .weights
            .map_or(0, |weights| self.sign * weights[arc])
    }
}

pub(super) struct ColorOrders<'a> {
    colors: usize,
    /// The least weight from each vertex to the end, in the order being tried.
    rests: &'a mut [i64],
    /// The vertices, grouped by color.
    by_color: &'a mut [u32],
    /// Where each color's group starts, and where the last ends.
    groups: [usize; MAX + 1],
}

impl<'a> ColorOrders<'a> {
    pub(super) fn words(vertices: usize) -> usize {
        total_words([words::<i64>(vertices), words::<u32>(vertices)])
    }

    pub(super) fn new(vertices: usize, colors: usize, words: &'a mut [u64]) -> Result<Self, Error> {
        let mut space = Workspace::new(words);
        Ok(Self {
            colors,
            rests: space.take(vertices)?,
            by_color: space.take(vertices)?,
            groups: [0; MAX + 1],
        })
    }

    /// The nanoseconds that a coloring takes if no order is dropped.
    pub(super) fn cost(graph: &Graph<'_>, pattern: &Pattern, colors: usize) -> u64 {
        let (n, k) = (graph.vertex_count(), pattern.vertex_count());
        let per_order = (n + graph.targets.len()).div_ceil(colors);
        let (starts, chosen) = match pattern.kind() {
            PatternKind::Cycle => (n.div_ceil(k), k - 1),
            _ => (1, k),
        };
        let orders = (0..chosen).map(|taken| colors - (k - chosen) - taken);
        (orders.chain([starts, per_order])).fold(cost::find::STEP, |cost, factor| {
            cost.saturating_mul(factor as u64)
        })
    }

    fn group_by(&mut self, coloring: &[u8]) {
        let mut len = 0;
        for color in 0..self.colors {
            for (v, _) in (0..)
                .zip(coloring)
                .filter(|&(_, &c)| usize::from(c) == color)
            {
                self.by_color[len] = v;
                len += 1;
            }
            self.groups[color + 1] = len;
        }
    }
}

impl ColorOrders<'_> {
    /// Hands `collector` the colorful copies that it wants, and returns the nanoseconds taken.
    pub(super) fn examine(
        &mut self,
        input: &Input<'_>,
        coloring: &[u8],
        collector: &mut dyn Collector,
    ) -> u64 {
        self.group_by(coloring);
        let (colors, last) = (self.colors, input.pattern.vertex_count() - 1);
        let mut trial = Trial {
            input,
            coloring,
            collector,
            walk: input.pattern.walk_order(),
            start: None,
            sequence: [0; MAX],
            image: [0; MAX],
            steps: coloring.len() as u64,
        };
        if input.pattern.kind() == PatternKind::Path {
            trial.choose(self, last, 0);
        } else {
            for position in 0..coloring.len() {
                let start = self.by_color[position];
                let color = coloring[start as usize];
                if let Some(barred) = barred_colors(input.order, colors, color) {
                    trial.start = Some((start, position));
                    trial.choose(self, last, barred | 1 << color);
                }
            }
        }
        trial.steps * cost::find::STEP
    }
}

/// The search through the orders of one coloring.
struct Trial<'a> {
    input: &'a Input<'a>,
    coloring: &'a [u8],
    collector: &'a mut dyn Collector,
    /// The pattern vertex at each place along the path or cycle.
    walk: [u8; MAX],
    /// A cycle's first vertex, and its position among the groups.
    start: Option<(u32, usize)>,
    /// The color at each place.
    sequence: [u8; MAX],
    /// By pattern vertex.
    image: Image,
    steps: u64,
}

impl Trial<'_> {
    /// Tries each color that is not `taken` at place `at`, the later places being settled.
    fn choose(&mut self, orders: &mut ColorOrders<'_>, at: usize, taken: u32) {
        if let (0, Some((_, position))) = (at, self.start) {
            return self.settle(orders, 0, position..position + 1, taken);
        }
        for color in (0..orders.colors).filter(|color| taken >> color & 1 == 0) {
            self.sequence[at] = color as u8;
            let group = orders.groups[color]..orders.groups[color + 1];
            self.settle(orders, at, group, taken | 1 << color);
        }
    }

    fn settle(&mut self, orders: &mut ColorOrders<'_>, at: usize, group: Range<usize>, taken: u32) {
        if self.input.sign == 0 && self.collector.limit() < 0 {
            return;
        }
        let mut is_possible = false;
        for &v in &orders.by_color[group] {
            let rest = self.rest(orders.rests, at, v);
            orders.rests[v as usize] = rest;
            is_possible |= rest != NEVER;
            self.steps += 1 + self.input.graph.arcs(v).len() as u64;
            if at == 0 {
                self.trace(orders.rests, 0, v, 0);
            }
        }
        if at > 0 && is_possible {
            self.choose(orders, at - 1, taken);
        }
    }

    fn rest(&self, rests: &[i64], at: usize, v: u32) -> i64 {
        let input = self.input;
        if input.roles[v as usize] >> self.walk[at] & 1 == 0 {
            NEVER
        } else if at + 1 < input.pattern.vertex_count() {
            let ways = onward(input, self.coloring, v, self.sequence[at + 1]);
            ways.fold(NEVER, |least, (u, weight)| {
                least.min(plus(weight, rests[u as usize]))
            })
        } else if let Some((start, _)) = self.start {
            input
                .graph
                .arc(v, start)
                .map_or(NEVER, |arc| input.weight(arc))
        } else {
            0
        }
    }

    /// Lists the wanted ways to go on from `v`, given the weight of all that comes `before` it.
    fn trace(&mut self, rests: &[i64], at: usize, v: u32, before: i64) {
        let (input, least) = (self.input, rests[v as usize]);
        if plus(before, least) > self.collector.limit() {
            return;
        }
        self.image[usize::from(self.walk[at])] = input.names.map_or(v, |names| names[v as usize]);
        if at + 1 == input.pattern.vertex_count() {
            return self.collector.accept(&self.image, before + least);
        }
        // The lightest way goes first, to lower the limit for the others.
        for lightest in [true, false] {
            for (u, weight) in onward(input, self.coloring, v, self.sequence[at + 1]) {
                if (plus(weight, rests[u as usize]) == least) == lightest {
                    self.trace(rests, at + 1, u, before + weight);
                }
            }
        }
    }
}

/// The heads and weights of the arcs from `v` to vertices of `color`.
fn onward(
    input: &Input<'_>,
    coloring: &[u8],
    v: u32,
    color: u8,
) -> impl Iterator<Item = (u32, i64)> {
    let arcs = input.graph.neighbors(v).iter().zip(input.graph.arcs(v));
    (arcs.filter(move |&(&u, _)| coloring[u as usize] == color))
        .map(|(&u, arc)| (u, input.weight(arc)))
}
