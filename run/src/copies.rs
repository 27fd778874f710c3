//! The copies themselves: all of them, or a uniform sample.

use std::ops::ControlFlow;

use evenhue_files::Bytes;
use evenhue_graph::{Copies, CopiesProgress, Match};

use crate::error::{Error, ErrorKind, Result};
use crate::observer::Progress;
use crate::runner::Runner;
use crate::subject::Subject;

/// A list of this many copies is announced.
const ENORMOUS: f64 = 1e7;

impl Runner<'_> {
    /// Gives `visit` each copy once, until it breaks or has had `limit`, and tells how many it had.
    ///
    /// The order does not depend on the threads. The lists of all the shards of a run hold each
    /// copy once between them.
    pub fn list(
        &mut self,
        subject: &Subject,
        limit: Option<u64>,
        visit: &mut dyn FnMut(&Match) -> ControlFlow<()>,
    ) -> Result<u64> {
        if self.settings.checkpoint.is_some() || self.ranks() > 1 {
            return Err(Error::usage(
                "a list takes no --checkpoint and no mpiexec; --shard I/N cuts it into parts that can be run again",
            ));
        }
        let vertices = self
            .shard()
            .of(&(0..subject.graph.graph().vertex_count() as u64));
        let copies = self.copies(subject, "list")?;
        let mut left = limit.unwrap_or(u64::MAX);
        if left == 0 {
            return Ok(0);
        } else if left as f64 >= ENORMOUS {
            let share = copies.forecast()?.copies / f64::from(self.shard().count);
            self.announce_list(
                subject,
                share.min(limit.map_or(f64::MAX, |limit| limit as f64)),
            );
        }
        let visit = |copy: &Match| {
            left -= 1;
            visit(copy)?;
            if left == 0 {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        let copies = copies.range(vertices.start as u32..vertices.end as u32);
        let listed = copies.list_observed(visit, |progress| self.watch_copies(progress));
        self.observer.end_progress();
        Ok(listed?)
    }

    /// Draws `count` copies uniformly, with replacement; none if there is no copy.
    pub fn sample(&mut self, subject: &Subject, count: usize, seed: u64) -> Result<Vec<Match>> {
        self.check_undivided("sample")?;
        let copies = self.copies(subject, "sample")?.seed(seed);
        let needed = (count as u64).saturating_mul(size_of::<Match>() as u64);
        let (needed, limit) = (
            Bytes(needed.saturating_add(subject.graph.bytes())),
            self.memory(),
        );
        if needed > limit {
            let message = format!(
                "a sample of {count} copies needs {needed} of memory, and the limit is {limit}; raise --memory, or draw fewer --copies with each --seed"
            );
            return Err(Error::new(ErrorKind::Memory, message));
        }
        let sample = copies.sample_observed(count, |progress| self.watch_copies(progress));
        self.observer.end_progress();
        Ok(sample?)
    }

    fn copies<'s>(&self, subject: &'s Subject, name: &str) -> Result<Copies<'s>> {
        if subject.extreme.is_some() {
            return Err(Error::usage(format!(
                "{name} takes copies of every weight; find gives the lightest or the heaviest"
            )));
        }
        let copies = Copies::new(subject.graph.graph(), subject.only_pattern(name)?)
            .induced(subject.induced)
            .threads(self.threads());
        Ok(match subject.through {
            Some(through) => copies.through(through),
            None => copies,
        })
    }

    fn announce_list(&mut self, subject: &Subject, copies: f64) {
        if copies < ENORMOUS {
            return;
        }
        let names = subject.graph.names();
        let characters: usize = names.iter().map(|name| name.len() + 1).sum();
        let line = (characters * subject.patterns[0].vertex_count()) as f64 / names.len() as f64;
        let size = match copies * line {
            bytes if bytes < u64::MAX as f64 => Bytes(bytes as u64).to_string(),
            bytes => format!("{bytes:.0e} bytes"),
        };
        self.notice(format_args!(
            "note: the list is enormous: about {copies:.1e} copies, and {size} as text. The ways out:\n  --limit N stops after N copies\n  --through, --induced or labels keep fewer\n  sample draws some at random, and count only counts them"
        ));
    }

    fn watch_copies(&mut self, progress: &CopiesProgress) -> ControlFlow<()> {
        self.observer.progress(&Progress {
            done: progress.done,
            total: progress.total,
            ..Progress::default()
        })
    }
}
