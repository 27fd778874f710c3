//! The things that are counted, the memory that holds the tables, and the errors.

pub(crate) mod copy;
pub(crate) mod error;
pub(crate) mod filter;
#[cfg(feature = "petgraph")]
mod from_petgraph;
pub(crate) mod graph;
pub(crate) mod method_name;
#[cfg(any(feature = "alloc", test))]
pub(crate) mod owned;
#[cfg(any(feature = "alloc", test))]
mod packed_rows;
pub(crate) mod pattern;
pub(crate) mod stop;
#[cfg(test)]
mod tests;
pub(crate) mod workspace;
