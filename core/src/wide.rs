//! Integers wide enough to number the members of the papers' families.

use core::{fmt, str::FromStr};

use ruint::Uint;

use crate::parts::{Count, Sealed};
use crate::{Error, Hits};

/// The words of a [`Wide`], the least significant first.
pub(crate) type Words = [u64; 64];

/// An unsigned integer of 4,096 bits. It prints and parses in decimal, and its arithmetic is that
/// of [`Count`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Wide(Uint<4096, 64>);

impl Wide {
    /// The width in bits.
    pub const BITS: u32 = 4096;
    /// The width in bytes.
    pub const BYTES: usize = 512;
    /// The least value.
    pub const ZERO: Self = Self(Uint::ZERO);
    /// The largest value.
    pub const MAX: Self = Self(Uint::MAX);

    /// The value, if it fits 64 bits.
    pub fn to_u64(&self) -> Option<u64> {
        (self.bits() <= u64::BITS).then(|| self.words()[0])
    }

    /// The number of bits up to and including the highest 1.
    pub fn bits(&self) -> u32 {
        self.0.bit_len() as u32
    }

    /// The integer with these bytes, the least significant first.
    pub fn from_le_bytes(bytes: &[u8; Self::BYTES]) -> Self {
        Self(Uint::from_le_bytes(*bytes))
    }

    /// Its bytes, the least significant first.
    pub fn to_le_bytes(&self) -> [u8; Self::BYTES] {
        self.0.to_le_bytes()
    }

    pub(crate) fn from_words(words: Words) -> Self {
        Self(Uint::from_limbs(words))
    }

    pub(crate) fn words(&self) -> &Words {
        self.0.as_limbs()
    }

    /// `value` · 2^`shift`, or the largest value if that does not fit.
    pub(crate) fn shifted(value: u128, shift: u32) -> Self {
        Self(Uint::saturating_from(value).saturating_shl(shift as usize))
    }

    /// The leading 64 bits, and the number of bits below them.
    fn leading(&self) -> (f64, i32) {
        let dropped = self.bits().saturating_sub(u64::BITS);
        (
            window(self.words(), dropped, u64::BITS) as f64,
            dropped as i32,
        )
    }
}

/// The `width` ≤ 128 bits from bit `first` on.
pub(crate) fn window(words: &Words, first: u32, width: u32) -> u128 {
    let word = |offset: usize| {
        words
            .get(first as usize / 64 + offset)
            .map_or(0, |&word| u128::from(word))
    };
    let shift = first % 64;
    let bits = (word(0) | word(1) << 64) >> shift | word(2).unbounded_shl(128 - shift);
    bits & !u128::MAX.unbounded_shl(width)
}

impl From<u64> for Wide {
    fn from(value: u64) -> Self {
        Self(Uint::saturating_from(value))
    }
}

// Out of line, so that callers do not each reserve stack for the temporaries.
impl Sealed for Wide {}

impl Count for Wide {
    #[inline(never)]
    fn checked_add(self, other: Self) -> Option<Self> {
        self.0.checked_add(other.0).map(Self)
    }

    #[inline(never)]
    fn saturating_sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }

    #[inline(never)]
    fn checked_mul(self, other: Self) -> Option<Self> {
        self.0.checked_mul(other.0).map(Self)
    }

    #[inline(never)]
    fn div_rem(self, divisor: Self) -> (Self, Self) {
        if divisor.0.is_zero() {
            return (Self::ZERO, self);
        }
        let (quotient, remainder) = self.0.div_rem(divisor.0);
        (Self(quotient), Self(remainder))
    }

    fn low_u64(self) -> u64 {
        self.words()[0]
    }
}

impl fmt::Display for Wide {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

impl fmt::Debug for Wide {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl FromStr for Wide {
    type Err = Error;

    fn from_str(digits: &str) -> Result<Self, Error> {
        // The parser below would also take an empty string, and underscores.
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(Error::WideNumber);
        }
        Uint::from_str_radix(digits, 10)
            .map(Self)
            .map_err(|_| Error::WideNumber)
    }
}

impl From<Hits> for Hits<Wide> {
    fn from(hits: Hits) -> Self {
        Self {
            low: hits.low.into(),
            high: hits.high.into(),
        }
    }
}

impl Hits<Wide> {
    /// The ε of the 2009 paper, (high − low) / (high + low), to within a few units in the last
    /// place.
    pub fn epsilon(&self) -> f64 {
        if self.low == Wide::ZERO {
            return 1.0;
        }
        let (high, scale) = self.high.leading();
        let scaled = |value: &Wide| {
            let (leading, dropped) = value.leading();
            libm::ldexp(leading, dropped - scale)
        };
        scaled(&self.high.saturating_sub(self.low)) / (high + scaled(&self.low))
    }
}
