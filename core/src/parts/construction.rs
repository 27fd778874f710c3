//! What every construction provides.

use crate::{Color, Hits, Shape};

pub trait Sealed {}

impl Sealed for u64 {}

/// An unsigned integer that can number members and count hits: `u64`, or `Wide`.
pub trait Count: Sealed + Copy + Ord + From<u64> {
    /// The sum, if it fits.
    fn checked_add(self, other: Self) -> Option<Self>;
    /// The difference, or 0.
    fn saturating_sub(self, other: Self) -> Self;
    /// The product, if it fits.
    fn checked_mul(self, other: Self) -> Option<Self>;
    /// Quotient and remainder; (0, self) for a divisor of 0.
    fn div_rem(self, divisor: Self) -> (Self, Self);
    /// The low 64 bits.
    fn low_u64(self) -> u64;
}

impl Count for u64 {
    fn checked_add(self, other: Self) -> Option<Self> {
        self.checked_add(other)
    }

    fn saturating_sub(self, other: Self) -> Self {
        self.saturating_sub(other)
    }

    fn checked_mul(self, other: Self) -> Option<Self> {
        self.checked_mul(other)
    }

    fn div_rem(self, divisor: Self) -> (Self, Self) {
        let quotient = self.checked_div(divisor).unwrap_or(0);
        (quotient, self - quotient * divisor)
    }

    fn low_u64(self) -> u64 {
        self
    }
}

/// A family of colorings in which a color is a pure function of member and element.
pub trait Construction {
    /// The integers that number its members.
    type Count: Count;
    /// A member's compact seed.
    type Member;

    /// Its (n, k, ℓ).
    fn shape(&self) -> Shape;

    /// The exact number of members.
    fn size(&self) -> Self::Count;

    /// Bounds on the hits of every k-set. Neither is above the size.
    fn hits(&self) -> Hits<Self::Count>;

    /// The seed of the member with this index.
    fn member(&self, index: Self::Count) -> Self::Member;

    /// The color that a member gives an element.
    fn color(&self, member: &Self::Member, element: u32) -> u32;

    /// Writes the colors of the elements from `first` on.
    fn fill<C: Color>(&self, member: &Self::Member, first: u32, out: &mut [C]) {
        for (offset, slot) in out.iter_mut().enumerate() {
            *slot = C::narrow(self.color(member, first.wrapping_add(offset as u32)));
        }
    }

    /// Like [`fill`](Self::fill), but passes each color on as an element to `inner`, which fills a
    /// run of its own elements. A construction that maps runs to runs makes few calls.
    fn fill_through<C: Color>(
        &self,
        member: &Self::Member,
        first: u32,
        out: &mut [C],
        inner: &dyn Fn(u32, &mut [C]),
    ) {
        for (offset, slot) in out.iter_mut().enumerate() {
            inner(
                self.color(member, first.wrapping_add(offset as u32)),
                core::slice::from_mut(slot),
            );
        }
    }
}
