//! Exact search.
//!
//! The [`counter`] counts copies without visiting each, and the [`lister`] visits those that the
//! [`bounds`] on their weight leave. Both go along the graph's rows. For patterns with many
//! conditions, the [`matrix`] takes over below the first levels.
//!
//! | Word | Meaning |
//! |---|---|
//! | level | A pattern vertex, by its place in the order of the search |
//! | image | The graph vertex that a level is placed on |
//! | role | A pattern vertex that a graph vertex may stand for |
//! | anchor | A level whose image is given, as for the copies through a vertex |
//! | root | The image of the first level that is no anchor. Each copy has one, so roots divide the work |
//! | start | A root's place in the order in which the work is handed out |
//! | parent | The latest earlier level that a level is joined to. Its image's row holds the candidates |
//! | closer | Any other edge to an earlier level. It closes a cycle |
//! | ceiling | The number that a level's image must stay below, so that each copy is met once |
//! | twins | Pattern vertices that can be exchanged while all others stay |
//! | trunk, tail | The levels that are placed one by one, and the last twins, which are only counted |
//! | pool | The graph vertices that some twins of the tail pick from |
//! | cell, mark | A word for each graph vertex, and its bit that says "beside this level's image" |
//! | step | Looking at one arc. Budgets count steps, so no result depends on a clock |

pub(crate) mod bounds;
pub(crate) mod counter;
pub(crate) mod exact;
mod extreme;
pub(crate) mod instance;
mod job;
pub(crate) mod lister;
pub(crate) mod matrix;
pub(crate) mod meter;
pub(crate) mod neighborhoods;
mod picks;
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
