//! Counts without listing copies.
//!
//! The embeddings of a shape are an integer combination of *terms* (`expansion`), which one of three
//! kernels counts: `graphlets` for undirected shapes of up to 5 vertices, `subsets` where connected
//! sets are few, and `general` for the rest. A member is one root vertex's share of every term.
//! Where that takes too long, `bounded` counts the cheap terms and bounds the others.

mod bounded;
mod choice;
mod exact;
mod expansion;
mod general;
mod graphlets;
mod method;
mod patience;
mod plan;
mod ranked;
mod rule;
mod small_graph;
mod subsets;
mod sums;
#[cfg(test)]
mod tests;

pub(crate) use self::choice::Target;
pub(crate) use self::expansion::Expander;
pub(crate) use self::graphlets::table::{GRAPHLETS, orbits as graphlet_orbits};
pub(crate) use self::method::{FormulaCount, FormulaRule};
pub(crate) use self::patience::Patience;
pub(crate) use self::plan::Formula;
pub(crate) use self::ranked::Ranked;
pub(crate) use self::small_graph::SmallGraph;
