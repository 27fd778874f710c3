//! Exact search, and the shrinking that comes before any search or coloring.
//!
//! A [`host`] is the graph cut down by [`shrink`]. An [`order`] says how the pattern's vertices
//! are placed in it. The [`counter`] counts copies without visiting each, and the [`lister`]
//! visits those that the [`bounds`] on their weight leave.

pub(crate) mod bounds;
mod counter;
mod exact;
pub(crate) mod host;
pub(crate) mod lister;
pub(crate) mod order;
mod picks;
mod plan;
mod reach;
#[cfg(test)]
pub(crate) mod real_graphs;
mod shrink;
#[cfg(any(feature = "alloc", test))]
mod shrunk;
pub(crate) mod site;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use exact::{ExactCount, ExtremeCount};
#[cfg(any(feature = "alloc", test))]
pub(crate) use shrunk::{Shrunk, with_host};
