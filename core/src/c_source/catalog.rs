//! Entries of the catalog in C: a table of their base rows, and the formula of the other members.

use core::fmt;

use super::text::{Body, Defined, Text};
use crate::catalog::{Catalog, ENTRIES, Form, Group, stored};
use crate::parts::Construction;

const IMAGES: &str = "    // Each row is taken under $multipliers multipliers and $shifts shifts.
    uint32_t image = member / $shiftsU, row = image / $multipliersU * $qU;
    uint32_t step = @_power($generator, image % $multipliersU);
    uint32_t place = @_field(@_field(1, x, member % $shiftsU), step, 0);
    for (uint32_t i = 0; i < count; i++) {
        out[i] = ($color)@_cell(row + place);
        place = place + step < $qU ? place + step : place + step - $qU;
    }
";

const LINEAR_COLOR: &str = "    // A member is a linear map of x's digits in base $radix.
    uint32_t color = 0;
    for (uint32_t at = member * $placesU; x; x /= $radix, at++)
        color = @_add(color, x % $radix * @_cell(at));
    return color;
";

const LINEAR_WRITE: &str = "    // Where a power of $radix divides x, that many colors are those before them plus a constant.
    (void)follows;
    out[0] = ($color)@_color(member, x);
    for (uint32_t done = 1, span = 1; done < count;) {
        while (span * $radix <= done && (x + done) % (span * $radix) == 0)
            span *= $radix;
        const $color *from = out + done - span;
        uint32_t constant = @_add(@_color(member, x + done), ($radixU - 1) * *from);
        for (uint32_t end = span < count - done ? done + span : count; done < end; done++)
            out[done] = ($color)@_add(*from++, constant);
    }
";

const ADD_BITS: &str = "$function uint32_t @_add(uint32_t a, uint32_t b) { return a ^ b; }\n\n";

const ADD_TRITS: &str = "\
// The constant holds the sums from 0 to 6, modulo 3.
$function uint32_t @_add(uint32_t a, uint32_t b) { return 0x924U >> 2 * (a + b) & 3; }

";

impl<'a> Text<'a, '_> {
    pub(super) fn catalog(&mut self, catalog: &Catalog) -> Defined<'a> {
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
        let (size, images) = (catalog.size(), shifts * multipliers);
        let color = |member: u32, x: u32| catalog.color(&member, x);
        if images == 1 {
            return self.tabulated(size, catalog.shape().n(), colors.into(), &color);
        }
        let length = size / u64::from(images) * u64::from(q);
        self.table(colors.into(), length, &|at| color(at / q * images, at % q))?;
        self.modular(q)?;
        self.power()?;
        self.define(
            size,
            catalog.period(),
            Body::Run(IMAGES),
            &[
                ("q", &q),
                ("shifts", &shifts),
                ("multipliers", &multipliers),
                ("generator", &generator),
            ],
        )
    }

    fn linear(&mut self, catalog: &Catalog, colors: u32, radix: u32) -> Defined<'a> {
        let places = (catalog.shape().n() - 1).checked_ilog(radix).unwrap_or(0) + 1;
        let coefficient = |at: u32| catalog.color(&(at / places), radix.pow(at % places));
        self.table(colors, catalog.size() * u64::from(places), &coefficient)?;
        self.write(if radix == 2 { ADD_BITS } else { ADD_TRITS }, &[])?;
        self.define(
            catalog.size(),
            None,
            Body::Both(LINEAR_COLOR, LINEAR_WRITE),
            &[("places", &places), ("radix", &radix)],
        )
    }
}
