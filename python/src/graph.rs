//! Graphs, from files and from arrays.

use std::path::PathBuf;
use std::sync::Arc;

use evenhue_files::{
    Bytes, DecimalMark, EdgeList, LoadedGraph, Missing, ReadOptions, Repeats, Weighing,
};
use evenhue_graph::{Direction, Extreme};
use numpy::{PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;

use crate::failure::{Failure, Result};
use crate::task::Task;
use crate::values::{choose, parse};

/// About what loading takes for each vertex and for each edge.
const BYTES_PER_ITEM: u64 = 32;
/// So many vertices and edges are loaded within a millisecond.
const BRIEF_ITEMS: u64 = 4096;

/// The command's options for reading a graph.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Reading {
    weighing: String,
    #[pyo3(default)]
    directed: Option<bool>,
    #[pyo3(default)]
    input_format: Option<String>,
    #[pyo3(default)]
    columns: Option<[String; 2]>,
    #[pyo3(default)]
    weight: Option<String>,
    #[pyo3(default)]
    header: Option<bool>,
    #[pyo3(default)]
    comments: Option<bool>,
    #[pyo3(default)]
    missing: Option<String>,
    #[pyo3(default)]
    two_mode: Option<bool>,
    #[pyo3(default)]
    part: Option<String>,
    #[pyo3(default)]
    encoding: Option<String>,
    #[pyo3(default)]
    decimal_mark: Option<String>,
    #[pyo3(default)]
    round_weights: Option<u8>,
    #[pyo3(default)]
    repeats: Option<String>,
    #[pyo3(default)]
    memory: Option<String>,
    #[pyo3(default)]
    are_ends_guessed: bool,
    #[pyo3(default)]
    vertex_attributes: Vec<String>,
    #[pyo3(default)]
    edge_attributes: Vec<String>,
}

impl Reading {
    pub fn options(self) -> Result<ReadOptions> {
        let weighings = [
            ("unused", Weighing::Unused),
            ("if-any", Weighing::IfAny),
            ("lightest", Weighing::Needed(Extreme::Lightest)),
            ("heaviest", Weighing::Needed(Extreme::Heaviest)),
        ];
        let marks = [("point", DecimalMark::Point), ("comma", DecimalMark::Comma)];
        let missing = [("skip", Missing::Skip), ("keep", Missing::Keep)];
        let repeats = [
            ("least", Repeats::Least),
            ("greatest", Repeats::Greatest),
            ("sum", Repeats::Sum),
        ];
        let mut options = ReadOptions::default();
        options.weighing =
            choose("weighing", Some(&self.weighing), &weighings)?.unwrap_or_default();
        options.direction = self.directed.map(direction);
        options.format = parse("input_format", self.input_format.as_deref())?;
        options.columns = self.columns;
        options.weight = self.weight;
        options.vertex_attributes = self.vertex_attributes;
        options.edge_attributes = self.edge_attributes;
        options.header = self.header;
        options.comments = self.comments;
        options.missing = choose("missing", self.missing.as_deref(), &missing)?;
        options.two_mode = self.two_mode;
        options.part = self.part;
        options.encoding = parse("encoding", self.encoding.as_deref())?;
        options.decimal_mark = choose("decimal_mark", self.decimal_mark.as_deref(), &marks)?;
        options.round_weights = self.round_weights;
        options.repeats = choose("repeats", self.repeats.as_deref(), &repeats)?;
        options.memory = parse("memory", self.memory.as_deref())?;
        Ok(options)
    }
}

pub fn direction(is_directed: bool) -> Direction {
    if is_directed {
        Direction::Directed
    } else {
        Direction::Undirected
    }
}

#[derive(FromPyObject)]
pub enum Weights<'py> {
    Integers(PyReadonlyArray1<'py, i64>),
    Floats(PyReadonlyArray1<'py, f64>),
}

/// A simple graph, with vertices numbered from 0.
#[pyclass(frozen, module = "evenhue._native")]
pub struct Graph(pub Arc<LoadedGraph>);

/// Starts to read the graph at `path`, with the labels in the table at `labels`.
#[pyfunction]
pub fn read_file(path: PathBuf, labels: Option<PathBuf>, reading: Reading) -> Result<Task> {
    let mut options = reading.options()?;
    Task::start(move |reporter| {
        options.interrupt = reporter.interrupt();
        let mut graph = LoadedGraph::read(&path, &options)?;
        if let Some(labels) = labels {
            graph.read_labels(&labels, &options)?;
        }
        Ok(Graph(Arc::new(graph)))
    })
}

/// An attribute's name, and its values with the vertices or the edges that have them.
type Attribute = (String, Vec<u32>, Vec<String>);

/// Starts to build a graph from `ends`, which has a row for each edge. The `attributes` are those of
/// the vertices, and those of the edges.
#[pyfunction]
pub fn load_edges(
    vertices: u32,
    ends: PyReadonlyArray2<'_, u32>,
    directed: bool,
    weights: Option<Weights<'_>>,
    labels: Option<Vec<String>>,
    attributes: [Vec<Attribute>; 2],
    reading: Reading,
) -> Result<Task> {
    let are_ends_guessed = reading.are_ends_guessed;
    let mut options = reading.options()?;
    let (ends, _) = ends.as_slice().map_err(Failure::value)?.as_chunks();
    let needed = Bytes((u64::from(vertices) + ends.len() as u64) * BYTES_PER_ITEM);
    let limit = options.memory.unwrap_or_else(Bytes::default_limit);
    if needed > limit {
        return Err(Failure::memory(format!(
            "a graph of {vertices} vertices and {} edges needs {needed} of memory, and the limit is {limit}; raise memory=",
            ends.len()
        )));
    }
    let edges = EdgeList::new(vertices as usize, ends.to_vec(), direction(directed));
    let edges = if are_ends_guessed {
        edges.with_guessed_ends()
    } else {
        edges
    };
    let edges = match weights {
        None => edges,
        Some(Weights::Integers(weights)) => edges.with_integer_weights(weights.as_array().to_vec()),
        Some(Weights::Floats(weights)) => edges.with_float_weights(weights.as_array().to_vec()),
    };
    let mut edges = match labels {
        None => edges,
        Some(labels) => edges.with_labels(labels.iter().collect()),
    };
    let adders = [
        EdgeList::with_vertex_attribute,
        EdgeList::with_edge_attribute,
    ];
    for (add, attributes) in adders.into_iter().zip(attributes) {
        for (name, owners, values) in attributes {
            edges = add(edges, &name, owners, values.iter().collect());
        }
    }
    Task::start_or_do(needed.0 <= BRIEF_ITEMS * BYTES_PER_ITEM, move |reporter| {
        options.interrupt = reporter.interrupt();
        Ok(Graph(Arc::new(edges.load(&options)?)))
    })
}

#[derive(IntoPyObject)]
struct Info {
    format: Option<&'static str>,
    directed: bool,
    vertices: usize,
    edges: usize,
    loops: usize,
    repeats: usize,
    notes: Vec<String>,
    /// Whether a note names an option, which then overrules a guess.
    has_guessed: bool,
}

#[pymethods]
impl Graph {
    fn info(&self) -> Info {
        let graph = self.0.graph();
        Info {
            format: self.0.format().map(|format| format.name()),
            directed: graph.direction() == Direction::Directed,
            vertices: graph.vertex_count(),
            edges: graph.edge_count(),
            loops: self.0.loops(),
            repeats: self.0.repeats(),
            has_guessed: (self.0.note_messages().iter()).any(|note| note.hints().next().is_some()),
            notes: self
                .0
                .note_messages()
                .iter()
                .map(crate::hints::spelled)
                .collect(),
        }
    }

    fn names(&self) -> Vec<&str> {
        self.0.names().iter().collect()
    }

    /// Weights are in units of 10^−`places`.
    fn places(&self) -> i32 {
        self.0.places()
    }

    fn has_edge(&self, tail: u32, head: u32) -> bool {
        let graph = self.0.graph();
        (tail as usize) < graph.vertex_count() && graph.neighbors(tail).contains(&head)
    }

    /// The arcs that have an end among `vertices`, or both ends if `both`. An undirected edge is
    /// given once.
    fn arcs_at(&self, vertices: Vec<u32>, both: bool) -> Vec<(u32, u32)> {
        let graph = self.0.graph();
        let mut is_chosen = vec![false; graph.vertex_count()];
        for vertex in vertices {
            if let Some(is_chosen) = is_chosen.get_mut(vertex as usize) {
                *is_chosen = true;
            }
        }
        let is_directed = graph.direction() == Direction::Directed;
        let is_wanted = |&(from, to): &(u32, u32)| {
            let chosen = u8::from(is_chosen[from as usize]) + u8::from(is_chosen[to as usize]);
            chosen > u8::from(both) && (is_directed || from < to)
        };
        (0..graph.vertex_count() as u32)
            .flat_map(|from| graph.neighbors(from).iter().map(move |&to| (from, to)))
            .filter(is_wanted)
            .collect()
    }
}
