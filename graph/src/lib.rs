//! Count, find, list and sample the copies of small patterns in graphs, and take censuses. Each
//! answer says how it is known: exact, proven, universal or sampled.
//!
//! ```
//! use evenhue_graph::{Count, Direction, GraphRequest, Guarantee, OwnedGraph, Pattern};
//!
//! // A wheel with 30 spokes has 30 triangles.
//! let edges: Vec<_> = (0..30).flat_map(|v| [(v, 30), (v, (v + 1) % 30)]).collect();
//! let wheel = OwnedGraph::from_edges(31, &edges, Direction::Undirected)?;
//! let triangle = Pattern::cycle(3, Direction::Undirected)?;
//!
//! let request = GraphRequest::new().guarantee(Guarantee::Proven).epsilon(0.1);
//! let answer = request.count(wheel.graph(), &triangle)?;
//! assert!((answer.low..=answer.high).contains(&Count::from(30)));
//! # Ok::<(), evenhue_graph::Error>(())
//! ```
//!
//! # Layers
//!
//! - A [`Graph`] borrows the caller's arrays, and a [`Pattern`] is a small value. Both are checked
//!   once. A graph may carry an [`Interrupt`], by which another thread stops any work on it.
//! - A [`GraphRequest`] says which copies are wanted, how surely, and with what resources. It has
//!   one call for each question, and refuses an option that the question does not take.
//! - Each call has a type behind it, for progress, parts and restarts:
//!
//! | Call | Answers | Behind it |
//! |---|---|---|
//! | `count` | How many copies, by the quickest [`CountMethod`] | [`CountJob`] |
//! | `find` | Some copies, the lightest or the heaviest, or that there are none | [`Query`] |
//! | `list`, `sample` | Every copy once, or uniformly random ones | `Copies` |
//! | `census` | The counts of all patterns of one size, and each vertex's orbits | `CensusJob` |
//!
//! - A [`CountJob`] and a [`Query`] can also work without allocating, in a *workspace* of 64-bit
//!   words that the caller lends. So do a [`LowMemoryCount`], for small devices, and a [`Cut`],
//!   which crosses half the edges.
//!
//! # Features
//!
//! | Feature | Default | Adds |
//! |---|---|---|
//! | `planner` | yes | The choice of a method and a family; without it, jobs take a given family |
//! | `alloc` | yes | Owned graphs, shrinking, and color coding beyond cycles and forests |
//! | `std` | yes | Threads, pattern ids, and the jobs behind the motifs of `evenhue-run` |

#![no_std]

#[cfg(any(feature = "alloc", test))]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

#[cfg(all(feature = "alloc", feature = "planner"))]
mod ask;
#[cfg(feature = "alloc")]
mod census;
#[cfg(feature = "alloc")]
mod copies;
mod count;
mod cut;
mod engines;
#[cfg(feature = "std")]
mod features;
mod find;
#[cfg(feature = "std")]
mod ids;
mod job;
mod low_memory_count;
mod math;
mod methods;
mod model;
#[cfg(feature = "std")]
mod motifs;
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
#[cfg(feature = "std")]
pub use census::{EdgeOrbit, EdgeOrbits};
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
#[cfg(feature = "std")]
pub use ids::PatternIds;
pub use job::Progress;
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
#[cfg(feature = "std")]
pub use motifs::{Motif, Motifs};
pub use request::{CountOptions, GraphRequest};

/// What the crates above this one run jobs with. It is no stable interface.
#[doc(hidden)]
pub mod running {
    #[cfg(feature = "alloc")]
    pub use crate::census::CensusRun;
    #[cfg(feature = "std")]
    pub use crate::census::{Detail, DetailedJob, edges_of};
    #[cfg(feature = "alloc")]
    pub use crate::copies::draw_patterns;
    pub use crate::count::CountRun;
    #[cfg(feature = "std")]
    pub use crate::features::{Columns, FeatureJob};
    #[cfg(feature = "std")]
    pub use crate::job::keyed::{KeyedJob, KeyedTally};
    pub use crate::job::{Job, Pace, Watch, run_to_end};
    #[cfg(feature = "alloc")]
    pub use crate::model::workspace::allocate;
    #[cfg(feature = "std")]
    pub use crate::motifs::{Mixing, MotifJob, MotifOptions, MotifSummary, NullModel, shuffle};
}
