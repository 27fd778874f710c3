//! Which pattern each copy of a uniform sample is of, where there are several.
//!
//! Each pattern has a bound on its copies. A trial picks a pattern in proportion to its bound, and is
//! accepted with the chance copies / bound: always if the copies have been counted, and otherwise if
//! a draw of tree sampling is. So accepted trials fall on patterns in proportion to their copies.

use alloc::{vec, vec::Vec};
use core::ops::ControlFlow;

use super::{Copies, CopiesProgress};
use crate::math::cost;
use crate::math::random::Random;
use crate::methods::tree_sampling::{Image, TreeSampler};
use crate::model::workspace::allocate;
use crate::{Count, Error};

/// 16!, which the number of symmetries of every pattern divides. Bounds are in these parts of a copy.
const PARTS: u64 = 20_922_789_888_000;
/// Each round has this many times the trials of the last.
const GROWTH: u64 = 4;
/// Streams that no sample's own draws use.
const FIRST_STREAM: u64 = 1 << 62;

type Observer<'a> = &'a mut dyn FnMut(&CopiesProgress) -> ControlFlow<()>;

/// For each of `size` copies, the index among `all` of its pattern; nothing if there is no copy.
pub fn draw_patterns(
    all: &[Copies<'_>],
    size: usize,
    seed: u64,
    observer: Observer<'_>,
) -> Result<Vec<u16>, Error> {
    let (mut bounds, mut is_counted) = (vec![Count::ZERO; all.len()], vec![false; all.len()]);
    let (mut trials, random) = ((size as u64).max(64), &mut Random::new(seed, FIRST_STREAM));
    for round in 0.. {
        // Counting gets as long as drawing does, so rare copies and none at all come to an end.
        let drawing = trials as f64 * cost::tree_sampling::step(0.0) * 16.0;
        let budget = (drawing / cost::search::COUNTING_STEP) as u64;
        for ((copies, bound), is_counted) in all.iter().zip(&mut bounds).zip(&mut is_counted) {
            if *is_counted {
                continue;
            } else if let Some(counted) = copies.count_within(budget)? {
                (*bound, *is_counted) = (times(counted.into(), PARTS)?, true);
            } else if round == 0 {
                let total = copies.with_sampler(|sampler| sampler.total())?;
                *bound = times(total, PARTS / copies.pattern.automorphisms())?;
            }
        }
        let (mut sums, mut picks) = (bounds.clone(), vec![0u64; all.len()]);
        for index in 1..sums.len() {
            sums[index] = sums[index].checked_add(sums[index - 1])?;
        }
        let Some(&total) = sums.last().filter(|&&total| total != Count::ZERO) else {
            break;
        };
        let stop = all[0].graph.stop;
        for _ in stop.cut(0..trials) {
            let outcome = random.below_count(total);
            picks[sums.partition_point(|&sum| sum <= outcome)] += 1;
        }
        for (index, copies) in all.iter().enumerate() {
            let progress = CopiesProgress::new(index as u64, all.len() as u64, 0);
            observer(&progress)
                .continue_value()
                .ok_or(Error::Interrupted)?;
            if !is_counted[index] && picks[index] > 0 {
                picks[index] =
                    copies.with_sampler(|sampler| accepted(sampler, picks[index], random))?;
            }
        }
        stop.check()?;
        // Whether a round is used depends only on how many it accepts, which favors no pattern.
        if picks.iter().sum::<u64>() >= size as u64 {
            return Ok(without_replacement(picks, size, random));
        }
        trials = trials.saturating_mul(GROWTH);
    }
    Ok(Vec::new())
}

impl Copies<'_> {
    /// The number of copies, if counting them takes at most `budget` steps.
    fn count_within(&self, budget: u64) -> Result<Option<u128>, Error> {
        let mut workspace = self.workspace()?;
        let search = self.search(&mut workspace)?;
        self.graph.stop.guard(
            match search.count(0..search.starts(), &mut self.scratch()?, budget) {
                Err(Error::Interrupted | Error::Overflow) => Ok(None),
                counted => counted.map(|(copies, _)| Some(copies)),
            },
        )
    }

    fn with_sampler<T>(&self, work: impl FnOnce(&TreeSampler<'_>) -> T) -> Result<T, Error> {
        let (graph, pattern, filter) = (self.graph, self.pattern, self.request.filter);
        let words = TreeSampler::words(&graph, pattern, filter)?;
        self.request
            .fit_threads(words.saturating_mul(size_of::<u64>()), 0)?;
        Ok(work(&TreeSampler::new(
            graph,
            pattern,
            filter,
            true,
            &mut allocate(words)?,
        )?))
    }
}

fn times(count: Count, factor: u64) -> Result<Count, Error> {
    let product = count.0.checked_mul(Count::from(u128::from(factor)).0);
    product.map(Count).ok_or(Error::Overflow)
}

/// How many of so many draws are accepted.
fn accepted(sampler: &TreeSampler<'_>, mut draws: u64, random: &mut Random) -> u64 {
    let (mut accepted, image) = (0, &mut Image::default());
    while let Some(taken) = sampler.draw_until_accepted(draws, random, image) {
        (accepted, draws) = (accepted + 1, draws - taken);
    }
    accepted
}

/// Draws `size` of the items, of which each index has so many.
fn without_replacement(mut items: Vec<u64>, size: usize, random: &mut Random) -> Vec<u16> {
    let total: u64 = items.iter().sum();
    let draw = |drawn: u64| {
        let mut outcome = random.below(total - drawn);
        let index = items.iter().position(|&count| {
            outcome
                .checked_sub(count)
                .map(|left| outcome = left)
                .is_none()
        });
        let index = index.unwrap_or(0);
        items[index] -= 1;
        index as u16
    };
    (0..size as u64).map(draw).collect()
}
