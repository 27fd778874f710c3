//! Choosing a method, by cost models and short trials that never look at a clock.
//!
//! No method is named here. Each is asked for what it declares, and a refusal only passes the job
//! on. All times are nanoseconds of the cost model, on one thread.

use evenhue::Guarantee;

use crate::methods::common::{Goal, Task, Width, strength};
use crate::methods::{AnyMethod, METHODS};
use crate::request::Needs;
use crate::request::policy::color_coding::AFFORDABLE_SAMPLE;
use crate::request::policy::count::{
    NEGLIGIBLE, NOTICEABLE, OUT_OF_REACH, QUICK, UNFORESEEN, WORTH_OF_STRENGTH,
};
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
        return Ok(AnyMethod::of_nothing());
    }
    let serves_colorings = |&method: &CountMethod| {
        AnyMethod::serves(method).is_ok_and(|serves| serves.needs.has(Needs::COLORINGS))
    };
    let implied = METHODS.iter().copied().find(serves_colorings);
    match (
        options.method,
        implied.filter(|_| options.implies_color_coding()),
        guarantee,
    ) {
        (Some(method), ..) => forced(task, method, guarantee),
        (None, Some(method), None) if !options.low_memory => forced(task, method, None)
            .or_else(|refusal| quickest_with(task, Guarantee::Exact).or(Err(refusal))),
        (None, Some(method), _) if guarantee != Some(Guarantee::Exact) => {
            forced(task, method, guarantee)
        }
        (None, _, Some(guarantee)) => quickest_with(task, guarantee),
        (None, _, None) => strongest_that_is_quick(task),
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

/// With no guarantee asked for, a method that can be exact is. Any other gives its strongest
/// guarantee if that is quick, or quicker than its weakest.
fn forced<'a>(
    task: &Task<'a>,
    method: CountMethod,
    guarantee: Option<Guarantee>,
) -> Result<AnyMethod<'a>, Error> {
    let plan = |guarantee| AnyMethod::plan(method, task, Goal::forced(guarantee));
    match (guarantee, AnyMethod::serves(method)?.guarantees) {
        (None, &[strongest, .., weakest]) if strongest != Guarantee::Exact => {
            let weak = plan(weakest)?;
            let limit = cost(task, &weak).max(QUICK);
            let strong = plan(strongest).ok();
            Ok(strong
                .filter(|strong| cost(task, strong) <= limit)
                .unwrap_or(weak))
        }
        (asked, own) => plan(asked.unwrap_or(own[0])),
    }
}

fn quickest_with<'a>(task: &Task<'a>, guarantee: Guarantee) -> Result<AnyMethod<'a>, Error> {
    let mut offers = Offers::new(task);
    if let Some(plan) = offers.with_precedence(guarantee) {
        return Ok(plan);
    } else if guarantee == Guarantee::Sampled {
        // A long trial waits until other methods have set a time to beat.
        offers.ask_those_with(guarantee, NOTICEABLE);
        if offers.cost() <= NOTICEABLE {
            return offers.best();
        }
    }
    offers.ask_all(guarantee);
    if guarantee == Guarantee::Sampled {
        offers.settle_for_wider();
    }
    offers.insist(guarantee);
    offers.best()
}

fn strongest_that_is_quick<'a>(task: &Task<'a>) -> Result<AnyMethod<'a>, Error> {
    let mut exact = Offers::new(task);
    exact.ask_all(Guarantee::Exact);
    if exact.cost() <= QUICK {
        return exact.best();
    }
    let mut proven = Offers::new(task);
    if let Some(plan) = proven.with_precedence(Guarantee::Proven) {
        return Ok(plan);
    }
    let mut sampled = Offers::new(task);
    sampled.ask_those_with(Guarantee::Sampled, exact.cost());

    let worthwhile = WORTH_OF_STRENGTH * sampled.cost() + NOTICEABLE;
    let limit = worthwhile.min(exact.cost() / WORTH_OF_STRENGTH);
    proven.ask_those_with(Guarantee::Proven, limit);
    let worthwhile = worthwhile.min(OUT_OF_REACH);
    if exact.cost() <= worthwhile.min(WORTH_OF_STRENGTH * proven.cost()) {
        return exact.best();
    } else if proven.cost() <= worthwhile {
        return proven.best();
    }
    sampled.settle_for_wider();
    // Memory may keep the weaker methods out and still allow a slow strong one.
    for slow in [proven, exact] {
        if let Some(plan) = slow.best.filter(|_| sampled.best.is_none()) {
            sampled.best = Some(plan);
        }
    }
    sampled.insist(Guarantee::Sampled);
    sampled.best()
}

fn those_with(guarantee: Guarantee) -> impl Iterator<Item = CountMethod> {
    (METHODS.iter().copied()).filter(move |&method| guarantees(method).contains(&guarantee))
}

/// The cheapest plan among those of the methods asked so far.
struct Offers<'t, 'a> {
    task: &'t Task<'a>,
    best: Option<AnyMethod<'a>>,
    /// The set of methods that need not be asked again.
    asked: u16,
    /// The set of those that more patience would not help.
    hopeless: u16,
    /// Why there is no plan, if there is none.
    refusal: Option<Error>,
}

impl<'t, 'a> Offers<'t, 'a> {
    fn new(task: &'t Task<'a>) -> Self {
        Self {
            task,
            best: None,
            asked: 0,
            hopeless: 0,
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
        let goal = Goal::offered(guarantee, limit.min(self.cost()));
        let plan = AnyMethod::plan(method, self.task, goal);
        if plan.is_ok() {
            self.asked |= method.bit();
        }
        self.consider(method, plan);
    }

    /// A plan that is quick enough to be taken before any other method is asked. A slower one stays
    /// among the offers.
    fn with_precedence(&mut self, guarantee: Guarantee) -> Option<AnyMethod<'a>> {
        those_with(guarantee).find_map(|method| {
            let quick = AnyMethod::precedence(method, guarantee)?;
            let plan = AnyMethod::plan(method, self.task, Goal::offered(guarantee, quick));
            // Tables that were too large for a quick run may still do for a slow one.
            if !matches!(plan, Err(Error::TablesTooLarge { .. })) {
                self.asked |= method.bit();
            }
            // Fitting can change the route and its time, which must not change the choice.
            let is_quick = plan
                .as_ref()
                .is_ok_and(|plan| cost(self.task, plan) <= quick);
            self.consider(method, plan);
            self.best.take_if(|_| is_quick)
        })
    }

    /// Where no interval as narrow as was asked is within reach, a sampled count still has a true
    /// one that is wider. The long trials have been made, so these are short.
    fn settle_for_wider(&mut self) {
        let goal = Goal {
            width: Width::Any,
            nanoseconds: NOTICEABLE,
            ..Goal::forced(Guarantee::Sampled)
        };
        for method in those_with(Guarantee::Sampled) {
            if self.cost() > OUT_OF_REACH {
                self.consider(method, AnyMethod::plan(method, self.task, goal));
            }
        }
    }

    /// Where there is no plan at all, methods that gave up to leave the job to others may plan for
    /// as long as they need.
    fn insist(&mut self, guarantee: Guarantee) {
        let goal = Goal {
            width: Width::AsAsked,
            ..Goal::forced(guarantee)
        };
        for &method in METHODS {
            if self.best.is_none()
                && self.hopeless & method.bit() == 0
                && can_give(method, guarantee)
            {
                self.consider(method, AnyMethod::plan(method, self.task, goal));
            }
        }
    }

    fn consider(&mut self, method: CountMethod, plan: Result<AnyMethod<'a>, Error>) {
        let fitted = plan.and_then(|mut plan| {
            let is_better = self.best.is_none() || cost(self.task, &plan) < self.cost();
            Ok(match is_better {
                true => plan.fit(self.task).map(|_| Some(plan))?,
                false => None,
            })
        });
        if let Err(Error::Overflow | Error::TooWide { .. } | Error::MemoryLimit { .. }) = fitted {
            self.hopeless |= method.bit();
        }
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
}
