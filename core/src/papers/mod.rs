//! The constructions of Alon and Gutner's papers of 2007 and 2009 at the papers' own parameters,
//! the classical ones beside them, and the sample spaces under them.
//!
//! Most are far larger than the planner's own choice, and are had only by name:
//!
//! ```
//! # #[cfg(all(feature = "wide", feature = "planner"))] {
//! use evenhue::{ConstructionName, Family, Request};
//!
//! let request = Request::balanced(1000, 8, 0.5).construction(ConstructionName::Ag09);
//! let family = Family::plan(&request)?;
//! assert!(family.wide_size().bits() > 2000 && family.wide_hits().epsilon() <= 0.5);
//!
//! let mut colors = [0u8; 10];
//! family.wide_fill(&"123456789012345678901234567890".parse()?, 0, &mut colors)?;
//! # }
//! # Ok::<(), evenhue::Error>(())
//! ```
//!
//! Like the [`parts`](crate::parts), each can be used alone. `greedy`, `ag07` and `ag09` may keep
//! tables in the caller's storage, and come from [`Family`](crate::Family) only.
//! `docs/papers.md` maps each theorem to its module.

mod biased_space;
mod binary_field;
mod carter_wegman;
#[cfg(feature = "wide")]
mod cayley;
#[cfg(feature = "wide")]
pub(crate) mod code;
mod dictionary;
#[cfg(feature = "wide")]
mod expander;
#[cfg(feature = "wide")]
mod fks;
pub(crate) mod greedy;
#[cfg(feature = "wide")]
pub(crate) mod layered;
mod naming;
mod pairwise_bits;
mod paper;
#[cfg(feature = "wide")]
mod partial_space;
mod potential;
mod set_table;
mod small_bias;
pub(crate) mod split;
#[cfg(feature = "wide")]
mod wide_naming;
#[cfg(feature = "wide")]
mod wide_paper;

pub use biased_space::BiasedSpace;
pub use binary_field::BinaryField;
pub use carter_wegman::CarterWegman;
pub use dictionary::Dictionary;
pub use pairwise_bits::PairwiseBits;
pub(crate) use paper::Paper;
pub use small_bias::SmallBias;
pub use split::Split;
#[cfg(feature = "wide")]
pub(crate) use wide_paper::WidePaper;
#[cfg(feature = "wide")]
pub use {
    cayley::CayleyGraph,
    expander::Expander,
    fks::{Fks, FksMember},
    partial_space::PartialSpace,
};
