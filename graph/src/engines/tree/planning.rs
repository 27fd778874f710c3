//! Making a [`TreeEngine`]: its root, its numbers, its lanes and the size of its workspace.

use super::layout::{Lanes, Layout};
use super::links::{Extent, Links};
use super::precision::{self, Degrees, Format};
use super::program::Program;
use super::{Options, TreeEngine, cost, root};
use crate::math::simd::Line;
use crate::model::workspace::{aligned_words, total_words, words};
use crate::{Error, Graph, Pattern, PatternKind};

/// Lanes over colorings may take 256 MiB for the sake of speed, and no more.
const MOST_WORDS_FOR_SPEED: usize = 1 << 25;

impl<'a> TreeEngine<'a> {
    /// Plans the count, in time linear in the graph.
    pub fn new(
        graph: Graph<'a>,
        forest: &Pattern,
        colors: usize,
        options: Options,
    ) -> Result<Self, Error> {
        let vertices = forest.vertex_count();
        forest.check_against(&graph)?;
        if forest.has_pair_tests() {
            return Err(Error::Unsupported(
                "the tree engine takes no conditions on edges; plan a CountJob",
            ));
        }
        if !matches!(forest.kind(), PatternKind::Path | PatternKind::Forest) {
            return Err(Error::NotAForest);
        } else if !(vertices..=Pattern::MAX_VERTICES).contains(&colors) {
            return Err(Error::Colors { colors, vertices });
        }
        let degrees = Degrees::of(&graph);
        let program = root::program(graph, forest, colors, &degrees);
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
        let rooted = engine
            .rooted_layouts()
            .map(|(layout, _)| cost::nanoseconds(&layout, &extent));
        engine.nanoseconds += rooted.sum::<f64>();
        Ok(engine)
    }

    /// Changes to [`Lanes::Colorings`] if that is faster and there is room.
    fn consider_colorings(&mut self, options: &Options) {
        let wide = self.lay_out(self.layout.program.clone(), Lanes::Colorings);
        let words = self.words_for(&wide);
        let nanoseconds = cost::nanoseconds(&wide, &self.extent);
        let pays = nanoseconds < self.nanoseconds && words <= MOST_WORDS_FOR_SPEED;
        if pays {
            self.nanoseconds = nanoseconds;
        }
        let wanted = match options.lanes {
            Some(lanes) => lanes == Lanes::Colorings,
            None => pays && words <= options.memory_words,
        };
        if wanted {
            (self.layout, self.words) = (wide, words);
        }
    }

    fn lay_out(&self, program: Program, lanes: Lanes) -> Layout {
        let Layout { colors, format, .. } = self.layout;
        Layout::new(program, colors, &self.degrees, format, lanes)
    }

    /// The layouts for counts per vertex, each with the number of roots that it stands for.
    pub(super) fn rooted_layouts(&self) -> impl Iterator<Item = (Layout, u8)> {
        rooted_programs(&self.forest, self.roots)
            .map(|(program, times)| (self.lay_out(program, Lanes::Sets), times))
    }

    /// The links and the main indices stay; the rest serves one layout at a time.
    pub(super) fn words_for(&self, layout: &Layout) -> usize {
        let indices = |layout: &Layout| words::<u32>(layout.all_indices());
        let scratch =
            |layout: &Layout| total_words(layout.lines(&self.extent).map(aligned_words::<Line>));
        let both = |(layout, _)| total_words([indices(&layout), scratch(&layout)]);
        let rest = self
            .rooted_layouts()
            .map(both)
            .fold(scratch(layout), usize::max);
        total_words([Links::words(&self.extent), indices(layout), rest])
    }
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
