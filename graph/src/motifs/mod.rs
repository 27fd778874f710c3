//! Setting a graph's induced census beside those of null graphs.
//!
//! One walk leads from the graph to a *hub*, and each null graph is a walk from the hub (Besag and
//! Clifford, 1989). Given the hub, the graph and the nulls are then independent and alike, however
//! short the walks are. So every choice that shapes the counts is made by the hub alone.

mod pairs;
mod shuffle;
mod summary;
#[cfg(test)]
mod tests;

use alloc::collections::BTreeMap;
use core::ops::Range;

use evenhue::Guarantee;

pub use self::shuffle::{Mixing, NullModel};
use self::shuffle::{Shuffler, State};
use self::summary::Observed;
pub use self::summary::{Motif, MotifSummary, Motifs};
use crate::census::{Classes, Detail, DetailedJob, PATTERN_BYTES, as_census, key_of};
use crate::job::keyed::{KeyedJob, KeyedTally};
use crate::math::cost::motifs as cost;
use crate::math::random::Random;
use crate::methods::formula::SmallGraph;
use crate::request::policy::motifs::{QUICK, WORTH_OF_EXACT};
use crate::{CensusJob, CensusOptions, Count, Error, Graph, GraphRequest, OwnedGraph};

/// The streams of a seed: null graph i has stream i, and these come last.
const HUB: u64 = u64::MAX;
const SINGLE_NULL: u64 = u64::MAX - 1;

/// One null graph. Of `request`, it takes the seed and the memory limit.
pub fn shuffle(
    graph: Graph<'_>,
    model: &NullModel<'_>,
    request: &GraphRequest,
) -> Result<(OwnedGraph, Mixing), Error> {
    (request.fit_threads(0, Shuffler::bytes(&graph))).map_err(as_census)?;
    let (shuffler, mut state) = Shuffler::new(graph, model)?;
    shuffler.shuffle(&mut state, &mut Random::new(request.seed, SINGLE_NULL))
}

/// What is wanted of a [`MotifJob`].
#[derive(Clone, Copy, Debug)]
pub struct MotifOptions<'a> {
    /// The vertices of each pattern. Patterns have labels if the graph has.
    pub vertices: usize,
    /// The number of null graphs.
    pub nulls: u64,
    /// What they keep.
    pub model: NullModel<'a>,
    /// Estimates each census from this many draws.
    pub samples: Option<u64>,
    /// The guarantee of each census, the seed, the threads and the memory limit.
    pub request: GraphRequest,
}

/// A planned comparison with null graphs. Each is a member.
pub struct MotifJob<'a> {
    graph: Graph<'a>,
    shuffler: Shuffler<'a>,
    hub: State,
    counter: Counter,
    summary: MotifSummary,
    threads: usize,
    /// What one null graph is expected to take.
    nanoseconds: f64,
}

/// How each census is taken.
#[derive(Clone, Copy)]
struct Counter {
    classes: Classes,
    samples: Option<u64>,
    request: GraphRequest,
}

impl Counter {
    fn plan<'g>(&self, graph: Graph<'g>) -> Result<CensusJob<'g>, Error> {
        let options = CensusOptions::of(self.classes.vertices, &self.request).induced(true);
        CensusJob::plan(
            graph,
            &(self.samples.into_iter()).fold(options, CensusOptions::samples),
        )
    }

    fn plan_with_labels<'g>(&self, graph: Graph<'g>) -> Result<DetailedJob<'g>, Error> {
        let detail = Detail {
            vertices: self.classes.vertices,
            direction: self.classes.direction,
            trees: false,
            induced: true,
        };
        DetailedJob::with_labels(graph, detail, &self.request)
    }

    fn nanoseconds(&self, graph: Graph<'_>) -> Result<f64, Error> {
        Ok(1e9
            * match self.classes.is_labeled {
                true => self.plan_with_labels(graph)?.seconds(),
                false => self.plan(graph)?.seconds(),
            })
    }

    /// The copies of each pattern, by its key.
    fn count(
        mut self,
        graph: Graph<'_>,
        random: &mut Random,
    ) -> Result<BTreeMap<u128, Observed>, Error> {
        if self.classes.is_labeled {
            let job = self.plan_with_labels(graph)?;
            let rows = job.run(0..job.members())?.rows.into_iter();
            return Ok(rows.map(|(key, row)| (key, [row[0]; 3])).collect());
        }
        self.request.seed = random.word();
        let narrow = |count: Count| count.to_u128().ok_or(Error::Overflow);
        let rows = self.plan(graph)?.count()?.patterns.into_iter();
        rows.map(|row| {
            let key = key_of(&SmallGraph::of(&row.pattern).canonical());
            Ok((
                key,
                [narrow(row.estimate)?, narrow(row.low)?, narrow(row.high)?],
            ))
        })
        .collect()
    }

    /// Chooses between exact and sampled censuses, unless that was asked, and gives their time.
    fn choose(&mut self, hub: Graph<'_>) -> Result<f64, Error> {
        let with = |guarantee| Self {
            request: self.request.guarantee(guarantee),
            ..*self
        };
        let (exact, sampled) = (with(Guarantee::Exact), with(Guarantee::Sampled));
        let must_sample =
            self.samples.is_some() || self.request.guarantee == Some(Guarantee::Sampled);
        if self.classes.is_labeled && must_sample {
            return Err(Error::Unsupported(
                "patterns with labels are counted exactly and cannot be sampled; drop the guarantee and the number of samples",
            ));
        } else if self.request.guarantee.is_some() {
            return self.nanoseconds(hub);
        }
        let exactly = exact.nanoseconds(hub);
        let limit = exactly.map_or(f64::INFINITY, |time| time / WORTH_OF_EXACT);
        let may_sample = !self.classes.is_labeled && !exactly.is_ok_and(|time| time <= QUICK);
        let time;
        (*self, time) = match may_sample.then(|| sampled.nanoseconds(hub)) {
            Some(Ok(time)) if time < limit => (sampled, time),
            Some(Err(refusal)) if must_sample => return Err(refusal),
            _ => (exact, exactly?),
        };
        Ok(time)
    }
}

impl<'a> MotifJob<'a> {
    /// Walks to the hub and plans. It takes the graph's own census too, unless the `summary` that
    /// the job began with is given.
    pub fn plan(
        graph: Graph<'a>,
        options: &MotifOptions<'_>,
        summary: Option<MotifSummary>,
    ) -> Result<Self, Error> {
        let (request, walk_bytes) = (options.request, Shuffler::bytes(&graph));
        request
            .fit_threads(walk_bytes, walk_bytes)
            .map_err(as_census)?;
        let (shuffler, mut hub) = Shuffler::new(graph, &options.model)?;
        let random = &mut Random::new(request.seed, HUB);
        let (middle, mixing) = shuffler.shuffle(&mut hub, random)?;
        let middle = Graph {
            stop: graph.stop,
            ..middle.graph()
        };

        let mut counter = Counter {
            classes: Classes {
                vertices: options.vertices,
                direction: graph.direction(),
                is_labeled: graph.labels().is_some(),
            },
            samples: options.samples,
            request: request.memory_limit(request.limit_bytes() - 2 * walk_bytes),
        };
        if let Some(summary) = &summary {
            counter.request = counter.request.guarantee(summary.guarantee());
        }
        let restate = |refusal| match refusal {
            Error::CensusMemory { needed, .. } => Error::CensusMemory {
                needed: 2 * (needed + walk_bytes as u64),
                limit: request.limit_bytes() as u64,
            },
            refusal => refusal,
        };
        let nanoseconds =
            counter.choose(middle).map_err(restate)? + cost::SWAP * shuffler.steps as f64;
        let summary = match summary {
            Some(it) if (it.classes, it.nulls) == (counter.classes, options.nulls) => it,
            Some(_) => return Err(Error::ForeignSummary),
            None => MotifSummary {
                classes: counter.classes,
                is_sampled: counter.request.guarantee == Some(Guarantee::Sampled),
                nulls: options.nulls,
                mixing,
                observed: counter.count(graph, random).map_err(restate)?,
            },
        };

        // Threads share the memory. Several are used only if each has twice what the hub takes.
        let share = |threads: usize| {
            ((request.limit_bytes() - walk_bytes) / threads).saturating_sub(walk_bytes)
        };
        let alone = |bytes: usize| Counter {
            request: counter.request.threads(1).memory_limit(bytes),
            ..counter
        };
        let mut threads = request.fit_threads(walk_bytes, walk_bytes)?;
        while threads > 1 && alone(share(threads) / 2).nanoseconds(middle).is_err() {
            threads /= 2;
        }
        graph.stop.guard(Ok(Self {
            graph,
            counter: alone(share(threads)),
            shuffler,
            hub,
            summary,
            threads,
            nanoseconds,
        }))
    }

    /// What finishing needs, for use where the graph is not.
    pub fn summary(&self) -> &MotifSummary {
        &self.summary
    }
}

impl KeyedJob for MotifJob<'_> {
    fn members(&self) -> u64 {
        self.summary.nulls
    }

    fn threads(&self) -> usize {
        self.threads
    }

    fn seconds(&self) -> f64 {
        self.nanoseconds * self.members() as f64 / 1e9
    }

    fn run(&self, members: Range<u64>) -> Result<KeyedTally, Error> {
        let (request, stop) = (&self.counter.request, self.graph.stop);
        KeyedTally::of(members, self.threads, &|members, tally| {
            let mut state = self.hub.clone();
            for member in members {
                let random = &mut Random::new(request.seed, member);
                Shuffler::restart(&mut state, &self.hub);
                self.shuffler.walk(&mut state, random)?;
                let null = self.shuffler.graph_of(&state)?;
                let census = self.counter.count(
                    Graph {
                        stop,
                        ..null.graph()
                    },
                    random,
                )?;
                for (key, [copies, ..]) in
                    census.into_iter().filter(|(_, [copies, ..])| *copies > 0)
                {
                    tally.add(key, self.summary.sums_of(key, copies))?;
                }
                let patterns = tally.rows.len().saturating_mul(PATTERN_BYTES);
                request.fit_threads(0, patterns).map_err(as_census)?;
            }
            Ok(())
        })
    }
}
