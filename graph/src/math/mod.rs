//! Arithmetic that knows no graphs.

pub(crate) mod color_sets;
pub(crate) mod confidence;
pub(crate) mod cost;
pub(crate) mod counting_sort;
#[cfg(feature = "alloc")]
pub(crate) mod draws;
#[cfg(feature = "std")]
pub(crate) mod hashing;
pub(crate) mod random;
pub(crate) mod roots;
pub(crate) mod semiring;
pub(crate) mod simd;
pub(crate) mod small_sort;
#[cfg(feature = "std")]
pub(crate) mod threads;
pub(crate) mod wide;
