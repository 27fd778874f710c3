//! Undirected cycles with as many colors as vertices, under sixteen colorings at once.
//!
//! Where a root's paths cross often, most sets of colors occur at most vertices, and whole rows of
//! vectors beat lists of entries. A row has a vector for each set, and a lane for each coloring.
//! Colors are renamed for each root so that its own is the last, which no set then holds.
//!
//! ```text
//! sum[w, B]            = Σ row[j][u, B]  over the neighbors u of w that j steps reach
//! row[j + 1][w, B + c] = sum[w, B]       in the lanes where w has the color c
//! cycles               = Σ row[⌊k/2⌋][w, A] · sum[w, the colors not in A]
//! ```

mod parts;

use core::mem;

use self::parts::{BLOCK, Front, Link, Renamed, Totals, UNREACHED, with_own_color};
use super::CycleEngine;
use super::ranked::Ranked;
use crate::Error;
use crate::engines::engine::{Colorings, Engine, Input, Setup};
use crate::math::color_sets::{Ranks, binomial, palette, subsets};
use crate::math::simd::{Kernel, Level, Line, Simd};
use crate::model::pattern::bits;
use crate::model::stop::Stop;
use crate::model::workspace::{Workspace, aligned_words, total_words, words};
use crate::prepare::rows::Rows;

pub(crate) const LANES: usize = 16;
const MAX_STEPS: usize = crate::Pattern::MAX_VERTICES / 2;
const NO_COLOR: u32 = 255;

/// A [`CycleEngine`] that [`can_be_dense`](CycleEngine::can_be_dense).
#[derive(Clone, Copy)]
pub(crate) struct DenseCycleEngine<'a>(pub(crate) CycleEngine<'a>);

/// An engine with its tables laid out.
pub(crate) struct DenseCounter<'w> {
    k: usize,
    names: &'w [u32],
    rows: Rows<'w>,
    stop: Stop<'w>,
    /// How many of each vertex's neighbors are below the root.
    lower: &'w mut [u32],
    colors: &'w mut [Line],
    /// For each size, from 1, the links of each set in turn.
    links: [&'w [Link]; MAX_STEPS],
    /// For odd numbers of steps, and for even ones.
    front: [Front<'w>; 2],
    /// Where the rows to be added up start.
    sources: &'w mut [usize],
    sum: &'w mut [Line],
    /// How many vertices' cycles are sure to fit in 64 bits.
    room: u64,
}

impl CycleEngine<'_> {
    /// Whether the lanes can take this cycle, and hold a count of its halves.
    pub(crate) fn can_be_dense(&self) -> bool {
        let k = self.pattern.vertex_count();
        self.is_plain()
            && self.is_symmetric()
            && self.colors == k
            && k > 4
            && self.most_paths(k.div_ceil(2)) <= u32::MAX.into()
    }

    /// A bound on the paths of this many arcs between two vertices.
    fn most_paths(&self, arcs: usize) -> u64 {
        (self.graph.max_degree().max(1) as u64).saturating_pow(arcs as u32 - 1)
    }
}

/// The vectors in a row of the sets of `size` colors.
fn width(k: usize, size: usize) -> usize {
    binomial(k - 1, size).next_multiple_of(BLOCK)
}

impl<'a> DenseCycleEngine<'a> {
    /// The dense engine, if it is the quicker way to count these cycles and fits in `words`.
    pub(super) fn within(sparse: CycleEngine<'a>, words: usize) -> Option<Self> {
        let dense = sparse.can_be_dense().then_some(Self(sparse));
        dense.filter(|dense| dense.workspace_words() <= words && dense.cost() < sparse.cost(false))
    }

    /// The lines of the tables for odd and for even numbers of steps.
    fn table_lines(&self) -> [usize; 2] {
        let (n, k) = (self.0.graph.vertex_count(), self.0.pattern.vertex_count());
        let last = (k - 1) / 2;
        [last - (last + 1) % 2, last - last % 2].map(|steps| n.saturating_mul(width(k, steps)))
    }

    pub(crate) fn prepare<'w>(
        &'w self,
        workspace: &'w mut [u64],
    ) -> Result<DenseCounter<'w>, Error> {
        let (n, k) = (self.0.graph.vertex_count(), self.0.pattern.vertex_count());
        let workspace = &mut Workspace::new(workspace);
        let ranked = Ranked::new(self.0.graph, None, workspace)?;
        let ranks = Ranks::new(workspace.take(1 << (k - 1))?);
        let mut links: [&[Link]; MAX_STEPS] = Default::default();
        for (size, links) in (1..=k / 2).zip(&mut links) {
            let table = workspace.take(size * binomial(k - 1, size))?;
            write_links(k, size, ranks, table);
            *links = table;
        }
        let [odd, even] = self.table_lines().map(|lines| -> Result<_, Error> {
            Ok(Front {
                vertices: workspace.take(n)?,
                len: 0,
                places: workspace.take_filled(n, UNREACHED)?,
                table: workspace.take_aligned(lines)?,
            })
        });
        Ok(DenseCounter {
            k,
            names: ranked.names,
            rows: ranked.forward,
            stop: ranked.stop,
            lower: workspace.take(n)?,
            colors: workspace.take_aligned(n)?,
            links,
            front: [odd?, even?],
            sources: workspace.take(n)?,
            sum: workspace.take_aligned(width(k, (k - 1) / 2))?,
            room: u64::MAX / self.0.most_paths(k.div_ceil(2)) / self.0.most_paths(k / 2),
        })
    }
}

/// The two halves of an even cycle could change places. So the links that make the last half keep
/// only the half with the highest inner color, and each cycle is met once.
fn write_links(k: usize, size: usize, ranks: Ranks<'_>, links: &mut [Link]) {
    let all = palette(k - 1);
    let pairs =
        subsets(all, size).flat_map(|set| bits(set as u16).map(move |color| (set, color as u32)));
    for (link, (set, color)) in links.iter_mut().zip(pairs) {
        let (half, other) = (set ^ 1 << color, all ^ set);
        let is_kept = 2 * size < k || half > other;
        *link = [
            if is_kept { color } else { NO_COLOR },
            ranks.of(half) as u32,
        ];
    }
}

impl<'a> Engine<'a> for DenseCycleEngine<'a> {
    fn plan(input: Input<'a>, setup: Setup) -> Result<Option<Self>, Error> {
        Ok(CycleEngine::plan(input, setup)?
            .and_then(|sparse| Self::within(sparse, setup.spare_words)))
    }

    fn workspace_words(&self) -> usize {
        let (n, k) = (self.0.graph.vertex_count(), self.0.pattern.vertex_count());
        let links = (1..=k / 2).map(|size| words::<Link>(size * binomial(k - 1, size)));
        let fronts = self.table_lines().map(|lines| {
            [
                aligned_words::<Line>(lines),
                words::<u32>(n),
                words::<u32>(n),
            ]
        });
        let rest = [
            Ranked::words(&self.0.graph, false),
            words::<u16>(1 << (k - 1)),
            aligned_words::<Line>(n),
            words::<u32>(n),
            words::<u64>(n),
            aligned_words::<Line>(width(k, (k - 1) / 2)),
        ];
        total_words(links.chain(fronts.into_iter().flatten()).chain(rest))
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
            let mut counts = counter.count(colorings, Level::detect());
            counts.try_for_each(|count| results.add(0, count.into()))
        })
    }
}

impl DenseCounter<'_> {
    /// The colorful embeddings under each of at most [`LANES`] colorings, given back to back.
    pub(crate) fn count(
        &mut self,
        colorings: &[u8],
        level: Level,
    ) -> impl Iterator<Item = u128> + use<> {
        let n = self.names.len();
        for (colors, &name) in self.colors.iter_mut().zip(self.names) {
            *colors = [0; LANES];
            for (color, coloring) in colors.iter_mut().zip(colorings.chunks(n)) {
                *color = coloring[name as usize].into();
            }
        }
        // An odd cycle is met both ways around, and an even one once.
        let embeddings = (self.k * (2 - self.k % 2)) as u128;
        let met = level.run(&mut *self).into_iter().take(colorings.len() / n);
        met.map(move |met| met * embeddings)
    }

    #[inline(always)]
    fn count_meetings<S: Simd>(&mut self, simd: S) -> [u128; LANES] {
        let mut totals = Totals {
            wide: [0; LANES],
            recent: [simd.splat(0); 2],
            room: self.room,
        };
        self.lower.fill(0);
        for root in self.stop.cut(0..self.names.len() as u32) {
            self.add_cycles(simd, root, &mut totals);
            self.rows
                .row(root)
                .iter()
                .for_each(|&v| self.lower[v as usize] += 1);
        }
        totals.flush(simd, 0);
        totals.wide
    }

    #[inline(always)]
    fn add_cycles<S: Simd>(&mut self, simd: S, root: u32, totals: &mut Totals<S>) {
        let (k, last) = (self.k, (self.k - 1) / 2);
        let lower = |v: u32| &self.rows.row(v)[..self.lower[v as usize] as usize];
        let mut turn = self.colors[root as usize];
        turn.iter_mut()
            .for_each(|color| *color = k as u32 - 1 - *color);
        let renamed = Renamed {
            colors: self.colors,
            turn,
            k: k as u32,
        };
        let [mut next, mut front] = self.front.each_mut();

        lower(root).iter().for_each(|&w| next.add(w));
        self.sum[0] = [1; LANES];
        for steps in 1..=last {
            let (links, below) = (self.links[steps - 1], width(k, steps - 1));
            let table = next.table.chunks_exact_mut(width(k, steps));
            for (&w, row) in next.vertices[..next.len].iter().zip(table) {
                if steps > 1 {
                    let sources = front.find(lower(w), below, self.sources);
                    front.add_up(simd, sources, &mut self.sum[..below]);
                }
                let colors = renamed.of(simd, w);
                for (line, links) in row.iter_mut().zip(links.chunks_exact(steps)) {
                    *line = simd.to_line(with_own_color(simd, colors, links, self.sum));
                }
            }
            front.clear();
            mem::swap(&mut front, &mut next);
            if 2 * steps + 1 < k {
                for &u in &front.vertices[..front.len] {
                    lower(u).iter().for_each(|&w| next.add(w));
                }
            }
        }

        // Sets come in the reverse order of their complements.
        let (is_even, sets, width) = (k.is_multiple_of(2), binomial(k - 1, last), width(k, last));
        let halves = binomial(k - 2, last);
        let meeting = if is_even { &*next } else { &*front };
        for (place, &w) in meeting.vertices[..meeting.len].iter().enumerate() {
            let sources = front.find(lower(w), width, self.sources);
            if sources.len() <= usize::from(is_even) {
                continue;
            }
            front.add_up(simd, sources, self.sum);
            let others = self.sum[..sets].iter();
            if is_even {
                let (colors, links) = (
                    renamed.of(simd, w),
                    self.links[last].rchunks_exact(last + 1),
                );
                // Only a set with the highest color can have a link that was kept.
                for (links, other) in links.zip(others).take(halves) {
                    totals.add_product(simd, with_own_color(simd, colors, links, self.sum), other);
                }
            } else {
                for (line, other) in front.table[place * width..][..sets]
                    .iter()
                    .rev()
                    .zip(others)
                {
                    totals.add_product(simd, simd.load(line), other);
                }
            }
            totals.room -= 1;
            if totals.room == 0 {
                totals.flush(simd, self.room);
            }
        }
        front.clear();
        next.clear();
    }
}

impl Kernel for &mut DenseCounter<'_> {
    /// Fewer than 2^64 terms, each below 2^64.
    type Output = [u128; LANES];

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        self.count_meetings(simd)
    }
}
