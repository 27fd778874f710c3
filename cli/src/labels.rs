//! The option that gives labels to a question which tells all of them apart.

use std::path::{Path, PathBuf};

use clap::ValueHint;
use evenhue_files::{LoadedGraph, Weighing};
use evenhue_run::Runner;

use crate::failure::{Failure, Result};
use crate::output;
use crate::source::Source;

#[derive(clap::Args)]
pub struct LabelsOption {
    /// A table of the graph's vertices and their labels, which then count
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    labels: Option<PathBuf>,
}

impl LabelsOption {
    pub fn is_given(&self) -> bool {
        self.labels.is_some()
    }

    /// Reads the graph and its labels, and says what was read.
    pub fn load(&self, source: &Source, runner: &Runner) -> Result<LoadedGraph> {
        let is_piped = self.labels.as_deref() == Some(Path::new("-"));
        if is_piped && (source.is_standard_input() || runner.ranks() > 1) {
            return Err(Failure::usage(
                "the labels cannot be standard input beside a graph that is, or under mpiexec; name their file",
            ));
        }
        let options = source.options(Weighing::Unused, runner.memory());
        let mut file = LoadedGraph::read(&source.path, &options)?;
        if let Some(path) = &self.labels {
            file.read_labels(path, &options)?;
        }
        output::notice(file.report(&source.name()));
        Ok(file)
    }
}
