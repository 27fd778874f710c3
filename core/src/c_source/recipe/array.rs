//! The searched ingredients of recipes, in C. [`Layout`] explains the members of each.

use core::fmt;

use crate::Shape;
use crate::arithmetic::divisor;
use crate::arithmetic::prime::primitive_root;
use crate::c_source::text::{Body, Defined, Text};
use crate::catalog::{Array, Layout};
use crate::parts::Residue;

const LINEAR: &str = "    // A member is a linear map of x's digits in base $v.
    for (uint32_t i = 0, higher = 0; i < count; i++, x++) {
        if (i == 0 || x % $vU == 0) {
            higher = 0;
            for (uint32_t at = member * $placesU + 1, rest = x / $vU; rest; rest /= $vU, at++)
                higher = @_field(@_cell(at), rest % $vU, higher);
        }
        out[i] = ($color)@_field(@_cell(member * $placesU), x % $vU, higher);
    }
";

const VECTORS: &str =
    "    // Each row gives every element a vector, and is taken under every nonzero linear form.
    uint32_t at = ((member - 1) / $formsU * $nU + x) * $k;
    $prefix_level_set(out, count, 0);
    for (uint32_t form = member ? (member - 1) % $formsU + 1 : 0; form; form /= $vU, at++)
        for (uint32_t i = 0, coefficient = form % $vU; coefficient > 0 && i < count; i++)
            out[i] = ($color)@_field(@_cell(at + i * $k), coefficient, out[i]);
";

const ORBITS: &str =
    "    // Each row is taken under $multipliers multipliers and $cycle shifts of its cycles.
    uint32_t image = member / $turnsU;
    if ($zeros && image-- == 0) {
        $prefix_level_set(out, count, 0);
    } else {
        uint32_t row = image / $cycleU / $multipliersU * $pointsU, start = x - x % $cycleU;
        uint32_t factor = @_power($generator, image / $cycleU % $multipliersU);
        uint32_t place = @_field(factor, @_field(1, x, image % $cycleU), 0);
        for (uint32_t i = 0; i < count; i++, x++) {
            if (x == start + $cycleU)
                start = x;
            out[i] = ($color)@_cell(row + (start + $cycleU > $pointsU ? x : start + place));
            place = place + factor < $cycleU ? place + factor : place + factor - $cycleU;
        }
    }
    if (member % $turnsU != 0)
        $prefix_level_turn(out, count, member % $turnsU, $vU);
";

const RESIDUES: &str =
    "    // After a row of zeros come power residues. Zero is colored as -1, and infinity with 0.
    uint32_t row = member / $turnsU;
    $prefix_level_set(out, count, 0);
    x += $skipped;
    if (row > 0 && x < $qU) {
        uint32_t shift = $skipped ? @_power($generator, $vU * (row - 1)) : row - 1;
        uint32_t zero = ($qU - shift) % $qU;
        $residue_write(shift, x, out, $prefix_level_least(count, $qU - x), 0);
        if (zero >= x && zero - x < count)
            out[zero - x] = $minus;
    }
    $prefix_level_turn(out, count, member % $turnsU, $vU);
";

impl<'a> Text<'a, '_> {
    /// An array on its first n elements.
    pub(super) fn array(&mut self, array: &Array<'_>, n: u32) -> Defined<'a> {
        let (size, points, length) = (array.size.into(), array.points, array.digits.len() as u64);
        let (k, v) = (u32::from(array.k), u32::from(array.colors));
        match array.layout {
            Layout::Rows => {
                self.tabulated(size, n, v, &|member, x| array.digit(member * points + x))
            }
            Layout::Linear => {
                self.table(v, length, &|at| array.digit(at))?;
                self.small_field(v)?;
                let places = points.ilog(v);
                self.define(
                    size,
                    None,
                    Body::Run(LINEAR),
                    &[("v", &v), ("places", &places)],
                )
            }
            Layout::Vectors => {
                let digit = |at: u32| array.digit(at / (n * k) * points * k + at % (n * k));
                self.table(v, length / u64::from(points) * u64::from(n), &digit)?;
                self.small_field(v)?;
                self.define(
                    size,
                    None,
                    Body::Run(VECTORS),
                    &[("v", &v), ("k", &k), ("n", &n), ("forms", &(v.pow(k) - 1))],
                )
            }
            Layout::Orbits {
                cycle,
                multipliers,
                generator,
                turns,
            } => {
                self.table(v, length, &|at| array.digit(at))?;
                self.modular(cycle.into())?;
                self.power()?;
                self.define(
                    size,
                    None,
                    Body::Run(ORBITS),
                    &[
                        ("v", &v),
                        ("points", &points),
                        ("cycle", &cycle),
                        ("multipliers", &multipliers),
                        ("generator", &generator),
                        ("turns", &turns.max(1)),
                        ("zeros", &u8::from(turns > 0)),
                    ],
                )
            }
            Layout::Residues { prime: q, fixed } => {
                let residue = Shape::new(q, 1, v).and_then(|shape| Residue::new(shape, q));
                let residue = self.residue(&residue.or(Err(fmt::Error))?)?;
                self.modular(q)?;
                self.power()?;
                self.define(
                    size,
                    None,
                    Body::Run(RESIDUES),
                    &[
                        ("residue", &residue),
                        ("q", &q),
                        ("v", &v),
                        ("turns", &if fixed == 0 { v } else { 1 }),
                        ("skipped", &u32::from(fixed == 2)),
                        ("generator", &primitive_root(divisor(q))),
                        ("minus", &((q - 1) / 2 % v)),
                    ],
                )
            }
        }
    }
}
