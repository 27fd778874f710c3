//! The dynamic program that suits a pattern, behind one interface.

use super::worker::Worker;
use super::{Count, CountOptions, Subject, Tally};
use crate::colorful::semiring::{Lightest, Semiring};
use crate::colorful::{cycle, low_memory, weighted_forest};
use crate::{Error, Extreme, PatternKind, tree};

/// What picks an engine, besides the graph, the pattern and the options.
#[derive(Clone, Copy, Debug)]
pub(super) struct Setup {
    pub(super) colors: usize,
    /// The relative rounding error that a result may have.
    pub(super) tolerance: f64,
    pub(super) low_memory: bool,
    /// The words that an engine may spend on speed.
    pub(super) spare_words: usize,
}

/// How far an engine's results may be from the truth.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Rounding {
    pub(super) relative: f64,
    pub(super) exact_below: f64,
}

pub(super) struct Engine<'a> {
    kind: Kind<'a>,
    /// The factor on weights that makes the wanted copies the lightest.
    sign: Option<i64>,
    per_vertex: bool,
}

#[allow(clippy::large_enum_variant, reason = "there is no allocator to box it")]
enum Kind<'a> {
    Tree(tree::Engine<'a>),
    Cycle(cycle::Engine<'a>),
    ShortCycle(cycle::short::Engine<'a>),
    WeightedForest(weighted_forest::Engine<'a>),
    LowMemory(low_memory::Engine<'a>),
}

impl Rounding {
    /// The bound for the results in a tally, and for the per-vertex results, which are no larger.
    pub(super) fn of(self, tally: &Tally) -> f64 {
        let is_exact = tally.largest.to_f64() * (1.0 + 4.0 * self.relative) < self.exact_below;
        if is_exact { 0.0 } else { self.relative }
    }
}

impl Setup {
    /// The setup that takes the least memory without leaving the usual route.
    pub(super) fn new(colors: usize, epsilon: f64, options: &CountOptions) -> Self {
        Self {
            colors,
            tolerance: (epsilon / 64.0).min(1.0 / 1024.0),
            low_memory: options.low_memory,
            spare_words: 0,
        }
    }
}

impl<'a> Engine<'a> {
    pub(super) fn new(subject: &'a Subject<'_>, setup: Setup) -> Result<Self, Error> {
        let (graph, pattern, options) = (subject.graph(), &subject.pattern, &subject.options);
        let (colors, per_vertex) = (setup.colors, options.per_vertex);
        let sign = options.extreme.map(Extreme::sign);
        pattern.check_colors(colors)?;
        if per_vertex && (sign.is_some() || setup.low_memory) {
            return Err(Error::Unsupported(
                "color coding has no per-vertex counts with weights or in low memory; ask for an exact count",
            ));
        }
        let kind = match pattern.kind() {
            PatternKind::Path | PatternKind::Cycle if setup.low_memory => {
                Kind::LowMemory(low_memory::Engine::new(graph, pattern, colors, sign)?)
            }
            _ if setup.low_memory => {
                return Err(Error::Unsupported(
                    "only paths and cycles have a low-memory route; count this pattern without it",
                ));
            }
            PatternKind::Cycle => match (cycle::Engine {
                graph,
                pattern,
                colors,
            }) {
                engine if engine.is_short() && sign.is_none() && !per_vertex => {
                    Kind::ShortCycle(cycle::short::Engine(engine))
                }
                engine => Kind::Cycle(engine),
            },
            PatternKind::Path | PatternKind::Forest if sign.is_some() => {
                Kind::WeightedForest(weighted_forest::Engine {
                    graph,
                    pattern,
                    colors,
                })
            }
            PatternKind::Path | PatternKind::Forest if per_vertex && !cfg!(feature = "alloc") => {
                return Err(Error::Unsupported(
                    "per-vertex color coding of forests takes the alloc feature; ask for an exact count",
                ));
            }
            PatternKind::Path | PatternKind::Forest => {
                let options = tree::Options {
                    memory_words: setup.spare_words,
                    tolerance: setup.tolerance,
                    per_vertex,
                    ..Default::default()
                };
                Kind::Tree(tree::Engine::new(graph, pattern, colors, options)?)
            }
            PatternKind::Other => {
                return Err(Error::Unsupported(
                    "color coding takes only cycles and forests without the alloc feature; ask for an exact count",
                ));
            }
        };
        Ok(Self {
            kind,
            sign,
            per_vertex,
        })
    }

    pub(super) fn workspace_words(&self) -> usize {
        match &self.kind {
            Kind::Tree(engine) => engine.workspace_words(),
            Kind::Cycle(engine) if self.sign.is_some() => engine.workspace_words::<Lightest>(),
            Kind::Cycle(engine) => engine.workspace_words::<u64>(),
            Kind::ShortCycle(engine) => engine.workspace_words(),
            Kind::WeightedForest(engine) => engine.workspace_words(),
            Kind::LowMemory(engine) => engine.workspace_words(),
        }
    }

    /// The cost of one coloring.
    pub(super) fn nanoseconds(&self) -> f64 {
        match &self.kind {
            Kind::Tree(engine) => engine.nanoseconds(),
            Kind::Cycle(engine) if self.per_vertex => {
                engine.nanoseconds(false) + engine.nanoseconds(true)
            }
            Kind::Cycle(engine) if self.sign.is_some() => 2.0 * engine.nanoseconds(false),
            Kind::Cycle(engine) => engine.nanoseconds(false),
            Kind::ShortCycle(engine) => engine.nanoseconds(),
            Kind::WeightedForest(engine) => engine.nanoseconds(),
            Kind::LowMemory(engine) => engine.nanoseconds(),
        }
    }

    /// The colorings that it likes to take at once.
    pub(super) fn batch(&self) -> usize {
        match &self.kind {
            Kind::Tree(engine) => engine.batch().min(MOST_BATCH),
            Kind::ShortCycle(_) => cycle::short::LANES,
            _ => 1,
        }
    }

    pub(super) fn rounding(&self) -> Rounding {
        match &self.kind {
            Kind::Tree(engine) => Rounding {
                relative: engine.rounding(),
                exact_below: engine.exact_below(),
            },
            _ => Rounding::default(),
        }
    }

    /// Counts every coloring that `worker` brings.
    pub(super) fn serve(
        &self,
        worker: &mut Worker<'_>,
        workspace: &mut [u64],
    ) -> Result<(), Error> {
        match (&self.kind, self.sign) {
            (Kind::Tree(engine), _) => serve_tree(engine, worker, workspace),
            (Kind::Cycle(engine), None) => {
                serve_cycle(engine.prepare::<u64>(1, workspace)?, worker)
            }
            (Kind::Cycle(engine), Some(sign)) => {
                serve_cycle(engine.prepare::<Lightest>(sign, workspace)?, worker)
            }
            (Kind::ShortCycle(engine), _) => {
                let mut counter = engine.prepare(workspace)?;
                worker.for_each_batch(|colorings, results| {
                    counter
                        .count(colorings)
                        .try_for_each(|count| results.add(0, count.into()))
                })
            }
            (Kind::WeightedForest(engine), sign) => {
                let mut counter = engine.prepare(sign.unwrap_or(1), workspace)?;
                worker
                    .for_each_batch(|coloring, results| results.add_exact(counter.count(coloring)))
            }
            (Kind::LowMemory(engine), _) => worker.for_each_batch(|coloring, results| {
                results.add_exact(engine.count(coloring, workspace)?)
            }),
        }
    }
}

const MOST_BATCH: usize = 16;

fn serve_cycle<S: Semiring>(
    mut counter: cycle::Counter<'_, S>,
    worker: &mut Worker<'_>,
) -> Result<(), Error> {
    worker.for_each_batch(|coloring, results| {
        if results.wants_vertices() {
            counter.count_per_vertex(coloring, |v, count| {
                results.add_at(v, count.checked()?.1.into())
            })?;
        }
        results.add_exact(counter.count(coloring))
    })
}

fn serve_tree(
    engine: &tree::Engine<'_>,
    worker: &mut Worker<'_>,
    workspace: &mut [u64],
) -> Result<(), Error> {
    let widen = |count| match count {
        tree::Count::Exact(count) => Ok(count.into()),
        tree::Count::Rounded(count) => Count::from_f64(count),
    };
    let n = worker.vertices;
    #[cfg(feature = "alloc")]
    let mut per_vertex = alloc::vec![tree::Count::Exact(0); worker.results.per_vertex.len()];
    engine.prepare(workspace)?;
    worker.for_each_batch(|colorings, results| {
        let counts = &mut [tree::Count::Exact(0); MOST_BATCH][..colorings.len() / n];
        engine.count(colorings, workspace, counts)?;
        counts
            .iter()
            .try_for_each(|&count| results.add(0, widen(count)?))?;
        #[cfg(feature = "alloc")]
        if results.wants_vertices() {
            for coloring in colorings.chunks(n) {
                engine.count_per_vertex(coloring, workspace, &mut per_vertex)?;
                (0..)
                    .zip(&per_vertex)
                    .try_for_each(|(v, &count)| results.add_at(v, widen(count)?))?;
            }
        }
        Ok(())
    })
}
