//! The C programs that `build.rs` compiled, and the manual's Rust examples as doctests.

#![allow(unsafe_code, reason = "it declares the C programs")]

use std::ffi::c_int;

use evenhue_ffi as _;

/// Each program's name and `main`.
pub const PROGRAMS: &[(&str, extern "C" fn() -> c_int)] =
    include!(concat!(env!("OUT_DIR"), "/programs.rs"));

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../docs/rust.md")]
struct Rust;
