//! The tuned dynamic program that counts colorful paths, trees and forests (Theorem 8 of the 2007
//! paper, for any forest).
//!
//! The forest is rooted and compiled to a program (`program`), whose numbers are chosen by bounds
//! on their size (`precision`) and given places in the workspace (`layout`, `indices`). Running it
//! (`passes`) is mostly adding up rows (`rows`), with vector lanes over colorings
//! (`over_colorings`) or over color sets (`over_sets`). `docs/speed.md` explains the method.
//!
//! This module is visible for the benchmarks. It is no part of the stable interface.

mod cost;
mod indices;
mod layout;
mod links;
mod number;
mod over_colorings;
mod over_sets;
mod passes;
mod precision;
mod program;
mod rows;
mod sets;
#[cfg(test)]
mod tests;

use core::marker::PhantomData;

use self::indices::write_indices;
pub use self::layout::Lanes;
use self::layout::Layout;
use self::links::{Extent, Links};
pub use self::number::Count;
use self::over_colorings::OverColorings;
use self::over_sets::OverSets;
use self::passes::{Plan, Scratch};
use self::precision::{Degrees, Format};
use self::program::Program;
use crate::graph::check_length;
pub use crate::simd::Level;
use crate::simd::Line;
use crate::workspace::{Workspace, aligned_words, total_words, words};
use crate::{Error, Graph, Pattern, PatternKind};

/// Lanes over colorings may take 256 MiB for the sake of speed, and no more.
const MOST_WORDS_FOR_SPEED: usize = 1 << 25;

/// Choices about an [`Engine`]. Only `tolerance` and `per_vertex` can change a result.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// The words of workspace to stay within, if a slower way to count makes that possible.
    pub memory_words: usize,
    /// The relative rounding error that is worth tables of half the size and twice the speed.
    pub tolerance: f64,
    /// Whether [`Engine::count_per_vertex`] will be called.
    pub per_vertex: bool,
    /// The widest instruction set to use.
    pub level: Level,
    /// The lanes to use where the numbers allow, in place of the cost model's choice.
    pub lanes: Option<Lanes>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            memory_words: usize::MAX,
            tolerance: 1.0 / 1024.0,
            per_vertex: false,
            level: Level::detect(),
            lanes: None,
        }
    }
}

/// Counts the colorful embeddings of one forest in one graph, under any number of colorings.
///
/// A coloring's result is the same to the last bit on every CPU, with either [`Lanes`], and
/// wherever it stands in a batch.
#[derive(Clone, Debug)]
pub struct Engine<'a> {
    extent: Extent<'a>,
    forest: Pattern,
    degrees: Degrees,
    layout: Layout,
    /// For counts per vertex, how many of the forest's vertices each stands for as the root.
    roots: [u8; Pattern::MAX_VERTICES],
    rounding: f64,
    nanoseconds: f64,
    level: Level,
    words: usize,
}

impl<'a> Engine<'a> {
    /// Plans the count, in time linear in the graph.
    pub fn new(
        graph: Graph<'a>,
        forest: &Pattern,
        colors: usize,
        options: Options,
    ) -> Result<Self, Error> {
        let vertices = forest.vertex_count();
        forest.check_against(&graph)?;
        if !matches!(forest.kind(), PatternKind::Path | PatternKind::Forest) {
            return Err(Error::NotAForest);
        } else if !(vertices..=Pattern::MAX_VERTICES).contains(&colors) {
            return Err(Error::Colors { colors, vertices });
        }
        let degrees = Degrees::of(&graph);
        let program = cheapest_program(graph, forest, colors, &degrees);
        let roots = if options.per_vertex {
            distinct_roots(forest)
        } else {
            Default::default()
        };
        let (format, rounding) = precision::choose(options.tolerance, |format| {
            let rooted = rooted_programs(forest, roots).map(|(program, _)| program);
            precision::worst_rounding(rooted.chain([program.clone()]), colors, &degrees, format)
        });
        let extent = if program.skips_leaves() && !options.per_vertex {
            Extent::inner(graph)
        } else {
            Extent::whole(graph)
        };
        let layout = Layout::new(program, colors, &degrees, format, Lanes::Sets);
        let mut engine = Self {
            extent,
            forest: *forest,
            degrees,
            nanoseconds: cost::nanoseconds(&layout, &extent),
            layout,
            roots,
            rounding,
            level: options.level,
            words: 0,
        };
        engine.words = engine.words_for(&engine.layout);
        if format == Format::U32 {
            engine.consider_colorings(&options);
        }
        Ok(engine)
    }

    /// Changes to [`Lanes::Colorings`] if that is faster and there is room.
    fn consider_colorings(&mut self, options: &Options) {
        let Layout {
            ref program,
            colors,
            format,
            ..
        } = self.layout;
        let wide = Layout::new(
            program.clone(),
            colors,
            &self.degrees,
            format,
            Lanes::Colorings,
        );
        let (words, nanoseconds) = (
            self.words_for(&wide),
            cost::nanoseconds(&wide, &self.extent),
        );
        let pays = nanoseconds < self.nanoseconds && words <= MOST_WORDS_FOR_SPEED;
        if pays {
            self.nanoseconds = nanoseconds;
        }
        let wanted = pays && words <= options.memory_words;
        if options
            .lanes
            .map_or(wanted, |lanes| lanes == Lanes::Colorings)
        {
            (self.layout, self.words) = (wide, words);
        }
    }

    fn words_for(&self, layout: &Layout) -> usize {
        let indices = |layout: &Layout| words::<u32>(layout.all_indices());
        let scratch =
            |layout: &Layout| total_words(layout.lines(&self.extent).map(aligned_words::<Line>));
        let rooted = self
            .rooted_layouts()
            .map(|(layout, _)| scratch(&layout).saturating_add(indices(&layout)));
        let most = rooted.fold(scratch(layout), usize::max);
        total_words([Links::words(&self.extent), indices(layout), most])
    }

    /// The length of the workspace that each thread needs.
    pub fn workspace_words(&self) -> usize {
        self.words
    }

    /// Roughly what one coloring costs, per vertex too if that was asked for. It depends on the
    /// input alone, not on the CPU or the memory allowed.
    pub fn nanoseconds(&self) -> f64 {
        let rooted = self
            .rooted_layouts()
            .map(|(layout, _)| cost::nanoseconds(&layout, &self.extent));
        self.nanoseconds + rooted.sum::<f64>()
    }

    /// The colorings that are counted at once. Batches are best a multiple of it.
    pub fn batch(&self) -> usize {
        match self.layout.lanes {
            Lanes::Colorings => Format::U32.lanes(),
            Lanes::Sets => 1,
        }
    }

    /// A proven bound on |result − truth| / truth; 0 if every result is [`Count::Exact`].
    pub fn rounding(&self) -> f64 {
        self.rounding
    }

    /// Results below this are [`Count::Exact`], whatever the bound on rounding.
    pub fn exact_below(&self) -> f64 {
        if self.rounding == 0.0 {
            f64::INFINITY
        } else {
            self.layout.format.exact_below()
        }
    }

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
    /// [`Options::per_vertex`].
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
        let (color, colors) = (
            colorings.iter().fold(0, |a, &b| b.max(a)),
            self.layout.colors,
        );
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

    fn rooted_layouts(&self) -> impl Iterator<Item = (Layout, u8)> {
        let Layout { colors, format, .. } = self.layout;
        rooted_programs(&self.forest, self.roots).map(move |(program, times)| {
            (
                Layout::new(program, colors, &self.degrees, format, Lanes::Sets),
                times,
            )
        })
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

/// The root decides the order of the float operations, so its choice ignores the options.
fn cheapest_program(
    graph: Graph<'_>,
    forest: &Pattern,
    colors: usize,
    degrees: &Degrees,
) -> Program {
    let cost = |&root: &usize| {
        let program = Program::for_total(forest, root);
        let layout = Layout::new(program, colors, degrees, Format::F32, Lanes::Sets);
        cost::nanoseconds(&layout, &Extent::whole(graph)) as u64
    };
    let root = (0..forest.vertex_count()).min_by_key(cost);
    Program::for_total(forest, root.unwrap_or(0))
}

/// Roots with equal programs have equal counts, so the first of them stands for all.
fn distinct_roots(forest: &Pattern) -> [u8; Pattern::MAX_VERTICES] {
    let mut roots = [0; Pattern::MAX_VERTICES];
    for root in 0..forest.vertex_count() {
        let program = Program::rooted_at(forest, root);
        let same =
            |&first: &usize| roots[first] > 0 && Program::rooted_at(forest, first) == program;
        roots[(0..root).find(same).unwrap_or(root)] += 1;
    }
    roots
}

fn rooted_programs(
    forest: &Pattern,
    roots: [u8; Pattern::MAX_VERTICES],
) -> impl Iterator<Item = (Program, u8)> {
    let distinct = roots
        .into_iter()
        .enumerate()
        .filter(|&(_, times)| times > 0);
    distinct.map(|(root, times)| (Program::rooted_at(forest, root), times))
}
