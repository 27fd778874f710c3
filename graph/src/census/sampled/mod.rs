//! A census from uniform draws of trees, which many patterns share.
//!
//! A member is some draws of one tree. Where a tree has patterns of its own, one member draws until
//! all of them are narrow or its allowance is spent. So no member depends on another.

mod design;
mod draws;
mod hits;

use alloc::collections::BTreeMap;
use alloc::{vec, vec::Vec};
use core::ops::Range;

use evenhue::Guarantee;

pub(super) use self::design::Design;
use self::design::{arc_bit, scaled};
use self::draws::{Draws, Source};
use self::hits::{Classifier, count_supersets};
use super::CensusOptions;
use crate::math::confidence::at_any_time;
use crate::math::cost;
use crate::math::random::{Random, scramble};
use crate::methods::formula::SmallGraph;
use crate::{Error, Graph};

/// The width for which the default numbers of draws hold. They grow with the inverse square.
const USUAL_EPSILON: f64 = 0.05;
/// The default draws: so many for each pattern, up to a limit for connected patterns or for trees.
const DRAWS_PER_PATTERN: [f64; 2] = [(1 << 17) as f64, (1 << 21) as f64];
const MOST_DRAWS: [f64; 2] = [(1 << 22) as f64, (1 << 25) as f64];
const MOST_DRAWS_OF_ALL: u64 = 1 << 62;
/// However many directed trees there are, each may have enough draws to be narrow if it is common.
const LEAST_DRAWS_PER_PATTERN: [f64; 2] = [0.0, (1 << 15) as f64];
/// The draws that a common tree takes, times the square of the width.
const USUAL_DRAWS: f64 = 100.0;
/// The most draws of a member whose draws are pooled.
const POOLED_DRAWS: u64 = 1 << 20;
/// The fewest and the most draws between two looks at the intervals.
const BATCH: Range<u64> = 1 << 10..1 << 16;

pub(super) struct Sampled<'a> {
    graph: Graph<'a>,
    design: Design,
    /// The position of each canonical pattern, if draws are pooled.
    positions: BTreeMap<SmallGraph, usize>,
    /// The automorphisms of each pattern, if they are not.
    automorphisms: Vec<f64>,
    induced: bool,
    epsilon: f64,
    /// The chance that one pattern's interval may miss.
    failure: f64,
    seed: u64,
    /// The most draws of all trees together.
    draws: u64,
    /// The size of the largest tree's tables.
    words: usize,
}

impl<'a> Sampled<'a> {
    pub(super) fn plan(
        graph: Graph<'a>,
        shapes: &[SmallGraph],
        options: &CensusOptions,
    ) -> Result<Self, Error> {
        let design = Design::new(shapes, options.trees, options.request.filter.induced);
        let (epsilon, kind) = (
            options.request.accuracy.epsilon_for(Guarantee::Sampled),
            usize::from(options.trees),
        );
        let patterns = shapes.len() as f64;
        let usual = (DRAWS_PER_PATTERN[kind] * patterns)
            .min(MOST_DRAWS[kind])
            .max(LEAST_DRAWS_PER_PATTERN[kind] * patterns);
        let narrowing = USUAL_EPSILON / epsilon;
        let (pooled, apart) = shapes.split_at(if design.is_pooled { shapes.len() } else { 0 });
        let automorphisms = |shape: &SmallGraph| {
            graph
                .stop
                .guard(Ok(shape.to_pattern()?.automorphisms() as f64))
        };
        let mut sampled = Self {
            graph,
            positions: pooled.iter().map(SmallGraph::canonical).zip(0..).collect(),
            automorphisms: apart
                .iter()
                .map(automorphisms)
                .collect::<Result<_, Error>>()?,
            induced: options.request.filter.induced,
            epsilon,
            failure: (1.0 - options.request.accuracy.confidence_for(Guarantee::Sampled))
                / shapes.len() as f64,
            seed: options.request.seed,
            draws: (options.samples)
                .unwrap_or((usual * narrowing * narrowing) as u64)
                .min(MOST_DRAWS_OF_ALL),
            words: 0,
            design,
        };
        for tree in graph.stop.cut(0..sampled.design.trees.len()) {
            sampled.words = sampled.words.max(sampled.source(tree).words()?);
        }
        Ok(sampled)
    }

    pub(super) fn members(&self) -> u64 {
        self.design.trees.len() as u64 * self.members_per_tree()
    }

    /// The members that take far longer than clearing and merging the sums of all trees does.
    pub(super) fn batch(&self) -> u64 {
        self.design.trees.len().div_ceil(512) as u64
    }

    pub(super) fn fingerprint(&self) -> u64 {
        scramble(self.seed) ^ self.draws
    }

    /// The same with the number of draws that a stored fingerprint holds.
    pub(super) fn with_draws_of(mut self, fingerprint: u64) -> Self {
        self.draws = (scramble(self.seed) ^ fingerprint).min(MOST_DRAWS_OF_ALL);
        self
    }

    fn members_per_tree(&self) -> u64 {
        if self.design.is_pooled {
            self.allowance(0).div_ceil(POOLED_DRAWS)
        } else {
            1
        }
    }

    /// The most draws of a tree. Trees with patterns of their own get half of all draws in equal
    /// parts, and half by their number of patterns.
    fn allowance(&self, tree: usize) -> u64 {
        let equal = self.draws / self.design.trees.len() as u64;
        let own = self.design.spanned[tree].len() as u128;
        let weighted = (u128::from(self.draws) * own / self.design.patterns() as u128) as u64;
        (if self.design.is_pooled {
            equal
        } else {
            (equal + weighted) / 2
        })
        .max(1)
    }

    fn source(&self, tree: usize) -> Source<'_> {
        Source {
            graph: self.graph,
            tree: &self.design.trees[tree],
            induced: self.induced && !self.design.is_pooled,
        }
    }

    /// A tree that is its own only pattern usually stops early, and is forecast to.
    pub(super) fn nanoseconds(&self) -> f64 {
        let of_tree = |(tree, shape): (usize, &SmallGraph)| {
            let (mut draws, mut tests) =
                (self.allowance(tree) as f64, shape.missing_edges().count());
            if self.design.spanned[tree].len() == 1 && !self.induced {
                (draws, tests) = (draws.min(USUAL_DRAWS / (self.epsilon * self.epsilon)), 0);
            }
            let step = cost::tree_sampling::step(self.words as f64 / f64::from(1 << 17));
            let setup = cost::tree_sampling::ENTRY * self.words as f64;
            setup * self.members_per_tree() as f64 + draws * step * (shape.len() + tests) as f64
        };
        self.design.trees.iter().enumerate().map(of_tree).sum()
    }

    pub(super) fn thread_bytes(&self) -> usize {
        let own = Classifier::BYTES + 8 * BATCH.end as usize + 48 * self.design.sums_len();
        self.words.saturating_mul(8).saturating_add(own)
    }

    pub(super) fn run(&self, members: Range<u64>) -> Result<Vec<u128>, Error> {
        let mut sums = vec![0; self.design.sums_len()];
        let workspace = &mut vec![0; self.words];
        for member in members {
            let (tree, part) = (
                (member / self.members_per_tree()) as usize,
                member % self.members_per_tree(),
            );
            let [drawn, outcomes] = self.design.places(tree);
            let count = self.source(tree).with_draws(
                Random::new(self.seed, member),
                workspace,
                |draws| {
                    if part == 0 {
                        sums[outcomes] = draws.outcomes().to_bits().into();
                    }
                    match self.design.is_pooled {
                        true => Ok(self.run_pooled(tree, part, draws, &mut sums)),
                        false => self.run_until_narrow(tree, draws, &mut sums),
                    }
                },
            )?;
            sums[drawn] += u128::from(count);
        }
        Ok(sums)
    }

    /// Returns the number of draws.
    fn run_pooled(&self, tree: usize, part: u64, draws: &mut Draws<'_>, hits: &mut [u128]) -> u64 {
        let count = (self.allowance(tree) - part * POOLED_DRAWS).min(POOLED_DRAWS);
        let tree = &self.design.trees[tree];
        let mut classifier = Classifier::new(tree, &self.positions);
        let pairs: Vec<_> = tree.missing_edges().collect();
        draws.for_each_embedding(count, |image| {
            hits[classifier.pattern(self.edges(image, &pairs))] += 1
        });
        count
    }

    /// Returns the number of draws.
    fn run_until_narrow(
        &self,
        tree: usize,
        draws: &mut Draws<'_>,
        hits: &mut [u128],
    ) -> Result<u64, Error> {
        let mut patterns = self.design.spanned[tree].clone();
        let needed = patterns.iter().fold(0, |edges, pattern| edges | pattern.1);
        let pairs = self.design.trees[tree].missing_edges();
        let pairs: Vec<_> = pairs
            .filter(|&(u, v)| needed != 0 && needed & arc_bit(u, v) != 0)
            .collect();
        let (mut drawn, mut batch) = (0, Vec::new());
        while drawn < self.allowance(tree) && draws.outcomes() > 0.0 {
            self.graph.stop.check()?;
            let count = (drawn / 8)
                .clamp(BATCH.start, BATCH.end)
                .min(self.allowance(tree) - drawn);
            batch.clear();
            draws.for_each_embedding(count, |image| batch.push(self.edges(image, &pairs)));
            count_supersets(&mut batch, &mut patterns, u64::MAX, hits);
            drawn += count;

            // The pattern with the fewest hits has the widest interval for its chance.
            let rarest = patterns
                .iter()
                .map(|&(pattern, _)| (hits[pattern] as u64, pattern))
                .min();
            let Some((hits, pattern)) = rarest else { break };
            let (low, high) = at_any_time(hits, drawn, self.failure);
            let scale = draws.outcomes() / self.automorphisms[pattern];
            let is_narrow = match patterns.len() {
                1 => scaled(hits, drawn, (low, high), scale)?.is_within(self.epsilon),
                _ => high - low <= 0.999 * self.epsilon * (high + low),
            };
            if is_narrow {
                break;
            }
        }
        Ok(drawn)
    }

    #[inline]
    fn has_edge(&self, image: &[u32], (u, v): (usize, usize)) -> bool {
        let (from, to) = (image[u], image[v]);
        let is_shorter_back = || self.graph.arcs(to).len() < self.graph.arcs(from).len();
        let (from, to) = if !self.graph.is_directed() && is_shorter_back() {
            (to, from)
        } else {
            (from, to)
        };
        self.graph.arc(from, to).is_some()
    }

    /// The bits of those pairs whose images are joined.
    fn edges(&self, image: &[u32], pairs: &[(usize, usize)]) -> u64 {
        let bit =
            |&(u, v): &(usize, usize)| u64::from(self.has_edge(image, (u, v))) * arc_bit(u, v);
        pairs.iter().map(bit).sum()
    }
}
