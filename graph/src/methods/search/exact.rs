//! Exact counts, in pieces that threads, shards and checkpoints can share out.
//!
//! Each copy belongs to one *start*, and the counts of disjoint ranges of starts add up. A count
//! is built once and then only read; each thread brings its own scratch words.

use core::ops::Range;

use super::bounds::UNLIMITED;
use super::counter::Counter;
use super::lister::{Collector, Lister};
use super::plan::Plan;
use super::reach::Reach;
use super::site::{Site, steps};
use crate::math::cost;
use crate::model::workspace::{Workspace, total_words};
use crate::prepare::host::{Host, all_roles};
use crate::prepare::order::{Image, Order};
use crate::prepare::shrink::Shrinker;
use crate::{Error, Extreme, Graph, Pattern};

/// The count of all copies, in total or at each vertex.
pub(crate) struct ExactCount<'a> {
    host: Host<'a>,
    pattern: Pattern,
    plan: Plan,
}

impl<'a> ExactCount<'a> {
    /// The words of workspace that `new` takes.
    pub(crate) fn words(graph: &Graph<'_>) -> usize {
        let shrinker = Shrinker::words(graph.vertex_count());
        total_words([Host::words(graph, false), shrinker])
    }

    /// The words of scratch that each other call takes. Each spends O(n + m) setting them up.
    pub(crate) fn scratch_words(graph: &Graph<'_>) -> usize {
        Counter::words(graph.vertex_count())
    }

    pub(crate) fn new(
        graph: Graph<'a>,
        pattern: &Pattern,
        workspace: &'a mut [u64],
    ) -> Result<Self, Error> {
        let mut space = Workspace::with_room(workspace, Self::words(&graph))?;
        let mut host = Host::new(graph, pattern, None, all_roles(graph, pattern), &mut space)?;
        Shrinker::new(host.len(), &mut space)?.shrink(&mut host, pattern);
        Ok(Self {
            host,
            pattern: *pattern,
            plan: Plan::new(pattern),
        })
    }

    pub(crate) fn starts(&self) -> u32 {
        self.host.len() as u32
    }

    /// The copies that belong to `starts`.
    pub(crate) fn count(&self, starts: Range<u32>, scratch: &mut [u64]) -> Result<u128, Error> {
        let mut counter = Counter::new(&self.host, &self.plan, scratch)?;
        roots(&self.host, starts).try_fold(0, |total, root| add(total, counter.count(root)?))
    }

    /// Adds to `counts`, which the graph's vertices index, the copies through each of `starts`.
    /// Over all starts, the counts add up to k times the copies.
    pub(crate) fn count_per_vertex(
        &self,
        starts: Range<u32>,
        scratch: &mut [u64],
        counts: &mut [u128],
    ) -> Result<(), Error> {
        for plan in self.rooted_plans() {
            let mut counter = Counter::new(&self.host, &plan, scratch)?;
            for root in roots(&self.host, starts.clone()) {
                let count = &mut counts[self.host.names()[root as usize] as usize];
                *count = add(*count, counter.count(root)?)?;
            }
        }
        Ok(())
    }

    /// About how many nanoseconds `count` takes over all starts. The input alone decides it.
    pub(crate) fn cost(&self, scratch: &mut [u64]) -> Result<f64, Error> {
        self.cost_of(&self.plan, scratch)
    }

    /// The same for `count_per_vertex`.
    pub(crate) fn cost_per_vertex(&self, scratch: &mut [u64]) -> Result<f64, Error> {
        (self.rooted_plans().map(|plan| self.cost_of(&plan, scratch))).sum()
    }

    /// A plan for each orbit. A copy puts just one orbit on each of its vertices.
    fn rooted_plans(&self) -> impl Iterator<Item = Plan> {
        (self.pattern.orbits()).map(|(root, _)| Plan::rooted(&self.pattern, root))
    }

    /// Probes from evenly spaced points of the list of arcs, so that hubs get their share.
    fn cost_of(&self, plan: &Plan, scratch: &mut [u64]) -> Result<f64, Error> {
        const PROBES_PER_ROUND: u64 = 64;
        const MOST_ROUNDS: u32 = 64;
        const MOST_STEPS: u64 = 1 << 21;
        let host = &self.host;
        let share = |v| PROBES_PER_ROUND * (1 + host.degree(v) as u64);
        let spacing = host.vertices().map(share).sum::<u64>() / PROBES_PER_ROUND;
        let mut state = 0u64;
        let mut random = || {
            // The high bits of Knuth's linear congruential generator.
            state = (state.wrapping_mul(6364136223846793005)).wrapping_add(1442695040888963407);
            state >> 20
        };
        let mut counter = Counter::new(host, plan, scratch)?;
        let (setup, mut total, mut rounds) = (counter.steps, 0.0, 0);
        while rounds < MOST_ROUNDS && counter.steps < setup + MOST_STEPS {
            let (mut next, mut passed) = (random() % spacing.max(1), 0);
            for root in host.vertices() {
                passed += share(root);
                while next < passed {
                    total += counter.probe(root, &mut random) * spacing as f64 / share(root) as f64;
                    next += spacing;
                }
            }
            counter.steps += host.len() as u64;
            rounds += 1;
        }
        Ok((setup as f64 + total / f64::from(rounds)) * cost::search::COUNTING_STEP)
    }
}

/// The count of the lightest or the heaviest copies. What branch and bound will cost cannot be
/// foreseen, so each call takes a budget in nanoseconds, counted in steps and not by a clock.
pub(crate) struct ExtremeCount<'a> {
    site: Site<'a>,
    extreme: Extreme,
    record: Record,
}

impl<'a> ExtremeCount<'a> {
    /// The words of workspace that `new` takes.
    pub(crate) fn words(graph: &Graph<'_>, pattern: &Pattern) -> usize {
        Site::words(graph, pattern, true)
    }

    /// The words of scratch that `count` takes.
    pub(crate) fn scratch_words(graph: &Graph<'_>) -> usize {
        Reach::words(graph.vertex_count())
    }

    pub(crate) fn new(
        graph: Graph<'a>,
        pattern: &Pattern,
        extreme: Extreme,
        workspace: &'a mut [u64],
    ) -> Result<Self, Error> {
        let mut space = Workspace::with_room(workspace, Self::words(&graph, pattern))?;
        let order = Order::of(pattern).without_symmetry(pattern);
        Ok(Self {
            site: Site::new(
                graph,
                pattern,
                order,
                Some(extreme),
                all_roles(graph, pattern),
                &mut space,
            )?,
            extreme,
            record: Record(None),
        })
    }

    /// Searches for the extreme weight, and tells whether it is settled. `count` needs it to be.
    /// Either way, the vertices that are too far from the best weight yet seen are dropped.
    pub(crate) fn settle(&mut self, nanoseconds: u64) -> bool {
        let is_settled = self.site.search(&mut self.record, nanoseconds).is_ok();
        if !is_settled {
            self.site.find_witnesses(&mut self.record, nanoseconds);
        }
        let limit = if is_settled { i64::MIN } else { UNLIMITED };
        self.site.tighten(self.record.0.unwrap_or(limit));
        is_settled
    }

    /// The best weight of any copy yet seen.
    pub(crate) fn weight(&self) -> Option<i64> {
        self.record.0.map(|weight| self.extreme.sign() * weight)
    }

    pub(crate) fn starts(&self) -> u32 {
        self.site.host.len() as u32
    }

    /// Calls `visit` with the vertices of each copy of the settled weight that belongs to
    /// `starts`. Returns how many there are, or nothing if the budget ran out.
    pub(crate) fn count(
        &self,
        starts: Range<u32>,
        scratch: &mut [u64],
        nanoseconds: u64,
        visit: &mut dyn FnMut(&[u32]),
    ) -> Result<Option<u128>, Error> {
        let Site {
            host,
            order,
            bounds,
            ..
        } = &self.site;
        let mut reach = Reach::new(host.len(), &mut Workspace::new(scratch))?;
        let (weight, mut copies) = (self.record.0.unwrap_or(i64::MIN), 0);
        let mut ties = Ties(weight, |vertices: &Image| {
            copies += 1;
            visit(&vertices[..order.levels().len()]);
        });
        let mut lister = Lister::new(
            host,
            order,
            bounds,
            &mut reach,
            &mut ties,
            steps(nanoseconds),
        );
        let is_finished = roots(host, starts).all(|root| lister.list(root, weight).is_ok());
        Ok(is_finished.then_some(copies))
    }

    #[cfg(any(feature = "alloc", test))]
    pub(crate) fn host(&self) -> &Host<'a> {
        &self.site.host
    }
}

/// The least weight seen.
struct Record(Option<i64>);

impl Collector for Record {
    fn limit(&self) -> i64 {
        self.0.map_or(UNLIMITED, |weight| weight - 1)
    }

    fn accept(&mut self, _: &Image, weight: i64) {
        self.0 = Some(weight);
    }
}

/// Passes on every copy within a fixed weight.
struct Ties<F>(i64, F);

impl<F: FnMut(&Image)> Collector for Ties<F> {
    fn limit(&self) -> i64 {
        self.0
    }

    fn accept(&mut self, vertices: &Image, _: i64) {
        self.1(vertices);
    }
}

/// The host's vertices for `starts`, scattered so that every range has its share of the hubs.
fn roots(host: &Host<'_>, starts: Range<u32>) -> impl Iterator<Item = u32> {
    let n = host.len() as u64;
    let is_coprime = |&stride: &u64| {
        let (mut a, mut b) = (n, stride);
        while b != 0 {
            (a, b) = (b, a % b);
        }
        a == 1
    };
    let golden_section = (n * 0x9e37_79b9) >> 32;
    let stride = (golden_section..n).find(is_coprime).unwrap_or(1);
    (u64::from(starts.start)..n.min(starts.end.into()))
        .map(move |start| (start * stride % n) as u32)
}

fn add(total: u128, more: u128) -> Result<u128, Error> {
    total.checked_add(more).ok_or(Error::Overflow)
}
