//! Hands the levels below a placed one to the search in a bit matrix.

use core::ops::ControlFlow;

use super::{Estimate, Plan, RootCounter};
use crate::Error;
use crate::math::random::Random;
use crate::methods::search::matrix::{Classes, MatrixSearch};
use crate::model::workspace::Workspace;
use crate::prepare::order::Image;
use crate::prepare::subgraph::Subgraph;

/// Filling a matrix is dear beside one probe of it, so it is probed up to this often.
const MOST_PROBES: u32 = 32;

pub(super) struct Handover<'a> {
    search: MatrixSearch<'a>,
    /// The classes below the level that was last handed over, and how many times the plan counts
    /// each way to place them.
    classes: Classes,
    repeats: u64,
}

impl<'a> Handover<'a> {
    /// Also returns the steps taken.
    pub(super) fn new(
        subgraph: &Subgraph<'_>,
        plan: &Plan,
        capacity: usize,
        space: &mut Workspace<'a>,
    ) -> Result<(Self, u64), Error> {
        let mut search =
            MatrixSearch::new(subgraph.len(), subgraph.is_directed(), capacity, space)?;
        let (classes, repeats) = plan.classes(plan.anchors + 1, subgraph.is_directed());
        let steps = search.turn_to(subgraph, &classes);
        Ok((
            Self {
                search,
                classes,
                repeats,
            },
            steps,
        ))
    }
}

impl RootCounter<'_> {
    /// Whether the matrix now holds all that follows from `v` at level `at`.
    #[inline(always)]
    pub(super) fn hand_over(&mut self, at: usize, v: u32) -> bool {
        // Filling a matrix takes about as long as searching one level along rows.
        self.handover.is_some() && at + 2 < self.plan.trunk && self.load(at, v)
    }

    #[inline(never)]
    fn load(&mut self, at: usize, v: u32) -> bool {
        let Some(Handover {
            search,
            classes,
            repeats,
        }) = &mut self.handover
        else {
            return false;
        };
        if classes.placed() != at + 1 {
            (*classes, *repeats) = self.plan.classes(at + 1, self.subgraph.is_directed());
        }
        self.image[at] = v;
        // What reaches far seldom fits, so it is tried only once for each root.
        (search.is_whole() || at == self.depth || !classes.is_wide())
            && search.load(
                self.subgraph,
                classes,
                &self.image[..=at],
                false,
                &mut self.meter,
            )
    }

    /// What [`descend`](Self::descend) would give below the level that was handed over.
    #[inline(never)]
    pub(super) fn count_in_matrix(&mut self) -> u128 {
        self.handover.as_mut().map_or(
            0,
            |Handover {
                 search,
                 classes,
                 repeats,
             }| {
                let ways = search
                    .below(classes, &self.image[..classes.placed()], &mut self.meter)
                    .count();
                ways.saturating_mul((*repeats).into())
            },
        )
    }

    #[inline(never)]
    pub(super) fn list_in_matrix(&mut self, visit: &mut dyn FnMut(&Image) -> ControlFlow<()>) {
        if let Some(Handover {
            search, classes, ..
        }) = &mut self.handover
        {
            let descent = search.below(classes, &self.image[..classes.placed()], &mut self.meter);
            let embedding = |image: &Image| self.plan.order.embedding(self.subgraph, image);
            if descent
                .visit(&mut |image| visit(&embedding(image)))
                .is_break()
            {
                self.meter.stop();
            }
        }
    }

    /// Estimates what lies below the level that was handed over, in about as many steps as the
    /// `loading` of the matrix took.
    pub(super) fn probe_in_matrix(&mut self, loading: u64, random: &mut Random) -> Estimate {
        let (mut sum, mut probes, end) = (Estimate::default(), 0, self.meter.steps + loading);
        while let Some(Handover {
            search,
            classes,
            repeats,
        }) = &mut self.handover
            && (probes == 0 || probes < MOST_PROBES && self.meter.steps < end)
        {
            let descent = search.below(classes, &self.image[..classes.placed()], &mut self.meter);
            let (ways, steps) = descent.probe(random);
            (sum.copies, sum.steps) = (sum.copies + ways * *repeats as f64, sum.steps + steps);
            probes += 1;
        }
        let mut mean = Estimate {
            steps: loading as f64,
            ..Estimate::default()
        };
        mean.add(sum, 1.0 / f64::from(probes));
        mean
    }
}
