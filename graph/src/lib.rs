//! Count and find small patterns in graphs by color coding.

#![no_std]

#[cfg(any(feature = "alloc", test))]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod colorful;
mod count;
mod cut;
mod error;
mod find;
#[cfg(feature = "petgraph")]
mod from_petgraph;
mod graph;
#[cfg(any(feature = "alloc", test))]
mod owned;
mod pattern;
pub mod reference;
#[allow(dead_code, unused_imports)]
mod search;
mod simd;
#[cfg(test)]
mod testing;
#[doc(hidden)]
pub mod tree;
#[cfg(feature = "alloc")]
#[allow(dead_code, unused_imports)]
mod treewidth;
#[allow(dead_code)]
mod workspace;

pub use count::{Answer, Count, CountJob, CountOptions, JobSummary, Tally, VertexAnswer};
pub use cut::Cut;
pub use error::Error;
pub use evenhue::Guarantee;
#[cfg(all(feature = "alloc", feature = "planner"))]
pub use find::Found;
pub use find::{FindMethod, FindOutcome, FindProgress, Match, Query};
pub use graph::{Direction, Extreme, Graph};
#[cfg(any(feature = "alloc", test))]
pub use owned::OwnedGraph;
pub use pattern::{Pattern, PatternKind};
