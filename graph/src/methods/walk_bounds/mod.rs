//! Walk bounds: a certain interval from counts of walks, with no colors and no chance.
//!
//! Walks are easy to count, and in a dense graph most of them repeat no vertex. So inclusion and
//! exclusion, cut short, bounds the copies of a path, a cycle or a tree from both sides. A member
//! is one block of starts. `docs/proofs-counting.md` has the proofs.

mod counter;
mod maps;
mod method;
mod rows;
mod second_order;
mod starts;
mod terms;
#[cfg(all(test, feature = "std"))]
mod tests;
mod walks;

pub(crate) use self::method::WalkBounds;
pub(crate) use self::terms::BoundsRule;
