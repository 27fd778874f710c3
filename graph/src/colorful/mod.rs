//! Scalar dynamic programs that count the colorful embeddings of one coloring.
//!
//! None allocates, and all are exact: a count that outgrows its integer is an error.

mod color_sets;
pub(crate) mod cycle;
pub(crate) mod low_memory;
pub(crate) mod semiring;
#[cfg(test)]
mod tests;
pub(crate) mod weighted_forest;
