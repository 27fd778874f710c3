//! From the total of the caller's own dynamic program to an interval.

use evenhue::{Error, Interval};

use crate::arguments::required;
use crate::call::call;
use crate::family::evenhue_family;
use crate::seal::opened;
use crate::status::evenhue_status;

/// Bounds on a number of copies.
#[repr(C)]
pub struct evenhue_interval {
    /// There are at least this many.
    pub low: u64,
    /// Within the family's epsilon of the truth, before rounding.
    pub estimate: u64,
    /// There are at most this many.
    pub high: u64,
}

impl TryFrom<Interval> for evenhue_interval {
    type Error = Error;

    fn try_from(interval: Interval) -> Result<Self, Error> {
        let fit = |count: u128| u64::try_from(count).or(Err(Error::TooLarge));
        Ok(Self {
            low: fit(interval.low)?,
            estimate: fit(interval.estimate)?,
            high: fit(interval.high)?,
        })
    }
}

/// Bounds the number of copies, given the `total` of colorful copies over every member. The bounds
/// have the family's guarantee. Uses no floating point. A total over only some of the members gives
/// a false interval; take an `evenhue_accumulator` for that.
///
/// Errors: NOT_PERFECT, TOTAL; TOO_LARGE if the hits pass 64 bits. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_family_estimate(
    family: Option<&evenhue_family>,
    total: u64,
    copies: Option<&mut evenhue_interval>,
) -> evenhue_status {
    call(|| {
        let interval = opened(family)?.hits()?.interval(total.into())?;
        *required(copies)? = interval.try_into()?;
        Ok(())
    })
}
