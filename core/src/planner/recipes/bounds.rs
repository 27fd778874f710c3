//! What is known of the smallest covering and separating families. See "Lower bounds" in
//! `docs/proofs.md`.

use libm::{floor, log, log1p, pow};

use crate::arithmetic::binomial;
use crate::recipe::antichain_members;
use crate::{Property, Shape};

/// The fewest random colorings that leave fewer than one tuple missing, on average.
pub(crate) fn union_bound(shape: Shape, property: Property) -> Option<u64> {
    let log_binomial = |n: u32, k: u32| -> f64 {
        (0..k)
            .map(|i| log(f64::from(n - i) / f64::from(i + 1)))
            .sum()
    };
    let (k, colors) = (f64::from(shape.k), f64::from(shape.colors()));
    let (log_tuples, chance) = match property {
        Property::Separating { a } => {
            let share = f64::from(a) / k;
            let chance = pow(share, a.into()) * pow(1.0 - share, (shape.k - a).into());
            (log_binomial(shape.k, a), chance)
        }
        _ => (k * log(colors), pow(colors, -k)),
    };
    let size = (log_binomial(shape.n, shape.k) + log_tuples) / -log1p(-chance);
    (size < (1u64 << 53) as f64).then(|| floor(size * (1.0 + 1e-12)) as u64 + 1)
}

/// Whatever colors k − 2 elements are given, the members that give them serve the pairs of the rest.
pub(crate) fn lower_bound(shape: Shape, property: Property) -> u64 {
    let (k, colors) = (shape.k, u64::from(shape.colors()));
    let pairs = antichain_members(shape.n - k + k.min(2), property == Property::Covering).into();
    match property {
        Property::Separating { a } => {
            let by_pairs = binomial(k - 2, a - 1).unwrap_or(1).saturating_mul(pairs);
            binomial(k, a).unwrap_or(1).max(by_pairs)
        }
        _ if k == 1 || colors == 1 => colors,
        _ => (colors.saturating_pow(k - 2)).saturating_mul(pairs.max(colors * colors)),
    }
}
