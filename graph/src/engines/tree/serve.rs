//! The tree engine behind the trait that all engines share.

use super::{Count, Options, TreeEngine};
use crate::engines::engine::{Colorings, Engine, Input, Rounding, Setup};
use crate::{Error, PatternKind};

const MOST_BATCH: usize = 16;

/// The size of a [`Count`] where it is largest, so that all machines plan alike.
const COUNT_BYTES: usize = 32;

impl<'a> Engine<'a> for TreeEngine<'a> {
    fn plan(input: Input<'a>, setup: Setup) -> Result<Option<Self>, Error> {
        if !matches!(
            input.pattern.kind(),
            PatternKind::Path | PatternKind::Forest
        ) {
            return Ok(None);
        } else if setup.per_vertex && !cfg!(feature = "alloc") {
            return Err(Error::Unsupported(
                "per-vertex color coding of forests takes the alloc feature; ask for an exact count",
            ));
        }
        let options = Options {
            memory_words: setup.spare_words,
            tolerance: setup.tolerance,
            per_vertex: setup.per_vertex,
            ..Options::default()
        };
        Self::new(input.graph, input.pattern, setup.colors, options).map(Some)
    }

    fn workspace_words(&self) -> usize {
        self.workspace_words()
    }

    fn heap_bytes(&self) -> [usize; 2] {
        let counts = self.extent.graph.vertex_count() * usize::from(self.roots[0] > 0);
        [0, counts.saturating_mul(COUNT_BYTES)]
    }

    fn nanoseconds(&self) -> f64 {
        self.nanoseconds
    }

    fn batch(&self) -> usize {
        self.batch()
    }

    fn rounding(&self) -> Rounding {
        Rounding {
            relative: self.rounding(),
            exact_below: self.exact_below(),
        }
    }

    fn serve(&self, colorings: &mut dyn Colorings, workspace: &mut [u64]) -> Result<(), Error> {
        let widen = |count| match count {
            Count::Exact(count) => Ok(count.into()),
            Count::Rounded(count) => crate::Count::from_f64(count),
        };
        let n = self.extent.graph.vertex_count();
        #[cfg(feature = "alloc")]
        let mut per_vertex = alloc::vec::Vec::new();
        self.prepare(workspace)?;
        colorings.for_each_batch(&mut |colorings, results| {
            let counts = &mut [Count::Exact(0); MOST_BATCH][..colorings.len() / n];
            self.count(colorings, workspace, counts)?;
            for &mut count in counts {
                results.add(0, widen(count)?)?;
            }
            #[cfg(feature = "alloc")]
            if results.wants_vertices() {
                per_vertex.resize(n, Count::Exact(0));
                for coloring in colorings.chunks(n) {
                    self.count_per_vertex(coloring, workspace, &mut per_vertex)?;
                    for (v, &count) in (0..).zip(&per_vertex) {
                        results.add_at(v, widen(count)?)?;
                    }
                }
            }
            Ok(())
        })
    }
}
