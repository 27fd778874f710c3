//! The partially independent sample space of Theorem 5.3 (2009).
//!
//! Level 0 has 2^b points, and point v is the one-letter string v mod ℓ. A point of level t + 1
//! is an edge of the Cayley graph on the points of level t, and spells the strings of its two
//! ends, one after the other. So a point is a walk: b bits, then an (x, y) for each level.

use core::num::{NonZeroU32, NonZeroU64};

use super::{BinaryField, CayleyGraph};
use crate::Wide;
use crate::parts::Count;
use crate::wide::window;

/// Random variables with values below ℓ, any k of which take each value about as many times as
/// independent uniform ones would.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PartialSpace {
    pub(super) field: BinaryField,
    pub(super) base_bits: u32,
    levels: u32,
    values: NonZeroU32,
}

impl PartialSpace {
    /// The space for `variables` variables below `values`, on expanders of degree
    /// 4^`field.bits()`, whose level 0 has 2^`base_bits` points.
    ///
    /// `None` if an argument is 0, or if the number of points is not a [`Wide`].
    pub fn new(variables: u32, values: u32, field: BinaryField, base_bits: u32) -> Option<Self> {
        let levels = u32::BITS - variables.checked_sub(1)?.leading_zeros();
        let space = Self {
            field,
            base_bits,
            levels,
            values: NonZeroU32::new(values)?,
        };
        let valid = (1..Wide::BITS).contains(&base_bits) && space.bits() < Wide::BITS;
        valid.then_some(space)
    }

    /// The points are the integers of this many bits.
    pub fn bits(&self) -> u32 {
        self.bits_at(self.levels)
    }

    /// The value of one variable at one point, by a descent that stores no string.
    pub fn value(&self, point: &Wide, variable: u32) -> u32 {
        let mut vertex = *point.words();
        let field = self.field;
        // The left end of an edge is its low bits, so only a step to the right costs anything.
        for level in (0..self.levels)
            .rev()
            .filter(|level| variable >> level & 1 == 1)
        {
            let dimension = self.bits_at(level);
            let x = window(&vertex, dimension, field.bits());
            let y = window(&vertex, dimension + field.bits(), field.bits());
            CayleyGraph { dimension, field }.step(&mut vertex, x, y);
        }
        let digits = (0..self.base_bits.div_ceil(32))
            .map(|place| window(&vertex, 32 * place, (self.base_bits - 32 * place).min(32)) as u64);
        digits.rfold(0, |rest, digit| {
            (rest << 32 | digit) % NonZeroU64::from(self.values)
        }) as u32
    }

    /// For any `k` or fewer variables and any tally of values, the number of points at which
    /// they show that tally is within this of what independent variables would give.
    ///
    /// As a probability it is k/2^b + (k − 1)·d/2^m, with d the dimension of the largest graph;
    /// the first term vanishes if ℓ divides 2^b. The proof is in `docs/proofs-papers.md`.
    pub fn deviation(&self, k: u32) -> Wide {
        let even = self.values.trailing_zeros() <= self.base_bits && self.values.is_power_of_two();
        let uneven = if even { 0 } else { k };
        let base = Wide::shifted(uneven.into(), self.bits() - self.base_bits);
        let mixing = match self.levels.checked_sub(1) {
            Some(top) => {
                let merges = u64::from(k.saturating_sub(1)) * u64::from(self.bits_at(top));
                Wide::shifted(merges.into(), self.bits() - self.field.bits())
            }
            None => Wide::ZERO,
        };
        base.checked_add(mixing).unwrap_or(Wide::MAX)
    }

    fn bits_at(&self, level: u32) -> u32 {
        self.base_bits + 2 * self.field.bits() * level
    }
}
