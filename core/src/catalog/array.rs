//! The searched ingredients of recipes: covering families, and perfect ones with spare colors.

use crate::arithmetic::divisor;
use crate::arithmetic::field::Field;
use crate::arithmetic::prime::{add_mod, mul_mod, pow_mod, primitive_root};
use crate::parts::{Construction, Residue};
use crate::{Color, Shape};

/// A family that was checked against every k-set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Array<'a> {
    /// The size of the sets.
    pub k: u8,
    /// The number of colors, v.
    pub colors: u8,
    /// The number of elements.
    pub points: u32,
    /// The number of members.
    pub size: u32,
    /// How the members follow from the digits.
    pub layout: Layout,
    /// ASCII, counted from `0`.
    pub digits: &'a [u8],
}

/// How the members of an [`Array`] follow from its digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// Perfect. The digits are the members.
    Rows,
    /// Perfect, on v^m elements. A member is m coefficients, which multiply the digits of an
    /// element in GF(v).
    Linear,
    /// Covering. The digits are rows that give each element a vector in GF(v)^k. After member 0,
    /// each row is taken under every nonzero linear form, whose coefficients are the digits of a
    /// number from 1 to v^k − 1.
    Vectors,
    /// After `turns` constant members, member (row, j, b, turn) colors the place x of each whole cycle
    /// as the row colors generator^j · (x + b), plus the turn. The turn runs fastest.
    Orbits {
        /// The length of the cycles. The elements after the last one stay in place.
        cycle: u16,
        /// The number of values of j.
        multipliers: u16,
        /// A unit modulo the cycle.
        generator: u16,
        /// 1 or v for a covering family. A perfect one has 0, and takes each row as it is.
        turns: u8,
    },
    /// Covering, with no digits. Row b colors x by the logarithm of x + b modulo v, and as −1 if that
    /// is 0. It colors one more element, ∞, with 0. A row of zeros comes first.
    Residues {
        /// The modulus q, with v dividing q − 1.
        prime: u32,
        /// At 0, member (row, turn) adds the turn to a row's colors. At 1, ∞ is left out and the rows
        /// are the members. At 2, so is 0, and only the rows b = g^(vi) follow the zeros, for the
        /// least primitive root g.
        fixed: u8,
    },
}

impl<'a> Array<'a> {
    /// Works out the size. Nothing checks the claim.
    pub const fn new(k: u8, colors: u8, points: u32, layout: Layout, digits: &'a [u8]) -> Self {
        let (v, length) = (colors as u32, digits.len() as u32);
        let size = match layout {
            Layout::Rows => length / points,
            Layout::Linear => length / points.ilog(v),
            Layout::Vectors => length / points / k as u32 * (v.pow(k as u32) - 1) + 1,
            Layout::Orbits {
                cycle,
                multipliers,
                turns,
                ..
            } => match length / points * cycle as u32 * multipliers as u32 {
                images if turns == 0 => images,
                images => (images + 1) * turns as u32,
            },
            Layout::Residues { prime, fixed: 0 } => (prime + 1) * v,
            Layout::Residues { prime, fixed: 1 } => prime + 1,
            Layout::Residues { prime, .. } => (prime - 1) / v + 1,
        };
        Self {
            k,
            colors,
            points,
            size,
            layout,
            digits,
        }
    }

    /// Whether the family covers. Otherwise it is perfect.
    pub const fn is_covering(&self) -> bool {
        !matches!(
            self.layout,
            Layout::Rows | Layout::Linear | Layout::Orbits { turns: 0, .. }
        )
    }

    /// Writes a member's colors of the elements from `first` on.
    pub fn fill<C: Color>(&self, member: u32, first: u32, out: &mut [C]) {
        let v = u32::from(self.colors);
        let slots = (first..).zip(out.iter_mut());
        match self.layout {
            Layout::Rows => {
                slots.for_each(|(x, slot)| *slot = C::narrow(self.digit(member * self.points + x)));
            }
            Layout::Linear => self.fill_linear(member, first, out),
            Layout::Vectors => self.fill_vectors(member, first, out),
            Layout::Orbits {
                cycle,
                multipliers,
                generator,
                turns,
            } => {
                let (cycle, multipliers) = (divisor(cycle.into()), u32::from(multipliers));
                let (image, turn) = (
                    member / divisor(turns.into()),
                    member % divisor(turns.into()),
                );
                let Some(image) = image.checked_sub((turns > 0).into()) else {
                    return out.fill(C::narrow(turn));
                };
                let (row, shift) = (image / cycle / multipliers, image % cycle);
                let factor = pow_mod(generator.into(), image / cycle % multipliers, cycle);
                let (moved, mut start, mut place) = (self.points - self.points % cycle, 0, 0);
                for (x, slot) in slots {
                    place = add_mod(place, factor, cycle);
                    if x == first || x == start + cycle.get() {
                        (start, place) = (x - x % cycle, mul_mod(factor, x % cycle + shift, cycle));
                    }
                    let color =
                        self.digit(row * self.points + if x < moved { start + place } else { x });
                    *slot = C::narrow(add_mod(color, turn, divisor(v)));
                }
            }
            Layout::Residues { prime, fixed } => {
                self.fill_residues(prime, fixed, member, first, out)
            }
        }
    }

    pub(crate) fn digit(&self, at: u32) -> u32 {
        (self.digits.get(at as usize)).map_or(0, |&digit| u32::from(digit - b'0'))
    }

    fn fill_linear<C: Color>(&self, member: u32, first: u32, out: &mut [C]) {
        let v = u32::from(self.colors);
        let Some(field) = Field::small(v) else { return };
        let places = self.points.ilog(v);
        let term = |x: u32, place: u32| {
            field.mul(self.digit(member * places + place), x / v.pow(place) % v)
        };
        let mut higher = 0;
        for (x, slot) in (first..).zip(out) {
            if x == first || x % v == 0 {
                higher = (1..places).fold(0, |sum, place| field.add(sum, term(x, place)));
            }
            *slot = C::narrow(field.add(higher, term(x, 0)));
        }
    }

    fn fill_vectors<C: Color>(&self, member: u32, first: u32, out: &mut [C]) {
        let (k, v) = (u32::from(self.k), u32::from(self.colors));
        out.fill(C::narrow(0));
        let (Some(field), Some(index)) = (Field::small(v), member.checked_sub(1)) else {
            return;
        };
        let (row, form) = (index / (v.pow(k) - 1), index % (v.pow(k) - 1) + 1);
        for place in 0..k {
            let coefficient = form / v.pow(place) % v;
            for (x, slot) in (first..).zip(out.iter_mut()).filter(|_| coefficient > 0) {
                let term = field.mul(self.digit((row * self.points + x) * k + place), coefficient);
                *slot = C::narrow(field.add((*slot).into(), term));
            }
        }
    }

    fn fill_residues<C: Color>(&self, q: u32, fixed: u8, member: u32, first: u32, out: &mut [C]) {
        let v = u32::from(self.colors);
        let (row, turn) = if fixed == 0 {
            (member / v, member % v)
        } else {
            (member, 0)
        };
        out.fill(C::narrow(0));
        let residues = Shape::new(q, 1, v).and_then(|shape| Residue::new(shape, q));
        if let (Ok(residues), Some(row)) = (residues, row.checked_sub(1)) {
            let (shift, first) = match fixed {
                2 => (
                    pow_mod(primitive_root(divisor(q)), v * row, divisor(q)),
                    first + 1,
                ),
                _ => (row, first),
            };
            let finite = out.len().min((q - first) as usize);
            residues.fill(&shift, first, &mut out[..finite]);
            let zero = ((q - shift) % q).checked_sub(first);
            if let Some(slot) = zero.and_then(|at| out.get_mut(at as usize)) {
                *slot = C::narrow((q - 1) / 2 % v);
            }
        }
        for slot in out.iter_mut().filter(|_| turn > 0) {
            *slot = C::narrow(((*slot).into() + turn) % v);
        }
    }
}
