//! What a census found.

use alloc::string::String;
use alloc::vec::Vec;

use evenhue::Guarantee;

use crate::{Count, Pattern};

/// The number of copies of each pattern.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Census {
    /// Every pattern, those without copies included. Undirected ones of up to 5 vertices come in
    /// the order of the graphlets G0 to G29, and others by their number of edges.
    ///
    /// An induced census of more than 6 vertices, or 4 with direction, has only the patterns that
    /// occur if it could not have been sampled: under a stronger guarantee, or for 6 with direction.
    pub patterns: Vec<PatternCount>,
    /// The weakest guarantee among the patterns.
    pub guarantee: Guarantee,
    /// For a universal or a sampled census, the chance over the seed that all intervals hold.
    pub confidence: Option<f64>,
    /// The width that was asked for; 0 if the census is exact.
    pub epsilon: f64,
    /// The draws of a sampled census.
    pub samples: u64,
    /// Each vertex's counts, if they were asked for.
    pub orbits: Option<Orbits>,
}

/// The number of copies of one pattern, and how it is known.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PatternCount {
    /// The pattern.
    pub pattern: Pattern,
    /// Its common name, if it has one. A number in front, as in `5-cycle`, counts vertices.
    pub name: Option<String>,
    /// The best guess, from `low` to `high`.
    pub estimate: Count,
    /// There are at least this many copies.
    pub low: Count,
    /// There are at most this many copies.
    pub high: Count,
    /// In what sense `low` and `high` hold.
    pub guarantee: Guarantee,
    /// Whether the interval is as narrow as was asked. It holds either way.
    pub is_narrow: bool,
}

/// A place in a pattern, up to the pattern's symmetries.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Orbit {
    /// The pattern.
    pub pattern: Pattern,
    /// The pattern's common name, if it has one.
    pub name: Option<String>,
    /// One of the pattern's vertices in this place.
    pub vertex: u32,
}

/// For each vertex and orbit, the copies in which the vertex has that place.
///
/// The orbits are those of the patterns of 2 to k vertices. For connected undirected patterns the
/// first 73 are numbered as ORCA numbers them, and induced counts are ORCA's.
#[derive(Clone, Debug, PartialEq)]
pub struct Orbits {
    pub(super) orbits: Vec<Orbit>,
    pub(super) counts: Vec<u128>,
}

impl Orbits {
    /// What each position of the [`counts`](Self::counts) stands for.
    pub fn orbits(&self) -> &[Orbit] {
        &self.orbits
    }

    /// The number of vertices of the graph.
    pub fn vertex_count(&self) -> usize {
        self.counts.len() / self.orbits.len()
    }

    /// The count of each orbit at `vertex`; none if there is no such vertex.
    pub fn counts(&self, vertex: u32) -> &[u128] {
        let mut rows = self.counts.chunks(self.orbits.len());
        rows.nth(vertex as usize).unwrap_or_default()
    }
}

/// What a route knows of one pattern.
#[derive(Clone, Copy)]
pub(super) struct Interval {
    pub(super) low: Count,
    pub(super) estimate: Count,
    pub(super) high: Count,
    pub(super) guarantee: Guarantee,
}

impl Interval {
    pub(super) fn exact(copies: Count) -> Self {
        Self {
            low: copies,
            estimate: copies,
            high: copies,
            guarantee: Guarantee::Exact,
        }
    }

    pub(super) fn is_within(&self, epsilon: f64) -> bool {
        let (low, high) = (self.low.to_f64(), self.high.to_f64());
        high - low <= epsilon * (high + low)
    }
}

/// The guarantees from the strongest to the weakest.
pub(super) const GUARANTEES: [Guarantee; 4] = [
    Guarantee::Exact,
    Guarantee::Proven,
    Guarantee::Universal,
    Guarantee::Sampled,
];

/// A guarantee's position among [`GUARANTEES`].
pub(super) fn weakness(guarantee: Guarantee) -> usize {
    GUARANTEES
        .iter()
        .take_while(|&&known| known != guarantee)
        .count()
        .min(GUARANTEES.len() - 1)
}
