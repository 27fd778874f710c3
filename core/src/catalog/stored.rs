//! An entry of the catalog that holds its rows, or the coefficients that give them.

use crate::Color;
use crate::arithmetic::divisor;
use crate::arithmetic::prime::{add_mod, mul_mod, pow_mod};

/// A family with at most ten colors, and its certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stored<'a> {
    /// The size of the sets.
    pub k: u8,
    /// The number of colors.
    pub colors: u8,
    /// The number of elements, q.
    pub points: u32,
    /// No k-set has fewer hits.
    pub low: u32,
    /// No k-set has more hits.
    pub high: u32,
    /// The members.
    pub form: Form<'a>,
}

/// How the members of a [`Stored`] entry follow from its digits, which are ASCII.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form<'a> {
    /// Member (row, j, b) colors x with row\[generator^j · (x + b) mod q\]. The shift b runs
    /// fastest, and then j.
    Rows {
        /// The rows, of q colors each.
        digits: &'a [u8],
        /// The number of values of b: 1 or q.
        shifts: u32,
        /// The number of values of j.
        multipliers: u32,
        /// A generator of the nonzero residues, or 1.
        generator: u32,
    },
    /// q is radix^m, and a member is a linear map of an element's m digits: to two bits in radix 2,
    /// and to one digit in radix 3.
    Linear {
        /// 2 or 3.
        radix: u8,
        /// For each member, the colors of 1, radix, radix² and so on.
        digits: &'a [u8],
    },
}

impl<'a> Stored<'a> {
    /// An entry with k colors. Nothing checks the hits that it is given.
    pub const fn new(k: u8, points: u32, low: u32, high: u32, form: Form<'a>) -> Self {
        Self {
            k,
            colors: k,
            points,
            low,
            high,
            form,
        }
    }

    /// The number of members.
    pub fn size(&self) -> u32 {
        match self.form {
            Form::Rows {
                digits,
                shifts,
                multipliers,
                ..
            } => (digits.len() as u32 / divisor(self.points))
                .saturating_mul(multipliers.saturating_mul(shifts)),
            Form::Linear { radix, digits } => digits.len() as u32 / divisor(self.places(radix)),
        }
    }

    /// Writes a member's colors of the elements from `first` on.
    pub fn fill<C: Color>(&self, member: u32, first: u32, out: &mut [C]) {
        match self.form {
            Form::Rows {
                digits,
                shifts,
                multipliers,
                generator,
            } => {
                let (q, shifts, multipliers) =
                    (divisor(self.points), divisor(shifts), divisor(multipliers));
                let (image, shift) = (member / shifts, member % shifts);
                let row = nth_run(digits, image / multipliers, self.points);
                let step = pow_mod(generator, image % multipliers, q);
                let mut place = mul_mod(step, add_mod(first % q, shift, q), q);
                for slot in out {
                    *slot = C::narrow(row.get(place as usize).map_or(0, value).into());
                    place = add_mod(place, step, q);
                }
            }
            Form::Linear { radix, digits } => {
                let map = nth_run(digits, member, self.places(radix));
                match radix {
                    2 => fill_linear::<C, 2, 64>(map, first, out),
                    _ => fill_linear::<C, 3, 81>(map, first, out),
                }
            }
        }
    }

    fn places(&self, radix: u8) -> u32 {
        self.points.checked_ilog(radix.into()).unwrap_or(0)
    }
}

fn value(digit: &u8) -> u8 {
    digit & 15
}

fn nth_run(digits: &[u8], index: u32, length: u32) -> &[u8] {
    let start = (index as usize).saturating_mul(length as usize);
    let run = digits
        .get(start..)
        .and_then(|rest| rest.get(..length as usize));
    run.unwrap_or_default()
}

fn add<const RADIX: u32>(a: u8, b: u8) -> u8 {
    match RADIX {
        2 => a ^ b,
        _ => (a + b).min((a + b).wrapping_sub(3)),
    }
}

fn apply<const RADIX: u32>(map: &[u8], mut element: u32) -> u8 {
    map.iter().fold(0, |sum, coefficient| {
        let term = (element % RADIX) as u8 * value(coefficient);
        element /= RADIX;
        add::<RADIX>(sum, if RADIX == 2 { term } else { term % 3 })
    })
}

/// Each `BLOCK` of elements, a power of the radix, has the colors of the first plus a constant.
fn fill_linear<C: Color, const RADIX: u32, const BLOCK: usize>(
    map: &[u8],
    first: u32,
    out: &mut [C],
) {
    if let [only] = out {
        *only = C::narrow(apply::<RADIX>(map, first).into());
        return;
    }
    let (mut block, mut place) = ([0u8; BLOCK], 1);
    for coefficient in map.iter().take(BLOCK.ilog(RADIX as usize) as usize) {
        for at in place..place * RADIX as usize {
            block[at % BLOCK] = add::<RADIX>(block[(at - place) % BLOCK], value(coefficient));
        }
        place *= RADIX as usize;
    }
    let (mut element, mut rest) = (first, out);
    while !rest.is_empty() {
        let skipped = element as usize % BLOCK;
        let (run, later) = rest.split_at_mut(rest.len().min(BLOCK - skipped));
        let constant = apply::<RADIX>(map, element - skipped as u32);
        for (slot, &color) in run.iter_mut().zip(&block[skipped..]) {
            *slot = C::narrow(add::<RADIX>(color, constant).into());
        }
        (element, rest) = (element.wrapping_add(run.len() as u32), later);
    }
}
