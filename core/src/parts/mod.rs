//! The constructions, each usable alone, and the lemma that composes them.
//!
//! Constructors check their parameters. The methods of [`Construction`] then check nothing: given
//! a member or an element out of range they return some color, without a panic.
//! [`Family`](crate::Family) is the checked way in.

#[cfg(not(target_os = "none"))]
mod blocks;
mod compose;
mod construction;
pub(crate) mod hadamard;
mod modulo;
mod moves;
mod reed_solomon;
mod residue;
pub(crate) mod residue_bound;
mod seeded;
mod subsets;

pub use compose::Compose;
#[cfg(feature = "wide")]
pub(crate) use construction::Sealed;
pub use construction::{Construction, Count};
pub use hadamard::Hadamard;
pub use modulo::Modulo;
pub use reed_solomon::ReedSolomon;
pub use residue::Residue;
pub use seeded::Seeded;
pub use subsets::Subsets;
