//! Many graphs, and the counts in each.

use std::path::PathBuf;
use std::sync::Arc;

use evenhue_graph::Direction;
use evenhue_run::{CensusRequest, CountRequest, Features};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;

use crate::answers::WideCounts;
use crate::failure::{Failure, Result};
use crate::graph::{Reading, direction};
use crate::hints::spelled;
use crate::questions::{Options, Running, Subject, request, runner, whole};
use crate::task::Task;

#[pyclass(frozen, module = "evenhue._native")]
pub struct Collection(Arc<evenhue_files::Collection>);

/// Starts to read the graphs at `path`.
#[pyfunction]
pub fn read_collection(path: PathBuf, reading: Reading) -> Result<Task> {
    let mut options = reading.options()?;
    Task::start(move |reporter| {
        options.interrupt = reporter.interrupt();
        Ok(Collection(Arc::new(evenhue_files::Collection::read(
            &path, &options,
        )?)))
    })
}

/// The width of a row, and the rows of all graphs in turn.
fn rows(features: Features) -> (usize, WideCounts) {
    (
        features.width,
        WideCounts::of(|| features.counts.iter().flatten()),
    )
}

#[pymethods]
impl Collection {
    /// `sizes` has each graph's numbers of vertices and edges. `ends` and `labels` run through all
    /// graphs in turn.
    #[new]
    fn new(
        sizes: Vec<(u32, usize)>,
        ends: PyReadonlyArray1<'_, u32>,
        directed: bool,
        labels: Option<Vec<String>>,
    ) -> Result<Self> {
        let mut ends = ends
            .as_slice()
            .map_err(Failure::value)?
            .as_chunks()
            .0
            .iter();
        let mut labels = labels
            .as_ref()
            .map(|labels| labels.iter().map(String::as_str));
        let mut graphs = evenhue_files::Collection::default();
        for (index, (vertices, edges)) in sizes.into_iter().enumerate() {
            let edges = Vec::from_iter(ends.by_ref().take(edges).map(|&[from, to]| (from, to)));
            let labels = labels.as_mut().map(|labels| labels.take(vertices as usize));
            (graphs.push(vertices as usize, &edges, direction(directed), labels))
                .map_err(|error| Failure::value(format!("the graph at index {index}: {error}")))?;
        }
        Ok(Self(Arc::new(graphs)))
    }

    fn is_directed(&self) -> bool {
        self.0.direction() == Direction::Directed
    }

    /// Each graph's numbers of vertices and edges.
    fn sizes(&self) -> Vec<(usize, usize)> {
        let graphs = self.0.graphs().iter().map(|owned| owned.graph());
        graphs
            .map(|it| (it.vertex_count(), it.edge_count()))
            .collect()
    }

    fn labels(&self) -> Vec<&str> {
        self.0.labels().iter().collect()
    }

    /// What was read from the source called `name`, if something was dropped or assumed.
    fn remarks(&self, name: &str) -> Option<String> {
        self.0.has_remarks().then(|| spelled(&self.0.report(name)))
    }

    fn count(
        &self,
        subjects: Vec<PyRef<'_, Subject>>,
        options: Options,
        running: Running,
    ) -> Result<Task> {
        let request: CountRequest = request(options, &running)?;
        let subjects = Vec::from_iter(subjects.iter().map(|subject| Arc::clone(&subject.0)));
        let (graphs, settings) = (Arc::clone(&self.0), running.settings()?);
        Task::start(move |reporter| {
            let subjects = Vec::from_iter(subjects.iter().map(Arc::as_ref));
            whole(runner(settings, reporter).count_each(&graphs, &subjects, &request)?).map(rows)
        })
    }

    fn census(&self, options: Options, running: Running) -> Result<Task> {
        let request: CensusRequest = request(options, &running)?;
        let (graphs, settings) = (Arc::clone(&self.0), running.settings()?);
        Task::start(move |reporter| {
            whole(runner(settings, reporter).census_each(&graphs, &request)?).map(rows)
        })
    }
}
