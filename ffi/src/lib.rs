//! The C interface of evenhue: argument checks and calls, and no algorithms.
//!
//! cbindgen turns this crate into the C headers, so its doc comments are written for C.
//!
//! # Safety
//!
//! Every `unsafe` function here has one contract, which `header/families.in` puts at the top of
//! the header: a pointer is null or valid for its stated length, an output overlaps no other argument,
//! and what a struct borrows stays in place and unchanged while the struct is used.

#![no_std]
#![allow(unsafe_code, reason = "C passes pointers")]
#![allow(non_camel_case_types, reason = "types have their C names")]
#![allow(clippy::missing_safety_doc, reason = "the crate has one contract")]

#[cfg(any(feature = "std", not(target_os = "none")))]
extern crate std;

mod arguments;
mod call;
mod codes;
#[cfg(all(feature = "panic-handler", target_os = "none", not(feature = "std")))]
mod panic;
mod refusal;
mod seal;
mod text;
mod value;

pub mod accumulator;
#[cfg(feature = "papers")]
pub mod dictionary;
pub mod estimate;
pub mod family;
pub mod fill;
#[cfg(feature = "graph")]
pub mod graph;
pub mod number;
#[cfg(feature = "planner")]
pub mod request;
pub mod status;
pub mod stream;
pub mod verify;
pub mod version;
#[cfg(feature = "wide")]
pub mod wide;
