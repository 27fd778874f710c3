//! Counts that may pass 2^64.

use core::ffi::c_char;

use evenhue_graph::Count;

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

impl evenhue_count_interval {
    pub(crate) fn new(counts: [Count; 3]) -> Self {
        let [low, estimate, high] = counts.map(|count| evenhue_count {
            words: count.to_words(),
        });
        Self {
            low,
            estimate,
            high,
        }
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
        let interval = opened(family)?.hits()?.interval(total)?;
        let counts = [interval.low, interval.estimate, interval.high];
        *required(copies)? = evenhue_count_interval::new(counts.map(Count::from));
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
        let interval = sum.interval()?;
        let high = match interval.high {
            u128::MAX => Count::from_words([u64::MAX; 6]),
            high => high.into(),
        };
        *required(copies)? =
            evenhue_count_interval::new([interval.low.into(), interval.estimate.into(), high]);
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

/// The double nearest to a count.
///
/// Errors: only the common ones. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_count_to_double(
    count: Option<&evenhue_count>,
    value: Option<&mut f64>,
) -> evenhue_status {
    call(|| {
        *required(value)? = Count::from_words(required(count)?.words).to_f64();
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
        let count = Count::from_words(required(count)?.words);
        // SAFETY: the crate's contract.
        unsafe { text::write(&count, text, capacity, length) }
    })
}
