//! A census as one count for each pattern, for the guarantees that no shared work gives.
//!
//! A member is a pattern. Its sums are the ends and the estimate of its interval, and its guarantee.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use evenhue::Guarantee;

use super::CensusOptions;
use super::answer::{GUARANTEES, Interval, weakness};
use super::tally::{COUNT_SUMS, read_count, write_count};
use crate::math::wide::Wide;
use crate::methods::formula::{Expander, SmallGraph};
use crate::model::stop::Stop;
use crate::request::policy::census::QUICK_SEARCH;
use crate::{Count, CountJob, CountMethod, CountOptions, Error, Graph};

pub(super) const SUMS_PER_PATTERN: usize = 3 * COUNT_SUMS + 1;
/// The forecast plans at most this many of the counts.
const PLANNED_PATTERNS: usize = 12;

pub(super) struct Separate<'a> {
    graph: Graph<'a>,
    options: CountOptions,
    /// An exact search or a formula that takes no longer stands in for any guarantee.
    pub(super) quick_search_seconds: f64,
    pub(super) nanoseconds: f64,
}

/// Whether induced counts are worked out from the copies of all patterns.
pub(super) fn subtracts(trees: bool, induced: bool) -> bool {
    induced && !trees
}

impl<'a> Separate<'a> {
    pub(super) fn plan(
        graph: Graph<'a>,
        shapes: &[SmallGraph],
        census: &CensusOptions,
        guarantee: Guarantee,
    ) -> Result<Self, Error> {
        let mut options = (CountOptions::new().guarantee(guarantee).shrink(true))
            .induced(
                census.request.filter.induced
                    && !subtracts(census.trees, census.request.filter.induced),
            )
            .epsilon(census.request.accuracy.epsilon_for(guarantee))
            .seed(census.request.seed)
            .threads(census.request.threads)
            .memory_limit(census.request.limit_bytes());
        if guarantee == Guarantee::Universal {
            let failure =
                (1.0 - census.request.accuracy.confidence_for(guarantee)) / shapes.len() as f64;
            options = options.confidence((1.0 - failure).next_up());
        }
        let mut separate = Self {
            graph,
            options,
            quick_search_seconds: QUICK_SEARCH / 1e9,
            nanoseconds: 0.0,
        };
        let planned = shapes
            .iter()
            .rev()
            .step_by(shapes.len().div_ceil(PLANNED_PATTERNS));
        let seconds = planned
            .clone()
            .map(|shape| Ok(separate.job(shape)?.seconds().unwrap_or(0.0)));
        let seconds: f64 = seconds.sum::<Result<f64, Error>>()?;
        separate.nanoseconds = seconds * 1e9 * shapes.len() as f64 / planned.len() as f64;
        Ok(separate)
    }

    /// A pattern is counted exactly if search is quick, or if no method gives the guarantee. A quick
    /// formula comes before a family, whose seconds would add up over the patterns.
    fn job(&self, shape: &SmallGraph) -> Result<CountJob<'a>, Error> {
        let (pattern, exact) = (
            shape.to_pattern()?,
            self.options.guarantee(Guarantee::Exact),
        );
        let plan = |options: CountOptions| CountJob::plan(self.graph, &pattern, &options);
        let is_quick = |job: &CountJob<'_>| {
            (job.seconds()).is_some_and(|seconds| seconds <= self.quick_search_seconds)
        };
        let search = plan(exact.method(CountMethod::Search))?;
        if is_quick(&search) {
            return Ok(search);
        } else if self.options != exact
            && let Some(formula) = plan(self.options.method(CountMethod::Formula))
                .ok()
                .filter(is_quick)
        {
            return Ok(formula);
        }
        match plan(self.options) {
            Err(refusal) if !matches!(refusal, Error::MemoryLimit { .. }) => plan(exact),
            job => job,
        }
    }

    pub(super) fn run(
        &self,
        shapes: &[SmallGraph],
        members: Range<u64>,
    ) -> Result<Vec<u128>, Error> {
        let mut sums = vec![0; shapes.len() * SUMS_PER_PATTERN];
        for member in members.map(|member| member as usize) {
            let job = self.job(&shapes[member])?;
            let answer = job.count(&mut vec![0; job.workspace_words()])?;
            let sums = &mut sums[member * SUMS_PER_PATTERN..];
            for (place, count) in [answer.low, answer.estimate, answer.high]
                .into_iter()
                .enumerate()
            {
                write_count(count, &mut sums[place * COUNT_SUMS..]);
            }
            sums[3 * COUNT_SUMS] = weakness(answer.guarantee) as u128;
        }
        Ok(sums)
    }
}

pub(super) fn intervals(sums: &[u128]) -> Result<Vec<Interval>, Error> {
    let interval = |sums: &[u128]| {
        let [low, estimate, high] = [0, 1, 2].map(|place| read_count(&sums[place * COUNT_SUMS..]));
        let guarantee = *GUARANTEES.get(usize::try_from(sums[3 * COUNT_SUMS]).ok()?)?;
        [low, estimate, high].is_sorted().then_some(Interval {
            low,
            estimate,
            high,
            guarantee,
        })
    };
    sums.chunks(SUMS_PER_PATTERN)
        .map(|sums| interval(sums).ok_or(Error::DamagedTally))
        .collect()
}

/// Intervals for the induced copies of all connected shapes of one size, from those for their
/// copies. A term that is subtracted gives its upper end to the lower bound, and the reverse.
pub(super) fn induced(shapes: &[SmallGraph], copies: &[Interval]) -> Option<Vec<Interval>> {
    let mut expander = Expander::new(u64::MAX, Stop::default());
    let mut automorphisms = Vec::new();
    for shape in shapes {
        expander.number(shape)?;
        automorphisms.push(Wide::from(shape.to_pattern().ok()?.automorphisms()));
    }
    let mut intervals = Vec::new();
    for (own, shape) in shapes.iter().enumerate() {
        // Embeddings to add and to subtract, for the lower end, the estimate and the upper end.
        let (mut sides, mut weakest) = ([[Wide::ZERO; 3]; 2], 0);
        for (other, ways) in expander.supergraphs(shape, -1)? {
            let Interval {
                low,
                estimate,
                high,
                guarantee,
            } = copies[other];
            let ends = if ways > 0 {
                [low, estimate, high]
            } else {
                [high, estimate, low]
            };
            let factor = automorphisms[other] * Wide::from(ways.unsigned_abs());
            for (sum, end) in sides[usize::from(ways < 0)].iter_mut().zip(ends) {
                *sum = sum.checked_add(end.0.checked_mul(factor)?)?;
            }
            weakest = weakest.max(weakness(guarantee));
        }
        let [low, estimate, high] =
            [0, 1, 2].map(|end| sides[0][end].saturating_sub(sides[1][end]));
        let high = (high / automorphisms[own]).min(copies[own].high.0);
        let low = low.div_ceil(automorphisms[own]).min(high);
        intervals.push(Interval {
            low: Count(low),
            estimate: match Count(low) {
                Count::ZERO => Count((estimate / automorphisms[own]).min(high)),
                low => low.harmonic_mean(Count(high)),
            },
            high: Count(high),
            guarantee: GUARANTEES[weakest],
        });
    }
    Some(intervals)
}
