//! The papers' own parameters for the constructions that count in 64 bits.

use libm::ceil;

use crate::arithmetic::bisect;
use crate::bounds::log_sets;
use crate::papers::greedy::{Greedy, Recipe};
use crate::papers::{Paper, SmallBias};
use crate::parts::Construction;
use crate::request::Tolerance;
use crate::{Error, Shape};

/// A family whose tables are still to be built, and the balance at which each may stop.
pub(super) struct Draft {
    pub(super) paper: Paper<'static>,
    pub(super) table_tolerance: Tolerance,
}

/// Theorem 4 puts every count within a share 2λ of pM once M ≥ (k ln n + 1)/(pλ²).
pub(super) fn greedy(shape: Shape, tolerance: Tolerance) -> Result<Greedy<'static>, Error> {
    let inverse_lambda = ceil(2.0 / tolerance.epsilon).max(4.0);
    let rounds =
        ceil(log_sets(shape) * inverse_lambda * inverse_lambda / shape.hit_probability()) as u32;
    Greedy::unbuilt(
        shape,
        Recipe {
            inverse_lambda: inverse_lambda as u32,
            rounds,
            size: rounds,
        },
    )
}

/// The splitter on the most biased space that still proves the balance.
pub(super) fn small_bias(shape: Shape, tolerance: Tolerance) -> Result<SmallBias, Error> {
    let suffices = |inverse_bias: u64| {
        SmallBias::new(shape, inverse_bias as u32)
            .is_ok_and(|splitter| tolerance.admits(splitter.hits()))
    };
    let ample = (0..32)
        .map(|bits| 1 << bits)
        .find(|&inverse_bias| suffices(inverse_bias));
    let least = ample.and_then(|ample| bisect(ample / 2 + 1, ample, suffices));
    SmallBias::new(shape, least.map_or(0, |least| least as u32))
}
