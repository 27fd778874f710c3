//! How small a family can be: the lower bounds of 2009 and the probabilistic sizes of 2007.

use libm::{ceil, log};

use crate::Shape;
#[cfg(feature = "wide")]
use crate::{Wide, parts::Count};

/// Theorem 3.1 of 2009: no perfectly balanced family of this shape has fewer members.
///
/// `None` unless n > ℓ ≥ k, where the theorem applies.
#[cfg(feature = "wide")]
pub fn least_exact_size(shape: Shape) -> Option<Wide> {
    let (n, k, colors) = (shape.n(), shape.k(), shape.colors());
    if n <= colors || colors < k {
        return None;
    }
    if colors == 2 && k == 2 {
        // n − 1 needs a Hadamard matrix of order n, and past 2 those orders are multiples of 4.
        return Some(u64::from(n - u32::from(n % 4 == 0)).into());
    }
    let (half, odd) = (k / 2, k % 2);
    let columns =
        binomial(colors - odd, half)?.checked_mul(binomial(colors - odd - half, half)?)?;
    let (quotient, remainder) = binomial(n - odd, half)?.div_rem(columns);
    quotient.checked_add(u64::from(remainder != Wide::ZERO).into())
}

#[cfg(feature = "wide")]
fn binomial(n: u32, k: u32) -> Option<Wide> {
    (0..k).try_fold(Wide::from(1), |product, i| {
        let product = product.checked_mul(u64::from(n - i).into())?;
        Some(product.div_rem(u64::from(i + 1).into()).0)
    })
}

/// Theorems 1 to 3 of 2007: some δ-balanced family of this shape has
/// ⌈8(k ln n + 1) / (p(δ − 1)²)⌉ members, where p is [`Shape::hit_probability`].
///
/// An ε-balanced family is one with δ² = (1 + ε)/(1 − ε). The theorems stop at δ = 2, so a larger
/// δ gets that size. `None` unless δ > 1.
pub fn probabilistic_size(shape: Shape, delta: f64) -> Option<f64> {
    let slack = delta.min(2.0) - 1.0;
    (delta > 1.0).then(|| ceil(8.0 * log_sets(shape) / (shape.hit_probability() * slack * slack)))
}

/// k ln n + 1, which is more than the logarithm of twice the number of k-sets.
pub(crate) fn log_sets(shape: Shape) -> f64 {
    f64::from(shape.k()) * log(shape.n().into()) + 1.0
}
