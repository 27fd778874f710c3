//! Discrete logarithms modulo a small divisor of q − 1.

use core::num::NonZeroU32;

use super::power;
use super::prime::{mul_mod, pow_mod};

/// Sorts the nonzero residues modulo a prime q by their logarithm modulo a divisor of q − 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PowerClasses {
    pub(crate) prime: NonZeroU32,
    classes: NonZeroU32,
    /// The generator to the power (q − 1) / classes.
    root_of_unity: u32,
    /// 1/q modulo 2^32, if q is odd.
    inverse: u32,
    /// The mark of class 0.
    first_mark: u32,
}

impl PowerClasses {
    pub(crate) fn new(prime: NonZeroU32, generator: u32, classes: NonZeroU32) -> Self {
        let q = prime.get();
        // q is its own inverse to three bits, and each of Newton's steps doubles them.
        let newton = |x: u32, _| x.wrapping_mul(2u32.wrapping_sub(q.wrapping_mul(x)));
        let mut made = Self {
            prime,
            classes,
            root_of_unity: pow_mod(generator, (q - 1) / classes, prime),
            inverse: (0..4).fold(q, newton),
            first_mark: 0,
        };
        made.first_mark = made.mark(1);
        made
    }

    /// The class of `y`, or `None` for 0.
    pub(crate) fn class(&self, y: u32) -> Option<u32> {
        let (wanted, mut mark) = (self.mark(y), self.first_mark);
        (0..self.classes.get()).find(|_| {
            let found = mark == wanted;
            mark = mul_mod(mark, self.root_of_unity, self.prime);
            found
        })
    }

    /// y to the power (q − 1) / classes, times a nonzero factor that is the same for every y.
    ///
    /// Montgomery's product, a·b/2^32 modulo q, brings in that factor and saves the divisions.
    /// It needs q odd, but for q = 2 it still tells 0 from 1, which is all there is to tell.
    fn mark(&self, y: u32) -> u32 {
        let q = self.prime.get();
        let high = |a: u32, b: u32| ((u64::from(a) * u64::from(b)) >> 32) as u32;
        power(y, (q - 1) / self.classes, |a, b| {
            let multiple = a.wrapping_mul(b).wrapping_mul(self.inverse);
            let (difference, is_negative) = high(a, b).overflowing_sub(high(multiple, q));
            difference.wrapping_add(if is_negative { q } else { 0 })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::divisor;
    use crate::arithmetic::prime::{is_prime, primitive_root};

    #[test]
    fn a_power_of_the_generator_is_in_the_class_of_its_exponent() {
        let ranges = [2..200, 65_500..65_600, u32::MAX - 300..u32::MAX];
        for q in ranges.into_iter().flatten().filter(|&q| is_prime(q)) {
            let (prime, generator) = (divisor(q), primitive_root(divisor(q)));
            for count in (1..=16).filter(|count| (q - 1) % count == 0) {
                let classes = PowerClasses::new(prime, generator, divisor(count));
                assert_eq!(classes.class(0), None);
                for exponent in (0..40).chain([q / 2, q - 2]) {
                    let y = pow_mod(generator, exponent, prime);
                    assert_eq!(classes.class(y), Some(exponent % count), "{y} modulo {q}");
                }
            }
        }
    }
}
