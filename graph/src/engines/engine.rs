//! The trait that an engine implements, and what it is given.

use crate::math::semiring::Lightest;
use crate::{Count, Error, Graph, Pattern};

/// What an engine counts in.
#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub(crate) graph: Graph<'a>,
    pub(crate) pattern: &'a Pattern,
    /// The dynamic program of a pattern that is neither a cycle nor a forest, or has classes of edges.
    #[cfg(feature = "alloc")]
    pub(crate) circuit: Option<&'a super::circuit::Circuits>,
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

impl Rounding {
    /// The bound for results up to `largest`.
    pub(crate) fn of(self, largest: Count) -> f64 {
        let is_exact = largest.to_f64() * (1.0 + 4.0 * self.relative) < self.exact_below;
        if is_exact { 0.0 } else { self.relative }
    }
}

/// A dynamic program that turns colorings into counts of colorful embeddings.
pub(crate) trait Engine<'a>: Sized {
    /// The engine for this input and setup, or nothing if they are not its kind.
    fn plan(input: Input<'a>, setup: Setup) -> Result<Option<Self>, Error>;

    /// The words of workspace that each thread lends it.
    fn workspace_words(&self) -> usize;

    /// The cost of one coloring, given all the memory that it can use.
    fn nanoseconds(&self) -> f64;

    /// Counts every coloring that `colorings` brings.
    fn serve(&self, colorings: &mut dyn Colorings, workspace: &mut [u64]) -> Result<(), Error>;

    /// The bytes that it allocates: those that threads share, and those of each thread.
    fn heap_bytes(&self) -> [usize; 2] {
        [0, 0]
    }

    /// The colorings that it likes to take at once.
    fn batch(&self) -> usize {
        1
    }

    fn rounding(&self) -> Rounding {
        Rounding::default()
    }
}

/// Counts a batch of colorings, which lie back to back, and adds one result for each.
pub(crate) type CountBatch<'c> = &'c mut dyn FnMut(&[u8], &mut dyn Results) -> Result<(), Error>;

/// Where an engine's colorings come from.
pub(crate) trait Colorings {
    fn for_each_batch(&mut self, count: CountBatch<'_>) -> Result<(), Error>;
}

/// Where an engine's results go.
pub(crate) trait Results {
    fn add(&mut self, weight: i64, count: Count) -> Result<(), Error>;
    fn wants_vertices(&self) -> bool;
    fn add_at(&mut self, vertex: u32, count: Count) -> Result<(), Error>;

    fn add_exact(&mut self, result: Lightest) -> Result<(), Error> {
        let (weight, count) = result.checked()?;
        self.add(weight, count.into())
    }
}
