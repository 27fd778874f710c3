//! Intervals from random colorings, and when to stop drawing them.

mod guard;

use evenhue::sampling::{Moments, Odds};
use libm::{ceil, floor, log, pow, round};

use self::guard::Guard;
use crate::math::wide::to_f64;
use crate::methods::common::{Tally, Task};
use crate::{Error, Graph, Guarantee, Pattern, PatternKind};

/// Marks the first word of a stored guard whose interval was asked for.
const ASKED_FOR: u64 = 1 << 32;
const FIRST_STOP: u64 = 32;
/// Covers the rounding of the arithmetic here.
const ROUNDING: f64 = 1e-12;

/// Whole numbers of copies.
#[derive(Clone, Copy)]
pub(super) struct Sampled {
    pub(super) low: f64,
    pub(super) estimate: f64,
    pub(super) high: f64,
    pub(super) asymptotic: bool,
}

impl Sampled {
    /// How far the count may be from the estimate.
    fn error(self) -> f64 {
        (self.high - self.estimate).max(self.estimate - self.low)
    }
}

/// The statistics of one sampled job.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Sampler {
    p: f64,
    pub(super) confidence: f64,
    epsilon: f64,
    /// The number of colorings, unless the width of the interval decides it.
    pub(super) fixed: Option<u64>,
    /// Fewer colorings than this may all have missed the lightest copies.
    least: u64,
    automorphisms: f64,
    /// The embeddings cannot be more.
    ceiling: f64,
    /// With a guard, the run stops once the normal interval is narrow.
    guard: Option<Guard>,
    /// Whether that interval is also the answer. Some stored jobs have a guard that their user
    /// never asked for; they stop by it, and state the finite-sample interval.
    pub(super) states_asymptotic: bool,
}

impl Sampler {
    pub(super) const WORDS: usize = 7 + Guard::WORDS;

    /// A sampler that keeps to the finite-sample interval.
    pub(super) fn new(task: &Task<'_>, graph: &Graph<'_>, colors: usize) -> Result<Self, Error> {
        let (pattern, options) = (&task.pattern, &task.options);
        let fresh = |used: usize| (colors - used) as f64 / colors as f64;
        let mut sampler = Self {
            p: (0..pattern.vertex_count()).map(fresh).product(),
            confidence: options.accuracy.confidence_for(Guarantee::Sampled),
            epsilon: options.accuracy.epsilon_for(Guarantee::Sampled),
            fixed: options.colorings,
            least: 1,
            automorphisms: task.automorphisms as f64,
            ceiling: most_embeddings(graph, pattern),
            guard: None,
            states_asymptotic: false,
        };
        if options.extreme.is_some() {
            sampler.least = sampler.odds().colorings_to_reject(f64::INFINITY) as u64;
        }
        match (sampler.fixed, sampler.least) {
            (Some(colorings), least) if colorings < least => {
                Err(Error::TooFewColorings { colorings, least })
            }
            _ => Ok(sampler),
        }
    }

    pub(super) fn allow_asymptotic(&mut self, graph: &Graph<'_>, pattern: &Pattern, colors: usize) {
        self.guard = Some(Guard::new(graph, pattern, colors));
        self.states_asymptotic = true;
    }

    pub(super) fn has_guard(&self) -> bool {
        self.guard.is_some()
    }

    /// The interval to state, after colorings that each have at most this rounding error.
    pub(super) fn stated_interval(&self, tally: &Tally, rounding: f64) -> Sampled {
        let guard = self.guard.filter(|_| self.states_asymptotic);
        Self { guard, ..*self }.interval(tally, rounding)
    }

    /// The colorings that the job takes; if the width decides, those that a usual graph takes.
    pub(super) fn forecast(&self) -> u64 {
        let finite = self.odds().colorings_to_narrow(self.epsilon);
        let usual = match self.guard {
            Some(_) => finite.min(64.0 * pow(0.05 / self.epsilon, 2.0).max(1.0)),
            None => finite,
        };
        self.fixed
            .unwrap_or(stop_after((usual as u64).max(self.least) - 1))
    }

    /// The colorings that the job seems to need, now that these have been seen.
    pub(super) fn forecast_after(&self, tally: &Tally, rounding: f64) -> u64 {
        let done = tally.members();
        let next = self.next_stop(tally, rounding).unwrap_or(done);
        if self.fixed.is_some() || next == done || done < FIRST_STOP {
            return if next == done { done } else { self.forecast() };
        }
        let sampled = self.interval(tally, rounding);
        let needed = if sampled.asymptotic {
            done as f64 * pow(sampled.error() / (self.epsilon * sampled.estimate), 2.0)
        } else if tally.nonzero == 0 {
            self.odds().colorings_to_reject(f64::INFINITY)
        } else {
            self.odds().colorings_to_narrow(self.epsilon)
        };
        next.max(needed as u64)
    }

    /// About how many colorings it takes to narrow results as uneven as these.
    pub(super) fn forecast_by_variance(&self, tally: &Tally) -> f64 {
        if tally.nonzero == 0 {
            return 0.0;
        }
        let (len, sum) = (tally.members() as f64, tally.sum.to_f64());
        let relative_variance = to_f64(tally.squares.as_limbs()) * len / (sum * sum) - 1.0;
        // Copies come in whole numbers, so a few of them are soon known exactly.
        let epsilon = self.epsilon.max(1.0 / self.estimate(sum, tally).max(1.0));
        2.0 * log(4.0 / (1.0 - self.confidence)) * relative_variance / (epsilon * epsilon)
    }

    /// The number of colorings at which to look next, or nothing if the tally is the last.
    pub(super) fn next_stop(&self, tally: &Tally, rounding: f64) -> Option<u64> {
        let done = tally.members();
        if let Some(colorings) = self.fixed {
            return (done < colorings).then_some(colorings);
        }
        let is_stop = done >= self.least && stop_after(done - 1) == done;
        let is_last = is_stop && self.is_narrow(self.interval(tally, rounding));
        (!is_last).then(|| stop_after(done))
    }

    /// The interval to stop by, after one or more colorings.
    fn interval(&self, tally: &Tally, rounding: f64) -> Sampled {
        let seen = Moments {
            len: tally.members() as f64,
            nonzero: tally.nonzero as f64,
            largest: tally.largest.to_f64(),
            sum: tally.sum.to_f64(),
            squares: to_f64(tally.squares.as_limbs()),
            cubes: to_f64(tally.cubes.as_limbs()),
        };
        let copies = |(low, high): (f64, f64), asymptotic| {
            let (low, high) = (
                low.max(seen.largest) / (1.0 + rounding),
                high / (1.0 - rounding),
            );
            let low = ceil(low / self.automorphisms * (1.0 - ROUNDING));
            let high = floor(high.min(self.ceiling) / self.automorphisms * (1.0 + ROUNDING));
            Sampled {
                low,
                estimate: self.estimate(seen.sum, tally).min(high).max(low),
                high: high.max(low),
                asymptotic,
            }
        };
        let odds = self.odds();
        let finite = copies(odds.interval(&seen), false);
        (self.guard.filter(|_| !self.is_narrow(finite)))
            .and_then(|guard| guard.interval(&seen, &odds, self.automorphisms))
            .map(|bounds| copies(bounds, true))
            .filter(|normal| normal.high - normal.low < finite.high - finite.low)
            .unwrap_or(finite)
    }

    /// The copies that a sum of embeddings over the tally's colorings suggests.
    pub(super) fn estimate(&self, sum: f64, tally: &Tally) -> f64 {
        round(sum / (tally.members() as f64 * self.p * self.automorphisms))
    }

    pub(super) fn to_words(self) -> [u64; Self::WORDS] {
        let reals = [
            self.p,
            self.confidence,
            self.epsilon,
            self.automorphisms,
            self.ceiling,
        ];
        let mut guard = self.guard.map_or([0; Guard::WORDS], Guard::to_words);
        guard[0] |= u64::from(self.states_asymptotic) * ASKED_FOR;
        let mut words = (reals.map(f64::to_bits).into_iter())
            .chain([self.fixed.unwrap_or(0), self.least])
            .chain(guard);
        core::array::from_fn(|_| words.next().unwrap_or(0))
    }

    pub(super) fn from_words(words: [u64; Self::WORDS]) -> Option<Self> {
        let [p, confidence, epsilon, automorphisms, ceiling, ..] = words.map(f64::from_bits);
        let [_, _, _, _, _, fixed, least, guard @ ..] = words;
        let mut guard = guard;
        let states_asymptotic = guard[0] & ASKED_FOR != 0;
        guard[0] &= !ASKED_FOR;
        let is_chance = |value: f64| value > 0.0 && value <= 1.0;
        (least > 0 && [p, confidence, epsilon].into_iter().all(is_chance)).then(|| Self {
            p,
            confidence,
            epsilon,
            fixed: (fixed > 0).then_some(fixed),
            least,
            automorphisms,
            ceiling,
            guard: Guard::from_words(guard),
            states_asymptotic,
        })
    }

    fn is_narrow(&self, sampled: Sampled) -> bool {
        sampled.error() <= self.epsilon * sampled.estimate
    }

    fn odds(&self) -> Odds {
        Odds {
            least: self.p,
            greatest: self.p,
            risk: 1.0 - self.confidence,
        }
    }
}

/// The stops are 32, 48, 64, 80, 96, 112, 128, 160, …: four to each doubling.
fn stop_after(done: u64) -> u64 {
    let step = (1 << done.max(2 * FIRST_STOP).ilog2()) / 4;
    (done / step + 1).saturating_mul(step).max(FIRST_STOP)
}

/// The first vertex of each component goes anywhere, and each other beside one before it.
fn most_embeddings(graph: &Graph<'_>, pattern: &Pattern) -> f64 {
    let n = graph.vertex_count() as f64;
    let follows_arcs = matches!(pattern.kind(), PatternKind::Path | PatternKind::Cycle);
    let beside = if follows_arcs || !graph.is_directed() {
        graph.max_degree() as f64
    } else {
        n
    };
    let is_first = |v: usize| pattern.component(v).trailing_zeros() as usize == v;
    (0..pattern.vertex_count())
        .map(|v| if is_first(v) { n } else { beside })
        .product()
}
