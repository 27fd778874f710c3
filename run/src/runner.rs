//! What a run may use, and whom it reports to.

use std::fmt::Display;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;

use evenhue::Interrupt;
use evenhue_files::hint::{Hint, Message};
use evenhue_files::{Bytes, Recent, message};
use evenhue_graph::{GraphRequest, Progress};

use crate::checkpoint::Checkpoint;
use crate::cluster::{self, Cluster};
use crate::error::{Error, ErrorKind, Result};
use crate::observer::Observer;
use crate::ranks;
use crate::shard::Shard;

/// How to run. None of it changes a count.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The default is one for each CPU, divided among the ranks that share them.
    pub threads: Option<NonZeroUsize>,
    /// The default is [`Bytes::default_limit_among`] the ranks on this machine.
    pub memory: Option<Bytes>,
    /// The file to save progress in, and to resume from.
    pub checkpoint: Option<PathBuf>,
    /// The part of the work to do.
    pub shard: Option<Shard>,
    /// Whether to start work of more than a day without a checkpoint.
    pub force: bool,
    /// Ends the run within its step, if another thread raises it. The checkpoint keeps the steps
    /// before, and the error is [`ErrorKind::Interrupted`].
    pub interrupt: Arc<Interrupt>,
}

/// What a run that can be divided gives to this process.
#[derive(Clone, Debug, PartialEq)]
pub enum Outcome<T> {
    /// The answer.
    Whole(T),
    /// The output of a shard: a line of JSON, to be kept in a file for [`Parts`](crate::Parts).
    Part(String),
    /// Nothing, since this rank worked for rank 0.
    Followed,
}

/// Runs work under its [`Settings`], and reports to an [`Observer`].
pub struct Runner<'a> {
    pub(crate) settings: Settings,
    pub(crate) observer: &'a mut dyn Observer,
    pub(crate) cluster: Cluster,
    /// Where the run under way saves itself.
    pub(crate) checkpoint: Option<Checkpoint>,
    /// Whether this rank has heard the leader's last order.
    pub(crate) is_dismissed: bool,
}

impl<'a> Runner<'a> {
    /// A runner for this process alone.
    pub fn new(settings: Settings, observer: &'a mut dyn Observer) -> Self {
        Self {
            settings,
            observer,
            cluster: Cluster::ALONE,
            checkpoint: None,
            is_dismissed: false,
        }
    }

    /// Gives `work` a runner that spans the ranks of `mpiexec`, if that started this process and
    /// the `mpi` feature is on. Every rank reads its input in `work`, and makes one run. The error
    /// of any other rank becomes that of rank 0, and no rank is left waiting.
    pub fn in_cluster<E: Display>(
        settings: Settings,
        observer: &'a mut dyn Observer,
        work: impl FnOnce(&mut Self) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        let mut runner = Self::new(settings, observer);
        #[cfg(feature = "mpi")]
        if cluster::is_launched() {
            runner.cluster = crate::mpi::join().unwrap_or(Cluster::ALONE);
        }
        if runner.ranks() == 1 && runner.settings.shard.is_none() && cluster::has_siblings() {
            runner.warn_of_siblings();
        }
        runner.share(work)
    }

    /// The processes of one launch have not found each other.
    fn warn_of_siblings(&mut self) {
        let (cause, way_out) = match cfg!(feature = "mpi") {
            true => (
                "the launcher is not that of this evenhue's MPI library",
                "start it with that library's mpiexec",
            ),
            false => (
                "this evenhue is built without MPI",
                "install it with --features mpi",
            ),
        };
        let saves = self.settings.checkpoint.as_ref();
        let saves = saves.map_or("", |_| ", and must have a checkpoint of its own");
        let words = format!("note: {cause}, so every rank does all the work{saves}; {way_out}");
        self.advise(message![
            words,
            ", or give each its own ",
            Hint::set("shard", "I/N")
        ]);
    }

    pub(crate) fn share<E: Display>(
        mut self,
        work: impl FnOnce(&mut Self) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        if !self.cluster.allows_threads {
            self.notice("note: the MPI library allows no threads, so each rank uses one; start a rank for each core");
        }
        if self.ranks() > 1 && self.cluster.sharing_cpus == 1 && self.threads() > available_cpus() {
            self.notice("note: the launcher has bound this rank to fewer cores than it has threads; with Open MPI, pass --bind-to none");
        }
        let outcome = work(&mut self);
        if self.is_leader() {
            ranks::dismiss(&self.cluster);
            return outcome;
        }
        if !self.is_dismissed {
            let reason = outcome.err().map(|error| error.to_string());
            ranks::refuse_orders(&self.cluster, reason.as_deref().unwrap_or("it made no run"));
        }
        Ok(())
    }

    /// The number of ranks; 1 without MPI.
    pub fn ranks(&self) -> usize {
        self.cluster.size as usize
    }

    /// Whether this is rank 0, the one that gets the answer and the notices.
    pub fn is_leader(&self) -> bool {
        self.cluster.rank == 0
    }

    /// The threads that this process may use.
    pub fn threads(&self) -> usize {
        match self.settings.threads {
            _ if !self.cluster.allows_threads => 1,
            Some(threads) => threads.get(),
            None => (available_cpus() / self.cluster.sharing_cpus).max(1),
        }
    }

    /// The memory that this process may use, the graph included.
    pub fn memory(&self) -> Bytes {
        let default = || Bytes::default_limit_among(self.cluster.sharing_memory);
        self.settings.memory.unwrap_or_else(default)
    }

    /// Passes `message` to the observer, on rank 0 only.
    pub fn notice(&mut self, message: impl Display) {
        self.advise(message.to_string().into());
    }

    pub(crate) fn advise(&mut self, message: Message) {
        if self.is_leader() {
            self.observer.advise(&message);
        }
    }

    /// A request for this process's threads, and its memory beyond the bytes that are `held`.
    pub(crate) fn resources(&self, held: u64) -> GraphRequest {
        let request = GraphRequest::new().threads(self.threads());
        request.memory_limit(self.memory().left_after(held))
    }

    pub(crate) fn shard(&self) -> Shard {
        self.settings.shard.unwrap_or(Shard::WHOLE)
    }

    /// The interrupt, to be held while a graph borrows it.
    pub(crate) fn interrupt(&self) -> Arc<Interrupt> {
        Arc::clone(&self.settings.interrupt)
    }

    /// Fails if the observer asks to stop.
    pub(crate) fn report(&mut self, progress: &Progress) -> Result<()> {
        let stopped = "the run was stopped before it had an answer";
        (self.observer.progress(progress).continue_value())
            .ok_or_else(|| Error::new(ErrorKind::Interrupted, stopped))
    }
}

fn available_cpus() -> usize {
    static CPUS: Recent<usize> = Recent::unknown();
    CPUS.get(|| std::thread::available_parallelism().map_or(1, NonZeroUsize::get))
}
