//! From a tally to the answer, without the graph.

use alloc::{vec, vec::Vec};

use evenhue::Guarantee;

use super::answer::{GUARANTEES, Interval, weakness};
use super::listed::Coding;
use super::names::names;
use super::{
    Census, CensusOptions, CensusTally, Orbit, Orbits, PatternCount, patterns, sampled, separate,
};
use crate::methods::formula::SmallGraph;
use crate::model::stop::Stop;
use crate::{Count, Direction, Error};

const VERSION: u64 = 1;

/// What the sums of a tally mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Layout {
    /// There are no members, since the graph has too few vertices.
    Empty,
    /// The embeddings of each pattern, or of each orbit at each vertex.
    Embeddings,
    Separate,
    Sampled,
    /// The induced copies of the patterns that occur, each under the code of some numbering of it.
    Listed,
}

const LAYOUTS: [Layout; 5] = [
    Layout::Empty,
    Layout::Embeddings,
    Layout::Separate,
    Layout::Sampled,
    Layout::Listed,
];

/// What finishing a [`CensusJob`](super::CensusJob) needs, for use where the graph is not.
///
/// Tallies add up only among jobs that have one graph and equal summaries.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CensusSummary {
    pub(super) vertices: usize,
    pub(super) direction: Direction,
    pub(super) trees: bool,
    pub(super) induced: bool,
    pub(super) per_vertex: bool,
    pub(super) layout: Layout,
    pub(super) guarantee: Guarantee,
    pub(super) epsilon: f64,
    pub(super) confidence: f64,
    pub(super) members: u64,
    /// Tells apart jobs whose members would give different results. It names the kernel of a
    /// formula and the draws of a sample. Of a listing, it is 1 if absent patterns are left out.
    pub(super) fingerprint: u64,
}

impl CensusSummary {
    /// The stored form: a version, and then the fields.
    pub fn to_words(&self) -> Vec<u64> {
        let flags = [
            self.direction == Direction::Directed,
            self.trees,
            self.induced,
            self.per_vertex,
        ];
        Vec::from([
            VERSION,
            self.vertices as u64,
            flags
                .iter()
                .rfold(0, |word, &flag| word << 1 | u64::from(flag)),
            self.layout as u64,
            weakness(self.guarantee) as u64,
            self.epsilon.to_bits(),
            self.confidence.to_bits(),
            self.members,
            self.fingerprint,
        ])
    }

    /// Reads what [`to_words`](Self::to_words) wrote.
    pub fn from_words(words: &[u64]) -> Result<Self, Error> {
        let &[
            VERSION,
            vertices @ ..16,
            flags @ ..16,
            layout @ ..5,
            guarantee @ ..4,
            epsilon,
            confidence,
            members,
            fingerprint,
        ] = words
        else {
            return Err(Error::DamagedSummary);
        };
        let [is_directed, trees, induced, per_vertex] =
            [0, 1, 2, 3].map(|bit| flags >> bit & 1 == 1);
        let summary = Self {
            vertices: vertices as usize,
            direction: if is_directed {
                Direction::Directed
            } else {
                Direction::Undirected
            },
            trees,
            induced,
            per_vertex,
            layout: LAYOUTS[layout as usize],
            guarantee: GUARANTEES[guarantee as usize],
            epsilon: f64::from_bits(epsilon),
            confidence: f64::from_bits(confidence),
            members,
            fingerprint,
        };
        let options = (CensusOptions::new(summary.vertices)
            .trees(trees)
            .induced(induced)
            .per_vertex(per_vertex))
        .guarantee(summary.guarantee)
        .epsilon(summary.epsilon)
        .confidence(summary.confidence);
        let is_possible = match summary.layout {
            Layout::Empty => {
                !per_vertex
                    && members == 0
                    && options
                        .guarantee(Guarantee::Sampled)
                        .check(summary.direction)
                        .is_ok()
            }
            layout => {
                options.check(summary.direction).is_ok()
                    && (layout == Layout::Sampled) == (summary.guarantee == Guarantee::Sampled)
                    && (layout == Layout::Embeddings || !per_vertex)
                    && (layout == Layout::Sampled
                        || (layout == Layout::Listed) == options.is_listed(summary.direction))
                    && (layout != Layout::Listed
                        || fingerprint == 1
                        || options
                            .guarantee(Guarantee::Sampled)
                            .check(summary.direction)
                            .is_ok())
            }
        };
        is_possible.then_some(summary).ok_or(Error::DamagedSummary)
    }

    /// As [`CensusJob::finish`](super::CensusJob::finish).
    pub fn finish(&self, tally: &CensusTally) -> Result<Census, Error> {
        self.finish_with(&self.shapes(Stop::default()), tally)
    }

    /// Whether it counts what `options` ask for, at least as surely.
    pub(super) fn answers(&self, options: &CensusOptions, direction: Direction) -> bool {
        let request = &options.request;
        (self.vertices, self.direction, self.trees) == (options.vertices, direction, options.trees)
            && (self.induced, self.per_vertex) == (request.filter.induced, request.per_vertex)
            && request
                .guarantee
                .is_none_or(|asked| weakness(self.guarantee) <= weakness(asked))
    }

    /// The patterns of the answer, or none if it has only those that occur.
    pub(super) fn shapes(&self, stop: Stop<'_>) -> Vec<SmallGraph> {
        match (self.layout, self.fingerprint) {
            (Layout::Listed, 1) => Vec::new(),
            _ => patterns::shapes_until(self.vertices, self.direction, self.trees, stop),
        }
    }

    pub(super) fn finish_with(
        &self,
        shapes: &[SmallGraph],
        tally: &CensusTally,
    ) -> Result<Census, Error> {
        if !tally.holds(self.members) {
            let (found, needed) = (tally.members(), self.members);
            return Err(Error::Incomplete { found, needed });
        } else if self.members > 0 && tally.is_keyed != (self.layout == Layout::Listed) {
            return Err(Error::DamagedTally);
        }
        let expecting = |len: usize| {
            Some(&tally.sums[..])
                .filter(|sums| sums.len() == len)
                .ok_or(Error::DamagedTally)
        };
        let (mut orbits, mut samples, mut shapes) = (None, 0, shapes);
        let occurring: Vec<SmallGraph>;
        let intervals = match self.layout {
            Layout::Empty => vec![Interval::exact(Count::ZERO); shapes.len()],
            Layout::Embeddings if self.per_vertex => {
                let rooted = patterns::orbits(self.vertices, self.direction, self.trees);
                let sums = expecting(rooted.len().saturating_mul(self.members as usize))?;
                orbits = Some(self.orbits(&rooted, sums)?);
                exact(shapes, &totals(shapes, &rooted, sums))?
            }
            Layout::Embeddings => exact(shapes, expecting(shapes.len())?)?,
            Layout::Separate => {
                let copies =
                    separate::intervals(expecting(shapes.len() * separate::SUMS_PER_PATTERN)?)?;
                match separate::subtracts(self.trees, self.induced) {
                    true => separate::induced(shapes, &copies).ok_or(Error::Overflow)?,
                    false => copies,
                }
            }
            Layout::Listed => {
                let copies = Coding::new(self.vertices, self.direction).occurring(&tally.sums)?;
                if shapes.is_empty() {
                    occurring = copies.iter().map(|&(shape, _)| shape).collect();
                    shapes = &occurring;
                }
                // Both lists are in the order of a report.
                let mut copies = copies.into_iter().peekable();
                let of_shape = |shape: &SmallGraph| {
                    copies
                        .next_if(|found| found.0 == *shape)
                        .map_or(0, |found| found.1)
                };
                shapes
                    .iter()
                    .map(of_shape)
                    .map(Count::from)
                    .map(Interval::exact)
                    .collect()
            }
            Layout::Sampled => {
                let design = sampled::Design::new(shapes, self.trees, self.induced);
                let sums = expecting(design.sums_len())?;
                samples = design.draws(sums);
                design.intervals(shapes, sums, 1.0 - self.confidence)?
            }
        };
        let weakest = intervals
            .iter()
            .map(|interval| weakness(interval.guarantee))
            .max();
        let guarantee = GUARANTEES[weakest.unwrap_or(0)];
        Ok(Census {
            patterns: self.describe(shapes, &intervals)?,
            guarantee,
            confidence: matches!(guarantee, Guarantee::Universal | Guarantee::Sampled)
                .then_some(self.confidence),
            epsilon: if guarantee == Guarantee::Exact {
                0.0
            } else {
                self.epsilon
            },
            samples,
            orbits,
        })
    }

    fn describe(
        &self,
        shapes: &[SmallGraph],
        intervals: &[Interval],
    ) -> Result<Vec<PatternCount>, Error> {
        let names = names(self.vertices, self.direction);
        let describe = |(shape, interval): (&SmallGraph, &Interval)| {
            let named = names.get(&shape.canonical());
            Ok(PatternCount {
                pattern: named.map_or(*shape, |&(_, usual)| usual).to_pattern()?,
                name: named.map(|(name, _)| name.clone()),
                estimate: interval.estimate,
                low: interval.low,
                high: interval.high,
                guarantee: interval.guarantee,
                is_narrow: interval.is_within(self.epsilon),
            })
        };
        shapes.iter().zip(intervals).map(describe).collect()
    }

    fn orbits(&self, rooted: &[SmallGraph], embeddings: &[u128]) -> Result<Orbits, Error> {
        let names: Vec<_> = (2..=self.vertices)
            .map(|size| names(size, self.direction))
            .collect();
        let describe = |shape: &SmallGraph| {
            let plain = shape.with_root(None);
            Ok(Orbit {
                pattern: plain.to_pattern()?,
                name: names[shape.len() - 2]
                    .get(&plain.canonical())
                    .map(|(name, _)| name.clone()),
                vertex: shape.root().unwrap_or(0) as u32,
            })
        };
        Ok(Orbits {
            orbits: rooted.iter().map(describe).collect::<Result<_, Error>>()?,
            counts: copies(rooted, embeddings)?,
        })
    }
}

/// Divides the embeddings of each shape in turn, over and over, by its automorphisms.
fn copies(shapes: &[SmallGraph], embeddings: &[u128]) -> Result<Vec<u128>, Error> {
    let automorphisms = shapes
        .iter()
        .map(|shape| Ok(shape.to_pattern()?.automorphisms().into()));
    let automorphisms: Vec<u128> = automorphisms.collect::<Result<_, Error>>()?;
    let mut copies = embeddings.to_vec();
    for (count, &divisor) in copies.iter_mut().zip(automorphisms.iter().cycle()) {
        if *count >> 127 != 0 || divisor > 1 && *count % divisor != 0 {
            return Err(Error::DamagedTally);
        }
        *count /= divisor;
    }
    Ok(copies)
}

fn exact(shapes: &[SmallGraph], embeddings: &[u128]) -> Result<Vec<Interval>, Error> {
    let copies = copies(shapes, embeddings)?.into_iter();
    Ok(copies
        .map(|copies| Interval::exact(copies.into()))
        .collect())
}

/// The embeddings of each shape, which are those of any one of its orbits over all vertices.
fn totals(shapes: &[SmallGraph], rooted: &[SmallGraph], embeddings: &[u128]) -> Vec<u128> {
    let total = |shape: &SmallGraph| {
        let orbit = rooted
            .iter()
            .take_while(|rooted| rooted.with_root(None) != *shape)
            .count();
        let column = embeddings.iter().skip(orbit).step_by(rooted.len());
        column.fold(0u128, |sum, &count| sum.wrapping_add(count))
    };
    shapes.iter().map(total).collect()
}
