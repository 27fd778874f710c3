//! Choosing how closely to examine the walks, and running the blocks.
//!
//! The width is known only at the end. So planning runs the quick choices outright, and judges the
//! slow ones by a sample of starts.

use evenhue::{Family, Guarantee};

use super::counter::Kind;
use super::starts::{Block, LANES};
use super::terms::{BoundsRule, Terms};
use crate::methods::common::{
    Footprint, Goal, Method, Rule, Shares, Tally, Task, run_in_own_memory, with_own_memory,
};
use crate::request::policy::bounds::{MOST_TO_TRY, MOST_WITHOUT_AIM, NEGLIGIBLE};
use crate::request::{Needs, Serves};
use crate::{Count, CountMethod, Error};

const FEWEST_STARTS: usize = 64;

/// Planned walk bounds.
#[derive(Clone, Copy)]
pub(crate) struct WalkBounds {
    kind: Kind,
    rule: BoundsRule,
    nanoseconds: f64,
    finished: Option<Tally>,
}

impl WalkBounds {
    /// The least and the most copies, if the task has walk bounds that take next to no time.
    pub(crate) fn if_quick(task: &Task<'_>) -> Option<(Count, Count)> {
        task.needs().check_method(Self::SERVES.needs).ok()?;
        let mut plan = Self::choices(task, Kind::of(task).ok()?)
            .take_while(|plan| plan.nanoseconds <= NEGLIGIBLE)
            .last()?;
        let tally = run_in_own_memory(&mut plan, task).ok()??;
        plan.rule.answer(&tally, task.automorphisms).ok()?.certain
    }

    pub(super) fn new(task: &Task<'_>, kind: Kind, starts: usize, is_second_order: bool) -> Self {
        let rule = BoundsRule {
            vertices: task.graph.vertex_count(),
            starts,
            is_second_order,
        };
        let [setup, block] = kind.nanoseconds(task, &rule);
        Self {
            kind,
            rule,
            nanoseconds: setup + block * rule.members() as f64,
            finished: None,
        }
    }

    /// The choices, from the quickest to the closest.
    fn choices<'t>(task: &'t Task<'_>, kind: Kind) -> impl Iterator<Item = Self> + Clone + 't {
        let n = task.graph.vertex_count();
        let buckets = core::iter::successors(Some(FEWEST_STARTS), |starts| starts.checked_mul(4));
        let buckets = buckets.take_while(move |&starts| kind.takes_buckets() && starts <= n / 2);
        let first_order = buckets.chain([n]).map(|starts| (starts, false));
        let all = first_order.chain(kind.has_second_order().then_some((n, true)));
        all.map(move |(starts, is_second_order)| Self::new(task, kind, starts, is_second_order))
    }

    /// Runs all members now, and gives the width; nothing without an allocator.
    fn try_out(&mut self, task: &Task<'_>) -> Result<Option<f64>, Error> {
        self.finished = run_in_own_memory(self, task)?;
        let answer = self
            .finished
            .map(|tally| self.rule.answer(&tally, task.automorphisms));
        Ok(answer.transpose()?.map(|answer| answer.width()))
    }

    /// Estimates the terms from the 32 first ranks, and 16 from each further doubling.
    fn sample(mut self, task: &Task<'_>) -> Result<Option<Terms>, Error> {
        let (footprint, n) = (self.fit(task)?, self.rule.vertices);
        let trial = |memory: &mut [u64]| {
            let (shared, scratch) = memory.split_at_mut(footprint.shared);
            let counter = self.kind.counter(task, &self.rule, shared)?;
            let (mut first, mut estimate) = (0, Terms::default());
            while first < n {
                task.graph.stop.check()?;
                let step = (first.min(n - first) / LANES).max(1);
                let terms = counter.terms(&Block::spaced(first + step / 2, step), scratch)?;
                (first, estimate) = (
                    first + LANES * step,
                    estimate.plus_times(terms, step as f64),
                );
            }
            Ok(estimate)
        };
        with_own_memory(footprint.shared + footprint.own, trial).transpose()
    }

    /// The quickest choice that is, or is expected to be, as narrow as `epsilon`.
    fn narrow_enough(
        task: &Task<'_>,
        kind: Kind,
        epsilon: f64,
        most: f64,
    ) -> Result<Option<Self>, Error> {
        // Trials that take most of the time to beat would lose more than they could win.
        let blocks = 2 + (task.graph.vertex_count() / (2 * LANES)).max(1).ilog2();
        let quickest = Self::choices(task, kind).next();
        let trials = quickest.map_or(0.0, |plan| {
            plan.nanoseconds / plan.rule.members() as f64 * f64::from(blocks)
        });
        if trials > MOST_TO_TRY.max(most / 2.0) {
            return Ok(None);
        }
        let choices = Self::choices(task, kind).take_while(|plan| plan.nanoseconds <= most);
        let negligible = choices
            .clone()
            .filter(|plan| plan.nanoseconds <= NEGLIGIBLE)
            .count();
        let (mut sampled, mut last_tried) = ([None; 2], None);
        for mut plan in choices.skip(negligible.saturating_sub(1)) {
            let BoundsRule {
                starts,
                vertices,
                is_second_order,
            } = plan.rule;
            // A choice that takes no longer than a sample would is simply tried.
            let is_brief = starts < vertices && plan.rule.members() <= blocks.into();
            if plan.nanoseconds > NEGLIGIBLE && starts != FEWEST_STARTS && !is_brief {
                let terms = &mut sampled[usize::from(is_second_order)];
                if terms.is_none() {
                    *terms = Self::new(task, kind, vertices, is_second_order).sample(task)?;
                }
                let closest =
                    terms.map_or(f64::INFINITY, |terms: Terms| terms.width(is_second_order));
                // What buckets add to the width falls at least in step with their size.
                let expected = match last_tried.filter(|_| starts < vertices) {
                    Some((fewer, width)) => {
                        closest + f64::max(width - closest, 0.0) * fewer as f64 / starts as f64
                    }
                    None => closest,
                };
                match plan.nanoseconds <= MOST_TO_TRY {
                    true if closest <= 1.25 * epsilon => {}
                    false if expected <= epsilon * if starts < vertices { 0.85 } else { 1.0 } => {
                        return Ok(Some(plan));
                    }
                    _ => continue,
                }
            }
            match plan.try_out(task)? {
                Some(width) if width <= epsilon => return Ok(Some(plan)),
                width => last_tried = width.map(|width| (starts, width)),
            }
        }
        Ok(None)
    }
}

impl<'a> Method<'a> for WalkBounds {
    type Rule = BoundsRule;

    const SERVES: Serves = Serves {
        guarantees: &[Guarantee::Proven],
        needs: Needs::of(&[
            Needs::DIRECTION,
            Needs::LABELS,
            Needs::VERTEX_CLASSES,
            Needs::EDGE_CLASSES,
        ]),
    };

    fn plan(task: &Task<'a>, goal: Goal) -> Result<Self, Error> {
        let (kind, method) = (Kind::of(task)?, CountMethod::WalkBounds);
        let epsilon = task.options.accuracy.epsilon_for(goal.guarantee);
        let too_wide = Error::TooWide { method, epsilon };
        if task.options.tried & method.bit() != 0 {
            return Err(too_wide);
        } else if let Some(plan) = Self::narrow_enough(task, kind, epsilon, goal.nanoseconds)? {
            return Ok(plan);
        }
        let mut choices = Self::choices(task, kind);
        let quickest = choices.next();
        let closest = choices
            .take_while(|plan| plan.nanoseconds <= MOST_WITHOUT_AIM)
            .last();
        let is_allowed = goal.allows_wider(&task.options) || goal.is_forced && epsilon == 1.0;
        closest.or(quickest).filter(|_| is_allowed).ok_or(too_wide)
    }

    fn resume(task: &Task<'a>, rule: &BoundsRule, _: Option<Family<'a>>) -> Result<Self, Error> {
        let kind = Kind::of(task)?;
        let is_possible = rule.vertices == task.graph.vertex_count()
            && (rule.starts == rule.vertices || kind.takes_buckets())
            && (!rule.is_second_order || kind.has_second_order());
        is_possible
            .then(|| Self::new(task, kind, rule.starts, rule.is_second_order))
            .ok_or(Error::ForeignSummary)
    }

    fn rule(&self) -> BoundsRule {
        self.rule
    }

    fn nanoseconds(&self) -> Option<f64> {
        Some(self.nanoseconds)
    }

    fn fit(&mut self, task: &Task<'a>) -> Result<Footprint, Error> {
        let [shared, own] = self.kind.words(task, &self.rule);
        Footprint::fit(shared, own, &task.options)
    }

    fn run(
        &self,
        task: &Task<'a>,
        shares: Shares,
        workspace: &mut [u64],
        _: Option<&mut [Count]>,
    ) -> Result<Tally, Error> {
        let (shared, own) = workspace.split_at_mut(self.kind.words(task, &self.rule)[0]);
        let counter = self.kind.counter(task, &self.rule, shared)?;
        shares.run(own, 0, |claim, _: &mut [u64], scratch| {
            let mut tally = Tally::default();
            while let Some(members) = claim() {
                for member in members.clone() {
                    task.graph.stop.check()?;
                    let block = Block::of(member, self.rule.starts, self.rule.vertices);
                    counter.terms(&block, scratch)?.add_to(&mut tally)?;
                }
                tally.cover(members);
            }
            Ok(tally)
        })
    }

    fn finished(&self) -> Option<Tally> {
        self.finished
    }
}
