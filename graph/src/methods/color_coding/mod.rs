//! Color coding: a dynamic program counts the colorful copies under each member of a family, and
//! the family's hits turn the total into an interval.

mod colored;
mod rule;
mod sampling;
mod walk;
mod worker;

use evenhue::{Family, Guarantee};

use self::colored::Colored;
use self::rule::Bound;
pub(crate) use self::rule::ColorRule;
use self::walk::{Planner, Walk};
use self::worker::{Totals, VertexSum, Worker};
use super::common::{Footprint, Goal, Method, NO_ROOM, Shares, Tally, Task, with_own_memory};
use crate::engines::Setup;
use crate::model::workspace::{Workspace, total_words, words};
use crate::request::policy::color_coding::AFFORDABLE_SAMPLE;
use crate::request::policy::count::QUICK;
use crate::request::{Needs, Serves};
use crate::{Count, Error};

/// Unless color coding is forced, a larger tree decomposition gives way to other methods.
const MOST_CIRCUIT_BYTES: f64 = (1 << 30) as f64;
/// A run reads its tree decomposition once for each of a hundred colorings or more, so it takes
/// at least this many nanoseconds for each byte.
const LEAST_PER_CIRCUIT_BYTE: f64 = 30.0;

/// A planned walk over a family.
pub(crate) struct ColorCoding<'a> {
    colored: Colored,
    walk: Walk<'a>,
}

impl<'a> ColorCoding<'a> {
    /// Checks a caller's family. There is no plan if the graph is too small to hold a copy.
    pub(crate) fn with_family(task: &Task<'a>, family: Family<'a>) -> Result<Option<Self>, Error> {
        task.needs().check_method(Self::SERVES.needs)?;
        let colored = Colored::new(task, false, task.options.limit_bytes())?;
        let planner = Planner {
            task,
            colored: &colored,
        };
        check_shape(planner, &family)?;
        if task.options.colorings.is_some() && family.guarantee() != Guarantee::Sampled {
            return Err(Error::Unsupported(
                "hits hold only for a whole family; drop the number of colorings or use a random family",
            ));
        } else if task.has_too_few_vertices() {
            return Ok(None);
        }
        let epsilon = match family.guarantee() {
            Guarantee::Sampled => task.options.accuracy.epsilon_for(Guarantee::Sampled),
            _ => family.hits()?.epsilon(),
        };
        let mut walk = planner.with_family(family, epsilon)?;
        if planner.wants_asymptotic(&walk) {
            planner.allow_asymptotic(&mut walk);
        }
        Ok(Some(Self { colored, walk }))
    }

    pub(crate) fn family(&self) -> &Family<'a> {
        &self.walk.family
    }

    pub(crate) fn colors(&self) -> usize {
        self.walk.setup.colors
    }

    /// Acts as if the finite-sample interval were out of reach.
    #[cfg(test)]
    pub(crate) fn force_asymptotic(&mut self, task: &Task<'a>) {
        let colored = &self.colored;
        Planner { task, colored }.allow_asymptotic(&mut self.walk);
    }

    fn planner<'p>(&'p self, task: &'p Task<'p>) -> Planner<'p> {
        Planner {
            task,
            colored: &self.colored,
        }
    }

    /// The forecast of a sampled walk is for a common pattern. Before a walk that seems quick is
    /// trusted, a trial with other colorings shows whether the results are more uneven than that.
    fn allow_for_variance(&mut self, task: &Task<'a>) {
        const TRIAL_COLORINGS_FROM: u64 = 1 << 63;
        let (planned, worth_a_trial) = (self.walk, 0.003 * AFFORDABLE_SAMPLE..=AFFORDABLE_SAMPLE);
        let Bound::Sampled(sampler) = planned.rule.bound else {
            return;
        };
        if sampler.fixed.is_some()
            || sampler.has_guard()
            || !worth_a_trial.contains(&planned.nanoseconds())
        {
            return;
        }
        self.walk.family = Family::random(planned.family.shape(), 0);
        let members =
            TRIAL_COLORINGS_FROM..TRIAL_COLORINGS_FROM + planned.rule.members.div_ceil(16);
        let tally = self.fit(task).ok().and_then(|footprint| {
            with_own_memory(footprint.words(), |memory| {
                self.run(task, footprint.share(members), memory, None)
            })?
            .ok()
        });
        self.walk = planned;
        if let Some(tally) = tally {
            let slowdown = sampler.forecast_by_variance(&tally) / planned.rule.members as f64;
            self.walk.nanoseconds_per_member *= slowdown.max(1.0);
        }
    }

    /// The low-memory route is exact, so it can stand in only for an engine that is exact too.
    fn fit_low_memory(&mut self, task: &Task<'a>, refusal: Error) -> Result<Footprint, Error> {
        let setup = Setup {
            low_memory: true,
            ..self.walk.setup
        };
        let planner = self.planner(task);
        let engine = planner.engine(setup).ok();
        let engine = engine.filter(|_| self.walk.rule.rounding.relative == 0.0);
        self.walk.nanoseconds_per_member = planner.nanoseconds_per_member(&engine.ok_or(refusal)?);
        self.walk.setup = setup;
        self.footprint(task, setup)
    }

    fn footprint(&self, task: &Task<'a>, setup: Setup) -> Result<Footprint, Error> {
        let planner = self.planner(task);
        let (engine, n) = (planner.engine(setup)?, planner.vertices());
        let own = total_words([
            words::<VertexSum>(if task.options.per_vertex { n } else { 0 }),
            words::<u8>(n.saturating_mul(engine.batch())),
            engine.workspace_words(),
        ]);
        // What the engine allocates counts toward the limit, but is no part of the workspace.
        let [shared, allocated] = engine.heap_words();
        let threads = Footprint::fit(shared, own.saturating_add(allocated), &task.options)?.threads;
        Ok(Footprint {
            threads,
            shared: 0,
            own,
            batch: engine.batch(),
        })
    }
}

impl<'a> Method<'a> for ColorCoding<'a> {
    type Rule = ColorRule;

    const SERVES: Serves = Serves {
        guarantees: &[Guarantee::Proven, Guarantee::Universal, Guarantee::Sampled],
        needs: Needs::of(&[
            Needs::DIRECTION,
            Needs::LABELS,
            Needs::VERTEX_CLASSES,
            Needs::EDGE_CLASSES,
            Needs::EXTREME,
            Needs::PER_VERTEX,
            Needs::COLORINGS,
        ]),
    };

    /// A quick walk is planned without allocating, which no trial of another method is.
    fn precedence(guarantee: Guarantee) -> Option<f64> {
        Some(match guarantee {
            Guarantee::Sampled => AFFORDABLE_SAMPLE,
            _ => QUICK,
        })
    }

    fn plan(task: &Task<'a>, goal: Goal) -> Result<Self, Error> {
        let worthwhile = match goal.is_forced {
            true => usize::MAX,
            false => (goal.nanoseconds / LEAST_PER_CIRCUIT_BYTE).min(MOST_CIRCUIT_BYTES) as usize,
        };
        let colored = Colored::new(task, true, task.options.limit_bytes().min(worthwhile))?;
        if colored.has_too_few_vertices(task) {
            return Err(NO_ROOM);
        }
        let planner = Planner {
            task,
            colored: &colored,
        };
        let walk = planner.cheapest(goal.guarantee)?;
        let mut plan = Self { colored, walk };
        if task.options.shrink && !goal.is_forced {
            plan.allow_for_variance(task);
        }
        Ok(plan)
    }

    /// The stored hits may be looser than the family's are now.
    fn resume(
        task: &Task<'a>,
        rule: &ColorRule,
        family: Option<Family<'a>>,
    ) -> Result<Self, Error> {
        let family = family.ok_or(Error::ForeignSummary)?;
        let colored = Colored::new(task, true, task.options.limit_bytes())?;
        let planner = Planner {
            task,
            colored: &colored,
        };
        check_shape(planner, &family)?;
        let mut walk = planner.with_family(
            family,
            task.options.accuracy.epsilon_for(family.guarantee()),
        )?;
        if let (Bound::Hits(now), Bound::Hits(then)) = (walk.rule.bound, rule.bound)
            && then.low <= now.low
            && now.high <= then.high
        {
            walk.rule.bound = rule.bound;
        } else if rule.has_guard() {
            planner.allow_asymptotic(&mut walk);
            walk.rule = walk
                .rule
                .stating_asymptotic(task.options.allows_asymptotic());
        }
        Ok(Self { colored, walk })
    }

    fn rule(&self) -> ColorRule {
        self.walk.rule
    }

    fn nanoseconds(&self) -> Option<f64> {
        Some(self.walk.nanoseconds())
    }

    /// Takes the fastest way to stay within the memory limit that leaves the answer as it is.
    fn fit(&mut self, task: &Task<'a>) -> Result<Footprint, Error> {
        let narrow = match self.footprint(task, self.walk.setup) {
            Ok(footprint) => footprint,
            Err(refusal) => return self.fit_low_memory(task, refusal),
        };
        let spare_words = task.options.limit_words() / narrow.threads;
        let wide = Setup {
            spare_words,
            ..self.walk.setup
        };
        match self.footprint(task, wide) {
            Ok(footprint) if footprint.threads == narrow.threads => {
                self.walk.setup = wide;
                Ok(footprint)
            }
            _ => Ok(narrow),
        }
    }

    fn run(
        &self,
        task: &Task<'a>,
        shares: Shares,
        workspace: &mut [u64],
        sums: Option<&mut [Count]>,
    ) -> Result<Tally, Error> {
        let planner = self.planner(task);
        let (engine, n) = (planner.engine(self.walk.setup)?, planner.vertices());
        let counted = if sums.is_some() { n } else { 0 };
        let tally = shares.run(workspace, counted, |claim, per_vertex, own| {
            let mut own = Workspace::new(own);
            let mut worker = Worker {
                family: &self.walk.family,
                claim,
                stop: task.graph.stop,
                vertices: n,
                colorings: own.take(n * engine.batch())?,
                results: Totals {
                    tally: Tally::default(),
                    with_powers: self.walk.rule.guarantee == Guarantee::Sampled,
                    per_vertex,
                },
            };
            engine.serve(&mut worker, own.rest())?;
            Ok(worker.results.tally)
        })?;
        let sums = sums.unwrap_or_default();
        shares.gather(workspace, counted, |vertex, part: VertexSum| {
            let sum = &mut sums[self.colored.original(vertex)];
            sum.checked_add(Count::from_words(part))
                .map(|new| *sum = new)
        })?;
        Ok(tally)
    }
}

/// Checks that a family suits the graph and the pattern.
fn check_shape(planner: Planner<'_>, family: &Family<'_>) -> Result<(), Error> {
    let (shape, vertices) = (family.shape(), planner.vertices());
    let (n, k, pattern) = (shape.n(), shape.k(), &planner.task.pattern);
    let pattern_vertices = pattern.vertex_count();
    if k as usize != pattern_vertices || (n as usize) < vertices {
        return Err(Error::FamilyShape {
            n,
            k,
            vertices,
            pattern_vertices,
        });
    }
    pattern.check_colors(shape.colors() as usize)
}
