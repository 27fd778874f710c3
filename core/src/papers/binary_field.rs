//! The fields GF(2^m) for m up to 128, under the expanders and the small-bias spaces.

/// Entry m − 1 is the least odd t for which z^m + t is irreducible over GF(2), with bit i of t
/// the coefficient of z^i. Descriptors depend on these; a test derives them again.
const TAILS: [u16; 128] = [
    1, 3, 3, 3, 5, 3, 3, 27, 3, 9, 5, 9, 27, 33, 3, 43, 9, 9, 39, 9, 5, 3, 33, 27, 9, 27, 39, 3, 5,
    3, 9, 141, 75, 27, 5, 53, 63, 99, 17, 57, 9, 39, 89, 33, 27, 3, 33, 45, 113, 29, 75, 9, 71,
    125, 71, 149, 17, 99, 123, 3, 39, 105, 3, 27, 27, 9, 39, 163, 101, 43, 43, 95, 29, 71, 75, 53,
    101, 95, 29, 175, 17, 215, 149, 33, 263, 101, 163, 63, 105, 45, 237, 101, 5, 99, 119, 111, 65,
    153, 75, 101, 195, 105, 189, 27, 17, 99, 175, 83, 53, 83, 149, 57, 45, 45, 175, 23, 39, 101,
    257, 27, 291, 71, 5, 125, 175, 149, 3, 135,
];

/// GF(2^m). An element is a polynomial in z of degree below m, one coefficient to a bit, so
/// addition is `^`. The modulus is the least irreducible polynomial of degree m.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BinaryField {
    bits: u8,
    tail: u16,
}

impl BinaryField {
    /// The field with 2^`bits` elements, if `bits` is from 1 to 128.
    pub fn new(bits: u32) -> Option<Self> {
        let tail = *TAILS.get(usize::try_from(bits.checked_sub(1)?).ok()?)?;
        Some(Self {
            bits: bits as u8,
            tail,
        })
    }

    /// The m of GF(2^m).
    pub fn bits(&self) -> u32 {
        self.bits.into()
    }

    /// The product of two elements. Bits from m upward are ignored.
    pub fn mul(&self, a: u128, b: u128) -> u128 {
        let (mut a, mut b) = (a & self.mask(), b & self.mask());
        let mut product = 0;
        while b != 0 {
            product ^= a & (b & 1).wrapping_neg();
            a = self.times_z(a);
            b >>= 1;
        }
        product
    }

    /// The y′ with ⟨v, y′⟩ = ⟨a·v, y⟩ for every v: multiplication by `a`, transposed.
    #[cfg(feature = "wide")]
    pub(super) fn mul_transposed(&self, mut a: u128, y: u128) -> u128 {
        let mut result = 0;
        for _ in 0..self.bits {
            result = result >> 1 | u128::from(inner_product(a, y)) << 127;
            a = self.times_z(a);
        }
        result >> (128 - self.bits())
    }

    /// The largest element.
    pub(super) fn mask(&self) -> u128 {
        u128::MAX >> (128 - self.bits())
    }

    fn times_z(&self, a: u128) -> u128 {
        let doubled = a << 1 & self.mask();
        let overflows = a > self.mask() >> 1;
        doubled ^ u128::from(self.tail * u16::from(overflows))
    }
}

/// ⟨a, b⟩: the inner product of two bit vectors, modulo 2.
pub(super) fn inner_product(a: u128, b: u128) -> u32 {
    let both = a & b;
    (both as u64 ^ (both >> 64) as u64).count_ones() & 1
}

#[cfg(test)]
mod tests {
    use super::*;

    fn remainder(mut a: u128, modulus: u128) -> u128 {
        while a != 0 && a.ilog2() >= modulus.ilog2() {
            a ^= modulus << (a.ilog2() - modulus.ilog2());
        }
        a
    }

    /// Ben-Or's test: the modulus shares no factor with z^(2^i) − z for any i up to m / 2.
    fn is_field(ring: BinaryField) -> bool {
        let mut power = 2;
        (0..ring.bits / 2).all(|_| {
            power = ring.mul(power, power);
            let mut a = power ^ 2;
            if a == 0 {
                return false;
            }
            // The modulus can have 129 bits, so its first remainder is taken in two steps.
            let half = remainder(1 << (ring.bits - 1), a);
            let mut b = remainder(half << 1 ^ u128::from(ring.tail), a);
            while b != 0 {
                (a, b) = (b, remainder(a, b));
            }
            a == 1
        })
    }

    #[test]
    fn moduli_are_the_least_irreducible_polynomials() {
        for bits in 1..=128 {
            let least = (1..)
                .step_by(2)
                .map(|tail| BinaryField { bits, tail })
                .find(|&ring| is_field(ring));
            assert_eq!(least, BinaryField::new(bits.into()));
        }
        assert_eq!(BinaryField::new(0), None);
        assert_eq!(BinaryField::new(129), None);
    }

    #[test]
    fn multiplies_as_aes_does() {
        // FIPS 197, section 4.2: its modulus is the least one of degree 8.
        assert_eq!(BinaryField::new(8).unwrap().mul(0x57, 0x83), 0xc1);
    }

    #[test]
    fn squaring_m_times_is_the_identity() {
        for bits in 1..=128 {
            let field = BinaryField::new(bits).unwrap();
            let a = 0x9e37_79b9_7f4a_7c15_f39c_c060_5ced_c835 & field.mask();
            assert_eq!((0..bits).fold(a, |a, _| field.mul(a, a)), a);
        }
    }
}
