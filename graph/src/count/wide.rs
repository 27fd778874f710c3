//! The integer that counts are reported in.

use core::fmt;
use core::str::FromStr;

use bnum::Uint;
use bnum::cast::As;

use crate::Error;

pub(super) type Wide = Uint<{ 8 * Count::WORDS }>;

/// The integer with these words, least significant first.
pub(super) fn from_words<const BYTES: usize>(mut word: impl FnMut(usize) -> u64) -> Uint<BYTES> {
    let mut bytes = [0; BYTES];
    for (place, chunk) in bytes.as_chunks_mut().0.iter_mut().enumerate() {
        *chunk = word(place).to_le_bytes();
    }
    Uint::from_le_bytes(bytes)
}

/// An integer's words, least significant first.
pub(super) fn to_words<const BYTES: usize, const WORDS: usize>(value: Uint<BYTES>) -> [u64; WORDS] {
    let bytes = value.to_le_bytes();
    core::array::from_fn(|place| u64::from_le_bytes(bytes.as_chunks().0[place]))
}

/// A whole number below 2^384. It prints and parses in decimal.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count(pub(super) Wide);

impl Count {
    /// The number of 64-bit words in a count.
    pub const WORDS: usize = 6;
    /// No copies.
    pub const ZERO: Self = Self(Wide::MIN);

    /// The count with these words, least significant first.
    pub fn from_words(words: [u64; Self::WORDS]) -> Self {
        Self(from_words(|place| words[place]))
    }

    /// Its words, least significant first.
    pub fn to_words(self) -> [u64; Self::WORDS] {
        to_words(self.0)
    }

    /// The same number, if it fits.
    pub fn to_u128(self) -> Option<u128> {
        self.0.try_into().ok()
    }

    /// The nearest `f64`.
    pub fn to_f64(self) -> f64 {
        self.0.as_()
    }

    /// The sum, or [`Error::Overflow`].
    pub fn checked_add(self, other: Self) -> Result<Self, Error> {
        self.0.checked_add(other.0).map(Self).ok_or(Error::Overflow)
    }

    /// The whole part of a number; 0 if it is negative.
    pub(super) fn from_f64(value: f64) -> Result<Self, Error> {
        if value < Wide::MAX.as_() {
            Ok(Self(value.as_()))
        } else {
            Err(Error::Overflow)
        }
    }
}

impl From<u128> for Count {
    fn from(value: u128) -> Self {
        Self(value.as_())
    }
}

impl FromStr for Count {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        text.parse().map(Self).map_err(|_| Error::NotACount)
    }
}

// bnum's own formatting allocates.
impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut digits = [0; 20 * Self::WORDS];
        let (mut rest, mut start) = (self.0, digits.len());
        let ten: Wide = 10u8.as_();
        for digit in digits.iter_mut().rev() {
            *digit = b'0' + (rest % ten).as_::<u8>();
            (rest, start) = (rest / ten, start - 1);
            if rest.is_zero() {
                break;
            }
        }
        let text = str::from_utf8(&digits[start..]).map_err(|_| fmt::Error)?;
        f.pad_integral(true, "", text)
    }
}

impl fmt::Debug for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
