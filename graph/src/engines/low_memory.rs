//! Colorful paths and cycles in O(n) words, for small devices.
//!
//! Plain counts use inclusion and exclusion. A walk on k vertices is colorful just if it has k
//! different colors, so with ℓ colors
//!
//! ```text
//! colorful walks = Σ (−1)^(k − |S|) · C(ℓ − |S|, k − |S|) · (walks colored within S)
//! ```
//!
//! over the sets S of at most k colors. Weighted counts follow each order of the colors instead.
//! A cycle is its vertex of least color, the *root*, and a path that leaves it and returns.

use core::num::Wrapping;
use core::ops::{Add, Mul, Sub};

use bytemuck::Pod;

use crate::engines::color_orders::{ColorOrders, Visitor};
use crate::engines::engine::{Colorings, Engine, Input, Setup};
use crate::math::color_sets::{binomial, palette, subsets};
use crate::math::cost;
use crate::math::semiring::{Lightest, Semiring};
use crate::model::workspace::{Workspace, words};
use crate::{Error, Graph, Pattern, PatternKind};

#[derive(Clone, Copy)]
pub(crate) struct LowMemoryEngine<'a> {
    graph: Graph<'a>,
    pattern: &'a Pattern,
    colors: usize,
    /// The factor on weights, if lightest embeddings are wanted.
    sign: Option<i64>,
    closed: bool,
    order: [u8; Pattern::MAX_VERTICES],
    /// Whether every count is sure to fit in 64 bits.
    narrow: bool,
}

/// A whole path, or the rest of a cycle after its root.
#[derive(Clone, Copy)]
struct Chain<'c> {
    engine: &'c LowMemoryEngine<'c>,
    coloring: &'c [u8],
    root: Option<u32>,
    /// The position of its first vertex along the pattern.
    start: usize,
    len: usize,
    palette: u32,
}

impl<'a> LowMemoryEngine<'a> {
    pub(crate) fn new(
        graph: Graph<'a>,
        pattern: &'a Pattern,
        colors: usize,
        sign: Option<i64>,
    ) -> Result<Self, Error> {
        if !matches!(pattern.kind(), PatternKind::Path | PatternKind::Cycle) {
            return Err(Error::Unsupported(
                "only paths and cycles have a low-memory route; count this pattern without it",
            ));
        }
        // The sums wrap around, which is harmless as long as the true result fits.
        let degree = graph.max_degree() as u128;
        let most = (1..pattern.vertex_count()).try_fold(graph.vertex_count() as u128, |most, _| {
            most.checked_mul(degree)
        });
        if most.is_none() && sign.is_none() {
            return Err(Error::Overflow);
        }
        Ok(Self {
            graph,
            pattern,
            colors,
            sign,
            closed: pattern.kind() == PatternKind::Cycle,
            order: pattern.walk_order(),
            narrow: most.is_some_and(|most| most <= u64::MAX.into()),
        })
    }

    pub(crate) fn workspace_words(&self) -> usize {
        let n = self.graph.vertex_count();
        match self.sign {
            Some(_) => words::<Lightest>(n),
            None if self.narrow => words::<[u64; 2]>(n),
            None => words::<[u128; 2]>(n),
        }
    }

    pub(crate) fn count(&self, coloring: &[u8], workspace: &mut [u64]) -> Result<Lightest, Error> {
        let k = self.pattern.vertex_count();
        let path = Chain {
            engine: self,
            coloring,
            root: None,
            start: 0,
            len: k,
            palette: palette(self.colors),
        };
        if !self.closed {
            return self.graph.stop.guard(path.count(workspace));
        }
        // Without labels, every position of the root gives the same count.
        let (positions, alike) = self.pattern.labels().map_or((1, k), |_| (k, 1));
        let mut total = Lightest::ZERO;
        for (root, &color) in self.graph.stop.cut((0..).zip(coloring)) {
            for position in (0..positions).filter(|&position| path.admits(position, root)) {
                let rest = Chain {
                    root: Some(root),
                    start: position + 1,
                    len: k - 1,
                    palette: path.palette & !palette(usize::from(color) + 1),
                    ..path
                };
                total = total.plus(rest.count(workspace)?);
            }
        }
        self.graph.stop.guard(Ok(total.repeated(alike)))
    }
}

impl<'a> Engine<'a> for LowMemoryEngine<'a> {
    fn plan(input: Input<'a>, setup: Setup) -> Result<Option<Self>, Error> {
        let engine = || Self::new(input.graph, input.pattern, setup.colors, setup.sign);
        setup.low_memory.then(engine).transpose()
    }

    fn workspace_words(&self) -> usize {
        self.workspace_words()
    }

    fn nanoseconds(&self) -> f64 {
        let (n, arcs) = (
            self.graph.vertex_count() as f64,
            self.graph.targets.len() as f64,
        );
        let (k, colors) = (self.pattern.vertex_count(), self.colors);
        let chain = |colors: usize, len: usize| match self.sign {
            Some(_) => {
                let orders = (0..len).fold(0.0, |orders, i| {
                    (orders + 1.0) * (colors + 1 + i - len) as f64
                });
                orders * (n + arcs / self.colors as f64)
            }
            None => {
                let sets: usize = (1..=len).map(|size| binomial(colors, size)).sum();
                (sets * len) as f64 * (n + arcs / 2.0)
            }
        };
        let visits = if self.closed {
            (k - 1..colors)
                .map(|above| chain(above, k - 1))
                .sum::<f64>()
                * n
                / colors as f64
        } else {
            chain(colors, k)
        };
        cost::low_memory::VISIT * visits
    }

    fn serve(&self, colorings: &mut dyn Colorings, workspace: &mut [u64]) -> Result<(), Error> {
        colorings.for_each_batch(&mut |coloring, results| {
            results.add_exact(self.count(coloring, workspace)?)
        })
    }
}

impl Chain<'_> {
    fn count(&self, workspace: &mut [u64]) -> Result<Lightest, Error> {
        let (n, mut workspace) = (self.coloring.len(), Workspace::new(workspace));
        Ok(if (self.palette.count_ones() as usize) < self.len {
            Lightest::ZERO
        } else if self.engine.sign.is_some() {
            self.follow_orders(workspace.take(n)?)
        } else if self.engine.narrow {
            Lightest::new(0, self.include_exclude::<u64>(workspace.take(n)?).into())
        } else {
            Lightest::new(0, self.include_exclude::<u128>(workspace.take(n)?))
        })
    }

    fn admits(&self, index: usize, vertex: u32) -> bool {
        let LowMemoryEngine {
            graph,
            pattern,
            order,
            ..
        } = self.engine;
        pattern.labels().is_none_or(|labels| {
            let v = order[(self.start + index) % labels.len()];
            pattern.admits(v.into(), graph, vertex)
        })
    }

    fn can_start_at(&self, vertex: u32) -> bool {
        (self.root).is_none_or(|root| self.engine.graph.arc(root, vertex).is_some())
    }

    fn can_end_at(&self, vertex: u32) -> bool {
        (self.root).is_none_or(|root| self.engine.graph.arc(vertex, root).is_some())
    }

    /// `walks[v]` has the walks onward from `v`, for the even and the odd indices in turn.
    fn include_exclude<T>(&self, walks: &mut [[Wrapping<T>; 2]]) -> T
    where
        T: Pod + From<u64>,
        Wrapping<T>:
            Add<Output = Wrapping<T>> + Sub<Output = Wrapping<T>> + Mul<Output = Wrapping<T>>,
    {
        let (graph, number) = (self.engine.graph, |n: usize| Wrapping(T::from(n as u64)));
        let mut total = number(0);
        for size in 1..=self.len {
            let mut within = number(0);
            for set in subsets(self.palette, size) {
                for index in graph.stop.cut((0..self.len).rev()) {
                    for (v, &color) in (0..).zip(self.coloring) {
                        let count = if set >> color & 1 == 0 || !self.admits(index, v) {
                            number(0)
                        } else if index + 1 == self.len {
                            number(self.can_end_at(v).into())
                        } else {
                            let onward = |sum, &w: &u32| sum + walks[w as usize][(index + 1) % 2];
                            graph.neighbors(v).iter().fold(number(0), onward)
                        };
                        walks[v as usize][index % 2] = count;
                        if index == 0 && self.can_start_at(v) {
                            within = within + count;
                        }
                    }
                }
            }
            let supersets = binomial(self.palette.count_ones() as usize - size, self.len - size);
            total = within * number(supersets) - total;
        }
        total.0
    }

    /// Least weights cannot be subtracted, so each order of the colors is followed in turn.
    fn follow_orders(&self, values: &mut [Lightest]) -> Lightest {
        let mut orders = ColorOrders {
            graph: self.engine.graph,
            sign: self.engine.sign.unwrap_or(0),
            coloring: self.coloring,
            groups: None,
            len: self.len,
            root: self.root,
            values,
            order: Default::default(),
            steps: 0,
        };
        let mut total = Total(self, Lightest::ZERO);
        orders.follow(self.len - 1, self.palette, &mut total);
        total.1
    }
}

/// Adds up the lightest embeddings of a chain.
struct Total<'c>(&'c Chain<'c>, Lightest);

impl Visitor<Lightest> for Total<'_> {
    fn admits(&self, index: usize, v: u32) -> bool {
        self.0.admits(index, v)
    }

    fn visit(&mut self, orders: &ColorOrders<'_, Lightest>, v: u32) {
        if let Some(weight) = orders.entering(v) {
            self.1 = self.1.plus(orders.values[v as usize].weighted(weight));
        }
    }
}
