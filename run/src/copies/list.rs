//! Lists, with enormous ones announced.

use std::ops::ControlFlow;

use evenhue_files::hint::Hint;
use evenhue_files::{Bytes, message};
use evenhue_graph::{Copies, CopiesProgress, Match};

use crate::error::{Error, Result};
use crate::runner::Runner;
use crate::subject::Subject;

/// A list of this many copies is announced.
const ENORMOUS: f64 = 1e7;

impl Runner<'_> {
    /// Gives `visit` each copy once, until it breaks or has had `limit`, and tells how many it had.
    ///
    /// Patterns come one after another, and the order does not depend on the threads.
    /// The lists of all the shards of a run hold each
    /// copy once between them. A checkpoint needs [`list_to_file`](Self::list_to_file).
    pub fn list(
        &mut self,
        subject: &Subject,
        limit: Option<u64>,
        visit: &mut dyn FnMut(&Match) -> ControlFlow<()>,
    ) -> Result<u64> {
        if self.settings.checkpoint.is_some() {
            return Err(Error::usage(message![
                "a list that resumes must cut off the lines that came after its last save, so ",
                Hint::option("checkpoint"),
                " needs ",
                Hint::set("output", "FILE")
            ]));
        }
        let (interrupt, searched) = (self.interrupt(), subject.searched(&subject.ends, false)?);
        let copies = self.copies((subject, &searched), &interrupt, "list")?;
        self.announce_list(subject, &copies, limit)?;
        self.list_shard(subject, (0, &copies), limit, visit, &mut |_, _, _| ())
    }

    /// Lists this shard's part of the `copies` of each pattern from the `first` on. `watch` sees each
    /// pattern's progress before the observer, with the copies of all of them.
    pub(super) fn list_shard(
        &mut self,
        subject: &Subject,
        (first, copies): (usize, &[Copies<'_>]),
        limit: Option<u64>,
        visit: &mut dyn FnMut(&Match) -> ControlFlow<()>,
        watch: &mut dyn FnMut(&mut Self, usize, &CopiesProgress),
    ) -> Result<u64> {
        let vertices = (self.shard()).of(&(0..subject.graph.graph().vertex_count() as u64));
        let (mut left, mut listed) = (limit.unwrap_or(u64::MAX), 0);
        for (index, copies) in copies.iter().enumerate().skip(first) {
            if left == 0 {
                break;
            }
            let visit = |copy: &Match| {
                let goes_on = visit(&copy.with_pattern_index(index as u16)).is_continue();
                left = if goes_on { left - 1 } else { 0 };
                match left {
                    0 => ControlFlow::Break(()),
                    _ => ControlFlow::Continue(()),
                }
            };
            let copies = copies.range(vertices.start as u32..vertices.end as u32);
            let more = copies.list_observed(visit, |progress| {
                let mut progress = *progress;
                progress.copies += listed;
                watch(self, index, &progress);
                self.observer.progress(&(&progress).into())
            });
            listed += more.map_err(|error| {
                self.end_work();
                self.refusal_of_copies(subject, error)
            })?;
        }
        self.end_work();
        Ok(listed)
    }

    pub(super) fn announce_list(
        &mut self,
        subject: &Subject,
        copies: &[Copies<'_>],
        limit: Option<u64>,
    ) -> Result<()> {
        let limit = limit.map_or(f64::MAX, |limit| limit as f64);
        if limit < ENORMOUS {
            return Ok(());
        }
        let mut forecast = 0.0;
        for copies in copies {
            let more = copies.forecast();
            forecast += more
                .map_err(|error| self.refusal_of_copies(subject, error))?
                .copies;
        }
        let copies = limit.min(forecast / f64::from(self.shard().count));
        if copies < ENORMOUS {
            return Ok(());
        }
        let names = subject.graph.names();
        let characters: usize = names.iter().map(|name| name.len() + 1).sum();
        let line = (characters * subject.most_vertices()) as f64 / names.len() as f64;
        let size = match copies * line {
            bytes if bytes < u64::MAX as f64 => Bytes(bytes as u64).to_string(),
            bytes => format!("{bytes:.0e} bytes"),
        };
        self.advise(message![
            format!("note: the list is enormous: about {copies:.1e} copies, and {size} as text. The ways out:\n  "),
            Hint::set("limit", "N"), " stops after N copies\n  ",
            Hint::option("through"), ", ", Hint::switch("induced"),
            " or labels keep fewer\n  sample draws some at random, and count only counts them"
        ]);
        Ok(())
    }
}
