//! Exact counts, in pieces that threads, shards and checkpoints can share out.
//!
//! Each copy belongs to one *start*, and the counts of disjoint ranges of starts add up. A count
//! is built once and then only read; each thread brings its own scratch words.

use core::ops::{ControlFlow, Range};

use super::counter::{Estimate, Plan, RootCounter};
use super::matrix::{self, Kernel, MatrixSearch};
use crate::math::roots::Roots;
use crate::model::filter::Filter;
use crate::model::workspace::{Workspace, total_words};
use crate::prepare::anchors::{Anchors, images};
use crate::prepare::shrink::Shrinker;
use crate::prepare::subgraph::{Side, Subgraph};
use crate::request::policy::Pacing;
use crate::request::policy::search::NEGLIGIBLE;
use crate::{Error, Graph, Pattern};

/// The count of the copies that pass a filter: in total, at each vertex or at each edge.
pub(crate) struct ExactCount<'a> {
    graph: Graph<'a>,
    subgraph: Subgraph<'a>,
    pattern: Pattern,
    filter: Filter,
    /// The first of [`plans`](Self::plans), and without anchors the only one.
    first_plan: Option<Plan>,
    pacing: Pacing,
    kernel: Kernel,
}

/// The parts of a graph that can get a count of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Parts {
    Vertices,
    /// An edge is indexed by its arc. If undirected, that is the arc from its lesser end.
    Edges,
}

impl Parts {
    /// Adds 1 to the count of each part that the copy contains.
    pub(crate) fn add(
        self,
        graph: &Graph<'_>,
        pattern: &Pattern,
        copy: &[u32],
        counts: &mut [u128],
    ) {
        match self {
            Self::Vertices => {
                let vertices = copy[..pattern.vertex_count()].iter();
                vertices.for_each(|&v| counts[v as usize] += 1);
            }
            Self::Edges => {
                let edge = |(p, q): (u32, u32)| graph.edge(copy[p as usize], copy[q as usize]);
                (pattern.edges().filter_map(edge)).for_each(|arc| counts[arc] += 1);
            }
        }
    }

    fn anchors(self) -> usize {
        match self {
            Self::Vertices => 1,
            Self::Edges => 2,
        }
    }
}

impl<'a> ExactCount<'a> {
    /// The words of workspace that `new` takes.
    pub(crate) fn words(graph: &Graph<'_>) -> usize {
        let shrinker = Shrinker::words(graph.vertex_count());
        total_words([Subgraph::words(graph, false), shrinker])
    }

    /// The words of scratch that each other call takes. Each spends O(n + m) setting them up. Those
    /// for rows will do for either kernel, which then goes along rows.
    pub(crate) fn scratch_words(graph: &Graph<'_>, kernel: Kernel) -> usize {
        let (n, capacity) = (graph.vertex_count(), Pacing::default().matrix_vertices);
        let matrix = match kernel {
            Kernel::Rows => 0,
            Kernel::Matrix => MatrixSearch::words(n, graph.is_directed(), capacity),
        };
        total_words([RootCounter::words(n), matrix])
    }

    #[cfg(any(feature = "alloc", test))]
    pub(crate) fn new(
        graph: Graph<'a>,
        pattern: &Pattern,
        filter: Filter,
        workspace: &'a mut [u64],
    ) -> Result<Self, Error> {
        Self::shrunk(graph, pattern, filter, true, workspace)
    }

    /// Which copies a start has depends on how far the graph was shrunk.
    pub(super) fn shrunk(
        graph: Graph<'a>,
        pattern: &Pattern,
        filter: Filter,
        is_brief: bool,
        workspace: &'a mut [u64],
    ) -> Result<Self, Error> {
        filter.check(&graph)?;
        let workspace = Workspace::with_room(workspace, Self::words(&graph))?.rest();
        let (for_subgraph, for_shrinker) = workspace.split_at_mut(Subgraph::words(&graph, false));
        let own_roles = Workspace::new(for_shrinker).take(graph.vertex_count())?;
        let roles = |roles: &mut [u16]| {
            roles.fill(0);
            let images = images(filter.through);
            for anchors in Anchors::each(pattern, images.len()) {
                anchors.assign_roles(graph, pattern, &images, own_roles);
                (roles.iter_mut().zip(&*own_roles)).for_each(|(all, own)| *all |= own);
            }
        };
        let mut subgraph = Subgraph::new(
            graph,
            pattern,
            None,
            roles,
            &mut Workspace::new(for_subgraph),
        )?;
        Shrinker::new(subgraph.len(), &mut Workspace::new(for_shrinker))?
            .brief(is_brief)
            .shrink(&mut subgraph, pattern);
        let mut count = Self {
            graph,
            subgraph,
            pattern: *pattern,
            filter,
            first_plan: None,
            pacing: Pacing::default(),
            kernel: Kernel::Rows,
        };
        count.first_plan = count.plans().take(1).last();
        graph.stop.guard(Ok(count))
    }

    pub(crate) fn paced(self, pacing: Pacing) -> Self {
        Self { pacing, ..self }
    }

    /// Leaves each of the graph's vertices only the `roles` that some copy may give it. No vertex is
    /// dropped, so each start keeps its copies.
    #[cfg(feature = "alloc")]
    pub(crate) fn keep_roles(&mut self, roles: &[u16]) {
        for v in 0..self.subgraph.len() {
            self.subgraph.roles[v] &= roles[self.subgraph.names()[v] as usize];
        }
    }

    pub(crate) fn kernel(&self) -> Kernel {
        self.kernel
    }

    /// Which copies a start has depends on the kernel. A new count goes along rows.
    pub(crate) fn set_kernel(&mut self, kernel: Kernel) {
        if core::mem::replace(&mut self.kernel, kernel) != kernel {
            self.first_plan = None;
            self.first_plan = self.plans().take(1).last();
        }
    }

    /// Takes the kernel that seems quicker, and returns its [`forecast`](Self::forecast).
    pub(crate) fn choose_kernel(
        &mut self,
        parts: Option<Parts>,
        scratch: &mut [u64],
    ) -> Result<Estimate, Error> {
        let fits_whole = self.subgraph.len() <= self.pacing.matrix_vertices;
        let mut forecast = |count: &mut Self, kernel| {
            count.set_kernel(kernel);
            count.forecast(parts, scratch)
        };
        if matrix::surely_gains(&self.pattern, fits_whole) {
            return forecast(self, Kernel::Matrix);
        }
        let by_rows = forecast(self, Kernel::Rows)?;
        if by_rows.nanoseconds() > NEGLIGIBLE
            && matrix::may_gain(&self.pattern, self.filter.induced)
        {
            let by_matrix = forecast(self, Kernel::Matrix)?;
            if by_matrix.steps < by_rows.steps {
                return Ok(by_matrix);
            }
            self.set_kernel(Kernel::Rows);
        }
        Ok(by_rows)
    }

    pub(crate) fn starts(&self) -> u32 {
        self.subgraph.len() as u32
    }

    /// The starts that stand for a range of the graph's vertices. Shrinking leaves fewer starts than
    /// vertices, so they are spread evenly.
    pub(crate) fn starts_of(&self, vertices: Range<u64>) -> Range<u32> {
        let n = self.graph.vertex_count() as u64;
        let start = |vertex: u64| (vertex.min(n) * u64::from(self.starts()) / n.max(1)) as u32;
        start(vertices.start)..start(vertices.end)
    }

    pub(crate) fn roots(&self) -> Roots {
        Roots::new(self.subgraph.len())
    }

    /// Tells apart searches whose starts would have different copies.
    #[cfg(feature = "alloc")]
    pub(crate) fn fingerprint(&self, plans: &[Plan]) -> u64 {
        let roots = self.roots().of(0..self.starts());
        let names = roots.map(|root| self.subgraph.names()[root as usize].into());
        let words = plans.iter().flat_map(Plan::words).chain(names);
        words.fold(1, |hash, word| crate::math::random::scramble(hash ^ word))
    }

    /// Plans for counting, among which each copy has exactly one.
    pub(crate) fn plans(&self) -> impl Iterator<Item = Plan> {
        let plan = |(index, anchors)| match self.first_plan {
            Some(plan) if index == 0 => plan,
            _ => Plan::for_counting(&anchors, self.filter.induced, self.kernel),
        };
        self.anchors().enumerate().map(plan)
    }

    /// The same for listing.
    pub(crate) fn listing_plans(&self) -> impl Iterator<Item = Plan> {
        (self.anchors())
            .map(|anchors| Plan::for_listing(&anchors, self.filter.induced, self.kernel))
    }

    fn anchors(&self) -> impl Iterator<Item = Anchors> + use<> {
        Anchors::each(&self.pattern, images(self.filter.through).len())
    }

    /// A counter for one of the plans, unless its anchors do not fit where they must be.
    pub(crate) fn counter<'c>(
        &'c self,
        plan: &'c Plan,
        scratch: &'c mut [u64],
    ) -> Result<Option<RootCounter<'c>>, Error> {
        let names = images(self.filter.through).into_iter();
        let images: Option<heapless::Vec<u32, 2>> =
            names.map(|v| self.subgraph.number(v)).collect();
        let Some(images) = images else {
            return Ok(None);
        };
        let mut counter = RootCounter::new(&self.subgraph, plan, self.pacing, scratch)?;
        Ok(counter.anchor(&images).then_some(counter))
    }

    /// The copies that belong to `starts`, and the steps that their roots took. It stops with
    /// [`Error::Interrupted`] soon after those pass `budget`.
    pub(crate) fn count(
        &self,
        starts: Range<u32>,
        scratch: &mut [u64],
        budget: u64,
    ) -> Result<(u128, u64), Error> {
        let (mut copies, mut steps) = (0, 0);
        for plan in self.plans() {
            if let Some(mut counter) = self.counter(&plan, scratch)? {
                let (setup, left) = (counter.meter.steps, budget.saturating_sub(steps));
                counter.meter.limit(left);
                for root in self.roots().of(starts.clone()) {
                    copies = add(copies, counter.count(root)?)?;
                }
                steps += counter.meter.steps - setup;
            }
        }
        Ok((copies, steps))
    }

    /// Adds the share of `starts` to the `counts` of the copies that contain each part.
    pub(crate) fn count_parts(
        &self,
        parts: Parts,
        starts: Range<u32>,
        scratch: &mut [u64],
        counts: &mut [u128],
    ) -> Result<(), Error> {
        let names = self.subgraph.names();
        for plan in self.plans_for(parts) {
            let Some(mut counter) = self.counter(&plan, scratch)? else {
                continue;
            };
            for root in self.roots().of(starts.clone()) {
                let name = names[root as usize];
                if self.filter != Filter::default() {
                    counter.list(root, &mut |copy| {
                        parts.add(&self.graph, &self.pattern, copy, counts);
                        ControlFlow::Continue(())
                    })?;
                } else if parts == Parts::Vertices {
                    counts[name as usize] = add(counts[name as usize], counter.count(root)?)?;
                } else if counter.push(root) {
                    // An undirected edge is counted from its busier end.
                    let heads = self.subgraph.rows(Side::Out).row(root).iter();
                    for &head in heads.filter(|&&head| self.subgraph.is_directed() || head < root) {
                        if let Some(arc) = self.graph.edge(name, names[head as usize]) {
                            counts[arc] = add(counts[arc], counter.count(head)?)?;
                        }
                    }
                    counter.pop();
                }
            }
        }
        Ok(())
    }

    /// Without a filter, each part in turn holds the anchors. With one, the copies are listed.
    fn plans_for(&self, parts: Parts) -> impl Iterator<Item = Plan> {
        let is_filtered = self.filter != Filter::default();
        let moving = Anchors::each(&self.pattern, parts.anchors());
        let moving = moving.take_while(move |_| !is_filtered);
        let listing = self.listing_plans().take_while(move |_| is_filtered);
        listing.chain(moving.map(|anchors| Plan::for_moving_anchors(&anchors, self.kernel)))
    }

    /// About what `count` and `count_parts` take over all starts.
    pub(crate) fn forecast(
        &self,
        parts: Option<Parts>,
        scratch: &mut [u64],
    ) -> Result<Estimate, Error> {
        let for_parts = parts.into_iter().flat_map(|parts| self.plans_for(parts));
        self.estimate(&mut self.plans().chain(for_parts), scratch)
    }

    /// Estimates the sum of the searches by `plans`.
    pub(crate) fn estimate(
        &self,
        plans: &mut dyn Iterator<Item = Plan>,
        scratch: &mut [u64],
    ) -> Result<Estimate, Error> {
        let mut total = Estimate::default();
        for plan in plans {
            if let Some(mut counter) = self.counter(&plan, scratch)? {
                total.add(counter.estimate(), 1.0);
            }
        }
        Ok(total)
    }
}

fn add(total: u128, more: u128) -> Result<u128, Error> {
    total.checked_add(more).ok_or(Error::Overflow)
}
