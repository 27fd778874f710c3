//! The constructions that need no other, in C.

use core::fmt;

use super::text::{Body, Defined, Text};
use crate::arithmetic::divisor;
use crate::arithmetic::prime::{mul_mod, pow_mod, primitive_root};
use crate::parts::hadamard::{Factor, Matrix};
use crate::parts::{Construction, Hadamard, Residue, Seeded, Subsets};
use crate::tower::Base;

const MONTGOMERY: &str = "\
// Montgomery's product, a * b / 2^$bits modulo $q, which needs no division.
$function uint32_t @_product(uint32_t a, uint32_t b) {
    uint$double_t whole = (uint$double_t)a * b;
    uint$double_t multiple = (uint$double_t)(uint$bits_t)((uint32_t)whole * $inverseU) * $qU;
    uint32_t high = (uint32_t)(whole >> $bits), less = (uint32_t)(multiple >> $bits);
    return high < less ? high - less + $qU : high - less;
}

";

const RESIDUE: &str = "    // The logarithm of x + member modulo the colors, which a power of it tells.
    uint32_t base = x < $qU - member ? x + member : x - ($qU - member), power = $oneU;
    for (uint32_t exponent = $exponentU; exponent; exponent >>= 1, base = @_product(base, base))
        if (exponent & 1)
            power = @_product(power, base);
    for (uint32_t color = 0, mark = $markU; color < $colorsU; color++, mark = @_product(mark, $rootU))
        if (mark == power)
            return color;
    return 0;
";

const UNRANKING: &str = "\
// C(n, k), or UINT64_MAX if that is less.
$function uint64_t @_binomial(uint32_t n, uint32_t k) {
    uint64_t product = n >= k;
    if (k == 1 || k == 2)
        return k == 1 ? n : (uint64_t)n * (n - 1) / 2;
    for (uint32_t i = 0; product && i < k && i < n - k; i++) {
        uint64_t whole = product / (i + 1), part = (product - whole * (i + 1)) * (n - i) / (i + 1);
        if (whole >> 32 && whole > (UINT64_MAX - part) / (n - i))
            return UINT64_MAX;
        product = whole * (n - i) + part;
    }
    return product;
}

// The largest element of the set of `size` elements below `above` that has this rank. It leaves
// the rank of the others.
$function uint32_t @_point(uint64_t *rank, uint32_t size, uint32_t above) {
    uint32_t point = size - 1;
    while (above - point > 1) {
        uint32_t middle = point + (above - point) / 2;
        if (@_binomial(middle, size) <= *rank)
            point = middle;
        else
            above = middle;
    }
    *rank -= @_binomial(point, size);
    return point;
}

";

const SUBSETS: &str = "    // The member is the rank of a set of $last elements, which are found from the largest down.
    uint64_t rank = member;
    for ($color *at = out, *end = out + count; at != end; at++)
        *at = $last;
    for (uint32_t size = $last, point = $nU; size > 0 && @_binomial(x, size) <= rank; size--) {
        point = @_point(&rank, size, point);
        if (point - x < count)
            out[point - x] = ($color)(size - 1);
    }
";

const PALEY: &str = "\
// Whether an entry of the conference matrix is -1. Index 0 is the point at infinity.
$function uint32_t @_conference(uint32_t row, uint32_t column) {
    if (row == 0 || column == 0)
        return row != 0 && $qU % 4 == 3;
    return @_power(@_field(column - 1, $minusU, row - 1), $qU / 2) != 1;
}

";
const PALEY_3: &str = "row != column && @_conference(row, column)";
const PALEY_1: &str = "row / 2 == column / 2 ? (row | column) & 1
                                 : @_conference(row / 2, column / 2) ^ (row & column & 1)";

const HADAMARD: &str = "    // Sylvester's matrix times the factor, with row 0 made constant.
    uint32_t row = member + 1, color = 0;
    for (uint32_t shared = row & x & $maskU; shared; shared &= shared - 1)
        color ^= 1;
    return color ^ @_factor(row >> $doublings, x >> $doublings) ^ @_factor(0, x >> $doublings);
";

const PHILOX: &str = "\
// Philox4x32-10, keyed by the seed.
$function void @_philox(uint32_t word[4]) {
    for (uint32_t round = 0; round < 10; round++) {
        uint64_t a = (uint64_t)word[0] * 0xd2511f53U, b = (uint64_t)word[2] * 0xcd9e8d57U;
        word[0] = (uint32_t)(b >> 32) ^ word[1] ^ ($lowU + round * 0x9e3779b9U);
        word[2] = (uint32_t)(a >> 32) ^ word[3] ^ ($highU + round * 0xbb67ae85U);
        word[1] = (uint32_t)b;
        word[3] = (uint32_t)a;
    }
}

";

const SEEDED: &str =
    "    // Each half of a block is a fraction, whose first $digits digits are colors.
    const uint64_t rejected = UINT64_C($rejected);
    uint32_t block = x / (2 * $digits), skipped = x % (2 * $digits), attempt = 0;
    for (;;) {
        uint32_t word[4] = {block, attempt++, (uint32_t)member, (uint32_t)((uint64_t)member >> 32)};
        @_philox(word);
        for (uint32_t place = 0; place < 2 * $digits; place++) {
            uint32_t *half = &word[place / $digits * 2];
            uint64_t low = (uint64_t)half[1] * $colorsU;
            uint64_t high = (uint64_t)half[0] * $colorsU + (low >> 32);
            half[0] = (uint32_t)high;
            half[1] = (uint32_t)low;
            if (place >= skipped && place - skipped < count)
                out[place - skipped] = ($color)(high >> 32);
        }
        // Drawing again after these remainders makes every string of digits equally likely.
        if (((uint64_t)word[0] << 32 | word[1]) < rejected ||
            ((uint64_t)word[2] << 32 | word[3]) < rejected)
            continue;
        if (count <= 2 * $digits - skipped)
            return;
        out += 2 * $digits - skipped;
        count -= 2 * $digits - skipped;
        block++;
        skipped = attempt = 0;
    }
";

impl<'a> Text<'a, '_> {
    pub(super) fn base(&mut self, base: &Base) -> Defined<'a> {
        match base {
            Base::Residue(residue) => self.residue(residue),
            Base::Catalog(catalog) => self.catalog(catalog),
            Base::Hadamard(hadamard) => self.hadamard(hadamard),
            Base::Subsets(subsets) => self.subsets(subsets),
            Base::Modulo(_) => self.modulo(base.shape().colors()),
        }
    }

    pub(super) fn modulo(&mut self, colors: u32) -> Defined<'a> {
        let body = Body::Color("    (void)member;\n    return x % $colorsU;\n");
        self.define(1, None, body, &[("colors", &colors)])
    }

    /// Defines `binomial(n, k)` and `point(rank, size, above)`, for sets in colexicographic order.
    pub(super) fn unranking(&mut self) -> fmt::Result {
        self.write(UNRANKING, &[])
    }

    pub(super) fn residue(&mut self, residue: &Residue) -> Defined<'a> {
        let (q, colors) = (residue.size() as u32, residue.shape().colors());
        let (prime, exponent) = (divisor(q), (q - 1) / colors);
        let bits: u32 = if q >> 16 == 0 { 16 } else { 32 };
        // q is its own inverse to three bits, and each of Newton's steps doubles them.
        let newton = |x: u32, _| x.wrapping_mul(2u32.wrapping_sub(q.wrapping_mul(x)));
        self.write(
            MONTGOMERY,
            &[
                ("q", &q),
                ("bits", &bits),
                ("double", &(2 * bits)),
                ("inverse", &(0..4).fold(q, newton)),
            ],
        )?;
        // With R = 2^bits, the products take y to R·(y/R)^exponent. `mark` is that for y = 1.
        let one = pow_mod(2, bits, prime);
        let mark = pow_mod(one, q - exponent, prime);
        let root = mul_mod(pow_mod(primitive_root(prime), exponent, prime), one, prime);
        self.define(
            q.into(),
            Some(q),
            Body::Color(RESIDUE),
            &[
                ("q", &q),
                ("exponent", &exponent),
                ("colors", &colors),
                ("one", &one),
                ("mark", &mark),
                ("root", &root),
            ],
        )
    }

    fn subsets(&mut self, subsets: &Subsets) -> Defined<'a> {
        let shape = subsets.shape();
        self.unranking()?;
        self.define(
            subsets.size(),
            None,
            Body::Run(SUBSETS),
            &[("n", &shape.n()), ("last", &(shape.k() - 1))],
        )
    }

    fn hadamard(&mut self, hadamard: &Hadamard) -> Defined<'a> {
        let Some(Matrix { doublings, factor }) = hadamard.matrix else {
            let body = Body::Color("    return member != x;\n");
            return self.define(hadamard.size(), None, body, &[]);
        };
        let order = hadamard.shape().n() >> doublings;
        let entry = match factor {
            Factor::One => "row & column",
            Factor::Paley(field) => {
                let q = field.order.get();
                self.field(&field)?;
                self.power()?;
                self.write(PALEY, &[("q", &q), ("minus", &field.sub(0, 1))])?;
                if q % 4 == 3 { PALEY_3 } else { PALEY_1 }
            }
            #[cfg(feature = "papers")]
            Factor::Circulants(circulants) => {
                let is_negative = |at: u32| circulants.is_negative(at / order, at % order).into();
                self.table(2, (order * order).into(), &is_negative)?;
                "@_cell(row * $orderU + column)"
            }
        };
        self.write(
            "$function uint32_t @_factor(uint32_t row, uint32_t column) {\n    return ",
            &[],
        )?;
        self.write(entry, &[("order", &order)])?;
        self.write(";\n}\n\n", &[])?;
        self.define(
            hadamard.size(),
            None,
            Body::Color(HADAMARD),
            &[
                ("doublings", &doublings),
                ("mask", &((1u32 << doublings) - 1)),
            ],
        )
    }

    pub(super) fn seeded(&mut self, seeded: &Seeded) -> Defined<'a> {
        let (colors, digits) = (seeded.shape().colors(), seeded.digits());
        self.write(
            PHILOX,
            &[
                ("low", &(seeded.seed as u32)),
                ("high", &(seeded.seed >> 32)),
            ],
        )?;
        self.define(
            seeded.size(),
            None,
            Body::Run(SEEDED),
            &[
                ("colors", &colors),
                ("digits", &digits),
                ("rejected", &seeded.rejected(digits)),
            ],
        )
    }
}
