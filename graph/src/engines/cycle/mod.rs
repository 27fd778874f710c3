//! Colorful cycles (Alon and Gutner: Theorem 9 of 2007, Theorem 6.8 of 2009).
//!
//! The theorems count each cycle from all of its vertices. Here it is counted from one, its
//! *root*: the vertex of highest degree. A search from a root then never enters a busier vertex,
//! which is what keeps hubs cheap.
//!
//! The engine here takes any cycle. Those in [`short`] and [`dense`] give the same counts sooner
//! where they apply.

mod cost;
pub(crate) mod dense;
mod halves;
mod layer;
mod ranked;
pub(crate) mod short;

use self::halves::Half;
use self::layer::{BARRED_SHIFT, Root, Size, Way};
use self::ranked::Ranked;
use crate::engines::engine::{Colorings, Engine, Input, Setup};
use crate::math::color_sets::{Ranks, binomial};
use crate::math::semiring::{Lightest, Semiring};
use crate::model::workspace::{Workspace, total_words, words};
use crate::{Error, Graph, Pattern, PatternKind};

/// A cycle to count in a graph, with a number of colors.
#[derive(Clone, Copy)]
pub(crate) struct CycleEngine<'a> {
    pub(crate) graph: Graph<'a>,
    pub(crate) pattern: &'a Pattern,
    pub(crate) colors: usize,
    /// The factor on weights, if they matter.
    pub(crate) sign: Option<i64>,
    pub(crate) per_vertex: bool,
}

/// An engine with its tables laid out.
pub(crate) struct CycleCounter<'w, S> {
    k: usize,
    colors: usize,
    labeled: bool,
    symmetric: bool,
    graph: Ranked<'w>,
    ranks: Ranks<'w>,
    marks: &'w mut [u32],
    back: Half<'w, S>,
    ahead: Half<'w, S>,
}

impl CycleEngine<'_> {
    /// Whether the two ways around the cycle look alike.
    fn is_symmetric(&self) -> bool {
        !self.pattern.is_directed() && self.pattern.labels().is_none()
    }

    /// Whether only the number of copies is wanted.
    fn is_plain(&self) -> bool {
        self.sign.is_none() && !self.per_vertex
    }

    /// The sets of inner colors that can complete a given half.
    fn partners(&self) -> usize {
        let k = self.pattern.vertex_count();
        binomial(self.colors - k.div_ceil(2) - 1, k / 2 - 1)
    }

    /// The sizes of the stored paths that go back from the root, and of those that go ahead.
    fn halves(&self) -> [Size; 2] {
        let (vertices, colors, k) = (
            self.graph.vertex_count(),
            self.colors,
            self.pattern.vertex_count(),
        );
        let size = |steps, partners| Size {
            vertices,
            colors,
            steps,
            partners,
        };
        let ahead = if self.is_symmetric() { 0 } else { (k - 1) / 2 };
        [size(k / 2, self.partners()), size(ahead, 0)]
    }

    pub(crate) fn words<S: Semiring>(&self) -> usize {
        let n = self.graph.vertex_count();
        let [back, ahead] = self.halves().map(Half::<S>::words);
        total_words([
            Ranked::words(&self.graph, S::WEIGHTED),
            words::<u16>(1 << (self.colors - 1)),
            words::<u32>(n),
            back,
            ahead,
        ])
    }

    pub(crate) fn prepare<'w, S: Semiring>(
        &'w self,
        workspace: &'w mut [u64],
    ) -> Result<CycleCounter<'w, S>, Error> {
        let (n, k) = (self.graph.vertex_count(), self.pattern.vertex_count());
        let workspace = &mut Workspace::new(workspace);
        let graph = Ranked::new(self.graph, self.sign, workspace)?;
        let marks = workspace.take_filled(n, 0u32)?;
        for (position, &v) in self.pattern.walk_order().iter().take(k).enumerate() {
            for (mark, &name) in marks.iter_mut().zip(graph.names) {
                let barred = !self.pattern.admits(v.into(), &self.graph, name);
                *mark |= u32::from(barred) << (BARRED_SHIFT + position);
            }
        }
        let [back, ahead] = self.halves();
        Ok(CycleCounter {
            k,
            colors: self.colors,
            labeled: self.pattern.labels().is_some(),
            symmetric: self.is_symmetric(),
            graph,
            ranks: Ranks::new(workspace.take(1 << (self.colors - 1))?),
            marks,
            back: Half::new(back, workspace)?,
            ahead: Half::new(ahead, workspace)?,
        })
    }
}

impl<'a> Engine<'a> for CycleEngine<'a> {
    fn plan(input: Input<'a>, setup: Setup) -> Result<Option<Self>, Error> {
        Ok(
            (input.pattern.kind() == PatternKind::Cycle).then_some(Self {
                graph: input.graph,
                pattern: input.pattern,
                colors: setup.colors,
                sign: setup.sign,
                per_vertex: setup.per_vertex,
            }),
        )
    }

    fn workspace_words(&self) -> usize {
        match self.sign {
            Some(_) => self.words::<Lightest>(),
            None => self.words::<u64>(),
        }
    }

    fn nanoseconds(&self) -> f64 {
        if self.per_vertex {
            self.cost(false) + self.cost(true)
        } else if self.sign.is_some() {
            2.0 * self.cost(false)
        } else {
            // A plan must not depend on whether there was memory for the dense tables.
            let dense = dense::DenseCycleEngine::within(*self, usize::MAX);
            dense.map_or_else(|| self.cost(false), |dense| dense.cost())
        }
    }

    fn serve(&self, colorings: &mut dyn Colorings, workspace: &mut [u64]) -> Result<(), Error> {
        match self.sign {
            Some(_) => self.prepare::<Lightest>(workspace)?.serve(colorings),
            None => self.prepare::<u64>(workspace)?.serve(colorings),
        }
    }
}

impl<S: Semiring> CycleCounter<'_, S> {
    fn serve(&mut self, colorings: &mut dyn Colorings) -> Result<(), Error> {
        colorings.for_each_batch(&mut |coloring, results| {
            if results.wants_vertices() {
                self.count_per_vertex(coloring, |v, count| {
                    results.add_at(v, count.checked()?.1.into())
                })?;
            }
            results.add_exact(self.count(coloring))
        })
    }

    /// The colorful embeddings.
    pub(crate) fn count(&mut self, coloring: &[u8]) -> Lightest {
        self.load_colors(coloring);
        let roots = self.graph.stop.cut(0..self.marks.len() as u32);
        roots.fold(Lightest::ZERO, |sum, root| {
            sum.plus(self.through(root, root))
        })
    }

    /// Reports each vertex with the colorful embeddings that use it.
    pub(crate) fn count_per_vertex(
        &mut self,
        coloring: &[u8],
        mut report: impl FnMut(u32, Lightest) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.load_colors(coloring);
        let (n, names) = (self.marks.len() as u32, self.graph.names);
        (self.graph.stop.cut(0..n))
            .try_for_each(|root| report(names[root as usize], self.through(root, n)))
    }

    fn load_colors(&mut self, coloring: &[u8]) {
        for (mark, &name) in self.marks.iter_mut().zip(self.graph.names) {
            *mark = *mark >> BARRED_SHIFT << BARRED_SHIFT | 1 << coloring[name as usize];
        }
    }

    /// The embeddings that use `vertex`, and otherwise only vertices below `limit`.
    fn through(&mut self, vertex: u32, limit: u32) -> Lightest {
        let k = self.k;
        let way = |rows, stride| Way { rows, stride };
        let (ahead, back) = (way(self.graph.forward, 1), way(self.graph.backward, k - 1));
        let mark = self.marks[vertex as usize];
        // Without labels, every position of the root gives the same count.
        let (positions, alike) = if self.labeled { (k, 1) } else { (1, k) };
        let mut total = Lightest::ZERO;
        for position in (0..positions).filter(|p| mark >> (BARRED_SHIFT + p) & 1 == 0) {
            let root = Root {
                vertex,
                position,
                limit,
                k,
                colors: self.colors,
                marks: self.marks,
                ranks: self.ranks,
            };
            total = total.plus(if self.symmetric {
                self.back.meet_itself(&root, ahead)
            } else {
                self.back.meet(&root, back, (&mut self.ahead, ahead))
            });
        }
        total.repeated(alike)
    }
}
