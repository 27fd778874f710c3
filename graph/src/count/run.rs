//! A count under way.

use core::ops::Range;

use super::job::CountJob;
use crate::job::{Job, Pace, Progress, run_to_end};
use crate::{Answer, Count, Error, Tally};

/// A [`CountJob`] with its memory, and the tally of the members that have been run.
pub struct CountRun<'r, 'a> {
    first: &'r CountJob<'a>,
    /// The job that took over, if the first one's forecast proved wrong.
    pub successor: Option<CountJob<'a>>,
    /// What the members so far add up to.
    pub tally: Tally,
    /// The sums for each vertex or arc, if they are wanted. They belong to the tally.
    pub sums: Option<&'r mut [Count]>,
    /// The members of a run that is only a share of the job, and how many of them are done.
    share: Option<(Range<u64>, u64)>,
    lent: &'r mut [u64],
    /// The successor's workspace, if the lent one is too short.
    #[cfg(feature = "alloc")]
    own: alloc::vec::Vec<u64>,
}

impl CountJob<'_> {
    /// Does the whole job.
    pub fn count(&self, workspace: &mut [u64]) -> Result<Answer, Error> {
        let mut run = CountRun::new(self, workspace);
        run_to_end(&mut run, None)?;
        run.job().finish(&run.tally)
    }
}

impl<'r, 'a> CountRun<'r, 'a> {
    /// A run of the whole job.
    pub fn new(job: &'r CountJob<'a>, workspace: &'r mut [u64]) -> Self {
        Self {
            first: job,
            successor: None,
            tally: Tally::default(),
            sums: None,
            share: None,
            lent: workspace,
            #[cfg(feature = "alloc")]
            own: alloc::vec::Vec::new(),
        }
    }

    /// Runs only these members, whatever the tally holds.
    #[must_use]
    pub fn only(mut self, members: Range<u64>) -> Self {
        self.share = Some((members, 0));
        self
    }

    /// The job that the tally belongs to.
    pub fn job(&self) -> &CountJob<'a> {
        self.successor.as_ref().unwrap_or(self.first)
    }

    fn start_again(&mut self) {
        self.tally = Tally::default();
        (self.sums.iter_mut()).for_each(|sums| sums.fill(Count::ZERO));
    }
}

impl Job for CountRun<'_, '_> {
    type Error = Error;

    fn next_range(&self) -> Option<Range<u64>> {
        match &self.share {
            Some((members, done)) => Some(members.start + done..members.end),
            None => self.job().next_range(&self.tally),
        }
        .filter(|left| !left.is_empty())
    }

    fn progress(&self) -> Progress {
        let (job, done) = (self.job(), self.tally.members());
        let progress = match (&self.share, self.next_range()) {
            (Some((members, done)), _) => Progress::new(*done, members.end - members.start),
            (None, Some(left)) => Progress::new(done, job.forecast(&self.tally).max(left.end)),
            (None, None) => Progress::new(done, done),
        };
        progress.at_rate(job.members(), job.seconds())
    }

    fn pace(&self) -> Pace {
        Pace::new((self.job().batch() as u64).saturating_mul(self.job().threads() as u64))
    }

    fn run(&mut self, members: Range<u64>) -> Result<(), Error> {
        let (job, length) = (
            self.successor.as_ref().unwrap_or(self.first),
            members.end - members.start,
        );
        let workspace = &mut *self.lent;
        #[cfg(feature = "alloc")]
        let workspace = match self.own.is_empty() {
            true => workspace,
            false => &mut self.own,
        };
        let more = job.run_with(members, workspace, self.sums.as_deref_mut());
        // A step that fails may have added to some of the sums.
        if more.is_err() && self.sums.is_some() {
            self.start_again();
        }
        self.tally.merge(&more?)?;
        self.share.iter_mut().for_each(|(_, done)| *done += length);
        Ok(())
    }

    /// Where there is no memory for another method, the first one's answer stands.
    fn change_course(&mut self) -> Result<bool, Error> {
        let next = (self.share.is_none()).then(|| self.job().changed_course(&self.tally));
        let Some(next) = next.transpose()?.flatten() else {
            return Ok(false);
        };
        #[cfg(feature = "alloc")]
        if next.workspace_words() > self.lent.len().max(self.own.len()) {
            match crate::model::workspace::allocate(next.workspace_words()) {
                Ok(own) => self.own = own,
                Err(_) => return Ok(false),
            }
        }
        self.successor = Some(next);
        self.start_again();
        Ok(true)
    }
}
