//! Finite fields and Reed–Solomon codes in C.

use core::fmt;

use super::text::{Text, integer_for};
use crate::arithmetic::field::Field;
use crate::parts::{Construction, ReedSolomon};

const PRIME: &str = "\
// a * b + c, modulo $q.
static inline uint32_t @_$name(uint32_t a, uint32_t b, uint32_t c) {
    return (uint32_t)((($wide)a * b + c) % $qU);
}

";

const BINARY: &str = "\
// a * b + c, in the field of $q elements.
static inline uint32_t @_$name(uint32_t a, uint32_t b, uint32_t c) {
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
static inline uint32_t @_$name_digits(uint32_t a, uint32_t scalar, uint32_t c) {
    uint32_t sum = 0;
    for (uint32_t place = 1; a || c; a /= $pU, c /= $pU, place *= $pU)
        sum += (a % $pU * scalar + c % $pU) % $pU * place;
    return sum;
}

// a * b + c, in the field of $q elements.
static inline uint32_t @_$name(uint32_t a, uint32_t b, uint32_t c) {
    for (; b; b /= $pU) {
        c = @_$name_digits(a, b % $pU, c);
        a = @_$name_digits($overflowU, a / $topU, a % $topU * $pU);
    }
    return c;
}

";

const POWER: &str = "\
static inline uint32_t @_power(uint32_t base, uint32_t exponent) {
    uint32_t result = 1;
    for (; exponent; exponent >>= 1) {
        if (exponent & 1)
            result = @_field(result, base, 0);
        base = @_field(base, base, 0);
    }
    return result;
}

";

const CODE: &str = "\
// The polynomial of x's digits in base $q, at a point. The point $q is infinity.
static inline uint32_t @_$name_code(uint32_t point, uint32_t x) {
    uint32_t value = 0;
    if (point == $qU)
        return x / $topU;
    for (uint32_t power = 1; x; x /= $qU) {
        value = @_$name(x % $qU, power, value);
        power = @_$name(power, point, 0);
    }
    return value;
}

";

impl Text<'_, '_> {
    /// Defines `name(a, b, c)`, which is a·b + c modulo q.
    pub(super) fn modular(&mut self, name: &str, q: u32) -> fmt::Result {
        let wide = integer_for(u64::from(q) * u64::from(q));
        self.write(PRIME, &[("name", &name), ("q", &q), ("wide", &wide)])
    }

    /// Defines `name(a, b, c)`, which is a·b + c in the field.
    pub(super) fn field(&mut self, name: &str, field: &Field) -> fmt::Result {
        let (q, p) = (field.order.get(), field.characteristic().get());
        if field.is_prime() {
            return self.modular(name, q);
        }
        self.write(
            if p == 2 { BINARY } else { PRIME_POWER },
            &[
                ("name", &name),
                ("q", &q),
                ("p", &p),
                ("top", &(q / p)),
                ("overflow", &field.overflow),
            ],
        )
    }

    /// Defines `power(base, exponent)`, over what is defined as `field`.
    pub(super) fn power(&mut self) -> fmt::Result {
        self.write(POWER, &[])
    }

    /// Defines `name_code(point, x)`.
    pub(super) fn code(&mut self, name: &str, code: &ReedSolomon) -> fmt::Result {
        let (n, q) = (code.shape().n(), code.shape().colors());
        self.field(name, code.field().ok_or(fmt::Error)?)?;
        self.write(
            CODE,
            &[
                ("name", &name),
                ("q", &q),
                ("top", &q.pow(ReedSolomon::degree(n, q))),
            ],
        )
    }
}
