//! Exact search.
//!
//! The [`counter`] counts copies without visiting each, and the [`lister`] visits those that the
//! [`bounds`] on their weight leave.

pub(crate) mod bounds;
mod counter;
mod exact;
pub(crate) mod lister;
mod picks;
mod plan;
mod reach;
#[cfg(test)]
pub(crate) mod real_graphs;
pub(crate) mod site;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use exact::{ExactCount, ExtremeCount};
