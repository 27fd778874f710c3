//! Sizes, hits and members past 64 bits.

use core::ffi::{c_char, c_void};

use evenhue::{Color, Error, Wide};

use crate::arguments::{array, array_mut, narrow, required, string};
use crate::call::call;
use crate::family::{Generator, evenhue_family, evenhue_random};
use crate::refusal::Result;
use crate::seal::opened;
use crate::status::evenhue_status;
use crate::text;

/// A whole number below 2^4096, for the sizes, hits and members of `expander`, `ag07`, `ag09` and
/// `fks`. The calls that take one work on every family, and need the feature `wide`.
#[repr(C)]
pub struct evenhue_wide {
    /// The least significant comes first.
    pub words: [u64; 64],
}

impl From<Wide> for evenhue_wide {
    fn from(number: Wide) -> Self {
        let bytes = number.to_le_bytes();
        let words = core::array::from_fn(|place| u64::from_le_bytes(bytes.as_chunks().0[place]));
        Self { words }
    }
}

impl From<&evenhue_wide> for Wide {
    fn from(number: &evenhue_wide) -> Self {
        let byte = |place: usize| number.words[place / 8].to_le_bytes()[place % 8];
        Self::from_le_bytes(&core::array::from_fn(byte))
    }
}

/// Reads a number in decimal.
///
/// Errors: NUMBER. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_wide_parse(
    number: Option<&mut evenhue_wide>,
    digits: *const c_char,
) -> evenhue_status {
    call(|| {
        // SAFETY: the crate's contract.
        let digits = str::from_utf8(unsafe { string(digits) }?).or(Err(Error::WideNumber))?;
        *required(number)? = digits.parse::<Wide>()?.into();
        Ok(())
    })
}

/// Writes a number as decimal text, of at most 1,234 digits.
///
/// Errors: SHORT_BUFFER. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_wide_text(
    number: Option<&evenhue_wide>,
    text: *mut c_char,
    capacity: usize,
    length: Option<&mut usize>,
) -> evenhue_status {
    // SAFETY: the crate's contract.
    call(|| unsafe { text::write(&Wide::from(required(number)?), text, capacity, length) })
}

/// The exact number of members.
///
/// Errors: only the common ones. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_family_wide_size(
    family: Option<&evenhue_family>,
    size: Option<&mut evenhue_wide>,
) -> evenhue_status {
    call(|| {
        *required(size)? = opened(family)?.wide_size().into();
        Ok(())
    })
}

/// Every k-set is hit by at least `low` and at most `high` members.
///
/// Errors: only the common ones. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_family_wide_hits(
    family: Option<&evenhue_family>,
    low: Option<&mut evenhue_wide>,
    high: Option<&mut evenhue_wide>,
) -> evenhue_status {
    call(|| {
        let (low, high, hits) = (required(low)?, required(high)?, opened(family)?.wide_hits());
        (*low, *high) = (hits.low.into(), hits.high.into());
        Ok(())
    })
}

/// Draws a uniformly random member.
///
/// Errors: only the common ones. Thread-safe if the generator is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_family_wide_sample(
    family: Option<&evenhue_family>,
    random: evenhue_random,
    context: *mut c_void,
    member: Option<&mut evenhue_wide>,
) -> evenhue_status {
    call(|| {
        let (next, member) = (required(random)?, required(member)?);
        *member = opened(family)?
            .wide_sample(&mut Generator { next, context })
            .into();
        Ok(())
    })
}

/// For an `fks` family, a member that is one-to-one on a set of k distinct elements.
///
/// Errors: ELEMENT, UNSUPPORTED. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_family_member_for(
    family: Option<&evenhue_family>,
    set: *const u32,
    count: usize,
    member: Option<&mut evenhue_wide>,
) -> evenhue_status {
    call(|| {
        // SAFETY: the crate's contract.
        *required(member)? = opened(family)?
            .member_for(unsafe { array(set, count) }?)?
            .into();
        Ok(())
    })
}

unsafe fn fill<C: Color>(
    family: Option<&evenhue_family>,
    member: Option<&evenhue_wide>,
    first: u64,
    colors: *mut C,
    count: usize,
) -> Result {
    // SAFETY: the caller vouches for the buffer.
    let colors = unsafe { array_mut(colors, count) }?;
    Ok(opened(family)?.wide_fill(&required(member)?.into(), narrow(first)?, colors)?)
}

/// Writes a member's colors of the `count` elements from `first` on.
///
/// Errors: MEMBER, ELEMENT, RANGE, NARROW_COLORS. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_family_wide_fill(
    family: Option<&evenhue_family>,
    member: Option<&evenhue_wide>,
    first: u64,
    colors: *mut u8,
    count: usize,
) -> evenhue_status {
    // SAFETY: the crate's contract.
    call(|| unsafe { fill(family, member, first, colors, count) })
}

/// `evenhue_family_wide_fill` for colors of 16 bits.
///
/// Errors: MEMBER, ELEMENT, RANGE, NARROW_COLORS. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_family_wide_fill16(
    family: Option<&evenhue_family>,
    member: Option<&evenhue_wide>,
    first: u64,
    colors: *mut u16,
    count: usize,
) -> evenhue_status {
    // SAFETY: the crate's contract.
    call(|| unsafe { fill(family, member, first, colors, count) })
}

/// `evenhue_family_wide_fill` for colors of 32 bits.
///
/// Errors: MEMBER, ELEMENT, RANGE. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_family_wide_fill32(
    family: Option<&evenhue_family>,
    member: Option<&evenhue_wide>,
    first: u64,
    colors: *mut u32,
    count: usize,
) -> evenhue_status {
    // SAFETY: the crate's contract.
    call(|| unsafe { fill(family, member, first, colors, count) })
}
