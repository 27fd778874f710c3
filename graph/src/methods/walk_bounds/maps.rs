//! The terms for any tree or cycle, with labels and direction, from homomorphisms.
//!
//! A homomorphism that is no embedding sends two pattern vertices to one place. The path between
//! them then becomes a closed walk, weighted by whatever hangs from it. Nothing is subtracted, so
//! floating point serves.

use core::mem::swap;

use super::rows::{Finish, Row, Step};
use super::starts::{Block, LANES};
use super::terms::Terms;
use crate::model::pattern::bits;
use crate::model::workspace::{Workspace, aligned_words, total_words, words};
use crate::prepare::adjacency::{Adjacency, ways_in};
use crate::{Error, Graph, Pattern, PatternKind};

const MAX: usize = Pattern::MAX_VERTICES;

/// A pattern whose edges, whichever way they point, form one tree or one cycle.
#[derive(Clone, Copy)]
pub(super) struct TreeOrCycle {
    pattern: Pattern,
    pub(super) is_cycle: bool,
    /// For a tree and each goal, the neighbor of each vertex that is on the way there.
    toward: [[u8; MAX]; MAX],
    /// For a tree, the neighbors of each vertex. Nothing hangs from a cycle.
    branches: [u16; MAX],
}

impl TreeOrCycle {
    pub(super) fn new(pattern: &Pattern) -> Option<Self> {
        let k = pattern.vertex_count();
        let degrees = || (0..k).map(|p| pattern.neighbors(p).count_ones() as usize);
        let is_cycle = degrees().all(|degree| degree == 2);
        let is_tree = degrees().sum::<usize>() == 2 * (k - 1);
        let mut toward = [[0; MAX]; MAX];
        for (goal, toward) in toward[..k].iter_mut().enumerate() {
            let mut reached = 1u16 << goal;
            for _ in 1..k {
                for p in bits(reached) {
                    bits(pattern.neighbors(p) & !reached).for_each(|q| toward[q] = p as u8);
                    reached |= pattern.neighbors(p);
                }
            }
        }
        let is_connected = pattern.component(0).count_ones() as usize == k;
        (is_connected && (is_cycle || is_tree)).then_some(Self {
            pattern: *pattern,
            is_cycle,
            toward,
            branches: core::array::from_fn(|p| if is_cycle { 0 } else { pattern.neighbors(p) }),
        })
    }

    /// The steps over all links that one block takes.
    pub(super) fn steps(&self) -> usize {
        let k = self.pattern.vertex_count();
        match self.is_cycle {
            true => k * self.distinct_starts(),
            false => self
                .chains()
                .map(|(first, last, _)| self.path(first, last).count() - 1)
                .sum(),
        }
    }

    pub(super) fn shared_words(&self, n: usize) -> usize {
        if self.is_cycle {
            0
        } else {
            n.saturating_mul(2 * self.pattern.vertex_count())
        }
    }

    pub(super) fn own_words(&self, n: usize) -> usize {
        let rows = aligned_words::<Row<f64>>(n);
        total_words([
            rows,
            rows,
            words::<Row<f64>>(if self.is_cycle { MAX * MAX } else { 0 }),
        ])
    }

    /// The vertices of the tree from `first` to `last`.
    fn path(&self, first: usize, last: usize) -> impl Iterator<Item = usize> + Clone + '_ {
        let next = move |&p: &usize| (p != last).then(|| usize::from(self.toward[last][p]));
        core::iter::successors(Some(first), next)
    }

    /// Paths that cover each pair of vertices that could share a place: the first vertex, the
    /// last, and the set of those on the way that are paired with the first.
    fn chains(&self) -> impl Iterator<Item = (usize, usize, u16)> + '_ {
        let (pattern, k) = (&self.pattern, self.pattern.vertex_count());
        (0..k).flat_map(move |first| {
            let may_meet = |&p: &usize| {
                pattern.neighbors(first) >> p & 1 == 0
                    && (pattern.has_vertex_classes() || pattern.label(p) == pattern.label(first))
            };
            let mut left = (first + 1..k)
                .filter(may_meet)
                .fold(0u16, |set, p| set | 1 << p);
            core::iter::from_fn(move || {
                let last = bits(left).max_by_key(|&p| self.path(first, p).count())?;
                let paired = self.path(first, last).fold(0, |set, p| set | 1 << p) & left;
                left ^= paired;
                Some((first, last, paired))
            })
        })
    }

    /// All vertices of a cycle look alike if it has no conditions and its arcs point one way.
    fn distinct_starts(&self) -> usize {
        let is_uniform = self.pattern.kind() == PatternKind::Cycle && self.pattern.is_plain();
        if is_uniform {
            1
        } else {
            self.pattern.vertex_count()
        }
    }

    /// The vertices of a cycle, once around.
    fn ring(&self) -> [usize; MAX] {
        let (mut at, mut seen) = (0, 0u16);
        core::array::from_fn(|_| {
            seen |= 1 << at;
            let next = bits(self.pattern.neighbors(at) & !seen).next().unwrap_or(0);
            core::mem::replace(&mut at, next)
        })
    }
}

/// The homomorphisms of one task, ready for any block of starts.
pub(super) struct MapCounter<'a> {
    shape: &'a TreeOrCycle,
    labeled: Graph<'a>,
    graph: Adjacency<'a>,
    ranking: &'a [u32],
    /// For each edge of a tree and each of its two sides, the maps of that side, by the place of
    /// the edge's other end.
    sides: [&'a [f64]; 2 * MAX],
}

impl<'a> MapCounter<'a> {
    pub(super) fn new(
        shape: &'a TreeOrCycle,
        labeled: Graph<'a>,
        graph: Adjacency<'a>,
        ranking: &'a [u32],
        space: &mut Workspace<'a>,
    ) -> Result<Self, Error> {
        let mut counter = Self {
            shape,
            labeled,
            graph,
            ranking,
            sides: [&[]; 2 * MAX],
        };
        if !shape.is_cycle {
            let weights = space.take(graph.vertex_count())?;
            for p in 0..shape.pattern.vertex_count() {
                bits(shape.pattern.neighbors(p))
                    .try_for_each(|q| counter.count_side(q, p, weights, space))?;
            }
        }
        Ok(counter)
    }

    pub(super) fn terms(&self, block: &Block, scratch: &mut [u64]) -> Result<Terms, Error> {
        let (n, mut space) = (self.graph.vertex_count(), Workspace::new(scratch));
        let rows = &mut [space.take_aligned(n)?, space.take_aligned(n)?];
        Ok(match self.shape.is_cycle {
            true => self.cycle_terms(block, rows, space.take(MAX * MAX)?),
            false => self.tree_terms(block, rows),
        })
    }

    fn tree_terms(&self, block: &Block, rows: &mut [&mut [Row<f64>]; 2]) -> Terms {
        let walks = block
            .vertices(self.ranking)
            .map(|(_, v)| self.weight(0, 0, v))
            .sum();
        let mut repeats = 0.0;
        for (first, last, paired) in self.shape.chains() {
            self.follow(
                block,
                &mut self.shape.path(first, last),
                rows,
                &mut |(_, p, before), _, v, closed| {
                    if paired >> p & 1 == 1 {
                        repeats += closed * self.weight(p, 1 << before, v);
                    }
                },
            );
        }
        Terms {
            walks,
            repeats,
            ..Terms::default()
        }
    }

    /// Two vertices in one place cut a closed walk into two.
    fn cycle_terms(
        &self,
        block: &Block,
        rows: &mut [&mut [Row<f64>]; 2],
        closed: &mut [Row<f64>],
    ) -> Terms {
        let (k, ring, starts) = (
            self.shape.pattern.vertex_count(),
            self.shape.ring(),
            self.shape.distinct_starts(),
        );
        let index = |first: usize, edges: usize| first % starts * MAX + edges - 1;
        closed.fill([0.0; LANES]);
        for first in 0..starts {
            let mut around = (first..=first + k).map(|at| ring[at % k]);
            self.follow(
                block,
                &mut around,
                rows,
                &mut |(edges, p, _), lane, v, walks| {
                    closed[index(first, edges)][lane] = walks * self.weight(p, 0, v);
                },
            );
        }
        let pairs = (0..k).flat_map(|first| (first + 2..k).map(move |second| (first, second)));
        let halves = pairs.map(|(first, second)| {
            (
                closed[index(first, second - first)],
                closed[index(second, k - second + first)],
            )
        });
        let repeats =
            halves.flat_map(|(there, back)| (0..LANES).map(move |lane| there[lane] * back[lane]));
        Terms {
            walks: closed[index(0, k)].iter().sum(),
            repeats: repeats.sum(),
            ..Terms::default()
        }
    }

    /// Walks from the block along a `path` of the pattern. After each edge it gives `visit` the
    /// edges so far, the pattern vertex reached and the one before, and then a lane, one of its
    /// vertices, and the weighted walks from that lane to that vertex.
    fn follow(
        &self,
        block: &Block,
        path: &mut dyn Iterator<Item = usize>,
        [last, next]: &mut [&mut [Row<f64>]; 2],
        visit: &mut Visit<'_>,
    ) {
        let (mut before, mut at) = (0, path.next().unwrap_or(0));
        last.fill([0.0; LANES]);
        block
            .vertices(self.ranking)
            .for_each(|(lane, v)| last[v as usize][lane] = 1.0);
        for (edges, p) in (1..).zip(path) {
            for (v, row) in self.graph.vertices().zip(&mut **last) {
                let weight = self.weight(at, before | 1 << p, v);
                row.iter_mut().for_each(|walks| *walks *= weight);
            }
            let (graph, ways) = (&self.graph, ways_in(&self.shape.pattern, p, at));
            let test = self.shape.pattern.pair_test(p, at);
            if test.is_empty() {
                Step {
                    graph,
                    ways,
                    vertices: graph.vertices(),
                    input: last,
                    output: next,
                    finish: Keep,
                }
                .take();
            } else {
                for (v, row) in graph.stop.cut(graph.vertices()).zip(&mut **next) {
                    *row = self.beside(p, at, v).fold([0.0; LANES], |sum, u| {
                        core::array::from_fn(|lane| sum[lane] + last[u][lane])
                    });
                }
            }
            swap(last, next);
            for (lane, v) in block.vertices(self.ranking) {
                visit((edges, p, at), lane, v, last[v as usize][lane]);
            }
            (before, at) = (1 << at, p);
        }
    }

    /// The maps of `p` to `v` with all that hangs from it, but by the neighbors in `except`.
    fn weight(&self, p: usize, except: u16, v: u32) -> f64 {
        let pattern = &self.shape.pattern;
        let hanging = self.shape.branches[p] & !except;
        let own = f64::from(u8::from(pattern.admits(p, &self.labeled, v)));
        bits(hanging).fold(own, |weight, q| {
            weight * self.sides[self.side(q, p)][v as usize]
        })
    }

    /// Counts the maps of the side of `q`, by the place of its neighbor `p`.
    fn count_side(
        &mut self,
        q: usize,
        p: usize,
        weights: &mut [f64],
        space: &mut Workspace<'a>,
    ) -> Result<(), Error> {
        let (pattern, graph) = (&self.shape.pattern, self.graph);
        if !self.sides[self.side(q, p)].is_empty() {
            return Ok(());
        }
        for further in bits(pattern.neighbors(q) & !(1 << p)) {
            self.count_side(further, q, weights, space)?;
        }
        (0..)
            .zip(&mut *weights)
            .for_each(|(v, weight)| *weight = self.weight(q, 1 << p, v));
        let maps = space.take(graph.vertex_count())?;
        for (v, maps) in graph.vertices().zip(&mut *maps) {
            *maps = self.beside(p, q, v).fold(0.0, |sum, u| sum + weights[u]);
        }
        self.sides[self.side(q, p)] = maps;
        Ok(())
    }

    /// The places for `q` that have the right arcs to `p` at `v`.
    #[inline]
    fn beside(&self, p: usize, q: usize, v: u32) -> impl Iterator<Item = usize> {
        let (graph, pattern) = (&self.graph, &self.shape.pattern);
        let (ways, test) = (ways_in(pattern, p, q), pattern.pair_test(p, q));
        let links = (graph.links(v)).filter(move |&link| graph.ways(link) & ways == ways);
        let others = links.map(|link| graph.targets[link]);
        (others.filter(move |&u| test.passes(&graph.source, v, u))).map(|u| u as usize)
    }

    /// An edge is named by its end that is further from vertex 0.
    fn side(&self, q: usize, p: usize) -> usize {
        if q != 0 && usize::from(self.shape.toward[0][q]) == p {
            2 * q
        } else {
            2 * p + 1
        }
    }
}

type Visit<'v> = dyn FnMut((usize, usize, usize), usize, u32, f64) + 'v;

struct Keep;

impl Finish<f64> for Keep {
    #[inline(always)]
    fn finish(&self, _: u32, sum: Row<f64>, row: &mut Row<f64>) {
        *row = sum;
    }
}
