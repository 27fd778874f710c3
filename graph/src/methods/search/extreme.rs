//! Exact counts of the lightest or the heaviest copies.

use core::ops::Range;

use super::bounds::UNLIMITED;
use super::instance::{Instance, steps};
use super::lister::Lister;
use super::reach::Reach;
use crate::math::roots::Roots;
use crate::model::filter::Filter;
use crate::model::workspace::Workspace;
use crate::prepare::anchors::{Anchors, images};
use crate::prepare::collector::Collector;
use crate::prepare::order::{Image, Order};
use crate::{Error, Extreme, Graph, Pattern};

/// The count of the lightest or the heaviest copies. What branch and bound will cost cannot be
/// foreseen, so each call takes a budget in nanoseconds, counted in steps and not by a clock.
pub(crate) struct ExtremeCount<'a> {
    pub(super) instance: Instance<'a>,
    extreme: Extreme,
    record: Record,
}

impl<'a> ExtremeCount<'a> {
    /// The words of workspace that `new` takes.
    pub(crate) fn words(graph: &Graph<'_>, pattern: &Pattern) -> usize {
        Instance::words(graph, pattern, true)
    }

    /// The words of scratch that `count` takes.
    pub(crate) fn scratch_words(graph: &Graph<'_>) -> usize {
        Reach::words(graph.vertex_count())
    }

    /// Counts the copies that pass `filter` with one choice of `anchors`.
    pub(crate) fn new(
        graph: Graph<'a>,
        pattern: &Pattern,
        extreme: Extreme,
        (filter, anchors): (Filter, &Anchors),
        workspace: &'a mut [u64],
    ) -> Result<Self, Error> {
        let mut space = Workspace::with_room(workspace, Self::words(&graph, pattern))?;
        let mut order = Order::starting_with(pattern, anchors.vertices());
        order = order.without_symmetry(&anchors.symmetry);
        if filter.induced {
            order.forbid_other_links(pattern);
        }
        let images = images(filter.through);
        let roles = |roles: &mut [u16]| anchors.assign_roles(graph, pattern, &images, roles);
        Ok(Self {
            instance: Instance::new(graph, pattern, order, Some(extreme), roles, &mut space)?,
            extreme,
            record: Record(None),
        })
    }

    /// Searches for the extreme weight, and tells whether it is settled. `count` needs it to be.
    /// Either way, the vertices that are too far from the best weight yet seen are dropped.
    pub(crate) fn settle(&mut self, nanoseconds: u64) -> bool {
        let is_settled = self.instance.search(&mut self.record, nanoseconds).is_ok();
        if !is_settled {
            self.instance.find_witnesses(&mut self.record, nanoseconds);
        }
        let limit = if is_settled { i64::MIN } else { UNLIMITED };
        self.instance.tighten(self.record.0.unwrap_or(limit));
        is_settled
    }

    /// The best weight of any copy yet seen.
    pub(crate) fn weight(&self) -> Option<i64> {
        self.record.0.map(|weight| self.extreme.sign() * weight)
    }

    pub(crate) fn starts(&self) -> u32 {
        self.instance.subgraph.len() as u32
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
        let Instance {
            subgraph,
            order,
            bounds,
            ..
        } = &self.instance;
        let mut reach = Reach::new(subgraph.len(), &mut Workspace::new(scratch))?;
        let (weight, mut copies) = (self.record.0.unwrap_or(i64::MIN), 0);
        let mut ties = Ties(weight, |vertices: &Image| {
            copies += 1;
            visit(&vertices[..order.levels().len()]);
        });
        let mut lister = Lister::new(
            subgraph,
            order,
            bounds,
            &mut reach,
            &mut ties,
            steps(nanoseconds),
        );
        let is_finished = Roots::new(subgraph.len())
            .of(starts)
            .all(|root| lister.list(root, weight).is_ok());
        Ok(is_finished.then_some(copies))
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
