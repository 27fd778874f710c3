//! Finding copies within the memory limit, with long work announced.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use evenhue::Guarantee;
use evenhue_files::hint::Hint;
use evenhue_files::message;
use evenhue_graph::{FindProgress, Found, Query};

use crate::error::{Error, Result};
use crate::forecast;
use crate::option::Request;
use crate::request::FindRequest;
use crate::runner::Runner;
use crate::subject::Subject;

/// What a copy takes while the best are kept in order, and then in the answer.
const BYTES_PER_COPY: u64 = 480;
/// What the search takes for each vertex beside its workspace, once and for each thread.
const BYTES_PER_VERTEX: [u64; 2] = [8, 6];
/// Exact search may end the work at any moment, so the time of color coding says nothing at first.
const UNANNOUNCED: Duration = Duration::from_secs(10);

impl Runner<'_> {
    /// Finds copies of the subject's pattern, or shows that there are none.
    pub fn find(&mut self, subject: &Subject, request: &FindRequest) -> Result<Found> {
        if self.settings.checkpoint.is_some() || self.settings.shard.is_some() || self.ranks() > 1 {
            let [checkpoint, shard] = ["checkpoint", "shard"].map(Hint::option);
            let cause = "find runs in one piece; drop ";
            return Err(Error::usage(message![
                cause,
                checkpoint,
                ", ",
                shard,
                " and mpiexec"
            ]));
        }
        let interrupt = self.interrupt();
        let graph = subject.graph.graph().with_interrupt(&interrupt);
        let wanted = request.applied_to(subject.applied_to(self.resources(0)));
        let mut query = Query::of(subject.only_pattern("find")?, &wanted)?;
        if !request.from.is_empty() {
            query = query.from(&request.from);
        }
        if !request.to.is_empty() {
            query = query.to(&request.to);
        }

        let [once, each] = BYTES_PER_VERTEX.map(|bytes| bytes * graph.vertex_count() as u64);
        let search = 8 * query.workspace_words(&graph, None) as u64 + once;
        let held = subject.graph.bytes() + search + each.saturating_mul(self.threads() as u64);
        // There may be far fewer copies than were asked for, so the tables keep a quarter.
        let (top, limit) = (request.top.map_or(1, NonZeroUsize::get), self.memory());
        let room = limit.left_after(held) / 4 * 3 / BYTES_PER_COPY as usize;
        let refuse = |work: &str, other_ways| {
            let copies = (top as u64).saturating_mul(BYTES_PER_COPY / 3 * 4 + 4);
            Error::memory(work, held.saturating_add(copies), limit, other_ways)
        };
        if room == 0 {
            return Err(refuse("the search", Default::default()));
        }
        let kept = top.min(room + 1);
        query = query.memory_limit(limit.left_after(held + kept as u64 * BYTES_PER_COPY));

        let (started, mut is_announced, mut stopped) = (Instant::now(), false, Ok(()));
        let found = query.find_observed(&graph, kept, |ahead| {
            let mut ahead = *ahead;
            if request.guarantee.is_none() && started.elapsed() < UNANNOUNCED {
                ahead.nanoseconds_left = None;
            }
            stopped = self.watch_search(&ahead, request.guarantee, &mut is_announced);
            match stopped {
                Ok(()) => ControlFlow::Continue(()),
                Err(_) => ControlFlow::Break(()),
            }
        });
        self.end_work();
        stopped?;
        match found? {
            found if found.matches.len() <= room => Ok(found),
            _ => Err(refuse(
                &format!("a search for {top} copies"),
                message![", or ", Hint::set("top", room), ", or list them"],
            )),
        }
    }

    fn watch_search(
        &mut self,
        ahead: &FindProgress,
        wanted: Option<Guarantee>,
        is_announced: &mut bool,
    ) -> Result<()> {
        if let Some(nanoseconds) = ahead.nanoseconds_left.filter(|_| !*is_announced) {
            let work = format!(
                "unless it ends early, examining {} colorings of {} vertices",
                ahead.family_size, ahead.vertices
            );
            let [from, to] = ["from", "to"].map(Hint::option);
            let narrower = message![
                from,
                ", ",
                to,
                ", labels or a smaller pattern narrow the search"
            ];
            let weaker = (ahead.guarantee == Guarantee::Proven).then(|| {
                message![
                    Hint::set("guarantee", "universal"),
                    " takes fewer colorings than proven"
                ]
            });
            let ways_out = [narrower].into_iter().chain(weaker);
            // Unless a guarantee is asked for, exact search may still end the work at any moment.
            let insists = self.settings.force || wanted.is_none();
            let seconds = nanoseconds as f64 / 1e9;
            *is_announced = forecast::announce(&work, seconds, ways_out, insists, self.observer)?;
        }
        self.report(&ahead.into())
    }
}
