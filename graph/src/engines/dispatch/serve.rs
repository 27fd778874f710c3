//! Feeding colorings to each kind of engine.

use super::{Engine, Kind, MOST_BATCH};
use crate::engines::cycle;
use crate::engines::tree;
#[cfg(feature = "alloc")]
use crate::engines::treewidth::{Scratch, TreewidthCount};
use crate::math::semiring::{Lightest, Semiring};
use crate::math::simd::Level;
use crate::{Count, Error};

/// Counts a batch of colorings, which lie back to back, and adds one result for each.
pub(crate) type CountBatch<'c> = &'c mut dyn FnMut(&[u8], &mut dyn Results) -> Result<(), Error>;

/// Where an engine's colorings come from.
pub(crate) trait Colorings {
    /// The length of one coloring.
    fn vertices(&self) -> usize;
    fn for_each_batch(&mut self, count: CountBatch<'_>) -> Result<(), Error>;
}

/// Where an engine's results go.
pub(crate) trait Results {
    fn add(&mut self, weight: i64, count: Count) -> Result<(), Error>;
    fn wants_vertices(&self) -> bool;
    fn add_at(&mut self, vertex: u32, count: Count) -> Result<(), Error>;

    fn add_exact(&mut self, result: Lightest) -> Result<(), Error> {
        let (weight, count) = result.checked()?;
        self.add(weight, count.into())
    }
}

impl Engine<'_> {
    /// Counts every coloring that `worker` brings.
    pub(crate) fn serve(
        &self,
        worker: &mut dyn Colorings,
        workspace: &mut [u64],
    ) -> Result<(), Error> {
        match (&self.kind, self.sign) {
            (Kind::Tree(engine), _) => serve_tree(engine, worker, workspace),
            (Kind::Cycle(engine), None) => {
                serve_cycle(engine.prepare::<u64>(1, workspace)?, worker)
            }
            (Kind::Cycle(engine), Some(sign)) => {
                serve_cycle(engine.prepare::<Lightest>(sign, workspace)?, worker)
            }
            (Kind::DenseCycle(engine), _) => {
                let (mut counter, level) = (engine.prepare(workspace)?, Level::detect());
                worker.for_each_batch(&mut |colorings, results| {
                    counter
                        .count(colorings, level)
                        .try_for_each(|count| results.add(0, count.into()))
                })
            }
            (Kind::ShortCycle(engine), _) => {
                let mut counter = engine.prepare(workspace)?;
                worker.for_each_batch(&mut |colorings, results| {
                    counter
                        .count(colorings)
                        .try_for_each(|count| results.add(0, count.into()))
                })
            }
            #[cfg(feature = "alloc")]
            (&Kind::Treewidth(circuit, colors), sign) => {
                serve_treewidth(circuit, colors, sign.unwrap_or(1), worker)
            }
            (Kind::WeightedForest(engine), sign) => {
                let mut counter = engine.prepare(sign.unwrap_or(1), workspace)?;
                worker.for_each_batch(&mut |coloring, results| {
                    results.add_exact(counter.count(coloring))
                })
            }
            (Kind::LowMemory(engine), _) => worker.for_each_batch(&mut |coloring, results| {
                results.add_exact(engine.count(coloring, workspace)?)
            }),
        }
    }
}

fn serve_cycle<S: Semiring>(
    mut counter: cycle::Counter<'_, S>,
    worker: &mut dyn Colorings,
) -> Result<(), Error> {
    worker.for_each_batch(&mut |coloring, results| {
        if results.wants_vertices() {
            counter.count_per_vertex(coloring, |v, count| {
                results.add_at(v, count.checked()?.1.into())
            })?;
        }
        results.add_exact(counter.count(coloring))
    })
}

fn serve_tree(
    engine: &tree::Engine<'_>,
    worker: &mut dyn Colorings,
    workspace: &mut [u64],
) -> Result<(), Error> {
    let widen = |count| match count {
        tree::Count::Exact(count) => Ok(count.into()),
        tree::Count::Rounded(count) => Count::from_f64(count),
    };
    let n = worker.vertices();
    #[cfg(feature = "alloc")]
    let mut per_vertex = alloc::vec::Vec::new();
    engine.prepare(workspace)?;
    worker.for_each_batch(&mut |colorings, results| {
        let counts = &mut [tree::Count::Exact(0); MOST_BATCH][..colorings.len() / n];
        engine.count(colorings, workspace, counts)?;
        counts
            .iter()
            .try_for_each(|&count| results.add(0, widen(count)?))?;
        #[cfg(feature = "alloc")]
        if results.wants_vertices() {
            per_vertex.resize(n, tree::Count::Exact(0));
            for coloring in colorings.chunks(n) {
                engine.count_per_vertex(coloring, workspace, &mut per_vertex)?;
                (0..)
                    .zip(&per_vertex)
                    .try_for_each(|(v, &count)| results.add_at(v, widen(count)?))?;
            }
        }
        Ok(())
    })
}

#[cfg(feature = "alloc")]
fn serve_treewidth(
    circuit: &TreewidthCount,
    colors: usize,
    sign: i64,
    worker: &mut dyn Colorings,
) -> Result<(), Error> {
    let scratch = &mut Scratch::default();
    worker.for_each_batch(&mut |coloring, results| {
        let mut added = Ok(());
        let (weight, count) = if results.wants_vertices() {
            let mut add =
                |v, count: u128| added = added.and_then(|()| results.add_at(v, count.into()));
            circuit.count_per_vertex(coloring, colors, scratch, &mut add)?
        } else {
            circuit.count(coloring, colors, scratch)?
        };
        added.and_then(|()| results.add(sign * weight, count.into()))
    })
}
