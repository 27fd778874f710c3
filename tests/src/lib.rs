//! Makes the README's Rust example a doctest.

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;
