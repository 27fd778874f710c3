//! The colorful paths or cycles of one coloring, by the dynamic program of Alon, Yuster and Zwick.
//!
//! A state is a vertex and a set of colors, and holds the least weight of a path that ends at the
//! vertex with exactly those colors. States are made layer by layer from those that exist, and
//! only if the bounds leave them a chance, so a good limit makes most colorings nearly free.

use core::ops::Range;

use super::walk::barred_colors;
use crate::math::cost;
use crate::methods::search::bounds::{NEVER, plus};
use crate::methods::search::instance::Instance;
use crate::model::workspace::{Workspace, total_words, words};
use crate::prepare::collector::Collector;
use crate::prepare::order::{Image, MAX};
use crate::prepare::subgraph::Side;
use crate::{Error, PatternKind};

/// The states that exist, in the order that they were made.
pub(super) trait States {
    /// The nanoseconds of following one arc from one state.
    const STEP: u64;

    fn len(&self) -> usize;
    /// The vertex, the colors and the weight of a state.
    fn get(&self, index: usize) -> (u32, u64, i64);
    /// `NEVER` if there is no such state.
    fn weight(&self, v: u32, set: u64) -> i64;
    /// Makes the state, or lowers its weight.
    fn relax(&mut self, v: u32, set: u64, weight: i64);
    fn clear(&mut self);

    /// Whether a state has been lost for want of room, which spoils all later results.
    fn has_overflowed(&self) -> bool {
        false
    }
}

/// A place for every vertex and set.
pub(super) struct Dense<'a> {
    colors: usize,
    /// By state, which is the vertex above `colors` bits. All are `NEVER` between colorings.
    weights: &'a mut [i64],
    states: &'a mut [u32],
    len: usize,
}

impl States for Dense<'_> {
    const STEP: u64 = cost::find::STEP;

    fn len(&self) -> usize {
        self.len
    }

    #[inline]
    fn get(&self, index: usize) -> (u32, u64, i64) {
        let state = self.states[index];
        let set = state & ((1 << self.colors) - 1);
        (
            state >> self.colors,
            set.into(),
            self.weights[state as usize],
        )
    }

    #[inline]
    fn weight(&self, v: u32, set: u64) -> i64 {
        self.weights[(v << self.colors | set as u32) as usize]
    }

    #[inline]
    fn relax(&mut self, v: u32, set: u64, weight: i64) {
        let state = v << self.colors | set as u32;
        let least = &mut self.weights[state as usize];
        if *least == NEVER {
            self.states[self.len] = state;
            self.len += 1;
        }
        *least = weight.min(*least);
    }

    fn clear(&mut self) {
        for &state in &self.states[..core::mem::take(&mut self.len)] {
            self.weights[state as usize] = NEVER;
        }
    }
}

pub(super) struct Layers<S> {
    pub(super) colors: usize,
    pub(super) states: S,
}

impl<'a> Layers<Dense<'a>> {
    pub(super) fn words(vertices: usize, colors: usize) -> usize {
        match u32::try_from((vertices as u64) << colors) {
            // A state's colors hold its vertex's, so only half of them can exist.
            Ok(all) => total_words([words::<i64>(all as usize), words::<u32>(all as usize / 2)]),
            Err(_) => usize::MAX,
        }
    }

    pub(super) fn new(vertices: usize, colors: usize, words: &'a mut [u64]) -> Result<Self, Error> {
        let mut space = Workspace::with_room(words, Self::words(vertices, colors))?;
        let states = Dense {
            colors,
            weights: space.take_filled(vertices << colors, NEVER)?,
            states: space.take((vertices << colors) / 2)?,
            len: 0,
        };
        Ok(Self { colors, states })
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
}

/// Where the paths of one run of the program start, and the colors that they avoid.
pub(super) struct Start {
    vertices: Range<u32>,
    barred: u64,
}

impl<S: States> Layers<S> {
    /// One run serves all paths, and a cycle takes one for each vertex.
    pub(super) fn starts<'a>(
        colors: usize,
        instance: &'a Instance<'_>,
        coloring: &'a [u8],
    ) -> impl Iterator<Item = Start> {
        let (n, is_path) = (
            instance.subgraph.len() as u32,
            instance.pattern.kind() == PatternKind::Path,
        );
        let start = move |v: u32| match is_path {
            true => Some(Start {
                vertices: 0..n,
                barred: 0,
            }),
            false => {
                barred_colors(&instance.order, colors, coloring[v as usize]).map(|barred| Start {
                    vertices: v..v + 1,
                    barred,
                })
            }
        };
        instance
            .subgraph
            .stop()
            .cut(0..if is_path { 1 } else { n })
            .filter_map(start)
    }

    /// Returns the steps taken and where the last layer begins.
    pub(super) fn grow(
        &mut self,
        instance: &Instance<'_>,
        coloring: &[u8],
        &Start {
            ref vertices,
            barred,
        }: &Start,
        limit: i64,
    ) -> (u64, usize) {
        let (rows, bounds) = (instance.subgraph.rows(Side::Out), &instance.bounds);
        let (mut steps, mut layer) = (0, 0);
        for v in vertices.clone().filter(|&v| bounds.rest(0, v) <= limit) {
            self.states.relax(v, 1 << coloring[v as usize], 0);
        }
        for at in 1..instance.pattern.vertex_count() {
            for index in core::mem::replace(&mut layer, self.states.len())..self.states.len() {
                if instance.subgraph.stop().is_raised() || self.states.has_overflowed() {
                    break;
                }
                let (u, set, so_far) = self.states.get(index);
                for (v, weight) in rows.arcs(u) {
                    let (color, weight) = (1 << coloring[v as usize], so_far + weight);
                    if color & (set | barred) == 0
                        && plus(weight, bounds.rest(at, v)) <= limit
                        && passes(instance, (at - 1, u), (at, v))
                    {
                        self.states.relax(v, set | color, weight);
                    }
                }
                steps += 2 + rows.row(u).len() as u64;
            }
        }
        (steps, layer)
    }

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
        let last = instance.pattern.vertex_count() - 1;
        for start in Self::starts(self.colors, instance, coloring) {
            let (steps, layer) = self.grow(instance, coloring, &start, tracer.collector.limit());
            total += steps;
            if self.states.has_overflowed() {
                break;
            }
            let first = start.vertices.start;
            for (v, set, _) in (layer..self.states.len()).map(|index| self.states.get(index)) {
                let closing = match instance.pattern.kind() {
                    PatternKind::Path => Some(0),
                    _ => (instance.subgraph.rows(Side::In).weight(first, v))
                        .filter(|_| passes(instance, (0, first), (last, v))),
                };
                if let Some(closing) = closing {
                    tracer.trace(&self.states, last, v, set, closing);
                }
            }
            self.states.clear();
        }
        total * S::STEP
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
    fn trace(&mut self, states: &impl States, at: usize, v: u32, set: u64, after: i64) {
        let (subgraph, least) = (&self.instance.subgraph, states.weight(v, set));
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
                if (plus(states.weight(u, set), weight) == least) == lightest
                    && passes(self.instance, (at - 1, u), (at, v))
                {
                    self.trace(states, at - 1, u, set, after + weight);
                }
            }
        }
    }
}
