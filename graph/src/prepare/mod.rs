//! What comes before any search or coloring: orders and shrinking.

pub(crate) mod adjacency;
pub(crate) mod anchors;
mod blocks;
pub(crate) mod host;
pub(crate) mod order;
pub(crate) mod roles;
pub(crate) mod shrink;
#[cfg(any(feature = "alloc", test))]
pub(crate) mod shrunk;
