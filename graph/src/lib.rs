//! Count and find small patterns in graphs by color coding, with intervals that say how they are
//! known: exact, proven, universal or sampled.
//!
//! ```
//! use evenhue_graph::{Count, CountJob, CountOptions, Direction, Guarantee, OwnedGraph, Pattern};
//!
//! // A wheel with 30 spokes has 30 triangles.
//! let edges: Vec<_> = (0..30).flat_map(|v| [(v, 30), (v, (v + 1) % 30)]).collect();
//! let wheel = OwnedGraph::from_edges(31, &edges, Direction::Undirected)?;
//! let triangle = Pattern::cycle(3, Direction::Undirected)?;
//!
//! let options = CountOptions::new().guarantee(Guarantee::Proven).epsilon(0.1);
//! let job = CountJob::plan(wheel.graph(), &triangle, &options)?;
//! let answer = job.count(&mut vec![0; job.workspace_words()])?;
//! assert!((answer.low..=answer.high).contains(&Count::from(30)));
//! # Ok::<(), evenhue_graph::Error>(())
//! ```
//!
//! # Layers
//!
//! - A [`Graph`] borrows the caller's arrays, and a [`Pattern`] is a small value. Both are checked
//!   once.
//! - A [`CountJob`] counts copies, a [`Query`] finds them, and a [`Cut`] crosses half the edges.
//! - Tables live in a *workspace* of 64-bit words that the caller lends. Its size can be asked for
//!   beforehand.
//!
//! # Features
//!
//! | Feature | Default | Adds |
//! |---|---|---|
//! | `planner` | yes | The choice of a method and a family; without it, jobs take a given family |
//! | `alloc` | yes | Owned graphs, shrinking, and color coding beyond cycles and forests |
//! | `std` | yes | Threads |

#![no_std]

#[cfg(any(feature = "alloc", test))]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

#[cfg(feature = "alloc")]
mod census;
#[cfg(feature = "alloc")]
mod copies;
mod count;
mod cut;
mod engines;
mod find;
mod low_memory_count;
mod math;
mod methods;
mod model;
mod prepare;
mod request;
#[cfg(test)]
mod testing;
#[cfg(all(test, feature = "std", feature = "planner"))]
mod tests;

#[cfg(feature = "alloc")]
pub use census::{
    Census, CensusJob, CensusOptions, CensusSummary, CensusTally, Orbit, Orbits, PatternCount,
};
#[cfg(feature = "alloc")]
pub use copies::{Bookmark, Copies, CopiesProgress, Forecast, PartialSample};
pub use count::{Alternative, CountJob, JobSummary};
pub use cut::Cut;
pub use engines::reference;
#[cfg(feature = "internals")]
pub use engines::tree;
pub use evenhue::{Guarantee, Interrupt};
#[cfg(all(feature = "alloc", feature = "planner"))]
pub use find::Found;
pub use find::{FindMethod, FindOutcome, FindProgress, Query};
pub use low_memory_count::LowMemoryCount;
pub use math::wide::Count;
pub use methods::common::{Answer, CountMethod, Tally, VertexAnswer};
pub use model::copy::Match;
pub use model::error::Error;
pub use model::filter::Through;
pub use model::graph::{Direction, Extreme, Graph};
#[cfg(any(feature = "alloc", test))]
pub use model::owned::OwnedGraph;
pub use model::pattern::{Pattern, PatternKind};
pub use request::{CountOptions, GraphRequest};
