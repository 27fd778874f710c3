//! A certain interval from the formula: its cheap terms are counted, and the dear ones bounded.
//!
//! `reduction` turns a term into an `expression`, and `terms` lists the ways to count or bound each.
//! `refinement` picks a way for each term and each of the `tiers` of roots, and a `program` fills
//! the `tables`. Member 0 has the ways that need no pinned root, and each other member one block of
//! roots. `docs/proofs-counting.md` has the proof.

mod expression;
mod plan;
mod planning;
mod program;
mod reduction;
mod refinement;
mod rule;
mod tables;
mod terms;
#[cfg(all(test, feature = "std"))]
mod tests;
mod tiers;

pub(super) use self::planning::BoundedFormula;
pub(crate) use self::rule::BoundedRule;
