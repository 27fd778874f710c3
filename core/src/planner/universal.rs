//! The size of a `seeded` family.

use libm::{ceil, floor};

use crate::arithmetic::bisect;
use crate::parts::Seeded;
use crate::request::Tolerance;
use crate::{ConstructionName, Error, Hits, Shape};

/// Sizes stay where `f64` holds them exactly.
const LARGEST_SIZE: u64 = 1 << 53;

/// The fewest colorings whose hits stay within ε of their mean, except with probability `failure`.
pub(super) fn plan(
    shape: Shape,
    tolerance: Tolerance,
    seed: u64,
    failure: f64,
) -> Result<Seeded, Error> {
    if shape.k == 1 || shape.colors() == 1 {
        return Seeded::new(shape, seed, 1, Hits { low: 1, high: 1 });
    }
    if tolerance.epsilon == 0.0 {
        return Err(
            ConstructionName::Seeded.unsupported("random colorings are never perfectly balanced")
        );
    }
    let p = shape.hit_probability();
    // A hair inside ε, so that rounding cannot carry the hits past it.
    let epsilon = tolerance.epsilon - 1e-14;
    let (too_few, too_many) = if tolerance.epsilon == 1.0 {
        (0.0, 1.0)
    } else {
        (p * (1.0 - epsilon), p * (1.0 + epsilon))
    };
    let too_many = (too_many < 1.0).then_some(too_many);
    let suffices =
        |size: u64| Seeded::union_bound(shape, size as f64, Some(too_few), too_many) <= failure;
    let size = bisect(1, LARGEST_SIZE, suffices).ok_or(Error::TooLarge)?;
    let low = (ceil(too_few * size as f64) as u64).max(1);
    let high = too_many.map_or(size, |share| floor(share * size as f64) as u64);
    Seeded::new(shape, seed, size, Hits { low, high })
}
