//! Exact decimal numbers. Ties between weights decide answers, so no weight is ever a float.

use std::fmt;
use std::io::{Cursor, Write};

/// The number `digits` × 10^−`places`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Decimal {
    pub(crate) digits: i128,
    pub(crate) places: i32,
}

impl Decimal {
    /// The number `digits` × 10^−`places`.
    pub fn new(digits: i128, places: i32) -> Self {
        Self { digits, places }
    }

    /// Parses a sign, digits with a point or a comma among them, and an exponent. Equal numbers
    /// give equal results, with no zero at the end of `digits`.
    pub fn parse(text: &str) -> Option<Self> {
        let (sign, text) = match text.strip_prefix(['-', '\u{2212}']) {
            Some(rest) => (-1, rest),
            None => (1, text.strip_prefix('+').unwrap_or(text)),
        };
        let (mantissa, exponent) = match text.split_once(['e', 'E']) {
            Some((mantissa, exponent)) => (mantissa, exponent.parse::<i16>().ok()?),
            None => (text, 0),
        };
        let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        let fraction = fraction.trim_end_matches('0');
        let mut digits: i128 = 0;
        for digit in whole.bytes().chain(fraction.bytes()) {
            if !digit.is_ascii_digit() || digits >= i128::MAX / 10 {
                return None;
            }
            digits = digits * 10 + i128::from(digit - b'0');
        }
        if digits == 0 {
            return Some(Self { digits, places: 0 });
        }
        let mut places = i32::from(i16::try_from(fraction.len()).ok()?) - i32::from(exponent);
        if fraction.is_empty() {
            let zeros = whole.len() - whole.trim_end_matches('0').len();
            digits /= 10_i128.pow(zeros as u32);
            places -= zeros as i32;
        }
        Some(Self {
            digits: sign * digits,
            places,
        })
    }

    /// The shortest decimal that rounds to `value`, if that is finite.
    pub(crate) fn from_double(value: f64) -> Option<Self> {
        // Every whole number of this size is a double.
        if value.abs() < 1e15 && value == (value as i64) as f64 {
            return Some(Self::new((value as i64).into(), 0));
        }
        let mut text = Cursor::new([0; 32]);
        write!(text, "{value:e}").ok()?;
        Self::parse(str::from_utf8(&text.get_ref()[..text.position() as usize]).ok()?)
    }

    /// NumPy saves 0.1 as 1.000000000000000056e-01. A fraction with more digits than a double
    /// needs, all of them a double's own, stands for that double.
    pub(crate) fn as_shortest_double(self) -> Option<Self> {
        let length = self.digits.unsigned_abs().checked_ilog10()? as usize + 1;
        if length <= 17 || (self.places == 0 && i64::try_from(self.digits).is_ok()) {
            return None;
        }
        let double: f64 = format!("{}e{}", self.digits, -self.places).parse().ok()?;
        let reprinted = Self::parse(&format!("{double:.*e}", length - 1))?;
        Self::from_double(double).filter(|_| reprinted == self)
    }

    /// The nearest number with at most `places` decimal places; halves go away from zero.
    pub(crate) fn rounded(self, places: i32) -> Self {
        if self.places <= places {
            return self;
        }
        let digits = 10_i128
            .checked_pow((self.places - places) as u32)
            .map_or(0, |unit| {
                self.digits / unit + self.digits % unit / (unit / 2)
            });
        Self { digits, places }
    }

    /// The number as a multiple of 10^−`places`, if it is one that fits.
    #[inline]
    pub(crate) fn scaled(self, places: i32) -> Option<i64> {
        if self.digits == 0 {
            return Some(0);
        }
        let factor = 10_i64.checked_pow(u32::try_from(places - self.places).ok()?)?;
        i64::try_from(self.digits).ok()?.checked_mul(factor)
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let places = self.places.max(0) as usize;
        let zeros = "0".repeat(if self.digits == 0 {
            0
        } else {
            (-self.places).max(0) as usize
        });
        let digits = format!("{:0>1$}{zeros}", self.digits.unsigned_abs(), places + 1);
        let (whole, fraction) = digits.split_at(digits.len() - places);
        let sign = if self.digits < 0 { "-" } else { "" };
        match fraction.trim_end_matches('0') {
            "" => write!(formatter, "{sign}{whole}"),
            fraction => write!(formatter, "{sign}{whole}.{fraction}"),
        }
    }
}

pub fn is_number(text: &str) -> bool {
    Decimal::parse(text).is_some()
}
