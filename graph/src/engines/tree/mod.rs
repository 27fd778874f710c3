//! The tuned dynamic program that counts colorful paths, trees and forests (Theorem 8 of the 2007
//! paper, for any forest).
//!
//! The forest is rooted and compiled to a program (`program`), whose numbers are chosen by bounds
//! on their size (`precision`) and given places in the workspace (`layout`, `indices`). Running it
//! (`passes`) is mostly adding up rows (`rows`), with vector lanes over colorings
//! (`over_colorings`) or over color sets (`over_sets`). `docs/architecture.md` has the method.
//!
//! The `internals` feature shows this module to the benchmarks. It is no stable interface.

mod cost;
mod counting;
mod indices;
mod layout;
mod links;
mod number;
mod over_colorings;
mod over_sets;
mod passes;
mod planning;
mod precision;
mod products;
mod program;
mod root;
mod rows;
mod serve;
#[cfg(test)]
mod tests;

pub use self::layout::Lanes;
use self::layout::Layout;
use self::links::Extent;
pub use self::number::Count;
use self::precision::Degrees;
use crate::Pattern;
pub use crate::math::simd::Level;

/// Choices about a [`TreeEngine`]. Only `tolerance` and `per_vertex` can change a result.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// The words of workspace to stay within, if a slower way to count makes that possible.
    pub memory_words: usize,
    /// The relative rounding error that is worth tables of half the size and twice the speed.
    pub tolerance: f64,
    /// Whether [`TreeEngine::count_per_vertex`] will be called.
    pub per_vertex: bool,
    /// The widest instruction set to use.
    pub level: Level,
    /// The lanes to use where the numbers allow, in place of the cost model's choice.
    pub lanes: Option<Lanes>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            memory_words: usize::MAX,
            tolerance: 1.0 / 1024.0,
            per_vertex: false,
            level: Level::detect(),
            lanes: None,
        }
    }
}

/// Counts the colorful embeddings of one forest in one graph, under any number of colorings.
///
/// A coloring's result is the same to the last bit on every CPU, with either [`Lanes`], and
/// wherever it stands in a batch.
#[derive(Clone, Debug)]
pub struct TreeEngine<'a> {
    extent: Extent<'a>,
    forest: Pattern,
    degrees: Degrees,
    layout: Layout,
    /// For counts per vertex, how many of the forest's vertices each stands for as the root.
    roots: [u8; Pattern::MAX_VERTICES],
    rounding: f64,
    /// What one coloring costs. It depends on the input alone, not on the CPU or the memory allowed.
    nanoseconds: f64,
    level: Level,
    words: usize,
}

impl TreeEngine<'_> {
    /// The length of the workspace that each thread needs.
    pub fn workspace_words(&self) -> usize {
        self.words
    }

    /// The colorings that are counted at once. Batches are best a multiple of it.
    pub fn batch(&self) -> usize {
        self.layout.lanes.colorings()
    }

    /// The bytes of tables that one coloring reads and writes.
    #[cfg(feature = "internals")]
    pub fn traffic_bytes(&self) -> f64 {
        let (read, written) = cost::traffic(&self.layout, &self.extent);
        (read + written) * size_of::<crate::math::simd::Line>() as f64 / self.batch() as f64
    }

    /// A proven bound on |result − truth| / truth; 0 if every result is [`Count::Exact`].
    pub fn rounding(&self) -> f64 {
        self.rounding
    }

    /// Results below this are [`Count::Exact`], whatever the bound on rounding.
    pub fn exact_below(&self) -> f64 {
        if self.rounding == 0.0 {
            f64::INFINITY
        } else {
            self.layout.format.exact_below()
        }
    }
}
