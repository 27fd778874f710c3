//! What a table entry holds: a count, a least weight, or both.
//!
//! Counts saturate. A saturated count that matters to the result saturates the result too, so
//! one check at the end catches every overflow.

use bytemuck::{Pod, Zeroable};

use crate::Error;

pub(crate) trait Semiring: Pod {
    const ZERO: Self;
    const ONE: Self;
    /// Whether [`weighted`](Self::weighted) has any effect.
    const WEIGHTED: bool;

    fn is_zero(self) -> bool;
    fn plus(self, other: Self) -> Self;
    /// The same partial embeddings with one more edge.
    fn weighted(self, weight: i64) -> Self;
    /// The product, in a type with room for it.
    fn times(self, other: Self) -> Lightest;
}

impl Semiring for u64 {
    const ZERO: Self = 0;
    const ONE: Self = 1;
    const WEIGHTED: bool = false;

    #[inline]
    fn is_zero(self) -> bool {
        self == 0
    }

    #[inline]
    fn plus(self, other: Self) -> Self {
        self.saturating_add(other)
    }

    #[inline]
    fn weighted(self, _: i64) -> Self {
        self
    }

    #[inline]
    fn times(self, other: Self) -> Lightest {
        let product = u128::from(self) * u128::from(other);
        let saturated = self.max(other) == u64::MAX && product != 0;
        Lightest::new(0, if saturated { u128::MAX } else { product })
    }
}

/// The least weight alone. The greatest value stands for no embedding.
impl Semiring for i64 {
    const ZERO: Self = Self::MAX;
    const ONE: Self = 0;
    const WEIGHTED: bool = true;

    #[inline]
    fn is_zero(self) -> bool {
        self == Self::ZERO
    }

    #[inline]
    fn plus(self, other: Self) -> Self {
        self.min(other)
    }

    #[inline]
    fn weighted(self, weight: i64) -> Self {
        if self.is_zero() { self } else { self + weight }
    }

    #[inline]
    fn times(self, other: Self) -> Lightest {
        let count = !self.is_zero() && !other.is_zero();
        Lightest::new(self.wrapping_add(other), count.into())
    }
}

/// A least weight and the number of embeddings that have it. Without weights, all weigh 0.
#[derive(Clone, Copy, Debug)]
#[repr(C, packed(8))]
pub(crate) struct Lightest {
    /// Meaningless while the count is 0.
    pub(crate) weight: i64,
    pub(crate) count: u128,
}

// Deriving these two would put a procedural macro in front of every build.
#[allow(unsafe_code)]
// SAFETY: both fields are integers, for which zero is a value.
unsafe impl Zeroable for Lightest {}
#[allow(unsafe_code)]
// SAFETY: both fields are integers, and the assertion below rules out padding.
unsafe impl Pod for Lightest {}
const _: () = assert!(size_of::<Lightest>() == size_of::<i64>() + size_of::<u128>());

impl Lightest {
    #[inline]
    pub(crate) const fn new(weight: i64, count: u128) -> Self {
        Self { weight, count }
    }

    /// The least weight and its count.
    pub(crate) fn checked(self) -> Result<(i64, u128), Error> {
        match self.count {
            u128::MAX => Err(Error::Overflow),
            0 => Ok((0, 0)),
            count => Ok((self.weight, count)),
        }
    }

    pub(crate) fn repeated(self, times: usize) -> Self {
        self.times(Self::new(0, times as u128))
    }
}

impl Semiring for Lightest {
    const ZERO: Self = Self::new(0, 0);
    const ONE: Self = Self::new(0, 1);
    const WEIGHTED: bool = true;

    #[inline]
    fn is_zero(self) -> bool {
        self.count == 0
    }

    #[inline]
    fn plus(self, other: Self) -> Self {
        if self.weight == other.weight {
            Self::new(self.weight, self.count.saturating_add(other.count))
        } else if other.is_zero() || (!self.is_zero() && self.weight < other.weight) {
            self
        } else {
            other
        }
    }

    // A zero's weight is arbitrary and may wrap; a real one is a sum of at most 16 weights.
    #[inline]
    fn weighted(self, weight: i64) -> Self {
        Self::new(self.weight.wrapping_add(weight), self.count)
    }

    #[inline]
    fn times(self, other: Self) -> Self {
        let count = match (u64::try_from(self.count), u64::try_from(other.count)) {
            (Ok(left), Ok(right)) => u128::from(left) * u128::from(right),
            _ => self.count.saturating_mul(other.count),
        };
        Self::new(self.weight, count).weighted(other.weight)
    }
}
