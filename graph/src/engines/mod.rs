//! The dynamic programs that count the colorful embeddings of a coloring.

pub(crate) mod cycle;
pub(crate) mod dispatch;
pub(crate) mod low_memory;
pub mod reference;
#[cfg(test)]
mod tests;
pub mod tree;
#[cfg(feature = "alloc")]
#[cfg_attr(not(feature = "planner"), allow(dead_code, unused_imports))]
pub(crate) mod treewidth;
pub(crate) mod weighted;
