//! Finite fields of fewer than 2^32 elements.

use core::num::NonZeroU32;

use super::prime::{add_mod, has_order, is_prime, least_factor, mul_mod};
use super::{divisor, power};

/// GF(p^m). An element is a polynomial in x over GF(p), written as a number in base p.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Field {
    pub(crate) order: NonZeroU32,
    characteristic: NonZeroU32,
    /// The value of x^m: the least that makes x generate every nonzero element.
    pub(crate) overflow: u32,
}

impl Field {
    /// The field with `order` elements, if there is one.
    pub(crate) fn new(order: u32) -> Option<Self> {
        let characteristic = Self::characteristic_of(order)?;
        let field = |overflow: u32| Self {
            order: divisor(order),
            characteristic,
            overflow,
        };
        (1..order).map(field).find(|field| {
            field.is_prime() || has_order(order - 1, &|e| field.pow(characteristic.get(), e))
        })
    }

    /// The same without a search, if the order is a prime or at most 256.
    #[cfg(feature = "recipes")]
    pub(crate) fn small(order: u32) -> Option<Self> {
        let (characteristic, overflow) = match order {
            4 | 8 | 16 | 64 | 128 => (2, 3),
            32 => (2, 5),
            256 => (2, 29),
            9 | 81 => (3, 4),
            27 | 243 => (3, 5),
            25 => (5, 8),
            125 => (5, 7),
            49 => (7, 11),
            121 => (11, 14),
            169 => (13, 24),
            _ if is_prime(order) => (order, 1),
            _ => return None,
        };
        Some(Self {
            order: divisor(order),
            characteristic: divisor(characteristic),
            overflow,
        })
    }

    /// p, if `order` is a power of a prime p.
    pub(crate) fn characteristic_of(order: u32) -> Option<NonZeroU32> {
        if order < 2 || is_prime(order) {
            return (order >= 2).then_some(divisor(order));
        }
        let prime = least_factor(order);
        let mut rest = order;
        while rest % prime == 0 {
            rest /= prime;
        }
        (rest == 1).then_some(prime)
    }

    pub(crate) fn characteristic(&self) -> NonZeroU32 {
        self.characteristic
    }

    pub(crate) fn is_prime(&self) -> bool {
        self.order == self.characteristic
    }

    #[inline]
    pub(crate) fn add(&self, a: u32, b: u32) -> u32 {
        if self.is_prime() {
            add_mod(a, b, self.order)
        } else {
            self.add_multiple(a, b, 1)
        }
    }

    #[inline]
    pub(crate) fn sub(&self, a: u32, b: u32) -> u32 {
        if self.is_prime() {
            return add_mod(a, self.order.get().wrapping_sub(b), self.order);
        }
        self.add_multiple(a, b, self.characteristic.get() - 1)
    }

    pub(crate) fn mul(&self, mut a: u32, mut b: u32) -> u32 {
        if self.is_prime() {
            return mul_mod(a, b, self.order);
        }
        let p = self.characteristic;
        let mut product = 0;
        if p.get() == 2 {
            let modulus = self.order.get() | self.overflow;
            while b > 0 {
                product ^= a * (b & 1);
                (a, b) = (a << 1, b >> 1);
                a ^= modulus * u32::from(a >= self.order.get());
            }
            return product;
        }
        let top_place = divisor(self.order.get() / p);
        while b > 0 {
            product = self.add_multiple(product, a, b % p);
            a = self.add_multiple(a % top_place * p.get(), self.overflow, a / top_place);
            b /= p;
        }
        product
    }

    pub(crate) fn pow(&self, base: u32, exponent: u32) -> u32 {
        power(base, exponent, |a, b| self.mul(a, b))
    }

    /// a + scalar·b, digit by digit, in a field that is not prime.
    fn add_multiple(&self, mut a: u32, mut b: u32, scalar: u32) -> u32 {
        let p = self.characteristic;
        if p.get() == 2 {
            return if scalar == 0 { a } else { a ^ b };
        }
        let (mut sum, mut place) = (0u32, 1u32);
        while a > 0 || b > 0 {
            // p² is at most the order, so this fits.
            let digit = (a % p + b % p * scalar) % p;
            sum = sum.wrapping_add(digit.wrapping_mul(place));
            (a, b, place) = (a / p, b / p, place.wrapping_mul(p.get()));
        }
        sum
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[cfg(feature = "recipes")]
    #[test]
    fn the_listed_fields_are_those_that_the_search_finds() {
        for order in 0..=257 {
            assert_eq!(Field::small(order), Field::new(order));
        }
    }

    #[test]
    fn small_fields_obey_the_axioms() {
        let fields: std::vec::Vec<_> = (0..=32).filter_map(Field::new).collect();
        assert_eq!(fields.len(), 18);
        for field in fields {
            let all = 0..field.order.get();
            for (a, b) in all.clone().flat_map(|a| all.clone().map(move |b| (a, b))) {
                assert_eq!(field.sub(field.add(a, b), b), a);
                assert_eq!(field.mul(a, b), field.mul(b, a));
                assert_eq!(field.mul(a, b) == 0, a == 0 || b == 0);
                for c in all.clone() {
                    assert_eq!(field.mul(a, field.mul(b, c)), field.mul(field.mul(a, b), c));
                    let spread = field.add(field.mul(a, b), field.mul(a, c));
                    assert_eq!(field.mul(a, field.add(b, c)), spread);
                }
            }
        }
    }
}
