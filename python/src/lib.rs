//! The module `evenhue._native`. It translates values, and the other crates do the work.
//!
//! The package's Python code is its only caller, and `_native.pyi` describes it. Options arrive and
//! answers leave as dictionaries. Whatever may take long is a `task`, on a thread of its own.

#![cfg(feature = "extension")]

#[cfg(panic = "abort")]
compile_error!("a panic would end the interpreter; build with the profile `wheel`");

mod accumulator;
mod answers;
mod failure;
mod family;
mod features;
mod graph;
mod hints;
mod motifs;
mod questions;
mod table;
mod task;
mod values;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the `evenhue` command, and gives its exit status.
#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| evenhue_cli::run(arguments))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::command;
    #[pymodule_export]
    use crate::accumulator::Accumulator;
    #[pymodule_export]
    use crate::family::{
        Family, open_family, plan_covering, plan_family, plan_separating, random_family,
    };
    #[pymodule_export]
    use crate::features::{Collection, read_collection};
    #[pymodule_export]
    use crate::graph::{Graph, load_edges, read_file};
    #[pymodule_export]
    use crate::motifs::{motifs, shuffle};
    #[pymodule_export]
    use crate::questions::{Subject, census, match_needs};
    #[pymodule_export]
    use crate::table::column_roles;
    #[pymodule_export]
    use crate::task::Task;

    /// The version of the workspace.
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
