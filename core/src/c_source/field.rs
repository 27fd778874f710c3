//! Finite fields in C.

use core::fmt;

use super::text::{Text, integer_for};
use crate::arithmetic::field::Field;

const PRIME: &str = "\
// a * b + c, modulo $q.
$function uint32_t @_field(uint32_t a, uint32_t b, uint32_t c) {
    return (uint32_t)((($wide)a * b + c) % $qU);
}

";

const BINARY: &str = "\
// a * b + c, in the field of $q elements.
$function uint32_t @_field(uint32_t a, uint32_t b, uint32_t c) {
    for (; b; b >>= 1) {
        if (b & 1)
            c ^= a;
        a <<= 1;
        if (a >= $qU)
            a ^= $qU | $overflowU;
    }
    return c;
}

";

const PRIME_POWER: &str = "\
// a * scalar + c, digit by digit in base $p.
$function uint32_t @_digits(uint32_t a, uint32_t scalar, uint32_t c) {
    uint32_t sum = 0;
    for (uint32_t place = 1; a || c; place *= $pU) {
        uint32_t a_rest = a $divided, c_rest = c $divided;
        uint32_t digit = (a - a_rest * $pU) * scalar + c - c_rest * $pU;
        sum += (digit - (digit $divided) * $pU) * place;
        a = a_rest;
        c = c_rest;
    }
    return sum;
}

// a * b + c, in the field of $q elements.
$function uint32_t @_field(uint32_t a, uint32_t b, uint32_t c) {
    for (; b; b /= $pU) {
        c = @_digits(a, b % $pU, c);
        a = @_digits($overflowU, a / $topU, a % $topU * $pU);
    }
    return c;
}

";

const POWER: &str = "\
$function uint32_t @_power(uint32_t base, uint32_t exponent) {
    uint32_t result = 1;
    for (; exponent; exponent >>= 1) {
        if (exponent & 1)
            result = @_field(result, base, 0);
        base = @_field(base, base, 0);
    }
    return result;
}

";

impl Text<'_, '_> {
    /// Defines `field(a, b, c)`, which is a·b + c modulo q.
    pub(super) fn modular(&mut self, q: u32) -> fmt::Result {
        let wide = integer_for(u64::from(q) * u64::from(q));
        self.write(PRIME, &[("q", &q), ("wide", &wide)])
    }

    /// Defines `field(a, b, c)`, which is a·b + c in the field.
    pub(super) fn field(&mut self, field: &Field) -> fmt::Result {
        let (q, p) = (field.order.get(), field.characteristic().get());
        if field.is_prime() {
            return self.modular(q);
        }
        self.write(
            if p == 2 { BINARY } else { PRIME_POWER },
            &[
                ("q", &q),
                ("p", &p),
                ("top", &(q / p)),
                ("overflow", &field.overflow),
                ("divided", &Divided { by: p, below: q }),
            ],
        )
    }

    /// Defines `power(base, exponent)`, over what is defined as `field`.
    pub(super) fn power(&mut self) -> fmt::Result {
        self.write(POWER, &[])
    }
}

/// The operators that divide a small number by a constant. Small processors have no instruction
/// for that, so a product and a shift stand in for it wherever they fit 32 bits.
struct Divided {
    by: u32,
    below: u32,
}

impl fmt::Display for Divided {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (by, below) = (u64::from(self.by), u64::from(self.below));
        let reciprocal = |shift: u32| (1u64 << shift).div_ceil(by);
        let is_exact = |&shift: &u32| (reciprocal(shift) * by - (1 << shift)) * below < 1 << shift;
        match (0..32).find(is_exact) {
            Some(shift) if reciprocal(shift) * below < 1 << 32 => {
                write!(out, "* {}U >> {shift}", reciprocal(shift))
            }
            _ => write!(out, "/ {by}U"),
        }
    }
}
