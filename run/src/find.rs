//! Finding copies within the memory limit, with long work announced.

use std::cmp::Reverse;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use evenhue::Guarantee;
use evenhue_files::hint::Hint;
use evenhue_files::message;
use evenhue_graph::{Extreme, FindMethod, FindProgress, Found, Graph, Match, Query};

use crate::error::{Error, Result};
use crate::forecast;
use crate::option::Request;
use crate::request::FindRequest;
use crate::runner::Runner;
use crate::subject::Subject;

/// What a copy takes while the best are kept in order, and then in the answer.
const BYTES_PER_COPY: u64 = 480;
/// A diverse search looks at so many of the best copies at once, if they are ranked.
const DIVERSE_BATCH: usize = 2048;
/// What the search takes for each vertex beside its workspace, once and for each thread.
const BYTES_PER_VERTEX: [u64; 2] = [8, 6];
/// Exact search may end the work at any moment, so the time of color coding says nothing at first.
const UNANNOUNCED: Duration = Duration::from_secs(10);

impl Runner<'_> {
    /// Finds copies of the subject's patterns, ranked together, or shows that there are none.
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
        let share = request.diverse.filter(|&share| share != 1.0);
        if share.is_some() && request.guarantee.is_some_and(|it| it != Guarantee::Exact) {
            let [diverse, guarantee] = ["diverse", "guarantee"].map(Hint::option);
            return Err(Error::usage(message![
                "only exact search serves ",
                diverse,
                "; drop ",
                guarantee
            ]));
        }
        // A plain path that fits its ends both ways round is found once, which masks cannot say.
        let (mut ends, mut masked) = ([&request.from, &request.to], &subject.ends);
        let none = Default::default();
        if !subject.needs_masks && ends.iter().all(|list| list.is_empty()) {
            (ends, masked) = (subject.ends.each_ref(), &none);
        }
        let (interrupt, searched) = (self.interrupt(), subject.searched(masked, false)?);
        let graph = searched.graph(&interrupt)?;
        let wanted = request.applied_to(subject.applied_to(&searched, self.resources(0)));
        let mut queries = Vec::new();
        for (index, pattern) in (0u64..).zip(&searched.patterns) {
            // Each search depends on what the earlier ones found, so their families must differ.
            let mut query =
                Query::of(pattern, &wanted)?.seed(request.seed.wrapping_add(index << 32));
            if !ends[0].is_empty() {
                query = query.from(ends[0]);
            }
            if !ends[1].is_empty() {
                query = query.to(ends[1]);
            }
            queries.push(match share {
                Some(_) => query.method(FindMethod::Exact),
                None => query,
            });
        }

        let [once, each] = BYTES_PER_VERTEX.map(|bytes| bytes * graph.vertex_count() as u64);
        let words = queries
            .iter()
            .map(|query| query.workspace_words(&graph, None));
        let search = 8 * words.max().unwrap_or(0) as u64 + once + searched.bytes();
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
        let tables = limit.left_after(held + kept as u64 * BYTES_PER_COPY);
        let mut search = Search {
            runner: self,
            graph,
            queries: queries
                .iter()
                .map(|query| query.memory_limit(tables))
                .collect(),
            sign: subject
                .extreme
                .map_or(0, |it| if it == Extreme::Lightest { 1 } else { -1 }),
            guarantee: request.guarantee,
            started: Instant::now(),
            is_announced: false,
        };
        let found = match share {
            Some(share) => search.diverse(kept, share, room),
            None => search.best(kept, &[], 0.0),
        };
        self.end_work();
        let mut found = found?;
        if subject.is_probable && share.is_none() {
            (found.matches).sort_by_cached_key(|copy| Reverse(subject.probability(copy)));
        }
        match found {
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

/// One query for each pattern.
struct Search<'a, 'r> {
    runner: &'a mut Runner<'r>,
    graph: Graph<'a>,
    queries: Vec<Query<'a>>,
    /// The factor on weights that puts the best copies first; 0 if any will do.
    sign: i64,
    guarantee: Option<Guarantee>,
    started: Instant,
    is_announced: bool,
}

impl Search<'_, '_> {
    /// Takes the best copy, then the best that is apart from it, and so on.
    ///
    /// A batch holds the best copies that are apart from those taken before it. So its first copy
    /// that is also apart from those taken since is the best of all that are.
    fn diverse(&mut self, top: usize, share: f64, room: usize) -> Result<Found> {
        let size = if self.sign == 0 {
            1
        } else {
            DIVERSE_BATCH.min(room)
        };
        let mut taken = Vec::new();
        loop {
            // The first copy alone may be all that is wanted, and a small batch is quicker.
            let size = size.min((top - taken.len()).saturating_mul(DIVERSE_BATCH / 64));
            let (mut batch, before) = (self.best(size, &taken, share)?, taken.len());
            for copy in &batch.matches {
                if taken.len() < top
                    && taken[before..]
                        .iter()
                        .all(|it| copy.is_apart_from(it, share))
                {
                    taken.push(*copy);
                }
            }
            if taken.len() == top || batch.matches.len() < size {
                batch.matches = taken;
                return Ok(batch);
            }
        }
    }

    /// The best copies of all patterns that are apart from `earlier` ones. Once there are enough,
    /// each further pattern is searched only for better ones.
    fn best(&mut self, top: usize, earlier: &[Match], share: f64) -> Result<Found> {
        let sign = self.sign;
        let mut all = self.run(self.queries[0].apart_from(earlier, share), top)?;
        for index in 1..self.queries.len() {
            let mut query = self.queries[index].apart_from(earlier, share);
            match all.matches.get(top - 1) {
                Some(_) if sign == 0 => break,
                Some(worst) => query = query.within(worst.weight().unwrap_or(0) - sign),
                None => {}
            }
            let more = self.run(
                query,
                if sign == 0 {
                    top - all.matches.len()
                } else {
                    top
                },
            )?;
            (all.matches).extend(
                more.matches
                    .iter()
                    .map(|copy| copy.with_pattern_index(index as u16)),
            );
            (all.matches).sort_by_key(|copy| sign * copy.weight().unwrap_or(0));
            all.matches.truncate(top);
            if all.guarantee == Guarantee::Exact || more.guarantee == Guarantee::Universal {
                all.guarantee = more.guarantee;
            }
            all.failure_probability += more.failure_probability;
            all.colorings += more.colorings;
        }
        Ok(all)
    }

    fn run(&mut self, query: Query<'_>, top: usize) -> Result<Found> {
        let mut stopped = Ok(());
        let found = query.find_observed(&self.graph, top, |ahead| {
            let mut ahead = *ahead;
            if self.guarantee.is_none() && self.started.elapsed() < UNANNOUNCED {
                ahead.nanoseconds_left = None;
            }
            stopped = (self.runner).watch_search(&ahead, self.guarantee, &mut self.is_announced);
            match stopped {
                Ok(()) => ControlFlow::Continue(()),
                Err(_) => ControlFlow::Break(()),
            }
        });
        stopped?;
        Ok(found?)
    }
}
