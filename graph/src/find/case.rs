//! The searches into which a query falls: one for each way to contain a given vertex or edge.

use super::query::Query;
use crate::Graph;
use crate::prepare::anchors::{Anchors, images};
use crate::prepare::order::Order;
use crate::prepare::subgraph::roles_by_label;

/// A query with one choice of anchors. Each wanted copy is in some case.
#[derive(Clone, Copy)]
pub(super) struct Case<'a> {
    pub(super) query: &'a Query<'a>,
    anchors: Anchors,
    pub(super) order: Order,
    /// Under a range, the pattern vertices whose greatest image must be in it.
    ranged: u16,
}

impl<'a> Case<'a> {
    pub(super) fn each(query: &'a Query<'a>) -> impl Iterator<Item = Self> {
        // A path with given ends may not be reversible.
        let pattern = match query.ends {
            [None, None] => *query.pattern,
            _ => (query.pattern).distinguishing(query.pattern.walk_order()[0].into()),
        };
        let anchors = Anchors::each(&pattern, images(query.request.filter.through).len());
        anchors.map(|anchors| Self::new(query, anchors))
    }

    fn new(query: &'a Query<'a>, anchors: Anchors) -> Self {
        let pattern = query.pattern;
        // Color coding follows a path or a cycle from end to end.
        let mut order = match query.is_chain() && query.may_color() {
            true => Order::of(pattern),
            false => Order::starting_with(pattern, anchors.vertices()),
        };
        let (mut symmetry, mut ranged) = (anchors.symmetry, 0);
        if query.range.is_some() {
            let first = order.levels()[0].vertex();
            (symmetry, ranged) = (symmetry.distinguishing(first), symmetry.orbit(first));
        }
        if query.request.filter.induced {
            order.forbid_other_links(pattern);
        }
        Self {
            query,
            anchors,
            order: order.without_symmetry(&symmetry),
            ranged,
        }
    }

    /// Writes the pattern vertices that each of the graph's may stand for.
    pub(super) fn assign_roles(&self, graph: Graph<'_>, roles: &mut [u16]) {
        let (query, images) = (self.query, images(self.query.request.filter.through));
        if query.ends == [None; 2] {
            (self.anchors).assign_roles(graph, query.pattern, &images, roles);
        } else {
            self.assign_roles_by_ends(graph, roles);
            for (&p, image) in self.anchors.vertices().iter().zip(images) {
                take_roles(1 << p, roles, |v| v != image);
            }
        }
        if let Some((start, end)) = query.range {
            take_roles(self.order.levels()[0].role, roles, |v| v < start);
            take_roles(self.ranged, roles, |v| v >= end);
        }
    }

    fn assign_roles_by_ends(&self, graph: Graph<'_>, roles: &mut [u16]) {
        let Query { pattern, ends, .. } = *self.query;
        let walk = pattern.walk_order();
        // At first, each entry says which of the two sets its vertex is in.
        roles.fill(0);
        for (end, vertices) in ends.into_iter().enumerate() {
            (vertices.unwrap_or_default().iter()).for_each(|&v| roles[v as usize] |= 1 << end);
        }
        for (v, roles) in (0..).zip(roles) {
            let mut allowed = roles_by_label(&graph, pattern, v);
            for (end, p) in [walk[0], walk[pattern.vertex_count() - 1]]
                .into_iter()
                .enumerate()
            {
                if ends[end].is_some() && *roles >> end & 1 == 0 {
                    allowed &= !(1 << p);
                }
            }
            *roles = allowed;
        }
    }
}

fn take_roles(taken: u16, roles: &mut [u16], from: impl Fn(u32) -> bool) {
    let losers = (0..).zip(roles).filter(|&(v, _)| from(v));
    losers.for_each(|(_, roles)| *roles &= !taken);
}
