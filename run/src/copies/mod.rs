//! The copies themselves: all of them as a `list`, perhaps in a `list_file`, or a uniform `sample`.

mod list;
mod list_file;
mod sample;

use std::ops::ControlFlow;

use evenhue::Interrupt;
use evenhue_graph::{Copies, CopiesProgress};

pub use self::list_file::ListForm;
use crate::error::{Error, Result};
use crate::observer::Progress;
use crate::runner::Runner;
use crate::subject::Subject;

impl Runner<'_> {
    /// The copies for the work called `name`.
    fn copies<'s>(
        &self,
        subject: &'s Subject,
        interrupt: &'s Interrupt,
        name: &str,
    ) -> Result<Copies<'s>> {
        if self.ranks() > 1 {
            return Err(Error::usage(format!(
                "{name} takes no mpiexec; give each machine a part with --shard I/N"
            )));
        } else if subject.extreme.is_some() {
            return Err(Error::usage(format!(
                "{name} takes copies of every weight; find gives the lightest or the heaviest"
            )));
        }
        let graph = subject.graph.graph().with_interrupt(interrupt);
        let copies = Copies::new(graph, subject.only_pattern(name)?)
            .induced(subject.induced)
            .threads(self.threads());
        Ok(subject
            .through
            .map_or(copies, |through| copies.through(through)))
    }

    fn watch_copies(&mut self, progress: &CopiesProgress) -> ControlFlow<()> {
        self.observer.progress(&Progress {
            done: progress.done,
            total: progress.total,
            ..Progress::default()
        })
    }
}

/// Spells out which copies count, for the identity of a run.
fn restrictions(subject: &Subject) -> String {
    let (induced, through) = (subject.induced, subject.through_vertices());
    format!("induced={induced},through={through:?}")
}
