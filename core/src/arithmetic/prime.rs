//! Arithmetic modulo numbers below 2^32.

use core::num::{NonZeroU32, NonZeroU64};

use super::{divisor, power};

#[inline]
pub(crate) fn add_mod(a: u32, b: u32, modulus: NonZeroU32) -> u32 {
    match a.overflowing_add(b) {
        (sum, false) if sum < modulus.get() => sum,
        (sum, _) => sum.wrapping_sub(modulus.get()),
    }
}

#[inline]
pub(crate) fn mul_mod(a: u32, b: u32, modulus: NonZeroU32) -> u32 {
    // Long division takes a microcontroller much time and stack.
    if (a | b) >> 16 == 0 {
        return a * b % modulus;
    }
    (u64::from(a) * u64::from(b) % NonZeroU64::from(modulus)) as u32
}

pub(crate) fn pow_mod(base: u32, exponent: u32, modulus: NonZeroU32) -> u32 {
    power(base, exponent, |a, b| mul_mod(a, b, modulus))
}

/// Miller–Rabin with the bases 2, 7 and 61, which no composite below 2^32 passes (Jaeschke, 1993).
pub(crate) fn is_prime(n: u32) -> bool {
    if n < 3 || n.is_multiple_of(2) {
        return n == 2;
    }
    let (modulus, minus_one) = (divisor(n), n - 1);
    let twos = minus_one.trailing_zeros();
    [2, 7, 61].iter().all(|&base| {
        let mut x = pow_mod(base, minus_one >> twos, modulus);
        base == n
            || x == 1
            || (0..twos).any(|_| {
                let seen = x;
                x = mul_mod(x, x, modulus);
                seen == minus_one
            })
    })
}

/// The least prime factor of `n` ≥ 2.
pub(crate) fn least_factor(n: u32) -> NonZeroU32 {
    let mut candidates = (2..1 << 16).take_while(|&d: &u32| d * d <= n);
    divisor(candidates.find(|&d| n % divisor(d) == 0).unwrap_or(n))
}

/// Whether an element has exactly this order, given its powers.
pub(crate) fn has_order(order: u32, power: &dyn Fn(u32) -> u32) -> bool {
    let mut unfactored = order;
    while unfactored > 1 {
        let factor = least_factor(unfactored);
        if power(order / factor) == 1 {
            return false;
        }
        unfactored /= factor;
    }
    power(order) == 1
}

/// The least generator of the nonzero residues modulo `prime`.
pub(crate) fn primitive_root(prime: NonZeroU32) -> u32 {
    let generates = |&g: &u32| has_order(prime.get() - 1, &|exponent| pow_mod(g, exponent, prime));
    (2..prime.get()).find(generates).unwrap_or(1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn primality_agrees_with_trial_division() {
        for n in (2..20_000)
            .chain(u32::MAX - 300..=u32::MAX)
            .chain([3_215_031_751, 25_326_001])
        {
            assert_eq!(is_prime(n), least_factor(n).get() == n, "{n}");
        }
        assert!(!is_prime(0) && !is_prime(1));
    }
}
