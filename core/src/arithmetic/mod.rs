//! The number theory under the constructions.

pub(crate) mod divergence;
pub(crate) mod field;
pub(crate) mod power_classes;
pub(crate) mod prime;

use core::num::NonZeroU32;

/// A divisor that the compiler can see is not zero, so that division carries no panic.
pub(crate) const fn divisor(value: u32) -> NonZeroU32 {
    match NonZeroU32::new(value) {
        Some(value) => value,
        None => NonZeroU32::MIN,
    }
}

/// C(n, k), if it fits 64 bits.
pub(crate) fn binomial(n: u32, k: u32) -> Option<u64> {
    let Some(rest) = n.checked_sub(k) else {
        return Some(0);
    };
    (0..k.min(rest)).try_fold(1u64, |product, i| {
        // product·(n − i) / (i + 1), split so that no step passes the result.
        let (above, below) = (u64::from(n - i), u64::from(i) + 1);
        (product / below)
            .checked_mul(above)?
            .checked_add(product % below * above / below)
    })
}

/// `base` to the power `exponent`, by squaring.
pub(crate) fn power(mut base: u32, mut exponent: u32, multiply: impl Fn(u32, u32) -> u32) -> u32 {
    let mut result = 1;
    while exponent > 0 {
        if exponent & 1 == 1 {
            result = multiply(result, base);
        }
        base = multiply(base, base);
        exponent >>= 1;
    }
    result
}

/// A value in `start..=end` that passes while its predecessor fails or is below `start`: the least
/// that passes, if the test is monotone. A test that passes more often never gives a larger value.
#[cfg(any(feature = "planner", feature = "recipes"))]
pub(crate) fn bisect(mut start: u64, mut end: u64, passes: impl Fn(u64) -> bool) -> Option<u64> {
    if start > end || !passes(end) {
        return None;
    }
    while start < end {
        let middle = start + (end - start) / 2;
        if passes(middle) {
            end = middle;
        } else {
            start = middle + 1;
        }
    }
    Some(end)
}
