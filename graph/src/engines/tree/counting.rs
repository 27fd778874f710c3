//! Using a [`TreeEngine`]: checks the arguments, divides the workspace, and starts the kernels.

use core::marker::PhantomData;

use super::indices::write_indices;
use super::layout::{Lanes, Layout};
use super::links::Links;
use super::over_colorings::OverColorings;
use super::over_sets::OverSets;
use super::passes::{Plan, Scratch};
use super::precision::Format;
use super::{Count, TreeEngine};
use crate::Error;
use crate::model::graph::check_length;
use crate::model::workspace::Workspace;

impl TreeEngine<'_> {
    /// Readies a workspace for any number of counts by this engine.
    pub fn prepare(&self, workspace: &mut [u64]) -> Result<(), Error> {
        let (mut links, indices, _) = self.carve(workspace)?;
        links.prepare();
        write_indices(&self.layout, indices);
        Ok(())
    }

    /// Counts the colorful embeddings under each coloring: a byte per vertex, back to back, one
    /// for each entry of `counts`. The workspace must be [prepared](Self::prepare).
    pub fn count(
        &self,
        colorings: &[u8],
        workspace: &mut [u64],
        counts: &mut [Count],
    ) -> Result<(), Error> {
        let vertices = self.extent.graph.vertex_count();
        self.check_colorings(colorings, counts.len().saturating_mul(vertices))?;
        let (links, indices, mut rest) = self.carve(workspace)?;
        let plan = self.plan(&self.layout, &links, indices);
        let mut scratch = Scratch::carve(&self.layout, &self.extent, &mut rest)?;
        counts.fill(Count::Exact(0));
        let batches = colorings.chunks((vertices * self.batch()).max(1));
        for (colorings, counts) in batches.zip(counts.chunks_mut(self.batch())) {
            let scratch = &mut scratch;
            match self.layout.lanes {
                Lanes::Colorings => self.level.run(OverColorings {
                    plan,
                    scratch,
                    colorings,
                    counts,
                }),
                Lanes::Sets => {
                    let times = self.layout.program.multiplicity();
                    self.count_one(plan, scratch, colorings, times, false, counts);
                }
            }
        }
        self.mark_exact(counts);
        Ok(())
    }

    /// For each coloring and each vertex, counts the colorful embeddings whose image holds the
    /// vertex. `counts` is as long as `colorings`. The engine must be made with
    /// [`Options::per_vertex`](super::Options::per_vertex).
    #[cfg(feature = "alloc")]
    pub fn count_per_vertex(
        &self,
        colorings: &[u8],
        workspace: &mut [u64],
        counts: &mut [Count],
    ) -> Result<(), Error> {
        assert!(
            self.roots[0] > 0,
            "the engine was not planned for counts per vertex"
        );
        let vertices = self.extent.graph.vertex_count().max(1);
        self.check_colorings(colorings, colorings.len().next_multiple_of(vertices))?;
        check_length("counts", colorings.len(), counts.len())?;
        let (links, _, rest) = self.carve(workspace)?;
        let rest = rest.rest();
        counts.fill(Count::Exact(0));
        for (layout, times) in self.rooted_layouts() {
            let mut rest = Workspace::new(rest);
            let indices = rest.take(layout.all_indices())?;
            write_indices(&layout, indices);
            let plan = self.plan(&layout, &links, indices);
            let mut scratch = Scratch::carve(&layout, &self.extent, &mut rest)?;
            for (coloring, counts) in colorings.chunks(vertices).zip(counts.chunks_mut(vertices)) {
                self.count_one(plan, &mut scratch, coloring, times, true, counts);
            }
        }
        self.mark_exact(counts);
        Ok(())
    }

    fn count_one(
        &self,
        plan: Plan<'_>,
        scratch: &mut Scratch<'_>,
        coloring: &[u8],
        times: u8,
        per_vertex: bool,
        counts: &mut [Count],
    ) {
        macro_rules! run {
            ($number:ty, $lanes:literal) => {
                self.level.run(OverSets::<$number, $lanes> {
                    plan,
                    scratch,
                    coloring,
                    times,
                    per_vertex,
                    counts,
                    number: PhantomData,
                })
            };
        }
        match plan.layout.format {
            Format::U32 => run!(u32, 16),
            Format::F32 => run!(f32, 16),
            Format::F64 => run!(f64, 8),
        }
    }

    fn check_colorings(&self, colorings: &[u8], len: usize) -> Result<(), Error> {
        check_length("colors in the colorings", len, colorings.len())?;
        let color = colorings
            .iter()
            .fold(0, |highest, &color| color.max(highest));
        let colors = self.layout.colors;
        if usize::from(color) >= colors {
            return Err(Error::ColorOutOfRange { color, colors });
        }
        Ok(())
    }

    fn mark_exact(&self, counts: &mut [Count]) {
        for count in counts {
            if let Count::Rounded(value) = *count
                && value < self.exact_below()
            {
                *count = Count::Exact(value as u128);
            }
        }
    }

    /// The parts of a workspace that last from one count to the next, and the rest.
    fn carve<'w>(
        &'w self,
        workspace: &'w mut [u64],
    ) -> Result<(Links<'w>, &'w mut [u32], Workspace<'w>), Error> {
        let mut workspace = Workspace::with_room(workspace, self.words)?;
        let links = Links::carve(self.extent, &mut workspace)?;
        let indices = workspace.take(self.layout.all_indices())?;
        Ok((links, indices, workspace))
    }

    fn plan<'p>(
        &'p self,
        layout: &'p Layout,
        links: &'p Links<'p>,
        indices: &'p [u32],
    ) -> Plan<'p> {
        Plan {
            layout,
            links,
            degrees: &self.degrees,
            indices,
        }
    }
}
