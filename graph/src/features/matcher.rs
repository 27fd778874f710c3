//! A plain search whose plan depends on the pattern alone, so that one serves thousands of graphs.
//!
//! It meets each copy once. A graph on which that takes long is left to a planned count.

use alloc::vec::Vec;

use crate::Pattern;
use crate::model::pattern::bits;
use crate::prepare::adjacency::{Adjacency, ways_in};

const MAX: usize = Pattern::MAX_VERTICES;

/// A graph vertex's mark has two bits for its link to each level's image, and this one.
const TAKEN: u64 = 1 << (2 * MAX);

/// A pattern vertex, by its place in the order of the search.
struct Level {
    vertex: usize,
    /// The latest earlier level that it is joined to.
    parent: Option<usize>,
    /// The bits of its image's mark that matter, and what they must be.
    mask: u64,
    mark: u64,
    /// The levels whose images must be less than its own.
    lesser: u16,
}

pub(super) struct Matcher {
    pattern: Pattern,
    levels: Vec<Level>,
}

/// A search under way.
pub(super) struct Search<'s, V> {
    pub(super) graph: Adjacency<'s>,
    pub(super) labels: &'s [u32],
    /// A zero for each vertex.
    pub(super) marks: &'s mut [u64],
    /// The steps that may still be taken.
    pub(super) budget: u64,
    /// It is given the image of each pattern vertex.
    pub(super) visit: V,
}

impl Matcher {
    pub(super) fn new(pattern: &Pattern, induced: bool) -> Self {
        let k = pattern.vertex_count();
        let (mut order, mut placed) = ([0; MAX], 0u16);
        for slot in &mut order[..k] {
            let links =
                |v: &usize| [placed, !0].map(|set| (pattern.neighbors(*v) & set).count_ones());
            let free = (0..k).rev().filter(|v| placed >> v & 1 == 0);
            *slot = free.max_by_key(links).unwrap_or(0) as u8;
            placed |= 1 << *slot;
        }
        let orbits = pattern.orbits_along(&order);
        let level = |at: usize| {
            let ways = |earlier: usize| ways_in(pattern, order[earlier].into(), order[at].into());
            let mark = (0..at).map(|it| u64::from(ways(it)) << (2 * it)).sum();
            Level {
                vertex: order[at].into(),
                parent: (0..at).rfind(|&it| ways(it) != 0),
                mask: if induced { u64::MAX } else { mark | TAKEN },
                mark,
                lesser: (0..at).map(|it| (orbits[it] >> at & 1) << it).sum(),
            }
        };
        Self {
            pattern: *pattern,
            levels: (0..k).map(level).collect(),
        }
    }

    /// Visits each copy, and says whether the budget lasted.
    pub(super) fn run(&self, mut search: Search<'_, impl FnMut(&[u32])>) -> bool {
        self.place(0, &mut [0; MAX], &mut search);
        search.budget > 0
    }

    fn place(
        &self,
        at: usize,
        image: &mut [u32; MAX],
        search: &mut Search<'_, impl FnMut(&[u32])>,
    ) {
        let (level, graph) = (&self.levels[at], search.graph);
        let image_of = |level: usize| image[self.levels[level].vertex];
        let least = bits(level.lesser)
            .map(|it| image_of(it) + 1)
            .max()
            .unwrap_or(0);
        let row = level
            .parent
            .map(|parent| &graph.targets[graph.links(image_of(parent))]);
        let candidates = row.map_or(graph.vertex_count(), <[u32]>::len);
        search.budget = search.budget.saturating_sub(1 + candidates as u64);
        for v in (0..candidates)
            .rev()
            .map(|index| row.map_or(index as u32, |row| row[index]))
        {
            if v < least || search.budget == 0 {
                return;
            }
            let is_mislabeled = |label| search.labels[v as usize] != label;
            if search.marks[v as usize] & level.mask != level.mark
                || self.pattern.label(level.vertex).is_some_and(is_mislabeled)
            {
                continue;
            }
            image[level.vertex] = v;
            if at + 1 == self.levels.len() {
                (search.visit)(&image[..=at]);
                continue;
            }
            let toggle = |marks: &mut [u64]| {
                marks[v as usize] ^= TAKEN;
                for link in graph.links(v) {
                    marks[graph.targets[link] as usize] ^= u64::from(graph.ways(link)) << (2 * at);
                }
            };
            search.budget = search.budget.saturating_sub(graph.degree(v) as u64);
            toggle(search.marks);
            self.place(at + 1, image, search);
            toggle(search.marks);
        }
    }
}
