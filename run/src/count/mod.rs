//! Counting copies: a request makes a `job` for each pattern, whose `totals` an `outline` turns
//! into the answer.

mod job;
mod outline;
mod totals;

use std::ops::Range;

use evenhue::Guarantee;
use evenhue_files::hint::{Hint, Message};
use evenhue_files::message;

use self::job::{PatternJob, Task};
use self::outline::CountOutline;
pub use self::outline::{CountRow, Counts, EdgeCount};
use self::totals::CountPlan;
use crate::conditions::Searched;
use crate::error::{Error, Result};
use crate::identity::Identity;
use crate::option::Request;
use crate::parts::Parts;
use crate::request::CountRequest;
use crate::runner::{Outcome, Runner};
use crate::subject::Subject;

impl Runner<'_> {
    /// Counts the copies of each of the subject's patterns.
    pub fn count(&mut self, subject: &Subject, request: &CountRequest) -> Result<Outcome<Counts>> {
        request.check()?;
        if request.per_vertex || request.per_edge {
            let parts = if request.per_edge {
                "per-edge"
            } else {
                "per-vertex"
            };
            subject.only_pattern(Hint::switch(parts))?;
        }
        if request.guarantee == Some(Guarantee::Exact)
            && (request.colors.is_some() || request.low_memory)
        {
            let (colors, low_memory) = (Hint::option("colors"), Hint::switch("low-memory"));
            let note = "note: an exact count uses no colors, so ";
            self.advise(message![note, colors, " and ", low_memory, " play no part"]);
        }
        if subject.is_probable {
            return Err(Error::usage(
                "only a search takes the most probable copies; find them",
            ));
        }
        let searched = &subject.searched(&subject.ends, request.per_edge)?;
        // A run that is stored or shared plans all its sizes first. Any other gives its first row sooner.
        let settings = &self.settings;
        let is_alone =
            settings.checkpoint.is_none() && settings.shard.is_none() && self.ranks() == 1;
        let first = if is_alone { 1 } else { subject.patterns.len() };
        let mut outcome = self.count_some(subject, searched, 0..first, request)?;
        if let Outcome::Whole(counts) = &mut outcome {
            for index in first..subject.patterns.len() {
                if let Outcome::Whole(more) =
                    self.count_some(subject, searched, index..index + 1, request)?
                {
                    counts.rows.extend(more.rows);
                }
            }
            let notes = counts
                .rows
                .iter()
                .filter_map(|row| note_on_width(request, row));
            notes.for_each(|note| self.advise(note));
        }
        Ok(outcome)
    }

    fn count_some(
        &mut self,
        subject: &Subject,
        searched: &Searched<'_>,
        places: Range<usize>,
        request: &CountRequest,
    ) -> Result<Outcome<Counts>> {
        let (interrupt, patterns) = (self.interrupt(), &subject.patterns[places.clone()]);
        let graph = searched.graph(&interrupt)?;
        let options = request.spelled_out(subject.conditions(searched));
        let identity = Identity::new(&subject.graph, patterns, &options);
        let saved = self.saved_plans::<CountOutline>(&identity, patterns.len())?;
        let plan = |(index, place)| {
            let task = Task::new(
                (subject, searched),
                graph,
                (place, patterns.len()),
                request,
                self,
            );
            PatternJob::new(task, saved.get(index))
        };
        let mut jobs: Vec<_> = places
            .clone()
            .enumerate()
            .map(plan)
            .collect::<Result<_>>()?;
        self.run(
            identity,
            CountOutline::new(subject, graph, places, request),
            &mut jobs,
        )
    }
}

/// A note if a row is wider than was asked, as where a forced method does not suit the graph.
fn note_on_width(request: &CountRequest, CountRow { k, answer, .. }: &CountRow) -> Option<Message> {
    /// Whole numbers and lopsided intervals can pass epsilon by a little.
    const TOLERANCE: f64 = 1.1;
    let is_sampled = request.guarantee.unwrap_or(answer.guarantee) == Guarantee::Sampled;
    let epsilon = request
        .epsilon
        .unwrap_or(if is_sampled { 0.05 } else { 0.25 });
    let (low, high) = (answer.low.to_f64(), answer.high.to_f64());
    let width = (high - low) / (high + low).max(1.0);
    let [guarantee, method] = ["guarantee", "method"].map(Hint::option);
    let advice = match request.method {
        Some(_) => message!["without ", method, ", another may come closer"],
        None => message!["another ", guarantee, " or ", method, " may come closer"],
    };
    let note = format!(
        "note: the interval for {k} vertices holds, but its width is {width:.3} and not the {epsilon} that was aimed at; "
    );
    (request.colorings.is_none() && width > epsilon * TOLERANCE).then(|| message![note, advice])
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
