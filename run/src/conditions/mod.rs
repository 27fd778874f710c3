//! From what a user asks of vertices and edges to the masks and classes that the methods know.
//!
//! The [`language`] and the other shapes give a [`Sketch`] for each pattern. Its tests are tried on
//! the graph's labels and attributes (`values`), and the results become [`Searched`].

mod constant;
mod cursor;
mod language;
mod masks;
mod sketch;
#[cfg(test)]
mod tests;
mod values;

pub use self::language::MatchPattern;
pub(crate) use self::masks::{Searched, Wanted, arc, direction};
pub(crate) use self::sketch::{Sketch, Test};
pub(crate) use self::values::{LABEL, Values};
