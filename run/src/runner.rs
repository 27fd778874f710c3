//! What a run may use, and whom it reports to.

use std::fmt::Display;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;

use evenhue::Interrupt;
use evenhue_files::Bytes;

use crate::cluster::{self, Cluster};
use crate::error::{Error, ErrorKind, Result};
use crate::observer::{Observer, Progress};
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
        if cluster::is_launched() {
            runner.join();
        }
        runner.share(work)
    }

    #[cfg(feature = "mpi")]
    fn join(&mut self) {
        self.cluster = crate::mpi::join().unwrap_or(Cluster::ALONE);
    }

    #[cfg(not(feature = "mpi"))]
    fn join(&mut self) {
        if self.settings.shard.is_none() {
            self.notice("note: this evenhue is built without MPI, so every rank does all the work; install it with --features mpi");
        }
    }

    pub(crate) fn share<E: Display>(
        mut self,
        work: impl FnOnce(&mut Self) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        if !self.cluster.allows_threads {
            self.notice("note: the MPI library allows no threads, so each rank uses one; start a rank for each core");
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
        let available = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        match self.settings.threads {
            _ if !self.cluster.allows_threads => 1,
            Some(threads) => threads.get(),
            None => (available / self.cluster.sharing_cpus).max(1),
        }
    }

    /// The memory that this process may use, the graph included.
    pub fn memory(&self) -> Bytes {
        let default = || Bytes::default_limit_among(self.cluster.sharing_memory);
        self.settings.memory.unwrap_or_else(default)
    }

    /// Passes `message` to the observer, on rank 0 only.
    pub fn notice(&mut self, message: impl Display) {
        if self.is_leader() {
            self.observer.notice(&message.to_string());
        }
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
