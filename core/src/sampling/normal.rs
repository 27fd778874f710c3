//! A normal interval, for those who ask for one.
//!
//! No interval from a few colorings can be right for every input: copies that share a large core
//! are all invisible until a coloring makes that core colorful. The guards here are rules of
//! thumb, and not a proof.

use core::f64::consts::SQRT_2;

use libm::{erfc, pow, sqrt};

use super::{Moments, Odds};

const LEAST_NONZERO: f64 = 32.0;
/// A floor on the relative spread, below which the moments are mostly rounding error.
const LEAST_SPREAD: f64 = 1e-4;

impl Odds {
    /// Bounds on the copies, unless the sample looks too sparse or too skewed to be normal.
    pub fn normal_interval(&self, seen: &Moments) -> Option<(f64, f64)> {
        let mean = seen.sum / seen.len;
        let second = seen.squares / seen.len / mean / mean;
        let third = seen.cubes / seen.len / mean / mean / mean;
        let variance = (second - 1.0).max(LEAST_SPREAD * LEAST_SPREAD);
        let skewness = (third - 3.0 * second + 2.0) / pow(variance, 1.5);
        // Cochran's rule, with the constant that a studentized mean needs.
        let is_normal =
            seen.nonzero >= LEAST_NONZERO && seen.len >= 28.0 + 25.0 * skewness * skewness;
        if !is_normal {
            return None;
        }

        // Half of the risk is held back, to pay for skew and for stopping by the width.
        let z = normal_quantile(self.risk / 2.0);
        let student = z * (1.0 + (z * z + 1.0) / (4.0 * (seen.len - 1.0)));
        let error = student * mean * sqrt(variance / (seen.len - 1.0));
        let one_more_outlier = (seen.largest - mean) / seen.len;
        Some((
            (mean - error) / self.greatest,
            (mean + error + one_more_outlier) / self.least,
        ))
    }
}

/// The z that a standard normal variable passes, either way, with probability `risk`.
pub fn normal_quantile(risk: f64) -> f64 {
    let step = |z: f64, bit| z - pow(0.5, bit);
    (-3..24).map(f64::from).fold(16.0, |z, bit| {
        if erfc(step(z, bit) / SQRT_2) <= risk {
            step(z, bit)
        } else {
            z
        }
    })
}
