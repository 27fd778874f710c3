//! Taking a census: a request makes one `job`, whose totals an `outline` turns into the report.

mod detailed;
mod job;
mod outline;

use evenhue_files::LoadedGraph;

use self::detailed::DetailedOutline;
use self::outline::CensusOutline;
pub use self::outline::CensusReport;
use crate::error::Result;
use crate::identity::Identity;
use crate::option::Request;
use crate::parts::Parts;
use crate::request::CensusRequest;
use crate::runner::{Outcome, Runner};

impl Runner<'_> {
    /// Counts every connected pattern of one size, or every tree.
    pub fn census(
        &mut self,
        file: &LoadedGraph,
        request: &CensusRequest,
    ) -> Result<Outcome<CensusReport>> {
        if request.labeled || request.per_edge {
            return self.detailed_census(file, request);
        }
        let interrupt = self.interrupt();
        let job = job::plan(file, &interrupt, request, self)?;
        let identity = Identity::new(file, &[], &request.spelled_out(Vec::new()));
        self.run(identity, CensusOutline::new(file, request), &mut [job])
    }
}

impl Parts<'_> {
    /// Whether the parts are those of a census.
    pub fn are_census(&self) -> bool {
        self.are::<CensusOutline>() || self.are::<DetailedOutline>()
    }

    /// The whole census. Fails unless every part is there, each once.
    pub fn merge_census(self) -> Result<CensusReport> {
        match self.are::<DetailedOutline>() {
            true => self.merge::<DetailedOutline>(),
            false => self.merge::<CensusOutline>(),
        }
    }
}
