//! Narrowing the interval round by round.
//!
//! At first every term is bounded by a spanning tree. Each round lowers the *price* of a step, in
//! slack, and takes every closer way that now pays for the steps that it adds. The rounds depend on
//! the graph, the pattern and the allowed slack alone, so a stored job need only name its round.

use alloc::vec::Vec;

use super::expression::{Adopted, Expressions};
use super::program::Output;
use super::rule::sum_for;
use super::terms::Term;
use super::tiers::Tiers;

/// Each round multiplies the price by this.
const DISCOUNT: f64 = 0.6;
/// Every thread waits for the setup, and every run repeats it, so its steps weigh more.
const SETUP_WEIGHT: f64 = 2.0;

/// Where a number of rounds have led.
#[derive(Clone)]
pub(super) struct Stage {
    pub(super) rounds: u64,
    /// For each tier, the way of each term.
    ways: Vec<Vec<usize>>,
}

pub(super) struct Refinement {
    pub(super) nodes: Expressions,
    terms: Vec<Term>,
    blocks: Vec<f64>,
    adopted: Adopted,
    price: f64,
    pub(super) stage: Stage,
}

impl Refinement {
    pub(super) fn new(
        nodes: Expressions,
        terms: Vec<Term>,
        tiers: &Tiers,
        allowed_slack: f64,
    ) -> Self {
        let trees = |tier: usize| {
            terms
                .iter()
                .map(|term| term.closest(term.trees, tier))
                .collect()
        };
        Self {
            price: allowed_slack / nodes.gather_steps(),
            stage: Stage {
                rounds: 0,
                ways: (0..tiers.len()).map(trees).collect(),
            },
            blocks: (0..tiers.len())
                .map(|tier| tiers.blocks(tier) as f64)
                .collect(),
            adopted: Adopted::default(),
            nodes,
            terms,
        }
    }

    /// About how far apart the bounds on the embeddings are.
    pub(super) fn slack(&self) -> f64 {
        self.choices()
            .map(|(tier, term, way)| term.ways[way].slack[tier])
            .sum()
    }

    /// The slack that is left after all rounds.
    pub(super) fn least_slack(&self) -> f64 {
        let least =
            |tier: usize, term: &Term| term.ways[term.closest(term.ways.len(), tier)].slack[tier];
        self.choices()
            .map(|(tier, term, _)| least(tier, term))
            .sum()
    }

    /// The steps that are taken once, and those of all blocks.
    pub(super) fn steps(&self) -> [f64; 2] {
        let mut adopted = Adopted::default();
        self.choices()
            .fold([0.0; 2], |[once, rooted], (tier, term, way)| {
                let more = adopted.adopt(&self.nodes, term.ways[way].node, tier);
                [once + more[0], rooted + more[1] * self.blocks[tier]]
            })
    }

    /// Takes rounds until one changes a way, and tells whether there was any way left to take.
    pub(super) fn advance(&mut self) -> bool {
        let is_last = self.slack() <= self.least_slack();
        while !is_last && !self.take_round() {}
        !is_last
    }

    /// Takes one round, and tells whether it changed a way.
    pub(super) fn take_round(&mut self) -> bool {
        let mut has_changed = false;
        for (tier, ways) in self.stage.ways.iter_mut().enumerate() {
            for (term, chosen) in self.terms.iter().zip(ways) {
                let (before, slack) = (*chosen, term.ways[*chosen].slack[tier]);
                let mut least = slack;
                for (index, way) in term.ways.iter().enumerate() {
                    if way.slack[tier] < least {
                        let [once, per_block] =
                            self.adopted.missing_steps(&self.nodes, way.node, tier);
                        let steps = SETUP_WEIGHT * once + self.blocks[tier] * per_block;
                        if way.slack[tier] + self.price * steps < least {
                            (least, *chosen) = (way.slack[tier] + self.price * steps, index);
                        }
                    }
                }
                if *chosen != before {
                    self.adopted
                        .adopt(&self.nodes, term.ways[*chosen].node, tier);
                    has_changed = true;
                }
            }
        }
        self.price *= DISCOUNT;
        self.stage.rounds += 1;
        has_changed
    }

    pub(super) fn outputs(&self) -> Vec<Output> {
        let output = |(tier, term, way): (usize, &Term, usize)| Output {
            node: term.ways[way].node,
            tier,
            sum: sum_for(term.ways[way].is_exact, term.coefficient < 0),
            factor: term.coefficient.unsigned_abs() as f64,
        };
        self.choices().map(output).collect()
    }

    /// Each tier with each term and its way.
    fn choices(&self) -> impl Iterator<Item = (usize, &Term, usize)> {
        self.stage.ways.iter().enumerate().flat_map(|(tier, ways)| {
            self.terms
                .iter()
                .zip(ways)
                .map(move |(term, &way)| (tier, term, way))
        })
    }
}
