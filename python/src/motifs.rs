//! Null graphs and motifs.

use std::sync::Arc;

use evenhue_files::LoadedGraph;
use evenhue_run::tables::{Labeled, Report};
use evenhue_run::{MotifsRequest, ShuffleRequest};
use pyo3::prelude::*;

use crate::answers::Fields;
use crate::failure::Result;
use crate::graph::Graph;
use crate::hints::spelled;
use crate::questions::{Options, Running, request, runner, whole};
use crate::task::Task;

#[derive(IntoPyObject)]
struct Motifs {
    report: Fields,
    patterns: Vec<Fields>,
    notes: Vec<String>,
}

/// The graph, with the `sides` that Python knows of if there are any.
fn with_sides(graph: &Graph, sides: Option<Vec<bool>>) -> Result<Arc<LoadedGraph>> {
    Ok(match sides {
        Some(sides) => Arc::new(LoadedGraph::clone(&graph.0).with_sides(sides)?),
        None => Arc::clone(&graph.0),
    })
}

#[pyfunction]
pub fn motifs(
    graph: &Graph,
    sides: Option<Vec<bool>>,
    options: Options,
    running: Running,
) -> Result<Task> {
    let request: MotifsRequest = request(options, &running)?;
    let (graph, settings) = (with_sides(graph, sides)?, running.settings()?);
    Task::start(move |reporter| {
        let report = whole(runner(settings, reporter).motifs(&graph, &request)?)?;
        let rows = report.motifs.patterns.iter();
        Ok(Motifs {
            report: Fields(report.fields()),
            patterns: (rows.map(|row| Fields(Labeled(row, &row.pattern, &report.labels).fields())))
                .collect(),
            notes: report.notes.iter().map(spelled).collect(),
        })
    })
}

/// The outcome is a list of edges.
#[pyfunction]
pub fn shuffle(
    graph: &Graph,
    sides: Option<Vec<bool>>,
    options: Options,
    running: Running,
) -> Result<Task> {
    let request: ShuffleRequest = request(options, &running)?;
    let (graph, settings) = (with_sides(graph, sides)?, running.settings()?);
    Task::start(move |reporter| Ok(runner(settings, reporter).shuffle(&graph, &request)?))
}
