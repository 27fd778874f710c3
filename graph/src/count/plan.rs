//! The ways to make a job: afresh, from a family, from a stored summary, or after a wrong forecast.

use evenhue::{Family, Guarantee};

use super::choice::{choose, cost};
use super::job::CountJob;
use super::summary::JobSummary;
use crate::methods::color_coding::ColorCoding;
use crate::methods::common::Task;
use crate::methods::walk_bounds::WalkBounds;
use crate::methods::{AnyMethod, AnyRule};
use crate::request::policy::count::MOST_TO_START_OVER;
use crate::{CountMethod, CountOptions, Error, Graph, Pattern, Tally};

/// A request that can be met, near one that cannot.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Alternative {
    /// The guarantee to ask for.
    pub guarantee: Guarantee,
    /// The width to ask for.
    pub epsilon: f64,
    /// The method that would serve it.
    pub method: CountMethod,
    /// What it is expected to take on one thread.
    pub seconds: f64,
}

impl<'a> CountJob<'a> {
    /// Plans a count. The same graph, pattern and options give the same plan on every machine.
    ///
    /// With the `alloc` feature, planning allocates to [`shrink`](CountOptions::shrink), to compile
    /// a pattern that is neither a cycle nor a forest, and to try methods out. It tries none where
    /// color coding is forced, or can give the guarantee asked for within seconds.
    pub fn plan(
        graph: Graph<'a>,
        pattern: &Pattern,
        options: &CountOptions,
    ) -> Result<Self, Error> {
        let task = Task::new(graph, pattern, options)?;
        let mut job = Self::new(task, choose(&task))?;
        job.certain = job.walk_bounds();
        graph.stop.guard(Ok(job))
    }

    /// A job that walks a given family, such as one opened from a descriptor. The family decides
    /// the guarantee, the colors and the seed, and the graph is not shrunk. Its k must be the
    /// pattern's number of vertices, and its n at least the graph's.
    pub fn with_family(
        graph: Graph<'a>,
        pattern: &Pattern,
        family: Family<'a>,
        options: &CountOptions,
    ) -> Result<Self, Error> {
        let task = Task::new(graph, pattern, options)?;
        if options
            .method
            .is_some_and(|method| method != CountMethod::ColorCoding)
        {
            return Err(Error::Unsupported(
                "only color coding walks a family; drop the family or the method",
            ));
        }
        let nothing = AnyMethod::of_nothing();
        let plan = ColorCoding::with_family(&task, family);
        Self::new(
            task,
            plan.map(|plan| plan.map_or(nothing, AnyMethod::ColorCoding)),
        )
    }

    /// Takes up a count with the [`summary`](Self::summary) and the [`family`](Self::family) that
    /// it began with. Stored tallies need this, since a later release may plan the same graph,
    /// pattern and options differently.
    ///
    /// The job's summary is the given one, except that it states an asymptotic interval only if
    /// these options allow one.
    pub fn resume(
        graph: Graph<'a>,
        pattern: &Pattern,
        options: &CountOptions,
        summary: &JobSummary,
        family: Option<Family<'a>>,
    ) -> Result<Self, Error> {
        let mut task = Task::new(graph, pattern, options)?;
        task.options.tried = summary.tried;
        let mut job = Self::new(task, AnyMethod::resume(&task, &summary.rule, family))?;
        job.certain = summary.certain;
        let expected = summary.asymptotic(options.allows_asymptotic());
        (job.summary() == expected)
            .then_some(job)
            .ok_or(Error::ForeignSummary)
    }

    /// The job to run in place of this one, if its last tally shows that its forecast was wrong.
    /// There is none without [`CountOptions::change_course`]. The tally is of no use to the new job.
    pub fn changed_course(&self, tally: &Tally) -> Result<Option<Self>, Error> {
        let (summary, mut task) = (self.summary(), self.task);
        let (rule, options) = (summary.rule, &mut task.options);
        let epsilon = options.accuracy.epsilon_for(rule.guarantee());
        let is_free =
            options.change_course && options.method.is_none() && !options.implies_color_coding();
        let is_last = self.next_range(tally).is_none() && options.tried & rule.name().bit() == 0;
        if !(is_free && is_last && rule.fell_short(tally, task.automorphisms, epsilon)) {
            return Ok(None);
        }
        options.tried |= rule.name().bit();
        let next = Self::new(task, choose(&task));
        if summary.finish(tally).is_err() || task.graph.stop.is_raised() {
            return next.map(Some);
        }
        Ok(next
            .ok()
            .filter(|job| cost(&task, &job.method) <= MOST_TO_START_OVER))
    }

    /// The request nearest to `options` that can be met within `seconds` on one thread: a wider
    /// interval under the same guarantee, or else a weaker guarantee. There is none once the graph's
    /// interrupt is raised.
    pub fn nearest_request(
        graph: Graph<'a>,
        pattern: &Pattern,
        options: &CountOptions,
        seconds: f64,
    ) -> Option<Alternative> {
        const WIDTHS: [f64; 4] = [0.01, 0.05, 0.25, 0.5];
        let asked = options.guarantee.unwrap_or(Guarantee::Sampled);
        let requests = [Guarantee::Proven, Guarantee::Sampled]
            .into_iter()
            .flat_map(|guarantee| {
                let least = options.accuracy.epsilon_for(guarantee);
                let wider = WIDTHS.into_iter().filter(move |&width| width > least);
                core::iter::once(least)
                    .chain(wider)
                    .map(move |epsilon| (guarantee, epsilon))
            });
        let is_weaker =
            |&(guarantee, _): &(Guarantee, f64)| asked != Guarantee::Sampled || guarantee == asked;
        requests.filter(is_weaker).find_map(|(guarantee, epsilon)| {
            let mut options = options.guarantee(guarantee).epsilon(epsilon);
            options.method = None;
            let job = Self::plan(graph, pattern, &options).ok()?;
            let seconds = job.seconds().filter(|&needed| needed <= seconds)?;
            Some(Alternative {
                guarantee,
                epsilon,
                method: job.method(),
                seconds,
            })
        })
    }

    /// Bounds to intersect a family's interval with, where planning may allocate and color coding
    /// was not forced. They are rounded outward to the numbers that a summary can hold.
    fn walk_bounds(&self) -> Option<[f64; 2]> {
        let (options, mut total) = (&self.task.options, self.task);
        let is_plain_walk =
            matches!(self.method.rule(), AnyRule::ColorCoding(rule) if !rule.has_guard());
        if !(is_plain_walk && options.shrink && options.method.is_none() && !options.low_memory) {
            return None;
        }
        total.options = options
            .per_vertex(false)
            .threads(1)
            .memory_limit(usize::MAX);
        let (low, high) = WalkBounds::if_quick(&total)?;
        let outward = |bound: f64, margin: f64| if bound < 9e15 { bound } else { bound * margin };
        Some([
            outward(low.to_f64(), 1.0 - 1e-15),
            outward(high.to_f64(), 1.0 + 1e-15),
        ])
    }

    fn new(task: Task<'a>, planned: Result<AnyMethod<'a>, Error>) -> Result<Self, Error> {
        let fitted = planned.and_then(|mut method| {
            Ok(Self {
                task,
                footprint: method.fit(&task)?,
                method,
                certain: None,
            })
        });
        task.graph.stop.guard(fitted)
    }
}
