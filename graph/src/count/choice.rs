//! Choosing a method, by cost models and short trials that never look at a clock.
//!
//! Methods are asked by the guarantees that they declare. Only color coding is named, since a
//! family that is quick to walk comes first. All times here are nanoseconds of the cost model, on one thread.

use evenhue::Guarantee;

use crate::methods::color_coding::ColorCoding;
use crate::methods::common::{Goal, Task, strength};
use crate::methods::search::Search;
use crate::methods::{AnyMethod, METHODS};
use crate::request::policy::color_coding::AFFORDABLE_SAMPLE;
use crate::request::policy::count::{NEGLIGIBLE, NOTICEABLE, QUICK, UNFORESEEN, WORTH_OF_STRENGTH};
use crate::{CountMethod, Error};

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
        && !can_give(method, guarantee)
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
            .or_else(|refusal| quickest_with(task, Guarantee::Exact).map_err(|_| refusal)),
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

/// The guarantees that a method has a way of its own to give, strongest first.
fn guarantees(method: CountMethod) -> &'static [Guarantee] {
    AnyMethod::serves(method).map_or(&[], |serves| serves.guarantees)
}

/// Whether a method can give a guarantee at least this strong.
fn can_give(method: CountMethod, guarantee: Guarantee) -> bool {
    (guarantees(method).iter()).any(|&own| strength(own) >= strength(guarantee))
}

/// With no guarantee asked for, a method gives its strongest.
fn forced<'a>(
    task: &Task<'a>,
    method: CountMethod,
    guarantee: Option<Guarantee>,
) -> Result<AnyMethod<'a>, Error> {
    let guarantee = guarantee.unwrap_or(AnyMethod::serves(method)?.guarantees[0]);
    AnyMethod::plan(method, task, forced_goal(guarantee))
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
        offers.ask_those_with(guarantee, NOTICEABLE);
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
    sampled.ask_those_with(Guarantee::Sampled, exact.cost());

    let worthwhile = WORTH_OF_STRENGTH * sampled.cost() + NOTICEABLE;
    let limit = worthwhile.min(exact.cost() / WORTH_OF_STRENGTH);
    proven.ask_those_with(Guarantee::Proven, limit);
    if exact.best.is_some() && exact.cost() <= worthwhile.min(WORTH_OF_STRENGTH * proven.cost()) {
        exact.best()
    } else if proven.best.is_some() && proven.cost() <= worthwhile {
        proven.best()
    } else {
        // Memory may keep the weaker methods out and still allow a slow strong one.
        let slow = |refusal| proven.best().or_else(|_| exact.best()).or(Err(refusal));
        sampled.best_or_widest(Guarantee::Sampled).or_else(slow)
    }
}

fn those_with(guarantee: Guarantee) -> impl Iterator<Item = CountMethod> {
    (METHODS.iter().copied()).filter(move |&method| guarantees(method).contains(&guarantee))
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

    /// Asks the methods that have a way of their own to give this guarantee.
    fn ask_those_with(&mut self, guarantee: Guarantee, limit: f64) {
        those_with(guarantee).for_each(|method| self.ask(method, guarantee, limit));
    }

    /// A plan that takes longer than `limit` is of no interest.
    fn ask(&mut self, method: CountMethod, guarantee: Guarantee, limit: f64) {
        if self.asked & method.bit() != 0
            || !can_give(method, guarantee)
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
            Guarantee::Sampled => those_with(guarantee)
                .find_map(|method| forced(task, method, Some(guarantee)).ok())
                .ok_or(refusal),
            _ => Err(refusal),
        })
    }
}
