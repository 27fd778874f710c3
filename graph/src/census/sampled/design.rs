//! Which draws bear on which pattern, and the intervals that follow.
//!
//! A draw of a tree T has H(T) equally likely outcomes, and each embedding of T is one of them. It
//! *hits* a pattern with a chance that is the pattern's number of copies times a known rate.
//!
//! - For copies, and for trees, each pattern has one spanning tree. A draw of that tree hits if it
//!   is an embedding of the whole pattern, so the rate is automorphisms / H(T).
//! - For induced connected patterns, all trees are drawn equally often. A one-to-one draw hits the
//!   pattern F that its vertices induce, so the mean rate is that of embeddings(T in F) / H(T).
//!
//! The sums are the hits of each pattern, and then the draws and H of each tree.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use evenhue::Guarantee;

use crate::census::answer::Interval;
use crate::census::patterns::{embed, is_tree};
use crate::math::confidence::at_any_time;
use crate::math::small_sort::sort_few;
use crate::methods::formula::SmallGraph;
use crate::{Count, Error};

/// Far more than the relative error of the few hundred roundings in a rate.
const ROUNDING: f64 = 1e-11;

pub(in crate::census) struct Design {
    pub(super) trees: Vec<SmallGraph>,
    patterns: usize,
    /// Whether the draws of all trees bear on every pattern.
    pub(super) is_pooled: bool,
    /// Unless they do, each tree's patterns, with the [`arc_bit`]s of the edges that it lacks.
    pub(super) spanned: Vec<Vec<(usize, u64)>>,
}

/// The bit for an edge of a shape of at most 8 vertices.
pub(super) fn arc_bit(from: usize, to: usize) -> u64 {
    1 << (8 * from + to)
}

impl Design {
    pub(in crate::census) fn new(shapes: &[SmallGraph], only_trees: bool, induced: bool) -> Self {
        let mut trees: Vec<SmallGraph> = shapes.iter().copied().filter(is_tree).collect();
        let mut spanned = alloc::vec![Vec::new(); trees.len()];
        let is_pooled = induced && !only_trees;
        if only_trees {
            (spanned.iter_mut().zip(0..)).for_each(|(patterns, tree)| patterns.push((tree, 0)));
        } else if !is_pooled {
            // The more a tree is like a path, the likelier a draw is to be any one embedding.
            let squared_degree =
                |tree: &SmallGraph, v: usize| tree.neighbors(v).count_ones().pow(2);
            sort_few(&mut trees, |tree| {
                (0..tree.len())
                    .map(|v| squared_degree(tree, v))
                    .sum::<u32>()
            });
            for (pattern, shape) in shapes.iter().enumerate() {
                let fitting = trees.iter().zip(&mut spanned);
                let first =
                    fitting.filter_map(|(tree, list)| Some((list, further_edges(tree, shape)?)));
                first
                    .take(1)
                    .for_each(|(list, edges)| list.push((pattern, edges)));
            }
        }
        Self {
            trees,
            patterns: shapes.len(),
            is_pooled,
            spanned,
        }
    }

    pub(super) fn patterns(&self) -> usize {
        self.patterns
    }

    pub(in crate::census) fn sums_len(&self) -> usize {
        self.patterns + 2 * self.trees.len()
    }

    /// The positions of a tree's draws, and of the bits of its number of outcomes.
    pub(super) fn places(&self, tree: usize) -> [usize; 2] {
        [0, 1].map(|place| self.patterns + 2 * tree + place)
    }

    pub(in crate::census) fn draws(&self, sums: &[u128]) -> u64 {
        let draws = sums[self.patterns..].iter().step_by(2);
        draws.fold(0u64, |total, &draws| total.saturating_add(draws as u64))
    }

    /// Intervals that all hold, except with probability `failure`.
    pub(in crate::census) fn intervals(
        &self,
        shapes: &[SmallGraph],
        sums: &[u128],
        failure: f64,
    ) -> Result<Vec<Interval>, Error> {
        let of_tree = |tree: usize| {
            let [draws, outcomes] = self.places(tree).map(|place| sums[place] as u64);
            (draws, f64::from_bits(outcomes))
        };
        // For each pattern, its draws, and the copies that a chance of 1 would stand for.
        let mut trials = alloc::vec![(0, 0.0); shapes.len()];
        if self.is_pooled {
            let rates = pooled_rates(shapes, |tree| of_tree(tree).1)?;
            let scale = |rate: f64| {
                if rate > 0.0 {
                    self.trees.len() as f64 / rate
                } else {
                    0.0
                }
            };
            trials = rates
                .into_iter()
                .map(|rate| (self.draws(sums), scale(rate)))
                .collect();
        }
        for (tree, patterns) in self.spanned.iter().enumerate() {
            let (draws, outcomes) = of_tree(tree);
            for &(pattern, _) in patterns {
                trials[pattern] = (
                    draws,
                    outcomes / shapes[pattern].to_pattern()?.automorphisms() as f64,
                );
            }
        }
        // Thousands of rare patterns have the same few numbers of hits.
        let mut chances = BTreeMap::new();
        let interval = |(&hits, (draws, scale)): (&u128, (u64, f64))| {
            if hits > draws.into() || scale.is_nan() || scale < 0.0 {
                return Err(Error::DamagedTally);
            } else if scale == 0.0 {
                return Ok(Interval::exact(Count::ZERO));
            }
            let hits = hits as u64;
            let bound = || at_any_time(hits, draws, failure / self.patterns as f64);
            scaled(
                hits,
                draws,
                *chances.entry((hits, draws)).or_insert_with(bound),
                scale,
            )
        };
        sums.iter().zip(trials).map(interval).collect()
    }
}

/// The interval for the copies, rounded outward. A hit proves that there is one.
pub(super) fn scaled(
    hits: u64,
    draws: u64,
    (low, high): (f64, f64),
    scale: f64,
) -> Result<Interval, Error> {
    let least = Count::from(u128::from(hits > 0));
    let low = Count::from_f64(libm::ceil(low * scale * (1.0 - ROUNDING)))?.max(least);
    let high = Count::from_f64(high * scale * (1.0 + ROUNDING))?.max(low);
    let estimate = Count::from_f64(hits as f64 / draws.max(1) as f64 * scale + 0.5)?;
    Ok(Interval {
        low,
        estimate: estimate.clamp(low, high),
        high,
        guarantee: Guarantee::Sampled,
    })
}

/// For each connected shape, the sum of automorphisms(T) / H(T) over its spanning trees T.
///
/// A spanning tree survives the loss of any edge that it lacks, so the sum for a shape is the sum
/// over the shapes with one edge less, divided by the number of edges that a tree lacks.
fn pooled_rates(shapes: &[SmallGraph], outcomes: impl Fn(usize) -> f64) -> Result<Vec<f64>, Error> {
    let positions: BTreeMap<SmallGraph, usize> =
        shapes.iter().map(SmallGraph::canonical).zip(0..).collect();
    let mut rates = alloc::vec![0.0; shapes.len()];
    for (tree, pattern) in (0..shapes.len())
        .filter(|&pattern| is_tree(&shapes[pattern]))
        .enumerate()
    {
        if outcomes(tree) > 0.0 {
            rates[pattern] = shapes[pattern].to_pattern()?.automorphisms() as f64 / outcomes(tree);
        }
    }
    // Shapes are listed by ascending number of edges.
    for (pattern, shape) in shapes
        .iter()
        .enumerate()
        .filter(|(_, shape)| !is_tree(shape))
    {
        let smaller = shape
            .edges()
            .map(|(u, v)| shape.without_edge(u, v).canonical());
        let sum: f64 = smaller
            .filter_map(|smaller| Some(rates[*positions.get(&smaller)?]))
            .sum();
        rates[pattern] = sum / (shape.edge_count() + 1 - shape.len()) as f64;
    }
    Ok(rates)
}

/// If `tree` spans `shape`, the edges to add to it to make that shape.
fn further_edges(tree: &SmallGraph, shape: &SmallGraph) -> Option<u64> {
    let mut images = [0; SmallGraph::MAX_VERTICES];
    embed(tree, shape, 0, &mut images).then(|| {
        let further = tree
            .missing_edges()
            .filter(|&(u, v)| shape.has_arc(images[u], images[v]));
        further.fold(0, |edges, (u, v)| edges | arc_bit(u, v))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn outcomes_that_no_float_holds_are_within_the_interval() {
        for outcomes in (11..60u128).map(|base| Count::from(base.pow(16))) {
            let chance = at_any_time(1000, 1000, 0.01);
            let interval = scaled(1000, 1000, chance, outcomes.to_f64()).unwrap();
            assert!(interval.low < outcomes && outcomes <= interval.high);
        }
    }
}
