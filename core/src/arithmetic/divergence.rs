//! The exponent of Chernoff bounds.

use libm::log1p;

/// The Kullback–Leibler divergence of a coin of bias `a` from one of bias `p`, as a sum of two
/// terms that are never negative, so that nothing cancels.
pub(crate) fn divergence(a: f64, p: f64) -> f64 {
    let term = |excess: f64, weight: f64| {
        let x = excess / weight;
        weight
            * if x <= -1.0 {
                1.0
            } else if x.abs() < 1e-4 {
                x * x * (0.5 - x / 6.0)
            } else {
                (1.0 + x) * log1p(x) - x
            }
    };
    term(a - p, p) + term(p - a, 1.0 - p)
}
