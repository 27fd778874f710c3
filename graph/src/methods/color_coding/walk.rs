//! A family to walk, with the engine for it and the rule for its total.

#[cfg(feature = "planner")]
use evenhue::Request;
use evenhue::{Family, Guarantee, Shape};

use super::colored::Colored;
use super::rule::{Bound, ColorRule};
use super::sampling::Sampler;
use crate::engines::{AnyEngine, Setup};
use crate::math::cost::color_coding::{COLOR, MEMBER};
use crate::methods::common::Task;
use crate::request::policy::color_coding::{AFFORDABLE_SAMPLE, NEGLIGIBLE};
use crate::{Error, Extreme, Pattern};

/// More colors may take this many words, or else at most `MOST_GROWTH` times what k colors take.
const FREE_WORDS: u64 = 4 << 20;
const MOST_GROWTH: u64 = 4;

#[derive(Clone, Copy)]
pub(super) struct Walk<'a> {
    pub(super) family: Family<'a>,
    pub(super) rule: ColorRule,
    pub(super) setup: Setup,
    pub(super) nanoseconds_per_member: f64,
}

impl Walk<'_> {
    pub(super) fn nanoseconds(&self) -> f64 {
        self.rule.members as f64 * self.nanoseconds_per_member
    }
}

/// Makes walks for one task.
#[derive(Clone, Copy)]
pub(super) struct Planner<'p> {
    pub(super) task: &'p Task<'p>,
    pub(super) colored: &'p Colored,
}

impl<'p> Planner<'p> {
    /// The cheapest walk with this guarantee.
    pub(super) fn cheapest(self, guarantee: Guarantee) -> Result<Walk<'static>, Error> {
        let options = &self.task.options;
        let fewest = options.colors.unwrap_or(self.task.pattern.vertex_count());
        let is_settled = options.colors.is_some() || options.colorings.is_some();
        let most = if is_settled {
            fewest
        } else {
            Pattern::MAX_VERTICES
        };
        let cheapest = self.cheapest_among(guarantee, fewest, most)?;
        if guarantee != Guarantee::Sampled || !self.wants_asymptotic(&cheapest) {
            return Ok(cheapest);
        }
        // The normal interval takes few colorings, so they should be the cheapest ones.
        let mut walk = self.cheapest_among(guarantee, fewest, fewest)?;
        self.allow_asymptotic(&mut walk);
        Ok(walk)
    }

    /// The walk of a caller's family, with room for rounding in an interval of width `epsilon`.
    pub(super) fn with_family<'a>(
        self,
        family: Family<'a>,
        epsilon: f64,
    ) -> Result<Walk<'a>, Error> {
        let setup = self.setup(family.shape().colors() as usize, epsilon);
        self.walk(family, setup, &self.engine(setup)?)
    }

    pub(super) fn engine(self, setup: Setup) -> Result<AnyEngine<'p>, Error> {
        AnyEngine::new(self.colored.input(self.task), setup)
    }

    pub(super) fn nanoseconds_per_member(self, engine: &AnyEngine<'_>) -> f64 {
        MEMBER + COLOR * self.vertices() as f64 + engine.nanoseconds()
    }

    /// Whether the finite-sample interval may be out of reach, and the normal one is allowed.
    pub(super) fn wants_asymptotic(self, walk: &Walk<'_>) -> bool {
        let options = &self.task.options;
        options.allows_asymptotic()
            && (options.colorings.is_some() || walk.nanoseconds() > AFFORDABLE_SAMPLE)
    }

    pub(super) fn allow_asymptotic(self, walk: &mut Walk<'_>) {
        if let Bound::Sampled(sampler) = &mut walk.rule.bound {
            let graph = self.colored.graph(self.task);
            sampler.allow_asymptotic(&graph, &self.task.pattern, walk.setup.colors);
            walk.rule.members = sampler.forecast();
        }
    }

    pub(super) fn vertices(self) -> usize {
        self.colored.graph(self.task).vertex_count()
    }

    /// More colors make each member dearer and the members fewer.
    fn cheapest_among(
        self,
        guarantee: Guarantee,
        fewest: usize,
        most: usize,
    ) -> Result<Walk<'static>, Error> {
        let epsilon = self.task.options.accuracy.epsilon_for(guarantee);
        let walk_with = |setup: Setup, engine: &AnyEngine<'_>| {
            // Rounding widens the interval, so the family must leave room for it.
            let left = epsilon - 2.0 * engine.rounding().relative;
            self.walk(self.family(guarantee, setup.colors, left)?, setup, engine)
        };
        let setup = self.setup(fewest, epsilon);
        let engine = self.engine(setup)?;
        let most_words = (engine.thread_words() as u64).saturating_mul(MOST_GROWTH);
        let fits =
            |engine: &AnyEngine<'_>| engine.thread_words() as u64 <= most_words.max(FREE_WORDS);
        let mut best = walk_with(setup, &engine);
        for colors in fewest + 1..=most {
            let to_beat = best.as_ref().map_or(f64::INFINITY, Walk::nanoseconds);
            if to_beat < NEGLIGIBLE {
                break;
            }
            let setup = self.setup(colors, epsilon);
            let Some(engine) = self.engine(setup).ok().filter(fits) else {
                break;
            };
            let walk = walk_with(setup, &engine);
            if walk.as_ref().is_ok_and(|walk| walk.nanoseconds() < to_beat) {
                best = walk;
            }
        }
        best
    }

    /// The setup that takes the least memory without leaving the usual route.
    fn setup(self, colors: usize, epsilon: f64) -> Setup {
        let options = &self.task.options;
        Setup {
            colors,
            tolerance: (epsilon / 64.0).min(1.0 / 1024.0),
            sign: options.extreme.map(Extreme::sign),
            per_vertex: options.per_vertex,
            low_memory: options.low_memory,
            spare_words: 0,
        }
    }

    fn family(
        self,
        guarantee: Guarantee,
        colors: usize,
        epsilon: f64,
    ) -> Result<Family<'static>, Error> {
        if epsilon <= 0.0 {
            return Err(Error::Unsupported(
                "counts this large are rounded by more than epsilon allows; raise epsilon or ask for an exact count",
            ));
        }
        let options = &self.task.options;
        let k = self.task.pattern.vertex_count();
        let (n, k, colors) = (self.vertices() as u32, k as u32, colors as u32);
        match guarantee {
            Guarantee::Sampled => Ok(Family::random(Shape::new(n, k, colors)?, options.seed)),
            #[cfg(feature = "planner")]
            _ => {
                let mut request = Request::balanced(n, k, epsilon).colors(colors);
                if guarantee == Guarantee::Universal {
                    let failure = options
                        .accuracy
                        .confidence
                        .map(|confidence| 1.0 - confidence);
                    let failure = failure.unwrap_or(Request::DEFAULT_FAILURE_PROBABILITY);
                    request = request
                        .universal()
                        .seed(options.seed)
                        .failure_probability(failure);
                }
                Ok(Family::plan(&request)?)
            }
            #[cfg(not(feature = "planner"))]
            _ => Err(Error::Unsupported(
                "this build has no planner of families; give a family",
            )),
        }
    }

    fn walk<'a>(
        self,
        family: Family<'a>,
        setup: Setup,
        engine: &AnyEngine<'_>,
    ) -> Result<Walk<'a>, Error> {
        let guarantee = family.guarantee();
        let (bound, members) = if guarantee == Guarantee::Sampled {
            let sampler = Sampler::new(self.task, &self.colored.graph(self.task), setup.colors)?;
            (Bound::Sampled(sampler), sampler.forecast())
        } else {
            let hits = family.hits()?;
            // A family that may miss a copy bounds no count.
            hits.interval(0)?;
            (Bound::Hits(hits), family.size()?)
        };
        let failure = match guarantee {
            Guarantee::Universal => family.failure_probability(),
            _ => 0.0,
        };
        Ok(Walk {
            family,
            rule: ColorRule {
                guarantee,
                members,
                failure,
                rounding: engine.rounding(),
                bound,
            },
            setup,
            nanoseconds_per_member: self.nanoseconds_per_member(engine),
        })
    }
}
