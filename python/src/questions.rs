//! Count, find, list, sample and census: each turns its options into a request, and starts a task.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::mem;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use evenhue_files::hint::Message;
use evenhue_files::{LoadedGraph, Names, ReadOptions, quoted};
use evenhue_graph::{Extreme, Through};
use evenhue_run::tables::Request;
use evenhue_run::{
    CensusRequest, CountRequest, FindRequest, MatchPattern, Observer, Outcome, Progress, Runner,
    Settings, Shape,
};
use pyo3::prelude::*;

use crate::answers::{self, CensusCounts, Copies, Counted, Found};
use crate::failure::{Failure, Result};
use crate::graph::Graph;
use crate::task::{Reporter, Task};
use crate::values::{choose, parse};

/// A list is passed on in batches of this many vertices, or after this long if copies are rare.
const BATCH_VERTICES: usize = 1 << 14;
const BATCH_TIME: Duration = Duration::from_millis(100);

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Running {
    threads: Option<NonZeroUsize>,
    memory: Option<String>,
    checkpoint: Option<PathBuf>,
    force: bool,
    seed: u64,
}

impl Running {
    pub fn settings(self) -> Result<Settings> {
        let mut settings = Settings::default();
        settings.threads = self.threads;
        settings.memory = parse("memory", self.memory.as_deref())?;
        settings.checkpoint = self.checkpoint;
        settings.force = self.force;
        Ok(settings)
    }
}

/// The options of a question that were given, each by its name and as text.
pub type Options = BTreeMap<String, String>;

pub fn request<R: Request>(mut options: Options, running: &Running) -> Result<R> {
    options.insert("seed".into(), running.seed.to_string());
    let mut request = R::blank();
    for (name, text) in options {
        let refuse = |cause| Failure::value(format!("{name} cannot be {}: {cause}", quoted(&text)));
        request
            .set(&name.replace('_', "-"), &text)
            .map_err(refuse)?;
    }
    Ok(request)
}

/// A small graph; `path` or `cycle` with a size, or with the least and the greatest; or a match.
#[derive(FromPyObject)]
pub enum PatternSource<'py> {
    Graph(PyRef<'py, Graph>),
    Text(String),
    Named(String, usize),
    Range(String, usize, usize),
}

/// Which copies are wanted.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Wanted {
    labels: Option<Vec<String>>,
    edge_labels: Option<String>,
    extreme: Option<String>,
    most_probable: bool,
    induced: bool,
    through: Vec<u32>,
    ends: [Vec<u32>; 2],
}

/// The attributes of vertices and of edges that a match names, and whether it has arcs.
#[pyfunction]
pub fn match_needs(
    text: &str,
    edge_labels: Option<&str>,
) -> Result<(Vec<String>, Vec<String>, bool)> {
    let mut options = ReadOptions::default();
    text.parse::<MatchPattern>()?
        .prepare(&mut options, edge_labels);
    Ok((
        options.vertex_attributes,
        options.edge_attributes,
        options.direction.is_some(),
    ))
}

/// The variable of each vertex where it has one, and the edges.
type Outline = (Vec<Option<String>>, Vec<(u32, u32)>);

/// A graph, a pattern, and which of its copies are wanted.
#[pyclass(frozen, module = "evenhue._native")]
pub struct Subject(pub Arc<evenhue_run::Subject>);

#[pymethods]
impl Subject {
    #[new]
    fn new(graph: &Graph, pattern: PatternSource<'_>, wanted: Wanted) -> Result<Self> {
        let parsed;
        let shape = match &pattern {
            PatternSource::Graph(small) => Shape::Graph(&small.0),
            PatternSource::Text(text) => {
                parsed = text.parse()?;
                Shape::Match(&parsed)
            }
            PatternSource::Named(name, size) if name == "path" => Shape::Path(*size),
            PatternSource::Named(_, size) => Shape::Cycle(*size),
            PatternSource::Range(name, least, most) if name == "path" => {
                Shape::Paths(*least..=*most)
            }
            PatternSource::Range(_, least, most) => Shape::Cycles(*least..=*most),
        };
        let extremes = [
            ("lightest", Extreme::Lightest),
            ("heaviest", Extreme::Heaviest),
        ];
        let through = match wanted.through[..] {
            [] => None,
            [vertex] => Some(Through::Vertex(vertex)),
            [from, to, ..] => Some(Through::Edge(from, to)),
        };
        let labels = (wanted.labels).map(|labels| labels.iter().collect::<Names>());
        let (graph, kinds) = (LoadedGraph::clone(&graph.0), wanted.edge_labels.as_deref());
        let mut subject =
            evenhue_run::Subject::with_edge_labels(graph, shape, labels.as_ref(), kinds)?
                .extreme(choose("extreme", wanted.extreme.as_deref(), &extremes)?)
                .induced(wanted.induced)
                .through(through)?
                .ends(&wanted.ends[0], &wanted.ends[1])?;
        if wanted.most_probable {
            subject = subject.most_probable()?;
        }
        Ok(Self(Arc::new(subject)))
    }

    /// What the copies are called, as in "lightest paths of 5 vertices".
    fn title(&self) -> String {
        format!("{} of {}", self.0.noun(), self.0.sizes())
    }

    fn notes(&self) -> Vec<String> {
        self.0.notes().to_vec()
    }

    fn patterns(&self) -> Vec<Outline> {
        let outline =
            |(index, pattern)| (self.0.variables(index).to_vec(), answers::edges(pattern));
        self.0.patterns().iter().enumerate().map(outline).collect()
    }

    fn count(&self, options: Options, running: Running) -> Result<Task> {
        let request: CountRequest = request(options, &running)?;
        let (subject, settings) = (Arc::clone(&self.0), running.settings()?);
        let is_brief = settings.checkpoint.is_none() && subject.is_brief_to_count(&request);
        Task::start_or_do(is_brief, move |reporter| {
            let counts = whole(runner(settings, reporter).count(&subject, &request)?)?;
            Ok(Vec::from_iter(counts.rows.into_iter().map(Counted::from)))
        })
    }

    fn find(&self, options: Options, running: Running) -> Result<Task> {
        let request: FindRequest = request(options, &running)?;
        let (subject, settings) = (Arc::clone(&self.0), running.settings()?);
        Task::start(move |reporter| {
            let found = runner(settings, reporter).find(&subject, &request)?;
            Ok(Found::new(&found, &subject))
        })
    }

    fn sample(&self, copies: usize, running: Running) -> Result<Task> {
        let seed = running.seed;
        let (subject, settings) = (Arc::clone(&self.0), running.settings()?);
        Task::start(move |reporter| {
            let sample = runner(settings, reporter).sample(&subject, copies, seed)?;
            Ok(Copies::of(&sample))
        })
    }

    /// The copies come as `copies` events, and the last of them as the task's outcome.
    fn list_copies(&self, limit: Option<u64>, running: Running) -> Result<Task> {
        let (subject, mut settings) = (Arc::clone(&self.0), running.settings()?);
        Task::start(move |reporter| {
            let batch = RefCell::default();
            let mut observer = Batches {
                reporter: reporter.clone(),
                batch: &batch,
                last_sent: Instant::now(),
            };
            settings.interrupt = reporter.interrupt();
            Runner::new(settings, &mut observer).list(&subject, limit, &mut |copy| {
                let mut batch = batch.borrow_mut();
                batch.push(copy);
                if batch.vertex_count() < BATCH_VERTICES {
                    return ControlFlow::Continue(());
                }
                reporter.send("copies", mem::take(&mut *batch))
            })?;
            Ok(batch.take())
        })
    }
}

/// An observer that also sends a list's unfinished batch, so that rare copies do not wait.
struct Batches<'a> {
    reporter: Reporter,
    batch: &'a RefCell<Copies>,
    last_sent: Instant,
}

impl Observer for Batches<'_> {
    fn advise(&mut self, message: &Message) {
        self.reporter.advise(message);
    }

    fn progress(&mut self, progress: &Progress) -> ControlFlow<()> {
        if self.batch.borrow().vertex_count() > 0 && self.last_sent.elapsed() > BATCH_TIME {
            self.reporter.send("copies", self.batch.take())?;
            self.last_sent = Instant::now();
        }
        self.reporter.progress(progress)
    }
}

#[pyfunction]
pub fn census(graph: &Graph, options: Options, running: Running) -> Result<Task> {
    let request: CensusRequest = request(options, &running)?;
    request.check()?;
    let (graph, settings) = (Arc::clone(&graph.0), running.settings()?);
    Task::start(move |reporter| {
        let report = whole(runner(settings, reporter).census(&graph, &request)?)?;
        Ok(CensusCounts::from(report))
    })
}

pub fn runner(mut settings: Settings, reporter: &mut Reporter) -> Runner<'_> {
    settings.interrupt = reporter.interrupt();
    Runner::new(settings, reporter)
}

/// The package sets no shard and joins no cluster, so every run is whole.
pub fn whole<T>(outcome: Outcome<T>) -> Result<T> {
    match outcome {
        Outcome::Whole(answer) => Ok(answer),
        _ => Err(Failure::value("the run gave only a part of its answer")),
    }
}
