//! The C interface of evenhue: argument checks and calls, and no algorithms.
//!
//! cbindgen turns this crate into `include/evenhue.h`, so its doc comments are written for C.
//!
//! # Safety
//!
//! Every `unsafe` function here has one contract, which `cbindgen.toml` puts at the top of the
//! header: a pointer is null or valid for its stated length, an output overlaps no other argument,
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

// The header follows this order, which the blank lines keep.
pub mod status;
pub mod version;

pub mod family;

#[cfg(feature = "planner")]
pub mod request;

pub mod fill;
pub mod stream;

pub mod estimate;

pub mod accumulator;
pub mod verify;
#[cfg(feature = "wide")]
pub mod wide;

#[cfg(feature = "papers")]
pub mod dictionary;
#[cfg(feature = "graph")]
pub mod graph;
