//! The terms for undirected paths and cycles, from walks that never step straight back.
//!
//! With adjacency matrix A and degrees d, such walks of l edges from a start vector p₀ are
//!
//! ```text
//! p₁ = A·p₀      p₂ = A·p₁ − d·p₀      p_l = A·p_(l−1) − (d − 1)·p_(l−2)
//! ```
//!
//! That subtracts, so it is done in exact integers. W_l(v) is the number that end at v from any
//! start, and C_l(v) the number from v to v.

use core::mem::swap;

use bytemuck::{cast_slice_mut, must_cast};

use super::rows::{Entry, Finish, Integer, Row, Step};
use super::second_order::overlaps;
use super::starts::{Block, LANES};
use super::terms::Terms;
use crate::model::workspace::{Workspace, aligned_words, total_words, words};
use crate::prepare::adjacency::{Adjacency, IN, OUT};
use crate::{Error, Graph, Pattern};

const MAX: usize = Pattern::MAX_VERTICES;

/// The walks that bound one path or cycle.
#[derive(Clone, Copy)]
pub(super) struct Walks {
    /// The edges of the pattern.
    pub(super) length: usize,
    pub(super) is_cycle: bool,
    /// The most walks of one edge, and of two edges, from any vertex.
    most: [u128; 2],
}

impl Walks {
    /// There are none if their number might pass 128 bits.
    pub(super) fn new(graph: &Graph<'_>, length: usize, is_cycle: bool) -> Option<Self> {
        let onward = |v| {
            graph
                .neighbors(v)
                .iter()
                .map(|&u| graph.arcs(u).len() as u64)
                .sum::<u64>()
        };
        let most = [
            graph.max_degree() as u64,
            graph.vertices().map(onward).max().unwrap_or(0),
        ];
        let walks = Self {
            length,
            is_cycle,
            most: most.map(u128::from),
        };
        walks.at_most(length - usize::from(is_cycle)).map(|_| walks)
    }

    /// The steps over all links that one block takes, and how many of them need 128 bits.
    pub(super) fn steps(&self, is_bucketed: bool) -> [usize; 2] {
        let last = self.length - usize::from(!is_bucketed);
        [
            last - 1,
            last.saturating_sub(self.longest_in_64_bits(is_bucketed)),
        ]
    }

    /// A walk between two given vertices has one choice fewer than one from a bucket.
    fn longest_in_64_bits(&self, is_bucketed: bool) -> usize {
        let most = |length: usize| self.at_most(length - usize::from(!is_bucketed));
        let fits = |&length: &usize| most(length).is_some_and(|most| most <= u64::MAX.into());
        (2..=self.length).take_while(fits).last().unwrap_or(1)
    }

    fn row_words(&self, n: usize, is_bucketed: bool) -> usize {
        let is_wide = self.longest_in_64_bits(is_bucketed) < self.length;
        n.saturating_mul(LANES << usize::from(is_wide))
    }

    pub(super) fn shared_words(&self, n: usize) -> usize {
        let counts = words::<u128>(n).saturating_mul(2);
        if self.is_cycle {
            0
        } else {
            total_words([n.saturating_mul(self.length + 1), counts])
        }
    }

    pub(super) fn own_words(&self, n: usize, is_bucketed: bool, is_second_order: bool) -> usize {
        let rows = aligned_words::<u64>(self.row_words(n, is_bucketed));
        let kept = if is_second_order {
            n.saturating_mul(self.length)
        } else {
            0
        };
        total_words([rows, rows, aligned_words::<Row<f64>>(kept)])
    }

    /// W_0 to W_length for each vertex in turn; nothing for a cycle, which needs none.
    pub(super) fn ending<'a>(
        &self,
        graph: &Adjacency<'_>,
        space: &mut Workspace<'a>,
    ) -> Result<&'a [f64], Error> {
        let (n, width) = (
            if self.is_cycle {
                0
            } else {
                graph.vertex_count()
            },
            self.length + 1,
        );
        if n == 0 {
            return Ok(&[]);
        }
        let table = space.take_filled(n * width, 1.0)?;
        let (mut last, mut before) = (space.take_filled(n, 1u128)?, space.take_filled(n, 0u128)?);
        for length in 1..width {
            for (v, walks) in graph.vertices().zip(&mut *before) {
                let neighbors = graph.targets[graph.links(v)].iter();
                let sum = neighbors.fold(0, |sum: u128, &u| sum.plus(last[u as usize]));
                *walks = sum.minus_times(*walks, ways_back(graph, v, length));
                table[v as usize * width + length] = walks.to_f64();
            }
            swap(&mut last, &mut before);
        }
        Ok(table)
    }

    fn at_most(&self, length: usize) -> Option<u128> {
        let pairs = self.most[1].checked_pow(length as u32 / 2)?;
        pairs.checked_mul(if length % 2 == 1 { self.most[0] } else { 1 })
    }
}

/// The walks of one task, ready for any block of starts.
pub(super) struct WalkCounter<'a> {
    pub(super) walks: Walks,
    pub(super) graph: Adjacency<'a>,
    pub(super) ranking: &'a [u32],
    pub(super) ending: &'a [f64],
    pub(super) is_bucketed: bool,
    pub(super) is_second_order: bool,
}

/// The walks from one block of starts, so far.
struct Progress<'p> {
    block: &'p Block,
    /// The rows of the walks that are one edge shorter, and then those of the longest.
    rows: [&'p mut [u64]; 2],
    /// For the second order, each vertex's rows of all lengths.
    kept: &'p mut [Row<f64>],
    /// C for each length and lane, if the starts are single vertices.
    closed: [Row<f64>; MAX + 1],
    terms: Terms,
}

impl WalkCounter<'_> {
    pub(super) fn terms(&self, block: &Block, scratch: &mut [u64]) -> Result<Terms, Error> {
        let (graph, longest) = (&self.graph, self.walks.length);
        let (n, mut space) = (graph.vertex_count(), Workspace::new(scratch));
        let words = self.walks.row_words(n, self.is_bucketed);
        let (before, last) = (space.take_aligned(words)?, space.take_aligned(words)?);
        before[..n * LANES].fill(0);
        last[..n * LANES].fill(0);
        let starts = || block.vertices(self.ranking);
        for (lane, v) in starts() {
            before[v as usize * LANES + lane] = 1;
            for &u in &graph.targets[graph.links(v)] {
                last[u as usize * LANES + lane] += 1;
            }
        }
        let mut progress = Progress {
            block,
            rows: [before, last],
            kept: space.take_aligned(if self.is_second_order { n * longest } else { 0 })?,
            closed: [[0.0; LANES]; MAX + 1],
            terms: Terms::default(),
        };
        let narrow = self.walks.longest_in_64_bits(self.is_bucketed);
        (2..=narrow).for_each(|length| self.extend::<u64>(&mut progress, length));
        if narrow < longest {
            progress.rows.iter_mut().for_each(|rows| widen(rows));
            (narrow + 1..=longest).for_each(|length| self.extend::<u128>(&mut progress, length));
        }

        let Progress {
            kept,
            closed,
            mut terms,
            ..
        } = progress;
        for (lane, v) in starts() {
            match self.walks.is_cycle {
                true => add_cycle_terms(&mut terms, longest, graph.degree(v), |length| {
                    closed[length][lane]
                }),
                false => terms.walks += self.ending_at(v)[longest],
            }
        }
        if self.is_second_order {
            terms.overlaps = overlaps(
                self.graph,
                self.ending,
                longest,
                kept,
                &closed,
                &mut starts(),
            );
        }
        Ok(terms)
    }

    /// Makes the walks one edge longer, to this `length`.
    fn extend<T: Integer>(&self, progress: &mut Progress<'_>, length: usize) {
        let (graph, longest, block) = (&self.graph, self.walks.length, progress.block);
        let [before, last] = progress
            .rows
            .each_mut()
            .map(|words| &mut cast_slice_mut::<u64, Row<T>>(words)[..graph.vertex_count()]);
        for (kept, row) in progress.kept.chunks_mut(longest).zip(&*last) {
            kept[length - 1] = row.map(T::to_f64);
        }
        let mut step = |vertices| {
            let finish = NoStepBack { graph, length };
            Step {
                graph,
                ways: OUT | IN,
                vertices,
                input: last,
                output: before,
                finish,
            }
            .take();
        };
        // Of the longest walks, only the closed ones matter.
        match length < longest {
            true => step(graph.vertices()),
            false => block
                .vertices(self.ranking)
                .for_each(|(_, v)| step(v..v + 1)),
        }
        for (lane, v) in block.vertices(self.ranking).filter(|_| length >= 3) {
            let closed = before[v as usize][lane].to_f64();
            progress.closed[length][lane] = closed;
            if !self.walks.is_cycle {
                progress.terms.repeats += closed * self.meeting(v, longest - length);
            }
        }
        progress.rows.swap(0, 1);
    }

    fn ending_at(&self, v: u32) -> &[f64] {
        let width = self.walks.length + 1;
        &self.ending[v as usize * width..][..width]
    }

    /// The pairs of walks that meet at `v` and have this many `edges` together.
    fn meeting(&self, v: u32, edges: usize) -> f64 {
        let ending = self.ending_at(v);
        (0..=edges)
            .map(|first| ending[first] * ending[edges - first])
            .sum()
    }
}

/// Turns the numbers in the first half of `words` into numbers of 128 bits, in place.
fn widen(words: &mut [u64]) {
    for index in (0..words.len() / 2).rev() {
        let wide: [u64; 2] = must_cast(u128::from(words[index]));
        words[2 * index..][..2].copy_from_slice(&wide);
    }
}

/// A closed walk either never steps straight back, even where it closes, or is a shorter such walk
/// with a tail. One that visits a vertex twice falls there into two closed walks.
fn add_cycle_terms(terms: &mut Terms, k: usize, degree: usize, closed: impl Fn(usize) -> f64) {
    let shorter: f64 = (3..=k - 2).rev().step_by(2).map(&closed).sum();
    terms.walks += closed(k) + 2usize.saturating_sub(degree) as f64 * shorter;
    terms.excess += degree.saturating_sub(2) as f64 * shorter;
    for first in 3..=k / 2 {
        let places = if 2 * first == k { first } else { k };
        terms.repeats += places as f64 * closed(first) * closed(k - first);
    }
}

/// How many times each walk two edges shorter that ends at `v` is extended by going out and back.
#[inline(always)]
fn ways_back(graph: &Adjacency<'_>, v: u32, length: usize) -> u32 {
    graph.degree(v).saturating_sub(usize::from(length > 2)) as u32
}

/// Takes away the walks that have just stepped back. The row holds the walks two edges shorter.
struct NoStepBack<'s> {
    graph: &'s Adjacency<'s>,
    length: usize,
}

impl<T: Integer> Finish<T> for NoStepBack<'_> {
    #[inline(always)]
    fn finish(&self, v: u32, sum: Row<T>, row: &mut Row<T>) {
        let times = ways_back(self.graph, v, self.length);
        for lane in 0..LANES {
            row[lane] = sum[lane].minus_times(row[lane], times);
        }
    }
}
