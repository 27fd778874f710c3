//! The ways to an answer.

// Parts of it serve only the planner.
#[cfg_attr(
    not(all(feature = "alloc", feature = "planner")),
    allow(dead_code, unused_imports)
)]
pub(crate) mod search;
