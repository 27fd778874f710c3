//! Tree sampling: draw maps of a spanning tree of the pattern, and see how many are copies.
//!
//! Draws are independent coin flips whose chance is the embeddings over a known total, so the
//! interval is a theorem on every graph. Each member draws until its first acceptance. The number
//! of members then fixes the width in advance, and shards need not meet to know when to stop.

mod fitted;
mod layout;
mod rule;
mod sampler;
mod spanning;
mod tables;
#[cfg(all(test, feature = "std"))]
mod tests;
mod trial;

use core::ops::Range;

use evenhue::{Family, Guarantee};

use self::fitted::{Fitted, spans};
pub(crate) use self::rule::SamplingRule;
use self::rule::{DRAWS, TOTAL};
pub(crate) use self::sampler::{Image, TreeSampler};
pub(crate) use self::trial::Trial;
use super::common::{Footprint, Goal, Method, Shares, Tally, Task, with_own_memory};
use crate::math::cost::search::COUNTING_STEP;
use crate::math::cost::tree_sampling as cost;
use crate::math::random::Random;
use crate::prepare::adjacency::Adjacency;
use crate::request::policy::tree_sampling::{FOR_PARTS, MOST_TO_FIT, MOST_TO_TRY};
use crate::request::{Needs, Serves};
use crate::{Count, CountMethod, Error};

/// With fewer, a trial does not show the share at all.
const FEWEST_ACCEPTANCES: u64 = 3;
const FIRST_TRIAL_DRAWS: u64 = 4096;
/// A member gives up after this many times the draws that it is expected to need.
const PATIENCE: f64 = 1024.0;
/// Where no share is known, all members together give up after about this many draws.
const BLIND_DRAWS: u64 = 1 << 25;
/// Each member gets at least this many of them.
const FEWEST_BLIND_DRAWS: u64 = 64;

/// A planned run of draws.
pub(crate) struct TreeSampling {
    rule: SamplingRule,
    /// The words of the sampler's tables.
    words: usize,
    nanoseconds: Option<f64>,
    finished: Option<Tally>,
}

impl TreeSampling {
    /// The plan that is made with no trial.
    fn blind(task: &Task<'_>) -> Result<Self, Error> {
        let (options, confidence) = (
            &task.options,
            task.options.accuracy.confidence_for(Guarantee::Sampled),
        );
        let members =
            SamplingRule::members_for(options.accuracy.epsilon_for(Guarantee::Sampled), confidence);
        let rule = SamplingRule {
            members,
            most_draws: (BLIND_DRAWS / members).max(FEWEST_BLIND_DRAWS),
            confidence,
            parts: task.parts() as u64,
            prunes: true,
            fitted: None,
        };
        Ok(Self {
            rule,
            words: TreeSampler::words(&task.graph, &task.pattern, task.options.filter)?,
            nanoseconds: None,
            finished: None,
        })
    }

    /// Prepares the draws with more care for as long as that pays, and tells whether their share
    /// has been seen. It gives nothing where there is no memory for a trial.
    fn try_out(&mut self, task: &Task<'_>, goal: Goal) -> Result<Option<bool>, Error> {
        let (graph, pattern, filter) = (task.graph, &task.pattern, task.options.filter);
        let size = graph.vertex_count() + Adjacency::most_links(&graph);
        let (filling, pruning) = (self.words as f64 * cost::ENTRY, size as f64 * cost::PRUNING);
        let try_with = |workspace: &mut [u64]| {
            self.rule.prunes = false;
            let sampler = TreeSampler::new(graph, pattern, filter, false, workspace)?;
            let trial = Self::first_trial(&sampler);
            if self.drawing(task, &sampler, &trial) <= 10.0 * (filling + pruning) {
                return self.adopt(task, goal, (&sampler, trial), filling);
            }
            self.rule.prunes = true;
            let sampler = TreeSampler::new(graph, pattern, filter, true, workspace)?;
            let trial = Self::first_trial(&sampler);
            if self.drawing(task, &sampler, &trial) > MOST_TO_FIT
                && let Some(has_share) =
                    self.try_fitted(task, goal, sampler.total(), filling + pruning)?
            {
                return Ok(has_share);
            }
            self.adopt(task, goal, (&sampler, trial), filling + pruning)
        };
        let words = TreeSampler::words(&graph, pattern, filter)?;
        with_own_memory(words, try_with).transpose()
    }

    /// Adopts fitted draws, if they have far fewer outcomes than the `total` of the usual ones.
    fn try_fitted(
        &mut self,
        task: &Task<'_>,
        goal: Goal,
        total: Count,
        setup: f64,
    ) -> Result<Option<bool>, Error> {
        let words = Fitted::words(task);
        if !Fitted::suits(task)
            || Footprint::fit(words, task.parts().max(1), &task.options).is_err()
        {
            return Ok(None);
        }
        let budget = (goal.nanoseconds.min(MOST_TO_FIT) / COUNTING_STEP) as u64;
        let try_with = |workspace: &mut [u64]| {
            let Some(mut fitted) = Fitted::new(task, budget, workspace)? else {
                return Ok(None);
            };
            let (forest, setup) = (
                fitted.best_forest()?,
                setup + fitted.steps as f64 * COUNTING_STEP,
            );
            let sampler = fitted.sampler(forest)?;
            if sampler.total().0 > total.0 >> 1u32 {
                return Ok(None);
            }
            (self.rule.fitted, self.words) = (Some(forest), words);
            self.adopt(task, goal, (&sampler, Trial::new()), setup)
                .map(Some)
        };
        with_own_memory(words, try_with).unwrap_or(Ok(None))
    }

    fn first_trial(sampler: &TreeSampler<'_>) -> Trial {
        let mut trial = Trial::new();
        trial.extend(sampler, FIRST_TRIAL_DRAWS);
        trial
    }

    /// What all members would take, as far as `trial` shows.
    fn drawing(&self, task: &Task<'_>, sampler: &TreeSampler<'_>, trial: &Trial) -> f64 {
        let per_draw = TreeSampler::nanoseconds_per_draw(&task.pattern, self.words);
        match trial.accepted {
            _ if sampler.total() == Count::ZERO => 0.0,
            ..FEWEST_ACCEPTANCES => f64::INFINITY,
            _ => self.rule.members as f64 * trial.draws_per_acceptance() * per_draw,
        }
    }

    /// Plans the draws of a sampler that takes `setup` to build, and tells whether the rest of its
    /// trial saw what share of them is accepted.
    fn adopt(
        &mut self,
        task: &Task<'_>,
        goal: Goal,
        (sampler, mut trial): (&TreeSampler<'_>, Trial),
        setup: f64,
    ) -> Result<bool, Error> {
        if sampler.total() == Count::ZERO {
            (self.rule.members, self.rule.most_draws, self.nanoseconds) = (1, 0, Some(0.0));
            return Ok(true);
        }
        let per_draw = TreeSampler::nanoseconds_per_draw(&task.pattern, self.words);
        let members = self.rule.members as f64;
        // A share that shows too few acceptances in this long could not meet the goal.
        let trial_time = (goal.nanoseconds * Trial::ACCEPTANCES as f64 / members).min(MOST_TO_TRY);
        trial.extend(
            sampler,
            ((trial_time / per_draw) as u64).max(FIRST_TRIAL_DRAWS),
        );
        if trial.accepted < FEWEST_ACCEPTANCES {
            // The interval will be wide in any case, so its draws keep to the time of the goal.
            let affordable = (goal.nanoseconds / per_draw / members) as u64;
            self.rule.most_draws = self.rule.most_draws.min(affordable.max(FEWEST_BLIND_DRAWS));
            self.nanoseconds = Some(setup + members * self.rule.most_draws as f64 * per_draw);
            return Ok(false);
        }
        let per_member = trial.draws_per_acceptance() * per_draw;
        self.rule.most_draws = (PATIENCE * trial.draws_per_acceptance()) as u64;
        self.rule.members = (self.rule.members).max(members_for_parts(task, per_member));
        let drawing = self.rule.members as f64 * per_member;
        self.nanoseconds = Some(setup + drawing);
        // Drawing now spares a short run from filling the tables a second time.
        if task.parts() == 0 && drawing <= 4.0 * setup {
            self.finished = Some(self.draw(task, sampler, 0..self.rule.members, &mut [])?);
        }
        Ok(true)
    }

    /// Runs members, and adds each accepted copy to the `counts` of its vertices or edges.
    fn draw(
        &self,
        task: &Task<'_>,
        sampler: &TreeSampler<'_>,
        members: Range<u64>,
        counts: &mut [u64],
    ) -> Result<Tally, Error> {
        let most_draws = if sampler.total() == Count::ZERO {
            0
        } else {
            self.rule.most_draws
        };
        let (mut tally, mut image, mut draws) = (Tally::default(), Image::default(), 0u128);
        for member in task.graph.stop.cut(members.clone()) {
            let random = &mut Random::new(task.options.seed, member);
            let accepted = sampler.draw_until_accepted(most_draws, random, &mut image);
            draws += u128::from(accepted.unwrap_or(most_draws));
            if accepted.is_some() {
                tally.record(0, 1.into(), false)?;
                count_parts(task, &image, counts);
            }
        }
        tally.add_to(DRAWS, draws.into())?;
        if members.start == 0 {
            tally.add_to(TOTAL, sampler.total())?;
        }
        tally.cover(members);
        Ok(tally)
    }
}

impl<'a> Method<'a> for TreeSampling {
    type Rule = SamplingRule;

    const SERVES: Serves = Serves {
        guarantees: &[Guarantee::Sampled],
        needs: Needs::of(&[
            Needs::DIRECTION,
            Needs::LABELS,
            Needs::VERTEX_CLASSES,
            Needs::EDGE_CLASSES,
            Needs::ABSENT_EDGES,
            Needs::INDUCED,
            Needs::THROUGH,
            Needs::PER_VERTEX,
            Needs::PER_EDGE,
        ]),
    };

    fn plan(task: &Task<'a>, goal: Goal) -> Result<Self, Error> {
        let mut plan = Self::blind(task)?;
        plan.fit(task)?;
        let has_share = plan.try_out(task, goal)?;
        if has_share == Some(false) && !goal.allows_wider(&task.options) {
            return Err(Error::TooWide {
                method: CountMethod::TreeSampling,
                epsilon: task.options.accuracy.epsilon_for(Guarantee::Sampled),
            });
        }
        Ok(plan)
    }

    fn resume(task: &Task<'a>, rule: &SamplingRule, _: Option<Family<'a>>) -> Result<Self, Error> {
        let mut plan = Self::blind(task)?;
        let is_foreign = |forest| !Fitted::suits(task) || !spans(forest, &task.pattern);
        if (plan.rule.confidence, plan.rule.parts) != (rule.confidence, rule.parts)
            || rule.fitted.is_some_and(is_foreign)
        {
            return Err(Error::ForeignSummary);
        } else if rule.fitted.is_some() {
            plan.words = Fitted::words(task);
        }
        let per_draw = TreeSampler::nanoseconds_per_draw(&task.pattern, plan.words);
        let draws = rule.members as f64 * rule.most_draws as f64 / PATIENCE;
        Ok(Self {
            rule: *rule,
            nanoseconds: Some(draws * per_draw),
            ..plan
        })
    }

    fn rule(&self) -> SamplingRule {
        self.rule
    }

    fn nanoseconds(&self) -> Option<f64> {
        self.nanoseconds
    }

    fn fit(&mut self, task: &Task<'a>) -> Result<Footprint, Error> {
        Footprint::fit(self.words, task.parts().max(1), &task.options)
    }

    fn run(
        &self,
        task: &Task<'a>,
        shares: Shares,
        workspace: &mut [u64],
        sums: Option<&mut [Count]>,
    ) -> Result<Tally, Error> {
        let (graph, pattern, filter) = (task.graph, &task.pattern, task.options.filter);
        let (tables, own) = workspace.split_at_mut(self.words);
        let mut fitted;
        let sampler = match self.rule.fitted {
            None => TreeSampler::new(graph, pattern, filter, self.rule.prunes, tables)?,
            Some(forest) => {
                fitted = Fitted::new(task, u64::MAX, tables)?.ok_or(Error::ForeignSummary)?;
                fitted.sampler(forest)?
            }
        };
        let sums = sums.unwrap_or_default();
        let parts = sums.len();
        let tally = shares.run(own, parts, |claim, counts, _| {
            let mut tally = Tally::default();
            while let Some(members) = claim() {
                tally.merge(&self.draw(task, &sampler, members, counts)?)?;
            }
            Ok(tally)
        })?;
        shares.gather(own, parts, |part, count: u64| {
            sums[part]
                .checked_add(u128::from(count).into())
                .map(|sum| sums[part] = sum)
        })?;
        Ok(tally)
    }

    fn finished(&self) -> Option<Tally> {
        self.finished
    }
}

/// The acceptances that give an average vertex or edge a standard error of ε, as time allows.
fn members_for_parts(task: &Task<'_>, nanoseconds_per_member: f64) -> u64 {
    let (graph, pattern) = (&task.graph, &task.pattern);
    let copies_to_cover = match (task.options.per_vertex, task.options.per_edge) {
        (true, _) => graph.vertex_count() as f64 / pattern.vertex_count() as f64,
        (_, true) => graph.edge_count() as f64 / pattern.edges().count().max(1) as f64,
        _ => 0.0,
    };
    let epsilon = task.options.accuracy.epsilon_for(Guarantee::Sampled);
    (copies_to_cover / (epsilon * epsilon)).min(FOR_PARTS / nanoseconds_per_member) as u64
}

fn count_parts(task: &Task<'_>, image: &Image, counts: &mut [u64]) {
    let (graph, pattern) = (&task.graph, &task.pattern);
    if counts.is_empty() {
        return;
    }
    if task.options.per_vertex {
        image[..pattern.vertex_count()]
            .iter()
            .for_each(|&v| counts[v as usize] += 1);
    } else {
        let arcs = pattern.edges().filter_map(|(p, q)| {
            let (from, to) = (image[p as usize], image[q as usize]);
            if graph.is_directed() {
                graph.arc(from, to)
            } else {
                graph.arc(from.min(to), from.max(to))
            }
        });
        arcs.for_each(|arc| counts[arc] += 1);
    }
}
