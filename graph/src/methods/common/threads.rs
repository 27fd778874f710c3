//! Sharing a range of members among threads.

use core::ops::Range;

use bytemuck::Pod;

use super::Tally;
use crate::Error;
use crate::model::workspace::Workspace;

/// Hands out the next range of members that no thread has taken.
pub(crate) type Claim<'c> = &'c mut dyn FnMut() -> Option<Range<u64>>;

/// A range to share out, in multiples of `grain`.
pub(crate) struct Shares {
    pub(crate) members: Range<u64>,
    pub(crate) grain: usize,
    pub(crate) threads: usize,
    /// The words of workspace that each thread takes.
    pub(crate) words: usize,
}

impl Shares {
    /// Runs `work` on each thread and merges the tallies. A thread's part of the workspace is
    /// split into this many `sums` for vertices or arcs, zeroed, and the rest.
    pub(crate) fn run<T: Pod>(
        &self,
        workspace: &mut [u64],
        sums: usize,
        work: impl Fn(Claim<'_>, &mut [T], &mut [u64]) -> Result<Tally, Error> + Sync,
    ) -> Result<Tally, Error> {
        // A thread that fails to start must leave zeros behind.
        for part in self.parts(workspace) {
            Workspace::new(part).take_filled(sums, T::zeroed())?;
        }
        let work = |claim: Claim<'_>, part: &mut [u64]| {
            let mut part = Workspace::new(part);
            work(claim, part.take(sums)?, part.rest())
        };
        #[cfg(feature = "std")]
        if self.busy_threads() > 1 {
            let (members, grain) = (self.members.clone(), self.grain as u64);
            let tallies = crate::job::queue::share(members, grain, self.parts(workspace), &work)?;
            let mut tally = Tally::default();
            tallies.iter().try_for_each(|more| tally.merge(more))?;
            return Ok(tally);
        }
        let mut members = Some(self.members.clone());
        work(&mut || members.take(), &mut workspace[..self.words])
    }

    /// Visits every thread's sums after a run.
    pub(crate) fn gather<T: Pod>(
        &self,
        workspace: &mut [u64],
        sums: usize,
        mut add: impl FnMut(usize, T) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.parts(workspace).try_for_each(|part| {
            let sums = Workspace::new(part).take::<T>(sums)?;
            (sums.iter().enumerate()).try_for_each(|(index, &sum)| add(index, sum))
        })
    }

    /// The threads that will have something to do.
    fn busy_threads(&self) -> usize {
        let grains = (self.members.end - self.members.start).div_ceil(self.grain as u64);
        grains.clamp(1, self.threads as u64) as usize
    }

    /// A part for each thread, even if they need no words.
    fn parts<'w>(
        &self,
        mut workspace: &'w mut [u64],
    ) -> impl Iterator<Item = &'w mut [u64]> + use<'w> {
        let words = self.words;
        (0..self.busy_threads()).map_while(move |_| workspace.split_off_mut(..words))
    }
}

#[cfg(all(test, feature = "std"))]
mod tests {
    use std::sync::Mutex;
    use std::{collections::HashSet, thread};

    use super::*;

    #[test]
    fn threads_that_need_no_workspace_are_started_too() {
        let (shares, seen) = (
            Shares {
                members: 0..9,
                grain: 1,
                threads: 3,
                words: 0,
            },
            Mutex::new(HashSet::new()),
        );
        let work = |_: Claim<'_>, _: &mut [u64], _: &mut [u64]| {
            seen.lock().unwrap().insert(thread::current().id());
            Ok(Tally::default())
        };
        shares.run(&mut [], 0, work).unwrap();
        assert_eq!(seen.into_inner().unwrap().len(), 3);
    }
}
