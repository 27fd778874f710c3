//! Work on a thread of its own, which never touches the interpreter.
//!
//! Python waits for it in short spells without the GIL. So Python answers Ctrl-C at once, whatever
//! the work is doing, and raises the work's interrupt. No thread outlives its work, which is why
//! a process may fork between calls.

use std::ops::ControlFlow;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use evenhue::Interrupt;
use evenhue_files::hint::Message;
use evenhue_run::{Observer, Progress};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::failure::Result;
use crate::hints::spelled;
use crate::values::Whole;

/// The longest that Python goes without looking at its signals.
const SPELL: Duration = Duration::from_millis(50);
/// That of a main thread, on which the command does the same work.
const STACK_BYTES: usize = 8 << 20;
/// Work that is this many events ahead of Python waits for it.
const EVENTS_AHEAD: usize = 2;
/// More than brief work sends.
const BRIEF_EVENTS: usize = 16;

/// A value that becomes a Python object once the GIL is held.
type Deferred = Box<dyn FnOnce(Python<'_>) -> PyResult<Py<PyAny>> + Send>;

/// Its kind, which is `notice`, `copies` or `done`, and its value.
type Event = (&'static str, Deferred);

fn defer<T: for<'py> IntoPyObject<'py> + Send + 'static>(value: Result<T>) -> Deferred {
    Box::new(move |py| value?.into_py_any(py))
}

#[derive(Default)]
struct Shared {
    interrupt: Arc<Interrupt>,
    progress: Mutex<Option<Progress>>,
}

/// The work's end of a task.
#[derive(Clone)]
pub struct Reporter {
    events: SyncSender<Event>,
    shared: Arc<Shared>,
}

impl Reporter {
    /// It is raised when Python cancels the task.
    pub fn interrupt(&self) -> Arc<Interrupt> {
        Arc::clone(&self.shared.interrupt)
    }

    /// Passes `value` to Python, and breaks if Python has stopped listening.
    pub fn send<T>(&self, kind: &'static str, value: T) -> ControlFlow<()>
    where
        T: for<'py> IntoPyObject<'py> + Send + 'static,
    {
        match self.events.send((kind, defer(Ok(value)))) {
            Ok(()) => self.unless_cancelled(),
            Err(_) => ControlFlow::Break(()),
        }
    }

    fn unless_cancelled(&self) -> ControlFlow<()> {
        if self.shared.interrupt.is_raised() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}

impl Observer for Reporter {
    fn advise(&mut self, message: &Message) {
        // The next call of `progress` sees a cancellation.
        let _ = self.send("notice", spelled(message));
    }

    fn progress(&mut self, progress: &Progress) -> ControlFlow<()> {
        *(self.shared.progress.lock()).unwrap_or_else(PoisonError::into_inner) = Some(*progress);
        self.unless_cancelled()
    }
}

/// Python's end of a task. Dropping it cancels the work.
#[pyclass(frozen, module = "evenhue._native")]
pub struct Task {
    events: Mutex<Receiver<Event>>,
    shared: Arc<Shared>,
}

impl Task {
    pub fn start<T: for<'py> IntoPyObject<'py> + Send + 'static>(
        work: impl FnOnce(&mut Reporter) -> Result<T> + Send + 'static,
    ) -> Result<Self> {
        Self::spawn(Box::new(|reporter| defer(work(reporter))))
    }

    /// Does work that `is_brief` before it returns, since a thread would take longer to start. Such
    /// work must surely end within milliseconds, and send nothing but a few notices.
    pub fn start_or_do<T: for<'py> IntoPyObject<'py> + Send + 'static>(
        is_brief: bool,
        work: impl FnOnce(&mut Reporter) -> Result<T> + Send + 'static,
    ) -> Result<Self> {
        if !is_brief {
            return Self::start(work);
        }
        let (task, mut reporter) = Self::new(BRIEF_EVENTS);
        let outcome = defer(work(&mut reporter));
        let _ = reporter.events.send(("done", outcome));
        Ok(task)
    }

    fn new(events_ahead: usize) -> (Self, Reporter) {
        let (events, receiver) = mpsc::sync_channel(events_ahead);
        let shared = Arc::<Shared>::default();
        let task = Self {
            events: Mutex::new(receiver),
            shared: Arc::clone(&shared),
        };
        (task, Reporter { events, shared })
    }

    fn spawn(work: Box<dyn FnOnce(&mut Reporter) -> Deferred + Send>) -> Result<Self> {
        let (task, mut reporter) = Self::new(EVENTS_AHEAD);
        let thread = thread::Builder::new().name("evenhue".into());
        let started = thread.stack_size(STACK_BYTES).spawn(move || {
            let outcome = work(&mut reporter);
            // Nobody waits for the outcome of a task that was dropped.
            let _ = reporter.events.send(("done", outcome));
        });
        started.map_err(PyErr::from)?;
        Ok(task)
    }
}

#[pymethods]
impl Task {
    /// The next event, or `None` if none comes soon. Work that failed raises its error here.
    fn wait(&self, py: Python<'_>) -> PyResult<Option<(&'static str, Py<PyAny>)>> {
        let event = py.detach(|| {
            let events = self.events.lock().unwrap_or_else(PoisonError::into_inner);
            events.recv_timeout(SPELL)
        });
        match event {
            Ok((kind, value)) => Ok(Some((kind, value(py)?))),
            Err(RecvTimeoutError::Timeout) => Ok(None),
            Err(RecvTimeoutError::Disconnected) => Err(PyRuntimeError::new_err(
                "the work ended with no answer, which is a fault in evenhue; see standard error",
            )),
        }
    }

    /// The units of work done, those forecast in all, and a guess at the count.
    fn progress(&self) -> Option<(u64, u64, Option<Whole>)> {
        // After a fork the lock may be held by a thread that is gone.
        let progress = (*self.shared.progress.try_lock().ok()?)?;
        Some((progress.done, progress.total, progress.estimate.map(Whole)))
    }

    /// Asks the work to end.
    fn cancel(&self) {
        self.shared.interrupt.raise();
    }
}

impl Drop for Task {
    fn drop(&mut self) {
        self.cancel();
    }
}
