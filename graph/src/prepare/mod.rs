//! What comes before any search or coloring: orders and shrinking.

pub(crate) mod adjacency;
pub(crate) mod anchors;
pub(crate) mod apart;
mod blocks;
pub(crate) mod collector;
pub(crate) mod order;
pub(crate) mod roles;
pub(crate) mod rows;
pub(crate) mod shrink;
#[cfg(any(feature = "alloc", test))]
pub(crate) mod shrunk;
pub(crate) mod subgraph;
