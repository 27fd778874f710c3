//! Exact search.
//!
//! The [`counter`] counts copies without visiting each, and the [`lister`] visits those that the
//! [`bounds`] on their weight leave.

pub(crate) mod bounds;
pub(crate) mod counter;
pub(crate) mod exact;
mod extreme;
pub(crate) mod instance;
mod job;
pub(crate) mod lister;
pub(crate) mod reach;
#[cfg(test)]
pub(crate) mod real_graphs;
mod rule;
#[cfg(feature = "alloc")]
mod shrinking;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use job::Search;
pub(crate) use rule::SearchRule;
#[cfg(feature = "alloc")]
pub(crate) use shrinking::shrink;
