//! The colorful paths of one length from a root.
//!
//! A layer counts them by their last vertex and their *inner* colors: those between the root and
//! the last vertex. It lists its nonzero entries, so the work follows what the root can reach.

use core::hint::select_unpredictable;
use core::mem;

use crate::Error;
use crate::math::color_sets::{Ranks, binomial, palette, subsets};
use crate::math::semiring::Semiring;
use crate::model::workspace::{Workspace, total_words, words};
use crate::prepare::rows::Rows;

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
    /// The ranks of the sets that leave out the root's color.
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
pub(super) struct Paths<S> {
    pub(super) last: u32,
    /// All their colors but the root's.
    pub(super) colors: u32,
    pub(super) value: S,
}

impl Root<'_> {
    #[inline]
    pub(super) fn color(&self, vertex: u32) -> u32 {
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
    pub(super) fn barrier(&self, way: Way<'_>, step: usize) -> u32 {
        let position = (self.position + step * way.stride) % self.k;
        self.color(self.vertex) | 1 << (BARRED_SHIFT + position)
    }

    pub(super) fn alone<S: Semiring>(&self) -> Paths<S> {
        Paths {
            last: self.vertex,
            colors: 0,
            value: S::ONE,
        }
    }
}

/// The paths of one length. Between roots, every entry is zero.
pub(super) struct Layer<'w, S> {
    table: &'w mut [S],
    chains: Option<Chains<'w>>,
    /// The (last vertex, inner colors) of the nonzero entries, and a spare place.
    listed: &'w mut [[u32; 2]],
    len: usize,
}

/// The entries of a last layer, chained by their last vertex. With spare colors a half has many
/// possible partners, and in a sparse graph it is quicker to look through those that exist.
struct Chains<'w> {
    /// For each vertex, the length of its chain and the first entry. Between roots, all are zero.
    heads: &'w mut [[usize; 2]],
    next: &'w mut [usize],
    /// The longest chain worth following.
    longest: usize,
}

impl<S> Default for Layer<'_, S> {
    fn default() -> Self {
        Self {
            table: &mut [],
            chains: None,
            listed: &mut [],
            len: 0,
        }
    }
}

/// What decides the size of a layer.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub(super) vertices: usize,
    pub(super) colors: usize,
    pub(super) steps: usize,
    /// The entries that one half from the other way can meet.
    pub(super) partners: usize,
}

impl Size {
    fn entries(self) -> usize {
        self.vertices
            .saturating_mul(binomial(self.colors - 1, self.steps - 1))
    }
}

impl<'w, S: Semiring> Layer<'w, S> {
    pub(super) fn words(size: Size) -> usize {
        let entries = size.entries();
        // As on a 64-bit machine, so that all machines plan alike.
        let chains = total_words([words::<[u64; 2]>(size.vertices), words::<u64>(entries)]);
        let chains = if size.partners > 1 { chains } else { 0 };
        total_words([words::<S>(entries), words::<[u32; 2]>(entries), 1, chains])
    }

    pub(super) fn new(size: Size, workspace: &mut Workspace<'w>) -> Result<Self, Error> {
        let mut layer = Self {
            table: workspace.take_filled(size.entries(), S::ZERO)?,
            listed: workspace.take(size.entries() + 1)?,
            ..Self::default()
        };
        if size.partners > 1 {
            layer.chains = Some(Chains {
                heads: workspace.take_filled(size.vertices, [0; 2])?,
                next: workspace.take(size.entries())?,
                longest: 2 * size.partners,
            });
        }
        Ok(layer)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Adds each way to extend `paths` by one arc. Colors clash at random, so a clash adds zero
    /// instead of branching.
    #[inline]
    pub(super) fn extend(
        &mut self,
        root: &Root<'_>,
        rows: Rows<'_>,
        barrier: u32,
        paths: Paths<S>,
    ) {
        let barrier = barrier | paths.colors;
        let table = &mut self.table[root.row_start(paths.colors)..][..root.marks.len()];
        let mut len = self.len;
        for (next, weight) in rows.arcs(paths.last) {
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
    pub(super) fn avoiding(&self, root: &Root<'_>, last: u32, used: u32, size: usize) -> S {
        let free = palette(root.colors) & !(used | root.color(root.vertex));
        if size == 0 {
            self.table[last as usize]
        } else if root.colors == root.k {
            self.entry(root, last, free)
        } else if let Some(chains) = &self.chains
            && let [len, mut index] = chains.heads[last as usize]
            && len <= chains.longest
        {
            (0..len).fold(S::ZERO, |sum, _| {
                let inner = self.listed[index][1];
                index = chains.next[index];
                let entry = self.entry(root, last, inner);
                sum.plus(select_unpredictable(inner & used == 0, entry, S::ZERO))
            })
        } else {
            subsets(free, size).fold(S::ZERO, |sum, set| sum.plus(self.entry(root, last, set)))
        }
    }

    /// Visits the nonzero entries. With `clear`, each is zeroed just before its visit.
    #[inline]
    pub(super) fn scan(
        &mut self,
        root: &Root<'_>,
        clear: bool,
        mut visit: impl FnMut(&Self, Paths<S>),
    ) {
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
            if let Some(chains) = &mut self.chains {
                for &[last, _] in &self.listed[..self.len] {
                    chains.heads[last as usize] = [0; 2];
                }
            }
            self.len = 0;
        }
    }

    pub(super) fn chain(&mut self) {
        if let Some(chains) = &mut self.chains {
            for (index, &[last, _]) in self.listed[..self.len].iter().enumerate() {
                let [len, first] = &mut chains.heads[last as usize];
                chains.next[index] = mem::replace(first, index);
                *len += 1;
            }
        }
    }
}
