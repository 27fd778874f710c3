//! The colorful cycles through one root, as pairs of half cycles that meet.
//!
//! ```text
//! layer[1]     = the neighbors of the root
//! layer[j + 1] = each path of layer[j], extended by a vertex of a new color
//! cycles       = Σ forward[⌈k/2⌉][w, A] · backward[⌊k/2⌋][w, B]  over w and disjoint A, B
//! ```
//!
//! A layer counts paths by their last vertex and their *inner* colors: those between the root and
//! the last vertex. It lists its nonzero entries, so the work follows what the root can reach.

use core::hint::select_unpredictable;
use core::mem;

use super::ranked::Rows;
use crate::Error;
use crate::colorful::color_sets::{Ranks, binomial, palette, subsets};
use crate::colorful::semiring::{Lightest, Semiring};
use crate::workspace::{Workspace, total_words, words};

const MAX_STEPS: usize = crate::Pattern::MAX_VERTICES / 2;

/// The low half of a vertex's mark is its color's bit. The high half has a bit for each position
/// on the cycle that its label bars it from.
pub(super) const BARRED_SHIFT: usize = 16;
const COLOR_BITS: u32 = (1 << BARRED_SHIFT) - 1;

/// What stays the same while the cycles through one root are counted.
#[derive(Clone, Copy)]
pub(super) struct Root<'r> {
    pub(super) vertex: u32,
    /// The root's position on the cycle.
    pub(super) position: usize,
    /// Only the vertices below this one are used.
    pub(super) limit: u32,
    pub(super) k: usize,
    pub(super) colors: usize,
    pub(super) marks: &'r [u32],
    /// Of the sets that leave out the root's color.
    pub(super) ranks: Ranks<'r>,
}

/// One way around the cycle.
#[derive(Clone, Copy)]
pub(super) struct Way<'r> {
    pub(super) rows: Rows<'r>,
    /// What a step adds to the position, modulo k.
    pub(super) stride: usize,
}

/// Some paths from the root that share their last vertex and their colors.
#[derive(Clone, Copy)]
struct Paths<S> {
    last: u32,
    /// All their colors but the root's.
    colors: u32,
    value: S,
}

impl Root<'_> {
    #[inline]
    fn color(&self, vertex: u32) -> u32 {
        self.marks[vertex as usize] & COLOR_BITS
    }

    /// Where the entries for a set of inner colors start.
    #[inline]
    fn row_start(&self, inner: u32) -> usize {
        let below = self.color(self.vertex) - 1;
        self.ranks.of(inner & below | inner >> 1 & !below) * self.marks.len()
    }

    /// The mark bits that keep a vertex from being step `step` of a path with these colors.
    #[inline]
    fn barrier(&self, way: Way<'_>, step: usize) -> u32 {
        let position = (self.position + step * way.stride) % self.k;
        self.color(self.vertex) | 1 << (BARRED_SHIFT + position)
    }

    fn alone<S: Semiring>(&self) -> Paths<S> {
        Paths {
            last: self.vertex,
            colors: 0,
            value: S::ONE,
        }
    }
}

/// The paths of one length. Between roots, every entry is zero.
struct Layer<'w, S> {
    table: &'w mut [S],
    /// The (last vertex, inner colors) of the nonzero entries, and a spare place.
    listed: &'w mut [[u32; 2]],
    len: usize,
}

impl<S: Semiring> Layer<'_, S> {
    /// Adds each way to extend `paths` by one arc. Colors clash at random, so a clash adds zero
    /// instead of branching.
    #[inline]
    fn extend(&mut self, root: &Root<'_>, rows: Rows<'_>, barrier: u32, paths: Paths<S>) {
        let barrier = barrier | paths.colors;
        let table = &mut self.table[root.row_start(paths.colors)..][..root.marks.len()];
        let mut len = self.len;
        for (next, weight) in rows.weighted_row(paths.last) {
            if next >= root.limit {
                break;
            }
            let fits = root.marks[next as usize] & barrier == 0;
            let entry = &mut table[next as usize];
            self.listed[len] = [next, paths.colors];
            len += usize::from(fits & entry.is_zero());
            let added = select_unpredictable(fits, paths.value.weighted(weight), S::ZERO);
            *entry = entry.plus(added);
        }
        self.len = len;
    }

    #[inline]
    fn entry(&self, root: &Root<'_>, last: u32, inner: u32) -> S {
        self.table[root.row_start(inner) + last as usize]
    }

    /// The paths to `last` whose `size` inner colors are none of `used`.
    #[inline]
    fn avoiding(&self, root: &Root<'_>, last: u32, used: u32, size: usize) -> S {
        let free = palette(root.colors) & !(used | root.color(root.vertex));
        if size == 0 {
            self.table[last as usize]
        } else if root.colors == root.k {
            self.entry(root, last, free)
        } else {
            subsets(free, size).fold(S::ZERO, |sum, set| sum.plus(self.entry(root, last, set)))
        }
    }

    /// Visits the nonzero entries. With `clear`, each is zeroed just before its visit.
    #[inline]
    fn scan(&mut self, root: &Root<'_>, clear: bool, mut visit: impl FnMut(&Self, Paths<S>)) {
        for index in 0..self.len {
            let [last, inner] = self.listed[index];
            let entry = &mut self.table[root.row_start(inner) + last as usize];
            let kept = if clear { S::ZERO } else { *entry };
            let paths = Paths {
                last,
                colors: inner | root.color(last),
                value: mem::replace(entry, kept),
            };
            visit(self, paths);
        }
        if clear {
            self.len = 0;
        }
    }
}

/// The layers for paths of 1 to `steps` arcs.
pub(super) struct Half<'w, S> {
    layers: [Layer<'w, S>; MAX_STEPS],
    steps: usize,
}

fn layer_entries(n: usize, colors: usize, step: usize) -> usize {
    n.saturating_mul(binomial(colors - 1, step - 1))
}

impl<'w, S: Semiring> Half<'w, S> {
    pub(super) fn words(n: usize, colors: usize, steps: usize) -> usize {
        let entries = (1..=steps).map(|step| layer_entries(n, colors, step));
        total_words(entries.flat_map(|len| [words::<S>(len), words::<[u32; 2]>(len), 1]))
    }

    pub(super) fn new(
        n: usize,
        colors: usize,
        steps: usize,
        workspace: &mut Workspace<'w>,
    ) -> Result<Self, Error> {
        let mut layers = core::array::from_fn(|_| Layer {
            table: &mut [],
            listed: &mut [],
            len: 0,
        });
        for (step, layer) in (1..=steps).zip(&mut layers) {
            let entries = layer_entries(n, colors, step);
            layer.table = workspace.take_filled(entries, S::ZERO)?;
            layer.listed = workspace.take(entries + 1)?;
        }
        Ok(Self { layers, steps })
    }

    /// Fills the last layer, leaving the others zero again.
    fn grow(&mut self, root: &Root<'_>, way: Way<'_>) -> &mut Layer<'w, S> {
        self.layers[0].extend(root, way.rows, root.barrier(way, 1), root.alone());
        for step in 2..=self.steps {
            let barrier = root.barrier(way, step);
            let (done, rest) = self.layers.split_at_mut(step - 1);
            let next = &mut rest[0];
            done[step - 2].scan(root, true, |_, paths| {
                next.extend(root, way.rows, barrier, paths);
            });
        }
        &mut self.layers[self.steps - 1]
    }

    /// The embeddings at `root` when both ways around look alike, so that one half serves for both.
    pub(super) fn meet_itself(&mut self, root: &Root<'_>, way: Way<'_>) -> Lightest {
        let (steps, mut total) = (self.steps, Lightest::ZERO);
        let layer = self.grow(root, way);
        if root.k.is_multiple_of(2) {
            // Zeroing entries on the way meets each pair of halves once.
            layer.scan(root, true, |layer, paths| {
                let others = layer.avoiding(root, paths.last, paths.colors, steps - 1);
                total = total.plus(paths.value.times(others));
            });
        } else {
            // The halves are joined by an edge, which is crossed from its higher end.
            let barrier = root.barrier(way, steps + 1);
            layer.scan(root, false, |layer, paths| {
                let limit = paths.last;
                let root = Root { limit, ..*root };
                total = total.plus(close(&root, way.rows, barrier, paths, layer));
            });
            layer.scan(root, true, |_, _| {});
        }
        total.repeated(2)
    }

    /// The embeddings at `root`, with this half going `back` and another going `ahead`.
    pub(super) fn meet(
        &mut self,
        root: &Root<'_>,
        back: Way<'_>,
        (other, ahead): (&mut Self, Way<'_>),
    ) -> Lightest {
        let behind = self.grow(root, back);
        let (barrier, mut total) = (root.barrier(ahead, other.steps + 1), Lightest::ZERO);
        let mut join = |paths| total = total.plus(close(root, ahead.rows, barrier, paths, behind));
        if other.steps == 0 {
            join(root.alone());
        } else if behind.len > 0 {
            let layer = other.grow(root, ahead);
            layer.scan(root, true, |_, paths| join(paths));
        }
        behind.scan(root, true, |_, _| {});
        total
    }
}

/// The ways to close `paths` into cycles by one arc and then a path of `behind`.
#[inline]
fn close<S: Semiring>(
    root: &Root<'_>,
    rows: Rows<'_>,
    barrier: u32,
    paths: Paths<S>,
    behind: &Layer<'_, S>,
) -> Lightest {
    let (barrier, mut sum) = (barrier | paths.colors, S::ZERO);
    for (next, weight) in rows.weighted_row(paths.last) {
        if next >= root.limit {
            break;
        }
        if root.marks[next as usize] & barrier == 0 {
            let used = paths.colors | root.color(next);
            let others = behind.avoiding(root, next, used, root.k / 2 - 1);
            sum = sum.plus(others.weighted(weight));
        }
    }
    paths.value.times(sum)
}
