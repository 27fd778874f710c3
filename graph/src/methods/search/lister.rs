//! Lists copies one by one, by branch and bound.

use super::bounds::{Bounds, NEVER, plus, without};
use super::reach::{Reach, is_below_root};
use crate::prepare::apart::Apart;
use crate::prepare::collector::Collector;
use crate::prepare::order::{Image, Level, MAX, Order};
use crate::prepare::subgraph::Subgraph;

/// The budget ran out first, or the work was interrupted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Unfinished;

pub(crate) struct Lister<'a, 'r> {
    subgraph: &'a Subgraph<'a>,
    order: &'a Order,
    bounds: &'a Bounds<'a>,
    reach: &'a mut Reach<'r>,
    collector: &'a mut dyn Collector,
    image: Image,
    /// No heavier copy is looked for.
    limit: i64,
    /// The least bound that was past the limit.
    nearest_miss: i64,
    /// Measuring distances waits until a root has cost as much as the last measuring did.
    steps_to_measure: Option<u64>,
    pub(crate) measuring_steps: u64,
    /// The steps that are left.
    pub(crate) budget: u64,
    pub(crate) apart: Apart<'a>,
}

impl<'a, 'r> Lister<'a, 'r> {
    pub(crate) fn new(
        subgraph: &'a Subgraph<'a>,
        order: &'a Order,
        bounds: &'a Bounds<'a>,
        reach: &'a mut Reach<'r>,
        collector: &'a mut dyn Collector,
        budget: u64,
    ) -> Self {
        Self {
            subgraph,
            order,
            bounds,
            reach,
            collector,
            image: [0; MAX],
            limit: 0,
            nearest_miss: NEVER,
            steps_to_measure: None,
            measuring_steps: 0,
            budget,
            apart: Apart::default(),
        }
    }

    /// The greatest weight that the collector still wants.
    pub(crate) fn wanted(&self) -> i64 {
        self.collector.limit()
    }

    /// Lists the wanted copies at `root` that weigh at most `ceiling`. No copy there that was
    /// passed over for its weight is lighter than the result.
    pub(crate) fn list(&mut self, root: u32, ceiling: i64) -> Result<i64, Unfinished> {
        (self.limit, self.nearest_miss) = (ceiling.min(self.wanted()), NEVER);
        self.steps_to_measure = Some(self.measuring_steps);
        self.spend(1)?;
        self.try_vertex(0, root, without(self.bounds.floor, self.bounds.loose(0)))?;
        Ok(self.nearest_miss)
    }

    /// `bound` is the weight of the edges placed, plus the least that each branch left can add.
    fn descend(&mut self, at: usize, bound: i64) -> Result<(), Unfinished> {
        let subgraph = self.subgraph;
        subgraph.stop().check().or(Err(Unfinished))?;
        let Some(level) = self.order.levels().get(at) else {
            let embedding = self.order.embedding(subgraph, &self.image);
            self.collector.accept(&embedding, bound);
            self.limit = self.limit.min(self.wanted());
            return self.spend(MAX as u64);
        };
        // Going down from the ceiling leaves the most room for the levels that must be lower.
        let ceiling = level.ceiling(&self.image);
        let Some(parent) = level.parent() else {
            self.spend(subgraph.len() as u64)?;
            let others = bound - self.bounds.loose(at);
            let mut vertices = (0..ceiling.min(subgraph.len() as u32)).rev();
            return vertices.try_for_each(|v| self.try_vertex(at, v, others));
        };
        let from = self.image[parent.level];
        let others = bound - self.bounds.branch(at, from);
        let rows = subgraph.rows(parent.side);
        self.spend(2 + rows.row(from).len() as u64)?;
        let mut arcs = rows.arcs(from).rev().skip_while(|&(v, _)| v >= ceiling);
        arcs.try_for_each(|(v, weight)| self.try_vertex(at, v, others + weight))
    }

    /// `others` bounds all but the level's rest.
    #[inline(always)]
    fn try_vertex(&mut self, at: usize, v: u32, others: i64) -> Result<(), Unfinished> {
        let level = &self.order.levels()[at];
        let is_far = self.steps_to_measure.is_none() && !self.reach.allows(level, v);
        if !self.is_within_limit(plus(others, self.bounds.rest(at, v)))
            || is_far
            || self.image[..at].contains(&v)
        {
            return Ok(());
        }
        let bound = plus(
            others + self.bounds.hanging(level, v),
            self.closing(level, v),
        );
        if !self.is_within_limit(bound) {
            return Ok(());
        }
        self.image[at] = v;
        if self
            .apart
            .rules_out(&self.image[..=at], self.subgraph.names())
        {
            return Ok(());
        }
        if self.steps_to_measure == Some(0) {
            self.measure_distances();
        }
        self.descend(at + 1, bound)
    }

    /// The weight of the level's closers if `v` is there, or `NEVER` if its links are wrong.
    #[inline]
    fn closing(&mut self, level: &Level, v: u32) -> i64 {
        const SEARCH_STEPS: u64 = 4;
        if level.tested != 0 {
            self.budget = self.budget.saturating_sub(SEARCH_STEPS);
            if !self.order.passes(self.subgraph, &self.image, level, v) {
                return NEVER;
            }
        }
        let mut sum = 0;
        for link in level.closers() {
            self.budget = self.budget.saturating_sub(SEARCH_STEPS);
            match self
                .subgraph
                .rows(link.side)
                .weight(self.image[link.level], v)
            {
                Some(weight) => sum += weight,
                None => return NEVER,
            }
        }
        for link in level.forbidden() {
            self.budget = self.budget.saturating_sub(SEARCH_STEPS);
            if self
                .subgraph
                .rows(link.side)
                .weight(self.image[link.level], v)
                .is_some()
            {
                return NEVER;
            }
        }
        sum
    }

    #[inline]
    fn is_within_limit(&mut self, bound: i64) -> bool {
        if bound > self.limit {
            self.nearest_miss = self.nearest_miss.min(bound);
        }
        bound <= self.limit
    }

    fn measure_distances(&mut self) {
        let (levels, root) = (self.order.levels(), self.image[0]);
        self.measuring_steps =
            (self.reach).measure(self.subgraph, root, levels, is_below_root(levels));
        self.budget = self.budget.saturating_sub(self.measuring_steps);
        self.steps_to_measure = None;
    }

    #[inline]
    fn spend(&mut self, steps: u64) -> Result<(), Unfinished> {
        self.steps_to_measure = self.steps_to_measure.map(|left| left.saturating_sub(steps));
        self.budget = self.budget.checked_sub(steps).ok_or(Unfinished)?;
        Ok(())
    }
}

/// Passes over all roots under a rising ceiling, so that light copies come first and then prune
/// the rest. It can stop when its budget runs out, and go on later.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sweep {
    ceiling: i64,
    nearest_miss: i64,
    roots_done: usize,
}

impl Sweep {
    pub(crate) fn new(ceiling: i64) -> Self {
        Self {
            ceiling,
            nearest_miss: NEVER,
            roots_done: 0,
        }
    }

    /// For when the vertices have been numbered anew.
    pub(crate) fn begin_pass_again(&mut self) {
        *self = Self::new(self.ceiling);
    }

    /// Goes on until a collector, which wants weights up to `wanted`, has had every such copy.
    pub(crate) fn run(
        &mut self,
        roots: usize,
        floor: i64,
        mut wanted: i64,
        list: ListRoot<'_>,
    ) -> Result<(), Unfinished> {
        while floor <= wanted {
            while self.roots_done < roots {
                let nearest_miss;
                (nearest_miss, wanted) = list(self.roots_done, self.ceiling)?;
                self.nearest_miss = self.nearest_miss.min(nearest_miss);
                self.roots_done += 1;
            }
            if self.nearest_miss > wanted {
                break;
            }
            let raise = self.ceiling.saturating_sub(floor).max(0) / 2;
            *self = Self::new(self.ceiling.saturating_add(raise).max(self.nearest_miss));
        }
        Ok(())
    }

    /// Runs with one lister for all roots.
    pub(crate) fn run_with(&mut self, lister: &mut Lister<'_, '_>) -> Result<(), Unfinished> {
        let (roots, floor) = (lister.subgraph.len(), lister.bounds.floor);
        self.run(roots, floor, lister.wanted(), &mut |done, ceiling| {
            let nearest_miss = lister.list((roots - 1 - done) as u32, ceiling)?;
            Ok((nearest_miss, lister.wanted()))
        })
    }
}

/// Lists the copies within a ceiling at the root that has this many greater ones. It returns what
/// [`Lister::list`] does, and the greatest weight that is wanted afterwards.
pub(crate) type ListRoot<'a> = &'a mut dyn FnMut(usize, i64) -> Result<(i64, i64), Unfinished>;
