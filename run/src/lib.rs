//! Runs counts and searches to their end: within a memory limit, with progress and cancelling, and
//! through checkpoints, shards and MPI. It prints nothing. Its messages name options as data, which
//! print as the flags of the `evenhue` command.
//!
//! ```
//! use evenhue_files::{LoadedGraph, ReadOptions};
//! use evenhue_run::{CountRequest, Outcome, Runner, Settings, Shape, Subject};
//!
//! let square = LoadedGraph::from_reader(&b"a b\nb c\nc d\nd a\n"[..], &ReadOptions::default())?;
//! let subject = Subject::new(square, Shape::Path(3), None)?;
//!
//! let mut unobserved = ();
//! let mut runner = Runner::new(Settings::default(), &mut unobserved);
//! let Outcome::Whole(counts) = runner.count(&subject, &CountRequest::default())? else {
//!     unreachable!("a run with no shard and no cluster is whole");
//! };
//! assert_eq!(counts.rows[0].answer.estimate.to_string(), "4");
//! # Ok::<(), evenhue_run::Error>(())
//! ```
//!
//! # Layers
//!
//! - A [`Subject`] is a graph and the patterns to look for in it. A [`MatchPattern`] puts conditions
//!   on their vertices and edges.
//! - A [`Runner`] holds the [`Settings`], none of which changes an answer, and reports to an
//!   [`Observer`]. It has a method for each question.
//! - [`Parts`] joins the outputs of shards.
//! - Beneath them, steps, checkpoints, shards and ranks serve any job whose ranges of work add
//!   exactly.

mod brief;
mod census;
mod checkpoint;
mod cluster;
mod conditions;
mod copies;
mod count;
mod error;
mod features;
mod find;
mod forecast;
mod identity;
mod job;
mod keyed;
mod labeling;
mod motifs;
#[cfg(feature = "mpi")]
mod mpi;
mod observer;
mod option;
mod parts;
mod probability;
mod ranks;
mod report;
mod request;
mod runner;
mod shard;
mod state;
mod steps;
mod stored;
mod subject;
#[cfg(test)]
mod tests;

pub use evenhue_graph::Progress;

pub use self::census::CensusReport;
pub use self::conditions::MatchPattern;
pub use self::copies::ListForm;
pub use self::count::{CountRow, Counts, EdgeCount};
pub use self::error::{Error, ErrorKind, Result};
pub use self::features::Features;
pub use self::motifs::{Keep, MotifsReport, MotifsRequest, ShuffleRequest};
pub use self::observer::Observer;
pub use self::parts::Parts;
pub use self::request::{CensusRequest, CountRequest, FindRequest};
pub use self::runner::{Outcome, Runner, Settings};
pub use self::shard::Shard;
pub use self::subject::{Shape, Subject};

/// The tables that the command and the Python package are built from. It is no stable interface.
#[doc(hidden)]
pub mod tables {
    pub use crate::option::{Request, RequestOption};
    pub use crate::report::{Field, Labeled, Report};
}
