//! Knuth's unbiased estimates of a search's steps and copies, from random descents.

use super::RootCounter;
use crate::math::cost;
use crate::math::random::Random;
use crate::prepare::subgraph::{Side, Subgraph};

const PROBES_PER_ROUND: u32 = 64;
const MOST_ROUNDS: u32 = 64;
/// For each kernel. A matrix is probed many times once it is filled, and so needs fewer.
const MOST_STEPS: [u64; 2] = [1 << 21, 1 << 20];

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Estimate {
    pub(crate) steps: f64,
    pub(crate) copies: f64,
    /// Whether some part of the search was seen to have more copies than 128 bits hold.
    pub(crate) overflows: bool,
}

impl Estimate {
    pub(crate) fn add(&mut self, other: Self, times: f64) {
        self.steps += other.steps * times;
        self.copies += other.copies * times;
        self.overflows |= other.overflows;
    }

    pub(crate) fn nanoseconds(&self) -> f64 {
        self.steps * cost::search::COUNTING_STEP
    }

    /// Whether counting is expected to end in [`Error::Overflow`](crate::Error::Overflow).
    pub(crate) fn is_too_many(&self) -> bool {
        self.overflows || self.copies > u128::MAX as f64
    }
}

impl RootCounter<'_> {
    /// Estimates the search from all roots. The input alone decides the result.
    pub(crate) fn estimate(&mut self) -> Estimate {
        let (subgraph, random) = (self.subgraph, &mut Random::new(0, 0));
        let (setup, mut total, mut rounds) = (self.meter.steps, Estimate::default(), 0);
        let shares = Shares::new(subgraph, self.plan.trunk);
        while rounds < MOST_ROUNDS
            && self.meter.steps < setup + MOST_STEPS[self.plan.kernel as usize]
        {
            if self.plan.anchors == 0 {
                // Evenly spaced probes, at a random offset.
                let mut next = random.below(1 << 53) as f64 / (1u64 << 53) as f64;
                for root in subgraph.vertices() {
                    let share = shares.of(root) * f64::from(PROBES_PER_ROUND);
                    next -= share;
                    while next < 0.0 {
                        total.add(self.probe_from(root, random), 1.0 / share);
                        next += 1.0;
                    }
                }
                self.meter.steps += subgraph.len() as u64;
            } else {
                for _ in 0..PROBES_PER_ROUND {
                    let probe = match self.only_root {
                        Some(root) => self.probe_from(root, random),
                        None => self.probe(self.depth, random),
                    };
                    total.add(probe, 1.0 / f64::from(PROBES_PER_ROUND));
                }
            }
            rounds += 1;
        }
        Estimate {
            steps: setup as f64 + total.steps / f64::from(rounds),
            copies: total.copies / f64::from(rounds) / self.plan.repeats as f64,
            ..total
        }
    }

    fn probe_from(&mut self, root: u32, random: &mut Random) -> Estimate {
        let probe = self.with_given(root, |counter| counter.probe(counter.depth, random));
        probe.unwrap_or_default()
    }

    fn probe(&mut self, at: usize, random: &mut Random) -> Estimate {
        let (subgraph, start) = (self.subgraph, self.meter.steps);
        if at + 1 == self.plan.trunk {
            let copies = self.finish(at);
            return Estimate {
                steps: (self.meter.steps - start) as f64,
                copies: copies as f64,
                overflows: copies == u128::MAX,
            };
        }
        // A vertex of high degree leads to more work, so it is drawn more often.
        let share = |v| 1 + subgraph.degree(v) as u64;
        let (mut chosen, mut shares) = (None, 0);
        self.for_each_fitting(at, |_, v| {
            shares += share(v);
            if random.below(shares) < share(v) {
                chosen = Some(v);
            }
        });
        let scanned = self.meter.steps;
        let mut estimate = Estimate {
            steps: (scanned - start) as f64,
            ..Estimate::default()
        };
        if let Some(v) = chosen {
            let deeper = if self.hand_over(at, v) {
                self.probe_in_matrix(self.meter.steps - scanned, random)
            } else {
                self.place(at, v);
                let placing_and_lifting = 2.0 * (self.meter.steps - scanned) as f64;
                let mut deeper = self.probe(at + 1, random);
                self.lift(at);
                deeper.steps += placing_and_lifting;
                deeper
            };
            estimate.add(deeper, shares as f64 / share(v) as f64);
        }
        estimate
    }
}

/// How probes are shared among roots. Half go by degree, which finds hubs. The others go by the
/// density around a root, which finds a small dense spot in a large thin graph.
struct Shares<'a> {
    subgraph: &'a Subgraph<'a>,
    depth: usize,
    totals: [f64; 2],
}

impl<'a> Shares<'a> {
    fn new(subgraph: &'a Subgraph<'a>, depth: usize) -> Self {
        let mut totals = [0.0; 2];
        for v in subgraph.vertices() {
            let [by_degree, by_density] = weights(subgraph, depth, v);
            totals = [totals[0] + by_degree, totals[1] + by_density];
        }
        Self {
            subgraph,
            depth,
            totals,
        }
    }

    fn of(&self, v: u32) -> f64 {
        let [by_degree, by_density] = weights(self.subgraph, self.depth, v);
        (by_degree / self.totals[0] + by_density / self.totals[1]) / 2.0
    }
}

/// The density is the h-index of the neighbors' degrees, which bounds the core number.
fn weights(subgraph: &Subgraph<'_>, depth: usize, v: u32) -> [f64; 2] {
    // Vertices are numbered by degree, so a row ends with the busiest neighbors.
    let busiest = (1..).zip(subgraph.rows(Side::Out).row(v).iter().rev());
    let index = busiest.take_while(|&(rank, &u)| subgraph.degree(u) >= rank);
    let (degree, density) = (1.0 + subgraph.degree(v) as f64, index.count().max(1) as f64);
    [degree, (1..depth).fold(degree, |walks, _| walks * density)]
}
