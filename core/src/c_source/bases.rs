//! The body of `base(member, x)` in C for each construction, and the functions that it calls.

use core::fmt::{self, Display};

use super::text::{Text, integer_for};
use crate::arithmetic::divisor;
use crate::arithmetic::prime::{pow_mod, primitive_root};
use crate::catalog::{Catalog, ENTRIES, Form, Group, stored};
use crate::parts::hadamard::{Factor, Matrix};
use crate::parts::{Construction, Hadamard, Residue, Seeded};
use crate::tower::Base;

const TABLE: &str = "    return @_cell(member * $nU + x);\n";

const IMAGES: &str = "    // Each row is taken under $multipliers multipliers and $shifts shifts.
    uint32_t image = member / $shiftsU, place = @_field(1, x, member % $shiftsU);
    place = @_field(place, @_power($generator, image % $multipliersU), 0);
    return @_cell(image / $multipliersU * $qU + place);
";

const SHIFTS: &str = "    // Each row is taken under every shift.
    uint32_t place = x + member % $qU;
    return @_cell(member / $qU * $qU + (place < $qU ? place : place - $qU));
";

const LINEAR_BITS: &str = "    // A member is a linear map of x's bits.
    uint32_t color = 0;
    for (uint32_t at = member * $placesU; x; x /= 2, at++)
        color ^= x % 2 * @_cell(at);
    return color;
";

const LINEAR_TRITS: &str = "    // A member is a linear map of x's digits in base 3.
    uint32_t sum = 0;
    for (uint32_t at = member * $placesU; x; x /= 3, at++)
        sum += x % 3 * @_cell(at);
    return sum % 3;
";

const RESIDUE: &str = "    // The logarithm of x + member, modulo the number of colors.
    uint32_t wanted = @_power(@_field(1, x, member), $exponentU), mark = 1;
    for (uint32_t color = 0; color < $colorsU; color++, mark = @_field(mark, $rootU, 0))
        if (mark == wanted)
            return color;
    return 0;
";

const BINOMIAL: &str = "\
// C(n, k), or UINT64_MAX if that is less.
static inline uint64_t @_binomial(uint32_t n, uint32_t k) {
    uint64_t product = n >= k;
    for (uint32_t i = 0; product && i < k && i < n - k; i++) {
        uint64_t part = product % (i + 1) * (n - i) / (i + 1);
        if (product / (i + 1) > (UINT64_MAX - part) / (n - i))
            return UINT64_MAX;
        product = product / (i + 1) * (n - i) + part;
    }
    return product;
}

";

const SUBSETS: &str =
    "    // The member is the rank of a set of $last elements. Those past x go first.
    uint64_t rank = member;
    for (uint32_t size = $last; size > 0; size--) {
        uint32_t point = x, above = $nU;
        if (@_binomial(x, size) > rank)
            break;
        while (above - point > 1) {
            uint32_t middle = point + (above - point) / 2;
            if (@_binomial(middle, size) <= rank)
                point = middle;
            else
                above = middle;
        }
        if (point == x)
            return size - 1;
        rank -= @_binomial(point, size);
    }
    return $last;
";

const PALEY: &str = "\
// Whether an entry of the conference matrix is -1. Index 0 is the point at infinity.
static inline uint32_t @_conference(uint32_t row, uint32_t column) {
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
static inline void @_philox(uint32_t word[4]) {
    for (uint32_t round = 0; round < 10; round++) {
        uint64_t a = (uint64_t)word[0] * 0xd2511f53U, b = (uint64_t)word[2] * 0xcd9e8d57U;
        word[0] = (uint32_t)(b >> 32) ^ word[1] ^ ($lowU + round * 0x9e3779b9U);
        word[2] = (uint32_t)(a >> 32) ^ word[3] ^ ($highU + round * 0xbb67ae85U);
        word[1] = (uint32_t)b;
        word[3] = (uint32_t)a;
    }
}

";

const SEEDED: &str = "    // Each half of a block is a fraction, whose first $digits digits are colors.
    for (uint32_t attempt = 0;; attempt++) {
        uint32_t word[4] = {x / (2 * $digits), attempt, (uint32_t)member, (uint32_t)((uint64_t)member >> 32)};
        uint32_t color = 0;
        @_philox(word);
        for (uint32_t place = 0; place < 2 * $digits; place++) {
            uint32_t *half = &word[place / $digits * 2];
            uint64_t low = (uint64_t)half[1] * $colorsU;
            uint64_t high = (uint64_t)half[0] * $colorsU + (low >> 32);
            half[0] = (uint32_t)high;
            half[1] = (uint32_t)low;
            if (place == x % (2 * $digits))
                color = (uint32_t)(high >> 32);
        }
        // Drawing again after these remainders makes every string of digits equally likely.
        uint64_t rejected = UINT64_C($rejected);
        if (((uint64_t)word[0] << 32 | word[1]) >= rejected &&
            ((uint64_t)word[2] << 32 | word[3]) >= rejected)
            return color;
    }
";

impl Text<'_, '_> {
    fn define_base(
        &mut self,
        size: u64,
        body: &str,
        values: &[(&str, &dyn Display)],
    ) -> fmt::Result {
        self.write(
            "static inline uint32_t @_base($integer member, uint32_t x) {\n",
            &[("integer", &integer_for(size))],
        )?;
        self.write(body, values)?;
        self.write("}\n\n", &[])
    }

    pub(super) fn base(&mut self, base: &Base) -> fmt::Result {
        let shape = base.shape();
        match base {
            Base::Residue(residue) => self.residue(residue),
            Base::Catalog(catalog) => self.catalog(catalog),
            Base::Hadamard(hadamard) => self.hadamard(hadamard),
            Base::Subsets(_) => {
                self.write(BINOMIAL, &[])?;
                self.define_base(
                    base.size(),
                    SUBSETS,
                    &[("n", &shape.n()), ("last", &(shape.k() - 1))],
                )
            }
            Base::Modulo(_) => self.define_base(
                1,
                "    (void)member;\n    return x % $colorsU;\n",
                &[("colors", &shape.colors())],
            ),
        }
    }

    /// Any family of at most 256 colors and fewer than 2^32 cells, as a table.
    pub(super) fn tabulated(
        &mut self,
        size: u32,
        n: u32,
        colors: u32,
        color: &dyn Fn(u32, u32) -> u32,
    ) -> fmt::Result {
        self.table(colors, &mut (0..size * n).map(|at| color(at / n, at % n)))?;
        self.define_base(size.into(), TABLE, &[("n", &n)])
    }

    fn residue(&mut self, residue: &Residue) -> fmt::Result {
        let (q, colors) = (residue.size() as u32, residue.shape().colors());
        let exponent = (q - 1) / colors;
        let root = pow_mod(primitive_root(divisor(q)), exponent, divisor(q));
        self.modular("field", q)?;
        self.power()?;
        self.define_base(
            q.into(),
            RESIDUE,
            &[
                ("exponent", &exponent),
                ("colors", &colors),
                ("root", &root),
            ],
        )
    }

    fn catalog(&mut self, catalog: &Catalog) -> fmt::Result {
        let (size, n) = (catalog.size() as u32, catalog.shape().n());
        let (colors, q, shifts, multipliers, generator) =
            match (stored(catalog.index), ENTRIES.get(catalog.index as usize)) {
                (Some(entry), _) => match entry.form {
                    Form::Rows {
                        shifts,
                        multipliers,
                        generator,
                        ..
                    } => (entry.colors, entry.points, shifts, multipliers, generator),
                    Form::Linear { radix, .. } => {
                        return self.linear(catalog, entry.colors.into(), radix.into());
                    }
                },
                (_, Some(entry)) => {
                    let q = entry.points.into();
                    match entry.group {
                        Group::Trivial => (entry.colors, q, 1, 1, 1),
                        Group::Cyclic => (entry.colors, q, q, 1, 1),
                        Group::Affine { classes, generator } => {
                            (entry.colors, q, q, classes.into(), generator.into())
                        }
                    }
                }
                _ => return Err(fmt::Error),
            };
        let images = shifts * multipliers;
        if images == 1 {
            return self.tabulated(size, n, colors.into(), &|member, x| {
                catalog.color(&member, x)
            });
        }
        let mut rows = (0..size / images * q).map(|at| catalog.color(&(at / q * images), at % q));
        self.table(colors.into(), &mut rows)?;
        if multipliers == 1 {
            return self.define_base(size.into(), SHIFTS, &[("q", &q)]);
        }
        self.modular("field", q)?;
        self.power()?;
        self.define_base(
            size.into(),
            IMAGES,
            &[
                ("q", &q),
                ("shifts", &shifts),
                ("multipliers", &multipliers),
                ("generator", &generator),
            ],
        )
    }

    fn linear(&mut self, catalog: &Catalog, colors: u32, radix: u32) -> fmt::Result {
        let places = (catalog.shape().n() - 1).checked_ilog(radix).unwrap_or(0) + 1;
        let mut maps = (0..catalog.size() as u32 * places)
            .map(|at| catalog.color(&(at / places), radix.pow(at % places)));
        self.table(colors, &mut maps)?;
        let body = if radix == 2 {
            LINEAR_BITS
        } else {
            LINEAR_TRITS
        };
        self.define_base(catalog.size(), body, &[("places", &places)])
    }

    fn hadamard(&mut self, hadamard: &Hadamard) -> fmt::Result {
        let Some(Matrix { doublings, factor }) = hadamard.matrix else {
            return self.define_base(hadamard.size(), "    return member != x;\n", &[]);
        };
        let order = hadamard.shape().n() >> doublings;
        let entry = match factor {
            Factor::One => "row & column",
            Factor::Paley(field) => {
                let q = field.order.get();
                self.field("field", &field)?;
                self.power()?;
                self.write(PALEY, &[("q", &q), ("minus", &field.sub(0, 1))])?;
                if q % 4 == 3 { PALEY_3 } else { PALEY_1 }
            }
            #[cfg(feature = "papers")]
            Factor::Circulants(circulants) => {
                let is_negative = |at: u32| circulants.is_negative(at / order, at % order);
                self.table(2, &mut (0..order * order).map(|at| is_negative(at).into()))?;
                "@_cell(row * $orderU + column)"
            }
        };
        self.write(
            "static inline uint32_t @_factor(uint32_t row, uint32_t column) {\n    return ",
            &[],
        )?;
        self.write(entry, &[("order", &order)])?;
        self.write(";\n}\n\n", &[])?;
        self.define_base(
            hadamard.size(),
            HADAMARD,
            &[
                ("doublings", &doublings),
                ("mask", &((1u32 << doublings) - 1)),
            ],
        )
    }

    pub(super) fn seeded(&mut self, seeded: &Seeded) -> fmt::Result {
        let (colors, digits) = (seeded.shape().colors(), seeded.digits());
        self.write(
            PHILOX,
            &[
                ("low", &(seeded.seed as u32)),
                ("high", &(seeded.seed >> 32)),
            ],
        )?;
        self.define_base(
            seeded.size(),
            SEEDED,
            &[
                ("colors", &colors),
                ("digits", &digits),
                ("rejected", &seeded.rejected(digits)),
            ],
        )
    }
}
