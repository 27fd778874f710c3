//! Choosing the method, the family and the number of colors, by a cost model with no clock.
//!
//! No choice here depends on the threads or the memory limit, so neither can change an answer.

use evenhue::{Family, Guarantee, Request, Shape};

#[cfg(feature = "alloc")]
use super::exact::foresight;
use super::walk::Walk;
use super::{CountJob, CountOptions, JobSummary, Method, Subject};
use crate::engines::dispatch::{Engine, Setup};
use crate::{Error, Graph, Pattern};

/// A method that the model puts at ten seconds is quick.
const QUICK_NANOSECONDS: f64 = 10e9;
/// Planning with another number of colors costs about as much as a run this short.
const NEGLIGIBLE_NANOSECONDS: f64 = 10e6;
/// More colors may take this many words, or else at most `MOST_GROWTH` times what k colors take.
const FREE_WORDS: u64 = 4 << 20;
const MOST_GROWTH: u64 = 4;
/// Unless color coding is asked for, a tree decomposition this large gives way to exact search.
const MOST_CIRCUIT_BYTES: usize = 1 << 30;

impl<'a> CountJob<'a> {
    /// Plans a count. The same graph, pattern and options give the same plan on every machine.
    ///
    /// Planning allocates only to judge an exact search and to
    /// [`shrink`](CountOptions::shrink): never for a proven, universal or sampled count of a
    /// cycle or a forest without that option.
    pub fn plan(
        graph: Graph<'a>,
        pattern: &Pattern,
        options: &CountOptions,
    ) -> Result<Self, Error> {
        let mut subject = Subject::new(graph, pattern, options)?;
        let sampled = options.colorings.map(|_| Guarantee::Sampled);
        let method = match options.guarantee.or(sampled) {
            _ if subject.has_too_few_vertices() => Method::NO_COPIES,
            None => subject.strongest_quick_method()?,
            Some(Guarantee::Exact) => Method::Exact {
                nanoseconds: subject.exact_nanoseconds()?,
            },
            Some(guarantee) => {
                subject.shrink()?;
                subject.compile(options.limit_bytes())?;
                if subject.has_too_few_vertices() {
                    Method::NO_COPIES
                } else {
                    Method::Walk(subject.walk(guarantee)?)
                }
            }
        };
        Self::new(subject, method)
    }

    /// Takes up a count with the [`summary`](Self::summary) and the [`family`](Self::family) that
    /// it began with. Stored tallies need this, since a later release may plan the same graph,
    /// pattern and options differently.
    pub fn resume(
        graph: Graph<'a>,
        pattern: &Pattern,
        options: &CountOptions,
        summary: &JobSummary,
        family: Option<Family<'a>>,
    ) -> Result<Self, Error> {
        let job = match family {
            None => match Self::plan(graph, pattern, options) {
                Ok(job) if job.summary() == *summary => job,
                _ => Self::plan(graph, pattern, &options.guarantee(Guarantee::Exact))?,
            },
            Some(family) => {
                let mut subject = Subject::new(graph, pattern, options)?;
                subject.shrink()?;
                subject.compile(options.limit_bytes())?;
                let walk = Walk::resumed(&subject, family, summary)?;
                Self::new(subject, Method::Walk(walk))?
            }
        };
        (job.summary() == *summary)
            .then_some(job)
            .ok_or(Error::ForeignSummary)
    }
}

impl Subject<'_> {
    fn strongest_quick_method(&mut self) -> Result<Method<'static>, Error> {
        let mut nanoseconds = None;
        if !self.options.low_memory {
            #[cfg(feature = "alloc")]
            match self.options.extreme {
                Some(_) if self.options.per_vertex => return Ok(Method::Exact { nanoseconds }),
                Some(extreme) => {
                    if let Some(known) =
                        foresight::attempt(self, extreme, QUICK_NANOSECONDS as u64)?
                    {
                        return Ok(known);
                    }
                }
                None => {}
            }
            nanoseconds = self.exact_nanoseconds()?;
        }
        let exact_within = |limit| nanoseconds.is_some_and(|exact| exact <= limit);
        if exact_within(QUICK_NANOSECONDS) {
            return Ok(Method::Exact { nanoseconds });
        }
        self.shrink()?;
        if self.has_too_few_vertices() {
            return Ok(Method::NO_COPIES);
        }
        match self.compile(self.options.limit_bytes().min(MOST_CIRCUIT_BYTES)) {
            Err(Error::TablesTooLarge {
                limit: MOST_CIRCUIT_BYTES,
            }) => return Ok(Method::Exact { nanoseconds }),
            compiled => compiled?,
        }

        // A stronger guarantee that is slow still wins over a weaker one that is slower.
        let sampled = self.walk(Guarantee::Sampled)?;
        let limit = sampled.nanoseconds().max(QUICK_NANOSECONDS);
        if exact_within(limit) {
            return Ok(Method::Exact { nanoseconds });
        }
        let proven = self.walk(Guarantee::Proven).ok();
        Ok(Method::Walk(
            proven
                .filter(|walk| walk.nanoseconds() <= limit)
                .unwrap_or(sampled),
        ))
    }

    fn exact_nanoseconds(&self) -> Result<Option<f64>, Error> {
        #[cfg(feature = "alloc")]
        if self.options.extreme.is_none() {
            return foresight::nanoseconds(self).map(Some);
        }
        Ok(None)
    }

    fn shrink(&mut self) -> Result<(), Error> {
        #[cfg(feature = "alloc")]
        if self.options.shrink && !self.options.low_memory {
            let shrunk = crate::prepare::shrunk::Shrunk::new(
                self.whole,
                &self.pattern,
                self.options.extreme,
            );
            self.shrunk = Some(shrunk?);
        }
        Ok(())
    }

    fn walk(&self, guarantee: Guarantee) -> Result<Walk<'static>, Error> {
        let k = self.pattern.vertex_count();
        let fewest = self.options.colors.unwrap_or(k);
        let is_settled = self.options.colors.is_some() || self.options.colorings.is_some();
        let most = if is_settled {
            fewest
        } else {
            Pattern::MAX_VERTICES
        };
        let cheapest = self.cheapest_walk(guarantee, fewest, most)?;
        if guarantee != Guarantee::Sampled || !cheapest.wants_asymptotic(self) {
            return Ok(cheapest);
        }
        // The normal interval takes few colorings, so they should be the cheapest ones.
        let mut walk = self.cheapest_walk(guarantee, fewest, fewest)?;
        walk.allow_asymptotic(self);
        Ok(walk)
    }

    /// More colors make each member dearer and the members fewer.
    fn cheapest_walk(
        &self,
        guarantee: Guarantee,
        fewest: usize,
        most: usize,
    ) -> Result<Walk<'static>, Error> {
        let setup = self.setup(guarantee, fewest);
        let engine = Engine::new(self, setup)?;
        let most_words = (engine.thread_words() as u64).saturating_mul(MOST_GROWTH);
        let mut best = self.walk_with(guarantee, setup, &engine);
        for colors in fewest + 1..=most {
            let to_beat = best.as_ref().map_or(f64::INFINITY, Walk::nanoseconds);
            if to_beat < NEGLIGIBLE_NANOSECONDS {
                break;
            }
            let setup = self.setup(guarantee, colors);
            let fits =
                |engine: &Engine<'_>| engine.thread_words() as u64 <= most_words.max(FREE_WORDS);
            let Some(engine) = Engine::new(self, setup).ok().filter(fits) else {
                break;
            };
            let walk = self.walk_with(guarantee, setup, &engine);
            if walk.as_ref().is_ok_and(|walk| walk.nanoseconds() < to_beat) {
                best = walk;
            }
        }
        best
    }

    fn setup(&self, guarantee: Guarantee, colors: usize) -> Setup {
        Setup::new(colors, self.options.epsilon_for(guarantee), &self.options)
    }

    fn walk_with(
        &self,
        guarantee: Guarantee,
        setup: Setup,
        engine: &Engine<'_>,
    ) -> Result<Walk<'static>, Error> {
        let options = &self.options;
        let (n, k) = (
            self.graph().vertex_count() as u32,
            self.pattern.vertex_count() as u32,
        );
        let colors = setup.colors as u32;
        // Rounding widens the interval, so the family must leave room for it.
        let epsilon = options.epsilon_for(guarantee) - 2.0 * engine.rounding().relative;
        if epsilon <= 0.0 {
            return Err(Error::Unsupported(
                "counts this large are rounded by more than epsilon allows; raise epsilon or ask for an exact count",
            ));
        }
        let request = Request::balanced(n, k, epsilon).colors(colors);
        let family = match guarantee {
            Guarantee::Sampled => Family::random(Shape::new(n, k, colors)?, options.seed),
            Guarantee::Universal => {
                let failure = (options.confidence)
                    .map_or(Request::DEFAULT_FAILURE_PROBABILITY, |confidence| {
                        1.0 - confidence
                    });
                Family::plan(
                    &request
                        .universal()
                        .seed(options.seed)
                        .failure_probability(failure),
                )?
            }
            _ => Family::plan(&request)?,
        };
        Walk::new(self, family, setup, engine)
    }
}
