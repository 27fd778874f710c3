//! Lists the colorful paths or cycles of one coloring in O(n) words, by following color orders.

use super::walk::barred_colors;
use crate::engines::color_orders::{ColorOrders, Visitor};
use crate::math::color_sets::palette;
use crate::math::cost;
use crate::methods::search::bounds::plus;
use crate::model::workspace::{Workspace, total_words, words};
use crate::prepare::collector::Collector;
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

pub(super) struct LowMemory<'a> {
    colors: usize,
    /// The least weight from each vertex to the end, in the order being tried.
    rests: &'a mut [i64],
    /// The vertices, grouped by color.
    by_color: &'a mut [u32],
    /// Where each color's group starts, and where the last ends.
    groups: [usize; MAX + 1],
}

impl<'a> LowMemory<'a> {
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

    /// Hands `collector` the colorful copies that it wants, and returns the nanoseconds taken.
    pub(super) fn examine(
        &mut self,
        input: &Input<'_>,
        coloring: &[u8],
        collector: &mut dyn Collector,
    ) -> u64 {
        self.group_by(coloring);
        let (is_cycle, all) = (
            input.pattern.kind() == PatternKind::Cycle,
            palette(self.colors),
        );
        let len = input.pattern.vertex_count() - usize::from(is_cycle);
        let mut orders = ColorOrders {
            graph: input.graph,
            sign: input.sign,
            coloring,
            groups: Some((self.by_color, &self.groups)),
            len,
            root: None,
            values: self.rests,
            order: [0; MAX],
            steps: coloring.len() as u64,
        };
        let walk = input.pattern.walk_order();
        let mut tracer = Tracer {
            input,
            collector,
            walk: &walk[usize::from(is_cycle)..],
            image: [0; MAX],
        };
        if !is_cycle {
            orders.follow(len - 1, all, &mut tracer);
        }
        let can_be_root = |&v: &u32| is_cycle && input.roles[v as usize] >> walk[0] & 1 == 1;
        for root in input.graph.vertices().filter(can_be_root) {
            let color = coloring[root as usize];
            if let Some(barred) = barred_colors(input.order, self.colors, color) {
                (orders.root, tracer.image[usize::from(walk[0])]) = (Some(root), input.name(root));
                orders.follow(len - 1, all & !(barred as u32) & !(1 << color), &mut tracer);
            }
        }
        orders.steps * cost::find::STEP
    }
}

impl Input<'_> {
    fn name(&self, v: u32) -> u32 {
        self.names.map_or(v, |names| names[v as usize])
    }
}

struct Tracer<'a> {
    input: &'a Input<'a>,
    collector: &'a mut dyn Collector,
    /// The pattern vertex at each index along the path.
    walk: &'a [u8],
    /// By pattern vertex.
    image: Image,
}

impl Visitor<i64> for Tracer<'_> {
    fn admits(&self, index: usize, v: u32) -> bool {
        self.input.roles[v as usize] >> self.walk[index] & 1 == 1
    }

    fn visit(&mut self, orders: &ColorOrders<'_, i64>, v: u32) {
        if let Some(weight) = orders.entering(v) {
            self.trace(orders, 0, v, weight);
        }
    }

    fn wants_more(&self) -> bool {
        self.input.sign != 0 || self.collector.limit() >= 0
    }
}

impl Tracer<'_> {
    /// Lists the wanted ways to go on from `v`, given the weight of all that comes `before` it.
    fn trace(&mut self, orders: &ColorOrders<'_, i64>, index: usize, v: u32, before: i64) {
        let least = orders.values[v as usize];
        if plus(before, least) > self.collector.limit() {
            return;
        }
        self.image[usize::from(self.walk[index])] = self.input.name(v);
        if index + 1 == orders.len {
            return self.collector.accept(&self.image, before + least);
        }
        // The lightest way goes first, to lower the limit for the others.
        for lightest in [true, false] {
            for (u, weight) in orders.onward(index, v) {
                if (plus(weight, orders.values[u as usize]) == least) == lightest {
                    self.trace(orders, index + 1, u, before + weight);
                }
            }
        }
    }
}
