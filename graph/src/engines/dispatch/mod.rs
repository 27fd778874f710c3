//! The dynamic program that suits a pattern, behind one interface.

mod serve;

pub(crate) use self::serve::{Colorings, CountBatch, Results};
use crate::engines::tree;
#[cfg(feature = "alloc")]
use crate::engines::treewidth::TreewidthCount;
use crate::engines::{cycle, low_memory, weighted};
use crate::math::semiring::Lightest;
use crate::{Count, Error, Graph, Pattern, PatternKind};

const MOST_BATCH: usize = 16;
/// The size of a [`tree::Count`] where it is largest, so that all machines plan alike.
const TREE_COUNT_BYTES: usize = 32;

/// What an engine counts in.
#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub(crate) graph: Graph<'a>,
    pub(crate) pattern: &'a Pattern,
    /// The dynamic program of a pattern that is neither a cycle nor a forest.
    #[cfg(feature = "alloc")]
    pub(crate) circuit: Option<&'a TreewidthCount>,
}

/// What picks an engine, besides its input.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Setup {
    pub(crate) colors: usize,
    /// The relative rounding error that a result may have.
    pub(crate) tolerance: f64,
    /// The factor on weights that makes the wanted copies the lightest, if weights matter.
    pub(crate) sign: Option<i64>,
    pub(crate) per_vertex: bool,
    pub(crate) low_memory: bool,
    /// The words that an engine may spend on speed.
    pub(crate) spare_words: usize,
}

/// How far an engine's results may be from the truth.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Rounding {
    pub(crate) relative: f64,
    pub(crate) exact_below: f64,
}

pub(crate) struct Engine<'a> {
    kind: Kind<'a>,
    /// The factor on weights that makes the wanted copies the lightest.
    sign: Option<i64>,
    /// The number of per-vertex counts.
    counted_vertices: usize,
}

#[allow(clippy::large_enum_variant, reason = "there is no allocator to box it")]
enum Kind<'a> {
    Tree(tree::Engine<'a>),
    Cycle(cycle::Engine<'a>),
    ShortCycle(cycle::short::Engine<'a>),
    DenseCycle(cycle::dense::Engine<'a>),
    WeightedForest(weighted::Engine<'a>),
    LowMemory(low_memory::Engine<'a>),
    /// With its number of colors.
    #[cfg(feature = "alloc")]
    Treewidth(&'a TreewidthCount, usize),
}

impl Rounding {
    /// The bound for results up to `largest`.
    pub(crate) fn of(self, largest: Count) -> f64 {
        let is_exact = largest.to_f64() * (1.0 + 4.0 * self.relative) < self.exact_below;
        if is_exact { 0.0 } else { self.relative }
    }
}

impl<'a> Kind<'a> {
    #[cfg(feature = "alloc")]
    fn treewidth(input: Input<'a>, colors: usize) -> Option<Self> {
        Some(Self::Treewidth(input.circuit?, colors))
    }

    #[cfg(not(feature = "alloc"))]
    fn treewidth(_: Input<'a>, _: usize) -> Option<Self> {
        None
    }
}

impl<'a> Engine<'a> {
    pub(crate) fn new(input: Input<'a>, setup: Setup) -> Result<Self, Error> {
        let Input { graph, pattern, .. } = input;
        let (colors, sign, per_vertex) = (setup.colors, setup.sign, setup.per_vertex);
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
                engine if sign.is_none() && !per_vertex && fits_dense(engine, setup.spare_words) => {
                    Kind::DenseCycle(cycle::dense::Engine(engine))
                }
                engine => Kind::Cycle(engine),
            },
            PatternKind::Path | PatternKind::Forest if sign.is_some() => {
                Kind::WeightedForest(weighted::Engine {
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
            PatternKind::Other => Kind::treewidth(input, colors).ok_or(Error::Unsupported(
                "color coding takes only cycles and forests without the alloc feature; ask for an exact count",
            ))?,
        };
        Ok(Self {
            kind,
            sign,
            counted_vertices: if per_vertex { graph.vertex_count() } else { 0 },
        })
    }

    pub(crate) fn workspace_words(&self) -> usize {
        match &self.kind {
            Kind::Tree(engine) => engine.workspace_words(),
            Kind::Cycle(engine) if self.sign.is_some() => engine.workspace_words::<Lightest>(),
            Kind::Cycle(engine) => engine.workspace_words::<u64>(),
            Kind::ShortCycle(engine) => engine.workspace_words(),
            Kind::DenseCycle(engine) => engine.workspace_words(),
            Kind::WeightedForest(engine) => engine.workspace_words(),
            Kind::LowMemory(engine) => engine.workspace_words(),
            #[cfg(feature = "alloc")]
            Kind::Treewidth(..) => 0,
        }
    }

    /// The words that it allocates: those that threads share, and those of each thread.
    pub(crate) fn heap_words(&self) -> [usize; 2] {
        let bytes = match &self.kind {
            Kind::Tree(_) => [0, self.counted_vertices.saturating_mul(TREE_COUNT_BYTES)],
            #[cfg(feature = "alloc")]
            Kind::Treewidth(circuit, colors) => [circuit.bytes(), circuit.demand(*colors).bytes],
            _ => [0, 0],
        };
        bytes.map(|bytes| bytes.div_ceil(size_of::<u64>()))
    }

    /// The words of each thread's tables, wherever they are.
    pub(crate) fn thread_words(&self) -> usize {
        self.workspace_words().saturating_add(self.heap_words()[1])
    }

    /// The cost of one coloring, given all the memory that it can use.
    pub(crate) fn nanoseconds(&self) -> f64 {
        match &self.kind {
            Kind::Tree(engine) => engine.nanoseconds(),
            Kind::Cycle(engine) if self.counted_vertices > 0 => {
                engine.nanoseconds(false) + engine.nanoseconds(true)
            }
            Kind::Cycle(engine) if self.sign.is_some() => 2.0 * engine.nanoseconds(false),
            &Kind::Cycle(engine) if fits_dense(engine, usize::MAX) => {
                cycle::dense::Engine(engine).nanoseconds()
            }
            Kind::Cycle(engine) => engine.nanoseconds(false),
            Kind::DenseCycle(engine) => engine.nanoseconds(),
            Kind::ShortCycle(engine) => engine.nanoseconds(),
            Kind::WeightedForest(engine) => engine.nanoseconds(),
            Kind::LowMemory(engine) => engine.nanoseconds(),
            #[cfg(feature = "alloc")]
            Kind::Treewidth(circuit, colors) => circuit.demand(*colors).nanoseconds as f64,
        }
    }

    /// The colorings that it likes to take at once.
    pub(crate) fn batch(&self) -> usize {
        match &self.kind {
            Kind::Tree(engine) => engine.batch().min(MOST_BATCH),
            Kind::DenseCycle(_) => cycle::dense::LANES,
            Kind::ShortCycle(_) => cycle::short::LANES,
            _ => 1,
        }
    }

    pub(crate) fn rounding(&self) -> Rounding {
        match &self.kind {
            Kind::Tree(engine) => Rounding {
                relative: engine.rounding(),
                exact_below: engine.exact_below(),
            },
            _ => Rounding::default(),
        }
    }
}

/// Whether dense tables are the quicker way to count these cycles, and fit in `words`.
fn fits_dense(sparse: cycle::Engine<'_>, words: usize) -> bool {
    let dense = cycle::dense::Engine(sparse);
    sparse.can_be_dense()
        && dense.workspace_words() <= words
        && dense.nanoseconds() < sparse.nanoseconds(false)
}
