//! How far to refine.
//!
//! The terms cancel, so no sample of them shows the count. Draws of a spanning tree, with a fixed
//! seed, guess it instead. The guess says how much slack the width allows, and never enters a bound.

use alloc::vec::Vec;
use core::cmp::Reverse;

use libm::sqrt;

use super::expression::Expressions;
use super::plan::BoundedPlan;
use super::reduction::Reducer;
use super::refinement::Refinement;
use super::rule::BoundedRule;
use super::terms::{Surveyor, TOO_LONG};
use super::tiers::Tiers;
use crate::math::cost::bounded_formula as cost;
use crate::math::random::Random;
use crate::methods::common::{Footprint, Goal, Rule, Shares, Tally, Task, with_own_memory};
use crate::methods::formula::expansion::Expander;
use crate::methods::formula::ranked::Ranked;
use crate::methods::formula::small_graph::SmallGraph;
use crate::methods::tree_sampling::{Image, TreeSampler};
use crate::request::policy::bounds::{
    MOST_TO_GUESS, MOST_TO_TRY, MOST_WITHOUT_AIM, NEGLIGIBLE, SPARE,
};
use crate::request::policy::formula::PLANNING_SHARE;
use crate::{CountMethod, Error};

/// The accepted draws that give the count to about 5%.
const ACCEPTANCES: u32 = 400;
/// Slack is known only from a sample, so a plan aims at this share of what is allowed.
const AIM: f64 = 0.7;
/// After a run that ended too wide, the next aims at this share of that.
const SECOND_AIM: f64 = 0.25;
/// Where the aim is out of reach, a plan comes within this factor of the least slack.
const NEAR_THE_END: f64 = 1.1;

/// A planned count by the formula with bounded terms.
pub(crate) struct BoundedFormula<'a> {
    pub(super) graph: Ranked<'a>,
    pub(crate) plan: BoundedPlan,
    pub(crate) finished: Option<Tally>,
}

impl<'a> BoundedFormula<'a> {
    /// Gives up if planning itself would take more than these nanoseconds.
    pub(crate) fn plan(task: &Task<'a>, goal: Goal, planning: f64) -> Result<Self, Error> {
        let (method, options) = (CountMethod::Formula, &task.options);
        let epsilon = options.accuracy.epsilon_for(goal.guarantee);
        let size = task.graph.vertex_count() + task.graph.targets.len();
        let planning = planning - cost::SETUP * size as f64;
        if planning <= 0.0 {
            return Err(TOO_LONG);
        }
        let shapes = shapes(task, planning)?;
        // An interval of this length that holds the count is narrow enough, wherever it lies.
        let allowed = 2.0 * epsilon / (1.0 + epsilon)
            * least_guess(task, MOST_TO_GUESS.min(PLANNING_SHARE * planning))?;
        let aim = allowed
            * AIM
            * if options.tried & method.bit() == 0 {
                1.0
            } else {
                SECOND_AIM
            };
        let graph = Ranked::new(task.graph)?;
        let mut refinement = survey(task, &graph, &shapes, aim, planning)?;

        let too_wide = Error::TooWide { method, epsilon };
        let allows_wider = goal.allows_wider(options) || epsilon == 1.0;
        let nearest = NEAR_THE_END * refinement.least_slack();
        let is_within_reach = nearest <= allowed;
        let mut slack = aim.max(nearest);
        if !is_within_reach && !allows_wider {
            return Err(too_wide);
        }
        loop {
            while is_within_reach && refinement.slack() > slack && refinement.advance() {
                task.graph.stop.check()?;
            }
            let needed = nanoseconds(&refinement);
            if needed > goal.nanoseconds {
                return Err(too_wide);
            }
            let most = if is_within_reach {
                NEGLIGIBLE
            } else {
                MOST_WITHOUT_AIM
            };
            let plan = closest_within(&mut refinement, most.max((1.0 + SPARE) * needed), aim);
            let is_quick = plan.nanoseconds <= MOST_TO_TRY;
            let finished = is_quick
                .then(|| try_out(&plan, &graph, task))
                .transpose()?
                .flatten();
            let is_wide = |tally: Tally| plan.rule.fell_short(&tally, task.automorphisms, epsilon);
            let can_go_on = is_within_reach && refinement.stage.rounds > plan.rule.rounds;
            match finished.is_some_and(is_wide) {
                true if can_go_on => slack = refinement.slack() / 2.0,
                true if !allows_wider => return Err(too_wide),
                _ => {
                    return Ok(Self {
                        graph,
                        plan,
                        finished,
                    });
                }
            }
        }
    }

    /// Takes the same rounds again. No cost enters.
    pub(crate) fn resume(task: &Task<'a>, rule: &BoundedRule) -> Result<Self, Error> {
        let (shapes, graph) = (shapes(task, f64::INFINITY)?, Ranked::new(task.graph)?);
        let mut refinement = survey(task, &graph, &shapes, rule.allowed_slack, f64::INFINITY)?;
        for _ in task.graph.stop.cut(0..rule.rounds) {
            refinement.take_round();
        }
        Ok(Self {
            plan: BoundedPlan::new(&refinement, rule.allowed_slack),
            graph,
            finished: None,
        })
    }

    pub(crate) fn fit(&self, task: &Task<'_>) -> Result<Footprint, Error> {
        self.plan.fit(&self.graph, &task.options)
    }

    pub(crate) fn run(&self, shares: Shares, workspace: &mut [u64]) -> Result<Tally, Error> {
        self.plan.run(&self.graph, shares, workspace)
    }
}

/// The terms with their coefficients. Large ones go first, since they have the most parts to share.
pub(super) fn shapes(task: &Task<'_>, planning: f64) -> Result<Vec<(SmallGraph, i64)>, Error> {
    let mut expander = Expander::within(planning, task.graph.stop);
    let terms = expander.homomorphisms(&SmallGraph::of(&task.pattern), task.options.filter.induced);
    let terms = task.graph.stop.guard(terms.ok_or(TOO_LONG))?;
    let mut shapes = Vec::from_iter(
        terms
            .iter()
            .map(|&(term, factor)| (expander.shape(term), factor)),
    );
    shapes.sort_by_key(|&(shape, _)| (Reverse(shape.len()), shape.edge_count(), shape));
    Ok(shapes)
}

pub(super) fn survey(
    task: &Task<'_>,
    graph: &Ranked<'_>,
    shapes: &[(SmallGraph, i64)],
    allowed_slack: f64,
    planning: f64,
) -> Result<Refinement, Error> {
    let (tiers, pattern) = (Tiers::new(graph.len()), &task.pattern);
    let nodes = Expressions::new(&graph.rows);
    let surveyor = Surveyor {
        graph,
        tiers: &tiers,
        reducer: Reducer::new(
            nodes,
            pattern.labels(),
            pattern.is_directed(),
            tiers.all_blocks(),
        ),
        nanoseconds: planning,
        words: task.options.limit_words(),
    };
    let (nodes, terms) = surveyor.survey(shapes, allowed_slack)?;
    Ok(Refinement::new(nodes, terms, &tiers, allowed_slack))
}

/// A guess at the embeddings, less two standard errors.
fn least_guess(task: &Task<'_>, nanoseconds: f64) -> Result<f64, Error> {
    let (graph, pattern, filter) = (task.graph, &task.pattern, task.options.filter);
    let words = TreeSampler::words(&graph, pattern, filter)?;
    Footprint::fit(words, 1, &task.options)?;
    let guess = |memory: &mut [u64]| {
        let sampler = TreeSampler::new(graph, pattern, filter, false, memory)?;
        let most = (nanoseconds / TreeSampler::nanoseconds_per_draw(pattern, words)) as u64;
        // No run draws from this stream, so a choice made here tells nothing about a run's draws.
        let (random, image) = (&mut Random::new(0, u64::MAX - 1), &mut Image::default());
        let (mut draws, mut accepted) = (0, 0);
        while accepted < ACCEPTANCES && draws < most {
            let more = sampler.draw_until_accepted(most - draws, random, image);
            (draws, accepted) = (
                more.map_or(most, |more| draws + more),
                accepted + u32::from(more.is_some()),
            );
        }
        let least = (f64::from(accepted) - 2.0 * sqrt(accepted.into())).max(0.0);
        Ok(least / draws.max(1) as f64 * sampler.total().to_f64())
    };
    task.graph
        .stop
        .guard(with_own_memory(words, guess).unwrap_or(Ok(0.0)))
}

fn nanoseconds(refinement: &Refinement) -> f64 {
    cost::of_steps(refinement.steps(), refinement.nodes.vertices)
}

/// The plan of the last round that takes at most this long. The refinement is left at the next.
fn closest_within(refinement: &mut Refinement, most: f64, allowed_slack: f64) -> BoundedPlan {
    let mut stage = refinement.stage.clone();
    while refinement.advance() && nanoseconds(refinement) <= most {
        stage.clone_from(&refinement.stage);
    }
    let next = core::mem::replace(&mut refinement.stage, stage);
    let plan = BoundedPlan::new(refinement, allowed_slack);
    refinement.stage = next;
    plan
}

/// Runs all members in memory of its own; nothing if there is none.
pub(super) fn try_out(
    plan: &BoundedPlan,
    graph: &Ranked<'_>,
    task: &Task<'_>,
) -> Result<Option<Tally>, Error> {
    let footprint = plan.fit(graph, &task.options)?;
    let shares = footprint.share(0..plan.rule.members);
    with_own_memory(footprint.words(), |memory| plan.run(graph, shares, memory)).transpose()
}
