//! The integer that counts are reported in.

use core::fmt;
use core::str::FromStr;

use ruint::Uint;

use crate::Error;

pub(crate) type Wide = Uint<{ 64 * Count::WORDS }, { Count::WORDS }>;

/// A whole number below 2^384. It prints and parses in decimal.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count(pub(crate) Wide);

impl Count {
    /// The number of 64-bit words in a count.
    pub const WORDS: usize = 6;
    /// No copies.
    pub const ZERO: Self = Self(Wide::ZERO);

    /// The count with these words, least significant first.
    pub const fn from_words(words: [u64; Self::WORDS]) -> Self {
        Self(Wide::from_limbs(words))
    }

    /// Its words, least significant first.
    pub const fn to_words(self) -> [u64; Self::WORDS] {
        self.0.into_limbs()
    }

    /// The same number, if it fits.
    pub fn to_u128(self) -> Option<u128> {
        self.0.try_into().ok()
    }

    /// The same number, to within two units in the last place.
    pub fn to_f64(self) -> f64 {
        to_f64(self.0.as_limbs())
    }

    /// The sum, or [`Error::Overflow`].
    pub fn checked_add(self, other: Self) -> Result<Self, Error> {
        self.0.checked_add(other.0).map(Self).ok_or(Error::Overflow)
    }

    /// The difference, or 0.
    pub(crate) fn saturating_sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }

    /// The whole number nearest to 2ab / (a + b). Its relative error is the same against both, and
    /// is the width of the interval between them.
    pub(crate) fn harmonic_mean(self, other: Self) -> Self {
        type Product = Uint<{ 128 * Count::WORDS + 64 }, { 2 * Count::WORDS + 1 }>;
        let [a, b] = [self, other].map(|count| Product::from(count.0));
        let mean = (((a * b) << 2u32) + a + b).checked_div((a + b) << 1u32);
        Self(Wide::saturating_from(mean.unwrap_or_default()))
    }

    /// The least and the most that a sum of products of numbers that are not negative can truly
    /// be, if it came to this in `f64` and no product met more than `roundings` roundings.
    pub(crate) fn before_rounding(self, roundings: f64) -> Result<[Self; 2], Error> {
        let error = Self::from_f64(libm::ceil(self.to_f64() * roundings * f64::EPSILON))?;
        Ok([self.saturating_sub(error), self.checked_add(error)?])
    }

    /// The same where all the numbers were whole. A result below 2^53 then met no rounding.
    pub(crate) fn whole_before_rounding(self, roundings: f64) -> Result<[Self; 2], Error> {
        match self.0.bit_len() <= f64::MANTISSA_DIGITS as usize {
            true => Ok([self; 2]),
            false => self.before_rounding(roundings),
        }
    }

    /// The whole part of a number that is not negative.
    pub(crate) fn from_f64(value: f64) -> Result<Self, Error> {
        let shifted = |words: usize| libm::scalbn(value, -64 * words as i32);
        let words = core::array::from_fn(|index| libm::fmod(shifted(index), RADIX) as u64);
        (shifted(Self::WORDS) < 1.0)
            .then(|| Self::from_words(words))
            .ok_or(Error::Overflow)
    }
}

const RADIX: f64 = (1u128 << 64) as f64;

/// The value of words that come least significant first.
pub(crate) fn to_f64(words: &[u64]) -> f64 {
    words
        .iter()
        .rfold(0.0, |high, &word| high * RADIX + word as f64)
}

impl From<u128> for Count {
    fn from(value: u128) -> Self {
        Self::from_words([value as u64, (value >> 64) as u64, 0, 0, 0, 0])
    }
}

impl FromStr for Count {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let is_decimal = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        let value = Wide::from_str_radix(text, 10).ok().filter(|_| is_decimal);
        value.map(Self).ok_or(Error::NotACount)
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

impl fmt::Debug for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
