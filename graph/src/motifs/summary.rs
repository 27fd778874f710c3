//! From the sums over the null graphs to means, z-scores and p-values, without the graph.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use evenhue::Guarantee;

use super::shuffle::Mixing;
use crate::census::Classes;
use crate::job::keyed::{KeyedTally, from_words, to_words};
use crate::math::wide::Wide;
use crate::{Count, Direction, Error, Pattern};

const VERSION: u128 = 1;

/// The estimate of a count, the least that it can be, and the most.
pub(super) type Observed = [u128; 3];

/// A graph's induced census, beside those of null graphs.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Motifs {
    /// In the order of a census. Patterns that a census leaves out when they have no copy are here
    /// if the graph or some null graph has one.
    pub patterns: Vec<Motif>,
    /// The number of null graphs.
    pub nulls: u64,
    /// Whether the counts are exact or sampled. The p-values are true either way.
    pub guarantee: Guarantee,
    /// The patterns that some graph has a copy of, for whose number p-values are adjusted.
    pub tested: usize,
    /// The share of the edges that one walk put where the graph has none.
    pub moved: f64,
    /// The swaps that this walk made, for each edge.
    pub swaps: f64,
}

/// How surprising the induced copies of one pattern are.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Motif {
    /// The pattern.
    pub pattern: Pattern,
    /// Its common name, if it has one.
    pub name: Option<String>,
    /// The copies in the graph, or their estimate.
    pub count: Count,
    /// The graph has at least this many: for certain, or with 99% confidence if they are sampled.
    pub low: Count,
    /// It has at most this many.
    pub high: Count,
    /// The mean of the copies in the null graphs.
    pub mean: f64,
    /// Their standard deviation, if there are two null graphs or more.
    pub deviation: Option<f64>,
    /// The count less the mean, in deviations, unless the deviation is 0.
    pub z: Option<f64>,
    /// The significance profile: z over the length of the vector of all z.
    pub profile: Option<f64>,
    /// The p-value of having this many copies or more.
    pub p_over: f64,
    /// The p-value of having this many copies or fewer.
    pub p_under: f64,
    /// `p_over`, adjusted for the number of patterns by Holm's method.
    pub p_over_adjusted: f64,
    /// `p_under`, adjusted likewise.
    pub p_under_adjusted: f64,
}

/// What finishing a job needs: its decisions, and the graph's own census.
#[derive(Clone, Debug, PartialEq)]
pub struct MotifSummary {
    pub(super) classes: Classes,
    pub(super) is_sampled: bool,
    pub(super) nulls: u64,
    pub(super) mixing: Mixing,
    pub(super) observed: BTreeMap<u128, Observed>,
}

/// The sums of a row: the null graphs that have copies, those of them that have fewer than the graph
/// and more, and each 64-bit word of their copies and of the squares. No such sum can overflow.
const SUMS: usize = 3 + 2 + 4;

impl MotifSummary {
    /// How the counts are known.
    pub fn guarantee(&self) -> Guarantee {
        if self.is_sampled {
            Guarantee::Sampled
        } else {
            Guarantee::Exact
        }
    }

    fn observed(&self, key: u128) -> Observed {
        self.observed.get(&key).copied().unwrap_or_default()
    }

    /// What a null graph with some `copies` of a pattern adds to its row.
    pub(super) fn sums_of(&self, key: u128, copies: u128) -> Vec<u128> {
        let ([own, ..], wide) = (self.observed(key), Wide::from(copies));
        let square = wide * wide;
        let words = wide.as_limbs()[..2].iter().chain(&square.as_limbs()[..4]);
        let graphs = [true, copies < own, copies > own].map(u128::from);
        graphs
            .into_iter()
            .chain(words.map(|&word| word.into()))
            .collect()
    }

    /// The stored form: a version, the fields, and each pattern's key and counts.
    pub fn to_words(&self) -> Vec<u64> {
        let (
            classes,
            Mixing {
                edges,
                moved,
                swaps,
            },
        ) = (self.classes, self.mixing);
        let mut numbers = Vec::from([VERSION, classes.vertices as u128]);
        let is_directed = classes.direction == Direction::Directed;
        numbers.extend([is_directed, classes.is_labeled, self.is_sampled].map(u128::from));
        numbers.extend([self.nulls, edges, moved, swaps].map(u128::from));
        for (key, counts) in &self.observed {
            numbers.extend([key].into_iter().chain(counts));
        }
        to_words(&numbers)
    }

    /// Reads what [`to_words`](Self::to_words) wrote.
    pub fn from_words(words: &[u64]) -> Result<Self, Error> {
        let numbers = from_words(words).unwrap_or_default();
        let [
            VERSION,
            vertices @ 2..=8,
            directed @ 0..2,
            labeled,
            sampled,
            nulls,
            edges,
            moved,
            swaps,
            ref rest @ ..,
        ] = numbers[..]
        else {
            return Err(Error::DamagedSummary);
        };
        let ((rows, []), [nulls @ 1..=u64::MAX, edges, moved, swaps]) = (
            rest.as_chunks(),
            [nulls, edges, moved, swaps].map(|it| it as u64),
        ) else {
            return Err(Error::DamagedSummary);
        };
        Ok(Self {
            classes: Classes {
                vertices: vertices as usize,
                direction: [Direction::Undirected, Direction::Directed][directed as usize],
                is_labeled: labeled == 1,
            },
            is_sampled: sampled == 1,
            nulls,
            mixing: Mixing {
                edges,
                moved,
                swaps,
            },
            observed: (rows.iter())
                .map(|&[key, count, low, high]| (key, [count, low, high]))
                .collect(),
        })
    }

    /// The answer from the tally of all null graphs.
    pub fn finish(&self, tally: KeyedTally) -> Result<Motifs, Error> {
        let mut rows = tally.into_rows(self.nulls)?;
        for &key in self.observed.keys() {
            rows.entry(key).or_insert_with(|| [0; SUMS].into());
        }
        let rows = (rows.into_iter()).map(|(key, sums)| (key, (self.observed(key), sums)));
        let rows = self.classes.describe(rows)?.into_iter();
        let rows = rows.map(|(pattern, name, (own, sums))| self.motif(pattern, name, own, &sums));
        let mut patterns: Vec<Motif> = rows.collect::<Option<_>>().ok_or(Error::DamagedTally)?;

        let length = libm::sqrt(patterns.iter().filter_map(|it| it.z).map(|z| z * z).sum());
        (patterns.iter_mut())
            .for_each(|it| it.profile = it.z.filter(|_| length > 0.0).map(|z| z / length));
        let occurs = |motif: &&mut Motif| motif.count > Count::ZERO || motif.mean > 0.0;
        let mut tested = Vec::from_iter(patterns.iter_mut().filter(occurs));
        holm(
            tested
                .iter_mut()
                .map(|it| (it.p_over, &mut it.p_over_adjusted)),
        );
        holm(
            tested
                .iter_mut()
                .map(|it| (it.p_under, &mut it.p_under_adjusted)),
        );
        Ok(Motifs {
            tested: tested.len(),
            patterns,
            nulls: self.nulls,
            guarantee: self.guarantee(),
            moved: self.mixing.moved as f64 / self.mixing.edges.max(1) as f64,
            swaps: self.mixing.swaps as f64 / self.mixing.edges.max(1) as f64,
        })
    }

    /// Gives nothing if no null graphs can have these sums.
    fn motif(
        &self,
        pattern: Pattern,
        name: Option<String>,
        own: Observed,
        sums: &[u128],
    ) -> Option<Motif> {
        let (&[present, fewer, more], words) =
            sums.split_first_chunk().filter(|_| sums.len() == SUMS)?;
        let whole = |words: &[u128]| {
            (words.iter()).rfold(Wide::ZERO, |high, &word| (high << 64) + Wide::from(word))
        };
        let (sum, squares, nulls) = (
            whole(&words[..2]),
            whole(&words[2..]),
            u128::from(self.nulls),
        );
        let absent = nulls.checked_sub(present)?;
        let fewer = fewer.checked_add(if own[0] > 0 { absent } else { 0 })?;
        let p_value =
            |others: u128| Some((nulls.checked_sub(others)? + 1) as f64 / (nulls + 1) as f64);

        // Differences are taken between whole numbers, so that large counts lose nothing.
        let (real, n) = (|number: Wide| Count(number).to_f64(), nulls as f64);
        let spread =
            (squares.checked_mul(Wide::from(nulls))?).checked_sub(sum.checked_mul(sum)?)?;
        let deviation = (nulls > 1).then(|| libm::sqrt(real(spread) / (n * (n - 1.0))));
        let expected = Wide::from(own[0]) * Wide::from(nulls);
        let excess = (real(expected.saturating_sub(sum)) - real(sum.saturating_sub(expected))) / n;
        let [count, low, high] = own.map(Count::from);
        Some(Motif {
            pattern,
            name,
            count,
            low,
            high,
            mean: real(sum) / n,
            deviation,
            z: deviation.filter(|&it| it > 0.0).map(|it| excess / it),
            profile: None,
            p_over: p_value(fewer)?,
            p_under: p_value(more)?,
            p_over_adjusted: 1.0,
            p_under_adjusted: 1.0,
        })
    }
}

/// Holm's step-down adjustment. Each p-value comes with the place for its adjusted one.
fn holm<'a>(tests: impl Iterator<Item = (f64, &'a mut f64)>) {
    let mut tests = Vec::from_iter(tests);
    tests.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut most: f64 = 0.0;
    for (left, (p, adjusted)) in (1..=tests.len()).rev().zip(tests) {
        most = most.max(p * left as f64);
        *adjusted = most.min(1.0);
    }
}
