//! Counts that may pass 2^64.

use core::ffi::c_char;
use core::fmt::{self, Write};

use evenhue::Interval;

use crate::accumulator::{self, evenhue_accumulator};
use crate::arguments::required;
use crate::call::call;
use crate::family::{evenhue_family, evenhue_guarantee, guarantee_code};
use crate::seal::opened;
use crate::status::{EVENHUE_ERROR_TOO_LARGE, evenhue_status};
use crate::text;

/// A whole number below 2^384. Counts pass 2^64 on ordinary graphs.
#[repr(C)]
pub struct evenhue_count {
    /// The least significant comes first.
    pub words: [u64; 6],
}

/// Bounds on a number of copies that may pass 2^64.
#[repr(C)]
pub struct evenhue_count_interval {
    /// There are at least this many.
    pub low: evenhue_count,
    /// The best guess, from `low` to `high`.
    pub estimate: evenhue_count,
    /// There are at most this many.
    pub high: evenhue_count,
}

impl From<u128> for evenhue_count {
    fn from(count: u128) -> Self {
        Self {
            words: [count as u64, (count >> 64) as u64, 0, 0, 0, 0],
        }
    }
}

impl From<Interval> for evenhue_count_interval {
    fn from(interval: Interval) -> Self {
        Self {
            low: interval.low.into(),
            estimate: interval.estimate.into(),
            high: interval.high.into(),
        }
    }
}

impl fmt::Display for evenhue_count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Each bit, from the highest, doubles the decimal digits and adds itself.
        let mut digits = [0u8; 116];
        for bit in (0..64 * self.words.len()).rev() {
            let mut carry = (self.words[bit / 64] >> (bit % 64)) as u8 & 1;
            for digit in &mut digits {
                let doubled = 2 * *digit + carry;
                carry = u8::from(doubled >= 10);
                *digit = doubled - 10 * carry;
            }
        }
        let highest = digits.iter().rposition(|&digit| digit > 0).unwrap_or(0);
        (digits[..=highest].iter().rev()).try_for_each(|digit| f.write_char((b'0' + digit).into()))
    }
}

/// `evenhue_family_estimate` for the total `upper` * 2^64 + `lower`.
///
/// Errors: NOT_PERFECT, TOTAL; TOO_LARGE if the hits pass 64 bits. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_family_estimate128(
    family: Option<&evenhue_family>,
    upper: u64,
    lower: u64,
    copies: Option<&mut evenhue_count_interval>,
) -> evenhue_status {
    call(|| {
        let total = u128::from(upper) << 64 | u128::from(lower);
        *required(copies)? = opened(family)?.hits()?.interval(total)?.into();
        Ok(())
    })
}

/// `evenhue_accumulator_interval` for counts past 64 bits. While there is no upper bound, `high` is
/// 2^384 - 1.
///
/// Errors: TOTAL. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_accumulator_interval128(
    accumulator: Option<&evenhue_accumulator>,
    copies: Option<&mut evenhue_count_interval>,
    guarantee: Option<&mut evenhue_guarantee>,
) -> evenhue_status {
    call(|| {
        let sum = accumulator::get(accumulator)?;
        let (interval, copies) = (sum.interval()?, required(copies)?);
        *copies = interval.into();
        if interval.high == u128::MAX {
            copies.high.words.fill(u64::MAX);
        }
        if let Some(guarantee) = guarantee {
            *guarantee = guarantee_code(sum.guarantee());
        }
        Ok(())
    })
}

/// A count in 64 bits.
///
/// Errors: TOO_LARGE. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_count_to_u64(
    count: Option<&evenhue_count>,
    value: Option<&mut u64>,
) -> evenhue_status {
    call(|| {
        let [lowest, 0, 0, 0, 0, 0] = required(count)?.words else {
            return Err(EVENHUE_ERROR_TOO_LARGE.into());
        };
        *required(value)? = lowest;
        Ok(())
    })
}

/// A count as a double, to within two units in the last place.
///
/// Errors: only the common ones. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_count_to_double(
    count: Option<&evenhue_count>,
    value: Option<&mut f64>,
) -> evenhue_status {
    call(|| {
        let shift_in = |high: f64, &word: &u64| high * (1u128 << 64) as f64 + word as f64;
        *required(value)? = required(count)?.words.iter().rfold(0.0, shift_in);
        Ok(())
    })
}

/// Writes a count as decimal text, of at most 116 digits.
///
/// Errors: SHORT_BUFFER. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_count_text(
    count: Option<&evenhue_count>,
    text: *mut c_char,
    capacity: usize,
    length: Option<&mut usize>,
) -> evenhue_status {
    call(|| {
        // SAFETY: the crate's contract.
        unsafe { text::write(required(count)?, text, capacity, length) }
    })
}
