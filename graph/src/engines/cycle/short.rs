//! Undirected triangles and 4-cycles, under many colorings at once.
//!
//! Their halves have at most one inner vertex, so which halves meet does not depend on the
//! coloring. It is worked out once for a batch, and vector lanes run over the colorings.

use super::CycleEngine;
use super::ranked::Ranked;
use crate::Error;
use crate::engines::engine::{Colorings, Engine, Input, Setup};
use crate::math::simd::{Kernel, Level, Simd};
use crate::model::stop::Stop;
use crate::model::workspace::{Workspace, aligned_words, total_words, words};
use crate::prepare::rows::Rows;

pub(crate) const LANES: usize = 32;

/// For each coloring, a set of colors or a count of neighbors.
type Lanes = [u16; LANES];

/// A [`CycleEngine`] that [`is_short`](CycleEngine::is_short).
#[derive(Clone, Copy)]
pub(crate) struct ShortCycleEngine<'a>(pub(crate) CycleEngine<'a>);

/// An engine with its tables laid out.
pub(crate) struct ShortCounter<'w> {
    k: usize,
    colors: usize,
    names: &'w [u32],
    rows: Rows<'w>,
    stop: Stop<'w>,
    /// Each vertex's color bits.
    marks: &'w mut [Lanes],
    /// For each vertex, its paths from the root, or where their inner vertices go. Between roots,
    /// all are zero.
    paths: &'w mut [u32],
    reached: &'w mut [u32],
    inner: &'w mut [u32],
}

impl CycleEngine<'_> {
    /// Whether the lanes can take this cycle, and hold a count of neighbors.
    pub(crate) fn is_short(&self) -> bool {
        self.is_plain()
            && self.is_symmetric()
            && self.pattern.vertex_count() <= 4
            && self.graph.max_degree() <= u16::MAX.into()
    }
}

impl ShortCycleEngine<'_> {
    pub(crate) fn prepare<'w>(
        &'w self,
        workspace: &'w mut [u64],
    ) -> Result<ShortCounter<'w>, Error> {
        let CycleEngine {
            graph,
            pattern,
            colors,
            ..
        } = self.0;
        let (n, workspace) = (graph.vertex_count(), &mut Workspace::new(workspace));
        let ranked = Ranked::new(graph, None, workspace)?;
        Ok(ShortCounter {
            k: pattern.vertex_count(),
            colors,
            names: ranked.names,
            rows: ranked.forward,
            stop: ranked.stop,
            marks: workspace.take_aligned(n)?,
            paths: workspace.take_filled(n, 0)?,
            reached: workspace.take(n)?,
            inner: workspace.take(graph.targets.len())?,
        })
    }
}

impl<'a> Engine<'a> for ShortCycleEngine<'a> {
    fn plan(input: Input<'a>, setup: Setup) -> Result<Option<Self>, Error> {
        Ok(CycleEngine::plan(input, setup)?
            .filter(CycleEngine::is_short)
            .map(Self))
    }

    fn workspace_words(&self) -> usize {
        let graph = &self.0.graph;
        let n = graph.vertex_count();
        total_words([
            Ranked::words(graph, false),
            aligned_words::<Lanes>(n),
            words::<u32>(n),
            words::<u32>(n),
            words::<u32>(graph.targets.len()),
        ])
    }

    fn nanoseconds(&self) -> f64 {
        self.cost()
    }

    fn batch(&self) -> usize {
        LANES
    }

    fn serve(&self, colorings: &mut dyn Colorings, workspace: &mut [u64]) -> Result<(), Error> {
        let mut counter = self.prepare(workspace)?;
        colorings.for_each_batch(&mut |colorings, results| {
            let mut counts = counter.count(colorings);
            counts.try_for_each(|count| results.add(0, count.into()))
        })
    }
}

impl ShortCounter<'_> {
    /// The colorful embeddings under each of at most [`LANES`] colorings, given back to back.
    pub(crate) fn count(&mut self, colorings: &[u8]) -> impl Iterator<Item = u128> + use<> {
        let (n, automorphisms) = (self.names.len(), 2 * self.k as u128);
        for (marks, &name) in self.marks.iter_mut().zip(self.names) {
            *marks = [0; LANES];
            for (mark, coloring) in marks.iter_mut().zip(colorings.chunks(n)) {
                *mark = 1 << coloring[name as usize];
            }
        }
        let copies = Level::detect()
            .run(&mut *self)
            .into_iter()
            .take(colorings.len() / n);
        copies.map(move |copies| u128::from(copies) * automorphisms)
    }

    #[inline(always)]
    fn count_copies(&mut self) -> [u64; LANES] {
        let mut copies = [0; LANES];
        for root in self.stop.cut(0..self.names.len() as u32) {
            match self.k {
                3 => self.add_triangles(root, &mut copies),
                _ => self.add_squares(root, &mut copies),
            }
        }
        copies
    }

    #[inline(always)]
    fn add_triangles(&mut self, root: u32, copies: &mut [u64; LANES]) {
        let row = self.rows.below(root, root);
        row.iter().for_each(|&u| self.paths[u as usize] = 1);
        for &u in row {
            let mut thirds = 0;
            for &w in self.rows.below(u, u) {
                self.inner[thirds] = w;
                thirds += self.paths[w as usize] as usize;
            }
            if thirds > 0 {
                let used = joined(&self.marks[root as usize], &self.marks[u as usize]);
                let mut closed = [0; LANES];
                self.add_fitting(&used, &self.inner[..thirds], &mut closed);
                add_lanes(copies, closed);
            }
        }
        row.iter().for_each(|&u| self.paths[u as usize] = 0);
    }

    /// Sorts the paths root–u–w by w, and pairs those that share it.
    #[inline(always)]
    fn add_squares(&mut self, root: u32, copies: &mut [u64; LANES]) {
        let (rows, mut reached) = (self.rows, 0);
        for &u in rows.below(root, root) {
            for &w in rows.below(u, root) {
                self.reached[reached] = w;
                reached += usize::from(self.paths[w as usize] == 0);
                self.paths[w as usize] += 1;
            }
        }
        let mut start = 0;
        for &w in &self.reached[..reached] {
            start += core::mem::replace(&mut self.paths[w as usize], start);
        }
        for &u in rows.below(root, root) {
            for &w in rows.below(u, root) {
                self.inner[self.paths[w as usize] as usize] = u;
                self.paths[w as usize] += 1;
            }
        }
        let mut start = 0;
        for index in 0..reached {
            let w = self.reached[index] as usize;
            let end = core::mem::take(&mut self.paths[w]) as usize;
            if end - start > 1 {
                let ends = joined(&self.marks[root as usize], &self.marks[w]);
                self.add_pairs(&ends, &self.inner[start..end], copies);
            }
            start = end;
        }
    }

    /// Adds the pairs of `inner` vertices whose colors differ from each other and from `ends`.
    #[inline(always)]
    fn add_pairs(&self, ends: &Lanes, inner: &[u32], copies: &mut [u64; LANES]) {
        if inner.len() <= 2 * self.colors {
            let mut pairs = [0; LANES];
            for (index, &u) in inner.iter().enumerate().skip(1) {
                self.add_fitting(
                    &joined(ends, &self.marks[u as usize]),
                    &inner[..index],
                    &mut pairs,
                );
            }
            return add_lanes(copies, pairs);
        }
        let (mut earlier, mut pairs) = ([0u16; LANES], [0u32; LANES]);
        for color in 0..self.colors {
            let mut alike = [0; LANES];
            self.add_fitting(&ends.map(|ends| ends | !(1 << color)), inner, &mut alike);
            for lane in 0..LANES {
                // The lanes have room: degrees fit in 16 bits.
                pairs[lane] =
                    pairs[lane].wrapping_add(u32::from(earlier[lane]) * u32::from(alike[lane]));
                earlier[lane] = earlier[lane].wrapping_add(alike[lane]);
            }
        }
        add_lanes(copies, pairs);
    }

    /// Adds the `vertices` whose color is not `used`.
    #[inline(always)]
    fn add_fitting(&self, used: &Lanes, vertices: &[u32], counts: &mut Lanes) {
        for &v in vertices {
            let marks = &self.marks[v as usize];
            for lane in 0..LANES {
                counts[lane] = counts[lane].wrapping_add((marks[lane] & used[lane] == 0).into());
            }
        }
    }
}

impl Kernel for &mut ShortCounter<'_> {
    /// A graph of m < 2^32 edges has fewer than m² triangles or 4-cycles.
    type Output = [u64; LANES];

    #[inline(always)]
    fn run<S: Simd>(self, _: S) -> Self::Output {
        self.count_copies()
    }
}

/// The union of two sets of colors; all colors if they clash, so that nothing more fits.
#[inline(always)]
fn joined(left: &Lanes, right: &Lanes) -> Lanes {
    let mut union = [0; LANES];
    for lane in 0..LANES {
        let clash = u16::from(left[lane] & right[lane] != 0).wrapping_neg();
        union[lane] = left[lane] | right[lane] | clash;
    }
    union
}

#[inline(always)]
fn add_lanes(copies: &mut [u64; LANES], more: [impl Into<u64> + Copy; LANES]) {
    for lane in 0..LANES {
        copies[lane] = copies[lane].wrapping_add(more[lane].into());
    }
}
