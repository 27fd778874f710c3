//! A census under way.

use core::ops::Range;

use super::{CensusJob, CensusTally};
use crate::Error;
use crate::job::{Job, Pace, Progress};

/// A [`CensusJob`], and the tally of its first members.
pub struct CensusRun<'r, 'a>(pub &'r CensusJob<'a>, pub &'r mut CensusTally);

impl Job for CensusRun<'_, '_> {
    type Error = Error;

    fn next_range(&self) -> Option<Range<u64>> {
        Some(self.1.members()..self.0.members()).filter(|left| !left.is_empty())
    }

    fn progress(&self) -> Progress {
        let Self(job, tally) = self;
        Progress::new(tally.members(), job.members()).at_rate(job.members(), Some(job.seconds()))
    }

    fn pace(&self) -> Pace {
        Pace::new(self.0.batch())
    }

    fn run(&mut self, members: Range<u64>) -> Result<(), Error> {
        self.1.absorb(self.0.run(members)?)
    }
}
