//! Choosing a method, by cost models and short trials that never look at a clock.
//!
//! All times here are nanoseconds of the cost model, on one thread.

use evenhue::Guarantee;

use crate::methods::color_coding::{AFFORDABLE_SAMPLE, ColorCoding};
use crate::methods::common::{Goal, Task};
use crate::methods::search::Search;
use crate::methods::{AnyMethod, METHODS};
use crate::{CountMethod, Error};

/// An exact count, or a walk over a proven or universal family, is worth this long.
const QUICK: f64 = 10e9;
/// Asking one more method costs about as much as a run this short.
const NEGLIGIBLE: f64 = 30e6;
/// A stronger guarantee than was asked for is taken only if it also comes this much sooner.
const NOTICEABLE: f64 = 0.5e9;
/// A method that fell short, or whose time cannot be foreseen, is taken to need an hour.
const UNFORESEEN: f64 = 3600e9;

/// A long run of random colorings competes only where tree sampling has failed. Copies are rare or
/// lopsided there, and take about this many times the usual colorings.
const LOPSIDED: f64 = 4.0;

/// The method for a task.
pub(super) fn choose<'a>(task: &Task<'a>) -> Result<AnyMethod<'a>, Error> {
    let options = &task.options;
    let sampled = options.colorings.map(|_| Guarantee::Sampled);
    let guarantee = options.guarantee.or(sampled);
    if let (Some(method), Some(guarantee)) = (options.method, guarantee)
        && METHODS.contains(&method)
        && !AnyMethod::can_give(method, guarantee)
    {
        return Err(Error::MethodGuarantee { method, guarantee });
    } else if task.has_too_few_vertices() {
        return Ok(AnyMethod::Search(Search::of_nothing()));
    }
    match (options.method, guarantee) {
        (Some(CountMethod::ColorCoding), _) => color_coding(task, guarantee),
        (Some(method), _) => forced(task, method, guarantee),
        (None, Some(Guarantee::Exact)) => quickest_with(task, Guarantee::Exact),
        (None, Some(_)) if options.implies_color_coding() => color_coding(task, guarantee),
        (None, Some(guarantee)) => quickest_with(task, guarantee),
        (None, None) if options.low_memory => color_coding(task, None),
        (None, None) if options.implies_color_coding() => color_coding(task, None)
            .or_else(|refusal| forced(task, CountMethod::Search, None).map_err(|_| refusal)),
        (None, None) => strongest_that_is_quick(task),
    }
}

/// The time that a planned method is taken to need.
pub(super) fn cost(task: &Task<'_>, method: &AnyMethod<'_>) -> f64 {
    if method.finished().is_some() {
        return 0.0;
    }
    let mut forecast = method.nanoseconds().unwrap_or(UNFORESEEN);
    if method.rule().is_adaptive() && forecast > AFFORDABLE_SAMPLE {
        forecast *= LOPSIDED;
    }
    match task.options.tried & method.rule().name().bit() {
        0 => forecast,
        _ => forecast.max(UNFORESEEN),
    }
}

fn forced<'a>(
    task: &Task<'a>,
    method: CountMethod,
    guarantee: Option<Guarantee>,
) -> Result<AnyMethod<'a>, Error> {
    let strongest = [Guarantee::Exact, Guarantee::Proven]
        .into_iter()
        .find(|&guarantee| AnyMethod::can_give(method, guarantee));
    AnyMethod::plan(
        method,
        task,
        forced_goal(guarantee.or(strongest).unwrap_or(Guarantee::Sampled)),
    )
}

/// With no guarantee asked for, a proven walk is taken if it is quick, or quicker than sampling.
fn color_coding<'a>(task: &Task<'a>, guarantee: Option<Guarantee>) -> Result<AnyMethod<'a>, Error> {
    if let Some(guarantee) = guarantee {
        return walk(task, forced_goal(guarantee));
    }
    let sampled = walk(task, forced_goal(Guarantee::Sampled))?;
    let limit = cost(task, &sampled).max(QUICK);
    let proven = walk(task, forced_goal(Guarantee::Proven)).ok();
    Ok(proven
        .filter(|proven| cost(task, proven) <= limit)
        .unwrap_or(sampled))
}

fn walk<'a>(task: &Task<'a>, goal: Goal) -> Result<AnyMethod<'a>, Error> {
    let plan = ColorCoding::plan_unless_empty(task, goal)?;
    Ok(plan.map_or(
        AnyMethod::Search(Search::of_nothing()),
        AnyMethod::ColorCoding,
    ))
}

/// A family is walked wherever that is quick. Only longer jobs are offered to other methods, so
/// that short ones are planned without allocating.
fn quickest_with<'a>(task: &Task<'a>, guarantee: Guarantee) -> Result<AnyMethod<'a>, Error> {
    let mut offers = Offers::new(task);
    if guarantee != Guarantee::Exact {
        let quick = if guarantee == Guarantee::Sampled {
            AFFORDABLE_SAMPLE
        } else {
            QUICK
        };
        if let Some(walk) = offers.quick_walk(guarantee, quick) {
            return Ok(walk);
        }
    }
    if guarantee == Guarantee::Sampled {
        // A long trial waits until other methods have set a time to beat.
        offers.ask(CountMethod::TreeSampling, guarantee, NOTICEABLE);
        if offers.cost() <= NOTICEABLE {
            return offers.best();
        }
    }
    offers.ask_all(guarantee);
    offers.best_or_widest(guarantee)
}

fn strongest_that_is_quick<'a>(task: &Task<'a>) -> Result<AnyMethod<'a>, Error> {
    let mut exact = Offers::new(task);
    exact.ask_all(Guarantee::Exact);
    if exact.cost() <= QUICK {
        return exact.best();
    }
    let mut proven = Offers::new(task);
    if let Some(walk) = proven.quick_walk(Guarantee::Proven, QUICK) {
        return Ok(walk);
    }
    let mut sampled = Offers::new(task);
    for method in [CountMethod::TreeSampling, CountMethod::ColorCoding] {
        sampled.ask(method, Guarantee::Sampled, exact.cost());
    }

    // A stronger guarantee wins as long as it is not much slower.
    let worthwhile = 3.0 * sampled.cost() + NOTICEABLE;
    let limit = worthwhile.min(exact.cost() / 3.0);
    proven.ask(CountMethod::WalkBounds, Guarantee::Proven, limit);
    if exact.best.is_some() && exact.cost() <= worthwhile.min(3.0 * proven.cost()) {
        exact.best()
    } else if proven.best.is_some() && proven.cost() <= worthwhile {
        proven.best()
    } else {
        sampled.best_or_widest(Guarantee::Sampled)
    }
}

fn forced_goal(guarantee: Guarantee) -> Goal {
    Goal {
        guarantee,
        nanoseconds: f64::INFINITY,
        is_forced: true,
    }
}

/// The cheapest plan among those of the methods asked so far.
struct Offers<'t, 'a> {
    task: &'t Task<'a>,
    best: Option<AnyMethod<'a>>,
    /// The set of methods that need not be asked again.
    asked: u16,
    /// Why there is no plan, if there is none.
    refusal: Option<Error>,
}

impl<'t, 'a> Offers<'t, 'a> {
    fn new(task: &'t Task<'a>) -> Self {
        Self {
            task,
            best: None,
            asked: 0,
            refusal: None,
        }
    }

    fn cost(&self) -> f64 {
        self.best
            .as_ref()
            .map_or(f64::INFINITY, |best| cost(self.task, best))
    }

    fn ask_all(&mut self, guarantee: Guarantee) {
        METHODS
            .iter()
            .for_each(|&method| self.ask(method, guarantee, f64::INFINITY));
    }

    /// A plan that takes longer than `limit` is of no interest.
    fn ask(&mut self, method: CountMethod, guarantee: Guarantee, limit: f64) {
        if self.asked & method.bit() != 0
            || !AnyMethod::can_give(method, guarantee)
            || self.cost() <= NEGLIGIBLE
        {
            return;
        }
        let goal = Goal {
            guarantee,
            nanoseconds: limit.min(self.cost()),
            is_forced: false,
        };
        let plan = AnyMethod::plan(method, self.task, goal);
        if plan.is_ok() {
            self.asked |= method.bit();
        }
        self.consider(plan);
    }

    /// The walk over a family, if it takes at most `quick`. A slower one stays among the offers.
    fn quick_walk(&mut self, guarantee: Guarantee, quick: f64) -> Option<AnyMethod<'a>> {
        let plan = walk(
            self.task,
            Goal {
                guarantee,
                nanoseconds: quick,
                is_forced: false,
            },
        );
        // Tables that were too large for a quick walk may still do for a slow one.
        if !matches!(plan, Err(Error::TablesTooLarge { .. })) {
            self.asked |= CountMethod::ColorCoding.bit();
        }
        // Fitting can change the route and its time, which must not change the choice.
        let is_quick = plan
            .as_ref()
            .is_ok_and(|walk| cost(self.task, walk) <= quick);
        self.consider(plan);
        self.best.take_if(|_| is_quick)
    }

    fn consider(&mut self, plan: Result<AnyMethod<'a>, Error>) {
        let fitted = plan.and_then(|mut plan| {
            let is_better = self.best.is_none() || cost(self.task, &plan) < self.cost();
            Ok(match is_better {
                true => plan.fit(self.task).map(|_| Some(plan))?,
                false => None,
            })
        });
        match (fitted, self.refusal) {
            (Ok(plan), _) => self.best = plan.or(self.best.take()),
            // Of all causes, a lack of memory is the one that a user can most easily mend.
            (Err(refusal @ Error::MemoryLimit { .. }), Some(first))
                if !matches!(first, Error::MemoryLimit { .. }) =>
            {
                self.refusal = Some(refusal);
            }
            (Err(refusal), first) => self.refusal = first.or(Some(refusal)),
        }
    }

    fn best(self) -> Result<AnyMethod<'a>, Error> {
        let refusal = self.refusal.unwrap_or(Error::Unsupported(
            "no method in this build can give this guarantee",
        ));
        self.best.ok_or(refusal)
    }

    /// Where nothing promises an interval as narrow as was asked, a sampled count still has a true
    /// one that is wider.
    fn best_or_widest(self, guarantee: Guarantee) -> Result<AnyMethod<'a>, Error> {
        let task = self.task;
        self.best().or_else(|refusal| match guarantee {
            Guarantee::Sampled => {
                forced(task, CountMethod::TreeSampling, None).map_err(|_| refusal)
            }
            _ => Err(refusal),
        })
    }
}
