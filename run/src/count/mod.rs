//! Counting copies: a `request` makes a `job` for each pattern, whose `totals` an `outline` turns
//! into the answer.

mod job;
mod outline;
mod request;
mod totals;

use evenhue::Guarantee;

use self::job::PatternJob;
use self::outline::CountOutline;
pub use self::outline::{CountRow, Counts, EdgeCount};
pub use self::request::CountRequest;
use self::totals::CountPlan;
use crate::error::Result;
use crate::identity::Identity;
use crate::parts::Parts;
use crate::runner::{Outcome, Runner};
use crate::subject::Subject;

impl Runner<'_> {
    /// Counts the copies of each of the subject's patterns.
    pub fn count(&mut self, subject: &Subject, request: &CountRequest) -> Result<Outcome<Counts>> {
        request.check()?;
        if request.per_vertex {
            subject.only_pattern("--per-vertex")?;
        }
        if request.per_edge {
            subject.only_pattern("--per-edge")?;
        }
        if request.guarantee == Some(Guarantee::Exact)
            && (request.colors.is_some() || request.low_memory)
        {
            self.notice(
                "note: an exact count uses no colors, so --colors and --low-memory play no part",
            );
        }
        let interrupt = self.interrupt();
        let graph = subject.graph.graph().with_interrupt(&interrupt);
        let plan = |pattern| PatternJob::new(subject, graph, pattern, request, self);
        let mut jobs: Vec<_> = subject.patterns.iter().map(plan).collect::<Result<_>>()?;
        let options = request.spelled_out(subject);
        let identity = Identity::new(&subject.graph, &subject.patterns, &options);
        let outcome = self.run(identity, CountOutline::new(subject, request), &mut jobs)?;
        if let Outcome::Whole(counts) = &outcome {
            let notes =
                (counts.rows.iter()).filter_map(|row| request.note_on_width(row.k, &row.answer));
            notes.for_each(|note| self.notice(note));
        }
        Ok(outcome)
    }
}

impl Parts<'_> {
    /// Whether the parts are those of a count.
    pub fn are_counts(&self) -> bool {
        self.are::<CountOutline>()
    }

    /// The answer of the whole count. Fails unless every part is there, each once.
    pub fn merge_counts(self) -> Result<Counts> {
        self.merge::<CountOutline>()
    }

    /// Like [`merge_counts`](Self::merge_counts), and allows the normal approximation for parts
    /// that were planned for it without being asked, as earlier releases did.
    pub fn merge_asymptotic_counts(self) -> Result<Counts> {
        self.merge_with::<CountOutline>(CountPlan::allow_asymptotic)
    }
}
