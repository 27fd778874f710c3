//! A shrunken graph with all that listing copies in it takes.

use super::bounds::{Bounds, UNLIMITED};
use super::lister::{Collector, Lister, Sweep, Unfinished};
use super::reach::Reach;
use crate::math::cost;
use crate::model::workspace::{Workspace, total_words};
use crate::prepare::host::Host;
use crate::prepare::order::{Image, Order};
use crate::prepare::shrink::Shrinker;
use crate::{Error, Extreme, Graph, Pattern};

/// Dropping vertices raises the bounds of others, but later rounds gain little.
const TIGHTENING_ROUNDS: usize = 4;

pub(crate) struct Site<'a> {
    pub(crate) pattern: Pattern,
    pub(crate) order: Order,
    pub(crate) host: Host<'a>,
    pub(crate) bounds: Bounds<'a>,
    shrinker: Shrinker<'a>,
    reach: Reach<'a>,
    /// How far `search` has come.
    pub(crate) sweep: Sweep,
    /// How often the graph has been tightened.
    pub(crate) version: u32,
}

impl<'a> Site<'a> {
    pub(crate) fn words(graph: &Graph<'_>, pattern: &Pattern, weighted: bool) -> usize {
        let n = graph.vertex_count();
        total_words([
            Host::words(graph, weighted),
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
        let mut host = Host::new(graph, pattern, extreme, roles, space)?;
        let mut shrinker = Shrinker::new(host.len(), space)?;
        shrinker.shrink(&mut host, pattern);
        let bounds = Bounds::new(&host, &order, space)?;
        Ok(Self {
            pattern: *pattern,
            order,
            sweep: Sweep::new(bounds.floor),
            reach: Reach::new(host.len(), space)?,
            version: 0,
            host,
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
        for _ in 0..TIGHTENING_ROUNDS {
            let before = self.host.len();
            self.bounds.strip_roles(&mut self.host, &self.order, limit);
            self.shrinker.shrink(&mut self.host, &self.pattern);
            self.bounds.compute(&self.host, &self.order);
            if self.host.len() == before {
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
        let (host, budget) = (&self.host, steps(nanoseconds));
        Lister::new(
            host,
            &self.order,
            &self.bounds,
            &mut self.reach,
            collector,
            budget,
        )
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
