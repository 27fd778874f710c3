//! The copies themselves: all of them as a `list`, perhaps in a `list_file`, or a uniform `sample`.

mod list;
mod list_file;
mod sample;

use evenhue::Interrupt;
use evenhue_files::hint::Hint;
use evenhue_files::message;
use evenhue_graph::Copies;

pub use self::list_file::ListForm;
use crate::conditions::Searched;
use crate::error::{Error, Result};
use crate::runner::Runner;
use crate::subject::Subject;

impl Runner<'_> {
    /// The copies of each pattern, for the work called `name`.
    fn copies<'s>(
        &self,
        (subject, searched): (&Subject, &'s Searched<'_>),
        interrupt: &'s Interrupt,
        name: &str,
    ) -> Result<Vec<Copies<'s>>> {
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
        let (graph, held) = (
            searched.graph(interrupt)?,
            subject.graph.bytes() + searched.bytes(),
        );
        let request = subject.applied_to(searched, self.resources(held));
        let copies = |pattern| Ok(Copies::of(graph, pattern, &request)?);
        searched.patterns.iter().map(copies).collect()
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
fn restrictions(subject: &Subject, searched: &Searched<'_>) -> String {
    let (induced, through) = (subject.induced, subject.through_vertices());
    let newer = (subject.conditions(searched).into_iter())
        .filter(|(name, _)| !["induced", "through"].contains(name))
        .map(|(name, text)| format!(",{name}={text}"));
    format!(
        "induced={induced},through={through:?}{}",
        String::from_iter(newer)
    )
}
