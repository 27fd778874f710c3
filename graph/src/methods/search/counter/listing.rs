//! Visits each copy of a plan that has no tail.

use core::ops::ControlFlow;

use super::{RootCounter, SETUP_STEPS};
use crate::Error;
use crate::prepare::order::Image;

/// Takes the graph's vertex for each pattern vertex.
type Visit<'a> = &'a mut dyn FnMut(&Image) -> ControlFlow<()>;

impl RootCounter<'_> {
    /// Visits the copies that belong to `root`.
    pub(crate) fn list(&mut self, root: u32, visit: Visit<'_>) -> Result<(), Error> {
        if self.admits(root) {
            self.list_with(self.depth, root, visit);
        }
        self.check_not_stopped()
    }

    /// Goes down from the ceiling. That leaves the most room for the levels that must be lower, so
    /// that the first copies do not wait behind a branch in which symmetry rules out all.
    fn list_from(&mut self, at: usize, visit: Visit<'_>) {
        self.prefetch_below(at);
        let level = &self.plan.order.levels()[at];
        let ceiling = level.ceiling(&self.image).min(self.subgraph.len() as u32);
        if let Some(parent) = level.parent() {
            let row = self.row(parent);
            let row = match row.last() {
                Some(&last) if last >= ceiling => &row[..row.partition_point(|&v| v < ceiling)],
                _ => row,
            };
            self.meter.steps += SETUP_STEPS + row.len() as u64;
            (row.iter().rev()).for_each(|&v| self.list_with(at, v, visit));
        } else {
            self.meter.steps += SETUP_STEPS + u64::from(ceiling);
            (0..ceiling)
                .rev()
                .for_each(|v| self.list_with(at, v, visit));
        }
    }

    #[inline(always)]
    fn list_with(&mut self, at: usize, v: u32, visit: Visit<'_>) {
        if !self.fits(at)(self, v)
            || v < self.plan.lower_levels[at].into()
            || !self.meter.may_go_on()
        {
            return;
        }
        if self.hand_over(at, v) {
            self.list_in_matrix(visit);
        } else if at + 1 < self.plan.trunk {
            self.place(at, v);
            self.list_from(at + 1, visit);
            self.lift(at);
        } else {
            self.image[at] = v;
            if visit(&self.plan.order.embedding(self.subgraph, &self.image)).is_break() {
                self.meter.stop();
            }
        }
    }
}
