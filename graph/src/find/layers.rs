//! The colorful paths or cycles of one coloring, by the dynamic program of Alon, Yuster and Zwick.
//!
//! A state is a vertex and a set of colors, and holds the least weight of a path that ends at the
//! vertex with exactly those colors. States are made layer by layer from those that exist, and
//! only if the bounds leave them a chance, so a good limit makes most colorings nearly free.

use super::walk::barred_colors;
use crate::math::cost;
use crate::methods::search::bounds::{NEVER, plus};
use crate::methods::search::instance::Instance;
use crate::model::workspace::{Workspace, total_words, words};
use crate::prepare::collector::Collector;
use crate::prepare::order::{Image, MAX};
use crate::prepare::subgraph::Side;
use crate::{Error, PatternKind};

pub(super) struct Layers<'a> {
    colors: usize,
    /// By state, which is the vertex above `colors` bits. All are `NEVER` between colorings.
    weights: &'a mut [i64],
    /// The states that exist, layer by layer.
    states: &'a mut [u32],
    len: usize,
}

impl<'a> Layers<'a> {
    pub(super) fn words(vertices: usize, colors: usize) -> usize {
        match u32::try_from((vertices as u64) << colors) {
            // A state's colors hold its vertex's, so only half of them can exist.
            Ok(all) => total_words([words::<i64>(all as usize), words::<u32>(all as usize / 2)]),
            Err(_) => usize::MAX,
        }
    }

    pub(super) fn new(vertices: usize, colors: usize, words: &'a mut [u64]) -> Result<Self, Error> {
        let mut space = Workspace::with_room(words, Self::words(vertices, colors))?;
        Ok(Self {
            colors,
            weights: space.take_filled(vertices << colors, NEVER)?,
            states: space.take((vertices << colors) / 2)?,
            len: 0,
        })
    }

    /// The nanoseconds that a coloring takes if the bounds prune nothing.
    pub(super) fn cost(instance: &Instance<'_>, colors: usize) -> u64 {
        let (n, k) = (
            instance.subgraph.len() as u64,
            instance.pattern.vertex_count() as u64,
        );
        let arcs = instance.subgraph.arc_count() as u64;
        let is_cycle = instance.pattern.kind() == PatternKind::Cycle;
        let (mut sets, mut paths, mut steps) = (1, n, 0u64);
        for size in 1..k {
            let per_set = if is_cycle { (n * n).div_ceil(k) } else { n };
            paths = paths.min(per_set.saturating_mul(sets));
            paths = paths.saturating_mul(arcs.div_ceil(n.max(1)));
            steps = steps.saturating_add(paths);
            sets = sets * (colors as u64 - size) / size;
        }
        steps.saturating_add(n).saturating_mul(cost::find::STEP)
    }

    #[inline]
    fn state(&self, v: u32, set: u32) -> usize {
        (v << self.colors | set) as usize
    }

    #[inline]
    fn split(&self, state: u32) -> (u32, u32) {
        (state >> self.colors, state & ((1 << self.colors) - 1))
    }

    #[inline]
    fn relax(&mut self, v: u32, set: u32, weight: i64) {
        let state = self.state(v, set);
        if self.weights[state] == NEVER {
            self.states[self.len] = state as u32;
            self.len += 1;
        }
        self.weights[state] = self.weights[state].min(weight);
    }

    /// Grows paths from `starts`, in none of the `barred` colors. Returns the steps taken and where
    /// the last layer begins.
    fn grow(
        &mut self,
        instance: &Instance<'_>,
        coloring: &[u8],
        starts: impl Iterator<Item = u32>,
        barred: u32,
        limit: i64,
    ) -> (u64, usize) {
        let (rows, bounds) = (instance.subgraph.rows(Side::Out), &instance.bounds);
        let (mut steps, mut layer) = (0, 0);
        for v in starts.filter(|&v| bounds.rest(0, v) <= limit) {
            self.relax(v, 1 << coloring[v as usize], 0);
        }
        for at in 1..instance.pattern.vertex_count() {
            for index in core::mem::replace(&mut layer, self.len)..self.len {
                if instance.subgraph.stop().is_raised() {
                    break;
                }
                let (u, set) = self.split(self.states[index]);
                let so_far = self.weights[self.state(u, set)];
                for (v, weight) in rows.arcs(u) {
                    let (color, weight) = (1 << coloring[v as usize], so_far + weight);
                    if color & (set | barred) == 0
                        && plus(weight, bounds.rest(at, v)) <= limit
                        && passes(instance, (at - 1, u), (at, v))
                    {
                        self.relax(v, set | color, weight);
                    }
                }
                steps += 2 + rows.row(u).len() as u64;
            }
        }
        (steps, layer)
    }

    /// Traces back from each state of the last layer, and then clears all states.
    fn harvest(
        &mut self,
        layer: usize,
        closing: impl Fn(u32) -> Option<i64>,
        tracer: &mut Tracer<'_>,
    ) {
        let last = tracer.instance.pattern.vertex_count() - 1;
        for &state in &self.states[layer..self.len] {
            let (v, set) = self.split(state);
            if let Some(closing) = closing(v) {
                tracer.trace(self, last, v, set, closing);
            }
        }
        for &state in &self.states[..core::mem::take(&mut self.len)] {
            self.weights[state as usize] = NEVER;
        }
    }
}

impl Layers<'_> {
    /// Hands `collector` the colorful copies that it wants, and returns the nanoseconds taken.
    pub(super) fn examine(
        &mut self,
        instance: &Instance<'_>,
        coloring: &[u8],
        collector: &mut dyn Collector,
    ) -> u64 {
        let mut tracer = Tracer {
            instance,
            coloring,
            collector,
            image: [0; MAX],
        };
        let mut total = instance.subgraph.len() as u64;
        if instance.pattern.kind() == PatternKind::Path {
            let limit = tracer.collector.limit();
            let (steps, layer) =
                self.grow(instance, coloring, instance.subgraph.vertices(), 0, limit);
            self.harvest(layer, |_| Some(0), &mut tracer);
            return (total + steps) * cost::find::STEP;
        }
        let last = instance.pattern.vertex_count() - 1;
        for start in instance.subgraph.stop().cut(instance.subgraph.vertices()) {
            if let Some(barred) =
                barred_colors(&instance.order, self.colors, coloring[start as usize])
            {
                let limit = tracer.collector.limit();
                let (steps, layer) = self.grow(instance, coloring, start..start + 1, barred, limit);
                self.harvest(
                    layer,
                    |v| {
                        let weight = instance.subgraph.rows(Side::In).weight(start, v);
                        weight.filter(|_| passes(instance, (0, start), (last, v)))
                    },
                    &mut tracer,
                );
                total += steps;
            }
        }
        total * cost::find::STEP
    }
}

/// Whether the edge between an earlier level and a later one, each with its image, has its class.
#[inline]
fn passes(instance: &Instance<'_>, (earlier, u): (usize, u32), (at, v): (usize, u32)) -> bool {
    let levels = instance.order.levels();
    levels[at].tested == 0
        || (instance.subgraph).passes((levels[earlier].vertex(), u), (levels[at].vertex(), v))
}

struct Tracer<'a> {
    instance: &'a Instance<'a>,
    coloring: &'a [u8],
    collector: &'a mut dyn Collector,
    image: Image,
}

impl Tracer<'_> {
    /// Lists the wanted ways to reach a state, given the weight of all that comes `after` it.
    fn trace(&mut self, layers: &Layers<'_>, at: usize, v: u32, set: u32, after: i64) {
        let (subgraph, least) = (
            &self.instance.subgraph,
            layers.weights[layers.state(v, set)],
        );
        if plus(least, after) > self.collector.limit() {
            return;
        }
        self.image[at] = v;
        if at == 0 {
            let embedding = self.instance.order.embedding(subgraph, &self.image);
            return self.collector.accept(&embedding, after);
        }
        let set = set ^ 1 << self.coloring[v as usize];
        // The lightest way goes first, to lower the limit for the others.
        for lightest in [true, false] {
            for (u, weight) in subgraph.rows(Side::In).arcs(v) {
                if (plus(layers.weights[layers.state(u, set)], weight) == least) == lightest
                    && passes(self.instance, (at - 1, u), (at, v))
                {
                    self.trace(layers, at - 1, u, set, after + weight);
                }
            }
        }
    }
}
