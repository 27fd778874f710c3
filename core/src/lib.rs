//! Families of colorings `[n] → [ℓ]` in which every k-set is made colorful about equally often,
//! generated one member at a time from a few bytes of state, with no allocator.
//!
//! A member *hits* a k-set if it is one-to-one on it (ℓ ≥ k) or splits it evenly (ℓ < k). Every
//! [`Family`] states integers between which the [`Hits`] of every k-set lie. Run a color-coding
//! dynamic program over every member, and its total becomes an [`Interval`] around the true count.
//!
//! ```
//! use evenhue::{Family, Request};
//!
//! let family = Family::plan(&Request::balanced(20, 3, 0.25))?;
//! let mut buffer = [0u8; 20];
//! let mut stream = family.stream(&mut buffer)?;
//!
//! // Count the 18 runs of three consecutive elements by their colorful appearances.
//! let mut total = 0;
//! while let Some(colors) = stream.next_member() {
//!     total += colors.windows(3).filter(|run| family.shape().is_hit(run)).count() as u128;
//! }
//! let copies = family.hits()?.interval(total)?;
//! assert!(copies.low <= 18 && 18 <= copies.high);
//! # Ok::<(), evenhue::Error>(())
//! ```
//!
//! A family can also cover or separate: see [`Property`].
//!
//! # Layers
//!
//! - [`parts`] holds the constructions and the lemmas that combine them.
//! - [`Family`] is any one of them, checked once. It prints as a descriptor, which
//!   [`Family::open`] reads back on any machine, with no floating point.
//! - [`Family::plan`] answers a [`Request`] with the smallest family it can make.
//! - [`Stream`], [`SpreadOrder`] and [`Accumulator`] serve a program that walks a family.
//! - [`verify`] checks a family, or anyone's table, against every k-set.

#![no_std]

#[cfg(any(test, feature = "std"))]
extern crate std;

mod accumulator;
mod arithmetic;
mod batch;
pub mod bounds;
mod c_source;
pub mod catalog;
mod color;
mod descriptor;
mod error;
mod family;
mod hits;
mod instructions;
mod interrupt;
mod name;
mod order;
#[cfg(feature = "papers")]
pub mod papers;
pub mod parts;
#[cfg(feature = "planner")]
mod planner;
mod property;
#[cfg(feature = "recipes")]
mod recipe;
#[cfg(feature = "planner")]
mod request;
// Only the graph crate may rely on it.
#[doc(hidden)]
pub mod sampling;
mod shape;
mod stream;
mod tower;
pub mod verify;
#[cfg(feature = "wide")]
mod wide;

pub use accumulator::Accumulator;
pub use c_source::CSource;
pub use color::Color;
pub use error::Error;
pub use family::{Family, Level};
pub use hits::{Guarantee, Hits, Interval};
pub use interrupt::Interrupt;
pub use name::ConstructionName;
pub use order::SpreadOrder;
pub use property::Property;
pub use rand_core;
#[cfg(feature = "planner")]
pub use request::Request;
pub use shape::Shape;
pub use stream::Stream;
#[cfg(feature = "wide")]
pub use wide::Wide;
