//! Exact search in a bit matrix, for any copies of a dense or an induced pattern.
//!
//! A search in a fixed order can spend hours below one bad early choice. So half of each turn goes to
//! short searches in random orders, whose lengths follow Luby, Sinclair and Zuckerman's sequence.
//! The other half sweeps the roots, which alone can show that there is no other copy.

use core::ops::ControlFlow;

use crate::find::driver::Searcher;
use crate::math::cost::search::COUNTING_STEP;
use crate::math::random::Random;
use crate::methods::search::instance::Instance;
use crate::methods::search::lister::Unfinished;
use crate::methods::search::matrix::{Classes, Descent, MatrixSearch, surely_gains};
use crate::methods::search::meter::Meter;
use crate::prepare::collector::Collector;

/// The steps of the shortest random search: enough to place a large pattern several times.
const SHORTEST_SEARCH: u64 = 1 << 13;

/// The steps between two looks at the interrupt.
const STEPS_PER_LOOK: u64 = 1 << 16;

/// Searches in a matrix, if it has one, and along `rows` where that may not be enough.
pub(super) struct Restarts<'m, S> {
    rows: S,
    matrix: Option<MatrixSearch<'m>>,
    /// The version of the instance that the matrix and the sweep belong to.
    version: Option<u32>,
    /// The roots that the sweep has yet to do; nothing once one of them did not fit the matrix.
    roots_left: Option<u32>,
    random: Random,
    searches: u64,
}

impl<'m, S> Restarts<'m, S> {
    pub(super) fn new(rows: S, matrix: Option<MatrixSearch<'m>>) -> Self {
        Self {
            rows,
            matrix,
            version: None,
            roots_left: None,
            random: Random::new(0, 0),
            searches: 0,
        }
    }

    /// Searches in random orders for about `steps`, and breaks once the collector wants no more.
    fn try_at_random(
        &mut self,
        instance: &Instance<'_>,
        classes: &Classes,
        collector: &mut dyn Collector,
        mut steps: u64,
    ) -> ControlFlow<()> {
        let (subgraph, role) = (&instance.subgraph, instance.order.levels()[0].role);
        let (n, classes) = (subgraph.len() as u32, &classes.unordered());
        while let Some(matrix) = &mut self.matrix
            && steps > 0
            && !subgraph.stop().is_raised()
        {
            let first = self.random.below(n.max(1).into()) as u32;
            let mut roots = (first..n).chain(0..first).enumerate();
            let Some((passed, root)) = roots.find(|&(_, v)| subgraph.plays(v, role)) else {
                break;
            };
            let (root, mut loading) = ([root], Meter::new(subgraph.stop(), STEPS_PER_LOOK));
            matrix.load(subgraph, classes, &root, true, &mut loading);
            // A root is kept until its searches have taken as long as loading it did.
            let (loading, mut spent) = (loading.steps + passed as u64, 0);
            while spent <= loading.min(steps) {
                self.searches += 1;
                let mut meter = Meter::new(subgraph.stop(), STEPS_PER_LOOK);
                meter.limit((SHORTEST_SEARCH * luby(self.searches)).min(steps));
                let descent = matrix.below(classes, &root, &mut meter);
                offer(descent.shuffled(&mut self.random), instance, collector)?;
                spent += 1 + meter.steps;
            }
            steps = steps.saturating_sub(loading + spent);
        }
        ControlFlow::Continue(())
    }

    /// Sweeps on for about `steps`, and breaks once the collector has had all that it wants.
    fn sweep(
        &mut self,
        instance: &Instance<'_>,
        classes: &Classes,
        collector: &mut dyn Collector,
        steps: u64,
    ) -> ControlFlow<()> {
        let (subgraph, role) = (&instance.subgraph, instance.order.levels()[0].role);
        let mut meter = Meter::new(subgraph.stop(), STEPS_PER_LOOK);
        meter.limit(steps);
        while let (Some(matrix), Some(left)) = (&mut self.matrix, self.roots_left) {
            let Some(root) = left.checked_sub(1) else {
                return ControlFlow::Break(());
            };
            if subgraph.plays(root, role) {
                if !matrix.load(subgraph, classes, &[root], false, &mut meter) {
                    self.roots_left = None;
                    break;
                }
                offer(
                    matrix.below(classes, &[root], &mut meter),
                    instance,
                    collector,
                )?;
                if !meter.may_go_on() {
                    break;
                }
            }
            self.roots_left = Some(root);
        }
        ControlFlow::Continue(())
    }
}

impl<S: Searcher> Searcher for Restarts<'_, S> {
    fn search(
        &mut self,
        instance: &mut Instance<'_>,
        collector: &mut dyn Collector,
        nanoseconds: u64,
    ) -> Result<(), Unfinished> {
        let Some(matrix) = self.matrix.as_mut().filter(|_| collector.limit() >= 0) else {
            return self.rows.search(instance, collector, nanoseconds);
        };
        let (subgraph, levels) = (&instance.subgraph, instance.order.levels());
        let classes = Classes::new(levels, subgraph.is_directed(), 1, levels.len());
        if self.version.replace(instance.version) != Some(instance.version) {
            matrix.turn_to(subgraph, &classes);
            self.roots_left = Some(subgraph.len() as u32);
        }
        let is_enough = surely_gains(&instance.pattern, matrix.is_whole());
        let steps = (nanoseconds as f64 / COUNTING_STEP / 2.0) as u64;
        if self
            .try_at_random(instance, &classes, collector, steps)
            .is_break()
            || self.sweep(instance, &classes, collector, steps).is_break()
        {
            Ok(())
        } else if is_enough && self.roots_left.is_some() {
            Err(Unfinished)
        } else {
            self.rows.search(instance, collector, nanoseconds)
        }
    }

    fn roots_left(&self) -> Option<u32> {
        self.roots_left
    }
}

/// Gives the collector the copies of a descent, and breaks once it wants no more.
fn offer(
    descent: Descent<'_, '_>,
    instance: &Instance<'_>,
    collector: &mut dyn Collector,
) -> ControlFlow<()> {
    descent.visit(&mut |image| {
        collector.accept(&instance.order.embedding(&instance.subgraph, image), 0);
        match collector.limit() {
            0.. => ControlFlow::Continue(()),
            _ => ControlFlow::Break(()),
        }
    })
}

/// The term at `index`, from 1, of the sequence 1, 1, 2, 1, 1, 2, 4, 1, …
fn luby(mut index: u64) -> u64 {
    while !(index + 1).is_power_of_two() {
        index -= (1 << index.ilog2()) - 1;
    }
    index.div_ceil(2)
}
