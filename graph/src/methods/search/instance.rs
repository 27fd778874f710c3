//! One instance of branch and bound: the pruned graph, and the tables that listing needs.

use super::bounds::{Bounds, UNLIMITED};
use super::lister::{Lister, Sweep, Unfinished};
use super::reach::Reach;
use crate::math::cost;
use crate::model::workspace::{Workspace, total_words};
use crate::prepare::apart::Apart;
use crate::prepare::collector::Collector;
use crate::prepare::order::{Image, Order};
use crate::prepare::shrink::Shrinker;
use crate::prepare::subgraph::Subgraph;
use crate::{Error, Extreme, Graph, Pattern};

/// Dropping vertices raises the bounds of others, but later rounds gain little.
const TIGHTENING_ROUNDS: usize = 4;

pub(crate) struct Instance<'a> {
    pub(crate) pattern: Pattern,
    pub(crate) order: Order,
    pub(crate) subgraph: Subgraph<'a>,
    pub(crate) bounds: Bounds<'a>,
    /// The copies that exact search keeps away from.
    pub(crate) apart: Apart<'a>,
    shrinker: Shrinker<'a>,
    reach: Reach<'a>,
    /// How far `search` has come.
    pub(crate) sweep: Sweep,
    /// How often the graph has been tightened.
    pub(crate) version: u32,
}

impl<'a> Instance<'a> {
    pub(crate) fn words(graph: &Graph<'_>, pattern: &Pattern, weighted: bool) -> usize {
        let n = graph.vertex_count();
        total_words([
            Subgraph::words(graph, weighted),
            Shrinker::words(n),
            Bounds::words(n, pattern.vertex_count()),
            Reach::words(n),
        ])
    }

    /// `roles` writes the roles that each vertex may have.
    pub(crate) fn new(
        graph: Graph<'a>,
        pattern: &Pattern,
        order: Order,
        extreme: Option<Extreme>,
        roles: impl FnOnce(&mut [u16]),
        space: &mut Workspace<'a>,
    ) -> Result<Self, Error> {
        let mut subgraph = Subgraph::new(graph, pattern, extreme, roles, space)?;
        let mut shrinker = Shrinker::new(subgraph.len(), space)?;
        shrinker.shrink(&mut subgraph, pattern);
        graph.stop.check()?;
        let bounds = Bounds::new(&subgraph, &order, space)?;
        Ok(Self {
            pattern: *pattern,
            order,
            sweep: Sweep::new(bounds.floor),
            reach: Reach::new(subgraph.len(), space)?,
            version: 0,
            apart: Apart::default(),
            subgraph,
            bounds,
            shrinker,
        })
    }

    /// Searches on, for about `nanoseconds`, until `collector` has had every copy that it wants.
    pub(crate) fn search(
        &mut self,
        collector: &mut dyn Collector,
        nanoseconds: u64,
    ) -> Result<(), Unfinished> {
        let mut sweep = self.sweep;
        let result = sweep.run_with(&mut self.lister(collector, nanoseconds));
        self.sweep = sweep;
        result
    }

    /// Offers `collector` any copies at all, for about `nanoseconds`, until it sets a limit.
    pub(crate) fn find_witnesses(&mut self, collector: &mut dyn Collector, nanoseconds: u64) {
        let mut until_limited = UntilLimited(collector);
        let mut lister = self.lister(&mut until_limited, nanoseconds);
        // Witnesses only speed up what follows, so it does no harm to run out of time.
        let (Ok(()) | Err(Unfinished)) = Sweep::new(UNLIMITED).run_with(&mut lister);
    }

    /// Drops the vertices that the bounds keep out of every copy within `limit`.
    pub(crate) fn tighten(&mut self, limit: i64) {
        for _ in self.subgraph.stop().cut(0..TIGHTENING_ROUNDS) {
            let before = self.subgraph.len();
            self.bounds
                .strip_roles(&mut self.subgraph, &self.order, limit);
            self.shrinker.shrink(&mut self.subgraph, &self.pattern);
            self.bounds.compute(&self.subgraph, &self.order);
            if self.subgraph.len() == before {
                break;
            }
        }
        self.sweep.begin_pass_again();
        self.version += 1;
    }

    fn lister<'s>(
        &'s mut self,
        collector: &'s mut dyn Collector,
        nanoseconds: u64,
    ) -> Lister<'s, 'a> {
        let (subgraph, budget) = (&self.subgraph, steps(nanoseconds));
        let mut lister = Lister::new(
            subgraph,
            &self.order,
            &self.bounds,
            &mut self.reach,
            collector,
            budget,
        );
        lister.apart = self.apart;
        lister
    }
}

/// The steps of listing that fit in `nanoseconds`.
pub(crate) fn steps(nanoseconds: u64) -> u64 {
    nanoseconds / cost::search::BOUNDING_STEP
}

/// Wants nothing more once the collector inside has a limit.
struct UntilLimited<'a>(&'a mut dyn Collector);

impl Collector for UntilLimited<'_> {
    fn limit(&self) -> i64 {
        match self.0.limit() {
            UNLIMITED => UNLIMITED,
            _ => i64::MIN,
        }
    }

    fn accept(&mut self, vertices: &Image, weight: i64) {
        self.0.accept(vertices, weight);
    }
}
