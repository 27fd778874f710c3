//! The copies themselves: all of them as a `list`, perhaps in a `list_file`, or a uniform `sample`.

mod list;
mod list_file;
mod sample;

use evenhue::Interrupt;
use evenhue_files::hint::Hint;
use evenhue_files::message;
use evenhue_graph::Copies;

pub use self::list_file::ListForm;
use crate::error::{Error, Result};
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
            return Err(Error::usage(message![
                name,
                " takes no mpiexec; give each machine a part with ",
                Hint::set("shard", "I/N")
            ]));
        } else if subject.extreme.is_some() {
            return Err(Error::usage(format!(
                "{name} takes copies of every weight; find gives the lightest or the heaviest"
            )));
        }
        let graph = subject.graph.graph().with_interrupt(interrupt);
        let request = subject.applied_to(self.resources(subject.graph.bytes()));
        Ok(Copies::of(graph, subject.only_pattern(name)?, &request)?)
    }

    /// Restates a lack of memory for the search as one for the whole process.
    fn refusal_of_copies(&self, subject: &Subject, error: evenhue_graph::Error) -> Error {
        match error {
            evenhue_graph::Error::MemoryLimit { needed, .. } => {
                let needed = needed.saturating_add(subject.graph.bytes());
                Error::memory("the search", needed, self.memory(), Default::default())
            }
            evenhue_graph::Error::ForeignSummary => Error::failed(
                "the list was begun by a version of evenhue that divides the work differently; finish it with that version, or remove the checkpoint",
            ),
            error => error.into(),
        }
    }
}

/// Spells out which copies count, for the identity of a run.
fn restrictions(subject: &Subject) -> String {
    let (induced, through) = (subject.induced, subject.through_vertices());
    let newer = (subject.conditions().into_iter())
        .filter(|(name, _)| !["induced", "through"].contains(name))
        .map(|(name, text)| format!(",{name}={text}"));
    format!(
        "induced={induced},through={through:?}{}",
        String::from_iter(newer)
    )
}
