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
use evenhue_files::{LoadedGraph, Names, quoted};
use evenhue_graph::{Extreme, Through};
use evenhue_run::tables::Request;
use evenhue_run::{
    CensusRequest, CountRequest, FindRequest, Observer, Outcome, Progress, Runner, Settings, Shape,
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

/// A small graph, or `path` or `cycle` with a size.
#[derive(FromPyObject)]
pub enum PatternSource<'py> {
    Graph(PyRef<'py, Graph>),
    Named(String, usize),
}

/// A graph, a pattern, and which of its copies are wanted.
#[pyclass(frozen, module = "evenhue._native")]
pub struct Subject(pub Arc<evenhue_run::Subject>);

#[pymethods]
impl Subject {
    #[new]
    fn new(
        graph: &Graph,
        pattern: PatternSource<'_>,
        labels: Option<Vec<String>>,
        extreme: Option<&str>,
        induced: bool,
        through: Vec<u32>,
    ) -> Result<Self> {
        let shape = match &pattern {
            PatternSource::Graph(small) => Shape::Graph(&small.0),
            PatternSource::Named(name, size) if name == "path" => Shape::Path(*size),
            PatternSource::Named(_, size) => Shape::Cycle(*size),
        };
        let extremes = [
            ("lightest", Extreme::Lightest),
            ("heaviest", Extreme::Heaviest),
        ];
        let through = match through[..] {
            [] => None,
            [vertex] => Some(Through::Vertex(vertex)),
            [from, to, ..] => Some(Through::Edge(from, to)),
        };
        let labels = labels.map(|labels| labels.iter().collect::<Names>());
        let subject =
            evenhue_run::Subject::new(LoadedGraph::clone(&graph.0), shape, labels.as_ref())?
                .extreme(choose("extreme", extreme, &extremes)?)
                .induced(induced)
                .through(through)?;
        Ok(Self(Arc::new(subject)))
    }

    /// What the copies are called, as in "lightest paths".
    fn noun(&self) -> String {
        self.0.noun()
    }

    fn notes(&self) -> Vec<String> {
        self.0.notes().to_vec()
    }

    /// The pattern's number of vertices, and its edges.
    fn pattern(&self) -> (usize, Vec<(u32, u32)>) {
        let pattern = &self.0.patterns()[0];
        (pattern.vertex_count(), answers::edges(pattern))
    }

    fn count(&self, options: Options, running: Running) -> Result<Task> {
        let request: CountRequest = request(options, &running)?;
        let (subject, settings) = (Arc::clone(&self.0), running.settings()?);
        let is_brief = settings.checkpoint.is_none() && subject.is_brief_to_count(&request);
        Task::start_or_do(is_brief, move |reporter| {
            let counts = whole(runner(settings, reporter).count(&subject, &request)?)?;
            Ok(counts.rows.into_iter().next().map(Counted::from))
        })
    }

    fn find(&self, options: Options, ends: [Vec<u32>; 2], running: Running) -> Result<Task> {
        let mut request: FindRequest = request(options, &running)?;
        [request.from, request.to] = ends;
        let (subject, settings) = (Arc::clone(&self.0), running.settings()?);
        Task::start(move |reporter| {
            let found = runner(settings, reporter).find(&subject, &request)?;
            Ok(Found::from(found))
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
