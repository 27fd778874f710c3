//! From the counts of random colorings to an interval. The [`Accumulator`](crate::Accumulator) and
//! the graph crate's counter both stop by it.
//!
//! Stored checkpoints resume to the same answers only while this arithmetic stays as it is.

mod betting;
mod normal;

pub use normal::normal_quantile;

/// The power sums of the colorings' counts.
#[derive(Clone, Copy, Debug)]
pub struct Moments {
    /// The number of colorings.
    pub len: f64,
    /// The number of them whose count is not 0.
    pub nonzero: f64,
    /// The largest count.
    pub largest: f64,
    /// The sum of the counts.
    pub sum: f64,
    /// The sum of their squares.
    pub squares: f64,
    /// The sum of their cubes.
    pub cubes: f64,
}

/// What is known before any coloring is counted.
#[derive(Clone, Copy, Debug)]
pub struct Odds {
    /// The least chance that a random coloring hits a given copy.
    pub least: f64,
    /// The greatest such chance.
    pub greatest: f64,
    /// α, the chance that an interval may miss.
    pub risk: f64,
}
