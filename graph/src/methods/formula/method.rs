//! The formula as a method of counting: exact, or with bounded terms where that is quicker.

use evenhue::{Family, Guarantee};

use super::bounded::{BoundedFormula, BoundedRule};
use super::exact::ExactFormula;
use super::patience::Patience;
use super::rule::ExactRule;
use super::small_graph::SmallGraph;
use crate::methods::common::{
    Footprint, Goal, Method, RULE_WORDS, Rule, Shares, Tally, Task, Width,
};
use crate::request::policy::formula::{
    BRIEF_PLANNING, LONGEST_UNASKED, PLANNING_BOUNDS, PLANNING_BOUNDS_PER_ARC,
    PLANNING_SHARE_OF_BOUNDS, PLANNING_UNBOUNDED, QUICK_EXACT,
};
use crate::request::{Needs, Serves};
use crate::{Answer, Count, Error, VertexAnswer};

#[allow(clippy::large_enum_variant, reason = "a job holds only one")]
pub(crate) enum FormulaCount<'a> {
    Exact(ExactFormula<'a>),
    Bounded(BoundedFormula<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum FormulaRule {
    Exact(ExactRule),
    Bounded(BoundedRule),
}

impl<'a> FormulaCount<'a> {
    /// The exact formula, unless it is clear that it takes longer than the goal or than `planning`
    /// to plan.
    fn exact(task: &Task<'a>, goal: Goal, planning: f64) -> Result<Self, Error> {
        let running = match task.options.guarantee {
            None | Some(Guarantee::Sampled) if !goal.is_forced => LONGEST_UNASKED,
            _ => f64::INFINITY,
        };
        let patience = Patience::new(running, planning).to_beat(goal.nanoseconds);
        ExactFormula::plan(task, patience).map(Self::Exact)
    }

    /// The exact formula if that is quick, and else the quicker of the two.
    fn exact_or_bounded(task: &Task<'a>, goal: Goal) -> Result<Self, Error> {
        let time = |plan: &Result<Self, Error>| {
            (plan.as_ref().ok().and_then(Self::nanoseconds)).unwrap_or(f64::INFINITY)
        };
        let exact = Self::exact(task, goal.to_beat(QUICK_EXACT), BRIEF_PLANNING);
        if time(&exact) <= QUICK_EXACT {
            return exact;
        }
        let mut closer = goal.to_beat(time(&exact));
        if exact.is_ok() {
            closer.width = Width::AsAsked;
        }
        let size = task.graph.vertex_count() + task.graph.targets.len();
        let planning = match goal.is_forced {
            true => f64::INFINITY,
            false => PLANNING_BOUNDS + PLANNING_BOUNDS_PER_ARC * size as f64,
        };
        let planning = planning.min(PLANNING_SHARE_OF_BOUNDS * closer.nanoseconds);
        let bounded = BoundedFormula::plan(task, closer, planning).map(Self::Bounded);
        let exact = match exact {
            Err(_) if time(&bounded) > QUICK_EXACT => {
                Self::exact(task, goal.to_beat(time(&bounded)), PLANNING_UNBOUNDED)
            }
            exact => exact,
        };
        if time(&exact) < time(&bounded) {
            exact
        } else {
            bounded
        }
    }
}

impl<'a> Method<'a> for FormulaCount<'a> {
    type Rule = FormulaRule;

    const SERVES: Serves = Serves {
        guarantees: &[Guarantee::Exact, Guarantee::Proven],
        needs: Needs::of(&[
            Needs::DIRECTION,
            Needs::LABELS,
            Needs::INDUCED,
            Needs::PER_VERTEX,
        ]),
    };

    fn plan(task: &Task<'a>, goal: Goal) -> Result<Self, Error> {
        check_pattern(task)?;
        match goal.guarantee == Guarantee::Exact || task.options.per_vertex {
            true if goal.is_forced || task.options.guarantee == Some(Guarantee::Exact) => {
                Self::exact(task, goal, f64::INFINITY)
            }
            true => Self::exact(task, goal, BRIEF_PLANNING),
            false => Self::exact_or_bounded(task, goal),
        }
    }

    fn resume(task: &Task<'a>, rule: &FormulaRule, _: Option<Family<'a>>) -> Result<Self, Error> {
        check_pattern(task)?;
        match rule {
            FormulaRule::Exact(rule) => ExactFormula::resume(task, rule).map(Self::Exact),
            FormulaRule::Bounded(_) if task.options.per_vertex => Err(Error::ForeignSummary),
            FormulaRule::Bounded(rule) => BoundedFormula::resume(task, rule).map(Self::Bounded),
        }
    }

    fn rule(&self) -> FormulaRule {
        match self {
            Self::Exact(exact) => FormulaRule::Exact(exact.rule),
            Self::Bounded(bounded) => FormulaRule::Bounded(bounded.plan.rule),
        }
    }

    fn nanoseconds(&self) -> Option<f64> {
        Some(match self {
            Self::Exact(exact) => exact.nanoseconds(),
            Self::Bounded(bounded) => bounded.plan.nanoseconds,
        })
    }

    fn fit(&mut self, task: &Task<'a>) -> Result<Footprint, Error> {
        match self {
            Self::Exact(exact) => exact.fit(task),
            Self::Bounded(bounded) => bounded.fit(task),
        }
    }

    fn run(
        &self,
        _: &Task<'a>,
        shares: Shares,
        workspace: &mut [u64],
        sums: Option<&mut [Count]>,
    ) -> Result<Tally, Error> {
        match self {
            Self::Exact(exact) => exact.run(shares, workspace, sums),
            Self::Bounded(bounded) => bounded.run(shares, workspace),
        }
    }

    fn finished(&self) -> Option<Tally> {
        match self {
            Self::Exact(_) => None,
            Self::Bounded(bounded) => bounded.finished,
        }
    }
}

fn check_pattern(task: &Task<'_>) -> Result<(), Error> {
    let k = task.pattern.vertex_count();
    let reason = if task.pattern.component(0).count_ones() as usize != k {
        "formulas count only connected patterns; choose another method"
    } else if k > SmallGraph::MAX_VERTICES {
        "formulas count patterns of at most 12 vertices; choose another method"
    } else {
        return Ok(());
    };
    Err(Error::Unsupported(reason))
}

impl FormulaRule {
    fn inner(&self) -> &dyn Rule {
        match self {
            Self::Exact(rule) => rule,
            Self::Bounded(rule) => rule,
        }
    }
}

impl Rule for FormulaRule {
    fn guarantee(&self) -> Guarantee {
        self.inner().guarantee()
    }

    fn members(&self) -> u64 {
        self.inner().members()
    }

    fn to_words(&self) -> [u64; RULE_WORDS] {
        self.inner().to_words()
    }

    fn from_words(guarantee: Guarantee, members: u64, words: [u64; RULE_WORDS]) -> Option<Self> {
        match guarantee {
            Guarantee::Exact => ExactRule::from_words(guarantee, members, words).map(Self::Exact),
            _ => BoundedRule::from_words(guarantee, members, words).map(Self::Bounded),
        }
    }

    fn answer(&self, tally: &Tally, automorphisms: u64) -> Result<Answer, Error> {
        self.inner().answer(tally, automorphisms)
    }

    fn part(&self, tally: &Tally, sum: Count, automorphisms: u64) -> Result<VertexAnswer, Error> {
        self.inner().part(tally, sum, automorphisms)
    }

    fn fell_short(&self, tally: &Tally, automorphisms: u64, epsilon: f64) -> bool {
        self.inner().fell_short(tally, automorphisms, epsilon)
    }
}
