//! Searches a small part of the graph as a matrix of bits.
//!
//! Once the first levels are placed, the rest of a copy lies near their images. Those vertices are
//! copied into a [`BitMatrix`], and each open [class](classes) of twins keeps the set of vertices
//! that it may still take. Placing a vertex narrows every set by that vertex's row, so a dead end
//! shows at once, and the class with the fewest choices can go next.
//!
//! The conditions are those of an [`Order`](crate::prepare::order::Order). So it meets the same
//! copies as a search along rows does, and either can take over from the other at any level.

mod bit_matrix;
mod classes;
mod cliques;
mod counting;
mod descent;
#[cfg(test)]
mod tests;
mod visiting;

use self::bit_matrix::BitMatrix;
pub(crate) use self::classes::Classes;
pub(crate) use self::descent::Descent;
use super::meter::Meter;
use crate::model::pattern::bits;
use crate::model::workspace::{Workspace, total_words, words};
use crate::prepare::order::MAX;
use crate::prepare::subgraph::Subgraph;
use crate::{Error, Pattern, PatternKind};

/// A matrix of this few vertices is as quick to search as any part of it.
const FEW_VERTICES: usize = 256;

/// The sets that a search holds at once: one for each role, one for each open class at each level,
/// and some more at each level to work in.
const MOST_SETS: usize = MAX * MAX;

/// How a search finds the candidates for its levels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Kernel {
    /// In the graph's rows.
    #[default]
    Rows,
    /// In a bit matrix wherever one holds the rest of a copy.
    Matrix,
}

impl Kernel {
    /// The matrix, if a search for this pattern may choose it.
    pub(crate) fn widest(pattern: &Pattern, induced: bool) -> Self {
        if may_gain(pattern, induced) {
            Self::Matrix
        } else {
            Self::Rows
        }
    }

    /// Reads a kernel that was stored as a number.
    pub(crate) fn from_word(word: u64) -> Option<Self> {
        [Self::Rows, Self::Matrix]
            .into_iter()
            .find(|&kernel| kernel as u64 == word)
    }
}

/// The memory of the search, and the part of the graph that it last held.
pub(crate) struct MatrixSearch<'a> {
    matrix: BitMatrix<'a>,
    sets: &'a mut [u64],
    /// Whether the matrix holds the whole graph for good.
    is_whole: bool,
}

impl<'a> MatrixSearch<'a> {
    /// The words for matrices of up to `capacity` of a graph's `vertices`.
    pub(crate) fn words(vertices: usize, is_directed: bool, capacity: usize) -> usize {
        let sets = words::<u64>(MOST_SETS * capacity.min(vertices).div_ceil(64));
        total_words([BitMatrix::words(vertices, is_directed, capacity), sets])
    }

    pub(crate) fn new(
        vertices: usize,
        is_directed: bool,
        capacity: usize,
        space: &mut Workspace<'a>,
    ) -> Result<Self, Error> {
        Ok(Self {
            matrix: BitMatrix::new(vertices, is_directed, capacity, space)?,
            sets: space.take(MOST_SETS * capacity.min(vertices).div_ceil(64))?,
            is_whole: false,
        })
    }

    /// Turns to another subgraph, and returns the steps that this took. If the copies that `classes`
    /// leave open reach across most of it, one matrix of all of it serves every root.
    pub(crate) fn turn_to(&mut self, subgraph: &Subgraph<'_>, classes: &Classes) -> u64 {
        let n = subgraph.len();
        self.is_whole = false;
        match n <= self.matrix.capacity() && (n <= FEW_VERTICES || classes.is_wide()) {
            true => self.load_whole(subgraph),
            false => 0,
        }
    }

    /// Holds all of a subgraph that fits, and returns the steps that this took.
    pub(crate) fn load_whole(&mut self, subgraph: &Subgraph<'_>) -> u64 {
        self.is_whole = true;
        self.matrix.gather_all(subgraph);
        self.matrix.fill(subgraph, self.sets)
    }

    pub(crate) fn is_whole(&self) -> bool {
        self.is_whole
    }

    /// Makes the matrix hold every copy that has its first levels at `placed`, and tells whether it
    /// does. If those do not fit, it holds the nearest vertices if `may_cut`, and else is unusable.
    pub(crate) fn load(
        &mut self,
        subgraph: &Subgraph<'_>,
        classes: &Classes,
        placed: &[u32],
        may_cut: bool,
        meter: &mut Meter<'_>,
    ) -> bool {
        if self.is_whole {
            return true;
        }
        let fits = (self.matrix).gather(subgraph, classes, placed, &mut meter.steps);
        if fits || may_cut {
            meter.steps += self.matrix.fill(subgraph, self.sets);
        }
        fits
    }

    /// The search of what was [loaded](Self::load) for the same `placed` levels.
    pub(crate) fn below<'d, 'm>(
        &'d mut self,
        classes: &'d Classes,
        placed: &'d [u32],
        meter: &'d mut Meter<'m>,
    ) -> Descent<'d, 'm> {
        Descent::new(&self.matrix, classes, placed, self.sets, meter)
    }
}

/// Whether a matrix can be the quicker kernel. Rows serve plain forests and cycles best, and only
/// they read the classes of edges.
pub(crate) fn may_gain(pattern: &Pattern, induced: bool) -> bool {
    let k = pattern.vertex_count();
    k >= 4
        && !pattern.has_pair_tests()
        && pattern.component(0).count_ones() as usize == k
        && (induced || pattern.kind() == PatternKind::Other)
}

/// Whether a matrix is the quicker kernel beyond doubt: the pattern has several cycles, and either
/// lies among the neighbors of one vertex, or is large and the whole graph fits.
pub(crate) fn surely_gains(pattern: &Pattern, fits_whole: bool) -> bool {
    const LARGE: usize = 9;
    let k = pattern.vertex_count();
    let degrees = (0..k).map(|p| pattern.neighbors(p).count_ones() as usize);
    may_gain(pattern, false)
        && degrees.clone().sum::<usize>() >= 2 * (k + 2)
        && (degrees.max() == Some(k - 1) || fits_whole && k >= LARGE)
}

/// The set of pattern vertices from which the others are nearest, and of those the busiest. A
/// matrix around such a root is the smallest.
pub(crate) fn centers(pattern: &Pattern) -> u16 {
    let k = pattern.vertex_count();
    let grow = |set: u16| bits(set).fold(set, |set, p| set | pattern.neighbors(p));
    let remoteness = |p: usize| {
        let balls = core::iter::successors(Some(1 << p), |&set| Some(grow(set)));
        let radius = balls.take(k).filter(|&set| grow(set) != set).count();
        (radius, pattern.neighbors(p).count_zeros())
    };
    let least = (0..k).map(remoteness).min();
    (0..k).fold(0, |set, p| {
        set | u16::from(Some(remoteness(p)) == least) << p
    })
}
