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

#[cfg(not(target_os = "none"))]
impl PowerClasses {
    /// The residues whose classes are found at once.
    pub(crate) const LANES: usize = 32;

    /// The classes of the residues from `start` on, modulo q, with class 0 for 0.
    ///
    /// The steps are those of [`mark`](Self::mark). Each number has a lane of 64 bits, because
    /// vector units multiply 32 bits by 32 into such lanes.
    #[inline(always)]
    pub(crate) fn classes_from(&self, start: u32) -> [u64; Self::LANES] {
        let low = |lane: u64| lane & 0xffff_ffff;
        let (q, inverse) = (u64::from(self.prime.get()), u64::from(self.inverse));
        let multiply = |a: u64, b: u64| {
            let product = low(a).wrapping_mul(low(b));
            let multiple = low(low(product).wrapping_mul(inverse)).wrapping_mul(q);
            let difference = (product >> 32).wrapping_sub(multiple >> 32);
            difference.wrapping_add(q & (difference >> 32))
        };
        let mut bases = [0; Self::LANES];
        for (lane, base) in bases.iter_mut().enumerate() {
            let sum = u64::from(start).wrapping_add(lane as u64);
            *base = if sum < q { sum } else { sum.wrapping_sub(q) };
        }
        let exponent = (self.prime.get() - 1) / self.classes;
        let mut marks = bases;
        for bit in (0..exponent.checked_ilog2().unwrap_or(0)).rev() {
            for mark in &mut marks {
                *mark = multiply(*mark, *mark);
            }
            if exponent >> bit & 1 == 1 {
                for (mark, &base) in marks.iter_mut().zip(&bases) {
                    *mark = multiply(*mark, base);
                }
            }
        }
        // `mark` starts from 1 where this starts from the base, so it has one product more.
        for mark in &mut marks {
            *mark = low(multiply(*mark, 1));
        }
        let (mut classes, mut wanted) = ([0; Self::LANES], self.first_mark);
        for class in 1..u64::from(self.classes.get()) {
            wanted = mul_mod(wanted, self.root_of_unity, self.prime);
            for (found, &mark) in classes.iter_mut().zip(&marks) {
                *found |= if mark == u64::from(wanted) { class } else { 0 };
            }
        }
        classes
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
