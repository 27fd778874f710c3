//! Chooses, from a pool of seeds, those whose hits add up most evenly.

use evenhue::catalog::Entry;
use rayon::prelude::*;

use super::orbits::{Representatives, for_each_set};

/// The most points whose every orbit is scored. Above it, the sets in a short window stand in.
const MOST_POINTS: u16 = 256;
const SETS_IN_WINDOW: f64 = 50_000.0;
const LARGEST_POOL: u64 = 2_000;

/// For each of the first seeds, the hits of each scored set.
pub struct Pool {
    hits: Vec<Vec<i16>>,
}

impl Pool {
    /// Scores as many seeds as `effort` steps allow, and at least `fewest`.
    pub fn new(blank: &Entry<'_>, effort: u64, fewest: usize) -> Self {
        let (elements, selection) = if blank.points <= MOST_POINTS {
            (blank.points.into(), Representatives::of(blank))
        } else {
            let sets = |window: u32| {
                (0..blank.k.into())
                    .map(|i: u32| f64::from(window - i) / f64::from(i + 1))
                    .product::<f64>()
            };
            (
                (blank.k.into()..)
                    .find(|&window| sets(window) >= SETS_IN_WINDOW)
                    .expect("sets grow"),
                Representatives::All,
            )
        };
        let hits_of = |seed: u16| {
            let mut all = Vec::new();
            for_each_set(
                &Entry {
                    seeds: &[seed],
                    ..*blank
                },
                elements,
                &selection,
                |_, hits| all.push(hits as i16),
            );
            all
        };
        let size = u64::from(
            Entry {
                seeds: &[0],
                ..*blank
            }
            .size(),
        );
        let steps =
            hits_of(0).len() as u64 * (size / 256 + 30) + size * u64::from(blank.points) * 4;
        let seeds = (effort / steps).min(LARGEST_POOL).max(fewest as u64) as u16;
        Self {
            hits: (0..seeds).into_par_iter().map(hits_of).collect(),
        }
    }

    /// Exchanges one seed at a time: first to lower a smooth potential, in the manner of Theorem 4,
    /// and then to lower ε itself.
    pub fn choose(&self, count: usize) -> Vec<u16> {
        let mut chosen: Vec<usize> = (0..count).collect();
        let mut sum: Vec<i16> = vec![0; self.hits[0].len()];
        chosen
            .iter()
            .for_each(|&seed| add(&mut sum, &self.hits[seed], 1));
        let passes = (2_000_000_000 / (count * self.hits.len() * sum.len())).clamp(1, 8);
        for score in [potential, epsilon] {
            for turn in (0..count).cycle().take(count * passes) {
                add(&mut sum, &self.hits[chosen[turn]], -1);
                let unused = (0..self.hits.len())
                    .into_par_iter()
                    .filter(|seed| *seed == chosen[turn] || !chosen.contains(seed));
                // Scores are never negative, so their bits sort as they do.
                let best = unused
                    .map(|seed| (score(&sum, &self.hits[seed]).to_bits(), seed))
                    .min();
                chosen[turn] = best.expect("the seed just removed is free").1;
                add(&mut sum, &self.hits[chosen[turn]], 1);
            }
        }
        chosen.into_iter().map(|seed| seed as u16).collect()
    }
}

fn add(sum: &mut [i16], hits: &[i16], sign: i16) {
    sum.iter_mut()
        .zip(hits)
        .for_each(|(sum, hits)| *sum += sign * hits);
}

/// The sum of the eighth powers of the relative deviations from the mean.
fn potential(sum: &[i16], hits: &[i16]) -> f32 {
    let total: i64 = sum.iter().zip(hits).map(|(&a, &b)| i64::from(a + b)).sum();
    let scale = sum.len() as f32 / total.max(1) as f32;
    let mut lanes = [0f32; 16];
    for (sum, hits) in sum.chunks(16).zip(hits.chunks(16)) {
        for (lane, (&a, &b)) in lanes.iter_mut().zip(sum.iter().zip(hits)) {
            // The offset keeps the powers clear of subnormal numbers, which are slow.
            let square = (f32::from(a + b) * scale - 1.0) * (f32::from(a + b) * scale - 1.0) + 1e-6;
            *lane += (square * square) * (square * square);
        }
    }
    lanes.iter().sum()
}

fn epsilon(sum: &[i16], hits: &[i16]) -> f32 {
    let extremes =
        |(low, high): (i16, i16), (&a, &b): (&i16, &i16)| (low.min(a + b), high.max(a + b));
    let (low, high) = sum.iter().zip(hits).fold((i16::MAX, 0), extremes);
    if low == 0 {
        1.0
    } else {
        f32::from(high - low) / (f32::from(high) + f32::from(low))
    }
}
